"""What the article says of each example is what its run gives. The tests follow the chapters."""

import math
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from oracles import brute_force_optimum, enumerated_cluster_lp

from pwcc.core import Instance, Parameters, Partition, solve
from pwcc.core.stages.initial import join_chances
from pwcc.core.stages.sampler import sample_clusters
from pwcc.core.stages.walk import walk_atoms
from pwcc.demo_data import load_demo
from pwcc.explorer.article import CHAPTERS
from pwcc.explorer.article.chapters import atoms, cluster_lp, distances, pivot, rounding, seeds, total, walk
from pwcc.explorer.article.model import answer, example

RULES = list(product(*(control.stops for control in pivot.CHAPTER.controls[:2])))


def words(key):
    return " ".join(" ".join(CHAPTERS[key].text()).split())


@pytest.mark.parametrize("across", range(2, 11))
def test_the_triangle_closes_up_to_seven_and_its_optimum_is_marked(across):
    scene = CHAPTERS["problem"].figure(across)
    assert ("no longer distances" in scene.reading) == (across > 7)
    assert (
        f"OPT = {brute_force_optimum(load_demo(f'triangle-{across}').signed):g}<" in scene.panels[1].picture
    )


def test_the_published_rule_is_the_one_that_the_algorithm_runs():
    lengths = np.arange(101) / 100
    assert pivot.join_chance(lengths, pivot.SURE, pivot.NEVER) == pytest.approx(join_chances(lengths))


def test_the_published_rule_loses_ten_thirds_on_the_triangle_that_the_text_explains():
    worst = pivot.worst_triangle(pivot.SURE, pivot.NEVER, "distances")
    assert (worst.lengths, worst.weights, worst.positive[:2]) == ((0.3, 0.3, 0.6), (1, 1, 0), (True, True))
    assert join_chances(np.array([0.3, 0.6])).tolist() == [1, 0]
    assert worst.ratio == pytest.approx(10 / 3)


def test_no_rule_beats_ten_thirds_unless_the_weights_are_equal():
    def ratios(weights):
        return {rule: pivot.worst_triangle(*rule, weights).ratio for rule in RULES}

    assert min(ratios("distances").values()) == pytest.approx(10 / 3)
    assert min(ratios("distances")[0.4, 0.5], ratios("distances")[0.4, 0.8]) > 3.5
    assert pivot.worst_triangle(0.4, 0.5, "distances").lengths[0] < 0.3
    assert ratios("equal")[0.2, 0.8] < ratios("equal")[0.4, 0.6] < 10 / 3
    assert set(ratios("any").values()) == {math.inf}


@pytest.mark.parametrize("weights", ["equal", "distances", "any"])
def test_a_worst_triangle_costs_what_listing_the_coins_gives(weights):
    for rule in RULES:
        worst, pays, charged = pivot.worst_triangle(*rule, weights), 0, 0
        for side, joins in product(range(3), product((True, False), repeat=2)):
            chances = pivot.join_chance(np.delete(worst.lengths, side), *rule)
            share = worst.weights[side] * np.where(joins, chances, 1 - chances).prod() * any(joins)
            pays += share * (all(joins) != worst.positive[side])
            charged += share * (worst.lengths[side] if worst.positive[side] else 1 - worst.lengths[side])
        assert (worst.pivot_pays, worst.lp_pays) == pytest.approx((pays, charged))


def test_a_star_fools_the_triangle_lp_but_not_the_cluster_lp():
    for leaves in cluster_lp.CHAPTER.controls[1].stops:
        run = cluster_lp.star(leaves)
        assert cluster_lp.value(leaves, "triangle") == leaves / 2
        assert run.optimal
        assert cluster_lp.value(leaves, "cluster") == run.certificate.cluster_lp == run.cost == leaves - 1
    assert cluster_lp.lengths(20, "triangle")[0, 1:] == pytest.approx(0.5)
    assert enumerated_cluster_lp(load_demo("star-8").signed) == pytest.approx(cluster_lp.value(8, "cluster"))
    assert "1.3 × 10³⁰ of them for 100" in words("cluster-lp")


