"""Opening, choosing and editing instances. A new one joins the user's list, and never replaces another."""

from collections.abc import Callable
from dataclasses import asdict

import msgspec

from pwcc.core import InputError, Run
from pwcc.core.formats import ReadOptions, read_clustering
from pwcc.core.formats.common.decoding import MAX_BYTES
from pwcc.core.formats.common.notes import Choice
from pwcc.core.solvers.search.local_search import quick_clustering
from pwcc.demo_data import DEFAULT_DEMO
from pwcc.explorer.inputs.settings import OWN
from pwcc.explorer.state import actions
from pwcc.explorer.state.model import Demo, File, Find, Origin, OwnInstance, Reread, State, Step, replace
from pwcc.explorer.state.versions import EDITED, current, demo_of, file_of, read, version_of

MOST_INSTANCES = 20


def titles(state: State) -> dict[int, str]:
    """The user's instances by their numbers, each with a title of its own."""
    named: dict[int, str] = {}
    for own in sorted((own for own in state.instances if own.listed), key=lambda own: own.number):
        title = f"{own.title.removesuffix(' (edited)')} (edited)" if own.edited else own.title
        named[own.number] = f"{title} #{own.number}" if title in named.values() else title
    return named


def show(state: State, own: OwnInstance) -> State:
    """Put an instance, or a new version of it, on screen. A demo with no edit left is shown as the demo."""
    others = [each for each in state.instances if each.number != own.number]
    if len(others) >= MOST_INSTANCES:
        closed = others.pop(next((place for place, each in enumerate(others) if not each.listed), 0))
        if closed.listed:
            state = state.with_notice(
                f"A tab holds {MOST_INSTANCES} of your instances, so {closed.title}, the longest unused, was closed."
            )
    state = replace(state, instances=(*others, own))
    version_of(own)  # It must be one that can be shown.
    if isinstance(own.origin, Demo) and not own.listed:
        generator = zip(("size", "groups", "noise", "generator_seed"), own.origin.generator, strict=True)
        return state.with_settings(
            demo=own.origin.name, **dict(generator if own.origin.name == "planted" else ())
        )
    return state.with_settings(demo=OWN)


def next_number(state: State) -> int:
    """A number that none of the user's instances has."""
    return 1 + max((own.number for own in state.instances), default=0)


def _unedited(state: State, origin: Origin) -> OwnInstance:
    """The entry of this origin that has no edits to lose, or else a new one."""
    same = (own for own in state.instances if own.origin == origin and not own.position)
    new = OwnInstance(next_number(state), "", origin)
    return next(same, None) or replace(new, title=version_of(new).source.title)


def _leave(state: State) -> State:
    """Drop what was said about the instance on screen."""
    return replace(state, unread=None, notices=()).with_settings(u=None, v=None)


def choose(state: State, choice: str | int) -> State:
    """Show a demo, or the user's instance of this number."""
    if isinstance(choice, str):
        return _leave(state).with_settings(demo=choice)
    for own in state.instances:
        if own.number == choice:
            return show(_leave(state), own)
    raise InputError("That instance has been closed.")


def add(state: State, origin: File | Find) -> State:
    """Show a new instance."""
    return show(_leave(state), _unedited(state, origin))


def close(state: State, number: int) -> State:
    """Forget one of the user's instances."""
    if state.own and state.own.number == number:
        state = choose(state, DEFAULT_DEMO)
    return replace(state, instances=tuple(own for own in state.instances if own.number != number))


def open_file(state: State, file: File) -> State:
    """Show the file's instance, with the settings of its run if it has one. Import explains an unreadable one."""
    outcome = read(file)
    if len(file.contents.data) > MAX_BYTES:
        return replace(state, unread=None, problem=str(outcome.refusal))
    if outcome.source is None:
        return replace(state.on_page("import_data"), unread=file)
    state, saved = add(state, file), outcome.source.saved
    if saved is None:
        return replace(state, panels=replace(state.panels, sign_rule=None))
    return state.with_settings(**asdict(saved.parameters), seed=saved.seed, time_limit=saved.time_limit)


