"""Hunts and shrinks report true values, on instances that are what they claim to be."""

from pathlib import Path

import numpy as np
import pytest
from examples import pseudometric_instances
from hypothesis import given, settings
from oracles import brute_force_optimum, cost_of, enumerated_cluster_lp
from planted_bugs import BUGS, planted

from pwcc.core import InputError, Instance, Parameters, Partition, solve
from pwcc.core.checks import check_run
from pwcc.core.hunting import QUANTITIES, hunt, measure, shrink
from pwcc.core.hunting.families import symmetric_starts
from pwcc.core.hunting.moves import changed, random_start
from pwcc.core.hunting.reductions import merged
from pwcc.core.hunting.subsets import Subsets
from pwcc.core.stages.rounding import round_solution
from pwcc.demo_data import load_demo

PIVOT = Path(__file__).parents[3] / "examples" / "pivot_rounding.py"


def without(instance, vertex):
    kept = [v for v in range(instance.n) if v != vertex]
    return Instance(instance.signed[np.ix_(kept, kept)], [instance.names[v] for v in kept])


def bug(*key):
    function, _, changes, options = BUGS[key]
    return {"parameters": Parameters(**options), "stages": planted(function, *changes)}


@settings(max_examples=25)
@given(pseudometric_instances(max_n=7))
def test_the_table_of_subsets_gives_the_optimum_and_the_cluster_lp(instance):
    table = Subsets(instance.n)
    costs = table.costs(instance.signed)
    optimum, labels = table.optimum(costs)
    assert optimum == pytest.approx(brute_force_optimum(instance.signed)) == cost_of(instance.signed, labels)
    assert table.cluster_lp(costs, table.undominated(costs))[0] == pytest.approx(
        enumerated_cluster_lp(instance.signed)
    )


@pytest.mark.parametrize("n", [2, 3, 9])
def test_every_move_keeps_a_pseudometric_of_whole_numbers(n):
    rng = np.random.default_rng(n)
    for _ in range(10):
        candidate = random_start(n, rng)
        for _ in range(40):
            candidate = changed(candidate, rng)
            assert Instance(candidate.signed).pseudometric
            assert (candidate.weights % 1 == 0).all()


def test_a_hunts_loss_is_that_of_its_instance_and_repeats():
    seen = []
    find = hunt("loss", 8, seed=1, tries=300, watch=lambda each: seen.append(each.measurement.value))
    expected = solve(find.instance, seed=1).relaxation.value / brute_force_optimum(find.instance.signed)
    assert find.measurement.value == pytest.approx(expected)
    assert (find.instance.n, find.instance.pseudometric, find.tried) == (8, True, 300)
    assert seen == sorted(seen)
    assert seen[-1] == find.measurement.value > 1
    assert hunt("loss", 8, seed=1, tries=300).instance.fingerprint == find.instance.fingerprint


def test_the_roundings_ratio_is_the_mean_of_real_roundings():
    run = solve(load_demo("tour"))
    z = run.coverage.solution
    costs = round_solution(run.instance, z, np.random.default_rng(0), count=5000).costs
    assert measure(run.instance, "rounding").value == pytest.approx(costs.mean() / z.value, rel=0.02)


def test_the_lps_own_optimum_is_rounded_without_the_samplings_slack():
    # On the line graph of K₆ the LP puts mass ½ on six stars, for 30, and every clock race costs 40.
    assert measure(load_demo("line-graph"), "lp-rounding").value == pytest.approx(40 / 30)
    assert measure(load_demo("triangle"), "lp-rounding", stages=PIVOT).value == 1
    best = solve(load_demo("triangle")).best

    def round_solution(instance, solution, rng, *, count, budget=None):
        return best

    scores = [
        measure(load_demo("triangle"), key, stages=round_solution) for key in ("rounding", "lp-rounding")
    ]
    assert scores[0].value < scores[1].value == 1


def test_a_hunt_spends_few_tries_on_most_instances_and_reports_fresh_draws():
    draws = []

    def round_solution(instance, solution, rng, *, count, budget=None):
        draws.append(rng.random())
        return Partition(solution.sets[:: rng.choice([1, -1])].argmax(axis=0))

    find = hunt("lp-rounding", 6, stages=round_solution, tries=150)
    searching, last = draws[:-4096], draws[-4096:]
    assert len(searching) < 64 * find.tried
    assert not set(last) & set(searching)
    assert find.measurement == measure(find.instance, "lp-rounding", stages=round_solution)


@pytest.mark.parametrize(("quantity", "size"), [("rounding", 8), ("lp-gap", 40), ("claim-3.7", 6)])
def test_a_hunt_without_any_time_still_returns_a_measured_instance(quantity, size):
    stages = PIVOT if quantity == "rounding" else None
    find = hunt(quantity, size, stages=stages, time_limit=0.001)
    assert (find.instance.n, find.instance.pseudometric) == (size, True)
    assert find.measurement.value == pytest.approx(
        measure(find.instance, quantity, stages=stages).value, rel=0.05
    )


