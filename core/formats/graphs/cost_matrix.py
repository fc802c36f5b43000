"""The cost matrix of weighted cluster editing: the number of vertices, a name on each line, then the costs."""

from itertools import islice
from math import comb

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import uncommented_lines
from pwcc.core.formats.common.values import is_numeric, whole_number
from pwcc.core.formats.graphs.numbered import read_triangle
from pwcc.core.instance import MAX_VERTICES, Instance


def is_cost_matrix(text: str) -> bool:
    """Whether n names follow the number n, and then rows of numbers that begin as an upper triangle does."""
    lines = [line for _, line in islice(uncommented_lines(text), 2 * MAX_VERTICES + 3)]
    size = whole_number(lines[0]) or 0 if lines else 0
    names, rows = lines[1 : size + 1], [line.split(maxsplit=MAX_VERTICES**2) for line in lines[size + 1 :]]
    if size < 2 or not rows or not all(map(is_numeric, rows[0][:3])):
        return False
    widths = list(map(len, rows))
    if any(is_numeric(name.split()[-1]) for name in names):  # only the whole shape tells these from data
        return size > 2 and len(set(names)) == size and widths == list(range(size - 1, 0, -1))
    return sum(widths) < comb(size + 1, 2) and widths[:2] != [1, 2]


def read_cost_matrix(text: str, context: Context) -> Instance:
    """A positive cost attracts."""
    lines = uncommented_lines(text)
    number, first = next(lines, (1, ""))
    size = context.declared_size(first, f"line {number}")
    names = [name for _, name in islice(lines, size)]
    entries = ((number, word) for number, line in lines for word in line.split())
    return read_triangle(size, names, entries, f"line {number}", context)
