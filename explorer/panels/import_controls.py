"""The Import page's controls: one for each reading option."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from pwcc.core import InputError
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.options import CHOICES, FORMAT_NAMES, OPTIONS_OF
from pwcc.explorer.inputs.option_help import HELP
from pwcc.explorer.inputs.upload import Upload
from pwcc.explorer.panels.binding import bind
from pwcc.explorer.session import edits, state

LABELS = {
    "format": "Format",
    "values": "The values are",
    "threshold": "Threshold",
    "missing": "Unlisted pairs",
    "combine": "Several values",
    "header": "Header",
    "source_column": "One end",
    "target_column": "Other end",
    "weight_column": "Weights",
    "sign_column": "Signs",
    "bipartite": "Two datasets",
    "delimiter": "Delimiter",
    "decimal": "Decimal mark",
    "encoding": "Encoding",
    "sheet": "Sheet",
    "layers": "Relations",
    "label_column": "Label column",
    "neighbours": "Nearest neighbours",
    "columns": "Columns",
    "metric": "Metric",
    "name_column": "Names",
    "standardize": "Standardize",
    "skip_incomplete": "Skip incomplete rows",
}
_RULES = {"label_column": "Same label", "threshold": "Within a distance", "neighbours": "Nearest neighbours"}
_FOR_POINTS = (*_RULES, "metric", "columns", "name_column", "standardize", "skip_incomplete")
_WORDS: dict[str, dict[Any, str]] = {
    "format": FORMAT_NAMES,
    "values": {"signed": "signed weights", "distance": "distances", "similarity": "similarities"},
}
_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac_roman", "cp932", "gbk", "cp949")


def take(choice: Choice) -> None:
    """Read the upload again with this choice made, as from a callback."""
    if (upload := edits.upload()) is None:
        return
    try:
        options = choice.apply(upload.options)
    except InputError:
        edits.report(f"{choice.label}: that value cannot be used here. The reading stays as it was.")
        return
    edited = edits.is_edited()
    edits.read_upload(upload.name, upload.data, options)
    if edited and not edits.is_edited():
        state.notify(
            "The file was read afresh, without your edits. Back, or Undo on the Edit page, restores them."
        )


def applicable(upload: Upload) -> list[str]:
    """The options that this file's format acts on, except those that points have their own controls for."""
    kind = upload.preview.format
    usable = OPTIONS_OF[kind or "edges"] - set(_FOR_POINTS if kind == "points" else ())
    # One that has been set must stay in reach, if only to be cleared.
    others = {*upload.options.given(), *upload.in_question} - set(_FOR_POINTS if kind == "points" else ())
    return [name for name in LABELS if name in usable or name in others]


def in_question(upload: Upload) -> list[str]:
    """The options that the error or an assumption is about, and those that the user has set."""
    wanted = {*upload.in_question, *upload.options.given()} - (
        {"threshold"} if upload.preview.scale else set()
    )
    return [name for name in applicable(upload) if name in wanted]


def show_controls(upload: Upload, names: Sequence[str], per_row: int = 2) -> None:
    """The controls for these options, side by side."""
    for start in range(0, len(names), per_row):
        row = names[start : start + per_row]
        for column, name in zip(st.columns(len(row)), row, strict=True):
            with column:
                _control(upload, name)


def show_point_controls(upload: Upload) -> None:
    """The sign rule, and what gives the distances."""
    current = next((rule for rule in _RULES if getattr(upload.options, rule) is not None), "label_column")
    rule = st.selectbox(
        "Which pairs are positive",
        list(_RULES),
        index=list(_RULES).index(current),
        format_func=_RULES.__getitem__,
    )
    show_controls(upload, [rule, "metric"])
    show_controls(upload, ["columns", "name_column"])
    show_controls(upload, ["standardize", "skip_incomplete"])


def _control(upload: Upload, name: str) -> None:
    widget, shown, settings = _widget(upload, name, getattr(upload.options, name))
    hint = HELP[name].removeprefix("Points: ")
    bind(widget, LABELS[name], f"reading-{name}", shown, partial(_changed, name), help=hint, **settings)


def _widget(upload: Upload, name: str, value: Any) -> tuple[Callable[..., Any], Any, dict[str, Any]]:
    """The widget for an option, the value that it shows, and its settings."""
    blank = {"index": None, "placeholder": "choose" if name in ("combine", "label_column") else "automatic"}
    columns = [column.option for column in upload.preview.columns]
    if name == "metric":
        return st.selectbox, value, {"options": CHOICES[name]}
    if name in CHOICES:
        words = _WORDS[name].get if name in _WORDS else str
        return st.selectbox, value, {"options": CHOICES[name], "format_func": words, **blank}
    if name in ("header", "bipartite"):
        return (
            st.selectbox,
            value,
            {"options": (True, False), "format_func": {True: "yes", False: "no"}.get, **blank},
        )
    if name in ("standardize", "skip_incomplete"):
        return st.checkbox, value, {}
    if name in ("missing", "threshold"):
        hint = "signed weight" if name == "missing" else "such as 1.5"
        return st.number_input, value, {"value": None, "step": 1.0, "format": "%g", "placeholder": hint}
    if name == "neighbours":
        return st.number_input, value, {"value": None, "min_value": 1, "step": 1, "placeholder": "such as 5"}
    if name == "columns":
        options = list(dict.fromkeys([*columns, *value]))
        return st.multiselect, list(value), {"options": options, "placeholder": "automatic"}
    if name in ("layers", "sheet"):
        shown = ",".join(value) if name == "layers" else value or ""
        return st.text_input, shown, {"placeholder": "such as 1,-2" if name == "layers" else "name or number"}
    optional = ["none"] if name in ("weight_column", "sign_column", "name_column") else []
    choices = _ENCODINGS if name == "encoding" else [*columns, *optional]
    options = list(dict.fromkeys([*choices, *([value] if value else [])]))
    return st.selectbox, value, {"options": options, "accept_new_options": True, **blank}


def _changed(name: str, value: Any) -> None:
    upload = edits.upload()
    if upload is None:
        return
    if name == "layers":
        value = tuple(part.strip() for part in value.split(",") if part.strip())
    changes: dict[str, Any] = {}
    if upload.preview.format == "points" and name in _FOR_POINTS:
        changes = {"format": "points"}
    elif name == "values":
        changes = {"threshold": None}  # a distance's threshold means nothing to a similarity
    elif name == "threshold" and upload.options.values == "signed":
        changes = {"values": None}
    take(Choice(LABELS[name], changes | {name: None if value == "" else value}))
