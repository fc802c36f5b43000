"""A student's place in the lessons, and their answers."""

import dataclasses
import re

from pwcc.core import InputError, Partition
from pwcc.core.parameters import SETTINGS
from pwcc.explorer.figures.overview.by_hand import GROUPS
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.lessons.model import Step
from pwcc.explorer.state.model import State, replace
from pwcc.explorer.state.versions import current
from pwcc.explorer.work.run_request import run_of

PAGE = "lessons"


def choice(state: State, lesson: str, number: int) -> int | None:
    """The answer to a step's question, if it has one."""
    return next((chosen for *place, chosen in state.answers if place == [lesson, number]), None)


def answered(state: State, lesson: str) -> int:
    """How many of this lesson's questions have an answer."""
    return sum(key == lesson for key, _, _ in state.answers)


def _step(lesson: str | None, number: int) -> Step | None:
    steps = LESSONS[lesson].steps if lesson in LESSONS and lesson is not None else ()
    return steps[number - 1] if 1 <= number <= len(steps) else None


def step_on_show(state: State) -> Step | None:
    """The step that the page shows, if it shows one."""
    return _step(state.settings.lesson, state.settings.step) if state.page == PAGE else None


def open_lesson(state: State, lesson: str | None, number: int | None = None) -> State:
    """Set the instance and the controls for a step, by default the first open one; or go to the list."""
    if lesson is None:
        return leave(state).on_page(PAGE).with_settings(lesson=None, step=1)
    if number is None:
        numbers = range(1, len(LESSONS[lesson].steps) + 1 if lesson in LESSONS else 0)
        number = next((each for each in numbers if choice(state, lesson, each) is None), 1)
    if (step := _step(lesson, number)) is None:
        raise InputError("There is no such step in the lessons.")
    settings = step.settings(answered=choice(state, lesson, number) is not None)
    place = dataclasses.replace(settings, lesson=lesson, step=number, present=state.settings.present)
    return replace(state.on_page(PAGE), settings=place, unread=None)


def leave(state: State) -> State:
    """Take back what a step set under Advanced, where it would go on acting out of sight."""
    if (step := step_on_show(state)) is None:
        return state
    hidden = [name for name in (*step.setup, *step.change) if name in SETTINGS and SETTINGS[name].advanced]
    return state.with_settings(**{name: getattr(Settings, name) for name in hidden})


def arrive(state: State) -> State:
    """A link that names only the step, or was copied before or after another answer, gets this student's settings."""
    now = state.settings
    if now.lesson is not None and _step(now.lesson, now.step) is None:
        ignored = f"Ignored lesson={now.lesson[:40]} and step={now.step} in the link: there is no such step."
        return state.with_settings(lesson=None, step=1).with_notice(ignored)
    if (step := step_on_show(state)) is None or now.lesson is None:
        return state
    done = choice(state, now.lesson, now.step) is not None
    wanted, other = step.settings(answered=done), step.settings(answered=not done)
    if now.run_part == wanted.run_part:
        unset = now.run_part == Settings() and now.u is None and wanted.u is not None
    else:
        unset = step.by_hand or now.run_part in (Settings(), other.run_part)
    return open_lesson(state, now.lesson, now.step) if unset else state


def answer(state: State, lesson: str, number: int, chosen: int) -> State:
    """Record a choice and show its outcome. The first answer stands."""
    step = _step(lesson, number)
    if step is None or chosen not in range(len(step.choices)) or choice(state, lesson, number) is not None:
        return state
    if step.by_hand:
        run = run_of(step.settings(answered=False))
        state = replace(state, grouping=state.grouping or (0,) * run.instance.n)
        chosen = int(run.instance.cost(Partition(state.grouping)) > run.cost)
    return open_lesson(replace(state, answers=(*state.answers, (lesson, number, chosen))), lesson, number)


def restart(state: State, lesson: str) -> State:
    """Forget the answers to this lesson."""
    state = open_lesson(replace(state, answers=tuple(a for a in state.answers if a[0] != lesson)), lesson, 1)
    return replace(state, grouping=()) if any(step.by_hand for step in LESSONS[lesson].steps) else state


def regroup(state: State, step: Step, vertices: tuple[int, ...]) -> State:
    """In the student's clustering, in which all start together, move vertices to the next group."""
    size = current(State(settings=step.settings(answered=False))).source.instance.n
    groups = enumerate(state.grouping or (0,) * size)
    return replace(
        state, grouping=tuple((group + (each in vertices)) % len(GROUPS) for each, group in groups)
    )


def answers_text(state: State) -> str:
    """The answers, for the cookie that all tabs share."""
    return "_".join(".".join(map(str, answer)) for answer in state.answers)


def with_answers(state: State, text: str) -> State:
    """With the answers of a cookie, as far as they fit today's lessons."""
    found = {(key, int(step)): int(chosen) for key, step, chosen in re.findall(r"([a-z]+)\.(\d)\.(\d)", text)}
    steps = {place: _step(*place) for place in found}
    kept = (
        (*place, found[place]) for place, step in steps.items() if step and found[place] < len(step.choices)
    )
    return replace(state, answers=tuple(kept))
