"""The tightest case of a statement, and the witness."""

import numpy as np

from pwcc.core.checks import Case
from pwcc.core.checks.witness import Witness
from pwcc.core.text import number
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Drawing, Placement
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.subplots import Panel, Subplots

_EVERY_EDGE_UP_TO, _WEIGHTS_UP_TO = 8, 5  # vertices of a case
_MARGIN = dict.fromkeys("lrtb", 4)


def _draw_pairs(panel: Panel, placement: Placement, involved: list[int]) -> None:
    inside = np.isin(np.arange(placement.instance.n), involved)
    signed, points = placement.instance.signed * np.outer(inside, inside), placement.positions
    for pairs, colour, dash in (
        (signed > 0, style.POSITIVE, "solid"),
        (signed < 0, style.NEGATIVE, "3px,3px"),
    ):
        edges.draw_lines(panel, points, np.argwhere(np.triu(pairs)), color=colour, dash=dash, width=1.5)
    if len(involved) <= _WEIGHTS_UP_TO:
        u, v = np.nonzero(np.triu(signed))
        x, y = ((points[u] + points[v]) / 2).T
        weights = [number(weight, 3) for weight in signed[u, v]]
        look = {"textfont": {"size": 11, "shadow": "auto"}, "marker": {"opacity": 0}}
        panel.add(x=x, y=y, mode="markers+text", text=weights, hovertext=weights, hoverinfo="text", **look)


def case_figure(drawing: Drawing, case: Case) -> Figure:
    """The sets of a case among the other vertices, which are small. If the sets are small, also their pairs."""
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
        _draw_pairs(panel, placement, involved)
    markers = graph.vertices(panel, placement, color=colours, only=involved)
    panel.extend([*graph.highlights(panel, drawing), markers])
    return subplots.figure(margin=_MARGIN)


def witness_figure(drawing: Drawing, witness: Witness) -> Figure:
    """The witness, with the pairs that it pays for."""
    subplots = Subplots()
    graph.draw_clustering(
        graph.graph_panel(subplots, drawing.placement), drawing, witness.partition, disagreements=True
    )
    return subplots.figure(margin=_MARGIN)
