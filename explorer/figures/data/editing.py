"""The instance as the Import and Edit pages draw it. Editing a large instance must not wait for its run."""

import numpy as np

from pwcc.core import Partition
from pwcc.core.arrays import BoolArray
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Drawing, Placement
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items, matrix_panel, signed_heatmap
from pwcc.explorer.figures.parts.subplots import Panel, Subplots

_MOST_WITH_HANDLES = 7
_MARGIN = dict.fromkeys("lrtb", 8)


def pairs_figure(placement: Placement, selection: tuple[int, ...]) -> Figure:
    """The graph beside the matrix. A click on a cell, or on the sign of an edge, gives its pair."""
    subplots = Subplots()
    panel = graph.graph_panel(subplots, placement, "Signed graph", x=(0, 0.42))
    drawn = edges.draw_signs(panel, placement)
    if placement.instance.n <= _MOST_WITH_HANDLES:
        _draw_handles(panel, placement, drawn)
    _draw_vertices(panel, placement, selection)
    items = Items.of_vertices(placement, selection)
    panel = matrix_panel(subplots, items, "Signed weights", x=(0.47, 1))
    signed_heatmap(panel, items, items.arranged(placement.instance.signed), "±w", ("+", "−"), ("+", "−"))
    return subplots.figure(margin=_MARGIN | {"t": 24})


def vertices_figure(placement: Placement, selection: tuple[int, ...] = ()) -> Figure:
    """The signed graph alone, with clickable vertices."""
    subplots = Subplots()
    panel = graph.graph_panel(subplots, placement)
    edges.draw_signs(panel, placement)
    _draw_vertices(panel, placement, selection)
    return subplots.figure(margin=_MARGIN)


def _draw_handles(panel: Panel, placement: Placement, drawn: BoolArray) -> None:
    pairs = np.argwhere(np.triu(drawn))
    names, positive = placement.instance.names, placement.instance.signed[tuple(pairs.T)] > 0
    # Off the middle, where the diagonals of a regular polygon would all cross.
    x, y = (0.58 * placement.positions[pairs[:, 0]] + 0.42 * placement.positions[pairs[:, 1]]).T
    panel.add(
        x=x,
        y=y,
        mode="markers+text",
        text=np.where(positive, "+", "−").tolist(),
        textfont={"size": 12, "color": style.FREE},
        marker={"size": 13, "color": np.where(positive, style.POSITIVE, style.NEGATIVE).tolist()},
        hovertext=[style.plain(f"{names[u]} and {names[v]}") for u, v in pairs],
        hoverinfo="text",
        customdata=pairs.tolist(),
    )


def _draw_vertices(panel: Panel, placement: Placement, selection: tuple[int, ...]) -> None:
    x, y = placement.positions[list(selection)].T
    halo = {"size": graph.marker_size(placement.instance.n) + 10, "color": style.SELECTED, "opacity": 0.8}
    panel.add(x=x, y=y, mode="markers", marker=halo, hoverinfo="skip")
    panel.extend([graph.vertices(panel, placement)])
    graph.name_selection(panel, placement, selection, placement.positions)


def clustering_figure(drawing: Drawing, partition: Partition) -> Figure:
    """The user's clustering, with the pairs that it pays for."""
    subplots = Subplots()
    graph.draw_clustering(
        graph.graph_panel(subplots, drawing.placement), drawing, partition, disagreements=True
    )
    return subplots.figure(margin=_MARGIN)
