"""Why a walk finds the admissible pairs, and why it can be short."""

from functools import cache

import numpy as np
from markupsafe import Markup

from pwcc.core import Instance, Run
from pwcc.core.generators import planted
from pwcc.core.parameters import PAPER_WALK_LENGTH, PRACTICAL_WALK_LENGTH
from pwcc.core.text import number, power_of_ten
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, Text, answer, example
from pwcc.explorer.article.shapes import Chart, Point, dot, fit, label, line, picture, ticks

STEPS = (0, 1, 2, 5, 10, 50, PAPER_WALK_LENGTH)
PAIRS = {
    "friends": ("tour", "r1", "r2"),
    "rivals": ("tour", "b1", "b4"),
    "strangers": ("tour", "b1", "r1"),
    "leaky": ("worst-case", "a", "c"),
}
SMALL, LARGE = 10, 100  # the groups whose mixing the text compares


def _run(walkers: str, steps: int) -> tuple[Run, tuple[int, ...]]:
    """The run, and the two atoms from which the walks start."""
    demo, *names = PAIRS[walkers]
    run = example(demo, walk_length=steps)
    return run, tuple(int(run.atoms.partition.labels[run.instance.names.index(name)]) for name in names)


def allowance(walkers: str, steps: int) -> float:
    """κΓ, which the pair's weight must stay under."""
    run, pair = _run(walkers, steps)
    return float(10**run.admissible.log10_kappa * run.walk.gamma[pair])


def group(shape: str, size: int) -> Instance:
    """A ring of + pairs, or one group with a fifth of its signs flipped."""
    next_door = np.roll(np.eye(size), 1, axis=0)
    ring = 2 * (next_door + next_door.T) + np.eye(size) - 1
    return Instance(ring) if shape == "ring" else planted(size, groups=1, noise=0.2)


@cache
def steps_to_mix(shape: str, size: int) -> int:
    """The lazy steps after which all walks in a group overlap half as much as endless ones, as §3.4 asks."""
    positive = group(shape, size).positive
    degree = positive.sum(axis=1)
    ends = step = positive / degree[:, None]
    steps = 0
    while ((ends / degree) @ ends.T).min() * degree.sum() < 1 / 2:
        ends, steps = (ends + ends @ step) / 2, steps + 1
    return steps


def _half_disc(at: Point, chance: float, side: int) -> str:
    radius = 36 * np.sqrt(chance)
    arc = f"M{at[0]:.1f} {at[1] - radius:.1f}a{radius:.1f} {radius:.1f} 0 0 {side} 0 {2 * radius:.1f}z"
    return f'<path class="{("first", "second")[side]}" d="{arc}"/>'


def _walks(walkers: str, steps: int) -> Markup:
    run, pair = _run(walkers, steps)
    atoms = np.flatnonzero(~run.walk.isolated)
    members = [run.atoms.partition.clusters[atom][0] for atom in atoms]  # each is a lone vertex
    places = fit(np.asarray(run.instance.coordinates)[members], 32)
    links = run.walk.positive[np.ix_(atoms, atoms)]
    shapes = [
        line(places[link], "plus faint", 1.5 + 3 * links[tuple(link)] / links.max())
        for link in np.argwhere(np.triu(links))
    ]
    if not run.walk.positive[pair]:
        shapes.append(line(places[np.isin(atoms, pair)], "minus"))
    for atom, member, at in zip(atoms, members, places, strict=True):
        shapes += [
            _half_disc(at, run.walk.distribution[start, atom], side) for side, start in enumerate(pair)
        ]
        look = ("first strong", "second strong")[pair.index(atom)] if atom in pair else "quiet"
        above = 36 * np.sqrt(run.walk.distribution[list(pair), atom].max()) + 9
        shapes += [dot(at, 2, "ink"), label((at[0], max(at[1] - above, 8)), run.instance.names[member], look)]
    return picture(
        "The + pairs. At each vertex, two half discs show how likely each walk is to end there.", *shapes
    )


def _test(walkers: str, steps: int) -> Markup:
    run, pair = _run(walkers, steps)
    weight, allowances = run.admissible.weight[pair], [allowance(walkers, each) for each in STEPS]
    top = 2 * np.ceil(max(weight, *allowances) * 0.6)
    chart = Chart(dict(enumerate(map(str, STEPS))), ticks(0, top / 2, top), "Walk length t")
    passes = run.admissible.matrix[pair]
    return picture(
        "κ times the overlap at each walk length, against the pair's weight.",
        chart.axes,
        chart.level(weight, f"its weight: {number(weight, 3)}", 12 if allowances[-1] > weight else -10),
        chart.curve(enumerate(allowances), "ink"),
        chart.mark(
            STEPS.index(steps),
            allowance(walkers, steps),
            "passes" if passes else "fails",
            "good" if passes else "bad",
        ),
    )


