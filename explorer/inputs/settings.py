"""Everything the sidebar sets, and how it is written to and read from a link."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, get_args

from pwcc.core import InputError, Parameters
from pwcc.core.instance import MAX_VERTICES
from pwcc.core.parameters import MAX_SEED, SEED, TIME_LIMIT, require_between
from pwcc.demo_data.catalogue import DEFAULT_DEMO, DEMOS, EVERY_DEMO

OWN = "own"
MIN_TIME_LIMIT = 0.1
MAX_TIME_LIMIT = 3600.0
_ONLY_SHOWN = ("u", "v", "view", "witness", "lesson", "step", "draw", "frame", "figures", "present")


@dataclass(frozen=True)
class Settings(Parameters):
    """Each field is the URL parameter of the same name, so fields are never renamed. The run's own are inherited.

    `demo` is a demo's name, or `OWN` for the user's instance. `u` and `v` name the selected vertices. `view` is
    the picture shown on the current page, `draw` and `frame` the place in a replay, and `lesson` and `step` the
    place in a guided lesson. `figures` is where the article's controls stand, and `present` asks
    for the presenter's view.
    """

    demo: str = DEFAULT_DEMO
    size: int = 40
    groups: int = 4
    noise: float = 0.1
    generator_seed: int = 0
    seed: int = SEED.default
    time_limit: float = TIME_LIMIT.default
    u: str | None = None
    v: str | None = None
    view: str | None = None
    witness: bool = False
    lesson: str | None = None
    step: int = 1
    draw: int | None = None
    frame: int = 1
    figures: str | None = None
    present: bool = False

    def __post_init__(self) -> None:
        if self.demo not in (*EVERY_DEMO, OWN):
            raise InputError(f"demo must be one of {', '.join(DEMOS)}.")
        require_between("size", self.size, 1, MAX_VERTICES, whole=True)
        require_between("groups", self.groups, 1, MAX_VERTICES, whole=True)
        require_between("noise", self.noise, 0, 1)
        require_between("time_limit", self.time_limit, MIN_TIME_LIMIT, MAX_TIME_LIMIT)
        for name in ("step", "frame", "draw"):
            if getattr(self, name) is not None:
                require_between(name, getattr(self, name), 1, math.inf, whole=True)
        for name in ("seed", "generator_seed"):
            require_between(name, getattr(self, name), 0, MAX_SEED, whole=True)
        super().__post_init__()

    @property
    def parameters(self) -> Parameters:
        """The part that `solve` takes as its parameters."""
        return Parameters(**{field.name: getattr(self, field.name) for field in fields(Parameters)})

    @property
    def generator(self) -> tuple[int, int, float, int]:
        """The arguments of the planted generator."""
        return self.size, min(self.groups, self.size), self.noise, self.generator_seed

    @property
    def run_part(self) -> "Settings":
        """These settings without those that only choose what is shown."""
        return replace(self, **{name: getattr(Settings, name) for name in _ONLY_SHOWN})

    def to_query(self) -> dict[str, str]:
        """The fields that differ from their defaults, and always `demo`: the bare address means another."""
        changed = {"demo": self.demo} | {
            field.name: getattr(self, field.name)
            for field in fields(self)
            if getattr(self, field.name) != field.default
        }
        return {name: _text(value) for name, value in changed.items()}


def _text(value: object) -> str:
    return str(int(value) if isinstance(value, bool) else value)


def _flag(text: str) -> bool:
    return {"1": True, "0": False}[text]


def _parser(annotation: Any) -> tuple[Callable[[str], Any], str]:
    """How to read a field of this type from a link, and what to call such a value."""
    kinds: dict[type, tuple[Callable[[str], Any], str]] = {
        float: (float, "a number"),
        int: (int, "a whole number"),
        bool: (_flag, "0 or 1"),
    }
    return next((kinds[kind] for kind in (annotation, *get_args(annotation)) if kind in kinds), (str, "text"))


_PARSERS = {field.name: _parser(field.type) for field in fields(Settings)}


def parsed(name: str, value: object) -> Any:
    """A link's text or a control's value as the type of this setting. `None` means its default."""
    if name not in _PARSERS:
        raise InputError("there is no such setting.")
    parse, kind = _PARSERS[name]
    try:
        return getattr(Settings, name) if value is None else parse(_text(value))
    except (ValueError, KeyError):
        raise InputError(f"it must be {kind}.") from None


def from_query(query: Mapping[str, str]) -> tuple[Settings, list[str]]:
    """The settings in a link, and a notice for each value that was ignored."""
    settings, notices = Settings(), []
    for name, text in query.items():
        try:
            settings = replace(settings, **{name: parsed(name, text)})
        except InputError as error:
            notices.append(f"Ignored {name[:40]}={text[:40]} in the link: {str(error)[:200]}")
    return settings, notices
