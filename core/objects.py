"""`Instance.from_…`: NumPy, SciPy, pandas and networkx objects, read by the same rules as files."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pwcc.core.errors import InputError
from pwcc.core.formats.common.answers import with_working_answers
from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import Meaning
from pwcc.core.formats.common.names import guard
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.options import Combine, Format, ReadOptions, ValueKind, foreign_options
from pwcc.core.formats.common.table import Table, is_total, make_rows
from pwcc.core.formats.common.values import is_number, unlisted_or_refused
from pwcc.core.formats.graphs.attributed import as_text, read_graph
from pwcc.core.formats.reading import announce, conclude
from pwcc.core.formats.tables.choosing import read_table
from pwcc.core.formats.tables.condensed import vertices_for
from pwcc.core.instance import (
    MAX_VERTICES,
    MAX_WEIGHT,
    Instance,
    checked_names,
    real_array,
    square_matrix,
    weight_problem,
)
from pwcc.core.points import Metric, Points
from pwcc.core.text import quote

_FLAG = re.compile(r"--(no-)?([a-z][a-z-]*)( '[^']*'| (?!or\b)[^\s;]*[^\s;,.])?(?=( --)?)")


class _KeywordContext(Context):
    """Spells options as the keyword arguments that the caller has, where a file's messages name flags."""

    def __init__(
        self, filename: str, options: ReadOptions | None, keywords: dict[str, str] | None = None
    ) -> None:
        super().__init__(filename, options)
        self._keywords = keywords or {}

    def spelled(self, advice: str) -> str:
        """The advice, with each flag as a keyword argument."""
        advice = advice.replace("--combine sum, mean, min or max", 'combine="sum", "mean", "min" or "max"')
        return _FLAG.sub(self._keyword, advice)

    def _keyword(self, found: re.Match[str]) -> str:
        negated, option, value, more = found.groups()
        option = option.replace("-", "_")
        name, comma = self._keywords.get(option, option), "," if more else ""
        if option in ("header", "bipartite", "standardize", "skip_incomplete"):
            return f"{name}={not negated}{value or ''}{comma}"
        value = (value or "").strip()
        if option in ("missing", "threshold", "neighbours") and is_number(value):
            return f"{name}={value}{comma}"
        if value == "none" and option in self._keywords:
            return f"{name}=None{comma}"
        if value in ("", "and", "for", "to", "changes"):
            return f"{name}= {value}".rstrip()
        text = value.strip("'")
        return f"{name}={tuple(text.split(',')) if option in ('columns', 'layers') else repr(text)}{comma}"


def from_networkx(
    graph: Any,
    *,
    weight: str | None = "weight",
    sign: str | None = "sign",
    missing: float | None = None,
    combine: Combine | None = None,
    values: ValueKind | None = None,
    threshold: float | None = None,
) -> Instance:
    """From any networkx graph. Vertices are named `str(node)` and put in natural order.

    `weight` and `sign` name edge attributes; None ignores them. Pairs with no edge get the signed weight
    `missing`: by default 0, or −1 if the edges have neither weights nor signs. `combine` merges parallel
    or opposite edges. `values` and `threshold` are as in `from_numpy`.

    >>> import networkx as nx
    >>> Instance.from_networkx(nx.path_graph(3), missing=-2).signed[0].tolist()
    [0.0, 1.0, -2.0]
    """
    if not all(hasattr(graph, member) for member in ("nodes", "edges", "is_directed")):
        raise InputError(f"graph must be a networkx graph, not {type(graph).__name__}.")
    # The usual names may be absent from the graph; any other is a mistake if it is.
    options = ReadOptions(
        weight_column=None if weight == "weight" else str(weight),
        sign_column=None if sign == "sign" else str(sign),
        missing=missing,
        combine=combine,
        values=values,
        threshold=threshold,
    )
    context = _KeywordContext("graph", options, {"weight_column": "weight", "sign_column": "sign"})
    if len(graph) > MAX_VERTICES:
        raise context.too_many("", f"there are {len(graph):,}")
    names = checked_names(graph.nodes, len(graph))
    nodes = dict(zip(names, (attributes for _, attributes in graph.nodes(data=True)), strict=True))
    name_of = dict(zip(graph.nodes, names, strict=True))
    edges = [(name_of[u], name_of[v], attributes) for u, v, attributes in graph.edges(data=True)]
    return _announce("edges", read_graph(nodes, edges, context, labelled=False), context)


