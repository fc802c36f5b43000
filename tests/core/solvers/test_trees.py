"""Each way of closing the gap, made to work alone and to find the optimum itself."""

import functools

import numpy as np
import pytest
from oracles import brute_force_optimum, enumerated_cluster_lp
from solver_cases import KINDS, every_set, random_signed

from pwcc.core import Instance
from pwcc.core.budget import Budget
from pwcc.core.solvers.branching import branch_and_cut, branch_and_price
from pwcc.core.solvers.branching.branch_and_cut import ListedNode
from pwcc.core.solvers.branching.branch_and_price import PricedNode
from pwcc.core.solvers.branching.cycle_branching import rising_bounds
from pwcc.core.solvers.cluster.column_generation import solve_cluster_lp
from pwcc.core.solvers.numerics import bitsets
from pwcc.core.solvers.numerics.contraction import contract, sunk_cost
from pwcc.core.solvers.numerics.scaling import rescale
from pwcc.core.solvers.search import incumbent as incumbent_module
from pwcc.core.solvers.search.incumbent import Incumbent
from pwcc.core.solvers.search.reduction import independent_parts, safe_groups


@functools.cache
def instances_with_a_gap():
    """Instances in ticks whose cluster LP is below their optimum, each with that optimum."""
    found = []
    for kind, count in (("matching", 30), ("unit", 300), ("real", 200)):
        for seed in range(count):
            signed = random_signed(kind, 9, seed)
            if solve_cluster_lp(signed, Budget()).masses.min() > 0.99:
                continue
            if enumerated_cluster_lp(signed) < brute_force_optimum(signed) - 1e-6:
                scaled = rescale(signed)
                found.append((scaled, brute_force_optimum(scaled.weights)))
    assert len(found) >= 20
    return found


@pytest.fixture(autouse=True)
def no_local_search(monkeypatch):
    monkeypatch.setattr(incumbent_module, "polish", lambda weights, labels: labels)


def singletons(scaled):
    return Incumbent(scaled, np.arange(len(scaled.weights)))


def exhaust(root, incumbent, optimum):
    """Expand every node, checking the bound after each, and return them all."""
    waiting, expanded = [root], []
    while waiting:
        expanded.append(waiting.pop())
        waiting += expanded[-1].expand(incumbent, Budget())
        assert min([incumbent.goal(), *(node.bound for node in waiting)]) <= optimum
    assert incumbent.cost == pytest.approx(optimum, rel=1e-9)
    return expanded


@pytest.mark.slow
def test_listing_and_searching_finds_the_optimum(monkeypatch):
    monkeypatch.setattr(PricedNode, "_round", lambda self, incumbent: None)
    for scaled, optimum in instances_with_a_gap():
        incumbent = singletons(scaled)
        assert len(exhaust(PricedNode.root(incumbent), incumbent, optimum)) == 2


@pytest.mark.slow
def test_branch_and_price_finds_the_optimum_when_no_list_fits(monkeypatch):
    monkeypatch.setattr(branch_and_price, "list_sets", lambda *arguments: None)
    nodes = 0
    for scaled, optimum in instances_with_a_gap():
        incumbent = singletons(scaled)
        nodes += len(exhaust(PricedNode.root(incumbent), incumbent, optimum))
    assert nodes > 2 * len(instances_with_a_gap())


def test_branch_and_cut_finds_the_optimum_among_all_sets(monkeypatch):
    monkeypatch.setattr(branch_and_cut, "_SEARCH_WORK", 0)
    sets, with_cuts = every_set(9), 0
    for scaled, optimum in instances_with_a_gap():
        costs = Instance(scaled.weights).cluster_costs(sets)
        root = ListedNode.from_list(np.arange(9), bitsets.pack(sets), 0.0, costs)
        with_cuts += any(len(node.cuts) for node in exhaust(root, singletons(scaled), optimum))
    assert with_cuts >= 5


def test_branching_on_the_triangle_lp_finds_the_optimum():
    for scaled, optimum in instances_with_a_gap():
        incumbent = singletons(scaled)
        bounds = list(rising_bounds(incumbent, Budget()))
        assert max(bounds) <= optimum
        assert bounds[-1] >= incumbent.goal()
        assert incumbent.cost == pytest.approx(optimum, rel=1e-9)


@pytest.mark.parametrize("kind", KINDS)
def test_merging_and_splitting_keep_the_optimum(kind):
    merges = 0
    for seed in range(60):
        weights = rescale(random_signed(kind, 3 + seed % 6, seed)).weights
        groups = safe_groups(weights)
        merged = contract(weights, groups)
        parts = [merged[np.ix_(part, part)] for part in independent_parts(merged)]
        assert sunk_cost(weights, groups) + sum(map(brute_force_optimum, parts)) == brute_force_optimum(
            weights
        )
        merges += len(weights) - len(merged)
    assert merges > 0
