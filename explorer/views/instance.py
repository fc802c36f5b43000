"""The signed, weighted pairs."""

from markupsafe import Markup

from pwcc.demo_data.catalogue import EVERY_DEMO
from pwcc.explorer import stage_pictures
from pwcc.explorer.page_parts.html import Content, say
from pwcc.explorer.page_parts.stage_page import explain, stage_page
from pwcc.explorer.page_parts.view import View

_EXPLANATION = explain(
    "The problem",
    r"""
Split the vertices into any number of clusters so as to pay the least, where $w_{uv}$ is a pair's weight:

$$
\operatorname{obj}(\mathcal C)=\sum_{+\text{ pairs cut}} w_{uv}\;+\sum_{-\text{ pairs joined}} w_{uv}.
$$

The least possible cost is OPT. The weights are a *pseudometric* if $w_{uv}\le w_{ua}+w_{av}$ for all vertices
$u, v, a$; the signs may be anything.
""",
    source="§2.1",
    symbols="OPT w",
)


def _about(view: View) -> Content:
    demo = EVERY_DEMO.get(view.settings.demo)
    return [say(demo.look_for) if demo else None, map(say, view.source.notes)]


def show(view: View) -> Markup:
    """The page."""
    return stage_page(view, stage_pictures.INSTANCE, _about(view), _EXPLANATION)
