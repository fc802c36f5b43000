"""One independent part of the instance, as the checker sees it and as the solvers do."""

from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from pwcc.core.arrays import IntArray
from pwcc.core.proofs.checker import Checker
from pwcc.core.solvers.numerics.scaling import Scaled, rescale
from pwcc.core.solvers.search.incumbent import Incumbent

# Below this many units, the solvers' tolerance is less than one unit of the cost.
_COARSE_COST = 10**8


class Part:
    """Vertices that are left after the merges, with their exact weights in the checker's unit.

    A part is *coarse* if its costs are few enough units for rounding a bound up to make it exact. Other parts, such
    as those with distances as weights, need more care.
    """

    def __init__(self, checker: Checker, vertices: IntArray, labels: IntArray) -> None:
        self.checker, self.vertices = checker, vertices
        self.weights = np.array([checker.weights[u] for u in vertices], dtype=object)[:, vertices]
        self.labels, self.cost = labels, self._cost(labels)
        self.coarse = self.cost < _COARSE_COST

    def offer(self, labels: IntArray) -> None:
        """Keep these labels if they cost less, exactly."""
        if labels is not self.labels and (cost := self._cost(labels)) < self.cost:
            self.labels, self.cost = labels, cost

    def _cost(self, labels: IntArray) -> int:
        paid = np.equal.outer(labels, labels) != (self.weights > 0)
        return int(np.abs(self.weights[paid]).sum()) // 2

    def units_per_tick(self, scaled: Scaled) -> Fraction:
        """What turns the solvers' numbers into the checker's."""
        return scaled.tick / self.checker.unit

    def rounds_like_the_checker(self, scaled: Scaled) -> bool:
        """Whether a bound in these ticks is rounded up to the checker's unit, and no further."""
        return self.coarse and abs(Fraction(scaled.step) * self.units_per_tick(scaled) - 1) < 1e-12

    def incumbent(self, *, capped: bool = True, handicap: float = 0.0) -> Incumbent:
        """The part in ticks. A `handicap` shifts each weight by that share of itself against the clustering."""
        signed, cost = self._signed, float(self.cost * self.checker.unit)
        if handicap:
            signed = signed - handicap * np.abs(signed) * np.where(self.labels[:, None] == self.labels, 1, -1)
        scaled = rescale(signed, cost if capped else np.inf)
        step = max(1.0, float(1 / self.units_per_tick(scaled))) if self.coarse else 1.0
        return Incumbent(replace(scaled, step=step), self.labels)

    @cached_property
    def _signed(self) -> np.ndarray:
        unit = self.checker.unit
        return np.array(self.weights * unit.numerator / unit.denominator, dtype=np.float64)
