"""The initial clustering, the atoms, and the two tests between them."""

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray
from pwcc.core.text import number
from pwcc.explorer.figures.parts import graph, style
from pwcc.explorer.figures.parts.drawing import Drawing, listing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items
from pwcc.explorer.figures.parts.subplots import Panel, Subplots, axis

_MOST_NAMED_GROUPS = 8


def atoms_figure(drawing: Drawing) -> Figure:
    """The quick start beside the atoms that are left of it."""
    run, subplots = drawing.run, Subplots()
    left = graph.graph_panel(
        subplots, drawing.placement, f"The quick start: cost {number(run.initial.cost, 4)}", x=(0, 0.49)
    )
    graph.draw_clustering(left, drawing, run.initial.partition, disagreements=True)
    right = graph.graph_panel(
        subplots, drawing.placement, f"Atoms: cost {number(run.atoms.cost, 4)} if left apart", x=(0.51, 1)
    )
    graph.draw_clustering(right, drawing, run.atoms.partition, disagreements=False)
    divider = {"color": style.faded(style.NEUTRAL, 0.4), "width": 1}
    right.shape("line", (0.5, 0.5), (0, 1), xref="paper", yref="paper", line=divider)
    return subplots.figure()


def _test_marks(
    panel: Panel,
    places: list[str],
    shares: FloatArray,
    failed: BoolArray,
    threshold: float,
    label: str,
    words: tuple[str, str],
    *,
    hover: list[str],
    clicks: list[list[int]],
) -> None:
    """Shares against their threshold on a log axis, whose two ends stand for 0 and ∞."""
    finite = np.log10(np.append(shares[(shares > 0) & np.isfinite(shares)], threshold))
    low, high = int(np.floor(finite.min() - 0.2)), int(np.ceil(finite.max() + 0.2))
    floor, ceiling = low - 0.4, high + 0.4
    heights = np.clip(np.log10(np.maximum(shares, 1e-300)), floor, ceiling)
    decades = list(range(low, high + 1, 1 + (high - low) // 7))
    ends = {floor: "0", ceiling: "∞"} if np.isinf(shares).any() else {floor: "0"}
    scale = {
        "range": [floor - 0.2, max(high, *ends) + 0.2],
        "tickvals": [*decades, *ends],
        "ticktext": [*(f"{10.0**decade:g}" for decade in decades), *ends.values()],
        "showgrid": True,
    }
    panel.update_axes(y=scale)
    panel.level(float(np.log10(threshold)), style.MARK)
    panel.key(f"limit {label} = {threshold:.3g}", line={"color": style.MARK, "dash": "dash"})
    size = 12 if len(places) <= graph.MOST_LABELS else 7
    for chosen, word, colour, symbol in (
        (~failed, words[0], style.ACCENT, "circle"),
        (failed, words[1], style.MARK, "x"),
    ):
        index = np.flatnonzero(chosen)
        panel.add(
            x=[places[i] for i in index],
            y=heights[index],
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": size},
            hovertext=[f"{hover[i]}: {number(shares[i], 3)}, {word}" for i in index],
            hoverinfo="text",
            customdata=[clicks[i] for i in index],
            name=word,
        )


def tests_figure(drawing: Drawing) -> Figure:
    """Each vertex and each group against the threshold that β sets."""
    run, atoms, subplots = drawing.run, drawing.run.atoms, Subplots()
    items = Items.of_vertices(drawing.placement, drawing.selection)
    left = subplots.panel(
        "Each vertex",
        x=(0, 0.6),
        xaxis=items.axis(**axis("vertex")),
        yaxis=axis("disagreement ÷ weight to cluster"),
    )
    items.band_selection(left)
    _test_marks(
        left,
        items.categories,
        atoms.vertex_shares[items.order],
        atoms.marked[items.order],
        atoms.vertex_threshold,
        "β/2",
        ("vertex stays", "vertex marked"),
        hover=[style.plain(name) for name in items.names],
        clicks=items.clicks,
    )

    start = run.initial.partition
    groups = np.flatnonzero(start.sizes > 1)
    places = [f"C{index + 1}" for index in range(len(groups))]
    xaxis = axis("starting group", type="category", categoryarray=places, range=[-0.5, len(places) - 0.5])
    xaxis["showticklabels"] = len(places) <= _MOST_NAMED_GROUPS
    right = subplots.panel("Each group", x=(0.72, 1), xaxis=xaxis, yaxis=axis("marked disagreement ÷ weight"))
    _test_marks(
        right,
        places,
        atoms.cluster_shares[groups],
        atoms.shattered[groups],
        atoms.cluster_threshold,
        "β²/20",
        ("group kept", "group shattered"),
        hover=[style.plain(listing(run.instance, start.clusters[group])) for group in groups],
        clicks=[[start.clusters[group][0]] for group in groups],
    )
    return subplots.figure()
