"""Things to try on each demo. The tests hold every sentence to the run at its settings."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Suggestion:
    """A claim about a demo at these settings, which are named as in a link. All others are at their defaults."""

    sentence: str
    settings: Mapping[str, Any]


def _try(sentence: str, **settings: Any) -> Suggestion:
    return Suggestion(sentence, settings)


SUGGESTIONS = {
    "showcase": (
        _try("Tolerate more, β = 1: the flawed group d becomes a fourth large atom.", beta=1.0),
        _try("Cut the walk to t = 0: good pairs are ruled out, and the cost rises.", walk_length=0),
        _try("Be careless, ε = 0.8: fewer pairs and fewer draws, but a dearer answer.", epsilon=0.8),
    ),
    "puzzle": (
        _try("Ask why c and e end up together, and what parting them would cost.", u="c", v="e"),
        _try("At t = 0 one good pair is ruled out, and the cost goes from 9 to 13.", walk_length=0),
    ),
    "tour": (
        _try("At β = 1 the flawed group b survives as a second large atom.", beta=1.0),
        _try("At t = 0 no two neighbours on the ring r may share a cluster.", walk_length=0),
        _try("With the paper's constants, the theorem applies.", constants="paper"),
    ),
    "triangle": (
        _try("Ask why a and b end up apart: theirs is the lightest pair.", u="a", v="b"),
        _try("At t = 0 both + pairs are ruled out, and the cost goes from 3 to 7.", walk_length=0),
    ),
    "chain": (
        _try("At β = 1.5 each square is an atom, and the four form a chain.", beta=1.5),
        _try(
            "At t = 100 the walk has leaked so far that it admits a pair from the chain's two ends.",
            walk_length=100,
        ),
        _try("At t = 297 it is spread so thin that pairs inside a square are lost.", walk_length=297),
    ),
    "karate": (
        _try("At ε = 0.2 no good pair is lost any more, and the rounding is optimal.", epsilon=0.2),
        _try("At t = 30 the walks forget where they began, and the cost rises to 61.", walk_length=30),
    ),
    "florentine": (
        _try("Ask about the Medici: they keep two of their six marriage ties.", u="Medici"),
        _try("At ε = 1 the test loses four good pairs, and the cost goes from 10 to 13.", epsilon=1.0),
    ),
    "les-miserables": (
        _try("At β = 2 five casts of characters become atoms.", beta=2.0),
        _try("At ε = 0.2 the rounding finds the optimum, 113.", epsilon=0.2),
        _try("At t = 100 the test rules out over 50 good pairs.", walk_length=100),
    ),
    "penguins": (
        _try("At β = 1.5 atoms appear: 38 birds become 11 items, at no cost.", beta=1.5),
        _try("At t = 297 the test admits more pairs, and yet loses good ones.", walk_length=297),
    ),
    "line-graph": (
        _try("With the paper's constants, only the six stars are ever drawn.", constants="paper"),
        _try("With one seed for each draw, thousands of stray clusters appear.", order=3, samples=20_000),
    ),
    "zero-distances": (
        _try("b1 and b2 are on one spot, and pass the test even at ε = 1.", epsilon=1.0, u="b1", v="b2"),
        _try("At t = 0 the walks of + pairs never meet, and the cost goes from 30 to 70.", walk_length=0),
    ),
    "no-metric": (
        _try("Even with the paper's constants, the theorem does not apply.", constants="paper"),
        _try("At β = 0.2 the two heavy pairs become atoms.", beta=0.2),
    ),
    "worst-case": (
        _try("Ask why a and c end up apart: the test rules out a pair that the optimum joins.", u="a", v="c"),
        _try("At ε = 0.45 the pair passes, and the cost falls from 5 to 3.", epsilon=0.45),
    ),
    "star": (
        _try("Ask about the hub: it keeps at most two of its 20 leaves.", u="hub"),
        _try("At t = 0 the hub's walk never meets a leaf's, and every + pair is ruled out.", walk_length=0),
    ),
    "clean-groups": (
        _try("Ask why a1 and a2 end up together: they lie in one atom.", u="a1", v="a2"),
        _try("Even the paper's constants admit only the three pairs of the triangle.", constants="paper"),
    ),
    "heavy-pairs": (
        _try("Ask why b and d end up apart: the test rules out a pair that the optimum joins.", u="b", v="d"),
        _try("The paper's κ is so large that it hides the failure, and the cost is 1.", constants="paper"),
    ),
    "planted": (
        _try("Without noise, each of the four groups is an atom.", noise=0.0),
        _try("Flip one sign in 200, and three of the four atoms shatter.", noise=0.005),
        _try("At ε = 1 the test loses 21 good pairs, and the cost rises by a fifth.", epsilon=1.0),
    ),
}
