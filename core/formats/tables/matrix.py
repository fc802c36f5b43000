"""A table that is a square matrix, with or without labels."""

from collections.abc import Callable
from typing import NoReturn

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import meaning_of
from pwcc.core.formats.common.names import unguard
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.options import DecimalMark
from pwcc.core.formats.common.table import Table
from pwcc.core.formats.common.values import (
    is_number,
    is_numeric,
    number_problem,
    parse_weights,
)
from pwcc.core.formats.tables.matrix_layout import Cells, MatrixLayout, is_filler
from pwcc.core.instance import MAX_VERTICES, Instance
from pwcc.core.text import count, quote, some


def read_matrix(table: Table, layout: MatrixLayout, context: Context) -> Instance:
    """The pairs of a matrix whose layout is settled."""
    size = len(layout.rows)
    if size > MAX_VERTICES:
        raise context.too_many("", f"the matrix has {size:,}")
    skipped, top = layout.skipped(table), max(row.number for row in layout.rows)
    table.note_skipped([row for row in skipped if row.number < top], "a title", context)
    table.note_skipped([row for row in skipped if row.number > top], "totals or a remark", context)
    if layout.remark:
        context.assume(layout.remark)
    if layout.labels is None:
        context.say(f"The matrix has no labels, so its vertices are named 1 to {size}.")
    if layout.labels == [row.cells[0] for row in layout.rows]:
        context.findings.roles[0] = "name"
    names = [unguard(label) for label in layout.labels or map(str, range(1, size + 1))]
    network = Network(context)
    vertices = [network.vertex(name, table.place(row)) for name, row in zip(names, layout.rows, strict=True)]
    if len(network.names) < size:
        twice = next(name for name in names if names.count(name) > 1)
        raise context.error("", f"the label {quote(twice)} is used twice. Give each vertex its own name.")
    columns = [quote(name) if layout.labels else name for name in names]

    def place(row: int, column: int) -> str:
        return f"{table.place(layout.rows[row])}, column {columns[column]}"

    network.add_matrix(vertices, parse_matrix(layout.cells, place, context, table.decimal), place)
    corner = layout.header.cells[0] if layout.header and len(layout.header.cells) > size else ""
    return network.instance(unweighted=network.only_ones(), meaning=meaning_of(corner))


def parse_matrix(
    cells: Cells, place: Callable[[int, int], str], context: Context, usual: DecimalMark | None
) -> FloatArray:
    """The numbers of a square of cells, with NaN where a cell is empty."""
    size = len(cells)
    wanted = np.array([[bool(cell) for cell in row] for row in cells])
    # People fill the diagonal, or a whole unused triangle, with NA, a dash or a cross.
    wanted[np.diag_indices(size)] = [is_number(cells[v][v]) for v in range(size)]
    halves = [np.triu_indices(size, 1), np.tril_indices(size, -1)]
    unused = [half for half in halves if all(is_filler(cells[u][v]) for u, v in zip(*half, strict=True))]
    if len(unused) == 1 and size > 2 and not any("+" in row for row in cells):
        wanted[unused[0]] = False
    spots = np.argwhere(wanted).tolist()
    texts = [cells[u][v] for u, v in spots]
    if "+" in texts:  # a dash means negative only beside pluses
        texts = [{"+": "1", "-": "-1", "−": "-1"}.get(text, text) for text in texts]
    elif all(text.casefold() in ("true", "false") for text in texts):
        texts = ["1" if text.casefold() == "true" else "0" for text in texts]
    matrix = np.full((size, size), np.nan)
    matrix[wanted] = parse_weights(texts, lambda index: place(*spots[index]), context, usual)
    return matrix


def refuse_matrix(table: Table, context: Context) -> NoReturn:
    """Say why a table that should be a matrix is none."""
    rows = [row for row in table.head if row.filled > 1] or table.head
    if len(rows) > MAX_VERTICES + 1:
        raise context.too_many("")
    header, labels = set(rows[0].cells[1:]), {row.cells[0] for row in rows[1:]}
    if len(header & labels) > len(header) / 2 and (unmatched := sorted(header ^ labels - {rows[0].cells[0]})):
        problem = f"the matrix has a row or a column, but not both, for {some(unmatched)}."
        raise context.error("", f"{problem} Add what is missing, or remove what is no vertex.")
    for row in rows[1:] if abs(len(rows) - len(rows[0].cells)) <= 1 else ():
        words = [cell for cell in row.cells[1:] if not (is_numeric(cell) or is_filler(cell) or cell in "+−")]
        if words:
            raise context.error(table.place(row), f"the value {number_problem(words[0], None)}")
    widths = sorted({len(row.cells) for row in rows})
    shape = f"{count(len(rows), 'row')} of {widths[0]}{f' to {widths[-1]}' if len(widths) > 1 else ''} cells"
    raise context.error("", f"a matrix must be square, but there are {shape}. Add what is missing.")
