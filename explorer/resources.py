"""What the app and the report share in the browser."""

from functools import cache
from importlib.resources import files

# The one button downloads the figure as SVG. Plotly's others zoom, or lead to other hosts.
PLOT_CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage"]],
    "toImageButtonOptions": {"format": "svg"},
    "responsive": True,
}


@cache
def asset(name: str) -> str:
    return files("pwcc.explorer").joinpath("assets", name).read_text(encoding="utf-8")
