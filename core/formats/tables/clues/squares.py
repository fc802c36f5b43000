"""Whether a table is a matrix."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from pwcc.core.formats.common.headings import (
    is_quantity,
    meaning_of,
    named_ends,
)
from pwcc.core.formats.common.options import ReadOptions
from pwcc.core.formats.common.table import MAX_TITLE_ROWS, Table, mostly
from pwcc.core.formats.common.values import (
    is_measurement,
    is_number,
    is_numeric,
    is_sign_word,
    rough_value,
)
from pwcc.core.formats.tables.clues.clue import (
    FAIR,
    HEADING,
    HINT,
    PROOF,
    SAMPLE,
    STRONG,
    WIDEST_EDGE_LIST,
    Clue,
)
from pwcc.core.formats.tables.condensed import Condensed
from pwcc.core.formats.tables.matrix_layout import Cells, MatrixLayout, is_filler
from pwcc.core.instance import MAX_VERTICES


def for_matrix(table: Table, layout: MatrixLayout, options: ReadOptions) -> Iterator[Clue]:
    """Clues to a matrix."""
    cells, size = layout.cells, len(layout.cells)
    diagonal = {rough_value(row[v]) for v, row in enumerate(cells)}
    hollow = all(rough_value(row[v]) == 0 or is_filler(row[v]) for v, row in enumerate(cells))
    even, symmetric = hollow or _are_close(diagonal), _symmetric(cells)
    if _has_pair_header(table):
        yield Clue(-PROOF, "the headings name the ends of pairs")
    counted = layout.labels == [str(position) for position in range(size)] and size <= WIDEST_EDGE_LIST
    if layout.labelling in ("both", "alike") and (
        even or symmetric or (layout.labelling == "both" and not counted)
    ):
        yield Clue(PROOF, "the rows and the columns have the same labels")
        return
    if size < (3 if layout.labelling in ("numbers", "unrelated") else 2):
        yield Clue(-HEADING, "the square is too small to tell")
    if layout.labelling == "numbers" or (layout.labelling == "unrelated" and not symmetric):
        yield Clue(-FAIR - HINT, "its labels could be data")
    words = [
        cell for row in cells[:SAMPLE] for cell in row[:SAMPLE] if not (is_numeric(cell) or is_filler(cell))
    ]
    if sum(not is_sign_word(word) for word in words) >= min(size, SAMPLE) - 1 > 0:
        yield Clue(-PROOF, "many of its cells are words")
    if hollow:
        yield Clue(STRONG + HINT, "the diagonal is empty or 0")
    elif even and _diagonal_is_largest(cells):
        yield Clue(FAIR, "the diagonal holds the largest value throughout")
    elif not even:
        yield Clue(-STRONG if None in diagonal else -FAIR, "the diagonal is uneven")
    unlike_pairs = layout.labelling == "text" or any(
        is_measurement(cell) for row in cells[:4] for cell in row[:2]
    )
    if symmetric and (size > 2 or hollow or (even and unlike_pairs)):
        telling = size > 3 or (size == 3 and hollow)
        yield Clue(
            HEADING if telling else FAIR + HINT + even * unlike_pairs * FAIR, "the square is symmetric"
        )
    elif options.combine is not None:
        yield Clue(FAIR, "its halves are to be combined")
    elif not hollow:
        yield Clue(-FAIR, "its halves differ")
    if size > WIDEST_EDGE_LIST:
        yield Clue(HEADING if even else HINT, "the square is wider than an edge list")


def for_damaged_matrix(table: Table) -> Iterator[Clue]:
    """Clues to a matrix that is not square, which should be refused and not read as something else."""
    rows = [row for row in table.head if row.filled > 1] or table.head
    first, width = rows[0].cells, len(rows[0].cells)
    labels = {row.cells[0] for row in rows[1:]}
    counted = width <= WIDEST_EDGE_LIST + 1 and first[1:] == list(map(str, range(width - 1)))
    if not (is_number(first[0]) or counted) and len(labels & set(first[1:])) > max(
        2, width / 2, len(labels) / 2
    ):
        numbers = mostly(is_numeric, (cell for row in rows[1:SAMPLE] for cell in row.cells[1:SAMPLE]))
        yield Clue(HEADING if numbers else 0, "most labels stand both above and to the left")
    elif width > WIDEST_EDGE_LIST + 1 and abs(len(rows) - width) <= 1:
        zeros = mostly(lambda cell: rough_value(cell) == 0, (row.cell(v) for v, row in enumerate(rows[:3])))
        mirrored = all(rows[0].cell(v) == rows[v].cell(0) for v in (1, 2))
        yield Clue(STRONG if zeros and mirrored else -HINT, "the table is nearly square")
    else:
        yield Clue(-PROOF, "the table is not square")


def for_condensed(layout: Condensed, options: ReadOptions) -> Iterator[Clue]:
    """Clues to the values of all pairs in one column or row, against points on a line and a single pair."""
    values = [rough_value(cell) or 0.0 for cell in layout.cells]
    meaning, in_one_row = meaning_of(layout.heading), layout.rows[0] is layout.rows[-1]
    if in_one_row and layout.size == 3 and not any(map(is_measurement, layout.cells[:2])):
        yield Clue(-HINT, "three numbers in a row are a pair and its value")
    elif in_one_row or len(values) > MAX_VERTICES:
        yield Clue(HEADING, "there is a value for each pair, and the values can be no points")
    elif options.threshold is None:
        yield Clue(FAIR, "there is a value for each pair")
    elif meaning is not None:
        yield Clue(HEADING if meaning != "signed" else FAIR, "the heading names the pairs' values")
    elif is_quantity(layout.heading) or (layout.heading == "x" and layout.size == 3):  # R heads any vector x
        yield Clue(-HINT, "the heading names a measurement")
    elif len(values) > 3 and values == sorted(values):
        yield Clue(-HINT, "the values are sorted")
    elif _could_be_measured(values, layout.size):
        yield Clue(FAIR, "the values could be the distances or similarities of all pairs")
    else:
        yield Clue(-HINT, "the values would be far from any metric")


def _could_be_measured(values: list[float], size: int) -> bool:
    """Whether they lie between −1 and 1, or their roots nearly form a metric, as those of squared distances do."""
    if max(map(abs, values)) <= 1 or min(values) < 0:
        return max(map(abs, values)) <= 1 and (min(values) >= 0 or size > 4)
    roots = np.zeros((size, size))
    roots[np.triu_indices(size, 1)] = np.sqrt(values)
    roots += roots.T
    return bool((roots[:, None] <= 1.2 * (roots[:, :, None] + roots)).all())


def _has_pair_header(table: Table) -> bool:
    """Whether a header names the ends of pairs, and not a matrix's columns, such as node1 and node2."""
    labels = {row.cells[0] for row in table.head[1:]}
    ends = ((row, named_ends(row.cells)) for row in table.head[:MAX_TITLE_ROWS])
    return any(found and row.cells[found[1]] not in labels for row, found in ends)


def _are_close(values: Sequence[float | None] | set[float | None]) -> bool:
    numbers = [value for value in values if value is not None]
    return len(numbers) == len(values) and math.isclose(
        min(numbers), max(numbers), rel_tol=1e-5, abs_tol=1e-7
    )


def _symmetric(cells: Cells) -> bool:
    """Whether the halves agree, or only one of them is filled in."""
    size = min(len(cells), SAMPLE)
    pairs = [(rough_value(cells[u][v]), rough_value(cells[v][u])) for u in range(size) for v in range(u)]
    one_half = size > 2 and any(not any(half) for half in zip(*pairs, strict=True))
    return one_half or all(None in pair or _are_close(pair) for pair in pairs)


def _diagonal_is_largest(cells: Cells) -> bool:
    largest = (rough_value(cells[0][0]) or 0) * (1 + 1e-5)
    return all((rough_value(cell) or 0) <= largest for row in cells[:SAMPLE] for cell in row[:SAMPLE])
