"""A row for each item and a column for each clustering. A pair weighs those that join it minus those that part it."""

from dataclasses import replace

import numpy as np

from pwcc.core.errors import InputError
from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import NAME_HEADINGS, is_bookkeeping, is_clustering
from pwcc.core.formats.common.names import label_key, lookalikes, natural_key
from pwcc.core.formats.common.notes import HEADER_OR_DATA
from pwcc.core.formats.common.table import (
    MAX_TITLE_ROWS,
    Table,
    column_name,
    find_column,
    heading_key,
    usual_width,
)
from pwcc.core.formats.common.values import is_absent, is_number, refuse_unsaved, rough_value
from pwcc.core.formats.tables.items import Items, check_shape, split_items
from pwcc.core.instance import MAX_VERTICES, Instance, checked_names
from pwcc.core.text import count, some

_ITEM_HEADINGS = {*NAME_HEADINGS, "item", "object", "sample", "cell", "gene", "record"}


def consensus_layout(table: Table, context: Context) -> Items:
    """The header, if there is one, and the rows of items."""
    head, width = table.head, usual_width(table.head)
    start = next((i for i, row in enumerate(head[:MAX_TITLE_ROWS]) if row.filled >= min(width, 2)), 0)
    header = context.options.header
    return split_items(table, start, header=_starts_with_header(table, start) if header is None else header)


def identifiers(items: Items) -> list[int]:
    """The columns that tell which item a row is about, the best names first."""
    found: list[int] = []
    for column, heading in enumerate(items.headings[:100]):
        known = any(items.headings) and heading_key(heading) in _ITEM_HEADINGS
        if known or (
            not is_clustering(heading)
            and (
                items.is_distinct(column)
                or (column == 0 and len(items.rows) > 4 and not items.is_numeric(0) and items.could_name(0))
            )
            and _identifies(items, column, found)
        ):
            found.append(column)
    return sorted(found, key=lambda column: (items.is_numeric(column), not items.headings[column]))


def holds_labels(items: Items, column: int) -> bool:
    """Whether the column could be a clustering: it has no fractions, unless its few values recur."""
    cells = {cell for cell in items.cells(column) if not is_absent(cell)}
    fractions = any(not (rough_value(cell) or 0.0).is_integer() for cell in cells)
    return bool(cells) and (
        not fractions or (is_clustering(items.headings[column]) and len(cells) < len(items.rows))
    )


def read_consensus(table: Table, items: Items, context: Context) -> Instance:
    """A clustering in which an item has no label abstains on that item's pairs."""
    if not table.complete or len(items.rows) > MAX_VERTICES:
        raise context.too_many("")
    table.note_skipped(items.titles, "a title", context)
    check_shape(table, items, context)
    if context.options.header is None and (items.starts_with_positions or _starts_apart(items)):
        problem = "this row could be a header or an item's labels."
        raise context.choose(table.place(items.rows[0]), problem, HEADER_OR_DATA)
    name, columns = _columns(items, context)
    names = [str(i + 1) for i in range(len(items.rows))] if name is None else items.names(name, context)
    if context.options.skip_incomplete:
        whole = [i for i, row in enumerate(items.rows) if not any(is_absent(row.cell(c)) for c in columns)]
        table.note_skipped([row for i, row in enumerate(items.rows) if i not in whole], "incomplete", context)
        items, names = replace(items, rows=[items.rows[i] for i in whole]), [names[i] for i in whole]
    refuse_unsaved([*names, *(cell for column in columns for cell in items.cells(column))], context)
    votes = np.zeros((len(names), len(names)))
    for column in columns:
        cells = items.cells(column)
        labels = np.unique([label_key(cell) for cell in cells], return_inverse=True)[1]
        voting = np.array([not is_absent(cell) for cell in cells], dtype=bool)
        votes += np.where(labels[:, None] == labels, 1, -1) * (voting[:, None] & voting)
    np.fill_diagonal(votes, 0)
    _describe(items, name, columns, context)
    order = sorted(range(len(names)), key=lambda item: natural_key(names[item]))
    try:
        return Instance(
            votes[np.ix_(order, order)], checked_names([names[i] for i in order], len(names)), listing=names
        )
    except InputError as error:
        raise context.error("", str(error) if names else "no row has all its labels.") from None


