"""Lemma 2.4: round a cluster-LP solution with exponential clocks."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pwcc.core.arrays import BoolArray, FloatArray, IntArray, first_cheapest
from pwcc.core.budget import Budget
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.stages.coverage import ClusterSolution
from pwcc.core.text import summarised

_BLOCK = 256
_BATCH_CELLS = 100_000  # races are run together, in arrays that still fit the processor's cache


@dataclass(frozen=True)
class Rounding:
    """The paper's answer: the cheapest of many roundings, unpolished, with the clocks that made it.

    A rounding of another kind has no clocks, and its `winners` number the clusters in the order formed.
    """

    partition: Partition
    cost: float
    clocks: FloatArray  # when each set of z rang
    winners: IntArray  # by vertex, the set of z that took it
    costs: FloatArray  # of every rounding, in the order drawn

    @classmethod
    def of(cls, instance: Instance, clocks: FloatArray, winners: IntArray, costs: FloatArray) -> "Rounding":
        """The outcome of one race, which was the cheapest of those with these costs."""
        partition = Partition(winners)
        return cls(partition, instance.cost(partition), clocks, winners, costs)

    @classmethod
    def cheapest(cls, instance: Instance, tries: Iterable[ArrayLike]) -> "Rounding":
        """The cheapest of some tries without clocks. A try is a cluster label for each vertex."""
        labelings = [np.asarray(labels) for labels in tries]
        partitions = list(map(Partition, labelings))
        costs = np.array(list(map(instance.cost, partitions)))
        best = first_cheapest(costs)
        winners = np.unique(labelings[best], return_inverse=True)[1]
        return cls(partitions[best], float(costs[best]), np.zeros(0), winners, costs)

    @property
    def raced(self) -> bool:
        """Whether clocks made it."""
        return self.clocks.size > 0

    def __repr__(self) -> str:
        return summarised(self, clusters=len(self.partition), cost=self.cost, tries=len(self.costs))


def race(sets: BoolArray, clocks: FloatArray) -> IntArray:
    """For each vertex, the first set to ring among those that hold it."""
    order = np.argsort(clocks)
    winners = np.full(sets.shape[1], -1)
    # A large support is mostly never reached, so it is read a block at a time.
    for start in range(0, len(order), _BLOCK):
        ringing = order[start : start + _BLOCK]
        block = sets[ringing]
        winners = np.where((winners < 0) & block.any(axis=0), ringing[block.argmax(axis=0)], winners)
        if winners.min() >= 0:
            break
    return winners


def _races(sets: BoolArray, clocks: FloatArray) -> IntArray:
    """`race` for each row of clocks."""
    if len(sets) > _BLOCK:
        return np.array([race(sets, row) for row in clocks])
    order, (vertices, holding) = np.argsort(clocks, axis=1), np.nonzero(sets.T)
    places = np.argsort(order, axis=1)[:, holding]
    first = np.minimum.reduceat(places, np.searchsorted(vertices, np.arange(sets.shape[1])), axis=1)
    return np.take_along_axis(order, first, axis=1)


def round_solution(
    instance: Instance,
    solution: ClusterSolution,
    rng: np.random.Generator,
    *,
    count: int,
    budget: Budget | None = None,
) -> Rounding:
    """Give each set a clock of rate z_S and let it take its free vertices; keep the cheapest of `count` races."""
    first, second = np.triu_indices(instance.n, 1)
    weights, wants_joining = instance.weights[first, second], instance.signed[first, second] > 0
    batch = max(1, _BATCH_CELLS // max(solution.sets.sum(), len(first)))
    costs = np.full(count, np.inf)
    least, races = np.inf, {}
    for start in range(0, count, batch):
        if budget is not None:
            budget.report(f"Rounding: {start} of {count}")
        clocks = rng.standard_exponential((min(batch, count - start), len(solution.masses))) / solution.masses
        winners = _races(solution.sets, clocks)
        by_vertex = np.ascontiguousarray(winners.T, dtype=np.int32)  # Whole rows are the quickest to pick.
        joined = np.take(by_vertex, first, axis=0) == np.take(by_vertex, second, axis=0)
        paid = np.ascontiguousarray(joined.T) != wants_joining
        for row, cost in enumerate((paid * weights).sum(axis=1).tolist()):
            if cost < least:
                least, races[start + row] = cost, (clocks[row].copy(), winners[row].copy())
            costs[start + row] = cost
    return Rounding.of(instance, *races[first_cheapest(costs)], costs)
