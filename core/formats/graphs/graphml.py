"""GraphML.

networkx's reader expands entities, leaves out the nodes of nested graphs and the defaults of attributes, and
keeps only one of two parallel edges that share an id.
"""

from xml.etree.ElementTree import Element

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.graphs.attributed import Edge, read_graph
from pwcc.core.formats.graphs.safe_xml import elements, new_node_id, own_attributes, tag
from pwcc.core.instance import Instance


def read_graphml(text: str, context: Context) -> Instance:
    """The file's one graph, with the nodes of graphs that are nested in it."""
    names: dict[str, str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    nodes: dict[str, dict[str, str]] = {}
    edges: list[Edge] = []
    for element in elements(text, "GraphML", context):
        name = tag(element)
        if name == "key":
            title = names[element.get("id", "")] = element.get("attr.name") or element.get("id", "")
            default = next((child.text for child in element if tag(child) == "default"), None)
            for kind, found in defaults.items():
                if default and element.get("for", "all") in (kind, "all"):
                    found[title] = default
        elif name == "node":
            nodes[new_node_id(element, nodes, context)] = defaults["node"] | _data(element, names)
        elif name == "edge":
            source, target = (element.get(end, "").strip() for end in ("source", "target"))
            edges.append((source, target, defaults["edge"] | own_attributes(element) | _data(element, names)))
            element.clear()
        elif name == "hyperedge":
            raise context.error("", "hyperedges cannot be read. List their pairs as edges.")
        elif name == "graphml" and sum(tag(child) == "graph" for child in element) > 1:
            raise context.error("", "the file holds several graphs. Save the one you want on its own.")
    return read_graph(nodes, edges, context)


def _data(element: Element, names: dict[str, str]) -> dict[str, str]:
    found = {}
    for data in (child for child in element if tag(child) == "data"):
        if not len(data):
            found[names.get(data.get("key", ""), data.get("key", ""))] = data.text or ""
        for part in data.iter():  # yEd keeps the label inside its drawing of the node
            if tag(part) == "nodelabel":
                found.setdefault("label", part.text or "")
    return found
