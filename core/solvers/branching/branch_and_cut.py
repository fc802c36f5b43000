"""Branch and cut over a complete list of the clusters that a better clustering could use."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.core.budget import Budget
from pwcc.core.solvers.branching.cover_search import search_covers
from pwcc.core.solvers.branching.subset_rows import incidence, pair_masses, reduced_costs, violated_cuts
from pwcc.core.solvers.numerics import bitsets
from pwcc.core.solvers.numerics.interior_point import CentralPath
from pwcc.core.solvers.search.incumbent import Incumbent

_SEARCH_WORK = 20_000_000  # about the cost of one LP
_MAX_CUTS = 250
_USEFUL_ROUND = 0.12  # the share of the gap that a round of cuts must close to earn another
_MESSAGE = "Branching on the listed clusters"


@dataclass(frozen=True)
class ListedNode:
    """The clusterings made of these sets. One costs `base` plus the `costs` of its sets.

    Its sets' `reduced` costs, none negative, add up to at most its cost less `floor`.
    """

    size: int  # the number of vertices
    sets: bitsets.Bitsets
    base: float
    costs: FloatArray
    floor: float
    reduced: FloatArray
    cuts: IntArray
    bound: float

    @classmethod
    def from_listing(
        cls, sets: bitsets.Bitsets, profits: FloatArray, prices: FloatArray, base: float
    ) -> ListedNode:
        """The node of a fresh list under prices that prove `base`. Listings leave the singletons out."""
        sets = np.hstack([sets, bitsets.pack(np.eye(len(prices), dtype=np.bool_))])
        costs = np.concatenate([-profits, prices])
        return cls(len(prices), sets, base, costs, base, costs, np.zeros((0, 3), dtype=np.int64), base)

    def expand(self, incumbent: Incumbent, budget: Budget) -> list[ListedNode]:
        """Nodes that between them hold every clustering of this one that beats the incumbent."""
        if self.bound >= incumbent.goal():
            return []
        node = self._keep(self.reduced < incumbent.goal() - self.floor)
        if node.search(incumbent, _SEARCH_WORK):
            return []
        gap = incumbent.goal() - node.bound
        node, support, masses = node._solve_lp(incumbent.goal(), budget)
        if node.bound >= incumbent.goal():
            return []
        node = node._keep(node.reduced < incumbent.goal() - node.floor)
        if budget.expired:
            return [node]
        first_lp = self.floor == self.base and not len(self.cuts)
        if first_lp or node.bound - self.bound > _USEFUL_ROUND * gap:
            cuts = violated_cuts(support, masses, min(self.size, _MAX_CUTS - len(node.cuts)))
            if len(cuts):
                return [replace(node, cuts=np.concatenate([node.cuts, cuts]))]
        return node._branch(pair_masses(support, masses), incumbent)

    def search(self, incumbent: Incumbent, work: int) -> bool:
        """Offer better clusterings to the incumbent, and say whether it is certain that none is left."""
        while True:
            goal = incumbent.goal()
            chosen, exhausted = search_covers(
                self.sets, self.size, self.reduced, goal - self.floor, self.costs, goal - self.base, work
            )
            if chosen is None:
                return exhausted
            incumbent.offer(bitsets.unpack(self.sets[:, chosen], self.size).argmax(axis=0))

    def _keep(self, kept: BoolArray) -> ListedNode:
        sets = np.compress(kept, self.sets, axis=1)
        return replace(self, sets=sets, costs=self.costs[kept], reduced=self.reduced[kept])

    def _solve_lp(self, goal: float, budget: Budget) -> tuple[ListedNode, BoolArray, FloatArray]:
        """The node under the LP's duals, and the LP's support with its masses.

        The LP sees only the cheapest sets, and takes in others as they price out.
        """
        size, scale = self.size, max(1.0, goal - self.base)
        rows = np.concatenate([np.arange(size).repeat(3).reshape(size, 3), self.cuts])
        # A cut's slack is free. A vertex's keeps the LP feasible, at a price that rules the node out.
        slack_costs = np.where(np.arange(len(rows)) < size, 4 * scale, 0.0)
        active = _cheapest(self.reduced, 6 * len(rows))
        while True:
            budget.report(_MESSAGE)
            sets = bitsets.unpack(self.sets[:, active], size)
            matrix = np.concatenate([incidence(sets, rows), np.eye(len(rows), dtype=np.bool_)])
            path = CentralPath(matrix, np.concatenate([self.costs[active], slack_costs]), scale)
            centre = path.follow(1e-3 * max(goal - self.bound, 1.0) / scale, budget, _MESSAGE)
            duals = _in_ticks(centre.duals, size)
            reduced = reduced_costs(self.sets, self.costs, rows, duals)
            # No clustering has more sets than vertices, and lowering every vertex's dual repairs every set.
            deficit = min(0.0, float(reduced.min(initial=0.0)))
            floor = self.base + float(duals.sum()) + size * deficit
            outside = reduced.copy()
            outside[active] = math.inf
            if floor >= goal or outside.min(initial=0.0) >= 0 or budget.expired:
                break
            active = np.concatenate(
                [active, _cheapest(outside, min(2 * len(rows), len(outside) - len(active)))]
            )
        binding = duals[size:] < -1e-3 * (goal - self.bound) / size
        node = replace(
            self,
            floor=floor,
            reduced=reduced - deficit,
            cuts=self.cuts[binding],
            bound=max(self.bound, floor),
        )
        masses = centre.masses[: len(sets)]
        return node, sets[masses > 1e-3], masses[masses > 1e-3]

    def _branch(self, together: FloatArray, incumbent: Incumbent) -> list[ListedNode]:
        """Ryan and Foster's rule: two vertices are apart, or together."""
        doubt = np.triu(together * (1 - together), 1)
        for cell in np.argsort(-doubt, axis=None, kind="stable").tolist():
            first, second = (bitsets.holds(self.sets, vertex) for vertex in divmod(cell, self.size))
            if (first & second).any() and (first ^ second).any():
                return [self._keep(~(first & second)), self._keep(first == second)]
        # No two different sets overlap, so the search has nothing to choose.
        return [] if self.search(incumbent, 100 * self.size**2) else [self]


def _cheapest(reduced: FloatArray, count: int) -> IntArray:
    return np.argpartition(reduced, count)[:count] if count < len(reduced) else np.arange(len(reduced))


def _in_ticks(duals: FloatArray, size: int) -> FloatArray:
    """Whole duals, none positive on a cut, and small enough for every sum of them to be exact."""
    duals = np.nan_to_num(duals, posinf=0.0, neginf=0.0)
    duals[size:] = np.minimum(duals[size:], 0.0)
    return np.asarray(np.floor(duals * min(1.0, 2.0**51 / (np.abs(duals).sum() + 1))))
