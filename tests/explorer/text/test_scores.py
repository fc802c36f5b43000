"""The scale shows each number once, under names that are true."""

from dataclasses import replace

import pytest
from examples import EDGE_CASES

from pwcc.core import Instance, Parameters, solve
from pwcc.core.stages.rounding import round_solution
from pwcc.demo_data import load_demo
from pwcc.explorer.text.scores import scale
from pwcc.explorer.work.partial_run import PartialRun


def shown(run, **options):
    return [(mark.name, mark.value) for mark in scale(run, **options)]


def test_different_costs_stand_in_order_and_to_scale():
    run = solve(load_demo("line-graph"))
    assert shown(run) == [
        ("Lower bound", "30"),
        ("Best found", "35"),
        ("Paper's rounding", "40"),
        ("(2 + ε) × bound", "75"),
    ]
    assert [mark.place for mark in scale(run)] == pytest.approx([0, 5 / 45, 10 / 45, 1])
    assert scale(run)[2].remark == "≤ 1.334 × optimum"


def test_equal_numbers_are_shown_once():
    assert shown(solve(load_demo("triangle"), Parameters(epsilon=1))) == [
        ("Paper's rounding = proven optimum = lower bound", "3"),
        ("(2 + ε) × bound", "9"),
    ]


def test_a_rounding_beyond_the_limit_ends_the_scale():
    *_, limit, rounding = scale(solve(load_demo("heavy-pairs")))
    assert (limit.value, limit.place) == ("2.5", pytest.approx(1.5 / 20))
    assert (rounding.value, rounding.place, rounding.remark) == ("21", 1, "21 × optimum")


def test_numbers_that_differ_get_the_digits_to_show_it():
    run = solve(load_demo("triangle"))
    run = replace(run, rounding=replace(run.rounding, cost=3.000002))
    assert [value for _, value in shown(run)] == ["3", "3.000002", "7.5"]
    assert not scale(run)[1].remark.startswith("1 ×")


def test_a_bound_of_zero_gives_no_limit_and_no_ratio():
    assert shown(solve(Instance([[0, 1], [1, 0]]))) == [
        ("Paper's rounding = proven optimum = lower bound", "0")
    ]
    run = solve(load_demo("line-graph"))
    marks = scale(replace(run, certificate=replace(run.certificate, lower_bound=0.0)))
    assert (marks[0].name, marks[0].value) == ("Lower bound", "0")
    assert not any(mark.remark or "limit" in mark.kinds for mark in marks)


def test_a_rounding_that_is_not_there_has_no_place():
    run = solve(load_demo("line-graph"))
    waiting = PartialRun({name: value for name, value in vars(run).items() if name != "rounding"})
    assert shown(waiting, final=False)[1:3] == [("Best so far", "35"), ("Paper's rounding", "…")]
    aborted = scale(replace(run, rounding=None))[2]
    assert (aborted.value, aborted.place) == ("aborted", None)


def test_a_users_rounding_is_not_called_the_papers():
    run = solve(load_demo("triangle"), stages={"round_solution": lambda *a, **k: round_solution(*a, **k)})
    assert shown(run)[0][0].startswith("Your rounding =")


@pytest.mark.parametrize("instance", EDGE_CASES.values(), ids=EDGE_CASES)
def test_the_marks_of_an_odd_instance_differ_and_lie_on_the_scale(instance):
    marks = scale(solve(instance))
    assert len({mark.value for mark in marks}) == len(marks)
    assert all(0 <= mark.place <= 1 for mark in marks)
