"""The paper's statements as a list with a gauge each, the tightest case of one, and the witness."""

from collections.abc import Sequence

import numpy as np

from pwcc.core.checks import Case, Check
from pwcc.core.checks.results import Status
from pwcc.core.checks.witness import Witness
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.subplots import Panel, Spec, Subplots, axis

_STATUS_MARKS: dict[Status, str] = {
    "holds": "✓",
    "holds as adapted": "✓",
    "fails": "✗",
    "does not apply": "–",
    "not checked": "?",
    "no case to test": "○",
}
_STATUS_COLOURS: dict[Status, str] = {
    "holds": style.ACCENT,
    "holds as adapted": style.MARK,
    "fails": style.WARNING,
    "does not apply": style.NEUTRAL,
    "not checked": style.NEUTRAL,
    "no case to test": style.NEUTRAL,
}
# Where the columns of the list start, on an axis on which a gauge runs from 0 to 1.
_NAME, _TITLE, _STATUS, _END = -2.95, -1.72, 1.2, 2.35
_OVERSHOOT = 1.14
_EVERY_EDGE_UP_TO = 8


def statements_figure(checks: Sequence[Check], chosen: str | None = None) -> Figure:
    """A row for each statement, whose gauge is its left side over its right. A click gives the row's key."""
    subplots, rows = Subplots(), list(range(len(checks)))
    ticks: Spec = {"tickvals": [0, 1], "ticktext": ["0", "the bound"], "side": "top", "tickangle": 0}
    panel = subplots.panel(
        xaxis=axis(range=[_NAME - 0.04, _END], **ticks),
        yaxis={"visible": False, "range": [len(rows) - 0.5, -0.5]},
    )
    bars = {"y": rows, "orientation": "h", "hoverinfo": "skip", "width": 0.56}
    panel.add("bar", x=[1] * len(rows), marker={"color": style.faded(style.NEUTRAL, 0.16)}, **bars)
    panel.add(
        "bar",
        x=[min(check.decisive.ratio or 0, _OVERSHOOT) for check in checks],
        marker={"color": [_STATUS_COLOURS[check.status] for check in checks]},
        **bars,
    )
    panel.shape("line", (1, 1), (-0.5, len(rows) - 0.5), line={"color": style.NEUTRAL, "width": 1})
    for row, check in enumerate(checks):
        _label_row(panel, row, check)
    # One bar under each whole row, so that its words can be clicked too.
    panel.add(
        "bar",
        x=[_END - _NAME + 0.04] * len(rows),
        base=_NAME - 0.04,
        marker={
            "color": [style.faded(style.SELECTED, 0.16 * (check.key == chosen)) for check in checks],
            "line": {"width": 0},
        },
        customdata=[[check.key] for check in checks],
        hovertext=[
            f"{style.plain(check.decisive.formula)}<br>{style.plain(check.decisive.sides)}"
            for check in checks
        ],
        **{**bars, "hoverinfo": "text", "width": 1},
    )
    return subplots.figure(showlegend=False, margin={"l": 0, "r": 0, "t": 20, "b": 0})


def _label_row(panel: Panel, row: int, check: Check) -> None:
    status = f"{_STATUS_MARKS[check.status]} {check.status}"
    texts = {
        _NAME: check.name,
        _TITLE: check.title,
        _STATUS: f"<b>{status}</b>" if check.status == "fails" else status,
    }
    for x, text in texts.items():
        panel.note(text, x, row, xanchor="left", align="left", font={"size": 13})


def case_figure(drawing: Drawing, case: Case) -> Figure:
    """The sets of a case among all vertices. If they are small, also the pairs between them."""
    subplots, placement = Subplots(), drawing.placement
    panel = graph.graph_panel(subplots, placement)
    colours = [style.LONE_COLOUR] * placement.instance.n
    # Largest first, so that a set inside another keeps its own colour.
    for slot, (letter, members) in sorted(enumerate(case.sets), key=lambda entry: -len(entry[1][1])):
        colour = style.cluster_colour(slot)
        panel.extend([graph.hull(panel, placement, list(members), colour)])
        key = {"color": colour, "size": 13}
        panel.key(letter, marker=key, legendrank=slot + 1)
        for vertex in members:
            colours[vertex] = colour
    involved = sorted({vertex for _, members in case.sets for vertex in members})
    if 1 < len(involved) <= _EVERY_EDGE_UP_TO:
        inside = np.isin(np.arange(placement.instance.n), involved)
        signed = placement.instance.signed * np.outer(inside, inside)
        for name, pairs in (("+", signed > 0), ("−", signed < 0)):
            if pairs.any():
                edges.draw_pairs(panel, placement.positions, pairs, f"{name} pair", positive=name == "+")
    panel.extend([*graph.highlights(panel, drawing), graph.vertices(panel, placement, color=colours)])
    return subplots.figure(margin={"l": 0, "r": 0, "t": 0, "b": 0})


def witness_figure(drawing: Drawing, witness: Witness) -> Figure:
    """The witness, with the pairs that it pays for."""
    subplots = Subplots()
    graph.draw_clustering(
        graph.graph_panel(subplots, drawing.placement), drawing, witness.partition, disagreements=True
    )
    return subplots.figure(margin={"l": 0, "r": 0, "t": 0, "b": 0})
