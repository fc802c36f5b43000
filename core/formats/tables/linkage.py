"""The names at the ends of pairs, where an id may be unique only within its dataset."""

import re
from collections.abc import Iterator, Sequence

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import (
    dataset_columns,
    is_flag_heading,
    meaning_of,
    twin_columns,
)
from pwcc.core.formats.common.names import unguard, unpadded
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.table import Row, Table, column_name, heading_key
from pwcc.core.formats.common.values import rough_value
from pwcc.core.formats.tables.pair_layout import PairLayout
from pwcc.core.text import quote

TWO_DATASETS = Choice("ids of two datasets", {"bipartite": True})
_ONE_DATASET = Choice("ids of one dataset", {"bipartite": False})

_END = r"""(?:np\.\w+\()?('[^']*'|"[^"]*"|[^\s,'"()\[\]]++)\)??"""
_PAIR = re.compile(rf"[(\[]\s*{_END}[\s,]++{_END}\s*[)\]]")

Names = list[tuple[str, str]]


def with_pairs_split(table: Table, context: Context) -> Table:
    """The table, with a column of whole pairs such as (1, 2) or ['1' '2'] made two. dedupe's scores have one."""
    header, keys = table.head[0], [heading_key(cell) for cell in table.head[0].cells[:20]]
    column = next((column for column, key in enumerate(keys) if key in ("pair", "pairs", "edge")), None)
    if column is None or context.options.format not in (None, "edges") or len(table.head) < 2:
        return table
    if not _PAIR.fullmatch(table.head[1].cell(column)):
        return table

    def rows() -> Iterator[Row]:
        yield Row(header.number, [*header.cells[:column], "id 1", "id 2", *header.cells[column + 1 :]])
        for row in table.rows(1):
            if not (found := _PAIR.fullmatch(row.cell(column))):
                raise context.error(table.place(row), f"{quote(row.cell(column))} is no pair such as (1, 2).")
            ends = [end.strip("'\"") for end in found.groups()]
            yield Row(row.number, [*row.cells[:column], *ends, *row.cells[column + 1 :]])

    return Table(rows, context, unit=table.unit, decimal=table.decimal)


def end_names(table: Table, layout: PairLayout, rows: Sequence[Row], context: Context) -> Names:
    """Each row's two vertices. Where equal ids stand for different records, the dataset goes before the id."""
    source, target = layout.ends
    ids = _spelled_alike([(unguard(row.cell(source)), unguard(row.cell(target))) for row in rows], context)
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
    """NumPy pads ids with decimals, and pandas writes 7 as 7.0 in a column that has, or had, an empty cell."""
    if plain := unpadded({name for pair in ids for name in pair}):
        context.say("The ids are whole numbers with padded decimals, which were dropped.")
        return [(plain[first], plain[second]) for first, second in ids]
    for whole in (0, 1):
        if ids and all(pair[whole].isdigit() and re.fullmatch(r"\d+\.0", pair[1 - whole]) for pair in ids):
            context.say("One column writes its ids with .0 and the other without, so the .0 was dropped.")
            return [(first.removesuffix(".0"), second.removesuffix(".0")) for first, second in ids]
    return ids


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
    """Whether measured values vary between equal ids and differ across them, as none within one dataset do."""
    options, after = context.options, max(layout.ends) + 1
    measured = options.threshold is not None or options.values in ("distance", "similarity")
    if options.combine is not None or not (measured or _is_linkage(layout)):
        return False
    values = {
        pair: tuple(round(rough_value(cell) or 0, 3) for cell in row.cells[after : after + 5])
        for pair, row in zip(ids[:2000], rows, strict=False)
    }
    varied = len({value for (u, v), value in values.items() if u == v}) > 1
    return varied and any(values.get((v, u), value) != value for (u, v), value in values.items())
