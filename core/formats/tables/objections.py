"""What each reading of a table would leave unexplained.

Each function yields one rule a line: whether it applies to this table, its force, and the reason for the user.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from pwcc.core.formats.common import headings as heads
from pwcc.core.formats.common.names import natural_key
from pwcc.core.formats.common.options import ReadOptions
from pwcc.core.formats.common.table import MAX_TITLE_ROWS, Row, Table, is_total
from pwcc.core.formats.common.values import (
    is_measurement,
    is_number,
    is_numeric,
    is_year,
    mostly,
    rough_value,
)
from pwcc.core.formats.tables.adjacency import AdjacencyLayout
from pwcc.core.formats.tables.condensed import Condensed
from pwcc.core.formats.tables.consensus import holds_labels, identifiers
from pwcc.core.formats.tables.items import Items
from pwcc.core.formats.tables.matrix_layout import MatrixLayout
from pwcc.core.formats.tables.pair_layout import PairLayout, columns_sharing_names
from pwcc.core.formats.tables.shapes import SAMPLE, WIDEST_EDGE_LIST, Listed, Square, is_crossed
from pwcc.core.instance import MAX_VERTICES


class Force(IntEnum):
    """What an objection does to its reading."""

    NONE = 0
    ASKS = 1  # the reading fits, but a later one might as well: the user decides
    YIELDS = 2  # a later reading without objections is taken; failing that, the user decides
    RULES_OUT = 3  # only an option brings the reading back


class Objection(NamedTuple):
    """Something in the file that a reading does not account for."""

    force: Force
    reason: str


NONE, ASKS, YIELDS, RULES_OUT = Force
Rule = tuple[object, Force, str]
Rules = Iterator[Rule]


def strongest(rules: Iterable[Rule]) -> Objection:
    """The first of the strongest rules that apply."""
    found = Objection(NONE, "")
    for applies, force, reason in rules:
        if applies and force > found.force and (found := Objection(force, reason)).force == RULES_OUT:
            break
    return found


def against_skipping(rows: Sequence[Row], table: Table) -> Rules:
    """What any reading skips as a title or a remark must look like one."""
    for row in rows:
        numbers = sum(is_number(cell) and not is_year(cell) for cell in row.cells)
        data = 2 * numbers > row.filled and not any(map(is_total, row.cells))
        yield data, RULES_OUT, f"the numbers on {table.place(row)} would be skipped"
    words = sum(row.filled == 1 and " " not in row.cells[-1] for row in rows)
    yield words > 2, YIELDS, "a list of names would be skipped"


def against_adjacency(table: Table, layout: AdjacencyLayout) -> Rules:
    """Lists show themselves by their marks or counts, or else by a row for every neighbour."""
    lists = layout.lists
    if layout.form in ("multiline", "cells") or (layout.form == "metis" and len(lists) > 2):
        return
    vertices, others = {found.vertex for found in lists}, {other for found in lists for other in found.others}
    lengths = {len(found.others) for found in lists if found.others or found.vertex in others}
    yield (
        not table.complete or len(vertices - {""}) < len(lists),
        RULES_OUT,
        "the rows are not one for each vertex",
    )
    yield max(lengths, default=0) > MAX_VERTICES, RULES_OUT, "a row is longer than any list of neighbours"
    values = any(map(is_measurement, others)) and not (
        others <= vertices and all(map(is_measurement, vertices))
    )
    values |= any(map(is_number, others)) and not any(map(is_number, vertices))
    yield values, RULES_OUT, "some neighbours would be values"
    if layout.form == "colons":
        return
    yield max(lengths, default=0) < 2 or vertices.isdisjoint(others), RULES_OUT, "the rows are no lists"
    twice = any(len({found.vertex, *found.others}) <= len(found.others) for found in lists)
    yield (
        twice,
        YIELDS if len(lengths) > 2 and others <= vertices else RULES_OUT,
        "a row would name a vertex twice",
    )
    yield others - vertices, YIELDS if len(lengths) > 1 else RULES_OUT, "some neighbours have no row"
    arcs = {(found.vertex, other) for found in lists for other in found.others}
    shown = arcs == {(v, u) for u, v in arcs} or any(line.startswith("# GMT ") for line in table.comments)
    yield len(lengths) == 1 and not shown, YIELDS, "all rows are equally long"


def against_matrix(table: Table, layout: MatrixLayout, options: ReadOptions) -> Rules:
    """A square shows itself by equal labels above and to the left, or else by its diagonal and its symmetry."""
    square, size, labelling = Square(layout.cells), len(layout.cells), layout.labelling
    firsts, skipped = {row.cells[0] for row in table.head[1:]}, layout.skipped(table)
    for row in table.head[:MAX_TITLE_ROWS]:
        ends = heads.named_ends(row.cells)
        yield ends and row.cells[ends[1]] not in firsts, RULES_OUT, "the headings name the ends of pairs"
    yield from against_skipping(skipped, table)
    for row in skipped if layout.labels and not layout.header else ():
        above = row.number == layout.rows[0].number - 1 and row.filled in (size, size + 1)
        yield above and 2 * len(firsts & set(row.cells)) < size, YIELDS, "a row of labels would be skipped"
    yield labelling == "unrelated", ASKS, "its rows and columns have no label in common"
    small = size <= WIDEST_EDGE_LIST
    counted = small and layout.labels == list(map(str, range(size)))  # as pandas saves any small table
    if (labelling == "both" and not counted) or (labelling in ("both", "alike") and square.symmetric):
        return
    yield square.worded, RULES_OUT, "many of its cells are words"
    yield size < 2 + (labelling in ("numbers", "unrelated")), RULES_OUT, "it is too small to tell"
    if not square.symmetric:
        shown = square.hollow or (
            square.even and (options.combine or labelling in ("both", "alike") or not small)
        )
        yield not shown, YIELDS if options.combine else RULES_OUT, "its halves differ"
        yield labelling == "numbers" and small and not options.combine, YIELDS, "its labels could be data"
    elif not square.hollow:
        unlike_pairs = labelling == "text" or square.measured
        uneven = not (square.even or (square.bounded and unlike_pairs))
        yield square.triangle and uneven, RULES_OUT, "its diagonal varies as the pairs' values do"
        yield size == 2 and not (square.even and unlike_pairs), YIELDS, "it is too small to tell"
        like_pairs = size == 3 and not (unlike_pairs or (square.even and square.bounded))
        yield like_pairs, ASKS if square.even else YIELDS, "its diagonal is neither 0 nor the largest value"


def against_condensed(layout: Condensed, options: ReadOptions) -> Rules:
    """One column of numbers may also be points on a line, and three in a row a pair with its value."""
    if layout.rows[0] is layout.rows[-1]:
        pair = layout.size == 3 and not any(map(is_measurement, layout.cells[:2]))
        yield pair, YIELDS, "three numbers in a row are a pair and its value"
    elif len(layout.cells) <= MAX_VERTICES and not options.values:
        unexplained = heads.meaning_of(layout.heading) in (None, "signed")
        bare = options.threshold is None and layout.heading in ("", "0", "x", "weight")
        yield unexplained and not bare, ASKS if layout.is_like_a_metric() else YIELDS, "they could be points"


def against_consensus(items: Items) -> Rules:
    """Labels fit many tables that mean something else, so only their headings show them to be clusterings."""
    headings, ids, size = items.headings[:SAMPLE], identifiers(items), len(items.rows)
    columns = [column for column in range(len(headings)) if column not in ids]
    labelled = [column for column in columns if holds_labels(items, column)]
    headed = [column for column in labelled if heads.is_clustering(headings[column])]
    other = (
        heads.named_ends(headings)
        or heads.axis_columns(headings)
        or any(map(heads.is_value_heading, headings))
    )
    yield other, YIELDS if len(headed) > 1 else RULES_OUT, "a heading names an end, an axis or a value"
    if len(headed) > 1:
        yield headed != labelled, ASKS, "only some headings name clusterings"
        return
    recurring = size > 3 and all(1 < len(set(items.cells(column))) <= 0.7 * size for column in columns)
    yield len(labelled) < 3 - bool(ids) or labelled != columns or not recurring, RULES_OUT, "no labels recur"
    numeric = all(map(items.is_numeric, labelled))
    yield not (ids or numeric), RULES_OUT, "no column names the items"
    yield True, ASKS if numeric and ids and not items.is_numeric(ids[0]) else YIELDS, "no heading says so"


def against_pairs(table: Table, layout: PairLayout, options: ReadOptions) -> Rules:
    """Unless the two ends are named, they must hold vertices, and the other columns must be fit to be left."""
    listed = Listed(table, layout, options)
    yield from against_skipping(layout.titles, table)
    if line := layout.unused_size_line:
        rising = len(listed.pairs) > 3 and all(natural_key(u) < natural_key(v) for u, v in listed.pairs[1:])
        no_vertex = line.first == 0 or (rough_value(line.row.cells[-1]) or 0) >= line.vertices
        yield True, YIELDS if rising or no_vertex else ASKS, "its first line could count vertices and pairs"
    if layout.evidence == "named":
        return
    yield not listed.pairs, RULES_OUT, "no row holds two names"
    for title in layout.titles:
        data = len(set(title.cells) - listed.names) <= 1 or (rough_value(title.cell(2)) or 0) < 0
        yield title.filled > 2 and data, YIELDS, "a row of names or a pair would be skipped as a title"
    yield from _against_ends(layout, listed, options)
    yield from _against_records(table)
    if layout.evidence == "after row numbers":
        yield from _against_row_numbers(layout, listed)
    if not listed.complete:
        yield from _against_other_columns(layout, listed, options)
        told = layout.size_line or options.missing is not None or options.combine
        if listed.numbered and not (listed.explained or told):
            yield from _against_numbers(layout, listed, options)


def against_points(table: Table, items: Items, options: ReadOptions) -> Rules:
    """Points have the same numbers in each row, and their texts name or label them."""
    headings, rows, has_rule = items.headings[:SAMPLE], items.rows, options.threshold is not None
    texts = [column for column in range(len(headings)) if not items.is_numeric(column)]
    numbers = [
        c
        for c, heading in enumerate(headings)
        if c not in texts and not (any(headings) and heads.is_bookkeeping(heading))
    ]
    yield not numbers, RULES_OUT, "no column holds coordinates"
    yield from against_skipping(items.titles, table)
    if heads.axis_columns(headings):
        return
    yield from _against_records(table)
    filled, named = [row for row in rows if row.filled > 1] or rows, any(map(items.is_distinct, texts))
    short = sum(len(row.cells) <= numbers[-1] for row in filled if not any(headings))
    yield 4 * short > len(filled) + 1, RULES_OUT, "the rows differ in length"
    worded = sum(
        not all(is_numeric(row.cell(column) or "0") for column in numbers) for row in filled[1:SAMPLE]
    )
    yield 4 * worded > len(filled[:SAMPLE]), RULES_OUT, "words stand among the coordinates"
    shared, like_points = columns_sharing_names(rows, texts), named and len(numbers) > 1
    yield shared and not like_points, RULES_OUT, "two columns hold the same names"
    yield shared == (0, 1), YIELDS, "two columns hold the same names"
    crossed = texts and len(headings) == 3 and is_crossed([(row.cell(0), row.cell(1)) for row in rows])
    listing = not named or (len(numbers) == 1 and heads.is_value_heading(headings[numbers[0]]))
    wordy = crossed or (len(texts) > len(numbers) and listing)
    yield wordy and not has_rule, RULES_OUT, "its texts would say more than its numbers"
    guessed = not (has_rule and (named or any(headings)))
    yield guessed and len(rows) > MAX_VERTICES, RULES_OUT, f"the limit is {MAX_VERTICES} points"


def _against_records(table: Table) -> Rules:
    """Pairs and points fit almost any rows, also those of a triangle or of a format that is not known here."""
    last = [len(row.cells) for row in table.head[-4:] if all(map(is_number, row.cells[:4]))]
    yield last[-3:] == [3, 2, 1], RULES_OUT, "the last rows shorten as those of a triangle do"
    keywords = sum(bool(re.match(r"[A-Z_]{4,} ?: ", table.text(row))) for row in table.head[:SAMPLE])
    yield keywords > 2, RULES_OUT, "its keywords declare another format"


def _against_ends(layout: PairLayout, listed: Listed, options: ReadOptions) -> Rules:
    headings, size = [layout.headings[column] for column in layout.ends], len(listed.pairs)
    numeric, headed = [mostly(is_number, cells) for cells in listed.ends], listed.hinted or listed.valued
    values = [
        cells <= set("+-−") or (mostly(is_number, cells) and any(map(is_measurement, cells)))
        for cells in listed.ends
    ]
    bare = all(numeric) and layout.headings in ([""] * 2, [""] * 3)
    yield any(values), YIELDS if bare or headed else RULES_OUT, "the names would be fractions or have signs"
    yield any(map(heads.is_kind_heading, headings)), RULES_OUT, "one end would be the kind of the tie"
    measured = any(map(heads.is_value_heading, headings)) or (
        any(numeric) and any(map(heads.is_quantity, headings))
    )
    yield measured, YIELDS if listed.explained else RULES_OUT, "one end would be headed like a value"
    axes = heads.axis_columns(layout.headings)
    placed = (
        axes and any(numeric) and not (listed.complete or (listed.valued and min(axes) >= min(layout.ends)))
    )
    yield placed, YIELDS if all(numeric) else RULES_OUT, "the headings name axes"
    counted = size > 2 and [u for u, _ in listed.pairs] == list(map(str, range(size)))
    yield counted and headings[1] and not headings[0], YIELDS, "one end would be the row numbers"
    told = headed or (options.missing is not None and layout.evidence == "position")
    like_items = max(map(len, listed.ends)) > max(2, 0.8 * size) or (listed.values and not listed.explained)
    mixed = numeric[0] != numeric[1] and 10 * len(listed.ends[0] & listed.ends[1]) < size
    yield mixed and like_items and not told, YIELDS, "one end would be text and the other a number"
    yield layout.evidence == "shared names", YIELDS, "no heading names these columns as the ends"


def _against_row_numbers(layout: PairLayout, listed: Listed) -> Rules:
    """Numbered vertices that each have one row, as in a path or a tree, look just like row numbers."""
    column, size = min(layout.ends) - 1, len(listed.rows)
    numbers = [row.cell(column) for row in listed.rows]
    headed = any(layout.headings) and heads.is_bookkeeping(layout.headings[column])
    yield "" in listed.names, RULES_OUT, "some pairs would lack an end"
    irregular = listed.irregular > (0 if listed.numbered and not headed else max(1, size / 4))
    yield irregular and not (headed and listed.explained), RULES_OUT, "pairs would repeat or have equal ends"
    yield (
        column > 0 and listed.apart and not any(layout.headings),
        YIELDS,
        "its first numbers could be coordinates",
    )
    looped = any(number == u for number, (u, _) in zip(numbers, listed.pairs, strict=True))
    if listed.numbered and size <= len(listed.names) and not (headed or looped or listed.values):
        gaps = np.ptp([rough_value(number) or 0 for number in numbers]) >= size
        yield gaps or listed.apart or listed.texts, YIELDS, "the row numbers could be vertices"
        yield (
            2 * len(listed.ends[0] & set(numbers)) >= len(listed.ends[0]),
            ASKS,
            "the row numbers could be vertices",
        )


def _against_other_columns(layout: PairLayout, listed: Listed, options: ReadOptions) -> Rules:
    headings, rows, values, texts = layout.headings, listed.rows, listed.values, listed.texts
    lengths = [len(row.cells) for row in rows if not any(headings)]
    ragged = 2 * sum(length < len(headings) for length in lengths) > max(2, len(rows))
    yield ragged, YIELDS if set(lengths) == {2, 3} else RULES_OUT, "the rows differ in length"
    timed = listed.valued or any(map(heads.may_be_duration, headings[:SAMPLE]))
    valueless = options.threshold is not None and not (values or timed) and any(map(is_number, listed.names))
    yield valueless, RULES_OUT, "the pairs would have no values for the threshold"
    if listed.hinted:
        return
    yield texts and not values and listed.cells[texts[0]] & listed.names, YIELDS, "a third column holds names"
    if listed.apart:
        shared = columns_sharing_names(rows, sorted([*layout.ends, *texts])) or ()
        yield set(shared) & set(layout.ends), RULES_OUT, "one end shares its names with another column"
        yield shared and len(listed.ends[0]) < 4, YIELDS, "other columns share names, and the two ends do not"
        unread = texts and not (values or any(headings)) and len(rows) > 1
        yield unread, RULES_OUT, "what follows the two names is not a number or a sign"
    if listed.valued:
        return
    if listed.apart and not (listed.signed or options.values or options.missing is not None):
        labels = values and (is_crossed(listed.pairs) or heads.is_group(headings[values[0]]))
        flagged = options.threshold is not None or any(map(heads.is_flag_heading, headings[:SAMPLE]))
        yield labels and not flagged, RULES_OUT, "it gives labels to two kinds of things, and no weights"
        one_each = 1 < len(listed.ends[1]) < len(listed.ends[0]) == len(rows) > 3 - _may_be_points(options)
        yield one_each and (values or any(headings)), YIELDS, "each row has a name of its own, as a point has"
    # Where the ends share names and several columns could weigh the pairs, the reader asks which does.
    if listed.apart or listed.numbered or listed.signed or len(values) < 2:
        yield len(headings) - min(layout.ends) > WIDEST_EDGE_LIST + 1, YIELDS, "pairs need fewer columns"
        several = len(values) > 1 and (_may_be_points(options) or (any(headings) and not listed.signed))
        recur = len(listed.names) <= len(rows) and not (listed.irregular or listed.apart)
        yield several, ASKS if recur else YIELDS, "several columns hold numbers"


def _against_numbers(layout: PairLayout, listed: Listed, options: ReadOptions) -> Rules:
    """Whole numbers may be measurements. Those of vertices recur, seldom leave gaps, and seldom repeat a pair."""
    names, size, points = listed.names, len(listed.pairs), _may_be_points(options)
    headed = any(layout.headings) and (
        layout.evidence != "hinted" or "V1" in layout.headings
    )  # as R heads any
    allowed = 0 if points else size / 20 if headed else max(1.5, size / 3)
    yield listed.irregular > allowed, YIELDS, "some pairs would repeat or have equal ends"
    yield listed.itemised, YIELDS, "each row has a name of its own, as a point has"
    firsts, seconds = np.array([[rough_value(name) for name in pair] for pair in listed.pairs]).T
    gapless = len(names) > 3 and {*firsts, *seconds} in ({*range(len(names))}, {*range(1, len(names) + 1)})
    ordered = not (headed or points) and ((np.diff(firsts) >= 0).all() or (firsts < seconds).all())
    seldom = (
        len(names) > 1.4 * size
        and min(map(len, listed.ends)) > 1
        and not (gapless or ordered or options.values)
    )
    telling = size > 4 or (listed.apart and (points or (headed and size > 2)))
    yield seldom and telling, YIELDS, "hardly any vertex would occur twice"
    yield points and size < len(names), ASKS, "there would be few pairs for a threshold"


def _may_be_points(options: ReadOptions) -> bool:
    """Whether there is a threshold, and nothing says whether it divides listed values or distances of points."""
    return options.threshold is not None and options.values is None
