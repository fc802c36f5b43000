"""Claims 3.7 and 3.8, the mixing bound and the local certificate: walks inside a witness cluster meet."""

from collections.abc import Callable
from functools import partial

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.measuring import Assumption, Cases, Formula
from pwcc.core.checks.results import Check, Comparison
from pwcc.core.checks.statements.regularity import over_witness
from pwcc.core.checks.witness import LocalWalk
from pwcc.core.parameters import PAPER_WALK_LENGTH

_SLOWEST_DECAY = 143 / 144

Sides = Callable[[LocalWalk], tuple[FloatArray, FloatArray]]


def over_witness_pairs(evidence: Evidence, formula: Formula, sides: Sides) -> Comparison:
    """The tightest pair of atoms that share a witness cluster. `sides` gives two matrices for each cluster."""

    def cases(walk: LocalWalk) -> Cases:
        evidence.budget.report("Checking the walks in the witness")
        first, second = np.triu_indices(len(walk.atoms), 1)
        left, right = (side[first, second] for side in np.broadcast_arrays(*sides(walk)))
        return Cases(
            left,
            right,
            lambda i: evidence.atom_case(A=[walk.atoms[first[i]]], B=[walk.atoms[second[i]]], C=walk.atoms),
        )

    return over_witness(evidence, formula, cases, "Every two atoms")


def _needs(evidence: Evidence) -> list[Assumption]:
    return [evidence.pseudometric, evidence.regular]


def _weight(evidence: Evidence, walk: LocalWalk) -> FloatArray:
    return evidence.run.admissible.weight[np.ix_(walk.atoms, walk.atoms)]


def _distance(evidence: Evidence, formula: Formula, steps: int, bound: float) -> Comparison:
    def cases(walk: LocalWalk) -> Cases:
        return Cases(
            walk.distance(steps), bound, lambda i: evidence.atom_case(A=[walk.atoms[i]], C=walk.atoms)
        )

    return over_witness(evidence, formula, cases, "Every starting atom")


def pair_volume(evidence: Evidence) -> Check:
    """Claim 3.7."""

    def sides(walk: LocalWalk) -> tuple[FloatArray, FloatArray]:
        return _weight(evidence, walk), 32 * np.outer(walk.degree, walk.stationary)

    formula = Formula("w(A,B) < 32 · dC(A) · dC(B) / vol(C)", _needs(evidence), "<")
    return evidence.check(
        "Claim 3.7",
        "No pair is too heavy",
        "Inside a witness cluster, two atoms weigh at most a constant times what their degrees alone would predict.",
        [over_witness_pairs(evidence, formula, sides)],
        "w(A,B) C dC(A) vol",
    )


def warm_start(evidence: Evidence) -> Check:
    """Claim 3.8."""
    return evidence.check(
        "Claim 3.8",
        "One step spreads the walk",
        "After a single step from any atom, the walk is already within a constant of where it ends up, however "
        "large the cluster is.",
        [_distance(evidence, Formula("‖qA − π‖² ≤ 31 after the plain step", _needs(evidence)), 0, 31.0)],
        "qA π ‖q−π‖² C",
    )


def mixing(evidence: Evidence) -> Check:
    """The mixing bound of §3.4."""
    needs, steps = _needs(evidence), evidence.run.walk.steps

    def decay(walk: LocalWalk) -> Cases:
        return Cases(
            np.array([walk.slowest_mode()[0]]), _SLOWEST_DECAY, lambda _: evidence.atom_case(C=walk.atoms)
        )

    mixed = Formula(f"‖qA − π‖² ≤ ½ after {PAPER_WALK_LENGTH} lazy steps", needs)
    so_far = Formula("‖qA − π‖² ≤ 31 · (143/144)²ᵗ after this run's t lazy steps", needs, role="supporting")
    eigenvalue = Formula("second eigenvalue of the lazy walk ≤ 143/144", needs)
    return evidence.check(
        "Mixing bound",
        "The walk forgets its start",
        f"With no bottleneck and a warm start, {PAPER_WALK_LENGTH} lazy steps mix the walk in any witness cluster. "
        "This is about the witness, whatever walk length the run uses.",
        [
            _distance(evidence, mixed, PAPER_WALK_LENGTH, 0.5),
            over_witness(evidence, eigenvalue, decay, "Every walk"),
            _distance(evidence, so_far, steps, 31 * _SLOWEST_DECAY ** (2 * steps)),
        ],
        "qA π ‖q−π‖² C t",
    )


def local_certificate(evidence: Evidence) -> Check:
    """The local certificate of §3.4."""

    def certificate(steps: int, walk: LocalWalk) -> tuple[FloatArray, FloatArray]:
        return _weight(evidence, walk), 64 * walk.gamma(steps)

    def overlap(walk: LocalWalk) -> tuple[FloatArray, FloatArray]:
        return np.array(0.5), walk.gamma(PAPER_WALK_LENGTH) / np.outer(walk.degree, walk.stationary)

    needs, steps = _needs(evidence), evidence.run.walk.steps
    mixed = all(walk.distance(steps).max() <= 0.5 for walk in evidence.walks)
    text, after = "w(A,B) < 64 · dC(A) · dC(B) · overlap", f" after {PAPER_WALK_LENGTH} lazy steps"
    early = Formula(
        f"{text} after this run's t",
        [*needs, Assumption("mixed", mixed, f"the witness has not mixed at t = {steps}")],
        "<",
        "supporting",
    )
    return evidence.check(
        "Local certificate",
        "Walks that mix overlap",
        "Walks from two atoms of one witness cluster end up in the same places, and that overlap is enough to bound "
        "the weight between the two.",
        [
            over_witness_pairs(
                evidence, Formula(text + after, needs, "<"), partial(certificate, PAPER_WALK_LENGTH)
            ),
            over_witness_pairs(evidence, Formula(f"½ ≤ vol(C) · overlap{after}", needs), overlap),
            over_witness_pairs(evidence, early, partial(certificate, steps)),
        ],
        "w(A,B) overlap qA dC(A) vol C t",
    )
