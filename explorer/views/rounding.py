"""Rounding with exponential clocks."""

from markupsafe import Markup

from pwcc.explorer import stage_pictures
from pwcc.explorer.page_parts.answer import answer
from pwcc.explorer.page_parts.stage_page import explain, stage_page
from pwcc.explorer.page_parts.view import View

_EXPLANATION = explain(
    "How the clocks round",
    r"""
The mix $z$ gives each set $S$ a mass $z_S$. The set gets a clock that rings after an exponential time of that rate,
and every vertex goes to the first set that rings and holds it. Let $x_{uv}$ be how far $z$ separates a pair:
$1$ less the mass of the sets that hold both.

$$
\Pr[u,v\text{ end apart}]=\frac{2x_{uv}}{1+x_{uv}}\le 2x_{uv},\qquad
\Pr[u,v\text{ end together}]\le 1-x_{uv}.
$$

The algorithm's answer is the cheapest of many roundings.
""",
    source="Lemma 2.4",
    symbols="z",
)


def show(view: View) -> Markup:
    """The page."""
    return stage_page(view, stage_pictures.ROUNDING, answer(view), _EXPLANATION)
