"""The graph of the proof agrees with what the checks assume, although the two were written apart."""

from functools import cache

import networkx as nx
import numpy as np
import pytest

from pwcc.core import Parameters, Partition, solve
from pwcc.core.checks import check_run
from pwcc.core.checks.dependencies import CITED, MISSED, missed_assumptions, proof_graph
from pwcc.core.checks.results import key_of
from pwcc.core.checks.suite import STATEMENTS
from pwcc.demo_data import load_demo

GRAPH, TRIANGLE = proof_graph(), "triangle-inequality"


@cache
def takes(demo, **options):
    checks = check_run(solve(load_demo(demo), Parameters(**{"constants": "paper"} | options)))
    return {missed.key.removeprefix(MISSED): set(missed.takes) for missed in missed_assumptions(checks)}


def resting_on(*keys):
    return {*keys}.union(*(nx.descendants(GRAPH, key) for key in keys))


def test_every_statement_leads_to_the_theorem_and_none_to_itself():
    assert set(GRAPH) == {TRIANGLE, *map(key_of, STATEMENTS)}
    assert nx.is_directed_acyclic_graph(GRAPH)
    assert nx.ancestors(GRAPH, "theorem-1.1") == set(GRAPH) - {"theorem-1.1"}
    assert set(CITED) < set(STATEMENTS)


def test_weights_that_are_no_distances_take_what_rests_on_the_triangle_inequality():
    # These two need only a cheap start, which this run has by luck.
    lucky = {"lemma-3.1", "theorem-3.10-iii"}
    assert takes("heavy-pairs") == {"metric": nx.descendants(GRAPH, TRIANGLE) - lucky}


@pytest.mark.parametrize(
    ("options", "key", "first_users"),
    [
        ({"walk_length": 5}, "walk", ["theorem-3.10-i-ii"]),
        ({"kappa": 50}, "kappa", ["theorem-3.10-i-ii", "theorem-3.10-iii"]),
        ({"order": 5}, "order", ["lemma-5.4"]),
        ({"samples": 1000}, "samples", ["theorem-1.2"]),
    ],
)
def test_a_constant_takes_the_statements_that_use_it_and_all_that_rests_on_them(options, key, first_users):
    assert takes("triangle", **options)[key] == resting_on(*first_users)


def test_a_large_beta_spares_the_claims_that_need_only_the_witnesss_cuts():
    spared = {"claim-3.6", "claim-3.7", "claim-3.8", "mixing-bound", "local-certificate"}
    assert takes("triangle", beta=0.2) == {"beta": resting_on("lemma-3.4") - spared}


@pytest.mark.parametrize(
    ("options", "given"),
    [
        ({}, {}),
        ({"constants": "practical"}, {}),
        ({"constants": "practical", "walk_length": 297}, {}),
        ({"lp_method": "bounded"}, {}),
        ({"beta": 0.05}, {}),
        ({}, {"initial": Partition(np.zeros(3))}),
    ],
)
def test_the_theorem_misses_an_assumption_just_where_the_run_says_that_it_does_not_apply(options, given):
    run = solve(load_demo("triangle"), Parameters(**{"constants": "paper"} | options), **given)
    assert bool(check_run(run)[-1].missing) == bool(run.theorem_obstacles) == bool(options or given)
