"""The exact solver with one of its routes switched off, to see what that route is worth."""

import time
from contextlib import AbstractContextManager, nullcontext
from typing import Any
from unittest.mock import patch

from pwcc.core.budget import Budget
from pwcc.core.solvers.branching import priced_root
from pwcc.core.solvers.branching.branch_and_cut import ListedNode
from pwcc.core.solvers.branching.part_search import PartSearch
from pwcc.core.solvers.inequalities import ascent
from pwcc.core.solvers.pricing.sdp_pricing import SdpListing
from pwcc.core.solvers.search.incumbent import Incumbent


def _idle(node: object, incumbent: object, budget: Budget) -> list[object]:
    budget.report("")
    time.sleep(0.02)
    return [node]


def _search_only(node: ListedNode, incumbent: Incumbent, budget: Budget) -> list[object]:
    """About a second of the exact-cover search, which cannot be interrupted."""
    return [] if node.search(incumbent, 10**9) else _idle(node, incumbent, budget)


def _nothing(*_: object) -> None:
    return None


_PATCHES: dict[str, tuple[Any, str, Any]] = {
    "inequalities": (PartSearch, "ascend", _nothing),
    "inequality-branching": (ascent, "_MAX_NODES", 1),
    "triangles": (PartSearch, "bound_by_triangles", _nothing),
    "triangle-branching": (PartSearch, "branch_on_triangles", _nothing),
    "cluster-lp": (priced_root.PricedRoot, "expand", _idle),
    "semidefinite": (SdpListing, "advance", _nothing),
    "listing": (priced_root, "list_sets", _nothing),
    "branch-and-cut": (ListedNode, "expand", _search_only),
}
ABLATIONS = [f"no-{route}" for route in _PATCHES]


def switched_off(solver: str) -> AbstractContextManager[object]:
    """For the length of the block, the route that this name leaves out."""
    return patch.object(*_PATCHES[solver.removeprefix("no-")]) if solver in ABLATIONS else nullcontext()
