"""The cluster LP of a whole part, and the list of every cluster that matters in the gap that it leaves."""

from __future__ import annotations

import math
import time

import numpy as np

from pwcc.core.budget import Budget
from pwcc.core.solvers.branching.branch_and_cut import ListedNode
from pwcc.core.solvers.cluster.master import Master
from pwcc.core.solvers.numerics.contraction import compact
from pwcc.core.solvers.pricing.exact_pricing import list_sets
from pwcc.core.solvers.search.incumbent import Incumbent
from pwcc.core.solvers.search.local_search import polish

THREADS = 2
_LIST_BITS = 500_000_000  # about 60 MB of sets
_RETRY_GAP = 0.7  # of a gap whose list did not fit
_PAUSE = 0.05  # seconds


class PricedRoot:
    """The node that holds every clustering."""

    def __init__(self, incumbent: Incumbent) -> None:
        weights = incumbent.scaled.weights
        everything = np.ones(weights.shape, dtype=np.bool_)
        self._master = Master(weights, everything, polish(weights, compact(incumbent.labels)), THREADS)
        self._solved, self._listable_gap = False, math.inf

    @property
    def bound(self) -> float:
        """In ticks, on every clustering."""
        return max(0.0, self._master.bound)

    def expand(self, incumbent: Incumbent, budget: Budget) -> list[PricedRoot] | list[ListedNode]:
        """Nodes that between them hold every clustering that beats the incumbent.

        If the list does not fit, that is this node again: only a better incumbent or another route can help.
        """
        master = self._master
        if not self._solved and self.bound < incumbent.goal():
            master.solve(budget, incumbent.goal, on_converged=lambda: self._round(incumbent))
            self._round(incumbent)
            self._solved = not budget.expired
        gap = incumbent.goal() - master.bound
        if self.bound >= incumbent.goal():
            return []
        if gap >= self._listable_gap:
            budget.report("Waiting for a better clustering")
            time.sleep(_PAUSE)
            return [self]
        capacity = _LIST_BITS // max(128, len(master.prices))
        listed = list_sets(master.weights, master.prices, -gap, master.dolls, capacity, THREADS, budget)
        if listed is not None:
            return [ListedNode.from_listing(*listed, master.prices, master.bound)]
        if not budget.expired:
            self._listable_gap = _RETRY_GAP * gap
        return [self]

    def _round(self, incumbent: Incumbent) -> None:
        incumbent.offer(self._master.rounded())
