"""A user's stage that never returns is stopped, in any thread, and its line is named."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from pwcc.core import Partition, StageError, solve
from pwcc.core.hunting import hunt
from pwcc.core.plugins import watching
from pwcc.core.plugins.calling import stalled_stage
from pwcc.demo_data import load_demo

TRIANGLE = load_demo("triangle")
WALK = "def walk_atoms(instance, atoms, *, steps):\n"
LOOPS = {
    "on one line": (WALK + "    while True: pass", {2}),
    "in a helper": ("def spin():\n    while True: pass\n" + WALK + "    spin()", {2}),
    "around a library": (WALK + "    while True: instance.cost(atoms)", {2}),
    "that catches everything": (
        WALK + "    while True:\n        try:\n            while True: pass\n        except: pass",
        {4},
    ),
    "that reports": (
        "def round_solution(instance, solution, rng, *, count, budget):\n    while True: budget.report('')",
        {2},
    ),
}


@pytest.fixture
def mine(tmp_path, monkeypatch):
    monkeypatch.setattr(watching, "LEAST_SECONDS", 0.2)
    monkeypatch.setattr(watching, "_STALLED_SECONDS", 0.05)

    def write(text):
        (tmp_path / "mine.py").write_text(text)
        return tmp_path / "mine.py"

    return write


@pytest.mark.parametrize("loop", LOOPS)
def test_the_time_limit_stops_a_loop_in_any_thread(mine, loop):
    text, lines = LOOPS[loop]
    with ThreadPoolExecutor() as pool, pytest.raises(StageError, match="was still running after") as caught:
        pool.submit(solve, TRIANGLE, stages=mine(text), time_limit=0.2).result()
    assert caught.value.line in lines


@pytest.mark.parametrize("cancellation", [TimeoutError, KeyboardInterrupt])
def test_the_progress_callback_hears_of_the_line_and_can_cancel(mine, cancellation):
    def cancel(progress):
        if progress.message == "Running your walk_atoms: mine.py, line 2":
            raise cancellation

    tracer = sys.gettrace()
    with pytest.raises(cancellation) as caught:
        solve(TRIANGLE, stages=mine(LOOPS["on one line"][0]), progress=cancel, interruptible=True)
    assert (stalled_stage(caught.value).stage, stalled_stage(caught.value).line) == ("walk", 2)
    assert sys.gettrace() is tracer


def test_neither_a_pause_nor_one_slow_call_is_taken_for_a_loop(mine, monkeypatch):
    def pause(progress):
        for _ in range(30 * (progress.message == "mine")):
            time.sleep(0.01)

    def round_solution(instance, solution, rng, *, count, budget):
        budget.report("mine")
        time.sleep(0.3)
        return Partition([0, 0, 0])

    monkeypatch.setattr(watching, "_LONGEST_LINE", 0.05)
    assert solve(TRIANGLE, stages=round_solution, time_limit=0.2, progress=pause).rounding.cost == 5


def test_an_endless_stage_counts_as_broken(mine):
    found = hunt("broken", 3, stages=mine(LOOPS["on one line"][0]), time_limit=2).measurement
    assert (found.stage, "line 2" in found.text) == ("walk", True)


def test_a_debugger_keeps_its_trace_function():
    seen = []

    def debugger(*_):
        return None

    def construct_atoms(instance, initial, *, beta):
        seen.append(sys.gettrace())
        return initial

    before = sys.gettrace()
    sys.settrace(debugger)
    try:
        solve(TRIANGLE, stages=construct_atoms)
    finally:
        sys.settrace(before)
    assert seen == [debugger]
