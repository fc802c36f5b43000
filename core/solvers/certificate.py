"""The lower bound on OPT that every run reports."""

from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.budget import Budget
from pwcc.core.partition import Partition
from pwcc.core.solvers.column_generation import solve_cluster_lp
from pwcc.core.solvers.local_search import improve
from pwcc.core.solvers.scaling import disagreement, meets_bound, rescale
from pwcc.core.solvers.triangle_lp import TriangleLP, solve_triangle_lp

__all__ = ["Certificate", "certify", "meets_bound"]


@dataclass(frozen=True)
class Certificate:
    """What is proven about an instance, whatever the sliders and the seed."""

    triangle: TriangleLP
    cluster_lp: float | None  # the value of the unrestricted cluster LP, if proven
    lower_bound: float  # on OPT; rounded up where the weights have a common unit, so it can exceed both LPs
    incumbent: Partition
    columns: BoolArray
    complete: bool  # False if the clock cut it short


def certify(signed: FloatArray, budget: Budget) -> Certificate:
    """Search for a good clustering, and bound OPT by the triangle LP and the cluster LP."""
    incumbent = improve(signed, Partition(np.arange(len(signed))), np.random.default_rng(0), budget)
    triangle = solve_triangle_lp(signed, budget.share(0.4))
    relaxation = solve_cluster_lp(signed, budget, known_bound=triangle.lower_bound)
    scaled = rescale(signed)
    bound = max(triangle.lower_bound, relaxation.lower_bound)
    bound = max(bound, scaled.round_up(bound / scaled.tick * (1 - 1e-12)) * scaled.tick * (scaled.step > 1))
    return Certificate(
        triangle,
        relaxation.value if relaxation.optimal else None,
        min(bound, disagreement(signed, incumbent.labels)),
        incumbent,
        relaxation.columns,
        relaxation.optimal and triangle.value is not None,
    )
