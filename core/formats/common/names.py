"""Vertex names: their order, and how they stay text in a spreadsheet."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable
from decimal import Decimal

# What a spreadsheet would run as a formula, and what our readers would skip as a comment or a stray space.
_ACTIVE_START = re.compile(r"[=+\-@＝＋－＠#%\s\ufeff]|//")
# What a spreadsheet would rewrite as a number, a date or a time: 007, 1e3, 1.50, 3-4.
_REWRITTEN = re.compile(r"(?!(?:0|[1-9]\d{0,14})\Z)\.?\d[\d.,:/\-]*(?:[eE][+-]?\d+)?%?\Z")
_PADDED_NUMBER = re.compile(r"[0-9]\.[0-9]{2,30}[eE]\+[01][0-9]|[0-9]{1,18}\.00+")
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


def unpadded(ids: Collection[str]) -> dict[str, str]:
    """The plain spelling of each id if all are whole numbers as numpy.savetxt writes them, and else nothing.

    >>> unpadded(["1.200000e+01"]), unpadded(["1.200000e+01", "1e3"])
    ({'1.200000e+01': '12'}, {})
    """
    if not all(_PADDED_NUMBER.fullmatch(name) and float(name).is_integer() for name in ids):
        return {}
    plain = {name: str(int(Decimal(name))) for name in ids}
    return plain if len(set(plain.values())) == len(plain) else {}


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
