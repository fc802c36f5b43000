"""The search for a proof of optimality, as a job."""

from collections.abc import Callable
from dataclasses import replace

from pwcc.core import ExactResult, Progress, Run
from pwcc.core.budget import Budget
from pwcc.core.solvers.certificate import meets_bound
from pwcc.core.solvers.exact import search_exact
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.work.jobs import Job

_MOMENT = 1.5  # seconds


def short_proof(run: Run, budget_of: Callable[[float], Budget] = Budget) -> ExactResult | None:
    """Try for a moment. Anything short of a proof is dropped, so that the scores stay those of the command line."""
    seconds = min(_MOMENT, run.time_limit)
    result = remember(
        "short proof",
        (run.instance.fingerprint, seconds),
        lambda: search_exact(run.instance, budget_of(seconds), run.best),
    )
    return result if result.optimal else None


def prove_briefly(run: Run, job: Job[None], keep: Callable[[ExactResult], None]) -> None:
    """`keep` gets the short proof, if there is one."""
    if (result := short_proof(run, job.budget)) is not None:
        keep(result)


def prove(run: Run, job: Job[None], keep: Callable[[ExactResult], None]) -> None:
    """Search until the run's time limit. `keep` gets the clustering and bound as they improve."""

    def report(progress: Progress) -> None:
        job.check()
        best, bound = progress.partition or run.best, max(progress.lower_bound or 0.0, run.lower_bound)
        cost = run.instance.cost(best)
        keep(ExactResult(best, cost, bound, meets_bound(cost, bound), job.seconds()))

    result = search_exact(run.instance, job.budget(run.time_limit).overheard(report), run.best)
    keep(replace(result, lower_bound=max(result.lower_bound, run.lower_bound), seconds=job.seconds()))
