"""The article: one scrolling page, or for a presenter one chapter at a time."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache, partial
from typing import Any
from urllib.parse import urlencode

from markupsafe import Markup

from pwcc.core.budget import Budget
from pwcc.demo_data import DEMOS
from pwcc.explorer.article import CHAPTERS, outline, positions
from pwcc.explorer.article.model import Chapter, Control, Scene
from pwcc.explorer.inputs.settings import OWN
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.menu import OVERVIEW
from pwcc.explorer.page_parts.article_text import chapter_link, prose
from pwcc.explorer.page_parts.controls import button, link, select, slider, tabs
from pwcc.explorer.page_parts.html import Content, join, row, say, tag
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state import instances
from pwcc.explorer.state.actions import Adjust, Change, ChooseInstance, Go, Navigate
from pwcc.explorer.work.partial_run import NotReady

_NUMBERS = {key: number for number, key in enumerate(CHAPTERS, start=1)}


def _run_examples(chapter: Chapter, budget: Budget) -> bool:
    """Draw a figure at every position once, so that no later move has to wait for a run."""
    chapter.text()
    for values in chapter.positions():
        budget.report("")
        _fixed_figure(chapter.key, False, **values)
    return True


def _ready(view: View) -> list[str]:
    """The sections that can be shown so far. They come in order, so that none moves once it is on the page."""
    keys = []
    with suppress(NotReady):
        for key, chapter in CHAPTERS.items():
            view.results.study(f"chapter {key}", (), partial(_run_examples, chapter), float("inf"))
            keys.append(key)
        keys.append(outline.SUMMARY)
    return keys


def _control(control: Control, value: Any) -> Markup:
    stops = list(control.stops)
    if not control.slider:
        choices = [
            (control.stops[stop], Adjust({control.key: at}), stop == value) for at, stop in enumerate(stops)
        ]
        return tag("div.why-control", tag("span", control.label), tabs(control.label, choices))
    shown = {"min": 0, "max": len(stops) - 1, "aria_valuetext": control.stops[value], "data_live": True}
    return tag(
        "label.why-control",
        tag("span", control.label),
        slider(control.label, stops.index(value), f"stops.{control.key}", Adjust({}), **shown),
        # As wide as its longest label, so that the track stays still under the hand.
        tag("b", control.stops[value], style=f"min-width: {max(map(len, control.stops.values()))}ch"),
    )


def _scene(scene: Scene, presenting: bool) -> Markup:
    target = scene.link
    query = urlencode({**target.settings, **({"present": 1} if presenting else {})})
    opens = Navigate(target.page, query) if target.settings else Go(target.page)
    return join(
        tag("div.why-panels", (tag("div", tag("b", panel.title), panel.picture) for panel in scene.panels)),
        tag(
            "div.why-reading",
            tag("div", prose(scene.reading), role="status"),
            link(f"{target.label} ›", opens),
        ),
    )


@cache
def _fixed_figure(key: str, presenting: bool, /, **values: Any) -> Markup:
    """A figure with its controls. It depends on nothing but their values."""
    chapter = CHAPTERS[key]
    controls = (_control(control, values[control.key]) for control in chapter.controls)
    return join(tag("div.why-controls", controls), _scene(chapter.figure(**values), presenting))


def _run_controls(view: View) -> Markup:
    """The settings of the current run that matter most for the sum."""
    now, own = view.settings, view.state.own
    titles: dict[str | int, str] = {name: demo.title for name, demo in DEMOS.items()}
    stops: Iterable[float] = 0.05, 0.1, 0.25, 0.5, 1.0
    if view.edition:
        titles, stops = dict(view.edition.instances), view.edition.stops.get("epsilon", ())
    if now.demo != OWN:
        titles.setdefault(now.demo, view.source.title)
    titles.update(instances.titles(view.state).items())
    epsilons = {stop: f"{stop:g}" for stop in sorted({*stops, now.epsilon})}
    constants = [
        (name.title(), Change({"constants": name}), name == now.constants) for name in ("practical", "paper")
    ]
    return tag(
        "div.why-controls",
        select("Instance", titles, own.number if own else now.demo, "choice", ChooseInstance("")),
        tag("div.why-control", tag("span", "Constants"), tabs("Constants", constants)),
        select("ε", epsilons, now.epsilon, "settings.epsilon", Change({})),
        row(tag("pwcc-part", name=name) for name in ("activity", "buttons")),
    )


def _figure(view: View, chapter: Chapter, chosen: Mapping[str, Any]) -> Markup:
    name, presenting = f"why-{chapter.key}", view.settings.present
    if chapter.controls:
        parts = view.part(
            name, partial(_fixed_figure, chapter.key, presenting, **chapter.values(chosen)), "pwcc-part"
        )
    else:
        parts = join(
            view.part(f"{name}-controls", lambda: _run_controls(view), "pwcc-part"),
            view.later(name, lambda: _scene(chapter.figure(view.run), presenting)),
        )
    return tag("figure", parts, aria_label=f"Figure {_NUMBERS[chapter.key]}")


def _section(key: str, above: str, title: str, *content: Content) -> Markup:
    return tag("section", tag("h2", tag("span", above), title), content, id=f"why-{key}", tabindex=-1)


@cache
def _words(key: str) -> tuple[Markup, Markup]:
    """A chapter's text before its figure, and after it with the way to its exercises."""
    chapter, exercises = CHAPTERS[key], None
    text = chapter.text()
    folded = text.question and tag("details.why-column", tag("summary", text.question), prose(text.answer))
    if chapter.lesson:
        lesson = LESSONS[chapter.lesson]
        opens = link(lesson.title, Navigate("lessons", f"lesson={lesson.key}"))
        exercises = tag("p.why-column.why-exercises", tag("b", "Exercises: "), opens, f". {lesson.blurb}")
    return prose(text.before), join(prose(text.after), folded, exercises)


