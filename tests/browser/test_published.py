"""A published site, from disk and from a plain file server under a sub-path."""

import json
import random
import sys
from dataclasses import replace
from urllib.parse import urlencode

import pytest
from browsing import Explorer, Server
from playwright.sync_api import expect

from pwcc.core.formats import ReadOptions
from pwcc.explorer.publishing import plan, recording, site
from pwcc.explorer.render import render
from pwcc.explorer.state.address import navigate
from pwcc.explorer.state.files import Blob
from pwcc.explorer.state.model import File, State

# The parts that hold the numbers. Each is compared as the browser got it.
NUMBERS = """() => Object.fromEntries([...document.querySelectorAll('pwcc-part, pwcc-plot')]
  .map((each) => [each.getAttribute('name'), each.shown])
  .filter(([name]) => /^(scores|badge|lead|notes)$|-(number|picture|figure)$|^why-[a-z-]+$(?<!controls)/.test(name)))"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The default site, cut down to one demo and the runs that two figures of the article open."""
    folder = tmp_path_factory.mktemp("published") / "deep" / "site"
    folder.parent.mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plan, "DEFAULT_DEMOS", ("tour",))
        patch.setattr(recording, "_groupings", lambda _: [(1, 0, 0, 0, 0, 0), (1, 1, 0, 0, 0, 0)])
        patch.setattr(site, "_FEWEST_JOBS_FOR_WORKERS", 10_000)
        whole = plan.plan_site([], 1, {})
        cases = [case for case in whole.cases if case.state.settings.demo in ("tour", "triangle-5")]
        few = [
            replace(case, pages=tuple(p for p in case.pages if p != "proof"))
            for case in cases[1:]
            if not case.state.settings.u
        ]
        site.publish(replace(whole, cases=(cases[0], *few[:9], few[-1])), folder)
    return folder


@pytest.fixture
def app(browser, folder):
    app = Explorer(browser, f"{folder.as_uri()}/index.html", published=True)
    yield app
    problems = app.problems()
    app.page.close()
    assert not problems


def assert_live_numbers(app, state=None):
    query = app.query
    state = navigate(state or State(), query.pop("page", ""), urlencode(query))
    live, shown = render(state).parts, app.page.evaluate(NUMBERS)
    assert shown
    assert shown == {name: json.loads(recording.stored(live[name])) for name in shown}


def test_sampled_states_show_the_live_numbers_and_their_addresses_restore_them(app):
    rng, seen = random.Random(1), set()
    app.open()
    for turn in range(14):
        app.drag(rng.choice(["beta", "walk_length"]), rng.randrange(2))
        targets = app.page.locator(
            ".pwcc-strip a, .pwcc-card h2 a, .pwcc-views [role=radio], .pwcc-suggestion"
        )
        targets.nth(rng.randrange(targets.count())).click()
        if turn % 4 == 3:
            app.settle().page.reload()
        assert_live_numbers(app.settle())
        seen.add(app.page.url)
    assert len(seen) > 8
    app.page.go_back()
    assert_live_numbers(app.settle())


def test_it_works_under_a_sub_path_and_fetches_plotly_only_for_a_stage(browser, folder):
    serves = [sys.executable, "-m", "http.server", "--bind", "127.0.0.1"]
    with Server(serves, folder.parents[1], ()) as server:
        app, asked = Explorer(browser, f"{server.url}/deep/site/", published=True), []
        app.page.on("request", lambda request: asked.append(request.url))
        app.page.mouse.move(*app.open().dot(0))
        expect(app.page.locator(".pwcc-card:has(.pointed > *)")).to_have_count(5)
        assert not any("plotly" in url for url in asked)
        app.go("Rounding").press("▶ The clock race").press("Step forward").page.wait_for_url(
            "**/deep/site/?*frame=2*"
        )
        assert not app.problems()
        app.page.close()


def test_the_article_its_exercises_the_map_and_the_slides_work(app):
    app.open().page.get_by_role("link", name="Why it works").last.click()
    app.settle().page.locator("#why-cluster-lp input[type=range]").fill("1")
    app.page.wait_for_url("**figures=leaves-*")
    assert_live_numbers(app.settle())
    app.page.get_by_role("link", name="Open this triangle").click()
    expect(app.settle().lead).to_contain_text("3 vertices")

    app.open(page="lessons", lesson="cost").press("a, green").press("b, green")
    app.page.reload()
    cost = app.settle().page.locator(".pwcc-by-hand .pwcc-lead").inner_text()
    expect(app.press("Show the optimum").page.locator(".pwcc-by-hand")).to_contain_text(cost)
    expect(app.press("Next").press("Separates them").page.locator(".pwcc-mistake")).to_be_visible()

    app.open(page="proof", demo="tour", beta=1, view="claim-3.6")
    expect(app.page.locator(".pwcc-statement h2")).to_contain_text("Claim 3.6")
    expect(app.page.locator(".pwcc-notices")).to_contain_text("The nearest has beta = 0.0485")

    app.open(page="atoms", demo="tour").press("Present").page.keyboard.press("PageDown")
    assert (app.settle().query["view"], app.query["present"]) == ("tests", "1")
    assert_live_numbers(app)


def test_what_needs_python_says_how_to_get_it(app):
    address = app.open().page.url
    app.page.mouse.click(*app.dot(0))
    expect(app.page.locator(".pwcc-notices")).to_contain_text("install pwcc")
    assert app.press("Close").page.url == address
    expect(app.open(page="edit").page.locator(".pwcc-notices")).to_contain_text("install pwcc")


def test_a_file_is_published_with_its_names_as_text(browser, tmp_path):
    name = "</script><img src=x>"
    file = File(f"{name}.csv", Blob(f"{name},b,1\nb,c,2\n{name},c,-3\n".encode()), ReadOptions())
    whole = plan.plan_site([file, "triangle"], 1, {"seed": 3})
    site.publish(
        replace(whole, cases=tuple(replace(case, pages=("", "rounding")) for case in whole.cases)), tmp_path
    )
    app = Explorer(browser, (tmp_path / "index.html").as_uri(), published=True).open().go("Rounding")
    expect(app.page.get_by_role("group", name="Clusters")).to_contain_text(name)
    assert_live_numbers(app, whole.starts[1])
    assert app.choose("Instance", "One bad triangle").query == {
        "page": "rounding",
        "demo": "triangle",
        "seed": "3",
    }
    assert (app.page.locator("img").count(), app.problems()) == (0, [])
    app.page.close()
