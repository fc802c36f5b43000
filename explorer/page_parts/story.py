"""The story of the selection, as the overview and the stage pages tell it."""

from functools import partial
from typing import Any

from pwcc.core import Partition, Run
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.page_parts.controls import button
from pwcc.explorer.page_parts.html import tag
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state.actions import Change, Flip, Undo
from pwcc.explorer.text.causes import Cause, rounding_without
from pwcc.explorer.text.why import tell


def _without(view: View, run: Run, cause: Cause) -> Partition | None:
    """The verdict on a stage needs another run, which is made in the background."""
    if run.timed_out or view.status.provisional:
        return None
    compute = partial(rounding_without, run, cause, memory=remember)
    key = view.request.key, cause
    return view.optional_study(f"without {cause.stage}", key, compute, run.time_limit)


def story_values(view: View, stage: str = "") -> dict[str, Any]:
    """What the templates of Why? take: the story as far as it is known, and the buttons under it.

    The chapter with the title `stage` comes first.
    """
    selection, run, buttons = view.selection, view.status.whole, []
    if view.live and len(selection) == 2 and view.instance.signed[selection] != 0:
        buttons.append(
            button("Flip the sign", Flip(*(view.instance.names[v] for v in selection)), repeats=True)
        )
    if view.state.own and view.state.own.edited:
        buttons.append(button("Undo", Undo(), repeats=True))
    if selection and not (view.edition and view.edition.version):
        buttons.append(button("Clear the selection", Change({"u": None, "v": None}), "quiet"))
    return {
        "selected": bool(selection),
        "story": tell(run, selection, partial(_without, view, run)) if selection and run else None,
        "here": stage,
        "provisional": view.status.provisional,
        "actions": tag("div.pwcc-actions", buttons),
    }
