"""Which runs a site holds, and on which pages."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any
from urllib.parse import urlencode

from pwcc.demo_data import DEMOS
from pwcc.explorer.article import CHAPTERS
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.inputs.sliders import SLIDERS
from pwcc.explorer.menu import ARTICLE, STRIP
from pwcc.explorer.page_parts.edition import Edition
from pwcc.explorer.state import instances, learning
from pwcc.explorer.state.address import navigate, query_of
from pwcc.explorer.state.model import File, State
from pwcc.explorer.state.versions import current

PROOF = "proof"
DEFAULT_DEMOS = ("showcase", "tour", "karate", "line-graph", "worst-case")
# The stops of each slider, the most telling first. A site has the first few, and those that its text names.
STOPS: Mapping[str, tuple[float, ...]] = {
    "beta": (0.0485, 1.0, 2.0, 0.5, 1.5, 0.2, 0.01, 0.7),
    "walk_length": (2, 0, 10, 297, 30, 1, 100, 5),
    "epsilon": (0.5, 0.8, 0.2, 1.0, 0.35, 0.65, 0.1, 0.05),
}


@dataclass(frozen=True)
class Case:
    """One run, with the pages that show it."""

    state: State
    pages: tuple[str, ...]
    edition: Edition


@dataclass(frozen=True)
class Plan:
    """`starts` has the first state of each instance in the site's list, by what `ChooseInstance` takes."""

    edition: Edition
    starts: Mapping[str | int, State]
    cases: tuple[Case, ...]


def suggested(demo: str) -> list[State]:
    """The state that each sentence under "Try this" leads to."""
    suggestions = DEMOS[demo].suggestions if demo in DEMOS else ()
    return [State(settings=Settings(demo, **each.settings)) for each in suggestions]


def plan_site(named: Sequence[File | str], stops: int, settings: Mapping[str, Any]) -> Plan:
    """For these files and demos at these settings. With none, for the article, the lessons and a few demos."""
    starts: dict[str | int, State] = {}
    state = State()
    for each in named or DEFAULT_DEMOS:
        state = instances.open_file(state, each) if isinstance(each, File) else instances.choose(state, each)
        starts[state.own.number if state.own else state.settings.demo] = state.with_settings(**settings)
        state = State(instances=state.instances)
    titles = {key: current(start).source.title for key, start in starts.items()}
    edition = Edition((*STRIP, PROOF, *(() if named else (ARTICLE, learning.PAGE))), titles)
    cases = [case for start in starts.values() for case in _cases(start, stops, edition)]
    cases += _linked_from_the_article(cases, edition) if ARTICLE in edition.pages else []
    return Plan(edition, starts, tuple(_merged(cases)))


def _everyday_pages(edition: Edition) -> tuple[str, ...]:
    """The proof's checks take seconds, so only the runs that a text names have that page."""
    return tuple(page for page in edition.pages if page not in (PROOF, learning.PAGE))


def _cases(start: State, count: int, edition: Edition) -> Iterator[Case]:
    """Every combination of the stops, and the runs that the text names."""
    named = [start, *suggested(start.settings.demo), start.with_settings(constants="paper", walk_length=None)]
    on_the_sliders = [
        each.settings for each in named if _but_for_sliders(each.settings) == _but_for_sliders(start.settings)
    ]
    stops = {}
    for name, slider in SLIDERS.items():
        usual = dict.fromkeys((slider.value(start.settings), *STOPS[name]))
        stops[name] = tuple(sorted({*list(usual)[:count], *map(slider.value, on_the_sliders)}))
    edition, pages = replace(edition, stops=stops), _everyday_pages(edition)
    for state in named:
        yield Case(state, (*pages, PROOF), edition)
    for values in product(*stops.values()):
        moved = zip(SLIDERS.items(), values, strict=True)
        changes = {name: value for (name, slider), value in moved if value != slider.value(start.settings)}
        yield Case(start.with_settings(**changes), pages, edition)


def _but_for_sliders(settings: Settings) -> Settings:
    return replace(settings, **{name: getattr(Settings, name) for name in SLIDERS})


def _linked_from_the_article(cases: Sequence[Case], edition: Edition) -> Iterator[Case]:
    """The run that each figure opens, at every position of its controls."""
    editions = {case.state.settings.demo: case.edition for case in cases}
    for chapter in CHAPTERS.values():
        for values in chapter.positions():
            link = chapter.figure(**values).link
            settings = navigate(State(), link.page, urlencode(link.settings)).settings
            state = State(settings=replace(settings, view=None, frame=1, draw=None))
            pages = (*_everyday_pages(edition), *[PROOF] * (link.page == PROOF))
            yield Case(state, pages, editions.get(settings.demo, edition))


def _merged(cases: Sequence[Case]) -> Iterator[Case]:
    """Each run once, with all pages that any case wants it on."""
    by_query: dict[str, Case] = {}
    for case in cases:
        first = by_query.setdefault(key := query_of(case.state), case)
        by_query[key] = replace(first, pages=tuple(dict.fromkeys((*first.pages, *case.pages))))
    return iter(by_query.values())
