"""Notes and progress on standard error, and Ctrl-C."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout

from rich.console import Console
from rich.text import Text

from pwcc.core import Progress
from pwcc.core.budget import ProgressCallback, Task
from pwcc.core.plugins.calling import stalled_stage

INTERRUPTED = 130  # the exit status after Ctrl-C
_PATIENCE = 1.0  # seconds


def note(text: str) -> None:
    """Say something that is no part of the result."""
    print(text, file=sys.stderr)


class _CtrlC:
    """Holds Ctrl-C back until the work next reports, since compiled code cannot take an exception everywhere.

    Work that does not report, such as an endless loop in a user's stage, is interrupted a moment later.
    """

    def __init__(self) -> None:
        self._timer: threading.Timer | None = None

    def pressed(self, *_: object) -> None:
        self.deliver()
        self._timer = threading.Timer(_PATIENCE, _thread.interrupt_main)
        self._timer.daemon = True
        self._timer.start()

    def deliver(self) -> None:
        if self.forget():
            raise KeyboardInterrupt

    def forget(self) -> bool:
        timer, self._timer = self._timer, None
        if timer is not None:
            timer.cancel()
        return timer is not None


@contextmanager
def _holding_ctrl_c() -> Iterator[_CtrlC]:
    held = _CtrlC()
    if threading.current_thread() is not threading.main_thread():
        yield held
        return
    previous = signal.signal(signal.SIGINT, held.pressed)
    try:
        yield held
    finally:
        signal.signal(signal.SIGINT, previous)
        held.forget()  # The work is over, so there is nothing left to stop.


@contextmanager
def progress() -> Iterator[ProgressCallback]:
    """A spinner in a terminal. Elsewhere, a line when compiling starts and when the exact search advances.

    Whatever a user's stage prints meanwhile goes to standard error, so that it cannot spoil the JSON.
    """
    console, last = Console(stderr=True), ""

    def show(report: Progress) -> None:
        nonlocal last
        ctrl_c.deliver()
        if console.is_terminal:
            status.update(Text(str(report)))
        elif report.task in (Task.COMPILING, Task.PROVING) and str(report) != last:
            note(last := str(report))

    with console.status("Starting") as status, redirect_stdout(sys.stderr), _holding_ctrl_c() as ctrl_c:
        try:
            yield show
        except KeyboardInterrupt as pressed:
            if stalled := stalled_stage(pressed):
                note(f"pwcc: {stalled}")
            raise
