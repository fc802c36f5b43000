"""A finished run: every stage, the best clustering found, and what is proven about it."""

import html
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pwcc.core import constants
from pwcc.core.arrays import BoolArray
from pwcc.core.instance import Instance
from pwcc.core.parameters import PAPER_WALK_LENGTH, Parameters
from pwcc.core.partition import Partition
from pwcc.core.plugins.modification import UNMODIFIED, Modification
from pwcc.core.proofs.proof import Proof
from pwcc.core.solvers.certificate import Certificate, meets_bound
from pwcc.core.solvers.exact import ExactResult
from pwcc.core.stages.admissible import Admissible
from pwcc.core.stages.atoms import Atoms, by_vertex
from pwcc.core.stages.coverage import Coverage
from pwcc.core.stages.initial import Initial
from pwcc.core.stages.relaxation import Relaxation
from pwcc.core.stages.rounding import Rounding
from pwcc.core.stages.walk import Walk
from pwcc.core.text import count, number


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """What `solve` returns. Three costs are kept apart.

    `rounding.cost` is the paper's answer. `cost` belongs to `best`, the cheapest clustering found by any means.
    It is the optimum only where `optimal` is true. `rounding` is `None` if Algorithm 3 aborted on every attempt.
    """

    instance: Instance
    parameters: Parameters
    seed: int
    time_limit: float
    certificate: Certificate
    initial: Initial
    atoms: Atoms
    walk: Walk
    admissible: Admissible
    relaxation: Relaxation
    coverage: Coverage
    rounding: Rounding | None
    best: Partition
    cost: float
    exact: ExactResult | None = None
    modification: Modification = UNMODIFIED
    interrupted: bool = False  # by Ctrl-C, or by Stop in the explorer

    @property
    def modified(self) -> tuple[str, ...]:
        """The stages that a user's own code computed, by their keys."""
        return self.modification.keys

    @property
    def rounding_name(self) -> str:
        """What to call `rounding`, which is the paper's only if no stage was replaced."""
        if "rounding" in self.modified:
            return "Your rounding"
        return "Modified rounding" if self.modified else "Paper's rounding"

    @property
    def clusters(self) -> list[list[str]]:
        """The best clustering found, as lists of vertex names."""
        return self.instance.named(self.best)

    @property
    def lower_bound(self) -> float:
        """A proven bound on OPT, for any weights and any parameters."""
        bound = max(self.certificate.lower_bound, self.exact.lower_bound if self.exact else 0.0)
        return min(bound, self.cost)

    @property
    def optimal(self) -> bool:
        """Whether the best clustering found is proven to be optimal."""
        return meets_bound(self.cost, self.lower_bound)

    @property
    def proof(self) -> Proof | None:
        """The proof that anyone can check, if one was asked for or came with the run file."""
        return self.exact.proof if self.exact else None

    @property
    def bound_verified(self) -> bool:
        """Whether the checker has confirmed `lower_bound`, to one part in 10⁹."""
        return self.proof is not None and meets_bound(self.lower_bound, float(self.proof.lower_bound))

    def ratio(self, cost: float) -> float:
        """A proven bound on this cost over OPT."""
        bound = self.cost if self.optimal else self.lower_bound
        return cost / bound if bound > 0 else math.inf if cost > 0 else 1.0

    @property
    def timed_out(self) -> bool:
        """Whether the time limit cut any step short. Such a run may not repeat exactly."""
        return (self._stage_cut_short or self._proof_cut_short) and not self.interrupted

    @property
    def _stage_cut_short(self) -> bool:
        # A user's relaxation may have reasons of its own for not being optimal.
        return not (self.certificate.complete and (self.relaxation.optimal or "relaxation" in self.modified))

    @property
    def _proof_cut_short(self) -> bool:
        return self.exact is not None and not (self.exact.optimal or self.optimal)

    @property
    def lost_pairs(self) -> BoolArray:
        """The vertex pairs that the best clustering joins but the admissibility test rules out."""
        return np.asarray(self.best.together & ~by_vertex(self.admissible.allowed, self.atoms.partition))

    @property
    def theorem_obstacles(self) -> tuple[str, ...]:
        """Why Theorem 1.1 does not cover this run; empty if it does."""
        p = self.parameters
        overrides = {"κ": p.kappa, "r": p.order, "M": p.samples}
        overridden = " and ".join(name for name, value in overrides.items() if value is not None)
        reasons = {
            f"the run is modified by your own {self.modification.nouns}": bool(self.modified),
            "the weights are no pseudometric": not self.instance.pseudometric,
            "the constants are the practical ones": p.constants != "paper",
            f"β is above {constants.PROVEN_BETA:.6f}": p.beta > constants.PROVEN_BETA,
            f"the walk is shorter than {PAPER_WALK_LENGTH} steps": (
                p.constants == "paper" and p.steps < PAPER_WALK_LENGTH
            ),
            f"the run overrides {overridden}": bool(overridden),
            f"the LP has order {p.lp_order}, not the paper's": p.lp_method == "bounded",
            "the initial clustering is your own": self.initial.method == "given",
            "the triangle LP was cut short, so the 10/3 of the start is lost": self.initial.method == "pivot",
            "the LP was not solved to optimality": not self.relaxation.optimal,
        }
        return tuple(reason for reason, holds in reasons.items() if holds)

    @property
    def guarantee(self) -> str:
        """Whether Theorem 1.1 applies, and if not, why."""
        if self.theorem_obstacles:
            reasons = "; ".join(self.theorem_obstacles)
            return f"Theorem 1.1 does not apply: {reasons}. The lower bound holds regardless."
        return (
            f"Theorem 1.1 applies: with probability at least 1 − 1/{self.instance.n}, the rounding costs at most "
            f"{2 + self.parameters.epsilon:g} × OPT."
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """Whatever a reader of the numbers should know about how they came about."""
        return (*self.modification.notes, *self.time_notes, *self.sampling_notes)

    @property
    def time_notes(self) -> tuple[str, ...]:
        """What the time limit or Ctrl-C cut short."""
        notes = []
        if self._stage_cut_short or self.interrupted:
            outcome = (
                "the best clustering is proven optimal all the same"
                if self.optimal
                else "this is the best so far"
            )
            limit = f"The time limit of {self.time_limit:g} s cut a step short"
            notes.append(f"{'Interrupted by Ctrl-C or Stop' if self.interrupted else limit}; {outcome}.")
        if self.exact is not None and self._proof_cut_short:
            notes.append(
                f"The exact search ended without a proof after {self.exact.seconds:.1f} s: OPT is between "
                f"{number(self.lower_bound)} and {number(self.cost)}."
            )
        return tuple(notes)

    @property
    def sampling_notes(self) -> tuple[str, ...]:
        """Where Algorithm 3 did anything but draw M clusters once."""
        plan, notes = self.coverage.plan, []
        if plan.samples is None and self.parameters.constants == "practical":
            notes.append(
                f"The draws that ε₁ = {plan.slack:.3g} needs are too many to hold, so the paper's own r and M are "
                "used: z is the limit for infinitely many samples."
            )
        elif plan.samples is None:
            notes.append("The paper's M cannot be drawn, so z is its limit for infinitely many samples.")
        if plan.widened:
            notes.append(
                f"ε₁ was widened from {plan.intended_slack:.3g} to {plan.slack:.3g} to keep M at {plan.samples:,}, "
                "so z may cost more than the algorithm's own would."
            )
        if self.coverage.aborts:
            sizes = ", ".join(f"{a.samples.count:,}" for a in self.coverage.attempts if a.aborted)
            outcome = "M was doubled until it passed" if self.rounding else "there is no z to round. Raise M"
            notes.append(f"Algorithm 3 aborted at M = {sizes}; {outcome}.")
        return tuple(notes)

    def summary(self, *, saved: bool = False) -> str:
        """The run's figures as a few lines of text. `saved` marks the bound as one that was read from a file."""
        atoms, solution, rounding = len(self.atoms.partition), self.coverage.solution, self.rounding
        p, metric = self.parameters, "a pseudometric" if self.instance.pseudometric else "no pseudometric"
        as_saved = ", as saved" * (saved and not self.bound_verified)
        proven = f"proven optimal{as_saved}" if self.optimal else "not proven optimal"
        rows = {
            "Instance": f"{count(self.instance.n, 'vertex', 'vertices')}, {metric}",
            "Constants": f"{p.constants}; ε = {p.epsilon:g}, β = {p.beta:g}, t = {p.steps}, seed {self.seed}",
            "Initial clustering": f"cost {number(self.initial.cost)} ({self.initial.method})",
            "Atoms": f"{atoms}, cost {number(self.atoms.cost)}",
            "Admissible pairs": f"{len(self.admissible.pairs)} of {math.comb(atoms, 2)}",
            "Relaxation": f"value {number(self.relaxation.value)}",
            "Sampled solution": f"value {number(solution.value)}" if solution else "aborted",
            self.rounding_name: f"cost {number(rounding.cost)}" if rounding else "none",
            "Best so far" if self.interrupted else "Best found": f"cost {number(self.cost)} ({proven})",
            "Lower bound": number(self.lower_bound) + as_saved,
        }
        if self.proof is not None:
            rows["Proof"] = self.proof.summary()
        if self.modified:
            rows = {"Modified": f"by your own {self.modification.nouns}", **rows}
        return "\n".join([*(f"{name:<20}{value}" for name, value in rows.items()), self.guarantee])

    def to_dict(self) -> dict[str, Any]:
        """The object that `pwcc solve --json` prints."""
        return {
            "clusters": self.clusters,
            "cost": self.cost,
            "lower_bound": self.lower_bound,
            "optimal": self.optimal,
            "pseudometric": self.instance.pseudometric,
            "timed_out": self.timed_out,
            "interrupted": self.interrupted,
            "modified": list(self.modified),
            "theorem": {"applies": not self.theorem_obstacles, "obstacles": list(self.theorem_obstacles)},
            "notes": list(self.notes),
            "parameters": parameters_dict(self.parameters, self.seed),
            "stages": self._stages_dict(),
        } | ({"proof": self.proof.to_dict()} if self.proof else {})

    def _stages_dict(self) -> dict[str, Any]:
        def clustering(stage: Initial | Atoms | Rounding | None) -> dict[str, Any]:
            if stage is None:
                return {"clusters": None, "cost": None}
            return {"clusters": self.instance.named(stage.partition), "cost": stage.cost}

        solution, names = self.coverage.solution, self.instance.names
        support = zip(solution.sets, solution.masses, strict=True) if solution else ()
        return {
            "initial": {
                **clustering(self.initial),
                "lp_value": self.certificate.triangle.value,
                "method": self.initial.method,
            },
            "atoms": clustering(self.atoms),
            "admissible": {
                "pairs": [list(pair) for pair in self.admissible.pairs],
                "log10_kappa": self.admissible.log10_kappa,
            },
            "relaxation": {"value": self.relaxation.value, "optimal": self.relaxation.optimal},
            "cluster_lp": {
                "value": solution.value if solution else None,
                "aborts": self.coverage.aborts,
                "support": [
                    {"vertices": [names[v] for v in np.flatnonzero(members)], "mass": float(mass)}
                    for members, mass in support
                ],
            },
            "rounding": clustering(self.rounding),
        }

    def __repr__(self) -> str:
        return f"Run(cost={self.cost:g}, lower_bound={self.lower_bound:g}, optimal={self.optimal})"

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre-wrap">{html.escape(self.summary())}</pre>'


def parameters_dict(parameters: Parameters, seed: int) -> dict[str, Any]:
    """The entry `parameters` of the commands' JSON."""
    return {
        "constants": parameters.constants,
        "epsilon": float(parameters.epsilon),
        "beta": float(parameters.beta),
        "walk_length": parameters.steps,
        "seed": seed,
    }
