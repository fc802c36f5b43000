"""From a move of each slider in the article to the painted frame, on a fresh server."""

import statistics
import time
from pathlib import Path
from typing import Any

from browsing import Explorer, serving
from latency import APP

# Resolves once the figure has changed, and the browser has finished the frame that shows it.
STOPWATCH = """(figure, trigger) => {
  const drawn = () => figure.querySelector('.why-panels').innerHTML;
  const before = drawn();
  window.painted = new Promise(done => document.addEventListener(trigger, (event) => {
    const look = () => {
      if (drawn() !== before) setTimeout(() => done(performance.now() - event.timeStamp));
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  }, {once: true, capture: true}));
}"""


def _timed(figure: Any, trigger: str, act: Any) -> float:
    figure.evaluate(STOPWATCH, trigger)
    act()
    milliseconds = float(figure.page.evaluate("window.painted"))
    figure.page.wait_for_timeout(150)
    return milliseconds


def _dragged(figure: Any, slider: Any) -> list[float]:
    """One drag from the first stop to the last."""
    slider.fill("0")
    figure.page.wait_for_timeout(500)
    track, last, mouse = slider.bounding_box(), int(slider.get_attribute("max")), figure.page.mouse
    stops = [
        (track["x"] + 8 + stop / last * (track["width"] - 16), track["y"] + track["height"] / 2)
        for stop in range(last + 1)
    ]
    mouse.move(*stops[0])
    mouse.down()
    times = [_timed(figure, "pointermove", lambda stop=stop: mouse.move(*stop)) for stop in stops[1:]]
    mouse.up()
    return times


def article(browser: Any, folder: Path) -> None:
    with serving(APP, folder) as (url, _):
        app, began = Explorer(browser, url), time.perf_counter()
        app.page.goto(f"{url}/why")
        for name, section in (("first", "problem"), ("last", "total")):
            app.page.wait_for_selector(f"#why-{section}")
            print(f"A fresh server shows the {name} chapter after {time.perf_counter() - began:.1f} s.")
        *fixed, last = app.settle().page.locator(".why figure").all()
        dragged = []
        for figure in fixed:
            figure.scroll_into_view_if_needed()
            for slider in figure.get_by_role("slider").all():
                dragged += _dragged(figure, slider)
        last.scroll_into_view_if_needed()
        box = last.get_by_label("ε", exact=True)
        rerun = [
            _timed(last, "change", lambda label=label: box.select_option(label=label))
            for label in ("1", "0.25", "0.1", "0.05")
        ]
        print("| Figures | Moves | Median | Slowest |\n|---|---|---|---|")
        for name, times in (("1 to 8", dragged), ("9", rerun)):
            print(f"| {name} | {len(times)} | {statistics.median(times):.0f} ms | {max(times):.0f} ms |")
        app.close()
