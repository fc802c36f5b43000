"""A table with one point in each row."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from pwcc.core.arrays import frozen
from pwcc.core.errors import InputError
from pwcc.core.formats.common.context import Context, Scale
from pwcc.core.formats.common.headings import NAME_HEADINGS, axis_columns, is_bookkeeping, is_group, is_id
from pwcc.core.formats.common.names import lookalikes, natural_key, unguard
from pwcc.core.formats.common.notes import HEADER_OR_DATA, Choice, advice_for
from pwcc.core.formats.common.scale import suggest_threshold
from pwcc.core.formats.common.table import (
    MAX_TITLE_ROWS,
    Row,
    Table,
    column_name,
    column_option,
    find_column,
    heading_key,
    is_units_or_total,
    usual_width,
)
from pwcc.core.formats.common.values import (
    is_absent,
    is_measurement,
    is_numeric,
    mostly,
    parse_numbers,
    refuse_unsaved,
    rough_value,
)
from pwcc.core.formats.tables.items import Items, check_shape, split_items
from pwcc.core.formats.tables.row_numbers import Verdict, is_index_heading
from pwcc.core.instance import MAX_VERTICES, checked_names, name_key
from pwcc.core.points import Points
from pwcc.core.text import count, number, quote, some

_CHEAP_CELLS = 50_000  # up to here, the distances are worked out to suggest a threshold


def point_layout(table: Table, context: Context) -> Items:
    """The header, if there is one, and the rows of points."""
    head, width = table.head, usual_width(table.head)
    numeric = [c for c in range(min(width, 50)) if mostly(is_numeric, (row.cell(c) for row in head[-200:]))]
    start = next(
        (
            index
            for index, row in enumerate(head[:MAX_TITLE_ROWS])
            if len(row.cells) >= min(width, 2) and mostly(is_numeric, map(row.cell, numeric))
        ),
        0,
    )
    has_header = context.options.header
    # An option that names a column also shows which row is the header.
    asked = {heading_key(name or "") for name in (context.options.label_column, *context.options.columns)}
    asked = {key for key in asked if key and not key.isdigit()}
    for index, row in enumerate(head[: start + 1]):
        if asked and row.filled > 1 and asked <= set(map(heading_key, row.cells)) and has_header is not False:
            start, has_header = index, True
    if start and not (asked and has_header) and _could_head(head[start - 1], width):
        start, has_header = start - 1, has_header is not False
    elif has_header is None and _has_numbered_columns(head[start], head[start + 1 :]):
        has_header = True
    return split_items(table, start, header=bool(has_header))


def read_points(table: Table, items: Items, context: Context) -> Points:
    """The points, with the sign rule that the options give."""
    options = context.options
    if not table.complete or (len(items.rows) > MAX_VERTICES and not options.skip_incomplete):
        raise context.too_many("")
    if options.label_column is None and options.threshold is None and options.neighbours is None:
        raise _needs_sign_rule(table, items, context)
    table.note_skipped(items.titles, "a title", context)
    if extras := [row for row in (items.rows[:1] + items.rows[1:][-1:]) if is_units_or_total(row, [0])]:
        table.note_skipped(extras, "units or totals", context)
        items = replace(items, rows=[row for row in items.rows if row not in extras])
    check_shape(table, items, context)
    _doubt_numbered_first_row(table, items, context)
    headings = items.headings
    label = find_column(headings, "label_column", context)
    chosen = [
        c for name in options.columns if (c := find_column(headings, "columns", context, name)) is not None
    ]
    name = _name_column(items, [label, *chosen], context)
    columns = chosen or _coordinates(items, (name, label), context)
    context.findings.roles |= dict.fromkeys(columns, "coordinate")
    context.findings.roles |= {c: role for c, role in ((name, "name"), (label, "label")) if c is not None}
    numbers = {row.number: str(position) for position, row in enumerate(items.rows, 1)}
    rows = _complete_rows(
        table, items.rows, headings, columns if label is None else [*columns, label], context
    )

    def place(index: int) -> str:
        row, column = divmod(index, len(columns))
        return f"{table.place(rows[row])}, {column_name(headings, columns[column])}"

    cells = [row.cell(column) for row in rows for column in columns]
    values = np.reshape(
        parse_numbers(cells, place, context, usual=table.decimal, what="value"), (len(rows), -1)
    )
    named = numbers if name is None else dict(zip(numbers, _names(items, name, context), strict=True))
    names = [named[row.number] for row in rows]
    labels = [name_key(unguard(row.cell(label))) if label is not None else "" for row in rows]
    refuse_unsaved([*names, *labels], context)
    if alike := lookalikes(labels):
        context.assume(f"Labels that look alike, such as {some(alike)}, were kept apart.")
    # Row numbers move with the rows, so points without names are ordered by what they are.
    order = sorted(
        range(len(rows)),
        key=lambda i: (values[i].tolist(), labels[i]) if name is None else natural_key(names[i]),
    )
    try:
        points = Points(
            names=checked_names([names[i] for i in order], len(rows)),
            columns=tuple(headings[column] or f"column {column + 1}" for column in columns),
            values=frozen(values[order]),
            metric=options.metric,
            standardize=options.standardize,
            labels=None if label is None else tuple(labels[i] for i in order),
            threshold=options.threshold,
            neighbours=options.neighbours,
            listing=tuple(names),
        )
        _describe(points, headings, name, label, context)
    except InputError as error:
        raise context.error("", str(error)) from None
    return points


def _could_head(row: Row, width: int) -> bool:
    """pandas leaves a heading empty for each level of its index."""
    return row.filled >= width - 1 or (len(row.cells) == width > 3 and all(row.cells[2:]))


def _has_numbered_columns(first: Row, below: list[Row]) -> bool:
    """pandas heads unnamed columns 0, 1, 2, which looks like a point."""
    named = [cell for cell in first.cells if cell]
    if len(named) < 2 or named != [str(position) for position in range(len(named))]:
        return False
    return not first.cells[0] or (len(below) > 1 and all("." in row.cells[-1] for row in below))


def _doubt_numbered_first_row(table: Table, items: Items, context: Context) -> None:
    """Above whole numbers, pandas' headings could be a point. Only a sorted line is likely to begin at 0."""
    if not items.starts_with_positions or context.options.header is not None:
        return
    first, place = items.rows[0], table.place(items.rows[0])
    values = [rough_value(row.cells[0]) or 0 for row in items.rows]
    if not (values == sorted(values) if len(first.cells) == 1 else table.spaced):
        raise context.choose(place, "this row could be a header or a point.", HEADER_OR_DATA)
    context.assume(
        f"Read {some(first.cells)} on {place} as a point.", "If it is a header, pass --header.", "header"
    )


