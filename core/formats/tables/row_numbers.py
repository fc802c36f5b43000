"""Whether a column only numbers the rows, under whatever heading, and after whatever filtering or sorting."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

from pwcc.core.formats.common.headings import AMOUNT, is_value_heading
from pwcc.core.formats.common.table import heading_key
from pwcc.core.formats.common.values import whole_number

Verdict = Literal["yes", "maybe", "no"]

# What pandas, R, readr, Excel and Stata call a column that had no heading.
_GENERATED = re.compile(r"Unnamed: [\d.]+|\.\.\.\d+|X(?:\.\d+)?|(?:level|__index_level)_\d_*|_n|#")
_TYPED = re.compile(
    r"(?:orig|original|old|df|row|pair|record|edge|line|case|obs|seq|serial|sample)?"
    r"(?:id|index|idx|ix|no|nr|num|number|names?)?\d?"
)


def numbers_rows(heading: str | None, cells: Sequence[str], *, leading: bool) -> Verdict:
    """`heading` is None in a table without a header. A `leading` column stands before all the data.

    >>> numbers_rows("obs", ["0", "3", "4"], leading=True), numbers_rows("votes", ["7", "3", "7"], leading=True)
    ('yes', 'no')
    """
    numbers = [number for number in map(whole_number, cells) if number is not None]
    if not numbers or len(numbers) < len(cells) or (heading and is_value_heading(heading)):
        return "no"
    distinct, size = len(set(numbers)) == len(numbers), len(numbers)
    if heading is not None and not leading and AMOUNT.fullmatch(heading_key(heading)):
        return "maybe" if _counts(numbers) and size >= 8 else "no"
    if heading == "" or (heading and is_index_heading(heading) and (distinct or _counts(numbers))):
        return "yes"
    if _counts(numbers) and size >= (3 if leading or numbers[0] == 0 else 4):
        return "yes" if heading and (leading or numbers[0] == 0 or size >= 6) else "maybe"
    if not distinct:
        return "no"
    if (
        size >= (6 if leading else 8) and max(numbers) - min(numbers) == size - 1 and min(numbers) <= 1
    ):  # sorted by another column
        return "maybe" if heading is None or not leading else "yes"
    # Filtering leaves gaps, but the first number that is left is seldom many gaps away from 0.
    from_zero = min(numbers) * max(size - 1, 1) <= 5 * (max(numbers) - min(numbers))
    rising = numbers == sorted(numbers) and size >= (3 if leading else 5)
    return "maybe" if from_zero and rising else "no"


def is_index_heading(heading: str) -> bool:
    """Whether programs or people commonly put this heading above row numbers."""
    key = heading_key(heading)
    return bool(_GENERATED.fullmatch(heading) or (_TYPED.fullmatch(key) and not key.isdigit()))


def _counts(numbers: Sequence[int]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …, perhaps starting again where two tables were joined."""
    restarts = [after for before, after in pairwise(numbers) if after != before + 1]
    return numbers[0] <= 1 and set(restarts) <= {numbers[0]} and 5 * len(restarts) < len(numbers)
