"""The problem, and weights that are distances."""

import numpy as np
from markupsafe import Markup

from pwcc.core import Instance, Partition
from pwcc.core.text import number
from pwcc.demo_data import load_demo
from pwcc.demo_data.catalogue import SIZES
from pwcc.explorer.article.model import Chapter, Control, Link, Panel, Scene, Text
from pwcc.explorer.article.shapes import WIDTH, Bar, bars, label, line, picture, vertex

_CLUSTERINGS = [Partition(labels) for labels in ([0, 0, 0], [0, 1, 1], [0, 0, 1], [0, 1, 2], [0, 1, 0])]
_SCALE, _BASE = 30, 165  # pixels for a unit of weight, and the height of the − pair


def _triangle(instance: Instance) -> Markup:
    ab, ac, bc = instance.weights[np.triu_indices(3, 1)]
    a, c = (np.array([WIDTH / 2 + side * ac * _SCALE / 2, _BASE]) for side in (-1, 1))
    if instance.pseudometric:
        along = (ab**2 - bc**2 + ac**2) / (2 * ac)
        # A flat triangle is lifted a little, so that its three sides can be told apart.
        from_a = from_c = a + _SCALE * np.array([along, -max(np.sqrt(max(ab**2 - along**2, 0)), 0.4)])
        gap = ""
    else:
        from_a, from_c = a + _SCALE * ab * np.array([0.96, -0.28]), c + _SCALE * bc * np.array([-0.98, -0.21])
        gap = label((from_a + from_c) / 2 - (0, 34), "b cannot be in both places", "bad strong")
    return picture(
        "The triangle to scale." if instance.pseudometric else "The two + sides are too short to meet.",
        line([a, from_a], "plus", 3),
        line([c, from_c], "plus", 3),
        line([a, c], "minus", 3),
        label((a + from_a) / 2 + (-17, -14), f"+{ab:g}", "plus strong"),
        label((c + from_c) / 2 + (17, -14), f"+{bc:g}", "plus strong"),
        label((a + c) / 2 + (0, 20), f"−{ac:g}", "minus strong"),
        *map(vertex, (a, from_a, from_c, c), "abbc"),
        gap,
    )


def _bill(instance: Instance, clustering: Partition, least: float, most: float) -> Bar:
    cost, names = instance.cost(clustering), instance.names
    paid = " and ".join(
        f"{names[u]}–{names[v]}" for u, v in np.argwhere(np.triu(instance.disagreements(clustering)))
    )
    groups = " ".join("{" + ", ".join(group) + "}" for group in instance.named(clustering))
    return Bar(
        f"{groups} pays for {'every pair' if paid.count('and') == 2 else paid}",
        f"{'OPT = ' * (cost == least)}{number(cost)}",
        cost / most,
        "good" if cost == least else "plain",
    )


def figure(across: int) -> Scene:
    """The smallest instance that must pay, with a − pair of this weight."""
    instance = load_demo(demo := f"triangle-{across}")
    ab, bc = instance.weights[0, 1], instance.weights[1, 2]
    least, most = min(map(instance.cost, _CLUSTERINGS)), ab + bc + max(SIZES["triangle"])
    verdict = (
        f"The weights are distances: {across} is at most {ab:g} + {bc:g}, and the triangle closes."
        if instance.pseudometric
        else f"**The weights are no longer distances:** {across} is more than {ab:g} + {bc:g}."
    )
    return Scene(
        (
            Panel("The weights, drawn as lengths", _triangle(instance)),
            Panel("All five clusterings", bars(_bill(instance, each, least, most) for each in _CLUSTERINGS)),
        ),
        f"Every clustering pays for some pair, and the cheapest pays {least:g}. {verdict}",
        Link("Open this triangle", "instance", {"demo": demo}),
    )


def text() -> Text:
    """The words around the figure."""
    return Text(
        """
Every pair of vertices has a sign and a weight. A **+ pair** wants to share a cluster, and a **− pair** wants not to.
A clustering pays the weight of each pair that it lets down. Nobody fixes the number of clusters; we just want the
least cost, which is called **OPT**.

The wishes can contradict each other. If a likes b and b likes c, but a dislikes c, then someone must be let down. A
large instance is a tangle of such triangles, too hard to solve exactly.
""",
        r"""
The paper makes one assumption. The signs can be anything, but the weights behave like distances: they obey the
**triangle inequality**,

$$w_{uv} \le w_{ua} + w_{av} .$$

Make the − pair [too heavy](set:across=10) and the triangle no longer closes. A weight may be zero, which is why the
paper says *pseudo*metric. And “far” does not mean “apart”: only the sign says what a pair wants, and the weight says
how much.

Read the inequality as “a heavy pair cannot hide”. If u–v is heavy, then every other vertex has a pair at least half
as heavy with u or with v. That will let us judge a whole cluster from what a few of its vertices see.
""",
    )


CHAPTER = Chapter(
    "problem",
    "Wishes that contradict",
    "Pay for each + pair that you cut and each − pair that you join. The weights are distances.",
    text,
    figure,
    (Control("across", "Weight of the − pair", {size: str(size) for size in SIZES["triangle"]}, 5),),
    ({"across": 2}, {"across": 10}),
    lesson="cost",
)
