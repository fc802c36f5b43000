"""The two LPs, and the certificate that is made of them."""

from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest
from oracles import brute_force_optimum, enumerated_cluster_lp
from scipy.linalg import block_diag
from solver_cases import DEGENERATE, KINDS, full_triangle_lp, random_signed, signs_of, symmetric

from pwcc.core import Instance
from pwcc.core.budget import Budget
from pwcc.core.generators import planted
from pwcc.core.solvers.certificate import certify, meets_bound
from pwcc.core.solvers.cluster import master
from pwcc.core.solvers.cluster.column_generation import solve_cluster_lp
from pwcc.core.solvers.pricing import exact_pricing
from pwcc.core.solvers.triangle import triangle_lp
from pwcc.core.solvers.triangle.triangle_lp import solve_triangle_lp

# The oracles' own tolerances cannot resolve the other kinds.
MODERATE = ("unit", "zeros", "real", "matching", "sparse")


def assert_feasible(solved, signed, allowed=True):
    assert solved.masses.min() > 0
    assert solved.masses @ solved.sets == pytest.approx(1, abs=1e-9)
    assert np.linalg.matrix_rank(solved.sets) == len(solved.sets)
    assert not ((solved.sets.T @ solved.sets) & ~(allowed | np.eye(len(signed), dtype=bool))).any()
    assert solved.value == pytest.approx(Instance(signed).cluster_costs(solved.sets) @ solved.masses)


@pytest.mark.parametrize("kind", MODERATE)
@pytest.mark.parametrize("first_order_rounds", [0, 500])
def test_triangle_lp_matches_the_full_model(kind, first_order_rounds, monkeypatch):
    monkeypatch.setattr(triangle_lp, "_MAX_ROUNDS", first_order_rounds)
    for seed in range(10):
        signed = random_signed(kind, 5 + seed, seed)
        solved = solve_triangle_lp(signed, Budget())
        x = solved.distances
        assert (x[:, :, None] + x[None] >= x[:, None] - 1e-12).all()
        assert np.array_equal(x, x.T.clip(0, 1))
        assert solved.value == pytest.approx(Instance(signed).fractional_cost(1 - x))
        assert solved.value == pytest.approx(full_triangle_lp(signed), abs=1e-6)
        assert meets_bound(solved.value, solved.lower_bound)


@pytest.mark.parametrize("kind", MODERATE)
def test_restricted_cluster_lp_matches_enumeration(kind):
    for seed in range(12):
        signed = random_signed(kind, 4 + seed % 6, seed)
        rng = np.random.default_rng(seed)
        allowed = symmetric(rng.random(signed.shape) < 1 - seed / 20)
        solved = solve_cluster_lp(
            signed, Budget(), allowed=allowed, columns=rng.random((9, len(signed))) < 0.5
        )
        expected = enumerated_cluster_lp(
            signed, lambda members, ok=allowed: all(ok[u, v] for u in members for v in members if u < v)
        )
        assert solved.optimal
        assert solved.value == pytest.approx(expected, abs=1e-7)
        assert_feasible(solved, signed, allowed)


def test_unrelated_blocks_add_up():
    blocks = [random_signed("matching", 5 + seed % 4, seed) for seed in range(25)]
    order = np.random.default_rng(0).permutation(sum(map(len, blocks)))
    signed = block_diag(*blocks)[np.ix_(order, order)]
    solved = solve_cluster_lp(signed, Budget())
    assert solved.optimal
    assert solved.value == pytest.approx(sum(map(enumerated_cluster_lp, blocks)))
    assert_feasible(solved, signed)


def test_exact_pricing_alone_reaches_the_cluster_lp(monkeypatch):
    monkeypatch.setattr(master.Master, "_price_heuristically", lambda *arguments: 0)
    solved = solve_cluster_lp(signs_of(nx.line_graph(nx.complete_graph(6))), Budget())
    assert solved.optimal
    assert solved.value == pytest.approx(30)


