"""The opening page: the whole algorithm on one screen."""

from collections.abc import Collection
from functools import partial

from markupsafe import Markup

from pwcc.demo_data.catalogue import EVERY_DEMO
from pwcc.demo_data.suggestions import Suggestion
from pwcc.explorer.figures.overview.graphs import clustering_picture
from pwcc.explorer.figures.parts.layout import layout_caveat
from pwcc.explorer.inputs.settings import Settings
from pwcc.explorer.overview import CARDS, Card
from pwcc.explorer.page_parts.finds import measured_now
from pwcc.explorer.page_parts.html import join
from pwcc.explorer.page_parts.stage_page import picture_tag
from pwcc.explorer.page_parts.story import story_values
from pwcc.explorer.page_parts.view import View, if_ready
from pwcc.explorer.resources import render
from pwcc.explorer.state.model import Find


def _suggestions(now: Settings) -> tuple[Suggestion, ...]:
    """Those for `planted` are about its usual instance, and would replace one that the user has set up."""
    suggestions = EVERY_DEMO[now.demo].suggestions if now.demo in EVERY_DEMO else ()
    usual = [Settings(now.demo, **each.settings).generator for each in suggestions]
    return suggestions if now.demo != "planted" or now.generator in usual else ()


def _listed(view: View) -> Collection[object]:
    return view.edition.instances if view.edition else ()


def _aside(view: View) -> Markup:
    own, notes, now = view.state.own, view.source.notes, view.settings
    if own and isinstance(own.origin, Find):
        notes = (measured_now(view, own.origin, view.instance, now.parameters, now.seed), *notes)
    return render(
        "overview.html#aside",
        **story_values(view),
        demo=now.demo,
        suggestions=_suggestions(now) if view.live or now.demo in _listed(view) else (),
        title=view.source.title,
        notes=notes,
        change=view.version.change,
        draggable=view.live and view.version.draggable,
        live=view.live,
        caveat=layout_caveat(view.instance),
    )


def _add_card(view: View, card: Card) -> None:
    picture, status = if_ready(lambda: card.picture(view.drawing)), view.status
    tag = picture_tag(view, picture)
    # In a drag, the last rounding is the better stand-in: it does not make the picture jump.
    if picture is None and card.page == "rounding" and status.run and not (view.state.held or status.error):
        picture = clustering_picture(view.drawing, status.run.best)
        tag = "not rounded yet: the best clustering so far"
    view.parts |= {
        f"{card.page}-picture": picture,
        f"{card.page}-number": if_ready(lambda: card.figure(view.run_so_far)) or "…",
        f"{card.page}-tag": tag,
    }


def show(view: View) -> Markup:
    """Each card's picture, number and tag is a part of its own."""
    for card in CARDS:
        _add_card(view, card)
    view.part("aside", partial(_aside, view))
    view.parts["vertices"] = {
        "names": view.instance.names,
        "selection": view.selection,
        "draggable": view.live and view.version.draggable,
    }
    return join(view.chosen_view(())[1], render("overview.html#live", cards=CARDS))
