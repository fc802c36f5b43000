"""What a lesson is made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from pwcc.core import Run
from pwcc.explorer.figures.stages.instance import bare_figure
from pwcc.explorer.figures.stages.samples import shares_figure
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.stage_pictures import STAGES, Picture

_BARE = Picture(
    "bare",
    "The pairs",
    bare_figure,
    "Solid lines are the + pairs, with their weights if there is room. Every other pair is −.",
)
_SHARES = Picture(
    "shares",
    "Shares",
    shares_figure,
    "A bar on the dashed line is a vertex that is drawn as often as the LP says.",
)
_PICTURES = {
    picture.key: picture
    for picture in (_BARE, _SHARES, *(each for stage in STAGES for each in stage.pictures))
}


@dataclass(frozen=True)
class Finding:
    """Which choice the run bears out, and what it measured."""

    choice: int
    evidence: str


@dataclass(frozen=True)
class Step:
    """One prediction. The learner sees `setup`; answering applies `change`, and `measure` reads the outcome.

    `moral` is the only claim that is not computed. It fits the choice `taught`, and the tests hold the run to that.
    """

    setup: Mapping[str, Any]
    pictures: tuple[str, str]  # before and after the answer
    text: str
    question: str
    choices: tuple[str, ...]
    measure: Callable[[Run, Run], Finding]  # from the runs before and after the change
    taught: int
    moral: str
    change: Mapping[str, Any] = field(default_factory=dict)
    by_hand: bool = False  # the student clusters the instance, and the choices say how well

    def settings(self, *, answered: bool) -> Settings:
        """What the step sets up, with its change applied once it is answered."""
        return replace(Settings(**self.setup), **(self.change if answered else {}))

    def picture(self, *, answered: bool) -> Picture:
        """The picture before the answer, or after it."""
        return _PICTURES[self.pictures[answered]]


@dataclass(frozen=True)
class Lesson:
    """Questions in order, with what the list says of them and what to take away."""

    key: str  # the URL's `lesson`
    title: str
    blurb: str  # what it teaches
    recap: tuple[str, ...]
    steps: tuple[Step, ...]


def vertices(run: Run, names: str) -> tuple[int, ...]:
    """The indices of some vertices, named with spaces between."""
    return tuple(run.instance.names.index(name) for name in names.split())


def nearest(value: float, *options: float) -> int:
    """The index of the option that is closest to the value."""
    return min(range(len(options)), key=lambda index: abs(options[index] - value))
