"""The map over ε and walk length, and the sweep over β. A click on either reports the setting under it."""

import math
import textwrap
from collections.abc import Sequence

import numpy as np

from pwcc.core import Run
from pwcc.core.constants import PROVEN_BETA
from pwcc.core.studies.sweeps import Outcome, Sweep
from pwcc.core.text import count, number, power_of_ten
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.subplots import Panel, Spec, Subplots, axis


def stops(sweep: Sweep, dimension: int) -> list[float]:
    """The values that one parameter takes, rising. They are drawn evenly spaced, at 0, 1, 2, …."""
    return sorted({position[dimension] for position in sweep.positions})


def _place(value: float, values: Sequence[float]) -> float:
    """Where a slider's value lies along the evenly spaced stops; beyond them, at the rim of the last cell."""
    return float(np.interp(value, values, range(len(values)), left=-0.35, right=len(values) - 0.65))


def _stop_axis(title: str, values: Sequence[float], **options: object) -> Spec:
    ticks = {"tickvals": list(range(len(values))), "ticktext": [f"{value:g}" for value in values]}
    return axis(title, range=[-0.5, len(values) - 0.5], **ticks, **options)


def _hover(sweep: Sweep, at: tuple[float, ...]) -> str:
    where = sweep.describe(at)
    if at in sweep.faults:
        return "<br>".join([f"<b>{where}</b>", *map(style.plain, textwrap.wrap(sweep.faults[at], 60))])
    if (outcome := sweep.reached.get(at)) is None:
        return f"<b>{where}</b><br>{'the bounded LP is too large' if at in sweep.reached else 'no time left'}"
    lines = (
        f"<b>{where}</b>",
        f"{count(outcome.atoms, 'atom')}, κ = {power_of_ten(outcome.log10_kappa)}",
        f"{outcome.admissible:,} of {count(outcome.atom_pairs, 'pair')} of atoms admissible",
        f"LP value {number(outcome.lp_value, 5)}{'' if outcome.lp_optimal else ', cut short'}",
        "Algorithm 3 aborted" if outcome.cost is None else f"the rounding costs {number(outcome.cost, 5)}",
    )
    return "<br>".join(lines)


def _gap_label(sweep: Sweep, at: tuple[float, ...]) -> str:
    return "error" if at in sweep.faults else "…"


def _rounding_name(run: Run) -> str:
    """Without the code of a run file's stages, a sweep runs the paper's."""
    return "Paper's rounding" if run.modification.without_code else run.rounding_name


def _cost_label(outcome: Outcome) -> str:
    return "abort" if outcome.cost is None else number(outcome.cost, 4) + ("" if outcome.lp_optimal else "*")


def _draw_map(
    panel: Panel,
    run: Run,
    sweep: Sweep,
    cells: dict[tuple[float, ...], tuple[float | None, str]],
    colour: str,
    scale: tuple[float, float],
) -> None:
    """A heatmap of the cells' values, each written out, with the sliders' position on top."""
    epsilons, walks = stops(sweep, 0), stops(sweep, 1)
    gaps = {at: (None, _gap_label(sweep, at)) for at in sweep.positions}
    grid = [[cells.get((epsilon, steps)) or gaps[epsilon, steps] for steps in walks] for epsilon in epsilons]
    panel.add(
        "heatmap",
        x=list(range(len(walks))),
        y=list(range(len(epsilons))),
        z=[[value for value, _ in row] for row in grid],
        zmin=scale[0],
        zmax=scale[1],
        colorscale=[(0, style.faded(colour, 0.07)), (1, style.faded(colour, 0.7))],
        showscale=False,
        xgap=2,
        ygap=2,
        hovertext=[[_hover(sweep, (epsilon, steps)) for steps in walks] for epsilon in epsilons],
        hoverinfo="text",
    )
    rows, columns = np.indices((len(epsilons), len(walks))).reshape(2, -1)
    labels = [label for row in grid for _, label in row]
    size = 14 if max(map(len, labels)) <= 6 else 11
    panel.add(x=columns, y=rows, mode="text", text=labels, textfont={"size": size}, hoverinfo="skip")
    x, y = _place(run.parameters.steps, walks), _place(run.parameters.epsilon, epsilons)
    pen = {"color": style.SELECTED, "width": 3}
    if (run.parameters.epsilon, run.parameters.steps) in sweep.positions:
        panel.shape("rect", (x - 0.5, x + 0.5), (y - 0.5, y + 0.5), line=pen)
    else:
        # A frame would claim the cell's numbers for a run that lies between cells.
        ring = {"symbol": "circle-open", "size": 18, "color": style.SELECTED, "line": pen}
        panel.add(x=[x], y=[y], mode="markers", marker=ring, hoverinfo="skip")


