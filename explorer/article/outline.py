"""The article's opening, and the stages in the order that they run."""

from dataclasses import dataclass

SUBTITLE = "Clustering within 2 + ε of the best, when the weights are distances"
SOURCE = (
    "A guide to “Pseudometric-Weighted Correlation Clustering via Spectral Preclustering”, by Chenglin Fan, "
    "Dahoon Lee and Euiwoong Lee."
)
SUMMARY = "summary"  # the closing section's name in links

RESULT = r"""
Some pairs of things belong together, and others apart. Which grouping goes least against these wishes? That is
**correlation clustering**. When the weight of each wish is a distance, the best algorithm known could promise a cost
of **10/3** times the optimum. [](cited:) Fan, Lee and Lee bring that down to **2 + ε**, for any fixed ε > 0, in
polynomial time and with high probability. [Theorem 1.1](proved:)
"""

PLAN = r"""
Their algorithm takes the steps below. Read in that order, the early ones seem to have no purpose. So after the
problem and the old method, we will go *backwards*: from a rounding that loses only 2, to what it needs, to what that
needs. You need only know what a graph and a linear program are.
"""

KEY = r"""
Three marks say how we know things. [](proved:) means that the paper proves it, and opens that step of the proof.
[](cited:) means that the paper takes it from other work. [](seen:) means only that it happens here, as does all that
a figure shows. The figures run the real algorithm, and open in this explorer. The paper's constants are
astronomically large, so most of them use small **practical** ones, which carry no guarantee.
"""


@dataclass(frozen=True)
class Stop:
    """A stage of the algorithm, with the key of the chapter that explains it."""

    name: str
    chapter: str
    reason: str


ROUTE = (
    Stop(
        "Quick start", "pivot", "gives a rough clustering, within a constant of OPT, to cut the atoms from."
    ),
    Stop("Atoms", "atoms", "take the pairs inside clean groups out of doubt."),
    Stop(
        "Walks and the test",
        "walk",
        "take most other pairs out of doubt, until what is left weighs a constant times OPT.",
    ),
    Stop(
        "Small LP",
        "seeds",
        "stands in for the cluster LP, which is strong enough but has too many variables.",
    ),
    Stop(
        "Sampling",
        "seeds",
        "turns the small LP into a mix of real clusters, with an error bounded by the weight in doubt.",
    ),
    Stop("Rounding", "rounding", "turns the mix into one clustering, for at most twice the cost on average."),
)
