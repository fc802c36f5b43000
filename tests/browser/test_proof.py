"""The proof page in a browser."""

from playwright.sync_api import expect


def test_a_box_opens_its_statement_and_its_tightest_case_can_be_selected(app):
    app.open("proof")
    expect(app.lead).to_contain_text("3 do not apply and none fails")
    app.press("The witness").page.get_by_text("Outline the witness on the stage pages").click()
    assert app.settle().query == {"demo": "tour", "view": "witness", "witness": "1"}

    box = app.page.get_by_role("button", name="Claim 3.6. No bottlenecks")
    box.press("Enter")
    assert app.settle().query["view"] == "claim-3.6"
    expect(box).to_be_focused()
    for part in (box, app.page.locator(".pwcc-chart-case .pwcc-window")):
        expect(part).to_be_in_viewport(ratio=1)
    expect(app.page.get_by_text("Tightest: S = {b1, b3}, T = {b2, b4}")).to_be_visible()
    app.press("Select")
    assert (app.query["u"], app.query["v"]) == ("b1", "b2")

    app.press("Paper")
    expect(app.lead).to_contain_text("Of 27 statements, 25 hold, 2 have no case to test and none fails.")


def test_a_missed_assumption_shows_what_it_takes_until_it_is_met(app):
    app.open("proof").press("r is 34")
    expect(app.page.locator(".pwcc-box:not(.dim) .short")).to_have_text(["5.4", "5.5", "1.2", "1.1"])
    app.press("Paper")
    expect(app.page.get_by_text("This run meets every assumption.")).to_be_visible()
    expect(app.page.locator(".pwcc-notice")).to_have_count(0)


def test_on_a_phone_the_statements_are_a_list_that_opens_in_place(app):
    app.page.set_viewport_size({"width": 390, "height": 720})
    page = app.open("proof", demo="heavy-pairs").page
    expect(page.locator(".pwcc-arrows")).to_be_hidden()
    expect(page.locator(".pwcc-statement")).to_contain_text("10 ≥ 6.467")
    parts = ("[id='box-claim-3.7']", ".pwcc-statement", "[id='box-claim-3.8']")
    tops = [page.locator(part).bounding_box()["y"] for part in parts]
    assert tops == sorted(tops)
