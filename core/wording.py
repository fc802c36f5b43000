"""Small pieces of the plain-text messages about a user's data."""

from collections.abc import Iterable

_LONGEST_QUOTE = 60


def quote(text: str) -> str:
    """Text from the user's data, shortened, with nothing in it that a terminal would act on."""
    shown = text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"
    return f'"{printable(shown)}"'


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else repr(letter)[1:-1] for letter in text)


def some(texts: Iterable[str], limit: int = 5) -> str:
    """The first few texts, quoted, and how many more there are."""
    listed = list(texts)
    more = f" and {len(listed) - limit:,} more" if len(listed) > limit else ""
    return ", ".join(map(quote, listed[:limit])) + more


def signed(weight: float) -> str:
    """A signed weight, with its plus sign and enough digits to tell it from its neighbours."""
    return f"{weight:+.13g}" if weight else "0"
