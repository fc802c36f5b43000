"""Above every page: the stages as a strip, the scores, and the button that proves the optimum."""

from typing import Any

import streamlit as st

from pwcc.core import solve_exact
from pwcc.explorer import narration, state
from pwcc.explorer.widgets import say


def show_strip(stages: list[Any], current: Any) -> None:
    with st.container(key="strip", horizontal=True, gap="xxsmall"):
        for number, page in enumerate(stages, start=1):
            with st.container(key=f"{'here' if page.title == current.title else 'stage'}-{number}"):
                st.page_link(page, label=f"**{number}** {page.title}", width="stretch")


def _prove() -> None:
    run = state.run()
    st.button("Stop")
    with state.progress() as show:
        state.keep_proof(solve_exact(run.instance, time_limit=run.time_limit, progress=show, start=run.best))
    st.rerun()


def show_scores() -> None:
    run = state.run()
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        st.html(narration.scores_html(run))
        slot = st.empty() if not run.optimal else None
        if slot and slot.button("Prove the optimum", help="Search until the bound meets the best cost."):
            with slot:
                _prove()
    if run.timed_out:
        say(run.notes[0], "notice")
