"""Whether weights obey the triangle inequality, and where they break it worst."""

from dataclasses import dataclass
from math import comb

import numpy as np

from pwcc.core.arrays import FloatArray

# Distances computed in floating point miss the inequality by a few units in the last place.
_RELATIVE_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Triangles:
    """The triangles of an instance. In `worst` = (u, v, a), w_uv exceeds w_ua + w_av by `excess`."""

    total: int
    violated: int
    worst: tuple[int, int, int] | None
    excess: float


def check_triangles(weights: FloatArray) -> Triangles:
    """Count the triangles whose longest side exceeds the sum of the other two."""
    lowered = weights * (1 - _RELATIVE_TOLERANCE)
    violated, worst, excess = 0, None, 0.0
    for apex, sides in enumerate(weights):
        detour = sides[:, None] + sides
        broken = lowered > detour
        if broken.any():
            violated += int(broken.sum()) // 2
            gap = np.where(broken, weights - detour, 0.0)
            u, v = divmod(int(gap.argmax()), len(weights))
            if gap[u, v] > excess:
                worst, excess = (u, v, apex), float(gap[u, v])
    return Triangles(comb(len(weights), 3), violated, worst, excess)
