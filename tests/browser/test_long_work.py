"""An instance on which the slow stages do not finish."""

from playwright.sync_api import expect

HARD = "demo=planted&size=150&noise=0.45"


def test_a_hard_instance_is_drawn_provisionally_and_can_be_stopped_and_continued(app):
    page = app.page
    page.goto(f"{app.url}/?{HARD}&time_limit=3600")
    expect(page.locator(".pwcc-picture svg")).to_have_count(5)
    expect(page.locator(".pwcc-tag")).to_have_text(["provisional"] * 5)
    expect(page.locator(".pwcc-scores .bound b")).not_to_have_text("0")
    reached = app.press("Stop").page.locator(".pwcc-scores").inner_text()
    expect(app.go("Rounding").page.locator(".js-plotly-plot")).to_be_visible()
    assert page.locator(".pwcc-scores").inner_text() == reached
    page.reload()
    expect(page.locator(".pwcc-progress")).to_contain_text("Stopped")
    expect(page.locator(".pwcc-scores")).to_have_text(reached, use_inner_text=True)
    app.menu("Your data", "Share and export").download("Run file")
    page.get_by_role("button", name="Continue").click()
    expect(page.locator(".pwcc-progress")).to_contain_text("Raising the lower bound")
    expect(app.choose("Instance", "One bad triangle").page.locator(".pwcc-scores")).to_contain_text(
        "proven optimum = lower bound3"
    )


def test_stopping_the_search_for_a_proof_keeps_what_it_has_reached(app):
    app.page.goto(f"{app.url}/?{HARD}&time_limit=3")
    app.page.get_by_role("button", name="Prove the optimum").click()
    expect(app.page.locator(".pwcc-progress")).to_contain_text("Searching for a proof")
    # On a slow machine the limit may come first, which must end the same way.
    app.page.evaluate("setTimeout(() => document.querySelector('[data-action*=stop]')?.click(), 1000)")
    expect(app.page.locator(".pwcc-notice")).to_contain_text("ended without a proof")
