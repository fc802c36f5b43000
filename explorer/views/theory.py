"""The paper's constants against what was enough, and the run across the sliders' ranges."""

from markupsafe import Markup

from pwcc.explorer.menu import THEORY_VIEWS
from pwcc.explorer.page_parts.html import Content, join, say
from pwcc.explorer.page_parts.studies import run_with_optimum
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.views import theory_constants, theory_sweeps

PICTURES = {
    "constants": theory_constants.constants,
    "mixing": theory_constants.mixing,
    "kappa": theory_constants.kappa,
    "order": theory_constants.pair_error,
    "map": theory_sweeps.epsilon_and_walk,
    "beta": theory_sweeps.beta,
}


def show(view: View) -> Markup:
    """The tabs stand apart from the picture, so that a reader can leave a slow one without waiting for it."""
    key, tabs = view.view_tabs(THEORY_VIEWS)

    def picture() -> Content:
        sentence, rest = PICTURES[key](view, run_with_optimum(view))
        return [say(sentence, "lead"), rest]

    return join(tabs, view.later(f"theory-{key}", picture))
