"""The five cards of the overview, as the app and the report both present them."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from markupsafe import Markup

from pwcc.core import Run
from pwcc.core.arrays import pair_sum
from pwcc.core.text import count, number
from pwcc.explorer.figures.overview import graphs, heatmap, samples
from pwcc.explorer.figures.parts.drawing import Drawing


@dataclass(frozen=True)
class Card:
    """One stage on the overview. `figure` is its number in words, such as "13 atoms"."""

    page: str  # of its stage
    title: str
    purpose: str
    figure: Callable[[Run], str]  # its number for this run
    picture: Callable[[Drawing], Markup]


def _atoms(run: Run) -> str:
    return count(len(run.atoms.partition), "atom")


def _links(run: Run) -> str:
    return count(int(pair_sum(run.walk.positive > 0)), "link")


def _pairs(run: Run) -> str:
    return (
        f"{pair_sum(run.admissible.matrix):,.0f} of {count(math.comb(len(run.atoms.partition), 2), 'pair')}"
    )


def _draws(run: Run) -> str:
    return count(run.coverage.samples.count, "draw")


def _cost(run: Run) -> str:
    if run.rounding is None:
        return "sampling aborted"
    return f"{count(len(run.rounding.partition), 'cluster')}, cost {number(run.rounding.cost, 5)}"


CARDS = (
    Card("atoms", "Atoms", "Glue the sure groups; other points stay single.", _atoms, graphs.atoms_picture),
    Card(
        "positive_graph",
        "Positive graph",
        "Walk from atom to atom along the + pairs.",
        _links,
        graphs.positive_graph_picture,
    ),
    Card(
        "admissible",
        "Admissible pairs",
        "Keep the pairs of atoms whose walks meet.",
        _pairs,
        heatmap.admissible_picture,
    ),
    Card(
        "samples",
        "Sampled clusters",
        "Draw clusters from a fractional solution.",
        _draws,
        samples.samples_picture,
    ),
    Card(
        "rounding", "Rounding", "Let the drawn clusters race for the points.", _cost, graphs.rounding_picture
    ),
)
