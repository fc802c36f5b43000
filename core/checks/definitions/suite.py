"""Every stage's check, in order, up to the first that is broken."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from pwcc.core.budget import Budget, ProgressCallback
from pwcc.core.checks.definitions import atoms, coverage, initial, relaxation, rounding, sampler, walk
from pwcc.core.checks.definitions.subject import Subject
from pwcc.core.checks.definitions.verdicts import Differs, StageCheck, Unchecked
from pwcc.core.errors import InputError
from pwcc.core.flow import Flow
from pwcc.core.parameters import require_between
from pwcc.core.plugins.calling import StageError
from pwcc.core.plugins.table import STAGES
from pwcc.core.plugins.watching import watching
from pwcc.core.run import Run

DRAWING_SECONDS = 4.0

_CHECKS: dict[str, Callable[[Subject], str]] = {
    "initial": initial.check,
    "atoms": atoms.check,
    "walk": walk.check_walk,
    "admissible": walk.check_admissible,
    "relaxation": relaxation.check,
    "sampler": sampler.check,
    "coverage": coverage.check,
    "rounding": rounding.check,
}


def check_stages(
    run: Run, *, time_limit: float = DRAWING_SECONDS, progress: ProgressCallback | None = None
) -> tuple[StageCheck, ...]:
    """Hold each stage of a run against its definition. Those after a broken one are not checked.

    Args:
        time_limit: seconds for each random stage's fresh draws, after which fewer are made.
        progress: called several times a second; it may raise to cancel.

    >>> from pwcc.core import Instance, solve
    >>> {check.status for check in check_stages(solve(Instance([[0, 3, 4], [3, 0, -5], [4, -5, 0]])))}
    {'holds'}
    """
    if not isinstance(run, Run):
        raise InputError(f"run must be a Run, not {type(run).__name__}.")
    require_between("time_limit", time_limit, 0, math.inf)
    return tuple(check_in_order(run, lambda: Budget(time_limit, progress)))


def check_in_order(run: Run | Flow, budget: Callable[[], Budget]) -> Iterator[StageCheck]:
    """`check_stages`, also for a `Flow`, in which a stage that raises counts as broken."""
    broken = False
    for stage in STAGES:
        subject = Subject(run, stage, budget())
        if broken:
            yield StageCheck(stage, subject.own, "not checked", "An earlier stage is broken.")
        else:
            yield (check := check_stage(subject))
            broken = check.status == "broken"


def check_stage(subject: Subject) -> StageCheck:
    """One stage's check."""
    stage, own = subject.stage, subject.own
    subject.budget.report(f"Checking the {STAGES[stage].noun} against its definition")
    try:
        with np.errstate(all="ignore"), watching(subject.budget, subject.run.time_limit):
            tested = _CHECKS[stage](subject)
        for claim in subject.run.modification.misreports:
            if claim.stage == stage:
                subject.differ(claim.what, claim.claimed, claim.true)
    except Differs as differs:
        text = str(differs.difference)
        return StageCheck(stage, own, "broken", text[0].upper() + text[1:], differs.difference)
    except Unchecked as reason:
        return StageCheck(stage, own, "not checked", str(reason))
    except StageError as error:
        # The sampler's check needs Algorithm 3's plan, so it can meet a fault that is not its own.
        return StageCheck(stage, own, "broken" if error.stage == stage else "not checked", str(error))
    return StageCheck(stage, own, "holds", tested)