def figure(walkers: str, steps: int) -> Scene:
    """Two walks, and the test that their overlap decides."""
    (demo, u, v), (run, pair) = PAIRS[walkers], _run(walkers, steps)
    weight, allowed = run.admissible.weight[pair], allowance(walkers, steps)
    digits = 5 if np.isclose(weight, allowed, rtol=0.01) else 3
    outcome = "is admissible" if run.admissible.matrix[pair] else "is ruled out"
    best = (
        "the best possible"
        if np.isclose(answer(run), run.cost)
        else f"**where {number(run.cost, 3)} is possible**"
    )
    return Scene(
        (
            Panel(f"Sand from {u} (left halves) and {v} (right halves)", _walks(walkers, steps)),
            Panel("κ times their overlap", _test(walkers, steps)),
        ),
        f"The pair {u}–{v} weighs {number(weight, digits)} and κΓ is {number(allowed, digits)}, so **it {outcome}**. "
        f"With this walk, the whole algorithm pays {number(answer(run), 3)}, {best}.",
        Link("Open this test", "admissible", {"demo": demo, "walk_length": steps, "u": u, "v": v}),
    )


def text() -> Text:
    """The words around the figure."""
    practical, paper = example("tour"), example("tour", constants="paper")
    none, _ = _run("leaky", 0)
    in_groups = max(steps_to_mix("group", size) for size in (SMALL, LARGE))
    return Text(
        r"""
The test must keep the pairs of a nearly optimal clustering without knowing that clustering, and still keep little
weight. Signs alone will not do, since a good cluster may hold some − pairs.

Instead, give each atom a heap of sand, as large as its total + weight to other atoms, and let every grain take a
**random walk** along the + pairs, preferring heavy ones. It takes one step, then $t$ lazy steps, in each of which it
stays put half the time. Sand from the same good cluster soon ends in the same places.

Now let each grain from A pick a random grain in the place where it ends. The **overlap** $\Gamma_{AB}$ is the amount
of A's sand that picks a grain from B. Two atoms pass if all the weight between them, of either sign, is below a fixed
factor κ times that:

$$w(A, B) < \kappa \, \Gamma_{AB} .$$
""",
        f"""
**Why little weight passes.** Each grain picks once, so all the overlaps add up to all the sand, which is twice the +
weight between atoms. The atoms, taken as a clustering, pay for that weight, and they cost at most a constant times
OPT. [Lemma 3.1](proved:) So the pairs that pass share a budget of κ times a constant times OPT.
[Strangers](set:walkers=strangers,steps=2) get little of it, and
[a − pair with common friends](set:walkers=rivals,steps=2) gets plenty.

**Why good pairs pass.** In an optimal cluster, at least as much + weight as − weight crosses every cut, or we would
split it there. With distances as weights, a lot of weight crosses every cut, so a lot of + weight does. There is no
bottleneck to hold the sand back, and inside the cluster it spreads nearly evenly within {PAPER_WALK_LENGTH} steps,
*whatever the cluster's size*. [Mixing bound](proved:) In a group with a fifth of its signs flipped, t = {in_groups}
is enough, with {SMALL} vertices or with {LARGE}. Around a ring, which is all bottleneck, {SMALL} vertices need t =
{steps_to_mix("ring", SMALL)} and {LARGE} need t = {steps_to_mix("ring", LARGE)}. [](seen:)

**Why short matters.** Some lazy steps are needed: with [none](set:walkers=leaky,steps=0), the walks from a and c miss
each other, and on that instance the algorithm pays {number(answer(none))} in place of {number(none.cost)}. [](seen:)
But at [each further step](set:walkers=leaky,steps=10) sand leaks out of the cluster, here to the heavy pairs at z,
and κ must make up for it. A constant number of steps needs only a constant κ. The paper's is
{power_of_ten(paper.admissible.log10_kappa)} at ε = {paper.parameters.epsilon:g}; the figure's is
{power_of_ten(practical.admissible.log10_kappa)}, which is why it loses this pair.
""",
        "What if nearly all the sand leaks out?",
        """
The argument has no hold on an atom that has almost all its + weight outside its cluster. So the proof gives up on
those: it takes an optimal clustering, and splits off each atom that keeps less than a small fixed share of its +
weight inside. Because the share is small, that adds at most ε times OPT. [Lemma 3.5](proved:) This is why the
clustering that passes the test is only *nearly* optimal. Each step then keeps at least that share of the sand inside,
and κ is about one over the share, to the power of the steps of both walks.
""",
    )


CHAPTER = Chapter(
    "walk",
    "A short walk finds the pairs",
    "Walks from one good cluster soon overlap, and there is only a constant times OPT of overlap to go round. "
    "[Theorem 3.10 (i, ii)](proved:)",
    text,
    figure,
    (
        Control(
            "walkers",
            "Pair",
            {"friends": "Friends", "rivals": "Common friends", "strangers": "Strangers", "leaky": "A leak"},
            "friends",
            False,
        ),
        Control("steps", "Walk length t", ticks(*STEPS), PRACTICAL_WALK_LENGTH),
    ),
    (
        {"steps": 0},
        {"walkers": "rivals", "steps": 2},
        {"walkers": "strangers"},
        {"walkers": "leaky", "steps": 1},
        {"steps": 10},
    ),
    lesson="walk",
)
