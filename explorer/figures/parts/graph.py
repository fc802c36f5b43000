"""The parts of a picture of the vertices in the plane: clusters, markers and the selection.

A clickable point carries the indices of its vertices as `customdata`.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np

from pwcc.core import Partition
from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.explorer.figures.parts import edges, style
from pwcc.explorer.figures.parts.drawing import Drawing, Placement
from pwcc.explorer.figures.parts.hulls import corners, near, rounded
from pwcc.explorer.figures.parts.layout import layout_caveat
from pwcc.explorer.figures.parts.subplots import Panel, Span, Spec, Subplots

MOST_LABELS = 40
# The height of a chart beside a graph. With its labels inside the figure, the graph can reach the bottom.
BESIDE = (0.22, 1)
_LABEL_OFFSET, _LABEL_SIZE = np.array([0, 0.06]), np.array([0.26, 0.055])


def graph_panel(subplots: Subplots, placement: Placement, title: str = "", x: Span = (0, 1)) -> Panel:
    """A panel whose view is fixed by the vertices alone."""
    low, high = placement.positions.min(axis=0) - 0.09, placement.positions.max(axis=0) + 0.09
    # Plotly's default widens the range to keep the scales equal, and never narrows it again when the figure grows.
    xaxis, yaxis = ({"visible": False, "range": [low[i], high[i]], "constrain": "domain"} for i in range(2))
    panel = subplots.panel(title, x=x, xaxis=xaxis, yaxis=yaxis, square=True)
    caveat = layout_caveat(placement.instance)
    if caveat and all(trace.get("name") != caveat for trace in subplots.traces):
        # Last in the legend, which wraps where a note in the panel would be cut off.
        panel.add(x=[None], y=[None], mode="none", name=caveat, legendrank=2000)
    return panel


def marker_size(n: int) -> float:
    """A vertex's diameter in pixels, among n."""
    return float(np.clip(112 / np.sqrt(n), 6, 25))


def outline(placement: Placement, members: Any, margin: float = 1.0) -> FloatArray:
    """A closed, rounded curve around some vertices."""
    return rounded(corners(placement.positions[members]), margin * _reach(placement)).round(4)


def _reach(placement: Placement) -> float:
    return marker_size(placement.instance.n) / 440


def _outlines(placement: Placement, sets: Iterable[Any], margin: float = 1.0) -> FloatArray:
    """The x and the y of several outlines, with gaps between them."""
    gap = np.full((1, 2), np.nan)
    return np.vstack([part for members in sets for part in (outline(placement, members, margin), gap)]).T


def hull(panel: Panel, placement: Placement, members: Any, colour: str) -> Spec:
    """A trace that shades some vertices."""
    x, y = outline(placement, members).T
    look = {"fill": "toself", "fillcolor": style.faded(colour, 0.2), "line": {"color": colour, "width": 1}}
    return panel.trace(x=x, y=y, mode="lines", hoverinfo="skip", **look)


def label_places(points: FloatArray) -> list[str]:
    """Above each point, or below where that is further from the other labels and the points."""
    places, taken = [], list(points)
    for point in points:
        spots = {"top center": point + _LABEL_OFFSET, "bottom center": point - _LABEL_OFFSET}
        crowding = {
            place: np.maximum(1 - np.abs(np.array(taken) - spot) / _LABEL_SIZE, 0).prod(axis=1).sum()
            for place, spot in spots.items()
        }
        places.append(min(spots, key=crowding.__getitem__))
        taken.append(spots[places[-1]])
    return places


def _all_labelled(names: Sequence[str]) -> bool:
    return len(names) <= (MOST_LABELS if max(map(len, names), default=0) <= 2 else 20)


def name_selection(
    panel: Panel, placement: Placement, selection: tuple[int, ...], points: FloatArray
) -> None:
    """Label the selected vertices where there is no room to label all."""
    names, heights = placement.instance.names, points[list(selection), 1]
    if not _all_labelled(names):
        for vertex, below in zip(selection, np.argsort(-heights, kind="stable").argsort(), strict=True):
            shift = (marker_size(len(names)) / 2 + 15) * (-1 if below else 1)
            look: Spec = {
                "bgcolor": style.FREE,
                "bordercolor": style.SELECTED,
                "font": {"color": style.MARKER_TEXT, "size": 13},
            }
            panel.note(
                style.plain(style.shortened(names[vertex], 24)),
                *points[vertex].tolist(),
                yshift=shift,
                **look,
            )


