"""Text split into a table, at whichever delimiter it uses."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice, takewhile

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import numbered_lines
from pwcc.core.formats.common.edge_weights import written_attributes
from pwcc.core.formats.common.headings import named_ends
from pwcc.core.formats.common.options import DecimalMark, Delimiter
from pwcc.core.formats.common.table import MAX_COLUMNS, MAX_TITLE_ROWS, Row, Table, check_extent, make_rows
from pwcc.core.formats.common.values import is_number, is_numeric
from pwcc.core.text import count

# In order of preference: a comma is the likeliest of them to be part of a name or a number.
_MARKS: dict[Delimiter, str] = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}
_MARKS_TO_SPACES = str.maketrans(dict.fromkeys(_MARKS.values(), " "))
_WORD = re.compile(r'"((?:[^"]|"")*)"(?!\S)|([^ \t\r\n]+)')
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\r?(?:\n|(?<=\r))', re.IGNORECASE)
_COMMENT_MARKS = ("#", "%", "//")
# networkx.write_edgelist ends each line with a dictionary of attributes.
_ATTRIBUTES = re.compile(r"([ ,;|\t])\{(?:'[^\n{}]*)?\}[ \t]*(?=[\r\n]|\Z)")
# Above an adjacency list it puts the command line, which may look like data, and the time.
_NETWORKX_COMMAND = re.compile(r"#[^\r\n]*(?=\r?\n# GMT )")


def words(line: str) -> list[str]:
    """Split at spaces and tabs, but not inside double quotes."""
    if '"' not in line:
        return line.split() if line.isascii() else [word for _, word in _WORD.findall(line)]
    return [bare or quoted.replace('""', '"') for quoted, bare in _WORD.findall(line)]


def split_text(text: str, context: Context) -> Table:
    """The table in a text, without its comments."""
    delimiter = context.options.delimiter
    if hint := _EXCEL_HINT.match(text):
        delimiter = delimiter or next((name for name, mark in _MARKS.items() if mark == hint[1]), None)
        text = "\n" + text[hint.end() :]
    if command := _NETWORKX_COMMAND.match(text):
        text = "#" + text[command.end() :]
    lines = []
    for number, line in islice(numbered_lines(text), 3000):
        lines.append(line)
        if len(line) > 2 * MAX_COLUMNS:  # far cheaper to count than to split
            cells = len(line.translate(_MARKS_TO_SPACES).split(maxsplit=5 * MAX_COLUMNS))
            check_extent(1, cells // 4, f"line {number}", context)  # a cell may hold several words
    leading = list(takewhile(lambda line: line.startswith(_COMMENT_MARKS), lines))
    sample = [line for line in lines[len(leading) :] or lines if not _is_prose_comment(line)][:300]
    if sample and all(map(_ATTRIBUTES.search, sample)) and (found := _ATTRIBUTES.search(sample[0])):
        return _attribute_table(text, found[1], context)
    delimiter = delimiter or _detect([_ATTRIBUTES.sub(r"\1{}", line) for line in sample])
    context.say(f"The columns are separated by {delimiter}s.")
    usual: DecimalMark | None = "comma" if delimiter == "semicolon" else None
    splitter = _Splitter(text, delimiter, context)
    table = Table(splitter.rows, context, decimal=usual, comments=leading, mark=_MARKS.get(delimiter, " "))
    splitter.note()
    return table


class _Splitter:
    """Splits lines into rows, and tells comments from data whose first name begins like one, as #tag does."""

    def __init__(self, text: str, delimiter: Delimiter, context: Context) -> None:
        self._text, self._delimiter, self._context = text, delimiter, context
        self._skipped: set[int] = set()
        self._doubtful: set[int] = set()
        plain = list(islice(self._split(lambda number, line: not line.startswith(_COMMENT_MARKS)), 1000))
        self._names = {cell for row in plain for cell in row.cells[:3]}
        self._width = min((len(row.cells) for row in plain if row.filled > 1), default=2)
        self._weighted = any(is_numeric(row.cell(2)) for row in plain)

    def rows(self) -> Iterator[Row]:
        """The rows of data, split afresh on each call."""
        return self._split(self._is_data)

    def note(self) -> None:
        """Tell the user which lines were taken for comments, and which only looked like one."""
        if self._skipped:
            self._context.say(f"Skipped {count(len(self._skipped), 'comment line')}.")
        if self._doubtful:
            self._context.assume(
                f"Line {min(self._doubtful)} begins like a comment but has the form of data, so it was read. "
                "To make it a comment, put a space after the mark."
            )

    def _is_data(self, number: int, line: str) -> bool:
        if not line.startswith(_COMMENT_MARKS):
            return True
        cells = _cells(line, self._delimiter)
        if len(cells) > 1 and cells[0] in self._names:
            return True
        has_form = len(cells) >= self._width and not _is_prose_comment(line) and not named_ends(cells)
        has_form &= any(map(is_number, cells[2:])) if self._weighted else len(cells) == self._width
        bare = cells[0].lstrip("#%/")
        is_data = (
            has_form and bare not in self._names and not is_number(bare)
        )  # else a row that was switched off
        (self._doubtful if is_data else self._skipped).add(number)
        return is_data

    def _split(self, keep: Callable[[int, str], bool]) -> Iterator[Row]:
        if self._delimiter == "space":
            lines = numbered_lines(self._text)
            return make_rows(
                (number, _before_comment(words(line))) for number, line in lines if keep(number, line)
            )
        return make_rows(self._records(keep))

    def _records(self, keep: Callable[[int, str], bool]) -> Iterator[tuple[int, list[str]]]:
        start = 0  # the first line of the record being read; a quoted name may run over several

        def lines() -> Iterator[str]:
            nonlocal start
            for number, line in enumerate(io.StringIO(self._text, newline=""), 1):
                if start or keep(number, line.strip()):
                    start = start or number
                    yield line
            if start:
                raise csv.Error

        try:
            for cells in csv.reader(lines(), delimiter=_MARKS[self._delimiter], skipinitialspace=True):
                yield start, cells
                start = 0
        except csv.Error:
            raise self._context.error(
                f"line {start}",
                "a quotation mark is never closed, or a cell is far too long. Correct that line.",
            ) from None


