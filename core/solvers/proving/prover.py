"""From a good clustering to a proof file: merge, split, and let the routes race on each part."""

import contextlib
import time
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np

from pwcc.core.arrays import IntArray
from pwcc.core.budget import Budget, Task
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.proofs.checker import Checker, Invalid, Unreadable
from pwcc.core.proofs.proof import Proof, checked_proof
from pwcc.core.solvers.branching.cycle_branching import CycleTree
from pwcc.core.solvers.branching.part_search import is_dense, is_sparse
from pwcc.core.solvers.inequalities.ascent import Ascent
from pwcc.core.solvers.numerics.contraction import compact
from pwcc.core.solvers.numerics.scaling import TOLERANCE, rescale
from pwcc.core.solvers.proving.part import Part
from pwcc.core.solvers.proving.price_route import PriceRoute
from pwcc.core.solvers.proving.row_route import RowRoute
from pwcc.core.solvers.search.local_search import separate
from pwcc.core.solvers.search.reduction import independent_parts, safe_merges

Route = RowRoute | PriceRoute
PartKey = tuple[tuple[int, ...], ...]  # the instance's vertices behind each vertex of a part

_HANDICAP = 1e-4
_HEAD_START = 0.2  # seconds for the route that usually wins
_PATIENCE = 3.0  # seconds, at least, to go on from a bound within the tolerance to an exact one
_SEARCH_SHARE = 0.85  # the rest of the time is for writing and checking
_REPORT_INTERVAL = 0.05


class _OutOfTime(Exception):
    """Stops a search of the checker."""


def part_key(groups: IntArray, part: IntArray) -> PartKey:
    """What tells that two reductions have arrived at the same part."""
    return tuple(tuple(np.flatnonzero(groups == group).tolist()) for group in part)


def prove(instance: Instance, best: Partition, budget: Budget, begun: Mapping[PartKey, Ascent]) -> Proof:
    """The best proof that the time allows, checked. Its clustering costs no more than `best`.

    `begun` holds inequality LPs that the exact search has already advanced.
    """
    pulse = _Pulse(budget)
    checker, groups, merges = Checker(instance.signed.tolist(), pulse), np.arange(instance.n), []
    for merge in safe_merges(rescale(instance.signed, instance.cost(best)).weights).tolist():
        # A merge that is safe in ticks can be unsafe by a hair in the true weights.
        with contextlib.suppress(Invalid):
            checker.merge(merge, "merge")
            merges.append(merge)
            groups[groups == merge[1]] = merge[0]
    left = np.array(sorted(checker.left))
    positive = np.array([[checker.weights[u][v] > 0 for v in left] for u in left], dtype=np.float64)
    parts = [
        Part(checker, left[part], compact(best.labels[left[part]])) for part in independent_parts(positive)
    ]
    races = [_Race(part, begun.get(part_key(groups, part.vertices))) for part in parts if part.cost]
    searching = budget.share(_SEARCH_SHARE).diverted(lambda _: pulse())
    while not searching.expired and (waiting := [race for race in races if not race.over]):
        race = min(waiting, key=lambda race: race.seconds)
        with pulse.until(searching), contextlib.suppress(_OutOfTime):
            race.advance(searching)
    labels = np.zeros(instance.n, dtype=np.int64)
    for index, part in enumerate(parts):
        labels[part.vertices] = index * instance.n + part.labels
    # Ticks, and the merges, may have led away from `best`.
    found = separate(instance.signed, Partition(labels[groups]))
    clusterings = [best.labels.tolist(), found.labels.tolist()]
    for trees in _weaker_and_weaker(races):
        steps = [
            {"vertices": race.part.vertices.tolist(), "tree": tree}
            for race, tree in zip(races, trees, strict=True)
        ]
        searches = any("prices" in tree for tree in trees)
        with pulse.until(budget if searches else Budget()), contextlib.suppress(_OutOfTime, Unreadable):
            return checked_proof(instance, clusterings, merges, steps, pulse)
    return checked_proof(instance, clusterings, merges, [])


def _weaker_and_weaker(races: list["_Race"]) -> Iterator[list[dict[str, Any]]]:
    """A tree for each part, and what to fall back on if they are too large or too slow to check."""
    yield [race.leader.tree() for race in races]
    if any(isinstance(race.leader, PriceRoute) for race in races):
        yield [race.leader_by_rows.tree() for race in races]
    yield [race.leader_by_rows.tree(root_only=True) for race in races]


class _Pulse:
    """Reports now and then, from inside the checker too, and can stop it."""

    def __init__(self, budget: Budget) -> None:
        self._budget, self._deadline, self._reported = budget, Budget(), -np.inf

    def __call__(self) -> None:
        if time.monotonic() - self._reported >= _REPORT_INTERVAL:
            self._reported = time.monotonic()
            self._budget.report("Writing a proof that can be checked", task=Task.PROVING)
        if self._deadline.expired:
            raise _OutOfTime

    @contextlib.contextmanager
    def until(self, deadline: Budget) -> Iterator[None]:
        self._deadline = deadline
        try:
            yield
        finally:
            self._deadline = Budget()


class _Race:
    """The routes for one part. The one that has had the least processor time goes next."""

    def __init__(self, part: Part, begun: Ascent | None) -> None:
        self.part, self.seconds, self._limit = part, 0.0, np.inf
        self.over = False
        if begun is None or not part.rounds_like_the_checker(begun.incumbent.scaled):
            begun = Ascent(part.incumbent(), branching=True, keep_cases=True)
        self._times: dict[Route, float] = {PriceRoute(part): _HEAD_START}
        self._enter(begun)
        if not part.coarse:
            # If the clustering stays optimal under the handicap, its proof has room for the multipliers' errors.
            handicapped = Ascent(part.incumbent(handicap=_HANDICAP), branching=True, keep_cases=True)
            self._enter(handicapped, tight_only=True)

    def _enter(self, ascent: Ascent, *, tight_only: bool = False) -> None:
        weights = ascent.incumbent.scaled.weights
        sparse = is_sparse(weights)
        self._times[RowRoute(self.part, ascent, tight_only=tight_only)] = _HEAD_START * sparse
        if not is_dense(weights):
            cycles = CycleTree(ascent.incumbent, keep_cases=True)
            self._times[RowRoute(self.part, cycles, tight_only=tight_only)] = _HEAD_START * (not sparse)

    @property
    def leader(self) -> Route:
        proving = (route for route in self._times if route.proves)
        return min(proving, key=lambda route: route.check_seconds, default=self.leader_by_rows)

    @property
    def leader_by_rows(self) -> RowRoute:
        by_rows = (route for route in self._times if isinstance(route, RowRoute))
        return max(by_rows, key=lambda route: (route.proves, route.bound))

    def advance(self, budget: Budget) -> None:
        route = min((route for route in self._times if not route.finished), key=self._times.__getitem__)
        began = time.thread_time()
        route.advance(budget)
        self._times[route] += (seconds := time.thread_time() - began)
        self.seconds += seconds
        if route.proves:
            # A proof that is slow to check leaves the others some time to find a quicker one.
            grace = min(route.check_seconds / 4, budget.remaining - 3 * route.check_seconds)
            self._limit = min(self._limit, self.seconds + grace)
        elif route.finished and self.leader_by_rows.bound >= self.part.cost * (1 - Fraction(TOLERANCE)):
            self._limit = min(self._limit, _PATIENCE + 4 * self.seconds)
        self.over = self.seconds >= self._limit or all(route.finished for route in self._times)
