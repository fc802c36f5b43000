"""Whether a table lists pairs, and in which columns."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from pwcc.core.formats.common.headings import (
    axis_columns,
    heads_index_of_pairs,
    is_bookkeeping,
    is_flag_heading,
    is_quantity,
    is_value_heading,
    may_be_duration,
)
from pwcc.core.formats.common.names import natural_key
from pwcc.core.formats.common.options import ReadOptions
from pwcc.core.formats.common.table import Row, Table, mostly
from pwcc.core.formats.common.values import (
    are_opposites,
    is_measurement,
    is_number,
    is_numeric,
    is_sign_word,
    rough_value,
    whole_number,
)
from pwcc.core.formats.tables.clues.clue import (
    FAIR,
    HEADING,
    HINT,
    SAMPLE,
    SEVERAL,
    STRONG,
    WIDEST_EDGE_LIST,
    Clue,
)
from pwcc.core.formats.tables.pair_layout import PairLayout
from pwcc.core.formats.tables.size_line import SizeLine

Pairs = Sequence[tuple[str, str]]


def for_pairs(table: Table, layout: PairLayout, options: ReadOptions) -> Iterator[Clue]:
    """Clues to an edge list."""
    rows = [row for row in table.head[layout.start :] if row.filled > 1]
    yield Clue(FAIR, "most tables list pairs")
    if options.missing is not None:
        yield Clue(FAIR, "an option is about unlisted pairs")
    if layout.size_line is not None:
        yield _size_line(layout.size_line, rows)
    if layout.evidence == "named":
        yield Clue(HEADING, "the headings name two ends")
    elif not rows:
        yield Clue(-FAIR, "no row holds two names")
    else:
        pairs = [(row.cell(layout.ends[0]), row.cell(layout.ends[1])) for row in rows]
        yield from _pair_headings(layout, rows, pairs)
        yield from _pair_names(pairs, options)
        if _like_two_measurements(layout, pairs, options):
            yield Clue(-STRONG, "hardly any vertex would occur twice")
        elif any(layout.headings) and all(is_number(name) for pair in pairs for name in pair):
            yield from _headed_numbers(layout, pairs, options)
        yield from _pair_values(layout, rows, pairs, options)
        if layout.evidence == "after row numbers":
            yield _row_numbers(layout, rows, pairs)


def _size_line(line: SizeLine, rows: list[Row]) -> Clue:
    ascending = len(rows) > 2 and all(natural_key(row.cell(0)) < natural_key(row.cell(1)) for row in rows)
    no_vertex = (rough_value(line.row.cells[-1]) or 0) >= line.vertices or line.first == 0
    return Clue(STRONG if not line.like_a_pair or no_vertex or ascending else 0, "a line counts the vertices")


def _row_numbers(layout: PairLayout, rows: list[Row], pairs: Pairs) -> Clue:
    """Numbered vertices that each have one row, as in a path or a tree, look just like row numbers."""
    column, names = min(layout.ends) - 1, {name for pair in pairs for name in pair}
    if "" in names:
        return Clue(-HEADING, "after the row numbers, some pairs would lack an end")
    if not all(map(is_number, names)) or (any(layout.headings) and is_bookkeeping(layout.headings[column])):
        return Clue(FAIR, "the first column numbers the rows")
    if _irregular(pairs):
        return Clue(-HEADING, "after the row numbers, pairs would repeat or have equal ends")
    if len(rows) > len(names) or any(row.cell(column) == row.cell(column + 1) for row in rows):
        return Clue(FAIR, "the first column numbers the rows")
    return Clue(-HINT, "the row numbers could be vertices")


def _pair_headings(layout: PairLayout, rows: list[Row], pairs: Pairs) -> Iterator[Clue]:
    headings, hinted = layout.headings[:200], layout.evidence == "hinted"
    near = [column for column in range(min(len(headings), max(layout.ends) + 3)) if column not in layout.ends]
    valued = any(is_value_heading(headings[column]) for column in near)
    if hinted:
        yield Clue(STRONG if valued else FAIR, "the headings hint at two ends")
    if heads_index_of_pairs(headings):
        yield Clue(STRONG, "pandas heads an index of pairs so")
    if valued:
        yield Clue(FAIR, "a heading names the pairs' values")
    if any(is_value_heading(layout.headings[column]) for column in layout.ends):
        yield Clue(-STRONG, "a column of names would be headed like a weight")
    if any(headings) and not layout.headings[layout.ends[0]] and layout.headings[layout.ends[1]]:
        counted = len(pairs) > 2 and all(pair[0] == str(row) for row, pair in enumerate(pairs))
        yield Clue(-HEADING if counted else 0, "one end would be the row numbers")
    if axis_columns(headings) and not valued and any(is_number(name) for pair in pairs for name in pair):
        yield Clue(-STRONG, "the headings name axes")
    wide = len(layout.headings) - min(layout.ends) > WIDEST_EDGE_LIST + 1
    if wide and not (hinted or any(map(is_value_heading, headings))):
        yield Clue(-STRONG, "there are more columns than pairs need")
    names = {name for pair in pairs for name in pair}
    if any(title.filled > 2 and len(set(title.cells) - names) <= 1 for title in layout.titles):
        yield Clue(-STRONG, "a row of names would be skipped as a title")
    short = sum(len(row.cells) < len(layout.headings) for row in rows)
    if short and not any(headings):
        yield Clue(-STRONG if short > max(1, len(rows) / 2) else -HINT, "the rows differ in length")


def _headed_numbers(layout: PairLayout, pairs: Pairs, options: ReadOptions) -> Iterator[Clue]:
    """Under headings that name no ends, two columns of numbers are as likely to be measurements as vertices."""
    if any(is_quantity(layout.headings[column]) for column in layout.ends):
        yield Clue(-HEADING, "a column of names would be headed like a measurement")
        return
    firsts, seconds = ({pair[end] for pair in pairs} for end in (0, 1))
    irregular = _irregular(pairs)
    apart = not firsts & seconds and min(len(firsts), len(seconds)) > 1 and len(pairs) > 2
    # Measurements that spread this widely would hardly ever recur in both columns.
    spread = min(np.ptp([rough_value(name) or 0 for name in names]) for names in (firsts, seconds))
    recurring = len(pairs) - 1 if spread > 10 * len(pairs) ** 2 else 0.6 * len(pairs)
    two_mode = max(len(firsts), len(seconds)) <= recurring and not irregular
    hinted = layout.evidence == "hinted" and layout.headings[layout.ends[0]] != "V1"  # R heads any table so
    if hinted or options.missing is not None or options.combine is not None:
        return
    if _without_gaps(firsts | seconds) and not irregular:
        yield Clue(HINT, "the names are numbers without gaps, and no pair repeats")
    elif apart and not two_mode:
        has_id = min(layout.ends) > 0 and bool(layout.headings[0])
        yield Clue(
            -HEADING if has_id else -STRONG, "the headings name no ends, and no number stands in both columns"
        )
    elif len(firsts | seconds) > 1.4 * len(pairs) > SEVERAL:
        yield Clue(-FAIR, "the headings name no ends, and few numbers recur")
    elif irregular > len(pairs) / 20:
        yield Clue(-STRONG, "the headings name no ends, and some pairs would repeat or have equal ends")


def _like_two_measurements(layout: PairLayout, pairs: Pairs, options: ReadOptions) -> bool:
    """Whether the table is just two columns of numbers that seldom recur, in no order, and not headed like u and v."""
    names = {name for pair in pairs for name in pair}
    if len(pairs) < SEVERAL or len(names) <= 1.4 * len(pairs) or not all(map(is_number, names)):
        return False
    firsts, seconds = np.array([[rough_value(name) for name in pair] for pair in pairs]).T
    ordered = (np.diff(firsts) >= 0).all() or (firsts < seconds).all()
    hinted = layout.evidence == "hinted" and not layout.headings[layout.ends[0]].endswith("1")
    explained = hinted or layout.size_line or options.missing is not None or _without_gaps(names)
    return len(layout.headings) == max(layout.ends) + 1 and not (explained or ordered)


def _pair_names(pairs: Pairs, options: ReadOptions) -> Iterator[Clue]:
    firsts, seconds = ({pair[end] for pair in pairs} for end in (0, 1))
    names, different = firsts | seconds, {frozenset(pair) for pair in pairs if pair[0] != pair[1]}
    numbered, one_row_each = all(map(is_number, names)), len(firsts) == len(pairs) > 2
    if any(all(map(is_number, cells)) and any(map(is_measurement, cells)) for cells in (firsts, seconds)):
        yield Clue(-STRONG - HINT, "the names would be fractions or negative numbers")
    elif one_row_each and not any(map(is_number, firsts)) and all(map(is_number, seconds)):
        yield Clue(-STRONG, "one end would be text and the other a number")
    elif len(names) > 2 and len(different) == math.comb(len(names), 2):
        points = HEADING + STRONG if len(names) > SEVERAL else STRONG if len(names) > 3 else FAIR
        yield Clue(points, "every pair of the names has a row")
    elif len(names) > 1.6 * len(pairs) and len(pairs) >= SEVERAL and not _without_gaps(names):
        yield Clue(-FAIR, "hardly any vertex would occur twice")
    elif one_row_each and not firsts & seconds and len(pairs) > 3 and 1 < len(seconds) < len(pairs):
        yield Clue(-FAIR, "the first column has a new name in each row, as a list of items has")
    elif len(different) >= len(names):
        yield Clue(HINT, "the names recur")
    elif options.threshold is not None and (numbered or not firsts & seconds):
        yield Clue(-FAIR, "there would be too few pairs for a threshold")
    if firsts & seconds or (len(pairs) > 2 and min(len(firsts), len(seconds)) == 1):
        yield Clue(HINT, "the two columns share names, or one is a hub")
    irregular = _irregular(pairs) if options.combine is None else 0
    if numbered and irregular and options.threshold is not None:
        yield Clue(-STRONG, "some pairs would repeat or have equal ends")
    elif irregular > max(1.5, len(pairs) / 8) and (
        numbered or any(first == second for first, second in pairs)
    ):
        loops = sum(first == second for first, second in pairs)
        yield Clue(-STRONG if loops > len(pairs) / 3 else -FAIR, "many pairs would repeat or have equal ends")


def _pair_values(layout: PairLayout, rows: list[Row], pairs: Pairs, options: ReadOptions) -> Iterator[Clue]:
    names, third = {name for pair in pairs for name in pair}, max(layout.ends) + 1
    headings, measured = layout.headings[:SAMPLE], options.threshold is not None
    others = [c for c in range(third, len(headings)) if not (headings[c] and is_bookkeeping(headings[c]))]
    columns = {column: {row.cell(column) for row in rows} - {""} for column in others}
    worded = [c for c, cells in columns.items() if are_opposites(cells) or mostly(is_sign_word, cells)]
    numeric = [c for c, cells in columns.items() if c in worded or mostly(is_numeric, cells)]
    if third not in numeric and columns.get(third, set()) & names:
        yield Clue(-STRONG, "a third column holds the same names")
    if not numeric:
        if measured and not any(map(is_value_heading, headings)):
            timed = any(map(may_be_duration, headings[third:]))
            yield Clue(-FAIR if timed else -HEADING, "the pairs would have no values for the threshold")
        return
    cells = [cell for column in numeric[:2] for cell in columns[column]]
    signed = numeric[0] in worded or any(is_sign_word(cell) or (rough_value(cell) or 0) < 0 for cell in cells)
    if signed and not measured and not any(map(is_measurement, names)):
        yield Clue(STRONG if len(numeric) == 1 else FAIR, "the values have signs")
    elif not measured and options.missing is None and not any(map(is_flag_heading, headings)):
        yield Clue(-HINT, "no pair would be negative")
    unexplained = [c for c in numeric if (headings[c] or measured) and not is_value_heading(headings[c])]
    if len(unexplained) > 1 and not is_value_heading(headings[numeric[0]]):
        yield Clue(-FAIR, "several columns hold numbers, and the first is not headed like a weight")


def _without_gaps(names: set[str]) -> bool:
    """Whether the names are the numbers from 0 or 1 up, as those of vertices are and measurements seldom."""
    numbers, size = set(map(whole_number, names)), len(names)
    return size > 3 and numbers in (set(range(size)), set(range(1, size + 1)))


def _irregular(pairs: Pairs) -> int:
    """How many rows repeat a pair or join a vertex to itself, not counting a stacked matrix's diagonal."""
    loops = {first for first, second in pairs if first == second}
    diagonal = len(loops) == len({name for pair in pairs for name in pair}) < len(set(pairs))
    return len(pairs) - len(set(pairs)) + (0 if diagonal else len(loops))
