"""Weights that lie too far apart for a solver's tolerances, or at the bottom of the range of doubles."""

from pathlib import Path

import numpy as np
import pytest
from oracles import brute_force_optimum
from solver_cases import random_signed, symmetric

from pwcc.core import Instance, Parameters, solve, solve_exact
from pwcc.core.budget import Budget
from pwcc.core.formats import read_instance
from pwcc.core.solvers.certificate import certify
from pwcc.core.solvers.cluster.bounded_lp import solve_bounded_lp
from pwcc.core.solvers.numerics.scaling import common_unit

INPUTS = Path(__file__).parent / "inputs"


def test_a_pair_of_a_billion_does_not_hide_the_others_from_the_bounded_lp():
    relaxation = solve(read_instance(INPUTS / "wide-weights.csv"), Parameters(lp_method="bounded")).relaxation
    assert relaxation.optimal
    assert relaxation.value == pytest.approx(6)


@pytest.mark.parametrize("kind", ["twelve orders", "three scales", "hard pairs"])
def test_the_bounded_lp_never_exceeds_the_optimum(kind):
    for seed in range(8):
        signed = random_signed(kind, 5, seed)
        moments = solve_bounded_lp(signed, np.ones(5, dtype=np.int64), ~np.eye(5, dtype=bool), 3, Budget())
        together = np.where(moments.together > 1 - 1e-12, 1.0, moments.together)
        assert Instance(signed).fractional_cost(together) <= brute_force_optimum(signed) * (1 + 1e-7)


def test_weights_below_a_tick_do_not_end_the_proof():
    result = solve_exact(read_instance(INPUTS / "gives-up.csv"))
    assert (result.cost, result.optimal) == (pytest.approx(3), True)


def test_a_run_on_the_smallest_doubles_is_proved():
    instance = read_instance(INPUTS / "tiny-weights.csv")
    run = solve(instance)
    assert run.optimal
    assert run.cost * 2.0**200 == brute_force_optimum(instance.signed * 2.0**200)


@pytest.mark.parametrize(
    "scales", [[1, 1e-17], [1e-316], [5e-324], [1e100, 1e-300, 1e-316, 1e-316, 1e-316]], ids=str
)
@pytest.mark.slow
def test_proofs_and_certificates_hold_at_any_scales(scales):
    for seed in range(25):
        rng, shape = np.random.default_rng(seed), (6 + seed % 4,) * 2
        signed = symmetric(rng.choice([-3, -2, -1, 1, 2, 3.0], shape) * rng.choice(scales, shape))
        # The oracle halves weights, which the smallest doubles cannot bear.
        optimum = brute_force_optimum(signed * 2.0**200) / 2.0**200
        result, certificate = solve_exact(Instance(signed)), certify(signed, Budget())
        assert result.optimal
        assert certificate.complete
        assert result.cost == pytest.approx(optimum, rel=1e-9, abs=0)
        assert max(result.lower_bound, certificate.lower_bound) <= optimum * (1 + 1e-14)


def test_weights_that_vanish_beside_the_largest_have_no_common_unit_with_it():
    signed = symmetric(np.full((40, 40), 1e-225))
    signed[0, 1] = signed[1, 0] = 1e100
    assert common_unit(signed) is None
