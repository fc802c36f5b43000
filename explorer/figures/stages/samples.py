"""The sampled clusters, their pair marginals, and the solution z that is built from them."""

import numpy as np

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.core.stages.atoms import by_vertex
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.drawing import Drawing, listing, set_label
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items
from pwcc.explorer.figures.parts.subplots import Panel, Subplots, axis

_MOST_ROWS = 16
_MOST_POINTS = 3000


def set_colour(drawing: Drawing, members: BoolArray) -> str:
    """The colour of the reference cluster that holds most of this set."""
    reference = drawing.placement.reference
    home = np.bincount(reference.labels[members]).argmax()
    groups = reference.sizes > 1
    return style.cluster_colour(int(groups[:home].sum())) if groups[home] else style.NEUTRAL


def main_sets(sizes: IntArray, amounts: FloatArray, most: int) -> IntArray:
    """The sets that cover most, which is their amount times their size. By amount alone, lone vertices would lead."""
    cover = amounts * sizes
    return np.argsort(-cover, kind="stable")[: min(most, np.count_nonzero(cover))]


def _set_table(drawing: Drawing, sets: BoolArray, total: int, noun: str, measure: str) -> Panel:
    """A row of markers for each set; returns the panel beside it, for a bar on each row."""
    subplots, items = Subplots(), Items.of_vertices(drawing.placement, drawing.selection)
    title = f"The main {len(sets)} of {total:,} {noun}" if total > len(sets) else f"The {noun}, one a row"
    rows = {"range": [max(len(sets), 6) - 0.5, -0.5], "showticklabels": False}
    letters = int(np.clip(max(map(len, drawing.run.instance.names)), 5, 14))
    names = [
        style.plain(set_label(drawing.run.instance, np.flatnonzero(members), letters)) for members in sets
    ]
    ticks = {"tickvals": list(range(len(sets))), "ticktext": names, "tickfont": {"size": 12}}
    grid = {"showgrid": True, "showticklabels": True, "automargin": False, **ticks}
    # Room for any label of this instance, since margins that change during a drag make Plotly draw twice.
    subplots.left = 7 * (letters + 4)
    left = subplots.panel(title, x=(0, 0.7), xaxis=items.axis(**axis("vertex")), yaxis=rows | grid)
    items.band_selection(left)
    row, place = np.nonzero(sets[:, items.order])
    colours, categories, clicks = (
        [set_colour(drawing, members) for members in sets],
        items.categories,
        items.clicks,
    )
    size = float(np.clip(min(520 / len(items), 270 / len(sets)), 3, 20))
    ends = [(np.flatnonzero(members)[[0, -1]], index) for index, members in enumerate(sets[:, items.order])]
    left.add(
        x=[name for (first, last), _ in ends for name in (categories[first], categories[last], None)],
        y=[height for _, index in ends for height in (index, index, None)],
        mode="lines",
        line={"color": style.NEUTRAL, "width": 1.5},
        hoverinfo="skip",
    )
    left.add(
        x=[categories[i] for i in place],
        y=row,
        mode="markers",
        marker={"symbol": "square", "size": size, "color": [colours[i] for i in row]},
        hovertemplate="%{x}<extra></extra>",
        customdata=[clicks[i] for i in place],
    )
    return subplots.panel(x=(0.72, 1), xaxis=axis(measure, showgrid=True, rangemode="tozero"), yaxis=rows)


def _row_bars(
    panel: Panel, drawing: Drawing, sets: BoolArray, lengths: FloatArray, **options: object
) -> None:
    names = [style.plain(listing(drawing.run.instance, np.flatnonzero(members))) for members in sets]
    hover = [f"{name}: {length:.4g}" for name, length in zip(names, lengths, strict=True)]
    rows = np.arange(len(sets))
    panel.add(
        "bar", x=lengths, y=rows, orientation="h", width=0.7, hovertext=hover, hoverinfo="text", **options
    )


def draws_figure(drawing: Drawing) -> Figure:
    """The main clusters that were drawn, a row each."""
    samples = drawing.run.coverage.samples
    atoms = drawing.run.atoms.partition
    top = main_sets(samples.sets @ atoms.sizes, samples.frequencies, _MOST_ROWS)
    if not top.size:  # A user's sampler may draw the empty set.
        return message_figure("Every draw is empty.")
    sets = samples.sets[top][:, atoms.labels]
    panel = _set_table(drawing, sets, len(samples.sets), "clusters drawn", "share")
    _row_bars(panel, drawing, sets, samples.frequencies[top], marker={"color": style.ACCENT})
    return panel.subplots.figure()


