"""Array types shared by the package."""

import hashlib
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


def digest(*arrays: NDArray[Any]) -> bytes:
    """A short cache key for the contents of some arrays."""
    hasher = hashlib.blake2b(digest_size=16)
    for array in arrays:
        hasher.update(repr(array.shape).encode() + array.tobytes())
    return hasher.digest()


def first_cheapest(costs: FloatArray) -> int:
    """The index of the first least cost. Round-off does not break ties, so the unit of weight cannot."""
    return int(np.argmax(costs <= costs.min() * (1 + 1e-12)))
