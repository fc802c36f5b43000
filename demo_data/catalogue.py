"""The demos by name. Names appear in links and on the command line, so they never change."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache, partial
from types import MappingProxyType

from pwcc.core import InputError, Instance
from pwcc.core.generators import planted
from pwcc.demo_data import builders
from pwcc.demo_data.suggestions import SUGGESTIONS, Suggestion


@dataclass(frozen=True)
class Demo:
    """A named instance, with what to look for in it and what to try."""

    title: str
    look_for: str
    recipe: str  # how the signs and weights are made
    build: Callable[..., Instance]
    suggestions: tuple[Suggestion, ...] = ()


_HOPS = "Edges are +, all other pairs −. A weight is the number of hops between the two."

DEFAULT_DEMO = "tour"  # for an address that names none
OPENING_DEMO = "showcase"  # for the bare address
_DEMOS = {
    "showcase": Demo(
        "Five groups in the plane",
        "The rings a, b and c become linked atoms, the flawed group d shatters, and the odd ring r makes the "
        "linear program fractional.",
        "Weights are distances in the plane. Pairs are + inside a, b and c, inside d except among d2, d4 and d5, "
        "between neighbours on the ring r, and for a2–b5, b2–c5 and d3–r5; all others are −.",
        builders.showcase,
    ),
    "puzzle": Demo(
        "Six points to cluster by hand",
        "Joining the heaviest + pairs first costs 10, and the optimum is 9.",
        "Each weight is 2, 3 or 4, so the triangle inequality holds. The Instance page's matrix has the signs.",
        builders.puzzle,
    ),
    "tour": Demo(
        "Three kinds of group",
        "The clean group a becomes an atom, the flawed group b shatters, and the ring r makes the LP fractional.",
        "Weights are distances in the plane. Pairs are + inside a, inside b except b1–b4, between neighbours "
        "on the ring r, and for b3–r4; all others are −.",
        builders.tour,
    ),
    "triangle": Demo(
        "One bad triangle",
        "Two + pairs and one − pair cannot all be satisfied, so the lightest one gives way.",
        "Weights are the sides 3, 4 and 5 of a right triangle. The short sides are +, the long one −.",
        builders.triangle,
    ),
    "chain": Demo(
        "A chain of groups",
        "A walk leaks slowly along the chain. It takes about 100 steps to admit a pair from its two ends.",
        "Weights are distances in the plane. Pairs are + inside each of four squares and along one bridge "
        "between neighbouring squares; all others are −.",
        builders.chain,
    ),
    "karate": Demo(
        "Zachary's karate club",
        "Friendships are sparse, so the best clusters are small, and the triangle LP is far below the optimum.",
        f"The friendships of 34 club members (Zachary 1977, via networkx). {_HOPS}",
        partial(builders.hop_metric, "karate_club_graph"),
    ),
    "florentine": Demo(
        "Florentine families",
        "The Medici have six marriage ties but can keep few: most of their in-laws are not tied to each other.",
        f"Marriages among 15 families (Padgett's data in Breiger and Pattison 1986, via networkx). {_HOPS}",
        partial(builders.hop_metric, "florentine_families_graph"),
    ),
    "les-miserables": Demo(
        "Les Misérables",
        "Tight casts of characters show as blocks, and the walk rules out most pairs between them.",
        f"77 characters who share chapters of Hugo's novel (Knuth 1993, via networkx). {_HOPS}",
        partial(builders.hop_metric, "les_miserables_graph"),
    ),
    "penguins": Demo(
        "Palmer penguins",
        "No species label is used, yet the Gentoo come out apart; Adelie and Chinstrap are harder to part.",
        "Every ninth measured bird of the Palmer penguins (Gorman, Williams and Fraser 2014; CC0). A weight is "
        "the Euclidean distance over four standardised measurements; pairs nearer than 2 are +, others −. "
        "Drawn by bill length across and flipper length up.",
        builders.penguins,
    ),
    "line-graph": Demo(
        "Line graph of K₆",
        "The LP puts mass ½ on six stars for a value of 30, but no clustering costs less than 35.",
        "A vertex for each edge of K₆. Two are + if their edges share an end, else −. Every weight is 1.",
        builders.line_graph,
    ),
    "zero-distances": Demo(
        "Zero distances",
        "Points on one spot cost nothing together or apart, so clusterings tie, and b1–b2 pass at any ε.",
        "Twelve points on five spots a to e, drawn slightly fanned out. Weights are distances in the plane. "
        "Pairs are + between b and c, c and d, and d and e; all others are −.",
        builders.zero_distances,
    ),
    "no-metric": Demo(
        "Not a pseudometric",
        "Two heavy pairs break the triangle inequality: the theorem is off, but the lower bound still holds.",
        "The chain of groups, with a1–b1 and c3–d3 made + at weight 60.",
        builders.no_metric,
    ),
    "worst-case": Demo(
        "The worst case found",
        "Two heavy + pairs to z draw every walk away from a and c, so the practical test rules out that pair, which "
        "the optimum needs: the answer costs 5 in place of 3.",
        "Found by a hunt for the greatest loss. Weights are distances on a line, with a at 0, b at 1, c and d at 2, "
        "and z at −66; they are not drawn to scale. The + pairs are a–c, a–d, b–c, b–d, b–z and d–z.",
        builders.worst_case,
    ),
    "star": Demo(
        "A star",
        "The triangle LP pays half of each + pair, but a clustering must pay for all of them but one.",
        "The hub is + with each leaf, and the leaves are − with each other. Every weight is 1.",
        builders.star,
    ),
    "clean-groups": Demo(
        "Clean groups and a bad triangle",
        "Each group becomes an atom, so only the three pairs of the triangle x stay in doubt.",
        "Pairs are + inside each group of six, and for x1–x2 and x1–x3; all others are −. Every weight is 1.",
        builders.clean_groups,
    ),
    "heavy-pairs": Demo(
        "Five vertices, no distances",
        "The heavy pairs at e draw every walk away from b and d, so the practical test rules out that pair: the "
        "answer costs 21 in place of 1.",
        "Only c–d is −. The weights are 1000 for a–e, 100 for c–e, 10 for a–c, b–d, b–e and d–e, and 1 for the rest.",
        builders.heavy_pairs,
    ),
    "planted": Demo(
        "Planted groups",
        "The groups are atoms only if there is next to no noise, but they stay the best clustering under much more.",
        "Gaussian clouds in the plane, with distances as weights. Pairs are + inside a cloud and − between "
        "clouds; then each sign is flipped with the chance given as noise.",
        planted,
    ),
}
DEMOS: Mapping[str, Demo] = MappingProxyType(
    {name: replace(demo, suggestions=SUGGESTIONS[name]) for name, demo in _DEMOS.items()}
)

# Some demos come in other sizes, named like "star-8": a title, what the number changes, and the numbers.
_VARIED = {
    "triangle": (
        "One bad triangle, − pair of weight {}",
        "The pairs a–b and b–c are +, with weights 3 and 4. The pair a–c is −, with weight {}.",
        range(2, 11),
    ),
    "star": ("A star with {} leaves", "{recipe}", (2, 3, 4, 6, 8, 12, 20)),
    "clean-groups": ("{} clean groups and a bad triangle", "{recipe}", (2, 4, 8, 12, 16)),
    "heavy-pairs": (
        "Five vertices, stretch {}",
        "{recipe} Then each is cut down to at most {} times the shortest path between its ends.",
        (1, 2, 5, 10, 20, 50, 100),
    ),
}
SIZES: Mapping[str, tuple[int, ...]] = {name: tuple(sizes) for name, (*_, sizes) in _VARIED.items()}
# What a name may be. Menus and messages list only `DEMOS`.
EVERY_DEMO: Mapping[str, Demo] = MappingProxyType(
    dict(DEMOS)
    | {
        f"{name}-{size}": Demo(
            title.format(size),
            f"This is the demo “{DEMOS[name].title}” as a figure of the article varies it.",
            recipe.format(size, recipe=DEMOS[name].recipe),
            partial(DEMOS[name].build, size),
        )
        for name, (title, recipe, sizes) in _VARIED.items()
        for size in sizes
    }
)


@cache
def load_demo(name: str) -> Instance:
    """The demo instance of this name.

    >>> load_demo("karate")
    Instance(n=34)
    """
    if name not in EVERY_DEMO:
        raise InputError(f"There is no demo called {name!r}. The demos are: {', '.join(DEMOS)}.")
    return EVERY_DEMO[name].build()
