"""Every check, in the order of the proof."""

import math

from pwcc.core.budget import Budget, ProgressCallback
from pwcc.core.checks import (
    atoms,
    guarantees,
    metric,
    mixing,
    preclustering,
    regularity,
    sampling,
    seed_error,
)
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.optimum import find_optimum
from pwcc.core.checks.results import Check
from pwcc.core.checks.witness import build_witness
from pwcc.core.errors import InputError
from pwcc.core.parameters import require_between
from pwcc.core.run import Run

# For each of: the optimum, the witness, and the sampler's exact law.
SEARCH_SECONDS = 4.0

STATEMENTS = (
    metric.set_triangle,
    metric.inside_and_across,
    metric.ptolemy,
    atoms.atom_cost,
    atoms.core_size,
    atoms.stability,
    atoms.respecting_optimum,
    regularity.regular_clustering,
    regularity.conductance,
    mixing.pair_volume,
    mixing.warm_start,
    mixing.mixing,
    mixing.local_certificate,
    preclustering.witness_survives,
    preclustering.admissible_weight,
    preclustering.relaxation_value,
    sampling.vertex_marginal,
    seed_error.conditional_pair_error,
    sampling.weighted_pair_error,
    sampling.expected_cost,
    sampling.cost_range,
    guarantees.cluster_lp,
    guarantees.clock_rounding,
    guarantees.approximation,
)


def check_run(
    run: Run, *, time_limit: float = SEARCH_SECONDS, progress: ProgressCallback | None = None
) -> tuple[Check, ...]:
    """Measure both sides of the paper's statements on a run.

    Args:
        time_limit: seconds for each of three searches: the optimum, the witness and the sampler's exact law.
            A statement that cannot be settled without them is "not checked".
        progress: called several times a second; it may raise to cancel.

    >>> from pwcc.core import Instance, Parameters, solve
    >>> run = solve(Instance([[0, 3, 4], [3, 0, -5], [4, -5, 0]]), Parameters(constants="paper"))
    >>> theorem = check_run(run)[-1]
    >>> theorem.name, theorem.status, theorem.decisive.sides
    ('Theorem 1.1', 'holds', '3 ≤ 7.5')
    """
    if not isinstance(run, Run):
        raise InputError(f"run must be a Run, not {type(run).__name__}.")
    require_between("time_limit", time_limit, 0, math.inf)
    optimum = find_optimum(run, Budget(time_limit, progress))
    witness = build_witness(run, Budget(time_limit, progress), optimum)
    return check_evidence(Evidence(run, optimum, witness, Budget(time_limit, progress)))


def check_evidence(evidence: Evidence) -> tuple[Check, ...]:
    """`check_run` for a caller that already has the optimum and the witness."""
    _ = evidence.law  # First, while the budget is whole.
    checks = []
    for done, statement in enumerate(STATEMENTS):
        evidence.budget.report(f"Checking statement {done + 1} of {len(STATEMENTS)}")
        checks.append(statement(evidence))
    return tuple(checks)
