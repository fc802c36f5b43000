"""The cluster LP, solved by column generation."""

from dataclasses import dataclass

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray, frozen
from pwcc.core.budget import Budget
from pwcc.core.partition import Partition
from pwcc.core.solvers import highs
from pwcc.core.solvers.local_search import improve
from pwcc.core.solvers.master import Master, forbid
from pwcc.core.solvers.scaling import disagreement, meets_bound, rescale

# A fractional solution can afford a little of a pair that costs more than a whole clustering, but not of
# one that costs this many times more.
LP_CEILING = 1024


@dataclass(frozen=True)
class ClusterLP:
    """A basic feasible solution z of the cluster LP, with a proven bound on that LP."""

    sets: BoolArray  # support × items
    masses: FloatArray
    value: float
    lower_bound: float
    optimal: bool
    rounds: int
    columns: BoolArray  # worth passing to a later solve


def solve_cluster_lp(
    signed: FloatArray,
    budget: Budget,
    *,
    allowed: BoolArray | None = None,
    columns: BoolArray | None = None,
    known_bound: float | None = None,
) -> ClusterLP:
    """Solve the cluster LP over the sets whose pairs are all `allowed`.

    `columns` are sets to start from. `known_bound` is a proven lower bound on this LP, and saves the exact
    pricing if the value meets it.
    """
    size = len(signed)
    allowed = np.eye(size, dtype=np.bool_) | (True if allowed is None else allowed)
    labels = _allowed_clustering(signed, allowed, budget)
    scaled = rescale(signed, LP_CEILING * disagreement(signed, labels))
    master = Master(scaled.weights, allowed, labels)
    if columns is not None:
        master.add(columns)
    master.solve(budget)
    sets, masses = basic_solution(master, labels)
    value = fractional_cost(signed, sets, masses)
    bound = min(value, max(master.bound * scaled.tick, known_bound or 0.0))
    return ClusterLP(
        frozen(sets),
        frozen(masses),
        value,
        bound,
        meets_bound(value, bound),
        master.rounds,
        frozen(master.sets),
    )


def _allowed_clustering(signed: FloatArray, allowed: BoolArray, budget: Budget) -> IntArray:
    barred = forbid(rescale(signed).weights, allowed)
    return improve(barred, Partition(np.arange(len(signed))), np.random.default_rng(0), budget).labels


def basic_solution(master: Master, labels: IntArray) -> tuple[BoolArray, FloatArray]:
    """An optimal vertex of the LP over the master's columns, or else the clustering."""
    size = len(labels)
    model = highs.new_model()
    model.addRows(
        size, np.ones(size), np.ones(size), 0, np.zeros(size, np.int32), np.zeros(0, np.int32), np.zeros(0)
    )
    sets = master.sets
    members = (np.flatnonzero(sets) % size).astype(np.int32)
    starts = (np.cumsum(sets.sum(axis=1)) - sets.sum(axis=1)).astype(np.int32)
    count = len(sets)
    model.addCols(
        count,
        master.costs * (1e5 / max(master.value, 1)),
        np.zeros(count),
        np.full(count, np.inf),
        len(members),
        starts,
        members,
        np.ones(len(members)),
    )
    if highs.run(model, Budget(0.5), ""):
        masses = np.array(model.getSolution().col_value)
        return sets[masses > 1e-11], masses[masses > 1e-11]
    clusters = Partition(labels).membership
    return clusters, np.ones(len(clusters))


def fractional_cost(signed: FloatArray, sets: BoolArray, masses: FloatArray) -> float:
    """Σ z_S cost(S), summed without cancellation."""
    total = 0.0
    for inside, mass in zip(sets, masses, strict=True):
        rows = signed[inside]
        total += mass * np.maximum(np.where(inside, -rows, rows), 0.0).sum() / 2
    return float(total)
