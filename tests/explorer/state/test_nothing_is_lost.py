"""Each way in which work was once lost, or something stale looked current."""

import pytest
from readings import pairs
from tabs import Tab, html_of

from pwcc.core import Parameters, Partition, solve
from pwcc.core.formats.common.decoding import MAX_BYTES
from pwcc.core.hunting import measure
from pwcc.core.saving.run_file import read_run_file
from pwcc.demo_data import load_demo
from pwcc.explorer.inputs import stages_file
from pwcc.explorer.render import render
from pwcc.explorer.state import actions as do
from pwcc.explorer.state import instances, saving, searches
from pwcc.explorer.state.address import query_of
from pwcc.explorer.state.files import pack_instance
from pwcc.explorer.state.model import Find
from pwcc.explorer.state.update import SearchNews
from pwcc.explorer.work.run_status import RunStatus

TRIANGLE = "a,b,1\nb,c,2\na,c,-3\n"
POINTS = "name,x,y,z\na,0,0,0\nb,3,0,0\nc,0,40,0\n"


def with_points():
    return Tab("import_data").open(POINTS).do(do.ReadAgain({"format": "points", "threshold": 10}))


def with_a_find(tab, quantity="loss", **measured):
    """As if a hunt had ended on the demo `worst-case`."""
    tab.do(do.Go("hunt")).set("Quantity", quantity).submit("Hunt", size=5)
    search, instance = searches.running(tab.state), load_demo("worst-case")
    text = measure(instance, quantity, search.parameters, **measured).text
    find = Find(
        pack_instance(instance), quantity, search.parameters, 0, text, stages_file.current_code(), "", False
    )
    return tab.do(SearchNews(search.number, find, ended=True))


def test_a_run_file_keeps_the_sign_rule_and_the_clustering():
    tab = with_points().do(do.SetClustering((0, 1, 1), "Mine.")).do(do.Go("share"))
    reopened = Tab("share").upload(tab.download("Run file"), "run.json")
    assert reopened.source.clustering == Partition([0, 1, 1])
    assert pairs(reopened.do(do.MovePoint("c", (0, 4, 0))).source.instance) == {
        ("a", "b"): 3,
        ("a", "c"): 4,
        ("b", "c"): 5,
    }


def test_another_threshold_keeps_the_users_clustering():
    tab = with_points().do(do.SetClustering((0, 1, 1), "Mine.")).do(do.StartFromClustering(True))
    tab.set("Threshold", 100)
    assert (tab.source.clustering, tab.source.initial, tab.state.notices) == (*[Partition([0, 1, 1])] * 2, ())
    assert (tab.source.instance.signed >= 0).all()


def test_a_moved_point_cannot_undo_part_of_a_repair():
    tab = with_points().do(do.SetWeight("a", "b", 100)).press("Repair by a constant")
    assert "the points cannot move until this is undone" in tab.text
    assert tab.do(do.MovePoint("c", (0, 4, 0))).source.instance.pseudometric
    assert tab.press("Undo the repair").source.points is not None


def test_undo_on_a_reopened_run_leaves_the_seed():
    tab = Tab("share").upload(Tab("share", "demo=triangle&seed=7").download("Run file"))
    tab.do(do.Flip("a", "b")).do(do.Change({"seed": 9})).do(do.Undo())
    assert (tab.state.settings.seed, tab.source.instance.signed[0, 1]) == (9, 3)


def test_a_stopped_run_is_marked_wherever_it_goes_and_keeps_its_time_limit():
    tab = Tab("share", "demo=tour&u=a1")
    stopped = RunStatus(solve(load_demo("tour")), stopped=True, seconds=2.3)
    files = render(tab.state, status=stopped).downloads
    assert all("provisional" in name for name in files)
    assert "was stopped before its end" in files["pwcc_run-provisional.py"].make()
    text = files["pwcc-run-provisional.json"].make()
    assert read_run_file(text.encode(), "f").run.interrupted
    assert tab.upload(text).state.settings.time_limit == 60
    assert "Run file (.json) (provisional)" in tab.text
    page = html_of(render(Tab("rounding", "u=a1").state, status=stopped).parts)
    assert "Provisional" in page.select_one(".pwcc-why").get_text()
    assert page.select_one("[aria-label='Which clustering'] button").get_text() == "Best so far"


def test_carry_on_outlasts_a_reload():
    assert Tab("theory").do(do.CarryOn("map")).reload().state.panels.carried_on == ("map",)


@pytest.mark.parametrize("leave", [do.Go("atoms"), do.OpenLesson()])
def test_a_lesson_takes_back_its_advanced_settings(leave):
    tab = Tab("lessons", "lesson=seeds&step=2")
    assert tab.state.settings.order == 3
    assert tab.do(leave).state.settings.parameters == Parameters()


def test_try_this_is_not_offered_where_it_would_replace_the_users_planted_instance():
    assert Tab("", "demo=planted").press("Without noise").press("Flip one sign").state.settings.noise == 0.005
    assert "Try this" not in Tab("", "demo=planted&size=12").text


def test_a_find_outlasts_a_reload_and_a_refused_shrink():
    tab = with_a_find(Tab()).reload().press("Shrink this find")
    tab.do(SearchNews(2, None, ended=True, error="Nothing to keep."))
    assert ("Nothing to keep." in tab.text, "Shrink this find" in tab.buttons()) == (True, True)


