"""Hunts and shrinks. Each keeps its own find, and the settings that it was started with."""

from dataclasses import asdict

from pwcc.core import InputError
from pwcc.core.hunting import QUANTITIES
from pwcc.core.hunting.climbing import MAX_SIZE, usable_start
from pwcc.core.hunting.quantities import BROKEN
from pwcc.core.parameters import require_between
from pwcc.explorer.menu import OVERVIEW
from pwcc.explorer.state import instances
from pwcc.explorer.state.files import pack_instance, unpack_instance
from pwcc.explorer.state.model import Find, Search, State, replace
from pwcc.explorer.state.versions import current

MOST_FINDS = 20


def running(state: State) -> Search | None:
    """The search that is under way. Only the last one can be."""
    return next((search for search in state.searches[-1:] if search.status == "running"), None)


def _find(state: State, number: int) -> Find:
    for search in state.searches:
        if search.number == number and search.find is not None:
            return search.find
    raise InputError("That find is no longer kept.")


def _at_the_controls(state: State, size: int) -> Search:
    if state.panels.quantity not in QUANTITIES:
        raise InputError("Choose a quantity to search for.")
    now, number = state.settings, 1 + max((search.number for search in state.searches), default=0)
    return Search(number, state.panels.quantity, now.parameters, now.seed, now.time_limit, size)


def _start(state: State, search: Search) -> State:
    return replace(state, searches=(*stop(state).searches, search))


def hunt(state: State, size: int | None) -> State:
    """Start a hunt at a size, or else from the instance on screen."""
    if size is None:
        origin = usable_start(current(state).source.instance)
        return _start(state, replace(_at_the_controls(state, origin.n), origin=pack_instance(origin)))
    require_between("The number of vertices", size, 2, MAX_SIZE, whole=True)
    return _start(replace(state, panels=replace(state.panels, hunt_size=size)), _at_the_controls(state, size))


def shrink(state: State, number: int | None, at_least: float | None) -> State:
    """Start to shrink the instance on screen, or a find with its own quantity and settings."""
    if number is None:
        instance = current(state).source.instance
        search = replace(_at_the_controls(state, instance.n), start=pack_instance(instance))
        state = replace(state, panels=replace(state.panels, at_least=at_least))
    else:
        find = _find(state, number)
        own = {"quantity": find.quantity, "parameters": find.parameters, "seed": find.seed}
        search = replace(
            _at_the_controls(state, unpack_instance(find.instance).n), start=find.instance, **own
        )
    return _start(state, replace(search, at_least=None if search.quantity == BROKEN else at_least))


def _with_last(state: State, search: Search) -> State:
    """A search that is over without a find leaves nothing to keep."""
    searches = (*state.searches[:-1], *[search] * (search.status == "running" or search.find is not None))
    if search.find is not None and len(searches) > MOST_FINDS:
        state = state.with_notice(f"A tab holds {MOST_FINDS} finds, so the oldest was dropped.")
        searches = searches[1:]
    return replace(state, searches=searches)


def stop(state: State) -> State:
    """End the search that is under way."""
    search = running(state)
    return state if search is None else _with_last(state, replace(search, status="stopped"))


def report(state: State, number: int, find: Find | None, *, ended: bool, error: str) -> State:
    """Take the news of the search's job."""
    if (search := running(state)) is None or search.number != number:
        return state
    state = _with_last(state, replace(search, find=find, status="ended" if ended else "running"))
    return replace(state, problem=error) if error else state


def open_find(state: State, number: int) -> State:
    """Show a find on the overview."""
    find = _find(state, number)
    opened = instances.add(stop(state).on_page(OVERVIEW), find)
    return opened.with_settings(**asdict(find.parameters), seed=find.seed)
