"""Random instances with a known structure."""

import numpy as np
from scipy.spatial.distance import pdist, squareform

from pwcc.core.errors import InputError
from pwcc.core.instance import MAX_VERTICES, Instance


def planted(size: int = 40, groups: int = 4, noise: float = 0.1, seed: int = 0) -> Instance:
    """Groups of points in the plane, with Euclidean distances as weights.

    The groups are Gaussian clouds of nearly equal size around the corners of a regular polygon. A pair is
    positive inside a group and negative between groups; then each sign is flipped with probability `noise`.
    """
    if not 1 <= size <= MAX_VERTICES:
        raise InputError(f"size must be between 1 and {MAX_VERTICES}, not {size}.")
    if not 1 <= groups <= size:
        raise InputError(f"groups must be between 1 and the size ({size}), not {groups}.")
    if not 0 <= noise <= 1:
        raise InputError(f"noise must be between 0 and 1, not {noise}.")
    if seed < 0:
        raise InputError(f"seed must not be negative, not {seed}.")
    rng = np.random.default_rng(seed)
    group = np.arange(size) * groups // size
    angle = 2 * np.pi * (group + 0.5) / groups
    # Neighbouring centres stay 4 standard deviations apart, however many there are.
    radius = 2 / np.sin(np.pi / max(groups, 2))
    points = radius * np.column_stack([np.cos(angle), np.sin(angle)]) + rng.normal(size=(size, 2))
    flipped = np.triu(rng.random((size, size)) < noise, 1)
    positive = np.equal.outer(group, group) ^ (flipped | flipped.T)
    return Instance(np.where(positive, 1, -1) * squareform(pdist(points)), coordinates=points)
