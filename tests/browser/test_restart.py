"""The server goes away under an open tab."""

import sys

from browsing import Explorer, Server
from playwright.sync_api import expect
from readings import pairs, read


def test_a_tab_says_that_it_is_cut_off_and_comes_back_with_all_that_it_had(browser, tmp_path):
    (tmp_path / "first.csv").write_text("a,b,1\nb,c,2\na,c,3\n")
    with Server([sys.executable, "-m", "pwcc.explorer", "first.csv"], tmp_path) as server:
        app = Explorer(browser, server.url).open("compare").press("Pin this run")
        app.menu("Your data", "Edit").click_point(1, 0, panel="2").drag("epsilon", 0.9)
        address, offline = app.page.url, app.page.get_by_text("server cannot be reached")
        server.stop()
        expect(offline).to_be_visible()
        expect(app.page.locator("pwcc-sliders:not([dock])")).to_have_attribute("inert", "")
        (tmp_path / "first.csv").write_text("x,y,1\n")
        # Streamlit comes back last, so its new session must learn of the tab in its very first run.
        app.page.route("**/_stcore/health", lambda route: route.abort("connectionrefused"))
        server.start()
        expect(offline).to_be_hidden()
        app.page.unroute("**/_stcore/health")
        assert app.settle().page.url == address
        assert pairs(read(app.download("Download the pairs").read_bytes()).instance)["a", "b"] == -1
        assert app.press("Paper").query["constants"] == "paper"
        app.page.reload()
        expect(app.settle().press("Undo").menu("Analyse", "Compare runs").lead).to_contain_text("constants")
        expect(app.choose("Instance", "Yours: first.csv #2").go("Instance").lead).to_contain_text(
            "2 vertices"
        )
        assert not app.problems(cut_off=True)
        app.close()
