"""The live parts that every page has: the scores, the progress, the sliders and the address."""

from collections.abc import Callable
from typing import Any, TypeVar

from pwcc.explorer.inputs.sliders import SLIDERS, Slider
from pwcc.explorer.resources import render
from pwcc.explorer.session import address, learning, state
from pwcc.explorer.text import scores
from pwcc.explorer.text.slider_notes import idle_note
from pwcc.explorer.work.partial_run import NotReady
from pwcc.explorer.work.standing import Activity, Standing
from pwcc.explorer.work.turning_points import TurningPoints, basis, find_turning_points

T = TypeVar("T")
Given = TypeVar("Given")

_QUIET_SECONDS = 0.3  # quicker work shows no progress, so nothing flickers
_CAPTIONS = ("Captions describe the paper's stages.",)


def if_ready(make: Callable[[Given], T], given: Given | None) -> T | None:
    """What can be made from a run or its drawing, or `None` while a stage that it reads is missing."""
    try:
        return None if given is None else make(given)
    except NotReady:
        return None


def around_the_page(standing: Standing) -> dict[str, Any]:
    """The parts by the names of their slots."""
    tab, now = state.tab(), state.settings()
    concealed = tab.screen is not None and tab.screen.conceals
    place = {"page": tab.page, "query": address.query(), "leads": tab.leading}
    return {
        "scores": _scores(standing),
        "badge": render("header.html#badge", badge=_badge(standing)),
        **_progress(standing),
        "sliders": _sliders(standing, concealed=concealed),
        "address": None if tab.held else place,
        "frame": now.frame,
        "presenting": now.present,
        "answers": learning.answers_text(),
    }


def _scores(standing: Standing) -> str:
    run = standing.run
    shown = [(score, if_ready(score.value, run) or "…") for score in scores.scores(run, final=standing.final)]
    return render("header.html#scores", shown=shown)


def _badge(standing: Standing) -> scores.Badge:
    return scores.theorem_badge(standing.run) if standing.run and standing.final else scores.PROVISIONAL


def _progress(standing: Standing) -> dict[str, str]:
    run, activity, buttons = standing.run, standing.activity, {}
    working = activity is not None and (standing.seconds >= _QUIET_SECONDS or activity is Activity.PROOF)
    words = f"{activity.value}…" if activity and working else ""
    if working and activity not in (Activity.COMPILING, Activity.QUICK_PROOF):
        buttons["stop"] = "Stop"
    if standing.stopped:
        words, buttons["resume"] = words or "Stopped. All that was reached is kept.", "Continue"
    if not words and state.order().saved:
        words = "As saved: the bound has not been proven again."
    done = standing.final and activity is None
    if run and done and not (run.optimal or state.tab().held):
        buttons["prove"] = "Prove the optimum"
    return {
        "activity": render("header.html#words", text=words),
        "seconds": f"{standing.seconds:.0f} s" if working or standing.stopped else "",
        "buttons": render("header.html#buttons", labels=buttons),
        "remarks": render(
            "header.html#remarks",
            notes=(
                *run.modification.notes,
                *_CAPTIONS * bool(run.modified),
                *(run.time_notes if done else ()),
            )
            if run
            else (),
            error=standing.error,
        ),
    }


def _sliders(standing: Standing, *, concealed: bool) -> list[dict[str, Any]]:
    tab, run = state.tab(), standing.whole
    points = None
    if run and not (tab.held or concealed):
        points = tab.desk.aside(
            "turning points", basis(run), lambda job: find_turning_points(run, job.report)
        )
    return [_track(slider, points, blank=concealed) for slider in SLIDERS.values()]


def _track(slider: Slider, points: TurningPoints | None, *, blank: bool) -> dict[str, Any]:
    now, setting = state.settings(), slider.setting
    stops, (low, high) = slider.stops(now), slider.proven
    proven = [place for place, stop in enumerate(stops) if low <= stop <= high]
    turns = None if points is None else points.stops[setting.name]
    marks = None if turns is None else [place for place, stop in enumerate(stops) if stop in turns]
    return {
        "name": setting.name,
        "instance": state.current().title,
        "label": setting.label,
        "help": setting.help,
        "stops": stops,
        "texts": [f"{stop:g}" for stop in stops],
        "index": stops.index(slider.value(now)),
        "proven": [proven[0], proven[-1]],
        "marks": [] if blank else marks,
        "note": idle_note(setting.name, points.run) if points and not turns else "",
    }
