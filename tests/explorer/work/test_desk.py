"""Background work gives the command line's result, keeps what it has, and ends when nobody wants it."""

import threading
from dataclasses import replace
from itertools import count

import pytest

from pwcc.core import InputError, Parameters, solve
from pwcc.core.generators import planted
from pwcc.demo_data import load_demo
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.work import jobs, slow_stages
from pwcc.explorer.work.desk import Desk
from pwcc.explorer.work.order import Order
from pwcc.explorer.work.partial_run import NotReady, PartialRun
from pwcc.explorer.work.standing import Activity
from pwcc.explorer.work.turning_points import find_turning_points

PATIENCE = 120
unused_seeds = count(1000)


def order(instance, **options):
    return Order(Source(instance, "test"), Parameters(**options), 0, 600.0)


def until(desk, asked, condition):
    standing = desk.wait(asked, condition, PATIENCE)
    assert condition(standing)
    return standing


def calm(standing):
    return standing.final and standing.activity is None


class Gate:
    """Holds the certificate at a report until it is opened, as a hard instance would."""

    def __init__(self, monkeypatch):
        self.opened, self.left, self.starts = threading.Event(), threading.Event(), 0
        certify = slow_stages.certify

        def slowly(signed, budget, *rest):
            self.starts += 1
            try:
                while not self.opened.wait(0.01):
                    budget.report("Waiting")
                return certify(signed, budget, *rest)
            finally:
                self.left.set()

        monkeypatch.setattr(slow_stages, "certify", slowly)


@pytest.fixture
def gate(monkeypatch):
    return Gate(monkeypatch)


@pytest.fixture
def instance():
    """One that the shared cache has not seen."""
    return planted(24, 3, 0.25, next(unused_seeds))


def test_a_draft_comes_first_and_the_final_run_is_the_command_lines(gate, instance):
    desk = Desk()
    draft = until(desk, order(instance), lambda standing: standing.whole)
    assert (draft.final, draft.activity, draft.run.initial.method) == (False, Activity.BOUND, "pivot")
    moved = order(instance, epsilon=0.3, beta=1)
    until(desk, moved, lambda standing: standing.whole)
    gate.opened.set()
    final, expected = until(desk, moved, calm).run, solve(instance, moved.parameters, time_limit=600)
    assert (final.to_dict()["stages"], final.clusters) == (expected.to_dict()["stages"], expected.clusters)
    assert gate.starts == 1


def test_stopped_work_keeps_its_draft_uses_no_time_and_goes_on_where_it_was(gate, instance):
    desk, asked = Desk(), order(instance)
    draft = until(desk, asked, lambda standing: standing.whole).run
    desk.stop()
    seconds = desk.wait(asked, calm, 0.2).seconds
    gate.opened.set()
    stopped = desk.wait(asked, calm, 0.3)
    assert (stopped.stopped, stopped.activity, stopped.run, stopped.seconds) == (True, None, draft, seconds)
    desk.resume()
    assert until(desk, asked, calm).run.to_dict()["stages"] == solve(instance).to_dict()["stages"]
    assert gate.starts == 1


def test_what_a_moving_point_found_is_not_taken_for_the_final_run(instance, monkeypatch):
    starts, certify, desk = [], slow_stages.certify, Desk()
    monkeypatch.setattr(slow_stages, "certify", lambda *given: starts.append(given[3]) or certify(*given))
    before = until(desk, order(planted(24, 3, 0.25, next(unused_seeds))), calm).run
    held = until(desk, replace(order(instance), hurried=True, moving=True), calm).run
    final, expected = until(desk, order(instance), calm).run, solve(instance)
    assert starts == [None, before.certificate.incumbent, None]
    assert held.certificate.cluster_lp == pytest.approx(expected.certificate.cluster_lp)
    assert final.to_dict()["stages"] == expected.to_dict()["stages"]


def test_work_ends_when_another_instance_is_wanted(gate, instance):
    desk = Desk()
    until(desk, order(instance), lambda standing: standing.whole)
    desk.standing(order(planted(5, 2, 0, next(unused_seeds))))
    assert gate.left.wait(PATIENCE)
    gate.opened.set()


def test_work_ends_when_its_tab_is_gone(gate, instance, monkeypatch):
    desk = Desk()
    until(desk, order(instance), lambda standing: standing.whole)
    monkeypatch.setattr(jobs, "LEASE_SECONDS", 0)
    desk.owner.renew()
    assert gate.left.wait(PATIENCE)


def test_stopped_work_waits_longer_for_its_tab(gate, instance, monkeypatch):
    desk, asked = Desk(), order(instance)
    until(desk, asked, lambda standing: standing.whole)
    desk.stop()
    until(desk, asked, lambda standing: standing.stopped and standing.activity is None)
    monkeypatch.setattr(jobs, "LEASE_SECONDS", 1)
    desk.standing(asked)
    assert not gate.left.wait(1.5)
    assert desk.standing(asked).stopped
    monkeypatch.setattr(jobs, "STOPPED_LEASE_SECONDS", 0)
    desk.standing(asked)
    assert gate.left.wait(PATIENCE)


def test_an_optimum_that_the_bound_misses_is_proven_without_being_asked():
    assert until(Desk(), order(load_demo("line-graph")), calm).run.lower_bound == 35


def test_a_refusal_leaves_the_stages_before_it():
    standing = Desk().wait(order(load_demo("karate"), lp_method="bounded", constants="paper"), calm, PATIENCE)
    assert isinstance(standing.error, InputError)
    assert isinstance(standing.run, PartialRun)
    assert len(standing.run.admissible.pairs) == 561
    with pytest.raises(NotReady):
        _ = standing.run.rounding


def test_the_turning_points_are_where_whole_runs_differ():
    tour = load_demo("tour")
    points = find_turning_points(solve(tour), lambda: None).stops
    for name, stops in (
        ("beta", (0.5, 0.6, 0.7, 0.8, 0.9, 1.0)),
        ("walk_length", range(6)),
        ("epsilon", (0.5, 0.51, 0.52, 0.53, 0.54, 0.55)),
    ):
        pairs = [solve(tour, Parameters(**{name: stop})).admissible.pairs for stop in stops]
        changes = [
            stop for stop, before, after in zip(stops[1:], pairs, pairs[1:], strict=False) if before != after
        ]
        assert changes == [stop for stop in stops[1:] if stop in points[name]]
        assert changes or name == "epsilon"
