"""Formats that know a vertex by its number: lines of two numbers and perhaps a weight, or an upper triangle."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from math import comb

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.values import parse_weights
from pwcc.core.instance import Instance
from pwcc.core.text import count, quote

Line = tuple[int, list[str]]  # its number and its words


def numbered_network(lines: Sequence[Line], numbers: range, context: Context, *, weighted: bool) -> Network:
    """A vertex for each of the numbers, whether or not it has a pair, and a pair for each line."""
    context.check_rows(len(lines))
    network = Network(context)
    ids = list(map(str, numbers))
    vertices = dict(zip(ids, network.declare(ids, ids), strict=True))
    for number, words in lines:
        if len(words) != 2 + weighted:
            wanted = "two vertex numbers and a weight" if weighted else "two vertex numbers"
            raise context.error(f"line {number}", f"expected {wanted}, not {quote(' '.join(words[:30]))}.")
    cells = [words[2] if weighted else "1" for _, words in lines]
    weights = parse_weights(cells, lambda index: f"line {lines[index][0]}", context)
    for (number, words), weight in zip(lines, weights, strict=True):
        try:
            u, v = vertices[words[0]], vertices[words[1]]
        except KeyError as error:
            problem = f"{quote(error.args[0])} is not a vertex number from {numbers[0]} to {numbers[-1]}."
            raise context.error(f"line {number}", problem) from None
        network.add(u, v, weight, f"line {number}")
    return network


def read_triangle(
    size: int, names: Sequence[str], entries: Iterator[tuple[int, str]], place: str, context: Context
) -> Instance:
    """The weights of all pairs, row by row, each with its line. `place` is where the size was declared."""
    expected, most = comb(size, 2), size**2 + 1
    found = list(islice(entries, most))
    values = parse_weights([word for _, word in found], lambda index: f"line {found[index][0]}", context)
    if len(found) != expected:
        raise context.error(
            place,
            f"the upper triangle of {count(size, 'vertex', 'vertices')} holds {count(expected, 'weight')} "
            f"after this number, but here are {'more' if len(found) == most else f'{len(found):,}'}. "
            "Complete the file, or save its pairs as source,target,weight.",
        )
    network, numbers = Network(context), [str(number + 1) for number in range(size)]
    vertices = network.declare(names or numbers, numbers)
    for (u, v), value, (number, _) in zip(combinations(vertices, 2), values, found, strict=True):
        if value or context.options.missing is None:
            network.add(u, v, value, f"line {number}")
    return network.instance(unweighted=False, meaning="signed")


def check_count(declared: str, found: int, place: str, context: Context) -> None:
    """Refuse a file that has lost or gained lines since its header was written."""
    if declared.lstrip("0") != str(found).lstrip("0"):
        raise context.error(
            place,
            f"this line announces {quote(declared)} entries, but the file has {count(found, 'entry', 'entries')}. "
            "Complete the file, or correct the number.",
        )
