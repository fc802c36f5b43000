"""Figures that read like a table: a striped row for each item, with words beside the marks."""

from collections.abc import Sequence

from pwcc.explorer.figures.parts import style
from pwcc.explorer.figures.parts.subplots import Panel, Span, Spec, Subplots


def row_axis(labels: Sequence[str], *, visible: bool = True) -> Spec:
    """A y axis with the rows at 0, 1, 2, … from the top."""
    return {
        "tickvals": list(range(len(labels))),
        "ticktext": list(labels),
        "tickfont": {"size": 14},
        "range": [len(labels) - 0.5, -0.5],
        "visible": visible,
    }


def text_columns(
    subplots: Subplots, x: Span, columns: dict[str, Sequence[str]], yaxis: Spec, size: int = 15
) -> Panel:
    """A panel of equally wide columns of text under their headings. Long text is set small, on several lines."""
    panel = subplots.panel(x=x, xaxis={"visible": False, "range": [-0.5, len(columns) - 0.5]}, yaxis=yaxis)
    subplots.meta |= {"rows": len(yaxis["tickvals"]), "words": panel.x[1:]}  # for panels.js, on a phone
    for place, (heading, cells) in enumerate(columns.items()):
        panel.note(f"<b>{heading}</b>", place, -0.5, yanchor="bottom")
        for row, text in enumerate(cells):
            if text:
                panel.note(text, place, row, font={"size": 12 if "<br>" in text else size})
    return panel


def shade_row(panel: Panel, row: int, colour: str = style.NEUTRAL) -> None:
    """A band across the whole figure."""
    look = {"fillcolor": style.faded(colour, 0.1), "line": {"width": 0}, "layer": "below"}
    panel.shape("rect", (0, 1), (row - 0.48, row + 0.48), xref="paper", **look)
