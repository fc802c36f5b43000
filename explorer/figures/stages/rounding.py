"""The rounding: its clustering, its clocks, and the costs of all its tries."""

import numpy as np

from pwcc.core.arrays import FloatArray, IntArray
from pwcc.core.stages.rounding import Rounding
from pwcc.core.text import count, number
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Drawing, listing, set_label
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.subplots import Frame, Panel, Span, Spec, Subplots, axis
from pwcc.explorer.figures.stages.samples import aborted_figure

_MOST_RINGS = 24
_MOST_CLOCKS = 40
_MOST_FRAMES = 120


def _draw_costs(panel: Panel, rounding: Rounding, value: float, bound: float) -> None:
    """A histogram of the costs, with the reference lines named in the legend, where they cannot collide."""
    low, high = min(bound, value, rounding.costs.min()), max(2 * value, rounding.costs.max())
    tries, ends = np.histogram(rounding.costs, bins=40, range=(low, high) if high > low else (low, low + 1))
    panel.add(
        "bar",
        x=((ends[:-1] + ends[1:]) / 2)[tries > 0],
        y=tries[tries > 0],
        width=ends[1] - ends[0],
        marker={"color": style.faded(style.ACCENT, 0.75)},
        hovertemplate="%{y} roundings near %{x:.4~g}<extra></extra>",
    )
    for name, cost, colour, dash in (
        ("lower bound", bound, style.NEUTRAL, "solid"),
        ("the mix", value, style.MARK, "dot"),
        ("twice the mix", 2 * value, style.MARK, "dash"),
    ):
        line = {"color": colour, "dash": dash, "width": 2}
        panel.shape("line", (cost, cost), (0, 1), yref=f"{panel.y} domain", line=line)
        panel.key(f"{name}: {number(cost, 4)}", line=line)
    room = (ends[-1] - ends[0]) / 25
    panel.update_axes(x={"range": [ends[0] - room, ends[-1] + room]}, y={"range": [0, 1.05 * tries.max()]})


def _log_axis(title: str, values: FloatArray) -> Spec:
    low, high = np.floor(np.log10(values.min())), np.log10(values.max())
    scale = {
        "type": "log",
        "range": [low - 0.1, high + 0.1 * (1 + high - low)],
        "dtick": 1 + int(high - low) // 5,
    }
    return axis(title, **scale, showgrid=True, minexponent=3)


class _Clocks:
    """Some sets of z, each at the time it rang. Its height is its mass, or else a labelled row of its own."""

    def __init__(
        self, subplots: Subplots, drawing: Drawing, shown: IntArray, y: Span, *, rows: bool = False
    ) -> None:
        rounding, solution, instance = (
            drawing.run.rounding,
            drawing.run.coverage.solution,
            drawing.run.instance,
        )
        assert rounding is not None
        assert solution is not None
        self._shown, self._times, masses = shown.tolist(), rounding.clocks[shown], solution.masses[shown]
        members = [np.flatnonzero(solution.sets[index]) for index in self._shown]
        self._heights, yaxis = masses, _log_axis("mass", np.append(masses, 1))
        if rows:
            self._heights = np.arange(len(shown), dtype=np.float64)
            names = [style.plain(set_label(instance, each)) for each in members]
            ticks: Spec = {"tickvals": self._heights, "ticktext": names, "tickfont": {"size": 12}}
            yaxis = axis(range=[len(shown) - 0.5, -0.5], showgrid=True, **ticks)
        xaxis, title = (
            _log_axis("time it rang", self._times),
            "The clocks, heaviest first" if rows else "The clocks",
        )
        self._panel = subplots.panel(title, x=(0.7 if rows else 0.63, 1), y=y, xaxis=xaxis, yaxis=yaxis)
        colours = graph.cluster_look(drawing.placement, rounding.partition)["color"]
        self._colours = dict(zip(rounding.winners.tolist(), colours, strict=True))
        taken = np.bincount(rounding.winners, minlength=len(solution.masses))[shown]
        self._hover = [
            f"{style.plain(listing(instance, each))}, of mass {mass:.3g}<br>"
            f"rang at {time:.3g} and took {count(won, 'vertex', 'vertices')}"
            for each, mass, time, won in zip(members, masses, self._times, taken, strict=True)
        ]

    def trace(self, now: float = np.inf) -> Spec:
        """Those that have taken vertices by now are filled."""
        won = np.isin(self._shown, list(self._colours)) & (self._times <= now)
        empty = style.faded(style.NEUTRAL, 0.1)
        marker = {
            "size": np.where(won, 14, 7),
            "opacity": 1,
            "color": [
                self._colours[index] if has else empty for index, has in zip(self._shown, won, strict=True)
            ],
            "line": {"color": style.NEUTRAL, "width": 1},
        }
        return self._panel.trace(
            x=self._times,
            y=self._heights,
            mode="markers",
            marker=marker,
            hovertext=self._hover,
            hoverinfo="text",
        )

    def cursor(self, ringing: int | None) -> Spec:
        chosen = [place for place, index in enumerate(self._shown) if index == ringing]
        ring = {"symbol": "circle-open", "size": 22, "color": style.MARK, "line": {"width": 3}}
        return self._panel.trace(
            x=self._times[chosen], y=self._heights[chosen], mode="markers", marker=ring, hoverinfo="skip"
        )


