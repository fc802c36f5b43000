"""The choices that say how a file is read."""

from __future__ import annotations

import codecs
import math
from dataclasses import dataclass, fields, replace
from numbers import Integral, Real
from typing import Any, Literal, get_args

from pwcc.core.errors import InputError
from pwcc.core.points import Metric
from pwcc.core.repair import RepairMethod

Format = Literal[
    "edges",
    "matrix",
    "points",
    "consensus",
    "adjacency",
    "cplib",
    "cm",
    "pace",
    "multicut",
    "mtx",
    "pajek",
    "dl",
    "graphml",
    "gexf",
    "gml",
    "json",
]
ValueKind = Literal["signed", "distance", "similarity"]
Delimiter = Literal["comma", "semicolon", "tab", "space", "pipe"]
DecimalMark = Literal["point", "comma"]
IdKind = Literal["numbers", "text"]
Combine = Literal["sum", "mean", "min", "max"]

CHOICES: dict[str, tuple[str, ...]] = {
    "format": get_args(Format),
    "values": get_args(ValueKind),
    "delimiter": get_args(Delimiter),
    "decimal": get_args(DecimalMark),
    "ids": get_args(IdKind),
    "combine": get_args(Combine),
    "metric": get_args(Metric),
    "repair": get_args(RepairMethod),
}


FORMAT_NAMES: dict[Format, str] = {
    "edges": "an edge list",
    "matrix": "a matrix",
    "points": "a table of points",
    "consensus": "a table of clusterings",
    "adjacency": "an adjacency list",
    "cplib": "CP-Lib",
    "cm": "a cost matrix",
    "pace": "PACE",
    "multicut": "MULTICUT",
    "mtx": "Matrix Market",
    "pajek": "Pajek",
    "dl": "UCINET DL",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "gml": "GML",
    "json": "node-link JSON",
}

