"""Small Streamlit building blocks. Users' text goes through `say`, `table` or `escape`, and so stays text."""

import html
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import streamlit as st

from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.live.routes import files_url
from pwcc.explorer.resources import render

Style = Literal["lead", "body", "caption", "question", "answer", "mistake", "notice", "error"]

_LOADER = """export default (slot) => {
  import(location.origin + "FILES/js/mount.js").then(({ mount }) => mount(slot));
};"""


def escape(text: str) -> str:
    """A user's text for a widget label or other Markdown, as a code span, inside which nothing is rendered."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.splitlines())} {fence}"


def say(text: str, style: Style = "body") -> None:
    """Show plain text."""
    role = {"error": ' role="alert"', "notice": ' role="status"'}.get(style, "")
    st.html(f'<p class="pwcc-{style}"{role}>{html.escape(text)}</p>')


def table(rows: Sequence[Mapping[str, Any]], empty: str = "None.") -> None:
    """The rows as a table, or the sentence `empty` if there are none."""
    if rows:
        st.dataframe(rows, hide_index=True)
    else:
        say(empty, "caption")


def download_csv(label: str, text: Callable[[], str], filename: str) -> None:
    """The text is made on the click. Excel needs the byte-order mark to show accents correctly."""
    st.download_button(label, lambda: text().encode("utf-8-sig"), filename, "text/csv", on_click="ignore")


def details(label: str, key: str) -> Any:
    """An expander while it is open and `None` while it is closed, so that hidden content is never computed."""
    expander = st.expander(label, key=key, on_change="rerun")
    return expander if expander.open else None


def slot(key: str, content: str, *, on_event: Callable[[Any], None] | None = None, **data: str) -> None:
    """HTML from a template, whose live elements Streamlit leaves alone for as long as the HTML stays the same."""
    key = f"slot-{key}"
    script = _LOADER.replace("FILES", files_url())
    component = st.components.v2.component("pwcc_slot", js=script, isolate_styles=False)

    def happened() -> None:
        if on_event is not None:
            on_event(st.session_state[key].get("event"))

    component(key=key, data={"html": str(content), **data}, on_event_change=happened)


def chart(
    figure: Figure,
    key: str,
    *,
    on_click: Callable[[list[Any]], None] | None = None,
    height: int | None = None,
    alt: str = "",
) -> None:
    """Show a figure that changes only on a rerun. Without a height, it fills what the window has room for.

    `on_click` runs before the next rerun. It gets the clicked point's `customdata`; for a heatmap, the entries of
    its `meta["vertices"]` for the row and the column, or else the cell's [x, y].
    """

    def clicked(point: object) -> None:
        if on_click is not None and isinstance(point, list) and point:
            on_click(point)

    content = render("stage.html#chart", name=key, alt=alt, height=height)
    slot(f"chart-{key}", content, on_event=clicked, figure=str(figure.json))
