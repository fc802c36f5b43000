"""The Import and Edit pages, in a real browser."""

from playwright.sync_api import expect
from readings import pairs, read

MARKUP = "<b>![x](x.png)</b>"
PAIRS = f"source,target,weight\nAnn,Bo,4\nBo,{MARKUP},3\nAnn,{MARKUP},-10\n"
POINTS = "name,x,y\na,0,0\nb,3,0\nc,0,4\n"


def upload(app, name, text, shows):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    app.page.locator("input[type=file]").set_input_files(file)
    see(app, shows)
    app.settle()


def see(app, text):
    expect(app.page.get_by_test_id("stMain")).to_contain_text(text)


def enter(app, label, value):
    box = app.page.get_by_test_id("stMain").get_by_label(label, exact=True)
    box.fill(value)
    box.press("Enter")
    app.settle()


def downloaded(app):
    return pairs(read(app.download("Download the pairs").read_bytes()).instance)


def test_a_conflict_is_settled_and_the_weights_repaired_only_on_request(app):
    app.open("import_data")
    upload(app, "*ties*.csv", PAIRS + "Bo,Ann,2\n", '*ties*.csv, line 5: "Ann" and "Bo" are +2 here but +4')
    app.choose("Several values", "max")
    see(app, "fails in 1 of 1 triangle (100%)")
    see(app, f'"{MARKUP}" to "Ann" weighs 10, but by way of "Bo" only 7')
    expect(app.page.locator(".js-plotly-plot")).to_contain_text("<b>![x]")
    expect(app.page.get_by_test_id("stMain").locator("img")).to_have_count(0)
    app.press("Repair by shortest paths")
    see(app, "The weights obey the triangle inequality")
    see(app, "lowers 1 of 3 weights, by up to 3")
    app.press("Undo the repair").press("Run as it is")
    see(app, "Correlation clustering")


def test_edits_survive_a_failed_upload_and_can_be_undone(app):
    app.open("import_data")
    upload(app, "pairs.csv", "a,b,1\nb,c,2\na,c,3\n", "Read pairs.csv")
    app.menu("Your data", "Edit").click_point(1, 0, panel="2")
    see(app, 'Flipped "a" and "b" to −1')
    enter(app, "Signed weight", "-2.5")
    app.menu("Your data", "Import")
    upload(app, "bad.csv", "a,b,NaN", "bad.csv, line 1")
    app.menu("Your data", "Edit")
    assert downloaded(app) == {("a", "b"): -2.5, ("b", "c"): 2, ("a", "c"): 3}
    app.press("Undo").press("Undo")
    assert downloaded(app) == {("a", "b"): 1, ("b", "c"): 2, ("a", "c"): 3}


def test_points_get_a_sign_rule_and_can_be_moved_and_scored(app):
    app.open("import_data")
    upload(app, "points.csv", POINTS, "looks like a table of points")
    app.choose("Which pairs are positive", "Within a distance")
    enter(app, "Threshold", "4")
    see(app, "3 vertices, 2 positive and 1 negative pair")
    app.menu("Your data", "Edit").press("Vertices").click_point(-0.375, 0.5)
    enter(app, "x", "3")
    assert downloaded(app) == {("a", "b"): 3, ("a", "c"): -5, ("b", "c"): 4}
    app.press("Your clustering")
    upload(app, "mine.csv", "a,1\nb,1\nc,1", "Your 1 cluster: cost 5")
    see(app, "The best found costs 3")


def test_distances_are_asked_about_and_get_their_signs_from_a_slider(app):
    app.open("import_data")
    upload(app, "towns.csv", ",a,b,c\na,0,1,9\nb,1,0,8\nc,9,8,0\n", "look like distances")
    expect(app.page.get_by_test_id("stMain")).not_to_contain_text("The weights obey")
    app.press("Distances, positive up to 4")
    see(app, "1 positive and 2 negative pairs")
    slider = app.page.get_by_role("slider", name="Threshold on the values")
    slider.press("End")
    see(app, "3 positive and 0 negative pairs")
    app.settle().press("Use the suggested 4")
    see(app, "1 positive and 2 negative pairs")
    expect(app.page.get_by_test_id("stMain")).not_to_contain_text("--")
    expect(app.press("Show the clusters").page.get_by_role("group", name="Clusters")).to_contain_text("a, b")


def test_the_menu_keeps_the_query(app):
    app.open("atoms", demo="karate", beta=1.5).menu("Your data", "Edit")
    expect(app.page).to_have_url(f"{app.url}/edit?demo=karate&beta=1.5")


def test_a_jump_back_through_drags_leaves_undo_and_the_users_file_in_order(app):
    upload(app.open("import_data"), "mine.csv", PAIRS, "3 vertices")
    app.go("Overview").choose("Instance", "Five groups in the plane")
    states = []
    for _ in range(4):
        x, y = app.dot(7)
        app.page.mouse.move(x, y)
        app.page.mouse.down()
        app.page.mouse.move(x, y + 12, steps=3)
        app.page.mouse.up()
        states.append(app.settle().query["upload"])
    app.page.evaluate("history.go(-2)")
    assert app.settle().press("Undo").query["upload"] == states[0]
    app.page.evaluate("history.go(-3)")
    assert app.settle().query == {"demo": "showcase"}
    expect(app.choose("Instance", "Yours: mine.csv").page.locator(".pwcc-aside")).to_contain_text("mine.csv")
