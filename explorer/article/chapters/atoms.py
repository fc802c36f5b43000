"""Atoms and admissible pairs shrink the weight in doubt to a multiple of OPT."""

import math
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, product

import numpy as np
from markupsafe import Markup

from pwcc.core import Partition
from pwcc.core.arrays import BoolArray
from pwcc.core.budget import Budget
from pwcc.core.constants import PROVEN_BETA
from pwcc.core.stages.admissible import admit_pairs
from pwcc.core.stages.atoms import by_vertex
from pwcc.core.stages.relaxation import relax_by_columns
from pwcc.core.stages.walk import walk_atoms
from pwcc.core.text import number
from pwcc.demo_data.catalogue import SIZES
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, Text, example
from pwcc.explorer.article.shapes import Chart, box, label, picture

GROUPS = SIZES["clean-groups"]
_SWITCH = {"off": "Off", "on": "On"}


@dataclass(frozen=True)
class Doubt:
    """What is settled before the LP, and what the LP then costs."""

    glued: BoolArray  # by pair of vertices
    open: BoolArray
    weight: float  # of the open pairs, over OPT
    lp: float
    order: int  # at which the bound of Lemma 5.4 is ε OPT


@cache
def doubt(groups: int, atoms: str, test: str) -> Doubt:
    """The clean groups, with the atoms and the admissibility test each on or off."""
    run = example(f"clean-groups-{groups}")
    instance = run.instance
    pieces = run.atoms.partition if atoms == "on" else Partition(np.arange(instance.n))
    walk = walk_atoms(instance, pieces, steps=run.walk.steps)
    admissible = admit_pairs(instance, pieces, walk, log10_kappa=run.admissible.log10_kappa)
    if test == "off":
        admissible = replace(admissible, log10_needed=np.full_like(admissible.weight, -np.inf))
    weight = admissible.total_weight / run.cost
    return Doubt(
        pieces.together,
        by_vertex(admissible.matrix, pieces),
        weight,
        relax_by_columns(instance, pieces, admissible, Budget(), run.certificate).value,
        2 + math.ceil(2 * math.log(2) * (weight / run.parameters.epsilon) ** 2),
    )


def _matrix(found: Doubt, negative: BoolArray) -> Markup:
    side, left, top = 226, 2, 6
    cell = side / len(found.open)
    looks = np.where(found.open, np.where(negative, "bad soft", "bad"), np.where(found.glued, "good", ""))
    # A vertex makes no pair with itself, so its cell looks like the rest of its block.
    np.fill_diagonal(looks, np.where(found.glued.sum(axis=1) > 1, "good", "bad"))
    shapes = [box(left, top, side, side, "plain faint")]
    for row, cells in enumerate(looks.tolist()):
        column = 0
        for look, same in groupby(cells):
            length = len(list(same))
            if look:
                shapes.append(
                    box(left + column * cell, top + row * cell, length * cell, cell, f"{look} cell")
                )
            column += length
    key = {"bad": "+, in doubt", "bad soft": "−, in doubt", "good": "glued", "plain faint": "ruled out"}
    for place, (look, words) in enumerate(key.items()):
        shapes += [box(240, 14 + 24 * place, 13, 13, look), label((259, 21 + 24 * place), words, "start")]
    return picture(
        "A square with a cell for every pair. The groups are blocks on its diagonal, and the triangle is the last.",
        *shapes,
        label((left + side + 4, top + side - max(1.5 * cell, 6)), "← the triangle", "start quiet"),
    )


def _growth(groups: int, atoms: str, test: str) -> Markup:
    chart = Chart(
        {size: str(size) for size in GROUPS},
        {p: f"{10**p:,}" for p in range(5)},
        "Clean groups (grey: the other switches)",
    )

    def curve(switches: tuple[str, ...]) -> list[tuple[float, float]]:
        return [(size, math.log10(doubt(size, *switches).weight)) for size in GROUPS]

    weight, look = doubt(groups, atoms, test).weight, "good" if atoms == test == "on" else "bad"
    return picture(
        "The weight in doubt grows with the number of groups, unless both the atoms and the test are on.",
        chart.axes,
        *(chart.curve(curve(switches), "plain", 1) for switches in product(_SWITCH, repeat=2)),
        chart.curve(curve((atoms, test)), look, 3),
        chart.mark(groups, math.log10(weight), number(weight), look),
    )


