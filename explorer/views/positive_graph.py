"""The positive inter-atom graph and its random walk."""

from markupsafe import Markup

from pwcc.explorer import stage_pictures
from pwcc.explorer.page_parts.html import table
from pwcc.explorer.page_parts.stage_page import explain, stage_page
from pwcc.explorer.page_parts.view import View

_EXPLANATION = explain(
    "How the walk moves",
    r"""
Two atoms $A, B$ are joined by an edge of weight $w^+(A,B)$, the total weight of the + pairs between them. An atom's
*degree* $d(A)$ adds up its edges. The walk takes one plain step $P$, then $t$ lazy ones that stay put half the time:

$$
P(A,B)=\frac{w^+(A,B)}{d(A)},\qquad Q=P\left(\frac{I+P}{2}\right)^{t}.
$$

Row $A$ of $Q$ says where a walk from $A$ ends. Atoms of degree zero take no part.
""",
    source="§3.5",
    symbols="w⁺ t",
)


def _degrees(view: View) -> Markup:
    walk, sizes = view.run.walk, view.run.atoms.partition.sizes
    ends = walk.distribution[view.drawing.walk_start]
    rows = [
        {"Atom": name, "Vertices": sizes[a], "Degree": walk.degree[a], "Chance the walk ends here": ends[a]}
        for a, name in enumerate(view.drawing.atom_names)
    ]
    return table("Degrees of the atoms", rows)


def show(view: View) -> Markup:
    """The page."""
    return stage_page(
        view,
        stage_pictures.POSITIVE_GRAPH,
        _EXPLANATION,
        view.folded("Every atom's degree", "degree-table", lambda: _degrees(view)),
    )
