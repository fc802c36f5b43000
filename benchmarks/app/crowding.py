"""Hard instances and many tabs: how soon the first pictures come, and what the server holds."""

import time
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import numpy as np
import psutil
from browsing import Explorer, serving
from latency import APP, drag_milliseconds
from playwright.sync_api import expect

from pwcc.core import Instance, solve
from pwcc.core.formats import instance_csv
from pwcc.core.text import number
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.source import demo_source

TABS, HARD_TABS = 30, 4

# Milliseconds from the page's first contact with the server, which has read the file, until so many pictures are there.
SINCE_CONNECTED = """
const Plain = WebSocket;
window.WebSocket = class extends Plain {
  constructor(url, ...rest) {
    super(url, ...rest);
    if (String(url).includes('_stcore')) this.addEventListener('open', () => { window.began = performance.now(); });
  }
};
window.seen = {};
new MutationObserver(() => {
  window.seen[document.querySelectorAll('.pwcc-picture svg').length] ??= performance.now() - window.began;
}).observe(document, {childList: true, subtree: true});
"""


def first_screen(browser: Any, folder: Path) -> None:
    """Random signs, on which no bound comes near the cost."""
    print("\n| Random signs | Instance and a clustering | All five pictures |\n|---|---|---|")
    for size in (130, 300, 500):
        upper = np.triu(np.random.default_rng(0).choice([-1.0, 1.0], (size, size)), 1)
        (folder / "hard.csv").write_text(instance_csv(Instance(upper + upper.T)))
        with serving([*APP, "hard.csv"], folder) as (url, _):
            app = Explorer(browser, url).open(demo="tour")  # Loads the browser's own files.
            app.page.add_init_script(SINCE_CONNECTED)
            app.page.goto(url)
            expect(app.page.locator(".pwcc-picture svg")).to_have_count(5)
            seen = app.page.evaluate("window.seen")
            first = min(moment for pictures, moment in seen.items() if int(pictures) >= 2)
            print(f"| n = {size} | {first / 1000:.1f} s | {seen['5'] / 1000:.1f} s |", flush=True)
            app.close()


def many_tabs(browser: Any, folder: Path) -> None:
    """Every tab has its own instance and settings. The easy ones must show what the library gives for them."""
    with serving(APP, folder) as (url, server):
        window, process, tabs = Explorer(browser, url), psutil.Process(server.pid), {}
        for index in range(TABS):
            hard = index >= TABS - HARD_TABS
            size, noise = (200, 0.45) if hard else (100 if index % 5 == 0 else 40, 0.1)
            settings = Settings(
                "planted", size, 4, noise, index, epsilon=0.2 + index / 40, seed=index, time_limit=600
            )
            page = window.context.new_page()
            page.goto(f"{url}/?{urlencode(settings.to_query())}", timeout=300_000)
            expect(page.locator(".pwcc-picture svg")).to_have_count(5)
            tabs |= {} if hard else {settings: page}
        for settings, page in tabs.items():
            run = solve(demo_source(settings).instance, settings.parameters, settings.seed)
            expect(page.locator(".pwcc-scores .rounding b")).to_have_text(number(run.rounding.cost, 5))
        beside = Explorer(browser, url).open(demo="showcase")
        milliseconds = np.median(drag_milliseconds(beside, "epsilon"))
        megabytes = process.memory_info().rss / 2**20
        print(
            f"\n{TABS} tabs, {HARD_TABS} of them hard at work: the server holds {megabytes:.0f} MB (target: 2,000 MB)."
        )
        print(f"Beside them, a drag of ε on the showcase takes {milliseconds:.0f} ms.")
        window.close()
        closed = time.monotonic()
        while process.cpu_percent(0.5) > 10:
            pass
        print(f"The server is idle {time.monotonic() - closed:.0f} s after they are closed.")


def reloads(browser: Any, folder: Path) -> None:
    """One tab at 500 vertices, which is reloaded twenty times, each time with another seed."""
    with serving(APP, folder) as (url, server):
        app, process, sizes = Explorer(browser, url).open(demo="tour"), psutil.Process(server.pid), []
        before = process.memory_info().rss >> 20
        for seed in range(20):
            app.page.goto(f"{url}/?demo=planted&size=500&noise=0.3&seed={seed}")
            expect(app.page.locator(".pwcc-picture svg")).to_have_count(5)
            sizes.append(process.memory_info().rss >> 20)
        app.close()
        time.sleep(8)
        print(
            f"\nThe server holds {before} MB at first, {sizes[0]} MB with a tab at n = 500, up to {max(sizes)} MB in "
            f"twenty reloads, and {process.memory_info().rss >> 20} MB once the tab is closed."
        )