def test_real_races_cut_each_pair_as_the_formula_says():
    measured = [rounding.measured(pair) for pair in rounding.PAIRS]
    assert [x for x, _ in measured] == pytest.approx([0.03, 0.09, 0.17, 0.5, 0.69, 1], abs=0.04)
    for (demo, _, u, v), (x, apart) in zip(rounding.PAIRS.values(), measured, strict=True):
        instance = load_demo(demo)
        assert instance.signed[instance.names.index(u), instance.names.index(v)] > 0
        assert apart == pytest.approx(2 * x / (1 + x), abs=0.025)


def test_the_lp_of_the_games_is_half_of_each_fan():
    run = example("line-graph", order=3)
    fans = {tuple(player in game for game in run.instance.names) for player in "123456"}
    assert set(map(tuple, seeds.fans().tolist())) == fans
    assert run.relaxation.moments.masses == pytest.approx([0.5] * 6)


def test_seeds_bring_the_cost_of_real_draws_down_towards_the_lps():
    costs, run = list(map(seeds.drawn_cost, seeds.SEEDS)), example("line-graph", order=3)
    assert costs[:2] == pytest.approx([60 * (1 - 1 / 3) + 45 / 3, 45])
    assert all(more > less > run.relaxation.value for more, less in pairwise(costs))
    for most, cost in zip(seeds.SEEDS[1:], costs[1:], strict=True):
        rng = np.random.default_rng(most)
        drawn = sample_clusters(run.relaxation.moments, run.atoms.partition, rng, order=most + 2, count=5000)
        assert 3 * drawn.frequencies @ run.instance.cluster_costs(drawn.sets) == pytest.approx(cost, rel=0.03)


def test_one_seed_leaves_only_the_fans_of_its_two_players():
    names = load_demo("line-graph").names
    for members, (seed,) in seeds.draws(1):
        assert all(set(names[game]) & set(names[seed]) for game in np.flatnonzero(members))


@pytest.mark.parametrize("groups", atoms.GROUPS)
def test_only_both_steps_together_keep_the_doubt_from_growing_and_neither_lowers_the_lp(groups):
    pairs, inside = math.comb(6 * groups + 3, 2), 15 * groups
    found = [atoms.doubt(groups, *switches) for switches in product(("off", "on"), repeat=2)]
    assert [each.weight for each in found] == [pairs, inside + 3, pairs - inside, 3]
    assert [each.lp for each in found] == pytest.approx([1] * 4)
    run = example(f"clean-groups-{groups}")
    assert (run.cost, run.optimal, run.relaxation.fractional_pairs.any()) == (1, True, False)
    for each in found:
        bounds = [
            2 * each.weight * math.sqrt(math.log(2) / 2 / (r - 2)) for r in (each.order, each.order - 1)
        ]
        assert bounds[0] <= 0.5 < bounds[1]


def test_the_test_alone_raises_the_karate_clubs_lp():
    run = example("karate")
    assert len(run.atoms.partition) == run.instance.n
    assert "raises it from 51 to 53" in words("atoms")


def test_the_walks_keep_a_negative_pair_of_the_optimum_and_rule_out_strangers():
    tour = solve(load_demo("tour"), exact=True)
    b1, b4, r1 = map(tour.instance.names.index, ("b1", "b4", "r1"))
    assert (tour.optimal, tour.best.together[b1, b4], tour.best.together[b1, r1]) == (True, True, False)
    assert tour.instance.signed[b1, b4] < 0
    for steps in walk.STEPS:
        assert example("tour", walk_length=steps).cost == pytest.approx(tour.cost)
        assert "is admissible" in walk.figure("rivals", steps).reading
        assert "is ruled out" in walk.figure("strangers", steps).reading


def test_the_leaky_case_fails_if_the_walk_is_too_short_or_too_long():
    runs = [example("worst-case", walk_length=steps) for steps in (0, 1, 10)]
    assert [answer(run) for run in runs] == [140, brute_force_optimum(runs[0].instance.signed), 5]
    assert walk.allowance("leaky", 0) == 0 < walk.allowance("leaky", 10) < 2 < walk.allowance("leaky", 1)
    for run in runs:
        assert run.walk.gamma.sum() == pytest.approx(2 * np.triu(run.instance.positive).sum())


def test_friends_pass_once_the_walk_has_a_lazy_step():
    assert ["is admissible" in walk.figure("friends", steps).reading for steps in walk.STEPS] == [False] + [
        True
    ] * 6


