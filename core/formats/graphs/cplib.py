"""CP-Lib: the number of vertices, then the upper triangle row by row, with line breaks anywhere."""

import re
from collections.abc import Iterator
from itertools import islice
from math import comb

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import uncommented_lines
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.values import is_numeric
from pwcc.core.formats.graphs.numbered import read_triangle
from pwcc.core.formats.tables.condensed import vertices_for
from pwcc.core.instance import MAX_VERTICES, Instance
from pwcc.core.text import quote

_WORD = re.compile(r"\S+")


def is_cplib(text: str, context: Context) -> bool:
    """The format has no name for itself, so it is known by its count of numbers."""
    titled = bool(_title(text))
    lines = [_words(line, 600) for _, line in islice(_lines(text), 20)]
    if not lines or not (lines[0][0].isascii() and lines[0][0].isdigit()):
        return False
    if not all(is_numeric(word) for line in lines[:2] for word in line[:3]):
        return False
    size, widths = int(lines[0][0][:9]), [len(line) for line in lines]
    if widths[0] > 1 and (titled or (len(lines) > 1 and set(widths) in ({2}, {3}, {4}))):
        return False  # a list of pairs can have the right number of entries by chance
    total = sum(1 for _ in islice(_entries(text), MAX_VERTICES**2 + 2))
    if max(widths) == 1 and (size < 5 or total != 1 + comb(size, 2)):
        on_a_line = context.options.threshold is not None and context.options.values is None
        if on_a_line or vertices_for(total) or (not size and vertices_for(total - 1)):
            return False  # points, or the values of all pairs without their count
    if widths[0] > 1 or titled:
        return total == 1 + comb(size, 2) and widths != [2] and total != widths[0] ** 2 and total > 1
    pairs = _are_pairs(lines[1:], size)
    if total == 1 + comb(size, 2) and size > 1:
        if pairs:
            choices = [
                Choice("CP-Lib", {"format": "cplib"}),
                Choice("pairs below a size line", {"format": "edges"}),
            ]
            raise context.choose("", "this could be CP-Lib or a list of pairs below a size line.", choices)
        return True
    # It is a damaged file, unless the number stands above pairs, a square or a whole triangle, or begins a triangle.
    lower_triangle = len(widths) > 1 and widths == list(range(1, len(widths) + 1))
    return not (
        pairs
        or lower_triangle
        or total - 1 >= comb(size + 1, 2)
        or (max(widths) == 1 and total > 1 and size <= MAX_VERTICES)
    )


def _are_pairs(lines: list[list[str]], size: int) -> bool:
    """Whether the lines each begin with a new pair of vertex numbers."""
    ends = [tuple(line[:2]) for line in lines]
    numbers = all(
        word.isascii() and word.isdigit() and int(word[:9]) <= size for pair in ends for word in pair
    )
    distinct = len(set(ends)) == len(ends) > 1 and all(len(set(pair)) == 2 for pair in ends)
    return numbers and distinct and {len(line) for line in lines} in ({2}, {3})


def read_cplib(text: str, context: Context) -> Instance:
    """The vertices are numbered from 1, and 0 is a weight like any other."""
    if title := _title(text):
        context.assume(f"Skipped line {title[0]} as a title: {quote(title[1])}.")
    entries = _entries(text)
    line, first = next(entries, (1, ""))
    size = context.declared_size(first, f"line {line}")
    context.say(f"The vertices are named 1 to {size}, in the order of the rows.")
    return read_triangle(size, [], entries, f"line {line}", context)


def _title(text: str) -> tuple[int, str] | None:
    first = next(uncommented_lines(text), None)
    return first if first and first[1][0].isalpha() else None


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return islice(uncommented_lines(text), 1 if _title(text) else 0, None)


def _entries(text: str) -> Iterator[tuple[int, str]]:
    return ((number, word[0]) for number, line in _lines(text) for word in _WORD.finditer(line))


def _words(line: str, limit: int) -> list[str]:
    return [word[0] for word in islice(_WORD.finditer(line), limit)]
