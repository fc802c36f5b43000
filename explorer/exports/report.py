"""A run as one HTML file that needs no server and no network."""

from markupsafe import Markup
from plotly.offline import get_plotlyjs

from pwcc.core.checks import check_run, check_stages, summarise, summarise_stages
from pwcc.core.formats.common.notes import Note
from pwcc.explorer.figures.parts.drawing import Drawing
from pwcc.explorer.inputs.source import Source
from pwcc.explorer.overview import CARDS
from pwcc.explorer.resources import asset, modules, render
from pwcc.explorer.stage_pictures import STAGES, Picture
from pwcc.explorer.text import scores, stage_sentences
from pwcc.explorer.text.answer_tables import cluster_rows, unsure_rows
from pwcc.explorer.text.why import tell

_MOST_MOVES = 10


def report_html(drawing: Drawing, source: Source) -> str:
    """The overview, every stage's pictures and the measured statements, with the scripts inside the page."""
    run, checks = drawing.run, check_run(drawing.run)

    def figure(picture: Picture) -> Markup:
        # Inside a script element, JSON needs no escape but this one.
        return Markup(picture.figure(drawing).json.replace("<", "\\u003c"))

    statements = [
        {
            "Statement": f"{check.name}: {check.title}",
            "Formula": check.decisive.formula,
            "Measured": check.decisive.sides,
            "Verdict": check.verdict,
        }
        for check in checks
    ]
    return str(
        render(
            "report.html",
            drawing=drawing,
            source=source,
            marks=scores.scale(run),
            cards=CARDS,
            stages=STAGES,
            figure=figure,
            story=tell(run, drawing.selection) if drawing.selection else None,
            verdict=f"{summarise_stages(check_stages(run))} {summarise(checks)}",
            statements=statements,
            constants=stage_sentences.constants(run),
            clusters=cluster_rows(run.instance, run.best),
            unsure=unsure_rows(run.instance, run.best)[:_MOST_MOVES],
            # Advice on flags is of no use to whoever is sent the file.
            notes=[note.fact if isinstance(note, Note) else note for note in source.notes + run.notes],
            style=Markup(
                "".join(asset(f"css/{name}.css") for name in ("shared", "overview", "scale", "report"))
            ),
            plotly=Markup(get_plotlyjs()),
            modules={"imports": modules("report.js")},
        )
    )