def test_the_overlap_is_the_sand_that_picks_a_grain_of_the_other_atom():
    walked = example("worst-case").walk
    sand = walked.degree[:, None] * walked.distribution
    assert sand @ (sand / sand.sum(axis=0)).T == pytest.approx(walked.gamma)
    spread = example("heavy-pairs", constants="paper")
    assert 10 / spread.walk.gamma[distances.PAIR] == pytest.approx(distances.excess(spread))


def test_a_larger_group_mixes_no_slower_but_a_larger_ring_does():
    assert walk.steps_to_mix("group", walk.LARGE) <= walk.steps_to_mix("group", walk.SMALL) <= 2
    assert 2 < walk.steps_to_mix("ring", walk.SMALL) < 297 < walk.steps_to_mix("ring", walk.LARGE)
    for shape, size in product(("ring", "group"), (walk.SMALL, walk.LARGE)):
        enough = walk.steps_to_mix(shape, size)
        for steps in range(max(enough - 1, 0), enough + 1):
            walked = walk_atoms(walk.group(shape, size), Partition(range(size)), steps=steps)
            even = np.outer(walked.degree, walked.degree) / walked.degree.sum()
            assert (walked.gamma >= even / 2).all() == (steps == enough)


@pytest.mark.parametrize("stretch", distances.STRETCHES)
def test_claim_3_7_is_called_false_only_where_it_is(stretch):
    run = distances.stretched(stretch)
    assert (len(run.best), len(run.atoms.partition), run.cost) == (
        1,
        5,
        brute_force_optimum(run.instance.signed),
    )
    assert run.instance.pseudometric == (stretch == 1)
    degree = run.instance.positive.sum(axis=1)
    worst = max(
        run.instance.weights[u, v] * degree.sum() / degree[u] / degree[v]
        for u, v in combinations(range(5), 2)
    )
    assert (
        (worst >= 32)
        == ("Claim 3.7 fails" in distances.figure(stretch, "practical").reading)
        == (stretch == 100)
    )


def test_full_stretch_breaks_the_practical_test_and_the_papers_constants_hide_it():
    assert distances.stretched(100).lost_pairs[distances.PAIR]
    assert [answer(distances.stretched(*at)) for at in ((1,), (100,), (100, "paper"))] == [1, 21, 1]


@pytest.mark.parametrize("demo", ["tour", "line-graph", "karate", "worst-case"])
def test_under_the_theorem_no_cost_is_over_its_mark(demo):
    run = solve(load_demo(demo), Parameters(constants="paper"), exact=True)
    assert all(rung.cost <= rung.allowed * run.cost for rung in total.ladder(run))
    assert [rung.allowed for rung in total.ladder(run)] == pytest.approx([1.0125, 1.0625, 2.125, 2.5])
    assert total.figure(run).reading.endswith("Theorem 1.1 applies to this run.")


def test_the_games_lose_less_than_the_guarantee():
    assert solve(load_demo("line-graph"), exact=True).lower_bound == 35
    assert "the LP costs 30, the best clustering 35 and the answer 40" in words("total")


@pytest.mark.parametrize(
    ("run", "said"),
    [
        (lambda: example("line-graph"), "times the lower bound"),
        (lambda: example("heavy-pairs"), "not promised for this run: the weights are no pseudometric"),
        (lambda: solve(Instance([[0, 1], [1, 0]])), "OPT is 0"),
        (lambda: solve(Instance([[0]])), "OPT is 0"),
        (lambda: example("chain", epsilon=0.05, samples=1), "aborted"),
    ],
)
def test_adding_up_claims_no_more_than_a_run_supports(run, said):
    assert said in total.figure(run()).reading


@pytest.mark.parametrize(("key", "said"), [("walk", "3.9 × 10⁴¹⁴¹"), ("total", "8,298 digits")])
def test_the_papers_constants_are_those_of_its_formulas(key, said):
    alpha, accuracy = 20 / 3 * (1 + 20 / 0.0485**2), 0.5 / 40
    kappa = math.log10(64) + 595 * math.log10(2 * alpha / accuracy)
    order = math.log10(2 * math.log(2) / accuracy**2) + 2 * (math.log10(2 * alpha) + kappa)
    assert (kappa, math.ceil(order)) == (pytest.approx(4141 + math.log10(3.9), abs=0.01), 8298)
    assert said in words(key)
