"""Seeded instances for the solvers, and independent solvers to compare with."""

import functools
import math
from fractions import Fraction
from itertools import combinations, permutations

import networkx as nx
import numpy as np
from oracles import all_sets, cost_of
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

KINDS = ("unit", "zeros", "real", "twelve orders", "three scales", "hard pairs", "matching", "sparse")


def symmetric(matrix):
    upper = np.triu(matrix, 1)
    return upper + upper.T


def random_signed(kind, size, seed):
    rng = np.random.default_rng([KINDS.index(kind), size, seed])
    shape = (size, size)
    signs, uniform, chance = rng.choice([-1.0, 1.0], shape), rng.random(shape), rng.random(shape)
    group = rng.integers(3, size=size)
    ring = np.isin(np.arange(size) - np.arange(size)[:, None], (1, size - 1))
    weights = {
        "unit": signs,
        "zeros": signs * rng.integers(3, size=shape),
        "real": signs * uniform,
        "twelve orders": signs * 10 ** (12 * uniform - 6),
        "three scales": signs * rng.choice([1e-6, 1.0, 1e6], shape),
        # The huge pairs agree with one another, so the tiny ones decide.
        "hard pairs": np.where(
            chance < 0.25, np.where(group[:, None] == group, 1e6, -1e6), signs * uniform / 1e6
        ),
        # Clusters are small cliques, and odd cycles make the cluster LP fractional.
        "matching": np.where(ring | (chance < 0.1), rng.integers(5, 8, shape), -30.0),
        "sparse": np.where(chance < 0.4, np.where(uniform < 0.65, 1.0, -1.0), 0.0),
    }
    return symmetric(weights[kind])


def signs_of(graph):
    """Edges are +1 and all other pairs −1."""
    return symmetric(2 * nx.to_numpy_array(graph, weight=None) - 1)


DEGENERATE = {
    "one vertex": np.zeros((1, 1)),
    "two friends": symmetric(np.ones((2, 2))),
    "two enemies": symmetric(-np.ones((2, 2))),
    "all zero": np.zeros((5, 5)),
    "all positive": symmetric(np.ones((6, 6))),
    "all negative": symmetric(-np.ones((6, 6))),
    "disconnected": signs_of(nx.disjoint_union(nx.path_graph(3), nx.cycle_graph(5))),
}


def _solve_triangle_model(signed, integral):
    pairs = list(combinations(range(len(signed)), 2))
    number = {pair: index for index, (u, v) in enumerate(pairs) for pair in ((u, v), (v, u))}
    rows = [
        (number[u, w], number[u, v], number[v, w]) for u, v, w in permutations(range(len(signed)), 3) if u < w
    ]
    matrix = coo_array((np.tile([1, -1, -1], len(rows)), (np.arange(len(rows)).repeat(3), np.ravel(rows))))
    costs = np.array([signed[pair] for pair in pairs])
    triangles = LinearConstraint(matrix, ub=0)
    solved = milp(
        costs, constraints=triangles, bounds=(0, 1), integrality=integral, options={"mip_rel_gap": 0}
    )
    distances = np.zeros(signed.shape)
    distances[np.triu_indices(len(signed), 1)] = solved.x
    return distances + distances.T, solved.fun - costs[costs < 0].sum()


def full_triangle_lp(signed):
    """The triangle LP with every row written out."""
    return _solve_triangle_model(signed, 0)[1]


def triangle_ilp_optimum(signed):
    """OPT, as the cost of the clustering that HiGHS finds for the full triangle ILP."""
    return cost_of(signed, (_solve_triangle_model(signed, 1)[0] < 0.5).argmax(axis=0))


def every_set(size):
    """A sets × vertices matrix of all nonempty sets."""
    return np.array([[vertex in members for vertex in range(size)] for members in all_sets(size)])


def profits_of(weights, prices, sets):
    return ((sets @ weights) * sets).sum(axis=1) / 2 - sets @ prices


@functools.cache
def every_clustering(size):
    """A clusterings × vertices matrix of labels."""
    labellings = [[0]]
    for _ in range(size - 1):
        labellings = [[*labels, label] for labels in labellings for label in range(max(labels) + 2)]
    return np.array(labellings)


def all_costs(signed):
    """The cost of each of `every_clustering`. It is exact for whole numbers, and for an array of fractions."""
    labels, (first, second) = every_clustering(len(signed)), np.triu_indices(len(signed), 1)
    weights = signed[first, second]
    return ((labels[:, first] == labels[:, second]) != (weights > 0)) @ np.abs(weights)


def exact_optimum(signed):
    """OPT as a fraction, with each weight read as the decimal that Python prints for it."""
    weights = np.array([[Fraction(repr(weight)) for weight in row] for row in np.asarray(signed).tolist()])
    scale = math.lcm(*(weight.denominator for weight in weights.flat))
    whole = np.array([[int(weight * scale) for weight in row] for row in weights], dtype=object)
    return Fraction(int(all_costs(whole).min()), scale)


def switch_off(monkeypatch, route):
    """Make one of the prover's routes give up at once."""
    monkeypatch.setattr(route, "advance", lambda self, budget: setattr(self, "finished", True))
