"""The hunt: annealing from random and symmetric starts, or from the user's own."""

import itertools
import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress

from pwcc.core.budget import ProgressCallback
from pwcc.core.errors import InputError
from pwcc.core.hunting import subsets
from pwcc.core.hunting.families import bad_triangle, symmetric_starts
from pwcc.core.hunting.moves import Candidate, changed, closure, on_grid, on_grids, random_start
from pwcc.core.hunting.quantities import BROKEN, Unproven
from pwcc.core.hunting.search import Find, Over, Search, in_file_order
from pwcc.core.instance import Instance
from pwcc.core.parameters import Parameters, require_between
from pwcc.core.pipeline import DEFAULT_TIME_LIMIT
from pwcc.core.plugins.stages import StageSource
from pwcc.core.text import count

DEFAULT_SIZE, MAX_SIZE = 8, 40
_STARTS = 30  # of which a walk takes the best
_STEPS = 1500
_HEAT = 0.01
_GRIDS = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 16, 20)
_GUIDED_TRIES, _GUIDED_STEPS = 30, 5
_GUIDING_STEPS = 300  # by the paper's rounding, before a walk by the user's
_ENOUGH = 1.05  # of a quantity that only guides
_GAIN = 1.002  # by which an estimate must beat the best before it is measured in mid-walk
# The shares of the tries of a user's rounding that choose the best instance, and that show its value meanwhile.
_CHOOSING_EFFORT, _SHOWING_EFFORT = 1 / 8, 1 / 32
_LAST_SECONDS = 3.0  # for the winner's fresh draws


def hunt(
    quantity: str,
    size: int | None = None,
    parameters: Parameters | None = None,
    seed: int = 0,
    *,
    start: Instance | None = None,
    stages: StageSource = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    tries: int | None = None,
    progress: ProgressCallback | None = None,
    watch: Callable[[Find], None] | None = None,
) -> Find:
    """Search the pseudometric instances of one size for the one on which a quantity is largest.

    A hunt for `broken` ends at its first find. `seed` decides both the search and each run. The value of a user's
    rounding comes from draws that had no part in choosing the instance.

    Args:
        size: the number of vertices; by default that of `start`, or else 8.
        start: climb from this instance, and not from random and symmetric ones.
        tries: stop after so many instances, which unlike the time limit repeats exactly.
        progress: called several times a second; it may raise to cancel.
        watch: gets the best find so far, several times a second.

    >>> round(hunt("lp-gap", 5, tries=400).measurement.value, 2)
    1.2
    """
    if size is not None:
        require_between("size", size, 2, MAX_SIZE, whole=True)
    if start is not None:
        start = usable_start(start, size)
    search = Search(quantity, parameters, seed, stages, time_limit, progress, watch)
    if tries is not None:
        require_between("tries", tries, 1, math.inf, whole=True)
        search.most_tries = tries
    hunting = _Hunt(search, (size or DEFAULT_SIZE) if start is None else start.n, start)
    with suppress(Over):
        hunting.run()
    return hunting.result()


def usable_start(start: Instance, size: int | None = None) -> Instance:
    """The start, with as many vertices added as the size asks for. One that a hunt cannot take is refused."""
    if not isinstance(start, Instance):
        raise InputError(f"start must be an Instance, not {type(start).__name__}.")
    vertices = count(start.n, "vertex", "vertices")
    if not 2 <= (size := size or start.n) <= MAX_SIZE or start.n > MAX_SIZE:
        advice = " Shrink it first." * (start.n > MAX_SIZE)
        raise InputError(f"The start has {vertices}, and a hunt takes 2 to {MAX_SIZE}.{advice}")
    if size < start.n:
        raise InputError(f"The start has {vertices}, more than the size of {size}. Leave the size out.")
    if not start.pseudometric:
        raise InputError(
            "The start is no pseudometric, and a hunt searches only those. Repair it first, as --repair closure does."
        )
    spare = (name for number in itertools.count(1) if (name := f"v{number}") not in start.names)
    names = [*start.names, *itertools.islice(spare, size - start.n)]
    return in_file_order(Instance(Candidate.of(start.signed).padded(size).signed, names))