def shares_figure(drawing: Drawing) -> Figure:
    """The share of the draws that hold each vertex, against the share that a perfect sampler would give."""
    run, items = drawing.run, Items.of_vertices(drawing.placement, drawing.selection)
    shares = np.diag(run.coverage.samples.together)[run.atoms.partition.labels]
    yaxis = axis("share of the draws", tickformat=".0%", showgrid=True, rangemode="tozero")
    panel = Subplots().panel(
        "How often each vertex is drawn", xaxis=items.axis(**axis("vertex")), yaxis=yaxis
    )
    look = {"marker": {"color": style.ACCENT}, "hovertemplate": "%{x}: %{y:.1%}<extra></extra>"}
    panel.add("bar", x=items.categories, y=shares[items.order], customdata=items.clicks, **look)
    panel.level(1 / run.relaxation.moments.total_mass, style.MARK)
    panel.key("a perfect sampler", line={"color": style.MARK, "dash": "dash"})
    return panel.subplots.figure()


def message_figure(text: str) -> Figure:
    """A sentence in the place of a picture."""
    panel = Subplots().panel(xaxis={"visible": False}, yaxis={"visible": False})
    panel.add(x=[], y=[])
    panel.message(text)
    return panel.subplots.figure()


def aborted_figure() -> Figure:
    """What stands for any picture of z if there is none."""
    return message_figure(
        "Every attempt aborted, so there is no mix.<br>Raise the number of samples under Advanced."
    )


def support_figure(drawing: Drawing) -> Figure:
    """The sets of z with their masses, a row each."""
    solution = drawing.run.coverage.solution
    if solution is None:
        return aborted_figure()
    top = main_sets(solution.sets.sum(axis=1), solution.masses, _MOST_ROWS)
    sets, masses, filled = solution.sets[top], solution.masses[top], solution.filled[top]
    panel = _set_table(drawing, sets, len(solution.sets), "sets of the mix", "mass")
    _row_bars(panel, drawing, sets, masses - filled, marker={"color": style.ACCENT}, name="sampled")
    hatched = {"color": style.MARK, "pattern": {"shape": "/", "solidity": 0.6}}
    _row_bars(panel, drawing, sets, filled, marker=hatched, name="added, so that each vertex is covered once")
    return panel.subplots.figure(barmode="stack")


def marginals_figure(drawing: Drawing) -> Figure:
    """For each pair, how often the draws join it against how far the LP does."""
    run, subplots = drawing.run, Subplots()
    planned = run.relaxation.together
    sampled = (
        by_vertex(run.coverage.samples.together, run.atoms.partition) * run.relaxation.moments.total_mass
    )
    pairs = np.argwhere(np.triu((planned > 0) | (sampled > 0), 1))
    title = "Each point is a pair that was or should be drawn together"
    if len(pairs) > _MOST_POINTS:
        title = f"The {_MOST_POINTS:,} pairs furthest from the line"
        pairs = pairs[np.argsort(-np.abs(planned - sampled)[tuple(pairs.T)])[:_MOST_POINTS]]
    span = [-0.05, max(1.0, float(sampled.max())) + 0.05]
    panel = subplots.panel(
        title,
        xaxis=axis("together in the linear program", range=span, showgrid=True, constrain="domain"),
        yaxis=axis("together in the draws, to the same scale", range=span, showgrid=True, constrain="domain"),
        square=True,
    )
    panel.shape("line", (0, 1), (0, 1), line={"color": style.NEUTRAL, "dash": "dash"}, layer="below")
    names, (u, v) = [style.plain(name) for name in run.instance.names], pairs.T
    panel.add(
        x=planned[u, v],
        y=sampled[u, v],
        mode="markers",
        marker={"size": 10, "color": style.faded(style.ACCENT, 0.5)},
        text=[f"{names[a]} and {names[b]}" for a, b in pairs],
        hovertemplate="%{text}<br>LP %{x:.3f}, sampled %{y:.3f}<extra></extra>",
        customdata=pairs.tolist(),
    )
    if len(drawing.selection) == 2:
        ring = {"symbol": "circle-open", "size": 20, "color": style.SELECTED, "line": {"width": 3}}
        x, y = planned[drawing.selection], sampled[drawing.selection]
        panel.add(x=[x], y=[y], mode="markers", marker=ring, hoverinfo="skip")
    return subplots.figure()
