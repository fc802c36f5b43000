"""The run that a tab keeps to compare with."""

from urllib.parse import parse_qs

from pwcc.core import InputError, Run
from pwcc.core.saving.run_file import SavedRun, read_run_file, run_file_text
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.stages_file import current_code
from pwcc.explorer.state import address
from pwcc.explorer.state.files import Blob
from pwcc.explorer.state.model import Pin, State, replace
from pwcc.explorer.state.versions import current


def pin_run(state: State, run: Run | None) -> State:
    """Keep the finished run."""
    if run is None:
        raise InputError("The run is not finished. Wait for it, or press Stop, and then pin it.")
    run_file = Blob(run_file_text(SavedRun(run)).encode())
    remember("pinned run", run_file.digest, lambda: run)
    query = address.query_of(state.with_settings(view=None))
    code = current_code() if run.modification.code else ""
    return replace(state, pin=Pin(run_file, current(state).source.title, query, code))


def pinned_run(pin: Pin) -> Run:
    """The run as it was pinned."""
    return remember(
        "pinned run", pin.run_file.digest, lambda: read_run_file(pin.run_file.data, "The pin").run
    )


def can_return(state: State) -> bool:
    """Whether there is a pin whose instance is still at hand."""
    if state.pin is None:
        return False
    return all(address.find_version(state, token) for token in parse_qs(state.pin.query).get("upload", ()))


def return_to_pin(state: State) -> State:
    """Go back to the pinned run's instance and settings."""
    if state.pin is None or not can_return(state):
        raise InputError("The pinned run's instance has been closed or changed.")
    return address.navigate(state, state.page, state.pin.query).with_settings(view=state.settings.view)
