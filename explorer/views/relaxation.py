"""The linear program."""

from markupsafe import Markup

from pwcc.core.solvers.cluster.bounded_lp import estimate_size
from pwcc.explorer import stage_pictures
from pwcc.explorer.page_parts.html import Content, say, table
from pwcc.explorer.page_parts.stage_page import explain, stage_page
from pwcc.explorer.page_parts.view import View

_OTHERS = "The other LPs, and the size of the bounded one"
_EXPLANATION = explain(
    "The linear program",
    r"""
A variable $y^s_S$ is the fractional number of clusters of size $s$ that contain the set $S$; $y_S$ adds up the sizes,
and $y_\emptyset$ is the number of clusters. Each vertex has $y_u=1$, pairs in an atom have $y_{uv}=1$, and ruled-out
pairs have $y_{uv}=0$.

$$
\min\ \sum_{+\text{ pairs}} w_{uv}\,(1-y_{uv})\;+\sum_{-\text{ pairs}} w_{uv}\,y_{uv}.
$$

Two more kinds of constraint make the variables behave like counts of real clusters. A cluster of size $s$ has $s$
members, and the number that hold all of $S$ and none of a disjoint set $T$ lies between none and all that hold $S$:

$$
\sum_{u} y^s_{S\cup u}=s\,y^s_S,\qquad 0\le\sum_{T'\subseteq T}(-1)^{|T'|}\,y^s_{S\cup T'}\le y^s_S.
$$

The *order* $r$ is the size of the largest set with a variable. The paper's order exceeds any real number of vertices,
and then this is the program with one variable for each possible cluster, which column generation solves exactly.
""",
    source="§4 and Lemma 4.1",
    symbols="LP y y∅ r w",
)


def _others(view: View) -> Content:
    run, order = view.run, view.settings.lp_order
    values = {
        "Triangle LP, unrestricted": run.certificate.triangle.value,
        "Cluster LP, unrestricted": run.certificate.cluster_lp,
        "This stage's LP": run.relaxation.value,
    }
    rows = [
        {"LP": name, "Value": "out of time" if value is None else value} for name, value in values.items()
    ]
    size = estimate_size(run.atoms.partition.sizes, run.admissible.matrix, order)
    verdict = "too large to solve" if size.too_large else "small enough to choose under Advanced"
    return [table("LPs", rows), say(f"Written out as in §4 at order {order}, the LP has {size}: {verdict}.")]


def show(view: View) -> Markup:
    """The page."""
    return stage_page(
        view,
        stage_pictures.RELAXATION,
        _EXPLANATION,
        view.folded(_OTHERS, "lp-table", lambda: _others(view)),
    )
