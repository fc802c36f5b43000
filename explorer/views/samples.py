"""Sampling clusters, and the cluster-LP solution built from them."""

from markupsafe import Markup

from pwcc.explorer import stage_pictures
from pwcc.explorer.page_parts.html import table
from pwcc.explorer.page_parts.stage_page import explain, stage_page
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.text import stage_sentences

_EXPLANATION = explain(
    "How a cluster is drawn",
    r"""
One draw picks a size $s$, and a stopping time $T$ between $1$ and $r-2$, where $r$ is the order. It then draws $T$
*seeds*, each given the set $U$ of those before it. Last, every atom joins on its own coin:

$$
\Pr[\text{next seed is } u]=\frac{y^s_{U\cup u}}{s\,y^s_U},\qquad
\Pr[\text{the atom of } v\text{ joins}]=\frac{y^s_{U\cup v}}{y^s_U}.
$$

Here $y$ is the linear program's solution, and $y_\emptyset$ its number of clusters. The draws make a *mix* $z$, which
gives each set a mass. With $M$ draws and a small slack $\varepsilon_1$, each draw adds
$y_\emptyset/((1+\varepsilon_1)M)$ to its cluster. That leaves every atom slightly under-covered, and the atom alone
fills the rest. A deficit below $0$ or above $2\varepsilon_1/(1+\varepsilon_1)$ aborts the attempt, and the explorer
tries again with twice the samples. The filling is why the cost $L$ of the mix usually lies above the linear
program's.
""",
    source="Algorithms 2 and 3, and Theorem 1.2",
    symbols="y y∅ r M ε₁ z L",
)


def _constants(view: View) -> Markup:
    return table("Constants", stage_sentences.constants(view.run))


def show(view: View) -> Markup:
    """The page."""
    return stage_page(
        view,
        stage_pictures.SAMPLES,
        _EXPLANATION,
        view.folded("The constants in force", "constants-table", lambda: _constants(view)),
    )
