"""Holding a state to the server's limits, whether it comes from an action, an address or a browser's storage."""

from pwcc.explorer.inputs import limits
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.state import saving
from pwcc.explorer.state.model import State, replace


def within_time_limit(state: State) -> State:
    """With every time limit lowered to the server's longest. The user is told, unless theirs was the default."""
    longest, asked = limits.in_force.time_limit, state.settings.time_limit
    if asked > longest:
        notice = (
            f"This server allows a time limit of at most {longest:g} s, so that is used, not {asked:g} s."
        )
        state = state.with_settings(time_limit=longest).with_notice(
            *[notice] * (asked != Settings.time_limit)
        )
    if any(search.time_limit > longest for search in state.searches):
        searches = (replace(search, time_limit=min(search.time_limit, longest)) for search in state.searches)
        state = replace(state, searches=tuple(searches))
    return state


def too_much() -> str:
    """The refusal of something that a tab has no room for."""
    return (
        f"This server keeps at most {limits.in_force.tab_bytes / 2**20:g} MB of files and edits for one tab. "
        "Close an instance under Import, or install pwcc and use it on your own machine."
    )


def within_limits(before: State, after: State) -> State:
    """The state after a change, or the one before it with a refusal if the tab would hold too much."""
    room = limits.in_force.tab_bytes
    # The file that the server was started with may be larger, so only growth is refused.
    if limits.in_force.shared and (size := _size(after)) > room and size > _size(before) + 2**12:
        return replace(before, problem=too_much(), held=None)
    return within_time_limit(after)


def _size(state: State) -> int:
    text, files = saving.save(state)
    return len(text) + sum(map(len, files.values()))
