"""What a chapter of the article is made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from markupsafe import Markup

from pwcc.core import Parameters, Run, solve
from pwcc.demo_data import load_demo


@dataclass(frozen=True)
class Control:
    """A slider or a row of buttons. Its key is an argument of the figure, and appears in links with a value."""

    key: str
    label: str
    stops: Mapping[Any, str]  # each value, with its label
    default: Any
    slider: bool = True


@dataclass(frozen=True)
class Panel:
    """One picture of a figure."""

    title: str
    picture: Markup


@dataclass(frozen=True)
class Link:
    """A page of the explorer, with the settings of its address."""

    label: str
    page: str
    settings: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Scene:
    """A figure at one position of its controls."""

    panels: tuple[Panel, ...]
    reading: str  # what it shows, in Markdown
    link: Link


class Text(NamedTuple):
    """A chapter's words: before its figure, after it, and a folded answer to a question that the curious may have.

    They are Markdown with four more kinds of link. `[Lemma 2.4](proved:)`, `[](cited:)` and `[](seen:)` say how a
    claim is known, and `[20 leaves](set:leaves=20)` moves the figure's controls.
    """

    before: str
    after: str
    question: str = ""
    answer: str = ""


@dataclass(frozen=True)
class Chapter:
    """Some text around one figure.

    Attributes:
        key: its name in links.
        point: the one sentence that stands for the text on a slide, in the same Markdown.
        figure: takes each control's value by its key. A chapter without controls takes the current run.
        moves: what a presenter's clicker does to the controls, one move after another.
        lesson: the key of its exercises.
    """

    key: str
    title: str
    point: str
    text: Callable[[], Text]
    figure: Callable[..., Scene]
    controls: tuple[Control, ...] = ()
    moves: tuple[Mapping[str, Any], ...] = ()
    lesson: str | None = None

    def values(self, chosen: Mapping[str, Any]) -> dict[str, Any]:
        """The arguments of the figure: the chosen values, or else the defaults."""
        return {control.key: chosen.get(control.key, control.default) for control in self.controls}

    def positions(self) -> list[dict[str, Any]]:
        """The arguments at every position of the controls."""
        stops = [[(control.key, stop) for stop in control.stops] for control in self.controls]
        return [dict(each) for each in product(*stops) if each]


@cache
def example(demo: str, **parameters: Any) -> Run:
    """The run that the explorer shows for a demo at these parameters."""
    return solve(load_demo(demo), Parameters(**parameters))


def answer(run: Run) -> float:
    """The cost of the paper's rounding. No example's sampling aborts."""
    assert run.rounding is not None
    return run.rounding.cost