def test_a_shrink_uses_the_finds_own_settings_and_leaves_the_find():
    tab = with_a_find(Tab()).do(do.Change({"epsilon": 0.1, "seed": 5})).set("Quantity", "lp-gap")
    first, second = tab.press("Shrink this find").state.searches
    assert (second.quantity, second.parameters, second.seed) == ("loss", Parameters(), 0)
    assert second.start == first.find.instance


def test_opening_a_find_or_editing_a_demo_leaves_the_users_file():
    tab = with_a_find(Tab().open(TRIANGLE)).press("Open in the overview")
    tab.do(do.ChooseInstance("triangle")).do(do.Flip("a", "b"))
    assert list(instances.titles(tab.state).values()) == [
        "f.csv",
        "Hunted for loss",
        "One bad triangle (edited)",
    ]


def test_an_opened_find_is_measured_at_the_settings_on_screen():
    tab = with_a_find(Tab()).press("Open in the overview")
    for epsilon in (0.5, 0.45):
        measured = measure(load_demo("worst-case"), "loss", Parameters(epsilon=epsilon))
        assert measured.text in tab.do(do.Change({"epsilon": epsilon})).text
        assert (measured.value > 1) == (epsilon == 0.5)


def test_a_find_is_measured_again_once_the_stages_file_is_mended(tmp_path, monkeypatch):
    code = "from pwcc.core.stages import walk\ndef walk_atoms(i, a, *, steps): return walk.walk_atoms(i, a, steps={})"
    (path := tmp_path / "mine.py").write_text(code.format(9))
    monkeypatch.setattr(stages_file, "watched", stages_file.StagesFile(path))
    tab = with_a_find(Tab(), "broken", stages=stages_file.current_stages())
    complaint = tab.state.searches[0].find.measured
    assert complaint in tab.text
    path.write_text(code.format("steps"))
    assert complaint not in tab.text
    assert complaint not in tab.press("Open in the overview").text


def test_a_hunt_is_refused_at_a_size_that_it_cannot_search():
    tab = Tab("hunt").submit("Hunt", size=100_000)
    assert (tab.state.searches, "number of vertices must be" in tab.text) == ((), True)


def test_a_notice_about_a_link_stays_in_a_tab_with_edits():
    tab = Tab().open(TRIANGLE).do(do.Flip("a", "b"))
    state = saving.on_arrival(tab.state, do.Navigate("atoms", "epsilon=9"), None)
    tab.state = saving.on_arrival(state, do.Navigate("atoms", query_of(state)), None)
    assert "Ignored epsilon=9" in tab.do(do.Change({"beta": 1})).text
    assert "Ignored" not in tab.do(do.Dismiss()).text


def test_a_file_that_is_too_large_is_refused_by_name_in_place_of_the_last_message():
    tab = Tab("import_data").upload("a,b,NaN", "bad.csv").upload("a" * (MAX_BYTES + 1), "huge.csv")
    assert ("huge.csv" in tab.text, "25 MB" in tab.state.problem, "bad.csv" in tab.text) == (
        True,
        True,
        False,
    )
    assert not saving.save(tab.state)[1]


def test_a_refused_files_error_goes_when_another_instance_is_chosen():
    assert (
        "bad.csv" not in Tab("import_data").upload("a,b,NaN", "bad.csv").do(do.ChooseInstance("karate")).text
    )


def test_the_same_removal_twice_removes_one_vertex():
    tab = Tab("edit", "demo=puzzle&view=vertices&u=a&v=b")
    assert tab.do(do.RemoveVertex("a")).do(do.RemoveVertex("a")).source.instance.n == 5


def test_a_full_list_says_which_instance_it_closes():
    tab = Tab()
    for number in range(instances.MOST_INSTANCES + 1):
        tab.open(TRIANGLE, f"{number}.csv")
    assert (len(tab.state.instances), "so 0.csv, the longest unused, was closed" in tab.text) == (20, True)


def test_what_the_browser_has_lost_is_named_and_the_rest_is_restored():
    tab = Tab().open(TRIANGLE, "kept.csv").open("x,y,-1", "lost.csv").do(do.PinRun())
    text, files = saving.save(tab.state)
    state, notices = saving.load(
        text, {key: data for key, data in files.items() if data == TRIANGLE.encode()}
    )
    assert (list(instances.titles(state).values()), state.pin, state.settings.demo) == (
        ["kept.csv"],
        None,
        "tour",
    )
    assert "lost.csv, the pinned run" in notices[0]


@pytest.mark.parametrize(
    "text", ["", "[]", '{"version": 1, "state": {"page": 3}}', '{"version": 99, "state": {}}']
)
def test_a_state_that_cannot_be_read_gives_a_notice(text):
    assert "could not be restored" in saving.load(text, {})[1][0]


def test_work_that_ended_with_the_server_is_named():
    tab = Tab("hunt").do(do.Stop()).submit("Hunt", size=5)
    state = saving.without_background_work(tab.state)
    assert (len(state.notices), searches.running(state)) == (2, None)


def test_a_stage_that_fails_at_another_stop_of_a_slider_leaves_the_page_whole(tmp_path, monkeypatch):
    code = "from pwcc.core.stages import walk\n"
    code += "def walk_atoms(i, a, *, steps): return walk.walk_atoms(i, a, steps=4 // steps)"
    (path := tmp_path / "mine.py").write_text(code)
    monkeypatch.setattr(stages_file, "watched", stages_file.StagesFile(path))
    assert "10 atoms" in Tab("", "demo=tour").text
