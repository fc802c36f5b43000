"""Whole runs."""

import json

import numpy as np
import pytest
from examples import EDGE_CASES, pseudometric_instances, signed_instances
from hypothesis import given
from hypothesis import strategies as st
from oracles import brute_force_optimum, cost_of, enumerated_cluster_lp, set_cost

from pwcc.core import InputError, Instance, Parameters, solve
from pwcc.core.budget import Budget
from pwcc.core.generators import planted
from pwcc.core.pipeline import run_stages
from pwcc.demo_data import load_demo

SLIDERS = st.builds(
    Parameters,
    epsilon=st.floats(0.2, 1),
    beta=st.sampled_from([0.01, 0.0485, 1, 2]),
    walk_length=st.integers(0, 30),
)


def assert_sound(run):
    signed, solution = run.instance.signed, run.coverage.solution
    optimum = brute_force_optimum(signed)
    assert run.lower_bound <= optimum + 1e-9
    assert optimum - 1e-9 <= run.cost <= run.rounding.cost
    assert not run.optimal or run.cost == pytest.approx(optimum)
    for stage in (run.initial, run.atoms, run.rounding):
        assert stage.cost == pytest.approx(cost_of(signed, stage.partition.labels))
    assert run.cost == pytest.approx(cost_of(signed, run.best.labels))
    assert (solution.masses > 0).all()
    np.testing.assert_allclose(solution.masses @ solution.sets, 1, atol=1e-9)
    costs = [set_cost(signed, np.flatnonzero(members).tolist()) for members in solution.sets]
    assert solution.value == pytest.approx(solution.masses @ costs)
    return optimum


@given(signed_instances() | pseudometric_instances(), SLIDERS, st.integers(0, 5))
def test_every_run_has_a_valid_bound_true_costs_and_a_z_that_covers_each_vertex_once(
    instance, parameters, seed
):
    run = solve(instance, parameters, seed)
    assert_sound(run)
    assert run.lower_bound >= enumerated_cluster_lp(instance.signed) - 1e-6


@given(pseudometric_instances(max_n=10), st.sampled_from([0.05, 0.5, 1]))
@pytest.mark.slow
def test_the_papers_constants_meet_theorems_1_1_and_1_2(instance, epsilon):
    run = solve(instance, Parameters(constants="paper", epsilon=epsilon))
    optimum = assert_sound(run)
    assert not run.theorem_obstacles
    assert run.coverage.solution.value <= (1 + epsilon) * optimum + 1e-12
    assert run.rounding.cost <= (2 + epsilon) * optimum


@pytest.mark.parametrize("options", [{}, {"constants": "paper"}, {"lp_method": "bounded"}], ids=str)
@pytest.mark.parametrize("instance", EDGE_CASES.values(), ids=EDGE_CASES)
def test_edge_cases_run_to_their_optimum(instance, options):
    run = solve(instance, Parameters(**options))
    assert run.cost == pytest.approx(assert_sound(run))
    assert json.loads(json.dumps(run.to_dict(), allow_nan=False))["optimal"] is True


@pytest.mark.parametrize(
    ("demo", "options", "reason"),
    [
        ("no-metric", {}, "no pseudometric"),
        ("tour", {"constants": "practical"}, "practical"),
        ("tour", {"beta": 0.0486}, "β is above"),
        ("tour", {"walk_length": 296}, "shorter than 297"),
        ("tour", {"kappa": 5}, "overrides κ"),
        ("tour", {"lp_method": "bounded"}, "order 3"),
    ],
)
def test_the_theorem_is_not_claimed_where_an_assumption_is_missing(demo, options, reason):
    run = solve(load_demo(demo), Parameters(**{"constants": "paper", **options}))
    assert len(run.theorem_obstacles) == 1
    assert reason in run.guarantee


def test_the_same_seed_gives_the_same_run_and_another_seed_does_not():
    first, again, other = (solve(planted(30, 3, 0.25), seed=seed).to_dict()["stages"] for seed in (1, 1, 2))
    assert first == again
    assert first["cluster_lp"] != other["cluster_lp"]


def test_a_late_setting_does_not_reshuffle_an_early_stage():
    one, two = (
        solve(load_demo("karate"), Parameters(epsilon=e, walk_length=t)) for e, t in ((0.5, 2), (0.2, 9))
    )
    assert one.initial == two.initial


@pytest.mark.parametrize("factor", [1e-9, 1e9])
@pytest.mark.parametrize("constants", ["practical", "paper"])
@pytest.mark.parametrize("instance", [load_demo("tour"), load_demo("karate"), planted(25, 3, 0.2)], ids=repr)
def test_scaling_the_weights_scales_the_costs_and_nothing_else(instance, constants, factor):
    plain, scaled = (
        solve(Instance(instance.signed * f), Parameters(constants=constants)) for f in (1, factor)
    )
    for stage in ("initial", "atoms", "rounding"):
        assert getattr(scaled, stage).partition == getattr(plain, stage).partition
        assert getattr(scaled, stage).cost / factor == pytest.approx(getattr(plain, stage).cost)
    assert scaled.admissible.pairs == plain.admissible.pairs
    np.testing.assert_allclose(scaled.coverage.solution.masses, plain.coverage.solution.masses)
    assert np.array([scaled.cost, scaled.lower_bound]) / factor == pytest.approx(
        [plain.cost, plain.lower_bound]
    )
    assert scaled.optimal == plain.optimal


@pytest.mark.parametrize(
    ("change", "first"),
    [
        ({"beta": 1}, "atoms"),
        ({"walk_length": 0}, "walk"),
        ({"epsilon": 0.9}, "admissible"),
        ({"order": 4}, "coverage"),
    ],
)
def test_a_slider_recomputes_only_the_stages_from_its_own_on(change, first):
    stored, computed = {}, []

    def memory(stage, key, compute):
        if (stage, key) not in stored:
            computed.append(stage)
            stored[stage, key] = compute()
        return stored[stage, key]

    run_stages(load_demo("tour"), Parameters(), 0, Budget(), 60, memory=memory)
    computed.clear()
    cached = run_stages(load_demo("tour"), Parameters(**change), 0, Budget(), 60, memory=memory)
    assert computed[0] == first
    assert cached.to_dict() == solve(load_demo("tour"), Parameters(**change)).to_dict()


def test_a_time_limit_returns_the_best_so_far_and_says_so():
    instance = planted(120, 4, 0.35)
    run = solve(instance, Parameters(constants="paper"), time_limit=0.001)
    assert run.timed_out
    assert not run.optimal
    assert "time limit" in run.notes[0]
    assert "10/3" in run.guarantee
    assert 0 <= run.lower_bound < run.cost == pytest.approx(cost_of(instance.signed, run.best.labels))


@pytest.mark.parametrize(
    "bad",
    [
        {"epsilon": 0},
        {"epsilon": float("nan")},
        {"epsilon": "0.5"},
        {"beta": 3},
        {"walk_length": 2.5},
        {"constants": "theory"},
        {"order": 2},
        {"samples": 0},
        {"kappa": -1},
    ],
    ids=str,
)
def test_a_bad_parameter_is_named(bad):
    with pytest.raises(InputError, match=f"^{next(iter(bad))} must be"):
        Parameters(**bad)
