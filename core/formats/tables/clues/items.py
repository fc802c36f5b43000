"""Whether a table has a row for each vertex: its coordinates, its labels or its neighbours."""

from collections.abc import Iterator

from pwcc.core.formats.common.headings import (
    axis_columns,
    is_bookkeeping,
    is_clustering,
    is_quantity,
    is_value_heading,
)
from pwcc.core.formats.common.options import ReadOptions
from pwcc.core.formats.common.table import Table
from pwcc.core.formats.common.values import (
    is_measurement,
    is_number,
)
from pwcc.core.formats.tables.adjacency import AdjacencyLayout
from pwcc.core.formats.tables.clues.clue import FAIR, HEADING, HINT, PROOF, SAMPLE, SEVERAL, STRONG, Clue
from pwcc.core.formats.tables.consensus import holds_labels, identifiers
from pwcc.core.formats.tables.items import Items
from pwcc.core.instance import MAX_VERTICES


def for_points(items: Items, options: ReadOptions) -> Iterator[Clue]:
    """Clues to a table of points."""
    headings, columns = items.headings, range(min(len(items.headings), SAMPLE))
    numeric = [c for c in columns if items.is_numeric(c)]
    texts = [set(items.cells(column)) for column in columns if column not in numeric]
    coordinates = [c for c in numeric if not (any(headings) and is_bookkeeping(headings[c]))]
    if not coordinates:
        yield Clue(-PROOF, "no column holds coordinates")
        return
    if options.threshold is not None:
        yield Clue(FAIR, "a threshold is given")
    yield from _idle_options(options)
    if axis_columns(headings):
        yield Clue(STRONG, "the headings name axes")
    elif any(is_quantity(headings[column]) for column in coordinates[:2]) and len(texts) < 2:
        yield Clue(FAIR, "a heading names a measurement")
    if any(is_measurement(cell) for column in coordinates[:-1][:2] for cell in items.cells(column)[:200]):
        yield Clue(FAIR, "several columns hold measurements")
    if len(texts) > 1 and texts[0] & texts[1] - {""}:
        yield Clue(-STRONG, "two columns hold the same names")
    elif len(texts) == 2 and numeric == [2] and options.threshold is None:
        yield Clue(-STRONG, "two columns of names precede the only number")
    elif any(len(cells) == len(items.rows) > 2 for cells in texts) and (
        len(texts) == 1 or len(coordinates) > 1
    ):
        yield Clue(FAIR, "each row has a name of its own")
    elif len(items.rows) >= SEVERAL and len(coordinates) > 1:
        if len({cell for column in coordinates[:2] for cell in items.cells(column)}) > 1.4 * len(items.rows):
            yield Clue(HINT, "few numbers recur")
        elif any(headings) and texts:
            yield Clue(HINT, "columns of numbers stand beside a column of labels")


def for_consensus(items: Items, options: ReadOptions) -> Iterator[Clue]:
    """Clues to a table of clusterings."""
    ids = identifiers(items)
    columns = [column for column in range(min(len(items.headings), SAMPLE)) if column not in ids]
    labelled = [column for column in columns if holds_labels(items, column)]
    headed = [column for column in labelled if is_clustering(items.headings[column])]
    recurring = all(1 < len(set(items.cells(column))) <= 0.7 * len(items.rows) for column in labelled)
    yield from _idle_options(options)
    if len(headed) > 1:
        yield Clue(HEADING if headed == labelled else STRONG, "the headings name clusterings")
    elif len(labelled) < 3 - bool(ids) or labelled != columns or len(items.rows) < 4 or not recurring:
        yield Clue(-PROOF, "there are no columns of recurring labels")
        return
    if any(map(is_value_heading, items.headings[:200])) or axis_columns(items.headings):
        yield Clue(-STRONG, "a heading names a value")
    if any(is_measurement(cell) and cell != "-1" for column in labelled for cell in set(items.cells(column))):
        yield Clue(-FAIR, "some labels would be negative")
    if ids and labelled and min(ids) < labelled[0]:
        yield Clue(FAIR, "each row has a name of its own, followed by recurring labels")
    elif len({tuple(row.cells) for row in items.rows}) < len(items.rows):
        yield Clue(HINT, "whole rows recur")


def for_adjacency(table: Table, layout: AdjacencyLayout) -> Iterator[Clue]:
    """Clues to an adjacency list."""
    lists = layout.lists
    if layout.form in ("metis", "multiline"):
        yield Clue(PROOF if len(lists) > 2 or layout.form != "metis" else HINT, "its counts fit")
        return
    if layout.form == "cells":
        yield Clue(PROOF, "the second column holds lists of vertices")
        return
    if any(len(found.others) > MAX_VERTICES for found in lists):
        yield Clue(-PROOF, "a row is longer than any list of neighbours")
        return
    if layout.form == "colons":
        yield Clue(HEADING, "a colon follows each vertex")
    vertices, others = {found.vertex for found in lists}, {other for found in lists for other in found.others}
    if (
        not table.complete
        or len(vertices) < len(lists)
        or (layout.form == "plain" and all(len(found.others) < 2 for found in lists))
    ):
        yield Clue(-PROOF, "the rows are no lists of neighbours, one for each vertex")
        return
    if any(comment.startswith("# GMT ") for comment in table.comments) and others <= vertices:
        yield Clue(HEADING, "the comments are those that networkx writes above one")
    if any(map(is_measurement, others - vertices)) or (
        any(map(is_number, others)) and not any(map(is_number, vertices))
    ):
        yield Clue(-PROOF, "some neighbours would be values")
    if any(len({found.vertex, *found.others}) <= len(found.others) for found in lists):
        yield Clue(-HEADING, "a row would name a vertex twice")
    lengths = {len(found.others) for found in lists if found.others or found.vertex in others}
    if others <= vertices:
        yield Clue(HEADING if len(lengths) > 3 else STRONG, "every neighbour has a row of its own")
        arcs = {(found.vertex, other) for found in lists for other in found.others}
        if all((v, u) in arcs for u, v in arcs):
            yield Clue(HEADING if len(lists) > 3 else FAIR, "each edge is listed from both ends")
    if len(lengths) == 1:
        yield Clue(-STRONG, "all rows are equally long")
    elif vertices & others:
        yield Clue(FAIR if len(lengths) > 2 else HINT, "the rows differ in length")


def _idle_options(options: ReadOptions) -> Iterator[Clue]:
    if options.missing is not None or options.combine is not None:
        yield Clue(-FAIR, "an option is about listed pairs")
