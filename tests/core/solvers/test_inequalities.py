"""The inequality LP: its rows, its bound, and its tree with the heuristics off."""

import math
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from oracles import brute_force_optimum, enumerated_cluster_lp
from solver_cases import KINDS, every_set, random_signed, signs_of, symmetric

from pwcc.core import Instance, solve_exact
from pwcc.core.budget import Budget
from pwcc.core.generators import planted
from pwcc.core.solvers.branching.priced_root import PricedRoot
from pwcc.core.solvers.inequalities import ascent
from pwcc.core.solvers.inequalities.ascent import Ascent
from pwcc.core.solvers.inequalities.proximal import InequalityLP
from pwcc.core.solvers.inequalities.rows import MAX_TERMS, Rows
from pwcc.core.solvers.inequalities.separation import Separator
from pwcc.core.solvers.numerics.scaling import rescale
from pwcc.core.solvers.search import incumbent as incumbent_module
from pwcc.core.solvers.search.incumbent import Incumbent
from pwcc.core.solvers.triangle.triangle_lp import solve_triangle_lp


def numbers_of(terms, size):
    """b, for each inequality."""
    return np.array([[(row == v).sum() - (row == -v).sum() for v in range(1, size + 1)] for row in terms])


def random_terms(rng, count, size):
    vertices = rng.integers(size + 1, size=(count, MAX_TERMS)) * (rng.random((count, MAX_TERMS)) < 0.5)
    signs = rng.choice([-1, 1], (count, size + 1))
    return np.sort(vertices * np.take_along_axis(signs, vertices, 1), axis=1).astype(np.int16)


