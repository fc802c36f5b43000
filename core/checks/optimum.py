"""The exact solver on a `Budget`, skipped where the run has already proven its answer."""

from pwcc.core.budget import Budget, Progress
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.run import Run
from pwcc.core.solvers.exact import ExactResult, search_exact


def solve_within(instance: Instance, start: Partition, budget: Budget) -> ExactResult:
    """The best clustering and bound that the budget allows."""

    def report(_: Progress) -> None:
        budget.report("Searching for an optimal clustering")

    if budget.expired:
        cost = instance.cost(start)
        return ExactResult(start, cost, 0.0, cost == 0, 0.0)
    return search_exact(instance, budget.diverted(report), start)


def find_optimum(run: Run, budget: Budget) -> ExactResult:
    """An optimal clustering of the run's instance; if time runs out, proven bounds on OPT from both sides."""
    if run.optimal:
        return ExactResult(run.best, run.cost, run.cost, True, 0.0)
    if run.exact is not None:  # The run has had its search, and a second one would only repeat it.
        return ExactResult(run.best, run.cost, run.lower_bound, False, 0.0)
    found = solve_within(run.instance, run.best, budget)
    bound = found.cost if found.optimal else min(found.cost, max(found.lower_bound, run.lower_bound))
    return ExactResult(found.partition, found.cost, bound, found.optimal, found.seconds)
