"""The clusters as tables, for someone who brought data."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np
from markupsafe import Markup

from pwcc.core import Instance, Partition
from pwcc.core.formats import clustering_csv, disagreements_csv
from pwcc.core.text import count, number
from pwcc.explorer.page_parts.controls import tabs, text_box
from pwcc.explorer.page_parts.html import Content, columns, heading, join, row, say, table
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state.actions import ChangePanels
from pwcc.explorer.text import answer_tables
from pwcc.explorer.work.partial_run import NotReady

_MOST_ROWS = 100
_NEAR = "These weights behave as distances, so the nearest pairs are the cheapest to cut."


def clusterings(view: View) -> dict[str, tuple[str, Partition]]:
    """The best clustering and the rounding's, if there is one, under the names that the scores give them."""
    run = view.run_so_far
    found = {"best": ("Best so far" if view.status.provisional or run.timed_out else "Best found", run.best)}
    if view.status.whole and run.rounding:
        found["rounding"] = run.rounding_name, run.rounding.partition
    return found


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


def _tables(view: View) -> Content:
    if view.state.held:
        raise NotReady("the end of the drag")
    instance, choices, asked = view.instance, clusterings(view), view.state.panels.name_search
    chosen = view.state.panels.clustering if view.state.panels.clustering in choices else "best"
    partition = choices[chosen][1]
    which = [(name, ChangePanels({"clustering": key}), key == chosen) for key, (name, _) in choices.items()]
    search = "Search by name", asked, "panels.name_search", ChangePanels({})
    near = instance.pseudometric and len(np.unique(instance.weights)) > 2
    return [
        row(
            tabs("Which clustering", which),
            text_box(*search, bare=True, placeholder="Search by name") if view.live else None,
            view.download(
                "Download the clusters",
                f"pwcc-{chosen}-clusters.csv",
                partial(clustering_csv, instance, partition),
            ),
            view.download(
                "Download the paid pairs",
                f"pwcc-{chosen}-pairs.csv",
                partial(disagreements_csv, instance, partition),
            ),
        ),
        say(
            "Provisional: " * view.status.provisional + _summary(instance, partition, choices.values()),
            "caption",
        ),
        table(
            "Clusters", answer_tables.cluster_rows(instance, partition, asked), "No vertex has such a name."
        ),
        columns(
            [
                say("Least sure: the vertices and groups that are cheapest to move", "question"),
                table(
                    "Cheapest moves", answer_tables.unsure_rows(instance, partition, asked), most=_MOST_ROWS
                ),
                say(_NEAR, "caption") if near else None,
            ],
            [
                say("The heaviest pairs that are let down", "question"),
                table("Paid pairs", answer_tables.paid_rows(instance, partition, asked), most=_MOST_ROWS),
            ],
        ),
    ]


def answer(view: View) -> Markup:
    """The clusters with their search and downloads, and where the clustering is unsure."""
    return join(heading("The clusters"), view.part("answer", lambda: _tables(view)))
