"""The Import page's controls: one for each reading option."""

from collections.abc import Sequence
from typing import Any

from markupsafe import Markup

from pwcc.core.formats.common.options import CHOICES, FORMAT_NAMES, OPTIONS_OF
from pwcc.explorer.inputs.option_help import HELP
from pwcc.explorer.inputs.upload import Upload
from pwcc.explorer.page_parts.controls import checkbox, number_box, select, text_box
from pwcc.explorer.page_parts.html import Content, row, tag
from pwcc.explorer.state.actions import ChangePanels, ReadAgain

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
    "ids": "The ids are",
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
_EXAMPLES = {
    "missing": "signed weight",
    "threshold": "such as 1.5",
    "neighbours": "such as 5",
    "layers": "such as 1,-2",
    "sheet": "name or number",
}
_ENCODINGS = ("utf-8", "cp1252", "cp1250", "cp1251", "cp1253", "cp850", "mac_roman", "cp932", "gbk", "cp949")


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
    if wanted & {"source_column", "target_column"}:  # these are named one after the other
        wanted |= {"source_column", "target_column", "weight_column"}
    return [name for name in applicable(upload) if name in wanted]


def controls(upload: Upload, names: Sequence[str]) -> Markup:
    """The controls for these options, side by side."""
    return tag("div.pwcc-grid", [_control(upload, name) for name in names])


def point_controls(upload: Upload, rule: str | None) -> Content:
    """The sign rule, by default the one in force, and what gives the distances."""
    rule = rule or next(
        (rule for rule in _RULES if getattr(upload.options, rule) is not None), "label_column"
    )
    return [
        select("Which pairs are positive", _RULES, rule, "panels.sign_rule", ChangePanels({})),
        controls(upload, [rule, "metric", "name_column"]),
        _control(upload, "columns"),
        controls(upload, ["standardize", "skip_incomplete"]),
    ]


def _along_with(upload: Upload, name: str) -> dict[str, Any]:
    """The other options that change with this one."""
    if upload.preview.format == "points" and name in _FOR_POINTS:
        return {"format": "points"}
    if name == "values":
        return {"threshold": None}  # a distance's threshold means nothing to a similarity
    return {"values": None} if name == "threshold" and upload.options.values == "signed" else {}


def _choices(upload: Upload, name: str, value: Any) -> dict[Any, str]:
    """The values of an option that has only a few, with their labels."""
    unset = (
        {None: "choose" if name in ("combine", "label_column") else "automatic"} if name != "metric" else {}
    )
    if name in CHOICES:
        return unset | {choice: _WORDS.get(name, {}).get(choice, choice) for choice in CHOICES[name]}
    if name in ("header", "bipartite"):
        return unset | {True: "yes", False: "no"}
    if not (name.endswith("_column") and upload.preview.columns):
        return {}
    listed = [column.option for column in upload.preview.columns]
    reversed_signs = {f"-{each}": f"{each}, reversed" for each in listed if name == "sign_column"}
    extra = ["none"] * (name in ("weight_column", "sign_column", "name_column")) + [value] * bool(value)
    return unset | {each: each for each in (*listed, *extra)} | reversed_signs


def _control(upload: Upload, name: str) -> Markup:
    label, value, hint = LABELS[name], getattr(upload.options, name), HELP[name].removeprefix("Points: ")
    sends = f"options.{name}", ReadAgain(_along_with(upload, name))
    if choices := _choices(upload, name, value):
        return select(label, choices, value, *sends, hint=hint)
    if name in ("standardize", "skip_incomplete"):
        return checkbox(label, value, *sends, hint=hint)
    if name in ("missing", "threshold", "neighbours"):
        return number_box(label, value, *sends, hint=hint, placeholder=_EXAMPLES[name])
    if name == "columns":
        return _columns(upload, hint)
    shown, offered = (
        ",".join(value) if name == "layers" else value or "",
        _ENCODINGS if name == "encoding" else (),
    )
    return text_box(
        label, shown, *sends, hint=hint, suggestions=offered, placeholder=_EXAMPLES.get(name, "automatic")
    )


def _columns(upload: Upload, hint: str) -> Markup:
    """A box for each column. While none is ticked, the reader chooses."""
    chosen, boxes = upload.options.columns, []
    for column in dict.fromkeys([*(column.option for column in upload.preview.columns), *chosen]):
        after = [each for each in chosen if each != column] if column in chosen else [*chosen, column]
        action = ReadAgain(_along_with(upload, "columns") | {"columns": after})
        boxes.append(checkbox(column, column in chosen, "", action))
    legend = tag("legend", "Columns" if chosen else "Columns (automatic, until you tick some)")
    return tag("fieldset.pwcc-boxes", legend, row(boxes), title=hint)
