"""The pages with a user's stages file, and a hunt from the instance on screen."""

import json
import time

import pytest
from plotly.graph_objects import Figure
from tabs import Tab

from pwcc.explorer.inputs import stages_file
from pwcc.explorer.live.search_job import SearchJob
from pwcc.explorer.page_parts.frame import progress_parts
from pwcc.explorer.page_parts.view import request_of
from pwcc.explorer.plotting import plot
from pwcc.explorer.state import searches
from pwcc.explorer.work.scheduler import RunScheduler

FROM = "Hunt from the sidebar's instance"
WALK = """from pwcc.core.stages import walk
def walk_atoms(instance, atoms, *, steps):
    {}
    return walk.walk_atoms(instance, atoms, steps=steps)
"""


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Writes the watched stages file, with this line in its walk."""
    (path := tmp_path / "mine.py").write_text(WALK.format("pass"))
    monkeypatch.setattr(stages_file, "watched", stages_file.StagesFile(path))
    return lambda line: path.write_text(WALK.format(line))


@pytest.fixture
def scheduler():
    yield (scheduler := RunScheduler())
    scheduler.close()


def test_plot_gives_what_the_page_sends_to_the_browser():
    view = Tab("samples", "demo=tour&view=coverage&epsilon=0.3").view
    [sent] = (part for name, part in view.parts.items() if name.endswith("-figure"))
    assert plot(view.run, "samples", "coverage") == Figure(json.loads(sent))


def test_the_theory_map_shows_a_stages_exception_and_nothing_else_fails(save):
    save("1 / steps")
    tab = Tab("theory", "demo=triangle&view=map")
    [error] = (each.get_text() for each in tab.html.select(".pwcc-error"))
    assert error.startswith("Your code failed at 7 settings")
    assert "mine.py, line 3: walk_atoms (the walk stage) raised ZeroDivisionError" in error
    assert "bounded LP" not in tab.text


def test_the_baselines_keep_both_roundings_apart(save):
    text = Tab("baselines", "demo=triangle").text
    assert "the modified rounding averages 3, and the paper's answer 3." in text
    assert "The last two rows use your code" in text


def test_a_pin_knows_whether_the_code_has_changed(save):
    tab = Tab("compare", "demo=tour").press("Pin this run")
    save("1 + 1")
    assert "With your code changed, every stage decides the same" in tab.text
    assert "The current run is the pinned one." in tab.press("Pin this run instead").reload().text


def test_stop_names_the_line_of_an_endless_stage_and_saving_ends_it(save, scheduler):
    view = Tab("", "demo=triangle").view
    save("while True: pass")
    request = request_of(view.state)
    status = scheduler.wait(request, lambda status: bool(status.own_stage) and status.seconds > 1, 30)
    assert "Running your walk_atoms: mine.py, line 3" in progress_parts(view, status)["activity"]
    [job] = scheduler.jobs.unfinished.values()
    scheduler.stop()
    stopped = progress_parts(view, scheduler.status(request))["activity"]
    assert "Stopped in your walk_atoms: mine.py, line 3." in stopped
    save("pass")
    assert scheduler.wait(request_of(view.state), lambda status: status.final, 30).run.modified == ("walk",)
    while not job.ended:
        time.sleep(0.01)
    assert job.error is None


def test_a_hunt_climbs_from_the_instance_on_screen(scheduler):
    tab = Tab("hunt", "demo=line-graph&time_limit=1").set("Quantity", "lp-rounding").submit(FROM)
    job = SearchJob(searches.running(tab.state), scheduler.jobs)
    while not ((news := job.news()) and news.ended):
        time.sleep(0.01)
    assert "of 15 vertices each" in tab.do(news).text
    assert "Shrink it first" in Tab("hunt", "demo=les-miserables").submit(FROM).text
