"""Why a clustering treats a vertex or a pair as it does, in terms of the user's own weights."""

import numpy as np

from pwcc.core import Instance, Partition
from pwcc.core.studies.moves import Move, cheapest_move, move
from pwcc.core.text import number
from pwcc.explorer.figures.parts.drawing import listing

_MOST_PAIRS_NAMED = 2


def destination(instance: Instance, partition: Partition, target: int | None) -> str:
    """Words for the cluster that a vertex would move to; `None` is a new one."""
    return "a cluster of its own" if target is None else listing(instance, partition.clusters[target], 3)


def _heaviest(instance: Instance, made: Move, sign: int) -> str:
    """The pairs that the move newly lets down, for the sign +1, or newly satisfies."""
    amounts = sign * made.changes
    others = np.argsort(-amounts, kind="stable")[: (amounts > 0).sum()]
    weights = instance.signed[made.vertex]
    named = [
        f"{instance.names[other]} ({'+' * int(weights[other] > 0)}{number(weights[other], 3)})"
        for other in others[:_MOST_PAIRS_NAMED]
    ]
    if not named:
        return "no pair"
    if len(others) > len(named):
        return f"its pairs with {', '.join(named)} and {len(others) - len(named)} more"
    return f"its pair{'s' * (len(named) > 1)} with {' and '.join(named)}"


def _price(instance: Instance, partition: Partition, made: Move) -> str:
    if abs(made.cost) <= 1e-12 * np.abs(made.changes).sum():
        effect = "cost the same"
    else:
        effect = f"cost {number(made.cost, 4)} more" if made.cost > 0 else f"save {number(-made.cost, 4)}"
    return (
        f"Moving {instance.names[made.vertex]} to {destination(instance, partition, made.target)} would {effect}. "
        f"That would let down {_heaviest(instance, made, 1)}, and satisfy {_heaviest(instance, made, -1)}."
    )


def reason(instance: Instance, partition: Partition, selection: tuple[int, ...]) -> str:
    """The price of the cheapest move of one vertex that changes what happens to the selection."""
    labels = partition.labels
    if len(selection) == 2 and labels[selection[0]] != labels[selection[1]]:
        moves = [move(instance, partition, u, int(labels[v])) for u, v in (selection, selection[::-1])]
    else:
        moves = [found for vertex in selection if (found := cheapest_move(instance, partition, vertex))]
    if not moves:
        return "There is nowhere else to put it."
    return _price(instance, partition, min(moves, key=lambda made: made.cost))