def exact_lagrangian(numbers, multipliers, weights):
    rows = [(b.tolist(), Fraction(amount)) for b, amount in zip(numbers, multipliers, strict=True)]
    total = -sum(amount * sum(x * (x - 1) // 2 for x in b) for b, amount in rows)
    for u, v in combinations(range(len(weights)), 2):
        load, weight = -sum(amount * b[u] * b[v] for b, amount in rows), Fraction(weights[u, v])
        total += min(load + max(-weight, 0), max(weight, 0))
    return total


def solved(signed, rounds):
    scaled = rescale(signed)
    lp = InequalityLP(scaled.weights)
    for _ in range(rounds):
        lp.advance(Budget())
    return scaled.from_ticks(lp.bound)


@pytest.mark.parametrize("kind", KINDS)
def test_any_multipliers_give_a_bound_just_below_the_exact_lagrangian(kind):
    for seed in range(10):
        rng, weights = np.random.default_rng(seed), rescale(random_signed(kind, 7, seed)).weights
        terms = random_terms(rng, 12, 7)
        multipliers = np.abs(weights).max() * 10 ** rng.uniform(-12, 0, 12)
        exact = exact_lagrangian(numbers_of(terms, 7), multipliers, weights)
        bound = Rows(terms).bound(multipliers, weights[np.tril_indices(7, -1)])
        assert exact - 1e-10 * multipliers.sum() <= bound <= exact <= brute_force_optimum(weights)


def test_separated_inequalities_are_violated_yet_hold_for_every_cluster():
    rng = np.random.default_rng(0)
    together = symmetric(rng.random((9, 9)) ** 2) + np.eye(9)
    separator = Separator(together, rng)
    stars = separator.stars(200)
    terms = np.concatenate([stars, separator.variants(stars, 200)])
    numbers, rows = numbers_of(terms, 9), Rows(terms)
    assert ((numbers < 0).sum(axis=1) > 1).any()
    first, second = np.tril_indices(9, -1)
    for row, b in enumerate(numbers):
        entries = slice(rows.starts[row], rows.starts[row + 1])
        pairs, factors = rows.pairs[entries], rows.factors[entries].astype(int)
        assert together[first, second][pairs] @ factors > rows.limits[row]
        sets = every_set(9) if row % 20 == 0 else np.ones((1, 9), dtype=bool)
        assert ((sets[:, first] & sets[:, second])[:, pairs] @ factors <= sets @ (b * (b - 1) // 2)).all()


@pytest.mark.parametrize("kind", ["unit", "zeros", "real", "matching", "sparse"])
def test_the_bound_never_exceeds_the_cluster_lp(kind):
    for seed in range(5):
        signed = random_signed(kind, 8, seed)
        assert (
            0.8 * enumerated_cluster_lp(signed) <= solved(signed, 20) <= enumerated_cluster_lp(signed) + 1e-9
        )


@pytest.mark.parametrize(
    ("graph", "triangle_lp", "optimum"),
    [(nx.star_graph(6), 3, 5), (nx.complete_bipartite_graph(3, 5), 7.5, 12)],
    ids=["star", "bipartite"],
)
def test_the_bound_closes_gaps_of_the_triangle_lp(graph, triangle_lp, optimum):
    signed = signs_of(graph)
    assert brute_force_optimum(signed) == optimum
    assert solve_triangle_lp(signed, Budget()).value == pytest.approx(triangle_lp)
    assert solved(signed, 60) == pytest.approx(optimum, abs=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_branching_never_passes_the_optimum_and_finds_it(kind, monkeypatch):
    monkeypatch.setattr(incumbent_module, "polish", lambda weights, labels: labels)
    for name, value in {"_SMALL_GAP": 2, "_PATIENCE": 1, "_SLOW": 0.5, "_ROUNDS_PER_OFFER": 1}.items():
        monkeypatch.setattr(ascent, name, value)
    proved = 0
    for seed in range(8):
        scaled = rescale(random_signed(kind, 6 + seed % 3, seed))
        optimum, incumbent = brute_force_optimum(scaled.weights), Incumbent(scaled, np.arange(6 + seed % 3))
        climb = Ascent(incumbent, branching=True)
        for _ in range(60):
            if not climb.finished:
                climb.advance(Budget(), 0.0)
                assert climb.bound <= optimum
        assert climb.finished <= (incumbent.cost == pytest.approx(optimum, rel=1e-9))
        proved += climb.finished
    assert proved


@pytest.mark.parametrize("kind", KINDS)
def test_a_split_keeps_the_cost_of_every_clustering_on_its_side(kind):
    for seed in range(6):
        weights = rescale(random_signed(kind, 6, seed)).weights
        nodes = [InequalityLP(weights)]
        for _ in range(3):
            for node in nodes:
                node.advance(Budget())
            nodes = [child for node in nodes for child in node.split(np.abs(weights).sum() / 2)]
        optima = []
        for node in nodes:
            changed = np.zeros((6, 6))
            changed[np.tril_indices(6, -1)] = node._weights
            optima.append(node._paid + brute_force_optimum(changed + changed.T))
            assert node.bound <= optima[-1]
        assert min(optima) == brute_force_optimum(weights)


def test_branching_closes_the_gap_of_an_odd_cycle(monkeypatch):
    """Half of each edge is a solution of the cluster LP, which only branching excludes."""
    monkeypatch.setattr(ascent, "_SMALL_GAP", 1)
    signed = signs_of(nx.cycle_graph(7))
    scaled = rescale(np.where(signed > 0, 4, 5 * signed))
    for branching, expected in [(False, 14), (True, 16)]:
        climb = Ascent(Incumbent(scaled, np.arange(7)), branching=branching)
        for _ in range(80):
            climb.advance(Budget(), 0.0)
        assert scaled.from_ticks(climb.bound) == pytest.approx(expected, abs=1e-3)


def test_a_noisy_instance_is_proved_without_the_cluster_lp(monkeypatch):
    instance = Instance(np.sign(planted(60, 3, 0.25).signed))
    optimum = solve_exact(instance, time_limit=math.inf).cost

    def idle(node, incumbent, budget):
        budget.report("")
        return [node]

    monkeypatch.setattr(PricedRoot, "expand", idle)
    result = solve_exact(instance)
    assert (result.cost, result.optimal) == (optimum, True)
