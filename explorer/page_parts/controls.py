"""Buttons and fields that send actions.

A field with an action sends it when its value changes, with that value in the place that `field` names, such as
"settings.draw". A field without one belongs to a `form`, which sends the values of all its fields.
"""

from collections.abc import Iterable, Mapping
from typing import Any, Literal
from urllib.parse import urlencode

import msgspec
from markupsafe import Markup

from pwcc.explorer.page_parts.html import Content, row, stack, tag
from pwcc.explorer.state.actions import Action, Go, Navigate
from pwcc.explorer.state.model import plain

Look = Literal["", "primary", "quiet", "wide"]


def to_json(value: object) -> str:
    """An action or a value, as the browser takes it."""
    return msgspec.json.encode(value, enc_hook=plain).decode()


def button(
    label: Content,
    action: Action,
    look: Look = "",
    *,
    disabled: bool = False,
    repeats: bool = False,
    **attributes: object,
) -> Markup:
    """A double click counts as one click, unless the button `repeats`, as Undo does."""
    sends = {"data_action": to_json(action), "data_repeats": repeats, "data_seat": type(action).__name__}
    return tag(
        f"button.pwcc-button.{look}".rstrip("."),
        label,
        type="button",
        disabled=disabled,
        **sends | attributes,
    )


def link(label: Content, action: Go | Navigate, element: str = "a", **attributes: object) -> Markup:
    """A link to a page, which can also be opened in a new tab."""
    query = (
        action.query
        if isinstance(action, Navigate)
        else urlencode({"view": action.view} if action.view else {})
    )
    href = f"./{action.page}?{query}".rstrip("?")
    return tag(element, label, href=href, data_action=to_json(action), **attributes)


def tabs(label: str, choices: Iterable[tuple[str, Action, bool]]) -> Markup:
    """One of a few, each with its label, its action and whether it is the chosen one."""
    options = (
        tag(
            "button",
            text,
            type="button",
            role="radio",
            aria_checked=str(chosen).lower(),
            tabindex=0 if chosen else -1,
            data_action=to_json(action),
        )
        for text, action, chosen in choices
    )
    return tag("div.pwcc-tabs", options, role="radiogroup", aria_label=label)


def _sends(field: str, action: Action | None) -> dict[str, Any]:
    return {"data_field": field, "data_action": action and to_json(action)}


def _labelled(label: str, control: Content, hint: str, *, bare: bool = False) -> Markup:
    return tag(
        "label.pwcc-field", tag("span.pwcc-spoken" if bare else "span", label), control, title=hint or None
    )


def select(
    label: str,
    options: Mapping[Any, str],
    chosen: object,
    field: str,
    action: Action | None = None,
    *,
    hint: str = "",
    bare: bool = False,
) -> Markup:
    """One of many. `options` has the label of each value. A `bare` field's label is only for screen readers."""
    entries = (
        tag("option", text, value=to_json(key), selected=key == chosen) for key, text in options.items()
    )
    return _labelled(
        label, tag("select", entries, aria_label=label, **_sends(field, action)), hint, bare=bare
    )


def number_box(
    label: str,
    value: float | None,
    field: str,
    action: Action | None = None,
    *,
    hint: str = "",
    **attributes: object,
) -> Markup:
    """An empty box gives `None`."""
    shown = "" if value is None else f"{value:.12g}"
    box = tag("input", type="number", value=shown, **{"step": "any"} | attributes | _sends(field, action))
    return _labelled(label, box, hint)


def text_box(
    label: str,
    value: str,
    field: str,
    action: Action | None = None,
    *,
    hint: str = "",
    bare: bool = False,
    suggestions: Iterable[str] = (),
    **attributes: object,
) -> Markup:
    """A line of text, which may offer `suggestions`."""
    offered = [tag("option", value=each) for each in suggestions]
    name = f"pwcc-{type(action).__name__}-{field}" if offered else None
    box = tag(
        "input", type="text", value=value, list=name, aria_label=label, **attributes | _sends(field, action)
    )
    return _labelled(label, [box, tag("datalist", offered, id=name) if offered else None], hint, bare=bare)


def slider(label: str, value: float, field: str, action: Action, **attributes: object) -> Markup:
    """A range from `min` to `max`, which reports when it is let go. With `data_live`, it also does while it is held."""
    shown = {"value": f"{value:.12g}", "aria_label": label}
    return tag("input.pwcc-range", type="range", **attributes | shown | _sends(field, action))


def checkbox(label: str, checked: bool, field: str, action: Action, *, hint: str = "") -> Markup:
    """On or off. With an empty `field`, the action is sent as it is."""
    box = tag("input", type="checkbox", checked=checked, **_sends(field, action))
    return tag("label.pwcc-check", box, tag("span", label), title=hint or None)


def form(action: Action, submit: str, *fields: Content, inline: bool = False, look: Look = "") -> Markup:
    """Fields whose values are sent together, by the button or by Enter."""
    send = tag(f"button.pwcc-button.{look}".rstrip("."), submit, type="submit")
    return tag("form", (row if inline else stack)(*fields, send), data_action=to_json(action))


def file_drop(label: str, action: Action) -> Markup:
    """Takes a chosen or dropped file, and sends the action with the file's `name` and `data`."""
    chooser = tag("input", type="file", data_action=to_json(action))
    return tag("label.pwcc-drop", tag("b", label), tag("span", "Choose a file, or drop it here."), chooser)
