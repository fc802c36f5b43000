"""The article as a page: its controls in the address, its links into the explorer, and its slides."""

from urllib.parse import urlencode

import pytest
from tabs import Tab

from pwcc.explorer.article import CHAPTERS, positions
from pwcc.explorer.menu import PRESENTABLE
from pwcc.explorer.page_parts.slides import SLIDES, turns
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.stage_pictures import STAGES
from pwcc.explorer.state.actions import Adjust
from pwcc.explorer.state.address import query_of
from pwcc.explorer.work.results import FinishedResults


def test_a_move_changes_only_its_own_figure_and_the_address_restores_it():
    tab = Tab("why")
    before = tab.view.parts
    after = tab.set("Leaves", 6).press("Cluster LP").view.parts
    assert {name for name in before if before[name] != after[name]} == {"why-cluster-lp", "place"}
    assert query_of(tab.state) == "demo=tour&figures=lp-cluster_leaves-20"
    assert "With 20 leaves, the cluster LP pays 19" in Tab("why", query_of(tab.state)).text


def test_a_link_in_the_text_moves_its_figure():
    assert "no longer distances" in Tab("why").press("too heavy").text


def test_a_setting_that_no_figure_has_is_refused():
    assert "Ignored figures=leaves-7 in the link" in Tab("why", "figures=leaves-7_lp-cluster").text
    for stops in ({"leaves": -1}, {"leaves": 7}, {"twigs": 0}):
        state = Tab("why").do(Adjust(stops)).state
        assert (state.settings.figures, state.problem) == (None, "No figure of the article has this setting.")


def test_every_figure_opens_at_an_address_that_the_explorer_takes():
    links = (chapter.figure(**each).link for chapter in CHAPTERS.values() for each in chapter.positions())
    views = {stage.key: [picture.key for picture in stage.pictures] for stage in STAGES} | {
        "proof": ["claim-3.7"]
    }
    for page, query in {(link.page, urlencode(link.settings)) for link in links}:
        state = Tab(page, query).state
        assert (state.page, state.notices, state.problem) == (page, (), "")
        assert state.settings.view in (None, *views[page])


def test_the_explorer_opens_the_run_that_the_figure_shows():
    tab = Tab("why", "demo=karate&epsilon=0.1&figures=walkers-leaky_steps-0")
    assert "the whole algorithm pays 140" in tab.text
    view = tab.press("Open this test").view
    assert (view.run.rounding.cost, view.selection, view.settings.figures) == (140, (0, 2), None)


def test_the_last_figure_follows_any_instance():
    tab = (
        Tab()
        .open("source,target,weight\nx,y,7\ny,z,7\nx,z,-7\n")
        .press("Why it works")
        .press("Watch the stages")
    )
    assert "OPT 7 The small LP 7" in tab.press("Why it works").text
    assert "The cheapest rounding 21, over the mark" in tab.set("Instance", "heavy-pairs").text


@pytest.mark.parametrize("stage", STAGES, ids=lambda stage: stage.key)
def test_each_stage_links_to_its_chapter(stage):
    assert (
        Tab(stage.key, "demo=triangle").press("Why this stage?").view.parts["place"]["chapter"]
        == stage.chapter
    )


def test_turning_forward_shows_every_slide_and_move_once_and_turning_back_retraces_them():
    tab = Tab("why", "present=1")

    def walk(direction):
        seen = [(tab.state.page, tab.state.settings.view, tab.state.settings.figures)]
        while (action := turns(View(tab.state, FinishedResults()))[direction]) and len(seen) < 200:
            now = tab.do(action).state.settings
            assert now.present
            seen.append((tab.state.page, now.view, now.figures))
        return seen

    forward = walk("forward")
    assert list(dict.fromkeys(each[:2] for each in forward)) == list(SLIDES)
    assert (
        len(set(forward)) == len(forward) == len(SLIDES) + sum(len(each.moves) for each in CHAPTERS.values())
    )
    assert {page for page, _ in SLIDES} == set(PRESENTABLE) >= {"why", "proof", "theory", "baselines"}
    assert walk("back") == forward[::-1]


def test_a_slide_has_one_chapter_and_goes_on_from_a_move_by_hand():
    tab = Tab("why", "present=1&view=seeds").set("Seeds", 2)
    assert (len(tab.html.select("figure")), positions.read(tab.state.settings.figures)) == (1, {"seeds": 2})
    assert tab.do(turns(View(tab.state, FinishedResults()))["forward"]).state.settings.view == "atoms"
    assert tab.press("Open these groups").state.settings.present
