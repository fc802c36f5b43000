"""A whole run: the stages, then the best clustering that they and local search have found."""

from collections.abc import Callable
from dataclasses import replace

from pwcc.core.best_so_far import BestSoFar
from pwcc.core.budget import Budget, ProgressCallback, Task
from pwcc.core.errors import InputError
from pwcc.core.flow import CERTIFICATE_SHARE, Flow, Memory, Stream, no_memory
from pwcc.core.instance import Instance
from pwcc.core.parameters import SEED, TIME_LIMIT, Parameters
from pwcc.core.partition import Partition
from pwcc.core.plugins.calling import stalled_stage
from pwcc.core.plugins.stages import PAPER, Stages, StageSource, load_stages
from pwcc.core.run import Run
from pwcc.core.solvers.certificate import Certificate, meets_bound
from pwcc.core.solvers.compilation import compile_kernels, needs_compiling
from pwcc.core.solvers.exact import ExactResult, solve_exact

__all__ = [
    "CERTIFICATE_SHARE",
    "DEFAULT_TIME_LIMIT",
    "Memory",
    "Stream",
    "no_memory",
    "prepare",
    "run_stages",
    "solve",
    "with_exact",
]

DEFAULT_TIME_LIMIT: float = TIME_LIMIT.default
_SECONDS_AFTER_CTRL_C = 0.3  # for the stages that are still missing


def solve(
    instance: Instance,
    parameters: Parameters | None = None,
    seed: int = 0,
    *,
    exact: bool = False,
    proof: bool = False,
    initial: Partition | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: ProgressCallback | None = None,
    stages: StageSource = None,
    interruptible: bool = False,
) -> Run:
    """Run every stage of the paper, then local search, and bound the optimum from below.

    Args:
        exact: also search for a proof of optimality.
        proof: as `exact`, and keep a proof that anyone can check as `Run.proof`.
        initial: a clustering to use as C⁰ instead of LP-pivot's.
        time_limit: seconds, after which the best so far is returned with `timed_out` set.
        progress: called several times a second during long work; it may raise to cancel the run.
        stages: your own stage functions, as a Python file, a module, a mapping from names, or the functions.
        interruptible: on Ctrl-C, return the best so far with `interrupted` set.

    >>> solve(Instance([[0, 2, -1], [2, 0, 2], [-1, 2, 0]]), Parameters(epsilon=0.5), seed=0)
    Run(cost=1, lower_bound=1, optimal=True)
    """
    if not isinstance(instance, Instance):
        raise InputError(f"instance must be an Instance, not {type(instance).__name__}.")
    SEED.check(seed)
    TIME_LIMIT.check(time_limit)
    code, kept = load_stages(stages), BestSoFar(instance, progress)
    prepare(progress)
    asked = instance, parameters or Parameters(), int(seed), Budget(time_limit, progress), time_limit
    flow = Flow(*asked, initial, stages=code, reached=kept.reached)
    try:
        if exact or proof:  # The proof is what was asked for, so it goes first and may take most of the time.
            kept.exact = solve_exact(instance, time_limit=0.9 * time_limit, progress=kept.listen, proof=proof)
        return with_exact(flow.run(), kept.exact)
    except KeyboardInterrupt as pressed:
        if not interruptible or stalled_stage(pressed):  # Such a stage would only get stuck again.
            raise
    begun = {"certificate": kept.certificate} if kept.certificate else {}
    rest = replace(flow, budget=Budget(_SECONDS_AFTER_CTRL_C), known=begun | flow.ready)
    return replace(with_exact(rest.run(), kept.exact), interrupted=True)


def prepare(progress: ProgressCallback | None = None) -> None:
    """Compile the solvers if this is the very first start, outside of any time limit."""
    if needs_compiling():
        budget = Budget(progress=progress)
        budget.report("Compiling the solvers; only the very first start does this", task=Task.COMPILING)
        compile_kernels(budget)


def with_exact(run: Run, exact: ExactResult | None) -> Run:
    """The run with the exact search's bound, and with its clustering if that is cheaper."""
    if exact is None:
        return run
    cost = run.instance.cost(exact.partition)
    # A written proof is about its own clustering, so that one wins ties.
    taken = cost < run.cost or (exact.proof is not None and meets_bound(cost, run.cost))
    return replace(run, exact=exact, best=exact.partition, cost=cost) if taken else replace(run, exact=exact)


def run_stages(
    instance: Instance,
    parameters: Parameters,
    seed: int,
    budget: Budget,
    time_limit: float,
    *,
    initial: Partition | None = None,
    memory: Memory = no_memory,
    stages: Stages = PAPER,
    reached: Callable[[Certificate], None] = lambda _: None,
) -> Run:
    """`solve` for checked arguments. With a `memory`, a changed setting recomputes only the stages after it."""
    return Flow(instance, parameters, seed, budget, time_limit, initial, memory, stages, reached).run()
