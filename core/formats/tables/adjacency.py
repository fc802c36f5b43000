"""A row for each vertex that lists its neighbours, also in the forms of METIS and of networkx's multiline lists."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.edge_values import ValueColumns
from pwcc.core.formats.common.edge_weights import attribute_weights, written_attributes
from pwcc.core.formats.common.names import vertex_names
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.table import Row, Table
from pwcc.core.formats.common.values import is_number, whole_number
from pwcc.core.instance import MAX_VERTICES, Instance

_LISTED = re.compile(r"""(?:'[^']*'|"[^"]*")(?![^\s,;|])|[^\s,;|][^,;|]*""")
_NUMPY = re.compile(r"np\.\w+\((.*)\)")


class Neighbours(NamedTuple):
    """A vertex with some of its neighbours. A row of a multiline list has one, with its attributes."""

    row: Row
    vertex: str
    others: list[str]
    attributes: Mapping[str, str] = {}


@dataclass(frozen=True)
class AdjacencyLayout:
    """A form other than "plain" is one whose marks or counts could hardly be there by chance."""

    lists: list[Neighbours]
    form: Literal["plain", "colons", "cells", "metis", "multiline"]


def adjacency_layout(table: Table, context: Context) -> AdjacencyLayout:
    """The form that the rows fit, of which the plain one always does."""
    rows = table.head[bool(context.options.header) :]
    if lists := _metis(table.head):
        return AdjacencyLayout(lists, "metis")
    if lists := _multiline(table):
        return AdjacencyLayout(lists, "multiline")
    if lists := _in_one_cell(table.head, context.options.header):
        return AdjacencyLayout(lists, "cells")
    if rows and all(re.search(r":(?: |$)", row.cells[0]) or row.cell(1) == ":" for row in rows):
        return AdjacencyLayout(list(map(_after_colon, rows)), "colons")
    return AdjacencyLayout(
        [Neighbours(row, row.cells[0], [c for c in row.cells[1:] if c]) for row in rows], "plain"
    )


def read_adjacency(table: Table, layout: AdjacencyLayout, context: Context) -> Instance:
    """Without weights, neighbours are +1 and all other pairs −1."""
    if not table.complete and layout.form != "multiline":
        raise context.too_many("")
    context.check_rows(sum(len(found.others) for found in layout.lists))
    network, lists = Network(context), layout.lists
    for found in lists if layout.form == "cells" else ():
        if any(other.startswith(("(", "[")) or ": " in other for other in found.others):
            problem = "this list holds more than names. Give each pair a row, as source,target,weight."
            raise context.error(table.place(found.row), problem)
    names = vertex_names({name for found in lists for name in (found.vertex, *found.others)}, context)
    vertices = [network.vertex(names[found.vertex], table.place(found.row)) for found in lists]
    listing = [(found, vertex) for found, vertex in zip(lists, vertices, strict=True) if found.others]
    if layout.form == "multiline":
        edges = [found.attributes for found, _ in listing]
        weights, columns = attribute_weights(edges, str, lambda i: table.place(listing[i][0].row), context)
    else:
        weights, columns = [1.0] * len(listing), ValueColumns(None, None, "signed")
    for (found, vertex), weight in zip(listing, weights, strict=True):
        place = table.place(found.row)
        for other in found.others:
            network.add(vertex, network.vertex(names[other], place), weight, place)
    network.in_order = len(set(vertices)) == len(network.names)
    context.findings.roles |= {0: "vertex"} if layout.form == "plain" else {}
    return network.instance(unweighted=columns.unweighted, meaning=columns.meaning)


def _after_colon(row: Row) -> Neighbours:
    vertex, _, first = row.cells[0].partition(": ")
    others = [cell.strip("[],") for cell in (first, *row.cells[1:]) if cell != ":"]
    return Neighbours(row, vertex.removesuffix(":").strip(), [cell for cell in others if cell])


