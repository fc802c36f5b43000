"""The Import page's view of a file: its first rows, the ways to read it, and the threshold on its values."""

import math
from collections.abc import Sequence

import streamlit as st

from pwcc.core.formats.common.context import Scale
from pwcc.core.formats.common.headings import meaning_of
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.preview import Preview
from pwcc.core.text import number
from pwcc.explorer.figures.data.histogram import histogram_figure
from pwcc.explorer.inputs.upload import Upload
from pwcc.explorer.panels.binding import bind
from pwcc.explorer.panels.import_controls import take
from pwcc.explorer.panels.widgets import chart, escape, table


def show_rows(preview: Preview) -> None:
    """The first rows, under what each column was taken for."""
    if preview.columns and preview.columns[0].cells:
        titles = [f"{column.heading or position}" for position, column in enumerate(preview.columns, 1)]
        columns = {
            f"{title if titles.count(title) == 1 else f'{title} ({column.option})'}"
            f"{column.role and ' → '}{column.role}": column.cells
            for title, column in zip(titles, preview.columns, strict=True)
        }
        table([dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)])


def show_choices(choices: Sequence[Choice], key: str) -> None:
    """A button for each."""
    if choices:
        with st.container(horizontal=True, gap="xsmall"):
            for index, choice in enumerate(choices):
                label = choice.label[0].upper() + choice.label[1:]
                # Only a quoted heading is the user's text.
                plain, quote, heading = label.partition('"')
                shown = plain + escape(quote + heading) if quote else plain
                st.button(shown, key=f"reading-{key}-{index}", on_click=take, args=(choice,))


def show_threshold(upload: Upload, scale: Scale) -> None:
    """A slider over the histogram of the values. Until it is moved, it stands at the suggested threshold."""
    shown = float(scale.suggested if scale.threshold is None else scale.threshold)
    low, high, step = _slider_range(min(scale.values.min(), shown), max(scale.values.max(), shown))
    words = {"distance": "Positive up to a distance of", "similarity": "Positive above a value of"}
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        st.markdown(f"**{words.get(scale.measure or '', 'Threshold:')} {number(shown)}**", width="content")
        st.button(
            f"Use the suggested {number(scale.suggested)}",
            disabled=scale.threshold == scale.suggested,
            on_click=lambda: take(_threshold(upload, scale, scale.suggested)),
            type="tertiary",
        )
    bind(
        st.slider,
        "Threshold on the values",
        "reading-threshold-slider",
        shown,
        lambda value: take(_threshold(upload, scale, value)),
        min_value=low,
        max_value=high,
        step=step,
        format="%g",
        label_visibility="collapsed",
    )
    chart(
        histogram_figure(scale, shown, (low, high)),
        "values",
        height=170,
        alt="A histogram of the pairs' values.",
    )


def _slider_range(low: float, high: float) -> tuple[float, float, float]:
    """Round ends, and a round step of which there are 100 to 1,000."""
    exponent = max(-300, math.floor(math.log10(high - low or abs(high) or 1)) - 2)
    step = 10.0**exponent
    first, last = math.floor(low / step), math.ceil(high / step)
    return round(first * step, -exponent), round(max(last, first + 1) * step, -exponent), step


def _threshold(upload: Upload, scale: Scale, threshold: float) -> Choice:
    """The threshold, with all that was inferred pinned down, so that moving it changes nothing else."""
    changes: dict[str, object] = {"threshold": float(f"{threshold:.12g}")}
    if upload.preview.format == "points":
        changes["format"] = "points"
    else:
        changes["values"] = scale.measure
        weights = [column for column in upload.preview.columns if column.role == "weight"]
        if weights and sum(meaning_of(column.heading) is not None for column in upload.preview.columns) > 1:
            changes["weight_column"] = weights[0].option
    return Choice("Threshold", changes)
