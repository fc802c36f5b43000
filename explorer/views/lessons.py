"""The article's exercises: predict, then see what the live run gives."""

from markupsafe import Markup

from pwcc.core import Partition
from pwcc.core.text import number
from pwcc.explorer.article import CHAPTERS
from pwcc.explorer.figures.overview.by_hand import by_hand_picture
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.lessons import LESSONS
from pwcc.explorer.lessons.model import Lesson, Step
from pwcc.explorer.menu import ARTICLE
from pwcc.explorer.page_parts.controls import button, link
from pwcc.explorer.page_parts.html import Content, columns, join, row, say, tag
from pwcc.explorer.page_parts.stage_page import live_picture
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.resources import render
from pwcc.explorer.state import learning
from pwcc.explorer.state.actions import Answer, Go, Navigate, OpenLesson, RestartLesson
from pwcc.explorer.text.glossary import glossed
from pwcc.explorer.work.run_request import run_of

_CHAPTER_OF = {chapter.lesson: chapter for chapter in CHAPTERS.values()}


def _list(view: View) -> Markup:
    """The lessons, with how much of each is done."""
    entries = []
    for index, lesson in enumerate(LESSONS.values(), start=1):
        done, steps = learning.answered(view.state, lesson.key), len(lesson.steps)
        progress = (
            tag("small", "✓ Done" if done == steps else f"{done} of {steps} answered") if done else None
        )
        opener = button(f"{index}. {lesson.title}", OpenLesson(lesson.key))
        entries.append(tag("div.pwcc-row.pwcc-lesson-entry", opener, say(lesson.blurb), progress))
    lead = [
        "The exercises of ",
        link("Why it works", Go(ARTICLE)),
        ". Each sets the sliders and asks you to predict the run.",
    ]
    return join(say(lead, "lead"), entries)


def _choices(lesson: Lesson, place: int, step: Step) -> Content:
    if step.by_hand:
        return button("Show the optimum", Answer(lesson.key, place), "primary", data_heir=True)
    return [
        button(choice, Answer(lesson.key, place, index), "wide", data_heir=not index)
        for index, choice in enumerate(step.choices)
    ]


def _outcome(lesson: Lesson, place: int, step: Step, guess: int) -> Content:
    """What the run gave, against the student's guess."""
    runs = (run_of(step.settings(answered=after)) for after in (False, True))
    finding = remember("finding", (lesson.key, place), lambda: step.measure(*runs))
    right, truth = guess == finding.choice, f"“{step.choices[finding.choice]}”"
    verdict = f"Right: {truth}" if right else f"You said “{step.choices[guess]}”; the run says {truth}"
    words = f"{step.choices[guess] if step.by_hand else verdict}. {finding.evidence}"
    return [
        say(glossed(words), "answer" if right else "mistake"),
        say(glossed(step.moral)) if finding.choice == step.taught else None,
    ]


def _onwards(view: View, lesson: Lesson, place: int, *, answered: bool) -> Content:
    """The ways on from here, after the recap if the lesson is done."""
    last, chapters = place == len(lesson.steps), list(CHAPTERS.values())
    onward: tuple[str, OpenLesson | Navigate] = "Next", OpenLesson(lesson.key, place + 1)
    if last:
        following = chapters[chapters.index(_CHAPTER_OF[lesson.key]) + 1]
        onward = f"Read on: {following.title}", Navigate(ARTICLE, f"view={following.key}")
    done = learning.answered(view.state, lesson.key) == len(lesson.steps)
    return [
        render("lesson.html#recap", lesson=lesson) if answered and last else None,
        row(
            button(*onward, "primary", data_heir=True) if answered else None,
            button("Previous", OpenLesson(lesson.key, place - 1), "quiet") if place > 1 else None,
            button("All exercises", OpenLesson(), "quiet"),
            button("Start again", RestartLesson(lesson.key), "quiet") if done else None,
        ),
    ]


def _by_hand(view: View, step: Step, *, answered: bool) -> Markup:
    """The student's clustering with its cost, and after the answer the optimum beside it."""
    run, own = run_of(step.settings(answered=False)), view.state.grouping
    placement = remember(
        "neutral placement", run.instance.fingerprint, lambda: Placement.neutral(run.instance)
    )
    groupings = {"Your clustering": own or (0,) * run.instance.n} if own or not answered else {}
    if answered:
        groupings["The optimum"] = tuple(run.best.labels.tolist())
    shown = [
        (
            f"{name} costs {number(run.instance.cost(Partition(grouping)))}",
            by_hand_picture(placement, grouping, clickable=not answered),
        )
        for name, grouping in groupings.items()
    ]
    return render("lesson.html#by_hand", shown=shown)


def _beside(view: View, lesson: Lesson, place: int, step: Step, *, answered: bool) -> Content:
    """The step's live picture."""
    if step.by_hand:
        return _by_hand(view, step, answered=answered)
    picture = step.picture(answered=answered)
    changed = [
        say("The picture follows your controls; the text is about the lesson's settings.", "notice"),
        row(button("Restore the lesson's settings", OpenLesson(lesson.key, place))),
    ]
    return [
        live_picture(view, f"lesson-{picture.key}", picture, "lesson", lambda: view.drawing),
        changed if view.settings.run_part != step.settings(answered=answered).run_part else None,
    ]


def show(view: View) -> Markup:
    """The list, or one step: its question, and after the answer its outcome."""
    if view.settings.lesson is None:
        return _list(view)
    lesson, place = LESSONS[view.settings.lesson], view.settings.step
    step, guess = lesson.steps[place - 1], learning.choice(view.state, lesson.key, place)
    answered, chapter = guess is not None, _CHAPTER_OF[lesson.key]
    recapped = answered and place == len(lesson.steps)
    words = tag(
        "div.pwcc-stack.pwcc-lesson",
        None if recapped else say(glossed(step.text), "caption" if answered else "body"),
        say(glossed(step.question), "question"),
        _choices(lesson, place, step) if guess is None else _outcome(lesson, place, step, guess),
        _onwards(view, lesson, place, answered=answered),
    )
    return join(
        say(f"{lesson.title}: {place} of {len(lesson.steps)}", "lead"),
        say(
            [
                "An exercise on the chapter ",
                link(chapter.title, Navigate(ARTICLE, f"view={chapter.key}"), data_chapter=chapter.key),
                ".",
            ],
            "caption",
        ),
        columns(words, _beside(view, lesson, place, step, answered=answered), shares=(34, 66)),
    )