def _chapter(view: View, key: str, chosen: Mapping[str, Any]) -> Markup:
    chapter = CHAPTERS[key]
    before, after = (prose(chapter.point), None) if view.settings.present else _words(key)
    return _section(
        key, f"Chapter {_NUMBERS[key]}", chapter.title, before, _figure(view, chapter, chosen), after
    )


def _route() -> Markup:
    """The stages in the order that they run, each with the chapter that explains it."""
    stops = (
        tag("li", chapter_link([stop.name, tag("small", f"chapter {_NUMBERS[stop.chapter]}")], stop.chapter))
        for stop in outline.ROUTE
    )
    return tag("ol.why-route", stops, aria_label="The algorithm's stages, in the order that they run")


def _opening(*, presenting: bool) -> Iterator[Content]:
    yield tag("h1", "Why it works")
    yield tag("p.why-column.why-subtitle", outline.SUBTITLE)
    present = button("Present it as slides", Change({"present": True, "view": None}), "quiet")
    yield tag(
        "p.why-column.why-source",
        outline.SOURCE,
        None if presenting else [" About 15 to 20 minutes. ", present],
    )
    yield prose(outline.RESULT)
    yield None if presenting else prose(outline.PLAN)
    yield _route()
    if not presenting:
        yield tag("div.why-key", prose(outline.KEY))
        contents = (tag("li", chapter_link(chapter.title, key)) for key, chapter in CHAPTERS.items())
        yield tag("nav.why-column", tag("ol.why-contents", contents), aria_label="Chapters")


def _summary() -> Markup:
    reasons = (
        tag("li", chapter_link(tag("b", stop.name), stop.chapter), f" {stop.reason}")
        for stop in outline.ROUTE
    )
    onwards = row(
        link("Watch the stages run", Go(OVERVIEW), "a.pwcc-button.primary"),
        link("See the whole proof as a map", Go("proof"), "a.pwcc-button"),
    )
    return _section(
        outline.SUMMARY,
        "In short",
        "Why each stage exists",
        tag("div.why-column", tag("ol", reasons), onwards),
    )


def show(view: View) -> Markup:
    """Each figure is a part of its own, so a move sends only that figure."""
    now, chosen = view.settings, positions.read(view.settings.figures)
    key, notice = view.chosen_view([*CHAPTERS, outline.SUMMARY])
    for piece in positions.unknown(now.figures)[:1]:
        notice += say(f"Ignored figures={piece[:40]} in the link: no figure has this setting.", "notice")
    ready = _ready(view)
    content: list[Content] = [_opening(presenting=now.present)] if key is None or not now.present else []
    for each in ready:
        if each == key or not now.present:
            content.append(_summary() if each == outline.SUMMARY else _chapter(view, each, chosen))
    if (key if now.present else outline.SUMMARY) not in (None, *ready):
        content.append(tag("div.why-column", say("Running the examples…", "waiting")))
    # A link that has moved a figure opens at that figure.
    moved = (each for each, chapter in CHAPTERS.items() if chapter.values(chosen) != chapter.values({}))
    target = key or next(moved, None)
    view.parts["place"] = {"view": key, "chapter": target, "ready": target in (None, *ready)}
    return join(notice, tag("article.why", content))
