"""The run at other positions of the sliders."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from pwcc.core.arrays import pair_sum
from pwcc.core.budget import Budget
from pwcc.core.errors import InputError
from pwcc.core.parameters import PAPER_WALK_LENGTH, Parameters
from pwcc.core.pipeline import Memory, no_memory
from pwcc.core.plugins.calling import StageError
from pwcc.core.run import Run
from pwcc.core.stages.atoms import by_vertex
from pwcc.core.studies.series import inputs, measure_each, rerun

EPSILONS = (0.05, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)
WALK_LENGTHS = (0, 1, 2, 4, 10, 30, PAPER_WALK_LENGTH)
BETAS = (0.005, 0.02, 0.0485, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0)
_SYMBOLS = {"epsilon": "ε", "walk_length": "t", "beta": "β"}


@dataclass(frozen=True)
class Outcome:
    """The figures of one run that a sweep shows."""

    atoms: int
    admissible: int  # pairs of atoms
    inside_atoms: int  # pairs of vertices
    admitted: int  # pairs of vertices, between admissible atoms
    log10_kappa: float
    lp_value: float
    lp_optimal: bool
    cost: float | None  # of the rounding; `None` if Algorithm 3 aborted on every attempt

    @classmethod
    def of(cls, run: Run) -> "Outcome":
        """The figures of a run."""
        atoms, admissible = run.atoms.partition, run.admissible.matrix
        return cls(
            len(atoms),
            int(pair_sum(admissible)),
            int(pair_sum(atoms.together)),
            int(pair_sum(by_vertex(admissible, atoms))),
            run.admissible.log10_kappa,
            run.relaxation.value,
            run.relaxation.optimal,
            run.rounding.cost if run.rounding else None,
        )

    @property
    def atom_pairs(self) -> int:
        """The number of pairs of atoms."""
        return math.comb(self.atoms, 2)


@dataclass(frozen=True)
class Sweep:
    """A grid of settings, named by the values of the parameters that it varies.

    `reached` holds `None` where the bounded LP is too large, and `faults` the error where a user's stage failed.
    A position that there was no time for is in neither.
    """

    names: tuple[str, ...]
    positions: tuple[tuple[float, ...], ...]
    reached: Mapping[tuple[float, ...], Outcome | None]
    faults: Mapping[tuple[float, ...], str] = field(default_factory=dict)

    @property
    def outcomes(self) -> dict[tuple[float, ...], Outcome]:
        """The outcome at each position that has one."""
        return {at: outcome for at in self.positions if (outcome := self.reached.get(at))}

    @property
    def costs(self) -> dict[tuple[float, ...], float]:
        """The rounding's cost at each position that has one."""
        return {at: outcome.cost for at, outcome in self.outcomes.items() if outcome.cost is not None}

    def describe(self, at: tuple[float, ...]) -> str:
        """A position in words, such as "ε = 0.5, t = 2"."""
        return ", ".join(f"{_SYMBOLS[name]} = {value:g}" for name, value in zip(self.names, at, strict=True))

    @property
    def missing(self) -> int:
        """How many there was no time for."""
        return len(self.positions) - len(self.reached) - len(self.faults)


def _sweep(
    run: Run,
    settings: Mapping[tuple[float, ...], Parameters],
    names: Sequence[str],
    budget: Budget,
    memory: Memory,
) -> Sweep:
    def measure(at: tuple[float, ...], own: Budget) -> Outcome | None:
        try:
            return Outcome.of(rerun(run, settings[at], run.seed, own, memory))
        except StageError:
            raise
        except InputError:  # The bounded LP is too large.
            return None

    reached, faults = measure_each(
        list(settings),
        measure,
        noun="Setting",
        key=lambda at: (inputs(run), settings[at], run.seed),
        time_limit=run.time_limit,
        budget=budget,
        memory=memory,
    )
    return Sweep(tuple(names), tuple(settings), reached, faults)


def map_epsilon_and_walk(
    run: Run,
    budget: Budget,
    memory: Memory = no_memory,
    *,
    epsilons: Sequence[float] = EPSILONS,
    walk_lengths: Sequence[int] = WALK_LENGTHS,
) -> Sweep:
    """The run at every (ε, t) of a grid, with all else unchanged."""
    # A large ε draws few samples, so this order fills the most cells if time runs out.
    settings: dict[tuple[float, ...], Parameters] = {
        (epsilon, steps): replace(run.parameters, epsilon=epsilon, walk_length=steps)
        for epsilon in sorted(epsilons, reverse=True)
        for steps in walk_lengths
    }
    return _sweep(run, settings, ("epsilon", "walk_length"), budget, memory)


def sweep_beta(
    run: Run, budget: Budget, memory: Memory = no_memory, *, betas: Sequence[float] = BETAS
) -> Sweep:
    """The run at every β of a list, with all else unchanged."""
    settings: dict[tuple[float, ...], Parameters] = {
        (beta,): replace(run.parameters, beta=beta) for beta in betas
    }
    return _sweep(run, settings, ("beta",), budget, memory)
