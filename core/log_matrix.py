"""Products of nonnegative matrices held as natural logarithms, with −∞ for zero.

The paper multiplies Γ by a factor near 10^4000. So a zero must stay exactly zero, which rules out an
eigendecomposition, and a tiny entry must not underflow, which rules out plain floating point.
"""

import numpy as np
from scipy.special import logsumexp

from pwcc.core.arrays import FloatArray

# Above this, whatever underflowed inside a sum is too small to show in it.
_TRUSTED = 1e-280


def log(matrix: FloatArray) -> FloatArray:
    """The logarithm, with −∞ for zero and no warning."""
    return np.log(matrix, out=np.full(matrix.shape, -np.inf), where=matrix > 0)


def product(left: FloatArray, right: FloatArray) -> FloatArray:
    """log(exp(left) @ exp(right)), for factors with no zero row on the left or zero column on the right."""
    rows, columns = left.max(axis=1, keepdims=True), right.max(axis=0, keepdims=True)
    scaled = np.exp(left - rows) @ np.exp(right - columns)
    result: FloatArray = log(scaled) + rows + columns
    doubtful = scaled < _TRUSTED
    if doubtful.any():
        doubtful &= np.isfinite(left).astype(np.float32) @ np.isfinite(right).astype(np.float32) > 0
        for row in np.flatnonzero(doubtful.any(axis=1)):
            result[row, doubtful[row]] = logsumexp(left[row, :, None] + right[:, doubtful[row]], axis=0)
    return result


def times_power(left: FloatArray, base: FloatArray, exponent: int) -> FloatArray:
    """left · base^exponent, by repeated squaring."""
    while exponent:
        exponent, odd = divmod(exponent, 2)
        if odd:
            left = product(left, base)
        if exponent:
            base = product(base, base)
    return left
