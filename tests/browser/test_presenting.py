"""Projectors, slides, phones and assistive technology."""

import re
from itertools import combinations

import pytest
from axe_playwright_python.sync_playwright import Axe
from browsing import Explorer
from PIL import Image
from playwright.sync_api import expect

from pwcc.explorer.menu import MENU

# Streamlit's own markup, which we cannot change.
THEIRS = ('stSidebar"', "stNumberInputStep")


def test_a_shared_link_presents_the_same_frame_in_an_iframe(app):
    app.open("rounding", demo="chain", view="race", frame=3)
    caption = app.page.locator(".pwcc-frame-caption").inner_text()
    link = app.menu("Your data", "Share and export").page.locator("pwcc-address pre").nth(1).inner_text()
    app.page.route(
        "**/slides",
        lambda route: route.fulfill(
            body=f'<iframe src="{link}" width=1200 height=660></iframe>', content_type="text/html"
        ),
    )
    app.page.goto(f"{app.url}/slides")
    inside = app.page.frame_locator("iframe")
    expect(inside.locator(".pwcc-frame-caption")).to_have_text(caption)
    expect(inside.get_by_test_id("stSidebar")).to_be_hidden()
    for element in (
        inside.get_by_role("slider", name="Accuracy"),
        inside.locator("figcaption"),
        inside.locator(".pwcc-window"),
    ):
        expect(element).to_be_in_viewport(ratio=1)


def test_one_panel_is_saved_dark_on_white_from_the_dark_theme(browser, server):
    app = Explorer(browser, server, scheme="dark").open("rounding")
    saved = {}
    for kind in ("SVG", "PNG"):
        app.page.get_by_label("Save the figure").click()
        app.page.get_by_label("What to save").select_option(label="The clocks")
        saved[kind] = app.download(kind)
    text = saved["SVG"].read_text()
    assert ("The clocks" in text, "roundings" in text) == (True, False)
    assert Image.open(saved["PNG"]).convert("L").getextrema()[0] < 60
    assert Image.open(saved["PNG"]).convert("RGBA").getpixel((1, 1)) == (255, 255, 255, 255)
    app.page.get_by_label("Save the figure").click()
    app.page.get_by_label("What to save").select_option(label="The whole figure")
    app.page.set_content(app.download("SVG").read_text())
    legend = app.page.locator(".legend .bg").bounding_box()
    ends = [legend["x"]]
    for entry in app.page.locator(".legendtext").all():
        box = entry.bounding_box()
        assert ends[-1] + 30 < box["x"] < box["x"] + box["width"] <= legend["x"] + legend["width"]
        ends.append(box["x"] + box["width"])
    assert len(ends) == 6
    assert not app.problems()
    app.close()


def test_a_clicker_goes_through_frames_and_slides_in_order_and_escape_leaves(app):
    app.open("atoms", demo="chain").page.get_by_role("radio", name="The pivots").click()
    for key in ("ArrowRight", "PageDown"):
        app.settle().page.keyboard.press(key)
    expect(app.page.locator(".pwcc-counter")).to_contain_text("3 /")
    app.press("Present").press("Forward")
    expect(app.page.locator(".pwcc-counter")).to_contain_text("4 /")
    expect(app.page.get_by_label("Save the figure")).to_be_in_viewport()
    frames = int(app.page.locator(".pwcc-counter").inner_text().split()[-1])
    for _ in range(frames - 4 + 3):  # to the last frame, the graph, and the second frame of the walk
        app.page.keyboard.press("PageDown")
    assert (app.settle().page.url.split("?")[0], app.query["view"]) == (f"{app.url}/positive_graph", "spread")
    for _ in range(3):
        app.page.keyboard.press("PageUp")
    expect(app.settle().page.locator(".pwcc-counter")).to_have_text(f"{frames} / {frames}")
    app.choose("Slide", "Rounding: ▶ The clock race").page.keyboard.press("Escape")
    assert app.settle().query == {"demo": "chain", "view": "race"}


@pytest.mark.parametrize("path", ["", "admissible", "rounding"])
def test_on_a_phone_the_panels_stack_and_nothing_overlaps(browser, server, path):
    app = Explorer(browser, server, (390, 800)).open(path, demo="showcase")
    pieces = ".pwcc-scores, .pwcc-theorem, .pwcc-progress button, .pwcc-card, "
    pieces += ".annotation, .colorbar, .pwcc-legend"
    boxes = [element.bounding_box() for element in app.page.locator(pieces).all()]
    assert all(0 <= box["x"] <= box["x"] + box["width"] <= 390 for box in boxes)
    for one, two in combinations(boxes, 2):
        overlap = (
            min(one[p] + one[s], two[p] + two[s]) - max(one[p], two[p])
            for p, s in (("x", "width"), ("y", "height"))
        )
        assert min(overlap) < 1, (one, two)
    app.close()


def test_the_focus_survives_a_change_of_page(app):
    """It goes to the same link on the new page, or else to the page's first words."""
    app.open().page.get_by_role("link", name="Atoms").focus()
    app.page.keyboard.press("Enter")
    expect(app.settle().page.locator(":focus")).to_have_text(re.compile("^(Atoms|Glue together)"))
    app.page.get_by_role("link", name="Rounding").focus()
    app.page.keyboard.press("Enter")
    expect(app.settle().page.locator(":focus")).to_have_text(re.compile("^(Rounding|Turn the mix)"))


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_fault_of_ours_on_any_page(browser, server, scheme):
    app, faults = Explorer(browser, server, scheme=scheme).open(demo="triangle", u="a", v="b"), []

    def audit(title):
        found = Axe().run(app.page, options={"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"]})
        for violation in found.response["violations"]:
            ours = [
                node["html"][:200] for node in violation["nodes"] if not any(map(node["html"].count, THEIRS))
            ]
            faults.extend((title, violation["id"], html) for html in ours)

    audit("Overview")
    for section, pages in MENU.items() if scheme == "light" else ():
        for title in (title for title in pages.values() if title != "Overview"):
            app.menu(section, title)
            audit(title)
    for path, query in (
        ("why", {}),
        ("lessons", {"lesson": "cost"}),
        ("rounding", {"view": "race", "present": 1}),
    ):
        app.open(path, **query)
        audit(path)
    assert (faults, app.problems()) == ([], [])
    app.close()


def test_a_presenter_keeps_the_focus_and_the_clicker(app):
    app.open("rounding", demo="tour").page.get_by_role("button", name="Present").press("Enter")
    expect(app.settle().page.locator(":focus")).to_have_text("Stop presenting")
    app.page.get_by_role("button", name="Back", exact=True).press("Enter")
    expect(app.settle().page.locator(":focus")).to_have_attribute("aria-label", "Back")
    beta = app.open("atoms", demo="showcase", view="pivots", present=1).drag("beta", 0.9).query["beta"]
    app.page.keyboard.press("PageDown")
    assert (app.settle().query["beta"], app.query["frame"]) == (beta, "2")


@pytest.mark.parametrize("page", ["samples", "instance"])
def test_on_a_phone_names_keep_apart_and_every_tab_is_in_reach(app, page):
    app.page.set_viewport_size({"width": 390, "height": 800})
    ticks = app.open(page, demo="showcase").page.locator(".xtick text, .x2tick text")
    first, second = (ticks.nth(place).bounding_box()["x"] for place in (0, 1))
    assert second - first >= ticks.first.evaluate("text => parseFloat(text.style.fontSize)") - 0.5
    for tab in app.page.locator(".pwcc-views").get_by_role("radio").all():
        assert tab.evaluate("tab => tab.getBoundingClientRect().right") <= 390
