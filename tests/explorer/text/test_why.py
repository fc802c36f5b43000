"""The story of a pair names the right stage and the right ε."""

import re
from functools import cache
from itertools import combinations

import numpy as np
import pytest
from examples import EDGE_CASES, hostile_instance

from pwcc.core import Parameters, Partition, solve
from pwcc.core.budget import Budget
from pwcc.demo_data import load_demo
from pwcc.explorer.resources import render
from pwcc.explorer.stage_pictures import STAGES
from pwcc.explorer.text.causes import ATOMS, CLOCKS, TEST, rounding_without
from pwcc.explorer.text.why import tell


def pair(run, names):
    return tuple(run.instance.names.index(name) for name in names.split())


@pytest.mark.parametrize(
    ("demo", "names", "options", "cause"),
    [
        ("tour", "a1 a2", {}, None),
        ("tour", "a1 b1", {}, None),
        ("tour", "r1 r2", {"walk_length": 0}, TEST),
        ("showcase", "d2 d4", {"epsilon": 0.86}, TEST),
    ],
)
def test_the_stage_that_decided_a_pair_is_named(demo, names, options, cause):
    run = solve(load_demo(demo), Parameters(**options))
    found = tell(run, pair(run, names)).cause
    assert (found and found.stage) == (cause and cause.stage)


def test_the_test_is_blamed_for_just_those_ruled_out_pairs_that_end_together_without_it():
    run = solve(load_demo("florentine"), Parameters(epsilon=1))
    lenient = solve(run.instance, Parameters(epsilon=1, kappa=1e300, walk_length=297)).rounding.partition
    without = cache(lambda cause: rounding_without(run, cause, Budget()))
    ruled_out = [(u, v) for u, v in combinations(range(15), 2) if not run.admissible.allowed[u, v]]
    blamed = [each for each in ruled_out if tell(run, each, without).cause is TEST]
    assert blamed == [each for each in ruled_out if lenient.together[each]]
    assert 0 < len(blamed) < 10 < len(ruled_out)


def test_the_atoms_are_blamed_for_a_pair_that_only_they_hold_together():
    run = solve(load_demo("triangle"), Parameters(beta=2), initial=Partition([0, 0, 0]))
    assert tell(run, (0, 2)).cause is ATOMS


def test_the_clocks_are_blamed_only_for_pairs_that_the_best_clustering_joins():
    run = solve(load_demo("line-graph"))
    blamed = [each for each in combinations(range(15), 2) if tell(run, each, lambda _: None).cause is CLOCKS]
    assert blamed
    assert all(run.best.together[each] and not run.rounding.partition.together[each] for each in blamed)


def test_a_pair_changes_sides_at_the_epsilon_that_its_story_gives():
    run, checked = solve(load_demo("tour")), 0
    for u, v in combinations(range(3, 12), 2):
        found = re.search(
            r"admissible for ε < ([\d.]+\d)", tell(run, (u, v), lambda _: None).chapters["Admissible pairs"]
        )
        if found and 0.06 < float(found[1]) < 0.98 and checked < 5:
            checked += 1
            for factor, admitted in ((0.99, True), (1.01, False)):
                moved = solve(run.instance, Parameters(epsilon=float(found[1]) * factor))
                assert moved.admissible.matrix[tuple(moved.atoms.partition.labels[[u, v]])] == admitted
    assert checked == 5


def test_the_story_prices_the_other_choice_and_names_the_pair_in_its_way():
    run = solve(load_demo("triangle"))
    assert tell(run, pair(run, "a b")).reason == (
        "Moving b to {a} would cost 1 more. That would let down its pair with c (+4), and satisfy its pair with a (+3)."
    )
    assert "would cost 1 more" in tell(run, pair(run, "b c")).reason


def test_a_pair_that_no_walk_connects_is_told_so():
    run = solve(load_demo("tour"))
    assert "No ε admits it" in tell(run, pair(run, "a1 r1")).chapters["Admissible pairs"]


@pytest.mark.parametrize("instance", EDGE_CASES.values(), ids=EDGE_CASES)
def test_every_vertex_and_pair_of_an_odd_instance_has_a_story_that_agrees_with_the_rounding(instance):
    run = solve(instance)
    for u in range(instance.n):
        assert instance.names[u] in tell(run, (u,)).verdict
        for v in range(u):
            assert ("together" in tell(run, (u, v)).verdict) == run.rounding.partition.together[u, v]


def test_names_in_a_story_stay_text():
    assert "<img" not in render("stage.html#story", story=tell(solve(hostile_instance()), (0, 1)))


def test_a_verdict_says_when_the_best_clustering_differs():
    run = solve(load_demo("showcase"))
    differing = run.best.together != run.rounding.partition.together
    assert differing.any()
    for u, v in [np.argwhere(differing)[0], np.argwhere(np.triu(~differing, 1))[0]]:
        assert ("unlike in the best" in tell(run, (u, v)).verdict) == differing[u, v]
        assert ("unlike in the best" in tell(run, (u,)).verdict) == differing[u].any()


def test_an_admissible_pair_that_the_test_parts_is_told_which_pair_was_ruled_out():
    run = solve(load_demo("showcase"), Parameters(epsilon=0.8))
    story = tell(run, pair(run, "d1 d2"))
    assert story.cause.through == pair(run, "d2 d5")
    assert not run.admissible.allowed[tuple(run.atoms.partition.labels[list(story.cause.through)])]
    assert "rules out d2 and d5" in story.cause.sentence
    chapter = story.chapters["Admissible pairs"]
    assert chapter.startswith("d1 and d2 are admissible, but d2 and d5 are not.")
    assert chapter.endswith("It is admissible for ε < 0.795.")


@pytest.mark.parametrize("names", ["r1", "r1 r2"])
def test_every_stage_has_a_chapter_that_can_come_first(names):
    run = solve(load_demo("tour"))
    story = tell(run, pair(run, names))
    for stage in STAGES:
        titles = re.findall(
            r"<li[^>]*><b>(.*?)\.</b>", render("stage.html#story", story=story, here=stage.title)
        )
        assert titles[0] == stage.title
        assert sorted(titles) == sorted(story.chapters)
    assert "partly with {r2, r5}" in tell(run, pair(run, "r1")).chapters["Relaxation"]
