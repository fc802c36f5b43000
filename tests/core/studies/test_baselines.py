from dataclasses import replace

import numpy as np
import plotly.graph_objects as go
import pytest
from oracles import brute_force_optimum, enumerated_cluster_lp

from pwcc.core import Instance, Parameters, solve
from pwcc.core.budget import Budget
from pwcc.core.generators import planted
from pwcc.core.studies.baselines import Baselines, Method, run_baselines, seeds_around
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.studies.baselines import baselines_figure
from pwcc.explorer.inputs.settings import MAX_SEED
from pwcc.explorer.text import study_sentences

NOISY = planted(9, 3, 0.3, 1)


@pytest.fixture(scope="module")
def noisy():
    run = solve(NOISY, exact=True)
    return run, run_baselines(run, Budget(), seeds=range(6))


def line_names(run, study):
    return [
        trace.name for trace in go.Figure(baselines_figure(run, study).spec).select_traces({"mode": "lines"})
    ]


def test_the_papers_rows_are_what_solve_gives_on_each_seed(noisy):
    _, study = noisy
    for seed in study.seeds:
        run = solve(NOISY, seed=seed)
        assert study["paper"].costs[seed] == run.rounding.cost
        assert study["race"].costs[seed] == run.rounding.costs[0]
        assert study["start"].costs[seed] == run.initial.cost
    assert study["start"].variant == f"best of {len(run.initial.costs)} runs"
    assert study["paper"].variant == f"best of {len(run.rounding.costs)} races"


def test_more_tries_and_local_search_help_but_never_beat_the_optimum(noisy):
    _, study = noisy
    floor = brute_force_optimum(NOISY.signed) - 1e-9
    for better, worse in (("pivots", "pivot"), ("search", "pivot"), ("start", "lp-pivot"), ("paper", "race")):
        assert all(floor <= study[better].costs[s] <= study[worse].costs[s] + 1e-9 for s in study.seeds)
    assert study["search"].mean < study["pivot"].mean


def test_plain_pivot_pays_for_the_pair_opposite_its_pivot():
    run = solve(Instance([[0, 3, 4], [3, 0, -5], [4, -5, 0]]))
    study = run_baselines(run, Budget(), seeds=range(12))
    assert set(study["pivot"].costs.values()) == {3, 4, 5}
    assert set(study["pivots"].costs.values()) == {3}


def test_the_chart_draws_every_cost_both_lps_and_the_optimum(noisy):
    run, study = noisy
    figure = go.Figure(baselines_figure(run, study).spec)
    dots = {trace.meta["method"]: trace for trace in figure.data if trace.meta}
    for row, method in enumerate(study.methods):
        trace = dots[method.key]
        assert dict(zip((seed for (seed,) in trace.customdata), trace.x, strict=True)) == method.costs
        assert set(np.round(trace.y)) == {row}
    lines = {trace.name.rpartition(" ")[0]: trace.x[0] for trace in figure.select_traces({"mode": "lines"})}
    assert lines["Proven optimum"] == pytest.approx(brute_force_optimum(NOISY.signed))
    assert lines["Cluster LP"] == pytest.approx(enumerated_cluster_lp(NOISY.signed))
    assert lines["Triangle LP"] == run.certificate.triangle.value


def test_an_unproven_best_cost_is_not_called_the_optimum():
    run = solve(load_demo("line-graph"))
    study = run_baselines(run, Budget(), seeds=[0])
    assert {"Best found 35", "Cluster LP 30"} <= set(line_names(run, study))
    assert not any("optim" in name for name in line_names(run, study))
    assert "optimum is not shown" in study_sentences.baseline_notices(run, study)[0]
    assert study.best_cost(replace(run, cost=99.0)) == min(method.costs[0] for method in study.methods)


def test_lps_that_ran_out_of_time_are_missing_and_said_to_be():
    run = solve(load_demo("line-graph"))
    triangle = replace(run.certificate.triangle, distances=None, value=None, lower_bound=7.0)
    run = replace(run, certificate=replace(run.certificate, triangle=triangle, cluster_lp=None))
    study = run_baselines(run, Budget(), seeds=[0])
    assert not study["lp-pivot"].costs
    assert [name for name in line_names(run, study) if "LP" in name] == ["Triangle LP's bound so far 7"]
    assert sum("LP ran out of time" in notice for notice in study_sentences.baseline_notices(run, study)) == 2


@pytest.mark.parametrize(
    ("cost", "verdict"), [(9.9999, "beats it with 9.9999"), (10, "ties"), (11, "comes next")]
)
def test_the_sentence_says_who_won(cost, verdict):
    methods = (
        Method("search", "Local search", "", {0: cost}),
        Method("paper", "Paper's rounding", "", {0: 10}),
    )
    assert verdict in study_sentences.baselines(Baselines((0,), (0,), methods, 0))


def test_aborted_seeds_leave_only_the_simpler_methods():
    run = solve(load_demo("tour"), Parameters(constants="paper", samples=1))
    study = run_baselines(run, Budget(), seeds=[0, 1])
    assert (len(study["paper"].costs), len(study["pivot"].costs)) == (0, 2)
    assert "no clustering on any of 2 seeds" in study_sentences.baselines(study)


def test_seeds_that_there_was_no_time_for_are_counted(noisy):
    assert run_baselines(noisy[0], Budget(0)).missing == 32


@pytest.mark.parametrize("seed", [0, 31, 32, MAX_SEED])
def test_every_seed_of_a_block_gives_the_same_valid_block(seed):
    block = seeds_around(seed)
    assert seed in block
    assert block[-1] <= MAX_SEED
    assert {seeds_around(other) for other in block} == {block}
