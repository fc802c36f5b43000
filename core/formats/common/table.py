"""Rows of text cells, whether they come from a text file, a workbook or a DataFrame."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.options import DecimalMark, flag
from pwcc.core.formats.common.values import is_numeric
from pwcc.core.instance import MAX_VERTICES
from pwcc.core.text import count, quote, some

# Enough for the largest matrix or table of points, with titles; only edge lists go on beyond it.
_HEAD_ROWS = 4 * MAX_VERTICES
MAX_COLUMNS = 125_000  # all pairs of the largest instance in one row
MAX_TITLE_ROWS = 30
_TOTAL = re.compile(
    r"(?:grand|row|col|column)?(?:totals?|sums?|means?)|all|average|avg|summe|gesamt(?:ergebnis)?"
)


class Row(NamedTuple):
    """A row that is not empty, with its cells stripped and without empty cells at its end."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """The cell in this column, which is empty beyond the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        """How many cells are not empty."""
        return len(self.cells) - self.cells.count("")


class Table:
    """A table whose layout is worked out from its `head`, so that a huge one is refused before it is read."""

    def __init__(
        self,
        rows: Callable[[], Iterable[Row]],
        context: Context,
        *,
        unit: str = "line",
        decimal: DecimalMark | None = None,
        comments: Sequence[str] = (),
        mark: str = ",",
    ) -> None:
        self.mark = mark  # what parts the cells
        self.spaced = mark == " "  # as a file from pandas seldom is
        self.decimal = decimal  # the mark that is usual in this kind of file
        self.comments = comments  # the comment lines above the data
        self._rows, self.unit = rows, unit
        head: list[Row] = []
        for row in islice(rows(), _HEAD_ROWS):
            head.append(row)
            check_extent(
                1 if context.options.source_column else len(head), len(row.cells), self.place(row), context
            )
        if not head:
            raise context.error("", "there is no data, only empty rows or comments.")
        # A table that starts in column B or C; its title may still stand in column A.
        self._margin = min((_indent(row) for row in head if row.filled > 1), default=0)
        self.head = [self._shifted(row) for row in head]
        self.complete = len(head) < _HEAD_ROWS

    def rows(self, start: int = 0) -> Iterator[Row]:
        """All rows from that index of the head on."""
        return (
            iter(self.head[start:])
            if self.complete
            else map(self._shifted, islice(self._rows(), start, None))
        )

    def with_rows(self, rows: Sequence[Row], context: Context) -> Table:
        """A table of the same kind with other rows."""
        return Table(lambda: rows, context, unit=self.unit, decimal=self.decimal, mark=self.mark)

    def text(self, row: Row) -> str:
        """The row much as it was written."""
        return self.mark.replace("\t", " ").join(row.cells)

    def place(self, row: Row) -> str:
        """Where the row stands, for a message."""
        return f"{self.unit} {row.number}"

    def note_skipped(self, rows: Sequence[Row], what: str, context: Context) -> None:
        """Tell the user that these rows were left out, and as what."""
        if rows:
            text = quote(" ".join(filter(None, rows[0].cells)))
            context.assume(
                f"Skipped {count(len(rows), self.unit)} as {what} ({self.place(rows[0])}: {text})."
            )

    def _shifted(self, row: Row) -> Row:
        return Row(row.number, row.cells[min(self._margin, _indent(row)) :]) if self._margin else row


def check_extent(rows: int, cells: int, place: str, context: Context) -> None:
    """Refuse a row of so many cells, which ends so many rows, if no table within the limits has one."""
    if cells > MAX_COLUMNS:
        raise context.error(place, f"there are more than {MAX_COLUMNS:,} cells in one row.")
    if min(rows, cells) > MAX_VERTICES + MAX_TITLE_ROWS:
        raise context.too_many(place)


def make_rows(numbered: Iterable[tuple[int, Iterable[str]]]) -> Iterator[Row]:
    """Rows from raw cells with their line numbers, without the empty ones."""
    for number, raw in numbered:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, cells)


def is_units_or_total(row: Row, names: Sequence[int]) -> bool:
    """Whether the row gives the columns' units or their totals. `names` are the columns that hold names."""
    named = [heading_key(row.cell(column)) for column in names if row.cell(column)]
    if not named:
        return not any(map(is_numeric, row.cells))
    return row.filled > 1 and named in (["total"], ["totals"], ["sum"], ["grandtotal"])


def usual_width(rows: Sequence[Row]) -> int:
    """The commonest number of cells in a row, not counting rows with a single one."""
    widths = Counter(len(row.cells) for row in rows if row.filled > 1)
    return max(widths, key=lambda width: (widths[width], width), default=1)


def heading_key(heading: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading.casefold())


def find_column(
    headings: Sequence[str], option: str, context: Context, wanted: str | None = None
) -> int | None:
    """The column that an option names by heading or position; None if the option is unset or "none"."""
    wanted = getattr(context.options, option) if wanted is None else wanted
    if wanted is None:
        return None
    if option == "sign_column" and flips_signs(headings, context):
        wanted = wanted[1:]
    for same in (str.strip, lambda text: heading_key(text) or text):
        for column, heading in enumerate(headings):
            if same(heading) == same(wanted):
                return column
    if wanted.casefold() == "none" and option in ("weight_column", "sign_column", "name_column"):
        return None
    if wanted.lstrip("0") in map(str, range(1, len(headings) + 1)):
        return int(wanted.lstrip("0")) - 1
    known = some(filter(None, headings), 12) or f"the positions 1 to {len(headings)}"
    choices = f"Choose from {known}." if headings else "There are none to choose from."
    raise context.ask("", f"there is no column {quote(wanted)}. {choices}", f"Check {flag(option)}.", option)


def flips_signs(headings: Sequence[str], context: Context) -> bool:
    """Whether a minus stands before the chosen column of signs, and is no part of its heading."""
    wanted = context.options.sign_column or ""
    return len(wanted) > 1 and wanted[0] == "-" and wanted not in headings


def column_name(headings: Sequence[str], column: int) -> str:
    """A column as a message names it."""
    return quote(headings[column]) if headings[column] else f"column {column + 1}"


def column_option(headings: Sequence[str], column: int) -> str:
    """What an option must say to name this column: its heading, or else its position."""
    heading = headings[column]
    plain = re.fullmatch(r"\w[\w .:-]{0,40}", heading) and headings.index(heading) == column
    if plain or str(column + 1) in headings:
        return heading or f"0{column + 1}"
    return str(column + 1)


def is_total(label: str) -> bool:
    """Whether the label is that of a row or column that sums up the others."""
    return bool(_TOTAL.fullmatch(heading_key(label[:100])))


def _indent(row: Row) -> int:
    return next(column for column, cell in enumerate(row.cells) if cell)
