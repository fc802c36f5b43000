"""Why a clustering treats a vertex or a pair as it does, in terms of the user's own weights."""

import numpy as np

from pwcc.core import Instance, Partition
from pwcc.core.studies.moves import Move, cheap_split, cheapest_move, move
from pwcc.core.text import number
from pwcc.explorer.figures.parts.drawing import listing

_MOST_PAIRS_NAMED = 2


def _heaviest(instance: Instance, made: Move, sign: int) -> str:
    """The pairs that the move newly lets down, for the sign +1, or newly satisfies."""
    amounts, names, alone = sign * made.changes, instance.names, len(made.vertices) == 1
    total = int((amounts > 0).sum())
    named = []
    for place in np.argsort(-amounts, axis=None, kind="stable")[: min(total, _MOST_PAIRS_NAMED)].tolist():
        u, v = made.vertices[place // instance.n], place % instance.n
        weight = f"{'+' * int(instance.signed[u, v] > 0)}{number(instance.signed[u, v], 3)}"
        named.append(f"{names[v]} ({weight})" if alone else f"{names[u]} with {names[v]} ({weight})")
    if not named:
        return "no pair"
    listed = (
        f"{', '.join(named)} and {total - len(named)} more" if total > len(named) else " and ".join(named)
    )
    pairs = "pairs" if total > 1 else "pair"
    return f"its {pairs} with {listed}" if alone else f"the {pairs} of {listed}"


def _price(instance: Instance, partition: Partition, made: Move) -> str:
    alone = len(made.vertices) == 1
    who = instance.names[made.vertices[0]] if alone else listing(instance, made.vertices, 3)
    if made.target is None:
        where = f"a cluster of {'its' if alone else 'their'} own"
    else:
        where = listing(instance, partition.clusters[made.target], 3)
    effect = f"cost {number(made.cost, 4)} more" if made.cost > 0 else f"save {number(-made.cost, 4)}"
    return (
        f"Moving {who} to {where} would {effect if made.cost else 'cost the same'}. "
        f"That would let down {_heaviest(instance, made, 1)}, and satisfy {_heaviest(instance, made, -1)}."
    )


def _ways_to_change(
    instance: Instance, partition: Partition, selection: tuple[int, ...]
) -> list[Move | None]:
    """Moves of one vertex first, so that they win a tie."""
    homes = partition.labels[list(selection)].tolist()
    if len(set(homes)) == 2:
        smaller, larger = sorted(homes, key=lambda home: partition.sizes[home])
        ways = [(selection[:1], homes[1]), (selection[1:], homes[0]), (partition.clusters[smaller], larger)]
        return [move(instance, partition, *way) for way in ways]
    singles = [cheapest_move(instance, partition, [vertex]) for vertex in selection]
    return singles + ([cheap_split(instance, partition, homes[0], selection)] if len(homes) == 2 else [])


def reason(instance: Instance, partition: Partition, selection: tuple[int, ...]) -> str:
    """The price of a cheap way to change what happens to the selection: one vertex moves, or its whole group."""
    moves = list(filter(None, _ways_to_change(instance, partition, selection)))
    if not moves:
        return "It has no pair of any weight, so it costs nothing anywhere."
    return _price(instance, partition, min(moves, key=lambda made: made.cost))