def file_on_show(state: State) -> File | None:
    """The file that the Import page is about."""
    return state.unread or (file_of(state.own) if state.own else None)


def read_again(state: State, changes: dict[str, object]) -> State:
    """Read the file with other options. For the instance on screen, that is a step that can be undone."""
    if (before := file_on_show(state)) is None:
        raise InputError("There is no file to read again. Open one first.")
    file = replace(before, options=_changed_options(before.options, changes))
    if file.options.standardize != before.options.standardize and "threshold" not in changes:
        file = _with_suggested_threshold(file)
    own = state.own
    if own is None or not isinstance(own.origin, File) or own.origin.contents != file.contents:
        return open_file(state, file)
    if read(file).source is None:
        return replace(state, unread=file)
    after = _with_step(replace(state, unread=None), own, Step(Reread(file.options)))
    old, new = current(state).source, current(after).source
    lost = {
        "your edits": own.edited and EDITED in old.notes,
        "your clustering, since the vertices differ": old.clustering is not None and new.clustering is None,
    }
    if without := " and ".join(what for what, gone in lost.items() if gone):
        return after.with_notice(
            f"The file was read afresh, without {without}. Back or Undo restores what you had."
        )
    return after


def _with_suggested_threshold(file: File) -> File:
    """Standardizing changes the unit of the distances, so a threshold in the old one would mean nothing."""
    upload = read(file).upload
    if upload is None or upload.preview.scale is None or file.options.threshold is None:
        return file
    return replace(
        file, options=_changed_options(file.options, {"threshold": upload.preview.scale.suggested})
    )


def _changed_options(options: ReadOptions, changes: dict[str, object]) -> ReadOptions:
    changes = {name: None if value == "" else value for name, value in changes.items()}
    if "layers" in changes and not isinstance(changes["layers"], list | tuple):
        changes["layers"] = [part.strip() for part in str(changes["layers"] or "").split(",") if part.strip()]
    try:
        return msgspec.convert(asdict(Choice("", changes).apply(options)), ReadOptions)
    except (InputError, TypeError, msgspec.ValidationError):
        raise InputError("That value cannot be used here. The reading stays as it was.") from None


def _with_step(state: State, own: OwnInstance, step: Step) -> State:
    return show(state, replace(own, steps=(*own.steps[: own.position], step), position=own.position + 1))


def edit(state: State, change: actions.Edit, on_screen: Callable[[], Run | None]) -> State:
    """Add a step to the instance on screen. The first edit of a demo makes a copy of it."""
    own, held = state.own or _unedited(state, demo_of(state.settings)), None
    if isinstance(change, actions.DragPoint):
        change, held = replace(change, held=False), change.held
        if state.held == "point":
            dragged = replace(own.steps[own.position - 1], edit=change)
            state = _with_step(state, replace(own, position=own.position - 1), dragged)
            return replace(state, held="point" if held else None)
    before, layout = version_of(own), tuple[int, ...]()
    if before.placement is None:
        run = on_screen()
        reference = run.certificate.incumbent if run else quick_clustering(before.source.instance.signed)
        layout = tuple(reference.labels.tolist())
    state = _with_step(replace(state, unread=None), own, Step(change, layout))
    if isinstance(change, actions.Flip):
        state = state.with_settings(u=change.u, v=change.v)
    elif isinstance(change, actions.RemoveVertex):
        state = state.with_settings(u=None, v=None)
    return replace(state, held="point" if held else None)


def open_clustering(state: State, file: actions.OpenClustering, on_screen: Callable[[], Run | None]) -> State:
    """Make a file's clustering the user's."""
    clustering = read_clustering(file.data, file.name, current(state).source.instance)
    change = actions.SetClustering(tuple(clustering.labels.tolist()), f"Opened the clustering {file.name}.")
    return edit(state, change, on_screen)


def undo(state: State) -> State:
    """Go back one step, if there is one."""
    if (own := state.own) is None or not own.position:
        return state
    return show(replace(state, unread=None, notices=()), replace(own, position=own.position - 1))