def _identifies(items: Items, column: int, earlier: list[int]) -> bool:
    """Whether a column of distinct cells names or numbers the items, and is no clustering into singletons."""
    if items.is_numeric(column):
        return column == 0 or items.numbers_rows(column) == "yes"
    return bool(items.headings[column]) or (column == len(earlier) and all(map(items.is_numeric, earlier)))


def _starts_apart(items: Items) -> bool:
    """Whether the first item has different labels that no other has, as a header of years or resolutions would."""
    first = items.rows[0].cells[:100]
    if any(items.headings) or len(items.rows) < 5 or not 1 < len(first) == len(set(first)):
        return False
    return not any(row.cell(column) == cell for row in items.rows[1:] for column, cell in enumerate(first))


def _starts_with_header(table: Table, start: int) -> bool:
    """Labels recur in their column, and headings do not."""
    first, below = table.head[start].cells, table.head[start + 1 :]
    if (
        not below
        or heading_key(first[0]) in _ITEM_HEADINGS
        or all(len(row.cells) > len(first) for row in below)
    ):
        return bool(below)
    if all(map(is_number, first[1:] or first)):
        return False
    return len(set(first)) == len(first) and not any(
        row.cell(column) == cell for row in below for column, cell in enumerate(first[:100])
    )


def _columns(items: Items, context: Context) -> tuple[int | None, list[int]]:
    """The column of names, and those of the clusterings."""
    headings, options = items.headings, context.options
    chosen = [
        c for name in options.columns if (c := find_column(headings, "columns", context, name)) is not None
    ]
    ids = [column for column in identifiers(items) if column not in chosen]
    name = (
        next(iter(ids), None)
        if options.name_column is None
        else find_column(headings, "name_column", context)
    )
    others = [column for column in range(len(headings)) if column != name and column not in ids]
    columns = chosen or [
        c for c in others if holds_labels(items, c) and not (headings[c] and is_bookkeeping(headings[c]))
    ]
    if not columns:
        raise context.ask("", "no column holds a clustering.", "Name them with --columns.", "columns")
    if not chosen and (ignored := [headings[c] or f"column {c + 1}" for c in others if c not in columns]):
        context.assume(
            f"Ignored {some(ignored)}, where no labels stand.", "--columns changes that.", "columns"
        )
    context.findings.roles |= dict.fromkeys(columns, "clustering") | ({} if name is None else {name: "name"})
    return name, columns


def _describe(items: Items, name: int | None, columns: list[int], context: Context) -> None:
    shown = ", ".join(column_name(items.headings, column) for column in columns[:8])
    context.say(
        f"A pair's weight is how many of {count(len(columns), 'clustering')} join it, minus how many part it: "
        f"{shown}{' and more' if len(columns) > 8 else ''}."
    )
    named_by = "their row, from 1" if name is None else column_name(items.headings, name)
    context.say(f"The items are named by {named_by}.")
    labels = [[label_key(cell) for cell in items.cells(column)] for column in columns]
    if gaps := sum(is_absent(label) for found in labels for label in found):
        context.assume(
            f"{count(gaps, 'label')} missing: a clustering has no say on an item that it does not label."
        )
    if any(found.count("-1") > 1 and "0" in found for found in labels):
        context.assume(
            "The label -1 was read as a cluster. If it marks noise, give each such item its own label."
        )
    if alike := next(filter(None, map(lookalikes, labels)), None):
        context.assume(f"Labels that look alike, such as {some(alike)}, were kept apart.")
