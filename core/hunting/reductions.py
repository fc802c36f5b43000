"""Ways to make an instance smaller. In all of them, a pair that remains keeps its sign."""

from collections.abc import Sequence

import numpy as np

from pwcc.core.hunting.moves import closure
from pwcc.core.instance import MAX_WEIGHT, Instance

_GROWTHS = 20  # attempts at a part that has a − pair


def part_of(instance: Instance, vertices: Sequence[int]) -> Instance:
    """The instance on these vertices, in this order."""
    places = None if instance.coordinates is None else instance.coordinates[list(vertices)]
    return Instance(
        instance.signed[np.ix_(vertices, vertices)], [instance.names[v] for v in vertices], places
    )


def merged(instance: Instance, staying: int, going: int) -> Instance:
    """Without one vertex, whose weight towards each other vertex another takes over where their signs agree."""
    weights, signed = instance.weights.copy(), instance.signed
    weights[staying] += weights[going] * (np.sign(signed[staying]) == np.sign(signed[going]))
    weights[:, staying] = weights[staying]
    weights = np.minimum(closure(weights) if instance.pseudometric else weights, MAX_WEIGHT)
    whole = Instance(np.sign(signed) * weights, instance.names, instance.coordinates)
    return part_of(whole, [v for v in range(instance.n) if v != going])


def neighbourhood(instance: Instance, size: int, rng: np.random.Generator) -> Instance:
    """A random part of up to this size, grown along + pairs. If it can, it has a − pair, and so a conflict."""
    for _ in range(_GROWTHS):
        inside = np.arange(instance.n) == rng.integers(instance.n)
        while inside.sum() < size and (near := (instance.signed[inside] > 0).any(axis=0) & ~inside).any():
            inside[rng.choice(np.flatnonzero(near))] = True
        if instance.signed[np.ix_(inside, inside)].min() < 0:
            break
    return part_of(instance, np.flatnonzero(inside).tolist())
