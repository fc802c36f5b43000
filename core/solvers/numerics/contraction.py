"""Merging groups of vertices into single ones."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from pwcc.core.arrays import BoolArray, FloatArray, IntArray


def compact(labels: IntArray) -> IntArray:
    """The same groups, whose labels are not negative, numbered from 0 without gaps."""
    numbers: IntArray = np.bincount(labels).astype(np.bool_).cumsum(dtype=np.int64) - 1
    return numbers[labels]


def components(linked: BoolArray) -> IntArray:
    """For each vertex, the number of its connected component."""
    return np.asarray(connected_components(csr_array(linked, dtype=np.float64), directed=False)[1], np.int64)


def contract(weights: FloatArray, groups: IntArray) -> FloatArray:
    """The total weight between each two of the groups 0, 1, …, with a zero diagonal."""
    count = int(groups.max()) + 1
    cells = (groups[:, None] * count + groups).ravel()
    merged = np.bincount(cells, weights.ravel(), count * count).reshape(count, count).astype(np.float64)
    np.fill_diagonal(merged, 0.0)
    return merged


def sunk_cost(weights: FloatArray, groups: IntArray) -> float:
    """What every clustering that keeps the groups together costs beyond its cost after contraction."""
    negative = np.maximum(-weights, 0.0).sum() - np.maximum(-contract(weights, groups), 0.0).sum()
    return float(negative / 2)
