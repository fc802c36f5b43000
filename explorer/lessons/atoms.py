"""Exercises on when atoms form and shatter."""

from pwcc.core import Run
from pwcc.core.arrays import pair_sum
from pwcc.explorer.lessons.model import Finding, Lesson, Step, vertices


def _is_atom(run: Run, names: str) -> bool:
    return vertices(run, names) in run.atoms.partition.clusters


def _group_b(run: Run) -> str:
    atoms, members = run.atoms, list(vertices(run, "b1 b2 b3 b4"))
    shares = ", ".join(f"{share:.2f}" for share in atoms.vertex_shares[members])
    return (
        f"The shares of b1 to b4 are {shares}, against β/2 = {atoms.vertex_threshold:.3g}, so "
        f"{atoms.marked[members].sum()} of the four are marked."
    )


def _survivors(_: Run, run: Run) -> Finding:
    kept = _is_atom(run, "a1 a2 a3"), _is_atom(run, "b1 b2 b3 b4")
    return Finding([(True, True), (True, False), (False, False)].index(kept), _group_b(run))


def _b_returns(_: Run, run: Run) -> Finding:
    return Finding(0 if _is_atom(run, "b1 b2 b3 b4") else 1, _group_b(run))


def _under_noise(clean: Run, run: Run) -> Finding:
    before, after = (int((each.atoms.partition.sizes > 1).sum()) for each in (clean, run))
    flipped = pair_sum(clean.instance.signed != run.instance.signed)
    evidence = (
        f"{flipped:.0f} of {run.instance.n * (run.instance.n - 1) // 2:,} signs flipped. Of {before} groups, {after} "
        f"stay whole. The best clustering is {'the same' if run.best == clean.best else 'different'}."
    )
    return Finding(0 if after == before else 1 if after else 2, evidence)


LESSON = Lesson(
    "atoms",
    "When atoms form and shatter",
    "Which groups are glued together for good, and how little noise they bear.",
    (
        "An atom is a lone vertex, or a group so nearly flawless that no later stage splits it.",
        "The tolerance β trades safety for smaller later stages.",
        "In the proven range, a little noise shatters every group.",
    ),
    (
        Step(
            {"demo": "tour"},
            ("bare", "atoms"),
            "How flawless must an atom be? A vertex is marked to leave its cluster of the quick start, C⁰, if its "
            "share of disagreement, the weight it pays over its weight to its cluster, exceeds half the tolerance β.",
            "C⁰ groups a1 to a3 as a, which is flawless. It groups b1 to b4 as b, which has the − pair b1–b4 inside "
            "and one + pair out. Which stay whole?",
            ("Both", "Only a", "Neither"),
            _survivors,
            1,
            "A second test then looks at the cluster: if the disagreement of its marked vertices exceeds β²/20 of its "
            "weight, it shatters, unmarked vertices and all.",
        ),
        Step(
            {"demo": "tour"},
            ("atoms", "tests"),
            "The proofs allow β up to 0.048584. We will go ten times beyond that, to β = 0.5.",
            "Does b stay whole then?",
            ("Yes", "No"),
            _b_returns,
            1,
            "In a group of four, a single wrong pair is a large part of a vertex's weight.",
            {"beta": 0.5},
        ),
        Step(
            {"demo": "tour", "beta": 0.5},
            ("tests", "atoms"),
            "The dashed line on the left is β/2, and the crosses above it are the marked vertices. We will double "
            "β again, to 1.",
            "Does b stay whole now?",
            ("Yes", "No"),
            _b_returns,
            0,
            "Larger atoms make every later stage smaller. But an atom is never split again, and at this β nothing "
            "proves that an optimum keeps it whole.",
            {"beta": 1.0},
        ),
        Step(
            {"demo": "planted", "size": 60, "groups": 3, "noise": 0.0},
            ("atoms", "atoms"),
            "Back at the proven β, here are three flawless groups of 20. We will flip each sign with chance 1%.",
            "How many of the groups stay whole?",
            ("All three", "One or two", "None"),
            _under_noise,
            2,
            "Shattering settles nothing for good, since later stages can join the pieces again. But their pairs must "
            "first pass a test, and at the settings used here some may fail it.",
            {"noise": 0.01},
        ),
    ),
)
