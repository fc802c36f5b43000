import math
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import plotly.graph_objects as go
import pytest

from pwcc.core import Parameters, solve
from pwcc.core.budget import Budget
from pwcc.core.checks.witness import build_witness
from pwcc.core.studies import sufficient_constants
from pwcc.core.studies.pair_error import measure_pair_errors, pair_error
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.studies import sufficient_constants as figures
from pwcc.explorer.text import study_sentences

TOUR = load_demo("tour")


@pytest.fixture(scope="module")
def tour():
    run = solve(TOUR, exact=True)
    return run, build_witness(run, Budget())


def table(run, witness):
    mixing = witness and sufficient_constants.measure_mixing(run, witness, Budget())
    rows = sufficient_constants.constants_against_practice(
        run, witness, mixing, measure_pair_errors(run, Budget())
    )
    return {row.symbol: row for row in rows}


def keeps(witness, kappa, steps):
    run = solve(TOUR, Parameters(kappa=kappa, walk_length=steps))
    return all(
        pair in run.admissible.pairs for cluster in witness.clusters for pair in combinations(cluster, 2)
    )


def error_by_enumeration(run, order):
    """Algorithm 2 on single-vertex atoms, by going through every sequence of seeds."""
    sets, masses = run.relaxation.moments.sets, run.relaxation.moments.masses
    n, joined = run.instance.n, 0
    for size, stop in product(set(sets.sum(axis=1)), range(1, order - 1)):
        for seeds in product(range(n), repeat=stop):
            left = masses * (sets.sum(axis=1) == size) * sets[:, seeds].all(axis=1)
            if left.any():
                inclusion = left @ sets / left.sum()
                joined += left.sum() / size**stop / (order - 2) * np.outer(inclusion, inclusion)
    return np.triu(run.instance.weights * np.abs(joined - run.relaxation.together), 1).sum()


@pytest.mark.parametrize("steps", [2, 30])
def test_the_smallest_kappa_is_where_the_run_starts_to_keep_the_witness(tour, steps):
    run, witness = tour
    kappa = 10 ** sufficient_constants.kappa_by_walk_length(run, witness, Budget())[steps]
    assert keeps(witness, kappa * 1.0001, steps)
    assert not keeps(witness, kappa * 0.9999, steps)


def test_no_kappa_is_enough_where_two_walks_never_meet(tour):
    run = solve(TOUR, Parameters(walk_length=0), exact=True)
    assert not keeps(tour[1], 1e300, 0)
    assert table(run, tour[1])["κ"].enough.text == "none at t = 0"
    assert "no κ keeps" in study_sentences.kappa(
        run, sufficient_constants.kappa_by_walk_length(run, tour[1], Budget(0))
    )


@pytest.mark.parametrize(
    ("value", "text"), [(2.831, "2.84"), (4, "4"), (1000, "1,000"), (3.01e9, "3.1 × 10⁹")]
)
def test_a_value_that_was_enough_is_rounded_up(value, text):
    assert sufficient_constants.rounded_up(math.log10(value)) == text


def test_the_steps_to_mix_are_those_of_a_plain_matrix_power():
    run = solve(load_demo("karate"))
    witness, worst = build_witness(run, Budget()), np.zeros(9)
    for cluster in witness.walked_clusters:
        weights = run.walk.positive[np.ix_(cluster, cluster)]
        step, limit = weights / weights.sum(axis=1)[:, None], weights.sum(axis=1) / weights.sum()
        for t in range(len(worst)):
            walk = step @ np.linalg.matrix_power((np.eye(len(step)) + step) / 2, t)
            worst[t] = max(worst[t], ((walk - limit) ** 2 / limit).sum(axis=1).max())
    mixing = sufficient_constants.measure_mixing(run, witness, Budget())
    assert worst[mixing.steps] <= 0.5 < worst[mixing.steps - 1]
    curves = go.Figure(figures.mixing_figure(mixing).spec).select_traces({"mode": "lines+markers"})
    assert max(curve.y[0] for curve in curves) == pytest.approx(worst[0])


def test_the_mixing_bound_reaches_a_half_at_297_steps():
    assert sufficient_constants.mixing_bound(297) <= 0.5 < sufficient_constants.mixing_bound(296)


@pytest.mark.parametrize("order", [3, 5])
def test_the_pair_error_is_that_of_every_sequence_of_seeds(order):
    run = solve(load_demo("line-graph"), Parameters(kappa=1e6))
    assert pair_error(run, order, Budget()) == pytest.approx(error_by_enumeration(run, order))
    assert pair_error(run, order, Budget()) > 1


def test_the_order_that_is_enough_meets_the_goal_and_the_one_below_does_not(tour):
    run, _ = tour
    study = measure_pair_errors(run, Budget())
    goal = 0.5 / 40 * run.cost
    assert pair_error(run, study.enough, Budget()) <= goal < pair_error(run, study.enough - 1, Budget())


def test_the_error_is_drawn_under_the_papers_bound(tour):
    run, _ = tour
    study = measure_pair_errors(run, Budget())
    bound, _, errors, here = go.Figure(figures.pair_error_figure(run, study).spec).data
    weight = sum(run.admissible.weight[pair] for pair in run.admissible.pairs)
    assert (bound.x[0], bound.y[0]) == pytest.approx((3, 2 * weight * math.sqrt(math.log(2) / 2)))
    assert all(0 < error < study.bound(order) for order, error in zip(errors.x, errors.y, strict=True))
    assert (here.x[0], here.y[0]) == (34, pair_error(run, 34, Budget()))


def test_the_draws_that_were_enough_end_with_the_last_one_that_would_abort(tour):
    run, _ = tour
    samples, slack = run.coverage.samples, run.coverage.plan.slack

    def aborts(count):
        held = samples.sets[samples.sequence[:count]].sum(axis=0)
        deficit = 1 - held * run.relaxation.moments.total_mass / ((1 + slack) * count)
        return deficit.min() < 0 or deficit.max() > 2 * slack / (1 + slack)

    needed = sufficient_constants.draws_needed(run)
    assert aborts(needed - 1)
    assert not any(map(aborts, range(needed, samples.count + 1)))


def test_the_papers_column_keeps_297_steps_whatever_the_slider_says(tour):
    rows = table(*tour)
    alpha = 20 / 3 * (1 + 20 / 0.0485**2)
    assert rows["κ"].paper.log10 == pytest.approx(math.log10(64) + 595 * math.log10(2 * alpha / (0.5 / 40)))
    assert (rows["t"].paper.text, rows["t"].in_force.text, rows["κ"].in_force.text) == ("297", "2", "8")
    assert 10 ** rows["α"].enough.log10 == pytest.approx(tour[0].atoms.cost / tour[0].cost)
    drawn = {
        trace.name: trace for trace in go.Figure(figures.constants_figure(list(rows.values())).spec).data
    }
    assert np.sinh(drawn["the paper's"].x) == pytest.approx([row.paper.log10 for row in rows.values()])


def test_what_time_left_unmeasured_has_no_marker(tour):
    run = replace(tour[0], exact=None)
    rows = sufficient_constants.constants_against_practice(
        run, None, None, measure_pair_errors(run, Budget(0))
    )
    assert [row.symbol for row in rows if row.enough.log10 is None] == ["t", "κ", "r"]
    assert list(figures.constants_figure(rows).spec["data"][0]["y"]) == [0, 4]
    assert study_sentences.constants(run, rows).startswith("The proof asks for α")
