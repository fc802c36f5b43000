"""The clusters as tables, for someone who brought data."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np
import streamlit as st

from pwcc.core import Instance, Partition
from pwcc.core.formats import clustering_csv, disagreements_csv
from pwcc.core.text import count, number
from pwcc.explorer.panels.widgets import download_csv, say
from pwcc.explorer.resources import render
from pwcc.explorer.session import state
from pwcc.explorer.text import answer_tables

_MOST_ROWS = 100


def _table(label: str, rows: answer_tables.Rows, empty: str, most: int | None = None) -> None:
    """As HTML, in which long lists of members wrap and the browser's own search works."""
    shown = rows[:most]
    st.html(
        render("tables.html#scrolling", label=label, rows=shown, empty=empty, more=len(rows) - len(shown))
    )


def _summary(instance: Instance, shown: Partition, choices: Iterable[tuple[str, Partition]]) -> str:
    """The size and cost of a clustering, and of the other one if that differs."""
    cost = instance.cost(shown)
    text = f"{count(len(shown), 'cluster')} at a cost of {number(cost, 5)}."
    for name, other in choices:
        if other != shown:
            same = math.isclose(instance.cost(other), cost)
            price = "the same cost: it is a tie" if same else f"a cost of {number(instance.cost(other), 5)}"
            text += f" “{name}” is another clustering, of {count(len(other), 'cluster')} at {price}."
    return text


def show_answer() -> None:
    """The clusters with their search and downloads, and where the clustering is unsure."""
    st.markdown("## The clusters", anchors=False)
    standing = state.run_so_far()
    if (run := standing.run) is None:
        return
    choices = {"best": ("Best found", run.best)}
    if standing.whole and run.rounding:
        choices["rounding"] = run.rounding_name, run.rounding.partition
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = st.segmented_control(
            "Which clustering",
            choices,
            default="best",
            format_func=lambda key: choices[key][0],
            required=True,
            label_visibility="collapsed",
        )
        asked = st.text_input(
            "Search by name", placeholder="Search by name", label_visibility="collapsed", width=220
        )
        instance, partition = run.instance, choices[chosen][1]
        download_csv(
            "Download the clusters",
            partial(clustering_csv, instance, partition),
            f"pwcc-{chosen}-clusters.csv",
        )
        download_csv(
            "Download the paid pairs",
            partial(disagreements_csv, instance, partition),
            f"pwcc-{chosen}-pairs.csv",
        )
    summary = _summary(instance, partition, choices.values())
    say(summary if standing.final else f"Provisional: {summary}", "caption")
    _table("Clusters", answer_tables.cluster_rows(instance, partition, asked), "No vertex has such a name.")
    left, right = st.columns(2)
    with left:
        say("Least sure: the vertices and groups that are cheapest to move", "question")
        _table("Cheapest moves", answer_tables.unsure_rows(instance, partition, asked), "None.", _MOST_ROWS)
        if instance.pseudometric and len(np.unique(instance.weights)) > 2:
            say("These weights behave as distances, so the nearest pairs are the cheapest to cut.", "caption")
    with right:
        say("The heaviest pairs that are let down", "question")
        _table("Paid pairs", answer_tables.paid_rows(instance, partition, asked), "None.", _MOST_ROWS)
