"""The lessons, as a student takes them."""

from browsing import Explorer
from playwright.sync_api import expect


def test_the_first_lesson_is_clustered_by_hand_before_the_optimum_shows(app):
    app.open("why").page.get_by_role("link", name="What the cost means").click()
    picture = app.settle().page.locator(".pwcc-by-hand")
    expect(picture).to_contain_text("Your clustering costs 23")
    expect(app.page.locator(".pwcc-scores")).to_have_count(0)
    for name in ("a, green", "b, green", "f, green", "f, yellow"):
        app.press(name)
    expect(picture).to_contain_text("Your clustering costs 9")
    assert sorted(picture.locator("text.paid").all_text_contents()) == ["+2", "+3", "+4"]
    app.press("Show the optimum")
    expect(app.page.locator(".pwcc-answer")).to_contain_text("You found the optimum")
    expect(picture).to_contain_text("The optimum costs 9")


def test_a_lesson_can_be_taken_by_keyboard_and_its_answers_survive_a_reload(app):
    app.open().menu("Learn", "Exercises").page.get_by_role("button", name="5. How a walk").focus()
    for focused in ("Less than half", "Next", "Yes", "Next", "Yes", "Next", "None", "Read on"):
        app.page.keyboard.press("Enter")
        expect(app.settle().page.locator(":focus")).to_contain_text(focused)
    expect(app.page.locator(".pwcc-recap")).to_be_visible()
    app.press("Previous").press("Previous").page.reload()
    expect(app.settle().page.locator(".pwcc-mistake")).to_contain_text("Γ for r1 and r2 goes from 0.891 to 0")
    assert (app.query["walk_length"], app.query["step"]) == ("0", "2")
    expect(app.press("All exercises").page.get_by_text("✓ Done")).to_have_count(1)
    app.page.get_by_role("button", name="5. How a walk").click()
    expect(app.settle().page.locator(".pwcc-answer, .pwcc-mistake")).to_be_visible()
    expect(app.press("Start again").page.get_by_role("button", name="Less than half")).to_be_visible()
    expect(app.open("lessons").page.get_by_text("✓ Done")).to_have_count(0)


def test_a_lesson_leads_on_to_the_next_chapter(app):
    app.open("lessons", lesson="rounding", step=4).press("No").press("Read on: Sample from a small LP")
    expect(app.page.get_by_role("heading", name="Sample from a small LP")).to_be_in_viewport()


def test_another_tab_leaves_the_answers_alone(app):
    other = Explorer(app.context, app.url).open()
    app.open("lessons", lesson="rounding", step=4).press("No")
    other.go("Atoms").open("lessons", lesson="walk").press("Less than half").page.close()
    expect(app.open("lessons").page.get_by_text("1 of 4 answered")).to_have_count(2)


def test_a_link_to_a_step_selects_the_vertices_that_it_speaks_of(app):
    app.open("lessons", lesson="cost", step=2)
    assert (app.query["u"], app.query["v"]) == ("b1", "b4")