def from_numpy(
    matrix: Any,
    names: Iterable[str] | None = None,
    *,
    missing: float | None = None,
    combine: Combine | None = None,
    values: ValueKind | None = None,
    threshold: float | None = None,
) -> Instance:
    """From a signed matrix, one triangle of it, or a 0/1 adjacency matrix. Rows keep their order.

    A pair that a SciPy sparse matrix does not store has no value. Nor has one that is masked, or NaN with `missing`.

    Pairs that hold 0 get the signed weight `missing`: by default 0, or −1 in a 0/1 matrix. `combine`
    merges the two halves of an asymmetric matrix.

    With `values="distance"`, a pair is positive up to `threshold` and weighs its distance. With
    `values="similarity"`, its signed weight is its value minus `threshold`.

    >>> Instance.from_numpy([[0, 1, 3], [1, 0, 2], [3, 2, 0]], values="distance", threshold=2).signed[0].tolist()
    [0.0, 1.0, -3.0]
    """
    options = ReadOptions(missing=missing, combine=combine, values=values, threshold=threshold)
    context = _KeywordContext("matrix", options)
    if isinstance(matrix, np.ndarray) and matrix.ndim == 1 and (size := vertices_for(len(matrix))):
        if size > MAX_VERTICES:
            raise context.too_many("", f"these are the pairs of {size:,}")
        upper = np.zeros((size, size))
        upper[np.triu_indices(size, 1)] = real_array(matrix, "matrix")
        return _announce("matrix", _read_matrix(upper + upper.T, names, context, "unknown"), context)
    return _announce("matrix", _read_matrix(matrix, names, context, "signed"), context)


def from_pandas(frame: Any, options: ReadOptions | None = None) -> Instance:
    """From a DataFrame with pairs, a matrix, points or clusterings, read as its file would be.

    Its index counts as its first column, unless it only numbers the rows.
    """
    if not all(hasattr(frame, member) for member in ("columns", "index", "itertuples")):
        raise InputError(f"frame must be a pandas DataFrame, not {type(frame).__name__}.")
    context = _KeywordContext("DataFrame", options)
    headings = [as_text(column) for column in frame.columns]
    numbered = headings == [str(position) for position in range(len(headings))]
    if _is_labelled_square(frame, headings, numbered, context.options):
        rows = [as_text(label) for label in frame.index]
        square = frame.iloc[:, [headings.index(name) for name in rows]]
        return _announce("matrix", _read_matrix(square, rows, context, None, keep_order=False), context)
    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        headings = [as_text(name) for name in frame.index.names] + headings
        frame, numbered = frame.reset_index(allow_duplicates=True), False
    context.options = replace(context.options, header=not numbered)
    absent = frame.isna().to_numpy()

    def cells() -> Iterator[tuple[int, list[str]]]:
        if not numbered:
            yield -1, headings
        for index, row in enumerate(frame.itertuples(index=False, name=None)):
            yield index, ["" if gap else _cell(value) for value, gap in zip(row, absent[index], strict=True)]

    table = Table(lambda: make_rows(cells()), context, unit="row", decimal="point")
    return _announce(*with_working_answers(partial(read_table, table), context, 5 * frame.size), context)


