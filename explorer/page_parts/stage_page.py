"""What the pages of the stages have in common: the purpose, the sentence, the picture, and the selection's story."""

from collections.abc import Callable
from dataclasses import replace

from markupsafe import Markup

from pwcc.core.stages.sampler import RECORDED_DRAWS
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.menu import ARTICLE
from pwcc.explorer.page_parts.article_text import chapter_link
from pwcc.explorer.page_parts.controls import select
from pwcc.explorer.page_parts.html import Content, heading, join, row, say, tag
from pwcc.explorer.page_parts.story import story_values
from pwcc.explorer.page_parts.studies import witness_of
from pwcc.explorer.page_parts.view import View, if_ready
from pwcc.explorer.prose import markdown
from pwcc.explorer.resources import render
from pwcc.explorer.stage_pictures import Picture, Stage
from pwcc.explorer.state.actions import Change
from pwcc.explorer.text.glossary import glossed


def picture_tag(view: View, ready: object) -> str:
    """The label on a picture that is not the final one."""
    status = view.status
    if ready is None:
        return "failed" if status.error else "stopped" if status.paused else "working…"
    return "provisional" if status.provisional else ""


def live_picture(
    view: View, name: str, picture: Picture, kind: str, drawing: Callable[[], Drawing]
) -> Markup:
    """A figure that follows a held slider, with its tag and caption."""
    figure = if_ready(lambda: picture.figure(drawing()))
    return tag(
        f"figure.pwcc-live.{kind}",
        view.chart(name, figure, picture.caption, picks=True),
        view.part("tag", lambda: picture_tag(view, figure), "pwcc-part.pwcc-tag"),
        tag("figcaption.pwcc-caption", picture.glossed),
    )


def _as_linked(view: View) -> Drawing:
    """With the draw to replay that the address names, and the witness once it is known."""
    drawing, chosen = view.drawing, view.settings.draw
    if view.settings.witness and (witness := if_ready(lambda: witness_of(view))):
        drawing = replace(drawing, overlay=("witness of Lemma 3.5", witness.partition))
    if chosen is None:
        return drawing
    return replace(drawing, draw=min(chosen, len(drawing.run.coverage.samples.draws)) - 1)


def _notes(view: View, stage: Stage) -> Content:
    notes = list(if_ready(lambda: stage.notes(view.run_so_far)) or ())
    if view.settings.witness and if_ready(lambda: witness_of(view) is None):
        notes.append("There is no witness to overlay: the exact solver ran out of time.")
    return map(say, notes)


def stage_page(view: View, stage: Stage, *below: Content) -> Markup:
    """Lead with what the stage is for, its sentence about this run, and its picture. A presenter sees no more."""
    key, tabs = view.view_tabs({picture.key: picture.label for picture in stage.pictures})
    picture = next(picture for picture in stage.pictures if picture.key == key)
    draws = {None: "An instructive draw"} | {draw: f"Draw {draw}" for draw in range(1, RECORDED_DRAWS + 1)}
    if key == "draw" and view.live:
        tabs += select("Draw to replay", draws, view.settings.draw, "settings.draw", Change({}), bare=True)
    kind = "stage.tabbed" if len(stage.pictures) > 1 else "stage"
    return join(
        tag(
            "p.pwcc-opening",
            stage.purpose,
            " ",
            chapter_link("Why this stage?", stage.chapter) if view.has(ARTICLE) else None,
        ),
        view.part(
            "lead",
            lambda: if_ready(lambda: stage.sentence(view.drawing)) or "This stage is still being computed.",
            "pwcc-part.pwcc-lead",
        ),
        tag("div.pwcc-views", row(tabs) if tabs else None),
        tag(
            "div.pwcc-stage",
            live_picture(view, f"{stage.key}-{key}", picture, kind, lambda: _as_linked(view)),
            view.part(
                "why", lambda: render("stage.html#why", **story_values(view, stage.title)), "pwcc-part"
            ),
        ),
        view.part("notes", lambda: _notes(view, stage), "pwcc-part.pwcc-notes"),
        None if view.settings.present else below,
    )


def explain(title: str, text: str, *, source: str, symbols: str) -> Markup:
    """The stage's mathematics from Markdown, with where the paper has it and its symbols to hover over."""
    reference = [f"In the paper: {source}. Symbols: ", glossed(", ".join(symbols.split())), "."]
    return join(heading(title), markdown(text), say(reference, "caption"))
