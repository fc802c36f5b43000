"""The signed weights that the cells or attributes of a list of edges come to."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.edge_values import ValueColumns, choose_value_columns
from pwcc.core.formats.common.options import DecimalMark
from pwcc.core.formats.common.values import NO_SIGNS, Locator, parse_signs, parse_weights
from pwcc.core.text import count, quote

_MAX_ATTRIBUTES = 50

_ATTRIBUTE = re.compile(r"'(\w+)': (?:np\.\w+\()?'?([^,')}]*)")


def written_attributes(text: str) -> dict[str, str]:
    """The entries of a dictionary as networkx writes it.

    >>> written_attributes("{'weight': np.float64(2.5), 'sign': '-'}")
    {'weight': '2.5', 'sign': '-'}
    """
    return {key: value.strip() for key, value in _ATTRIBUTE.findall(text)}


def signed_weights(
    weights: Sequence[str] | None,
    signs: Sequence[str] | None,
    size: int,
    place: Locator,
    context: Context,
    usual: DecimalMark | None,
    *,
    flipped: bool = False,
) -> list[float]:
    """The signed weight of each of `size` edges. Without weights it is 1, and without signs positive."""
    values = [1.0] * size if weights is None else parse_weights(weights, place, context, usual)
    if signs is None:
        return values
    result, parsed = [], parse_signs(signs, place, context, flipped=flipped)
    for index, (value, sign) in enumerate(zip(values, parsed, strict=True)):
        if value < 0 < sign:
            problem = f"the sign is {quote(signs[index])} but the weight is {value:g}. Correct one of them."
            raise context.choose(place(index), problem, [NO_SIGNS])
        result.append(sign * abs(value))
    return result


def attribute_weights(
    edges: Sequence[Mapping[Any, Any]], as_text: Callable[[Any], str], place: Locator, context: Context
) -> tuple[list[float], ValueColumns]:
    """The signed weights of edges with these attributes, and which attributes gave them."""
    keys = sorted(set().union(*edges), key=str)[:_MAX_ATTRIBUTES]
    attributes = {str(key): [as_text(edge.get(key, "")) for edge in edges] for key in keys}
    cells = list(attributes.values())
    samples = {column: sorted(set(texts)) for column, texts in enumerate(cells)}
    columns = choose_value_columns(list(attributes), samples, context)
    weights, signs = (None if column is None else cells[column] for column in (columns.weight, columns.sign))
    # A weight has a usual value, but a distance or a similarity has none.
    measured = context.options.threshold is not None or columns.meaning in ("distance", "probability")
    if weights is not None and not measured and (bare := weights.count("")):
        context.assume(f"{count(bare, 'edge')} without a weight: assumed to have weight 1.")
        weights = [cell or "1" for cell in weights]
    signed = signed_weights(weights, signs, len(edges), place, context, "point", flipped=columns.flipped)
    return signed, columns
