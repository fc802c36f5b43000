"""A table with one pair of vertices in each row."""

import re

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.edge_values import (
    Samples,
    ValueColumns,
    choose_value_columns,
    weights_in,
)
from pwcc.core.formats.common.edge_weights import signed_weights
from pwcc.core.formats.common.headings import record_fields
from pwcc.core.formats.common.names import unguard
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.notes import HEADER_OR_DATA, Choice
from pwcc.core.formats.common.table import Row, Table, column_name, find_column, is_total, is_units_or_total
from pwcc.core.formats.common.values import NO_WEIGHTS, is_absent, is_number
from pwcc.core.formats.tables.linkage import TWO_DATASETS, end_names
from pwcc.core.formats.tables.pair_header import stands_out
from pwcc.core.formats.tables.pair_layout import PairLayout
from pwcc.core.formats.tables.row_numbers import is_index_heading
from pwcc.core.formats.tables.size_line import declare_numbered, declare_unnamed
from pwcc.core.instance import MAX_VERTICES, Instance
from pwcc.core.text import count, quote, some

_MOST_SPELLINGS = 4 * MAX_VERTICES  # beyond this the rest of a file need not be read to refuse it
_LIST = re.compile(r"\[.*\]|\{.*\}|<\w+Array>.*", re.DOTALL)  # the last as pandas prints its arrays
_KONECT = re.compile(r"%\s*(sym|asym|bip)\s+\w+\s*", re.IGNORECASE)
_KONECT_SIZES = re.compile(r"%\s*\d+\s+(\d+)\s+\1\s*", re.ASCII)


def read_edge_list(table: Table, layout: PairLayout, context: Context) -> Instance:
    """The pairs of a table whose layout is settled."""
    headings = layout.headings
    _report(table, layout, context)
    network = Network(context)
    konect = _declare_konect_vertices(table, network, context)
    if layout.size_line is not None:
        declare_numbered(layout.size_line, table, network, context)
    rows, alone = _sort_rows(table, layout, context)
    context.check_rows(len(rows) + len(alone), "rows")
    rows = _with_further_targets(layout, rows, context)
    _refuse_lists(layout, rows, context)
    ends = end_names(table, layout, rows, context)
    pairs = [
        (network.vertex(first, place), network.vertex(second, place))
        for (first, second), place in zip(ends, map(table.place, rows), strict=True)
    ]
    _declare_alone(table, layout, alone, rows, network, context)
    if layout.size_line is not None:
        declare_unnamed(layout.size_line, table, network, context)
    others = _value_candidates(layout, rows, context)
    if konect and not any(headings):
        others = others[:1]  # a fourth column is always a time
    samples = {column: sorted({row.cell(column) for row in rows}) for column in others}
    columns = choose_value_columns(headings, samples, context)
    _refuse_possible_row_numbers(layout, rows, columns.weight, context)
    if columns.unweighted and context.options.weight_column is None:
        _refuse_attributes(headings, samples, context)
        if not any(headings) and layout.evidence != "named":
            _refuse_unread_column(table, rows, others, context)
    rows, pairs = _without_masked(rows, pairs, columns.weight, context)
    for (u, v), weight, row in zip(pairs, _weights(table, rows, columns, context), rows, strict=True):
        network.add(u, v, weight, table.place(row))
    all_ones = konect == "unweighted" and network.only_ones()
    return network.instance(unweighted=columns.unweighted or all_ones, meaning=columns.meaning)


def _report(table: Table, layout: PairLayout, context: Context) -> None:
    table.note_skipped(layout.titles, "a title", context)
    if row := layout.doubtful_header:
        if stands_out(row, table.head[layout.start + 1 :], spaced=table.spaced):
            why = (
                "pandas heads unnamed columns so" if row.cells[0] == "0" else "these names occur nowhere else"
            )
            problem = f"{some(row.cells)} could be a header or a pair: {why}."
            raise context.choose(table.place(row), problem, HEADER_OR_DATA)
        if not (table.spaced and row.cells[0] == "0"):
            fact = f"Read {some(row.cells)} on {table.place(row)} as a pair."
            context.assume(fact, "If it is a header, pass --header.", "header")
    names = " and ".join(column_name(layout.headings, column) for column in layout.ends)
    context.say(f"The pairs come from {names}.")
    context.findings.roles |= dict(zip(layout.ends, ("one end", "other end"), strict=True))


