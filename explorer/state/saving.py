"""A state as the browser keeps it, and the state of a tab that connects."""

from collections.abc import Mapping
from typing import Any

import msgspec

from pwcc.core import InputError
from pwcc.demo_data import DEFAULT_DEMO
from pwcc.explorer.menu import TITLES
from pwcc.explorer.state import instances, searches
from pwcc.explorer.state.actions import Go, Navigate
from pwcc.explorer.state.address import query_of
from pwcc.explorer.state.files import Blob
from pwcc.explorer.state.model import File, OwnInstance, Search, State, plain, replace
from pwcc.explorer.state.update import update
from pwcc.explorer.state.versions import version_of

VERSION = 1
_MISSING = Blob(b"\0missing")


class _Saved(msgspec.Struct):
    version: int
    state: msgspec.Raw


def save(state: State) -> tuple[str, dict[str, bytes]]:
    """The state as JSON, and the files that it names by their digests."""
    files: dict[str, bytes] = {}

    def encode(value: object) -> Any:
        if isinstance(value, Blob):
            files[value.digest] = value.data
        return plain(value)

    return msgspec.json.encode({"version": VERSION, "state": state}, enc_hook=encode).decode(), files


def load(text: str, files: Mapping[str, bytes]) -> tuple[State, list[str]]:
    """The inverse of `save`. What cannot be restored is left out, and the notices name it."""
    blobs = {blob.digest: blob for blob in map(Blob, files.values())}
    try:
        saved = msgspec.json.decode(text, type=_Saved)
        if saved.version > VERSION:
            raise InputError("a later release of pwcc saved it")
        state = msgspec.json.decode(saved.state, type=State, dec_hook=lambda _, key: blobs.get(key, _MISSING))
    except (msgspec.DecodeError, InputError, TypeError) as error:
        return State(), [f"This tab's instances, finds and pin could not be restored: {error}"[:300]]
    broken = [own for own in state.instances if not _is_whole(own, shown=own is state.own)]
    lost = [own.title for own in broken]
    if state.own in broken:
        state = state.with_settings(demo=DEFAULT_DEMO)
    state = replace(state, instances=tuple(own for own in state.instances if own not in broken))
    if state.unread and state.unread.contents is _MISSING:
        lost, state = [*lost, state.unread.name], replace(state, unread=None)
    if state.pin and state.pin.run_file is _MISSING:
        state, lost = replace(state, pin=None), [*lost, "the pinned run"]
    if any(map(_lacks_a_file, state.searches)):
        kept = tuple(search for search in state.searches if not _lacks_a_file(search))
        state, lost = replace(state, searches=kept), [*lost, "the finds of earlier searches"]
    return state, [f"Could not be restored from this browser's storage: {', '.join(lost)}."] * bool(lost)


def _lacks_a_file(search: Search) -> bool:
    return search.start is _MISSING or (search.find is not None and search.find.instance is _MISSING)


def _is_whole(own: OwnInstance, *, shown: bool) -> bool:
    """Only the instance on screen is read again now. The others are when they are chosen."""
    if _MISSING in msgspec.structs.astuple(own.origin) or not 0 <= own.position <= len(own.steps):
        return False
    try:
        return not shown or bool(version_of(own))
    except InputError:
        return False


def on_arrival(state: State, place: Navigate, opening: File | str | None) -> State:
    """The state of a tab that connects at this address, whether it is new, reloaded or was cut off.

    `opening` is the file or demo that the command line named. An address without a query shows it.
    """
    if opening is not None and not place.query:
        return update(_opened(state, opening), Go(place.page if place.page in TITLES else ""))
    if isinstance(opening, File) and all(own.origin != opening for own in state.instances):
        *others, added = _opened(state, opening).instances
        state = replace(state, instances=(added, *others))
    if place == Navigate(state.page, query_of(state)):
        return replace(state, held=None)
    return update(replace(state, notices=()), place)


def _opened(state: State, opening: File | str) -> State:
    if isinstance(opening, str):
        return instances.choose(state, opening)
    known = [own.number for own in state.instances if own.origin == opening]
    return instances.choose(state, known[-1]) if known else instances.open_file(state, opening)


def without_background_work(state: State) -> State:
    """Say what ended with the server that the tab was last connected to."""
    if state.long_work:
        state = replace(state, long_work=False).with_notice(
            "Only the server had the stopped work or the search for a proof, so the run is computed afresh."
        )
    if searches.running(state):
        state = searches.stop(state).with_notice("The search was cut off. Its best instance so far is kept.")
    return state
