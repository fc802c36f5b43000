"""The search for good clusterings: annealing, with merges and recombination on contracted instances."""

import numpy as np

from pwcc.core.arrays import FloatArray, IntArray
from pwcc.core.budget import Budget
from pwcc.core.partition import Partition
from pwcc.core.solvers.annealing import anneal, settle
from pwcc.core.solvers.contraction import compact, contract
from pwcc.core.solvers.scaling import disagreement, rescale

_ROUNDS = 12
_SWEEPS = 400


def descend(signed: FloatArray, start: Partition) -> Partition:
    """Move single vertices while that lowers the cost."""
    labels = start.labels
    # A lower cost allows a lower cap on the weights, and so brings smaller weights into view.
    while cost := disagreement(signed, labels):
        settled = settle(rescale(signed, cost).weights, labels)
        if disagreement(signed, settled) >= cost:
            break
        labels = settled
    return Partition(labels)


def improve(signed: FloatArray, start: Partition, rng: np.random.Generator, budget: Budget) -> Partition:
    """A clustering that costs no more than `start`, after an amount of work that depends only on n."""
    start = descend(signed, start)
    cost = disagreement(signed, start.labels)
    search = Search(rescale(signed, cost).weights, start.labels, rng)
    for _ in range(_ROUNDS):
        if budget.expired or search.cost == 0:
            break
        budget.report("Searching for a better clustering")
        search.advance(_SWEEPS)
    found = descend(signed, Partition(search.labels))
    return found if disagreement(signed, found.labels) < cost * (1 - 1e-14) else start


def quick_clustering(signed: FloatArray) -> Partition:
    """A fair clustering, in a millisecond or two at n = 60."""
    scaled = rescale(signed)
    found = Partition(anneal_once(scaled.weights))
    # Without a common unit, the smallest weights may have been rounded away.
    return found if scaled.step > 1 else descend(signed, found)


def anneal_once(weights: FloatArray) -> IntArray:
    """The labels after one short, seeded search on weights in ticks."""
    search = Search(weights, np.arange(len(weights)), np.random.default_rng(0))
    search.advance(150)
    return search.labels


class Search:
    """A search that can be continued, on weights in ticks. `labels` and `cost` are the best so far."""

    def __init__(self, weights: FloatArray, labels: IntArray, rng: np.random.Generator) -> None:
        self._weights = weights
        self._rng = rng
        self.labels = polish(weights, labels)
        self.cost = disagreement(weights, self.labels)

    def advance(self, sweeps: int = _SWEEPS) -> None:
        """Anneal once, and cross the result with the best clustering."""
        heat = _typical_weight(self._weights) * self._rng.uniform(0.4, 2.0)
        temperatures = heat * np.linspace(1.0, 0.15, sweeps)
        fresh = anneal(self._weights, np.arange(len(self._weights)), temperatures, self._rng)
        fresh = polish(self._weights, fresh)
        self.offer(fresh)

    def offer(self, labels: IntArray) -> None:
        cost = disagreement(self._weights, labels)
        if cost <= self.cost:
            self.labels, self.cost = labels, cost


def _typical_weight(weights: FloatArray) -> float:
    positive = weights[weights > 0]
    return float(positive.mean()) if positive.size else 0.0


def polish(weights: FloatArray, labels: IntArray) -> IntArray:
    """Descend by moving vertices and by merging clusters."""
    while True:
        labels = compact(settle(weights, labels))
        between = contract(weights, labels)
        if between.max() <= 0:
            return labels
        labels = settle(between, np.arange(len(between)))[labels]
