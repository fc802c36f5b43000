"""Downloads, run files and the offline report."""

import csv
import json
import re

from examples import HOSTILE_NAMES, hostile_instance
from playwright.sync_api import expect

from pwcc.core import Parameters, solve
from pwcc.core.saving.run_file import SavedRun, read_run_file, run_file_text
from pwcc.demo_data import load_demo
from pwcc.explorer.stage_pictures import STAGES


def upload(app, text):
    app.page.locator("input[type=file]").set_input_files(
        {"name": "run.json", "mimeType": "application/json", "buffer": text.encode()}
    )
    return app.settle()


def test_the_downloads_hold_the_run_on_the_screen(app):
    run = solve(load_demo("karate"), Parameters(epsilon=0.3), 2)
    app.open("share", demo="karate", epsilon=0.3, seed=2)
    assert read_run_file(app.download("Run file").read_bytes(), "run").run.to_dict() == run.to_dict()
    _, *rows = csv.reader(app.download("Best found: paid pairs").read_text("utf-8-sig").splitlines())
    assert sum(abs(float(row[2])) for row in rows) == run.cost
    _, *rows = csv.reader(app.download("Paper's rounding: clusters").read_text("utf-8-sig").splitlines())
    assert (len(rows), len({row[1] for row in rows})) == (34, len(run.rounding.partition))
    assert "atom_33:" in app.download("The LP").read_text()
    assert "epsilon=0.3" in app.download("Python snippet").read_text()
    expect(app.page.locator("pwcc-address").first).to_contain_text("?demo=karate&epsilon=0.3&seed=2")


def test_a_run_file_reopens_and_its_names_stay_text_in_the_app_and_the_offline_report(app, tmp_path):
    run = solve(hostile_instance(), Parameters(epsilon=0.3), 4)
    text = run_file_text(SavedRun(run, HOSTILE_NAMES[2], (HOSTILE_NAMES[0],)))
    upload(app.open("share"), text)
    expect(app.page).to_have_url(re.compile("demo=own"))
    assert app.query.items() >= {"demo": "own", "epsilon": "0.3", "seed": "4"}.items()
    app.page.reload()
    app.settle()
    assert json.loads(app.download("Run file").read_text()) == json.loads(text)
    upload(app, text[:-99])
    expect(app.page.get_by_role("alert")).to_contain_text("cut short")

    app.go("Instance").click_point(0, 1, panel="2")
    for stage in STAGES:
        expect(app.go(stage.title).page.locator(".pwcc-why")).to_contain_text(app.query["u"].split("\n")[0])
    app.menu("Your data", "Share and export")
    (tmp_path / "report.html").write_bytes(app.download("Report").read_bytes())

    app.context.set_offline(True)
    app.page.goto((tmp_path / "report.html").as_uri())
    expect(app.settle().page.locator(".pwcc-side h2")).to_have_text(HOSTILE_NAMES[2])
    app.page.mouse.move(*app.dot(0))
    expect(app.page.locator(".pwcc-card:has(.pointed > *)")).to_have_count(5)
    for stage in STAGES[1:]:
        expect(app.go(stage.title).page.locator(".pwcc-why")).to_contain_text(app.query["u"].split("\n")[0])
        expect(app.page.locator("img")).to_have_count(0)
    before = app.press("▶ The clock race").page.locator(".main-svg").first.inner_html()
    expect(app.press("Step forward").page.locator(".pwcc-frame-caption")).to_contain_text("rings and takes")
    assert app.page.locator(".main-svg").first.inner_html() != before
    expect(app.menu("Analyse", "The proof, checked").lead).to_contain_text("statements")
