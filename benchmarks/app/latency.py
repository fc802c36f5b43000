"""From a pointer's move to the painted frame, in this checkout and in another."""

import os
import statistics
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from browsing import Explorer, Server

APP = [sys.executable, "-m", "pwcc.explorer"]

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
ROUNDS = 2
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
      else if (performance.now() - event.timeStamp > 800) done(null);
      else requestAnimationFrame(look);
    };
    requestAnimationFrame(look);
  }, {once: true, capture: true}));
}"""


def _timed(page: Any, trigger: str, act: Any) -> float | None:
    page.evaluate(STOPWATCH, trigger)
    act()
    milliseconds = page.evaluate("window.painted")
    page.wait_for_timeout(120)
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


def _other_checkout(folder: Path) -> list[str] | None:
    """The command that serves the checkout that PWCC_AGAINST names."""
    if not (other := os.environ.get("PWCC_AGAINST")):
        return None
    (folder / "other/pwcc").mkdir(parents=True)
    for name in ("core", "explorer", "demo_data"):
        (folder / "other/pwcc" / name).symlink_to(Path(other, name).resolve())
    return ["env", f"PYTHONPATH={folder / 'other'}", *APP]


def latency(browser: Any, folder: Path) -> None:
    """The two servers take turns, because the machine's speed drifts."""
    commands = filter(None, [APP, _other_checkout(folder)])
    print(
        "| Instance | Page | Dragged | Explorer | Target | Other checkout | Ratio |\n|---|---|---|---|---|---|---|"
    )
    with ExitStack() as stack:
        apps = [Explorer(browser, stack.enter_context(Server(command, folder)).url) for command in commands]
        for number, (query, page, dragged, target) in enumerate(CASES):
            times: list[list[float]] = [[] for _ in apps]
            for turn in range(ROUNDS):
                # Under a new seed and time limit, the cache has none of the random stages and neither LP.
                unseen = {"seed": number * ROUNDS + turn, "time_limit": 100 + number * ROUNDS + turn}
                for app, measured in list(zip(apps, times, strict=True))[:: -1 if turn % 2 else 1]:
                    measured += drag_milliseconds(app.open(page, **query, **unseen), dragged)
                    app.page.goto("about:blank")
            ours, *theirs = map(statistics.median, times)
            other = f"{theirs[0]:.0f} ms | {ours / theirs[0]:.2f}" if theirs else " | "
            name = " ".join(map(str, query.values()))
            print(
                f"| {name} | {page or 'overview'} | {dragged} | {ours:.0f} ms | {target} ms | {other} |",
                flush=True,
            )
