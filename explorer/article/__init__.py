"""The article "Why it works". Every number that its text gives for an example is computed from a run."""

from pwcc.explorer.article.chapters import (
    atoms,
    cluster_lp,
    distances,
    pivot,
    problem,
    rounding,
    seeds,
    total,
    walk,
)

CHAPTERS = {
    module.CHAPTER.key: module.CHAPTER
    for module in (problem, pivot, cluster_lp, rounding, seeds, atoms, walk, distances, total)
}
