"""The initial clustering and its refinement into atoms."""

from markupsafe import Markup

from pwcc.explorer import stage_pictures
from pwcc.explorer.page_parts.html import table
from pwcc.explorer.page_parts.stage_page import explain, stage_page
from pwcc.explorer.page_parts.view import View

_EXPLANATION = explain(
    "How the atoms are cut",
    r"""
The start $\mathcal C^0$ is the cheapest of several pivot runs guided by the triangle LP.
For a vertex $u$ in a cluster $C$, let $d_C(u)$ be the weight of the pairs at $u$ that
$\mathcal C^0$ pays for, and $w(u,C)$ the weight between $u$ and $C$. Summing that over $C$ gives $w(C,C)$, which
therefore counts each pair twice.

$$
u\text{ is marked if } d_C(u)>\tfrac{\beta}{2}\,w(u,C),\qquad
C\text{ shatters if }\sum_{u\text{ marked}} d_C(u)>\tfrac{\beta^2}{20}\,w(C,C).
$$

What is left of each cluster is an *atom*, and so is every vertex that fell out.
""",
    source="Algorithm 1",
    symbols="C⁰ β w LP",
)


def _tests(view: View) -> Markup:
    start, atoms = view.run.initial.partition, view.run.atoms
    rows = [
        {
            "Vertex": name,
            "Starting group": start.labels[v] + 1,
            "Disagreement d": atoms.disagreement[v],
            "Weight to its cluster": atoms.attachment[v],
            "Marked": bool(atoms.marked[v]),
            "Cluster shattered": bool(atoms.shattered[start.labels[v]]),
            "Size of its atom": atoms.partition.sizes[atoms.partition.labels[v]],
        }
        for v, name in enumerate(view.instance.names)
    ]
    return table("Tests of the vertices", rows)


def show(view: View) -> Markup:
    """The page."""
    return stage_page(
        view,
        stage_pictures.ATOMS,
        _EXPLANATION,
        view.folded("Every vertex's test", "atom-table", lambda: _tests(view)),
    )
