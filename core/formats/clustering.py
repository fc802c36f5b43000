"""A clustering of the user's own."""

from collections.abc import Iterable

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import check_lines, decode, unpack
from pwcc.core.formats.common.names import label_key, natural_key, unguard
from pwcc.core.formats.common.table import MAX_TITLE_ROWS, Table, heading_key
from pwcc.core.formats.common.values import refuse_unsaved
from pwcc.core.formats.graphs.attributed import as_text
from pwcc.core.formats.graphs.node_link import parse_json
from pwcc.core.formats.tables.delimited import split_text
from pwcc.core.formats.tables.workbook import is_workbook, read_workbook
from pwcc.core.instance import Instance, name_key
from pwcc.core.partition import Partition
from pwcc.core.text import count, quote, some

Entry = tuple[str, str, str]  # place, vertex, cluster

_VERTEX = ("vertex", "name", "node", "id", "point", "uniqueid", "item")
_CLUSTER = (
    "cluster",
    "clusterid",
    "community",
    "group",
    "class",
    "modularityclass",
    "partition",
    "membership",
    "label",
)


def read_clustering(data: bytes, filename: str, instance: Instance) -> Partition:
    """Read a clustering that names each vertex of the instance once.

    The file holds `vertex,cluster` rows, one cluster on each line, or one label on each line in the order of
    `instance.listing`. Or it is JSON: a list of clusters or of labels, an object from vertex to cluster, or the
    output of `pwcc solve --json`.

    >>> read_clustering(b"vertex,cluster\\n0,a\\n1,a", "mine.csv", Instance([[0, 1], [1, 0]]))
    Partition([0, 0])
    """
    context = Context(filename)
    data = unpack(data, context)
    if is_workbook(data):
        entries = _from_table(read_workbook(data, context), instance, context)
    elif (text := decode(data, context)).lstrip().startswith(("{", "[")):
        entries = _from_json(text, instance, context)
    else:
        check_lines(text, context)
        entries = _from_table(split_text(text, context), instance, context)
    return _partition(entries, instance, context)


def _from_json(text: str, instance: Instance, context: Context) -> list[Entry]:
    document = parse_json(text, context)
    if isinstance(document, dict) and isinstance(document.get("clusters"), list):
        document = document["clusters"]
    if isinstance(document, dict):
        if not all(isinstance(value, list) for value in document.values()):
            return [("", vertex, as_text(cluster)) for vertex, cluster in document.items()]
        document = list(document.values())
    if isinstance(document, list) and document and not any(isinstance(x, list | dict) for x in document):
        return _in_order(
            [(f"label {i}", as_text(label)) for i, label in enumerate(document, 1)], instance, context
        )
    if not isinstance(document, list) or not all(isinstance(cluster, list) for cluster in document):
        raise context.error("", 'expected a list of clusters, such as [["a", "b"], ["c"]].')
    return [
        (f"cluster {number}", vertex if isinstance(vertex, str) else as_text(vertex), str(number))
        for number, cluster in enumerate(document, 1)
        for vertex in cluster
    ]


def _from_table(table: Table, instance: Instance, context: Context) -> list[Entry]:
    rows, names = table.head, set(map(name_key, instance.names))
    if not table.complete:
        raise context.error("", f"there are far more rows than the instance has vertices ({instance.n}).")
    if labels := _bare_labels(table, instance):
        return _in_order(labels, instance, context)
    for index, row in enumerate(rows[:MAX_TITLE_ROWS]):
        keys = [heading_key(cell) for cell in row.cells]
        vertex, cluster = ([keys.index(key) for key in known if key in keys] for known in (_VERTEX, _CLUSTER))
        if cluster and len(keys) > 1 and row.cells[cluster[0]] not in names:
            column = vertex[0] if vertex else int(cluster[0] == 0)
            return [(table.place(r), unguard(r.cell(column)), r.cell(cluster[0])) for r in rows[index + 1 :]]
    start = next((index for index, row in enumerate(rows) if name_key(unguard(row.cells[0])) in names), 0)
    rows = rows[start:]  # what stands above the first vertex is a header or a title
    by_line = [
        (table.place(row), unguard(cell), str(row.number)) for row in rows for cell in row.cells if cell
    ]
    widths = {len(row.cells) for row in rows}
    if (
        sorted(name_key(vertex) for _, vertex, _ in by_line) == sorted(names)
        or 2 not in widths
        or max(widths) > 2
    ):
        return by_line
    return [(table.place(row), unguard(row.cell(0)), row.cell(1)) for row in rows]


def _bare_labels(table: Table, instance: Instance) -> list[tuple[str, str]]:
    """The places and labels of a file that names no vertex: one column, perhaps after row numbers, or one row."""
    rows, size, names = table.head, instance.n, set(map(name_key, instance.names))
    if len(rows) == 1:
        labels = [(f"label {number}", cell) for number, cell in enumerate(rows[0].cells, 1)]
        return (
            labels if len(labels) == size and {name_key(unguard(cell)) for _, cell in labels} != names else []
        )
    header = rows[0].cells
    numbered = len(header) == 2 and not header[0]  # as pandas and R save a vector
    body = rows[numbered or len(rows) == size + 1 or header[0].casefold() == "*vertices" :]
    firsts = [name_key(unguard(row.cells[0])) for row in body]
    if (
        numbered
        and set(firsts) != names
        and firsts in ([str(i + one) for i in range(size)] for one in (0, 1))
    ):
        return [(table.place(row), row.cell(1)) for row in body]
    if any(len(row.cells) > 1 for row in body):
        return []
    # Vertices, each alone on its line, are clusters of one.
    alone = len(set(firsts)) == len(firsts) and set(firsts) <= names
    extra = len(rows) == size + 1 and any(row.cells == header for row in body)
    return [] if alone else [(table.place(row), row.cells[0]) for row in (rows if extra else body)]


def _in_order(labels: list[tuple[str, str]], instance: Instance, context: Context) -> list[Entry]:
    if len(labels) != instance.n:
        problem = f"there are {count(len(labels), 'label')} for {count(instance.n, 'vertex', 'vertices')}."
        if len(labels) == instance.n + 1:
            problem += f" If {quote(labels[0][1])} at the start is a header, as pandas writes one, remove it."
        raise context.error("", f"{problem} Give one for each, or write rows as vertex,cluster.")
    if not instance.listing:
        raise context.error(
            "",
            "these are labels without names, and the instance's file gives its vertices no clear order. "
            "Write rows as vertex,cluster.",
        )
    return [(place, name, label) for (place, label), name in zip(labels, instance.listing, strict=True)]


def _partition(entries: Iterable[Entry], instance: Instance, context: Context) -> Partition:
    names, labels = set(map(name_key, instance.names)), dict[str, str]()
    for place, given, label in entries:
        vertex = name_key(given)
        cluster = label_key(label)
        refuse_unsaved([given, label], context)
        if vertex not in names:
            raise context.error(
                place, f"the instance has no vertex {quote(vertex)}. Its vertices are {some(instance.names)}."
            )
        if not cluster or cluster.casefold() in ("nan", "n/a", "#n/a", "null"):
            raise context.error(place, f"{quote(vertex)} has no cluster. Write rows as vertex,cluster.")
        if labels.setdefault(vertex, cluster) != cluster:
            raise context.error(place, f"{quote(vertex)} is in two clusters. Keep it in one.")
    if absent := sorted(names - set(labels), key=natural_key):
        raise context.error(
            "",
            f"no cluster holds {count(len(absent), 'vertex', 'vertices')}: {some(absent)}. List them all.",
        )
    return Partition([labels[name_key(name)] for name in instance.names])
