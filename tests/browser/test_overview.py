"""The opening screen, under real pointers, keys and fingers."""

import re

import numpy as np
import pytest
from browsing import Explorer
from playwright.sync_api import expect

from pwcc.core import Parameters, solve
from pwcc.core.saving.run_file import read_run_file
from pwcc.demo_data import DEMOS, load_demo
from pwcc.explorer.overview import CARDS

SHOWCASE = load_demo("showcase")


def figures(app):
    return app.page.locator(".pwcc-figure").all_inner_texts()


def figures_of(instance, **options):
    run = solve(instance, Parameters(**options))
    return [card.figure(run) for card in CARDS]


def value(app, setting):
    return float(app.slider(setting).get_attribute("aria-valuetext"))


def saved_instance(app):
    return read_run_file(
        app.menu("Your data", "Share and export").download("Run file").read_bytes(), "f"
    ).run.instance


def test_the_bare_address_opens_the_whole_showcase_on_one_screen(app):
    app.open()
    assert app.query == {"demo": "showcase"}
    assert figures(app) == figures_of(SHOWCASE)
    expect(app.page.get_by_role("heading", level=1)).to_contain_text("Correlation clustering")
    expect(app.page.get_by_role("slider")).to_have_count(3)
    for element in app.page.locator(".pwcc-card, .pwcc-slider, .pwcc-scores").all():
        expect(element).to_be_in_viewport(ratio=1)
    expect(app.page.locator(".pwcc-scores")).to_contain_text("rounding = proven optimum = lower bound9.7791")


@pytest.mark.parametrize(
    ("path", "query", "shows"),
    [
        ("", {"epsilon": 0.5}, "10 atoms"),
        ("atoms", {}, "9 lone ones"),
        ("", {"view": "signs"}, "12 vertices"),
    ],
)
def test_released_links_keep_their_meaning(app, path, query, shows):
    expect(app.open(path, **query).page.get_by_test_id("stMain")).to_contain_text(shows)
    assert app.query["demo"] == "tour"


def test_pointing_lights_all_five_pictures_without_the_server(app):
    sent = []
    app.page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    cells = app.open().page.locator(".cells").bounding_box()
    sent.clear()
    for place in (
        app.dot(20),
        (cells["x"] + 5, cells["y"] + cells["height"] - 5),
        app.dot("0 1 2 3 4 5", "Positive"),
    ):
        app.page.mouse.move(*place)
        expect(app.page.locator(".pwcc-card:has(.pointed > *)")).to_have_count(5)
    expect(app.card("Rounding").locator(".pointed circle")).to_have_count(6)
    assert not sent


def test_a_held_slider_redraws_and_is_one_step_of_history(app):
    entries = app.open().page.evaluate("history.length")
    app.drag("epsilon", 0.1, release=False)
    assert figures(app) == figures_of(SHOWCASE, epsilon=value(app, "epsilon"))
    app.page.mouse.move(*app.on_track("epsilon", 0.9), steps=40)
    app.page.mouse.up()
    assert figures(app.settle()) == figures_of(SHOWCASE, epsilon=value(app, "epsilon"))
    assert (float(app.query["epsilon"]), app.page.evaluate("history.length")) == (
        value(app, "epsilon"),
        entries + 1,
    )


def test_back_retraces_every_step_and_leaves_older_ones_alone(app):
    visited = [app.open().page.url, app.go("Atoms").page.url, app.drag("beta", 0.7).page.url]
    app.menu("Stages", "Rounding")
    for address in reversed(visited):
        app.page.go_back()
        assert app.settle().page.url == address
        assert value(app, "beta") == float(app.query.get("beta", 0.0485))
    assert figures(app) == figures_of(SHOWCASE)


def test_back_in_quick_succession_leaves_the_history_as_it_was(app):
    visited = [app.open().page.url, app.go("Atoms").page.url, app.drag("beta", 0.7).page.url]
    visited += [app.go("Rounding").page.url, app.drag("epsilon", 0.8).page.url]
    for way, pause, end in (("back", 60, 0), ("forward", 120, -1), ("back", 250, 0)):
        for _ in visited[1:]:
            app.page.evaluate(f"history.{way}()")
            app.page.wait_for_timeout(pause)
        assert app.settle().page.url == visited[end]
        assert app.page.evaluate("navigation.entries().map(entry => entry.url)")[-5:] == visited
    assert figures(app) == figures_of(SHOWCASE)
    app.menu("Stages", "Relaxation")
    assert app.page.url == f"{app.url}/relaxation?demo=showcase"