def map_figure(run: Run, sweep: Sweep) -> Figure:
    """The run over a grid of ε and t."""
    subplots, outcomes = Subplots(), sweep.outcomes
    pairs = math.comb(len(run.atoms.partition), 2)
    axes = {
        "xaxis": _stop_axis("walk length t", stops(sweep, 1)),
        "yaxis": _stop_axis("accuracy ε", stops(sweep, 0)),
    }
    left = subplots.panel(
        f"Pairs of atoms kept, of {pairs:,}", x=(0, 0.46), xaxis=axes["xaxis"], yaxis=axes["yaxis"]
    )
    kept = {at: (outcome.admissible, f"{outcome.admissible:,}") for at, outcome in outcomes.items()}
    _draw_map(left, run, sweep, dict(kept), style.ACCENT, (0, max(pairs, 1)))
    low = min([run.cost, *sweep.costs.values()])
    title = f"{_rounding_name(run)}: cost ({'optimum' if run.optimal else 'best found'} {number(low, 4)})"
    right = subplots.panel(title, x=(0.54, 1), xaxis=axes["xaxis"], yaxis=axes["yaxis"])
    costs = {at: (outcome.cost, _cost_label(outcome)) for at, outcome in outcomes.items()}
    # The scale spans at least a tenth of the best cost, so that a negligible loss does not look alarming.
    _draw_map(right, run, sweep, costs, style.WARNING, (low, max([1.1 * low, *sweep.costs.values()]) or 1))
    return subplots.figure(showlegend=False)


def _frame_betas(panel: Panel, run: Run, sweep: Sweep) -> None:
    """The proven range, the slider's position, and an invisible clickable column over each β."""
    betas = stops(sweep, 0)
    here, whole = _place(run.parameters.beta, betas), f"{panel.y} domain"
    edge = sum(beta <= PROVEN_BETA for beta in betas) - 0.5
    shade = {"fillcolor": style.faded(style.ACCENT, 0.1), "line": {"width": 0}, "layer": "below"}
    panel.shape("rect", (-0.5, edge), (0, 1), yref=whole, **shade)
    pen = {"color": style.SELECTED, "width": 2.5}
    if (run.parameters.beta,) in sweep.positions:
        panel.shape("rect", (here - 0.5, here + 0.5), (0, 1), yref=whole, line=pen)
    else:
        panel.shape("line", (here, here), (0, 1), yref=whole, line=pen)
    bottom, top = panel.subplots.axes[f"yaxis{panel.y[1:]}"]["range"]
    panel.add(
        "bar",
        x=list(range(len(betas))),
        y=[top - bottom] * len(betas),
        base=bottom,
        width=1,
        marker={"color": style.faded(style.NEUTRAL, 0), "line": {"width": 0}},
        hovertext=[_hover(sweep, (beta,)) for beta in betas],
        hoverinfo="text",
        customdata=[[place] for place in range(len(betas))],
    )


def beta_figure(run: Run, sweep: Sweep) -> Figure:
    """The run over a range of β."""
    subplots, betas, pairs = Subplots(), stops(sweep, 0), math.comb(run.instance.n, 2)
    reached = {betas.index(beta): outcome for (beta,), outcome in sweep.outcomes.items()}
    places, outcomes = list(reached), list(reached.values())
    most = max((outcome.inside_atoms + outcome.admitted for outcome in outcomes), default=0)
    upper = subplots.panel(
        y=(0.54, 1),
        xaxis=_stop_axis("", betas, showticklabels=False),
        yaxis=axis(f"pairs kept, of {pairs:,}", range=[0, 1.25 * max(1, most)], showgrid=True),
    )
    inside = [outcome.inside_atoms for outcome in outcomes]
    bars: Spec = {"x": places, "width": 0.62, "hoverinfo": "skip"}
    hatched = {"color": style.NEUTRAL, "pattern": {"shape": "/", "solidity": 0.85, "size": 6}}
    upper.add("bar", y=inside, marker=hatched, name="inside an atom", **bars)
    admitted = [outcome.admitted for outcome in outcomes]
    upper.add(
        "bar",
        y=admitted,
        base=inside,
        marker={"color": style.faded(style.ACCENT, 0.6)},
        name="admissible",
        **bars,
    )
    for place in range(len(betas)):
        label = str(reached[place].atoms) if place in reached else _gap_label(sweep, (betas[place],))
        upper.note(label, place, 1, yref="y domain", yanchor="top", font={"size": 12})
    upper.note("number of atoms", 1, 1, xref="x domain", yref="y domain", yanchor="bottom", font={"size": 13})
    upper.note("proven range", -0.5, 1, yref="y domain", xanchor="left", yanchor="bottom", font={"size": 13})

    best = min([run.cost, *sweep.costs.values()])
    values = [best, *sweep.costs.values(), *(outcome.lp_value for outcome in outcomes)]
    room = max(0.15 * (max(values) - min(values)), 0.03 * max(values)) or 1
    lower = subplots.panel(
        y=(0, 0.48),
        xaxis=_stop_axis("atom tolerance β", betas),
        yaxis=axis("cost", range=[min(values) - room, max(values) + room], showgrid=True),
    )
    name = f"{'proven optimum' if run.optimal else 'best found'} {number(best, 5)}"
    line = {"color": style.ACCENT, "width": 2}
    lower.add(
        x=[-0.5, len(betas) - 0.5], y=[best, best], mode="lines", line=line, name=name, hoverinfo="skip"
    )
    for name, costs, colour, dash, symbol in (
        ("LP value", [outcome.lp_value for outcome in outcomes], style.NEUTRAL, "dot", "square-open"),
        (
            _rounding_name(run).lower(),
            [outcome.cost for outcome in outcomes],
            style.WARNING,
            "solid",
            "circle",
        ),
    ):
        look = {"line": {"color": colour, "dash": dash}, "marker": {"symbol": symbol, "size": 9}}
        lower.add(x=places, y=costs, mode="lines+markers", name=name, hoverinfo="skip", **look)
    for panel in (upper, lower):
        _frame_betas(panel, run, sweep)
    return subplots.figure()
