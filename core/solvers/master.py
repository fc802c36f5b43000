"""The cluster LP on weights in ticks: a pool of columns, and the loop that grows it."""

import math

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.core.budget import Budget
from pwcc.core.solvers.doll_pricing import DollSearch
from pwcc.core.solvers.interior_point import CentralPath
from pwcc.core.solvers.scaling import TOLERANCE, disagreement
from pwcc.core.solvers.tabu_pricing import find_sets, gains

_FINAL_GAP = TOLERANCE / 50
_MESSAGE = "Generating columns"


def forbid(weights: FloatArray, allowed: BoolArray) -> FloatArray:
    """Weights under which a set with a forbidden pair is worse than the same set without one of the two."""
    reach = np.maximum(weights * allowed, 0.0).sum(axis=1)
    barred = np.where(allowed, weights, -np.minimum.outer(reach, reach) - 1)
    np.fill_diagonal(barred, 0.0)
    return barred


class Master:
    """Column generation. `bound` is always proven: it is W⁺ − Σ `prices`, and those cover every set."""

    def __init__(self, weights: FloatArray, allowed: BoolArray, labels: IntArray) -> None:
        """`labels` is a good clustering that joins only allowed pairs."""
        size = len(weights)
        self.weights = forbid(weights, allowed)
        self._barred = (~allowed & ~np.eye(size, dtype=np.bool_)).astype(np.float64)
        self._halves = np.maximum(weights, 0.0).sum(axis=1) / 2
        self._labels = labels
        self._known: set[bytes] = set()
        self.sets = np.zeros((0, size), dtype=np.bool_)
        self.costs = np.zeros(0)
        self.add(np.eye(size, dtype=np.bool_))
        self.add(np.unique(labels)[:, None] == labels)
        self.value = disagreement(weights, labels)
        self.masses = np.zeros(len(self.sets))
        self.prices = np.maximum(self.weights, 0.0).sum(axis=1) / 2
        self.duals = self._halves - self.prices
        self.bound = float(self.duals.sum())
        self.rounds = 0

    def add(self, sets: BoolArray) -> int:
        """Add those of the sets that are new and allowed, and count them."""
        sets = np.ascontiguousarray(sets[sets.any(axis=1)])
        if self._barred.any():
            sets = sets[gains(self._barred, sets) == 0]
        fresh = []
        for index, packed in enumerate(np.packbits(sets, axis=1)):
            if (key := packed.tobytes()) not in self._known:
                self._known.add(key)
                fresh.append(index)
        sets = sets[fresh]
        self.sets = np.concatenate([self.sets, sets])
        self.costs = np.concatenate(
            [self.costs, (sets * self._halves).sum(axis=1) - gains(self.weights, sets)]
        )
        return len(fresh)

    def solve(self, budget: Budget, goal: float = math.inf) -> None:
        """Go on until the bound meets the LP's value or the goal, or time runs out."""
        gap = 0.01
        while not budget.expired and self.bound < min(goal, self.value * (1 - TOLERANCE / 4)):
            budget.report(_MESSAGE)
            self.rounds += 1
            path = CentralPath(self.sets, self.costs, self.value)
            while True:
                centre = path.follow(gap)
                self.masses, self.duals = centre.masses, centre.duals
                prices = np.maximum(np.ceil(self._halves - centre.duals), 0.0)
                added = self._price_heuristically(prices, 20)
                if added or gap <= _FINAL_GAP or self.duals.sum() >= goal:
                    break
                gap = max(gap / 30, _FINAL_GAP)
            if gap <= _FINAL_GAP:
                self.value = min(self.value, centre.value)
            if added or self._price_heuristically(prices, 200):
                continue
            if not self._price_exactly(prices, budget) and gap <= _FINAL_GAP:
                return
            gap = max(gap / 30, _FINAL_GAP)

    def _price_heuristically(self, prices: FloatArray, patience: int) -> int:
        size = len(prices)
        heaviest = np.argsort(-self.masses, kind="stable")[:size]
        starts = np.concatenate([self.sets[:size], self.sets[heaviest]])
        anchors = np.concatenate([np.arange(size), np.full(len(heaviest), -1)])
        sets, profits = find_sets(self.weights, prices, starts, anchors, patience)
        return self.add(sets[profits > 0])

    def _price_exactly(self, prices: FloatArray, budget: Budget) -> int:
        search = DollSearch(self.weights, prices, np.lexsort((prices, self._labels)))
        while not search.done and not budget.expired:
            budget.report(_MESSAGE)
            search.advance(50_000_000)
        bound = float((self._halves - search.prices).sum())
        if bound > self.bound:
            self.bound, self.prices = bound, search.prices
        return self.add(search.columns)
