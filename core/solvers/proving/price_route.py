"""A proof by the cluster LP's prices, whose searches the checker repeats.

The checker is about a hundred times slower than the kernels. So they rehearse each search, and the route gives up
if the checker would need too long.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.budget import Budget
from pwcc.core.proofs.checker import MAX_SETS, MAX_WORK, Unreadable
from pwcc.core.solvers.branching.branch_and_cut import ListedNode
from pwcc.core.solvers.cluster.master import Master
from pwcc.core.solvers.numerics.contraction import compact
from pwcc.core.solvers.pricing.doll_pricing import DollListing, DollSearch
from pwcc.core.solvers.pricing.exact_pricing import vertex_orders
from pwcc.core.solvers.proving.part import Part

_TURN = 1_000_000  # operations
_CHECKED_PER_SECOND = 20_000_000
_SPARE = 0.02  # of a unit, for rounding the prices up


class PriceRoute:
    """Either proves the part's clustering optimal or proves nothing."""

    def __init__(self, part: Part) -> None:
        self._part, self._steps = part, self._search()
        self._budget, self._work = Budget(), 0
        self._leaf: dict[str, Any] = {}
        self.finished = self.proves = False

    @property
    def check_seconds(self) -> float:
        """About how long the checker will take."""
        return self._work / _CHECKED_PER_SECOND if self.proves else 0.0

    def advance(self, budget: Budget) -> None:
        """Work for one turn."""
        self._budget = budget
        self.finished = next(self._steps, True) or self._work > MAX_WORK // 2

    def tree(self) -> dict[str, Any]:
        """The leaf as the proof file has it."""
        return self._leaf

    def _search(self) -> Iterator[None]:
        part = self._part
        incumbent = part.incumbent(capped=False)
        weights, size = incumbent.scaled.weights, len(part.vertices)

        def goal() -> float:
            return incumbent.goal() + _SPARE * incumbent.scaled.step

        # A master that is cut off loses its current pricing, so each try gets twice the time.
        master, seconds = Master(weights, np.ones((size, size), dtype=np.bool_), compact(part.labels)), 0.05
        while True:
            master.solve(
                turn := self._budget.share(min(1.0, seconds / max(self._budget.remaining, 1e-9))), goal
            )
            if not turn.expired:
                break
            seconds *= 2
            yield
        incumbent.offer(master.rounded())
        targets = master.prices + math.floor(max(0.0, master.bound - goal()) / size)
        searches = [
            DollSearch(weights, targets, order) for order in vertex_orders(weights, targets, part.labels)
        ]
        while (dolls := next((search for search in searches if search.done), None)) is None:
            for search in searches:
                search.advance(_TURN)
            self._work += _TURN
            yield
        floor = float(np.maximum(weights, 0.0).sum() / 2 - dolls.prices.sum())
        if floor < incumbent.goal() or not part.coarse:
            listing = DollListing(dolls, dolls.prices, floor - max(goal(), floor + 1), MAX_SETS // 10 * 9)
            while not listing.done:
                if listing.full:
                    return
                listing.advance(_TURN)
                self._work += _TURN
                yield
            node = ListedNode.from_listing(listing.sets, listing.profits, dolls.prices, floor)
            work = _TURN
            while not node.search(incumbent, work):
                self._work += work
                work *= 2
                yield
            self._work += work
        part.offer(incumbent.labels)
        self._write(dolls, part.units_per_tick(incumbent.scaled))

    def _write(self, dolls: DollSearch, units: Fraction) -> None:
        part, size = self._part, len(dolls.order)
        denominator = math.ceil(4 * size / _SPARE) if part.coarse else 1
        # Ticks are rounded, so each price takes on what the true weights at its vertex have in excess.
        ticks = dolls.weights.astype(np.int64).astype(object)
        excess = part.weights[np.ix_(dolls.order, dolls.order)] * units.denominator - ticks * units.numerator
        pads = np.maximum(excess, 0).sum(axis=1)

        def whole(prices: FloatArray) -> list[int]:
            scaled = (int(price) * units.numerator + pad for price, pad in zip(prices, pads, strict=False))
            return [-(-price * denominator // units.denominator) for price in scaled]

        prices = [whole(dolls.dolls[count, :count]) for count in range(1, size + 1)]
        order = part.vertices[dolls.order].tolist()
        # Ticks cannot tell which of two nearly equal clusterings is cheaper, but the checker can.
        while not part.coarse:
            part.checker.work = 0
            try:
                clusters = part.checker.cheaper(order, prices, denominator, part.cost, "tree")
            except Unreadable:
                return
            self._work = part.checker.work
            if clusters is None:
                break
            cluster_of = {vertex: index for index, cluster in enumerate(clusters) for vertex in cluster}
            part.offer(np.array([cluster_of[vertex] for vertex in part.vertices]))
        self._leaf = {"bound": part.cost, "denominator": denominator, "order": order, "prices": prices}
        self.proves = True
