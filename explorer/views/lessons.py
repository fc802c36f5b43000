"""Guided lessons: predict, then see what the live run gives."""

from functools import partial

import streamlit as st

from pwcc.core import Partition
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.lessons.model import Lesson, Step
from pwcc.explorer.live.by_hand import by_hand_parts, own_grouping, regroup
from pwcc.explorer.live.screens import picture_parts
from pwcc.explorer.panels.widgets import say, slot
from pwcc.explorer.resources import render
from pwcc.explorer.session import learning, state
from pwcc.explorer.session.tab import Screen
from pwcc.explorer.text.glossary import glossed


def teach(text: str, style: str = "body") -> None:
    """A lesson's words, with each symbol's meaning on hover."""
    st.html(render("lesson.html#words", text=glossed(text), style=style))


def show_list() -> None:
    """The lessons, with how much of each is done."""
    state.show(None)
    say("Five lessons of about five minutes. Each sets the sliders and asks you to predict the run.", "lead")
    for index, lesson in enumerate(LESSONS.values(), start=1):
        done, steps = learning.answered(lesson.key), len(lesson.steps)
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.button(f"{index}\\. {lesson.title}", on_click=learning.begin, args=(lesson.key,), width=290)
            say(lesson.blurb)
            if done:
                st.badge("✓ Done" if done == steps else f"{done} of {steps} answered", color="gray")


def show_question(lesson: Lesson, number: int, step: Step) -> None:
    """The question, with its choices or a way to hand in a clustering."""

    def hand_in() -> None:
        run = state.run_for(step.settings(answered=False))
        state.tab().grouping = grouping = own_grouping(run.instance.n)
        learning.answer(lesson.key, number, int(run.instance.cost(Partition(grouping)) > run.cost))

    with st.container(key="choices"):
        if step.by_hand:
            st.button("Show the optimum", on_click=hand_in, type="primary", width="stretch")
            return
        for index, choice in enumerate(step.choices):
            st.button(choice, on_click=learning.answer, args=(lesson.key, number, index), width="stretch")


def show_outcome(lesson: Lesson, number: int, step: Step, guess: int) -> None:
    """What the run gave, against the student's guess."""
    runs = (state.run_for(step.settings(answered=after)) for after in (False, True))
    finding = remember("finding", (lesson.key, number), lambda: step.measure(*runs))
    right, truth = guess == finding.choice, f"“{step.choices[finding.choice]}”"
    verdict = f"Right: {truth}" if right else f"You said “{step.choices[guess]}”; the run says {truth}"
    teach(
        f"{step.choices[guess] if step.by_hand else verdict}. {finding.evidence}",
        "answer" if right else "mistake",
    )
    if finding.choice == step.taught:
        teach(step.moral)


def show_onwards(lesson: Lesson, number: int, *, answered: bool) -> None:
    """The ways on from here, after the recap if the lesson is done."""
    keys, last = list(LESSONS), number == len(lesson.steps)
    following = keys[keys.index(lesson.key) + 1 :]
    if answered and last:
        st.html(render("lesson.html#recap", lesson=lesson))
    with st.container(key="onwards", horizontal=True):
        if answered and not last:
            st.button("Next", on_click=learning.go, args=(lesson.key, number + 1), type="primary")
        elif answered and following:
            title = LESSONS[following[0]].title
            st.button(f"Next lesson: {title}", on_click=learning.begin, args=(following[0],), type="primary")
        elif answered:
            st.button("Explore on your own", on_click=learning.finish, type="primary")
        if number > 1:
            st.button("Previous", on_click=learning.go, args=(lesson.key, number - 1), type="tertiary")
        st.button("All lessons", on_click=learning.go, args=(None,), type="tertiary")
        if learning.answered(lesson.key) == len(lesson.steps):
            st.button("Start again", on_click=learning.start_again, args=(lesson.key,), type="tertiary")


def show_picture(name: str, step: Step, *, answered: bool) -> None:
    """The step's live picture."""
    if step.by_hand:
        run = state.run_for(step.settings(answered=False))
        draw = partial(by_hand_parts, Placement.neutral(run.instance), run.best if answered else None)
        state.show(Screen(name, draw, partial(regroup, run.instance.n), conceals=not answered))
        slot("exercise", render("lesson.html#exercise", screen=name))
        return
    picture = step.picture(answered=answered)
    state.show(Screen(name, partial(picture_parts, picture, lambda drawing: drawing), conceals=not answered))
    slot("picture", render("stage.html#plot", screen=name, picture=picture, kind="lesson"))


def show_step(lesson: Lesson, number: int) -> None:
    """One step: set the controls, then ask or answer."""
    step, guess = lesson.steps[number - 1], state.tab().answers.get((lesson.key, number))
    answered = guess is not None
    # A link that names only the step, or one copied before or after another answer, gets this student's settings.
    wanted, now = step.settings(answered=answered), state.settings().run_part
    own, others = wanted.run_part, (Settings(), step.settings(answered=not answered).run_part)
    unselected = now == own == Settings() and state.settings().u is None and wanted.u
    if unselected or (now != own and (now in others or step.by_hand)):
        learning.go(lesson.key, number)
        st.rerun()
    say(f"{lesson.title}: {number} of {len(lesson.steps)}", "lead")
    words, beside = st.columns([0.34, 0.66])
    with words, st.container(key="lesson"):
        if not (answered and number == len(lesson.steps)):
            teach(step.text, "caption" if answered else "body")
        teach(step.question, "question")
        if guess is None:
            show_question(lesson, number, step)
        else:
            show_outcome(lesson, number, step, guess)
        show_onwards(lesson, number, answered=answered)
    with beside:
        show_picture(f"{lesson.key}-{number}-{answered}", step, answered=answered)
        if now != own:
            say("The picture follows your controls; the text is about the lesson's settings.", "notice")
            st.button("Restore the lesson's settings", on_click=learning.go, args=(lesson.key, number))


place = state.settings()
if place.lesson is None:
    show_list()
else:
    show_step(LESSONS[place.lesson], place.step)
