"""Edit: change pairs and vertices, or try a clustering of one's own."""

from dataclasses import replace
from functools import partial

from markupsafe import Markup

from pwcc.core.formats import instance_csv
from pwcc.core.formats.writing import points_csv
from pwcc.explorer.figures.data.editing import clustering_figure, pairs_figure, vertices_figure
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.page_parts.controls import button
from pwcc.explorer.page_parts.html import Content, columns, join, row, say, tag
from pwcc.explorer.page_parts.view import View, if_ready
from pwcc.explorer.state.actions import Undo
from pwcc.explorer.views import edit_panels

MODES = {"pairs": "Pairs", "vertices": "Vertices", "clustering": "Your clustering"}
_HINTS = {
    "pairs": "Click a cell of the matrix to flip the sign of its pair.",
    "vertices": "Click a vertex to change or remove it, or add a new one.",
}
_NO_METRIC = "The weights break the triangle inequality. The Import page offers repairs."


def _placement(view: View) -> Placement:
    """The rows stay put here, though an edit may change the best clustering."""
    return view.version.placement or view.placement


def _instance(view: View, mode: str) -> tuple[str, Content, Content]:
    pairs = mode == "pairs"
    draw, selection = (pairs_figure, view.selection) if pairs else (vertices_figure, view.selection[:1])
    figure = if_ready(lambda: draw(_placement(view), selection))
    return (
        view.version.change or _HINTS[mode],
        view.chart(f"edit-{mode}", figure, "The instance that is being edited.", picks=True),
        [
            edit_panels.pair_panel(view) if pairs else edit_panels.vertex_panel(view),
            None if view.instance.pseudometric else say(_NO_METRIC, "caption"),
        ],
    )


def _clustering(view: View) -> tuple[str, Content, Content]:
    own = view.source.clustering
    figure = if_ready(
        lambda: (
            vertices_figure(_placement(view))
            if own is None
            else clustering_figure(replace(view.drawing, placement=_placement(view)), own)
        )
    )
    return (
        if_ready(lambda: edit_panels.score_sentence(view)) or "Scoring…",
        view.chart("own-clustering", figure, "Your clustering and the pairs it pays for.", picks=True),
        edit_panels.clustering_panel(view),
    )


def show(view: View) -> Markup:
    """The page."""
    mode, tabs = view.view_tabs(MODES)
    lead, picture, panel = _clustering(view) if mode == "clustering" else _instance(view, mode)
    own, points = view.state.own, view.source.points
    undone = view.version.change or "Go back to the earlier reading of the file."
    undoable = own is not None and own.position > 0
    tools = row(
        tabs,
        tag("span.pwcc-stretch"),
        button("Undo", Undo(), disabled=not undoable, repeats=True, title=undoable and undone),
        view.download("Download the pairs", "pairs.csv", partial(instance_csv, view.instance), of_run=False),
        None
        if points is None
        else view.download("Download the points", "points.csv", partial(points_csv, points), of_run=False),
    )
    return join(say(lead, "lead"), tools, columns(picture, panel, shares=(73, 27)))