@pytest.mark.parametrize("size", [2, 3, 8, 28])
def test_the_symmetric_starts_are_pseudometrics_of_the_size(size):
    instances = [Instance(start.signed) for start in symmetric_starts(size)]
    assert {(instance.n, instance.pseudometric) for instance in instances} == {(size, True)}


@pytest.mark.slow
def test_a_hunt_at_28_vertices_passes_the_gap_of_the_line_graph_of_k8():
    assert hunt("lp-gap", 28, tries=12, time_limit=600).measurement.value >= 107 / 84


def test_a_hunt_from_an_instance_keeps_its_names_and_is_never_worse():
    start = load_demo("worst-case")
    find = hunt("loss", 6, start=start, tries=40)
    assert set(find.instance.names) == {*start.names, "v1"}
    assert find.measurement.value >= 5 / 3 - 1e-9
    assert hunt("lp-gap", start=load_demo("line-graph"), tries=1).measurement.value == pytest.approx(35 / 30)


def test_every_statement_can_be_hunted_and_has_its_checks_ratio():
    checks = check_run(solve(load_demo("tour")))
    assert [check.key for check in checks] == list(QUANTITIES)[5:]
    assert measure(load_demo("tour"), "claim-3.6").value == pytest.approx(12.72 / 39.37, rel=1e-3)
    assert 0 < hunt("claim-3.7", 5, tries=12).measurement.value < 1


@pytest.mark.parametrize(
    ("key", "smallest"),
    [(("walk", "t is ignored"), 4), (("admissible", "w⁺ in place of w"), 2)],
    ids=["walk", "test"],
)
def test_a_planted_bug_is_hunted_down_and_shrunk(key, smallest):
    find = hunt("broken", 6, **bug(*key))
    small = shrink(find.instance, "broken", **bug(*key))
    assert find.measurement.stage == small.measurement.stage == key[0]
    assert (small.instance.n, small.minimal) == (smallest, True)
    assert small.instance.weights.max() <= 2


def test_an_exception_counts_as_broken():
    stages = planted("walk_atoms", "    return Walk(", "    assert instance.n < 4\n    return Walk(")
    small = shrink(load_demo("tour"), "broken", stages=stages)
    assert (small.measurement.stage, small.instance.n) == ("walk", 4)
    assert "AssertionError" in small.measurement.text


def test_a_hunt_finds_nothing_broken_in_the_papers_stages():
    assert not hunt("broken", 5, tries=6).measurement.fails


@pytest.mark.slow
def test_the_karate_clubs_loss_shrinks_until_no_vertex_can_go():
    karate = load_demo("karate")
    find = shrink(karate, "loss", time_limit=600)
    small, origin = find.instance, [karate.names.index(name) for name in find.instance.names]
    assert small.n < 12
    assert (find.minimal, small.pseudometric, (small.weights % 1 == 0).all()) == (True, True, True)
    assert (small.signed * karate.signed[np.ix_(origin, origin)] >= 0).all()
    assert solve(small).relaxation.value > brute_force_optimum(small.signed)
    for part in (without(small, vertex) for vertex in range(small.n)):
        assert solve(part).relaxation.value <= brute_force_optimum(part.signed) + 1e-9


@pytest.mark.slow
def test_a_shrink_goes_on_where_no_single_vertex_can_go():
    novel = load_demo("les-miserables")
    small = shrink(novel, "loss", time_limit=600).instance
    origin = [novel.names.index(name) for name in small.names]
    assert small.n <= 8
    assert (small.signed * novel.signed[np.ix_(origin, origin)] >= 0).all()
    assert solve(small).relaxation.value > brute_force_optimum(small.signed)


def test_a_merged_vertex_takes_over_the_weights_whose_signs_agree():
    four = Instance([[0, 1, 2, -3], [1, 0, 1, 9], [2, 1, 0, -1], [-3, 9, -1, 0]], "abcd")
    assert merged(four, 0, 1).names == ("a", "c", "d")
    assert merged(four, 0, 1).signed.tolist() == [[0, 3, -3], [3, 0, -1], [-3, -1, 0]]


def test_at_least_is_kept():
    assert shrink(load_demo("tour"), "lp-gap", at_least=1.1).measurement.value >= 1.1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hunt("los", 5), "no quantity called 'los'"),
        (lambda: hunt("loss", 1), "size must be"),
        (lambda: hunt("loss", 4, start=load_demo("tour")), "12 vertices, more than the size of 4"),
        (lambda: hunt("loss", start=load_demo("les-miserables")), "Shrink it first"),
        (lambda: hunt("loss", start=load_demo("no-metric")), "no pseudometric"),
        (lambda: shrink(load_demo("triangle"), "loss"), "no effect to keep"),
        (lambda: shrink(load_demo("triangle"), "broken"), "No stage breaks"),
        (lambda: shrink(load_demo("tour"), "lp-gap", at_least=float("nan")), "at_least must be"),
    ],
)
def test_a_search_that_cannot_be_made_says_why(call, message):
    with pytest.raises(InputError, match=message):
        call()
