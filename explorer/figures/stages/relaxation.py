"""The LP's solution."""

import numpy as np

from pwcc.core import Partition
from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.moments import ClusterMoments
from pwcc.core.text import count
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Drawing, listing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.layout import nudged
from pwcc.explorer.figures.parts.matrix import Items, heatmap, mark_cells, matrix_panel
from pwcc.explorer.figures.parts.subplots import Panel, Subplots
from pwcc.explorer.figures.stages.samples import main_sets

_MOST_WITH_VALUES = 18
_MOST_IN_PART = 12
_HUB_GAP = 0.085
_WHOLE = 1 - 1e-7
_FRACTIONS = {0.5: "½", 0.333: "⅓", 0.667: "⅔", 0.25: "¼", 0.75: "¾"}


def _share(value: float) -> str:
    """A number between 0 and 1 in at most three letters, and never as either."""
    return _FRACTIONS.get(round(value, 3)) or f"{np.clip(value, 0.01, 0.99):.2f}".strip("0")


def _draw_in_part(
    panel: Panel, drawing: Drawing, sets: BoolArray, masses: FloatArray, first_slot: int
) -> None:
    """A hub for each cluster, with a spoke to each member. Outlines that overlap would not say who is in which."""
    placement, n = drawing.placement, drawing.run.instance.n
    # Clusters with one centre, and those of one vertex, need a direction in which to be pushed apart.
    turns = np.arange(len(sets)) * 2.4
    centres = sets @ placement.positions / sets.sum(axis=1, keepdims=True)
    centres += 0.004 * np.column_stack([np.cos(turns), np.sin(turns)])
    reach = np.linalg.norm(centres[:, None] - placement.positions, axis=2)[sets].mean()
    points = nudged(np.vstack([placement.positions, centres]), max(_HUB_GAP, 0.5 * reach), fixed=n)
    colours = [style.cluster_colour(first_slot + index) for index in range(len(sets))]
    for index, members in enumerate(sets):
        spokes = [(n + index, vertex) for vertex in np.flatnonzero(members)]
        width = (1 + 5 * masses[index]) * min(1, 30 / n)
        edges.draw_lines(panel, points, spokes, color=colours[index], width=max(width, 1))
    names = [style.plain(listing(placement.instance, np.flatnonzero(members))) for members in sets]
    panel.add(
        x=points[n:, 0],
        y=points[n:, 1],
        mode="markers+text",
        marker={
            "symbol": "square",
            "size": 20,
            "color": colours,
            "line": {"color": style.NEUTRAL, "width": 1},
        },
        text=[_share(mass) for mass in masses],
        textfont={"size": 13, "color": style.MARKER_TEXT},
        hovertext=[f"{name}, of mass {mass:.4g}" for name, mass in zip(names, masses, strict=True)],
        hoverinfo="text",
        cliponaxis=False,
    )


def _draw_clusters(panel: Panel, drawing: Drawing, moments: ClusterMoments) -> Partition:
    """Draw the clusters that are used in part. Returns those that are used whole, with the other vertices alone."""
    sets, n = moments.sets[:, drawing.run.atoms.partition.labels], drawing.run.instance.n
    whole, labels = moments.masses >= _WHOLE, np.arange(n)
    for members in sets[whole]:
        labels[members] = members.argmax()
    in_part = np.where(whole | (moments.masses <= 1 - _WHOLE), 0, moments.masses)
    if (shown := main_sets(sets.sum(axis=1), in_part, _MOST_IN_PART)).size:
        taken = int((drawing.placement.reference.sizes > 1).sum()) if whole.any() else 0
        _draw_in_part(panel, drawing, sets[shown], moments.masses[shown], taken)
        total = int(np.count_nonzero(in_part))
        name = f"{count(total, 'cluster')} used in part" + f" (the main {len(shown)} drawn)" * (
            total > len(shown)
        )
        panel.key(name, marker={"symbol": "square", "size": 12, "color": style.cluster_colour(taken)})
    return Partition(labels)


def _draw_pairs(panel: Panel, drawing: Drawing) -> None:
    """An LP of bounded order has no clusters, only sets of a few vertices."""
    together, points = drawing.run.relaxation.together, drawing.placement.positions
    grades = np.ceil(4 * np.triu(together, 1) - 1e-6)
    for grade in range(1, 5):
        colour = style.faded(style.ACCENT, grade / 5)
        edges.draw_lines(panel, points, np.argwhere(grades == grade), color=colour, width=0.8 * grade)
    panel.key("a pair, wider for more together; this LP has no clusters", line={"color": style.ACCENT})


def relaxation_figure(drawing: Drawing) -> Figure:
    """The LP's clusters on the graph, beside how far they join each pair."""
    relaxation, placement, subplots = drawing.run.relaxation, drawing.placement, Subplots()
    moments, look = relaxation.moments, {}
    title = "The clusters and their masses" if isinstance(moments, ClusterMoments) else "The pairs"
    left = graph.graph_panel(subplots, placement, title, x=(0, 0.52))
    if isinstance(moments, ClusterMoments):
        whole = _draw_clusters(left, drawing, moments)
        graph.draw_hulls(left, placement, whole)
        look = graph.cluster_look(placement, whole)
    else:
        _draw_pairs(left, drawing)
    left.extend([*graph.highlights(left, drawing), graph.vertices(left, placement, **look)])

    items = Items.of_vertices(placement, drawing.selection)
    together = items.arranged(relaxation.together)
    right = matrix_panel(subplots, items, "How far each pair is together", x=(0.58, 1))
    # The columns are in the rows' order. Naming them too would make a redraw a fifth slower.
    right.update_axes(x={"showticklabels": False})
    heatmap(right, items, together, "together", zmax=1)
    if len(items) <= _MOST_WITH_VALUES:
        fractional = items.arranged(relaxation.fractional_pairs)
        text = [_share(value) for value in together[fractional]]
        mark_cells(right, items, fractional, mode="text", text=text, textfont={"size": 11})
    return subplots.figure()
