"""The figures draw the run's own numbers, and stand up to odd instances."""

import colorsys
import json
import re
from itertools import product
from pathlib import Path

import numpy as np
import plotly.graph_objects as go
import pytest
from examples import EDGE_CASES, hostile_instance

from pwcc.core import Parameters, Partition, solve
from pwcc.core.generators import planted
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.stage_pictures import STAGES

SCENES = {picture.key: picture for stage in STAGES for picture in stage.pictures}


def drawn(key, drawing):
    return go.Figure(SCENES[key].figure(drawing).spec, _validate=False)


def traces(figure, kind):
    return [trace for trace in figure.data if trace.type == kind]


def vertex_trace(data, n):
    return next(trace for trace in data if trace.type == "scatter" and trace.hovertext and len(trace.x) == n)


@pytest.fixture(scope="module")
def tour():
    return Drawing.of(solve(load_demo("tour")))


ODD_RUNS = {
    **{name: (instance, {}) for name, instance in EDGE_CASES.items()},
    "paper": (load_demo("tour"), {"constants": "paper"}),
    "bounded": (load_demo("tour"), {"lp_method": "bounded"}),
    "all aborted": (load_demo("tour"), {"constants": "paper", "samples": 3}),
    "crowded": (planted(50, 3), {}),
    "huge": (planted(330, 3, 0), {}),
    "no coordinates": (load_demo("karate"), {}),
}


@pytest.mark.parametrize(("instance", "options"), ODD_RUNS.values(), ids=ODD_RUNS)
@pytest.mark.slow
def test_every_figure_is_valid_and_every_sentence_is_a_number_free_of_nan(instance, options):
    run = solve(instance, Parameters(**options))
    drawing = Drawing.of(run, (0, instance.n - 1)[: min(2, instance.n)])
    drawing = Drawing(run, drawing.placement, drawing.selection, ("overlay", run.best))
    for stage in STAGES:
        assert "nan" not in stage.sentence(drawing).split()
        for picture in stage.pictures:
            figure = picture.figure(drawing)
            assert go.Figure(figure.spec | {"frames": figure.spec["frames"][-1:]}).data
            assert json.loads(figure.json, parse_constant=pytest.fail)["data"]


@pytest.mark.parametrize(("key", "position", "values"), [("signs", 0, "signed"), ("moments", 0, "together")])
def test_a_heatmap_holds_the_matrix_in_the_order_of_its_labels(tour, key, position, values):
    heatmap = traces(drawn(key, tour), "heatmap")[position]
    order = [tour.run.instance.names.index(name.strip("\u200b")) for name in heatmap.x]
    matrix = getattr(tour.run.instance if values == "signed" else tour.run.relaxation, values)
    off = ~np.eye(12, dtype=bool)
    np.testing.assert_allclose(np.array(heatmap.z)[off], matrix[np.ix_(order, order)][off])
    assert list(heatmap.meta["vertices"]) == order


def test_the_margins_colour_is_the_verdict_of_the_test(tour):
    margin, weight, gamma = traces(drawn("margin", tour), "heatmap")
    off = ~np.eye(10, dtype=bool)
    np.testing.assert_array_equal(
        np.array(margin.z)[off] > 0, np.array(weight.z)[off] < 8 * np.array(gamma.z)[off]
    )
    assert (np.array(margin.z)[off] > 0).sum() == 2 * len(tour.run.admissible.pairs)


def test_the_rounding_draws_one_line_for_each_pair_it_pays_for(tour):
    figure = drawn("result", tour)
    places = {f"{x:.4f},{y:.4f}": v for v, (x, y) in enumerate(tour.placement.positions)}
    paths = "".join(shape.path for shape in figure.layout.shapes if shape.path and not shape.fillcolor)
    lines = [line.split("L") for line in paths.split("M")[1:]]
    paid = sum(tour.run.instance.weights[places[a], places[b]] for a, b in lines)
    assert paid == pytest.approx(tour.run.rounding.cost)
    assert sum(traces(figure, "bar")[0].y) == len(tour.run.rounding.costs)


def test_replays_end_at_what_the_run_recorded(tour):
    run = tour.run
    for key, partition in (("pivots", run.initial.partition), ("race", run.rounding.partition)):
        colours = np.array(vertex_trace(drawn(key, tour).frames[-1].data, 12).marker.color)
        grouped = partition.sizes[partition.labels] > 1
        assert Partition(colours[grouped]) == Partition(partition.labels[grouped])
    np.testing.assert_allclose(
        drawn("spread", tour).frames[-1].data[1].y, run.walk.distribution[tour.walk_start][tour.atom_order]
    )
    np.testing.assert_allclose(
        drawn("settling", tour).frames[-1].data[0].y, 1 - run.coverage.attempts[-1].deficit[tour.atom_order]
    )
    samples = run.coverage.samples
    last = drawn("draw", Drawing(run, tour.placement, draw=5)).frames[-1]
    np.testing.assert_array_equal(
        vertex_trace(last.data, 12).marker.color,
        samples.sets[samples.sequence[5]][run.atoms.partition.labels],
    )


