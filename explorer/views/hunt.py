"""Hunting for an instance on which something goes wrong, and shrinking it."""

from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from typing import Any

import streamlit as st

from pwcc.core import InputError, Instance
from pwcc.core.formats import instance_csv
from pwcc.core.hunting import QUANTITIES, Find, hunt, shrink
from pwcc.core.hunting.climbing import MAX_SIZE
from pwcc.core.hunting.quantities import BROKEN
from pwcc.explorer.figures.data.editing import vertices_figure
from pwcc.explorer.figures.studies.hunt import find_figure
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.panels.widgets import chart, download_csv, say
from pwcc.explorer.session import address, edits, state
from pwcc.explorer.text import hunt_text
from pwcc.explorer.work.searching import Searching

_REFRESH = 0.6  # seconds
_HEIGHT = 340


def start(search: Callable[..., Find], before: int | None = None) -> None:
    """Begin a search at the sidebar's settings, in place of any other."""
    order = state.order()
    if (earlier := state.tab().searching) is not None:
        earlier.stop()
    if isinstance(order.stages, InputError):
        return  # The header says why.
    search = partial(search, stages=order.stages, time_limit=order.time_limit)
    asked = st.session_state["hunt-quantity"], order.parameters, order.seed, before
    state.tab().searching = Searching(state.tab().desk.owner, search, *asked)


def start_hunt() -> None:
    """Hunt at the chosen size."""
    start(partial(hunt, size=st.session_state["hunt-size"]))


def start_shrink(instance: Instance) -> None:
    """Shrink this instance."""
    broken = st.session_state["hunt-quantity"] == BROKEN
    start(partial(shrink, instance, at_least=None if broken else st.session_state["hunt-least"]), instance.n)


def open_find(search: Searching, find: Find) -> None:
    """Make the find the current instance, at the settings that it was found with."""
    search.stop()
    title = f"{'Hunted' if search.before is None else 'Shrunk'} for {search.quantity}"
    edits.open_source(Source(find.instance, title, (find.measurement.text,)))
    state.update(**asdict(search.parameters), seed=search.seed)
    address.go(address.OVERVIEW)
    state.tab().changed.set()


def show_controls() -> None:
    """What to search for, and the two buttons that start a search."""
    kept: dict[str, Any] = {"persist_state": "session"}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        quantity = st.selectbox("Quantity", QUANTITIES, key="hunt-quantity", width=190, **kept)
        st.number_input("Vertices", 2, MAX_SIZE, 8, key="hunt-size", width=130, **kept)
        st.button("Hunt", on_click=start_hunt, type="primary")
        st.number_input(
            "Keep at least",
            min_value=0.0,
            value=None,
            step=0.05,
            format="%g",
            placeholder="broken" if quantity == BROKEN else "above 1",
            disabled=quantity == BROKEN,
            key="hunt-least",
            width=170,
            **kept,
        )
        st.button("Shrink the sidebar's instance", on_click=start_shrink, args=(state.current().instance,))
    limit = f"A search uses the sidebar's settings, and ends after {state.settings().time_limit:g} s."
    say(f"{quantity} is {QUANTITIES[quantity].meaning}. {limit}", "caption")


def show_find(search: Searching, find: Find) -> None:
    """The best instance, with what can be done with it."""
    say(f"{search.quantity}: {find.measurement.text}", "lead")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Open in the overview", on_click=open_find, args=(search, find))
        if search.before is None and st.button("Shrink this find"):
            start_shrink(find.instance)
            st.rerun()
        download_csv("Download", partial(instance_csv, find.instance), "pwcc-find.csv")
        # Last, so that no button moves from under the pointer when the search ends.
        if search.running and st.button("Stop the search"):
            search.stop()
            st.rerun()
    how = (
        hunt_text.hunted(find, search.quantity)
        if search.before is None
        else hunt_text.shrunk(find, search.before)
    )
    say(("Searching. " if search.running else "Stopped. " * search.stopped) + how, "caption")
    chart(
        find_figure(find.instance), f"find-{find.instance.n}", height=_HEIGHT, alt="The best instance so far"
    )


def show_search(search: Searching, was_running: bool) -> None:
    """The search as it stands."""
    # A full rerun on the way to the overview would race with the change of page, and bring old settings back.
    if was_running and not search.running and not state.tab().leading:
        st.rerun()  # which ends the refreshing
    if search.error is not None:
        say(str(search.error), "error")
    if (find := search.best) is not None:
        show_find(search, find)
    elif search.running:
        say("Measuring the first instance.", "lead")
        if st.button("Stop the search"):
            search.stop()


state.show(None)
show_controls()
if (latest := state.tab().searching) is None:
    say(
        "Hunt for the instance on which the algorithm does worst, or shrink this one while its effect stays.",
        "lead",
    )
    chart(vertices_figure(edits.placement()), "find", height=_HEIGHT, alt="The current instance")
else:
    st.fragment(show_search, run_every=_REFRESH if latest.running else None)(latest, latest.running)
