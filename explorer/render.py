"""From a state and the results so far to everything that a browser shows. This needs no Streamlit and no browser."""

from importlib import import_module
from typing import Any

from pwcc.explorer.figures.parts.figure import Json
from pwcc.explorer.menu import TITLES
from pwcc.explorer.page_parts.edition import Edition
from pwcc.explorer.page_parts.frame import frame_parts, progress_parts
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.state.model import State
from pwcc.explorer.work.results import FinishedResults, Results
from pwcc.explorer.work.run_status import RunStatus

# A page's module is named like its path.
PAGES = {page: import_module(f"pwcc.explorer.views.{page or 'overview'}").show for page in TITLES}


def render_page(
    state: State, results: Results, status: RunStatus | None = None, edition: Edition | None = None
) -> View:
    """The view of a state's page, without the frame around it."""
    view = View(state, results, status, edition)
    view.part("page", lambda: PAGES[state.page](view))
    return view


def render(
    state: State,
    results: Results | None = None,
    status: RunStatus | None = None,
    edition: Edition | None = None,
) -> View:
    """The view of a state, with its `parts`. Without `results`, all that it needs is computed on the spot."""
    view = render_page(state, results or FinishedResults(), status, edition)
    view.parts |= frame_parts(view) | progress_parts(view, view.status)
    return view


def render_figure(state: State, results: Results, status: RunStatus) -> dict[str, Any]:
    """Just the page's figures that can be drawn from the stages so far."""
    parts = render_page(state, results, status).parts
    return {name: part for name, part in parts.items() if isinstance(part, Json)}