def from_points(
    points: ArrayLike,
    names: Iterable[str] | None = None,
    *,
    metric: Metric = "euclidean",
    standardize: bool = False,
    labels: Iterable[object] | None = None,
    threshold: float | None = None,
    neighbours: int | None = None,
) -> Instance:
    """From one row of coordinates for each vertex, with distances as weights. Rows keep their order.

    Give one sign rule. A pair is positive if its `labels` are equal, if it is at most `threshold` apart,
    or if one point is among the other's `neighbours` nearest.

    >>> Instance.from_points([[0, 0], [3, 4], [0, 1]], threshold=2).signed[0].tolist()
    [0.0, -5.0, 1.0]
    """
    # Making options of the arguments checks them.
    ReadOptions(metric=metric, threshold=threshold)
    ReadOptions(neighbours=neighbours)
    array = real_array(points, "points")
    array = array[:, None] if array.ndim == 1 else array
    if array.ndim != 2:
        raise InputError("points must have one row of coordinates for each vertex.")
    return Points(
        names=checked_names(names, len(array)),
        columns=tuple(map(str, range(array.shape[1]))),
        values=array,
        metric=metric,
        standardize=standardize,
        labels=None if labels is None else tuple(map(str, labels)),
        threshold=threshold,
        neighbours=neighbours,
    ).instance


def _announce(kind: Format, found: Instance | Points, context: Context) -> Instance:
    return announce(conclude(kind, found, context), stacklevel=4)


def _cell(value: object) -> str:
    if isinstance(value, list | dict):
        return str(value)  # as `to_csv` writes it
    # The readers take a leading apostrophe for a spreadsheet's; here it is part of the name.
    return guard(value) if isinstance(value, str) and value.startswith("'") else as_text(value)


def _is_labelled_square(frame: Any, headings: list[str], numbered: bool, options: ReadOptions) -> bool:
    for_another = set(foreign_options(options, "matrix")) - {"layers"}
    if options.format not in (None, "matrix") or for_another or len(frame) != len(headings):
        return False
    # Without labels, a square may also hold points.
    if numbered and options.threshold is not None and (options.format, options.values) == (None, None):
        return False
    # A small frame with no labels at all may be an edge list, which the readers of tables can tell.
    if numbered and len(frame) < 5 and options.format is None and np.any(np.diagonal(frame.to_numpy()) != 0):
        return False
    return sorted(map(as_text, frame.index)) == sorted(headings) and not any(map(is_total, headings))


def _read_matrix(
    values: Any,
    names: Iterable[str] | None,
    context: Context,
    meaning: Meaning | None,
    *,
    keep_order: bool = True,
) -> Instance:
    matrix = square_matrix(values, "matrix")
    labels = checked_names(names, len(matrix))
    shown = (
        [str(vertex) for vertex in range(len(matrix))] if names is None else [quote(name) for name in labels]
    )

    def place(row: int, column: int) -> str:
        return f"row {shown[row]}, column {shown[column]}"

    masked = np.ma.getmaskarray(values) if np.ma.isMaskedArray(values) else False
    unusable = ~((np.abs(matrix) <= MAX_WEIGHT) | np.eye(len(matrix), dtype=bool) | masked)
    for row, column in np.argwhere(unusable & ~np.isnan(matrix))[:1]:
        raise context.error(
            place(row, column), f"the weight is {weight_problem(matrix[row, column])}. Give a finite number."
        )
    for row, column in np.argwhere(unusable)[:1] if context.options.missing is None else ():
        raise unlisted_or_refused(place(row, column), "is NaN (not a number). Give a number.", context)
    if hasattr(values, "tocoo"):
        stored = np.zeros(matrix.shape, dtype=bool)
        stored[values.tocoo().row, values.tocoo().col] = True
        matrix[~(stored | stored.T)] = np.nan
    network = Network(context)
    network.add_matrix([network.vertex(name) for name in labels], matrix, place)
    return network.instance(unweighted=network.only_ones(), meaning=meaning, keep_order=keep_order)
