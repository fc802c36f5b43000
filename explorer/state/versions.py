"""The instance that a state describes: its origin, with its edits applied."""

from dataclasses import dataclass, replace

import numpy as np

from pwcc.core import InputError, Instance, Partition
from pwcc.core.editing import Draft, plane_points
from pwcc.core.repair import repair
from pwcc.core.text import quote
from pwcc.explorer.figures.overview.plane import Plane
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.links import read_link
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.source import Source, demo_source
from pwcc.explorer.inputs.upload import Outcome, open_upload
from pwcc.explorer.state import actions
from pwcc.explorer.state.files import unpack_instance
from pwcc.explorer.state.model import Demo, File, Find, Link, Origin, OwnInstance, Reread, State, Step

EDITED = "The instance has been edited since."


@dataclass(frozen=True)
class Version:
    """An instance at one point of its history.

    Attributes:
        change: what the last step did.
        placement: where the vertices stay while the instance is edited; `None` before the first edit.
        repaired: how far the weights moved, if the last step was a repair.
    """

    source: Source
    change: str = ""
    placement: Placement | None = None
    repaired: str = ""

    @property
    def draft(self) -> Draft:
        """The instance with its points and the user's clustering, ready to be edited."""
        return Draft(self.source.instance, self.source.points, self.source.clustering, self.change)

    @property
    def draggable(self) -> bool:
        """Whether the weights are distances between points in the plane that is drawn."""
        return self.source.points is not None and len(self.source.points.columns) == 2


def current(state: State) -> Version:
    """The instance on screen."""
    if (own := state.own) is not None:
        return version_of(own)
    demo = demo_of(state.settings)
    return remember("demo", demo, lambda: _first(demo))


def demo_of(settings: Settings) -> Demo:
    """The demo that the settings name."""
    return Demo(settings.demo, (settings if settings.demo == "planted" else Settings()).generator)


def version_of(own: OwnInstance) -> Version:
    """Apply the steps that the cache has no result for. Raises an `InputError` if one cannot be applied."""
    start, version = own.position, None
    while start > 0 and (version := remember.find("version", own.tokens[start])) is None:
        start -= 1
    found: Version = version or remember("version", own.tokens[0], lambda: _first(own.origin))
    for step in own.steps[start : own.position]:
        found = _reread(found, own, step.edit) if isinstance(step.edit, Reread) else _edited(found, step)
    return remember("version", own.token, lambda: found)


def file_of(own: OwnInstance) -> File | None:
    """The file behind an instance, with the options that it was last read by."""
    if not isinstance(own.origin, File):
        return None
    readings = (step.edit.options for step in own.steps[: own.position] if isinstance(step.edit, Reread))
    return File(own.origin.name, own.origin.contents, [own.origin.options, *readings][-1])


def read(file: File) -> Outcome:
    """What comes of reading a file."""
    key = file.name, file.contents.digest, file.options
    return remember("reading", key, lambda: open_upload(file.name, file.contents.data, file.options))


def laid_out(instance: Instance, reference: Partition) -> Placement:
    """Where the vertices of an instance are drawn before any edit."""
    return remember("placement", (instance.fingerprint, reference), lambda: Placement.of(instance, reference))


def _first(origin: Origin) -> Version:
    if isinstance(origin, Demo):
        source = demo_source(Settings(origin.name, *origin.generator))
    elif isinstance(origin, Link):
        source = read_link(origin.text)
    elif isinstance(origin, Find):
        title = f"{'Shrunk' if origin.shrunk else 'Hunted'} for {origin.quantity}"
        source = Source(unpack_instance(origin.instance), title)
    elif (outcome := read(origin)).source is not None:
        source = outcome.source
    else:
        raise InputError(str(outcome.refusal))
    points, clustering = source.points or plane_points(source.instance), source.clustering or source.initial
    return Version(replace(source, points=points, clustering=clustering))


def _reread(before: Version, own: OwnInstance, again: Reread) -> Version:
    """The user's clustering stays, as long as the vertices are the same."""
    assert isinstance(own.origin, File)
    old, new = before.source, _first(File(own.origin.name, own.origin.contents, again.options)).source
    if old.clustering is None or set(old.instance.names) != set(new.instance.names):
        return Version(new)
    kept = Partition(old.clustering.labels[[old.instance.names.index(name) for name in new.instance.names]])
    return Version(replace(new, clustering=kept, initial=old.initial and kept))


