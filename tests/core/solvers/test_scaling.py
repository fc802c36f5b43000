from fractions import Fraction

import numpy as np
import pytest
from solver_cases import KINDS, random_signed

from pwcc.core.solvers.numerics.scaling import rescale, round_up_bound


@pytest.mark.parametrize("unit", [0.1, 0.7, 1 / 3, 1e-9])
def test_round_off_does_not_lift_a_bound_to_the_next_unit(unit):
    """0.1 + 0.1 + 0.1 is a little more than three times 0.1, but proves no cost of 0.4."""
    for count in range(1, 60):
        assert round_up_bound(unit, np.inf, sum([unit] * count)) == pytest.approx(count * unit, rel=1e-12)
        assert round_up_bound(unit, np.inf, (count + 1e-6) * unit) == pytest.approx(
            (count + 1) * unit, rel=1e-12
        )


@pytest.mark.parametrize("kind", KINDS)
def test_no_weight_grows_by_becoming_ticks(kind):
    signed = random_signed(kind, 12, 0) / 7
    scaled = rescale(signed)
    for ticks, weight in zip(scaled.weights.flat, signed.flat, strict=True):
        assert 0 <= Fraction(ticks) * scaled.tick / Fraction(weight or 1) <= 1 + Fraction(1, 2**52)
