"""Keeping a user's function within reach of the budget, so that even an endless loop can be paused and stopped.

Work is paused and cancelled where it calls `Budget.report`. A trace function makes that call on the user's behalf,
between two lines of their code and in their own thread.
"""

import dis
import math
import sys
import sysconfig
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from traceback import walk_stack
from types import CodeType, FrameType
from typing import Any

from pwcc.core.budget import Budget, Progress, Task
from pwcc.core.parameters import TIME_LIMIT

LEAST_SECONDS = 5.0  # that one call gets, however short the time limit
_STALLED_SECONDS = 1.0
_REPORT_INTERVAL = 0.1
# The most seconds that one line counts for, so that a slow call into a library is not taken for a loop.
_LONGEST_LINE = 1.0
_LIBRARIES = (
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    "<",  # frozen modules and generated code
)

_setting: ContextVar[tuple[Budget, float] | None] = ContextVar("watching", default=None)


@contextmanager
def watching(budget: Budget, time_limit: float) -> Iterator[None]:
    """Within this, the user's functions report to the budget, and one call may last for the time limit."""
    token = _setting.set((budget, time_limit))
    try:
        yield
    finally:
        _setting.reset(token)


@cache
def _is_library(file: str, module: str) -> bool:
    """A library is never stopped between its lines, where it may hold a lock."""
    return file.startswith(_LIBRARIES) or "site-packages" in file or module.startswith("pwcc.")


@lru_cache(maxsize=1024)
def _jumps_to_itself(code: CodeType) -> bool:
    """As `while True: pass` does, for which Python traces no line."""
    return any(
        each.opcode in dis.hasjrel and each.argval == each.offset for each in dis.get_instructions(code)
    )


class Overdue(BaseException):
    """Unwinds a call that has outlasted the time limit."""


class _Unwinding(BaseException):
    """Carries the reason to stop past any `except Exception` in the user's code."""

    def __init__(self, watch: "Watch", frame: FrameType) -> None:
        self._watch, self._frame = watch, frame

    def __del__(self) -> None:
        # Python drops a trace function that raises, so after a bare `except:` nothing would stop the loop.
        self._watch.resume(self._frame)


class Watch:
    """Watches one call of a user's function, as a context manager. Under a debugger it does nothing."""

    def __init__(self, name: str, file: str) -> None:
        self._name, self._file = name, file
        self._budget, time_limit = _setting.get() or (Budget(), TIME_LIMIT.default)
        self._limit = max(time_limit, LEAST_SECONDS)
        self._began = self._heard = time.monotonic()
        self._due = self._began + _REPORT_INTERVAL
        self._spent = 0.0  # seconds, in lines of the user's
        self._outer = sys.gettrace()
        self._active = self._outer is None or isinstance(getattr(self._outer, "__self__", None), Watch)
        self._reason: BaseException | None = None
        self.line: int | None = None  # of the user's file, at which the watch stopped the call

    def __enter__(self) -> "Watch":
        if self._active:
            sys.settrace(self._on_call)
        return self

    def __exit__(self, *_: object) -> None:
        # A `breakpoint()` in the user's code has put the debugger in this watch's place.
        if self._active and sys.gettrace() in (None, self._on_call):
            sys.settrace(self._outer)
        self._active = False
        if self._reason is not None:
            raise self._reason

    @property
    def seconds(self) -> float:
        """How long the call has run, without pauses."""
        return time.monotonic() - self._began

    @property
    def stalled(self) -> bool:
        """Whether the function has gone for some time without a report of its own."""
        return time.monotonic() - self._heard >= _STALLED_SECONDS

    def overhear(self, budget: Budget) -> Budget:
        """The budget to hand to the function. While it reports there and time is left, it is not overdue."""

        def hear(progress: Progress) -> None:
            self._heard = time.monotonic()
            self._report(budget, progress)

        return budget.diverted(hear)

    def resume(self, frame: FrameType) -> None:
        """Trace this frame again, if the call is still under way."""
        if self._active:
            sys.settrace(self._on_call)
            frame.f_trace = self._on_line

    def _report(self, budget: Budget, progress: Progress) -> None:
        """The watch stands still meanwhile: the callback may pause the work, and may itself be a user's code."""
        before, due, self._due = time.monotonic(), self._due, math.inf
        try:
            budget.report(**vars(progress))
        finally:
            paused = time.monotonic() - before
            self._began, self._heard, self._due = self._began + paused, self._heard + paused, due + paused

    def _on_call(self, frame: FrameType, *_: object) -> Any:
        file = frame.f_code.co_filename
        if file != self._file and _is_library(file, str(frame.f_globals.get("__name__"))):
            return None
        frame.f_trace_opcodes = _jumps_to_itself(frame.f_code)
        return self._on_line

    def _on_line(self, frame: FrameType, event: str, _: object) -> Any:
        if time.monotonic() >= self._due and event in ("line", "opcode") and self._active:
            try:
                if self._reason is None:
                    self._check(frame)
            except BaseException as reason:
                lines = (line for each, line in walk_stack(frame) if each.f_code.co_filename == self._file)
                self._reason, self.line = reason, next(lines, None)
            if self._reason is not None:
                raise _Unwinding(self, frame)
        return self._on_line

    def _check(self, frame: FrameType) -> None:
        silence = time.monotonic() - self._heard
        self._spent += min(time.monotonic() - self._due + _REPORT_INTERVAL, _LONGEST_LINE)
        if self._spent >= self._limit and (silence >= self._limit or self._budget.expired):
            raise Overdue
        if silence >= _REPORT_INTERVAL:
            place = f"{Path(frame.f_code.co_filename).name}, line {frame.f_lineno}"
            self._report(self._budget, Progress(f"Running your {self._name}: {place}", task=Task.OWN_STAGE))
        self._due = time.monotonic() + _REPORT_INTERVAL
