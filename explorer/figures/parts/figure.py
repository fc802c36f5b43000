"""A Plotly figure as plain data. Building Plotly's own objects would take most of a redraw."""

import base64
import json
from dataclasses import dataclass
from typing import Any

import numpy as np

from pwcc.core.arrays import FloatArray

_LONGEST_LIST = 64
_LONGEST_EXACT = 1024  # Longer arrays are heatmaps, whose labels show four digits.


class Json(str):
    """Text that is JSON already, and is sent as it is."""


def _plain(value: object) -> object:
    """Long arrays of floats go as Plotly's typed arrays, which also hold the NaN that JSON cannot."""
    if isinstance(value, range):
        return list(value)
    if not isinstance(value, np.ndarray | np.generic):
        raise TypeError(f"{type(value).__name__} has no place in a figure.")
    if (
        value.dtype.kind != "f"
        or not value.ndim
        or (value.size <= _LONGEST_LIST and np.isfinite(value).all())
    ):
        return value.tolist()
    kind = "f4" if value.size > _LONGEST_EXACT and _fits_single_precision(np.asarray(value)) else "f8"
    data = base64.b64encode(value.astype(f"<{kind}").tobytes()).decode()
    return {"dtype": kind, "bdata": data, "shape": ",".join(map(str, value.shape))}


def _fits_single_precision(values: FloatArray) -> bool:
    sizes = np.abs(values)
    return not ((sizes > 1e37) | ((sizes < 1e-37) & (sizes > 0))).any()


@dataclass(frozen=True)
class Figure:
    """`spec` has Plotly's `data`, `layout` and `frames`."""

    spec: dict[str, Any]

    @property
    def json(self) -> Json:
        """As `assets/js/figure.js` takes it."""
        try:
            return Json(json.dumps(self.spec, default=_plain, allow_nan=False))
        except ValueError:  # A list holds NaN or an infinity, for which Plotly wants null.
            return Json(
                json.dumps(json.loads(json.dumps(self.spec, default=_plain), parse_constant=lambda _: None))
            )
