"""Theorem 3.10 and Lemma 4.1: the admissible pairs keep the witness and weigh little."""

import math

import numpy as np

from pwcc.core import log_matrix
from pwcc.core.arrays import FloatArray
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.measuring import OUT_OF_TIME, SOLVER_NOISE, Assumption, Formula, log10, with_fallback
from pwcc.core.checks.results import Check
from pwcc.core.checks.statements.mixing import over_witness_pairs
from pwcc.core.checks.statements.regularity import witness_cost
from pwcc.core.checks.witness import LocalWalk
from pwcc.core.stages.atoms import by_vertex


def witness_survives(evidence: Evidence) -> Check:
    """Theorem 3.10 (i, ii)."""
    run = evidence.run

    def test(walk: LocalWalk) -> tuple[FloatArray, FloatArray]:
        block, kappa = np.ix_(walk.atoms, walk.atoms), run.admissible.log10_kappa
        needed = run.admissible.log10_needed[block]
        # The stage rejects a tie that round-off has put just below κ, so it is a tie here too.
        return np.where(run.admissible.matrix[block], needed, np.maximum(needed, kappa)), np.array(kappa)

    def domination(walk: LocalWalk) -> tuple[FloatArray, FloatArray]:
        loss = -(2 * run.walk.steps + 1) * math.log10(evidence.accuracy / (2 * evidence.alpha))
        local = log_matrix.log(walk.gamma(run.walk.steps)) / math.log(10)
        return local, loss + run.walk.log10_gamma[np.ix_(walk.atoms, walk.atoms)]

    needs = [evidence.pseudometric, evidence.regular, evidence.long_walk, evidence.paper_kappa]
    step = Formula("dC(A) · dC(B) · overlap ≤ Γ(A,B) / τ²ᵗ⁺¹", role="supporting", log10=True)
    return evidence.check(
        "Theorem 3.10 (i, ii)",
        "The witness is admissible",
        "The admissibility test, which knows nothing of the witness, lets through every two atoms that the witness "
        "puts together.",
        [
            over_witness_pairs(evidence, Formula("w(A,B) / Γ(A,B) < κ", needs, "<", log10=True), test),
            witness_cost(evidence),
            over_witness_pairs(evidence, step, domination),
        ],
        "w(A,B) Γ κ C₁* obj OPT ε α τ t dC(A) overlap",
    )


def admissible_weight(evidence: Evidence) -> Check:
    """Theorem 3.10 (iii)."""
    run = evidence.run
    weight, factor = log10(run.admissible.total_weight), math.log10(2) + run.admissible.log10_kappa
    least, most = (factor + log10(value) for value in evidence.times_optimum(evidence.alpha))
    stated = Formula("w(Eadm) ≤ 2κ · α · OPT", [evidence.cheap_atoms, evidence.paper_kappa], log10=True)
    adapted = Formula("w(Eadm) ≤ 2κ · obj(𝒦)", role="adapted", log10=True)
    conserved = Formula("sum of all Γ(A,B) = sum of all d(A)", relation="=", role="supporting")
    return evidence.check(
        "Theorem 3.10 (iii)",
        "Admissible pairs are light",
        "A walk neither makes nor loses weight, so all the pairs that pass the test weigh only a multiple of what "
        "the atoms cost.",
        [
            *with_fallback(
                [stated.measure(weight, (least, most))],
                adapted.measure(weight, factor + log10(run.atoms.cost)),
            ),
            conserved.measure(run.walk.gamma.sum(), run.walk.degree.sum()),
        ],
        "w(Eadm) κ α OPT obj 𝒦 Γ d(A)",
    )


def relaxation_value(evidence: Evidence) -> Check:
    """Lemma 4.1."""
    run, witness = evidence.run, evidence.witness
    allowed = by_vertex(run.admissible.allowed, run.atoms.partition)
    kept = witness is None or bool(allowed[witness.partition.together].all())
    needs = [
        evidence.optimal_lp,
        Assumption("kept", kept, "the test rules out a pair that the witness joins"),
    ]
    noise = SOLVER_NOISE, evidence.cost_floor
    stated = Formula("LP ≤ (1 + ε) · OPT", evidence.near_optimal_lp, "≤", "stated", *noise)
    adapted = Formula("LP ≤ obj(C₁*)", needs, "≤", "adapted", *noise)
    return evidence.check(
        "Lemma 4.1",
        "The LP is nearly optimal",
        "If the witness passes the admissibility test, it is one of the LP's solutions, so the LP's best is no worse.",
        with_fallback(
            [stated.measure(run.relaxation.value, evidence.times_optimum(1 + evidence.accuracy))],
            adapted.measure(run.relaxation.value, witness.cost)
            if witness
            else adapted.unmeasured(OUT_OF_TIME),
        ),
        "LP ε OPT C₁* obj",
    )
