"""No view has text that is tiny, cut off or printed over other text, in a small window or a large one."""

from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from pwcc.explorer.menu import STRIP, TITLES

ILLEGIBLE = Path(__file__).with_name("illegible.js").read_text(encoding="utf-8")
PROJECTOR, TALL, PHONE = (1280, 720), (1280, 1000), (390, 720)
# Moves as Back and Forward do, which spares loading the page again. Gives the faults, and the page's other views.
VISIT = f"""async address => {{
  history.replaceState(null, '', address);
  dispatchEvent(new PopStateEvent('popstate'));
  const drawn = () => document.documentElement.dataset.live === 'idle'
    && [...document.querySelectorAll('pwcc-plot')].every(plot => plot.ariaBusy === 'false');
  for (let calm = 0, end = performance.now() + 60000; calm < 2; calm = drawn() ? calm + 1 : 0) {{
    if (performance.now() > end) throw new Error(address + ' was never drawn');
    await new Promise(done => drawn() ? requestAnimationFrame(done) : setTimeout(done, 20));
  }}
  const tabs = document.querySelectorAll('[role=radiogroup][aria-label=Picture] [aria-checked=false]');
  return [({ILLEGIBLE.rstrip().rstrip(";")})(), [...tabs].map(tab => JSON.parse(tab.dataset.action).settings)];
}}"""


def every_view(page, paths, query):
    """Each page and each of its tabs, with the faults in its text."""
    for path in paths:
        faults, tabs = page.evaluate(VISIT, f"./{path}?{urlencode(query)}")
        yield path, faults
        for tab in tabs:
            yield f"{path} {tab['view']}", page.evaluate(VISIT, f"./{path}?{urlencode(query | tab)}")[0]


# Every demo at every size would take twice as long. Long names are hardest where the window is smallest.
@pytest.mark.parametrize(
    ("query", "plan"),
    [
        ({"demo": "showcase"}, {PROJECTOR: TITLES, TALL: [*STRIP, "proof"], PHONE: TITLES}),
        (
            {"demo": "florentine", "u": "Medici", "v": "Strozzi", "frame": 3},
            {PROJECTOR: [*STRIP, "proof"], PHONE: STRIP},
        ),
        ({"demo": "les-miserables"}, {TALL: [""], PHONE: STRIP}),
    ],
    ids=["showcase", "florentine", "les-miserables"],
)
def test_all_text_of_every_view_can_be_read(app, query, plan):
    page, faults = app.open(**query).page, {}
    for (width, height), paths in plan.items():
        page.set_viewport_size({"width": width, "height": height})
        app.settle()
        for view, found in every_view(page, paths, query):
            if found:
                faults[f"/{view} at {width}×{height}"] = found[:5]
    assert not faults, "\n".join(f"{where}: {found}" for where, found in faults.items())


def test_each_kind_of_fault_is_found(app):
    app.page.set_content(
        """<p style="font-size: 8px">small</p>
        <p style="width: 2em; overflow: hidden; white-space: nowrap">far too long</p>
        <svg><text y="20">under</text><text y="24">over</text><text y="60">alone</text></svg>"""
    )
    assert app.page.evaluate(ILLEGIBLE) == [
        "tiny (8.0 px): small",
        "cut off: far too long",
        "overlap: under | over",
    ]


def test_on_a_phone_a_replay_is_in_view_with_its_buttons_and_why_opens_where_the_tap_was(app):
    app.page.set_viewport_size({"width": 390, "height": 720})
    app.open("rounding", demo="tour", view="race")
    app.page.get_by_role("button", name="Step forward").evaluate("button => button.scrollIntoView()")
    app.press("Step forward")
    sliders = app.page.locator("pwcc-sliders[dock]").bounding_box()["y"]
    for part in (".pwcc-controls", ".pwcc-frame-caption", ".subplot.xy .scatterlayer"):
        box = app.page.locator(part).first.bounding_box()
        assert 0 < box["y"] < box["y"] + box["height"] < sliders

    app.open(demo="tour").page.mouse.click(*app.dot(0))
    expect(app.page.get_by_text("a1 ends up in")).to_be_in_viewport(ratio=0.9)
