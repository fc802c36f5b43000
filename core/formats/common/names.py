"""Vertex names: their order, and how they stay text in a spreadsheet."""

import decimal
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable
from decimal import Decimal
from itertools import permutations

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.notes import Choice
from pwcc.core.text import some

# What a spreadsheet would run as a formula, and what our readers would skip as a comment or a stray space.
_ACTIVE_START = re.compile(r"[=+\-@＝＋－＠#%\s\ufeff]|//")
# What a spreadsheet would rewrite as a number, a date or a time: 007, 1e3, 1.50, 3-4.
_REWRITTEN = re.compile(r"(?!(?:0|[1-9]\d{0,14})\Z)\.?\d[\d.,:/\-]*(?:[eE][+-]?\d+)?%?\Z")
_NUMBER = re.compile(r"[0-9]{1,25}(?:\.[0-9]{1,25})?(?:[eE]\+?[0-9]{1,2})?")
_EXACT = decimal.Context(prec=50)
_AS_FLOAT = re.compile(r"[0-9](?:\.[0-9]+)?[eE]\+[0-9]{2}|[0-9]+\.0+")
_PADDED = re.compile(r"[0-9]\.[0-9]{2,25}[eE]\+[01][0-9]|[0-9]{1,18}\.00+")  # as numpy.savetxt writes ids
_PADDED_END = re.compile(r"\s'*\Z")


def natural_key(name: str) -> tuple[list[tuple[int, str]], str]:
    """A sort key under which v2 comes before v10."""
    parts = re.split(r"([0-9]+)", name.casefold())
    # Length, then digits: int() refuses very long runs of digits.
    return [(len(p.lstrip("0")), p.lstrip("0")) if i % 2 else (0, p) for i, p in enumerate(parts)], name


def lookalikes(names: Iterable[str]) -> list[str]:
    """Some different names that may be meant as one, such as Ann and ANN, or 7 and 7.0."""
    spellings = defaultdict(list)
    for name in sorted(set(names)):
        plain = unicodedata.normalize("NFKC", " ".join(name.split())).casefold()
        spellings[re.sub(r"\.0*\Z", "", plain)].append(name)
    return next((alike for alike in spellings.values() if len(alike) > 1), [])


def label_key(label: str) -> str:
    """One key for the ways to write a cluster's label: a column with gaps turns 2 into 2.0."""
    return re.sub(r"(?<=\d)\.0+\Z", "", unicodedata.normalize("NFKC", label))


def number_key(cell: str) -> str:
    """One key for the spellings of a number, such as 1e+05, 100,000 and 100000. Any other cell is its own key."""
    return _plain_number(cell) or cell


def _plain_number(cell: str) -> str:
    text = re.sub(r"(?<=\d)[, ](?=\d{3}(?!\d))", "", unicodedata.normalize("NFKC", cell[:60]))
    return f"{Decimal(text).normalize(_EXACT):f}" if _NUMBER.fullmatch(text) else ""


def vertex_names(
    cells: Collection[str], context: Context, paired: Collection[tuple[str, str]] = ()
) -> dict[str, str]:
    """The name that each different cell stands for. One number must not become two vertices by its spelling.

    Programs write 100000 as 1e+05 or 100000.0, which is undone. Other spellings raise a question, unless the file
    shows its ids to be text: by holding words too, or by pairing the two spellings.

    >>> vertex_names(["1e+05", "100000", "'007"], Context("f"))
    {'1e+05': '100000', '100000': '100000', "'007": '007'}
    """
    names, told = {cell: unguard(cell) for cell in cells}, context.options.ids
    numbers = {cell: number for cell in cells if told != "text" and (number := _plain_number(cell))}
    spellings = defaultdict(list)
    for cell in sorted(numbers):
        spellings[numbers[cell]].append(cell)
    if told == "numbers" or (cells and all(map(_PADDED.fullmatch, cells)) and len(spellings) == len(cells)):
        context.say("The ids were read as numbers, whatever their spelling.")
        return names | numbers
    twice = {
        number: found
        for number, found in spellings.items()
        if len(found) > 1 and not any(pair in paired for pair in permutations(found[:10], 2))
    }
    unclear = [
        found
        for number, found in twice.items()
        if not all(cell == number or _AS_FLOAT.fullmatch(cell) for cell in found)
    ]
    if unclear and len(numbers) == len(cells):
        choices = [Choice("one vertex", {"ids": "numbers"}), Choice("different vertices", {"ids": "text"})]
        raise context.choose("", f"the ids {some(unclear[0])} are the same number.", choices)
    if merged := [found for found in twice.values() if found not in unclear]:
        context.assume(
            f"Took ids such as {some(merged[0])} for one vertex.", "If they differ, pass --ids text.", "ids"
        )
        names |= {
            cell: numbers[cell]
            for cell in numbers
            if _AS_FLOAT.fullmatch(cell) and (numbers[cell] in twice or len(spellings[numbers[cell]]) == 1)
        }
    return names


def guard(name: str) -> str:
    """Put an apostrophe, the spreadsheets' mark for text, before a name that would not survive as it is."""
    if _PADDED_END.search(name):
        return f"'{name}'"
    return f"'{name}" if _fragile(name) else name


def unguard(cell: str) -> str:
    """The inverse of `guard`. A name such as 't Hooft keeps its apostrophe."""
    if not cell.startswith("'"):
        # Some programs write ="007" to the same end.
        return cell[2:-1] if len(cell) > 3 and cell.startswith('="') and cell.endswith('"') else cell
    if cell.endswith("'") and _PADDED_END.search(cell[1:-1]):
        return cell[1:-1]
    return cell[1:] if _fragile(cell) else cell


def _fragile(name: str) -> bool:
    bare = name.lstrip("'")
    return bool(_ACTIVE_START.match(bare) or _REWRITTEN.match(bare))