def _needs_sign_rule(table: Table, items: Items, context: Context) -> Exception:
    """The question, with a choice for each rule that works on this table."""
    choices = [
        Choice(
            f"the same {column_name(items.headings, column)}",
            {"label_column": column_option(items.headings, column)},
        )
        for column in range(min(len(items.headings), 100))
        if (_holds_groups(items, column) or not items.is_numeric(column))
        and 1 < len(set(items.cells(column))) < len(items.rows)
    ][:3]
    trial = Context(context.filename, replace(context.options, threshold=0, skip_incomplete=True))
    with suppress(InputError):
        if len(items.rows) * len(items.headings) <= _CHEAP_CELLS:
            read_points(table, items, trial)
    context.findings.roles |= trial.findings.roles
    if scale := trial.findings.scale:
        choices.append(Choice(f"a distance up to {number(scale.suggested)}", {"threshold": scale.suggested}))
    nearest = max(1, round(len(items.rows) ** 0.5 / 2))
    choices.append(Choice(f"the {count(nearest, 'nearest neighbour')}", {"neighbours": nearest}))
    rules = [Choice(choice.label, {"format": "points", **choice.changes}) for choice in choices]
    advice = (
        f"Say which pairs are positive with --label-column, --threshold or --neighbours. {advice_for(rules)}"
    )
    problem = (
        f"this {'is' if context.options.format else 'looks like'} a table of points, which needs a sign rule."
    )
    return context.ask("", problem, advice, "label_column", choices=rules)


