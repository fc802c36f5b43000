"""Slow, plain implementations that share no code with the package."""

from itertools import combinations

import numpy as np
from scipy.optimize import linprog


def cost_of(signed, labels):
    return sum(
        abs(signed[u][v])
        for u, v in combinations(range(len(labels)), 2)
        if (signed[u][v] > 0) != (labels[u] == labels[v])
    )


def set_cost(signed, members):
    """cost(S) as the paper defines it."""
    outside = [v for v in range(len(signed)) if v not in members]
    cut = sum(max(signed[u][v], 0) for u in members for v in outside)
    return cut / 2 + sum(max(-signed[u][v], 0) for u, v in combinations(members, 2))


def all_sets(n):
    return [[v for v in range(n) if mask >> v & 1] for mask in range(1, 1 << n)]


def brute_force_optimum(signed):
    """OPT, by trying every cluster for the lowest vertex of every subset."""
    signed = np.asarray(signed).tolist()
    costs = [0.0] + [set_cost(signed, members) for members in all_sets(len(signed))]
    best = [0.0] * len(costs)
    for mask in range(1, len(costs)):
        lowest = mask & -mask
        rest = others = mask ^ lowest
        best[mask] = costs[lowest] + best[rest]
        while others:
            best[mask] = min(best[mask], costs[others | lowest] + best[rest ^ others])
            others = (others - 1) & rest
    return best[-1]


def enumerated_cluster_lp(signed, allowed=lambda members: True):
    """The cluster LP with one variable for every allowed set."""
    signed = np.asarray(signed).tolist()
    sets = [members for members in all_sets(len(signed)) if allowed(members)]
    cover = [[v in members for members in sets] for v in range(len(signed))]
    costs = [set_cost(signed, members) for members in sets]
    return linprog(costs, A_eq=np.array(cover, dtype=float), b_eq=np.ones(len(signed))).fun
