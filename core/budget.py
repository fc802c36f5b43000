"""Time limits, progress reports and cancellation."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

from pwcc.core.partition import Partition
from pwcc.core.text import number


class Task(Enum):
    """The kind of work behind a report, for callers that treat some kinds apart."""

    SOLVING = auto()
    COMPILING = auto()
    PROVING = auto()
    OWN_STAGE = auto()  # a user's stage that is taking long; the message names its line


@dataclass(frozen=True)
class Progress:
    """What long work is doing now, with the best cost, its clustering and the proven bound where it knows them."""

    message: str
    cost: float | None = None
    lower_bound: float | None = None
    partition: Partition | None = None
    task: Task = Task.SOLVING

    def __str__(self) -> str:
        known = {"best cost": self.cost, "lower bound": self.lower_bound}
        return ", ".join(
            [self.message, *(f"{name} {number(x)}" for name, x in known.items() if x is not None)]
        )


ProgressCallback = Callable[[Progress], None]


class Budget:
    """A deadline and a progress callback, handed down to everything that may take long.

    Long work calls `report` several times a second, from the thread that started it. The callback cancels the
    work by raising, so worker threads must be stopped in a `finally`. Running out of time never raises: the
    work returns what it has, with a status. A `clock` that stands still while the callback blocks pauses the work.
    """

    def __init__(
        self,
        seconds: float = math.inf,
        progress: ProgressCallback | None = None,
        *,
        clock: Callable[[], float] | None = None,
    ) -> None:
        self._clock = clock or time.monotonic
        self._deadline = self._clock() + seconds
        self._progress = progress

    @property
    def remaining(self) -> float:
        """Seconds left, never negative."""
        return max(0.0, self._deadline - self._clock())

    @property
    def expired(self) -> bool:
        """Whether the time is up."""
        return self.remaining == 0

    def share(self, fraction: float) -> Budget:
        """A budget for one step: that fraction of the time that is left."""
        return Budget(self.remaining * fraction, self._progress, clock=self._clock)

    def overheard(self, listener: ProgressCallback) -> Budget:
        """The same budget, whose reports go to the listener first."""

        def both(progress: Progress) -> None:
            listener(progress)
            if self._progress is not None:
                self._progress(progress)

        return self.diverted(both)

    def diverted(self, callback: ProgressCallback) -> Budget:
        """The same budget, whose reports go to this callback instead."""
        return Budget(self.remaining, callback, clock=self._clock)

    def report(
        self,
        message: str,
        *,
        cost: float | None = None,
        lower_bound: float | None = None,
        partition: Partition | None = None,
        task: Task = Task.SOLVING,
    ) -> None:
        """Tell the callback what is going on. A cost or bound is one of the whole instance."""
        if self._progress is not None:
            self._progress(Progress(message, cost, lower_bound, partition, task))