def _is_prose_comment(line: str) -> bool:
    return line.startswith(_COMMENT_MARKS) and not line.lstrip("#%/")[:1].isalnum()


def _before_comment(cells: list[str]) -> list[str]:
    return cells[: cells.index("#", 2)] if "#" in cells[2:] else cells


def _cells(line: str, delimiter: Delimiter) -> list[str]:
    if delimiter == "space":
        return words(line[:100_000])
    cells = next(csv.reader([line[:100_000]], delimiter=_MARKS[delimiter], skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _detect(lines: list[str]) -> Delimiter:
    lines = [line[:2000] for line in lines]
    for line in lines[:MAX_TITLE_ROWS]:
        for delimiter in _MARKS:
            if named_ends(_cells(line, delimiter)) and not _padded_with_tabs(line, delimiter):
                return delimiter
    splitting = {delimiter: sum(len(_cells(line, delimiter)) > 1 for line in lines) for delimiter in _MARKS}
    if all(_padded_with_tabs(line, "tab") for line in lines):
        splitting["tab"] = 0
    best = max(splitting, key=splitting.__getitem__)
    spaced = [words(line) for line in lines]
    if not splitting[best] or splitting[best] < sum(len(row) > 1 for row in spaced) / 2:
        return "space"
    if best == "comma":  # a b 1,5
        with_commas = [row for row in spaced if any("," in word for word in row)]
        if all(len(row) > 1 and all(is_number(word) for word in row if "," in word) for row in with_commas):
            return "space"
    if best == "tab" and len({len(row) for row in spaced}) == 1:
        tabbed = [_cells(line, "tab") for line in lines]
        # KONECT mixes tabs and spaces.
        mixed = all(is_number(word) for row in spaced for word in row) and any(
            " " in row[0] for row in tabbed
        )
        # People line names up with several tabs; among numbers, two tabs are an empty cell of a matrix.
        aligned = (
            len({len(row) for row in tabbed}) > 1 and len(spaced[0]) <= 4 and not is_number(spaced[0][0])
        )
        if mixed or (aligned and not any(" " in line for line in lines) and len(lines) != len(spaced[0]) + 1):
            return "space"
    return best


def _padded_with_tabs(line: str, delimiter: Delimiter) -> bool:
    return delimiter == "tab" and "\t" not in re.sub(r"[,;] ?\t+|\t+ ?[,;]", "", line)


def _attribute_table(text: str, mark: str, context: Context) -> Table:
    def records() -> Iterator[tuple[int, list[str], dict[str, str]]]:
        for number, line in numbered_lines(text):
            if not _is_prose_comment(line):
                before, _, attributes = line.partition(mark + "{")
                ends = words(before) if mark == " " else before.split(mark)
                if len(ends) != 2:
                    raise context.error(f"line {number}", "expected two names without spaces before the {…}.")
                yield number, ends, written_attributes(attributes)

    keys = sorted({key for _, _, found in islice(records(), 10_000) for key in found})[:100]

    def rows() -> Iterator[tuple[int, list[str]]]:
        yield 0, ["source", "target", *keys]
        for number, ends, found in records():
            yield number, [*ends, *(found.get(key, "") for key in keys)]

    context.say("Each line ends with a dictionary of attributes, as networkx writes them.")
    return Table(lambda: make_rows(rows()), context, decimal="point")
