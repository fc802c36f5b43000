"""The controls beside the Edit page's picture. Each acts on the selection, which a click or the sidebar sets."""

from functools import partial

from pwcc.core.formats import clustering_csv
from pwcc.core.points import Points
from pwcc.core.text import count, number, quote
from pwcc.explorer.page_parts.controls import button, checkbox, file_drop, form, number_box, select, text_box
from pwcc.explorer.page_parts.html import Content, row, say, tag
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state import actions as do


def pair_panel(view: View) -> Content:
    """Change the selected pair's sign or weight."""
    flips = checkbox(
        "A click flips the sign", view.state.panels.click_flips, "panels.click_flips", do.ChangePanels({})
    )
    if len(view.selection) != 2:
        hint = "To change a weight, click its pair or its two vertices, or pick them in the sidebar."
        return [flips, say(hint, "caption")]
    u, v = (view.instance.names[vertex] for vertex in sorted(view.selection))
    weight = float(view.instance.signed[view.selection])
    return [
        flips,
        say(f"{quote(u)} and {quote(v)}"),
        form(
            do.SetWeight(u, v, 0),
            "Set the weight",
            number_box("Signed weight", weight, "weight", required=True),
        ),
        row(button("Flip the sign", do.Flip(u, v), disabled=not weight, repeats=True)),
    ]


def vertex_panel(view: View) -> Content:
    """Add a vertex, or move or remove the selected one."""
    vertex, points = next(iter(view.selection), None), view.source.points
    adding = view.folded("Add a vertex", "add-vertex", partial(_addition, view, vertex))
    if vertex is None:
        return [say(f"Click a vertex to {'move or ' if points else ''}remove it.", "caption"), adding]
    name = view.instance.names[vertex]
    return [
        say(quote(name)),
        form(do.MovePoint(name, ()), "Change the point", _point_boxes(points, vertex)) if points else None,
        row(button("Remove the vertex", do.RemoveVertex(name), disabled=view.instance.n == 1)),
        adding,
    ]


def _addition(view: View, selected: int | None) -> Content:
    name, points, names = text_box("Name", "", "name", required=True), view.source.points, view.instance.names
    if points is not None:
        signs = (
            None
            if any(points.labels or [True])
            else say("It takes the signs of the nearest point.", "caption")
        )
        return form(do.AddPoint("", ()), "Add", name, _point_boxes(points, selected or 0), signs)
    twins = {None: "none"} | {each: each for each in names}
    return form(
        do.AddVertex("", 0),
        "Add",
        name,
        select("Copy the pairs of", twins, None if selected is None else names[selected], "twin"),
        number_box("Signed weight to that vertex, or else to all", 1, "weight", required=True),
    )


def _point_boxes(points: Points, vertex: int) -> Content:
    boxes = [
        number_box(column, value, f"position.{index}", required=True)
        for index, (column, value) in enumerate(
            zip(points.columns, points.values[vertex].tolist(), strict=True)
        )
    ]
    labels = points.labels or ("",)
    return [
        tag("div.pwcc-grid.pwcc-scroll", boxes),
        text_box("Label", labels[vertex], "label", suggestions=sorted(set(labels))) if any(labels) else None,
    ]


def score_sentence(view: View) -> str:
    """What the user's clustering costs, against the run."""
    if (clustering := view.source.clustering) is None:
        return "Supply a clustering, to score it against the bound or to start the algorithm from it."
    run, cost = view.run_so_far, view.instance.cost(clustering)
    sentence = f"Your {count(len(clustering), 'cluster')}: cost {number(cost)}"
    if cost <= run.lower_bound or (run.optimal and cost <= run.cost):
        return f"{sentence}, which is optimal."
    ratio = f", {number(run.ratio(cost), 4)} times the lower bound" if run.lower_bound > 0 else ""
    return f"{sentence}{ratio}. The best {'so far' if view.status.provisional else 'found'} costs {number(run.cost)}."


def clustering_panel(view: View) -> Content:
    """Supply a clustering, score it, or start from it."""
    drop, clustering = file_drop("Rows of vertex,cluster", do.OpenClustering("", b"")), view.source.clustering
    if clustering is None:
        run = view.status.run
        best = do.SetClustering(
            tuple(run.best.labels.tolist()) if run else (), "Took the best clustering found."
        )
        return [drop, row(button("Start from the best found", best, disabled=run is None))]
    hint = "The atoms are then built from your clustering instead of the LP-pivot's."
    used, as_csv = view.source.initial is not None, partial(clustering_csv, view.instance, clustering)
    return [
        drop,
        checkbox("Start the algorithm from it", used, "used", do.StartFromClustering(used), hint=hint),
        _regrouping([view.instance.names[vertex] for vertex in view.selection]),
        row(view.download("Download the clustering", "clustering.csv", as_csv, of_run=False)),
    ]


def _regrouping(selected: list[str]) -> Content:
    if len(selected) == 2:
        question = f"Move {quote(selected[0])} to the cluster of {quote(selected[1])}?"
        return [say(question), row(button("Move it there", do.Regroup(*selected)))]
    if selected:
        question = f"Click a vertex of the cluster that {quote(selected[0])} should join, or:"
        return [say(question), row(button("Put it on its own", do.Regroup(selected[0])))]
    return say("Click a vertex to move it to another cluster.", "caption")
