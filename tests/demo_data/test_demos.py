"""The demos show what their descriptions promise."""

import numpy as np
import pytest

from pwcc.core import Parameters, Partition, solve
from pwcc.core.repair import repair
from pwcc.demo_data import DEFAULT_DEMO, DEMOS, load_demo


def test_every_stage_and_slider_has_work_to_do_on_the_showcase():
    def run(**options):
        return solve(load_demo("showcase"), Parameters(**options))

    large = run().atoms.partition.sizes > 1
    assert (large.sum(), (run().walk.positive[np.ix_(large, large)] > 0).sum() // 2) == (3, 2)
    assert run().relaxation.fractional_pairs.any()
    assert len({len(run(beta=beta).atoms.partition) for beta in (0.01, 0.0485, 1, 2)}) == 4
    assert run(epsilon=1).rounding.cost > run().rounding.cost < run(walk_length=30).rounding.cost


def test_the_puzzle_costs_more_if_the_heaviest_pairs_are_joined_first():
    puzzle = load_demo("puzzle")
    assert (puzzle.cost(Partition([0, 0, 1, 1, 2, 2])), solve(puzzle).cost) == (10, 9)


def test_the_tour_has_something_to_see_at_every_stage():
    run = solve(load_demo(DEFAULT_DEMO))
    atoms = len(run.atoms.partition)
    assert run.atoms.partition.sizes.max() > 1
    assert run.walk.positive.any()
    assert 0 < len(run.admissible.pairs) < atoms * (atoms - 1) // 2
    assert run.relaxation.fractional_pairs.any()
    assert run.relaxation.value < solve(run.instance, exact=True).lower_bound


def test_each_slider_changes_its_stage_of_the_tour():
    def run(**options):
        return solve(load_demo(DEFAULT_DEMO), Parameters(**options))

    assert len(run(beta=1).atoms.partition) < len(run().atoms.partition)
    assert np.abs(run(walk_length=10).walk.distribution - run().walk.distribution).max() > 0.05
    kept = [len(run(epsilon=epsilon).admissible.pairs) for epsilon in (0.1, 0.3, 0.5, 0.7, 1)]
    assert kept == sorted(set(kept), reverse=True)


@pytest.mark.parametrize("name", DEMOS)
def test_every_demo_is_a_pseudometric_but_those_that_say_otherwise(name):
    assert load_demo(name).pseudometric == (name not in ("no-metric", "heavy-pairs"))


@pytest.mark.parametrize("name", ["triangle-5", "star-20", "clean-groups-4", "heavy-pairs-100"])
def test_a_demo_is_one_of_its_own_sizes(name):
    assert load_demo(name).fingerprint == load_demo(name.rpartition("-")[0]).fingerprint


def test_the_heavy_pairs_without_stretch_are_their_own_repair():
    repaired = repair(load_demo("heavy-pairs"), "closure").instance
    assert np.array_equal(load_demo("heavy-pairs-1").signed, repaired.signed)


def test_the_karate_club_has_its_known_bounds():
    certificate = solve(load_demo("karate")).certificate
    assert (certificate.triangle.value, certificate.cluster_lp) == pytest.approx((39, 51))


def test_the_line_graph_has_its_known_gap():
    run = solve(load_demo("line-graph"), exact=True)
    assert (run.relaxation.value, run.cost, run.optimal) == (pytest.approx(30), 35, True)


def test_no_cluster_of_penguins_mixes_gentoo_with_another_species():
    species = [{name.split()[0] for name in cluster} for cluster in solve(load_demo("penguins")).clusters]
    assert all(kinds == {"Gentoo"} for kinds in species if "Gentoo" in kinds)
    assert {"Adelie", "Chinstrap"} in species


def test_the_medici_keep_few_of_their_six_ties():
    run = solve(load_demo("florentine"))
    medici = run.instance.names.index("Medici")
    ties = run.instance.signed[medici] > 0
    assert ties.sum() == 6
    assert (ties & run.best.together[medici]).sum() <= 2


def test_coincident_points_whose_walks_meet_are_admissible_at_the_largest_epsilon():
    run = solve(load_demo("zero-distances"), Parameters(epsilon=1))
    b1, b2 = run.atoms.partition.labels[[3, 4]]
    assert run.admissible.weight[b1, b2] == 0
    assert run.admissible.matrix[b1, b2]
