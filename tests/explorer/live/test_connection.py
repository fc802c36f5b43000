"""The socket's server side, without a browser."""

import json
import queue
import threading

import pytest

from pwcc.core import Parameters, flow, solve
from pwcc.demo_data import load_demo
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.live import connection
from pwcc.explorer.live.connection import Connection
from pwcc.explorer.live.screens import overview_parts, stage_screen
from pwcc.explorer.overview import CARDS
from pwcc.explorer.session.tab import Screen, Tab
from pwcc.explorer.stage_pictures import ADMISSIBLE
from pwcc.explorer.work import slow_stages


class Browser:
    def __init__(self, screen, **settings):
        self.tab = Tab(Settings("showcase", **settings), page="", screen=screen)
        self.frames, self.parts, self.sent = queue.Queue(), {}, 0
        self.connection = Connection(self.tab, self.frames.put)

    def do(self, action, **arguments):
        self.sent += 1
        self.connection.receive({"do": action, "serial": self.sent, **arguments})

    def settle(self):
        """The serial numbers of the frames up to the one that leaves nothing to wait for."""
        serials = []
        while True:
            frame = json.loads(self.frames.get(timeout=120))
            self.parts |= frame["parts"]
            serials.append(frame["serial"])
            if frame["serial"] == self.sent and frame["calm"]:
                return serials


@pytest.fixture
def open_browser():
    opened = []
    yield lambda screen, **settings: opened.append(Browser(screen, **settings)) or opened[-1]
    for browser in opened:
        browser.connection.close()


def test_a_burst_of_values_ends_on_the_last_and_never_goes_back(open_browser):
    browser = open_browser(Screen("overview", overview_parts))
    for hundredths in range(10, 91):
        browser.do("slide", name="epsilon", value=hundredths / 100, held=hundredths < 90)
    serials, run = browser.settle(), solve(load_demo("showcase"), Parameters(epsilon=0.9))
    assert serials == sorted(serials)
    assert [browser.parts[f"{card.page}-figure"] for card in CARDS] == [card.figure(run) for card in CARDS]
    assert browser.parts["address"]["query"] == "demo=showcase&epsilon=0.9"


def test_a_held_sliders_figure_does_not_wait_for_stages_that_it_does_not_show(open_browser, monkeypatch):
    monkeypatch.setattr(connection, "_WAIT_FOR_ALL", 120)
    monkeypatch.setattr(slow_stages, "_GRACE", 120)
    screen = stage_screen("heatmap", ADMISSIBLE, ADMISSIBLE.pictures[0], lambda drawing: drawing)
    browser = open_browser(screen, time_limit=61)  # The cache has no LP for this limit.
    browser.settle()
    drawn, relax = threading.Event(), flow.relax_by_columns
    monkeypatch.setattr(flow, "relax_by_columns", lambda *given: drawn.wait(120) and relax(*given))
    browser.do("slide", name="epsilon", value=0.97, held=True)
    ahead = json.loads(browser.frames.get(timeout=120))
    drawn.set()
    assert (list(ahead["parts"]), ahead["serial"]) == (["figure"], 0)
    browser.parts.clear()
    browser.settle()
    assert ("lead" in browser.parts, "figure" in browser.parts) == (True, False)


def test_a_picture_that_fails_is_explained_and_the_sliders_go_on(open_browser):
    browser = open_browser(Screen("broken", lambda _: 1 / 0))
    browser.do("slide", name="beta", value=1, held=False)
    browser.settle()
    assert "ZeroDivisionError" in browser.parts["remarks"]
    assert browser.tab.settings.beta == 1


def test_going_back_from_a_question_shows_the_sliders_marks_again(open_browser):
    browser = open_browser(Screen("question", lambda _: {}, conceals=True))
    browser.settle()
    assert not any(slider["marks"] for slider in browser.parts["sliders"])
    browser.do("follow", page="share", query="demo=tour")
    browser.settle()
    assert all(slider["marks"] for slider in browser.parts["sliders"])


def test_a_reloaded_tab_takes_over_the_work_and_a_duplicated_one_does_not(open_browser):
    first = open_browser(None)
    desk = first.tab.desk
    for closed in (False, True):
        if closed:
            first.connection.close()
        later = open_browser(None)
        later.do("greet", earlier=first.tab.key)
        later.settle()
        assert (later.tab.desk is desk) == closed
