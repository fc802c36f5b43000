"""Everything that can happen to a tab. In JSON, an action's `do` is its class's name in snake case.

An action names what it acts on, so a click on a page that is a moment out of date never hits something else.
"""

import re
from typing import Any

import msgspec

from pwcc.core.repair import RepairMethod

Scalar = str | float | int | bool | None


def _snake_case(name: str) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", name).lower()


class Tagged(msgspec.Struct, frozen=True, tag_field="do", tag=_snake_case):
    """The base of the actions."""


class Navigate(Tagged, frozen=True):
    """Show what an address says, as after Back or Forward, or from a link that names all its settings."""

    page: str
    query: str


class Go(Tagged, frozen=True):
    """Turn to a page, with the settings as they are."""

    page: str
    view: str | None = None


class Change(Tagged, frozen=True):
    """Change settings, by their names in the address. `None` means the default. `held` is true during a drag."""

    settings: dict[str, Scalar]
    held: bool = False


class Adjust(Tagged, frozen=True):
    """Move controls of the article's figures, each to its stop of this number, from 0."""

    stops: dict[str, int]


class ChangePanels(Tagged, frozen=True):
    """Change fields of `Panels`."""

    panels: dict[str, Scalar]


class Unfold(Tagged, frozen=True):
    """Open or close a folded section."""

    section: str
    opened: bool


class CarryOn(Tagged, frozen=True):
    """Give a study that ran out of time another time limit."""

    study: str


class Suggest(Tagged, frozen=True):
    """Set the controls as a sentence under "Try this" says."""

    demo: str
    number: int


class Pick(Tagged, frozen=True):
    """A click on a vertex or a pair in a picture."""

    vertices: tuple[int, ...]


class Complain(Tagged, frozen=True):
    """Say why something outside the state failed, such as a download."""

    problem: str


class Dismiss(Tagged, frozen=True):
    """Close the notices."""


class ChooseInstance(Tagged, frozen=True):
    """Show a demo by its name, or one of the user's instances by its number."""

    choice: str | int


class OpenFile(Tagged, frozen=True):
    """Read an instance or a run file."""

    name: str
    data: bytes


class ReadAgain(Tagged, frozen=True):
    """Read the file on the Import page with these reading options changed."""

    options: dict[str, Any]


class DiscardFile(Tagged, frozen=True):
    """Forget the file that could not be read."""


class CloseInstance(Tagged, frozen=True):
    """Take one of the user's instances off the list."""

    number: int


class OpenClustering(Tagged, frozen=True):
    """Read a clustering of the current instance."""

    name: str
    data: bytes


class Undo(Tagged, frozen=True):
    """Take back the last edit."""


class Flip(Tagged, frozen=True):
    """Change a pair's sign."""

    u: str
    v: str


class SetWeight(Tagged, frozen=True):
    """Give a pair a signed weight."""

    u: str
    v: str
    weight: float


class DragPoint(Tagged, frozen=True):
    """Move a point to this place in the overview's picture. All moves until it is let go are one edit."""

    vertex: str
    x: float
    y: float
    held: bool = False


class MovePoint(Tagged, frozen=True):
    """Give a point new coordinates, and perhaps a new label."""

    vertex: str
    position: tuple[float, ...]
    label: str = ""


class AddPoint(Tagged, frozen=True):
    """Add a vertex to an instance that is made of points."""

    name: str
    position: tuple[float, ...]
    label: str = ""


class AddVertex(Tagged, frozen=True):
    """Add a vertex, as `Draft.add_vertex` does."""

    name: str
    weight: float
    twin: str | None = None


class RemoveVertex(Tagged, frozen=True):
    """Remove a vertex with its pairs."""

    vertex: str


class Repair(Tagged, frozen=True):
    """Make the weights a pseudometric."""

    method: RepairMethod


class SetClustering(Tagged, frozen=True):
    """Make this the user's clustering. `change` says where it came from."""

    labels: tuple[int, ...]
    change: str


class Regroup(Tagged, frozen=True):
    """In the user's clustering, move a vertex to its partner's cluster, or to one of its own."""

    vertex: str
    partner: str | None = None


class StartFromClustering(Tagged, frozen=True):
    """Use the user's clustering as C⁰, or stop doing so."""

    used: bool


class PinRun(Tagged, frozen=True):
    """Keep the current run to compare with, in place of any earlier one."""


class Unpin(Tagged, frozen=True):
    """Forget the pinned run."""


class ReturnToPin(Tagged, frozen=True):
    """Go back to the pinned run's instance and settings."""


class OpenLesson(Tagged, frozen=True):
    """Go to a lesson's step, by default its first open one. Without a lesson, go to the list."""

    lesson: str | None = None
    step: int | None = None


class Answer(Tagged, frozen=True):
    """Answer a step's question. In a step that is clustered by hand, the clustering decides the choice."""

    lesson: str
    step: int
    choice: int = 0


class RestartLesson(Tagged, frozen=True):
    """Forget the answers to a lesson."""

    lesson: str


class Hunt(Tagged, frozen=True):
    """Hunt for the chosen quantity at the current settings: at this size, or else from the current instance."""

    size: int | None = None


class Shrink(Tagged, frozen=True):
    """Shrink the current instance, or else the find of this number with the quantity and settings that it has."""

    find: int | None = None
    at_least: float | None = None


class StopSearch(Tagged, frozen=True):
    """End the hunt or shrink, and keep its best instance."""


class OpenFind(Tagged, frozen=True):
    """Make a find the current instance, at the settings that it was found with."""

    find: int


class Stop(Tagged, frozen=True):
    """Pause the background work."""


class Resume(Tagged, frozen=True):
    """Go on with paused work."""


class Prove(Tagged, frozen=True):
    """Search for a proof of the optimum."""


# These change the instance or the user's clustering. They are kept, and Undo takes them back.
Edit = (
    Flip
    | SetWeight
    | DragPoint
    | MovePoint
    | AddPoint
    | AddVertex
    | RemoveVertex
    | Repair
    | SetClustering
    | Regroup
    | StartFromClustering
)
Action = (
    Edit
    | (
        Navigate
        | Go
        | Change
        | Adjust
        | ChangePanels
        | Unfold
        | CarryOn
        | Suggest
        | Pick
        | Complain
        | Dismiss
    )
    | (ChooseInstance | OpenFile | ReadAgain | DiscardFile | CloseInstance | OpenClustering | Undo)
    | (PinRun | Unpin | ReturnToPin)
    | (OpenLesson | Answer | RestartLesson)
    | (Hunt | Shrink | StopSearch | OpenFind)
    | (Stop | Resume | Prove)
)
