"""The paper's constants against what was enough: all of them on one scale, then t, κ and r in detail."""

import math
import textwrap
from collections.abc import Mapping, Sequence

import numpy as np

from pwcc.core import Run
from pwcc.core.parameters import MAX_WALK_LENGTH, PAPER_WALK_LENGTH
from pwcc.core.studies.pair_error import ORDERS, PairErrors
from pwcc.core.studies.sufficient_constants import MIXED, Constant, Mixing, mixing_bound, rounded_up
from pwcc.core.text import number, power_of_ten
from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.rows import row_axis, shade_row, text_columns
from pwcc.explorer.figures.parts.subplots import Panel, Spec, Subplots, axis
from pwcc.explorer.figures.stages.samples import message_figure

_EXPONENTS = (0, 1, 3, 10, 100, 1_000, 10_000)
_STEP_TICKS = (0, 1, 2, 4, 10, 30, 100, PAPER_WALK_LENGTH)
_LEAST_DISTANCE = 1e-3


def digits_scale(exponent: float) -> float:
    """Where 10^`exponent` is drawn: 3 and 10^8000 fit on one axis only if it counts digits logarithmically."""
    return math.asinh(max(exponent, 0.0))


def constants_figure(constants: Sequence[Constant]) -> Figure:
    """Each constant of the paper beside the value that was enough."""
    subplots = Subplots()
    widest = max(
        amount.log10 or 0 for each in constants for amount in (each.paper, each.in_force, each.enough)
    )
    xaxis = axis(
        "value, on a scale of its number of digits",
        tickvals=[digits_scale(exponent) for exponent in _EXPONENTS],
        ticktext=["≤ 1", "10", "1000", *(f"10<sup>{exponent}</sup>" for exponent in _EXPONENTS[3:])],
        range=[-0.3, digits_scale(max(widest, _EXPONENTS[-1])) + 0.3],
        showgrid=True,
    )
    names = [f"<b>{constant.symbol}</b>  {constant.meaning}" for constant in constants]
    panel = subplots.panel(x=(0, 0.58), xaxis=xaxis, yaxis=row_axis(names))
    for row, constant in enumerate(constants):
        if row % 2 == 0:
            shade_row(panel, row)
        if constant.enough.log10 is not None and constant.paper.log10 is not None:
            ends = digits_scale(constant.enough.log10), digits_scale(constant.paper.log10)
            panel.shape(
                "line",
                ends,
                (row, row),
                line={"color": style.faded(style.NEUTRAL, 0.6), "width": 4},
                layer="below",
            )
    columns = (
        (
            "enough here",
            [each.enough for each in constants],
            {"color": style.ACCENT, "symbol": "circle", "size": 16},
        ),
        (
            "in this run",
            [each.in_force for each in constants],
            {"color": style.SELECTED, "symbol": "line-ns-open", "size": 24, "line": {"width": 3}},
        ),
        (
            "the paper's",
            [each.paper for each in constants],
            {"color": style.WARNING, "symbol": "square", "size": 14},
        ),
    )
    for name, amounts, marker in columns:
        places = {row: digits_scale(each.log10) for row, each in enumerate(amounts) if each.log10 is not None}
        panel.add(
            x=list(places.values()),
            y=list(places),
            mode="markers",
            marker=marker,
            name=name,
            hovertext=[f"{constants[row].symbol}, {name}: {amounts[row].text}" for row in places],
            hoverinfo="text",
        )
    words: dict[str, Sequence[str]] = {
        name: ["<br>".join(textwrap.wrap(amount.text, 19)) for amount in amounts]
        for name, amounts, _ in columns
    }
    text_columns(subplots, (0.58, 1), words, row_axis(names, visible=False), size=17)
    return subplots.figure()


def _steps_axis() -> Spec:
    """Lazy steps, drawn at log(1 + t) so that 0, 2 and 297 are all apart."""
    ticks = {"tickvals": np.log1p(_STEP_TICKS), "ticktext": list(map(str, _STEP_TICKS))}
    return axis("walk length t", range=[-0.15, math.log1p(MAX_WALK_LENGTH) + 0.1], showgrid=True, **ticks)


def _rule(panel: Panel, x: Sequence[float], y: Sequence[float], name: str, colour: str, dash: str) -> None:
    panel.add(
        x=x, y=y, mode="lines", line={"color": colour, "dash": dash, "width": 2}, name=name, hoverinfo="skip"
    )


def mixing_figure(mixing: Mixing) -> Figure:
    """The walk's distance from its limit, step by step."""
    if not mixing.sizes:
        return message_figure("Every witness cluster is a single atom, so there is no walk to mix.")
    top = 3 * max(mixing_bound(0), mixing.distances.max())
    yaxis = axis(
        "squared distance from the limit",
        type="log",
        dtick=1,
        range=np.log10([_LEAST_DISTANCE, top]),
        showgrid=True,
    )
    panel = Subplots().panel(xaxis=_steps_axis(), yaxis=yaxis)
    steps = np.arange(mixing.distances.shape[1])
    x = np.log1p(steps)
    for index, (row, size) in enumerate(zip(mixing.distances, mixing.sizes, strict=True)):
        # A curve ends with its first point below the picture; a distance of 0 has no place on this axis.
        shown = min(len(row), int((row >= _LEAST_DISTANCE).sum()) + 1)
        panel.add(
            x=x[:shown],
            y=np.maximum(row[:shown], _LEAST_DISTANCE**2),
            mode="lines+markers",
            line={"color": style.faded(style.MARK, 0.8), "width": 2},
            marker={"size": 6},
            name="a witness cluster, from its slowest start",
            showlegend=index == 0,
            hovertext=[f"cluster of {size} atoms<br>t = {t}: {number(row[t], 3)}" for t in range(shown)],
            hoverinfo="text",
        )
    _rule(
        panel,
        x.tolist(),
        [mixing_bound(t) for t in steps.tolist()],
        "the paper's bound, 31 (143/144)²ᵗ",
        style.WARNING,
        "dash",
    )
    _rule(panel, [-1, x[-1] + 1], [MIXED, MIXED], "mixed: ½", style.ACCENT, "solid")
    for t, text in ((mixing.steps, "enough here"), (PAPER_WALK_LENGTH, "the paper's")):
        if t is not None:
            arrow = {
                "showarrow": True,
                "ax": 40 if t < 100 else -40,
                "ay": -36 if t < 100 else 36,
                "arrowcolor": style.NEUTRAL,
            }
            panel.note(f"<b>{text}: {t}</b>", math.log1p(t), math.log10(MIXED), **arrow)
    return panel.subplots.figure()


