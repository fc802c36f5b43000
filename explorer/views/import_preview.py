"""The Import page's view of a file: its first rows, the ways to read it, and the threshold on its values."""

import math
from collections.abc import Sequence

from pwcc.core.formats.common.context import Scale
from pwcc.core.formats.common.headings import meaning_of
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.preview import Preview
from pwcc.core.text import number
from pwcc.explorer.figures.data.histogram import histogram_figure
from pwcc.explorer.inputs.upload import Upload
from pwcc.explorer.page_parts.controls import button, slider
from pwcc.explorer.page_parts.html import Content, row, say, table, tag
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state.actions import ReadAgain


def first_rows(preview: Preview) -> Content:
    """The first rows, under what each column was taken for."""
    if not (preview.columns and preview.columns[0].cells):
        return None
    titles = [f"{column.heading or position}" for position, column in enumerate(preview.columns, 1)]
    columns = {
        f"{title if titles.count(title) == 1 else f'{title} ({column.option})'}"
        f"{column.role and ' → '}{column.role}": column.cells
        for title, column in zip(titles, preview.columns, strict=True)
    }
    rows = [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)]
    return table("The first rows", rows)


def choices(offered: Sequence[Choice]) -> Content:
    """A button for each."""
    return row(
        button(each.label[0].upper() + each.label[1:], ReadAgain(dict(each.changes))) for each in offered
    )


def threshold(view: View, upload: Upload, scale: Scale) -> Content:
    """A slider over the histogram of the values. Until it is moved, it stands at the suggested threshold."""
    shown = float(scale.suggested if scale.threshold is None else scale.threshold)
    low, high, step = _slider_range(min(scale.values.min(), shown), max(scale.values.max(), shown))
    words = {"distance": "Positive up to a distance of", "similarity": "Positive above a value of"}
    suggested, figure = (
        _threshold(upload, scale, scale.suggested),
        histogram_figure(scale, shown, (low, high)),
    )
    in_use = scale.threshold == scale.suggested
    return [
        row(
            say(f"{words.get(scale.measure or '', 'Threshold:')} {number(shown)}", "question"),
            tag("span.pwcc-stretch"),
            button(f"Use the suggested {number(scale.suggested)}", suggested, "quiet", disabled=in_use),
        ),
        slider(
            "Threshold on the values", shown, "options.threshold", suggested, min=low, max=high, step=step
        ),
        view.chart("values", figure, "A histogram of the pairs' values.", height=170),
    ]


def _slider_range(low: float, high: float) -> tuple[float, float, float]:
    """Round ends, and a round step of which there are 100 to 1,000."""
    exponent = max(-300, math.floor(math.log10(high - low or abs(high) or 1)) - 2)
    step = 10.0**exponent
    first, last = math.floor(low / step), math.ceil(high / step)
    return round(first * step, -exponent), round(max(last, first + 1) * step, -exponent), step


def _threshold(upload: Upload, scale: Scale, threshold: float) -> ReadAgain:
    """The threshold, with all that was inferred pinned down, so that moving it changes nothing else."""
    changes: dict[str, object] = {"threshold": float(f"{threshold:.12g}")}
    if upload.preview.format == "points":
        changes["format"] = "points"
    else:
        changes["values"] = scale.measure
        weights = [column for column in upload.preview.columns if column.role == "weight"]
        if weights and sum(meaning_of(column.heading) is not None for column in upload.preview.columns) > 1:
            changes["weight_column"] = weights[0].option
    return ReadAgain(changes)
