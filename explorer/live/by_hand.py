"""The first lesson's exercise: the student's own clustering, and then the optimum beside it."""

from typing import Any

from pwcc.core import Partition
from pwcc.core.text import number
from pwcc.explorer.figures.overview.by_hand import GROUPS, by_hand_picture
from pwcc.explorer.figures.parts.drawing import Placement
from pwcc.explorer.resources import render
from pwcc.explorer.session import state
from pwcc.explorer.work.standing import Standing


def own_grouping(size: int) -> tuple[int, ...]:
    """The student's group for each vertex; at first they are all in one."""
    return state.tab().grouping or (0,) * size


def regroup(size: int, clicked: list[Any]) -> None:
    """Move a vertex to the next group."""
    grouping = enumerate(own_grouping(size))
    state.tab().grouping = tuple((group + (vertex in clicked)) % len(GROUPS) for vertex, group in grouping)


def by_hand_parts(placement: Placement, optimum: Partition | None, _: Standing) -> dict[str, Any]:
    """The student's clustering with its cost, and the optimum's too if that is given."""
    instance, groupings = placement.instance, {}
    if optimum is None or state.tab().grouping:
        groupings["Your clustering"] = own_grouping(instance.n)
    if optimum is not None:
        groupings["The optimum"] = tuple(optimum.labels.tolist())
    shown = [
        (
            f"{name} costs {number(instance.cost(Partition(grouping)))}",
            by_hand_picture(placement, grouping, clickable=optimum is None),
        )
        for name, grouping in groupings.items()
    ]
    return {
        "by-hand": render("lesson.html#by_hand", shown=shown),
        "cost": render("header.html#words", text=shown[0][0]),
    }
