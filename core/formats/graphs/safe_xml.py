"""XML graph files, parsed without entities and within the limits."""

import io
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element, ParseError

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import count_matches
from pwcc.core.instance import MAX_VERTICES
from pwcc.core.text import quote

_STRUCTURE = re.compile(
    r"id|(?:source|target)(?:port)?|type|directed|(?:start|end)(?:open)?|time\w+|intervals|\{.*"
)
_EDGE = re.compile(r"<(?:\w{1,20}:)?edge[\s/>]")


def elements(text: str, root: str, context: Context) -> Iterator[Element]:
    """Each element once it is complete, so that a graph that is too large is refused early."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    context.check_rows(count_matches(_EDGE, text))
    context.check_entries(text.count("<"), "tags")
    try:
        events = iterparse(io.StringIO(text.lstrip()), ("start", "end"))
        found = tag(next(events)[1])
        if found != root.casefold():
            raise context.error(
                "", f"this XML file holds {quote(found)}, not {root}. Save it as {root} or CSV."
            )
        yield from (element for event, element in events if event == "end")
    except DefusedXmlException:
        raise context.error(
            "", "the XML declares entities, which are never expanded. Remove its DOCTYPE."
        ) from None
    except ParseError as error:
        raise context.error("", f"the XML is not well formed: {error}.") from None


def tag(element: Element) -> str:
    """The element's name, without its namespace."""
    return element.tag.rpartition("}")[2].casefold()


def own_attributes(edge: Element) -> dict[str, str]:
    """What an edge's tag says about it, such as its weight or kind, apart from its ends and its bookkeeping."""
    return {key: value for key, value in edge.items() if not _STRUCTURE.fullmatch(key)}


def new_node_id(element: Element, nodes: Mapping[str, object], context: Context) -> str:
    """The id of a node that is about to join these."""
    node = element.get("id", "").strip()
    if node in nodes:
        raise context.error("", f"two nodes have the id {quote(node)}. Give each its own.")
    if len(nodes) == MAX_VERTICES:
        raise context.too_many("")
    return node
