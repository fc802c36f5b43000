"""Pajek's .net files.

networkx's reader takes a comment for a vertex, fails on unlisted vertices and on fractions in a *Matrix, and
does not keep relations apart.
"""

import math
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import islice

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import numbered_lines
from pwcc.core.formats.common.edge_weights import signed_weights
from pwcc.core.formats.common.headings import meaning_of, sign_heading
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.values import is_numeric, rough_value, whole_number
from pwcc.core.formats.graphs.layers import choose_layers
from pwcc.core.formats.tables.delimited import words
from pwcc.core.formats.tables.matrix import parse_matrix
from pwcc.core.instance import Instance
from pwcc.core.text import quote

_HEADING = re.compile(r"\*\s*([a-z]+)\s*(.*)", re.IGNORECASE)
_RELATION = re.compile(r":\s*(\d+)\s*(.*)")
_LINK_SECTIONS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")


@dataclass
class _Section:
    kind: str
    argument: str
    place: str
    lines: list[tuple[str, list[str]]] = field(default_factory=list)  # place and words


def is_pajek(text: str) -> bool:
    """Whether a line near the start declares *Vertices."""
    return any(
        re.match(r"\*\s*vertices\b", line, re.IGNORECASE) for _, line in islice(numbered_lines(text), 500)
    )


def read_pajek(text: str, context: Context) -> Instance:
    """The file's first network, with its relations reduced to one."""
    network = Network(context)
    vertices: dict[str, int] = {}
    links, first_mode = [], 0
    for section in _sections(text, context):
        if section.kind == "vertices" and not vertices:
            vertices = _read_vertices(section, network, context)
            first_mode = _first_mode(section, len(vertices), context)
        elif section.kind in _LINK_SECTIONS and vertices:
            links.append(section)
        elif vertices:
            context.assume(f"Read only the first network, and nothing from {section.place} on.")
            break
        elif section.kind != "network":
            raise context.error(section.place, "a Pajek network must begin with *Vertices and their number.")
    if not vertices:
        raise context.ask(
            "", "there is no *Vertices line, so this is no Pajek file.", "Check --format.", "format"
        )
    names = dict(_relations(links))
    layers: dict[str, None] = {}
    for section in links:
        heading = _RELATION.match(section.argument)
        relation = heading[1] if heading else "1"
        if section.kind == "matrix":
            layers[names.get(relation, relation)] = None
            _read_matrix(section, vertices, first_mode, names.get(relation, relation), network, context)
        else:
            layers |= _read_links(section, vertices, relation, names, network, context)
    return network.instance(unweighted=choose_layers(network, list(layers), context), meaning="signed")


def _sections(text: str, context: Context) -> Iterator[_Section]:
    section = None
    for number, line in numbered_lines(text):
        if heading := _HEADING.match(line):
            if section:
                yield section
            section = _Section(heading[1].casefold(), heading[2], f"line {number}")
            if section.kind == "vertices":
                context.declared_size(next(iter(words(section.argument)), ""), section.place)
        elif section and not line.startswith(("%", "#")):
            section.lines.append((f"line {number}", words(line)))
    if section:
        yield section


def _relations(sections: list[_Section]) -> Iterator[tuple[str, str]]:
    for section in sections:
        if (heading := _RELATION.match(section.argument)) and (name := heading[2].strip('" ')):
            yield heading[1], name


def _read_vertices(section: _Section, network: Network, context: Context) -> dict[str, int]:
    size = context.declared_size(words(section.argument)[0], section.place)
    labels = {str(number): str(number) for number in range(1, size + 1)}
    positions = {}
    for place, (number, *rest) in section.lines:
        number = _known(number, labels, place, context)
        labels[number] = (rest[0].strip() if rest else "") or number
        spot = [value for value in map(rough_value, rest[1:3]) if value is not None and math.isfinite(value)]
        if len(spot) == 2:
            positions[number] = (spot[0], -spot[1])  # Pajek's y axis points down
    vertices = dict(zip(labels, network.declare(list(labels.values()), list(labels)), strict=True))
    network.positions = {vertices[number]: spot for number, spot in positions.items()}
    return vertices


