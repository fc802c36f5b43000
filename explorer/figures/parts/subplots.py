"""A figure of several panels."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pwcc.explorer.figures.parts.figure import Figure
from pwcc.explorer.figures.parts.style import FREE, MARKER_TEXT, NEUTRAL, TEXT, faded

Spec = dict[str, Any]
Span = tuple[float, float]

_CLEAR = "rgba(0,0,0,0)"
_FONT = "Source Sans, system-ui, sans-serif"
_AXIS = {
    "fixedrange": True,
    "automargin": True,
    "zeroline": False,
    "exponentformat": "power",
    "minexponent": 6,
    "showgrid": False,
    "tickangle": 0,
    "ticklabeloverflow": "allow",  # Otherwise Plotly lays out the page again for each label.
    "gridcolor": faded(NEUTRAL, 0.2),
    "tickfont": {"size": 13},
}


def axis(title: str = "", **options: Any) -> Spec:
    """An axis with a title, and any other of Plotly's options."""
    return {"title": {"text": title, "standoff": 10, "font": {"size": 14}}, **options}


def _room(spec: Spec, *, lengthwise: bool) -> int:
    """The pixels between an axis and the edge of the figure, for tick labels along or across it."""
    if not spec.get("visible", True):
        return 0
    ticks = 0
    if spec.get("showticklabels", True):
        letters = min(14, max((len(str(text)) for text in spec.get("ticktext", ())), default=4))
        ticks = round(12 + 0.54 * spec["tickfont"].get("size", 13) * letters) if lengthwise else 32
    return max(48, ticks + 31) if spec.get("title", {}).get("text") else ticks


@dataclass(frozen=True)
class Frame:
    """One frame of a replay: what happens, and the moving traces, the same ones in every frame."""

    caption: str
    traces: list[Spec]
    axes: Spec = field(default_factory=dict)  # changes to the axes, by name


