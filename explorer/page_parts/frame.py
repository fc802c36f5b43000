"""What stands around every page: the menu, the strip of stages, the scores, the notices and the sliders."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from pwcc.core.parameters import SETTINGS
from pwcc.core.text import count
from pwcc.explorer.inputs.sliders import SLIDERS, Slider
from pwcc.explorer.menu import ARTICLE, MENU, OVERVIEW, PRESENTABLE, STRIP
from pwcc.explorer.page_parts.controls import button, tabs, to_json
from pwcc.explorer.page_parts.html import join, say, tag
from pwcc.explorer.page_parts.slides import slide_controls, turns
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.resources import render
from pwcc.explorer.state import actions, learning
from pwcc.explorer.text import scores
from pwcc.explorer.text.slider_notes import idle_note
from pwcc.explorer.work.run_status import Activity, RunStatus
from pwcc.explorer.work.turning_points import TurningPoints, basis, find_turning_points

# In a lesson the scores would give answers away, and a hunt and the article are about other instances.
_UNSCORED = ("lessons", "hunt", ARTICLE)
_QUIET_SECONDS = 0.3  # quicker work shows no progress, so nothing flickers
_CAPTIONS = ("Captions describe the paper's stages.",)


def frame_parts(view: View) -> dict[str, Any]:
    """The parts around the page, but for the progress."""
    state, status = view.state, view.status
    run, page, presenting = status.run, state.page, view.settings.present
    marks = [] if run is None else scores.scale(run, final=not status.provisional)
    badge = scores.PROVISIONAL if run is None or status.provisional else scores.theorem_badge(run)
    header = render(
        "header.html#header",
        menu={section: kept for section, pages in MENU.items() if (kept := _those_there(view, pages))},
        strip=None if page == OVERVIEW else {} if page in (ARTICLE, learning.PAGE) else STRIP,
        here=page,
        scored=page not in _UNSCORED,
        presentable=page in PRESENTABLE,
        presenting=presenting,
        slides=slide_controls(view) if presenting else "",
    )
    return {
        "header": header,
        "scores": render("scale.html#scale", marks=marks),
        "badge": render("header.html#badge", badge=badge),
        "remarks": _remarks(status),
        "notices": _notices(view),
        "sliders": _sliders(view),
        "presenting": presenting,
        "turns": to_json(turns(view)) if presenting else None,
        **({"answers": learning.answers_text(state)} if view.live else {"constants": _constants(view)}),
    }


def _those_there(view: View, titles: dict[str, str]) -> dict[str, str]:
    return {page: title for page, title in titles.items() if view.has(page)}


def _stops(view: View) -> Mapping[str, Sequence[float]]:
    """The stops of each slider that the page has. The current value is always one."""
    if view.edition is None:
        return {name: slider.stops(view.settings) for name, slider in SLIDERS.items()}
    stops = view.edition.stops
    return {name: sorted({*stops[name], SLIDERS[name].value(view.settings)}) for name in stops}


def _constants(view: View) -> Markup:
    """A published site has no Streamlit, and so needs its own switch."""
    setting, now = SETTINGS["constants"], view.settings.constants
    choices = [
        (label, actions.Change({"constants": key}), key == now) for key, label in setting.choices.items()
    ]
    return (
        tag("div", say("Constants", "caption"), tabs("Constants", choices), title=setting.help)
        if _stops(view)
        else Markup()
    )


def _remarks(status: RunStatus) -> Markup:
    run, done = status.run, status.final and status.activity is None
    notes = (
        (*run.modification.notes, *_CAPTIONS * bool(run.modified), *(run.time_notes if done else ()))
        if run
        else ()
    )
    return render("header.html#remarks", notes=notes, error=status.error)


def _notices(view: View) -> Markup:
    state = view.state
    if not (state.notices or state.problem):
        return Markup()
    said = [
        say(state.problem, "error") if state.problem else None,
        *(say(each, "notice") for each in state.notices),
    ]
    return join(
        tag("div.pwcc-stack", said), button("Close", actions.Dismiss(), aria_label="Close the notice")
    )


def progress_parts(view: View, status: RunStatus, study: str = "") -> dict[str, str]:
    """What is being worked on, for how long, and the buttons that stop or start it. `study` is a study's report."""
    activity, buttons = status.activity, []
    working = activity is not None and (status.seconds >= _QUIET_SECONDS or activity is Activity.PROOF)
    words = f"{status.own_stage or activity.value}…" if activity and working else study
    if status.rivals:
        words += f" The server is busy: this takes turns with {count(status.rivals, 'other computation')}."
    if working and activity not in (Activity.COMPILING, Activity.SHORT_PROOF):
        buttons.append(button("Stop", actions.Stop()))
    if status.stopped:
        where = status.own_stage.replace("Running", "Stopped in", 1)
        words = words or (f"{where}." if where else "Stopped. All that was reached is kept.")
        buttons.append(button("Continue", actions.Resume()))
    if not words and (saved := view.request.saved):
        checked = "The run file's proof verifies the bound."
        words = checked if saved.bound_verified else "As saved: the bound has not been proven again."
    if (
        view.live
        and status.run
        and status.final
        and activity is None
        and not (status.run.optimal or view.state.held)
    ):
        buttons.append(button("Prove the optimum", actions.Prove()))
    return {
        "activity": join(words),
        "seconds": f"{status.seconds:.0f} s" if working or status.stopped else "",
        "buttons": join(buttons),
    }


def _sliders(view: View) -> list[dict[str, Any]]:
    """An open question's marks are hidden, because they would answer it."""
    now, run, points = view.settings, view.status.whole, None
    asking = (
        learning.step_on_show(view.state) and learning.choice(view.state, now.lesson or "", now.step) is None
    )
    if run and _stops(view) and not asking:
        points = view.optional_study(
            "turning points",
            basis(run),
            lambda budget: find_turning_points(run, lambda: budget.report("")),
            float("inf"),
        )
    return [
        _track(view, SLIDERS[name], stops, points, blank=bool(asking)) for name, stops in _stops(view).items()
    ]


def _track(
    view: View, slider: Slider, stops: Sequence[float], points: TurningPoints | None, *, blank: bool
) -> dict[str, Any]:
    now, setting = view.settings, slider.setting
    low, high = slider.proven
    proven = [place for place, stop in enumerate(stops) if low <= stop <= high]
    turns = None if points is None else points.stops[setting.name]
    marks = None if turns is None else sorted({bisect_left(stops, turn) for turn in turns} - {0, len(stops)})
    return {
        "name": setting.name,
        "instance": view.source.title,
        "label": setting.label,
        "help": setting.help,
        "stops": stops,
        "texts": [f"{stop:g}" for stop in stops],
        "index": stops.index(slider.value(now)),
        "proven": [proven[0], proven[-1]] if proven else [0, 0],
        "marks": [] if blank else marks,
        "note": idle_note(setting.name, view.run_so_far) if points and not turns else "",
    }
