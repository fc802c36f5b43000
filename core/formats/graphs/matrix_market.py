"""Matrix Market, as coordinates or as an array, with any field and symmetry.

SciPy's reader takes 1,5 for 1 without a word, and so it does with 1.5 in a file of integers.
"""

import re
from math import comb

import numpy as np

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.decoding import numbered_lines
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.values import parse_weights, rough_value
from pwcc.core.formats.graphs.numbered import Line, check_count, numbered_network
from pwcc.core.instance import Instance
from pwcc.core.text import count

_BANNER = re.compile(
    r"\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+"
    r"(real|double|integer|unsigned-integer|pattern|complex)[ \t]+(general|symmetric|skew-symmetric|hermitian)",
    re.IGNORECASE,
)


def is_matrix_market(text: str) -> bool:
    """Whether the text begins with the format's name."""
    return bool(re.match(r"\s*%%?MatrixMarket\b", text, re.IGNORECASE))


def read_matrix_market(text: str, context: Context) -> Instance:
    """The vertices are the rows, numbered from 1."""
    banner = _BANNER.match(text)
    lines = [(number, line.split()) for number, line in numbered_lines(text) if not line.startswith("%")]
    if banner is None or not lines:
        example = "%%MatrixMarket matrix coordinate real symmetric"
        raise context.error("line 1", f'expected a first line such as "{example}", and then the size.')
    storage, field, symmetry = map(str.casefold, banner.groups())
    (number, sizes), *entries = lines
    place = f"line {number}"
    if len(sizes) != 2 + (storage == "coordinate"):
        raise context.error(
            place, "expected the numbers of rows and columns, and of entries in coordinate form."
        )
    size = context.declared_size(sizes[0], place)
    if sizes[1] != sizes[0]:
        raise context.error(place, "the matrix is not square. Rows and columns must be the same vertices.")
    if field == "complex":
        entries = _real_parts(entries, context)
    if storage == "array":
        network = _array(entries, size, symmetry, place, context)
    else:
        check_count(sizes[2], len(entries), place, context)
        if symmetry == "skew-symmetric":
            entries += [(at, [*words[1::-1], *map(_negated, words[2:])]) for at, words in entries]
        network = numbered_network(entries, range(1, size + 1), context, weighted=field != "pattern")
    return network.instance(unweighted=field == "pattern" or network.only_ones())


def _real_parts(entries: list[Line], context: Context) -> list[Line]:
    for number, words in entries:
        if len(words) < 2 or rough_value(words[-1]) != 0:
            raise context.error(f"line {number}", "a weight must be real, so its imaginary part must be 0.")
    return [(number, words[:-1]) for number, words in entries]


def _negated(word: str) -> str:
    return word[1:] if word.startswith("-") else f"-{word.removeprefix('+')}"


def _array(entries: list[Line], size: int, symmetry: str, place: str, context: Context) -> Network:
    """Column after column; of a symmetric matrix, only the part from the diagonal down."""
    skew = symmetry == "skew-symmetric"
    expected = size**2 if symmetry == "general" else comb(size + 1 - skew, 2)
    found = sum(len(words) for _, words in entries)
    if found != expected:
        problem = f"this array needs {count(expected, 'value')}, but has {found:,}. Complete it, or correct the size."
        raise context.error(place, problem)
    numbers = [number for number, words in entries for _ in words]
    cells = [word for _, words in entries for word in words]
    stored = (
        np.ones((size, size), dtype=bool) if symmetry == "general" else ~np.tri(size, k=skew - 1, dtype=bool)
    )
    # Filling in row after row gives the transpose.
    matrix, lines = np.full((size, size), np.nan), np.zeros((size, size), dtype=int)
    matrix[stored] = parse_weights(cells, lambda index: f"line {numbers[index]}", context)
    lines[stored] = numbers
    if skew:
        matrix, lines = np.where(stored, matrix, -matrix.T), np.maximum(lines, lines.T)
    network = Network(context)
    vertices = [network.vertex(str(number + 1)) for number in range(size)]
    network.add_matrix(vertices, matrix, lambda row, column: f"line {lines[row, column]}")
    return network