@dataclass
class Subplots:
    """Collects the panels' traces, shapes and axes until `figure` is called."""

    traces: list[Spec] = field(default_factory=list)
    shapes: list[Spec] = field(default_factory=list)
    annotations: list[Spec] = field(default_factory=list)
    axes: Spec = field(default_factory=dict)
    groups: list[Spec] = field(default_factory=list)  # the panels that are stacked or exported as one
    left: int | None = None  # the left margin, if it is not to follow the labels
    meta: Spec = field(default_factory=dict)  # more for the browser

    def panel(
        self,
        title: str = "",
        *,
        x: Span = (0, 1),
        y: Span = (0, 1),
        xaxis: Spec | None = None,
        yaxis: Spec | None = None,
        square: bool = False,
    ) -> "Panel":
        """Add a panel over this part of the figure. `square` gives both axes the same scale.

        A panel without a title belongs with the one before it.
        """
        suffix = str(len(self.axes) // 2 + 1) if self.axes else ""
        panel = Panel(self, f"x{suffix}", f"y{suffix}")
        equal = {"scaleanchor": panel.x} if square else {}
        self.axes[f"xaxis{suffix}"] = {**_AXIS, "domain": x, "anchor": panel.y, **(xaxis or {})}
        self.axes[f"yaxis{suffix}"] = {**_AXIS, "domain": y, "anchor": panel.x, **equal, **(yaxis or {})}
        if title or not self.groups:
            self.groups.append({"title": html.unescape(re.sub("<[^>]*>", " ", title)), "axes": []})
        self.groups[-1]["axes"].append(suffix)
        if title:
            place = {"xref": f"{panel.x} domain", "yref": f"{panel.y} domain", "yanchor": "bottom"}
            panel.note(f"<b>{title}</b>", 0.5, 1, font={"size": 14}, **place)
        return panel

    def _margin(self) -> Spec:
        """About the room that the labels need. Plotly adds what is missing, but draws everything again each time."""
        left, bottom = 14, 8
        for name, across in self.axes.items():
            if name.startswith("x"):
                down = self.axes[f"y{name[1:]}"]
                if down["domain"][0] == 0:
                    bottom = max(bottom, _room(across, lengthwise=across.get("tickangle") == -90))
                if across["domain"][0] == 0 and "constrain" not in across:
                    left = max(left, _room(down, lengthwise=True))
        return {"l": self.left or left, "r": 14, "t": 28, "b": bottom}

    def figure(self, frames: Sequence[Frame] = (), **layout: Any) -> Figure:
        """The finished figure; with `frames`, a replay that stands at its first frame."""
        moving = list(range(len(self.traces), len(self.traces) + len(frames[0].traces))) if frames else []
        specs = [
            {"name": str(i), "data": f.traces, "traces": moving, "layout": f.axes}
            for i, f in enumerate(frames)
        ]
        data = self.traces + (frames[0].traces if frames else [])
        defaults = {
            "margin": self._margin(),
            "font": {"size": 14, "color": TEXT, "family": _FONT},
            "template": {},
            "hoverlabel": {"bgcolor": FREE, "bordercolor": NEUTRAL, "font": {"color": MARKER_TEXT}},
            "legend": {
                "orientation": "h",
                "yref": "container",
                "y": 0,
                "yanchor": "bottom",
                "x": 0,
                "font": {"size": 13},
                "itemclick": False,
                "itemdoubleclick": False,
            },
            "showlegend": True,
            "hovermode": "closest",
            "dragmode": False,
            "barmode": "overlay",
            "paper_bgcolor": _CLEAR,
            "plot_bgcolor": _CLEAR,
            "shapes": self.shapes,
            "annotations": self.annotations,
            "meta": {"captions": [frame.caption for frame in frames], "panels": self.groups, **self.meta},
        }
        return Figure({"data": data, "layout": {**defaults, **self.axes, **layout}, "frames": specs})


@dataclass(frozen=True)
class Panel:
    """One pair of axes, named by `x` and `y`, to draw on."""

    subplots: Subplots
    x: str
    y: str

    def trace(self, kind: str = "scatter", /, **options: Any) -> Spec:
        """A trace on this panel's axes, not yet in the figure. It is in the legend only if it has a name."""
        return {"type": kind, "xaxis": self.x, "yaxis": self.y, "showlegend": "name" in options, **options}

    def update_axes(self, x: Spec | None = None, y: Spec | None = None) -> None:
        """Add to the axes' options, or replace some."""
        self.subplots.axes[f"xaxis{self.x[1:]}"] |= x or {}
        self.subplots.axes[f"yaxis{self.y[1:]}"] |= y or {}

    def add(self, kind: str = "scatter", /, **options: Any) -> None:
        """Put a `trace` into the figure."""
        self.subplots.traces.append(self.trace(kind, **options))

    def key(self, name: str, **look: Any) -> None:
        """An entry of the legend that draws nothing. `look` is its `line` or its `marker`."""
        self.add(x=[None], y=[None], mode="lines" if "line" in look else "markers", name=name, **look)

    def extend(self, traces: Sequence[Spec]) -> None:
        """Put traces that `trace` made into the figure."""
        self.subplots.traces.extend(traces)

    def shape(self, kind: str, x: Span, y: Span, **options: Any) -> None:
        """A rectangle, circle or line between two corners."""
        corners = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1]}
        self.subplots.shapes.append({"type": kind, "xref": self.x, "yref": self.y, **corners, **options})

    def path(self, path: str, **options: Any) -> None:
        """Any number of lines as one shape, in SVG's notation and the panel's coordinates."""
        self.subplots.shapes.append({"type": "path", "xref": self.x, "yref": self.y, "path": path, **options})

    def note(self, text: str, x: float, y: float, **options: Any) -> None:
        """Text at a point, in Plotly's markup."""
        place = {"xref": self.x, "yref": self.y, "x": x, "y": y}
        self.subplots.annotations.append({"text": text, "showarrow": False, **place, **options})

    def level(self, y: float, colour: str = NEUTRAL, dash: str = "dash") -> None:
        """A horizontal line across the panel."""
        self.shape("line", (0, 1), (y, y), xref=f"{self.x} domain", line={"color": colour, "dash": dash})

    def message(self, text: str) -> None:
        """Say in the middle of the panel why it is empty."""
        self.note(text, 0.5, 0.5, xref=f"{self.x} domain", yref=f"{self.y} domain")
