"""Numbers, counts and a user's names as people read them."""

import math
from collections.abc import Iterable

_LONGEST_QUOTE = 60
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 6) -> str:
    """A number to so many significant digits, but never with whole units rounded away.

    >>> number(1234567.0), number(2 / 3, 3), number(float("inf"))
    ('1,234,567', '0.667', '∞')
    """
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    text = f"{value:,.0f}" if 10 ** (digits - 1) <= abs(value) < 1e12 else f"{value + 0.0:,.{digits}g}"
    return text.replace("-", "−", 1) if value < 0 else text


def power_of_ten(exponent: float) -> str:
    """The number with this common logarithm, however large.

    >>> power_of_ten(2), power_of_ten(3187.48)
    ('100', '3.0 × 10³¹⁸⁷')
    """
    if not math.isfinite(exponent) or -4 < exponent < 6:
        return number(10**exponent, 3)
    whole = math.floor(exponent - math.log10(0.995))
    return f"{10 ** (exponent - whole):.1f} × 10{str(whole).translate(_SUPERSCRIPTS)}"


def count(amount: int, singular: str, plural: str = "") -> str:
    """
    >>> count(1, "atom"), count(1200, "vertex", "vertices")
    ('1 atom', '1,200 vertices')
    """
    return f"{amount:,} {singular if amount == 1 else plural or singular + 's'}"


def quote(text: str) -> str:
    """Text from the user's data, shortened, with nothing in it that a terminal would act on."""
    shown = text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"
    return f'"{printable(shown)}"'


def printable(text: str) -> str:
    """The text with each control character written as its escape."""
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def some(texts: Iterable[str], limit: int = 5) -> str:
    """The first few texts, quoted, and how many more there are."""
    listed = list(texts)
    more = f" and {len(listed) - limit:,} more" if len(listed) > limit else ""
    return ", ".join(map(quote, listed[:limit])) + more


def signed(weight: float) -> str:
    """A signed weight, with its plus sign and enough digits to tell it from its neighbours."""
    return f"{weight:+.13g}" if weight else "0"


def summarised(result: object, /, **figures: object) -> str:
    """A short `repr` for a result that holds arrays: the name of its class, and its main figures."""
    shown = (f"{name}={x:g}" if isinstance(x, float) else f"{name}={x!r}" for name, x in figures.items())
    return f"{type(result).__name__}({', '.join(shown)})"
