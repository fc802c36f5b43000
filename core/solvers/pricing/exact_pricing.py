"""Exact pricing as a race between Russian-doll searches in two vertex orders and the semidefinite search.

Each wins by orders of magnitude on some instances. Turns are measured in work, not in time, so the winner is
the same on every run.
"""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.core.budget import Budget
from pwcc.core.solvers.numerics import bitsets
from pwcc.core.solvers.numerics.contraction import contract
from pwcc.core.solvers.numerics.kernel import kernel
from pwcc.core.solvers.pricing.doll_pricing import DollListing, DollSearch
from pwcc.core.solvers.pricing.listing import Listing
from pwcc.core.solvers.pricing.sdp_pricing import SdpListing

_FIRST_TURN = 1_000_000  # operations; about a millisecond
_LONGEST_TURN = 20_000_000
_IDLE_SHARE = 6  # a search that is expected to lose still gets this fraction of a turn
_IN_SIGHT = 3.5  # doublings of the work done so far
_MANY_VERTICES = 120


class _Runner:
    """A doll search with a record of its progress."""

    def __init__(self, search: DollSearch) -> None:
        self.search = search
        self.work = 0
        self._history = [(0, 0)]  # work done, level reached

    def advance(self, work: int) -> None:
        self.search.advance(work)
        self.work += work
        self._history.append((self.work, self.search.level))

    def forecast(self) -> float:
        """log₂ of the total work needed, if levels keep coming at the recent rate per doubling."""
        work, level = self._history[-1]
        while len(self._history) > 2 and 4 * self._history[1][0] <= work:
            del self._history[0]
        rate = max(0.5, level - self._history[0][1]) / 2
        return math.log2(work + 1) + (len(self.search.order) - level) / rate


