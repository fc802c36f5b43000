"""Tables with a row for each vertex, as points and clusterings have them."""

from dataclasses import dataclass

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.names import unguard, vertex_names
from pwcc.core.formats.common.table import Row, Table
from pwcc.core.formats.common.values import is_absent, is_measurement, is_numeric, mostly
from pwcc.core.formats.tables.row_numbers import Verdict, numbers_rows


@dataclass(frozen=True)
class Items:
    """A table with a row for each vertex. Without a header, its headings are empty."""

    titles: list[Row]
    headings: list[str]
    rows: list[Row]

    @property
    def starts_with_positions(self) -> bool:
        """Whether the first item is 0, 1, 2, …, which is also how pandas heads unnamed columns."""
        first = self.rows[0].cells
        return not any(self.headings) and first == list(map(str, range(len(first))))

    def cells(self, column: int) -> list[str]:
        """One column, from top to bottom."""
        return [row.cell(column) for row in self.rows]

    def names(self, column: int, context: Context) -> list[str]:
        """The name that each cell of this column stands for."""
        cells = self.cells(column)
        return (
            list(map(vertex_names(set(cells), context).__getitem__, cells))
            if self.is_numeric(column) and all("." in cell for cell in cells)
            else list(map(unguard, cells))
        )

    def is_distinct(self, column: int) -> bool:
        """Whether each row has a cell of its own in this column."""
        return len(set(self.cells(column)) - {""}) == len(self.rows)

    def could_name(self, column: int) -> bool:
        """Whether the cells of this column are distinct, but for a few slips."""
        size = len(self.rows)
        return len(set(self.cells(column)) - {""}) >= size - max(size // 5, size > 3)

    def is_numeric(self, column: int) -> bool:
        """Whether the column is meant to hold numbers."""
        cells = (row.cell(column) for row in self.rows[:50])
        return mostly(is_numeric, (cell for cell in cells if not is_absent(cell)))

    def numbers_rows(self, column: int) -> Verdict:
        """Whether the column only numbers the rows."""
        leading = column < 4 and all(self.is_distinct(c) and self.is_numeric(c) for c in range(column))
        return numbers_rows(
            self.headings[column] if any(self.headings) else None, self.cells(column), leading=leading
        )


def split_items(table: Table, start: int, *, header: bool) -> Items:
    """The items from this index of the head on, where their header stands if they have one."""
    head = table.head
    if not header:
        return Items(head[:start], [""] * max(len(row.cells) for row in head[start:]), head[start:])
    headings, body = head[start].cells, head[start + 1 :]
    # R's write.table puts no heading above the names of its rows.
    unheaded = bool(body) and all(len(row.cells) == len(headings) + 1 for row in body)
    named = [unguard(heading) for heading in headings]
    if unheaded and _ends_with_names(body):
        return Items(head[:start], [*named, ""], body)
    return Items(head[:start], [""] * unheaded + named, body)


def _ends_with_names(rows: list[Row]) -> bool:
    """Whether the last column rather than the first is the one that has no heading."""
    firsts, lasts = ([row.cells[end] for row in rows] for end in (0, -1))
    no_names = len(set(firsts)) < len(firsts) or any(map(is_measurement, firsts))
    return no_names and len(set(lasts)) == len(lasts) and not any(map(is_measurement, lasts))


def check_shape(table: Table, items: Items, context: Context) -> None:
    """Refuse a table without rows, or with a row that is longer than its header."""
    if not items.rows:
        raise context.error("", "there is a header but no row below it.")
    for row in items.rows:
        if len(row.cells) > len(items.headings):
            problem = f"there are {len(row.cells)} cells but {len(items.headings)} columns."
            raise context.error(table.place(row), problem)