def test_sliders_follow_the_keyboard(app):
    app.open().slider("walk_length").focus()
    app.page.keyboard.press("Home")
    app.page.wait_for_url("**/*walk_length=0*")
    assert figures(app.settle()) == figures_of(SHOWCASE, walk_length=0)
    expect(app.slider("walk_length")).to_be_focused()


def test_a_finger_moves_the_sliders_and_the_points_on_a_phone(browser, server):
    phone = Explorer(browser.browser, server, (390, 800), has_touch=True).open()
    touch = phone.context.new_cdp_session(phone.page)

    def swipe(*places):
        for kind, (x, y) in zip(["touchStart", *["touchMove"] * len(places)], places, strict=False):
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        phone.settle()

    swipe(*(phone.on_track("epsilon", place) for place in (0.47, 0.6, 0.8, 1)))
    assert phone.query["epsilon"] == "1.0"
    x, y = phone.dot(7)
    swipe((x, y), (x, y + 20), (x, y + 50))
    assert phone.query["demo"] == "own"
    assert not phone.problems()
    phone.close()


def test_the_tracks_mark_the_changes_and_an_idle_slider_says_why(app):
    beta = app.open().page.locator(".pwcc-slider", has=app.slider("beta"))
    expect(beta.locator("i")).to_have_count(3)
    place = app.slider("epsilon").bounding_box()
    app.choose("Instance", DEMOS["line-graph"].title)
    expect(app.slider("beta")).to_have_accessible_description(re.compile("β changes nothing here"))
    assert app.slider("epsilon").bounding_box() == place


def test_a_dragged_point_moves_all_pictures_goes_into_the_run_file_and_is_undone_after_a_reload(app):
    before, (x, y), neighbour = figures(app.open()), app.dot(7), app.dot(6)
    held = figures(app.pull((x, y), (x + 8, y + 60), release=False))
    assert all(old != new for old, new in zip(before, held, strict=True))
    assert app.dot(7, "Atoms") == pytest.approx((x + 8, y + 60), abs=2)
    assert app.dot(6) == pytest.approx(neighbour)
    app.page.mouse.up()
    moved = saved_instance(app.settle())
    assert figures_of(moved) == held
    assert (moved.coordinates != SHOWCASE.coordinates).any(axis=1).nonzero()[0].tolist() == [7]
    app.go("Overview").page.reload()
    assert figures(app.settle().press("Undo")) == before


def test_a_pair_is_flipped_in_place(app):
    for vertex in (0, 3):
        app.page.mouse.click(*(app.open() if vertex == 0 else app).dot(vertex))
    expect(app.settle().page.locator(".pwcc-aside")).to_contain_text("a1 and a4 end up together")
    app.press("Flip the sign")
    cells = app.page.locator(".cells").bounding_box()
    app.page.mouse.dblclick(cells["x"] + 2, cells["y"] + cells["height"] * 1.5 / SHOWCASE.n)
    flipped = saved_instance(app.settle())
    assert np.argwhere(np.triu(flipped.signed != SHOWCASE.signed)).tolist() == [[0, 1], [0, 3]]


def test_a_suggestion_sets_the_controls(app):
    app.open(demo="penguins", epsilon=0.9).press(DEMOS["penguins"].suggestions[0].sentence)
    assert (app.query, value(app, "beta"), figures(app)[0]) == (
        {"demo": "penguins", "beta": "1.5"},
        1.5,
        "11 atoms",
    )


def test_quick_clicks_are_not_undone_by_the_sidebar_catching_up(app):
    app.open()
    for vertex, pause in enumerate((60, 120, 180, 90, 150, 0)):
        app.page.mouse.click(*app.dot(vertex))
        app.page.wait_for_timeout(pause)
    assert app.settle().go("Atoms").query == {"demo": "showcase", "u": "a5", "v": "a6"}
    expect(app.page.get_by_role("combobox", name="With this one?")).to_have_value("a6")
