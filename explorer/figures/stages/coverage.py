"""Each atom's coverage against the band in which Algorithm 3 does not abort."""

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.text import count
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items
from pwcc.explorer.figures.parts.subplots import Frame, Panel, Spec, Subplots, axis


def _band_panel(drawing: Drawing, items: Items, title: str, low: float, high: float) -> Panel:
    yaxis = axis(range=[low, high], showgrid=True)
    panel = Subplots().panel(
        f"Coverage by the samples {title}", xaxis=items.axis(**axis("atom")), yaxis=yaxis
    )
    items.band_selection(panel)
    band = (1 - drawing.run.coverage.max_deficit, 1)
    look = {"fillcolor": style.faded(style.ACCENT, 0.16), "line": {"color": style.ACCENT, "width": 1}}
    panel.shape("rect", (0, 1), band, xref=f"{panel.x} domain", layer="below", **look)
    marker = {"symbol": "square", "size": 14, "color": style.faded(style.ACCENT, 0.35)}
    panel.key("no abort inside this band", marker=marker)
    return panel


def _dots(panel: Panel, items: Items, covered: FloatArray, lowest: float) -> Spec:
    values = covered[items.order]
    outside = (values > 1) | (values < lowest)
    marker = {
        "size": 11 if len(items) <= 40 else 6,
        "color": np.where(outside, style.MARK, style.ACCENT).tolist(),
        "symbol": np.where(outside, "x", "circle").tolist(),
    }
    hover = "%{x}: covered %{y:.8~g}<extra></extra>"
    place = {"x": items.categories, "y": values, "customdata": items.clicks}
    return panel.trace(**place, mode="markers", marker=marker, hovertemplate=hover)


def coverage_figure(drawing: Drawing) -> Figure:
    """The coverage after all draws, on every attempt."""
    coverage, items = drawing.run.coverage, Items.of_atoms(drawing)
    *earlier, last = coverage.attempts
    lowest = 1 - coverage.max_deficit
    everything = np.concatenate([[lowest, 1], *(1 - attempt.deficit for attempt in coverage.attempts)])
    margin = 0.15 * np.ptp(everything)
    title = (
        "at the limit of endless draws"
        if coverage.plan.samples is None
        else f"after {last.samples.count:,} draws"
    )
    panel = _band_panel(drawing, items, title, everything.min() - margin, everything.max() + margin)
    for index, attempt in enumerate(earlier):
        culprits = np.where(attempt.outside, 1 - attempt.deficit, np.nan)[items.order]
        name = f"abort at {attempt.samples.count:,} draws"
        cross = {"symbol": "x", "size": 7 + 2 * index, "color": style.MARK}
        panel.add(x=items.categories, y=culprits, mode="markers", marker=cross, name=name, hoverinfo="name")
    if not last.aborted:
        deficit = last.deficit[items.order]
        fill = {"width": 0.12, "marker": {"color": style.NEUTRAL}, "hoverinfo": "skip"}
        panel.add(
            "bar", x=items.categories, y=deficit, base=1 - deficit, name="deficit, filled by the atom", **fill
        )
    panel.extend([_dots(panel, items, 1 - last.deficit, lowest)])
    return panel.subplots.figure()


def coverage_replay(drawing: Drawing) -> Figure:
    """The coverage settling as the draws come in."""
    run, coverage, items = drawing.run, drawing.run.coverage, Items.of_atoms(drawing)
    total, single, ends = coverage.samples.count, len(coverage.samples.sequence), coverage.samples.batch_ends
    early = np.geomspace(min(20, single), single, max(2, 36 - len(ends))).round().astype(np.int64)
    checkpoints = np.union1d(early, ends)
    scale = run.relaxation.moments.total_mass / (1 + coverage.plan.slack)
    covered = coverage.samples.running_counts(checkpoints) * scale / checkpoints[:, None]
    lowest = 1 - coverage.max_deficit
    low, high = min(covered.min(), lowest), max(covered.max(), 1)
    panel = _band_panel(drawing, items, "had they stopped here", low - 0.05, high + 0.05)
    cross = {"symbol": "x", "size": 10, "color": style.MARK}
    panel.key("outside the band", marker=cross)
    frames = []
    for drawn, row in zip(checkpoints.tolist(), covered, strict=True):
        outside = int(((row > 1) | (row < lowest)).sum())
        verdict = (
            f"{count(outside, 'atom')} outside the band: an abort"
            if outside
            else "every atom inside the band"
        )
        caption = f"After {drawn:,} of {total:,} draws: {verdict}."
        if drawn == total and coverage.plan.samples is None:
            caption += " These draws are for show; the mix is the limit of endless draws, inside the band."
        frames.append(Frame(caption, [_dots(panel, items, row, lowest)]))
    return panel.subplots.figure(frames)
