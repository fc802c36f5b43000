"""The paper's constants against what was enough, and the run across the sliders' ranges."""

from markupsafe import Markup

from pwcc.explorer.page_parts.html import Content, join, say
from pwcc.explorer.page_parts.studies import run_with_optimum
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.pages import theory_constants, theory_sweeps

PICTURES = {
    "constants": ("The constants", theory_constants.constants),
    "mixing": ("Walk length t", theory_constants.mixing),
    "kappa": ("Factor κ", theory_constants.kappa),
    "order": ("Order r", theory_constants.pair_error),
    "map": ("Map of ε and t", theory_sweeps.epsilon_and_walk),
    "beta": ("Sweep of β", theory_sweeps.beta),
}


def show(view: View) -> Markup:
    """The tabs stand apart from the picture, so that a reader can leave a slow one without waiting for it."""
    key, tabs = view.view_tabs({key: label for key, (label, _) in PICTURES.items()})

    def picture() -> Content:
        sentence, rest = PICTURES[key][1](view, run_with_optimum(view))
        return [say(sentence, "lead"), rest]

    return join(tabs, view.later(f"theory-{key}", picture))
