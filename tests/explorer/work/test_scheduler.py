"""Background work gives the command line's result, keeps what it has, and ends when nobody wants it."""

from dataclasses import replace
from itertools import count

import pytest

from pwcc.core import InputError, Parameters, solve
from pwcc.core.generators import planted
from pwcc.demo_data import load_demo
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.work import stage_jobs
from pwcc.explorer.work.partial_run import NotReady, PartialRun
from pwcc.explorer.work.run_request import RunRequest
from pwcc.explorer.work.run_status import Activity
from pwcc.explorer.work.scheduler import RunScheduler
from pwcc.explorer.work.turning_points import find_turning_points

PATIENCE = 120
unused_seeds = count(1000)


def request(instance, **options):
    return RunRequest(Source(instance, "test"), Parameters(**options), 0, 600.0)


def until(scheduler, asked, condition):
    status = scheduler.wait(asked, condition, PATIENCE)
    assert condition(status)
    return status


def idle(status):
    return status.final and status.activity is None


def test_a_draft_comes_first_and_the_final_run_is_the_command_lines(gate, instance):
    scheduler = RunScheduler()
    draft = until(scheduler, request(instance), lambda status: status.whole)
    assert (draft.final, draft.activity, draft.run.initial.method) == (False, Activity.BOUND, "pivot")
    moved = request(instance, epsilon=0.3, beta=1)
    until(scheduler, moved, lambda status: status.whole)
    gate.opened.set()
    final, expected = until(scheduler, moved, idle).run, solve(instance, moved.parameters, time_limit=600)
    assert (final.to_dict()["stages"], final.clusters) == (expected.to_dict()["stages"], expected.clusters)
    assert gate.starts == 1


def test_stopped_work_keeps_its_draft_uses_no_time_and_goes_on_where_it_was(gate, instance):
    scheduler, asked = RunScheduler(), request(instance)
    draft = until(scheduler, asked, lambda status: status.whole).run
    scheduler.stop()
    seconds = scheduler.wait(asked, idle, 0.2).seconds
    gate.opened.set()
    stopped = scheduler.wait(asked, idle, 0.3)
    assert (stopped.stopped, stopped.activity, stopped.run, stopped.seconds) == (True, None, draft, seconds)
    scheduler.resume()
    assert until(scheduler, asked, idle).run.to_dict()["stages"] == solve(instance).to_dict()["stages"]
    assert gate.starts == 1


def test_what_a_moving_point_found_is_not_taken_for_the_final_run(instance, monkeypatch):
    starts, certify, scheduler = [], stage_jobs.certify, RunScheduler()
    monkeypatch.setattr(stage_jobs, "certify", lambda *given: starts.append(given[3]) or certify(*given))
    before = until(scheduler, request(planted(24, 3, 0.25, next(unused_seeds))), idle).run
    held = until(scheduler, replace(request(instance), dragging=True, moving_point=True), idle).run
    final, expected = until(scheduler, request(instance), idle).run, solve(instance)
    assert starts == [None, before.certificate.incumbent, None]
    assert held.certificate.cluster_lp == pytest.approx(expected.certificate.cluster_lp)
    assert final.to_dict()["stages"] == expected.to_dict()["stages"]


def test_work_ends_when_another_instance_is_wanted(gate, instance):
    scheduler = RunScheduler()
    until(scheduler, request(instance), lambda status: status.whole)
    scheduler.status(request(planted(5, 2, 0, next(unused_seeds))))
    assert gate.left.wait(PATIENCE)
    gate.opened.set()


def test_an_optimum_that_the_bound_misses_is_proven_without_being_asked():
    assert until(RunScheduler(), request(load_demo("line-graph")), idle).run.lower_bound == 35


def test_a_refusal_leaves_the_stages_before_it():
    status = RunScheduler().wait(
        request(load_demo("karate"), lp_method="bounded", constants="paper"), idle, PATIENCE
    )
    assert isinstance(status.error, InputError)
    assert isinstance(status.run, PartialRun)
    assert len(status.run.admissible.pairs) == 561
    with pytest.raises(NotReady):
        _ = status.run.rounding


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


@pytest.mark.parametrize("constants", ["practical", "paper"])
def test_marks_from_the_cache_are_those_that_a_fresh_search_finds(constants):
    changes = {}, {"beta": 2.0}, {"epsilon": 0.123}, {"walk_length": 0}, {"kappa": 3.0}
    runs = [solve(load_demo("tour"), Parameters(constants=constants, **change)) for change in changes]
    shared = [find_turning_points(run, lambda: None) for run in runs]
    for run, points in zip(runs, shared, strict=True):
        remember.forget("marks")
        assert find_turning_points(run, lambda: None) == points
