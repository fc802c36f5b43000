"""What the checks share: the run, what is known of its optimum, and which assumptions it meets."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pwcc.core import constants
from pwcc.core.budget import Budget
from pwcc.core.checks.cases import name_case
from pwcc.core.checks.glossary import explain
from pwcc.core.checks.measuring import ROUND_OFF, Assumption
from pwcc.core.checks.results import Case, Check, Comparison, key_of
from pwcc.core.checks.sampler_law import SamplerLaw, sampler_law
from pwcc.core.checks.witness import LocalWalk, Witness, accuracy_and_alpha, local_walk
from pwcc.core.parameters import PAPER_WALK_LENGTH
from pwcc.core.run import Run
from pwcc.core.solvers.exact import ExactResult
from pwcc.core.text import count, number, power_of_ten

NO_DRAW = "No draw enters z, which is the limit of endless draws."


@dataclass(frozen=True, eq=False)
class Evidence:
    """`budget` carries the progress callback, and limits only the work on the sampler's exact law."""

    run: Run
    optimum: ExactResult
    witness: Witness | None
    budget: Budget

    @property
    def accuracy(self) -> float:
        """The ε of §3 to §6."""
        return accuracy_and_alpha(self.run)[0]

    @property
    def alpha(self) -> float:
        """The α in force."""
        return accuracy_and_alpha(self.run)[1]

    def times_optimum(self, factor: float) -> tuple[float, float]:
        """Bounds on `factor` · OPT, which are equal where OPT is known."""
        lower = self.optimum.cost if self.optimum.optimal else self.optimum.lower_bound
        return factor * lower, factor * self.optimum.cost

    @cached_property
    def cost_floor(self) -> float:
        """A cost this small is round-off."""
        return 1e-13 * float(self.run.instance.weights.sum())

    @cached_property
    def walks(self) -> tuple[LocalWalk, ...]:
        """The walk in each witness cluster of two or more atoms."""
        clusters = self.witness.walked_clusters if self.witness else ()
        return tuple(local_walk(self.run, cluster) for cluster in clusters)

    @cached_property
    def law(self) -> SamplerLaw | None:
        """The exact law of Algorithm 2; `None` if it is out of reach, or a user's sampler drew."""
        run = self.run
        if not self.paper_sampler.met:
            return None
        return sampler_law(run.relaxation.moments, run.atoms.partition, run.coverage.plan.order, self.budget)

    # Assumptions

    @property
    def pseudometric(self) -> Assumption:
        """The triangle inequality."""
        return Assumption("metric", self.run.instance.pseudometric, "the weights are no pseudometric")

    @property
    def small_beta(self) -> Assumption:
        """β in the range of §3."""
        proven = constants.PROVEN_BETA
        return Assumption("beta", self.run.parameters.beta <= proven, f"β is above {proven:.6f}")

    @property
    def lp_pivot(self) -> Assumption:
        """The start that §3 cites."""
        return Assumption(
            "pivot", self.run.initial.method == "lp-pivot", "the start is not the paper's LP-pivot"
        )

    @property
    def good_start(self) -> Assumption:
        """The initialisation event."""
        met = self._within(self.run.initial.cost, constants.RHO)
        return Assumption("start", met, "the start C⁰ costs more than 20/3 · OPT")

    @property
    def cheap_atoms(self) -> Assumption:
        """Lemma 3.1's conclusion at the α in force, which is all that later proofs take from a good start."""
        met = self._within(self.run.atoms.cost, self.alpha)
        return Assumption("alpha", met, "the atoms cost more than α · OPT")

    @property
    def regular(self) -> Assumption:
        """(R1), for every cluster of the witness."""
        proven = self.witness is None or self.witness.regular
        return Assumption("cuts", True if proven else None, "a cut of the witness breaks (R1)")

    @property
    def long_walk(self) -> Assumption:
        """A walk as long as §3.4 needs."""
        steps = self.run.walk.steps
        return Assumption(
            "walk", steps >= PAPER_WALK_LENGTH, f"t is {steps}, not {PAPER_WALK_LENGTH} or more"
        )

    @property
    def paper_kappa(self) -> Assumption:
        """The κ of Definition 3.9."""
        parameters = self.run.parameters
        met = parameters.constants == "paper" and parameters.kappa is None
        return Assumption(
            "kappa", met, f"κ is {power_of_ten(self.run.admissible.log10_kappa)}, not the paper's"
        )

    @property
    def paper_order(self) -> Assumption:
        """The r of §4."""
        order = self.run.coverage.plan.order
        return Assumption("order", order is None, f"r is {number(order or 0)}, not the paper's")

    @property
    def paper_samples(self) -> Assumption:
        """The M of §6, which is taken as its limit."""
        samples = self.run.coverage.plan.samples
        return Assumption("samples", samples is None, f"M is {number(samples or 0)}, not the paper's")

    @property
    def paper_stages(self) -> Assumption:
        """No stage of the user's own."""
        lack = f"the run is modified by your own {self.run.modification.nouns}"
        return Assumption("modified", not self.run.modified, lack)

    @property
    def paper_sampler(self) -> Assumption:
        """Algorithm 2 itself, and no user's sampler."""
        return Assumption(
            "sampler", "sampler" not in self.run.modified, "the sampler is your own, and its law is unknown"
        )

    @property
    def optimal_lp(self) -> Assumption:
        """An optimal solution of the LP."""
        return Assumption("lp", self.run.relaxation.optimal, "the LP was not solved to optimality")

    @property
    def has_solution(self) -> Assumption:
        """An attempt of Algorithm 3 that did not abort."""
        aborts = count(self.run.coverage.aborts, "time")
        return Assumption(
            "mix", self.run.coverage.solution is not None, f"Algorithm 3 aborted {aborts} and gave no z"
        )

    @property
    def near_optimal_witness(self) -> list[Assumption]:
        """All that the cost bound of Lemma 3.5 needs."""
        return [self.pseudometric, self.small_beta, self.cheap_atoms]

    @property
    def near_optimal_lp(self) -> list[Assumption]:
        """All that Lemma 4.1 needs."""
        return [*self.near_optimal_witness, self.long_walk, self.paper_kappa, self.optimal_lp]

    @property
    def whole_algorithm(self) -> list[Assumption]:
        """All that Theorems 1.1 and 1.2 need: `Run.theorem_obstacles` as the lemmas meet them, and good luck."""
        sampling = [self.paper_order, self.paper_samples]
        return [self.paper_stages, self.lp_pivot, self.good_start, *self.near_optimal_lp, *sampling]

    def _within(self, cost: float, factor: float) -> bool | None:
        least, most = self.times_optimum(factor * (1 + ROUND_OFF))
        return True if cost <= least else False if cost > most else None

    # Wording

    def members(self, atoms: Iterable[int]) -> list[int]:
        """The vertices of some atoms."""
        return [int(v) for v in np.flatnonzero(np.isin(self.run.atoms.partition.labels, list(atoms)))]

    def case(self, remark: str = "", /, **sets: Iterable[int]) -> Case:
        """A case from the vertices behind each letter."""
        return name_case(self.run.instance, remark, **sets)

    def atom_case(self, remark: str = "", /, **sets: Iterable[int]) -> Case:
        """`case` for sets of atoms."""
        return self.case(remark, **{letter: self.members(atoms) for letter, atoms in sets.items()})

    def check(
        self, name: str, title: str, meaning: str, comparisons: Sequence[Comparison], symbols: str
    ) -> Check:
        """A finished check. `symbols` names entries of the glossary, with spaces between them."""
        explained = explain(symbols.split(), self.run, self.optimum)
        return Check(key_of(name), name, title, meaning, tuple(comparisons), explained)
