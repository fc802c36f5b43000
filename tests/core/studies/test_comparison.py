from itertools import combinations

import numpy as np
import plotly.graph_objects as go

from pwcc.core import Instance, Parameters, solve
from pwcc.core.studies.comparison import compare_runs
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.studies.comparison import overview_figure, stage_figure
from pwcc.explorer.text import study_sentences

TOUR = load_demo("tour")


def joined(run):
    clusters = run.instance.named(run.rounding.partition)
    return {frozenset(pair) for cluster in clusters for pair in combinations(cluster, 2)}


def test_a_run_does_not_differ_from_its_repeat():
    comparison = compare_runs(solve(TOUR), solve(TOUR))
    assert [stage.changed_pairs for stage in comparison.stages] == [0] * 7
    assert "is the pinned one" in study_sentences.comparison(comparison)


def test_each_setting_first_shows_in_the_stage_that_reads_it():
    pinned = solve(TOUR)
    stages = {
        "atoms": {"beta": 2},
        "walk": {"walk_length": 9},
        "admissible": {"epsilon": 1},
        "samples": {"order": 3},
    }
    for key, change in stages.items():
        comparison = compare_runs(pinned, solve(TOUR, Parameters(**change)))
        assert comparison.first_difference.key == key
        assert len(comparison.changed_settings) == 1


def test_the_figures_draw_both_costs_and_exactly_the_pairs_that_changed():
    pinned, current = solve(TOUR), solve(TOUR, Parameters(walk_length=0))
    comparison, drawing = compare_runs(pinned, current), Drawing.of(current)
    bars = {trace.name: trace.x for trace in go.Figure(overview_figure(comparison).spec).data}
    assert (bars["pinned"][-1], bars["current"][-1]) == (pinned.rounding.cost, current.rounding.cost)
    figure = stage_figure(comparison, "rounding", Drawing.of(pinned), drawing)
    (heatmap,) = go.Figure(figure.spec).select_traces({"type": "heatmap"})
    names = [TOUR.names[vertex] for vertex in drawing.placement.order]
    parted = {frozenset((names[u], names[v])) for u, v in np.argwhere(np.asarray(heatmap.z) < 0)}
    assert parted == joined(pinned) - joined(current) != set()
    assert comparison["rounding"].changed_pairs == len(joined(pinned) ^ joined(current))


def test_vertices_are_matched_by_name():
    signed = np.array([[0, 1, -2], [1, 0, -2], [-2, -2, 0]])
    pinned, current = solve(Instance(signed, "abc")), solve(Instance(signed[::-1, ::-1], "cba"))
    comparison = compare_runs(pinned, current)
    assert comparison.same_weights
    assert comparison["rounding"].changed_pairs == 0
    edited = compare_runs(pinned, solve(Instance(signed, "cba")))
    assert edited["rounding"].changed_pairs == 2
    assert "other weights" in study_sentences.comparison(edited)


def test_runs_on_other_vertices_share_no_pairs_and_no_optimum():
    comparison = compare_runs(solve(TOUR), solve(load_demo("triangle")))
    assert {stage.changed_pairs for stage in comparison.stages} == {None}
    assert [trace["name"] for trace in overview_figure(comparison).spec["data"]] == ["pinned", "current"]
    assert "different vertices" in study_sentences.comparison(comparison)


def test_an_abort_on_one_side_is_a_difference():
    pinned = solve(TOUR, Parameters(constants="paper"))
    comparison = compare_runs(pinned, solve(TOUR, Parameters(constants="paper", samples=1)))
    assert comparison.first_difference.key == "samples"
    assert study_sentences.comparison(comparison).endswith("to an abort.")
