"""Algorithms 2 and 3 and the rounding, against the lemmas' probabilities."""

from itertools import product

import numpy as np
import pytest

from pwcc.core import Parameters, solve
from pwcc.core.stages.rounding import race, round_solution
from pwcc.core.stages.sampler import sample_clusters
from pwcc.demo_data import load_demo

DRAWS = 60_000


def within_noise(observed, chance, trials):
    return (np.abs(observed - chance) <= 4.5 * np.sqrt(chance * (1 - chance) / trials) + 1e-9).all()


def draw(run, order, count=DRAWS):
    return sample_clusters(
        run.relaxation.moments, run.atoms.partition, np.random.default_rng(1), order=order, count=count
    )


@pytest.mark.parametrize(
    ("demo", "method", "order"),
    [*product(["tour", "line-graph"], ["columns"], [3, 6, None]), ("tour", "bounded", 3)],
)
def test_each_vertex_is_drawn_with_the_probability_of_lemma_5_2(demo, method, order):
    run = solve(load_demo(demo), Parameters(lp_method=method))
    assert within_noise(np.diag(draw(run, order).together), 1 / run.relaxation.moments.total_mass, DRAWS)


def test_pairs_are_drawn_as_a_literal_enumeration_of_algorithm_2_says():
    run, order = solve(load_demo("line-graph")), 5
    sets, masses = run.relaxation.moments.sets, run.relaxation.moments.masses
    expected = np.zeros((15, 15))
    for stop in range(1, order - 1):
        for seeds in product(range(15), repeat=stop):
            holding = masses * sets[:, seeds].all(axis=1)
            if holding.any():
                chance = holding @ sets / holding.sum()
                joint = np.outer(chance, chance) + np.diag(chance - chance**2)
                expected += holding.sum() / masses.sum() / 5**stop / (order - 2) * joint
    assert within_noise(draw(run, order).together, expected, DRAWS)


def test_at_the_papers_order_the_draws_are_the_lps_own_clusters():
    run = solve(load_demo("tour"))
    samples, moments = draw(run, None), run.relaxation.moments
    planned = {
        members.tobytes(): mass / moments.total_mass
        for members, mass in zip(moments.sets, moments.masses, strict=True)
    }
    assert within_noise(
        samples.frequencies, np.array([planned[members.tobytes()] for members in samples.sets]), DRAWS
    )


def test_recorded_draws_are_the_ones_that_were_counted():
    samples = draw(solve(load_demo("line-graph")), 5, 500)
    assert any(np.isfinite(recorded.coins).all() for recorded in samples.draws)
    for recorded, row in zip(samples.draws, samples.sequence, strict=False):
        chances = recorded.inclusion[-1]
        np.testing.assert_array_equal(recorded.members, samples.sets[row])
        np.testing.assert_array_equal(recorded.members, (chances == 1) | (recorded.coins < chances))
        assert 1 <= len(recorded.seeds) <= recorded.stop <= 3
        assert recorded.members[list(recorded.seeds)].all()


def test_the_papers_sample_count_is_taken_as_its_limit():
    run = solve(load_demo("line-graph"), Parameters(constants="paper"))
    slack, solution = 0.5 / 40 / (20 / 3 * (1 + 20 / 0.0485**2)), run.coverage.solution
    np.testing.assert_allclose(solution.masses, np.array([0.5] * 6 + [slack] * 15) / (1 + slack))
    assert solution.value == pytest.approx((30 + slack * 60) / (1 + slack))
    assert set(run.rounding.costs) == {40}
    assert any("limit" in note for note in run.notes)


def test_an_abort_is_recorded_and_retried_with_twice_the_samples():
    coverage = solve(load_demo("tour"), Parameters(samples=5)).coverage
    assert coverage.aborts >= 2
    assert [attempt.samples.count for attempt in coverage.attempts] == [
        5 * 2**i for i in range(coverage.aborts + 1)
    ]
    for attempt in coverage.attempts:
        counts, slack = attempt.samples.sets[attempt.samples.sequence].sum(axis=0), coverage.plan.slack
        assert attempt.aborted == (np.abs(counts * 4.5 / attempt.samples.count - 1) > slack).any()


def test_a_run_whose_attempts_all_abort_has_no_rounding_but_still_a_best_clustering():
    run = solve(load_demo("tour"), Parameters(constants="paper", samples=10))
    assert (run.coverage.aborts, run.coverage.solution, run.rounding) == (8, None, None)
    assert run.cost == pytest.approx(12.0966, abs=1e-3)
    assert run.to_dict()["stages"]["rounding"] == {"clusters": None, "cost": None}


@pytest.mark.slow
def test_clock_rounding_joins_a_pair_with_the_lemmas_probability():
    run, rng, trials = solve(load_demo("tour")), np.random.default_rng(2), 5000
    solution = run.coverage.solution
    joined = np.mean(
        [round_solution(run.instance, solution, rng, count=1).partition.together for _ in range(trials)],
        axis=0,
    )
    shared = np.minimum((solution.sets.T * solution.masses) @ solution.sets, 1)
    assert within_noise(joined, shared / (2 - shared), trials)


def test_the_race_reads_past_its_first_block():
    sets = np.zeros((1000, 2), dtype=bool)
    sets[:, 0] = sets[700:, 1] = True
    assert race(sets, np.arange(1000.0)).tolist() == [0, 700]
