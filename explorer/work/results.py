"""What a page may ask about a run, and the plainest way to answer: by computing it on the spot."""

from collections.abc import Callable, Hashable
from typing import Protocol, TypeVar

from pwcc.core import ExactResult, InputError
from pwcc.core.budget import Budget
from pwcc.core.pipeline import with_exact
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.work import proving
from pwcc.explorer.work.compiling import compile_once
from pwcc.explorer.work.run_request import RunRequest
from pwcc.explorer.work.run_status import RunStatus

T = TypeVar("T")


class Results(Protocol):
    """The results so far. The live app's are a `RunScheduler`."""

    def status(self, request: RunRequest) -> RunStatus:
        """How far this run has come."""

    def study(
        self,
        name: str,
        key: Hashable,
        compute: Callable[[Budget], T],
        seconds: float,
        *,
        patient: bool = True,
    ) -> T:
        """A further result, which may take so many seconds. Raises `NotReady` while it is being computed.

        `key` names all that it depends on. A `patient` caller waits a moment for it, which spares a flicker.
        """

    def keep_proof(self, fingerprint: str, result: ExactResult) -> None:
        """Show this search's clustering and bound with every run of its instance."""


class FinishedResults:
    """Computes whatever is asked for to its end, with no thread."""

    def __init__(self) -> None:
        self._proofs: dict[str, ExactResult] = {}

    def status(self, request: RunRequest) -> RunStatus:
        """The status that the live app comes to rest at."""
        compile_once()
        try:
            run = request.saved or request.flow(Budget(request.time_limit)).run()
        except InputError as error:
            return RunStatus(None, error=error)
        proof = self._proofs.get(run.instance.fingerprint)
        if not (proof or run.optimal or request.saved):
            proof = proving.short_proof(run)
        return RunStatus(with_exact(run, proof), final=True)

    def study(
        self,
        name: str,
        key: Hashable,
        compute: Callable[[Budget], T],
        seconds: float,
        *,
        patient: bool = True,
    ) -> T:
        """See `Results.study`."""
        return remember(f"study: {name}", key, lambda: (compute(Budget(seconds)),))[0]

    def keep_proof(self, fingerprint: str, result: ExactResult) -> None:
        """See `Results.keep_proof`."""
        self._proofs[fingerprint] = result
