"""Threads that can be paused and cancelled, and that take turns on the processor.

A job can be reached only where its work calls `Budget.report`. Its clock stands still while it waits there, so
neither a pause nor other people's work changes what it finds within its time limit.
"""

import threading
import time
from collections.abc import Callable, Collection, Hashable
from typing import Any, Generic, TypeVar

from pwcc.core import InputError, Progress
from pwcc.core.budget import Budget
from pwcc.explorer.inputs import limits

T = TypeVar("T")

_TURN = 0.5  # seconds; a job that has run for less never waits for another
_LONG = 3.0  # seconds; a job that runs for longer needs one of the server's places
_POLL = 0.05
_RETRY = 15.0  # seconds until a refused job is started again

# Guards `_running`, and wakes whoever waits for any job's news.
news = threading.Condition()
_running: set["Job[Any]"] = set()


class Cancelled(BaseException):
    """Unwinds a job that nobody wants any more, past any `except Exception` on the way."""


class _Refused(BaseException):
    """Unwinds a job that the server has no room for."""


def refusal(visitor: str) -> str | None:
    """Why this visitor cannot have one more long job, if that is so."""
    with news:
        owners = [job.visitor for job in _running if job.long and job.working]
    if owners.count(visitor) >= limits.in_force.long_jobs_each:
        return "Your tabs have as much long work as one visitor may have. Stop some of it, or wait for it to end."
    if len(owners) >= limits.in_force.long_jobs:
        return "The server has as much long work as it can hold. Try again in a minute."
    return None


class JobSet:
    """Jobs by name, one for each. Starting one under a new key cancels the job for the old key."""

    def __init__(self, on_news: Callable[[], None]) -> None:
        self.on_news, self.visitor = on_news, ""
        self.announcements = 0
        self._jobs: dict[str, tuple[Hashable, Job[Any]]] = {}

    def start(
        self, name: str, key: Hashable, compute: Callable[["Job[T]"], T], parent: "Job[Any] | None" = None
    ) -> "Job[T]":
        """The job of this name and key, started unless it is there already. A cancelled `parent` starts none."""
        with news:
            if parent is not None:
                parent.check()
            old_key, job = self._jobs.get(name, (None, None))
            if job is None or job.cancelled or job.due_again or old_key != key:
                self.cancel(name)
                job = Job(compute, self.announce, self.visitor)
                self._jobs[name] = key, job
            return job

    @property
    def unfinished(self) -> dict[str, "Job[Any]"]:
        """Those that have not ended, by name."""
        with news:
            return {name: job for name, (_, job) in self._jobs.items() if not (job.ended or job.cancelled)}

    def cancel(self, *names: str) -> None:
        """End these jobs, and forget their results."""
        with news:
            for name in self._jobs.keys() & names:
                self._jobs.pop(name)[1].cancelled = True

    def keep_only(self, names: Collection[str]) -> None:
        """Cancel all others."""
        with news:
            self.cancel(*(name for name in self._jobs if name not in names))

    def announce(self) -> None:
        """Wake whoever waits for news of these jobs."""
        with news:
            self.announcements += 1
            news.notify_all()
        self.on_news()

    def wait_for_news(self, seen: int, seconds: float) -> None:
        """Wait until there have been more than `seen` announcements, for at most so many seconds."""
        with news:
            news.wait_for(lambda: self.announcements != seen, max(0.0, seconds))


class Job(Generic[T]):
    """`compute`, running in a thread of its own. It ends with a `result`, with an `error`, or cancelled."""

    def __init__(self, compute: Callable[["Job[T]"], T], on_end: Callable[[], None], visitor: str) -> None:
        self.visitor = visitor
        self.result: T | None = None
        self.error: Exception | None = None
        self.paused = self.cancelled = self.idle = self.ended = False
        self.long = False  # whether it has one of the places for long jobs
        self._refused_at = float("inf")
        self.progress: Progress | None = None  # its last report
        self._on_end = on_end
        self.began = time.monotonic()
        self._clock: tuple[float, float | None] = (0.0, self.began)  # seconds so far, and running since when
        threading.Thread(target=self._run, args=(compute,), name="pwcc-job", daemon=True).start()

    def seconds(self) -> float:
        """How long it has worked, without the time that it waited."""
        before, since = self._clock
        return before if since is None else before + time.monotonic() - since

    @property
    def working(self) -> bool:
        """Whether it wants the processor now."""
        return not (self.ended or self.cancelled or self.paused or self.idle)

    @property
    def due_again(self) -> bool:
        """Whether it was refused long enough ago to be tried again."""
        return time.monotonic() > self._refused_at + _RETRY

    @property
    def rivals(self) -> int:
        """How many other jobs it takes turns with; 0 if there is a turn for each."""
        with news:
            wanting = [job for job in _running if job.working and job.seconds() >= _TURN]
        return len(wanting) - 1 if self in wanting and len(wanting) > limits.in_force.turns else 0

    def budget(self, seconds: float) -> Budget:
        """A budget on this job's clock, through whose reports the job is paused and cancelled."""
        return Budget(seconds, self.report, clock=self.seconds)

    def report(self, progress: Progress | None = None) -> None:
        """Give way here if the job is paused or it is another's turn."""
        self.progress = progress
        self.check()
        if not self.long and self.seconds() >= _LONG:
            with news:
                if reason := refusal(self.visitor):
                    raise _Refused(reason)
                self.long = True
        if not self._may_run():
            self._wait(self._may_run)

    def check(self) -> None:
        """End the job here if it is not wanted."""
        if self.cancelled:
            raise Cancelled

    def idle_until(self, condition: Callable[[], bool], seconds: float = float("inf")) -> None:
        """Wait for other jobs, without using up a turn."""
        deadline = time.monotonic() + seconds
        self.idle = True
        try:
            self._wait(lambda: condition() or time.monotonic() >= deadline)
        finally:
            self.idle = False

    def off_the_clock(self, wait: Callable[[], None]) -> None:
        """Wait for something that is not this job's own work, such as the compiler."""
        self._clock = self.seconds(), None
        wait()
        self._clock = self.seconds(), time.monotonic()

    def _wait(self, condition: Callable[[], bool]) -> None:
        self._clock = self.seconds(), None
        with news:
            while not condition():
                self.check()
                news.wait(_POLL)
        self._clock = self.seconds(), time.monotonic()

    def _rank(self) -> tuple[float, float]:
        return self.seconds() // _TURN, self.began

    def _may_run(self) -> bool:
        """The jobs that have had the least time go first, so quick work never queues behind a hard instance."""
        if self.paused or self.seconds() < _TURN:
            return not self.paused
        with news:
            rank = self._rank()
            ahead = sum(job is not self and job.working and job._rank() < rank for job in _running)
        return ahead < limits.in_force.turns

    def _run(self, compute: Callable[["Job[T]"], T]) -> None:
        with news:
            _running.add(self)
        try:
            self.result = compute(self)
        except Cancelled:
            self.cancelled = True
        except _Refused as reason:
            self.error, self._refused_at = InputError(str(reason)), time.monotonic()
        except Exception as error:
            self.error = error
        finally:
            self._clock, self.ended = (self.seconds(), None), True
            with news:
                _running.discard(self)
            self._on_end()
