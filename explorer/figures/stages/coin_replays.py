"""The two replays in which coins decide who joins: the pivots, and one draw of the sampler."""

from collections.abc import Sequence

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.stages.sampler import Draw
from pwcc.core.text import count, number
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Drawing, listing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items
from pwcc.explorer.figures.parts.subplots import Frame, Panel, Spec, Subplots, axis
from pwcc.explorer.figures.stages.samples import message_figure

_MOST_PIVOTS = 40
_MOST_SEEDS = 30


def _panels(drawing: Drawing, items: Items, title: str, noun: str) -> tuple[Panel, Panel]:
    subplots = Subplots()
    left = graph.graph_panel(subplots, drawing.placement, title, x=(0, 0.52))
    edges.draw_backdrop(left, drawing.placement)
    left.extend(graph.highlights(left, drawing))
    xaxis, yaxis = items.axis(**axis(noun)), axis(range=[0, 1.04], showgrid=True)
    right = subplots.panel("Chance of joining", x=(0.58, 1), y=graph.BESIDE, xaxis=xaxis, yaxis=yaxis)
    items.band_selection(right)
    coin = {"symbol": "diamond", "size": 9, "color": style.MARK}
    right.key("coin: joins if inside the bar", marker=coin)
    return left, right


def _toss(panel: Panel, items: Items, chances: FloatArray, coins: FloatArray | None) -> list[Spec]:
    """A bar for each chance, and the coins that matter: those against a chance strictly between 0 and 1."""
    open_coins = np.where((chances > 0) & (chances < 1), np.nan if coins is None else coins, np.nan)
    place = {
        "x": items.categories,
        "customdata": items.clicks,
        "hovertemplate": "%{x}: %{y:.3~g}<extra></extra>",
    }
    coin = {"symbol": "diamond", "size": 10, "color": style.MARK}
    return [
        panel.trace("bar", y=chances[items.order], marker={"color": style.ACCENT}, **place),
        panel.trace(y=open_coins[items.order], mode="markers", marker=coin, **place),
    ]


def _rings(panel: Panel, drawing: Drawing, vertices: Sequence[int], name: str) -> Spec:
    x, y = drawing.placement.positions[list(vertices)].T.tolist() if vertices else ([None], [None])
    size = graph.marker_size(drawing.run.instance.n) + 9
    ring = {"symbol": "square-open", "size": size, "color": style.MARK, "line": {"width": 2.5}}
    return panel.trace(x=x, y=y, mode="markers", marker=ring, hoverinfo="skip", name=name)


def pivot_replay(drawing: Drawing) -> Figure:
    """How the quick start was built, a pivot at a time."""
    run, placement, initial = drawing.run, drawing.placement, drawing.run.initial
    items, n = Items.of_vertices(placement, drawing.selection), run.instance.n
    left, right = _panels(drawing, items, "Building the quick start", "vertex")
    final = graph.cluster_look(placement, initial.partition)["color"]
    colours = [style.FREE] * n

    def frame(caption: str, pivot: list[int], chances: FloatArray, coins: FloatArray | None = None) -> Frame:
        reach = edges.segments(placement.positions, [(u, v) for u in pivot for v in np.flatnonzero(chances)])
        lines = left.trace(**reach, line={"color": style.faded(style.ACCENT, 0.6), "width": 1.5})
        marks = [
            lines,
            _rings(left, drawing, pivot, "pivot"),
            graph.vertices(left, placement, color=list(colours)),
        ]
        return Frame(caption, marks + _toss(right, items, chances, coins))

    frames = []
    if initial.pivots:
        source = {"lp-pivot": "the triangle LP's distances", "pivot": "the signs alone"}.get(
            initial.method, "your own terms"
        )
        caption = f"The cheapest of {len(initial.costs)} pivot runs on {source}. All vertices start free."
        frames.append(frame(caption, [], np.zeros(n)))
    for step in initial.pivots[:_MOST_PIVOTS]:
        chances, coins, name = np.zeros(n), np.zeros(n), run.instance.names[step.vertex]
        chances[list(step.candidates)], coins[list(step.candidates)] = step.chances, step.coins
        sure, unsure = int((chances == 1).sum()), int(((chances > 0) & (chances < 1)).sum())
        caption = (
            f"{name} is picked at random as the pivot. Sure to join it: {sure}. Left to a coin: {unsure}."
        )
        frames.append(frame(caption, [step.vertex], chances))
        for vertex in (step.vertex, *step.joined):
            colours[vertex] = final[step.vertex]
        formed = f"takes {listing(run.instance, step.joined)}" if step.joined else "stays alone"
        free = count(len(step.candidates) - len(step.joined), "vertex is", "vertices are")
        frames.append(frame(f"{name} {formed}. {free} still free.", [step.vertex], chances, coins))
    skipped = max(0, len(initial.pivots) - _MOST_PIVOTS)
    lead = {
        "lp-pivot": "",
        "pivot": "Local search then tidies up. ",
        "given": "You gave the start, so there are no pivots. ",
        "own": "Your own stage made the start. ",
    }
    caption = (f"{count(skipped, 'more pivot')} follow. " if skipped else "") + lead[initial.method]
    colours[:] = final
    result = f"The start has {count(len(initial.partition), 'cluster')} and costs {number(initial.cost, 4)}."
    return left.subplots.figure([*frames, frame(caption + result, [], np.zeros(n))])


