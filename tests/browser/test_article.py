"""Reading the article in a browser."""

from playwright.sync_api import expect


def test_a_reader_moves_a_figure_by_keyboard_opens_it_and_comes_back_to_the_same_place(app):
    page = app.open("atoms").page
    page.get_by_role("link", name="Why this stage?").click()
    expect(page.get_by_role("heading", name="Shrink the doubt")).to_be_in_viewport()
    figure = page.get_by_role("figure", name="Figure 6")
    app.settle().page.keyboard.press("Tab")
    for key in ("ArrowRight", "Tab", "ArrowRight", "Tab", "ArrowRight", "ArrowRight"):
        page.keyboard.press(key)
        app.settle()
    expect(figure).to_contain_text("W is 3 times OPT")
    page.wait_for_url("**figures=atoms-on_test-on_groups-12")
    figure.get_by_role("link", name="Open these groups").scroll_into_view_if_needed()
    top = figure.bounding_box()["y"]
    figure.get_by_role("link", name="Open these groups").click()
    assert app.settle().query == {"demo": "clean-groups-12"}
    page.go_back()
    expect(app.settle().page.get_by_role("slider", name="Clean groups")).to_have_attribute(
        "aria-valuetext", "12"
    )
    assert abs(figure.bounding_box()["y"] - top) < 3


def test_on_a_phone_nothing_is_wider_than_the_screen(app):
    app.page.set_viewport_size({"width": 390, "height": 800})
    edges = (
        app.open("why")
        .page.locator(".why :is(p, figure, math, text, button, input, select)")
        .evaluate_all(
            "all => all.map(each => each.getBoundingClientRect()).flatMap(box => [box.left, box.right])"
        )
    )
    assert 0 <= min(edges) < max(edges) <= 390
