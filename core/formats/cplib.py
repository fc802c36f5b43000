"""CP-Lib: the number of vertices, then the upper triangle row by row, with line breaks anywhere."""

import re
from collections.abc import Iterator
from itertools import islice
from math import comb

import numpy as np

from pwcc.core.formats.context import Context
from pwcc.core.formats.decoding import numbered_lines
from pwcc.core.formats.values import is_numeric, parse_numbers
from pwcc.core.instance import MAX_VERTICES, Instance
from pwcc.core.wording import count

_WORD = re.compile(r"\S+")


def is_cplib(text: str) -> bool:
    lines = [_words(line, 600) for _, line in islice(_lines(text), 20)]
    if not lines or not (lines[0][0].isascii() and lines[0][0].isdigit()):
        return False
    if not all(is_numeric(word) for line in lines[:2] for word in line[:3]):
        return False
    size = int(lines[0][0][:9])
    total = sum(
        1 for _ in islice((w for _, line in _lines(text) for w in _WORD.finditer(line)), MAX_VERTICES**2)
    )
    widths = {len(line) for line in lines}
    if len(lines[0]) > 1:
        # A list of pairs or a matrix can have the right number of entries by chance.
        return total == 1 + comb(size, 2) and (
            len(widths) > 1 or (len(lines) == 1 and total > 3) or 4 < max(widths) < total**0.5
        )
    # A lone number may also stand above a full matrix, or be the first row of a lower triangle.
    rows = [len(line) for line in lines]
    lower_triangle = len(rows) > 1 and rows == list(range(1, len(rows) + 1)) and size <= 1
    full_matrix = size > 1 and total == 1 + size**2 and set(rows[1:]) == {size}
    return not (lower_triangle or full_matrix)


def read_cplib(text: str, context: Context) -> Instance:
    entries = ((number, word[0]) for number, line in _lines(text) for word in _WORD.finditer(line))
    line, first = next(entries, (1, ""))
    size = context.declared_size(first, f"line {line}")
    expected = comb(size, 2)
    most = size**2 + 1
    found = list(islice(entries, most))
    values = parse_numbers([word for _, word in found], lambda index: f"line {found[index][0]}", context)
    if len(found) != expected:
        raise context.ask(
            f"line {line}",
            f"a CP-Lib file of {count(size, 'vertex', 'vertices')} holds {count(expected, 'weight')} "
            f"after this number, but here are {'more' if len(found) == most else f'{len(found):,}'}. "
            "Complete the file, or remove this line if it is a list of pairs.",
            "format",
        )
    upper = np.zeros((size, size))
    upper[np.triu_indices(size, 1)] = values
    context.say(f"The vertices are named 1 to {size}, in the order of the rows.")
    return Instance(upper + upper.T, map(str, range(1, size + 1)))


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return ((number, line) for number, line in numbered_lines(text) if not line.startswith(("#", "%")))


def _words(line: str, limit: int) -> list[str]:
    return [word[0] for word in islice(_WORD.finditer(line), limit)]