def kappa_figure(run: Run, needed: Mapping[int, float]) -> Figure:
    """The smallest κ by walk length. The y axis holds common logarithms, since κ can exceed floating point."""
    finite = {steps: value for steps, value in needed.items() if math.isfinite(value)}
    if not finite:
        verdict = "Any κ keeps" if max(needed.values()) < 0 else "The value of κ makes no difference to"
        return message_figure(f"{verdict} the witness at these walk lengths.")
    in_force = run.admissible.log10_kappa
    on_scale = min(finite.values()) - 4 < in_force < max(finite.values()) + 4
    heights = [*finite.values(), *([in_force] if on_scale else [])]
    low, high = min(heights) - 0.15, max(heights) + 0.25
    decades = range(math.floor(low), math.ceil(high) + 1, math.ceil((high - low) / 8))
    ticks = [
        decade + math.log10(digit) for decade in decades for digit in ((1, 2, 5) if high - low < 3 else (1,))
    ]
    yaxis = axis(
        "factor κ", range=[low, high], tickvals=ticks, ticktext=list(map(power_of_ten, ticks)), showgrid=True
    )
    panel = Subplots().panel(xaxis=_steps_axis(), yaxis=yaxis)
    panel.add(
        x=np.log1p(list(finite)),
        y=list(finite.values()),
        mode="lines+markers+text",
        text=list(map(rounded_up, finite.values())),
        textposition="top center",
        line={"color": style.MARK},
        marker={"size": 9},
        name="smallest κ that keeps the witness",
        hovertext=[f"t = {steps}: κ above {rounded_up(value)}" for steps, value in finite.items()],
        hoverinfo="text",
    )
    for steps, value in needed.items():
        if not math.isfinite(value):
            text = "no κ" if value > 0 else "any κ"
            panel.note(text, math.log1p(steps), 0.95 if value > 0 else 0.05, yref="y domain")
    name = f"this run: κ = {power_of_ten(in_force)} at t = {run.walk.steps}{'' if on_scale else ', off the scale'}"
    marker = {"symbol": "diamond", "size": 15, "color": style.SELECTED}
    panel.add(
        x=[math.log1p(run.walk.steps)],
        y=[in_force],
        mode="markers",
        marker=marker,
        name=name,
        hoverinfo="skip",
    )
    return panel.subplots.figure()


def pair_error_figure(run: Run, study: PairErrors) -> Figure:
    """The sampler's pair error at each order, beside its bound."""
    if not study.errors:
        return message_figure("The sampler's exact law is out of reach for this LP solution.")
    orders, order = list(study.errors), run.coverage.plan.order
    exact = not any(study.errors.values())
    # Zero has no place on a logarithmic axis.
    scale: Spec = (
        {"rangemode": "tozero"}
        if not all(study.errors.values())
        else {"type": "log", "dtick": 1, "exponentformat": "power"}
    )
    xaxis = axis(
        "sampler order r",
        type="log",
        tickvals=[r for r in ORDERS if r <= orders[-1]] if len(orders) > 9 else orders,
        showgrid=True,
    )
    panel = Subplots().panel(xaxis=xaxis, yaxis=axis("weighted pair error", showgrid=True, **scale))
    smooth = np.geomspace(orders[0], max(orders[-1], 4), 80).tolist()
    name = "the paper's bound, ∝ 1/√(r − 2)" + (
        "" if run.instance.pseudometric else ", unproven for these weights"
    )
    _rule(panel, smooth, [study.bound(r) for r in smooth], name, style.WARNING, "dash")
    if study.goal > 0:
        name = f"the paper's goal, ε/40 × {'OPT' if run.optimal else 'the lower bound'} = {number(study.goal, 3)}"
        _rule(panel, [smooth[0], smooth[-1]], [study.goal] * 2, name, style.ACCENT, "solid")
    panel.add(
        x=orders,
        y=list(study.errors.values()),
        mode="lines+markers",
        line={"color": style.MARK},
        marker={"size": 9},
        cliponaxis=False,
        name="exact error" + (": 0 at every order" if exact else ""),
        hovertemplate="r = %{x:,}: %{y:.4~g}<extra></extra>",
    )
    if order is not None and order in study.errors:
        ring = {"symbol": "circle-open", "size": 19, "color": style.SELECTED, "line": {"width": 3}}
        panel.add(
            x=[order],
            y=[study.errors[order]],
            mode="markers",
            marker=ring,
            cliponaxis=False,
            name=f"this run: r = {order:,}",
            hoverinfo="skip",
        )
    return panel.subplots.figure()