class _Hunt:
    def __init__(self, search: Search, size: int, start: Instance | None) -> None:
        self._search, self._size = search, size
        self._names = [f"v{vertex + 1}" for vertex in range(size)] if start is None else start.names
        self._start = None if start is None else Candidate.of(start.signed)
        self._record = self._bar = -math.inf
        self._elite = self._start or random_start(size, search.rng)  # the best candidate so far

    def run(self) -> None:
        search = self._search
        self._measure(self._elite)
        if search.quantity.key == BROKEN:
            return self._sample()
        # Where each try takes long, shorter walks leave time for more than one.
        pace = 1 if search.is_quick(self._instance(self._elite)) and not search.sampled else 5
        for start in self._starts(pace):
            top = search.anneal(start.refined(), _STEPS // pace, self._score, _HEAT)[1]
            # Rough estimates can neither tell one grid from the next, nor bar the next walk.
            if search.sampled:
                self._bar = -math.inf
            self._measure(top if search.sampled else self._snapped(top))

    def result(self) -> Find:
        """The best find. Whatever is still to be measured gets time of its own."""
        search = self._search
        if search.best is None:  # Time ran out on the very first instance.
            instance = self._instance(self._start or bad_triangle(self._size))
            effort = _SHOWING_EFFORT if search.sampled else 1.0
            search.keep(instance, search.measure_within(DEFAULT_TIME_LIMIT, instance, effort))
            search.tried = max(search.tried, 1)
        assert search.best is not None
        if search.sampled:
            with suppress(Unproven):
                search.keep(search.best.instance, search.measure_within(_LAST_SECONDS, search.best.instance))
        return search.best

    def _starts(self, pace: int) -> Iterator[Candidate]:
        """Where the walks begin. Every few walks, one goes on from the best so far."""
        while self._start is not None:
            yield self._start
            yield self._elite
        symmetric = sorted(symmetric_starts(self._size), key=self._score, reverse=True)
        for member in itertools.cycle(symmetric):
            yield self._random_start(pace)
            yield member
            yield self._elite
            yield self._random_start(pace)
            yield self._random_start(pace)
            yield self._elite

    def _random_start(self, pace: int) -> Candidate:
        """The best of some random candidates. For a user's rounding, one that the paper's finds hard."""
        search = self._search
        if not search.sampled:
            return self._best_of(itertools.islice(self._random(), _STARTS // pace))
        # The clocks' expected cost is exact and takes no tries, so it is the cheaper guide for the first steps.
        guide = search.guide(search.quantity.key)

        def score(candidate: Candidate, _needed: float = 0.0) -> float:
            return guide(self._instance(candidate))

        start = max(itertools.islice(self._random(), _STARTS // pace), key=score)
        self._measure(start := search.anneal(start, _GUIDING_STEPS, score, _HEAT)[1])
        return start

    def _best_of(self, candidates: Iterable[Candidate]) -> Candidate:
        """The first of those with the highest score."""
        scored: list[tuple[float, Candidate]] = []
        for candidate in candidates:
            bar = max((value for value, _ in scored), default=-math.inf)
            scored.append((self._score(candidate, bar), candidate))
        return max(scored, key=lambda each: each[0])[1]

    def _snapped(self, top: Candidate) -> Candidate:
        """The peak may lie at exact ties, which a walk only comes near, and with fewer vertices taking part."""
        for _ in range(2):
            grids = (on_grid(closure(weights), 240) for weights in on_grids(top.weights, _GRIDS))
            top = self._best_of([*(Candidate(weights, top.positive) for weights in grids), top])
            top = self._best_of([top, *(top.without(vertex) for vertex in range(self._size))])
        return top

    def _sample(self) -> None:
        """Nothing leads towards a broken stage, so try instances on which the stages have much to do."""
        search, guided = self._search, self._size <= subsets.MAX_SIZE and self._start is None
        sources = [self._random() if self._start is None else self._around(self._start)]
        sources += [self._above_one(key) for key in ("loss", "lp-gap") if guided]
        for turn, source in enumerate(itertools.cycle(sources), start=1):
            instance = self._instance(candidate := next(source))
            if turn % 16:
                suspect = search.estimate(instance) > 0
            else:  # A slight fault in a law shows only in many draws.
                found = search.measure(instance, 1 / 8 if turn % 128 else 1)
                suspect = bool(found and found.fails)
            if suspect:
                self._measure(candidate)

    def _random(self) -> Iterator[Candidate]:
        while True:
            yield random_start(self._size, self._search.rng)

    def _around(self, start: Candidate) -> Iterator[Candidate]:
        """Short random walks from the start."""
        while True:
            candidate = start.refined()
            for _ in range(_GUIDED_TRIES):
                yield (candidate := changed(candidate, self._search.rng))

    def _above_one(self, quantity: str) -> Iterator[Candidate]:
        """Instances on the way to, and then around, one on which this quantity is above 1 for the paper's stages."""
        search, guide = self._search, self._search.guide(quantity)

        def score(candidate: Candidate) -> float:
            return min(guide(self._instance(candidate)), _ENOUGH)

        for start in self._random():
            value, current = score(start), start
            for _ in range(_GUIDED_TRIES):
                for _ in range(_GUIDED_STEPS):
                    if (next_value := score(candidate := changed(current, search.rng))) >= value:
                        value, current = next_value, candidate
                yield current

    def _instance(self, candidate: Candidate) -> Instance:
        return Instance(candidate.signed, self._names)

    def _score(self, candidate: Candidate, needed: float = -math.inf) -> float:
        search = self._search
        value = search.estimate(self._instance(candidate), needed)
        if value > max(self._record, self._bar) * _GAIN:
            # An estimate that proved too high must be beaten, or its neighbours would all be measured in vain.
            self._bar = value if (measured := self._measure(candidate)) < value else -math.inf
            return value if search.sampled else min(value, measured)
        return value

    def _measure(self, candidate: Candidate) -> float:
        """The value, less any doubt about it. The best is kept, and a search that can do no better ends here."""
        search, instance = self._search, self._instance(candidate)
        if (found := search.measure(instance, _CHOOSING_EFFORT if search.sampled else 1.0)) is None:
            return -math.inf
        value = found.value - 2 * found.error
        if value > self._record:
            # The draws by which an instance won are likely to flatter it, so others give the value that is shown.
            shown = search.measure(instance, _SHOWING_EFFORT) if search.sampled else found
            if shown is not None:
                self._record, self._elite = value, candidate
                search.keep(instance, shown)
        if found.value == math.inf or (found.fails and search.quantity.key == BROKEN):
            raise Over
        return value
