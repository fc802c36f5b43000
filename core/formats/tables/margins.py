"""A labelled matrix without what stands around it: totals, row numbers and other columns."""

import math
from collections.abc import Sequence

from pwcc.core.formats.common.table import Row, is_total
from pwcc.core.formats.common.values import (
    UNSAVED,
    is_number,
    is_number_or_sign,
    is_numeric,
    mostly,
    rough_value,
)
from pwcc.core.formats.tables.row_numbers import numbers_rows
from pwcc.core.text import some

_MOST_EXTRAS = 8


def without_margins(rows: Sequence[Row]) -> tuple[list[Row], str] | None:
    """The header and rows with the labels first and only the square after them, and a remark on the rest.

    None if there is no such square, or nothing stands in its way.
    """
    header, body = rows[0].cells, [row for row in rows[1:] if row.filled > 1]
    if len(body) < 2 or abs(len(header) - len(body)) > _MOST_EXTRAS:
        return None
    if max(len(row.cells) for row in body) == len(header) + 1:
        header = (
            [*header, ""] if body[0].cells[-1] in header and is_number(body[0].cells[0]) else ["", *header]
        )
    label_column = _label_column(header, body)
    if label_column is None:
        return None
    labels = {row.cell(label_column) for row in body} & set(header) - {""}
    columns = [c for c, heading in enumerate(header) if heading in labels and c != label_column]
    kept = [row for row in body if row.cell(label_column) in labels]
    while (
        len(columns) > 2 and is_total(header[columns[-1]]) and _sums_up(kept, columns, header, label_column)
    ):
        total = header[columns.pop()]
        kept = [row for row in kept if row.cell(label_column) != total]
    others = [column for column in range(len(header)) if column != label_column and column not in columns]
    numbers = {row.number for row in kept}
    dropped = [row for row in body if row.number not in numbers]
    if not (others or dropped or label_column) or len(columns) != len(kept):
        return None
    if not all(_is_extra(header[c], [row.cell(c) for row in kept], c < columns[0]) for c in others):
        return None
    if not all(
        is_total(row.cells[0]) or is_total(row.cell(label_column)) or not row.cell(label_column)
        for row in dropped
    ):
        return None
    square = [Row(row.number, [row.cell(c) for c in (label_column, *columns)]) for row in kept]
    if not any(is_number(cell) for row in square[:20] for cell in row.cells[1:]):
        return None
    ignored = [header[column] or f"column {column + 1}" for column in others]
    remark = f"Ignored {some(ignored)} beside the matrix." if ignored else ""
    return [Row(rows[0].number, ["", *(header[column] for column in columns)]), *square], remark


def without_last_column(rows: Sequence[Row]) -> list[Row] | None:
    """For a matrix with one set of labels: without its column of totals, or with its last column of labels first."""
    width = len(rows[0].cells)
    if width < 3 or any(len(row.cells) != width for row in rows):
        return None
    if width == len(rows) and is_total(rows[0].cells[-1]):
        return [Row(row.number, row.cells[:-1]) for row in rows]
    if width == len(rows) + 1 and not any(is_number_or_sign(row.cells[-1]) for row in rows):
        return [Row(row.number, [row.cells[-1], *row.cells[:-1]]) for row in rows]
    return None


def _label_column(header: list[str], body: list[Row]) -> int | None:
    """The column that best repeats the header. Outside their usual place, numbers must do so in every row."""
    headings, matches = set(header) - {""}, {}
    for column, heading in enumerate(header):
        if any(row.cell(column) in headings for row in body[:2]) and not is_number(heading):
            found = {row.cell(column) for row in body} & headings
            strict = column > 0 and all(map(is_number, found))
            if len(found) >= (max(3, len(body)) if strict else max(2, len(body) - 3)):
                matches[column] = len(found)
    return max(matches, key=matches.__getitem__, default=None)


def _sums_up(rows: list[Row], columns: list[int], header: list[str], label_column: int) -> bool:
    """Whether the last column holds each row's sum or mean; otherwise "All" is a vertex like any other."""
    for row in rows[:20]:
        if row.cell(label_column) == header[columns[-1]] or row.cell(columns[-1]).startswith(UNSAVED):
            continue
        *values, total = (rough_value(row.cell(column)) or 0.0 for column in columns)
        slack = 0.01 * math.fsum(map(abs, values))  # for rounded cells
        parts = (1, len(values), len(values) - 1)
        if not any(abs(math.fsum(values) - total * part) <= slack for part in parts):
            return False
    return True


def _is_extra(heading: str, cells: list[str], leading: bool) -> bool:
    """Any other column of numbers may be a vertex that has lost its row."""
    return (
        is_total(heading)
        or not mostly(is_numeric, cells)
        or numbers_rows(heading, cells, leading=leading) == "yes"
    )
