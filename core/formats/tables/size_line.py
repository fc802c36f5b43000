"""A first line that counts the vertices, and perhaps the pairs, of the edge list below it."""

from dataclasses import dataclass

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.table import Row, Table, usual_width
from pwcc.core.formats.common.values import whole_number
from pwcc.core.instance import MAX_VERTICES
from pwcc.core.text import count


@dataclass(frozen=True)
class SizeLine:
    """ "n", "n m" or "n n m". `first` is the number of the first vertex, or None if the vertices have names."""

    row: Row
    vertices: int
    first: int | None
    like_a_pair: bool  # as wide as the rows below


def find_size_line(table: Table) -> SizeLine | None:
    """The first row, if the rest of the table bears it out as a size line."""
    row, below = table.head[0], table.head[1:]
    numbers = [number for number in map(whole_number, row.cells[:4]) if number is not None]
    if not below or len(numbers) != len(row.cells) or len(set(numbers[:-1])) > 1 or len(numbers) > 3:
        return None
    size, width = numbers[0], usual_width(below)
    headed = whole_number(below[0].cells[0]) is None and whole_number(below[-1].cells[0]) is not None
    names = {cell for other in below[headed:] for cell in other.cells[:2]}
    ids = {whole_number(name) for name in names}
    first = None if None in ids else int(0 not in ids)
    if first is None:
        fits = len(names) <= size + 2 and (len(numbers) > 1 or len(names) == size)
    else:
        fits = all(number is not None and number < size + first for number in ids)
        # Ids with gaps are names like any others.
        apart = len(numbers) < width or names.isdisjoint(row.cells)
        if not fits and len(numbers) > 1 and len(names) == size > 3 and apart:
            first, fits = None, True
    if not (fits and size and width > 1) or (len(below) == 1 and len(numbers) == width):
        return None
    if len(numbers) > 1:
        rows = sum(1 for _ in table.rows(1)) - headed
        # Above wider rows, two numbers can be no pair, even if their count is wrong.
        arcs = {tuple(other.cells[:2]) for other in below[headed:]}
        both_ways = rows == 2 * numbers[-1] and (not table.complete or arcs == {arc[::-1] for arc in arcs})
        if rows != numbers[-1] and not both_ways and len(numbers) >= width:
            return None
    return SizeLine(row, size, first, len(numbers) == width and first is not None and not headed)


def declare_numbered(line: SizeLine, table: Table, network: Network, context: Context) -> None:
    """Add the vertices that the line counts, if they go by numbers."""
    size = context.declared_size(str(line.vertices), table.place(line.row))
    context.assume(f"Read {table.place(line.row)} as a size line: {count(size, 'vertex', 'vertices')}.")
    if line.first is not None:
        ids = [str(number + line.first) for number in range(size)]
        if {cell for row in table.head[2:] for cell in row.cells[:2]} <= set(ids):
            network.declare(ids, ids)


def declare_unnamed(line: SizeLine, table: Table, network: Network, context: Context) -> None:
    """Once the pairs are read, add the vertices that none of them names, and check the count of pairs."""
    if len(line.row.cells) > 1:
        declared, rows = whole_number(line.row.cells[-1]) or 0, sum(1 for _ in table.rows(1))
        if not {rows, rows - bool(any(context.findings.headings))} & {declared, 2 * declared}:
            raise context.error(
                table.place(line.row),
                f"this line announces {count(declared, 'pair')}, but {count(rows, 'row')} follow. If it is a "
                "size line, complete the file or correct the number; if it is a pair, give its weight.",
            )
    numbers = [str(number + 1) for number in range(len(network.names), min(line.vertices, MAX_VERTICES))]
    if numbers:
        network.declare([f"unnamed {number}" for number in numbers], numbers)
        context.assume(f"Kept {count(len(numbers), 'vertex', 'vertices')} that no pair names.")