def _name_column(items: Items, taken: list[int | None], context: Context) -> int | None:
    headings = items.headings
    if context.options.name_column is not None:
        return find_column(headings, "name_column", context)
    free = [column for column in range(min(len(headings), 100)) if column not in taken]
    texts = [column for column in free if not mostly(is_numeric, items.cells(column))]
    keys = {column: heading_key(headings[column]) if any(headings) else None for column in free}
    headed = [column for key in NAME_HEADINGS for column in free if keys[column] == key]
    ranked = [column for column in headed if column in texts] + texts + headed
    repeating = [
        c
        for c in ranked
        if c in texts
        and not items.is_distinct(c)
        and (items.could_name(c) or (c in headed and len(set(items.cells(c))) > 1))
    ]
    distinct = [column for column in ranked if items.is_distinct(column)]
    if distinct and repeating and ranked.index(repeating[0]) < ranked.index(distinct[0]):
        _report_repeats(
            items, repeating[0], f"so the names come from {column_name(headings, distinct[0])}", context
        )
    return next(iter(distinct + repeating), None)


def _names(items: Items, column: int, context: Context) -> list[str]:
    """The row tells apart the points that share a name or have none, unless the user has chosen the column."""
    names = items.names(column, context)
    if items.is_distinct(column) or context.options.name_column is not None:
        return names
    _report_repeats(items, column, "so the row's number was added to such names", context)
    times = Counter(names)
    return [
        name if name and times[name] == 1 else f"{name} ({row})".lstrip() for row, name in enumerate(names, 1)
    ]


def _report_repeats(items: Items, column: int, outcome: str, context: Context) -> None:
    twice = [name for name, times in Counter(filter(None, items.cells(column))).items() if times > 1]
    fact = f"has {some(twice)} more than once" if twice else "has an empty cell"
    context.assume(
        f"The names in {column_name(items.headings, column)} are not unique: it {fact}, {outcome}.",
        "--name-column changes that.",
        "name_column",
    )


def _coordinates(items: Items, taken: Sequence[int | None], context: Context) -> list[int]:
    """The columns of numbers, except ids and those that number the rows or their groups."""
    headings, axes = items.headings, axis_columns(items.headings)
    numeric = [
        column
        for column, heading in enumerate(headings)
        if column not in taken
        and not (any(headings) and is_bookkeeping(heading))
        and items.is_numeric(column)
    ]
    if not numeric:
        raise context.ask("", "no column holds coordinates.", "Name them with --columns.", "columns")
    for kind, holds in (("labels", _holds_groups), ("ids", _holds_ids)):
        found = [column for column in numeric if holds(items, column)]
        if found and found != numeric:
            numeric = [column for column in numeric if column not in found]
            fact = f"Ignored {some([headings[column] for column in found])}, whose numbers look like {kind}."
            context.assume(fact, "If they are coordinates, pass --columns.", "columns")
    verdicts = {column: _numbers_rows(items, column, numeric, axes) for column in numeric}
    columns = [column for column in numeric if verdicts[column] != "yes"] or numeric
    certain = [column for column in columns if verdicts[column] == "no"]
    if certain and certain != columns:
        choices = [
            Choice(label, {"columns": tuple(column_option(headings, column) for column in kept)})
            for label, kept in (("row numbers, which are ignored", certain), ("a coordinate", columns))
        ]
        doubtful = column_name(headings, min(set(columns) - set(certain)))
        raise context.choose("", f"{doubtful} could hold row numbers or a coordinate.", choices)
    for column in sorted(set(numeric) - set(columns)):
        fact = f"Ignored {column_name(headings, column)}, which numbers the rows."
        context.assume(fact, "If it is a coordinate, pass --columns.", "columns")
        context.findings.roles[column] = "row number"
    return columns


