"""The words of the proof page. The HTML has every text escaped."""

import html
import re
from collections.abc import Sequence

from pwcc.core import ExactResult, Instance
from pwcc.core.checks import Check, Comparison, Difference, StageCheck, first_broken, summarise_stages
from pwcc.core.checks.dependencies import CITED, Missed, proof_graph
from pwcc.core.checks.witness import Witness
from pwcc.core.plugins.table import STAGES
from pwcc.core.text import count, number

_ROLES = {
    "stated": "As the paper states it",
    "adapted": "What its proof gives for this run",
    "supporting": "A step on the way, or a test of the program",
}


def stages_sentence(stages: Sequence[StageCheck]) -> str:
    """Which stage is the first to be broken, or that none is."""
    broken = first_broken(stages)
    return summarise_stages(stages) if broken is None else f"First broken stage: {broken.stage}."


def difference_html(check: StageCheck, difference: Difference) -> str:
    """What differs, with both values."""
    found, expected = difference.texts
    what = difference.what[0].upper() + difference.what[1:]
    return _box(html.escape(f"{check.headline} {what}:"), f"{found} here, {expected} by the definition")


def stages_html(stages: Sequence[StageCheck]) -> str:
    """Each stage with its status, and what was tested."""
    items = (
        f"<li><b>{check.stage}{' (yours)' * check.own}: {check.status}.</b> "
        f"{html.escape(f'Defined by {STAGES[check.stage].source}. {check.text}')}</li>"
        for check in stages
    )
    return f'<ul class="pwcc-story">{"".join(items)}</ul>'


def _box(markup: str, result: str) -> str:
    return (
        '<div style="padding: 0.3rem 0.7rem; border-radius: 0.4rem; background: rgba(138, 145, 156, 0.12)">'
        f'<p class="pwcc-body">{markup}</p><p class="pwcc-body"><b>{html.escape(result)}</b></p></div>'
    )


def witness_sentence(witness: Witness | None, optimum: ExactResult) -> str:
    """How the witness was made, or why there is none."""
    if witness is None and optimum.optimal:
        return "There is no witness: time ran out in the search for the best clustering that splits no atom."
    if witness is None:
        return (
            "There is no witness: it is built from a true optimum, and time ran out with OPT between "
            f"{number(optimum.lower_bound)} and {number(optimum.cost)}. “Prove the optimum” searches for longer."
        )
    start = f"an optimum of cost {number(witness.optimum_cost, 4)}"
    if witness.optimum != witness.respecting:
        start = (
            f"the best clustering that splits no atom, of cost {number(witness.respecting_cost, 4)} against "
            f"OPT = {number(witness.optimum_cost, 4)}"
        )
    made = f"{start}, which needed no splitting"
    if witness.splits:
        made = f"{start}, after {count(len(witness.splits), 'split')}, and costs {number(witness.cost, 4)}"
    doubt = "" if witness.regular else " Time ran out before every cut was proven strong."
    return (
        "The proof follows one good clustering, the witness, which the algorithm never sees. "
        f"Here it is {made}.{doubt}"
    )


def ties_sentence(key: str) -> str:
    """What a statement's proof uses, and what uses it in turn."""
    graph = proof_graph()
    uses, users = ([graph.nodes[each]["name"] for each in side[key]] for side in (graph.pred, graph.succ))
    uses += filter(None, [CITED.get(graph.nodes[key]["name"])])
    sentences = (("Uses", uses), ("Used by", users))
    return " ".join(f"{verb}: {'; '.join(names)}." for verb, names in sentences if names)


def triangle_sentence(instance: Instance) -> str:
    """Whether the weights are distances."""
    found, claim = instance.triangles, "No pair weighs more than a detour through a third vertex."
    if not found.violated:
        return f"{claim} Here no triangle breaks that, of {found.total:,}."
    return f"{claim} Here that is false in {found.violated:,} of {count(found.total, 'triangle')}; the worst is drawn."


def missed_sentence(missed: Missed, checks: Sequence[Check]) -> str:
    """What a missed assumption takes with it, and what became of those statements."""
    taken = [check for check in checks if check.key in missed.takes]
    groups = {
        "False here": [each for each in taken if each.false_part],
        "Proven for this run in an adapted form": [
            each for each in taken if each.status == "holds as adapted"
        ],
    }
    fates = (f" {fate}: {'; '.join(each.name for each in group)}." for fate, group in groups.items() if group)
    return (
        f"So the paper's proof does not reach {count(len(taken), 'statement')}, picked out on the map: "
        f"{'; '.join(each.name for each in taken)}.{''.join(fates)}"
    )


def _typeset(formula: str) -> str:
    """A formula with the subscripts that plain text lacks."""
    return re.sub(r"\b(?:(d)(C)|(q)([AB])|(E)(adm))\b", r"\1\3\5<sub>\2\4\6</sub>", html.escape(formula))


def sides_html(comparison: Comparison) -> str:
    """A formula above its measured sides. A long one breaks before its relation."""
    left, relation, right = comparison.formula.partition(f" {comparison.relation} ")
    halves = (
        f'<span style="display: inline-block">{_typeset(half)}</span>' for half in (left, relation + right)
    )
    return _box(" ".join(halves), comparison.sides)


def comparisons_html(check: Check) -> str:
    """Every formula of a statement with its sides, verdict, tightest case and scope."""
    items = []
    for place, each in enumerate(check.comparisons, start=1):
        tightest = f"Tightest case: {each.tightest.text}." if each.tightest else ""
        rest = " ".join(filter(None, [each.verdict, tightest, each.scope]))
        items.append(
            f"<li><i>{place}. {_ROLES[each.role]}:</i> {_typeset(each.formula)}<br>"
            f"<b>{html.escape(each.sides)}</b>. {html.escape(rest)}</li>"
        )
    return f'<ul class="pwcc-story">{"".join(items)}</ul>'


def symbols_html(check: Check) -> str:
    """The symbols of a statement, with their meanings on this run."""
    lines = (f"<b>{_typeset(symbol)}</b>: {_typeset(meaning)}" for symbol, meaning in check.symbols)
    return f'<p class="pwcc-caption">{"<br>".join(lines)}</p>'
