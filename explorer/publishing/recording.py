"""Rendering states ahead, with the code of the live app.

The result is a list of layers. A layer holds some parts, and says `when` they are shown: at which values of the
address's parameters. The browser shows all layers that match, the later over the earlier. So what depends on
only a few parameters, such as a figure of the article, is rendered once and not for every run.
"""

import html
import json
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any
from urllib.parse import parse_qsl

from pwcc.explorer.article import CHAPTERS, positions
from pwcc.explorer.figures.overview.by_hand import GROUPS
from pwcc.explorer.figures.parts.figure import Json
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.sliders import SLIDERS
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.menu import ARTICLE
from pwcc.explorer.page_parts.edition import Edition
from pwcc.explorer.page_parts.slides import SLIDES, figure_steps
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.publishing.plan import PROOF, Case
from pwcc.explorer.render import render, render_page
from pwcc.explorer.stage_pictures import STAGES
from pwcc.explorer.state import learning
from pwcc.explorer.state.address import query_of
from pwcc.explorer.state.model import State, replace
from pwcc.explorer.state.versions import current
from pwcc.explorer.work.results import FinishedResults
from pwcc.explorer.work.run_status import RunStatus

ANY_INSTANCE = ""
_VIEWS = {stage.key: [picture.key for picture in stage.pictures[1:]] for stage in STAGES}
_ACTION = re.compile(r"""data-action=(["'])(.*?)\1""")
_LINK = re.compile(r'href="\./(\w*)\??([^"]*)"')
# What Present and the article's place change. None of it depends on the run.
_FRAME = ("header", "page", "presenting", "turns", "place")


@dataclass(frozen=True)
class Layer:
    """`parts` are JSON. In `when`, "run" stands for all parameters of a run, and `None` for an absent one."""

    instance: str
    page: str
    when: Mapping[str, str | None]
    parts: Mapping[str, str]


def instance_key(state: State) -> str:
    """What names the instance in the address."""
    return state.own.token if state.own else state.settings.demo


def run_entry(state: State) -> dict[str, Any]:
    """A run's query, and the values of its settings, also of those that the query leaves at their defaults."""
    now, query = state.settings, query_of(state)
    values = {name: slider.value(now) for name, slider in SLIDERS.items()} | {"constants": now.constants}
    return {"query": query, "values": values | dict(parse_qsl(query))}


def stored(part: object) -> str:
    """A part as JSON. A site is one document, so its links name the page in the query."""
    if isinstance(part, Json):
        return str(part)
    if isinstance(part, str):
        part = _LINK.sub(lambda link: f'href="?page={link[1]}{"&amp;" * bool(link[2])}{link[2]}"', str(part))
    return json.dumps(part)


def _layer(
    key: str, view: View, when: Mapping[str, str | None], only: Collection[str] | None = None
) -> Layer:
    parts = {name: stored(part) for name, part in view.parts.items() if only is None or name in only}
    return Layer(key, view.state.page, when, parts)


def _offered(view: View, kind: str, field: str) -> list[dict[str, Any]]:
    """The changes that the page's controls of this kind send."""
    texts = (part for part in view.parts.values() if isinstance(part, str) and not isinstance(part, Json))
    found = dict.fromkeys(match[2] for text in texts for match in _ACTION.finditer(text))
    actions = (json.loads(html.unescape(each)) for each in found)
    return [action[field] for action in actions if action["do"] == kind and action[field]]


