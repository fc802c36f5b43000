"""Making an instance smaller and plainer while an effect stays."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, combinations, islice

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.budget import ProgressCallback
from pwcc.core.errors import InputError
from pwcc.core.hunting.moves import Candidate, closure, on_grid, on_grids
from pwcc.core.hunting.quantities import BROKEN, Measurement, Unproven
from pwcc.core.hunting.reductions import merged, neighbourhood, part_of
from pwcc.core.hunting.search import Find, Over, Search, in_file_order
from pwcc.core.instance import Instance
from pwcc.core.parameters import Parameters, require_between
from pwcc.core.pipeline import DEFAULT_TIME_LIMIT
from pwcc.core.plugins.stages import StageSource

_ABOVE_ONE = 1 + 1e-6  # clear of an LP solver's noise
_GRIDS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 30, 50, 100, 300, 1000, 10_000, 1_000_000)
_LIGHT_EFFORT = 1 / 8
_LIGHTEST_EFFORT = 1 / 64
_SMALL_PARTS = 60
_REWEIGHED = 3  # of the vertices that cannot simply go
_REWEIGHING_STEPS = 150
_SMALLEST_RESTART, _LARGEST_RESTART = 3, 7  # vertices


def shrink(
    instance: Instance,
    quantity: str,
    parameters: Parameters | None = None,
    seed: int = 0,
    *,
    at_least: float | None = None,
    stages: StageSource = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: ProgressCallback | None = None,
    watch: Callable[[Find], None] | None = None,
) -> Find:
    """Remove vertices and simplify weights while a quantity stays above 1, or a stage broken.

    No pair changes from + to − or back, and a pseudometric stays one.

    Args:
        at_least: keep the quantity at this value or more instead.
        progress: called several times a second; it may raise to cancel.
        watch: gets the smallest instance so far, several times a second.

    >>> from pwcc.demo_data import load_demo
    >>> found = shrink(load_demo("tour"), "lp-gap")
    >>> found.instance.names, found.minimal
    (('r1', 'r2', 'r3', 'r4', 'r5'), True)
    """
    if not isinstance(instance, Instance):
        raise InputError(f"instance must be an Instance, not {type(instance).__name__}.")
    if at_least is not None:
        require_between("at_least", at_least, 0, 1 if quantity == BROKEN else math.inf)
    search = Search(quantity, parameters, seed, stages, time_limit, progress, watch)
    shrinking = _Shrinking(search, in_file_order(instance), at_least)
    with suppress(Over):
        shrinking.run()
    if search.best is None:
        raise Unproven
    return replace(search.best, minimal=shrinking.minimal)


def _intricacy(weights: FloatArray) -> tuple[int, float]:
    return int((weights != np.round(weights)).sum()), float(weights.sum())


class _Shrinking:
    def __init__(self, search: Search, start: Instance, at_least: float | None) -> None:
        self._search, self._now, self._at_least = search, start, at_least
        self._first = start
        self._bar = _ABOVE_ONE if at_least is None else at_least * (1 - 1e-9)
        if search.quantity.key == BROKEN:
            self._bar = 1.0
        self._metric = start.pseudometric
        self._refused: set[tuple[str, bool]] = set()
        self._doubtful = self.minimal = False
        self._extra = search.budget  # for all that is not thorough

    def run(self) -> None:
        self._begin()
        self._descend()
        while self._escape():
            self._descend()

    def _descend(self) -> None:
        """Go down until no single vertex can go, and no weight be made plainer."""
        self._extra = budget = self._search.budget
        self._drop_vertices()
        # Other weights may let more vertices go, but showing that none can go must not run out of time.
        self._extra = budget.share(0.4)
        while (self._coarsen() and self._drop_vertices()) or self._drop_and_reweigh() or self._keep_a_few():
            pass
        self._settle()
        while True:
            self._extra, before = budget.share(0.5), self._now
            while self._coarsen() | self._lighten():
                pass
            if self._now is before or not self._settle():
                return

    def _escape(self) -> bool:
        """Look for a smaller instance that dropping single vertices does not reach. Says whether there is one.

        Each vertex doubles the patience, so that a large instance gets all the time, and a tiny one next to none.
        """
        search, now = self._search, self._now
        self._extra = search.budget.share(0.8)
        merges = search.rng.permutation(np.argwhere(now.signed > 0)).tolist()
        for _ in range(2 ** (now.n - 1) if now.n > _SMALLEST_RESTART else 0):
            if self._extra.expired:
                break
            fewer = np.sort(search.rng.permutation(now.n)[search.rng.integers(2, now.n // 2 + 1) :])
            if (
                self._accept(part_of(now, fewer.tolist()))
                or (merges and self._accept(merged(now, *merges.pop())))
                or self._restart()
            ):
                return True
        return False

    def _restart(self) -> bool:
        """Begin again from a small part of the first instance, with new weights if they can be searched for."""
        search, rng = self._search, self._search.rng
        most = self._now.n - 1 if rng.random() < 0.25 else min(self._now.n - 1, _LARGEST_RESTART)
        part = neighbourhood(self._first, int(rng.integers(_SMALLEST_RESTART, most + 1)), rng)
        searchable = _SMALLEST_RESTART <= part.n <= _LARGEST_RESTART and search.is_quick(part)
        return self._accept(part) or (searchable and self._reweigh(part, self._nearness()))

    def _settle(self) -> bool:
        """Drop single vertices until it is certain that none can go. Says whether any went."""
        self._doubtful = False
        dropped = self._drop_vertices(thorough=True)
        self.minimal = not self._doubtful
        return dropped

    def _begin(self) -> None:
        if (found := self._search.measure(self._now)) is None:
            raise Over
        if not self._shows(found):
            key = self._search.quantity.key
            wanted = "above 1" if self._at_least is None else f"at least {self._at_least:g}"
            advice = (
                ""
                if key == BROKEN
                else f" So {key} is not {wanted}; give the least value to keep (--at-least)."
            )
            raise InputError(f"There is no effect to keep on this instance. {found.text}{advice}")
        self._search.keep(self._now, found)

    def _shows(self, found: Measurement) -> bool:
        if self._search.quantity.key == BROKEN:
            return found.fails
        return found.value - 3 * found.error >= self._bar or (found.fails and self._at_least is None)

    def _accept(self, instance: Instance, *, thorough: bool = False) -> bool:
        """Go on from this instance if it shows the effect. Unless `thorough`, a quick look may turn it down."""
        search, key = self._search, (instance.fingerprint, thorough)
        if key in self._refused or (self._metric and not instance.pseudometric):
            return False
        self._refused.add(key)
        if not thorough and (self._extra.expired or not self._looks_right(instance)):
            return False
        if search.sampled:  # Most parts fall so far short that a few tries show it.
            rough = search.measure(instance, _LIGHT_EFFORT if thorough else _LIGHTEST_EFFORT)
            if rough and rough.value + 3 * rough.error < self._bar:
                return False
        found = search.measure(instance)
        self._doubtful |= found is None
        if found is None or not self._shows(found):
            return False
        self._now, self.minimal = instance, False
        search.keep(instance, found)
        return True

    def _looks_right(self, instance: Instance) -> bool:
        if self._search.quantity.key == BROKEN:
            return bool((found := self._search.measure(instance, _LIGHT_EFFORT)) and found.fails)
        # Up to 1, an estimate need not be the value.
        return (
            self._bar <= 1
            or self._search.sampled
            or not self._search.is_quick(instance)
            or self._search.estimate(instance) >= self._bar
        )

    def _without(self, names: Sequence[str]) -> Instance:
        return part_of(self._now, [v for v, name in enumerate(self._now.names) if name not in names])

    def _drop_vertices(self, *, thorough: bool = False) -> bool:
        """Drop runs of vertices, of halving length, and then single ones until none can go."""
        before, length = self._now.n, 1 if thorough else max(1, self._now.n // 2)
        while True:
            names = self._now.names
            for first in range(0, len(names), length):
                if len(going := names[first : first + length]) < self._now.n:
                    self._accept(self._without(going), thorough=thorough)
            if length == 1 and self._now.n == len(names):
                return self._now.n < before
            length = max(1, min(length, self._now.n) // 2)

    def _keep_a_few(self) -> bool:
        """Try the smallest parts, in which a stage can be broken although it is in none of the parts between."""
        if self._search.quantity.key != BROKEN or self._extra.expired:
            return False
        n = self._now.n
        for vertices in islice(
            chain(*(combinations(range(n), size) for size in range(2, n - 1))), _SMALL_PARTS
        ):
            found = self._search.measure(part := part_of(self._now, vertices), _LIGHTEST_EFFORT)
            if found and found.fails and self._accept(part):
                return True
            if self._extra.expired:
                break
        return False

    def _weighted(self, weights: FloatArray, like: Instance | None = None) -> Instance:
        like = like or self._now
        return Instance(np.where(like.signed > 0, weights, -weights), like.names, like.coordinates)

    def _simpler(self, options: Iterator[FloatArray]) -> bool:
        """Accept the first of these weights that is plainer and keeps the effect."""
        plain = (closure(weights) if self._metric else weights for weights in options)
        limit = _intricacy(self._now.weights)
        return any(self._accept(self._weighted(weights)) for weights in plain if _intricacy(weights) < limit)

    def _coarsen(self) -> bool:
        """Put all weights on the coarsest grid that will do."""
        return self._simpler(on_grids(self._now.weights, _GRIDS))

    def _lighten(self) -> bool:
        """Lower each weight in turn to a smaller whole number."""

        def options(u: int, v: int) -> Iterator[FloatArray]:
            old = self._now.weights[u, v]
            for new in sorted({1, old // 2, (3 * old) // 4, math.ceil(old) - 1, round(old)} - {old, 0, -1}):
                weights = self._now.weights.copy()
                weights[u, v] = weights[v, u] = new
                yield weights

        before = self._now
        for u, v in combinations(range(before.n), 2):
            if not self._extra.expired:
                self._simpler(options(u, v))
        return self._now is not before

    def _drop_and_reweigh(self) -> bool:
        """Drop a vertex although that loses the effect, and search for weights that bring it back."""
        search, parts = self._search, [self._without([name]) for name in self._now.names if self._now.n > 2]
        if not (parts and self._metric and search.is_quick(parts[0])) or self._extra.expired:
            return False
        nearness = self._nearness()
        for part in sorted(parts, key=nearness, reverse=True)[:_REWEIGHED]:
            if self._reweigh(part, nearness):
                self._drop_vertices()
                return True
        return False

    def _nearness(self) -> Callable[[Instance], float]:
        """The estimate. For `broken`, which has no slope, what else is unusual about this instance lends it one."""
        search = self._search
        if search.quantity.key != BROKEN or not search.is_quick(self._now):
            return search.estimate
        gap = search.guide("lp-gap")
        guide = gap if gap(self._now) > _ABOVE_ONE else search.guide("loss")
        return lambda part: search.estimate(part) or min(guide(part), 1.5) / 2

    def _reweigh(self, part: Instance, nearness: Callable[[Instance], float]) -> bool:
        def score(candidate: Candidate, _needed: float) -> float:
            value = nearness(instance := self._weighted(candidate.weights, part))
            if self._extra.expired or (value >= self._bar and self._accept(instance)):
                raise _Ended
            return value

        with suppress(_Ended):
            start = Candidate(on_grid(part.weights, 240), part.signed > 0)
            self._search.anneal(start, _REWEIGHING_STEPS, score, heat=0.0005, signs=False)
        return self._now.n == part.n


class _Ended(Exception):
    """Ends a search for weights."""
