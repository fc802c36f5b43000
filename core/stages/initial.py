"""The initial clustering C⁰ of §3."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pwcc.core.arrays import FloatArray, IntArray, first_cheapest
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.solvers.search.local_search import descend
from pwcc.core.text import summarised

Method = Literal["lp-pivot", "pivot", "given", "own"]


@dataclass(frozen=True)
class Pivot:
    """One step of a pivot run: each candidate joined if its coin fell below its chance."""

    vertex: int
    candidates: tuple[int, ...]
    chances: tuple[float, ...]
    coins: tuple[float, ...]
    joined: tuple[int, ...]

    @classmethod
    def of(cls, vertex: int, candidates: IntArray, chances: FloatArray, coins: FloatArray) -> "Pivot":
        """The step in which these coins met these chances."""
        return cls(
            vertex,
            *(tuple(row.tolist()) for row in (candidates, chances, coins, candidates[coins < chances])),
        )


@dataclass(frozen=True)
class Initial:
    """C⁰, with the pivots of the cheapest run and the costs of all runs.

    Only the method "lp-pivot" carries the factor 10/3. "pivot" is plain pivot followed by local search, for when
    the triangle LP ran out of time; "given" is the user's own clustering, and "own" the result of their own stage.
    """

    partition: Partition
    cost: float
    method: Method
    pivots: tuple[Pivot, ...] = ()
    costs: tuple[float, ...] = ()

    def __repr__(self) -> str:
        return summarised(self, clusters=len(self.partition), cost=self.cost, method=self.method)


def join_chances(distances: FloatArray) -> FloatArray:
    """1 − f(x): the chance of joining a pivot at LP distance x."""
    # f jumps at 0.4, a common value at a vertex of the LP; solver noise must not decide the side.
    x = np.round(distances, 6)
    return np.where(x < 0.4, 1.0, np.where(x < 0.6, 1 - 5 * x / 3, 0.0))


def plain_chances(instance: Instance) -> FloatArray:
    """Plain pivot takes exactly the positive neighbours."""
    return (instance.signed > 0).astype(np.float64)


def pivot(chances: FloatArray, rng: np.random.Generator) -> tuple[Partition, tuple[Pivot, ...]]:
    """One run: a uniform pivot takes each unclustered vertex with its chance, until none is left."""
    labels = np.zeros(len(chances), dtype=np.int64)
    remaining = np.arange(len(chances))
    steps = []
    while remaining.size:
        vertex = int(remaining[rng.integers(remaining.size)])
        candidates = remaining[remaining != vertex]
        odds, coins = chances[vertex, candidates], rng.random(candidates.size)
        steps.append(Pivot.of(vertex, candidates, odds, coins))
        labels[[vertex, *steps[-1].joined]] = vertex
        remaining = candidates[coins >= odds]
    return Partition(labels), tuple(steps)


def initial_clustering(instance: Instance, distances: FloatArray | None, rng: np.random.Generator) -> Initial:
    """The cheapest of ⌈log₂ 8n⌉ pivot runs on the triangle LP's distances, or on the signs without them."""
    chances = plain_chances(instance) if distances is None else join_chances(distances)
    runs = [pivot(chances, rng) for _ in range(math.ceil(math.log2(8 * instance.n)))]
    costs = tuple(instance.cost(partition) for partition, _ in runs)
    partition, pivots = runs[first_cheapest(np.array(costs))]
    if distances is None:
        partition = descend(instance.signed, partition)
    method: Method = "pivot" if distances is None else "lp-pivot"
    return Initial(partition, instance.cost(partition), method, pivots, costs)
