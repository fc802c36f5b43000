"""Node-link JSON, as networkx, D3 and Cytoscape write it.

networkx's reader keeps only the last of two edges between the same nodes, and does not know that D3 refers to
nodes by their position.
"""

import json
from itertools import islice
from typing import Any

from pwcc.core.formats.common.context import MAX_ROWS, Context
from pwcc.core.formats.graphs.attributed import Edge, as_text, read_graph
from pwcc.core.formats.graphs.json_adjacency import Link, is_neighbour_map, listed_links, mapped_links
from pwcc.core.instance import MAX_VERTICES, Instance
from pwcc.core.text import quote

_EXPECTED = (
    'node-link JSON is an object with lists of "nodes" and of "edges" or "links", '
    "or one that maps every node to its neighbours."
)


def parse_json(text: str, context: Context) -> Any:
    """The document, with numbers left as they were typed: 1e3 may be a name."""
    context.check_entries(text.count("[") + text.count("{"), "lists and objects")
    try:
        return json.loads(text, parse_int=str, parse_float=str, parse_constant=str)
    except json.JSONDecodeError as error:
        raise context.error(
            f"line {error.lineno}, column {error.colno}", f"this is not valid JSON: {error.msg}."
        ) from None
    except RecursionError:
        raise context.error("", "the JSON is nested too deeply.") from None


def read_node_link(text: str, context: Context) -> Instance:
    """An object with nodes and edges, a bare list of edges, or the neighbours of each node."""
    document = parse_json(text, context)
    top = _fields({"edges": document} if isinstance(document, list) else document)
    top = _fields(top.get("elements")) or top
    if not any(isinstance(top.get(key), list) for key in ("nodes", "edges", "links")):
        return _read_neighbour_map(document, context)
    listed, links = top.get("nodes", []), top.get("edges", top.get("links", []))
    if not isinstance(listed, list) or not isinstance(links, list):
        raise context.error("", _EXPECTED)
    if len(listed) > MAX_VERTICES:
        raise context.too_many("", f"there are {len(listed):,}")
    described = [_fields(node) if isinstance(node, dict) else {"id": node} for node in listed]
    ids = [_id(node.get("id", node.get("key", node.get("name", str(i))))) for i, node in enumerate(described)]
    if twice := [node for node in ids if ids.count(node) > 1]:
        raise context.error("", f"two nodes have the id {quote(twice[0])}. Give each its own.")
    if "adjacency" in top:
        links = _adjacent(ids, top, context)
    edges = _edges(links, context)
    ends = {end for u, v, _ in edges for end in (u, v)}
    by_position = {str(position): node for position, node in enumerate(ids)}
    if not ends <= set(ids) and ends <= set(by_position):
        context.assume("The edges refer to nodes by their position in the list, counted from 0.")
        edges = [(by_position[u], by_position[v], found) for u, v, found in edges]
    return read_graph(dict(zip(ids, described, strict=True)), edges, context)


def _read_neighbour_map(document: Any, context: Context) -> Instance:
    if isinstance(document, dict):
        context.check_rows(sum(len(near) for near in document.values() if isinstance(near, dict | list)))
    if not is_neighbour_map(document):
        raise context.error("", _EXPECTED)
    nodes = dict.fromkeys([*document, *(other for near in document.values() for other in near)])
    if len(nodes) > MAX_VERTICES:
        raise context.too_many("", f"there are {len(nodes):,}")
    edges = _edges(list(islice(mapped_links(document), MAX_ROWS + 1)), context)
    return read_graph({_id(node): {} for node in nodes}, edges, context)


def _adjacent(ids: list[str], top: dict[str, Any], context: Context) -> list[Link]:
    lists = top["adjacency"]
    if not (isinstance(lists, list) and len(lists) == len(ids) and all(isinstance(x, list) for x in lists)):
        raise context.error("", '"adjacency" must hold a list of neighbours for each node.')
    context.check_rows(sum(map(len, lists)))
    if not all(isinstance(entry, dict) and "id" in entry for near in lists for entry in near):
        raise context.error("", 'each neighbour in "adjacency" must be an object with an "id".')
    adjacency = [[(_id(entry.pop("id")), entry) for entry in near] for near in lists]
    return list(listed_links(ids, adjacency, directed=bool(top.get("directed"))))


def _edges(links: list[Any], context: Context) -> list[Edge]:
    context.check_rows(len(links))
    return [_edge(link, number, context) for number, link in enumerate(links, 1)]


def _fields(item: Any) -> dict[str, Any]:
    """An object's fields under lower-case keys, with those that some programs nest one level down."""
    if not isinstance(item, dict):
        return {}
    fields = {key.strip().casefold(): value for key, value in item.items()}
    for key in ("data", "attributes"):
        if isinstance(fields.get(key), dict):
            fields |= {inner.casefold(): value for inner, value in fields.pop(key).items()}
    return fields


def _id(value: Any) -> str:
    """networkx writes a tuple as a list, and D3 replaces an edge's end by the node itself."""
    if isinstance(value, list):
        return f"({', '.join(map(as_text, value))})"
    return as_text(value.get("id", value.get("name")) if isinstance(value, dict) else value)


def _edge(link: Any, number: int, context: Context) -> Edge:
    fields = _fields(link)
    for source, target in (("source", "target"), ("from", "to")):
        if source in fields and target in fields:
            return _id(fields.pop(source)), _id(fields.pop(target)), fields
    raise context.error(f"edge {number}", f'it has no "source" and "target"; {_EXPECTED}')
