"""Plain facts about a square of cells and about a list of pairs, on which the `objections` rest."""

import math

import numpy as np

from pwcc.core.formats.common.headings import is_bookkeeping, is_p_value, is_value_heading
from pwcc.core.formats.common.options import ReadOptions
from pwcc.core.formats.common.table import Table
from pwcc.core.formats.common.values import (
    are_signs,
    are_times,
    is_measurement,
    is_number,
    is_number_or_sign,
    is_numeric,
    mostly,
    rough_value,
)
from pwcc.core.formats.tables.matrix_layout import Cells, is_filler
from pwcc.core.formats.tables.pair_layout import PairLayout

SAMPLE = 30  # how many columns, or rows of a square, are looked at
WIDEST_EDGE_LIST = 4  # two names, a value and a time


def is_damaged_matrix(table: Table) -> bool:
    """Whether a table that is not square was meant to be: most labels stand both ways, or it begins as one does."""
    rows = [row for row in table.head if row.filled > 1] or table.head
    (corner, *across), down = rows[0].cells, {row.cells[0] for row in rows[1:]}
    wide = len(across) > WIDEST_EDGE_LIST
    labelled = not is_number(corner) and (wide or across != list(map(str, range(len(across)))))
    if labelled and 2 * len(down & set(across)) > max(4, len(across) + 1, len(down)):
        return mostly(
            is_numeric, (cell.rstrip("%") for row in rows[1:SAMPLE] for cell in row.cells[1:SAMPLE])
        )
    hollow = mostly(lambda cell: rough_value(cell) == 0, (row.cell(v) for v, row in enumerate(rows[:3])))
    nearly_square = wide and len(across) <= len(rows) <= len(across) + 2
    return nearly_square and hollow and across[:2] == [row.cells[0] for row in rows[1:3]]


def is_crossed(pairs: list[tuple[str, str]]) -> bool:
    """Whether each of several things of one kind meets each of several of another, as raters and items do."""
    firsts, seconds = {u for u, _ in pairs}, {v for _, v in pairs}
    return (
        firsts.isdisjoint(seconds)
        and min(len(firsts), len(seconds)) > 1
        and len(set(pairs)) == len(firsts) * len(seconds)
    )


class Square:
    """The first rows and columns of a square."""

    def __init__(self, cells: Cells) -> None:
        cells = [row[:SAMPLE] for row in cells[:SAMPLE]]
        values = np.array([list(map(rough_value, row)) for row in cells], dtype=float).clip(-1e100, 1e100)
        size, diagonal = len(values), values.diagonal()
        upper, lower = (half[np.triu_indices(size, 1)] for half in (values, values.T))
        self.worded = sum(
            not (is_number_or_sign(cell) or is_filler(cell)) for row in cells for cell in row
        ) >= max(1, size - 1)
        blank = [is_filler(cells[v][v]) for v in range(size)]
        self.hollow = bool(((diagonal == 0) | blank).all()) and (size > 3 or len(set(blank)) == 1)
        constant = self.hollow or np.allclose(diagonal, diagonal[0])
        self.triangle = size > 2 and not (np.nan_to_num(upper).any() and np.nan_to_num(lower).any())
        mirrored = np.isclose(upper, lower, atol=1e-7, equal_nan=True) | (np.isnan(upper + lower) & constant)
        self.symmetric = self.triangle or bool(mirrored.all())
        # One value fills the diagonal, but perhaps for a few self-loops.
        self.even = constant or (self.symmetric and np.isclose(diagonal, np.median(diagonal)).mean() >= 0.75)
        # Fractions and negative numbers in the first columns could not be the ends of pairs.
        self.measured = any(is_measurement(cell) for row in cells[:4] for cell in row[:2])
        # Correlations, covariances and counts of co-occurrence never exceed their diagonal.
        self.bounded = (
            bool(diagonal.min() > 0) and not (values**2 > 1.01 * np.outer(diagonal, diagonal)).any()
        )


class Listed:
    """The first rows of a table, taken for pairs."""

    def __init__(self, table: Table, layout: PairLayout, options: ReadOptions) -> None:
        headings, (source, target) = layout.headings, layout.ends
        self.rows = [row for row in table.head[layout.start :] if row.filled > 1]
        self.pairs = [(row.cell(source), row.cell(target)) for row in self.rows]
        self.ends = {u for u, _ in self.pairs}, {v for _, v in self.pairs}
        self.names = self.ends[0] | self.ends[1]
        self.apart = self.ends[0].isdisjoint(self.ends[1])  # no name stands at both ends
        self.numbered = all(map(is_number, self.names))
        different = {frozenset(pair) for pair in self.pairs if pair[0] != pair[1]}
        self.complete = len(self.names) > 3 and len(different) == math.comb(len(self.names), 2)
        loops = {u for u, v in self.pairs if u == v}
        stacked = len(loops) == len(self.names) < len(set(self.pairs))
        # How many rows repeat a pair or join a vertex to itself, not counting a stacked matrix's diagonal.
        self.irregular = len(self.pairs) - len(set(self.pairs)) + (0 if stacked else len(loops))

        first = source if layout.evidence == "after row numbers" else 0
        self.cells = {
            column: {row.cell(column) for row in self.rows} - {""}
            for column in range(first, min(len(headings), SAMPLE))
            if column not in layout.ends and not (headings[column] and is_bookkeeping(headings[column]))
        }
        self.cells = {
            column: cells
            for column, cells in self.cells.items()
            if column == 2 or not (are_times(cells) or is_p_value(headings[column]))
        }
        self.values = [c for c, cells in self.cells.items() if are_signs(cells) or mostly(is_numeric, cells)]
        self.texts = [c for c, cells in self.cells.items() if cells and c not in self.values]
        # Whether a column of texts gives each row a name of its own.
        columns = (
            [row.cell(c) for row in self.rows]
            for c in range(min(len(headings), SAMPLE))
            if c not in layout.ends
        )
        self.itemised = len(self.rows) > 2 and any(
            len(set(cells)) == len(cells) and not any(map(is_number, cells)) for cells in columns
        )
        leading = self.cells[self.values[0]] if self.values and options.threshold is None else set()
        self.signed = are_signs(leading) or any((rough_value(cell) or 0) < 0 for cell in leading)
        self.valued = any(map(is_value_heading, headings[:200]))
        self.hinted = layout.evidence == "hinted" and not (
            headings[source].endswith("1") and len(headings) == target + 1
        )
        # Whether headings or signs show these to be pairs, whatever the names are like.
        self.explained = self.hinted or self.valued or (self.signed and len(self.values) <= 2)
