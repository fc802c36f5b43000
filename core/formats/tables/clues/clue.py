"""The points that a clue can have. A known heading counts for more than any position or shape."""

from typing import NamedTuple

HINT, FAIR, STRONG, HEADING, PROOF = 1, 2, 4, 8, 24

# An edge list without a header can be this wide: two names, a weight or a sign, and a time.
WIDEST_EDGE_LIST = 4
# With fewer rows than this, names need not recur.
SEVERAL = 5
# How many rows or columns are looked at.
SAMPLE = 30


class Clue(NamedTuple):
    """A reason for a reading, or with negative points a doubt."""

    points: int
    reason: str