def _sort_rows(table: Table, layout: PairLayout, context: Context) -> tuple[list[Row], list[Row]]:
    """The rows that hold a pair, and those with only a name, which declare that vertex."""
    rows, alone, extras, names = list[Row](), [], [], set[str]()
    source, target = layout.ends
    for row in table.rows(layout.start):
        first, second, place = row.cell(source), row.cell(target), table.place(row)
        repeated_header = row.cells == layout.headings and not all(map(is_number, row.cells))
        # pandas puts the word Total among the row numbers, and adds up the ids along with the weights.
        summed = min(layout.ends) > 0 and bool(rows) and rows[0].cells[0].isdigit()
        summed = summed and not row.cells[0].isdigit() and is_total(row.cells[0])
        if repeated_header or summed or (not (first and second) and is_units_or_total(row, layout.ends)):
            extras.append(row)
        elif len(row.cells) > len(layout.headings):
            raise context.error(
                place,
                f"there are {len(row.cells)} cells, but the table has {len(layout.headings)} columns. "
                "Put quotation marks around a name or number that holds the delimiter.",
            )
        elif first and second:
            rows.append(row)
            names.update((first, second))
            if len(names) > _MOST_SPELLINGS:
                raise context.too_many("")
        elif (first or second) and not any(row.cells[max(source, target) + 1 :]):
            alone.append(row)
        else:
            raise context.error(place, "a name is missing. Give both ends of the pair, or remove the row.")
    table.note_skipped(extras, "units, totals or a second header", context)
    return rows, alone


def _with_further_targets(layout: PairLayout, rows: list[Row], context: Context) -> list[Row]:
    """Where the other end was named as a row's last cell, as in SIF, a longer row lists more of them."""
    end = layout.ends[1] + 1
    if (
        layout.evidence != "named"
        or any(layout.headings)
        or end < 3
        or {len(row.cells) == end for row in rows} != {True, False}
    ):
        return rows
    names = {row.cell(column) for row in rows for column in layout.ends}
    if not any(cell in names or not is_number(cell) for row in rows for cell in row.cells[end:]):
        return rows
    context.assume(
        f"Some rows go on after column {end}. Their further cells were read as more pairs with the same first end."
    )
    return [
        Row(row.number, [*row.cells[: end - 1], cell])
        for row in rows
        for cell in row.cells[end - 1 :]
        if cell
    ]


def _value_candidates(layout: PairLayout, rows: list[Row], context: Context) -> list[int]:
    """The columns that could hold the pairs' values: neither row numbers nor fields of the two records."""
    headings = layout.headings
    fields = record_fields(headings, layout.ends)
    chosen = {find_column(headings, option, context) for option in ("weight_column", "sign_column")}
    others = []
    for column in sorted(set(range(len(headings))) - set(layout.ends)):
        if column not in chosen and layout.numbers_rows(column, rows) == "yes":
            fact = f"Ignored {column_name(headings, column)}, which numbers the rows."
            if headings[column] and not is_index_heading(headings[column]):
                context.assume(
                    fact, "If it holds the weights, name it with --weight-column.", "weight_column"
                )
            else:
                context.say(fact)
            context.findings.roles[column] = "row number"
        elif column in chosen or column not in fields:
            others.append(column)
    return others


def _refuse_possible_row_numbers(
    layout: PairLayout, rows: list[Row], weight: int | None, context: Context
) -> None:
    if (
        weight is not None
        and context.options.weight_column is None
        and layout.numbers_rows(weight, rows) == "maybe"
    ):
        raise context.choose(
            "",
            f"{column_name(layout.headings, weight)} could hold weights or row numbers.",
            [
                Choice("row numbers, which are ignored", {"weight_column": "none"}),
                weights_in(layout.headings, weight),
            ],
        )


def _without_masked(
    rows: list[Row], pairs: list[tuple[int, int]], weight: int | None, context: Context
) -> tuple[list[Row], list[tuple[int, int]]]:
    """A stacked matrix may have no values on its diagonal, or in one of its triangles."""
    if weight is None or not (
        gaps := {cell for cell in {row.cell(weight) for row in rows} if is_absent(cell)}
    ):
        return rows, pairs
    valued = {pair for pair, row in zip(pairs, rows, strict=True) if row.cell(weight) not in gaps}
    kept = [
        index
        for index, (u, v) in enumerate(pairs)
        if rows[index].cell(weight) not in gaps or not (u == v or (v, u) in valued)
    ]
    if len(kept) < len(rows):
        context.say(
            f"Skipped {count(len(rows) - len(kept), 'row')} without a value on or across the diagonal."
        )
    return [rows[index] for index in kept], [pairs[index] for index in kept]


