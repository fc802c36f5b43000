"""The socket's server side, without a browser."""

import base64
import json
import queue
import threading

import pytest

from pwcc.core import Parameters, flow, solve
from pwcc.demo_data import load_demo
from pwcc.explorer import render
from pwcc.explorer.live import connection, tab
from pwcc.explorer.live.connection import Connection, Hello
from pwcc.explorer.overview import CARDS
from pwcc.explorer.work import stage_jobs

PATIENCE = 120


class Browser:
    def __init__(self, page, query, **kept):
        self.frames, self.parts, self.sent, self.files = queue.Queue(), {}, 0, {}
        self.connection = Connection(Hello(page, query, **kept), self.frames.put)

    def do(self, action, **arguments):
        self.sent += 1
        self.connection.receive(json.dumps({"serial": self.sent, "action": {"do": action, **arguments}}))
        return self

    def until(self, condition):
        """The serial numbers of the frames up to the first that answers everything and meets the condition."""
        serials = []
        while True:
            frame = json.loads(self.frames.get(timeout=PATIENCE))
            self.parts |= frame["parts"]
            self.files |= {key: base64.b64decode(data) for key, data in self.parts["saved"]["files"].items()}
            serials.append(frame["serial"])
            if frame["serial"] == self.sent and condition(frame):
                return serials

    def settle(self):
        return self.until(lambda frame: frame["idle"])

    @property
    def kept(self):
        """What a browser says when it connects again."""
        place = {name: self.parts["address"][name] for name in ("page", "query")}
        return place | {
            "tab": self.parts["sidebar"]["tab"],
            "state": self.parts["saved"]["state"],
            "files": self.files,
        }


@pytest.fixture
def connect():
    opened = []
    yield lambda page="", query="", **kept: opened.append(Browser(page, query, **kept)) or opened[-1]
    for browser in opened:
        browser.connection.close()


def test_a_burst_of_values_ends_on_the_last_and_never_goes_back(connect):
    browser = connect()
    for hundredths in range(10, 91):
        browser.do("change", settings={"epsilon": hundredths / 100}, held=hundredths < 90)
    serials, run = browser.settle(), solve(load_demo("showcase"), Parameters(epsilon=0.9))
    assert serials == sorted(serials)
    assert [browser.parts[f"{card.page}-number"] for card in CARDS] == [card.figure(run) for card in CARDS]
    assert browser.parts["address"]["query"] == "demo=showcase&epsilon=0.9"


def test_a_held_sliders_figure_does_not_wait_for_stages_that_it_does_not_show(connect, monkeypatch):
    monkeypatch.setattr(connection, "_WAIT_FOR_ALL", PATIENCE)
    monkeypatch.setattr(stage_jobs, "_GRACE", PATIENCE)
    browser = connect("admissible", "demo=showcase&time_limit=61")  # The cache has no LP for this limit.
    browser.settle()
    drawn, relax = threading.Event(), flow.relax_by_columns
    monkeypatch.setattr(flow, "relax_by_columns", lambda *given: drawn.wait(PATIENCE) and relax(*given))
    browser.do("change", settings={"epsilon": 0.97}, held=True)
    ahead = json.loads(browser.frames.get(timeout=PATIENCE))
    drawn.set()
    assert (list(ahead["parts"]), ahead["serial"]) == (["admissible-margin-figure"], 0)
    browser.parts = {"saved": browser.parts["saved"]}
    browser.settle()
    assert ("lead" in browser.parts, "admissible-margin-figure" in browser.parts) == (True, False)


def test_a_page_that_fails_is_explained_and_the_sliders_go_on(connect, monkeypatch):
    monkeypatch.setitem(render.PAGES, "atoms", lambda _: 1 / 0)
    browser = connect("atoms")
    browser.do("change", settings={"beta": 1}).settle()
    assert "ZeroDivisionError" in browser.parts["page"]
    assert browser.parts["address"]["query"] == "demo=tour&beta=1.0"


def test_an_action_that_makes_no_sense_is_answered(connect):
    browser = connect()
    browser.do("flip", u=3).settle()
    assert "could not be done" in browser.parts["notices"]


def test_going_back_from_a_question_shows_the_sliders_marks_again(connect):
    browser = connect("lessons", "lesson=walk")
    browser.settle()
    assert not any(slider["marks"] for slider in browser.parts["sliders"])
    browser.do("navigate", page="share", query="demo=tour").settle()
    assert all(slider["marks"] for slider in browser.parts["sliders"])


@pytest.mark.parametrize("page", ["", "rounding", "proof", "compare", "edit"])
def test_the_live_app_comes_to_rest_at_what_is_rendered_without_it(connect, page):
    browser = connect(page, "demo=line-graph&u=12")
    browser.settle()
    offline = render.render(browser.connection.tab.state).parts
    plain = {
        name: json.loads(part if name.endswith("-figure") else json.dumps(part))
        for name, part in offline.items()
    }
    assert {name: browser.parts[name] for name in plain} == plain


def test_a_reloaded_tab_takes_over_the_work_and_a_duplicated_one_does_not(connect):
    first = connect()
    first.settle()
    scheduler = first.connection.tab.scheduler
    assert connect(**first.kept).connection.tab.scheduler is not scheduler
    first.connection.close()
    assert connect(**first.kept).connection.tab.scheduler is scheduler


@pytest.mark.parametrize("stopped", [False, True])
def test_work_ends_when_its_tab_is_gone_and_later_if_it_was_stopped(connect, gate, monkeypatch, stopped):
    monkeypatch.setattr(tab, "SECONDS_AFTER_CLOSING", 0)
    monkeypatch.setattr(tab, "SECONDS_AFTER_CLOSING_IF_STOPPED", 2)
    browser = connect("", f"demo=planted&size=24&generator_seed={900 + stopped}")
    browser.until(lambda _: "Stop" in browser.parts["buttons"])
    if stopped:
        browser.do("stop").until(lambda _: "Continue" in browser.parts["buttons"])
    browser.connection.close()
    assert not (stopped and gate.left.wait(0.5))
    assert gate.left.wait(PATIENCE)


def test_a_hunt_that_is_cut_off_leaves_its_find_with_the_browser(connect):
    browser = connect("hunt")
    browser.do("hunt", size=5).until(lambda _: "Open in the overview" in browser.parts["page"])
    later = connect(**browser.kept | {"tab": None})
    later.settle()
    assert "cut off" in later.parts["notices"]
    assert "Stopped. Tried" in later.parts["page"]
