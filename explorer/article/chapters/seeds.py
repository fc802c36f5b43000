"""Sampling from a small LP: seeds remove correlation, but errors remain."""

from functools import cache

import numpy as np
from markupsafe import Markup

from pwcc.core import Run
from pwcc.core.arrays import BoolArray
from pwcc.core.budget import Budget
from pwcc.core.checks.sampler_law import pair_chances
from pwcc.core.moments import ClusterMoments
from pwcc.core.text import count, number
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, Text, example
from pwcc.explorer.article.shapes import WIDTH, Chart, Point, dot, label, line, picture, ticks

SEEDS = (0, 1, 2, 4, 10, 38)
_SHOWN = 18
_ANGLES = (np.arange(6) + 0.5) * np.pi / 3
_PLAYERS = 21 * np.column_stack([np.sin(_ANGLES), -np.cos(_ANGLES)])


def _order(seeds: int) -> int:
    """The paper's sampler has at least one seed."""
    return max(seeds, 1) + 2


def _run(seeds: int) -> Run:
    return example("line-graph", order=_order(seeds))


def fans() -> BoolArray:
    """The LP's own clusters."""
    moments = _run(1).relaxation.moments
    assert isinstance(moments, ClusterMoments)
    return moments.sets


@cache
def drawn_cost(seeds: int) -> float:
    """The exact cost of a mix of endlessly many draws, each with at most so many seeds."""
    run = _run(seeds)
    moments = run.relaxation.moments
    chances = (
        pair_chances(moments, run.atoms.partition, _order(seeds), Budget())
        if seeds
        else np.full_like(moments.together, moments.total_mass**-2)
    )
    assert chances is not None
    return run.instance.fractional_cost(moments.total_mass * chances)


def draws(seeds: int) -> list[tuple[BoolArray, tuple[int, ...]]]:
    """The first clusters drawn, each with its seeds."""
    run = _run(seeds)
    if seeds:
        return [(draw.members, draw.seeds) for draw in run.coverage.samples.draws[:_SHOWN]]
    coins = np.random.default_rng(run.seed).random((_SHOWN, run.instance.n))
    return [(row < 1 / run.relaxation.moments.total_mass, ()) for row in coins]


def _is_fan(members: BoolArray) -> bool:
    return bool((fans() == members).all(axis=1).any())


def _games(at: Point, members: BoolArray, seeds: tuple[int, ...] = ()) -> str:
    players, names = _PLAYERS + at, _run(1).instance.names
    look = "good" if _is_fan(members) else "bad"
    games = (
        line([players[int(player) - 1] for player in names[game]], look, 4.2 if game in seeds else 1.4)
        for game in np.flatnonzero(members)
    )
    return "".join([dot(at, 25, "plain faint"), *games, *(dot(player, 1.8, "ink") for player in players)])