def test_vertices_keep_their_places_and_clusters_their_colours_when_sliders_move():
    instance = load_demo("karate")
    one, two = (
        Drawing.of(solve(instance, Parameters(epsilon=e, beta=b), seed))
        for e, b, seed in ((0.5, 0.04, 0), (0.1, 2, 3))
    )
    first, second = (vertex_trace(drawn("result", drawing).data, 34) for drawing in (one, two))
    np.testing.assert_array_equal([first.x, first.y], [second.x, second.y])
    assert first.marker.color[0] == second.marker.color[0] != style.LONE_COLOUR


def test_vertices_without_coordinates_do_not_overlap():
    points = Drawing.of(solve(load_demo("les-miserables"))).placement.positions
    gaps = np.linalg.norm(points[:, None] - points, axis=2) + np.eye(len(points))
    assert gaps.min() > 0.025


def test_names_reach_plotly_without_tags():
    drawing = Drawing.of(solve(hostile_instance()), (0, 1))
    for picture in SCENES.values():
        content = json.loads(picture.figure(drawing).json)
        del content["layout"]["meta"]  # Captions and the panels' titles are shown as text.
        assert "<img" not in json.dumps(content)
        assert "</script" not in json.dumps(content)


def test_the_race_keeps_the_edges_names_its_clocks_and_fills_one_only_when_it_wins(tour):
    figure, rounding = drawn("race", tour), tour.run.rounding
    filled = [int((np.array(frame.data[2].marker.size) > 7).sum()) for frame in figure.frames]
    wins = ["takes" in caption for caption in figure.layout.meta["captions"][1:-1]]
    assert filled == [0, *np.cumsum(wins), len(rounding.partition)]
    assert "a1, a2, a3" in figure.layout.yaxis2.ticktext
    assert any(shape.type == "path" for shape in figure.layout.shapes)


def test_every_frame_of_the_walk_has_room_for_its_bars(tour):
    for frame in drawn("spread", tour).frames:
        assert max(frame.data[1].y) < frame.layout["yaxis2"]["range"][1] <= 1.1


def test_the_selection_is_named_however_many_vertices_there_are():
    drawing = Drawing.of(solve(load_demo("les-miserables")), (10, 11))
    names = {drawing.run.instance.names[vertex] for vertex in drawing.selection}
    layout = drawn("signs", drawing).layout
    assert names <= {note.text for note in layout.annotations}
    assert names == set(layout.yaxis2.ticktext)


def test_every_colour_is_one_of_the_styles_which_read_in_both_themes():
    sources = [path for path in Path(style.__file__).parents[1].rglob("*.py") if path.name != "style.py"]
    assert len(sources) > 20
    assert [path.name for path in sources if re.search('"#[0-9a-f]{3,6}"', path.read_text("utf-8"))] == []


def test_the_line_graphs_relaxation_ties_six_halves_to_the_vertices_of_their_stars():
    drawing = Drawing.of(solve(load_demo("line-graph")))
    figure, names = drawn("moments", drawing), drawing.run.instance.names
    assert figure.data[0].text == ("½",) * 6
    places = {f"{x:.4f},{y:.4f}": names[v] for v, (x, y) in enumerate(drawing.placement.positions)}
    spokes = [shape.path.split("M")[1:] for shape in figure.layout.shapes if shape.xref == "x"]
    stars = [sorted(places[spoke.split("L")[1]] for spoke in hub) for hub in spokes]
    assert sorted(stars) == sorted([name for name in names if end in name] for end in "123456")


def test_a_large_matrix_names_its_lost_pairs_and_the_mix_leads_with_its_large_sets():
    drawing = Drawing.of(solve(load_demo("les-miserables")))
    run, names = drawing.run, drawing.run.instance.names
    rings = next(trace for trace in drawn("margin", drawing).data if "yet together" in (trace.name or ""))
    assert rings.marker.size >= 15
    assert all(names[vertex] in rings.name for vertex in np.flatnonzero(run.lost_pairs.any(axis=0)))
    rows = drawn("support", drawing).layout.yaxis.ticktext
    assert rows[0].endswith(f" +{run.rounding.partition.sizes.max() - 1}")
    assert all(row.split()[0].strip(",") in names for row in rows if "…" not in row)


@pytest.mark.parametrize("name", ["Gentoo 191", "Chinstrap 1327", "1327 Chinstrap", "Run 12 of batch 345"])
@pytest.mark.parametrize("length", [8, 9, 12])
def test_a_shortened_name_holds_no_number_that_the_name_does_not(name, length):
    short = style.shortened(name, length)
    assert len(short) == min(length, len(name))
    assert set(re.findall(r"\d+", short)) <= set(re.findall(r"\d+", name))


def test_no_cluster_has_the_hue_of_a_sign():
    def hue(colour):
        return 360 * colorsys.rgb_to_hsv(*bytes.fromhex(colour[1:]))[0]

    for cluster, sign in product(style.CLUSTER_COLOURS, (style.POSITIVE, style.NEGATIVE)):
        assert abs((hue(cluster) - hue(sign) + 180) % 360 - 180) > 30
