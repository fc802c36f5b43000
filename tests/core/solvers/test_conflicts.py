from collections import Counter

import networkx as nx
import numpy as np
import pytest
from solver_cases import KINDS, all_costs, random_signed, signs_of

from pwcc.core import Instance, solve_exact
from pwcc.core.solvers.proving.conflicts import pack_conflicts
from pwcc.demo_data import load_demo

RING = nx.to_numpy_array(nx.cycle_graph(6))
RING[0, 5] = RING[5, 0] = -1
SHAPES = {
    "cycle": RING,
    "star": signs_of(nx.star_graph(4)),
    "two-sided star": signs_of(nx.complete_bipartite_graph(3, 4)),
    "odd ring": 4 * signs_of(nx.cycle_graph(7)) - nx.to_numpy_array(nx.cycle_graph(7)),
}


def checked_packing(signed):
    """Each conflict is held against brute force, and no pair may give more than it has."""
    optimum = all_costs(signed).min()
    packing, taken = pack_conflicts(Instance(signed), optimum), np.zeros(signed.shape)
    for conflict, amount in packing.amounts.items():
        alone = np.zeros(signed.shape)
        for u, v in conflict.pairs:
            alone[u, v] = alone[v, u] = np.sign(signed[u, v])
        assert all_costs(alone).min() == conflict.broken
        taken += amount * np.abs(alone)
    assert (taken <= np.abs(signed) + 1e-7 * optimum).all()
    assert packing.bound <= optimum * (1 + 1e-12)
    return packing, optimum


@pytest.mark.parametrize("kind", KINDS)
def test_the_conflicts_are_real_and_share_out_the_weights(kind):
    for seed in range(6):
        packing, optimum = checked_packing(random_signed(kind, 7, seed))
        assert packing.bound >= 0.8 * optimum


@pytest.mark.parametrize("kind", SHAPES)
def test_each_kind_is_found_where_it_is_needed(kind):
    packing, optimum = checked_packing(SHAPES[kind])
    assert packing.bound == optimum
    assert kind in {conflict.kind for conflict in packing.amounts}


@pytest.mark.parametrize(("name", "shares"), [("triangle", [3]), ("puzzle", [2, 2, 2, 2, 1])])
def test_the_smallest_demos_take_a_few_triangles_with_whole_shares(name, shares):
    packing, optimum = checked_packing(load_demo(name).signed)
    assert Counter(conflict.kind for conflict in packing.amounts).keys() == {"triangle"}
    assert len(packing.shares) <= len(shares)
    assert all(share.is_integer() for share in packing.shares)
    assert sum(packing.shares) == optimum


@pytest.mark.parametrize("name", ["showcase", "tour", "karate", "florentine", "penguins", "star"])
def test_conflicts_explain_the_whole_optimum_of(name):
    cost = solve_exact(load_demo(name)).cost
    assert pack_conflicts(load_demo(name), cost).bound == pytest.approx(cost, rel=1e-9)
