"""The positive inter-atom graph and the walk on it."""

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.stages.atoms import between_atoms
from pwcc.core.text import count, number
from pwcc.explorer.figures.parts import edges, graph, style
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.matrix import Items
from pwcc.explorer.figures.parts.subplots import Frame, Panel, Spec, Subplots, axis

_EDGE_WIDTHS = (0.8, 1.6, 2.6, 3.8)
_MOST_EDGES = 2500


def _centres(drawing: Drawing) -> FloatArray:
    atoms = drawing.run.atoms.partition
    return np.asarray(atoms.membership @ drawing.placement.positions / atoms.sizes[:, None])


def _draw_edges(panel: Panel, drawing: Drawing) -> None:
    run, atoms = drawing.run, drawing.run.atoms.partition
    bundled = edges.bundle(panel, drawing.placement, run.instance.positive * ~atoms.together, "+ pairs")
    weights = between_atoms(run.instance.positive * ~bundled, atoms)
    pairs = np.argwhere(np.triu(weights) > 0)
    label = "link, wider for more + weight"
    if len(pairs) > _MOST_EDGES:
        label += f" ({_MOST_EDGES:,} of {len(pairs):,} drawn)"
        pairs = pairs[np.linspace(0, len(pairs) - 1, _MOST_EDGES).astype(int)]
    grades = np.ceil(len(_EDGE_WIDTHS) * weights[pairs[:, 0], pairs[:, 1]] / (weights.max() or 1)) - 1
    colour = style.faded(style.POSITIVE, 0.75 * edges.edge_opacity(len(pairs)))
    centres = _centres(drawing)
    for grade, width in enumerate(_EDGE_WIDTHS):
        line = {"color": colour, "width": width if len(pairs) < 200 else width / 2.5}
        edges.draw_lines(panel, centres, pairs[grades == grade], **line)
    panel.key(label, line={"color": style.POSITIVE})


def _atom_markers(panel: Panel, drawing: Drawing, chances: FloatArray) -> Spec:
    walk, names, centres = drawing.run.walk, drawing.atom_names, _centres(drawing)
    sizes = graph.marker_size(len(names)) * (0.7 + 0.6 * np.sqrt(walk.degree / (walk.degree.max() or 1)))
    short = [len(name) <= 2 for name in names]
    labelled = len(names) <= (graph.MOST_LABELS if np.mean(short) > 0.5 else 20)
    return panel.trace(
        x=centres[:, 0],
        y=centres[:, 1],
        mode="markers+text" if labelled else "markers",
        text=[style.plain(style.shortened(name)) for name in names],
        textposition=np.where(
            short, "middle center", graph.label_places(centres) if labelled else "top center"
        ).tolist(),
        cliponaxis=False,
        textfont={"size": 12, "color": [style.MARKER_TEXT if inside else style.TEXT for inside in short]},
        marker={
            "size": sizes,
            "opacity": 1,
            "symbol": ["square" if isolated else "circle" for isolated in walk.isolated],
            "color": chances,
            "colorscale": style.CHANCE,
            "cmin": 0,
            "cmax": chances.max() or 1,
            "line": {"color": style.NEUTRAL, "width": 1},
        },
        hovertext=[
            f"{style.plain(name)}<br>degree {number(degree, 4)}<br>the walk is here with chance {chance:.3g}"
            for name, degree, chance in zip(names, walk.degree, chances, strict=True)
        ],
        hoverinfo="text",
        customdata=[[int(vertex)] for vertex in drawing.leaders],
    )


def _bars(panel: Panel, items: Items, chances: FloatArray) -> Spec:
    return panel.trace(
        "bar",
        x=items.categories,
        y=chances[items.order],
        marker={"color": style.ACCENT},
        hovertemplate="%{x}: %{y:.3~g}<extra></extra>",
        customdata=items.clicks,
    )


def _scaffold(drawing: Drawing, title: str, top: float) -> tuple[Panel, Panel, Items]:
    walk, start, subplots = drawing.run.walk, drawing.walk_start, Subplots()
    left = graph.graph_panel(subplots, drawing.placement, "Atoms, larger for more + weight", x=(0, 0.54))
    atoms = drawing.run.atoms.partition
    graph.draw_hulls(left, drawing.placement, atoms)
    _draw_edges(left, drawing)
    left.extend(graph.highlights(left, drawing, _centres(drawing)[atoms.labels]))
    if walk.isolated.any():
        marker = {"symbol": "square", "size": 11, "color": style.LONE_COLOUR}
        left.key("isolated atom", marker=marker)

    items = Items.of_atoms(drawing)
    limit = walk.limit(start)
    yaxis = axis("chance", range=[0, 1.08 * max(top, limit.max())], showgrid=True)
    right = subplots.panel(title, x=(0.62, 1), y=graph.BESIDE, xaxis=items.axis(**axis("atom")), yaxis=yaxis)
    items.band_selection(right)
    if walk.isolated[start]:
        right.message("This atom has no link,<br>so no walk starts from it.")
    else:
        dash = {"symbol": "line-ew-open", "size": max(5, min(14, 200 / len(items))), "color": style.MARK}
        right.add(
            x=items.categories,
            y=limit[items.order],
            mode="markers",
            marker={**dash, "line": {"width": 2}},
            hoverinfo="skip",
            name="after endless steps",
            zorder=1,
        )
    return left, right, items


def walk_figure(drawing: Drawing) -> Figure:
    """Where the walk from the selected atom ends, on the graph and as bars."""
    walk, start = drawing.run.walk, drawing.walk_start
    chances = walk.distribution[start]
    title = f"From {style.plain(style.shortened(drawing.atom_names[start]))}, after 1 + {walk.steps} steps"
    left, right, items = _scaffold(drawing, title, chances.max() or 1)
    left.extend([_atom_markers(left, drawing, chances), _bars(right, items, chances)])
    return left.subplots.figure()


def walk_replay(drawing: Drawing) -> Figure:
    """The same walk by steps: the first ones all, and later ones ever further apart."""
    walk, start = drawing.run.walk, drawing.walk_start
    rows, name = walk.spread(start), drawing.atom_names[start]
    # Long walks change slowly at the end, so later frames are further apart.
    shown = sorted(
        {*range(min(len(rows), 14)), *np.geomspace(1, len(rows) - 1, 30).round().astype(int).tolist()}
    )
    left, right, items = _scaffold(drawing, "Where the walk is", 1)
    frames, limit = [], walk.limit(start)
    for index in shown[:1] if walk.isolated[start] else shown:
        chances = rows[index]
        away = np.abs(chances - limit).sum() / 2
        state = f"It can be at {count(int((chances > 0).sum()), 'atom')}; {away:.0%} of it has yet to settle."
        if index == 0:
            caption = f"The walk starts at {name}, with chance 1."
        elif index == 1:
            caption = f"The first step always moves, along a link picked in proportion to its weight. {state}"
        else:
            caption = f"Lazy step {index - 1} of {walk.steps}: half stays and half moves on. {state}"
        traces = [_atom_markers(left, drawing, chances), _bars(right, items, chances)]
        # Only the first frames need the room up to a chance of 1.
        top = 1.08 * max(rows[min(index, 2) :].max(), limit.max())
        frames.append(Frame(caption, traces, {f"yaxis{right.y[1:]}": {"range": [0, float(top)]}}))
    return left.subplots.figure(frames)
