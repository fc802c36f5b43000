"""The triangle LP: the cheapest distances in [0, 1] that obey the triangle inequality."""

from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import FloatArray, frozen
from pwcc.core.budget import Budget
from pwcc.core.solvers import highs
from pwcc.core.solvers.scaling import rescale


@dataclass(frozen=True)
class TriangleLP:
    """An optimal x and its value, or None for both if time ran out. The bound holds either way."""

    distances: FloatArray | None
    value: float | None
    lower_bound: float


def solve_triangle_lp(signed: FloatArray, budget: Budget) -> TriangleLP:
    """Solve the LP, adding violated triangle rows as they are needed."""
    size = len(signed)
    scaled = rescale(signed)
    upper = np.triu_indices(size, 1)
    scale = max(1.0, np.abs(scaled.weights).max()) / 1000
    costs = scaled.weights[upper] / scale
    index = np.zeros((size, size), dtype=np.int32)
    index[upper] = np.arange(len(costs))
    index += index.T
    model = highs.new_model()
    model.addVars(len(costs), np.zeros(len(costs)), np.ones(len(costs)))
    model.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    rows = np.zeros((0, 3), dtype=np.int32)
    x, bound = (costs < 0).astype(float), 0.0
    while True:
        distances = np.zeros((size, size))
        distances[upper] = x
        distances += distances.T
        via = np.array([(distances[u][:, None] + distances).argmin(axis=0) for u in range(size)])[upper]
        new = np.column_stack([index[upper], index[upper[0], via], index[upper[1], via]])
        new = new[x - distances[upper[0], via] - distances[upper[1], via] > 1e-8]
        if not len(new):
            value = float(np.where(signed > 0, signed * distances, -signed * (1 - distances)).sum() / 2)
            return TriangleLP(frozen(distances), value, min(value, bound))
        rows = np.concatenate([rows, new])
        model.addRows(
            len(new),
            np.full(len(new), -np.inf),
            np.zeros(len(new)),
            new.size,
            np.arange(0, new.size, 3, dtype=np.int32),
            new.ravel(),
            np.tile([1.0, -1, -1], len(new)),
        )
        if budget.expired or not highs.run(model, budget, "Solving the triangle LP"):
            return TriangleLP(None, None, bound)
        x = np.clip(np.round(model.getSolution().col_value, 11), 0, 1)
        duals = np.maximum(-np.array(model.getSolution().row_dual), 0)
        reduced = costs + np.bincount(rows.ravel(), np.outer(duals, [1, -1, -1]).ravel(), len(costs))
        bound = max(bound, float((np.minimum(reduced, 0) - np.minimum(costs, 0)).sum()) * scale * scaled.tick)
