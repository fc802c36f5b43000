"""The paper's statements, measured on the current run."""

from markupsafe import Markup

from pwcc.core.checks import Case, Check, StageCheck, first_broken, summarise
from pwcc.explorer.figures.studies.proof import case_figure, statements_figure, witness_figure
from pwcc.explorer.page_parts.controls import button, checkbox, select, tabs
from pwcc.explorer.page_parts.html import Content, columns, row, say
from pwcc.explorer.page_parts.story import story_values
from pwcc.explorer.page_parts.studies import checks_of, optimum_of, stage_checks_of, witness_of
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.resources import render
from pwcc.explorer.state.actions import Change, ChangePanels
from pwcc.explorer.text import proof_text

WITNESS, STAGES = "witness", "stages"
_CAPTION = "A bar is the left side over the right, in the tightest case. Click a row for its numbers."
_ADAPTED = "“As adapted” is what the same proof gives where an assumption is missing."
_FORMULAS = "Every formula of this statement, and which cases were measured"


def _case(view: View, label: str, case: Case) -> Content:
    """Where a check found something, with a button that selects it."""
    u, v = [*(view.instance.names[vertex] for vertex in case.selection), None, None][:2]
    selects = button("Select", Change({"u": u, "v": v}), title="Follow it on every page.")
    return [
        row(say(f"{label}: {case.text}", "caption"), selects),
        view.chart("case", case_figure(view.drawing, case), f"{label}.", picks=True),
    ]


def _stages(view: View, stages: tuple[StageCheck, ...]) -> Content:
    """The first difference from a definition, if there is one, and what was tested of each stage."""
    broken, listed = first_broken(stages), Markup(proof_text.stages_html(stages))
    if broken is None or (difference := broken.difference) is None:
        return listed
    case = (
        _case(view, "First difference", difference.case) if difference.case and difference.case.sets else None
    )
    return [Markup(proof_text.difference_html(broken, difference)), case, listed]


def _witness(view: View) -> Content:
    """The witness, and how it was made."""
    witness = witness_of(view)
    return [
        say(proof_text.witness_sentence(witness, optimum_of(view))),
        view.chart(WITNESS, witness_figure(view.drawing, witness), "The witness.", picks=True)
        if witness
        else None,
        checkbox(
            "Outline the witness on the stage pages", view.settings.witness, "settings.witness", Change({})
        ),
    ]


def _statement(view: View, check: Check) -> Content:
    """One part of a statement, at its tightest case."""
    parts = {f"{check.key} {place}": each for place, each in enumerate(check.comparisons, start=1)}
    shown = parts.get(view.state.panels.formula, check.decisive)
    choices = [
        (f"Part {k.split()[-1]}", ChangePanels({"formula": k}), each is shown) for k, each in parts.items()
    ]
    verdict = check.verdict if shown is check.decisive else shown.verdict
    return [
        tabs("Formula", choices) if len(parts) > 1 else None,
        say(check.meaning),
        Markup(proof_text.sides_html(shown)),
        None if shown.status == "holds" else say(verdict, "error" if shown.status == "fails" else "caption"),
        _case(view, "Tightest", shown.tightest) if shown.tightest else None,
        say(shown.scope, "caption") if shown.scope else None,
    ]


def _proof(view: View) -> Content:
    checks, stages = {check.key: check for check in checks_of(view)}, stage_checks_of(view)
    failed = [key for key, check in checks.items() if check.status == "fails"]
    key, notice = view.chosen_view([*checks, WITNESS, STAGES])
    key = key or (STAGES if first_broken(stages) else [*failed, WITNESS][0])
    labels = {STAGES: "The stages", WITNESS: "The witness"} | {key: each.name for key, each in checks.items()}
    figure, check = statements_figure(list(checks.values()), key), checks.get(key)
    overview: list[Content] = [
        view.chart("statements", figure, _CAPTION, choices={key: Change({"view": key}) for key in checks}),
        say(f"{_CAPTION} {_ADAPTED}", "caption"),
    ]
    if check is not None:
        overview += [
            Markup(proof_text.symbols_html(check)),
            view.folded(_FORMULAS, "formulas", lambda: Markup(proof_text.comparisons_html(check))),
        ]
    detail = [
        select("Statement", labels, key, "settings.view", Change({}), bare=True),
        _statement(view, check) if check else _stages(view, stages) if key == STAGES else _witness(view),
        render("stage.html#why", **story_values(view)),
    ]
    lead = f"{proof_text.stages_sentence(stages)} {summarise(list(checks.values()))}"
    return [notice, say(lead, "lead"), columns(overview, detail, shares=(3, 2))]


def show(view: View) -> Markup:
    """The page."""
    return view.later("proof", lambda: _proof(view))
