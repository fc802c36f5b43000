"""An ascent on a second thread, beside work that it must neither steer nor hold up."""

import contextlib
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from functools import partial

from pwcc.core.arrays import FloatArray
from pwcc.core.budget import Budget, Progress
from pwcc.core.partition import Partition
from pwcc.core.solvers.inequalities.ascent import Ascent
from pwcc.core.solvers.numerics.scaling import disagreement, rescale
from pwcc.core.solvers.search.incumbent import Incumbent

_HEAD_START = 0.25  # seconds of its own processor time; work that ends sooner has the machine to itself


class Companion:
    """`bound` is a proven bound on the cluster LP, and `partition` the best clustering that it has met."""

    def __init__(self, signed: FloatArray, start: Partition) -> None:
        self._signed = signed
        self._stop, self._gate = threading.Event(), threading.Lock()
        self._pool, self._due = ThreadPoolExecutor(1, "pwcc-bound"), time.thread_time() + _HEAD_START
        self._climbing: Future[None] | None = None
        self._rival_bound = 0.0
        self.bound, self.partition = 0.0, start

    @contextlib.contextmanager
    def beside(self, budget: Budget) -> Iterator[Budget]:
        """Work for the length of the block, which must use the budget that this gives.

        Its reports carry the best bound of either side, and the thread waits while their callback runs.
        """
        with self._pool:
            try:
                yield budget.diverted(partial(self._relay, budget))
            finally:
                self._stop.set()
        if self._climbing is not None:
            with contextlib.suppress(CancelledError):
                self._climbing.result()

    def _relay(self, budget: Budget, progress: Progress) -> None:
        self._rival_bound = max(self._rival_bound, progress.lower_bound or 0.0)
        with self._gate:
            budget.report(progress.message, lower_bound=max(self._rival_bound, self.bound) or None)
        if self._climbing is None and time.thread_time() >= self._due:
            self._climbing = self._pool.submit(self._climb)

    def _climb(self) -> None:
        steps = Budget(progress=self._pass_gate)
        labels = self.partition.labels
        scaled = rescale(self._signed, disagreement(self._signed, labels))
        ascent = Ascent(incumbent := Incumbent(scaled, labels), branching=False)
        while not ascent.finished:
            rest = ascent.advance(steps, scaled.to_ticks(self._rival_bound))
            self.bound, self.partition = scaled.from_ticks(ascent.bound), Partition(incumbent.labels)
            if self._stop.wait(rest):
                return

    def _pass_gate(self, _: Progress) -> None:
        with self._gate:
            if self._stop.is_set():
                raise CancelledError
