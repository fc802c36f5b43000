"""Import: open a file, see how it was read, and decide about the triangle inequality."""

from markupsafe import Markup

from pwcc.core import Instance
from pwcc.core.repair import RepairMethod, repair
from pwcc.core.text import count, number, quote
from pwcc.explorer.figures.data.editing import vertices_figure
from pwcc.explorer.figures.data.triangle import triangle_figure
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.upload import Upload
from pwcc.explorer.menu import OVERVIEW
from pwcc.explorer.page_parts.controls import button, file_drop
from pwcc.explorer.page_parts.html import Content, columns, row, say
from pwcc.explorer.page_parts.view import View, if_ready
from pwcc.explorer.stage_pictures import ROUNDING
from pwcc.explorer.state import actions as do
from pwcc.explorer.state.instances import file_on_show
from pwcc.explorer.state.versions import EDITED, read
from pwcc.explorer.views import import_controls, import_preview

FORMATS = (
    "Pairs or a matrix of signed weights, distances, similarities or match probabilities; a table of points; or "
    "several clusterings. In CSV, text or xlsx; also adjacency lists, CP-Lib, cost matrices, PACE, MULTICUT, "
    "Matrix Market, Pajek, UCINET DL, GraphML, GEXF, GML and node-link JSON."
)
REPAIRS: dict[RepairMethod, str] = {"closure": "Repair by shortest paths", "constant": "Repair by a constant"}


def _outcome(view: View, upload: Upload) -> Content:
    """What the file was taken for, or the question about it, and the other ways to read it."""
    opening: Content = None
    if upload.error:
        opening = [
            say(upload.error, "notice" if upload.choices or upload.in_question else "error"),
            import_preview.choices(upload.choices),
        ]
    elif EDITED in view.source.notes:
        opening = say("The notes on this file and its histogram are from before your edits.", "notice")
    others = upload.preview.alternatives
    return [
        opening,
        [say(note.fact) for note in upload.notes if note.kind == "summary"],
        import_preview.first_rows(upload.preview),
        [say("Or read it as", "caption"), import_preview.choices(others)] if others else None,
        [say(note.fact, "notice") for note in upload.notes if note.kind == "assumption"],
    ]


def _options(view: View, upload: Upload) -> Content:
    """The controls that matter for this file, and the rest folded away."""
    asked, points = import_controls.in_question(upload), upload.preview.format == "points"
    others = [name for name in import_controls.applicable(upload) if name not in asked]
    details = " ".join(note.fact for note in upload.notes if note.kind == "detail")
    return [
        import_controls.point_controls(upload, view.state.panels.sign_rule) if points else None,
        import_controls.controls(upload, asked),
        row(button("Discard this file", do.DiscardFile())) if upload.error else say(details, "caption"),
        view.folded(
            "More reading options", "reading-options", lambda: import_controls.controls(upload, others)
        ),
    ]


def _repair(instance: Instance, method: RepairMethod) -> Content:
    """A button for this repair and what it would do, unless it would leave no weight."""

    def outcome() -> tuple[bool, str]:
        repaired = repair(instance, method)
        return bool(repaired.instance.weights.any()), repaired.summary()

    useful, summary = remember("repair", (instance.fingerprint, method), outcome)
    if not useful:
        return say(
            "Shortest paths would leave no weight here, since pairs of weight 0 link all vertices.", "caption"
        )
    return [button(REPAIRS[method], do.Repair(method), "wide"), say(summary, "caption")]


def _triangles(view: View) -> Content:
    """Whether the instance in use is a pseudometric, and what can be done if not."""
    instance, repaired = view.instance, view.version.repaired
    triangles = instance.triangles
    if triangles.worst is None:
        figure = if_ready(lambda: vertices_figure(view.placement))
        return [
            say("The weights obey the triangle inequality.", "question"),
            [say(repaired), row(button("Undo the repair", do.Undo()))] if repaired else None,
            view.chart("imported", figure, "The instance as a signed graph.", height=400),
        ]
    share = number(100 * triangles.violated / triangles.total, 3)
    failures = f"{triangles.violated:,} of {count(triangles.total, 'triangle')} ({share}%)"
    u, v, apex = triangles.worst
    first, second, third = (quote(instance.names[vertex]) for vertex in triangles.worst)
    worst = (
        f"The worst: {first} to {second} weighs {number(instance.weights[u, v], 4)}, but by way of {third} only "
        f"{number(instance.weights[u, apex] + instance.weights[apex, v], 4)}."
    )
    figure = triangle_figure(instance, u, v, apex)
    return [
        say(f"The triangle inequality fails in {failures}.", "question"),
        say("Only the paper's guarantee needs it. The clusters and the lower bound hold without a repair."),
        say(worst),
        view.chart("triangle", figure, "The worst triangle, with its three weights.", height=230),
        columns(
            [
                button("Run as it is", do.Go(OVERVIEW), "wide"),
                say("Leaves every weight as it was read.", "caption"),
            ],
            *(_repair(instance, method) for method in REPAIRS),
        ),
    ]


def _in_use(view: View, *, waiting: bool) -> Content:
    """Name the current instance. While a file is `waiting`, nothing else is said of it, lest it be taken for that."""
    name, own = f"{view.source.title}, {count(view.instance.n, 'vertex', 'vertices')}", view.state.own
    if waiting:
        return say(f"Still in use until the file is read: {name}.", "caption")
    question = f"Close {view.source.title}? This tab then forgets it and its edits."
    if own is None:
        return say(f"In use: {name}.", "lead")
    return row(
        say(f"In use: {name}.", "lead"),
        button("Show the clusters", do.Go(ROUNDING.key), "primary"),
        button("Close it", do.CloseInstance(own.number), "quiet", data_confirm=question),
    )


def show(view: View) -> Markup:
    """The file and how it was read on the left, and the instance in use on the right."""
    file = file_on_show(view.state)
    upload = None if file is None else read(file).upload
    if upload is None:
        about: Content = [say(FORMATS, "caption"), map(say, view.source.notes if view.state.own else ())]
    else:
        about = [_outcome(view, upload), _options(view, upload)]
    unread, scale = bool(upload and upload.error), upload.preview.scale if upload else None
    return columns(
        [file_drop("Open a file of up to 25 MB and 500 vertices", do.OpenFile("", b"")), about],
        [
            _in_use(view, waiting=unread),
            import_preview.threshold(view, upload, scale) if upload and scale else None,
            None if unread else _triangles(view),
        ],
        shares=(42, 58),
    )
