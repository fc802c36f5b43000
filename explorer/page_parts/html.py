"""Text and layout as HTML. Every `str` is escaped, so users' text stays text; only `Markup` is taken as it is."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, Literal

import numpy as np
from markupsafe import Markup, escape

from pwcc.core.text import number
from pwcc.explorer.resources import render

Style = Literal["lead", "body", "caption", "question", "answer", "mistake", "notice", "error", "waiting"]
Content = str | Iterable["Content"] | None

_EMPTY_ELEMENTS = ("input", "br")


def join(*content: Content) -> Markup:
    """Pieces of a page, one after another. `None` is left out."""
    return Markup("".join(escape(each) if isinstance(each, str) else join(*each) for each in content if each))


def tag(element: str, /, *content: Content, **attributes: object) -> Markup:
    """An element, named as in "div.row". `aria_label` stands for `aria-label`; `None` and `False` are left out."""
    name, *classes = element.split(".")
    written = "".join(
        f' {key.replace("_", "-")}="{"" if value is True else escape(value)}"'
        for key, value in ({"class": " ".join(classes) or None} | attributes).items()
        if value is not None and value is not False
    )
    return Markup(f"<{name}{written}>" + ("" if name in _EMPTY_ELEMENTS else f"{join(*content)!s}</{name}>"))


def say(text: Content, style: Style = "body") -> Markup:
    """A paragraph."""
    return tag(f"p.pwcc-{style}", text, role={"error": "alert", "notice": "status"}.get(style))


def heading(text: str) -> Markup:
    """The heading of a section of the page."""
    return tag("h2.pwcc-heading", text)


def stack(*content: Content) -> Markup:
    """Pieces under each other."""
    return tag("div.pwcc-stack", *content)


def row(*content: Content) -> Markup:
    """Pieces side by side, which wrap on a narrow screen."""
    return tag("div.pwcc-row", *content)


def columns(*content: Content, shares: Sequence[float] = ()) -> Markup:
    """Columns, by default of equal width. On a narrow screen they stand under each other."""
    widths = " ".join(f"minmax(0, {share}fr)" for share in shares or [1] * len(content))
    return tag("div.pwcc-columns", map(stack, content), style=f"--columns: {widths}")


def code(text: str) -> Markup:
    """Text in a box, with a button that copies it."""
    return tag("div.pwcc-code", tag("pre", text), tag("button.pwcc-button", "Copy", data_copy=text))


def _cell(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Real) and not isinstance(value, Integral):
        return number(float(value))
    return "" if value is None else value if isinstance(value, str) else str(value)


def table(
    label: str, rows: Sequence[Mapping[str, Any]], empty: str = "None.", most: int | None = None
) -> Markup:
    """A table that scrolls, with at most so many rows; or the sentence `empty` if there are none."""
    shown = [{name: _cell(value) for name, value in each.items()} for each in rows[:most]]
    return render("tables.html#scrolling", label=label, rows=shown, empty=empty, more=len(rows) - len(shown))
