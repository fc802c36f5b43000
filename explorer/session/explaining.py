"""The story of the selection. Its verdict on the stages needs another run, which is made in the background."""

from functools import partial

from pwcc.core import Partition, Run
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.session import state
from pwcc.explorer.text.causes import Cause, rounding_without
from pwcc.explorer.text.why import Story, tell


def _without(run: Run, cause: Cause) -> Partition | None:
    tab = state.tab()
    if tab.held or run.timed_out:
        return None
    key = state.order().key, cause
    return tab.desk.aside(
        "cause", key, lambda job: rounding_without(run, cause, job.budget(run.time_limit), remember)
    )


def story_of(run: Run, selection: tuple[int, ...]) -> Story:
    """The story as far as it is known. Asking for it starts the run that its verdict needs."""
    return tell(run, selection, partial(_without, run))