def _gallery(seeds: int) -> Markup:
    columns = range(30, WIDTH, 56)
    return picture(
        "The LP's six fans, and the clusters drawn. With more seeds, more of the draws are fans.",
        *(_games((x, 26), fan) for x, fan in zip(columns, fans(), strict=True)),
        label((0, 68), "…and what is drawn (seeds are thick)", "start heading"),
        *(_games((columns[i % 6], 107 + 53 * (i // 6)), *draw) for i, draw in enumerate(draws(seeds))),
    )


def _costs(seeds: int) -> Markup:
    chart = Chart(dict(enumerate(map(str, SEEDS))), ticks(20, 30, 40, 50, 60), "Seeds in a draw, at most")
    planned = _run(1).relaxation.value
    return picture(
        "The cost of the draws falls towards the LP's as seeds are added.",
        chart.axes,
        chart.level(planned, f"the LP: {number(planned)}", 12),
        chart.curve(enumerate(map(drawn_cost, SEEDS)), "bad"),
        chart.mark(SEEDS.index(seeds), drawn_cost(seeds), number(drawn_cost(seeds), 3), "bad"),
    )


def figure(seeds: int) -> Scene:
    """Draws from the line graph's LP, and what they cost."""
    planned, cost = _run(1).relaxation.value, drawn_cost(seeds)
    true = sum(_is_fan(members) for members, _ in draws(seeds))
    given = f"up to {count(seeds, 'seed')}" if seeds > 1 else "one seed" if seeds else "no seed"
    return Scene(
        (
            Panel("The six fans…", _gallery(seeds)),
            Panel("The cost of a mix of many draws", _costs(seeds)),
        ),
        f"With {given}, {true} of these {_SHOWN} draws {'is a fan' if true == 1 else 'are fans'}. A mix of many draws "
        f"costs {number(cost, 3)}, which is **{cost / planned - 1:.0%} more than the LP**.",
        Link(
            "Open these draws" if seeds else "Open the draws with one seed",
            "samples",
            {"demo": "line-graph", "order": _order(seeds), "view": "draws"},
        ),
    )


def text() -> Text:
    """The words around the figure."""
    run = _run(1)
    return Text(
        f"""
Solve a **small LP** in place of the cluster LP. It keeps only totals: $y_u$ is the mass of all clusters that hold
$u$, $y_{{uv}}$ of all that hold both $u$ and $v$, and so on, up to $r$ vertices at a time. If this **order** $r$ is a
constant, the LP has polynomial size. But it no longer lists any clusters. We have to draw them at random, so that
pairs come out together as often as its totals say.

Here is an example, in which a vertex is drawn as a *line*. Six players, the dots, each play one another once, and the
{run.instance.n} games are our vertices. Two games are + if they share a player, and − if not, with every weight 1.
The best mix costs {number(run.relaxation.value)}, and is half of each of six **fans**: all the games of one player.
The sampler is told only the totals. Can it find the fans?
""",
        rf"""
With [no seed](set:seeds=0), each game flips its own coin. Every game is drawn as often as it should be, but the
clusters are junk, because the coins ignore which games belong together.

So first pick one member $a$ of the cluster, the **seed**. Given that, the chance of $v$ is $y_{{av}} / y_a$, which
the small LP knows. With [one seed](set:seeds=1), only the fans of its two players are left, but the coins still blend
those two. A second seed, drawn by the new chances, usually settles which it is. Each seed uses up one of the $r$
places, and the pair needs two, so there can be $r - 2$.

Seeds always help in the end. A vertex starts with at most one bit of uncertainty: in, or out? While its fate is tied
to the others', the next seed uses some of that up, and one bit cannot be used up many times. We do not know *when*
the ties are weak, only that they mostly are, so each draw takes a random number of seeds, repeats allowed.
[Claim 5.3](proved:) Some draws stop early, which is why even [a cap of {SEEDS[-1]}](set:seeds={SEEDS[-1]}) gives
{number(drawn_cost(SEEDS[-1]), 3)}. [](seen:)

A small error remains, and it can be charged to the pairs whose fate was left to the LP. Call those **in doubt**, and
let $W$ be their total weight. Then, up to a constant factor,

$$\text{{extra cost of sampling}} \le \frac{{W}}{{\sqrt{{r}}}} .$$

So twice the doubt needs four times the order. [Lemma 5.4](proved:) The next two chapters exist to make $W$ small.
""",
        "What are the small LP's constraints?",
        r"""
It keeps the totals apart by the size $s$ of the cluster, as $y^s_S$ for each set $S$ of at most $r$ vertices. Every
vertex has a total mass of 1. The totals of any $r$ vertices must fit together as those of real sets do; for example,
$y^s_{uv} \le y^s_u$. And a cluster of size $s$ has $s$ members, so $\sum_v y^s_{S \cup v} = s \, y^s_S$. That last
rule is what makes the chances of the next seed add up to 1. A draw begins by picking a size.
""",
    )


CHAPTER = Chapter(
    "seeds",
    "Sample from a small LP",
    "Seeds remove most of the correlation. The error left is at most about W/√r, where W is the weight in doubt. "
    "[Lemma 5.4](proved:)",
    text,
    figure,
    (Control("seeds", "Seeds in a draw, at most", ticks(*SEEDS), 0),),
    ({"seeds": 1}, {"seeds": 4}, {"seeds": SEEDS[-1]}),
    lesson="seeds",
)
