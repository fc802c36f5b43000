"""The baselines: a row of costs for each method, against the bounds and the optimum."""

from collections.abc import Sequence

from pwcc.core import Run
from pwcc.core.studies.baselines import OWN, PAPER, Baselines, Method
from pwcc.core.text import number
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.rows import row_axis, shade_row, text_columns
from pwcc.explorer.figures.parts.subplots import Panel, Subplots, axis

_SPREAD = 0.62  # of a row's height; dots are stacked by seed, so that equal costs stay countable


def _references(run: Run, study: Baselines) -> list[tuple[str, float, str, str]]:
    """The name, cost, colour and dash of each vertical line."""
    triangle, cluster_lp = run.certificate.triangle, run.certificate.cluster_lp
    name = "Triangle LP" if triangle.value is not None else "Triangle LP's bound so far"
    lines = [(name, triangle.lower_bound if triangle.value is None else triangle.value, style.NEUTRAL, "dot")]
    if cluster_lp is not None:
        lines.append(("Cluster LP", cluster_lp, style.WARNING, "dash"))
    if run.optimal:
        return [("Proven optimum", run.cost, style.ACCENT, "solid"), *lines]
    return [
        ("Best found", study.best_cost(run), style.ACCENT, "longdash"),
        *lines,
        ("Best lower bound", run.lower_bound, style.NEUTRAL, "dashdot"),
    ]


def _draw_method(panel: Panel, row: int, method: Method, study: Baselines, current: int) -> None:
    seeds = list(method.costs)
    colour = style.MARK if method.key in PAPER else style.WARNING if method.key in OWN else style.NEUTRAL
    heights = [row + _SPREAD * ((study.seeds.index(seed) + 0.5) / len(study.seeds) - 0.5) for seed in seeds]
    panel.add(
        x=list(method.costs.values()),
        y=heights,
        mode="markers",
        marker={"size": 8, "color": style.faded(colour, 0.65)},
        hovertext=[f"seed {seed}: cost {number(cost)}" for seed, cost in method.costs.items()],
        hoverinfo="text",
        customdata=[[seed] for seed in seeds],
        meta={"method": method.key},
    )
    if current in method.costs:
        panel.add(
            x=[method.costs[current]],
            y=[heights[seeds.index(current)]],
            mode="markers",
            marker={"symbol": "circle-open", "size": 13, "color": style.SELECTED, "line": {"width": 2}},
            hoverinfo="skip",
            name=f"seed {current}",
            showlegend=row == 0,
        )


def baselines_figure(run: Run, study: Baselines) -> Figure:
    """Each method's costs over the seeds, against the bounds and the optimum."""
    subplots, methods, references = Subplots(), study.methods, _references(run, study)
    names = [f"<b>{method.name}</b><br>{method.variant}" for method in methods]
    costs = [cost for _, cost, _, _ in references] + [
        cost for each in methods for cost in each.costs.values()
    ]
    room = 0.025 * ((max(costs) - min(costs)) or max(costs) or 40)
    xaxis = axis("cost (lower is better)", showgrid=True, range=[min(costs) - room, max(costs) + room])
    panel = subplots.panel(x=(0, 0.8), xaxis=xaxis, yaxis=row_axis(names))
    best = study.best_cost(run)
    scores: dict[str, Sequence[str]] = {
        "mean": [number(method.mean, 4) if method.costs else "" for method in methods],
        "optimal" if run.optimal else "best found": [
            f"{method.hits(best)} of {len(method.costs)}" if method.costs else "" for method in methods
        ],
    }
    text_columns(subplots, (0.8, 1), scores, row_axis(names, visible=False))
    for name, cost, colour, dash in references:
        line, label = {"color": colour, "dash": dash, "width": 2}, f"{name} {number(cost, 5)}"
        panel.add(
            x=[cost, cost],
            y=[-0.5, len(methods) - 0.5],
            mode="lines",
            line=line,
            hoverinfo="skip",
            name=label,
        )
    for row, method in enumerate(methods):
        if row % 2 == 0:
            shade_row(panel, row)
        if method.costs:
            _draw_method(panel, row, method, study, run.seed)
        else:
            panel.note("no result", 0.5, row, xref="x domain")
    measured = {row: method for row, method in enumerate(study.methods) if method.costs}
    panel.add(
        x=[method.mean for method in measured.values()],
        y=list(measured),
        mode="markers",
        marker={
            "symbol": "diamond",
            "size": 11,
            "color": style.FREE,
            "line": {"color": style.MARKER_TEXT, "width": 1.5},
        },
        hoverinfo="skip",
        name="mean",
    )
    return subplots.figure()