def instructive_draw(draws: Sequence[Draw]) -> int:
    """The first recorded draw in which the seeds changed the chances most often."""
    return int(np.argmax([np.diff(draw.inclusion, axis=0).any(axis=1).sum() for draw in draws]))


def draw_replay(drawing: Drawing) -> Figure:
    """One recorded draw: its size, its seeds, and then the coins."""
    run, placement, items = drawing.run, drawing.placement, Items.of_atoms(drawing)
    draws, labels, order = run.coverage.samples.draws, run.atoms.partition.labels, run.coverage.plan.order
    if not draws:
        return message_figure("Your sampler recorded no draw in full, so there is none to replay.")
    index = instructive_draw(draws) if drawing.draw is None else min(drawing.draw, len(draws) - 1)
    draw, moments = draws[index], run.relaxation.moments
    left, right = _panels(drawing, items, f"Draw {index + 1}", "atom")

    def frame(caption: str, seeds: int, coins: FloatArray | None = None, *, done: bool = False) -> Frame:
        chances = draw.inclusion[seeds]
        shade = (draw.members.astype(float) if done else chances)[labels]
        markers = graph.vertices(left, placement, color=shade, colorscale=style.CHANCE, cmin=0, cmax=1)
        rings = _rings(left, drawing, sorted(set(draw.seeds[:seeds])), "seed")
        return Frame(caption, [rings, markers, *_toss(right, items, chances, coins)])

    def undecided(seeds: int) -> int:
        return int(((draw.inclusion[seeds] > 0) & (draw.inclusion[seeds] < 1)).sum())

    share = moments.size_mass[draw.size] / moments.total_mass
    if order is None:
        stop = "The paper's constants allow astronomically many seeds, so they go on until all is decided."
    else:
        stop = f"The number of seeds comes up {draw.stop}, drawn evenly from 1 to {order - 2}."
    frames = [
        frame(
            f"The size comes up {draw.size}, as it does for {share:.0%} of the linear program's clusters.", 0
        ),
        frame(stop, 0),
    ]
    for step, seed in enumerate(draw.seeds, start=1):
        changed = (draw.inclusion[step] != draw.inclusion[step - 1]).any()
        if changed or step <= _MOST_SEEDS:
            effect = "The chances are conditioned on it" if changed else "It tells nothing new"
            state = f"{count(undecided(step), 'atom')} undecided"
            caption = f"Seed {step} is {run.instance.names[seed]}. {effect}: {state}."
            frames.append(frame(caption, step))
    last = len(draw.seeds)
    if undecided(last):
        frames.append(
            frame("Time is up. Each undecided atom flips its own coin, independently.", last, draw.coins)
        )
    members = np.flatnonzero(draw.members[labels])
    lead = "" if undecided(last) else "Every chance is 0 or 1, so no coin is needed. "
    caption = f"{lead}The cluster is {listing(run.instance, members)}, of size {len(members)}."
    return left.subplots.figure([*frames, frame(caption, last, draw.coins, done=True)])
