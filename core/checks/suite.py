"""Every check, in the order of the proof."""

import math

import numpy as np

from pwcc.core.budget import Budget, ProgressCallback
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.optimum import find_optimum
from pwcc.core.checks.results import Check, Comparison
from pwcc.core.checks.statements import (
    aborts,
    atoms,
    guarantees,
    metric,
    mixing,
    preclustering,
    regularity,
    sampling,
    seed_error,
    start,
)
from pwcc.core.checks.witness import build_witness
from pwcc.core.errors import InputError
from pwcc.core.parameters import require_between
from pwcc.core.plugins.calling import StageError, describe, passes_through
from pwcc.core.plugins.watching import watching
from pwcc.core.run import Run

# For each of: the optimum, the witness, and the sampler's exact law.
SEARCH_SECONDS = 4.0

STATEMENTS = {
    "Proposition 2.1": metric.set_triangle,
    "Proposition 2.2": metric.inside_and_across,
    "Proposition 2.3": metric.ptolemy,
    "Start bound": start.expected_start,
    "Lemma 3.1": atoms.atom_cost,
    "Lemma 3.2": atoms.core_size,
    "Lemma 3.3": atoms.stability,
    "Lemma 3.4": atoms.respecting_optimum,
    "Lemma 3.5": regularity.regular_clustering,
    "Claim 3.6": regularity.conductance,
    "Claim 3.7": mixing.pair_volume,
    "Claim 3.8": mixing.warm_start,
    "Mixing bound": mixing.mixing,
    "Local certificate": mixing.local_certificate,
    "Theorem 3.10 (i, ii)": preclustering.witness_survives,
    "Theorem 3.10 (iii)": preclustering.admissible_weight,
    "Lemma 4.1": preclustering.relaxation_value,
    "Claim 5.1": sampling.conditional_marginal,
    "Lemma 5.2": sampling.vertex_marginal,
    "Claim 5.3": seed_error.conditional_pair_error,
    "Lemma 5.4": sampling.weighted_pair_error,
    "Lemma 5.5": sampling.expected_cost,
    "Lemma 5.6": sampling.cost_range,
    "Abort bound": aborts.abort_chance,
    "Theorem 1.2": guarantees.cluster_lp,
    "Lemma 2.4": guarantees.clock_rounding,
    "Theorem 1.1": guarantees.approximation,
}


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
    with np.errstate(all="ignore"):
        _ = evidence.law  # First, while the budget is whole.
    checks = []
    for done, name in enumerate(STATEMENTS):
        evidence.budget.report(f"Checking statement {done + 1} of {len(STATEMENTS)}")
        checks.append(check_statement(name, evidence))
    return tuple(checks)


def check_statement(name: str, evidence: Evidence) -> Check:
    """One of the `STATEMENTS`. The result of a user's broken stage may leave it without any meaning."""
    if not evidence.run.modified:
        return STATEMENTS[name](evidence)
    try:
        with np.errstate(all="ignore"), watching(evidence.budget, evidence.run.time_limit):
            return STATEMENTS[name](evidence)
    except (ValueError, IndexError, ArithmeticError) as error:
        if passes_through(error) and not isinstance(error, StageError):
            raise
        reason = f"it cannot be measured on what your stages gave ({describe(error)})"
        return evidence.check(
            name, "Cannot be measured", "", [Comparison("no formula", doubts=(reason,))], ""
        )
