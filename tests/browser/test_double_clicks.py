"""A double click acts on one thing, however the page changes between its clicks."""

import numpy as np
import pytest
from playwright.sync_api import expect

from pwcc.demo_data import load_demo


def double_click(app, x, y, gap):
    app.page.mouse.move(x, y)
    for number in (1, 2):
        app.page.mouse.down(click_count=number)
        app.page.mouse.up(click_count=number)
        app.page.wait_for_timeout(gap)
    return app.settle()


def middle_of(app, name):
    box = app.page.get_by_role("button", name=name, exact=True).bounding_box()
    return box["x"] + 12, box["y"] + box["height"] / 2


def test_remove_the_vertex_removes_one(app):
    app.open("edit", demo="puzzle", view="vertices", u="a", v="b")
    double_click(app, *middle_of(app, "Remove the vertex"), 300)
    expect(app.go("Instance").lead).to_contain_text("5 vertices")


def test_next_does_not_answer_the_next_question(app):
    app.open("lessons", lesson="walk").press("Less than half")
    x, y = middle_of(app, "Next")
    app.page.mouse.click(x, y)
    app.settle().page.mouse.move(*middle_of(app, "Yes"))  # wherever the layout puts a choice
    app.page.mouse.down(click_count=2)
    app.page.mouse.up(click_count=2)
    expect(app.settle().page.locator(".pwcc-answer, .pwcc-mistake")).to_have_count(0)
    assert app.query["step"] == "2"


@pytest.mark.parametrize("gap", [0, 140])
def test_a_flipped_pair_that_is_no_longer_drawn_flips_back(app, gap):
    names = load_demo("showcase").names
    app.open()
    middle = np.mean([app.dot(names.index(name)) for name in ("d3", "r5")], axis=0)
    for links in ("19 links", "20 links"):
        expect(double_click(app, *middle, gap).page.locator(".pwcc-figure").nth(1)).to_have_text(links)