_ANY = {"format", "encoding", "decimal", "repair"}
_TABLE = _ANY | {"delimiter", "header", "sheet"}
_PAIRS = _ANY | {"values", "threshold", "missing", "combine"}
_ATTRIBUTES = _PAIRS | {"weight_column", "sign_column"}
_ITEMS = _TABLE | {"columns", "name_column", "skip_incomplete"}
# The options that each format acts on.
OPTIONS_OF: dict[Format, set[str]] = {
    "edges": _TABLE | _ATTRIBUTES | {"source_column", "target_column", "bipartite", "ids"},
    "matrix": _TABLE | _PAIRS,
    "points": _ITEMS | {"metric", "standardize", "label_column", "threshold", "neighbours"},
    "consensus": _ITEMS,
    "adjacency": _TABLE | _PAIRS | {"ids"},
    "cplib": _PAIRS - {"combine"},
    "cm": _PAIRS - {"combine"},
    "pace": _PAIRS,
    "multicut": _PAIRS,
    "mtx": _PAIRS,
    "pajek": _PAIRS | {"layers", "bipartite"},
    "dl": _PAIRS | {"layers"},
    "graphml": _ATTRIBUTES,
    "gexf": _ATTRIBUTES,
    "gml": _ATTRIBUTES,
    "json": _ATTRIBUTES,
}
# To read on without one of these would answer another question. Any other option is at worst idle.
DEFINING = (OPTIONS_OF["points"] - _TABLE) | {"values"}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a file. None means: work it out from the file, and say what was assumed.

    Each field is the command line's flag of the same name. A column is given by its heading, or by its
    position counted from 1.

    >>> ReadOptions(combine="sum", missing=-1).combine
    'sum'
    """

    format: Format | None = None
    encoding: str | None = None
    delimiter: Delimiter | None = None
    decimal: DecimalMark | None = None
    header: bool | None = None
    sheet: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    weight_column: str | None = None  # also an edge attribute; "none" ignores the weights
    sign_column: str | None = None
    bipartite: bool | None = None  # whether the two ends are ids in two datasets
    ids: IdKind | None = None  # as numbers, 7 and 07 are one vertex
    values: ValueKind | None = None  # distances and similarities get their signs from `threshold`
    layers: tuple[str, ...] = ()  # relations to add up; "-NAME" counts as negative
    combine: Combine | None = None  # for a pair that has several values
    missing: float | None = None  # the signed weight of the pairs that are not listed
    repair: RepairMethod | None = None

    # A table of points, with one sign rule: label_column, threshold or neighbours.
    columns: tuple[str, ...] = ()
    name_column: str | None = None
    metric: Metric = "euclidean"
    standardize: bool = False
    skip_incomplete: bool = False
    label_column: str | None = None
    threshold: float | None = None
    neighbours: int | None = None

    def __post_init__(self) -> None:
        for field, choices in CHOICES.items():
            value = getattr(self, field)
            if value not in choices and (value is not None or field == "metric"):
                raise InputError(f"{field} must be one of {', '.join(choices)}, not {value!r}.")
        for field in ("layers", "columns"):
            value = getattr(self, field)
            object.__setattr__(self, field, (value,) if isinstance(value, str) else tuple(map(str, value)))
        for field in (
            "sheet",
            *(f"{x}_column" for x in ("source", "target", "weight", "sign", "name", "label")),
        ):
            if getattr(self, field) is not None:
                object.__setattr__(self, field, str(getattr(self, field)))
        self._check_encoding()
        self._check_numbers()
        rules = [self.label_column, self.threshold, self.neighbours]
        if sum(rule is not None for rule in rules) > 1:
            raise InputError("Give one sign rule only: --label-column, --threshold or --neighbours.")
        if self.values == "signed" and self.threshold is not None:
            raise InputError("Signed weights take no threshold. Leave it out, or pass --values similarity.")
        if self.format is not None:
            self._check_format(self.format)

    def given(self) -> list[str]:
        """The names of the options that are set."""
        return [field.name for field in fields(self) if getattr(self, field.name) != field.default]

    def _check_format(self, kind: Format) -> None:
        if foreign := [name for name in foreign_options(self, kind) if name in DEFINING]:
            raise InputError(f"{flag(foreign[0])} does not go with --format {kind}.")
        if kind in ("cplib", "pajek") and self.threshold is not None and self.values is None:
            raise InputError(
                f"{FORMAT_NAMES[kind]} does not say what its values are. "
                "With --threshold, pass --values distance or --values similarity."
            )

    def _check_encoding(self) -> None:
        if self.encoding is None:
            return
        try:
            "".encode(
                codecs.lookup(self.encoding).name
            )  # also refuses codecs such as zlib, which give no text
        except (LookupError, TypeError, ValueError):
            raise InputError(
                f"encoding must be a text encoding such as utf-8, cp1252 or cp1251, not {self.encoding!r}."
            ) from None

    def _check_numbers(self) -> None:
        if self.missing is not None and not (isinstance(self.missing, Real) and math.isfinite(self.missing)):
            raise InputError(f"missing must be a finite number such as 0 or -1, not {self.missing!r}.")
        if self.threshold is not None:
            if not (isinstance(self.threshold, Real) and math.isfinite(self.threshold)):
                raise InputError(f"threshold must be a finite number, not {self.threshold!r}.")
            if float(self.threshold) < 0 and self.values != "similarity":
                raise InputError(
                    f"threshold must be a distance of 0 or more, not {self.threshold!r}, "
                    "unless the values are similarities (--values similarity)."
                )
        if self.neighbours is not None and not (
            isinstance(self.neighbours, Integral) and int(self.neighbours) >= 1
        ):
            raise InputError(f"neighbours must be a whole number of 1 or more, not {self.neighbours!r}.")


def flag(option: str) -> str:
    """The flag that sets a field of `ReadOptions`."""
    return "--" + option.replace("_", "-")


def foreign_options(options: ReadOptions, kind: Format) -> list[str]:
    """The options that are set, but that this format does not act on."""
    return [name for name in options.given() if name not in OPTIONS_OF[kind]]


def without_foreign_options(options: ReadOptions, kind: Format) -> ReadOptions:
    """The options for a fresh start in this format."""
    dropped = {*foreign_options(options, kind), "format"}
    if "values" in dropped:
        dropped.add("threshold")
    defaults: dict[str, Any] = {field.name: field.default for field in fields(options)}
    return replace(options, **{name: defaults[name] for name in dropped})