def _in_one_cell(rows: list[Row], header: bool | None) -> list[Neighbours]:
    """Two columns, perhaps after pandas' row numbers, of which the second holds lists such as a;b or ['a', 'b']."""
    first, indexed = max(len(row.cells) for row in rows) - 2, not rows[0].cells[0]
    if len(rows) < 3 or not 0 <= first <= indexed:
        return []
    cells = [row.cell(first + 1) for row in rows]
    marked = any(re.search("[,;|]", cell) for cell in cells)
    lists = [Neighbours(row, row.cell(first), _names(row.cell(first + 1), marked)) for row in rows]
    if indexed and not first:  # a Series, whose index may name the vertices or only number the rows
        arcs = {(found.vertex, other) for found in lists[1:] for other in found.others}
        header, pairs = True, all(len(found.others) == 2 for found in lists[1:])
        if not {v for _, v in arcs} & {u for u, _ in arcs} or (pairs and {arc[::-1] for arc in arcs} != arcs):
            return []
    elif header is None:
        top, below = lists[0], {name for found in lists[1:] for name in (found.vertex, *found.others)}
        header = len(top.others) == 1 and below.isdisjoint((top.vertex, *top.others))
    return lists[header:] if _are_lists(lists[header:], cells[header:], marked) else []


def _are_lists(lists: list[Neighbours], cells: list[str], marked: bool) -> bool:
    """Names hold commas and spaces too, so there must be brackets, or parts that turn up elsewhere."""
    vertices = {found.vertex for found in lists}
    if any(re.search(r"^[\[{(]|[;|]", vertex) for vertex in vertices) or not any(cells):
        return False
    if all(cell[0] + cell[-1] in ("[]", "{}") for cell in cells if cell):
        return True
    split = {
        cell: found
        for cell, found in zip(cells, lists, strict=True)
        if len(found.others) > 1 and cell not in vertices and not is_number(cell)
    }
    if 2 * sum(found.vertex in found.others for found in split.values()) >= len(split):
        return False  # "Ann Lee" beside Ann is a longer name
    parts = [name for found in split.values() for name in found.others]
    known = len(vertices.intersection(parts)) / len(set(parts))
    if all(re.search("[;|]", cell) for cell in split):
        return known >= 0.5 or (len(vertices) == len(lists) and len(set(parts)) <= 0.6 * len(parts))
    return len(split) > 1 and known >= (0.75 if marked else 1)


def _names(cell: str, marked: bool) -> list[str]:
    parts = _LISTED.findall(cell.strip("[]{}")) if marked or "'" in cell else cell.strip("[]{}").split()
    return [name for part in parts if (name := _NUMPY.sub(r"\1", part.strip()).strip("'\""))]


def _metis(rows: list[Row]) -> list[Neighbours]:
    """Below "n m", line i holds the neighbours of vertex i, so each edge stands twice."""
    size, edges = (whole_number(rows[0].cell(column)) or 0 for column in (0, 1))
    body = rows[1:]
    if rows[0].cells[2:] not in ([], ["0"], ["000"]) or not len(body) <= size <= MAX_VERTICES:
        return []
    if not edges or sum(len(row.cells) for row in body) != 2 * edges:
        return []
    # A vertex without neighbours has an empty line.
    places = range(1, size + 1) if len(body) == size else [row.number - rows[0].number for row in body]
    listed = {str(place): row for place, row in zip(places, body, strict=True)}
    arcs = {(vertex, other) for vertex, row in listed.items() for other in row.cells}
    if max(places) > size or len(arcs) < 2 * edges or any(u == v or (v, u) not in arcs for u, v in arcs):
        return []
    vertices = map(str, range(1, size + 1))
    return [Neighbours(listed.get(v, rows[0]), v, listed[v].cells if v in listed else []) for v in vertices]


def _multiline(table: Table) -> list[Neighbours]:
    """A row with a vertex and its degree, then a row for each neighbour that ends in {…}."""
    lists: list[Neighbours] = []
    vertex, left = "", 0
    for row in table.rows():
        if left and row.cell(1).startswith("{"):
            lists.append(Neighbours(row, vertex, row.cells[:1], written_attributes(" ".join(row.cells))))
            left -= 1
        elif not left and len(row.cells) == 2 and (degree := whole_number(row.cells[1])) is not None:
            vertex, left = row.cells[0], degree
            lists.append(Neighbours(row, vertex, []))
        else:
            return []
    return lists if not left and any(found.others for found in lists) else []
