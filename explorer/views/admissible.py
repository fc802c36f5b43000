"""The pairs of atoms that may share a cluster."""

import numpy as np
from markupsafe import Markup

from pwcc.explorer import stage_pictures
from pwcc.explorer.page_parts.html import table
from pwcc.explorer.page_parts.stage_page import explain, stage_page
from pwcc.explorer.page_parts.view import View

_LOST = "Pairs of the best clustering that are ruled out"
_EXPLANATION = explain(
    "How a pair is tested",
    r"""
Start one walk at atom $A$ and one at $B$. Their overlap $\Gamma$ counts the chance $Q$ that both end at the same
atom $K$, scaled by the degrees $d$. The pair is *admissible* if its total weight $w(A,B)$, of either sign, is below a
factor $\kappa$ times that:

$$
\Gamma_{AB}=d(A)\,d(B)\sum_K\frac{Q(A,K)\,Q(B,K)}{d(K)},\qquad w(A,B)<\kappa\,\Gamma_{AB}.
$$

The practical constants take $\kappa=4/\varepsilon$.
""",
    source="Definition 3.9",
    symbols="Γ κ w ε",
)


def _lost_pairs(view: View) -> Markup:
    run = view.run
    names, atom = run.instance.names, run.atoms.partition.labels
    rows = [
        {
            "Vertex": names[u],
            "With": names[v],
            "Signed weight": run.instance.signed[u, v],
            "Margin of their atoms": run.admissible.margin[atom[u], atom[v]],
        }
        for u, v in np.argwhere(np.triu(run.lost_pairs))
    ]
    return table("Pairs that are ruled out", rows)


def show(view: View) -> Markup:
    """The page."""
    return stage_page(
        view,
        stage_pictures.ADMISSIBLE,
        _EXPLANATION,
        view.folded(_LOST, "lost-table", lambda: _lost_pairs(view)),
    )
