"""A reading together with what was made of the file on the way, for an interface that shows it and offers others."""

from dataclasses import dataclass
from functools import partial

from pwcc.core.errors import InputError
from pwcc.core.formats.common.answers import Trials
from pwcc.core.formats.common.context import Context, Scale
from pwcc.core.formats.common.notes import Choice, ChoiceNeeded
from pwcc.core.formats.common.options import Format, ReadOptions
from pwcc.core.formats.common.table import column_option
from pwcc.core.formats.common.values import UNSAVED
from pwcc.core.formats.reading import Reading, read_once, read_with, trial_size

_ROWS = 4
_COLUMNS = 100


@dataclass(frozen=True)
class Column:
    """A column of a table, with its first cells and what it was taken for, if anything."""

    heading: str
    option: str  # what an option must say to name it
    role: str
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Preview:
    """What a file was taken for, as far as the reading got. Formats that are no tables have no `columns`."""

    format: Format | None = None
    columns: tuple[Column, ...] = ()
    alternatives: tuple[Choice, ...] = ()
    scale: Scale | None = None


def read_with_preview(
    data: bytes, filename: str, options: ReadOptions
) -> tuple[Reading | InputError, Preview]:
    """As `read_bytes`, but an error is returned, since there is a preview even then."""
    context = Context(filename, options)
    result: Reading | InputError
    try:
        result = read_with(data, context)
    except InputError as error:
        result = error.with_traceback(None)
    found = context.findings
    rows = found.rows[:_ROWS]
    width = min(max(map(len, (found.headings, *rows))), _COLUMNS)
    # A header that is short of a cell lacks the one above the labels of the rows.
    headings = [*[""] * (width - len(found.headings)), *found.headings]
    columns = tuple(
        Column(
            headings[column].replace(UNSAVED, "="),
            column_option(headings, column),
            found.roles.get(column, ""),
            tuple(row[column].replace(UNSAVED, "=") if column < len(row) else "" for row in rows),
        )
        for column in range(width)
    )
    asked = result.choices if isinstance(result, ChoiceNeeded) else ()
    trials = Trials(partial(read_once, data), trial_size(data))
    own = result.instance.fingerprint if isinstance(result, Reading) else None
    alternatives = tuple(
        choice
        for choice in found.alternatives
        if choice not in asked
        and not isinstance(outcome := trials.follow(choice, options), InputError)
        and (outcome is None or outcome.instance.fingerprint != own)
    )
    return result, Preview(found.format, columns, alternatives, found.scale)
