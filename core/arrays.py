"""Array types shared by the package."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]

_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """Make the array read-only and return it: results are cached and shared between threads."""
    array.setflags(write=False)
    return array


def pair_sum(matrix: NDArray[Any]) -> float:
    """Sum a symmetric matrix over unordered pairs of distinct indices."""
    return float(np.triu(matrix, 1).sum())
