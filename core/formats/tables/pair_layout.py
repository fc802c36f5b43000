"""The ways in which a table could be a list of pairs: where it starts, and which columns hold the ends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Literal

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import (
    Ends,
    all_named_ends,
    hinted_ends,
    is_bookkeeping,
    is_value_heading,
)
from pwcc.core.formats.common.names import natural_key
from pwcc.core.formats.common.table import Row, Table, find_column
from pwcc.core.formats.common.values import (
    is_absent,
    is_measurement,
    is_number,
    is_number_or_sign,
    mostly,
    whole_number,
)
from pwcc.core.formats.tables.pair_header import find_header
from pwcc.core.formats.tables.row_numbers import Verdict, numbers_rows
from pwcc.core.formats.tables.size_line import SizeLine, find_size_line

# Why these columns may be the ends. "named" is by their headings or by the user; "position" is the first two.
Evidence = Literal["named", "hinted", "after row numbers", "position", "shared names"]


@dataclass(frozen=True)
class PairLayout:
    """`start` is the index in the head of the first row of data. Without a header, the headings are empty."""

    start: int
    titles: Sequence[Row]
    headings: list[str]
    ends: Ends
    evidence: Evidence
    size_line: SizeLine | None = None
    doubtful_header: Row | None = None
    unused_size_line: SizeLine | None = None  # read as a pair here

    def numbers_rows(self, column: int, rows: Sequence[Row]) -> Verdict:
        """Whether a column other than the ends only numbers these rows."""
        cells = [row.cell(column) for row in rows[:2000]]
        heading, leading = self.headings[column] if any(self.headings) else None, column < min(self.ends)
        verdict = numbers_rows(heading, cells, leading=leading)
        if leading and heading == "" and not any(map(is_measurement, cells)):
            return "yes"
        if leading:
            # Nobody puts weights first without saying so.
            distinct = len(set(cells)) == len(cells) and None not in map(whole_number, cells)
            unexplained = distinct and len(cells) > 1 and not is_value_heading(heading or "")
            counts = unexplained and len(cells) > 5 and _consecutive(cells)
            return "yes" if verdict != "no" or counts else "maybe" if unexplained else "no"
        return "no" if heading is None and (len(cells) < 6 or cells[0] != "0") else verdict


def pair_layouts(table: Table, context: Context) -> Iterator[PairLayout]:
    """With and without a size line, and with and without a first column of row numbers."""
    wanted, size_line = context.options.header, find_size_line(table)
    if (
        size_line
        and context.options.source_column
        and not wanted
        and len(size_line.row.cells) == len(table.head[-1].cells)
    ):
        size_line = None  # the named columns hold a pair there too
    if size_line is None or (size_line.like_a_pair and not wanted):
        for layout in _layouts(table, None, wanted, context):
            yield replace(layout, unused_size_line=size_line if wanted is None else None)
    if size_line is not None and not (size_line.like_a_pair and wanted is False):
        yield from _layouts(table, size_line, None if wanted else wanted, context)


def columns_sharing_names(rows: Sequence[Row], columns: Sequence[int]) -> Ends | None:
    """The two of these columns that have most texts in common, though seldom in one row, as the ends of pairs do."""
    rows = rows[:200]
    names = {
        c: {cell for row in rows if not (is_number_or_sign(cell := row.cell(c)) or is_absent(cell))}
        for c in columns[:30]
        if 4 * sum(not row.cell(c) for row in rows) <= len(rows)
    }
    shared = {
        (a, b): len(names[a] & names[b])
        for a, b in combinations(names, 2)
        if (len(rows) < 4 or min(len(names[a]), len(names[b])) > 1)
        and 2 * sum(row.cell(a) == row.cell(b) for row in rows) <= len(rows)
    }
    return max(filter(shared.get, shared), key=shared.__getitem__, default=None)


def _layouts(
    table: Table, size_line: SizeLine | None, wanted: bool | None, context: Context
) -> Iterator[PairLayout]:
    skipped = int(size_line is not None)
    options = context.options
    named = [name for name in (options.source_column, options.target_column, options.weight_column) if name]
    header = find_header(table, table.head[skipped:], wanted, named)
    body, headings = table.head[skipped + header.start :], list(header.headings)
    if not headings or not body:
        headings += [""] * (max([2, *(len(row.cells) for row in body)]) - len(headings))
    plain = PairLayout(
        skipped + header.start, header.titles, headings, (0, 1), "position", size_line, header.doubtful
    )
    found = [_with_ends(plain, ends, why) for ends, why in _possible_ends(headings, body)]
    source, target = (find_column(headings, option, context) for option in ("source_column", "target_column"))
    if source is None and target is None:
        taken = {find_column(headings, option, context) for option in ("weight_column", "sign_column")}
        free = [column for column in range(len(headings) + 2) if column not in taken]
        usable = [layout for layout in found if not taken & set(layout.ends)]
        yield from usable or [_with_ends(plain, (free[0], free[1]), "position")]
        return
    usual = found[0].ends
    if source is None:
        source = usual[0] if usual[0] != target else usual[1]
    if target is None:
        target = usual[1] if usual[1] != source else usual[0]
    if source == target:
        advice = "Check --source-column and --target-column."
        raise context.ask(
            "", "both ends come from the same column.", advice, "source_column", "target_column"
        )
    yield _with_ends(plain, (source, target), "named")


def _with_ends(layout: PairLayout, ends: Ends, evidence: Evidence) -> PairLayout:
    headings = layout.headings + [""] * (max(ends) + 1 - len(layout.headings))
    return replace(layout, headings=headings, ends=ends, evidence=evidence)


def _possible_ends(headings: list[str], body: list[Row]) -> Iterator[tuple[Ends, Evidence]]:
    if named := all_named_ends(headings):
        # No field of the records has more different values than their id.
        yield max(named, key=lambda ends: sum(len({row.cell(c) for row in body}) for c in ends)), "named"
        return
    if ends := hinted_ends(headings):
        yield ends, "hinted"
        return
    rows, first = [row for row in body if row.filled > 1], 0
    while first + 2 < len(headings) and _precedes_ends(headings, rows, first):
        first += 1
    after, found = first, []
    while after + 2 < len(headings) and not is_value_heading(headings[after + 2]):
        heading = headings[after] if any(headings) else None
        cells = [row.cell(after) for row in rows]
        shuffled = len(set(cells)) == len(cells) > 1 and None not in map(whole_number, cells)
        texts_follow = all(whole_number(row.cell(after + 2)) is None for row in rows)
        counted = shuffled and (_consecutive(cells) or cells == sorted(cells, key=natural_key))
        is_id = (shuffled and texts_follow) or (
            counted and after + 3 < len(headings) and _recur(rows, after + 1)
        )
        if numbers_rows(heading, cells, leading=True) == "no" and not is_id:
            break
        after += 1
        found.append(after)
    yield from (((column, column + 1), "after row numbers") for column in reversed(found))
    shared = columns_sharing_names(rows, range(len(headings)))
    if (
        shared == (1, 2)
        and not (any(headings) or found)
        and mostly(is_number, (row.cells[0] for row in rows))
    ):
        yield shared, "position"  # after the value
        return
    yield (first, first + 1), "after row numbers" if first and not headings[first - 1] else "position"
    if (
        shared
        and shared[0] not in found
        and not {row.cell(first) for row in rows} & {row.cell(first + 1) for row in rows}
    ):
        yield shared, "shared names"


def _consecutive(cells: list[str]) -> bool:
    numbers = sorted(whole_number(cell) or 0 for cell in cells)
    return numbers[-1] - numbers[0] == len(numbers) - 1


def _recur(rows: list[Row], column: int) -> bool:
    """Whether this column and the next hold a new pair in each row, of fewer names than there are rows."""
    pairs = {(row.cell(column), row.cell(column + 1)) for row in rows}
    firsts, seconds = ({pair[end] for pair in pairs} for end in (0, 1))
    regular = len(pairs) == len(rows) and all(first != second for first, second in pairs)
    return regular and bool(firsts & seconds) and len(firsts | seconds) < len(rows)


def _precedes_ends(headings: list[str], rows: list[Row], column: int) -> bool:
    """Whether the headings leave no doubt that this column is not yet one of the ends."""
    heading, *following = headings[column : column + 3]
    if not any(headings) or not following[0] or any(map(is_value_heading, following)):
        return False
    if is_value_heading(heading):
        return bool({row.cell(column + 1) for row in rows} & {row.cell(column + 2) for row in rows})
    stacked = headings[column:] == [heading, following[0], "0"]
    return is_bookkeeping(heading) and (len(headings) - column > 3 or not heading) and not stacked