def figure(groups: int, atoms: str, test: str) -> Scene:
    """The pairs that are in doubt among clean groups."""
    found, both = doubt(groups, atoms, test), atoms == test == "on"
    return Scene(
        (
            Panel(
                "A cell for every pair of vertices",
                _matrix(found, example(f"clean-groups-{groups}").instance.signed < 0),
            ),
            Panel("The weight in doubt, W, over OPT", _growth(groups, atoms, test)),
        ),
        f"W is **{number(found.weight)} times OPT**. To promise an error of at most half of OPT, the bound needs order "
        f"r = {found.order:,}, {'however many groups there are' if both else 'and more with every group'}. "
        f"The LP costs {number(found.lp)}, as it does with any switches.",
        Link(
            "Open these groups" + ", with both on" * (not both),
            "admissible",
            {"demo": f"clean-groups-{groups}"},
        ),
    )


def text() -> Text:
    """The words around the figure."""
    karate = example("karate")
    assert karate.certificate.cluster_lp is not None
    return Text(
        f"""
We can afford an error of ε times OPT. But $W$ can be far larger than OPT. Take some *clean* groups of six, which
are + inside and − to everything else, and one contradictory triangle, with every weight 1. OPT is
{number(example("clean-groups-2").cost)} however many groups we add, while the total weight grows and grows. To keep
up, $r$ would have to grow too, and the small LP's size is exponential in $r$.

So the algorithm settles the obvious pairs first, in two ways. In each cluster of the quick start, it glues together
the vertices that have next to nothing to complain of. That makes an **atom**, which is never split again; every other
vertex is an atom by itself. Then a **test** rules out pairs of atoms that have no business sharing a cluster, and the
LP may not join those. Only the pairs that pass, the **admissible** ones, stay in doubt.
""",
        f"""
[Atoms alone](set:atoms=on,test=off) leave the pairs between the groups in doubt, and
[the test alone](set:atoms=off,test=on) leaves those inside them. [Together](set:atoms=on,test=on) they leave only the
triangle, [however many groups](set:atoms=on,test=on,groups={GROUPS[-1]}) there are.

With the paper's constants, this holds in general. Gluing loses nothing: some optimal clustering keeps every atom
whole. [Lemma 3.4](proved:) The test loses little: some nearly optimal clustering also joins only admissible pairs.
[Theorem 3.10 (i, ii)](proved:) And those weigh at most a constant times OPT, where the constant depends on ε but not
on the instance. [Theorem 3.10 (iii)](proved:) So a constant order $r$ is enough.

**Neither step ever lowers the LP's cost**, since both only take options away. On a real network of friendships,
Zachary's karate club, the practical test raises it from {number(karate.certificate.cluster_lp)} to
{number(karate.relaxation.value)}. [](seen:) What they buy is a *bound* on the sampling error. In the figure, too,
sampling would in fact make no error, because the LP happens to choose a single clustering. What grows there is the
error that a proof must allow for.
""",
        "Which vertices are glued, and why is that safe?",
        f"""
For each vertex, compare the weight of its pairs that the quick start lets down with the weight of all its pairs
inside its cluster. If that share is above β/2, the vertex leaves; the tolerance β is at most {PROVEN_BETA:.6f}. If
those that leave have too much let down between them, the whole cluster falls apart. What is left is an atom.

Its members are almost wholly + with each other, and have very little + weight to anyone else. A clustering that
splits them pays for many pairs inside, and can gain only that little outside, so splitting them does not pay.

Nor does falling apart cost too much. A vertex leaves only if it was already paying a fixed share of its weight, so
cutting all its pairs multiplies that bill by a constant, and the same goes for a cluster. So the atoms, taken as a
clustering, still cost at most a constant times OPT. [Lemma 3.1](proved:)
""",
    )


CHAPTER = Chapter(
    "atoms",
    "Shrink the doubt",
    "Atoms and admissible pairs never make the LP cheaper. They cut the weight in doubt to a constant times OPT. "
    "[Theorem 3.10 (iii)](proved:)",
    text,
    figure,
    (
        Control("atoms", "Atoms", _SWITCH, "off", slider=False),
        Control("test", "Test", _SWITCH, "off", slider=False),
        Control("groups", "Clean groups", {size: str(size) for size in GROUPS}, 4),
    ),
    ({"groups": 16}, {"atoms": "on"}, {"atoms": "off", "test": "on"}, {"atoms": "on"}),
    lesson="atoms",
)
