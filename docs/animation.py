"""Record the README's animation from the running app: python docs/animation.py"""

import io
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageDraw
from playwright.sync_api import sync_playwright

HERE = Path(__file__).parent
sys.path.insert(0, str(HERE.parent / "tests"))
from browsing import Explorer, launch_chromium, serving  # noqa: E402

WIDTH, STEP_MILLISECONDS, REST_MILLISECONDS = 960, 140, 900
Point = tuple[float, float]


def snapshot(app: Any, pointer: Point) -> Image.Image:
    """A screenshot has no pointer, so one is drawn in."""
    picture = Image.open(io.BytesIO(app.page.screenshot())).convert("RGB")
    arrow = [(pointer[0] + x, pointer[1] + y) for x, y in ((0, 0), (0, 20), (5, 15), (14, 14))]
    ImageDraw.Draw(picture).polygon(arrow, fill="black", outline="white")
    return picture.resize((WIDTH, WIDTH * picture.height // picture.width), Image.Resampling.LANCZOS)


def drag(app: Any, start: Point, end: Point, steps: int) -> list[tuple[Image.Image, int]]:
    """There and back, with a rest at both ends."""
    app.page.mouse.move(*start)
    app.page.mouse.down()
    frames = []
    for x, y in np.linspace(start, end, steps).tolist():
        app.page.mouse.move(x, y)
        app.page.wait_for_function("document.documentElement.dataset.live === 'idle'")
        frames.append(snapshot(app, (x, y)))
    app.page.mouse.up()
    app.open()
    there = [(frame, STEP_MILLISECONDS) for frame in frames[1:-1]]
    return [(frames[0], REST_MILLISECONDS), *there, (frames[-1], REST_MILLISECONDS), *there[::-2]]


with (
    tempfile.TemporaryDirectory() as scratch,
    serving([sys.executable, "-m", "pwcc.explorer"], Path(scratch)) as (url, _),
    sync_playwright() as playwright,
):
    app = Explorer(launch_chromium(playwright, shutil.which("chromium")), url).open()
    x, y = app.dot(7)
    film = drag(app, (x, y), (x + 18, y + 62), 10)
    film += drag(app, app.on_track("epsilon", 45 / 95), app.on_track("epsilon", 0.95), 9)
    film += drag(app, app.on_track("beta", 5 / 26), app.on_track("beta", 1), 7)

pictures, durations = zip(*film, strict=True)
# As one strip, the frames share a palette that has the colours of all of them.
strip = Image.fromarray(np.vstack(pictures)).quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1)
height = pictures[0].height
first, *rest = (strip.crop((0, top, WIDTH, top + height)) for top in range(0, strip.height, height))
first.save(
    HERE / "overview.gif", save_all=True, append_images=rest, duration=durations, loop=0, optimize=True
)
