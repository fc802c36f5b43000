"""Why nothing is cheaper: the conflicts that make up a lower bound, one at a time."""

import functools
from collections.abc import Sequence

import numpy as np

from pwcc.core import Instance
from pwcc.core.arrays import FloatArray
from pwcc.core.solvers.certificate import meets_bound
from pwcc.core.solvers.proving.conflicts import MOST_VERTICES, Conflict, Packing, Pair, pack_conflicts
from pwcc.core.text import count, number
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Drawing, separator
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.subplots import Frame, Panel, Spec, Subplots, axis
from pwcc.explorer.figures.stages.samples import message_figure

_MOST_SHOWN = 30
_MOST_LABELS = 15
# Dark on a white halo, which reads over a line on a light page and on a dark one.
_LABEL_FONT = {"size": 14, "color": style.MARKER_TEXT, "shadow": ", ".join([f"0 0 4px {style.FREE}"] * 12)}
_OPENING = (
    "A conflict is a set of pairs that no clustering can all satisfy. Each conflict takes the same amount from each "
    "of its pairs' weights, and no weight is taken twice. So what they are sure to cost adds up."
)

# A slider redraws the picture many times, and changes neither the instance nor, as a rule, the best cost.
_packed = functools.lru_cache(8)(pack_conflicts)


def conflicts_replay(drawing: Drawing) -> Figure:
    """Each conflict on the graph, beside the shares that climb to the cost of the best clustering."""
    instance, cost, placement = drawing.run.instance, drawing.run.cost, drawing.placement
    if instance.n > MOST_VERTICES:
        return message_figure(f"The conflicts are drawn for up to {MOST_VERTICES} vertices.")
    packing = _packed(instance, cost)
    if not packing.amounts:
        return message_figure("No conflict was found, so the bound is 0.")
    left = graph.graph_panel(Subplots(), placement, "Conflicts", x=(0, 0.6))
    edges.draw_backdrop(left, placement)
    left.extend(graph.highlights(left, drawing))
    shares = packing.shares[:_MOST_SHOWN] + [sum(packing.shares[_MOST_SHOWN:])] * (
        len(packing.amounts) > _MOST_SHOWN
    )
    right = _sum_panel(left.subplots, len(shares), cost)
    free = instance.weights.copy()

    def frame(
        caption: str, pairs: Sequence[Pair], labels: Sequence[str], added: int, *, last: bool = False
    ) -> Frame:
        members = {vertex for pair in pairs for vertex in pair}
        colours = [style.LONE_COLOUR if vertex in members else style.FREE for vertex in range(instance.n)]
        look = graph.cluster_look(placement, drawing.run.best) if last else {"color": colours}
        lines = _pairs(left, instance, placement.positions, pairs, labels)
        return Frame(
            caption, [*lines, graph.vertices(left, placement, **look), _steps(right, shares, added, last)]
        )

    used = sorted({(min(pair), max(pair)) for conflict in packing.amounts for pair in conflict.pairs})
    frames = [frame(_OPENING, used, [number(free[pair], 3) for pair in used], 0)]
    for index, (conflict, amount) in enumerate(list(packing.amounts.items())[:_MOST_SHOWN], start=1):
        labels = []
        for u, v in conflict.pairs:
            after = 0.0 if meets_bound(free[u, v], amount) else free[u, v] - amount
            labels.append(f"{number(free[u, v], 3)} → {number(after, 3)}")
            free[u, v] = free[v, u] = after
        caption = f"{_argument(instance, conflict, amount)} So far: {number(sum(shares[:index]), 4)}."
        frames.append(frame(caption, conflict.pairs, labels, index))
    paid = [(u, v) for u, v in np.argwhere(np.triu(instance.disagreements(drawing.run.best))).tolist()]
    weights = [number(instance.weights[pair], 3) for pair in paid]
    return left.subplots.figure(
        [*frames, frame(_conclusion(packing, cost), paid, weights, len(shares), last=True)]
    )


def _sum_panel(subplots: Subplots, steps: int, cost: float) -> Panel:
    ticks = list(range(1, min(steps, _MOST_SHOWN) + 1, 1 if steps <= 10 else 5))
    rest = steps > _MOST_SHOWN
    xaxis = axis("conflict", range=[0.4, steps + 0.6], tickvals=ticks + [steps] * rest)
    xaxis["ticktext"] = [*map(str, ticks), *["rest"] * rest]
    yaxis = axis(range=[0, 1.12 * cost], showgrid=True)
    panel = subplots.panel("Their shares add up", x=(0.68, 1), y=graph.BESIDE, xaxis=xaxis, yaxis=yaxis)
    panel.level(cost)
    panel.note(f"the best found costs {number(cost, 4)}", 0, cost, xref=f"{panel.x} domain", yanchor="bottom")
    return panel


