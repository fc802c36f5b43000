"""Colours and text for figures. Every colour is chosen to read on both a light and a dark page."""

import html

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

# Paul Tol's "light" scheme, made for colour-blind readers and for dark text on top.
CLUSTER_COLOURS = ("#77aadd", "#ee8866", "#44bb99", "#eedd88", "#ffaabb", "#bbcc33", "#99ddff", "#aaaa00")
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
    """Cut in the middle, since long names often differ only at one end."""
    return text if len(text) <= length else f"{text[: (length - 1) // 2]}…{text[-(length // 2) :]}"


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
