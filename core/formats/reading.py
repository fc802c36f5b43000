"""From a file to an instance, with an account of how it was read."""

import logging
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path

from pwcc.core.arrays import pair_sum
from pwcc.core.formats.common.answers import with_working_answers
from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import MAX_BYTES, check_lines, check_words, decode, unpack
from pwcc.core.formats.common.notes import Note
from pwcc.core.formats.common.options import (
    DEFINING,
    FORMAT_NAMES,
    Format,
    ReadOptions,
    flag,
    foreign_options,
)
from pwcc.core.formats.graphs.cost_matrix import is_cost_matrix, read_cost_matrix
from pwcc.core.formats.graphs.cplib import is_cplib, read_cplib
from pwcc.core.formats.graphs.gexf import is_gexf, read_gexf
from pwcc.core.formats.graphs.gml import is_gml, read_gml
from pwcc.core.formats.graphs.graphml import read_graphml
from pwcc.core.formats.graphs.matrix_market import is_matrix_market, read_matrix_market
from pwcc.core.formats.graphs.multicut import is_multicut, read_multicut
from pwcc.core.formats.graphs.node_link import read_node_link
from pwcc.core.formats.graphs.pace import is_pace, read_pace
from pwcc.core.formats.graphs.pajek import is_pajek, read_pajek
from pwcc.core.formats.graphs.ucinet import is_dl, read_dl
from pwcc.core.formats.tables.choosing import read_table
from pwcc.core.formats.tables.delimited import split_text
from pwcc.core.formats.tables.workbook import is_workbook, read_workbook
from pwcc.core.instance import Instance
from pwcc.core.points import Points
from pwcc.core.repair import repair
from pwcc.core.text import count

_XML = re.compile(r"\s*<(?:\?xml|!--|!doctype|(?:\w+:)?graphml)", re.IGNORECASE)
_JSON = re.compile(r'\s*(?://.*\s*)?(?:\{\s*["}]|\[\s*[{\[\]])')
# The formats that declare themselves, each with its test and its reader. The contents decide, since .txt, .dat and
# .net are used for anything.
_DECLARED: dict[Format, tuple[Callable[[str], object], Callable[[str, Context], Instance]]] = {
    "gexf": (is_gexf, read_gexf),
    "graphml": (_XML.match, read_graphml),
    "json": (_JSON.match, read_node_link),
    "mtx": (is_matrix_market, read_matrix_market),
    "pace": (is_pace, read_pace),
    "multicut": (is_multicut, read_multicut),
    "dl": (is_dl, read_dl),
    "pajek": (is_pajek, read_pajek),
    "gml": (is_gml, read_gml),
    "cm": (is_cost_matrix, read_cost_matrix),
}
_READERS = {kind: reader for kind, (_, reader) in _DECLARED.items()} | {"cplib": read_cplib}
# No table begins as these do, yet each could be misread as one.
_UNMISTAKABLE = ("mtx", "pace", "multicut")
# These count their edges themselves, since one may take many lines.
_NESTED = ("gexf", "graphml", "json", "gml")


@dataclass(frozen=True)
class Reading:
    """An instance, with notes on how it was read. A `Note` is a string."""

    instance: Instance
    notes: tuple[Note, ...]
    assumptions: tuple[Note, ...] = ()  # those of the notes that the user should check
    format: Format = "edges"
    points: Points | None = None  # what a table of points held


def read_bytes(data: bytes, filename: str, options: ReadOptions | None = None) -> Reading:
    """Read the contents of a file in any known format. The name is used in messages only.

    >>> read_bytes(b"source,target,weight\\nAnn,Bo,-2", "pairs.csv").instance.names
    ('Ann', 'Bo')
    """
    return read_with(data, Context(filename, options))


def read_file(path: str | PathLike[str], options: ReadOptions | None = None) -> Reading:
    """Read a file on disk. A URL is never fetched."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a valid path"
        raise Context(str(path)).error("", f"the file cannot be opened ({reason}). Check its path.") from None
    return read_bytes(data, Path(path).name, options)


def read_instance(path: str | PathLike[str], options: ReadOptions | None = None) -> Instance:
    """Read a file on disk. What was assumed becomes a warning, and the other notes go to the log "pwcc"."""
    return announce(read_file(path, options), stacklevel=3)


def read_with(data: bytes, context: Context) -> Reading:
    """As `read_bytes`, for a caller that wants the context's findings too."""
    return with_working_answers(partial(read_once, data), context, trial_size(data))


