"""The triangle LP over conflicted cycles by the simplex method, for when the cycles are few."""

import math

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.budget import Budget
from pwcc.core.solvers.numerics.highs import Simplex
from pwcc.core.solvers.triangle.cycle_packing import MESSAGE
from pwcc.core.solvers.triangle.cycles import Cycles, SignedEdges


class CycleSimplex:
    """Adds violated cycles as rows, and keeps rows and basis from one solve to the next."""

    def __init__(self, edges: SignedEdges, cycles: Cycles, scale: float) -> None:
        """`scale` is the rough size of the optimal value."""
        self._edges, self._cycles = edges, cycles
        self._simplex = Simplex(edges.weights, scale)
        self._simplex.add_rows(cycles.starts, cycles.edges, math.inf)
        self._amounts = np.zeros(0)

    def solve(self, weights: FloatArray, enough: float, budget: Budget) -> tuple[FloatArray, float]:
        """The errors and a proven bound under these edge weights. It stops early at a bound of `enough`."""
        self._simplex.change_costs(weights)
        errors, bound, self._amounts = np.zeros(len(weights)), 0.0, np.zeros(0)
        while not budget.expired and (solution := self._simplex.solve(budget, MESSAGE)) is not None:
            errors = np.maximum(solution[0], 0.0)
            if (packed := self._cycles.packing_bound(solution[1], weights)) > bound:
                bound, self._amounts = packed, solution[1]
            if bound >= enough:
                break
            # The margin exceeds the simplex method's tolerance, so no cycle comes twice.
            padded = errors + 2e-10 * ~self._edges.positive
            fresh = self._edges.violated(padded, np.full(len(weights), 1e-11))
            if not len(fresh):
                break
            budget.report(MESSAGE)
            self._simplex.add_rows(fresh.starts, fresh.edges, math.inf)
            self._cycles += fresh
        return errors, bound

    def packing(self) -> tuple[Cycles, FloatArray]:
        """The cycles behind the latest solve's bound, and their amounts."""
        used = np.flatnonzero(self._amounts > 0)
        return self._cycles.take(used), self._amounts[used]
