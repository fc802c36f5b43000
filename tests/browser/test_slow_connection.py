"""Streamlit's answers come late, so the browser asks for reruns from a page that is out of date."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

RERUN = 1000  # milliseconds, in which the server runs a script that it was asked for


@pytest.fixture
def lag(app):
    """A context in which the browser gets nothing from Streamlit, while the live socket works as ever."""
    held = None

    def connect(browser):
        browser.connect_to_server().on_message(
            lambda message: browser.send(message) if held is None else held.append((browser, message))
        )

    @contextmanager
    def lagging():
        nonlocal held
        held = []
        yield
        app.page.wait_for_timeout(RERUN)
        late, held = held, None
        for browser, message in late:
            browser.send(message)
        app.settle()

    app.page.route_web_socket("**/_stcore/stream", connect)
    return lagging


def slide_a_little_later(app):
    app.page.wait_for_timeout(RERUN)
    app.slider("walk_length").press("Home")


def by_the_card(app):
    app.card("Atoms").get_by_role("link").click()


def by_the_menu(app):
    app.choose_page("Stages", "Atoms")


@pytest.mark.parametrize("leave", [by_the_card, by_the_menu])
def test_a_slider_does_not_undo_a_change_of_page(app, lag, leave):
    opened = app.open().page.url
    with lag():
        leave(app)
        slide_a_little_later(app)
    assert app.page.url == f"{app.url}/atoms?demo=showcase&walk_length=0"
    expect(app.page.locator(".pwcc-strip [aria-current]")).to_have_text("Atoms")
    while app.page.url != opened:
        assert "/atoms" in app.page.url
        app.page.go_back()
        app.settle()


def test_a_slider_does_not_bring_back_the_demo_that_was_just_edited(app, lag):
    x, y = app.open().dot(7)
    with lag():
        app.pull((x, y), (x + 8, y + 60))
        slide_a_little_later(app)
    assert (app.query["demo"], app.query["walk_length"]) == ("own", "0")
    expect(app.page.get_by_role("combobox", name="Instance")).to_have_value(
        "Yours: Five groups in the plane (edited)"
    )


def test_a_control_that_is_changed_and_changed_back_ends_as_it_began(app, lag):
    app.open()
    with lag():
        app.press("Paper")
        app.page.wait_for_url("**/*constants=paper*")
        app.press("Practical")
    assert app.query == {"demo": "showcase"}
