"""Where the figures' controls stand, and how an address writes that: `leaves-20_lp-cluster`."""

from collections.abc import Mapping
from typing import Any

from pwcc.core import InputError
from pwcc.explorer.article import CHAPTERS

CONTROLS = {control.key: control for chapter in CHAPTERS.values() for control in chapter.controls}
_STOPS = {f"{key}-{stop}": (key, stop) for key, control in CONTROLS.items() for stop in control.stops}


def read(text: str | None) -> dict[str, Any]:
    """The value of each control that the text names."""
    return dict(_STOPS[each] for each in (text or "").split("_") if each in _STOPS)


def unknown(text: str | None) -> list[str]:
    """The pieces of the text that name no stop of a control."""
    return [each for each in (text or "").split("_") if each and each not in _STOPS]


def write(values: Mapping[str, Any]) -> str | None:
    """The text for those values that are not defaults, or `None` if all are."""
    moved = (key for key, control in CONTROLS.items() if values.get(key, control.default) != control.default)
    return "_".join(f"{key}-{values[key]}" for key in moved) or None


def moved(text: str | None, stops: Mapping[str, int]) -> str | None:
    """The text after some controls have gone to the stops with these numbers."""
    if not all(key in CONTROLS and 0 <= stop < len(CONTROLS[key].stops) for key, stop in stops.items()):
        raise InputError("No figure of the article has this setting.")
    return write(read(text) | {key: list(CONTROLS[key].stops)[stop] for key, stop in stops.items()})
