"""GEXF, as Gephi and networkx write it.

networkx's reader expands entities, and refuses a graph that has both directed and undirected edges.
"""

import re
from xml.etree.ElementTree import Element

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.graphs.attributed import Edge, read_graph
from pwcc.core.formats.graphs.safe_xml import elements, new_node_id, own_attributes, tag
from pwcc.core.instance import Instance
from pwcc.core.text import quote

_ROOT = re.compile(r"<(?:\w+:)?(gexf|graphml)\b", re.IGNORECASE)


def is_gexf(text: str) -> bool:
    """Whether the text is XML whose root is gexf."""
    root = _ROOT.search(text, 0, 20_000) if text[:1000].lstrip().startswith("<") else None
    return root is not None and root[1].casefold() == "gexf"


def read_gexf(text: str, context: Context) -> Instance:
    """All nodes and edges, whatever times they are said to last."""
    titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    nodes: dict[str, dict[str, str]] = {}
    edges: list[Edge] = []
    for element in elements(text, "GEXF", context):
        kind = tag(element)
        if kind == "attributes" and (owner := element.get("class", "node")) in titles:
            for attribute in element:
                title = titles[owner][attribute.get("id", "")] = attribute.get("title") or attribute.get(
                    "id", ""
                )
                if default := next((part.text for part in attribute if tag(part) == "default"), None):
                    defaults[owner][title] = default
        elif kind == "node":
            own = {"label": element.get("label", "")} | _position(element)
            nodes[new_node_id(element, nodes, context)] = (
                defaults[kind] | _values(element, titles[kind], context) | own
            )
        elif kind == "edge":
            own = own_attributes(element)
            source, target = (element.get(end, "").strip() for end in ("source", "target"))
            edges.append((source, target, defaults[kind] | own | _values(element, titles[kind], context)))
            element.clear()
        elif kind == "graph" and element.get("mode") == "dynamic":
            context.assume(
                "The graph changes over time. Its nodes and edges of all times were read together."
            )
    # networkx keeps the keys of parallel edges as an attribute.
    edges = [(u, v, {key: found[key] for key in found if key != "networkx_key"}) for u, v, found in edges]
    return read_graph(nodes, edges, context)


def _values(element: Element, titles: dict[str, str], context: Context) -> dict[str, str]:
    found: dict[str, str] = {}
    for value in (value for child in element if tag(child) == "attvalues" for value in child):
        key = value.get("for") or value.get("id", "")
        title, text = titles.get(key, key), value.get("value", "")
        if found.setdefault(title, text) != text and tag(element) == "edge":
            raise context.error(
                "", f"an edge's {quote(title)} changes over time. Export the graph of one moment."
            )
    return found


def _position(element: Element) -> dict[str, str]:
    return {axis: child.get(axis, "") for child in element if tag(child) == "position" for axis in "xy"}
