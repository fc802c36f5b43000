"""Merging vertices that some optimum keeps together, and splitting what is left into independent parts."""

import numpy as np

from pwcc.core.arrays import FloatArray, IntArray
from pwcc.core.solvers.numerics.contraction import compact, components
from pwcc.core.solvers.numerics.kernel import kernel


def safe_merges(weights: FloatArray) -> IntArray:
    """Rows u, v, p, q in the order in which v is merged into u. Some optimum joins them all. Weights are in ticks."""
    merges = np.zeros((len(weights), 4), dtype=np.int64)
    return merges[: _merge_pairs(weights.astype(np.int64), merges, np.ones(len(weights), dtype=np.int64))]


def safe_groups(weights: FloatArray) -> IntArray:
    """A group for each vertex, such that some optimal clustering splits no group. Weights are in ticks."""
    groups = np.arange(len(weights))
    for kept, merged in safe_merges(weights)[::-1, :2].tolist():
        groups[merged] = groups[kept]
    return compact(groups)


def independent_parts(weights: FloatArray) -> list[IntArray]:
    """The components of the positive pairs, smallest first. Some optimum never joins two of them."""
    part = components(weights > 0)
    return sorted((np.flatnonzero(part == index) for index in range(part.max() + 1)), key=len)


@kernel
def _merge_pairs(weights: IntArray, merges: IntArray, sizes: IntArray) -> int:
    """Merge one pair at a time, as each merge can spoil the case for another. Returns the number of merges."""
    count, before = 0, -1
    while count > before:
        before = count
        for u in range(len(sizes)):
            for v in range(len(sizes)):
                if u == v or sizes[u] == 0 or sizes[v] == 0 or weights[u, v] < 0:
                    continue
                # The first test finds a pair that outweighs all else at u, the second near twins.
                heavy = weights[u, v] > 0 and _one_move_joins(weights, u, v, np.int64(1), np.int64(0))
                if heavy or _one_move_joins(weights, u, v, sizes[v], sizes[u]):
                    merges[count, 0], merges[count, 1] = u, v
                    merges[count, 2], merges[count, 3] = 1 if heavy else sizes[v], 0 if heavy else sizes[u]
                    for other in range(len(sizes)):
                        weights[u, other] = weights[other, u] = weights[u, other] + weights[v, other]
                        weights[v, other] = weights[other, v] = 0
                    weights[u, u] = 0
                    sizes[u], sizes[v] = sizes[u] + sizes[v], 0
                    count += 1
    return count


@kernel
def _one_move_joins(weights: IntArray, u: int, v: int, p: np.int64, q: np.int64) -> bool:
    """Whether, wherever u and v are, moving one of them to the other's cluster costs nothing.

    p times the gain of moving u, plus q times that of moving v, is at least (p + q) a_uv − Σ |p a_uw − q a_vw|.
    """
    room = (p + q) * weights[u, v]
    for other in range(len(weights)):
        if other != u and other != v:
            room -= abs(p * weights[u, other] - q * weights[v, other])
            if room < 0:
                return False
    return True
