"""A student's place in the lessons, and their answers."""

import re
from dataclasses import replace

from pwcc.demo_data.catalogue import OPENING_DEMO
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.session import address, state


def go(key: str | None, number: int = 1) -> None:
    """Set the instance and the sliders for a step, or go back to the list."""
    if key is None:
        state.update(lesson=None, step=1, order=None, samples=None)
        return
    settings = LESSONS[key].steps[number - 1].settings(answered=(key, number) in state.tab().answers)
    state.update(**vars(replace(settings, lesson=key, step=number, present=state.settings().present)))


def answered(key: str) -> int:
    """How many of this lesson's questions have an answer."""
    return sum(lesson == key for lesson, _ in state.tab().answers)


def begin(key: str) -> None:
    """Go to the lesson's first open question, or to its start if it is finished."""
    numbers = range(1, len(LESSONS[key].steps) + 1)
    go(key, next((number for number in numbers if (key, number) not in state.tab().answers), 1))


def start_again(key: str) -> None:
    """Forget the answers to this lesson."""
    tab = state.tab()
    tab.answers = {place: choice for place, choice in tab.answers.items() if place[0] != key}
    if any(step.by_hand for step in LESSONS[key].steps):
        tab.grouping = ()
    go(key)


def finish() -> None:
    """Leave the lessons for the opening screen."""
    state.update(**vars(Settings(OPENING_DEMO)))
    address.go(address.OVERVIEW)


def answer(key: str, number: int, choice: int) -> None:
    """Record a choice and show its outcome."""
    state.tab().answers = state.tab().answers | {(key, number): choice}
    go(key, number)


def answers_text() -> str:
    """The answers, for a cookie."""
    return "_".join(f"{key}.{number}.{choice}" for (key, number), choice in state.tab().answers.items())


def restore_answers(text: str) -> None:
    """Take the answers of a cookie, as far as they fit today's lessons."""
    for key, number, choice in re.findall(r"([a-z]+)\.(\d)\.(\d)", text):
        steps = LESSONS[key].steps[int(number) - 1 : int(number)] if key in LESSONS else ()
        if steps and int(choice) < len(steps[0].choices):
            state.tab().answers[key, int(number)] = int(choice)
