"""The controls beside the Edit page's picture. Each acts on the selection, which a click or the sidebar sets."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from pwcc.core import Run
from pwcc.core.editing import Draft
from pwcc.core.formats import clustering_csv, read_clustering
from pwcc.core.points import Points
from pwcc.core.text import count, number, quote
from pwcc.explorer.panels.binding import bind
from pwcc.explorer.panels.file_drop import file_drop
from pwcc.explorer.panels.widgets import details, download_csv, escape, say
from pwcc.explorer.session import edits, state

_MOST_COORDINATE_BOXES = 6


def _action(label: str, change: Callable[[Draft], Draft], **options: Any) -> None:
    st.button(label, on_click=edits.edit, args=(change,), **options)


def _submit(label: str, change: Callable[[Draft], Draft]) -> None:
    st.form_submit_button(label, on_click=edits.edit, args=(change,))


def _key(draft: Draft, *parts: object) -> str:
    """A new key for each state of the instance, so that a box never shows the value of an earlier one."""
    return "-".join(map(str, ("edit", *parts, draft.instance.fingerprint[:12])))


def clicked_pair(clicked: list[Any]) -> None:
    """A cell or an edge is flipped and selected. Vertices are only selected."""
    if len(clicked) != 2:
        state.pick(clicked)
        return
    state.select()
    state.pick(clicked)
    if len(pair := state.selection()) == 2 and st.session_state.get("click-flips", True):
        edits.edit(lambda draft: draft.flip(*pair))


def clicked_vertex(clicked: list[Any]) -> None:
    """Make the clicked vertex the whole selection."""
    state.select()
    state.pick(clicked)


def pair_panel(draft: Draft) -> None:
    """Change the selected pair's sign or weight."""
    st.toggle("A click flips the sign", value=True, key="click-flips", persist_state="session")
    if len(state.selection()) != 2:
        say("To change a weight, click its pair or its two vertices, or pick them in the sidebar.", "caption")
        return
    u, v = sorted(state.selection())
    say(f"{quote(draft.instance.names[u])} and {quote(draft.instance.names[v])}")
    key = _key(draft, "weight", u, v)
    with st.form("weight", border=False):
        st.number_input(
            "Signed weight",
            value=float(f"{draft.instance.signed[u, v]:.12g}"),
            step=1.0,
            format="%g",
            key=key,
        )
        _submit("Set the weight", lambda draft: draft.set_weight(u, v, st.session_state[key]))
    _action("Flip the sign", lambda draft: draft.flip(u, v), disabled=not draft.instance.signed[u, v])


def vertex_panel(draft: Draft) -> None:
    """Add a vertex, or move or remove the selected one."""
    vertex = next(iter(state.selection()), None)
    if vertex is None:
        say(f"Click a vertex to {'move or ' if draft.points else ''}remove it.", "caption")
    else:
        say(quote(draft.instance.names[vertex]))
        if draft.points is not None:
            with st.form("point", border=False):
                entered = _point_boxes(draft, draft.points, vertex, "move")
                _submit("Change the point", lambda draft: draft.move_point(vertex, *entered()))
        _action(
            "Remove the vertex", lambda draft: draft.remove_vertex(vertex), disabled=draft.instance.n == 1
        )
    if opened := details("Add a vertex", "add-vertex"):
        with opened, st.form("addition", border=False):
            _addition(draft, vertex)


def _addition(draft: Draft, selected: int | None) -> None:
    keys = {part: _key(draft, "add", part, selected) for part in ("name", "twin", "weight")}
    given = {part: lambda key=key: st.session_state[key] for part, key in keys.items()}
    st.text_input("Name", key=keys["name"])
    if draft.points is not None:
        entered = _point_boxes(draft, draft.points, selected or 0, "add")
        if not any(draft.points.labels or [True]):
            say("It takes the signs of the nearest point.", "caption")
        _submit("Add", lambda draft: draft.add_point(given["name"](), *entered()))
        return
    names = draft.instance.names
    options: dict[str, Any] = {"index": selected, "format_func": names.__getitem__, "placeholder": "none"}
    st.selectbox("Copy the pairs of", range(len(names)), key=keys["twin"], **options)
    st.number_input(
        "Signed weight to that vertex, or else to all", value=1.0, step=1.0, format="%g", key=keys["weight"]
    )
    _submit(
        "Add", lambda draft: draft.add_vertex(given["name"](), twin=given["twin"](), weight=given["weight"]())
    )


