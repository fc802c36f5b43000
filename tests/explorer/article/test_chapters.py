"""Every position of every figure can be drawn, and every link leads somewhere."""

import re
from xml.etree import ElementTree

import pytest

from pwcc.core.checks import check_run
from pwcc.explorer.article import CHAPTERS, outline
from pwcc.explorer.article.model import example
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.page_parts.article_text import prose
from pwcc.explorer.stage_pictures import STAGES

WITH_CONTROLS = [pytest.param(chapter, id=key) for key, chapter in CHAPTERS.items() if chapter.controls]


@pytest.mark.parametrize("chapter", WITH_CONTROLS)
def test_each_position_of_the_controls_gives_a_picture_of_its_own(chapter):
    drawn = [
        (scene.panels, scene.reading) for scene in (chapter.figure(**each) for each in chapter.positions())
    ]
    assert len(set(drawn)) == len(drawn) <= 100
    for panel in (panel for panels, _ in drawn for panel in panels):
        ElementTree.fromstring(panel.picture)
        assert not re.search(r"\b(nan|inf)\b", panel.picture)


@pytest.mark.parametrize("chapter", WITH_CONTROLS)
def test_the_text_and_the_clicker_move_only_the_chapters_own_controls_to_their_stops(chapter):
    stops = {(control.key, str(stop)) for control in chapter.controls for stop in control.stops}
    links = re.findall(r"\(set:(.*?)\)", " ".join(chapter.text()))
    assert {tuple(each.split("=")) for link in links for each in link.split(",")} <= stops
    assert {(key, str(value)) for move in chapter.moves for key, value in move.items()} <= stops


def test_no_two_controls_share_a_key():
    keys = [control.key for chapter in CHAPTERS.values() for control in chapter.controls]
    assert len(set(keys)) == len(keys)


def test_each_mark_of_proof_names_a_statement_that_is_checked():
    page = "".join(
        prose(text)
        for chapter in CHAPTERS.values()
        for text in (outline.RESULT, chapter.point, *chapter.text())
    )
    named = set(re.findall(r'href="./proof\?view=(.*?)"', page))
    assert len(named) > 10
    assert named <= {check.key for check in check_run(example("triangle"))}
    assert not re.search(r"(set|proved|cited|seen):\)|href=\"\w+:|\$", page)


def test_every_stage_has_a_chapter_and_every_lesson_belongs_to_one():
    assert {each.chapter for each in (*STAGES, *outline.ROUTE)} <= set(CHAPTERS)
    assert sorted(chapter.lesson for chapter in CHAPTERS.values() if chapter.lesson) == sorted(LESSONS)