class Race:
    """Looks for prices at or just above `targets` that cover every set. `advance` gives everyone a turn."""

    def __init__(self, weights: FloatArray, targets: FloatArray, labels: IntArray, threads: int) -> None:
        self._weights, self._targets, self._threads = weights, targets, threads
        self._orders = vertex_orders(weights, targets, labels)
        self._large_sets = bool(np.equal.outer(labels, labels).mean() > 0.2)
        self._runners: list[_Runner] = []
        self._lanes: list[SdpListing] = []
        self._turn = _FIRST_TURN
        self.work = 0

    @property
    def winner(self) -> DollSearch | None:
        """The doll search that has finished, if any."""
        return next((runner.search for runner in self._runners if runner.search.done), None)

    @property
    def done(self) -> bool:
        """Whether some search has finished."""
        return self.winner is not None or (bool(self._lanes) and all(lane.done for lane in self._lanes))

    @property
    def prices(self) -> FloatArray:
        """The cheapest prices so far that are proven to cover every set."""
        covers = [runner.search.prices for runner in self._runners]
        if self._lanes and all(lane.done for lane in self._lanes):
            # A set with any profit has two members or more.
            profit = max(lane.profits.max(initial=0.0) for lane in self._lanes)
            covers.append(self._targets + math.ceil(profit / 2))
        return min(covers, key=np.sum)

    @property
    def columns(self) -> BoolArray:
        """The sets met so far whose gain exceeds their target price."""
        listed = [bitsets.unpack(lane.sets, len(self._targets)) for lane in self._lanes]
        return np.concatenate([runner.search.columns for runner in self._runners] + listed)

    def advance(self) -> None:
        """Give each search a turn, after setting up those that have not begun."""
        self.work += self._turn
        # Most races end in the first turn, so the entrants are set up one by one.
        if (order := next(self._orders, None)) is not None:
            self._runners.append(_Runner(DollSearch(self._weights, self._targets, order)))
            self._runners[-1].advance(self._turn)
            return
        if not self._lanes:
            self._lanes = _sdp_lanes(
                self._weights, self._targets, 0.0, self._targets, 4 * len(self._targets), self._threads
            )
        self._turn = min(self._turn * 3 // 2, _LONGEST_TURN)
        leader = min(self._runners, key=_Runner.forecast)
        # The doll search suffers from large sets, the semidefinite search from many vertices.
        many = len(self._targets) > _MANY_VERTICES
        favours_dolls = not self._large_sets and (
            many or leader.forecast() < math.log2(leader.work) + _IN_SIGHT
        )
        doll_turn = self._turn if favours_dolls or many else self._turn // _IDLE_SHARE
        lane_turn = self._turn // _IDLE_SHARE if favours_dolls else self._turn
        turns: list[tuple[_Runner | Listing, int]] = [
            (runner, doll_turn if runner is leader else doll_turn // 2) for runner in self._runners
        ]
        _take_turns(turns + [(lane, lane_turn // self._threads) for lane in self._lanes], self._threads)


def list_sets(
    weights: FloatArray,
    prices: FloatArray,
    floor: float,
    dolls: DollSearch | None,
    capacity: int,
    threads: int,
    budget: Budget,
) -> tuple[bitsets.Bitsets, FloatArray] | None:
    """Every set with a profit above `floor` whose members each have a positive weight inside, and its profit.

    Singletons are left out. Returns None if time or room runs out.
    """
    lanes: Sequence[Listing]
    if dolls is None:
        lanes = _sdp_lanes(weights, prices, floor, np.zeros(len(prices)), capacity // threads, threads)
    else:
        lanes = [DollListing(dolls, prices, floor, capacity)]
    while not all(lane.done for lane in lanes):
        if budget.expired or any(lane.full for lane in lanes):
            return None
        budget.report("Listing the clusters that a better clustering could use")
        _take_turns([(lane, _LONGEST_TURN) for lane in lanes], threads)
    return np.hstack([lane.sets for lane in lanes]), np.concatenate([lane.profits for lane in lanes])


def _sdp_lanes(
    weights: FloatArray, prices: FloatArray, floor: float, required: FloatArray, capacity: int, lanes: int
) -> list[SdpListing]:
    return [SdpListing(weights, prices, floor, required, capacity, lane, lanes) for lane in range(lanes)]


def _take_turns(turns: Sequence[tuple[_Runner | Listing, int]], threads: int) -> None:
    if threads == 1 or len(turns) == 1:
        for search, work in turns:
            search.advance(work)
        return
    with ThreadPoolExecutor(threads) as pool:
        for future in [pool.submit(search.advance, work) for search, work in turns]:
            future.result()


def vertex_orders(weights: FloatArray, prices: FloatArray, labels: IntArray) -> Iterator[IntArray]:
    """Vertex orders for the doll search, which branches on the last vertex first."""
    # Hubs last: once they are decided, little is left between the others.
    positive, order = np.maximum(weights, 0.0), np.zeros(len(prices), dtype=np.int64)
    _fill_from_the_back(positive, positive.sum(axis=1) - 2 * prices, order)
    yield order
    # Cluster by cluster, since a finished cluster is covered at exactly its gain. Each follows those that
    # attract it most, or the search would multiply the choices of unrelated regions.
    sizes = np.bincount(labels)
    attraction, chain = contract(positive, labels) / sizes, np.zeros(len(sizes), dtype=np.int64)
    _fill_from_the_back(-attraction, np.bincount(labels, prices) / sizes * 1e-6, chain)
    yield np.lexsort((-prices, -np.argsort(chain)[labels]))


@kernel
def _fill_from_the_back(links: FloatArray, scores: FloatArray, order: IntArray) -> None:
    """Repeatedly place the vertex with the highest score, and take its links off the others' scores."""
    for place in range(len(order) - 1, -1, -1):
        best = 0
        for vertex in range(len(order)):
            if scores[vertex] > scores[best]:
                best = vertex
        order[place], scores[best] = best, -1e300
        for vertex in range(len(order)):
            scores[vertex] -= links[best, vertex]
