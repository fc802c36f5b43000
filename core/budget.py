"""Time limits, progress reports and cancellation."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from pwcc.core.partition import Partition
from pwcc.core.text import number


@dataclass(frozen=True)
class Progress:
    """What long work is doing now, with the best cost, its clustering and the proven bound where it knows them."""

    message: str
    cost: float | None = None
    lower_bound: float | None = None
    partition: Partition | None = None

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
    work returns what it has, with a status.
    """

    def __init__(self, seconds: float = math.inf, progress: ProgressCallback | None = None) -> None:
        self._deadline = time.monotonic() + seconds
        self._progress = progress

    @property
    def remaining(self) -> float:
        """Seconds left, never negative."""
        return max(0.0, self._deadline - time.monotonic())

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    def share(self, fraction: float) -> Budget:
        """A budget for one step: that fraction of the time that is left."""
        return Budget(self.remaining * fraction, self._progress)

    def report(
        self,
        message: str,
        *,
        cost: float | None = None,
        lower_bound: float | None = None,
        partition: Partition | None = None,
    ) -> None:
        if self._progress is not None:
            self._progress(Progress(message, cost, lower_bound, partition))
