"""UCINET's DL files: full and half matrices, edge lists and node lists, one relation or several."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import numbered_lines
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.values import is_numeric, parse_weights
from pwcc.core.formats.graphs.layers import choose_layers
from pwcc.core.formats.tables.matrix import parse_matrix
from pwcc.core.instance import Instance
from pwcc.core.text import count, quote

Lines = list[tuple[str, list[str]]]  # place and words

_WORD = re.compile(r'"([^"]*)"|([^\s,]+)')
_DATA = re.compile(r"\bdata[ \t]*:", re.IGNORECASE)
_LABELS = re.compile(r"\b(?:(row|col|column|matrix|level)[ \t]+)?labels[ \t]*:", re.IGNORECASE)
_EMBEDDED = re.compile(r"\b(?:(row|col|column)[ \t]+)?labels[ \t=]+embedded[ \t]*:?", re.IGNORECASE)
_SETTING = re.compile(
    r"\b(n|nr|nc|nm)(?:\s*=\s*|\s+(?=\d))([^\s,]+)|\b(format|diagonal)[\s=]+([^\s,]+)", re.IGNORECASE
)
_LAYOUTS = {
    "fullmatrix": "full",
    "fm": "full",
    "upperhalf": "upper",
    "uh": "upper",
    "lowerhalf": "lower",
    "lh": "lower",
    "edgelist": "edges",
    "edgelist1": "edges",
    "el1": "edges",
    "nodelist": "nodes",
    "nodelist1": "nodes",
    "nl1": "nodes",
}
_MAX_RELATIONS = 1000


@dataclass(frozen=True)
class _Header:
    size: int
    layout: str
    diagonal: bool
    labels: list[str]
    layers: list[str]
    labels_in_rows: bool
    labels_above_columns: bool


def is_dl(text: str) -> bool:
    """Whether the text begins with DL and has its settings or data."""
    first = next((line for _, line in numbered_lines(text[:10_000]) if not line.startswith(("#", "%"))), "")
    return bool(
        re.match(r"dl\b", first, re.IGNORECASE) and (_DATA.search(text) or _SETTING.search(text[:200]))
    )


def read_dl(text: str, context: Context) -> Instance:
    """The network, with its relations reduced to one."""
    data = _DATA.search(text)
    header = _read_header(text[: data.start()] if data else text, context)
    if data is None:
        raise context.error("", 'a DL file needs the line "data:" above its values.')
    above = len(re.findall(r"\r\n?|\n", text[: data.end()]))
    lines = [(f"line {above + number}", _words(line)) for number, line in numbered_lines(text[data.end() :])]
    network = Network(context)
    numbers = [str(number) for number in range(1, header.size + 1)]
    if header.labels or not (header.labels_in_rows or header.labels_above_columns):
        network.declare(header.labels or numbers, numbers)
    read = _read_lists if header.layout in ("edges", "nodes") else _read_matrices
    read(_spelled_alike([line for line in lines if line[1]], header), header, network, context)
    if len(network.names) > header.size:
        raise context.error(
            "", f"the header says n={header.size}, but there are {len(network.names)} labels."
        )
    if unnamed := numbers[len(network.names) :]:
        network.declare([f"unnamed {number}" for number in unnamed], unnamed)
        context.assume(f"Kept {count(len(unnamed), 'vertex', 'vertices')} that n counts but no line names.")
    return network.instance(unweighted=choose_layers(network, header.layers, context), meaning="signed")


def _words(text: str) -> list[str]:
    return [bare or quoted.strip() for quoted, bare in _WORD.findall(text)]


def _spelled_alike(lines: Lines, header: _Header) -> Lines:
    """UCINET ignores case, so each label gets its first spelling, unless n counts every spelling as a vertex."""
    labels = header.labels or dict.fromkeys(
        word
        for _, line in lines
        for word in line[: 2 if header.layout == "edges" else None]
        if not is_numeric(word) and word not in "!|"
    )
    if not header.labels and len(labels) == header.size:
        return lines
    first = {label.casefold(): label for label in reversed(labels)}
    kept = set(header.labels)
    return [
        (place, [word if word in kept else first.get(word.casefold(), word) for word in line])
        for place, line in lines
    ]


def _read_header(text: str, context: Context) -> _Header:
    embedded = {side.casefold()[:3] for side in _EMBEDDED.findall(text)}
    first, *rest = _LABELS.split(_EMBEDDED.sub(" ", text))
    # Settings may follow a list of labels, but a label may be "N" or "format": there they need their "=".
    later = [found[0] for part in rest[1::2] for found in _SETTING.finditer(part) if "=" in found[0]]
    settings = {
        (a or c).casefold(): (b or d).casefold() for a, b, c, d in _SETTING.findall(" ".join([first, *later]))
    }
    size = context.declared_size(settings.get("n") or settings.get("nr", ""), "header")
    layout = settings.get("format", "fullmatrix")
    if settings.get("nc", str(size)) != str(size) or layout.endswith("2"):
        raise context.error("header", "this network is two-mode. Rows and columns must be the same vertices.")
    if layout not in _LAYOUTS:
        raise context.error(
            "header", f"the format {quote(layout)} is not read. Export as fullmatrix or edgelist1."
        )
    if settings.get("nm", "1") not in map(str, range(1, _MAX_RELATIONS + 1)):
        raise context.error("header", f"nm must be between 1 and {_MAX_RELATIONS}.")
    lists = {
        (side or "row").casefold()[:3]: _words(
            _SETTING.sub(lambda found: "" if "=" in found[0] else found[0], part)
        )
        for side, part in zip(rest[::2], rest[1::2], strict=True)
    }
    labels = lists.get("row") or lists.get("col") or []
    if labels and len(labels) != size:
        raise context.error(
            "header", f"n is {size}, but there are {count(len(labels), 'label')}. Quote labels with spaces."
        )
    if list(map(str.casefold, lists.get("col", labels))) != list(map(str.casefold, labels)):
        raise context.error(
            "header", "the row and column labels differ. Give the same labels in the same order."
        )
    numbers = [str(number + 1) for number in range(int(settings.get("nm", "1")))]
    layers = lists.get("mat") or lists.get("lev") or []
    return _Header(
        size,
        _LAYOUTS[layout],
        not settings.get("diagonal", "").startswith(("a", "n")),
        labels,
        layers if len(set(layers)) == len(layers) == len(numbers) else numbers,
        bool(embedded & {"", "row"}),
        bool(embedded & {"", "col"}),
    )


def _read_lists(lines: Lines, header: _Header, network: Network, context: Context) -> None:
    known = {name: vertex for vertex, name in enumerate(network.names)}
    if not header.labels_in_rows:
        known |= {str(vertex + 1): vertex for vertex in range(header.size)}

    def vertex(word: str, place: str) -> int:
        if word in known:
            return known[word]
        if header.labels or not header.labels_in_rows:
            raise context.error(place, f"{quote(word)} is not one of the {header.size} declared vertices.")
        return network.vertex(word, place)

    layers = iter(header.layers)
    layer, cells = next(layers), []
    links: list[tuple[int, int, str, str]] = []
    for place, line in lines:
        if line in (["!"], ["|"]):
            layer = next(layers, "")
            continue
        if not layer or (header.layout == "edges" and len(line) > 3):
            raise context.error(
                place, "this is more than the header declares: two vertices and a value, nm times."
            )
        context.check_rows(len(links) + (len(line) - 1 if header.layout == "nodes" else 1))
        first = vertex(line[0], place)
        for word in line[1:2] if header.layout == "edges" else line[1:]:
            links.append((first, vertex(word, place), place, layer))
            cells.append(line[2] if header.layout == "edges" and len(line) == 3 else "1")
    for (u, v, place, layer), weight in zip(
        links, parse_weights(cells, lambda i: links[i][2], context), strict=True
    ):
        network.add(u, v, weight, place, layer)


def _read_matrices(lines: Lines, header: _Header, network: Network, context: Context) -> None:
    entries = ((place, word) for place, line in lines for word in line if word != "!")
    for layer in header.layers:
        _read_matrix(entries, header, layer, network, context)
    for place, _ in entries:
        raise context.error(
            place, "there are more values than the header declares. Check n, nm and the format."
        )


def _read_matrix(
    entries: Iterator[tuple[str, str]], header: _Header, layer: str, network: Network, context: Context
) -> None:
    def take(number: int) -> list[tuple[str, str]]:
        taken = list(islice(entries, number))
        if len(taken) < number:
            raise context.error(
                "", "there are fewer values than the header declares. Check n, nm and the format."
            )
        return taken

    size = header.size
    across = [network.vertex(word, place) for place, word in take(size * header.labels_above_columns)]
    down, cells, places = [], [[""] * size for _ in range(size)], {}
    for row in range(size):
        down += [network.vertex(word, place) for place, word in take(header.labels_in_rows)]
        span = {"full": range(size), "upper": range(row, size), "lower": range(row + 1)}[header.layout]
        columns = [column for column in span if column != row or header.diagonal]
        for column, (where, word) in zip(columns, take(len(columns)), strict=True):
            cells[row][column], places[row, column] = word, where
    vertices = down or across or list(range(size))
    if (across and across != vertices) or len(set(vertices)) < size:
        raise context.error("", "rows and columns must have the same distinct labels, in the same order.")

    def place(row: int, column: int) -> str:
        return f"{places[row, column]}, column {column + 1}"

    network.add_matrix(vertices, parse_matrix(cells, place, context, "point"), place, layer)
