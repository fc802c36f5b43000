"""From a pointer's move to the painted frame, beside a bare Streamlit page that shows the same figure."""

import statistics
import sys
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from browsing import Explorer, serving

APP = [sys.executable, "-m", "pwcc.explorer"]
BARE = [sys.executable, "-m", "streamlit", "run", str(Path(__file__).resolve().with_name("bare_page.py"))]
BARE_FLAGS = (
    "--server.address=127.0.0.1",
    "--server.headless=true",
    "--browser.gatherUsageStats=false",
    "--server.port",
)

LARGE = {"demo": "planted", "size": 100}
# The instance, the page, what is dragged, and the target in milliseconds.
CASES = [
    ({"demo": "showcase"}, "", "epsilon", 100),
    ({"demo": "showcase"}, "", "point", 100),
    ({"demo": "showcase"}, "", "beta", 100),
    ({"demo": "planted"}, "", "walk_length", 100),
    ({"demo": "tour"}, "admissible", "epsilon", 150),
    ({"demo": "karate"}, "rounding", "epsilon", 150),
    ({"demo": "planted"}, "positive_graph", "walk_length", 150),
    ({"demo": "planted"}, "admissible", "epsilon", 150),
    (LARGE, "", "epsilon", 250),
    (LARGE, "", "point", 250),
    (LARGE, "admissible", "epsilon", 250),
]
ROUNDS = 3
# Fifteen places along a track, in an order that never visits neighbours in a row.
PLACES = tuple(0.13 + 0.06 * (7 * step % 15) for step in range(15))

# Resolves once a picture has changed, no stage is missing, and the browser has finished the frame that shows it.
STOPWATCH = """(trigger) => {
  const pictures = () => [
    document.querySelector('.js-plotly-plot')?.data,
    ...[...document.querySelectorAll('.pwcc-picture')].map(picture => picture.shown),
  ];
  const before = pictures();
  const drawn = () => pictures().some((now, index) => now && now !== before[index])
    && document.querySelector('.js-plotly-plot :is(.trace, .hm image), .pwcc-picture svg')
    && !document.querySelector('.pwcc-tag:not(:empty)');
  window.painted = new Promise(done => document.addEventListener(trigger, (event) => {
    const look = () => {
      if (drawn()) setTimeout(() => done(performance.now() - event.timeStamp));
      else if (performance.now() - event.timeStamp > 1500) done(null);
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  }, {once: true, capture: true}));
}"""


def _timed(page: Any, trigger: str, act: Any) -> float | None:
    page.evaluate(STOPWATCH, trigger)
    act()
    milliseconds = page.evaluate("window.painted")
    page.wait_for_timeout(150)
    return None if milliseconds is None else float(milliseconds)


def drag_milliseconds(app: Any, dragged: str) -> list[float]:
    """One drag, held throughout. Moves that change no picture are left out, since they take no drawing."""
    mouse = app.page.mouse
    if dragged == "point":
        x, y = start = app.dot(7)
        stops = [(x + 60 * (place - 0.5), y + 4 * (index + 1)) for index, place in enumerate(PLACES)]
    else:
        start = app.on_track(dragged, app.slider(dragged).evaluate("input => input.value / input.max"))
        stops = [app.on_track(dragged, place) for place in PLACES]
    mouse.move(*start)
    mouse.down()
    times = [_timed(app.page, "pointermove", lambda stop=stop: mouse.move(*stop)) for stop in stops]
    mouse.up()
    return list(filter(None, times))


def _bare_milliseconds(page: Any) -> list[float]:
    """Streamlit's slider reports on release."""
    track, times = page.get_by_test_id("stSlider").bounding_box(), []
    for place in PLACES:
        thumb = page.get_by_test_id("stSliderThumbValue").locator("..").bounding_box()
        y = thumb["y"] + thumb["height"] / 2
        page.mouse.move(thumb["x"] + thumb["width"] / 2, y)
        page.mouse.down()
        page.mouse.move(track["x"] + place * track["width"], y, steps=3)
        times.append(_timed(page, "pointerup", page.mouse.up))
    return list(filter(None, times))


def _in_turn(
    browser: Any, folder: Path, bare_url: str, query: dict[str, Any], page: str, dragged: str
) -> tuple[float, float]:
    """The medians of the explorer and of the bare page, which alternate because the machine's speed drifts."""
    bare, slider = Explorer(browser, bare_url), "epsilon" if dragged == "point" else dragged
    bare.page.goto(f"{bare_url}/?{urlencode(query | {'page': page or 'admissible', 'slider': slider})}")
    bare.page.wait_for_selector(".main-svg")
    _bare_milliseconds(bare.page)  # This computes its figures.
    ours, theirs = [], []
    for _ in range(ROUNDS):
        with serving(APP, folder) as (url, _):  # A fresh server has seen none of the values.
            app = Explorer(browser, url).open(page, **query)
            ours += drag_milliseconds(app, dragged)
            app.close()
        theirs += _bare_milliseconds(bare.page)
    bare.close()
    return statistics.median(ours), statistics.median(theirs)


def latency(browser: Any, folder: Path) -> None:
    print(
        "| Instance | Page | Dragged | Explorer | Target | Bare page | Times faster |\n|---|---|---|---|---|---|---|"
    )
    (folder / "bare").mkdir()
    with serving(BARE, folder / "bare", BARE_FLAGS) as (bare_url, _):
        for query, page, dragged, target in CASES:
            ours, least = _in_turn(browser, folder, bare_url, query, page, dragged)
            times = " | ".join(f"{x:.0f} ms" for x in (ours, target, least))
            name = " ".join(map(str, query.values()))
            print(f"| {name} | {page or 'overview'} | {dragged} | {times} | {least / ours:.1f} |", flush=True)