def test_a_known_bound_saves_the_exact_pricing(monkeypatch):
    monkeypatch.delattr(master.Master, "_price_exactly")
    assert solve_cluster_lp(signs_of(nx.line_graph(nx.complete_graph(6))), Budget(), known_bound=30).optimal


def test_karate_club_has_its_known_lp_values():
    certificate = certify(signs_of(nx.karate_club_graph()), Budget())
    assert certificate.triangle.value == pytest.approx(38.5)
    assert certificate.cluster_lp == pytest.approx(50)
    assert certificate.lower_bound == 50


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_certificate_is_complete_and_never_exceeds_the_optimum(kind):
    for seed in range(21):
        signed = random_signed(kind, 3 + seed % 7, seed)
        certificate = certify(signed, Budget())
        assert certificate.complete
        assert certificate.triangle.lower_bound <= certificate.cluster_lp * (1 + 1e-14)
        assert meets_bound(certificate.cluster_lp, certificate.lower_bound)
        assert certificate.lower_bound <= brute_force_optimum(signed) * (1 + 1e-14)


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_instances_have_both_lps(name):
    signed = DEGENERATE[name]
    certificate, solved = certify(signed, Budget()), solve_cluster_lp(signed, Budget())
    assert certificate.complete
    assert certificate.lower_bound == brute_force_optimum(signed)
    assert solved.value == pytest.approx(enumerated_cluster_lp(signed))
    assert_feasible(solved, signed)


@pytest.mark.parametrize("kind", ["unit", "real"])
@pytest.mark.slow
def test_bounds_are_valid_wherever_the_lps_are_cut_off(kind, ticking_clock):
    signed = random_signed(kind, 24, 0)
    full = certify(signed, Budget())
    finished = set()
    for limit in [*range(0, 60, 2), 200, 400, 10**5]:
        solved, cut = solve_cluster_lp(signed, Budget(limit)), certify(signed, Budget(4 * limit))
        assert_feasible(solved, signed)
        assert solved.lower_bound <= full.cluster_lp * (1 + 1e-14)
        assert solved.optimal <= (solved.value == pytest.approx(full.cluster_lp))
        assert cut.triangle.lower_bound <= full.triangle.value
        assert cut.lower_bound <= full.lower_bound * (1 + 1e-9)
        assert cut.complete <= (cut.cluster_lp is not None and cut.triangle.value is not None)
        finished.add(cut.complete)
    assert finished == {False, True}


def test_a_cut_off_proof_still_narrows_the_gap(monkeypatch, ticking_clock):
    monkeypatch.setattr(master, "_QUICK_WORK", 0)
    monkeypatch.setattr(exact_pricing, "_LONGEST_TURN", 1_000_000)
    solved = solve_cluster_lp(random_signed("unit", 70, 0), Budget(500))
    assert not solved.optimal
    assert solved.lower_bound > 0.7 * solved.value


@pytest.mark.parametrize("factor", [1e-9, 1e9])
@pytest.mark.parametrize("kind", ["unit", "zeros", "real"])
def test_scaling_the_weights_changes_only_the_costs(kind, factor):
    signed = random_signed(kind, 22, 3)
    plain, scaled = certify(signed, Budget()), certify(signed * factor, Budget())
    assert scaled.incumbent == plain.incumbent
    assert scaled.lower_bound == pytest.approx(plain.lower_bound * factor, rel=1e-12)
    assert np.array_equal(scaled.triangle.distances, plain.triangle.distances)
    assert np.array_equal(scaled.columns, plain.columns)


def test_concurrent_calls_give_the_same_certificate():
    signed = planted(40, 6, 0.3).signed
    with ThreadPoolExecutor(4) as pool:
        first, *others = pool.map(lambda _: certify(signed, Budget()), range(4))
    for other in others:
        assert (other.lower_bound, other.incumbent) == (first.lower_bound, first.incumbent)
        assert np.array_equal(other.columns, first.columns)


def test_a_large_planted_instance_is_certified():
    instance = planted(150, 5, 0.1)
    certificate = certify(instance.signed, Budget())
    assert meets_bound(instance.cost(certificate.incumbent), certificate.lower_bound)
