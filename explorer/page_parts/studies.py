"""The optimum, the witness and the checks of the current run, and studies under its time limit."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TypeVar

from markupsafe import Markup

from pwcc.core import ExactResult, Run
from pwcc.core.budget import Budget
from pwcc.core.checks import Check, StageCheck, check_stages
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.optimum import find_optimum
from pwcc.core.checks.suite import SEARCH_SECONDS, check_evidence
from pwcc.core.checks.witness import Witness, accuracy_and_alpha, build_witness
from pwcc.core.pipeline import with_exact
from pwcc.core.studies.series import inputs
from pwcc.explorer.inputs.settings import MIN_TIME_LIMIT
from pwcc.explorer.page_parts.controls import button
from pwcc.explorer.page_parts.html import row, say
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state.actions import CarryOn

T = TypeVar("T")


def _run(view: View) -> Run:
    """A study of a stopped run gives each of its own runs only the time that this one had."""
    if view.status.final:
        return view.run
    return replace(view.run, time_limit=max(MIN_TIME_LIMIT, round(view.status.seconds, 1)))


def _seconds(view: View) -> float:
    return min(SEARCH_SECONDS, view.settings.time_limit)


def optimum_of(view: View) -> ExactResult:
    """OPT with an optimal clustering or, where `optimal` is false, proven bounds on it."""
    run, seconds = view.run, _seconds(view)
    if run.optimal or run.exact is not None:
        return find_optimum(run, Budget())
    key = run.instance.fingerprint, seconds
    found = view.study("optimum", key, lambda budget: find_optimum(run, budget), seconds)
    if found.optimal:
        view.results.keep_proof(run.instance.fingerprint, found)  # so that the scores above the page agree
        return found
    # The search is kept for the instance, and this run may know a better clustering or bound than it did.
    best, cost = (run.best, run.cost) if run.cost < found.cost else (found.partition, found.cost)
    return ExactResult(best, cost, max(found.lower_bound, run.lower_bound), False, found.seconds)


def run_with_optimum(view: View) -> Run:
    """The finished run, after a short exact search."""
    run = _run(view)
    return run if run.optimal else with_exact(run, optimum_of(view))


def witness_of(view: View) -> Witness | None:
    """C₁* of Lemma 3.5; `None` where the exact solver ran out of time."""
    run, optimum, seconds = view.run, optimum_of(view), _seconds(view)
    if not optimum.optimal:
        return None
    key = run.instance.fingerprint, optimum.partition, run.atoms.partition, accuracy_and_alpha(run), seconds
    return view.study("witness", key, lambda budget: build_witness(run, budget, optimum), seconds)


def stage_checks_of(view: View) -> tuple[StageCheck, ...]:
    """Each stage against its definition."""
    run = _run(view)

    def compute(budget: Budget) -> tuple[StageCheck, ...]:
        return check_stages(run, time_limit=run.time_limit, progress=lambda news: budget.report(news.message))

    return view.study("stage checks", (view.request.key, run.time_limit), compute, run.time_limit)


def checks_of(view: View) -> tuple[Check, ...]:
    """The paper's statements, measured."""
    optimum, witness, run = optimum_of(view), witness_of(view), _run(view)
    run = with_exact(run, optimum) if optimum.optimal and not run.optimal else run
    key = view.request.key, run.time_limit, run.best, optimum.partition, optimum.lower_bound, witness
    return view.study(
        "checks", key, lambda budget: check_evidence(Evidence(run, optimum, witness, budget)), _seconds(view)
    )


def study(view: View, name: str, run: Run, key: Hashable, compute: Callable[[Budget], T]) -> T:
    """A result worked out within the run's time limit. One that time cut short is kept too, until Carry on."""
    return view.study(name, (inputs(run), key), compute, run.time_limit)


def offer_more_time(name: str, run: Run, missing: str) -> Markup:
    """Say what a study had no time for, with a button that carries on from where it stopped."""
    words = f"The time limit of {run.time_limit:g} s ran out before {missing}."
    return row(say(words, "notice"), button("Carry on", CarryOn(name)))
