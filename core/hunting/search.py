"""What a hunt and a shrink share: the run's settings, the clock, the count of tries, and the best so far."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pwcc.core.budget import Budget, Progress, ProgressCallback
from pwcc.core.flow import Flow
from pwcc.core.formats import instance_csv, read_bytes
from pwcc.core.hunting.estimates import Estimator
from pwcc.core.hunting.moves import Candidate, changed
from pwcc.core.hunting.quantities import Measurement, Unproven, find_quantity
from pwcc.core.hunting.reductions import part_of
from pwcc.core.instance import Instance
from pwcc.core.parameters import SEED, TIME_LIMIT, Parameters
from pwcc.core.pipeline import prepare
from pwcc.core.plugins.stages import PAPER, StageSource, load_stages

_REPORT_INTERVAL = 0.05
_CALL_SHARE = 0.1  # of the time limit, for one call of a user's stage
_REDRAW_STEPS = 25
_STREAM = 200  # beyond those of the run and of its checks


@dataclass(frozen=True)
class Find:
    """The best instance of a search so far. That nothing worse was found is evidence, and never a proof.

    Attributes:
        tried: how many instances were looked at.
        minimal: of a shrink, whether it was shown that no single vertex can go.
    """

    instance: Instance
    measurement: Measurement
    tried: int
    seconds: float
    minimal: bool = False


class Over(Exception):
    """Unwinds a search whose time or tries are used up."""


def in_file_order(instance: Instance) -> Instance:
    """A run depends on the order of the vertices, so use the one that reading the result's file will give."""
    path = Instance(np.ones((instance.n,) * 2) - np.eye(instance.n), instance.names)
    names = read_bytes(instance_csv(path).encode(), "instance.csv").instance.names
    return (
        part_of(instance, [instance.names.index(name) for name in names])
        if set(names) == set(path.names)
        else instance
    )


class Search:
    """`watch` gets the best find whenever it changes, and in between as the count of tries grows."""

    def __init__(
        self,
        quantity: str,
        parameters: Parameters | None,
        seed: int,
        stages: StageSource,
        time_limit: float,
        progress: ProgressCallback | None,
        watch: Callable[[Find], None] | None,
    ) -> None:
        SEED.check(seed)
        TIME_LIMIT.check(time_limit)
        self.quantity = find_quantity(quantity)
        self._parameters, self._seed, self._stages = parameters or Parameters(), seed, load_stages(stages)
        self.rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(_STREAM,)))
        self._estimator, self._progress, self._watch = Estimator(self.quantity, seed), progress, watch
        # Whether the quantity is a mean of draws, and not exact.
        self.sampled = self.quantity.solution is not None and "rounding" in self._stages.keys
        self._call_limit = time_limit * _CALL_SHARE
        prepare(progress)
        self._began, self._reported = time.monotonic(), -math.inf
        self.budget = Budget(time_limit, self._report)
        self.tried, self.most_tries = 0, math.inf
        self._best: Find | None = None

    @property
    def best(self) -> Find | None:
        """The best find, with the tries and seconds up to now."""
        return self._best and replace(self._best, tried=self.tried, seconds=time.monotonic() - self._began)

    def keep(self, instance: Instance, measurement: Measurement) -> None:
        """Make this the best find."""
        self._best, self._reported = Find(instance, measurement, 0, 0.0), -math.inf
        self._report()

    def _report(self, _: Progress | None = None) -> None:
        if time.monotonic() - self._reported < _REPORT_INTERVAL:
            return
        self._reported, best = time.monotonic(), self.best
        if self._watch is not None and best is not None:
            self._watch(best)
        if self._progress is not None:
            so_far = f"; so far {best.measurement.value:.5g} on {best.instance.n} vertices" if best else ""
            self._progress(Progress(f"Tried {self.tried:,} instances{so_far}"))

    def _flow(self, instance: Instance, budget: Budget) -> Flow:
        return Flow(instance, self._parameters, self._seed, budget, self._call_limit, stages=self._stages)

    def _try(self, instance: Instance, counted: int = 1) -> Flow:
        self.budget.report("")
        if self.budget.expired or self.tried >= self.most_tries:
            raise Over
        self.tried += counted
        return self._flow(instance, self.budget)

    def is_quick(self, instance: Instance) -> bool:
        """Whether estimating takes far less time than measuring."""
        return self._estimator.is_quick(self._flow(instance, self.budget))

    def estimate(self, instance: Instance, bar: float = -math.inf) -> float:
        """About the quantity, and more roughly where it is clearly below `bar`; −∞ if time ran out on it."""
        try:
            return self._estimator(self._try(instance), bar)
        except Unproven:
            return -math.inf

    def measure(self, instance: Instance, effort: float = 1.0) -> Measurement | None:
        """The quantity; `None` if time ran out on it."""
        try:
            found = self.quantity.measure(self._try(instance), effort)
        except Unproven:
            return None
        return None if self.sampled and self.budget.expired else found

    def measure_within(self, seconds: float, instance: Instance, effort: float = 1.0) -> Measurement:
        """The quantity, on a clock of its own and without using up a try. It may raise `Unproven`."""
        return self.quantity.measure(self._flow(instance, Budget(seconds, self._report)), effort)

    def guide(self, quantity: str) -> Callable[[Instance], float]:
        """An estimate of a quantity on the paper's stages. It takes time, but counts as no try."""
        estimator = Estimator(find_quantity(quantity), self._seed)
        parameters = replace(self._parameters, lp_method="columns")

        def estimate(instance: Instance) -> float:
            try:
                return estimator(replace(self._try(instance, 0), parameters=parameters, stages=PAPER))
            except Unproven:
                return -math.inf

        return estimate

    def anneal(
        self,
        start: Candidate,
        steps: int,
        score: Callable[[Candidate, float], float],
        heat: float,
        *,
        signs: bool = True,
    ) -> tuple[float, Candidate]:
        """The best candidate of one walk, which takes a worse one less and less readily, and ends if it stalls.

        `score` also gets the value that the candidate needs if it is to be taken.
        """
        current = top = (score(start, -math.inf), start)
        rose = 0
        for step in range(steps):
            if step - rose > steps // 4:
                break
            if self.sampled and step % _REDRAW_STEPS == _REDRAW_STEPS - 1:
                # Before the walk has learnt to exploit the draws, and not the rounding.
                self._estimator.redraw()
                current = top = (score(top[1], -math.inf), top[1])
            candidate = changed(current[1], self.rng, signs=signs)
            if np.array_equal(candidate.signed, current[1].signed):
                current = current[0], candidate
                continue
            temperature = heat * (1 - step / steps) ** 2 * abs(top[0])
            needed = current[0] - temperature * self.rng.standard_exponential()
            if (value := score(candidate, needed)) >= needed:
                current = value, candidate
                rose = step if value > top[0] + 1e-3 * abs(top[0]) else rose
                top = max(top, current, key=lambda each: each[0])
        return top
