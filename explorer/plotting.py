"""The app's figures in a script or a notebook. Nothing here starts a server or imports Streamlit."""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from markupsafe import Markup
from plotly import graph_objects

from pwcc.core import InputError, Run
from pwcc.core.parameters import require_between
from pwcc.explorer.exports.figure_file import figure_bytes, format_of
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.overview import CARDS
from pwcc.explorer.resources import asset, render
from pwcc.explorer.stage_pictures import find_picture

__all__ = ["overview", "plot", "write_figure"]


def _drawing(run: Run) -> Drawing:
    if not isinstance(run, Run):
        raise InputError(f"run must be a Run, as `solve` returns it, not {type(run).__name__}.")
    return Drawing.of(run)


def figure_spec(run: Run, stage: str, view: str | None, frame: int | None) -> dict[str, Any]:
    """What the app hands to Plotly for this picture; with a `frame`, the replay as it stands there."""
    picture = find_picture(stage, view)
    spec: dict[str, Any] = json.loads(picture.figure(_drawing(run)).json)
    if frame is None:
        return spec
    if not (frames := spec.pop("frames", None)):
        raise InputError(
            f"The view {picture.key!r} of {stage} has no frames in this run. Leave the frame out."
        )
    require_between("frame", frame, 1, len(frames), whole=True)
    shown, layout = frames[int(frame) - 1], spec["layout"]
    for place, trace in zip(shown["traces"], shown["data"], strict=True):
        spec["data"][place] = trace
    for axis, change in shown["layout"].items():
        layout[axis] |= change
    layout["meta"]["captions"] = [layout["meta"]["captions"][int(frame) - 1]]
    return spec


def plot(run: Run, stage: str, view: str | None = None, *, frame: int | None = None) -> graph_objects.Figure:
    """The Plotly figure that the app shows at `/STAGE?view=VIEW`; by default the stage's first.

    A replay holds all its frames, and stands at the first. `frame`, counted from 1, gives that one alone.
    """
    return graph_objects.Figure(figure_spec(run, stage, view, frame))


def write_figure(
    run: Run,
    stage: str,
    view: str | None = None,
    *,
    frame: int | None = None,
    panel: int | None = None,
    output: str | os.PathLike[str],
) -> None:
    """Write a figure for one column of a paper, as `pwcc figure` does. `output` ends in .svg, .pdf or .png."""
    kind = format_of(path := Path(output))
    path.write_bytes(figure_bytes(figure_spec(run, stage, view, frame), kind, panel))


@dataclass(frozen=True, repr=False)
class Overview:
    """The five pictures as `html`, which a notebook shows."""

    html: str
    text: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.text


def overview(run: Run) -> Overview:
    """The five pictures of the app's first page, which a notebook shows inline. They need no JavaScript."""
    style = "".join(asset(f"css/{name}.css") for name in ("shared", "overview", "notebook"))
    html = render("notebook.html", cards=CARDS, drawing=_drawing(run), style=Markup(style))
    lines = [f"{card.title}: {card.figure(run)}" for card in CARDS]
    return Overview(str(html), "\n".join([*lines, *run.modification.notes]))