def _first_mode(section: _Section, size: int, context: Context) -> int:
    """In a two-mode network, a second number counts the vertices of the first kind. Otherwise this is 0."""
    first = whole_number([*words(section.argument), ""][1]) or 0
    if 0 < first < size and not context.options.bipartite:
        problem = (
            f"this network is two-mode: it links {first:,} vertices of one kind to {size - first:,} of another. "
            "To cluster one kind, project the network on it first."
        )
        raise context.choose(section.place, problem, [Choice("one graph of both kinds", {"bipartite": True})])
    return first if first < size else 0


def _known(word: str, numbers: Container[str], place: str, context: Context) -> str:
    if word.lstrip("0") not in numbers:
        raise context.error(place, f"{quote(word)} is not the number of a declared vertex. Check *Vertices.")
    return word.lstrip("0")


def _read_links(
    section: _Section,
    vertices: dict[str, int],
    relation: str,
    names: dict[str, str],
    network: Network,
    context: Context,
) -> dict[str, None]:
    """Add the links, and return the relations that they belong to."""
    links: list[tuple[int, int, str, str]] = []
    cells, signs = [], []
    sign_among = cache(partial(_sign_among, context=context))  # Most links have the same attributes.
    for place, line in section.lines:
        own = relation
        if line[0].endswith(":") and len(line) > 1:
            own, line = line[0][:-1], line[1:]
        first, layer = vertices[_known(line[0], vertices, place, context)], names.get(own, own)
        if section.kind.endswith("list"):
            context.check_rows(len(links) + len(line) - 1)
            others, sign = [(word, "1") for word in line[1:]], ""
        elif len(line) < 2:
            raise context.error(place, "a link needs the numbers of two vertices.")
        else:
            # Drawing options, such as "c Blue", may follow the ends directly.
            drawing = len(line) > 3 and line[2].isalpha() and not is_numeric(line[2])
            others = [(line[1], "1" if len(line) == 2 or drawing or line[2].startswith("[") else line[2])]
            # After the weight, networkx writes a link's other attributes as names and values.
            values = line[4::2]
            found = sign_among(tuple(line[3::2]), len(values))
            sign = "" if found is None else values[found]
        for word, cell in others:
            links.append((first, vertices[_known(word, vertices, place, context)], place, layer))
            cells.append(cell)
            signs.append(sign)
    context.check_rows(len(links))
    weights = signed_weights(
        cells, signs if any(signs) else None, len(cells), lambda i: links[i][2], context, None
    )
    for (u, v, place, layer), weight in zip(links, weights, strict=True):
        network.add(u, v, weight, place, layer)
    return dict.fromkeys(layer for *_, layer in links)


def _sign_among(names: tuple[str, ...], valued: int, context: Context) -> int | None:
    """Which of the first `valued` attributes holds the sign. Any that holds a measure is reported."""
    for name in filter(meaning_of, names):
        if name != "w":  # the width of the drawn line
            context.assume(f"Ignored the attribute {quote(name)}: a link's weight is its third entry.")
    return sign_heading(names, range(valued))


def _read_matrix(
    section: _Section,
    vertices: dict[str, int],
    first_mode: int,
    layer: str,
    network: Network,
    context: Context,
) -> None:
    size = len(vertices)
    entries = [(place, word) for place, line in section.lines for word in line]
    height, width = first_mode or size, size - first_mode
    if len(entries) != height * width:
        raise context.error(
            section.place,
            f"this *Matrix needs {height} × {width} entries, but has {len(entries):,}. Check *Vertices.",
        )

    def place(row: int, column: int) -> str:
        return f"{entries[row * width + column - first_mode][0]}, column {column - first_mode + 1}"

    cells = [[""] * size for _ in range(size)]
    for index, (_, word) in enumerate(entries):
        cells[index // width][first_mode + index % width] = word
    network.add_matrix(list(vertices.values()), parse_matrix(cells, place, context, None), place, layer)
