"""Each way of closing the gap, made to work alone and to find the optimum itself.

The heuristics are off. A start just above the optimum leaves the least room, so that pruning too much shows.
"""

import functools

import numpy as np
import pytest
from oracles import brute_force_optimum, enumerated_cluster_lp
from solver_cases import KINDS, all_costs, every_clustering, every_set, random_signed

from pwcc.core import Instance
from pwcc.core.budget import Budget
from pwcc.core.solvers.branching import branch_and_cut, priced_root
from pwcc.core.solvers.branching.branch_and_cut import ListedNode
from pwcc.core.solvers.branching.cycle_branching import CycleTree
from pwcc.core.solvers.branching.priced_root import PricedRoot
from pwcc.core.solvers.cluster.column_generation import solve_cluster_lp
from pwcc.core.solvers.inequalities import ascent
from pwcc.core.solvers.numerics import bitsets
from pwcc.core.solvers.numerics.contraction import contract, sunk_cost
from pwcc.core.solvers.numerics.scaling import rescale
from pwcc.core.solvers.pricing import exact_pricing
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
def no_heuristics(monkeypatch):
    for module in (incumbent_module, priced_root):
        monkeypatch.setattr(module, "polish", lambda weights, labels: labels)
    monkeypatch.setattr(PricedRoot, "_round", lambda self, incumbent: None)


def singletons(scaled):
    return Incumbent(scaled, np.arange(len(scaled.weights)))


def second_best(scaled):
    costs = all_costs(scaled.weights)
    dearer = np.where(costs > costs.min() * (1 + 1e-8), costs, np.inf)
    return Incumbent(scaled, every_clustering(len(scaled.weights))[dearer.argmin()].copy())


starts = pytest.mark.parametrize("start", [singletons, second_best])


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
@starts
@pytest.mark.parametrize("pricing", ["dolls", "semidefinite"])
def test_listing_and_searching_finds_the_optimum(start, pricing, monkeypatch):
    def without_dolls(weights, prices, floor, dolls, *rest):
        return exact_pricing.list_sets(weights, prices, floor, None, *rest)

    if pricing == "semidefinite":
        monkeypatch.setattr(priced_root, "list_sets", without_dolls)
    for scaled, optimum in instances_with_a_gap():
        incumbent = start(scaled)
        assert len(exhaust(PricedRoot(incumbent), incumbent, optimum)) == 2


def test_a_list_that_does_not_fit_is_tried_again_only_in_a_smaller_gap(monkeypatch):
    scaled, optimum = instances_with_a_gap()[0]
    root = PricedRoot(incumbent := singletons(scaled))
    with monkeypatch.context() as crowded:
        crowded.setattr(priced_root, "list_sets", lambda *arguments: None)
        assert root.expand(incumbent, Budget()) == [root]
    assert root.expand(incumbent, Budget()) == [root]
    exhaust(root, second_best(scaled), optimum)


@starts
def test_branch_and_cut_finds_the_optimum_among_all_sets(start, monkeypatch):
    monkeypatch.setattr(branch_and_cut, "_SEARCH_WORK", 0)
    sets, with_cuts = every_set(9), 0
    for scaled, optimum in instances_with_a_gap():
        costs = Instance(scaled.weights).cluster_costs(sets)
        root = ListedNode(
            9, bitsets.pack(sets), 0.0, costs, 0.0, costs, np.zeros((0, 3), dtype=np.int64), 0.0
        )
        with_cuts += any(len(node.cuts) for node in exhaust(root, start(scaled), optimum))
    assert with_cuts >= 5


@starts
@pytest.mark.parametrize(
    "tree", [CycleTree, functools.partial(ascent.Ascent, branching=True)], ids=["cycles", "rows"]
)
def test_branching_on_a_relaxation_finds_the_optimum(tree, start, monkeypatch):
    monkeypatch.setattr(ascent, "_SMALL_GAP", 1.0)
    for scaled, optimum in instances_with_a_gap()[::2]:
        search = tree(incumbent := start(scaled))
        while not search.finished:
            search.advance(Budget())
            assert search.bound <= optimum
        assert scaled.round_up(search.bound) >= incumbent.goal()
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