def _point_boxes(
    draft: Draft, points: Points, vertex: int, purpose: str
) -> Callable[[], tuple[list[float], str]]:
    """Boxes for a point's coordinates and label, and a function that reads them once the form is sent."""
    values, key = points.values[vertex].tolist(), _key(draft, purpose, vertex)
    boxes = len(values) <= _MOST_COORDINATE_BOXES
    if boxes:
        columns = st.columns(2)
        for index, (name, value) in enumerate(zip(points.columns, values, strict=True)):
            label = name if name.isalnum() else escape(name)
            columns[index % 2].number_input(
                label, value=float(f"{value:.12g}"), step=1.0, format="%g", key=f"{key}-{index}"
            )
    else:
        rows = {"column": points.columns, "value": values}
        st.data_editor(rows, disabled=["column"], hide_index=True, height=180, key=f"{key}-table")
    labels = points.labels or ("",) * len(points.names)
    if any(labels):
        choices = sorted(set(labels))
        st.selectbox(
            "Label", choices, choices.index(labels[vertex]), accept_new_options=True, key=f"{key}-label"
        )

    def entered() -> tuple[list[float], str]:
        session = st.session_state
        if boxes:
            position = [session[f"{key}-{index}"] for index in range(len(values))]
        else:
            edits = session[f"{key}-table"]["edited_rows"]
            position = [edits.get(index, {}).get("value", value) for index, value in enumerate(values)]
        return position, session.get(f"{key}-label") or ""

    return entered


def score_sentence(draft: Draft, run: Run) -> str:
    """What the user's clustering costs, against the run."""
    if draft.clustering is None:
        return "Supply a clustering, to score it against the bound or to start the algorithm from it."
    cost = run.instance.cost(draft.clustering)
    sentence = f"Your {count(len(draft.clustering), 'cluster')}: cost {number(cost)}"
    if cost <= run.lower_bound or (run.optimal and cost <= run.cost):
        return f"{sentence}, which is optimal."
    ratio = f", {number(run.ratio(cost), 4)} times the lower bound" if run.lower_bound > 0 else ""
    return f"{sentence}{ratio}. The best found costs {number(run.cost)}."


def clustering_panel(draft: Draft, run: Run) -> None:
    """Supply a clustering, score it, or start from it."""

    def receive(name: str, data: bytes) -> None:
        edits.edit(
            lambda old: replace(
                old,
                clustering=read_clustering(data, name, old.instance),
                change=f"Opened the clustering {name}.",
            )
        )

    file_drop("Rows of vertex,cluster", "clustering", receive)
    clustering = draft.clustering
    if clustering is None:
        _action(
            "Start from the best found",
            lambda old: replace(old, clustering=run.best, change="Took the best clustering found."),
        )
        return

    def switch(used: bool) -> None:
        change = f"Your clustering is {'now' if used else 'no longer'} the start."
        edits.edit(lambda old: replace(old, change=change), as_initial=used)

    bind(
        st.toggle,
        "Start the algorithm from it",
        "as-initial",
        state.current().initial is not None,
        switch,
        help="The atoms are then built from your clustering instead of the LP-pivot's.",
    )
    names, selection = draft.instance.names, state.selection()
    if len(selection) == 2:
        say(f"Move {quote(names[selection[0]])} to the cluster of {quote(names[selection[1]])}?")
        _action("Move it there", lambda old: old.regroup(selection[0], selection[1]))
    elif selection:
        say(f"Click a vertex of the cluster that {quote(names[selection[0]])} should join, or:")
        _action("Put it on its own", lambda old: old.regroup(selection[0], None))
    else:
        say("Click a vertex to move it to another cluster.", "caption")
    download_csv(
        "Download the clustering", lambda: clustering_csv(draft.instance, clustering), "clustering.csv"
    )
