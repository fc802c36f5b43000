"""The ways in which a table has the shape of a square matrix."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.names import natural_key, number_key
from pwcc.core.formats.common.table import MAX_TITLE_ROWS, Row, Table, heading_key, is_total
from pwcc.core.formats.common.values import (
    is_absent,
    is_number,
    is_number_or_sign,
    is_numeric,
    is_year,
    mostly,
    rough_value,
)
from pwcc.core.formats.tables.margins import without_last_column, without_margins
from pwcc.core.instance import MAX_VERTICES, name_key

Cells = list[list[str]]
# Labels above and to the left that are the same, nearly so or different; one set, of text or of numbers; none.
Labelling = Literal["both", "alike", "unrelated", "text", "numbers", "none"]


@dataclass(frozen=True)
class MatrixLayout:
    """The rows of the matrix, and its square of cells with the columns in the order of the rows."""

    rows: Sequence[Row]
    cells: Cells
    labelling: Labelling
    labels: Sequence[str] | None = None
    header: Row | None = None
    remark: str = ""

    def skipped(self, table: Table) -> list[Row]:
        """The rows around the square, except a size line and the totals of its columns."""
        used = {row.number for row in (*self.rows, self.header or self.rows[0])}
        first, last, size = min(used), max(used), {str(len(self.rows))}
        unused = (row for row in table.head if row.number not in used and set(row.cells) != size)
        return [
            row
            for row in unused
            if row.number < first or row.filled == 1 or (row.number > last and row.cells[0])
        ]


def matrix_layouts(table: Table, context: Context) -> Iterator[MatrixLayout]:
    """Every square that is left once titles, remarks and totals are set aside."""
    rows = _without_index_name(table)
    for start in range(min(len(rows), MAX_TITLE_ROWS) if table.complete else 0):
        trimmed = without_margins(rows[start:])
        if trimmed and (layout := _labelled_both_ways(trimmed[0], context)):
            yield replace(layout, remark=trimmed[1])
        unnumbered = _without_row_numbers(rows[start:])
        if layout := (unnumbered and _pivoted(unnumbered, context)) or _pivoted(rows[start:], context):
            yield layout
        for end in (len(rows), len(rows) - 1):
            if end > start and (end == len(rows) or _is_text(rows[end]) or is_total(rows[end].cells[0])):
                if layout := _labelled_both_ways(rows[start:end], context):
                    yield layout
                yield from _otherwise_labelled(rows[start:end], context)
                if moved := without_last_column(rows[start:end]):
                    yield from _otherwise_labelled(moved, context)
        if not (_is_text(rows[start]) or states_size(rows[start], len(rows) - start - 1)):
            break


def _without_index_name(table: Table) -> list[Row]:
    """Below headings of several levels, and in printed tables, pandas gives the name of the index a row."""
    rows = table.head
    for below in range(1 if table.spaced else 2, min(len(rows) - 1, MAX_TITLE_ROWS)):
        name, header = rows[below].cells, rows[below - 1]
        layered = table.spaced or len(set(rows[below - 2].cells[1:]) - {""}) == 1
        lone = len(name) == 1 and not is_numeric(name[0]) and name[0] not in header.cells
        if layered and lone and header.filled > 2:
            return rows[:below] + rows[below + 1 :] if header.cells[0] else rows
    return rows


def _without_row_numbers(rows: Sequence[Row]) -> list[Row] | None:
    """After `reset_index`, pandas counts the rows before a headed column with their labels."""
    header, body = rows[0], rows[1:]
    counted = all(row.cells[0] == str(place) and row.cell(1) for place, row in enumerate(body))
    if header.cells[0] or not counted or is_numeric(header.cell(1)):
        return None
    return [Row(row.number, row.cells[1:]) for row in rows]


def states_size(row: Row, rows_below: int) -> bool:
    """Whether the row is "n" or "n n" above n rows, with or without a header."""
    return len(row.cells) <= 2 and set(row.cells) in ({str(rows_below)}, {str(rows_below - 1)})


def is_filler(cell: str) -> bool:
    """Whether the cell only marks that it holds no value."""
    return is_absent(cell) or cell in ("-", "–", "—", ".", "x", "X", "*")


def _is_text(row: Row) -> bool:
    """Whether the row could be a title or a remark."""
    return row.filled == 1 or not any(
        map(is_numeric, row.cells[:1] + [cell for cell in row.cells[2:][-1:] if not is_year(cell)])
    )


def _square(rows: Sequence[Row], skip: int) -> Cells | None:
    """The cells after the first `skip` of each row, if they fit a square and are mostly numbers."""
    size, lengths = len(rows), [len(row.cells) - skip for row in rows]
    if not size - 1 <= max(lengths) <= size:
        return None
    # An upper triangle that is typed without its leading gaps.
    flush_right = size > 2 and lengths == list(range(lengths[0], lengths[0] - size, -1))
    gaps = [[""] * (size - length) for length in lengths]
    cells = [
        gap + row.cells[skip:] if flush_right else row.cells[skip:] + gap
        for row, gap in zip(rows, gaps, strict=True)
    ]
    sample = [cell for row in cells[:20] for cell in row[:20] if not is_filler(cell)]
    return cells if not sample or mostly(is_number_or_sign, sample) else None


def _labelled_both_ways(rows: Sequence[Row], context: Context) -> MatrixLayout | None:
    header, body = rows[0], rows[1:]
    size = len(body)
    if not size or context.options.header is False or len(header.cells) not in (size, size + 1):
        return None
    corner = header.cells[0] if len(header.cells) > size else None
    labels, across = [row.cells[0] for row in body], header.cells[-size:]
    worded = not (is_number(corner or "") or any(map(is_number_or_sign, across)))
    if corner is not None and not (context.options.header or worded) and _labels_are_values(corner, body):
        return None
    same = next(
        (key for key in (name_key, number_key) if set(map(key, labels)) == set(map(key, across))),
        str.casefold,
    )
    column_of = {same(label): column for column, label in enumerate(across)}
    if set(map(same, labels)) == set(column_of) and (size > 1 or corner == ""):
        if corner is None and all(map(is_number, labels)) and all(len(row.cells) == size for row in body):
            return None  # 1 2, 2 3 and 1 3 are the pairs of a triangle
        # The labels prove the shape, so the last columns may be empty.
        full = [Row(row.number, row.cells + [""] * (size + 1 - len(row.cells))) for row in body]
        cells = _square(body, 1) or _square(full, 1)
        if cells is None:
            return None
        order = [column_of[same(label)] for label in labels]
        return MatrixLayout(
            body, [[row[column] for column in order] for row in cells], "both", labels, header
        )
    cells = _square(body, 1)
    if (
        cells is None
        or size < 2
        or (corner and is_number(corner))
        or max(len(row.cells) for row in body) <= size
    ):
        return None
    if (
        not corner
        and _are_positions(labels)
        and labels[0].isdigit()
        and not all(re.fullmatch(r"\D+\d+", label) for label in across)
        and all(across)
        and len(set(across)) == size
    ):
        return MatrixLayout(
            body, cells, "text", across, header, "The rows are only numbered, so the columns give the names."
        )
    remark = "The columns are labelled differently from the rows, and were taken to be in the same order."
    if all(map(_abbreviates, labels, across)):
        return MatrixLayout(body, cells, "alike", labels, header, remark)
    if len({*labels, *across}) < 2 * size or (corner and is_number(across[0]) and not _are_positions(across)):
        return None
    return MatrixLayout(
        body, cells, "text" if _are_positions(across) else "unrelated", labels, header, remark
    )


def _abbreviates(one: str, other: str) -> bool:
    """Whether one label is short for the other. R writes X1 above the column of 1, and a.b above that of a-b."""
    short, long = sorted((heading_key(label).lstrip("x") for label in (one, other)), key=len)
    letters = iter(long)
    return one[:1].isalnum() and short[:1] == long[:1] and all(letter in letters for letter in short)


def _are_positions(labels: Sequence[str]) -> bool:
    """Whether the labels only count, as 0, 1, 2 or V1, V2, V3 do."""
    bare = [re.sub(r"^(?:[vx]|var|col|column|row|unnamed)(?=\d)", "", heading_key(label)) for label in labels]
    return any(bare == list(map(str, range(first, first + len(bare)))) for first in (0, 1))


def _pivoted(rows: Sequence[Row], context: Context) -> MatrixLayout | None:
    """A triangle without its diagonal lacks one row and one column, and a pivoted list of pairs may lack more."""
    header, body = rows[0], rows[1:]
    if len(body) < 2 or context.options.header is False:
        return None
    if min(len(body), len(header.cells)) > 2 and is_total(header.cells[-1]) and is_total(body[-1].cells[0]):
        header, *body = (Row(row.number, row.cells[: len(rows[0].cells) - 1]) for row in rows[:-1])
    has_corner = max(len(row.cells) for row in body) <= len(header.cells)
    down, across = [row.cells[0] for row in body], header.cells[has_corner:]
    column_of = {label: column for column, label in enumerate(across, 1)}
    shared = [row for row in body if row.cells[0] in column_of]
    diagonal = [row.cell(column_of[row.cells[0]]) for row in shared]
    if (
        not (set(down) - set(across) and set(across) - set(down) and all(down + across))
        or (len(set(down)), len(column_of)) != (len(down), len(across))
        or 2 * len(shared) < min(len(down), len(across))
        or any(len(row.cells) > len(across) + 1 for row in body)
        or any(not is_absent(cell) and rough_value(cell) != 0 for cell in diagonal)
        or (has_corner and is_number(header.cells[0]))
        or any(map(is_total, down[-1:] + across[-1:]))
        or len({*down, *across}) > 2 * MAX_VERTICES
    ):
        return None
    labels = list(dict.fromkeys(across + down if across[0] not in down else down + across))
    if all(side == sorted(side, key=natural_key) for side in (down, across)):
        labels.sort(key=natural_key)
    row_of = {row.cells[0]: row for row in body}
    full = [row_of.get(label, Row(header.number, [label])) for label in labels]
    found = [[row.cell(column_of[label]) if label in column_of else "" for label in labels] for row in full]
    cells = [["" if is_absent(cell) else cell for cell in row] for row in found]
    if not all(map(is_absent, diagonal)):
        # Zeros fill the gaps, unless a pair stands twice or just one label differs: then a label is mistyped.
        cells = [["" if rough_value(cell) == 0 else cell for cell in row] for row in cells]
        twice = any(cells[u][v] and cells[v][u] for u in range(len(cells)) for v in range(u))
        if twice or (len(down) == len(across) and sum(map(str.__ne__, down, across)) == 1):
            return None
    if not mostly(is_number_or_sign, (cell for row in body[:20] for cell in row.cells[1:20])):
        return None
    remark = "Some labels stand only above or only to the left. Equal labels were taken for the same vertex."
    return MatrixLayout(full, cells, "both", labels, header, remark)


def _labels_are_values(corner: str, body: Sequence[Row]) -> bool:
    """The first row of any symmetric matrix matches its first column, just as labels do."""
    labels = [row.cells[0] for row in body]
    if is_number(corner):
        return True
    if not is_filler(corner) or not all(is_number(label) or label in "+-−" for label in labels):
        return False
    if len(set(labels)) < len(labels) or not all(label.isdigit() for label in labels):
        return True
    on_diagonal = all(row.cell(column) == corner for column, row in enumerate(body, 1))
    return on_diagonal and labels != sorted(labels, key=natural_key)


def _starts_with_ids(rows: Sequence[Row]) -> bool:
    """Whether a lower triangle begins each row with an id, and does not end it with a diagonal."""
    ids = [row.cells[0] for row in rows]
    distinct = len(set(ids)) == len(ids) and all(map(str.isdigit, ids))
    telling = len(ids) > 5 or (len(ids) > 3 and ids == sorted(ids, key=natural_key))
    return distinct and telling and len({rough_value(row.cells[-1]) for row in rows}) > 1


def _otherwise_labelled(rows: Sequence[Row], context: Context) -> Iterator[MatrixLayout]:
    """Labels above, to the left or nowhere."""
    wanted = context.options.header
    first, size, lengths = rows[0], len(rows), [len(row.cells) for row in rows]
    cells = _square(rows, 0) if wanted is not True and max(lengths) == size else None
    if cells and all(
        is_numeric(cell) or is_filler(cell) or cell in "+−" for cell in (cells[0][0], cells[0][-1])
    ):
        yield MatrixLayout(rows, cells, "none")
    if wanted is not False and len(first.cells) == size - 1 and (cells := _square(rows[1:], 0)):
        numbered = all(map(is_number, first.cells))
        if all(first.cells) and (len(set(first.cells)) == size - 1 or not numbered):
            yield MatrixLayout(rows[1:], cells, "numbers" if numbered else "text", first.cells, first)
    numbered = mostly(is_numeric, (row.cells[0] for row in rows[1:] or rows))
    below_diagonal = (
        size > 2 and lengths == list(range(1, size + 1)) and (not numbered or _starts_with_ids(rows))
    )
    labelled = wanted is not True and all(row.cells[0] for row in rows)
    if labelled and (max(lengths) == size + 1 or below_diagonal) and (cells := _square(rows, 1)):
        yield MatrixLayout(rows, cells, "numbers" if numbered else "text", [row.cells[0] for row in rows])
