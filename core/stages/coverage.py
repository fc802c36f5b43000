"""Algorithm 3: turn sampled clusters into a cluster-LP solution that covers every vertex exactly once."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.budget import Budget
from pwcc.core.constants import SamplingPlan
from pwcc.core.instance import Instance
from pwcc.core.moments import ClusterMoments, Moments
from pwcc.core.parameters import MAX_SAMPLES
from pwcc.core.partition import Partition
from pwcc.core.stages.sampler import Samples, sample_by_counts, sample_clusters
from pwcc.core.text import summarised

MAX_ATTEMPTS = 8
_DRAWS_SHOWN_AT_THE_LIMIT = 5_000

# A user's sampler. It is no argument, so that it is also used where their own Algorithm 3 calls this one.
own_sampler: ContextVar[Callable[..., Samples] | None] = ContextVar("own_sampler", default=None)


@dataclass(frozen=True)
class Attempt:
    """One pass of Algorithm 3."""

    samples: Samples
    deficit: FloatArray  # x_K, by atom
    outside: BoolArray  # by atom: x_K left the band from 0 to 2ε₁ / (1 + ε₁)

    @property
    def aborted(self) -> bool:
        """Whether any atom's deficit left the band."""
        return bool(self.outside.any())


@dataclass(frozen=True)
class ClusterSolution:
    """A feasible z, heaviest set first."""

    sets: BoolArray  # support × vertices
    masses: FloatArray
    filled: FloatArray  # the part of each mass that fills an atom's deficit
    value: float  # L

    @classmethod
    def of(
        cls, instance: Instance, sets: BoolArray, masses: FloatArray, filled: FloatArray
    ) -> "ClusterSolution":
        """The solution with these sets and masses, and its value."""
        return cls(sets, masses, filled, float(instance.cluster_costs(sets) @ masses))

    def __repr__(self) -> str:
        return summarised(self, sets=len(self.sets), value=self.value)


@dataclass(frozen=True)
class Coverage:
    """Every attempt, and z unless all of them aborted.

    At the paper's M, z is the limit of infinitely many samples. The one attempt then holds the limit's deficits,
    and real draws that are there to be looked at and do not enter z.
    """

    plan: SamplingPlan
    attempts: tuple[Attempt, ...]
    solution: ClusterSolution | None

    @property
    def samples(self) -> Samples:
        """The draws of the last attempt."""
        return self.attempts[-1].samples

    @property
    def aborts(self) -> int:
        """The number of attempts that aborted."""
        return sum(attempt.aborted for attempt in self.attempts)

    @property
    def max_deficit(self) -> float:
        """The top of the band, 2ε₁ / (1 + ε₁)."""
        return _max_deficit(self.plan.slack)

    def __repr__(self) -> str:
        return summarised(self, draws=self.samples.count, aborts=self.aborts, solution=self.solution)


def _max_deficit(slack: float) -> float:
    return 2 * slack / (1 + slack)


def _fill(
    instance: Instance, atoms: Partition, sets: BoolArray, masses: FloatArray, deficit: FloatArray
) -> ClusterSolution:
    """Add each atom with its deficit, to the atom's own sampled mass if it has any."""
    single = sets.sum(axis=1) == 1
    own = masses[single] @ sets[single]
    sets = np.vstack([sets[~single], np.eye(len(atoms), dtype=bool)])
    filled = np.concatenate([np.zeros((~single).sum()), deficit])
    masses = np.concatenate([masses[~single], own]) + filled
    kept = np.argsort(-np.round(masses, 12), kind="stable")
    kept = kept[(masses[kept] > 0) & sets[kept].any(axis=1)]
    return ClusterSolution.of(instance, sets[kept][:, atoms.labels], masses[kept], filled[kept])


def construct_solution(
    instance: Instance,
    atoms: Partition,
    moments: Moments,
    plan: SamplingPlan,
    rng: np.random.Generator,
    budget: Budget | None = None,
) -> Coverage:
    """Sample, scale down by 1 + ε₁ and fill the deficits. After an abort, try again with M doubled."""
    count = plan.samples or _DRAWS_SHOWN_AT_THE_LIMIT
    attempts: list[Attempt] = []
    draw = own_sampler.get() or (sample_by_counts if plan.counted else sample_clusters)
    while len(attempts) < MAX_ATTEMPTS and (plan.counted or count <= MAX_SAMPLES):
        samples = draw(moments, atoms, rng, order=plan.order, count=count, budget=budget)
        if plan.samples is None and isinstance(moments, ClusterMoments):
            sets, masses = moments.sets, moments.masses / (1 + plan.slack)
            deficit = np.full(len(atoms), plan.slack / (1 + plan.slack))
        else:
            sets, masses = samples.sets, samples.frequencies * moments.total_mass / (1 + plan.slack)
            deficit = np.round(1 - masses @ sets, 15)
        attempts.append(Attempt(samples, deficit, (deficit < 0) | (deficit > _max_deficit(plan.slack))))
        if not attempts[-1].aborted:
            return Coverage(plan, tuple(attempts), _fill(instance, atoms, sets, masses, deficit))
        if budget is not None and budget.expired:
            break
        count *= 2
    return Coverage(plan, tuple(attempts), None)