def rounding_figure(drawing: Drawing) -> Figure:
    """The rounding that was kept, beside the costs of all tries."""
    run, subplots = drawing.run, Subplots()
    rounding, solution = run.rounding, run.coverage.solution
    if rounding is None or solution is None:
        return aborted_figure()
    title = f"{run.rounding_name}: cost {number(rounding.cost, 4)}"
    left = graph.graph_panel(subplots, drawing.placement, title, x=(0, 0.54))
    graph.draw_clustering(left, drawing, rounding.partition, disagreements=True)
    if rounding.raced:
        shown = np.union1d(np.argsort(rounding.clocks)[:_MOST_CLOCKS], rounding.winners)
        subplots.traces.append(_Clocks(subplots, drawing, shown, (0.66, 1)).trace())
    title = f"All {len(rounding.costs)} roundings"
    costs = subplots.panel(
        title,
        x=(0.63, 1),
        y=(0, 0.36 if rounding.raced else 1),
        xaxis=axis("cost"),
        yaxis=axis("tries", showgrid=True),
    )
    _draw_costs(costs, rounding, solution.value, run.lower_bound)
    return subplots.figure()


def best_figure(drawing: Drawing) -> Figure:
    """The cheapest clustering that anything has found."""
    run = drawing.run
    title = (
        f"{'The proven optimum' if run.optimal else 'The best clustering found'}: cost {number(run.cost, 4)}"
    )
    panel = graph.graph_panel(Subplots(), drawing.placement, title)
    graph.draw_clustering(panel, drawing, run.best, disagreements=True)
    return panel.subplots.figure()


def _rings(rounding: Rounding) -> IntArray:
    """The sets in the order they rang until the last vertex was taken; in a long race, only those that took one."""
    order = np.argsort(rounding.clocks)
    rings: IntArray = order[rounding.clocks[order] <= rounding.clocks[rounding.winners].max()]
    return rings if len(rings) <= _MOST_RINGS else rings[np.isin(rings, rounding.winners)]


def _forming_replay(drawing: Drawing, rounding: Rounding) -> Figure:
    """A user's rounding without clocks: its clusters, in the order of their labels."""
    placement, instance = drawing.placement, drawing.run.instance
    panel = graph.graph_panel(Subplots(), placement, "The cheapest of your roundings")
    edges.draw_backdrop(panel, placement)
    panel.extend(graph.highlights(panel, drawing))
    final = graph.cluster_look(placement, rounding.partition)["color"]

    def frame(caption: str, formed: float) -> Frame:
        colours = np.where(rounding.winners < formed, final, style.FREE).tolist()
        return Frame(caption, [graph.vertices(panel, placement, color=colours)])

    frames = [frame("Your rounding has no clocks. These are its clusters, in the order of their labels.", 0)]
    for label in range(min(len(rounding.partition), _MOST_RINGS)):
        members = listing(instance, np.flatnonzero(rounding.winners == label))
        frames.append(frame(f"Cluster {label + 1} is {members}.", label + 1))
    frames.append(frame(f"Every vertex is taken, at a cost of {number(rounding.cost, 4)}.", np.inf))
    return panel.subplots.figure(frames)


def clock_replay(drawing: Drawing) -> Figure:
    """The race of the kept rounding, a clock at a time."""
    run, placement, subplots = drawing.run, drawing.placement, Subplots()
    rounding, solution = run.rounding, run.coverage.solution
    if rounding is None or solution is None:
        return aborted_figure()
    if not rounding.raced:
        return _forming_replay(drawing, rounding)
    left = graph.graph_panel(subplots, placement, "The cheapest rounding", x=(0, 0.54))
    edges.draw_backdrop(left, placement)
    left.extend(graph.highlights(left, drawing))
    rings = _rings(rounding)
    clocks = _Clocks(subplots, drawing, np.sort(rings), (0.14, 1), rows=len(rings) <= _MOST_RINGS)
    look = graph.cluster_look(placement, rounding.partition)
    taken_at = rounding.clocks[rounding.winners]

    def frame(caption: str, now: float, ringing: int | None) -> Frame:
        colours = np.where(taken_at <= now, look["color"], style.FREE).tolist()
        shape = left.trace(x=[], y=[], mode="lines")
        if ringing is not None:
            shape = graph.hull(left, placement, solution.sets[ringing], style.MARK)
        markers = graph.vertices(left, placement, color=colours)
        return Frame(caption, [shape, markers, clocks.trace(now), clocks.cursor(ringing)])

    sets = count(len(solution.masses), "set")
    opening = f"Each of the {sets} of the mix gets a random clock; heavier sets tend to ring sooner."
    if len(rings) < len(solution.masses):
        opening += f" Shown: the {len(rings)} that matter in this race."
    frames = [frame(opening, 0, None)]
    for index in rings[:_MOST_FRAMES].tolist():
        members, now = np.flatnonzero(solution.sets[index]), float(rounding.clocks[index])
        won = int((rounding.winners == index).sum())
        if won == len(members):
            outcome = "takes all of its vertices"
        else:
            outcome = f"takes the {won} still free" if won else "finds none of its vertices free"
        label = f"{listing(run.instance, members)}, of mass {solution.masses[index]:.3g}"
        frames.append(frame(f"Time {now:.3g}: {label}, rings and {outcome}.", now, index))
    result = f"{count(len(rounding.partition), 'cluster')} at a cost of {number(rounding.cost, 4)}"
    frames.append(frame(f"Every vertex is taken: {result}.", np.inf, None))
    return subplots.figure(frames)