def vertices(
    panel: Panel,
    placement: Placement,
    notes: Sequence[str] | None = None,
    *,
    only: Collection[int] | None = None,
    **marker: Any,
) -> Spec:
    """The clickable vertex markers, named on the picture if there is room. `notes` extend the hover labels.

    Vertices that are not in `only` are small and have no name.
    """
    names = placement.instance.names
    shown = names if only is None else [name * (v in only) for v, name in enumerate(names)]
    inside, labelled = max(map(len, names)) <= 2, _all_labelled(list(filter(None, shown)))
    size = marker_size(len(names)) * (1 if inside or not labelled else 0.7)
    if only is not None:
        marker |= {"size": [size if name else min(size, 7) for name in shown], "opacity": 1}
    hover = [style.plain(name) + (f"<br>{notes[v]}" if notes else "") for v, name in enumerate(names)]
    # As lists if they are named: fitting.js reads them, and a long array would be sent packed.
    x, y = placement.positions.T.tolist() if labelled else placement.positions.T
    return panel.trace(
        x=x,
        y=y,
        mode="markers+text" if labelled else "markers",
        text=[style.plain(style.shortened(name, 12)) for name in shown] if labelled else None,
        textposition=label_places(placement.positions) if labelled and not inside else "middle center",
        cliponaxis=False,
        textfont={"size": min(13, round(size * 0.62)), "color": style.MARKER_TEXT}
        if inside
        else {"size": 12},
        marker={
            "size": size,
            "color": style.LONE_COLOUR,
            "line": {"color": style.NEUTRAL, "width": 1},
            **marker,
        },
        hovertext=hover,
        hoverinfo="text",
        customdata=[[v] for v in range(len(names))],
    )


def cluster_look(placement: Placement, partition: Partition) -> Spec:
    """Each vertex's marker colour and symbol in this clustering."""
    slots = style.colour_slots(partition, placement.reference)
    return {
        "color": [style.cluster_colour(slots[label]) for label in partition.labels],
        "symbol": [style.cluster_symbol(slots[label]) for label in partition.labels],
    }


def draw_hulls(panel: Panel, placement: Placement, partition: Partition) -> None:
    """A shaded shape behind each cluster of several vertices, unless it would cover more strangers than members."""
    slots = style.colour_slots(partition, placement.reference)
    by_colour: dict[str, list[BoolArray]] = {}
    for members, slot in zip(partition.membership, slots, strict=True):
        if slot != style.LONE and is_compact(placement, members):
            by_colour.setdefault(style.cluster_colour(slot), []).append(members)
    for colour, sets in by_colour.items():
        curves = ("L".join(f"{x},{y}" for x, y in outline(placement, members).tolist()) for members in sets)
        look = {
            "fillcolor": style.faded(colour, 0.2),
            "line": {"color": colour, "width": 1},
            "layer": "below",
        }
        panel.path("".join(f"M{curve}Z" for curve in curves), **look)


def is_compact(placement: Placement, members: BoolArray) -> bool:
    """Whether an outline around these vertices would hold no more strangers than members."""
    covered = near(corners(placement.positions[members]), placement.positions, _reach(placement))
    return bool((covered & ~members).sum() <= members.sum())


def highlights(panel: Panel, drawing: Drawing, points: FloatArray | None = None) -> list[Spec]:
    """The overlay's outlines, and rings around the selected vertices, which are at `points` if given."""
    placement, traces = drawing.placement, []
    if drawing.overlay is not None:
        name, partition = drawing.overlay
        x, y = _outlines(placement, partition.membership, 1.2)
        first = all(trace.get("name") != name for trace in panel.subplots.traces)
        line = {"color": style.ACCENT, "dash": "6px,3px", "width": 2}
        traces.append(
            panel.trace(x=x, y=y, mode="lines", line=line, hoverinfo="skip", name=name, showlegend=first)
        )
    if drawing.selection:
        points = placement.positions if points is None else points
        name_selection(panel, placement, drawing.selection, points)
        x, y = points[list(drawing.selection)].T
        pen = {"color": style.SELECTED, "width": 3}
        ring = {
            "symbol": "circle-open",
            "size": marker_size(placement.instance.n) + 10,
            "color": style.SELECTED,
        }
        against = placement.instance.signed[drawing.selection[0], drawing.selection[-1]] < 0
        line = {**pen, "dash": "dot" if against else "solid"}
        traces.append(
            panel.trace(
                x=x, y=y, mode="lines+markers", line=line, marker={**ring, "line": pen}, hoverinfo="skip"
            )
        )
    return traces


def draw_clustering(panel: Panel, drawing: Drawing, partition: Partition, *, disagreements: bool) -> None:
    """A clustering, with the pairs that it pays for if asked."""
    placement, instance = drawing.placement, drawing.run.instance
    draw_hulls(panel, placement, partition)
    if disagreements:
        paid = instance.disagreements(partition)
        edges.draw_positive(panel, placement, paid & (instance.signed > 0), "+ pair cut")
        edges.draw_pairs(
            panel, placement.positions, paid & (instance.signed < 0), "− pair joined", positive=False
        )
    notes = [f"in a cluster of {size}" if size > 1 else "alone" for size in partition.sizes[partition.labels]]
    panel.extend(
        [*highlights(panel, drawing), vertices(panel, placement, notes, **cluster_look(placement, partition))]
    )