def trial_size(data: bytes) -> int:
    """Roughly how much text a reading of this file has to go through."""
    return len(data) * (10 if data.startswith((b"PK", b"\x1f\x8b")) else 1)


def read_once(data: bytes, context: Context) -> Reading:
    """One reading, with no trial of the answers to its question."""
    data, options = unpack(data, context), context.options
    if is_workbook(data):
        if options.format in _READERS:
            problem = f"a workbook holds a table, not {FORMAT_NAMES[options.format]}."
            raise context.ask("", problem, "Check --format.", "format")
        for option in sorted({"encoding", "delimiter"}.intersection(options.given())):
            context.without_effect(option, "on a workbook")
        return conclude(*read_table(read_workbook(data, context), context), context)
    text = decode(data, context)
    kind = _text_format(text, context)
    if kind not in _NESTED:
        check_lines(text, context)
    if kind is None:
        if options.sheet is not None:
            context.without_effect("sheet", "on a text file")
        return conclude(*read_table(split_text(text, context), context), context)
    if kind in ("pajek", "dl"):
        check_words(text, context)
    context.findings.format = kind
    if foreign := [option for option in foreign_options(options, kind) if option in DEFINING]:
        problem = f"this is {FORMAT_NAMES[kind]}, which holds pairs, but an option is for a table of points."
        raise context.ask("", problem, f"Leave out {flag(foreign[0])}.", *foreign)
    return conclude(kind, _READERS[kind](text, context), context)


def _text_format(text: str, context: Context) -> Format | None:
    """The format with rules of its own that the text is in; None for a table."""
    options = context.options
    if options.format in _READERS:
        return options.format
    declared = next((kind for kind, (fits, _) in _DECLARED.items() if fits(text)), None)
    if options.format is not None:
        if declared not in _UNMISTAKABLE:
            return None
        context.without_effect(
            "format", f"here, since the file declares itself to be {FORMAT_NAMES[declared]}"
        )
    if declared is not None:
        return declared
    for_a_table = (DEFINING | {"source_column", "target_column"}).intersection(
        foreign_options(options, "cplib")
    )
    return "cplib" if not for_a_table and is_cplib(text, context) else None


def conclude(kind: Format, found: Instance | Points, context: Context) -> Reading:
    """Repair if that was asked for, and sum up."""
    instance, points = (found.instance, found) if isinstance(found, Points) else (found, None)
    for option in foreign_options(context.options, kind):
        context.without_effect(option, f"on {FORMAT_NAMES[kind]}")
    positive, negative = int(pair_sum(instance.signed > 0)), int(pair_sum(instance.signed < 0))
    summary = (
        f"Read {context.filename} as {FORMAT_NAMES[kind]}: {count(instance.n, 'vertex', 'vertices')}, "
        f"{positive:,} positive and {count(negative, 'negative pair')}."
    )
    if context.options.repair is not None:
        repaired = repair(instance, context.options.repair)
        (context.assume if repaired.changed else context.say)(f"Repaired, as asked. {repaired.summary()}")
        instance = repaired.instance
    if instance.n > 1 and not instance.negative.any():
        could_be_measured = any("values" in choice.changes for choice in context.findings.alternatives)
        advice = "If the values are distances or similarities, pass --values and --threshold."
        context.assume(
            "No pair is negative, so one cluster of all vertices is optimal and costs 0.",
            advice if could_be_measured and context.findings.scale is None else "",
        )
    assumptions = tuple(note for note in context.notes if note.kind == "assumption")
    return Reading(instance, (Note(summary, "summary"), *context.notes), assumptions, kind, points)


def announce(reading: Reading, *, stacklevel: int) -> Instance:
    """The instance alone, with its notes passed on in Python's own ways."""
    for note in reading.notes:
        if note.kind == "assumption":
            warnings.warn(str(note), stacklevel=stacklevel)
        else:
            logging.getLogger("pwcc").info("%s", note)
    return reading.instance
