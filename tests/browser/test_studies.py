from playwright.sync_api import expect

from pwcc.core import Parameters, solve
from pwcc.core.text import number
from pwcc.demo_data import load_demo


def rounding_score(app):
    return app.page.locator(".pwcc-scores .rounding b")


def slider_value(app, setting):
    return app.page.locator(".pwcc-slider", has=app.slider(setting)).locator("b")


def test_a_click_on_the_map_or_the_sweep_moves_the_sliders_to_the_run_shown(app):
    app.open("theory", view="map")
    shown = app.page.evaluate("document.querySelector('.js-plotly-plot').data.filter(t => t.z)[1].z[6][5]")
    app.click_point(5, 6, panel="2")
    expect(slider_value(app, "epsilon")).to_have_text("1")
    expect(slider_value(app, "walk_length")).to_have_text("30")
    expect(rounding_score(app)).to_have_text(number(shown, 5))
    assert shown == solve(load_demo("tour"), Parameters(epsilon=1.0, walk_length=30)).rounding.cost

    app.press("Sweep of β").click_point(9, 3)
    expect(slider_value(app, "beta")).to_have_text("1")
    assert app.query == {"demo": "tour", "view": "beta", "epsilon": "1.0", "walk_length": "30", "beta": "1.0"}

    app.press("The constants")
    expect(app.lead).to_contain_text("The proof asks for t = 297")


def test_a_pin_survives_sliders_pages_a_reload_and_another_instance(app):
    app.open("compare").press("Pin this run").go("Atoms").drag("walk_length", 0)
    app.page.reload()
    app.settle().menu("Analyse", "Compare runs")
    expect(app.lead).to_contain_text("With t 2 → 0, the runs first differ at “Walk”")
    app.choose("Instance", "One bad triangle")
    expect(app.lead).to_contain_text("different vertices")
    app.press("Go back to the pin")
    expect(app.lead).to_contain_text("The current run is the pinned one")


def test_a_click_on_a_baseline_uses_its_seed(app):
    app.open("baselines", demo="triangle")
    expect(app.lead).to_contain_text("Over 32 seeds")
    x, y = app.page.evaluate(
        "(dots => [dots.x[31], dots.y[31]])(document.querySelector('.js-plotly-plot').data.find(t => t.meta))"
    )
    app.click_point(x, y)
    assert app.query["seed"] == "31"
