"""The run that a browser tab has pinned."""

from dataclasses import replace

from pwcc.explorer.inputs.settings import OWN
from pwcc.explorer.session import state
from pwcc.explorer.session.tab import Pin


def pinned() -> Pin | None:
    """The pinned run, if there is one."""
    return state.tab().pin


def pin_current() -> None:
    """Keep the current run to compare with, in place of any earlier one."""
    state.tab().pin = Pin(replace(state.drawing(), selection=()), state.current(), state.settings())


def unpin() -> None:
    """Forget the pinned run."""
    state.tab().pin = None


def restore() -> None:
    """Go back to the pinned run's settings. An instance of the user's own is never replaced."""
    if (pin := pinned()) is None:
        return
    settings = replace(pin.settings, view=state.settings().view)
    state.update(**vars(settings))


def can_restore(pin: Pin) -> bool:
    """Whether the pinned instance is still at hand: a demo always is, an upload until another replaces it."""
    return pin.settings.demo != OWN or state.own() is pin.source