def _declare_alone(
    table: Table, layout: PairLayout, alone: list[Row], rows: list[Row], network: Network, context: Context
) -> None:
    if not rows and not (layout.evidence == "named" or layout.size_line or context.options.source_column):
        raise context.error(
            table.place(table.head[0]), "no row holds two names. List pairs as source,target,weight."
        )
    before, footer = len(network.names), []
    # Text that is set off below the table, with more words than any name, is a remark and not a vertex.
    most_words = max((len(name.split()) for name in network.names), default=100)
    for row in alone:
        name = unguard(row.cell(layout.ends[0]) or row.cell(layout.ends[1]))
        if rows and row.number > rows[-1].number + 1 and len(name.split()) > most_words + 1:
            footer.append(row)
        elif _is_row_with_other_delimiter(name, network):
            raise context.error(table.place(row), f"{quote(name)} has another delimiter than the other rows.")
        else:
            network.vertex(name, table.place(row))
    table.note_skipped(footer, "a remark below the table", context)
    if added := network.names[before:]:
        context.assume(
            f"Kept {count(len(added), 'vertex', 'vertices')} listed without a pair: {some(added)}."
        )


def _is_row_with_other_delimiter(text: str, network: Network) -> bool:
    parts = re.split(r"\s*[,;\t]\s*|\s+", text)
    return len(parts) == 3 and is_number(parts[2]) and any(part in network.names for part in parts[:2])


def _weights(table: Table, rows: list[Row], columns: ValueColumns, context: Context) -> list[float]:
    weights, signs = (
        None if column is None else [row.cell(column) for row in rows]
        for column in (columns.weight, columns.sign)
    )
    return signed_weights(
        weights,
        signs,
        len(rows),
        lambda index: table.place(rows[index]),
        context,
        table.decimal,
        flipped=columns.flipped,
    )


def _refuse_lists(layout: PairLayout, rows: list[Row], context: Context) -> None:
    """Names may look like lists, as coordinates do, but hardly at just one end of every pair."""
    listing = [
        column
        for column in layout.ends
        if all(_LIST.fullmatch(row.cell(column)) for row in rows)
        and any("," in row.cell(column) for row in rows)
    ]
    if len(listing) == 1 and context.options.format is None:
        problem = (
            f"{column_name(layout.headings, listing[0])} holds lists. Give each pair a row, as source,target."
        )
        raise context.choose("", problem, [Choice("names that only look like lists", {"format": "edges"})])


def _refuse_attributes(headings: list[str], samples: Samples, context: Context) -> None:
    for column, cells in samples.items():
        if any(cell.startswith(("{'", '{"')) for cell in cells):
            problem = "holds dictionaries, whose weights are not read. Give them a column of their own."
            raise context.choose("", f"{column_name(headings, column)} {problem}", [NO_WEIGHTS])


def _refuse_unread_column(table: Table, rows: list[Row], others: list[int], context: Context) -> None:
    """Without a header, text in the third column more likely means a misread file than a plain graph."""
    for row in rows:
        if others and (cell := row.cell(others[0])):
            problem = (
                f"{quote(cell)} is not a number or a sign. Put quotation marks around names with spaces."
                if table.spaced
                else f"{quote(cell)} is not a number or a sign."
            )
            raise context.choose(table.place(row), problem, [NO_WEIGHTS])


def _declare_konect_vertices(table: Table, network: Network, context: Context) -> str | None:
    """Act on KONECT's first two lines, and return its word for the kind of weights."""
    kind = _KONECT.fullmatch(table.comments[0]) if table.comments else None
    if kind is None:
        return None
    two_mode = kind[1].casefold() == "bip"
    if two_mode and not context.options.bipartite:
        raise context.choose(
            "line 1",
            "this KONECT network is two-mode, so a number means different vertices in the two columns.",
            [TWO_DATASETS],
        )
    if not two_mode and (
        sizes := _KONECT_SIZES.fullmatch(table.comments[1] if len(table.comments) > 1 else "")
    ):
        ids = [str(number + 1) for number in range(context.declared_size(sizes[1], "line 2"))]
        if {cell for row in table.head for cell in row.cells[:2]} <= set(ids):
            network.declare(ids, ids)
    return table.comments[0].split()[-1].casefold()
