"""Bursts of random acts on a slow link. After each, the tab must show what a fresh one does for the same state."""

import os
import random
import sys

import pytest
from browsing import Explorer, Server
from playwright.sync_api import expect

from pwcc.explorer.menu import MENU

# Longer walks: PWCC_WALKS=20 make test ARGS="-k random_acts"
SEEDS = range(int(os.environ.get("PWCC_WALKS", "1")))
BURSTS, ACTS = 6, 6
PAGES = [(section, title) for section, titles in MENU.items() for title in titles.values()]
QUICK_PAGES = [page for page in PAGES if page[0] != "Analyse"]

# Each message from the server comes late, and in order.
LAG = """(() => {
  const Plain = WebSocket;
  let state = SEED + 1;
  window.lagging = 0;
  window.WebSocket = class extends Plain {
    #line = Promise.resolve();
    constructor(...given) {
      super(...given);
      this.addEventListener('message', (event) => {
        if (!event.isTrusted) return;
        event.stopImmediatePropagation();
        const due = performance.now() + 20 + (state = (state * 48271) % 2147483647) % 130;
        window.lagging++;
        const wait = () => new Promise((done) => setTimeout(done, due - performance.now()));
        this.#line = this.#line.then(wait).then(() => {
          window.lagging--;
          this.dispatchEvent(new MessageEvent('message', { data: event.data }));
        });
      });
    }
  };
})()"""

SHOWN = """() => ({
  address: location.href,
  text: document.querySelector('.pwcc-header').textContent + document.querySelector('[name=page]').textContent
    .replace(/\\s+/g, ' ').split('').sort().join(''),
  pictures: [...document.querySelectorAll('.pwcc-picture')].map((each) => each.shown),
  figures: [...document.querySelectorAll('pwcc-plot')].map((each) => JSON.stringify(each.shown)),
  sliders: [...document.querySelectorAll('.pwcc-slider input')].map((each) => each.ariaValueText),
  sidebar: [...document.querySelectorAll('[class*=st-key-control-] :is(input, [aria-checked=true])')]
    .map((each) => each.value || each.textContent),
})"""


class Walker:
    """Acts with raw mouse events at what is on screen now, and never waits for the app."""

    def __init__(self, app, seed):
        self.app, self.page, self.rng = app, app.page, random.Random(seed)

    def spot(self, selector):
        spots = self.page.evaluate(
            """(selector) => [...document.querySelectorAll(selector)].map((each) => each.getBoundingClientRect())
                .filter((box) => box.width && box.top > 0 && box.bottom < innerHeight)
                .map((box) => [box.x + box.width / 2, box.y + box.height / 2])""",
            selector,
        )
        return self.rng.choice(spots) if spots else None

    def click(self, selector, times=1):
        if spot := self.spot(selector):
            for number in range(1, times + 1):
                self.page.mouse.move(*spot)
                self.page.mouse.down(click_count=number)
                self.page.mouse.up(click_count=number)
                self.page.wait_for_timeout(self.rng.randint(60, 180) * (number < times))

    def pull(self, selector, across, down):
        if spot := self.spot(selector):
            self.page.mouse.move(*spot)
            self.page.mouse.down()
            self.page.mouse.move(spot[0] + self.rng.uniform(-across, across), spot[1] + down, steps=3)
            self.page.mouse.up()

    def slide(self):
        self.pull(".pwcc-slider input", 90, 0)

    def drag(self):
        self.pull(".pwcc-draggable .point", 30, 15)

    def flip(self):
        self.click(".pwcc-picture .cells, .pwcc-picture .pair, .pwcc-picture .dot", self.rng.randint(1, 2))

    def press(self):
        self.click("[name=page] button[data-action]:not([data-confirm])", self.rng.randint(1, 2))

    def turn(self):
        self.click(".pwcc-strip a, .pwcc-card h2 a")

    def overview(self):
        self.click(".pwcc-strip a:first-child")

    def menu(self):
        title = self.rng.choice(QUICK_PAGES)[1]
        self.page.evaluate(
            "title => [...document.querySelectorAll('.pwcc-menu a')].find(a => a.text === title)?.click()",
            title,
        )

    def widget(self):
        self.click("[data-testid=stSidebar] [role=radio]")

    def back(self):
        self.page.evaluate("navigation.canGoBack && history.back()")

    def forward(self):
        self.page.evaluate("history.forward()")

    def burst(self):
        acts = [
            self.slide,
            self.drag,
            self.flip,
            self.press,
            self.turn,
            self.overview,
            self.menu,
            self.widget,
        ]
        for act in self.rng.choices([*acts, self.back, self.back, self.forward], k=ACTS):
            act()
            self.page.wait_for_timeout(self.rng.choice([30, 100, 180, 350]))


def at_rest(app):
    for _ in range(2):
        app.settle().page.wait_for_function("!window.lagging")
    return app.page.evaluate(SHOWN)


@pytest.mark.parametrize("seed", SEEDS)
def test_after_random_acts_a_tab_shows_what_a_fresh_one_does(browser, tmp_path, seed):
    with Server([sys.executable, "-m", "pwcc.explorer"], tmp_path) as server:
        app = Explorer(browser, server.url)
        app.page.add_init_script(LAG.replace("SEED", str(seed)))
        walker, addresses = Walker(app.open(demo="tour"), seed), set()
        x, y = app.dot(7)
        app.pull((x, y), (x + 10, y + 10))
        for burst in range(BURSTS):
            walker.burst()
            if burst == 1:
                app.page.reload()
            if burst == 3:
                server.stop()
                expect(app.page.get_by_text("server cannot be reached")).to_be_visible()
                walker.back()
                server.start()
            shown = at_rest(app)
            fresh = Explorer(browser, server.url)
            state = app.page.evaluate("sessionStorage.getItem('pwcc-state')")
            fresh.page.add_init_script(f"sessionStorage.setItem('pwcc-state', {state!r})")
            fresh.page.goto(app.page.url)
            assert shown == at_rest(fresh), f"after burst {burst}"
            assert "not here" not in app.page.locator(".pwcc-notices").inner_text()
            fresh.page.close()
            addresses.add(shown["address"])
        assert len(addresses) > 2
        assert not app.problems(cut_off=True)
        app.close()
