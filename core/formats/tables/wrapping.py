"""A matrix whose rows go on over several lines, as in PHYLIP's files and in what R prints."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from math import isqrt

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.table import Row, Table
from pwcc.core.formats.common.values import is_numeric, whole_number
from pwcc.core.instance import MAX_VERTICES


def unwrapped(table: Table, context: Context) -> Iterator[Table]:
    """Each way to join the lines into the rows of a square or a triangle. Its cells must still show it to be one."""
    head = table.head
    sized = len(head[0].cells) == 1 and (whole_number(head[0].cells[0]) or 0) > 2
    if not sized and (len({len(row.cells) for row in head}) == 1 or not table.complete):
        return
    lines = list(table.rows(sized))
    for rows in (_by_labels(lines), _by_blocks(lines), *_by_count(lines, sized and head[0].cells[0])):
        if 2 < len(rows) < len(lines) and len(rows) <= 2 * MAX_VERTICES:
            yield table.with_rows([*head[:sized], *rows], context)


def _by_labels(lines: list[Row]) -> list[Row]:
    """A line that begins with a number goes on with the row above it."""
    starts = [index for index, line in enumerate(lines) if not is_numeric(line.cells[0])]
    return _joined(lines, starts) if starts[:1] == [0] and 2 * (len(lines) - len(starts)) > 1 else []


def _by_blocks(lines: list[Row]) -> list[Row]:
    """Below each further header, the same labels have more columns."""
    labels = [line.cells[0] for line in lines]
    if (
        len(lines) < 8
        or labels[1] not in labels[3:]
        or len(lines) % (height := labels.index(labels[1], 3) - 1)
    ):
        return []
    if any(labels[index] != labels[index % height] for index in range(len(lines)) if index % height):
        return []
    return [
        Row(
            line.number,
            line.cells
            + [cell for more in lines[index + height :: height] for cell in more.cells[index > 0 :]],
        )
        for index, line in enumerate(lines[:height])
    ]


def _by_count(lines: list[Row], declared: str | bool) -> Iterator[list[Row]]:
    """The number of cells gives the lengths of the rows, each of which must begin a line."""
    offsets = {
        offset: index
        for index, offset in enumerate(accumulate((len(line.cells) for line in lines), initial=0))
    }
    total = max(offsets)
    square, triangle = isqrt(total), isqrt(2 * total)
    for lengths in ([square] * square, [square + 1] * square, range(1, triangle + 1), range(2, triangle + 1)):
        ends = list(accumulate(lengths, initial=0))
        if (
            ends[-1] == total
            and declared in (False, str(len(lengths)))
            and all(end in offsets for end in ends)
        ):
            yield _joined(lines, [offsets[end] for end in ends[:-1]])


def _joined(lines: list[Row], starts: list[int]) -> list[Row]:
    return [
        Row(lines[start].number, [cell for line in lines[start:end] for cell in line.cells])
        for start, end in pairwise([*starts, len(lines)])
    ]
