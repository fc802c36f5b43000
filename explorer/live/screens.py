"""The live parts of the overview and of a stage's page."""

from collections.abc import Callable
from functools import partial
from typing import Any

from pwcc.demo_data import DEMOS
from pwcc.explorer.figures.overview.graphs import clustering_picture
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.figures.parts.layout import layout_caveat
from pwcc.explorer.live.frame_parts import if_ready
from pwcc.explorer.overview import CARDS, Card
from pwcc.explorer.resources import render
from pwcc.explorer.session import edits, state
from pwcc.explorer.session.explaining import story_of
from pwcc.explorer.session.tab import Screen
from pwcc.explorer.stage_pictures import Picture, Stage
from pwcc.explorer.work.standing import Standing


def _drawing(standing: Standing) -> Drawing | None:
    return state.drawing(standing.run) if standing.run else None


def _tag(ready: object, standing: Standing) -> str:
    """The label on a picture that is not the final one."""
    if ready is None:
        if standing.error:
            return "failed"
        return "stopped" if standing.stopped and not standing.activity else "working…"
    return "" if standing.final else "provisional"


def _why(drawing: Drawing | None, standing: Standing) -> dict[str, Any]:
    selection = drawing.selection if drawing else ()
    flippable = drawing and len(selection) == 2 and drawing.run.instance.signed[selection] != 0
    return {
        "selected": bool(selection),
        "story": story_of(standing.whole, selection) if selection and standing.whole else None,
        "pair": list(selection) if flippable else None,
        # Not the opening of a file: beside a picture, nobody expects Undo to close their data.
        "undoable": edits.can_undo() and bool(edits.revision().draft.change),
    }


def _card_parts(card: Card, drawing: Drawing | None, standing: Standing) -> dict[str, Any]:
    picture = if_ready(card.picture, drawing)
    return {
        f"{card.page}-picture": picture,
        f"{card.page}-figure": if_ready(card.figure, standing.run) or "…",
        f"{card.page}-tag": _tag(picture, standing),
    }


def overview_parts(standing: Standing) -> dict[str, Any]:
    """Each card's picture, number and tag, and the aside."""
    drawing, source, demo = _drawing(standing), state.current(), DEMOS.get(state.settings().demo)
    draggable = edits.can_drag()
    parts = {
        "vertices": {"names": source.instance.names, "selection": state.selection(), "draggable": draggable},
        "aside": render(
            "overview.html#aside",
            **_why(drawing, standing),
            suggestions=demo.suggestions if demo else (),
            title=source.title,
            notes=source.notes,
            change="" if demo else edits.revision().draft.change,
            draggable=draggable,
            caveat=layout_caveat(source.instance),
        ),
    }
    for card in CARDS:
        parts |= _card_parts(card, drawing, standing)
    # In a drag, the last rounding is the better stand-in: it does not make the picture jump.
    if drawing and parts["rounding-picture"] is None and not (state.tab().held or standing.error):
        parts["rounding-picture"] = clustering_picture(drawing, drawing.run.best)
        parts["rounding-tag"] = "not rounded yet: the best clustering so far"
    return parts


def picture_parts(
    picture: Picture, prepare: Callable[[Drawing], Drawing], standing: Standing
) -> dict[str, Any]:
    """One Plotly figure. `prepare` adds what only the page knows, such as an overlay."""
    figure = if_ready(lambda drawing: picture.figure(prepare(drawing)).json, _drawing(standing))
    return {"figure": figure, "tag": _tag(figure, standing)}


def stage_screen(name: str, stage: Stage, picture: Picture, prepare: Callable[[Drawing], Drawing]) -> Screen:
    """A stage's page. Its figure goes ahead if it shows none of the stages that are missing."""

    def ahead(standing: Standing) -> dict[str, Any]:
        figure = picture_parts(picture, prepare, standing)["figure"]
        return {} if figure is None else {"figure": figure}

    return Screen(name, partial(stage_parts, stage, picture, prepare), ahead=ahead)


def stage_parts(
    stage: Stage, picture: Picture, prepare: Callable[[Drawing], Drawing], standing: Standing
) -> dict[str, Any]:
    """The figure, the sentence above it, and the notes and the selection's story below."""
    drawing, words = _drawing(standing), partial(render, "header.html#words")
    return picture_parts(picture, prepare, standing) | {
        "lead": words(text=if_ready(stage.sentence, drawing) or "This stage is still being computed."),
        "why": render("stage.html#why", **_why(drawing, standing)),
        "notes": render("stage.html#notes", notes=if_ready(stage.notes, standing.run) or ()),
    }