def _edited(before: Version, step: Step) -> Version:
    source, edit, note = before.source, step.edit, ""
    placement = before.placement or laid_out(source.instance, Partition(step.layout))
    used = edit.used if isinstance(edit, actions.StartFromClustering) else source.initial is not None
    if isinstance(edit, actions.DragPoint):
        draft, placement = _dragged(before, placement, edit)
    elif isinstance(edit, actions.Repair):
        draft, note = _repaired(before.draft, edit)
    else:
        draft = _changed(before.draft, edit)
    source = replace(source, points=draft.points, clustering=draft.clustering)
    source = replace(source, initial=draft.clustering if used else None)
    if draft.instance is not source.instance:
        title = f"{source.title.removesuffix(' (edited)')} (edited)"
        notes = tuple(dict.fromkeys(filter(None, (*source.notes, EDITED, note))))
        source = replace(source, instance=draft.instance, title=title, notes=notes, saved=None)
    return Version(source, draft.change, _carried(placement, draft.instance), note)


def vertex_named(instance: Instance, name: str) -> int:
    """A vertex's index, or an `InputError`."""
    if name not in instance.names:
        raise InputError(f"There is no vertex {quote(name)}.")
    return instance.names.index(name)


def _changed(draft: Draft, edit: object) -> Draft:
    def at(name: str) -> int:
        return vertex_named(draft.instance, name)

    match edit:
        case actions.Flip(u, v):
            return draft.flip(at(u), at(v))
        case actions.SetWeight(u, v, weight):
            return draft.set_weight(at(u), at(v), weight)
        case actions.MovePoint(vertex, position, label):
            return draft.move_point(at(vertex), position, label)
        case actions.AddPoint(name, position, label):
            return draft.add_point(name, position, label)
        case actions.AddVertex(name, weight, twin):
            return draft.add_vertex(name, twin=None if twin is None else at(twin), weight=weight)
        case actions.RemoveVertex(vertex):
            return draft.remove_vertex(at(vertex))
        case actions.Regroup(vertex, partner):
            return draft.regroup(at(vertex), None if partner is None else at(partner))
        case actions.SetClustering(labels, change) if len(labels) == draft.instance.n:
            return replace(draft, clustering=Partition(labels), change=change)
        case actions.StartFromClustering(used) if draft.clustering is not None:
            return replace(draft, change=f"Your clustering is {'now' if used else 'no longer'} the start.")
    raise InputError("The instance has changed, and there is no such clustering of it.")


def _repaired(draft: Draft, edit: actions.Repair) -> tuple[Draft, str]:
    """A moved point would get its plain distances back and so undo a part of the repair. The points must go."""
    result = repair(draft.instance, edit.method)
    if not result.changed:
        raise InputError(result.summary())
    fixed = (
        " The weights are no longer the points' distances, so the points cannot move until this is undone."
    )
    note = f"Repaired. {result.summary()}{fixed if draft.points else ''}"
    return Draft(result.instance, None, draft.clustering, "Repaired the weights."), note


def _dragged(before: Version, drawn: Placement, drag: actions.DragPoint) -> tuple[Draft, Placement]:
    draft, vertex = before.draft, vertex_named(before.source.instance, drag.vertex)
    if draft.points is None or not before.draggable:
        raise InputError("These weights are no distances in the plane, so the points cannot be dragged.")
    positions = drawn.positions.copy()
    positions[vertex] = Plane(drawn).position(drag.x, drag.y)
    shift = (positions[vertex] - drawn.positions[vertex]) * drawn.unit
    # A pointer is good for about four digits, and the coordinates are shown and saved.
    place = np.round(draft.points.values[vertex] + shift, 3 - int(np.floor(np.log10(drawn.unit))))
    moved = replace(draft.move_point(vertex, place.tolist()), change=f"Moved {quote(drag.vertex)}.")
    return moved, replace(drawn, instance=moved.instance, positions=positions)


def _carried(old: Placement, instance: Instance) -> Placement:
    """The vertices stay put, though an edit may change the best clustering."""
    unmoved = np.array_equal(np.asarray(instance.coordinates), np.asarray(old.instance.coordinates))
    if unmoved and instance.names == old.instance.names:
        return replace(old, instance=instance)
    labels = dict(zip(old.instance.names, old.reference.labels.tolist(), strict=True))
    return Placement.of(instance, Partition([labels.get(name, -1) for name in instance.names]))
