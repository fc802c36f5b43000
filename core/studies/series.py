"""Many runs under one time limit, each of them the run that `solve` would give."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from pwcc.core.budget import Budget, Progress, Task
from pwcc.core.flow import Flow, Memory
from pwcc.core.parameters import Parameters
from pwcc.core.partition import Partition
from pwcc.core.plugins.calling import StageError, stalled_stage
from pwcc.core.plugins.modification import UNMODIFIED
from pwcc.core.run import Run
from pwcc.core.solvers.certificate import Certificate

Item = TypeVar("Item", bound=Hashable)
T = TypeVar("T")


class _OutOfTime(Exception):
    """Unwinds the run that is under way when the series has used up its time."""


class _Fault(str):
    """The message of a `StageError`, which unlike the error holds on to no frames and can be kept in the memory."""


def given_start(run: Run) -> Partition | None:
    """The user's own C⁰, if the run has one."""
    return run.initial.partition if run.initial.method == "given" else None


def inputs(run: Run) -> Hashable:
    """What a run depends on besides its parameters and seed."""
    return run.instance.fingerprint, given_start(run), run.time_limit, run.modification.code


def rerun(
    run: Run,
    parameters: Parameters,
    seed: int,
    budget: Budget,
    memory: Memory,
    start: Partition | None = None,
    certificate: Certificate | None = None,
) -> Run:
    """The run's stages at other settings or from another C⁰, but for the closing local search: ignore `best`."""
    asked = run.instance, parameters, seed, budget, run.time_limit, start or given_start(run)
    known = {"certificate": certificate} if certificate else {}
    return Flow(*asked, memory, run.modification.code, known=known).run(search=False)


def rerun_unmodified(run: Run, seed: int, budget: Budget, memory: Memory) -> Run:
    """`rerun` with the paper's stages in place of the user's."""
    return rerun(replace(run, modification=UNMODIFIED), run.parameters, seed, budget, memory)


def measure_each(
    items: Sequence[Item],
    measure: Callable[[Item, Budget], T],
    *,
    noun: str,
    key: Callable[[Item], Hashable],
    time_limit: float,
    budget: Budget,
    memory: Memory,
) -> tuple[dict[Item, T], dict[Item, str]]:
    """The results that `memory` holds or `budget` has time for, and the faults of a user's stages.

    Each measurement gets a whole `time_limit` and is dropped if `budget` ends first. Given only the time that is
    left, it would store a half-solved LP under the key of the real run's.
    """

    def attempt(place: int, item: Item) -> T | _Fault:
        def watch(news: Progress | None = None) -> None:
            where = f". {news.message}" if news and news.task is Task.OWN_STAGE else ""
            budget.report(f"{noun} {place} of {len(items)}{where}")
            if budget.expired:
                raise _OutOfTime

        watch()
        try:
            return measure(item, Budget(time_limit, watch))
        except StageError as error:
            return _Fault(str(error))

    results, faults = {}, {}
    for place, item in enumerate(items, start=1):
        try:
            found = memory(noun, key(item), partial(attempt, place, item))
        except _OutOfTime as error:
            if (stalled := stalled_stage(error)) is None:
                continue
            found = _Fault(str(stalled))
        if isinstance(found, _Fault):
            faults[item] = str(found)
        else:
            results[item] = found
    return results, faults
