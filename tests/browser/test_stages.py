"""The stage pages, driven through their real controls."""

import pytest
from playwright.sync_api import expect

from pwcc.core import Parameters, solve
from pwcc.demo_data import load_demo
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.stage_pictures import STAGES

DRAWN = "JSON.stringify(document.querySelector('.js-plotly-plot').data)"


def test_the_karate_club_can_be_followed_through_every_stage(app):
    drawing = Drawing.of(solve(load_demo("karate")))
    app.open("atoms").choose("Instance", "Zachary's karate club")
    for stage in STAGES:
        app.go(stage.title)
        expect(app.lead).to_have_text(stage.sentence(drawing))
        expect(app.page.locator(".js-plotly-plot .main-svg").first).to_be_visible()
        assert not app.problems()
    expect(app.page.locator(".pwcc-scores")).to_contain_text("Proven optimum = lower bound51")


def test_each_slider_redraws_its_stage_while_held_and_the_link_restores_them_all(app):
    app.open("admissible")
    for setting, fraction in (("epsilon", 0.2), ("walk_length", 0.5), ("beta", 0.9)):
        before = app.page.evaluate(DRAWN)
        app.drag(setting, fraction, release=False)
        assert app.page.evaluate(DRAWN) != before
        assert setting not in app.query
        app.page.mouse.up()
        app.settle()
    query = app.query
    moved = Parameters(
        epsilon=float(query["epsilon"]), beta=float(query["beta"]), walk_length=int(query["walk_length"])
    )
    sentence = STAGES[3].sentence(Drawing.of(solve(load_demo("tour"), moved)))
    expect(app.lead).to_have_text(sentence)
    app.page.reload()
    expect(app.settle().lead).to_have_text(sentence)


def test_the_papers_constants_switch_the_theorem_on(app):
    badge = app.open().page.locator(".pwcc-theorem")
    badge.get_by_text("Outside the theorem").click()
    expect(badge.get_by_text("the constants are the practical ones")).to_be_visible()
    app.press("Paper")
    expect(badge).to_contain_text("Theorem 1.1 applies")
    expect(app.slider("walk_length")).to_have_attribute("aria-valuetext", "297")


def test_a_clicked_cell_or_vertex_stays_selected_on_every_page(app):
    why = app.page.locator(".pwcc-why")
    app.open("admissible").click_point(1, 0)
    expect(why).to_contain_text("a1 and b1 end up apart.")
    app.go("Atoms")
    expect(why).to_contain_text("a1 and b1")
    positions = Drawing.of(solve(load_demo("tour"))).placement.positions
    app.click_point(*positions[5]).click_point(*positions[10])
    expect(why).to_contain_text("b3 and r4 end up apart.")
    assert (app.query["u"], app.query["v"]) == ("b3", "r4")
    app.press("Clear the selection").go("Positive graph").choose("Why this vertex?", "r2")
    expect(app.lead).to_contain_text("The walk from r2")


@pytest.mark.parametrize(
    ("page", "view"),
    [
        ("atoms", "pivots"),
        ("positive_graph", "spread"),
        ("samples", "draw"),
        ("samples", "settling"),
        ("rounding", "race"),
    ],
)
def test_a_replay_steps_scrubs_plays_and_pauses(app, page, view):
    app.open(page, view=view, walk_length=20)
    counter, first = app.page.locator(".pwcc-counter"), app.page.evaluate(DRAWN)
    last = int(counter.inner_text().split("/")[1])

    def press(name):
        app.page.get_by_role("button", name=name, exact=True).click()

    app.page.get_by_label("Frame", exact=True).fill(str(last - 1))
    app.page.wait_for_function(f"first => {DRAWN} !== first", arg=first)
    press("Step back")
    expect(counter).to_have_text(f"{last - 1} / {last}")
    press("Step forward")
    press("Play")
    expect(counter).not_to_have_text(f"{last} / {last}")
    press("Pause")
    paused = counter.inner_text()
    app.page.wait_for_timeout(1400)
    assert counter.inner_text() == paused


def test_bad_values_in_a_link_give_notices_and_the_rest_holds(app):
    app.open(
        "atoms", demo="planted", size=15, groups=3, epsilon=9, u="nobody", view="<b>x</b>", lesson="none"
    )
    notices = "\n".join(app.page.locator(".pwcc-notice").all_inner_texts())
    for ignored in ("epsilon=9", "u=nobody", "view=<b>x</b>", "lesson=none"):
        assert f"Ignored {ignored}" in notices
    expect(app.go("Instance").lead).to_contain_text("15 vertices")


def test_emptying_an_advanced_setting_restores_its_default(app):
    app.open(time_limit=5, samples=50).page.get_by_text("Advanced").click()
    for label in ("Time limit in seconds", "Samples M"):
        box = app.settle().page.get_by_role("spinbutton", name=label)
        box.fill("")
        box.press("Enter")
    assert app.settle().query == {"demo": "tour"}


def test_keys_step_a_replay_and_the_link_keeps_its_frame_without_a_step_of_history(app):
    entries = app.open("rounding", view="race").page.evaluate("history.length")
    for key in ("ArrowRight", "PageDown", "PageDown", "ArrowLeft"):
        app.page.keyboard.press(key)
    caption = app.settle().page.locator(".pwcc-frame-caption").inner_text()
    assert (app.query["frame"], app.page.evaluate("history.length")) == ("3", entries)
    app.page.reload()
    expect(app.settle().page.locator(".pwcc-frame-caption")).to_have_text(caption)


def test_the_clusters_can_be_searched_and_are_numbered_as_in_the_download(app):
    box = app.open("rounding", demo="florentine").page.get_by_role("textbox", name="Search by name")
    box.fill("medi")
    box.press("Enter")
    number, size, members = (
        app.settle().page.get_by_role("group", name="Clusters").locator("td").all_inner_texts()
    )
    assert (size, members) == ("3", "Medici, Ridolfi, Tornabuoni")
    assert f"Medici,{number}" in app.download("Download the clusters").read_text("utf-8-sig").splitlines()
