"""A run whose later stages are still being computed."""

from collections.abc import Mapping
from typing import Any

from pwcc.core import Run
from pwcc.core.flow import STEPS, Flow


class NotReady(Exception):
    """Something needed a stage or a study that has no result yet."""


class PartialRun(Run):
    """Reading a missing stage raises `NotReady`, so a picture can be drawn as soon as all that it reads is there."""

    def __init__(self, known: Mapping[str, Any]) -> None:
        vars(self).update(known)

    @classmethod
    def of(cls, flow: Flow) -> "PartialRun":
        """The stages that are ready, with the certificate's clustering as the best."""
        best, asked = (
            flow.certificate.incumbent,
            ("instance", "parameters", "seed", "time_limit", "modification"),
        )
        found = {"best": best, "cost": flow.instance.cost(best)}
        return cls({name: getattr(flow, name) for name in (*asked, *flow.ready)} | found)

    @property
    def last_stage(self) -> str:
        """The name of the last stage that is ready."""
        return next(name for name in reversed(STEPS) if name in vars(self))

    def __getattr__(self, name: str) -> Any:
        raise NotReady(name) if name in Run.__dataclass_fields__ else AttributeError(name)


def amended(run: Run, **changes: Any) -> Run:
    """`dataclasses.replace` for runs that may be partial."""
    known = {name: value for name, value in vars(run).items() if name in Run.__dataclass_fields__} | changes
    return PartialRun(known) if isinstance(run, PartialRun) else Run(**known)
