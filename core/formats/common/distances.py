"""Whether the values in a square behave as distances do. A diagonal of zeros alone does not show that."""

import numpy as np

from pwcc.core.arrays import FloatArray


def doubt_about_distances(square: FloatArray) -> str:
    """What speaks against these values being distances, if anything. NaN stands for a pair without a value.

    Squared and cosine distances pass, since their roots are a metric.
    """
    values = square[np.triu_indices(len(square), 1)]
    values = values[~np.isnan(values)]
    if len(values) < 3:
        return ""
    if (values == 0).mean() > 0.2 and _broken_share(square, square) > 0.01:
        return "many are 0"
    # Rounding moves a value by at most half the least step between two values.
    slack = np.diff(np.unique([0, *values])).min(initial=values.max()) / 2
    if _broken_share(np.sqrt(np.maximum(square - slack, 0)), np.sqrt(square + slack)) > 0.01:
        return "they are far from obeying the triangle inequality"
    return "the vertices that are most alike have the highest values" if _high_means_alike(square) else ""


def _broken_share(direct: FloatArray, legs: FloatArray) -> float:
    """The share of triangles with a side in `direct` that clearly exceeds the other two in `legs`."""
    size = len(direct)
    broken = direct[:, None] > 1.05 * (legs[:, :, None] + legs)
    return 3 * int(broken.sum()) / (size * (size - 1) * (size - 2))


def _high_means_alike(square: FloatArray) -> bool:
    """Two close points are about equally far from any third, so rows differ least where a distance is low."""
    others = np.where(np.eye(len(square), dtype=bool), np.nan, square / (np.nanmax(square) or 1))
    gaps = np.abs(others[:, None] - others)
    thirds = (~np.isnan(gaps)).sum(axis=2)
    known = np.triu((thirds > 0) & ~np.isnan(others))
    values, differences = others[known], np.nansum(gaps, axis=2)[known] / thirds[known]
    if len(values) < 10 or min(np.ptp(values), np.ptp(differences)) < 1e-9:
        return False
    return bool(np.corrcoef(values, differences)[0, 1] < -max(0.2, 2.5 / len(values) ** 0.5))
