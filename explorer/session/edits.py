"""Opening and changing the current tab's instance, with the history that undoes it."""

from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from pwcc.core import InputError, Partition
from pwcc.core.arrays import FloatArray
from pwcc.core.editing import Draft
from pwcc.core.formats import ReadOptions
from pwcc.core.repair import RepairMethod, repair
from pwcc.core.text import quote
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.settings import MAX_TIME_LIMIT, MIN_TIME_LIMIT, OWN
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.inputs.upload import Upload, open_upload
from pwcc.explorer.session import state
from pwcc.explorer.session.revisions import Past, Revision

_EDITED = "The instance has been edited since."
# Each step back holds a few n × n matrices.
_HISTORY_ENTRIES = 3_000_000


def revision() -> Revision:
    """The state that an edit would start from: the user's own, or else the demo's."""
    own = state.tab().revision
    return own if own and state.settings().demo == OWN else Revision.of(state.current())


def adopt(new: Revision) -> None:
    """Make a user's instance the current one, with the settings of its run file if it has one."""
    if (saved := new.source.saved) is not None:
        # The command line allows time limits that the control does not.
        limit = min(max(saved.time_limit, MIN_TIME_LIMIT), MAX_TIME_LIMIT)
        state.update(**asdict(saved.parameters), seed=saved.seed, time_limit=limit)
        if limit != saved.time_limit:
            new = replace(new, source=replace(new.source, saved=replace(saved, time_limit=limit)))
    state.tab().revision = new
    remember("upload", new.token, lambda: new)
    state.update(demo=OWN)


