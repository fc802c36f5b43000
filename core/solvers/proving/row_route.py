"""A proof by branching and inequalities, from the inequality LP or the triangle LP."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from pwcc.core.arrays import BoolArray, IntArray
from pwcc.core.budget import Budget
from pwcc.core.solvers.branching.cycle_branching import CycleTree
from pwcc.core.solvers.inequalities.ascent import Ascent
from pwcc.core.solvers.inequalities.cases import Case
from pwcc.core.solvers.inequalities.rows import Terms
from pwcc.core.solvers.proving.part import Part


class RowRoute:
    """Runs a search tree on to its end, and writes its leaves with whole multipliers."""

    check_seconds = 0.0  # far less than it takes to find them

    def __init__(self, part: Part, search: Ascent | CycleTree, *, tight_only: bool = False) -> None:
        """With `tight_only`, the leaf that holds the part's clustering keeps only the rows that it meets exactly."""
        self._part, self._search, self._tight_only = part, search, tight_only
        self._units = part.units_per_tick(search.incumbent.scaled)
        self.finished = self.proves = False

    @property
    def bound(self) -> Fraction:
        """About what the tree proves, in the checker's unit."""
        return Fraction(self._search.bound) * self._units * (not self._tight_only or self.proves)

    def advance(self, budget: Budget) -> None:
        """Work for one round."""
        part, search = self._part, self._search
        if not search.finished:
            search.advance(budget)
        if search.finished or budget.expired:
            part.offer(search.incumbent.labels)
        if search.finished:
            self.finished = True
            self.proves = part.cost <= (
                math.ceil(self.bound)
                if part.coarse
                else part.checker.bound(self.tree(), set(part.vertices.tolist()), "tree")
            )

    def tree(self, *, root_only: bool = False) -> dict[str, Any]:
        """The branches and leaves as the proof file has them."""
        return self._subtree(self._search.cases(root_only=root_only), 0)

    def _subtree(self, cases: list[Case], depth: int) -> dict[str, Any]:
        if len(cases[0].decisions) == depth:
            return self._leaf(cases[0])
        sides = {
            name: self._subtree([case for case in cases if case.decisions[depth][2] == together], depth + 1)
            for name, together in (("together", True), ("apart", False))
        }
        return {"pair": self._part.vertices[list(cases[0].decisions[depth][:2])].tolist(), **sides}

    def _leaf(self, case: Case) -> dict[str, Any]:
        part, terms, multipliers = self._part, case.terms, case.multipliers
        if self._tight_only and all(
            (part.labels[u] == part.labels[v]) == both for u, v, both in case.decisions
        ):
            multipliers = multipliers * _tight(terms, part.labels)
        terms, multipliers = terms[multipliers > 0], multipliers[multipliers > 0]
        # Rounding a multiplier moves the bound by less than 100 times as much.
        bound = Fraction(case.bound) * self._units
        spare = bound + 1 - math.ceil(bound) if part.coarse else Fraction(part.cost, 10**13)
        denominator = 10 ** len(str(int(50 * len(terms) / spare)))
        top, bottom = (self._units * denominator / 2**40).as_integer_ratio()
        times = [
            (2 * int(ticks) * top + bottom) // (2 * bottom) for ticks in (multipliers * 2.0**40).tolist()
        ]
        # Rows of one shape are converted together. Sorted terms have the minus side first and the plus side last.
        terms = np.sort(terms, axis=1)
        vertices, width = part.vertices[np.abs(terms) - 1], terms.shape[1]
        shapes, rows = (terms > 0).sum(axis=1) * (width + 1) + (terms < 0).sum(axis=1), []
        for shape in np.unique(shapes).tolist():
            (plus, minus), chosen = divmod(shape, width + 1), np.flatnonzero(shapes == shape)
            sides = vertices[chosen, width - plus :].tolist(), vertices[chosen, :minus].tolist()
            rows += [
                [times[row], a, b] for row, a, b in zip(chosen.tolist(), *sides, strict=True) if times[row]
            ]
        return {"denominator": denominator, "rows": rows}


def _tight(terms: Terms, labels: IntArray) -> BoolArray:
    """Which rows the clustering meets with equality: those with b(C) = 0 or 1 for every cluster C."""
    clusters, signs = labels[np.abs(terms) - 1], np.sign(terms)
    sums = ((clusters[:, :, None] == clusters[:, None, :]) * signs[:, None, :]).sum(axis=2)
    return np.asarray(((sums == 0) | (sums == 1) | (signs == 0)).all(axis=1))
