"""The one place where a tab's state changes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import assert_never

import msgspec

from pwcc.core import InputError
from pwcc.core.formats import ReadOptions
from pwcc.demo_data import DEMOS
from pwcc.explorer.article import positions
from pwcc.explorer.inputs.settings import OWN, Settings, parsed
from pwcc.explorer.menu import PRESENTABLE, TITLES
from pwcc.explorer.state import actions as do
from pwcc.explorer.state import address, instances, learning, pin, searches
from pwcc.explorer.state.files import Blob
from pwcc.explorer.state.model import File, Find, Panels, State, replace
from pwcc.explorer.state.selection import pick, select, selection
from pwcc.explorer.state.versions import current
from pwcc.explorer.work.run_status import RunStatus

Status = Callable[[], RunStatus]


@dataclass(frozen=True)
class SearchNews:
    """The one action that comes from the server: a hunt or shrink has a better find, has ended, or has failed."""

    number: int
    find: Find | None
    ended: bool = False
    error: str = ""


def update(state: State, action: do.Action | SearchNews, status: Status = lambda: RunStatus(None)) -> State:
    """The state after an action. One that is refused changes nothing but `problem`.

    `status` gives that of the run on screen. Pinning keeps that run, and a first edit keeps its layout.
    """
    if isinstance(action, SearchNews):
        return searches.report(state, action.number, action.find, ended=action.ended, error=action.error)
    dragging = state.held if isinstance(action, do.DragPoint) else None
    before = replace(state, problem="", held=dragging)
    try:
        after = _apply(before, action, status)
        after = select(after, *selection(after))
    except InputError as error:
        return replace(before, problem=str(error), held=None)
    if after.settings.present and after.page not in PRESENTABLE:
        after = after.with_settings(present=False)
    if after.long_work and _fingerprint(after) != _fingerprint(state):
        after = replace(after, long_work=False)
    return after


def _fingerprint(state: State) -> str:
    return current(state).source.instance.fingerprint


def _apply(state: State, action: do.Action, status: Status) -> State:
    if isinstance(action, do.Edit):
        return instances.edit(state, action, lambda: status().run)
    match action:
        case do.Navigate(page, query):
            return address.navigate(state, page, query)
        case do.Go(page, view):
            return _go(state, page, view)
        case do.Change(settings, held):
            return replace(_change(state, settings), held="slider" if held else None)
        case do.Adjust(stops):
            return state.with_settings(figures=positions.moved(state.settings.figures, stops))
        case do.ChangePanels(changes):
            return _change_panels(state, changes)
        case do.Unfold(section, opened):
            others = tuple(each for each in state.panels.unfolded if each != section)
            return replace(state, panels=replace(state.panels, unfolded=others + (section,) * opened))
        case do.CarryOn(study):
            return replace(state, panels=replace(state.panels, carried_on=(*state.panels.carried_on, study)))
        case do.Suggest(demo, number):
            return _suggest(state, demo, number)
        case do.Pick(vertices):
            return _pick(state, vertices, status)
        case do.Complain(problem):
            raise InputError(problem)
        case do.Dismiss():
            return replace(state, notices=())
        case do.ChooseInstance(choice):
            return instances.choose(state, choice)
        case do.OpenFile(name, data):
            return instances.open_file(state, File(name, Blob(data), ReadOptions()))
        case do.ReadAgain(options):
            return instances.read_again(state, options)
        case do.DiscardFile():
            return replace(state, unread=None)
        case do.CloseInstance(number):
            return instances.close(state, number)
        case do.OpenClustering():
            return instances.open_clustering(state, action, lambda: status().run)
        case do.Undo():
            return instances.undo(state)
        case do.PinRun():
            return pin.pin_run(state, status().finished)
        case do.Unpin():
            return replace(state, pin=None)
        case do.ReturnToPin():
            return pin.return_to_pin(state)
        case do.OpenLesson(lesson, step):
            return learning.open_lesson(state, lesson, step)
        case do.Answer(lesson, step, choice):
            return learning.answer(state, lesson, step, choice)
        case do.RestartLesson(lesson):
            return learning.restart(state, lesson)
        case do.Hunt(size):
            return searches.hunt(state, size)
        case do.Shrink(find, at_least):
            return searches.shrink(state, find, at_least)
        case do.StopSearch():
            return searches.stop(state)
        case do.OpenFind(find):
            return searches.open_find(state, find)
        case do.Stop() | do.Resume() | do.Prove():
            return replace(state, long_work=True)
    assert_never(action)


def _go(state: State, page: str, view: str | None) -> State:
    if page not in TITLES:
        raise InputError(f"There is no page called {page[:40]}.")
    if page == learning.PAGE:
        return learning.open_lesson(state, None)
    state = learning.leave(state).on_page(page).with_settings(lesson=None, step=1)
    return state if view is None else _change(state, {"view": view})


def _change(state: State, values: dict[str, do.Scalar]) -> State:
    try:
        changes = {name: parsed(name, value) for name, value in values.items()}
    except InputError as error:
        raise InputError(f"{', '.join(values)[:80]}: {error}") from None
    if changes.keys() & {"lesson", "step"} or changes.get("demo") == OWN:
        raise InputError("Lessons and your own instances are opened by their own controls.")
    now = state.settings
    if changes.get("view", now.view) != now.view:
        changes = {"frame": 1, "draw": None} | changes
    if changes.get("constants", now.constants) != now.constants:
        changes = {"walk_length": None} | changes
    return state.with_settings(**changes)


def _change_panels(state: State, changes: dict[str, do.Scalar]) -> State:
    try:
        return replace(state, panels=msgspec.convert(msgspec.structs.asdict(state.panels) | changes, Panels))
    except msgspec.ValidationError as error:
        raise InputError(f"That value cannot be used here: {error}") from None


def _suggest(state: State, demo: str, number: int) -> State:
    """A suggestion is a claim about its settings with all others at their defaults."""
    if demo != state.settings.demo or demo not in DEMOS or number not in range(len(DEMOS[demo].suggestions)):
        return state
    settings = Settings(demo, present=state.settings.present, **DEMOS[demo].suggestions[number].settings)
    return replace(state, settings=settings)


def _pick(state: State, vertices: tuple[int, ...], status: Status) -> State:
    if (step := learning.step_on_show(state)) is not None and step.by_hand:
        return learning.regroup(state, step, vertices)
    names = current(state).source.instance.names
    if not all(0 <= vertex < len(names) for vertex in vertices):
        return state
    if state.page == "edit" and state.settings.view == "vertices":
        return select(state, *vertices)
    if state.page == "edit" and state.settings.view != "clustering" and len(set(vertices)) == 2:
        state = select(state, *vertices)
        if state.panels.click_flips and current(state).source.instance.signed[vertices[:2]]:
            return instances.edit(
                state, do.Flip(names[vertices[0]], names[vertices[1]]), lambda: status().run
            )
        return state
    return pick(state, vertices)