def record(case: Case, status: RunStatus | None = None) -> list[Layer]:
    """Every view of a run's pages. `status` gives the run, if it has been computed already."""
    key, run, results, layers = instance_key(case.state), query_of(case.state), FinishedResults(), []
    status = status or View(case.state, results).status
    for page in case.pages:
        edition = case.edition if page != PROOF else Edition(case.edition.pages, version=case.edition.version)
        start, views = replace(case.state, page=page), [None, *_VIEWS.get(page, ())]
        for name in views:  # The proof's views are its statements, and those are known only now.
            state = start.with_settings(view=name)
            view = render(state, results, status, edition)
            layers.append(_layer(key, view, {"run": run} | ({} if page == ARTICLE else {"view": name})))
            if page == PROOF and name is None:
                views += dict.fromkeys(
                    each["view"] for each in _offered(view, "change", "settings") if "view" in each
                )
            for change in _offered(view, "change_panels", "panels") if page == PROOF or name is None else ():
                other = render(
                    replace(state, panels=replace(state.panels, **change)), results, status, edition
                )
                when = {"run": run, **change} | ({"view": name} if page == PROOF else {})
                if changed := [
                    part for part, content in other.parts.items() if view.parts.get(part) != content
                ]:
                    layers.append(_layer(key, other, when, changed))
    return layers


def record_slides(start: State, edition: Edition, status: RunStatus | None = None) -> list[Layer]:
    """The presenter's view of every page, and the article at each of its chapters."""
    results, layers = FinishedResults(), []

    def add(page: str, when: dict[str, str | None], **settings: Any) -> None:
        view = render(replace(start, page=page).with_settings(**settings), results, status, edition)
        layers.append(_layer(ANY_INSTANCE, view, when, _FRAME))

    for page in dict.fromkeys(page for page, _ in SLIDES if page in edition.pages):
        add(page, {"present": "1"}, present=True)
    for page, name in SLIDES:
        if page in edition.pages and name is not None:
            if page == ARTICLE:
                add(page, {"view": name}, view=name)
            # A figure that was moved by hand is at none of its slide's steps.
            add(
                page,
                {"view": name, "present": "1"},
                view=name,
                present=True,
                figures=_moved_by_hand(page, name),
            )
            for step in figure_steps(page, name) if page == ARTICLE else ():
                add(
                    page,
                    {"view": name, "present": "1", "figures": step},
                    view=name,
                    present=True,
                    figures=step,
                )
    return layers


def _moved_by_hand(page: str, view: str) -> str | None:
    moved = map(positions.write, CHAPTERS[view].positions() if page == ARTICLE and view in CHAPTERS else ())
    return next((each for each in moved if each not in figure_steps(page, view)), None)


def record_figures(edition: Edition) -> list[Layer]:
    """Each figure of the article at every position of its controls."""
    results, layers = FinishedResults(), []
    for chapter in CHAPTERS.values():
        for values in chapter.positions():
            view = render_page(
                State(ARTICLE, Settings(figures=positions.write(values))), results, edition=edition
            )
            when = {f"figure.{control}": str(value) for control, value in values.items()}
            layers.append(_layer(ANY_INSTANCE, view, when, [f"why-{chapter.key}"]))
    return layers


def record_lessons(edition: Edition) -> list[Layer]:
    """The list, and each step before its answer and after each choice. A site keeps no answers between steps."""
    results = FinishedResults()
    layers = [_layer(ANY_INSTANCE, render(State(learning.PAGE), results, None, edition), {"lesson": None})]
    for lesson in LESSONS.values():
        for number, step in enumerate(lesson.steps, start=1):
            asked = learning.open_lesson(State(), lesson.key, number)
            for choice in (None, *range(1 if step.by_hand else len(step.choices))):
                when = {
                    "lesson": lesson.key,
                    "step": str(number),
                    "choice": None if choice is None else str(choice),
                }
                state = asked if choice is None else learning.answer(asked, lesson.key, number, choice)
                view = render(state, results, None, edition)
                layers.append(_layer(ANY_INSTANCE, view, when))
                for grouping in _groupings(asked) if step.by_hand else ():
                    state = replace(asked, grouping=grouping)
                    state = state if choice is None else learning.answer(state, lesson.key, number, choice)
                    regrouped = when | {"grouping": "".join(map(str, grouping))}
                    layers.append(
                        _layer(ANY_INSTANCE, render_page(state, results, view.status, edition), regrouped)
                    )
    return layers


def _groupings(state: State) -> Iterator[tuple[int, ...]]:
    return product(range(len(GROUPS)), repeat=current(state).source.instance.n)
