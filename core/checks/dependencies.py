"""What rests on what in the paper's proofs, and what a run's missing assumptions take with them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import networkx as nx

from pwcc.core.checks.results import Check, key_of

TRIANGLE = "Triangle inequality"
MISSED = "missed-"  # starts the key of a missed assumption, as in "missed-kappa"

# By stage: each statement, with those that its proof uses. Where a proof averages the triangle inequality over a
# set, that is Proposition 2.1. The initialisation event is the start bound's.
RESTS_ON: dict[str, dict[str, tuple[str, ...]]] = {
    "Distances": {
        "Proposition 2.3": (TRIANGLE,),
        TRIANGLE: (),
        "Proposition 2.1": (TRIANGLE,),
        "Proposition 2.2": ("Proposition 2.1",),
    },
    "Atoms": {
        "Start bound": (TRIANGLE,),
        "Lemma 3.1": ("Start bound",),
        "Lemma 3.2": ("Proposition 2.2",),
        "Lemma 3.3": ("Proposition 2.1", "Proposition 2.2", "Lemma 3.2"),
        "Lemma 3.4": ("Proposition 2.1", "Proposition 2.2", "Lemma 3.3"),
    },
    "The walk": {
        "Lemma 3.5": ("Lemma 3.1", "Lemma 3.4"),
        "Claim 3.6": ("Proposition 2.2", "Lemma 3.5"),
        "Claim 3.7": ("Proposition 2.3", "Lemma 3.5"),
        "Claim 3.8": ("Claim 3.7",),
        "Mixing bound": ("Claim 3.6", "Claim 3.8"),
        "Local certificate": ("Claim 3.7", "Mixing bound"),
    },
    "Admissible pairs, LP": {
        "Theorem 3.10 (iii)": ("Lemma 3.1",),
        "Theorem 3.10 (i, ii)": ("Lemma 3.5", "Local certificate"),
        "Lemma 4.1": ("Theorem 3.10 (i, ii)",),
    },
    "Sampling": {
        "Claim 5.1": (),
        "Lemma 5.2": ("Claim 5.1",),
        "Claim 5.3": ("Claim 5.1",),
        "Lemma 5.4": (TRIANGLE, "Theorem 3.10 (iii)", "Claim 5.3"),
        "Lemma 5.5": ("Lemma 4.1", "Lemma 5.2", "Lemma 5.4"),
        "Lemma 5.6": ("Proposition 2.2",),
    },
    "The mix, rounding": {
        "Abort bound": ("Lemma 5.2",),
        "Theorem 1.2": (
            "Start bound",
            "Lemma 3.1",
            "Theorem 3.10 (iii)",
            "Lemma 5.5",
            "Lemma 5.6",
            "Abort bound",
        ),
        "Theorem 1.1": ("Theorem 1.2", "Lemma 2.4"),
        "Lemma 2.4": (),
    },
}

# What a proof takes from elsewhere, without proving it.
CITED = {
    "Start bound": "the authors' earlier paper, which proves it",
    "Mixing bound": "Cheeger's inequality",
    "Claim 5.3": "Pinsker's inequality",
    "Abort bound": "Chernoff's bound",
    "Theorem 1.2": "Hoeffding's inequality",
    "Theorem 1.1": "Markov's inequality",
}


@cache
def proof_graph() -> "nx.DiGraph[str]":
    """The statements by key, each with its `name` and `stage`, and an arrow to each one whose proof uses it.

    >>> sorted(proof_graph().predecessors("claim-3.7"))
    ['lemma-3.5', 'proposition-2.3']
    """
    graph: nx.DiGraph[str] = nx.DiGraph()
    for stage, statements in RESTS_ON.items():
        graph.add_nodes_from((key_of(name), {"name": name, "stage": stage}) for name in statements)
    for statements in RESTS_ON.values():
        graph.add_edges_from((key_of(used), key_of(name)) for name in statements for used in statements[name])
    nx.freeze(graph)
    return graph


@dataclass(frozen=True)
class Missed:
    """An assumption that a run misses, and the keys of the statements that do not apply for lack of it."""

    key: str
    lack: str
    takes: tuple[str, ...]


def missed_assumptions(checks: Sequence[Check]) -> list[Missed]:
    """The assumptions that the run misses, in the order in which the proof first needs them.

    They are read from the checks, which know what part of a statement a later proof uses. A large β takes
    Lemma 3.5, for example, but not Claim 3.6, which needs only that lemma's cuts.
    """
    takes: dict[tuple[str, str], dict[str, None]] = {}
    for check in checks:
        for part in check.comparisons:
            if part.role == "stated":
                for assumption in zip(part.missing_keys, part.missing, strict=True):
                    takes.setdefault(assumption, {})[check.key] = None
    return [Missed(MISSED + key, lack, tuple(keys)) for (key, lack), keys in takes.items()]