def _advance(new: Revision) -> None:
    history, demo, own = state.tab().history, state.settings().demo, state.tab().revision
    if demo != OWN and own and own.upload and new.draft.change:
        state.notify(f"The edited demo is now “Your instance”. Undo brings back {own.upload.name}.")
    history.append(Past(revision(), demo, own))
    largest = max(past.shown.source.instance.n for past in history)
    del history[: -min(200, _HISTORY_ENTRIES // largest**2)]
    adopt(new)


def return_to(token: str) -> None:
    """Go to the revision that an address names, if it is still at hand."""
    tab = state.tab()
    if tab.revision and tab.revision.token == token:
        return
    if steps := _steps_since(lambda past: past.shown.token == token):
        tab.revision = steps[0].shown
        del tab.history[-len(steps) :]
    elif (kept := remember.find("upload", token)) is not None:
        if tab.page is None:
            tab.revision = kept
        else:
            _advance(kept)


def return_to_demo(demo: str) -> None:
    """Leave an edited demo for the demo. As with Undo, the instance that the edits replaced comes back."""
    tab, steps = state.tab(), _steps_since(lambda past: past.demo != OWN)
    if tab.settings.demo == OWN and steps and steps[0].demo == demo and steps[0].own:
        tab.revision = steps[0].own
        del tab.history[-len(steps) :]


def _steps_since(fits: Callable[[Past], bool]) -> list[Past]:
    """The end of the history, from the last step that fits."""
    history = state.tab().history
    return next((history[place:] for place in reversed(range(len(history))) if fits(history[place])), [])


def is_edited() -> bool:
    """Whether the user's instance has changed since it was read."""
    return _EDITED in revision().source.notes


def can_undo() -> bool:
    """Undoing while a demo is on show would change an instance that is out of sight."""
    return bool(state.tab().history) and state.settings().demo == OWN


def undo() -> None:
    """Go back one step, to a demo if that is what was edited."""
    if can_undo():
        past = state.tab().history.pop()
        # The sidebar always lists an instance of the user's once there has been one.
        adopt(past.own or past.shown)
        state.update(demo=past.demo)


def read_upload(name: str, data: bytes, options: ReadOptions) -> None:
    """Make the file the current instance. If it cannot be read, nothing changes but `upload()`."""
    outcome = open_upload(name, data, options)
    if read := Revision.read(outcome):
        _open(read)
    else:
        state.tab().refused = outcome.upload


def open_source(source: Source) -> None:
    """Make this the current instance, as a step that can be undone."""
    _open(Revision.of(source))


def _open(new: Revision) -> None:
    state.tab().refused = None
    state.select()
    _advance(new)


def upload() -> Upload | None:
    """The file that was last refused, or else the one behind the current instance."""
    return state.tab().refused or revision().upload


def discard_refused() -> None:
    """Forget the file that could not be read."""
    state.tab().refused = None


def edit(change: Callable[[Draft], Draft], *, as_initial: bool | None = None, note: str = "") -> None:
    """Apply a change, as from a callback. `as_initial` switches the use of the user's clustering as C⁰."""
    before = revision()
    try:
        draft = change(before.draft)
    except InputError as error:
        report(str(error))
        return
    _advance(_edited(before, draft, _carried(_drawn(before), draft), as_initial=as_initial, note=note))


def _edited(
    before: Revision,
    draft: Draft,
    placement: Placement | None,
    *,
    as_initial: bool | None = None,
    note: str = "",
) -> Revision:
    title, notes = before.source.title, before.source.notes
    if draft.instance is not before.draft.instance:
        title = f"{title.removesuffix(' (edited)')} (edited)"
        notes = (*notes, _EDITED) if _EDITED not in notes else notes
        notes += (note,) if note else ()
    used = before.source.initial is not None if as_initial is None else as_initial
    source = Source(draft.instance, title, notes, draft.clustering if used else None)
    return Revision(source, draft, before.upload, placement, note)


def can_drag() -> bool:
    """Whether the weights are distances between points in the plane that is drawn."""
    points = revision().draft.points
    return points is not None and len(points.columns) == 2


def drag(vertex: int, position: FloatArray, *, held: bool) -> None:
    """Move a point to this position in its placement. All moves until it is let go are one step of Undo."""
    tab = state.tab()
    before = tab.dragged_from or revision()
    drawn = before.placement if tab.dragged_from else _drawn(before)
    if drawn is None or before.draft.points is None or not can_drag():
        return
    shift = (position - drawn.positions[vertex]) * drawn.unit
    # A pointer is good for about four digits, and the coordinates are shown and saved.
    place = np.round(before.draft.points.values[vertex] + shift, 3 - int(np.floor(np.log10(drawn.unit))))
    change = f"Moved {quote(before.source.instance.names[vertex])}."
    draft = replace(before.draft.move_point(vertex, place.tolist()), change=change)
    positions = drawn.positions.copy()
    positions[vertex] = position
    moved = _edited(before, draft, replace(drawn, instance=draft.instance, positions=positions))
    (adopt if tab.dragged_from else _advance)(moved)
    tab.dragged_from = replace(before, placement=drawn) if held else None


def apply_repair(method: RepairMethod) -> None:
    """Make the weights a pseudometric, as one step that can be undone."""
    result = repair(state.current().instance, method)
    edit(
        lambda draft: replace(draft, instance=result.instance, change="Repaired the weights."),
        note=f"Repaired. {result.summary()}",
    )


def report(problem: str) -> None:
    """Keep a problem from a callback, for the page to show once."""
    state.tab().problem = problem


def take_problem() -> str | None:
    """Why the last edit was refused, once."""
    problem, state.tab().problem = state.tab().problem, None
    return problem


def placement() -> Placement:
    """Where the Edit page draws the vertices. They stay put, though an edit may change the best clustering."""
    state.tab().placement = shown = revision().placement or state.drawing(state.run_so_far().run).placement
    return shown


def _drawn(before: Revision) -> Placement | None:
    shown = state.tab().placement
    return (
        shown
        if shown and shown.instance.fingerprint == before.source.instance.fingerprint
        else before.placement
    )


def _carried(old: Placement | None, draft: Draft) -> Placement | None:
    if old is None:
        return None
    instance = draft.instance
    unmoved = np.array_equal(np.asarray(instance.coordinates), np.asarray(old.instance.coordinates))
    if unmoved and instance.names == old.instance.names:
        return replace(old, instance=instance)
    labels = dict(zip(old.instance.names, old.reference.labels.tolist(), strict=True))
    return Placement.of(instance, Partition([labels.get(name, -1) for name in instance.names]))
