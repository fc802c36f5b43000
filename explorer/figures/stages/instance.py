"""The instance as a graph and as a matrix."""

from dataclasses import replace

import numpy as np

from pwcc.core.text import number
from pwcc.explorer.figures.parts import edges, graph
from pwcc.explorer.figures.parts.drawing import Drawing, Placement
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items, matrix_panel, signed_heatmap
from pwcc.explorer.figures.parts.subplots import Subplots

_MOST_WEIGHTS = 30


def instance_figure(drawing: Drawing) -> Figure:
    """The signed graph beside the signed weights."""
    placement, signed = drawing.placement, drawing.run.instance.signed
    subplots = Subplots()
    panel = graph.graph_panel(subplots, placement, "Signed graph", x=(0, 0.48))
    edges.draw_signs(panel, placement)
    notes = [
        f"+ weight {number(np.maximum(row, 0).sum(), 4)}, − weight {number(np.maximum(-row, 0).sum(), 4)}"
        for row in signed
    ]
    # Without names, colour is what ties the graph to the boxes of the matrix.
    look = graph.cluster_look(placement, placement.reference) if len(signed) > graph.MOST_LABELS else {}
    panel.extend([*graph.highlights(panel, drawing), graph.vertices(panel, placement, notes, **look)])

    items = Items.of_vertices(placement, drawing.selection)
    panel = matrix_panel(subplots, items, "Signed weights", x=(0.54, 1))
    signed_heatmap(panel, items, items.arranged(signed), "±w", ("+", "−"), ("+", "−"))
    return subplots.figure()


def bare_figure(drawing: Drawing) -> Figure:
    """The pairs alone. Nothing in it comes from a clustering, so it gives no answer away."""
    instance = drawing.run.instance
    placement = Placement.neutral(instance)
    panel = graph.graph_panel(Subplots(), placement)
    drawn = instance.signed > 0
    edges.draw_pairs(panel, placement.positions, drawn, "+ pair", positive=True)
    if len(drawing.selection) == 2 and instance.signed[drawing.selection] < 0:
        chosen = np.zeros_like(drawn)
        chosen[drawing.selection] = chosen[drawing.selection[::-1]] = True
        edges.draw_pairs(panel, placement.positions, chosen, "selected − pair", positive=False)
        drawn = drawn | chosen
    rings = graph.highlights(panel, replace(drawing, placement=placement))
    panel.extend([*({**ring, "mode": "markers"} for ring in rings), graph.vertices(panel, placement)])
    if drawn.sum() <= 2 * _MOST_WEIGHTS:
        pairs = np.argwhere(np.triu(drawn))
        x, y = (0.62 * placement.positions[pairs[:, 0]] + 0.38 * placement.positions[pairs[:, 1]]).T
        weights = [number(weight, 2) for weight in instance.weights[tuple(pairs.T)]]
        panel.add(x=x, y=y, mode="text", text=weights, textposition="top center", hoverinfo="skip")
    return panel.subplots.figure()