def _holds_ids(items: Items, column: int) -> bool:
    return is_id(items.headings[column]) and not any(map(is_measurement, items.cells(column)))


def _holds_groups(items: Items, column: int) -> bool:
    """Whether the column is headed like cluster or class, and holds whole numbers that recur."""
    if not is_group(items.headings[column]) or items.is_distinct(column):
        return False
    return all((rough_value(cell) or 0.0).is_integer() for cell in set(items.cells(column)))


def _numbers_rows(items: Items, column: int, numeric: list[int], axes: list[int]) -> Verdict:
    """A few points that were typed in order also have small rising numbers in their first column."""
    verdict, heading = items.numbers_rows(column), items.headings[column]
    if column in axes or len(numeric) == 1 or verdict == "no":
        return "no"
    if (heading and is_index_heading(heading)) or (axes and column < axes[0]):
        return "yes"
    if verdict == "yes":
        return "yes" if len(numeric) > 2 or len(items.rows) > 5 else "maybe"
    fractions = any(is_measurement(cell) for other in numeric[:10] for cell in items.cells(other))
    return "maybe" if len(numeric) > 2 and len(items.rows) > (3 if fractions else 6) else "no"


def _complete_rows(
    table: Table, rows: list[Row], headings: list[str], needed: list[int], context: Context
) -> list[Row]:
    def lacks(row: Row, column: int) -> bool:
        is_label = column == needed[-1] and context.options.label_column is not None
        return not row.cell(column) if is_label else is_absent(row.cell(column))  # NA may be a label

    gaps = [(row, next((column for column in needed if lacks(row, column)), None)) for row in rows]
    incomplete = [(row, column) for row, column in gaps if column is not None]
    if incomplete and not context.options.skip_incomplete:
        row, column = incomplete[0]
        found = f"{quote(row.cell(column))}, so NaN" if row.cell(column) else "empty or NaN"
        raise context.ask(
            f"{table.place(row)}, {column_name(headings, column)}",
            f"the value is missing ({found}).",
            f"Fill it in, or pass --skip-incomplete to leave out {count(len(incomplete), 'such row')}.",
            "skip_incomplete",
            choices=[Choice("the complete rows only", {"skip_incomplete": True})],
        )
    table.note_skipped([row for row, _ in incomplete], "incomplete", context)
    if len(incomplete) == len(rows):
        raise context.error("", "no row holds a complete point.")
    return [row for row, column in gaps if column is None]


def _describe(
    points: Points, headings: list[str], name: int | None, label: int | None, context: Context
) -> None:
    shown = ", ".join(map(quote, points.columns[:8])) + (" and more" if len(points.columns) > 8 else "")
    scaled = ", each standardized" if points.standardize else ""
    context.say(f"The weights are {points.metric} distances over {shown}{scaled}.")
    if label is not None:
        context.say(f"A pair is positive if it agrees in {column_name(headings, label)}.")
    elif points.threshold is not None:
        context.say(f"A pair is positive up to a distance of {points.threshold:g}.")
        distances = points.distances[np.triu_indices(len(points.names), 1)]
        if distances.size:
            context.findings.scale = Scale(
                "distance", distances, points.threshold, suggest_threshold(distances)
            )
    else:
        context.say(
            f"A pair is positive if one is among the other's {count(points.neighbours or 0, 'nearest point')}."
        )
    context.say(
        "The points are named by their row, from 1."
        if name is None
        else f"Names come from {column_name(headings, name)}."
    )
    if len(points.columns) > 2:
        context.say("The points are drawn along their two principal axes.")
    if coincident := int(np.triu(points.instance.weights == 0, 1).sum()):
        context.say(f"{count(coincident, 'pair')} at distance 0: their sign costs nothing.")
