"""Nodes and edges with named attributes, as GraphML, GML, node-link JSON and networkx have them."""

import math
import re
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.edge_weights import attribute_weights
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.values import rough_value
from pwcc.core.instance import Instance, name_key
from pwcc.core.text import quote

Attributes = Mapping[Any, Any]
Edge = tuple[str, str, Attributes]

_GENERATED_ID = re.compile(r"n?\d+(?:\.0+|::n\d+)*")


def read_graph(
    nodes: Mapping[str, Attributes], edges: Iterable[Edge], context: Context, *, labelled: bool = True
) -> Instance:
    """`labelled` lets a name or label attribute stand in for ids that are mere numbers."""
    network = Network(context)
    names = _names(nodes, context) if labelled else list(nodes)
    vertices = dict(zip(map(name_key, nodes), network.declare(names, list(nodes)), strict=True))
    for vertex, attributes in enumerate(nodes.values()):
        if position := _position(attributes):
            network.positions[vertex] = position
    listed = list(edges)

    def place(index: int) -> str:
        u, v = (network.names[vertices[end]] if end in vertices else end for end in listed[index][:2])
        return f"edge {index + 1} ({quote(u)}, {quote(v)})"

    def new_spelling(end: str, index: int) -> int:
        if name_key(end) in vertices:
            return vertices[name_key(end)]
        if nodes:
            raise context.error(
                place(index), f"there is no node {quote(end)}. Declare it, or remove the edge."
            )
        return network.vertex(end, place(index))

    for index, (u, v, _) in enumerate(listed):
        if u not in vertices or v not in vertices:
            vertices |= {end: new_spelling(end, index) for end in (u, v)}
    weights, columns = attribute_weights([found for _, _, found in listed], as_text, place, context)
    for index, weight in enumerate(weights):
        network.add(vertices[listed[index][0]], vertices[listed[index][1]], weight, f"edge {index + 1}")
    return network.instance(unweighted=columns.unweighted, meaning=columns.meaning)


def as_text(value: object) -> str:
    """An attribute as a cell of a table would hold it."""
    if isinstance(value, str):
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, list | dict):
        return "[…]"
    if isinstance(value, Real) and not isinstance(value, int):
        return repr(float(value)).removesuffix(".0")
    return str(value)


def _names(nodes: Mapping[str, Attributes], context: Context) -> list[str]:
    if nodes and all(_GENERATED_ID.fullmatch(node) for node in nodes):
        for key in ("name", "label"):
            names = [as_text(_folded(attributes).get(key)) for attributes in nodes.values()]
            # A label that many nodes share is a class, not a name.
            if len(set(names) - {""}) > len(nodes) * 0.7:
                context.say(f"Names come from the attribute {quote(key)}.")
                return [name or node for name, node in zip(names, nodes, strict=True)]
    return list(nodes)


def _folded(attributes: Attributes) -> dict[str, Any]:
    return {str(key).casefold(): value for key, value in attributes.items()}


def _position(attributes: Attributes) -> tuple[float, float] | None:
    found = _folded(attributes)
    if isinstance(found.get("graphics"), dict):
        found |= _folded(found["graphics"])
    try:
        x, y = (rough_value(as_text(value)) for value in found.get("pos", (found.get("x"), found.get("y"))))
    except (TypeError, ValueError):
        return None
    return (x, y) if x is not None and y is not None and math.isfinite(x + y) else None
