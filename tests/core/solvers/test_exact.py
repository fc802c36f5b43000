import math
import threading

import networkx as nx
import numpy as np
import pytest
from oracles import brute_force_optimum, cost_of
from solver_cases import DEGENERATE, KINDS, random_signed, signs_of, triangle_ilp_optimum

from pwcc.core import InputError, Instance, Partition
from pwcc.core.solvers import exact
from pwcc.core.solvers.exact import solve_exact


def assert_proves(signed, optimum, **options):
    result = solve_exact(Instance(signed), time_limit=math.inf, **options)
    assert result.optimal
    assert result.cost == pytest.approx(optimum, rel=1e-9, abs=0)
    assert result.cost == pytest.approx(cost_of(signed, result.partition.labels), rel=1e-12, abs=0)
    assert result.lower_bound <= optimum * (1 + 1e-14)


@pytest.fixture
def poor_start(monkeypatch):
    """The usual start is nearly always optimal already, which would hide a proof that prunes too much."""
    monkeypatch.setattr(exact, "quick_clustering", lambda signed: Partition(np.arange(len(signed))))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_optimum_matches_brute_force(kind, poor_start):
    for seed in range(48):
        signed = random_signed(kind, 3 + seed % 8, seed)
        assert_proves(signed, brute_force_optimum(signed))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["unit", "zeros", "real", "matching", "sparse"])
def test_optimum_matches_an_independent_ilp(kind):
    for seed in range(40):
        signed = random_signed(kind, 9 + seed % 3 + 3 * (kind == "sparse"), seed)
        assert_proves(signed, triangle_ilp_optimum(signed))


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_instances_are_proved(name):
    assert_proves(DEGENERATE[name], brute_force_optimum(DEGENERATE[name]))


def test_vertices_without_any_weight_are_left_alone(poor_start):
    partition = solve_exact(Instance(np.pad(random_signed("unit", 8, 0), (0, 3)))).partition
    assert partition.clusters[-3:] == ((8,), (9,), (10,))


def test_the_gap_of_the_line_graph_of_k6_is_closed(poor_start):
    assert_proves(signs_of(nx.line_graph(nx.complete_graph(6))), 35)


def test_clusters_of_two_are_a_maximum_weight_matching(poor_start):
    """With more than 64 vertices, sets take several words."""
    graph = nx.random_regular_graph(3, 90, seed=1)
    graph.remove_edges_from([clique[:2] for clique in nx.find_cliques(graph) if len(clique) > 2])
    rng = np.random.default_rng(0)
    nx.set_edge_attributes(graph, {edge: int(rng.integers(20, 24)) for edge in graph.edges}, "weight")
    weights = nx.to_numpy_array(graph)
    matched = sum(graph.edges[edge]["weight"] for edge in nx.max_weight_matching(graph))
    signed = np.where(weights > 0, weights, 1000 * (np.eye(90) - 1))
    assert_proves(signed, weights.sum() / 2 - matched)


@pytest.mark.parametrize("factor", [1e-9, 0.1, 1e9])
def test_scaling_the_weights_scales_the_optimum(factor):
    for kind in ("unit", "real"):
        signed = random_signed(kind, 24, 0)
        assert_proves(signed * factor, solve_exact(Instance(signed)).cost * factor)


@pytest.mark.parametrize("kind", ["unit", "real", "matching"])
def test_bound_is_valid_wherever_the_search_is_cut_off(kind, poor_start, ticking_clock):
    instance = Instance(random_signed(kind, 28, 1))
    optimum = solve_exact(instance, time_limit=math.inf).cost
    results = [solve_exact(instance, time_limit=limit) for limit in [*range(1, 120, 4), 10**6]]
    for result in results:
        assert result.lower_bound <= optimum * (1 + 1e-14)
        assert result.optimal <= (result.cost == pytest.approx(optimum, rel=1e-9))
    assert not results[0].optimal
    assert results[-1].optimal


def test_result_is_no_worse_than_the_start(poor_start, ticking_clock):
    instance = Instance(random_signed("real", 20, 0))
    best = solve_exact(instance, time_limit=math.inf)
    assert solve_exact(instance, time_limit=1, start=best.partition).cost == best.cost


def test_progress_comes_on_the_calling_thread_and_cancelling_leaves_no_worker():
    class Cancelled(BaseException):
        pass

    reports = []

    def progress(report):
        reports.append((threading.current_thread(), report))
        if len(reports) == 8:
            raise Cancelled

    before = set(threading.enumerate())
    with pytest.raises(Cancelled):
        solve_exact(Instance(random_signed("unit", 150, 0)), progress=progress)
    assert set(threading.enumerate()) <= before
    assert {thread for thread, _ in reports} == {threading.current_thread()}
    costs, bounds = zip(*((report.cost, report.lower_bound) for _, report in reports), strict=True)
    assert list(costs) == sorted(costs, reverse=True)
    assert list(bounds) == sorted(bounds)
    assert bounds[-1] < costs[-1]


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("time_limit", 0),
        ("time_limit", math.nan),
        ("time_limit", "60"),
        ("progress", 3),
        ("start", [0, 0]),
        ("start", Partition([0, 0, 1])),
        ("instance", np.zeros((2, 2))),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(InputError, match=name):
        solve_exact(**{"instance": Instance(np.zeros((2, 2))), name: value})
