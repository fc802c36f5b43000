"""Lemma 3.5 and Claim 3.6: the witness is nearly optimal, and its clusters have no weak cut."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.checks.cuts import MAX_LISTED_ATOMS, across, all_cuts
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.measuring import OUT_OF_TIME, Cases, Formula, with_fallback
from pwcc.core.checks.results import Check, Comparison
from pwcc.core.checks.witness import LocalWalk
from pwcc.core.stages.atoms import between_atoms
from pwcc.core.text import count

_RANDOM_CUTS = 4000


def over_witness(
    evidence: Evidence, formula: Formula, cases: Callable[[LocalWalk], Cases], each: str
) -> Comparison:
    """The tightest case in all witness clusters of two or more atoms. `each` says what a case is."""
    if evidence.witness is None:
        return formula.unmeasured(OUT_OF_TIME)
    clusters = count(len(evidence.walks), "witness cluster")
    return formula.tightest(map(cases, evidence.walks), f"{each}, in {clusters} of two or more atoms.")


def _cuts(walk: LocalWalk) -> BoolArray:
    """One side of every cut if they are few, or else of the likeliest weak ones and some at random."""
    size = len(walk.atoms)
    if size <= MAX_LISTED_ATOMS:
        return np.vstack(list(all_cuts(size)))
    rng = np.random.default_rng(0)
    drawn = rng.random((_RANDOM_CUTS, size)).argsort(axis=1) < rng.integers(
        2, size // 2 + 1, (_RANDOM_CUTS, 1)
    )
    sweep = walk.slowest_mode()[1].argsort().argsort() < np.arange(1, size)[:, None]
    return np.vstack([np.eye(size, dtype=bool), sweep, drawn])


def _over_cuts(
    evidence: Evidence,
    formula: Formula,
    sides: Callable[[LocalWalk, BoolArray], tuple[FloatArray, FloatArray]],
    the_rest: str,
) -> Comparison:
    """`the_rest` says what is known of the cuts that are too many to list."""

    def cases(walk: LocalWalk) -> Cases:
        evidence.budget.report("Checking the cuts of the witness")
        cuts, atoms = _cuts(walk), np.array(walk.atoms)
        return Cases(*sides(walk, cuts), lambda i: evidence.atom_case(S=atoms[cuts[i]], T=atoms[~cuts[i]]))

    large = sum(len(walk.atoms) > MAX_LISTED_ATOMS for walk in evidence.walks)
    if not large:
        total = sum(2 ** (len(walk.atoms) - 1) - 1 for walk in evidence.walks)
        return over_witness(evidence, formula, cases, f"Every cut ({total:,})")
    comparison = over_witness(evidence, formula, cases, "Cuts")
    sampled = (
        f" In the {large} of more than {MAX_LISTED_ATOMS} atoms, only single atoms, a spectral sweep and "
        f"{_RANDOM_CUTS:,} random cuts each are measured; {the_rest}."
    )
    return replace(comparison, scope=comparison.scope + sampled)


def witness_cost(evidence: Evidence) -> Comparison:
    """The cost bound, which Theorem 3.10 repeats."""
    formula = Formula("obj(C₁*) ≤ (1 + ε) · OPT", evidence.near_optimal_witness)
    if evidence.witness is None:
        return formula.unmeasured(OUT_OF_TIME)
    return formula.measure(evidence.witness.cost, evidence.times_optimum(1 + evidence.accuracy))


def _no_weak_cut(evidence: Evidence) -> Comparison:
    negative = between_atoms(evidence.run.instance.negative, evidence.run.atoms.partition)
    formula, proven = Formula("(R1) w⁻(S,T) < w⁺(S,T)", [evidence.regular], "<"), evidence.regular.met

    def sides(walk: LocalWalk, cuts: BoolArray) -> tuple[FloatArray, FloatArray]:
        return across(negative[np.ix_(walk.atoms, walk.atoms)], cuts), across(walk.positive, cuts)

    the_rest = "the rest were proven when the witness was built" if proven else "time ran out on the rest"
    comparison = _over_cuts(evidence, formula, sides, the_rest)
    return comparison if proven else replace(comparison, satisfied=None)


def regular_clustering(evidence: Evidence) -> Check:
    """Lemma 3.5."""
    run, witness, tau = evidence.run, evidence.witness, evidence.accuracy / (2 * evidence.alpha)

    def kept_degree(walk: LocalWalk) -> Cases:
        return Cases(
            tau * run.walk.degree[list(walk.atoms)],
            walk.degree,
            lambda i: evidence.atom_case(A=[walk.atoms[i]], C=walk.atoms),
        )

    stated = [
        witness_cost(evidence),
        _no_weak_cut(evidence),
        over_witness(evidence, Formula("(R2) τ · d(A) < dC(A)", relation="<"), kept_degree, "Every atom"),
    ]
    formula = Formula("obj(C₁*) ≤ least cost that splits no atom + 2τ · obj(𝒦)", role="adapted")
    adapted = (
        formula.measure(witness.cost, witness.respecting_cost + 2 * tau * run.atoms.cost)
        if witness
        else formula.unmeasured(OUT_OF_TIME)
    )
    return evidence.check(
        "Lemma 3.5",
        "A regular witness exists",
        "At little cost, an optimum can be split until every cut of a cluster is mostly + (R1) and every atom "
        "keeps a share of its + weight at home (R2).",
        with_fallback(stated, adapted),
        "C₁* obj OPT ε α τ w⁺ w⁻ d(A) dC(A) 𝒦",
    )


def conductance(evidence: Evidence) -> Check:
    """Claim 3.6."""

    def sides(walk: LocalWalk, cuts: BoolArray) -> tuple[FloatArray, FloatArray]:
        return np.minimum(cuts @ walk.degree, ~cuts @ walk.degree), 6 * across(walk.positive, cuts)

    # By the easy half of Cheeger's inequality, conductance is at least the lazy walk's spectral gap.
    large = [walk for walk in evidence.walks if len(walk.atoms) > MAX_LISTED_ATOMS]
    settled = all(1 - walk.slowest_mode()[0] > 1 / 6 + 1e-9 for walk in large)
    formula = Formula("min(vol(S), vol(T)) < 6 w⁺(S,T)", [evidence.pseudometric, evidence.regular], "<")
    the_rest = "the spectral gap proves the rest" if settled else "the rest are untested"
    return evidence.check(
        "Claim 3.6",
        "No bottlenecks",
        "However a witness cluster is cut in two, more than a sixth of the lighter side's + weight crosses the cut, "
        "so a walk cannot get trapped.",
        [_over_cuts(evidence, formula, sides, the_rest)],
        "vol dC(A) w⁺",
    )
