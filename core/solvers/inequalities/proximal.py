"""The LP over y ∈ [0, 1] and a changing pool of inequalities, by the proximal point method.

Each proximal step is solved roughly, by coordinate ascent on the multipliers. Nothing rests on convergence: the
bound is computed afresh from whatever multipliers there are.
"""

from __future__ import annotations

import copy
from dataclasses import replace

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.budget import Budget
from pwcc.core.solvers.inequalities.cases import Case
from pwcc.core.solvers.inequalities.rows import MAX_TERMS, Factors, Indices, Rows, Terms
from pwcc.core.solvers.inequalities.separation import Separator
from pwcc.core.solvers.numerics.kernel import kernel

_STRIDE = 1.5  # how far one step moves a pair of typical weight that no row holds back
_OVERSHOOT = 1.5  # over-relaxation; the sweeps diverge from 2
_STARS_PER_VERTEX = 30
_VARIANTS_PER_VERTEX = 20
_SCARCE_STARS = 0.25  # the share of successful searches below which other shapes take over
_FIRST_STEPS, _LATER_STEPS, _MAX_STEPS = 3, 6, 40  # in a round
_MESSAGE = "Raising the bound by inequalities"


class InequalityLP:
    """A solution y and multipliers that approach the LP's optimum. `bound` is proven at every moment."""

    def __init__(self, weights: FloatArray) -> None:
        """The weights are in ticks, and not all zero."""
        self._lower = np.tri(len(weights), k=-1, dtype=np.bool_)
        self._weights = weights[self._lower]
        self._stride = _STRIDE / np.abs(self._weights[self._weights != 0]).mean()
        self._rng = np.random.default_rng(0)
        self._keys = self._rng.integers(2**63, size=2 * len(weights) + 1, dtype=np.uint64)
        self._joined = (self._weights > 0).astype(np.float64)
        self._drift = self._stride * self._weights  # what the rows leave of each weight, times the stride
        self._terms: Terms = np.zeros((0, MAX_TERMS), dtype=np.int16)
        self._hashes = np.zeros(0, dtype=np.uint64)
        self._multipliers = np.zeros(0)  # also times the stride
        self._steps = _FIRST_STEPS
        self._paid = 0.0  # for the pairs that branching has decided against their sign
        self._decided = np.zeros(len(self._weights), dtype=np.bool_)
        self.bounds = [0.0]  # at the start and after each round
        self.case = Case()  # what proves the bound

    @property
    def bound(self) -> float:
        """The best proven bound, in ticks."""
        return self.bounds[-1]

    @property
    def together(self) -> FloatArray:
        """y as a matrix."""
        matrix = np.zeros(self._lower.shape)
        matrix[self._lower] = matrix.T[self._lower] = self._joined
        np.fill_diagonal(matrix, 1.0)
        return matrix

    def advance(self, budget: Budget) -> None:
        """Swap the idle inequalities for violated ones, and take a few steps."""
        self._renew(self._separate())
        rows, total = Rows(self._terms), np.zeros(len(self._terms))
        for _ in range(self._steps):
            budget.report(_MESSAGE)
            self._step(rows)
            total += self._multipliers
        # The mean cancels much of the steps' error.
        mean = total / (self._steps * self._stride)
        bound = self._paid + rows.bound(mean, self._weights)
        if bound > self.bound:
            self.case = Case(self.case.decisions, bound, self._terms, mean)
        if bound < self.bound:
            # Rows that are swapped faster than the steps can settle them make the method circle.
            self._steps = min(_MAX_STEPS, self._steps + 1)
        self.bounds.append(max(self.bound, bound))

    def split(self, penalty: float) -> list[InequalityLP]:
        """LPs for the clusterings that part, and that join, the most doubtful pair. Just this one if none is left.

        A decision only changes the pair's weight to ±`penalty`, which no clustering that obeys it pays.
        """
        together = self.together
        doubts = together * (1 - together)
        # Deciding a pair between two unsettled vertices settles many others.
        unsettled = doubts.sum(axis=0)
        scores = (doubts * np.sqrt(np.outer(unsettled, unsettled)))[self._lower] * (self._weights > 0)
        pair = int(np.where(self._decided, -1.0, scores).argmax())
        return [self] if self._decided[pair] else [self._child(pair, -penalty), self._child(pair, penalty)]

    def _child(self, pair: int, weight: float) -> InequalityLP:
        child = copy.deepcopy(self, {id(self.case): self.case})
        u, v = np.argwhere(self._lower)[pair].tolist()
        child.case = replace(self.case, decisions=(*self.case.decisions, (u, v, weight > 0)))
        child._paid += abs(self._weights[pair]) * (self._weights[pair] * weight < 0)
        child._drift[pair] += self._stride * (weight - self._weights[pair])
        child._weights[pair], child._decided[pair] = weight, True
        child.bounds, child._steps = [self.bound], _LATER_STEPS
        return child

    def _separate(self) -> Terms:
        """Stars alone at first: they are short, and do most of the work."""
        size, separator = len(self._lower), Separator(self.together, self._rng)
        active = self._terms[self._multipliers > 0] if self._steps >= _LATER_STEPS else self._terms[:0]
        if len(active):
            variants = separator.variants(active, _VARIANTS_PER_VERTEX * size)
            return np.concatenate([separator.stars(_STARS_PER_VERTEX * size // 10), variants])
        stars = separator.stars(_STARS_PER_VERTEX * size)
        if len(stars) < _SCARCE_STARS * _STARS_PER_VERTEX * size:
            self._steps = max(self._steps, _LATER_STEPS)
        return stars

    def _renew(self, fresh: Terms) -> None:
        active = np.flatnonzero(self._multipliers)
        # The top bits count the terms: rows of one length in a row make the sweep's loops predictable.
        lengths = np.count_nonzero(fresh, axis=1).astype(np.uint64) << np.uint64(58)
        hashes = np.concatenate([self._hashes[active], lengths | self._keys[fresh].sum(axis=1) >> 6])
        self._hashes, kept = np.unique(hashes, return_index=True)
        self._terms = np.concatenate([self._terms.take(active, axis=0), fresh]).take(kept, axis=0)
        self._multipliers = np.concatenate([self._multipliers[active], np.zeros(len(fresh))])[kept]

    def _step(self, rows: Rows) -> None:
        pushed = self._joined + self._drift
        for _ in range(2):
            _sweep(
                rows.starts,
                rows.pairs,
                rows.factors,
                rows.limits,
                rows.squared_norms,
                self._multipliers,
                pushed,
            )
        self._drift, self._joined = pushed - self._joined, pushed.clip(0.0, 1.0)


@kernel
def _sweep(
    starts: Indices,
    pairs: Indices,
    factors: Factors,
    limits: FloatArray,
    squared_norms: FloatArray,
    multipliers: FloatArray,
    pushed: FloatArray,
) -> None:
    """y is `pushed`, clipped to [0, 1]. Each row pushes back on its pairs in proportion to its multiplier."""
    for row in range(len(multipliers)):
        violation = -limits[row]
        for entry in range(starts[row], starts[row + 1]):
            violation += factors[entry] * min(max(pushed[pairs[entry]], 0.0), 1.0)
        change = max(_OVERSHOOT * violation / squared_norms[row], -multipliers[row])
        if change != 0:
            multipliers[row] += change
            for entry in range(starts[row], starts[row + 1]):
                pushed[pairs[entry]] -= change * factors[entry]
