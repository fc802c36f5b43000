"""The map of the proof marks what a run makes false, and draws what the paper's proofs use."""

import re
from functools import cache
from itertools import combinations

import networkx as nx
import pytest

from pwcc.core import Parameters, solve
from pwcc.core.checks import check_run
from pwcc.core.checks.dependencies import proof_graph
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.studies.proof_layout import BOX, HEIGHT, WIDTH, proof_layout
from pwcc.explorer.text.proof_map import ROOT, first_to_show, outcomes, proof_map

GRAPH = proof_graph()


@cache
def checked(demo, **options):
    run = solve(load_demo(demo), Parameters(**options))
    return check_run(run), run.instance


def lit(html):
    return {
        key
        for look, key in re.findall(r'class="pwcc-box ([^"]*)" id="box-([^"]*)"', html)
        if "dim" not in look
    }


def test_without_distances_claim_3_7_is_false_and_takes_all_that_rests_on_it():
    checks, instance = checked("heavy-pairs")
    found = outcomes(checks, instance)
    assert first_to_show(checks) == "claim-3.7"
    assert found[ROOT] == found["claim-3.7"] == found["theorem-1.1"] == "false here"
    assert {found[key] for key in nx.descendants(GRAPH, "claim-3.7")} == {
        "false here",
        "rests on a false one",
    }
    assert found["claim-5.3"] == found["lemma-2.4"] == "holds"


def test_a_run_that_meets_every_assumption_opens_on_the_theorem_with_nothing_false():
    checks, instance = checked("tour", constants="paper")
    assert set(outcomes(checks, instance).values()) == {"holds", "no case to test"}
    html = proof_map(checks, instance, first_to_show(checks))
    assert "meets every assumption" in html
    assert lit(html) == set(GRAPH)


def test_a_choice_picks_out_what_is_tied_to_it():
    assert lit(proof_map(*checked("tour"), "lemma-2.4")) == {"lemma-2.4", "theorem-1.1"}
    takes = {"lemma-5.4", "lemma-5.5", "theorem-1.2", "theorem-1.1"}
    assert lit(proof_map(*checked("tour"), "missed-order")) == takes


def test_each_gauge_of_the_list_is_the_left_side_over_the_right():
    theorem = proof_map(*checked("triangle"), "").partition('id="box-theorem-1.1"')[2]
    assert float(re.search(r"--ratio: ([\d.]+)", theorem)[1]) == pytest.approx(3 / 7.5)


def test_the_arrows_lose_no_dependency_and_show_both_uses_of_the_triangle_inequality():
    arrows = proof_layout().arrows
    assert set(nx.transitive_closure(nx.DiGraph(list(arrows))).edges) == set(
        nx.transitive_closure(GRAPH).edges
    )
    assert (ROOT, "lemma-5.4") in arrows


def test_the_boxes_lie_apart_and_inside_the_map():
    centres = proof_layout().centres.values()
    assert all(
        BOX[0] < 2 * x < 2 * WIDTH - BOX[0] and BOX[1] < 2 * y < 2 * HEIGHT - BOX[1] for x, y in centres
    )
    assert all(abs(x - a) > BOX[0] or abs(y - b) > BOX[1] for (x, y), (a, b) in combinations(centres, 2))
