"""The app's figures in a script, in a file and in the example notebook."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import nbformat
import pytest
from nbclient import NotebookClient
from PIL import Image
from plotly.graph_objects import Figure

from pwcc.core import InputError, Instance, solve
from pwcc.demo_data import load_demo
from pwcc.explorer.commands.cli import main
from pwcc.explorer.exports import figure_file
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.plotting import overview, plot, write_figure
from pwcc.explorer.stage_pictures import STAGES

ROOT = Path(__file__).parents[2]
NOTEBOOK = ROOT / "examples" / "counterexample.ipynb"
RUN = solve(load_demo("tour"))
MARKUP = solve(Instance([[0, 3, 4], [3, 0, -5], [4, -5, 0]], ["<b>x", "</svg>", "a&b"]))
SVG = "{http://www.w3.org/2000/svg}"

needs_browser = pytest.mark.skipif(
    os.environ.get("CI") != "true" and not any(map(shutil.which, figure_file._PROGRAMS)),
    reason="Chromium is not on PATH.",
)


@pytest.mark.slow
@pytest.mark.parametrize("stage", STAGES, ids=lambda stage: stage.key)
def test_plot_gives_the_figure_of_each_address(stage):
    for picture in stage.pictures:
        assert plot(RUN, stage.key, picture.key) == Figure(json.loads(picture.figure(Drawing.of(RUN)).json))
    assert plot(RUN, stage.key) == plot(RUN, stage.key, stage.pictures[0].key)


def test_a_frame_is_the_replay_as_it_stands_there():
    replay, still = plot(RUN, "rounding", "race"), plot(RUN, "rounding", "race", frame=3)
    third = replay.frames[2]
    assert [still.data[place] for place in third.traces] == list(third.data)
    assert still.data != replay.data
    assert (still.frames, still.layout.meta["captions"]) == ((), [replay.layout.meta["captions"][2]])


def test_the_overview_has_five_pictures_in_which_names_stay_text():
    html = overview(MARKUP)._repr_html_()
    assert html.count('class="pwcc-picture"><svg') == html.count("</svg>") == 5
    assert "<b>x" not in html


@pytest.mark.slow
def test_plotting_imports_no_streamlit():
    script = "import sys, pwcc.explorer.plotting; print({'streamlit', 'starlette'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("walk", "The stages are: instance, atoms, positive_graph"),
        ("atoms --view race", "Its views are: atoms, tests, pivots"),
        ("atoms --frame 2", "has no frames"),
        ("rounding --view race --frame 999", "frame must be"),
        ("atoms --panel 3", "panel must be"),
        ("atoms --output x.jpg", "must end in .svg, .pdf or .png"),
        ("atoms --output nowhere/x.svg", "cannot be written"),
    ],
)
def test_a_figure_that_cannot_be_made_says_why(line, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit) as stopped:
        main(["figure", "tour", *line.split()])
    assert (stopped.value.code, list(tmp_path.iterdir())) == (2, [])
    assert cause in capsys.readouterr().err


def test_the_manual_lists_every_view():
    rows = re.findall(
        r"^\| `(\w+)` \| (.*) \|$", (ROOT / "docs" / "figures.md").read_text(encoding="utf-8"), re.M
    )
    assert {stage: re.findall(r"`(\w+)`", views) for stage, views in rows} == {
        stage.key: [picture.key for picture in stage.pictures] for stage in STAGES
    }


def test_the_help_lists_the_stages(capsys):
    with pytest.raises(SystemExit):
        main(["figure", "--help"])
    assert ", ".join(stage.key for stage in STAGES) in " ".join(capsys.readouterr().out.split())


def test_without_the_extra_the_message_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setattr(figure_file, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=re.escape('pip install ".[figures]"')):
        write_figure(RUN, "atoms", output=tmp_path / "x.svg")


@pytest.mark.slow
def test_without_a_browser_the_message_says_how_to_get_one(monkeypatch, tmp_path):
    from playwright.sync_api import BrowserType, Error

    def missing(*_, **__):
        raise Error("no such program")

    monkeypatch.setattr(BrowserType, "launch", missing)
    with pytest.raises(InputError, match="playwright install chromium"):
        write_figure(RUN, "atoms", output=tmp_path / "x.svg")


@needs_browser
@pytest.mark.slow
def test_an_svg_is_all_vector_and_readable_at_a_columns_width(tmp_path):
    write_figure(MARKUP, "instance", output=tmp_path / "x.svg")
    svg = ElementTree.parse(tmp_path / "x.svg").getroot()
    assert (svg.get("width"), svg[0].get("fill"), list(svg.iter(f"{SVG}image"))) == ("85mm", "#fff", [])
    [cells] = svg.iterfind(f".//{SVG}g[@class='hm']/{SVG}g")
    assert len(cells) == 3  # a colour for each weight
    texts = [text for text in svg.iter(f"{SVG}text") if text.text]
    assert {"<b>x", "</svg>", "a&b"} <= {text.text for text in texts}
    smallest = min(float(re.search(r"font-size: ([\d.]+)px", text.get("style"))[1]) for text in texts)
    assert smallest / float(svg.get("viewBox").split()[2]) * 85 / 25.4 * 72 > 5.5  # points


@needs_browser
@pytest.mark.slow
def test_the_command_writes_a_frame_as_a_png_on_white(tmp_path, capsys):
    with pytest.raises(SystemExit) as stopped:
        main(
            [
                *["figure", "tour", "rounding", "--view", "race", "--frame", "2", "--output"],
                str(tmp_path / "x.png"),
            ]
        )
    assert (stopped.value.code, "Frame 2: " in capsys.readouterr().err) == (0, True)
    image = Image.open(tmp_path / "x.png").convert("RGBA")
    assert (image.width > 1900, image.getpixel((0, 0))) == (True, (255, 255, 255, 255))
    assert image.convert("L").getextrema()[0] < 60


@needs_browser
@pytest.mark.slow
def test_the_notebook_refutes_its_idea_and_writes_the_figure(tmp_path):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    hunted, shrunk, clocks = map(
        float, re.findall(r"= (\d+(?:\.\d+)?)", "".join(o.get("text", "") for o in outputs))
    )
    assert hunted >= shrunk > 2 > clocks
    shown = [output.get("data", {}) for output in outputs]
    assert re.search(r"Your rounding +cost ([\d.]+)\nBest found +cost \1 \(proven", shown[0]["text/html"])
    assert any("5 vertices, 5 positive pairs" in data.get("text/html", "") for data in shown)
    assert sum("application/vnd.plotly.v1+json" in data for data in shown) == 2
    pdf = (tmp_path / "counterexample.pdf").read_bytes()
    assert (len(re.findall(rb"/Type /Page\b", pdf)), b"/Subtype /Image" in pdf) == (1, False)
    assert float(re.search(rb"/MediaBox \[0 0 ([\d.]+)", pdf)[1]) == pytest.approx(85 / 25.4 * 72, abs=1)
