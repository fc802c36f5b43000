"""The states that an instance goes through as it is opened and edited."""

import secrets
from dataclasses import dataclass, field

from pwcc.core.editing import Draft, plane_points
from pwcc.core.points import Points
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.inputs.upload import Outcome, Upload


@dataclass(frozen=True, eq=False)
class Revision:
    """An instance, and what the pages that change it know beyond its `Source`."""

    source: Source
    draft: Draft
    upload: Upload | None = None
    placement: Placement | None = None  # as it was drawn before the edits
    repair: str = ""  # how far the weights moved, if this revision was a repair
    # An unguessable key to it in the cache, for the address bar, so that a reload does not lose it.
    token: str = field(default_factory=lambda: secrets.token_urlsafe(12))

    @classmethod
    def of(cls, source: Source, points: Points | None = None, upload: Upload | None = None) -> "Revision":
        """A source before any edit."""
        draft = Draft(source.instance, points or plane_points(source.instance), source.initial)
        return cls(source, draft, upload)

    @classmethod
    def read(cls, outcome: Outcome) -> "Revision | None":
        """A file as it was read, or `None` if it was refused."""
        return None if outcome.source is None else cls.of(outcome.source, outcome.points, outcome.upload)


@dataclass(frozen=True)
class Past:
    """What Undo goes back to."""

    shown: Revision
    demo: str  # what the sidebar showed
    own: Revision | None  # the user's instance, which editing a demo replaces
