"""The paper's proof as a map, with each statement measured on the current run."""

from functools import partial

from markupsafe import Markup

from pwcc.core.checks import Case, Check, StageCheck, first_broken, summarise
from pwcc.core.checks.dependencies import MISSED, TRIANGLE, Missed, missed_assumptions
from pwcc.explorer.figures.data.triangle import triangle_figure
from pwcc.explorer.figures.studies.proof import case_figure, witness_figure
from pwcc.explorer.page_parts.controls import button, checkbox, tabs
from pwcc.explorer.page_parts.html import Content, columns, heading, row, say, stack, tag
from pwcc.explorer.page_parts.story import story_values
from pwcc.explorer.page_parts.studies import checks_of, optimum_of, stage_checks_of, witness_of
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.resources import render
from pwcc.explorer.state.actions import Change, ChangePanels
from pwcc.explorer.text import proof_text
from pwcc.explorer.text.proof_map import ROOT, first_to_show, proof_map

WITNESS, STAGES = "witness", "stages"
_OFF_THE_MAP = {STAGES: "The stages", WITNESS: "The witness"}
_FORMULAS = "Every formula of this statement, and which cases were measured"


def _case(view: View, label: str, case: Case) -> tuple[Content, Content]:
    """Where a check found something, with a button that selects it, and its picture."""
    u, v = [*(view.instance.names[vertex] for vertex in case.selection), None, None][:2]
    selects = button("Select", Change({"u": u, "v": v}), "quiet", title="Follow it on every page.")
    picture = view.chart("case", case_figure(view.drawing, case), f"{label}.", picks=True)
    return say([f"{label}: {case.text} ", selects if view.live else None], "caption"), picture


def _stages(view: View, stages: tuple[StageCheck, ...]) -> Content:
    """The first difference from a definition, if there is one, and what was tested of each stage."""
    broken, listed = first_broken(stages), Markup(proof_text.stages_html(stages))
    if broken is None or (difference := broken.difference) is None:
        return listed
    case = difference.case
    words, picture = _case(view, "First difference", case) if case and case.sets else (None, None)
    return [columns([Markup(proof_text.difference_html(broken, difference)), words], picture), listed]


def _witness(view: View) -> Content:
    """The witness, and how it was made."""
    witness, outlined = witness_of(view), view.settings.witness
    words = [
        heading("The witness"),
        say(proof_text.witness_sentence(witness, optimum_of(view))),
        checkbox("Outline the witness on the stage pages", outlined, "settings.witness", Change({}))
        if view.live
        else None,
    ]
    figure = witness_figure(view.drawing, witness) if witness else None
    return columns(words, view.chart(WITNESS, figure, "The witness.", picks=True) if figure else None)


def _triangle(view: View) -> Content:
    """The assumption at the root of the map."""
    worst, words = view.instance.triangles.worst, proof_text.triangle_sentence(view.instance)
    return columns(
        [heading(TRIANGLE), say(words), say(proof_text.ties_sentence(ROOT), "caption")],
        worst and view.chart("triangle", triangle_figure(view.instance, *worst), "The worst triangle."),
    )


def _missed(missed: Missed, checks: tuple[Check, ...]) -> Content:
    return [heading(f"Missed: {missed.lack}"), say(proof_text.missed_sentence(missed, checks))]


def _statement(view: View, check: Check) -> Content:
    """A statement in words, the two sides of one of its parts, and that part's tightest case."""
    parts = {f"{check.key} {place}": each for place, each in enumerate(check.comparisons, start=1)}
    telling = check.false_part if check.status == "does not apply" else None
    shown = parts.get(view.state.panels.formula, telling or check.decisive)
    choices = [
        (f"Part {k.split()[-1]}", ChangePanels({"formula": k}), each is shown) for k, each in parts.items()
    ]
    verdict = check.verdict if shown is check.decisive else shown.verdict
    tightest, picture = _case(view, "Tightest", shown.tightest) if shown.tightest else (None, None)
    symbols = Markup(proof_text.symbols_html(check))
    words = [
        heading(f"{check.name}: {check.title}"),
        say(check.meaning),
        say(proof_text.ties_sentence(check.key), "caption"),
    ]
    sides = [
        tabs("Formula", choices) if len(parts) > 1 else None,
        Markup(proof_text.sides_html(shown)),
        say(verdict, "error" if shown.status == "fails" else "caption"),
        tightest,
    ]
    return [
        columns(words, sides, picture or symbols, shares=(1, 1.15, 1)),
        say(shown.scope, "caption") if shown.scope else None,
        picture and symbols,
        view.folded(_FORMULAS, "formulas", lambda: Markup(proof_text.comparisons_html(check))),
    ]


def _proof(view: View) -> Content:
    checks, stages = checks_of(view), stage_checks_of(view)
    opens = {
        ROOT: partial(_triangle, view),
        STAGES: partial(_stages, view, stages),
        WITNESS: partial(_witness, view),
        **{check.key: partial(_statement, view, check) for check in checks},
        **{each.key: partial(_missed, each, checks) for each in missed_assumptions(checks)},
    }
    # A link to an assumption stays good when a control meets that assumption.
    asked = view.settings.view or ""
    key, notice = view.chosen_view([*opens, asked] if asked.startswith(MISSED) else opens)
    if key not in opens:
        key = STAGES if first_broken(stages) else first_to_show(checks)
    others = (
        button(label, Change({"view": each}), aria_pressed=str(each == key).lower())
        for each, label in _OFF_THE_MAP.items()
    )
    lead = say(f"{proof_text.stages_sentence(stages)} {summarise(checks)}", "lead")
    opened = tag(
        "section.pwcc-statement",
        stack(opens[key](), render("stage.html#why", **story_values(view))),
        aria_label="What is chosen on the map",
    )
    whole = tag("div.pwcc-map", proof_map(checks, view.instance, key), opened)
    return [notice, tag("div.pwcc-proof", tag("header", lead, row(others)), whole)]


def show(view: View) -> Markup:
    """The page."""
    return view.later("proof", lambda: _proof(view))
