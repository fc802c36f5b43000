"""The Import and Edit pages without a browser: everything but the clicks on figures."""

import re

import plotly.graph_objects as go
import pytest
from readings import pairs, read
from tabs import Tab

from pwcc.core import Partition, solve
from pwcc.core.formats import ReadOptions
from pwcc.core.formats.preview import read_with_preview
from pwcc.core.saving.run_file import run_file_text
from pwcc.explorer.commands.request import load_for_the_explorer
from pwcc.explorer.figures.data.histogram import histogram_figure
from pwcc.explorer.figures.data.triangle import triangle_figure
from pwcc.explorer.state.actions import Change, ChooseInstance, Go, MovePoint
from pwcc.explorer.state.files import Blob
from pwcc.explorer.state.model import File

TRIANGLE = "a,b,1\nb,c,2\na,c,-3\n"


@pytest.fixture
def tab():
    return Tab("import_data")


def test_the_assumed_weight_of_unlisted_pairs_can_be_changed(tab):
    assert pairs(tab.upload("a b\nb c").source.instance)["a", "c"] == -1
    assert pairs(tab.set("Unlisted pairs", -2.0).source.instance)["a", "c"] == -2


@pytest.fixture
def started_with(tmp_path):
    """The Import page of an explorer that the command line gave a file."""

    def start(text, **options):
        (path := tmp_path / "f.csv").write_text(text)
        name, data, options = load_for_the_explorer(str(path), ReadOptions(**options))
        return Tab("import_data", opening=File(name, Blob(data), options))

    return start


def test_a_file_from_the_command_line_can_be_read_again_and_keeps_its_flags(started_with):
    tab = started_with("a,b,9,1\nb,c,9,2\na,b,9,3", weight_column="4", combine="sum", encoding="latin-1")
    assert not any("--" in note for note in tab.source.notes)
    tab.set("Unlisted pairs", -2.0)
    assert pairs(tab.source.instance) == {("a", "b"): 4, ("b", "c"): 2, ("a", "c"): -2}


def test_points_from_the_command_line_keep_their_rule_when_they_move(started_with):
    tab = started_with("name,x,y\na,0,0\nb,1,1\nc,5,5", metric="manhattan", threshold=3.0)
    assert pairs(tab.do(MovePoint("c", (2, 2))).source.instance) == {
        ("a", "b"): 2,
        ("b", "c"): 2,
        ("a", "c"): -4,
    }


def test_edits_are_not_dropped_or_miscounted_in_silence(tab):
    tab.upload("a,b,1\nb,c,1\na,c,-5\nc,d,1").press("Repair by a constant")
    assert "from before your edits" in tab.text
    assert "without your edits" in tab.set("Unlisted pairs", -2.0).text
    assert "from before your edits" not in tab.text
    assert tab.do(Go("edit")).press("Undo").source.instance.pseudometric


def test_an_option_that_spoils_the_reading_leaves_the_instance(tab):
    before = tab.upload(TRIANGLE).press("More reading options").source
    assert tab.set("Format", "pajek").source is before
    assert tab.press("Discard this file").source is before


def test_a_question_is_answered_and_another_reading_chosen_with_one_click_each(tab):
    tab.upload("source,target,dist\na,b,1\nb,c,2\na,c,8").press("Distances, positive up to 5")
    assert pairs(tab.source.instance) == {("a", "b"): 1, ("b", "c"): 2, ("a", "c"): -8}
    headings = [cell.get_text() for cell in tab.html.select("th")]
    assert headings == ["source → one end", "target → other end", "dist → weight"]
    assert pairs(tab.set("Threshold on", 1.5).source.instance)["b", "c"] == -2
    assert pairs(tab.press("Signed weights").source.instance)["a", "c"] == 8


def test_the_threshold_stays_on_the_column_that_the_histogram_shows(tab):
    tab.upload("id_l,id_r,match_weight,match_probability\n1,2,3,1\n2,3,-2,0.25").press("Weights in")
    assert pairs(tab.set("Threshold on", 1.0).source.instance) == {("2", "3"): -0.75}


@pytest.mark.parametrize(
    "text",
    ["a b\nb c", "a,b,1\nb,a,2", "a,b,1\nb,c,0", "name,x,y\na,0,1\nb,2,3", "a,b,2,7\na,c,3,8", 'a,b,"1,250"'],
)
def test_the_page_names_no_flag(tab, text):
    hints = [each["title"] for each in tab.upload(text).press("More reading options").html.select("[title]")]
    assert "f.csv" in tab.text
    assert not re.search(r"--[a-z]", " ".join([tab.text, *hints]))


