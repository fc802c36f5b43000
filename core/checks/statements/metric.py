"""Propositions 2.1 to 2.3: what the triangle inequality says about sets."""

from collections.abc import Callable, Iterator
from math import comb

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.core.checks.cuts import all_cuts
from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.measuring import Cases, Formula
from pwcc.core.checks.results import Case, Check, Comparison
from pwcc.core.text import count

_SETS_FOR_TRIPLES = 64
_SETS_FOR_PAIRS = 4096
_SETS_FOR_QUADRUPLES = 32
_PAIRS_FOR_QUADRUPLES = 1000
_BLOCK = 64


def _sets(evidence: Evidence, most: int) -> tuple[BoolArray, str]:
    """All sets of two or more vertices if they are few, or else the run's clusters and random ones."""
    run, n = evidence.run, evidence.run.instance.n
    if 2**n <= most:
        sets = np.vstack(list(all_cuts(n + 1)))[:, :n]
        sets = sets[sets.sum(axis=1) > 1]
        return sets, f"all {count(len(sets), 'set')} of two or more vertices"
    rng = np.random.default_rng(0)
    clusters = np.vstack([run.best.membership, run.atoms.partition.membership])
    clusters = clusters[clusters.sum(axis=1) > 1][: most // 2]
    # Sizes spread evenly on a log scale: large random sets all look alike.
    sizes = np.round(2 * (n / 2) ** rng.random((most - len(clusters), 1)))
    drawn = rng.random((len(sizes), n)).argsort(axis=1) < sizes
    sets = np.array(list({row.tobytes(): row for row in (*clusters, *drawn)}.values()))
    return sets, f"a sample of {len(sets):,} larger sets (clusters of the run, and random ones)"


def _means(evidence: Evidence, rows: BoolArray, columns: BoolArray) -> FloatArray:
    left, right = (sets / sets.sum(axis=1, keepdims=True) for sets in (rows, columns))
    return np.asarray(left @ evidence.run.instance.weights @ right.T)


def _case(evidence: Evidence, **sets: BoolArray) -> Case:
    return evidence.case(**{letter: np.flatnonzero(row) for letter, row in sets.items()})


def set_triangle(evidence: Evidence) -> Check:
    """Proposition 2.1."""
    larger, which = _sets(evidence, _SETS_FOR_TRIPLES)
    sets = np.vstack([np.eye(evidence.run.instance.n, dtype=bool), larger])
    means = _means(evidence, sets, sets)
    # Overlapping sets, such as C = A ∪ B, tie whatever the weights are, and would always be the tightest case.
    disjoint = sets.astype(np.float32) @ sets.T == 0

    def through(c: int) -> Cases:
        evidence.budget.report("Checking Proposition 2.1")
        a, b = np.nonzero(np.triu(disjoint) & np.outer(disjoint[c], disjoint[c]))
        return Cases(
            means[a, b],
            means[c, a] + means[c, b],
            lambda i: _case(evidence, A=sets[a[i]], B=sets[b[i]], C=sets[c]),
        )

    comparison = Formula("w̄(A,B) ≤ w̄(A,C) + w̄(C,B)", [evidence.pseudometric]).tightest(
        map(through, range(len(sets))),
        f"Every three disjoint ones among all single vertices and {which}.",
    )
    return evidence.check(
        "Proposition 2.1",
        "Triangles of sets",
        "Mean weights between sets behave like distances: a detour through a third set is never shorter.",
        [comparison],
        "w̄(A,B) w(A,B) |A|",
    )


def inside_and_across(evidence: Evidence) -> Check:
    """Proposition 2.2."""
    sets, which = _sets(evidence, _SETS_FOR_PAIRS)
    to_vertex = sets @ evidence.run.instance.weights
    inside = (to_vertex * sets).sum(axis=1) / sets.sum(axis=1)
    cases = Cases(
        inside[:, None], 2 * to_vertex, lambda a, b: evidence.case(A=np.flatnonzero(sets[a]), B=[b])
    )
    comparison = Formula("w(A,A) / |A| ≤ 2 w(A,B) / |B|", [evidence.pseudometric]).tightest(
        [cases],
        f"As A, {which}. As B, every vertex, which covers all sets: a mean is never below its least term.",
    )
    return evidence.check(
        "Proposition 2.2",
        "Inside against across",
        "A set cannot be spread out and yet close to something else: its inner weight is bounded by its weight to "
        "any other set.",
        [comparison],
        "w(A,B) |A|",
    )


def ptolemy(evidence: Evidence) -> Check:
    """Proposition 2.3."""
    n = evidence.run.instance.n
    pairs = np.column_stack(np.triu_indices(n, 1))
    scope = f"All {count(comb(n, 4), 'set')} of four vertices, each paired up in all three ways."
    if len(pairs) > _PAIRS_FOR_QUADRUPLES:
        scope = (
            f"Every two disjoint pairs in a sample of {_PAIRS_FOR_QUADRUPLES:,} of the {len(pairs):,} pairs."
        )
        pairs = np.random.default_rng(0).permutation(pairs)[:_PAIRS_FOR_QUADRUPLES]
    formula = Formula("w(a,b) w(c,d) ≤ 2 (w(a,c) w(b,d) + w(a,d) w(b,c))", [evidence.pseudometric])

    def describe(four: IntArray) -> Case:
        return evidence.case(**dict(zip("abcd", four[:, None], strict=True)))

    weights = evidence.run.instance.weights
    of_vertices = formula.tightest(_quadruples(weights, pairs, describe, disjoint=True), scope)
    return evidence.check(
        "Proposition 2.3",
        "Four-point inequality",
        "Two heavy pairs cannot lie close together: some of the four weights that link them must be heavy too.",
        [of_vertices, _ptolemy_of_sets(evidence)] if n > 3 else [_ptolemy_of_sets(evidence)],
        "w(u,v) w̄(A,B)",
    )


def _quadruples(
    weights: FloatArray, pairs: IntArray, describe: Callable[[IntArray], Case], *, disjoint: bool
) -> Iterator[Cases]:
    """Both sides for every two of the pairs, a block at a time."""

    def block(start: int) -> Cases:
        first, second = pairs[start : start + _BLOCK], pairs[start:]
        (a, b), (c, d) = first.T, second.T
        from_a, from_b = weights[a], weights[b]
        left = np.outer(weights[a, b], weights[c, d])
        if disjoint:
            left *= np.all([np.not_equal.outer(one, other) for one in (a, b) for other in (c, d)], axis=0)
        right = 2 * (from_a[:, c] * from_b[:, d] + from_a[:, d] * from_b[:, c])
        return Cases(left, right, lambda i, j: describe(np.concatenate([first[i], second[j]])))

    return map(block, range(0, len(pairs), _BLOCK))


def _ptolemy_of_sets(evidence: Evidence) -> Comparison:
    sets, which = _sets(evidence, _SETS_FOR_QUADRUPLES)

    def describe(four: IntArray) -> Case:
        return _case(evidence, **dict(zip("ABCD", sets[four], strict=True)))

    pairs = np.column_stack(np.triu_indices(len(sets)))
    formula = Formula("w̄(A,B) w̄(C,D) ≤ 2 (w̄(A,C) w̄(B,D) + w̄(A,D) w̄(B,C))", [evidence.pseudometric])
    return formula.tightest(
        _quadruples(_means(evidence, sets, sets), pairs, describe, disjoint=False),
        f"Every four, repeats included, among {which}.",
    )
