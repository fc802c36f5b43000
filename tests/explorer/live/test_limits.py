"""On a shared server, one visitor can neither starve the others nor see their work."""

import time
from dataclasses import replace

import msgspec
import numpy as np
import pytest
import tabs

from pwcc.core import Instance
from pwcc.core.budget import Budget
from pwcc.core.solvers.exact import search_exact
from pwcc.explorer.inputs import limits
from pwcc.explorer.live import tab as live
from pwcc.explorer.live.connection import Hello
from pwcc.explorer.page_parts.frame import progress_parts
from pwcc.explorer.state import actions as do
from pwcc.explorer.state import saving
from pwcc.explorer.state.address import query_of
from pwcc.explorer.state.versions import current
from pwcc.explorer.work import jobs

PAIRS = b"Ann,Bo,1\nBo,Cy,2\nAnn,Cy,-3\n"


@pytest.fixture
def limit(monkeypatch):
    def set_limits(**changes):
        monkeypatch.setattr(limits, "in_force", replace(limits.SHARED, **changes))

    set_limits()
    return set_limits


@pytest.fixture
def visit(monkeypatch):
    monkeypatch.setattr(live, "TABS", {})
    yield lambda query="demo=triangle", **said: live.Tab.connect(None, Hello("", query, **said).restore)
    for tab in live.TABS.values():
        tab.scheduler.close()


@pytest.fixture
def work(monkeypatch):
    """Starts a job that never ends."""
    monkeypatch.setattr(jobs, "_running", set())
    monkeypatch.setattr(jobs, "_TURN", 0.02)
    monkeypatch.setattr(jobs, "_LONG", 0.04)
    sets = []

    def endless(job):
        while True:
            time.sleep(0.002)
            job.report()

    def start(visitor, jobset=None):
        sets.append(jobset := jobset or jobs.JobSet(lambda: None))
        jobset.visitor = visitor
        job = jobset.start("endless", 0, endless)
        until(lambda: job.long or job.ended)
        return job

    yield start
    for each in sets:
        each.keep_only(())


def until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    pytest.fail("It never happened.")


def test_no_way_in_gets_past_the_longest_time_limit(limit, visit):
    generous = tabs.Tab("share", "demo=triangle&time_limit=900")
    run_file, (kept, _) = generous.download("Run file"), saving.save(generous.do(do.Hunt(5)).state)
    limit(time_limit=5.0)
    linked, default, restored = visit("demo=triangle&time_limit=900"), visit(), visit(state=kept)
    assert "at most 5 s" in linked.state.notices[0]
    assert not default.state.notices
    changed, reopened = visit(), visit()
    changed.dispatch(do.Change({"time_limit": 900}))
    reopened.dispatch(do.OpenFile("run.json", run_file.encode()))
    assert {tab.state.settings.time_limit for tab in (linked, default, restored, changed, reopened)} == {5}
    assert current(reopened.state).source.saved.time_limit == 5


def test_a_search_that_a_browser_hands_back_is_held_to_it_too(limit, visit):
    state = tabs.Tab("hunt", "time_limit=900").do(do.Hunt(5)).state
    restored = live.Tab.connect(None, lambda _: state)
    assert [search.time_limit for search in restored.state.searches] == [60]


def test_a_tab_holds_only_so_much_and_keeps_what_it_had(limit, visit):
    limit(tab_bytes=15_000)
    tab, padded = visit(), [PAIRS + b"\n" * size for size in (8000, 9000, 40_000)]
    tab.dispatch(do.OpenFile("first.csv", padded[0]))
    for data in padded[1:]:
        tab.dispatch(do.OpenFile("more.csv", data))
        assert "This server keeps at most" in tab.state.problem
        assert [own.title for own in tab.state.instances] == ["first.csv"]
    text, files = saving.save(tab.state)
    assert visit(state=text, files=files).state.instances == tab.state.instances
    assert "could not be restored" in visit(state=text, files={"": padded[2]}).state.notices[-1]


@pytest.mark.parametrize("shared", [True, False])
def test_an_upload_opens_in_its_visitors_other_tabs_and_on_a_shared_server_in_no_others(limit, visit, shared):
    limit(shared=shared)
    tab = visit(visitor="ann")
    tab.dispatch(do.OpenFile("private.csv", PAIRS))
    claiming, _ = saving.save(msgspec.structs.replace(visit().state, visitor="ann"))
    query = query_of(tab.state)
    assert visit(query, visitor="ann").state.own.title == "private.csv"
    for other in (visit(query, visitor="bo"), visit(query), visit(query, visitor="bo", state=claiming)):
        assert (other.state.own is None) == shared


def test_a_full_server_takes_no_new_tab_but_lets_one_come_back(limit, visit):
    limit(tabs=3, tabs_each=2)
    first, _ = visit(visitor="ann"), visit(visitor="ann")
    assert (live.has_room_for(None, "ann"), live.has_room_for(None, "bo")) == (False, True)
    visit(visitor="bo")
    assert not live.has_room_for(first.key, "cy")
    first.connected = False
    assert live.has_room_for(first.key, "ann")


def test_long_jobs_take_turns_and_the_page_says_so(limit, work, visit):
    limit(turns=1)
    tab = visit()
    first = work("ann", tab.scheduler.studies)
    assert first.rivals == 0
    others = work("bo"), work("cy")
    view = tabs.Tab("", "demo=triangle").view
    assert "takes turns with 2 other" in progress_parts(view, tab.scheduler.status(view.request))["activity"]
    before = [job.seconds() for job in (first, *others)]
    until(lambda: all(job.seconds() > had + 0.04 for job, had in zip((first, *others), before, strict=True)))


def test_long_work_is_refused_when_full_and_starts_again_later(limit, work, visit, monkeypatch):
    limit(long_jobs=2, long_jobs_each=1)
    first, refused = work("ann"), jobs.JobSet(lambda: None)
    assert "one visitor may have" in str(work("ann").error)
    assert work("bo").error is None
    assert "Try again in a minute" in str(work("cy", refused).error)
    tab = visit(visitor="di")
    tab.dispatch(do.Prove())
    assert "Try again in a minute" in tab.state.problem
    first.paused = True
    monkeypatch.setattr(jobs, "_RETRY", 0.0)
    assert work("cy", refused).error is None


def test_all_threads_of_a_proof_rest_while_it_waits_for_its_turn():
    upper = np.triu(np.random.default_rng(0).choice([-1.0, 1.0], (70, 70)), 1)
    reports = []

    def processor_time_of_a_nap():
        before = time.process_time()
        time.sleep(0.3)
        return time.process_time() - before

    def wait_for_a_turn(progress):
        reports.append(progress)
        if len(reports) == 8:
            until(lambda: processor_time_of_a_nap() < 0.02)
            raise jobs.Cancelled

    with pytest.raises(jobs.Cancelled):
        search_exact(Instance(upper + upper.T), Budget(600, wait_for_a_turn))