def _pairs(
    panel: Panel, instance: Instance, points: FloatArray, pairs: Sequence[Pair], labels: Sequence[str]
) -> list[Spec]:
    """The + pairs, the − pairs, and their labels where there is room."""
    traces = []
    for name, sign, colour, dash in (("+", 1, style.POSITIVE, "solid"), ("−", -1, style.NEGATIVE, "5px,4px")):
        chosen = [pair for pair in pairs if sign * instance.signed[pair] > 0]
        width = 3 if len(chosen) <= _MOST_LABELS else 1.2
        places = edges.segments(points, chosen) if chosen else {"x": [None], "y": [None], "mode": "lines"}
        traces.append(
            panel.trace(**places, line={"color": colour, "dash": dash, "width": width}, name=f"{name} pair")
        )
    spots, shown = np.zeros((len(pairs), 2)), np.zeros(len(pairs), dtype=np.bool_)
    for index, ((u, v), label) in enumerate(zip(pairs, labels, strict=True)):
        # A label moves along its line until it is clear of the others. If it never is, hovering shows it.
        room = np.array([0.026 * len(label) + 0.02, 0.06])
        tries = [points[u] + along * (points[v] - points[u]) for along in (0.43, 0.57, 0.3, 0.7)]
        clear = [spot for spot in tries if (np.abs(spots[shown] - spot) > room).any(axis=1).all()]
        spots[index] = (clear or tries)[0]
        shown[index] = bool(clear) and len(pairs) <= _MOST_LABELS
    look: Spec = {"textfont": _LABEL_FONT, "marker": {"opacity": 0}}
    text = [label if visible else "" for label, visible in zip(labels, shown, strict=True)]
    hover: Spec = {"hovertext": list(labels), "hoverinfo": "text"}
    return [
        *traces,
        panel.trace(x=spots[:, 0], y=spots[:, 1], mode="markers+text", text=text, **look, **hover),
    ]


def _steps(panel: Panel, shares: list[float], added: int, last: bool) -> Spec:
    """A bar for each share so far, each standing on those before it."""
    heights = shares[:added]
    colours = [
        style.MARK if last or index == added - 1 else style.faded(style.MARK, 0.45) for index in range(added)
    ]
    return panel.trace(
        "bar",
        x=list(range(1, added + 1)),
        y=heights,
        base=[sum(heights[:index]) for index in range(added)],
        width=0.9,
        marker={"color": colours},
        text=[number(share, 3) if len(shares) <= 8 else "" for share in heights],
        textfont={"color": style.TEXT},
        hovertext=[f"share {number(share, 4)}" for share in heights],
        hoverinfo="text",
    )


def _argument(instance: Instance, conflict: Conflict, amount: float) -> str:
    names = [
        [style.shortened(instance.names[v], 24) for v in side] for side in (conflict.outer, conflict.inner)
    ]
    outer, inner = map(separator(instance).join, names)
    reason = {
        "triangle": f"{inner} wants to be with both {' and '.join(names[0])}, which want to be apart",
        "star": f"{inner} wants to be with each of {outer}, which all want to be apart",
        "two-sided star": f"each of {inner} wants to be with each of {outer}, and with none of its own side",
        "cycle": f"+ pairs lead along {outer}, whose ends want to be apart",
        "odd ring": f"any three in a row of {outer} are a triangle, and a pair lies in at most two of those",
    }[conflict.kind]
    return (
        f"{conflict.kind.capitalize()}: {reason}. At least {conflict.broken} of its {len(conflict.pairs)} pairs must "
        f"give way. It takes {number(amount, 4)} from each, so its share is {number(conflict.broken * amount, 4)}."
    )


def _conclusion(packing: Packing, cost: float) -> str:
    shares, bound = packing.shares, number(packing.bound, 4)
    text = f"The shares add up to {number(sum(shares), 4)}"
    if rest := shares[_MOST_SHOWN:]:
        text += f", with {number(sum(rest), 4)} from {count(len(rest), 'more conflict')}"
    if not meets_bound(packing.bound, sum(shares)):
        text += f". Every cost is a multiple of {number(packing.unit)}"
    text += f", so no clustering costs less than {bound}. The best one found pays for the pairs drawn, "
    if meets_bound(cost, packing.bound):
        return text + f"which weigh {number(cost, 4)}. It is optimal."
    gap = number(cost - packing.bound, 2)
    return (
        text + f"which weigh {gap} more. These conflicts leave that open; a proof file can also take cases."
    )
