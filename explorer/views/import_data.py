"""Import: open a file, see how it was read, and decide about the triangle inequality."""

import streamlit as st

from pwcc.core import Instance
from pwcc.core.formats import ReadOptions
from pwcc.core.repair import RepairMethod, repair
from pwcc.core.text import count, number, quote
from pwcc.explorer.figures.data.editing import vertices_figure
from pwcc.explorer.figures.data.triangle import triangle_figure
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.upload import Upload
from pwcc.explorer.panels import import_controls, import_preview
from pwcc.explorer.panels.file_drop import file_drop
from pwcc.explorer.panels.widgets import chart, details, say
from pwcc.explorer.session import address, edits, state
from pwcc.explorer.stage_pictures import ROUNDING

FORMATS = (
    "Pairs or a matrix of signed weights, distances, similarities or match probabilities; a table of points; or "
    "several clusterings. In CSV, text or xlsx; also adjacency lists, CP-Lib, PACE, MULTICUT, Matrix Market, Pajek, "
    "UCINET DL, GraphML, GEXF, GML and node-link JSON."
)
REPAIRS: dict[RepairMethod, str] = {"closure": "Repair by shortest paths", "constant": "Repair by a constant"}


def show_file() -> None:
    """The uploader, and what became of the last file."""
    file_drop(
        "Open a file of up to 25 MB and 500 vertices",
        "instance",
        lambda name, data: edits.read_upload(name, data, ReadOptions()),
    )
    if problem := edits.take_problem():
        say(problem, "error")
    upload, source = edits.upload(), state.current()
    if upload is None:
        say(FORMATS, "caption")
        if source is state.own():
            for note in source.notes:
                say(note)
        return
    show_outcome(upload)
    show_options(upload)


def show_outcome(upload: Upload) -> None:
    """What the file was taken for, or the question about it, and the other ways to read it."""
    if upload.error:
        say(upload.error, "notice" if upload.choices else "error")
        import_preview.show_choices(upload.choices, "answer")
    elif edits.is_edited():
        say("The notes on this file and its histogram are from before your edits.", "notice")
    for note in upload.notes:
        if note.kind == "summary":
            say(note.fact)
    import_preview.show_rows(upload.preview)
    if upload.preview.alternatives:
        say("Or read it as", "caption")
        import_preview.show_choices(upload.preview.alternatives, "other")
    for note in upload.notes:
        if note.kind == "assumption":
            say(note.fact, "notice")


def show_options(upload: Upload) -> None:
    """The controls that matter for this file, and the rest folded away."""
    if upload.preview.format == "points":
        import_controls.show_point_controls(upload)
    asked = import_controls.in_question(upload)
    import_controls.show_controls(upload, asked)
    if upload.error:
        st.button("Discard this file", on_click=edits.discard_refused)
    elif facts := [note.fact for note in upload.notes if note.kind == "detail"]:
        say(" ".join(facts), "caption")
    if opened := details("More reading options", "reading-options"):
        with opened:
            others = [name for name in import_controls.applicable(upload) if name not in asked]
            import_controls.show_controls(upload, others)


def show_repair(instance: Instance, method: RepairMethod) -> None:
    """A button for this repair and what it would do, unless it would leave no weight."""

    def outcome() -> tuple[bool, str]:
        repaired = repair(instance, method)
        return bool(repaired.instance.weights.any()), repaired.summary()

    useful, summary = remember("repair", (instance.fingerprint, method), outcome)
    if useful:
        st.button(REPAIRS[method], on_click=edits.apply_repair, args=(method,), width="stretch")
        say(summary, "caption")
    else:
        say(
            "Shortest paths would leave no weight here, since pairs of weight 0 link all vertices.",
            "caption",
        )


def show_triangles() -> None:
    """Whether the instance in use is a pseudometric, and what can be done if not."""
    instance = state.current().instance
    triangles = instance.triangles
    if triangles.worst is None:
        say("The weights obey the triangle inequality.", "question")
        if repaired := edits.revision().repair:
            say(repaired)
            st.button("Undo the repair", on_click=edits.undo, disabled=not edits.can_undo())
        chart(
            vertices_figure(edits.placement()), "imported", height=400, alt="The instance as a signed graph."
        )
        return
    share = number(100 * triangles.violated / triangles.total, 3)
    say(
        f"The triangle inequality fails in {triangles.violated:,} of {count(triangles.total, 'triangle')} ({share}%).",
        "question",
    )
    say("Only the paper's guarantee needs it. The clusters and the lower bound hold without a repair.")
    u, v, apex = triangles.worst
    first, second, third = (quote(instance.names[vertex]) for vertex in triangles.worst)
    worst = (
        f"The worst: {first} to {second} weighs {number(instance.weights[u, v], 4)}, but by way of {third} only "
        f"{number(instance.weights[u, apex] + instance.weights[apex, v], 4)}."
    )
    say(worst)
    chart(
        triangle_figure(instance, u, v, apex),
        "triangle",
        height=230,
        alt="The worst triangle, with its three weights.",
    )
    as_is, *columns = st.columns(3)
    with as_is:
        if st.button("Run as it is", width="stretch"):
            address.go(address.OVERVIEW)
        say("Leaves every weight as it was read.", "caption")
    for column, method in zip(columns, REPAIRS, strict=True):
        with column:
            show_repair(instance, method)


def show_in_use(*, waiting: bool) -> None:
    """Name the current instance. While a file is `waiting`, nothing else is said of it, lest it be taken for that."""
    source = state.current()
    name = f"{source.title}, {count(source.instance.n, 'vertex', 'vertices')}"
    if waiting:
        say(f"Still in use until the file is read: {name}.", "caption")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        say(f"In use: {name}.", "lead")
        if source is state.own() and st.button("Show the clusters", type="primary"):
            address.go(ROUNDING.key)


left, right = st.columns([0.42, 0.58], gap="medium")
with left:
    show_file()
with right:
    current = edits.upload()
    unread = bool(current and current.error)
    show_in_use(waiting=unread)
    if current and current.preview.scale:
        import_preview.show_threshold(current, current.preview.scale)
    if not unread:
        show_triangles()
