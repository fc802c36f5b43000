"""What a published site or a report holds. Pages read it to leave out the controls that need Python."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pwcc.explorer.state.versions import Version


@dataclass(frozen=True)
class Edition:
    """The live app has no edition.

    Attributes:
        pages: the paths of the pages that it has.
        instances: their titles, by what `ChooseInstance` takes.
        stops: those of each slider; empty where the sliders are absent.
        version: the instance to show, for a report of a run that no tab has.
    """

    pages: tuple[str, ...]
    instances: Mapping[str | int, str] = field(default_factory=dict)
    stops: Mapping[str, tuple[float, ...]] = field(default_factory=dict)
    version: Version | None = None