def test_no_repair_is_offered_that_would_leave_no_weight(tab):
    labels = tab.upload("a,b,1\nc,d,-1").buttons()
    assert [label for label in labels if label.startswith("Repair")] == ["Repair by a constant"]


def test_a_run_file_opens_here_too(tab):
    source = tab.upload(TRIANGLE).source
    text = run_file_text(source.to_save(solve(source.instance, seed=7)))
    assert tab.upload(text).source.saved.seed == 7


def test_vertices_are_added_and_removed(tab):
    tab.upload(TRIANGLE).do(Go("edit")).press("Vertices").do(Change({"u": "a"}))
    tab.press("Add a vertex").submit("Add", name="d").press("Remove the vertex")
    assert pairs(tab.source.instance) == {("b", "c"): 2, ("b", "d"): 1, ("c", "d"): -3}


def test_a_clustering_becomes_the_start_of_the_run_only_on_request(tab):
    tab.upload(TRIANGLE).do(Go("edit")).press("Your clustering").upload("a,1\nb,2\nc,1")
    assert tab.source.initial is None
    assert tab.set("Start the algorithm from it", True).view.run.initial.partition == Partition([0, 1, 0])
    assert tab.press("Undo").source.initial is None


def test_undoing_the_only_edit_of_a_demo_gives_the_demo_and_leaves_the_users_instance(tab):
    uploaded = tab.upload(TRIANGLE).source
    tab.do(Go("edit")).do(ChooseInstance("triangle")).press("Vertices").do(Change({"u": "a"}))
    assert tab.press("Remove the vertex").source.instance.n == 2
    assert tab.press("Undo").state.settings.demo == "triangle"
    assert tab.do(ChooseInstance(1)).source is uploaded


def test_the_worst_triangle_is_drawn_to_scale():
    figure = go.Figure(triangle_figure(read("a,b,-10\na,c,3\nb,c,4").instance, 0, 1, 2).spec)
    corners = [complex(*point) for point in zip(figure.data[-1].x, figure.data[-1].y, strict=True)]
    lengths = [abs(corners[i] - corners[j]) for i, j in ((0, 1), (0, 2), (1, 3))]
    assert lengths == pytest.approx([1, 0.3, 0.4])
    assert [note.text for note in figure.layout.annotations] == ["<b>−10</b>", "<b>+3</b>", "<b>+4</b>"]


@pytest.mark.parametrize("text", ["a,b,-10\nc,d,1", "a,b,-10\na,c,3"])
def test_a_worst_triangle_with_a_side_of_weight_zero_has_three_corners(text):
    corners = go.Figure(triangle_figure(read(text).instance, 0, 1, 2).spec).data[-1]
    assert list(corners.text) == ["a", "b", "c"]
    assert len(set(corners.x)) == 3
    assert corners.y[2] > 0


def test_the_histogram_counts_each_pair_on_its_side_of_the_threshold():
    options = ReadOptions(values="distance", threshold=2)
    scale = read_with_preview(b"a,b,1\nb,c,2\na,c,8", "f", options)[1].scale
    bars = go.Figure(histogram_figure(scale, 2, (1, 8)).spec).data
    assert [(bar.name, sum(bar.y)) for bar in bars] == [("2 positive pairs", 2), ("1 negative pair", 1)]
    assert max(x for x, y in zip(bars[0].x, bars[0].y, strict=True) if y) == pytest.approx(2, abs=0.1)


def test_standardizing_takes_a_threshold_in_the_new_unit(started_with):
    tab = started_with("name,x,y\na,0,0\nb,100,0\nc,5000,9\nd,5100,9", threshold=2000.0)
    for standardize in (True, False):
        found = pairs(tab.set("Standardize", standardize).source.instance)
        assert {pair for pair, weight in found.items() if weight > 0} == {("a", "b"), ("c", "d")}


def test_a_layout_that_is_not_recognised_shows_its_rows_and_opens_once_columns_are_named(tab):
    tab.upload("LINK: x,a,red,b,2\nLINK: y,b,red,c,-1\nLINK: z,a,blue,c,3")
    assert "layout not recognised" in tab.text
    assert "source,target,weight" in tab.text
    assert "blue" in tab.html.table.get_text()
    tab.set("One end", "2").set("Other end", "4")
    assert pairs(tab.source.instance) == {("a", "b"): 2, ("b", "c"): -1, ("a", "c"): 3}
