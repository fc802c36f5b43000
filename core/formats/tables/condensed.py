"""One column or row of numbers that is a matrix's upper triangle, as SciPy's pdist and R's dist give it."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import is_bookkeeping, is_quantity, meaning_of
from pwcc.core.formats.common.network import Network
from pwcc.core.formats.common.table import Row, Table
from pwcc.core.formats.common.values import is_numeric, mostly, parse_weights, rough_value
from pwcc.core.instance import MAX_VERTICES, Instance
from pwcc.core.text import count


@dataclass(frozen=True)
class Condensed:
    """The values of all pairs of `size` vertices, each with the row that it stands in."""

    size: int
    heading: str
    cells: list[str]
    rows: list[Row]

    def is_like_a_metric(self) -> bool:
        """Whether unsorted values lie between −1 and 1, or their roots nearly form a metric."""
        values, size = [rough_value(cell) or 0.0 for cell in self.cells], self.size
        if (
            is_quantity(self.heading)
            or (self.heading, size) == ("x", 3)
            or (size > 3 and values == sorted(values))
        ):
            return False
        if max(map(abs, values)) <= 1 or min(values) < 0:
            return max(map(abs, values)) <= 1 and (min(values) >= 0 or size > 4)
        roots = np.zeros((size, size))
        roots[np.triu_indices(size, 1)] = np.sqrt(values)
        roots += roots.T
        return bool((roots[:, None] <= 1.2 * (roots[:, :, None] + roots)).all())


def vertices_for(pairs: int) -> int | None:
    """How many vertices, of three or more, have just so many pairs.

    >>> vertices_for(10), vertices_for(11)
    (5, None)
    """
    size = math.isqrt(2 * pairs) + 1
    return size if size > 2 and math.comb(size, 2) == pairs else None


def condensed_layout(table: Table, context: Context) -> Condensed | None:
    """The table's only column or row of values, if there is one for each pair of some number of vertices."""
    head, wanted = table.head, context.options.header
    first, last = head[0].cells, head[-1].cells
    positions = wanted is not False and len(head) == 2 and first == list(map(str, range(len(first))))
    if (len(head) == 1 or (positions and len(first) > 3)) and (size := vertices_for(len(last))):
        return Condensed(size, "", last, head[-1:] * len(last)) if all(map(is_numeric, last[:3])) else None
    width = len(last)
    if width > 2 or any(len(row.cells) != width for row in head):
        return None
    rows = list(table.rows())
    if wanted is None:
        wanted = not (first[0] and is_numeric(first[-1])) or (first == ["0"] and not vertices_for(len(rows)))
    rows = rows[wanted:]
    cells, size = [row.cells[-1] for row in rows], vertices_for(len(rows))
    if size is None or any(len(row.cells) != width for row in rows) or not mostly(is_numeric, cells[:20]):
        return None
    if width == 2 and not _follows_row_numbers(first[0] if wanted else None, rows, context):
        return None
    return Condensed(size, first[-1] if wanted else "", cells, rows)


def _follows_row_numbers(heading: str | None, rows: list[Row], context: Context) -> bool:
    """Without a heading or an option that says otherwise, two columns are pairs, even if the first counts up."""
    measured = context.options.threshold is not None or context.options.values is not None
    counted = any(all(row.cells[0] == str(i) for i, row in enumerate(rows, first)) for first in (0, 1))
    return counted and (measured if heading is None else is_bookkeeping(heading))


def read_condensed(table: Table, layout: Condensed, context: Context) -> Instance:
    """The values belong to the pairs (1, 2), (1, 3), …, (2, 3), … in turn."""
    if layout.size > MAX_VERTICES:
        raise context.too_many("", f"these are the pairs of {layout.size:,}")
    places = list(map(table.place, layout.rows))
    values = parse_weights(layout.cells, places.__getitem__, context, table.decimal)
    context.assume(
        f"Took the {count(len(values), 'value')} for the upper triangle, row by row, as SciPy's pdist gives it. "
        f"The vertices are named 1 to {layout.size}."
    )
    network = Network(context)
    vertices = [network.vertex(str(number + 1)) for number in range(layout.size)]
    for (u, v), value, place in zip(combinations(vertices, 2), values, places, strict=True):
        if value or context.options.missing is None:
            network.add(u, v, value, place)
    return network.instance(unweighted=False, meaning=meaning_of(layout.heading) or "unknown")
