"""A broken stage is named, and a right one never is."""

import json
from dataclasses import replace

import numpy as np
import pytest
from examples import EDGE_CASES, pseudometric_instances, signed_instances
from hypothesis import given, settings
from hypothesis import strategies as st
from planted_bugs import BUGS, planted

from pwcc.core import Instance, Parameters, Partition, solve
from pwcc.core.checks import check_stages, first_broken, summarise_stages
from pwcc.core.plugins.table import FUNCTIONS, STAGES
from pwcc.core.saving.run_file import SavedRun, read_run_file, run_file_text
from pwcc.core.stages.initial import initial_clustering
from pwcc.core.stages.walk import walk_atoms
from pwcc.demo_data import load_demo


def broken_run(key):
    function, demo, changes, options = BUGS[key]
    return solve(load_demo(demo), Parameters(**options), stages=planted(function, *changes))


def verdict(run):
    return first_broken(check_stages(run, time_limit=60))


def test_every_stage_has_at_least_two_planted_bugs():
    assert all([stage for stage, _ in BUGS].count(key) >= 2 for key in STAGES)


@pytest.mark.parametrize(
    "key",
    [pytest.param(key, marks=[pytest.mark.slow] * (key[1] == "uniform clocks")) for key in BUGS],
    ids=": ".join,
)
@pytest.mark.slow
def test_a_planted_bug_is_found_in_its_stage(key):
    broken = verdict(broken_run(key))
    assert broken is not None
    assert (broken.stage, broken.own) == (key[0], True)
    assert len(set(broken.difference.texts)) == 2
    json.dumps(broken.to_dict(), allow_nan=False)


def test_the_first_pair_that_differs_is_named_with_both_values():
    run, right = broken_run(("walk", "t is ignored")), solve(load_demo("chain"), Parameters(walk_length=3))
    difference = verdict(run).difference
    assert difference.vertices == ("a1", "a2")
    assert (difference.found, difference.expected) == pytest.approx(
        (run.walk.gamma[0, 1], right.walk.gamma[0, 1])
    )


@pytest.mark.parametrize("key", [("walk", "no plain step"), ("coverage", "no scaling down")], ids=": ".join)
@pytest.mark.slow
def test_a_broken_run_is_still_broken_in_its_run_file(key):
    run = broken_run(key)
    opened = read_run_file(run_file_text(SavedRun(run)).encode(), "run.json").run
    assert verdict(opened) == verdict(run)


def test_of_two_broken_stages_the_first_is_named():
    stages = planted("walk_atoms", "np.log(2), steps)", "np.log(2), 9)") | planted(
        "round_solution", " / solution.masses", ""
    )
    checks = check_stages(solve(load_demo("tour"), stages=stages))
    assert [check.status for check in checks] == ["holds"] * 2 + ["broken"] + ["not checked"] * 5
    assert summarise_stages(checks).startswith("First broken stage: walk. Your walk departs from §3.5.")


def test_the_papers_own_stages_are_checked_too():
    run = solve(load_demo("tour"))
    broken = verdict(replace(run, walk=walk_atoms(run.instance, run.atoms.partition, steps=5)))
    assert (broken.stage, broken.own) == ("walk", False)


@pytest.mark.parametrize("options", [{}, {"constants": "paper"}, {"lp_method": "bounded"}], ids=str)
@pytest.mark.parametrize("name", ["tour", "zero-distances"])
@pytest.mark.slow
def test_every_stage_holds_on_a_demo(name, options):
    checks = check_stages(solve(load_demo(name), Parameters(**options)))
    assert summarise_stages(checks) == "All 8 stages meet their definitions."


@pytest.mark.parametrize("instance", EDGE_CASES.values(), ids=EDGE_CASES)
def test_an_odd_instance_raises_no_alarm(instance):
    assert first_broken(check_stages(solve(instance), time_limit=0)) is None


@pytest.mark.slow
@settings(max_examples=30)
@given(
    signed_instances() | pseudometric_instances(),
    st.builds(
        Parameters,
        epsilon=st.sampled_from([0.05, 0.5, 1]),
        beta=st.sampled_from([0.0485, 1, 2]),
        walk_length=st.sampled_from([0, 1, 7, 400]),
        order=st.sampled_from([None, 3]),
        samples=st.sampled_from([None, 7]),
    ),
    st.sampled_from([0, 3, 60]),
)
@pytest.mark.slow
def test_no_setting_and_no_range_of_weights_raises_an_alarm(instance, parameters, decades):
    scales = np.triu(10 ** np.random.default_rng(0).uniform(-decades, decades, instance.signed.shape))
    assert verdict(solve(Instance(instance.signed * (scales + scales.T)), parameters)) is None


@pytest.mark.slow
def test_copies_of_the_papers_stages_raise_no_alarm():
    copies = {name: planted(name)[name] for name in FUNCTIONS}
    assert verdict(solve(load_demo("tour"), stages=copies)) is None


@pytest.mark.slow
def test_a_start_may_break_ties_in_its_own_way():
    def initial(instance, distances, rng):
        # Of the ring's equally cheap clusterings, round-off of this kind always prefers the same ones.
        tilt = 1 + 1e-11 * np.add.outer(np.arange(instance.n), np.arange(instance.n))
        return initial_clustering(Instance(instance.signed * tilt), distances, rng).partition

    assert verdict(solve(load_demo("tour"), stages={"initial_clustering": initial})) is None


def test_a_stage_with_nothing_to_check_says_why():
    run = solve(load_demo("karate"), Parameters(samples=1, epsilon=0.05), initial=Partition(range(34)))
    checks = check_stages(run)
    assert [check.stage for check in checks if check.status == "not checked"] == ["initial", "rounding"]
    assert "2 could not be checked" in summarise_stages(checks)
