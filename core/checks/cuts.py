"""The cuts of one cluster of atoms: listing them, and deciding (R1) of Lemma 3.5 exactly."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse.csgraph import connected_components

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.budget import Budget
from pwcc.core.checks.optimum import solve_within
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition

MAX_LISTED_ATOMS = 16
_BLOCK = 4096
# (R1) is strict, and round-off must not let an exact tie pass it.
_TIE = 1e-12
# Taken off every pair so that the exact solver prefers a tie to no cut. It exceeds that solver's tolerance.
_NUDGE = 1e-7


def all_cuts(size: int) -> Iterator[BoolArray]:
    """One side of every cut of `size` items, as blocks of rows. The last item is always on the other side."""
    for start in range(1, 1 << (size - 1), _BLOCK):
        numbers = np.arange(start, min(start + _BLOCK, 1 << (size - 1)))
        yield (numbers[:, None] >> np.arange(size) & 1).astype(bool)


def across(matrix: FloatArray, sides: BoolArray) -> FloatArray:
    """For each row of `sides`, the sum of the matrix over the pairs that leave it."""
    return np.asarray(((sides @ matrix) * ~sides).sum(axis=1))


def weak_cut(positive: FloatArray, negative: FloatArray, budget: Budget) -> tuple[BoolArray | None, bool]:
    """One side of a cut with w⁺ ≤ w⁻ if one is found, and whether the answer is certain."""
    pieces, labels = connected_components(positive > 0, directed=False)
    if pieces > 1:
        return labels == 0, True
    if len(positive) == 1 or _spectrum_excludes_weak_cuts(positive - negative):
        return None, True
    if len(positive) <= MAX_LISTED_ATOMS:
        return _weakest(positive, negative, np.vstack(list(all_cuts(len(positive))))), True
    if (side := _weakest(positive, negative, np.eye(len(positive), dtype=bool))) is not None:
        return side, True
    return _search(positive, negative, budget)


def _weakest(positive: FloatArray, negative: FloatArray, sides: BoolArray) -> BoolArray | None:
    surplus = across(positive, sides) - across(negative, sides) * (1 + _TIE)
    return np.asarray(sides[surplus.argmin()]) if surplus.min() <= 0 else None


def _spectrum_excludes_weak_cuts(signed: FloatArray) -> bool:
    """w⁺ − w⁻ across a cut is xᵀLx for its indicator x, so it is positive if L is, away from the constants."""
    scaled = signed / (np.abs(signed).sum(axis=1).max() or 1.0)
    laplacian = np.diag(scaled.sum(axis=1)) - scaled
    return bool(np.linalg.eigvalsh(laplacian + 1 / len(signed))[0] > _NUDGE)


def _search(positive: FloatArray, negative: FloatArray, budget: Budget) -> tuple[BoolArray | None, bool]:
    """No cut is weak exactly when keeping the cluster whole is its only optimal clustering."""
    size = len(positive)
    nudged = (positive - negative) / (positive + negative).sum() - _NUDGE * (1 - np.eye(size))
    found = solve_within(Instance(nudged), Partition(np.zeros(size)), budget)
    if len(found.partition) == 1:
        return None, found.optimal
    side = _weakest(positive, negative, found.partition.membership)
    return side, side is not None
