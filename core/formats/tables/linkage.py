"""The names at the ends of pairs, where an id may be unique only within its dataset."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import (
    dataset_columns,
    is_flag_heading,
    meaning_of,
    named_ends,
    twin_columns,
)
from pwcc.core.formats.common.names import vertex_names
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.table import MAX_TITLE_ROWS, Row, Table, column_name, heading_key
from pwcc.core.formats.common.values import rough_value
from pwcc.core.formats.tables.pair_layout import PairLayout
from pwcc.core.text import quote

TWO_DATASETS = Choice("ids of two datasets", {"bipartite": True})
_ONE_DATASET = Choice("ids of one dataset", {"bipartite": False})

_END = r"""(?:np\.\w+\()?('[^']*'|"[^"]*"|[^\s,'"()\[\]]++)\)??"""
# How a cell may hold both ends, and under which headings.
_WHOLE_PAIRS = {
    re.compile(rf"[(\[]\s*{_END}[\s,]++{_END}\s*[)\]]"): ("pair", "pairs", "edge"),
    re.compile(r"(.{1,200}?) \([^()]*\) (.+)"): ("name", "sharedname", "edge", "id", "canonicalname"),
}

Names = list[tuple[str, str]]


def with_pairs_split(table: Table, context: Context) -> Table:
    """The table, with a column of whole pairs made two: dedupe's (1, 2) or ['1' '2'], or Cytoscape's a (pp) b."""
    head, options = table.head, context.options
    fitting = (
        (index, column, pattern)
        for index, (row, below) in enumerate(pairwise(head[:MAX_TITLE_ROWS]))
        for column, heading in enumerate(row.cells[:100])
        for pattern, headings in _WHOLE_PAIRS.items()
        if pattern.fullmatch(below.cell(column))
        and heading_key(heading) in headings
        and not named_ends(row.cells)
    )
    start, column, pattern = next(fitting, (0, 0, None))
    if pattern is None or options.format not in (None, "edges") or options.source_column:
        return table
    header = head[start]

    def rows() -> Iterator[Row]:
        yield from head[:start]
        yield Row(header.number, [*header.cells[:column], "id 1", "id 2", *header.cells[column + 1 :]])
        for row in table.rows(start + 1):
            if not (found := pattern.fullmatch(row.cell(column))):
                raise context.error(
                    table.place(row), f"{quote(row.cell(column))} is no pair like those above it."
                )
            ends = [end.strip("'\"") for end in found.groups()]
            yield Row(row.number, [*row.cells[:column], *ends, *row.cells[column + 1 :]])

    context.say(f"Each cell of {quote(header.cells[column])} holds both ends, called id 1 and id 2 here.")
    return Table(rows, context, unit=table.unit, decimal=table.decimal)


def end_names(table: Table, layout: PairLayout, rows: Sequence[Row], context: Context) -> Names:
    """Each row's two vertices. Where equal ids stand for different records, the dataset goes before the id."""
    source, target = layout.ends
    ids = _spelled_alike([(row.cell(source), row.cell(target)) for row in rows], context)
    told = context.options.bipartite
    if told is not False and (columns := dataset_columns(layout.headings, layout.ends)):
        datasets = [(row.cell(columns[0]), row.cell(columns[1])) for row in rows]
        context.findings.roles |= dict.fromkeys(columns, "dataset")
        if not told or any(left != right for left, right in datasets):
            return _qualified(ids, datasets, column_name(layout.headings, columns[0]), context)
    if told or (told is None and _from_two_datasets(table, layout, rows, ids, context)):
        context.findings.alternatives.append(_ONE_DATASET)
        return _qualified(ids, [("left", "right")] * len(ids), "their side", context)
    if _is_linkage(layout) and {first for first, _ in ids} & {second for _, second in ids}:
        context.findings.alternatives.append(TWO_DATASETS)
    return ids


def _spelled_alike(ids: Names, context: Context) -> Names:
    """pandas writes 7 as 7.0 in a column that has, or had, an empty cell."""
    for whole in (0, 1) if ids and context.options.ids != "text" else ():
        if all(pair[whole].isdigit() and re.fullmatch(r"\d+\.0", pair[1 - whole]) for pair in ids):
            context.say("One column writes its ids with .0 and the other without, so the .0 was dropped.")
            return [(first.removesuffix(".0"), second.removesuffix(".0")) for first, second in ids]
    names = vertex_names({name for pair in ids for name in pair}, context, set(ids))
    return [(names[first], names[second]) for first, second in ids]


def _qualified(ids: Names, datasets: Names, by: str, context: Context) -> Names:
    records = {record for pair in zip(datasets, ids, strict=True) for record in zip(*pair, strict=True)}
    if len({identity for _, identity in records}) == len(records):
        return ids
    context.say(f"The same id occurs in several datasets, so the records are named by {by} and their id.")
    return [(f"{left}:{u}", f"{right}:{v}") for (left, right), (u, v) in zip(datasets, ids, strict=True)]


def _is_linkage(layout: PairLayout) -> bool:
    """Whether the headings are those of compared records."""
    records = any(pair == layout.ends and "id" in field for field, pair in twin_columns(layout.headings))
    return records or any(
        is_flag_heading(heading)
        or meaning_of(heading) == "probability"
        or heading_key(heading) == "matchweight"
        for heading in layout.headings[:200]
        if heading_key(heading) != "label"
    )


def _from_two_datasets(
    table: Table, layout: PairLayout, rows: Sequence[Row], ids: Names, context: Context
) -> bool:
    if heading_key(layout.headings[layout.ends[0]]).startswith("ltable"):
        return True
    # No program compares a record with itself, unless it compares all with all.
    loops = [index for index, (first, second) in enumerate(ids) if first == second]
    some_loops = 0 < len(loops) < len({name for pair in ids for name in pair})
    if (some_loops and _is_linkage(layout)) or (loops and _is_cross_table(layout, rows, ids, context)):
        raise context.choose(
            table.place(rows[loops[0]]),
            f"the id {quote(ids[loops[0]][0])} is paired with itself, so the two columns may count in two datasets.",
            [TWO_DATASETS, _ONE_DATASET],
        )
    return False


def _is_cross_table(layout: PairLayout, rows: Sequence[Row], ids: Names, context: Context) -> bool:
    """Whether the values vary between equal ids and differ across them, as none within one dataset do."""
    after = max(layout.ends) + 1
    if context.options.combine is not None:
        return False
    values = {
        pair: tuple(round(rough_value(cell) or 0, 3) for cell in row.cells[after : after + 5])
        for pair, row in zip(ids[:2000], rows, strict=False)
    }
    varied = len({value for (u, v), value in values.items() if u == v}) > 1
    return varied and any(values.get((v, u), value) != value for (u, v), value in values.items())
