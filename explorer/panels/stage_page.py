"""What all seven stage pages have in common: the purpose, the sentence, the picture, and the selection's story."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

import streamlit as st

from pwcc.core.stages.sampler import RECORDED_DRAWS
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.live.screens import stage_screen
from pwcc.explorer.panels.sidebar import control
from pwcc.explorer.panels.widgets import say, slot
from pwcc.explorer.resources import render
from pwcc.explorer.session import state
from pwcc.explorer.session.checked import current_witness
from pwcc.explorer.stage_pictures import Stage
from pwcc.explorer.text.glossary import glossed
from pwcc.explorer.text.why import tell


def linked_view(keys: Collection[str]) -> str | None:
    """The link's view, if this page has it."""
    view = state.settings().view
    if view is None or view in keys:
        return view
    say(f"Ignored view={view[:40]} in the link: this page has no such picture.", "notice")
    state.update(view=None)
    return None


def choose_view(labels: Mapping[str, str]) -> str:
    """Tabs for a page's pictures, kept in the link. Returns the key of the chosen one."""
    view = linked_view(labels) or next(iter(labels))
    if len(labels) > 1:
        options = {"options": list(labels), "format_func": labels.get, "label_visibility": "collapsed"}
        control(st.segmented_control, "Picture", "view", shown=view, required=True, **options)
    return view


def show_story(drawing: Drawing) -> None:
    """The selection's story, on a page that is not live."""
    story = tell(drawing.run, drawing.selection)
    slot("why", render("stage.html#why", selected=True, story=story, pair=None, undoable=False))


def _as_linked(drawing: Drawing) -> Drawing:
    """With the draw to replay that the link names."""
    chosen = state.settings().draw
    return (
        drawing
        if chosen is None
        else replace(drawing, draw=min(chosen, len(drawing.run.coverage.samples.draws)) - 1)
    )


def _with_witness() -> Callable[[Drawing], Drawing]:
    """Finding a witness can take seconds, so it is outlined only on the run that it was found for."""
    witness, asked = current_witness(), state.order().key
    if witness is None:
        say("There is no witness to overlay: the exact solver ran out of time.", "notice")
        return _as_linked
    overlay = "witness of Lemma 3.5", witness.partition
    return lambda drawing: _as_linked(
        replace(drawing, overlay=overlay if state.order().key == asked else None)
    )


def show_stage(stage: Stage) -> None:
    """Lead the page with what the stage is for, its sentence about this run, and its picture."""
    lead = st.container()
    with st.container(key="views", horizontal=True, vertical_alignment="center"):
        view = choose_view({picture.key: picture.label for picture in stage.pictures})
        if view == "draw":
            options = {"options": range(1, RECORDED_DRAWS + 1), "format_func": "Draw {}".format, "width": 190}
            hidden = {"label_visibility": "collapsed", "placeholder": "An instructive draw"}
            control(st.selectbox, "Draw to replay", "draw", index=None, **options, **hidden)
    picture = next(picture for picture in stage.pictures if picture.key == view)
    name = f"{stage.key}-{view}"
    state.show(stage_screen(name, stage, picture, _as_linked))
    with lead:
        slot("lead", render("stage.html#lead", screen=name, purpose=stage.purpose))
    slot(
        "picture", render("stage.html#picture", screen=name, picture=picture, tabbed=len(stage.pictures) > 1)
    )
    if state.settings().witness:
        state.show(stage_screen(name, stage, picture, _with_witness()))
    if state.settings().present:
        st.stop()


def explain(heading: str, text: str, *, source: str, symbols: str) -> None:
    """The stage's mathematics as Markdown, with where the paper has it and its symbols to hover over."""
    st.markdown(f"## {heading}\n{text}", anchors=False)
    st.html(render("stage.html#reference", source=source, symbols=glossed(", ".join(symbols.split()))))
