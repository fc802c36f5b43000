"""The proof as a map of statements, marked by a run's outcome. On a narrow screen the same markup is a list."""

from collections.abc import Sequence
from dataclasses import dataclass

import networkx as nx
from markupsafe import Markup

from pwcc.core import Instance
from pwcc.core.checks import Check
from pwcc.core.checks.dependencies import RESTS_ON, TRIANGLE, missed_assumptions, proof_graph
from pwcc.core.checks.results import key_of
from pwcc.explorer.figures.studies import proof_layout
from pwcc.explorer.resources import render

ROOT = key_of(TRIANGLE)
# Each outcome's class in the style sheet, and its mark, which tells it apart without colour.
_LOOKS = {
    "holds": ("holds", "✓"),
    "holds as adapted": ("adapted", "≈"),
    "no case to test": ("untested", "○"),
    "not checked": ("untested", "?"),
    "does not apply": ("inapplicable", "–"),
    "rests on a false one": ("undermined", "–"),
    "false here": ("false", "✗"),
    "fails": ("fails", "!"),
}


@dataclass(frozen=True)
class Box:
    """A statement on the map. `ratio` is its left side over its right, and `lit` its tie to what is chosen."""

    key: str
    name: str
    title: str
    outcome: str
    ratio: float | None
    lit: bool

    @property
    def number(self) -> str:
        """What the box has room for of the name: "3.7" of "Claim 3.7", and nothing of "Mixing bound"."""
        rest = self.name.split()[1]
        return rest if rest[0].isdigit() else ""


def outcomes(checks: Sequence[Check], instance: Instance) -> dict[str, str]:
    """Each statement's status, made finer where it does not apply: it may be false, or rest on a false one."""
    found = {ROOT: "holds" if instance.pseudometric else "false here"}
    by_key, graph = {check.key: check for check in checks}, proof_graph()
    for key in nx.topological_sort(graph):
        if (check := by_key.get(key)) is None:
            continue
        found[key] = check.status
        if check.status == "does not apply" and check.false_part:
            found[key] = "false here"
        elif check.status == "does not apply" and any(_broken(found[used]) for used in graph.pred[key]):
            found[key] = "rests on a false one"
    return found


def _broken(outcome: str) -> bool:
    return outcome in ("fails", "false here", "rests on a false one")


def first_to_show(checks: Sequence[Check]) -> str:
    """A statement that fails; or else the first false one that is not about distances alone; or else the theorem."""
    distances = RESTS_ON["Distances"]
    failed = [check for check in checks if check.status == "fails"]
    false = [each for each in checks if each.status == "does not apply" and each.false_part]
    return [*failed, *(each for each in false if each.name not in distances), checks[-1]][0].key


def _lit(checks: Sequence[Check], chosen: str) -> set[str]:
    """A statement with all that rests on it and all that it rests on, or what a missed assumption takes."""
    graph = proof_graph()
    if chosen in graph:
        return {chosen, *nx.ancestors(graph, chosen), *nx.descendants(graph, chosen)}
    return next((set(each.takes) for each in missed_assumptions(checks) if each.key == chosen), set(graph))


def proof_map(checks: Sequence[Check], instance: Instance, chosen: str) -> Markup:
    """`chosen` is the key of a statement or of a missed assumption; with any other, nothing is picked out."""
    graph, layout = proof_graph(), proof_layout.proof_layout()
    found, lit = outcomes(checks, instance), _lit(checks, chosen)
    boxes = {ROOT: Box(ROOT, TRIANGLE, "The triangle inequality", found[ROOT], None, ROOT in lit)}
    for check in checks:
        ratio = check.decisive.ratio
        boxes[check.key] = Box(check.key, check.name, check.title, found[check.key], ratio, check.key in lit)
    arrows = [
        (path, "broken" if _broken(found[start]) and _broken(found[end]) else "sound", {start, end} <= lit)
        for (start, end), path in layout.arrows.items()
    ]
    return render(
        "proof.html#map",
        stages={stage: [boxes[key_of(name)] for name in names] for stage, names in RESTS_ON.items()},
        rests_on={key: [boxes[used].name for used in graph.pred[key]] for key in graph},
        arrows=sorted(arrows, key=lambda arrow: arrow[2]),
        layout=proof_layout,
        centres=layout.centres,
        looks=_LOOKS,
        present=[outcome for outcome in _LOOKS if outcome in found.values()],
        missed=missed_assumptions(checks),
        chosen=chosen,
    )
