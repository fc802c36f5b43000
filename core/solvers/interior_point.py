"""A primal-dual interior-point method for set partitioning with few rows.

Column generation converges in few rounds only on well-centred duals, from a solve that is stopped early.
Nothing is proven from these numbers: pricing checks every dual that goes into a bound.
"""

from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.core.solvers.cholesky import factorise, substitute
from pwcc.core.solvers.kernel import kernel

_MAX_ITERATIONS = 60


@dataclass(frozen=True)
class Centre:
    """A nearly feasible mass for each set, and a feasible dual for each item."""

    masses: FloatArray
    duals: FloatArray
    value: float


class CentralPath:
    """Minimises costs · z over z ≥ 0 that cover each item once, by Mehrotra's predictor and corrector."""

    def __init__(self, sets: BoolArray, costs: FloatArray, scale: float) -> None:
        """`scale` is the rough size of the optimal value."""
        count, self._size = sets.shape
        self._members = np.flatnonzero(sets) % self._size
        self._starts = np.concatenate([[0], np.cumsum(sets.sum(axis=1))])
        self._scale = scale
        self._costs = costs / scale
        self._masses = np.full(count, self._size / len(self._members))
        self._duals = np.full(self._size, -1.0 / self._size)
        self._slacks = self._costs + np.diff(self._starts) / self._size
        self._shortfall = 1.0
        self._iterations = 0

    def follow(self, gap: float) -> Centre:
        """Go on until the duality gap is at most this fraction of the scale."""
        while self._iterations < _MAX_ITERATIONS and (
            (self._masses * self._slacks).sum() > gap or self._shortfall > max(gap, 1e-6)
        ):
            self._step()
        value = float((self._masses * self._costs).sum())
        return Centre(self._masses.copy(), self._duals * self._scale, value * self._scale)

    def _step(self) -> None:
        masses, slacks = self._masses, self._slacks
        normal = np.zeros((self._size, self._size))
        _add_outer_products(self._starts, self._members, masses / slacks, normal)
        factorise(normal, self._size)
        mass_step, _, slack_step, primal, dual = self._direction(normal, np.zeros(len(masses)))
        gap = (masses * slacks).sum()
        predicted = ((masses + primal * mass_step) * (slacks + dual * slack_step)).sum()
        centring = max((predicted / gap) ** 2, 0.01) * gap / len(masses)
        mass_step, dual_step, slack_step, primal, dual = self._direction(
            normal, centring - mass_step * slack_step
        )
        masses += primal * mass_step
        slacks += dual * slack_step
        self._duals += dual * dual_step
        self._shortfall *= 1 - primal
        self._iterations += 1

    def _direction(
        self, factor: FloatArray, products: FloatArray
    ) -> tuple[FloatArray, FloatArray, FloatArray, float, float]:
        """Newton's step towards masses × slacks = products, with its primal and dual lengths."""
        dual_step = np.ones(self._size)
        _subtract_cover(self._starts, self._members, products / self._slacks, dual_step)
        substitute(factor, dual_step)
        slack_step = np.empty(len(products))
        sum_over_sets(self._starts, self._members, -dual_step, slack_step)
        mass_step = (products - self._masses * slack_step) / self._slacks - self._masses
        primal = 0.99 / max(0.99, -(mass_step / self._masses).min())
        dual = 0.99 / max(0.99, -(slack_step / self._slacks).min())
        return mass_step, dual_step, slack_step, primal, dual


@kernel
def _add_outer_products(starts: IntArray, members: IntArray, factors: FloatArray, lower: FloatArray) -> None:
    for column in range(len(factors)):
        items = members[starts[column] : starts[column + 1]]
        factor = factors[column]
        for first in range(len(items)):
            row = lower[items[first]]
            for second in range(first + 1):
                row[np.uint64(items[second])] += factor


@kernel
def _subtract_cover(starts: IntArray, members: IntArray, masses: FloatArray, cover: FloatArray) -> None:
    for column in range(len(masses)):
        for item in members[starts[column] : starts[column + 1]]:
            cover[item] -= masses[column]


@kernel
def sum_over_sets(starts: IntArray, members: IntArray, values: FloatArray, sums: FloatArray) -> None:
    for column in range(len(sums)):
        total = 0.0
        for item in members[starts[column] : starts[column + 1]]:
            total += values[item]
        sums[column] = total
