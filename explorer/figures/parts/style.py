"""Colours and text for figures. Every colour is chosen to read on both a light and a dark page."""

import html
import re

import numpy as np

from pwcc.core.partition import Partition

# Each colour has one meaning, on every page.
POSITIVE = "#2f86d6"  # a + pair
NEGATIVE = "#e2662c"  # a − pair
ACCENT = "#12a085"  # how likely, or how far together
MARK = "#8b62d9"  # what decides: a threshold, a coin, a clock, a pair that a test loses
WARNING = "#c48a00"  # in the studies: a cost, a limit or a failure
SELECTED = "#d6309b"
NEUTRAL = "#8a919c"
MARKER_TEXT = "#14181f"
# Dark, as an exported figure needs it. On a page, the style sheet turns exactly this colour into the theme's.
TEXT = "#1f2430"

# Light enough for dark text on top, apart in lightness for colour-blind readers, and neither blue nor orange,
# which are the signs'. Three are from Paul Tol's "light" scheme.
CLUSTER_COLOURS = ("#44bb99", "#eedd88", "#ffaabb", "#a9b820", "#b48ee0", "#7d9a55", "#b5f2d5", "#e6d0ff")
CLUSTER_SYMBOLS = ("circle", "square", "diamond", "pentagon")
LONE_COLOUR = "#bcc1ca"
FREE = "#ffffff"
LONE = -1


def faded(colour: str, opacity: float) -> str:
    """A "#rrggbb" colour that lets the page show through."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity:.3f})"


def ramp(colour: str) -> list[tuple[float, str]]:
    """A colour scale from the page's own colour up to this one."""
    return [(0, faded(colour, 0.04)), (1, faded(colour, 1))]


# Opaque, for markers that carry dark text.
CHANCE = [(0, "#eceef1"), (1, "#1fc7a4")]


def _diverging(below: str, above: str, depth: float = 1) -> list[tuple[float, str]]:
    return [
        (0, faded(below, depth)),
        (0.4999, faded(below, 0.16 * depth)),
        (0.5, faded(NEUTRAL, 0.04)),
        (0.5001, faded(above, 0.16 if depth == 1 else 0.4)),
        (1, faded(above, 1)),
    ]


DIVERGING = _diverging(NEGATIVE, POSITIVE)
VERDICT = _diverging(NEUTRAL, ACCENT, 0.45)  # ruled out, or admissible


def plain(text: str) -> str:
    """A user's text for Plotly, which would otherwise render its tags."""
    return html.escape(text, quote=False)


def shortened(text: str, length: int = 14) -> str:
    """Cut in the middle, since long names often differ only at one end, and never inside a short number.

    >>> shortened("Chinstrap 1327", 8), shortened("1327 Chinstrap", 8)
    ('Chi…1327', '1327…rap')
    """
    if len(text) <= length:
        return text
    numbers = [found.span() for found in re.finditer(r"\d+", text)]
    cut = len(text) - length + 1
    starts = sorted(range(length), key=lambda start: abs(start - (length - 1) // 2))
    whole = (s for s in starts if not any(a < s < b or a < s + cut < b for a, b in numbers))
    start = next(whole, starts[0])
    return f"{text[:start]}…{text[start + cut :]}"


def cluster_colour(slot: int) -> str:
    """The colour of a slot from `colour_slots`."""
    return LONE_COLOUR if slot == LONE else CLUSTER_COLOURS[slot % len(CLUSTER_COLOURS)]


def cluster_symbol(slot: int) -> str:
    """A marker's shape, which changes each time the colours run out."""
    return CLUSTER_SYMBOLS[max(slot, 0) // len(CLUSTER_COLOURS) % len(CLUSTER_SYMBOLS)]


def colour_slots(partition: Partition, reference: Partition) -> list[int]:
    """A colour for each cluster: that of the reference cluster it overlaps most, a spare one, or `LONE`."""
    groups = np.flatnonzero(reference.sizes > 1)
    overlap = partition.membership.astype(np.float32) @ reference.membership[groups].T.astype(np.float32)
    overlap[partition.sizes == 1] = 0
    slots = np.full(len(partition), LONE)
    while overlap.any():
        cluster, slot = np.unravel_index(overlap.argmax(), overlap.shape)
        slots[cluster] = slot
        overlap[cluster] = overlap[:, slot] = 0
    unmatched = (slots == LONE) & (partition.sizes > 1)
    slots[unmatched] = len(groups) + np.arange(unmatched.sum())
    return [int(slot) for slot in slots]
