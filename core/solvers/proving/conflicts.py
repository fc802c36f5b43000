"""A lower bound that a person can check: conflicts that share out the pairs' weights.

A conflict is a set of pairs of which every clustering breaks some. If each conflict takes an amount from each of
its pairs, and no pair gives more than its weight, then what the conflicts are sure to cost adds up.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from typing import Literal

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog, milp
from scipy.sparse import csc_array, eye_array, hstack

from pwcc.core.arrays import BoolArray, FloatArray, IntArray
from pwcc.core.instance import Instance
from pwcc.core.proofs.checker import Checker
from pwcc.core.solvers.triangle.cycles import SignedEdges

MOST_VERTICES = 40
_MOST_MEMBERS, _MOST_ROUNDS, _SEEDS = 9, 25, 120
_MOST_WORK = 3_000_000  # for all LPs, each of which counts the entries of its matrix times its rows
_FEW_CANDIDATES, _FEW_UNITS = 60, 1000  # for the search for round amounts
_RINGS, _RING_STEPS = (5, 7), 20_000
_NOISE = 1e-7

Pair = tuple[int, int]
Kind = Literal["triangle", "star", "two-sided star", "cycle", "odd ring"]


@dataclass(frozen=True)
class Conflict:
    """Vertices whose signs contradict each other.

    A triangle, a star or a two-sided star has + pairs between `outer` and `inner`, and − pairs within each. A cycle
    is a + path along `outer` with a − pair at its ends. An odd ring has + pairs all around, and − pairs two apart.
    """

    kind: Kind
    outer: tuple[int, ...]
    inner: tuple[int, ...] = ()

    @property
    def pairs(self) -> list[Pair]:
        """All its pairs."""
        outer, inner = self.outer, self.inner
        if inner:
            return [*product(inner, outer), *combinations(outer, 2), *combinations(inner, 2)]
        steps = (1, 2) if self.kind == "odd ring" else (1,)
        return [(outer[place - step], vertex) for step in steps for place, vertex in enumerate(outer)]

    @property
    def broken(self) -> int:
        """How many of its pairs every clustering breaks, at least."""
        if self.kind == "odd ring":
            # Any three in a row are a triangle, and no pair lies in more than two of those.
            return (len(self.outer) + 1) // 2
        return len(self.inner) * (len(self.outer) - 1) or 1


@dataclass(frozen=True)
class Packing:
    """Conflicts with the amount that each takes from each of its pairs, largest share first.

    `bound` is their total, worked out exactly and rounded up to a multiple of the weights' common `unit`.
    """

    amounts: dict[Conflict, float]
    bound: float
    unit: float

    @property
    def shares(self) -> list[float]:
        """What each conflict adds to the bound."""
        return [conflict.broken * amount for conflict, amount in self.amounts.items()]


def pack_conflicts(instance: Instance, cost: float) -> Packing:
    """Few and simple conflicts whose bound comes as near as it can to this cost of a clustering.

    >>> pack_conflicts(Instance([[0, 3, 4], [3, 0, -5], [4, -5, 0]]), 3).amounts
    {Conflict(kind='triangle', outer=(1, 2), inner=(0,)): 3.0}
    """
    checker = Checker(instance.signed.tolist())
    amounts: dict[Conflict, float] = {}
    if cost > 0:
        units = Fraction(cost) / checker.unit
        pool = _Pool(instance.signed, cost, round(units) if units < _FEW_UNITS else None)
        found = zip(pool.conflicts, pool.few().tolist(), strict=True)
        ranked = sorted(found, key=lambda each: (-round(each[0].broken * each[1], 9), len(each[0].pairs)))
        amounts = {conflict: float(f"{amount * cost:.13g}") for conflict, amount in ranked if amount > 1e-10}
    total, taken = Fraction(0), defaultdict[Pair, Fraction](Fraction)
    for conflict, amount in amounts.items():
        total += conflict.broken * (units := Fraction(repr(amount)) / checker.unit)
        for u, v in conflict.pairs:
            taken[min(u, v), max(u, v)] += units
    # The LP's round-off can take a little more than a pair has.
    for (u, v), units in taken.items():
        total -= max(Fraction(0), units - abs(checker.weights[u][v]))
    return Packing(amounts, float(max(0, math.ceil(total)) * checker.unit), float(checker.unit))


class _Pool:
    """The conflicts worth trying, and the LP that packs them. Weights are in shares of the cost."""

    def __init__(self, signed: FloatArray, cost: float, units: int | None) -> None:
        """`units` is the cost as a multiple of the weights' common unit, if that is a small number."""
        weights = signed.clip(-cost, cost) / cost
        self._signs, self._edges, self._units = np.sign(weights), SignedEdges(weights), units
        ends = enumerate(zip(self._edges.first.tolist(), self._edges.second.tolist(), strict=True))
        self._numbers = {pair: number for number, (u, v) in ends for pair in ((u, v), (v, u))}
        self._columns: dict[Conflict, list[int]] = {}
        self._amounts, self._errors, self._total = np.zeros(0), np.zeros(len(self._edges.weights)), 0.0
        self._work = 0
        # Larger kinds come in only where the simpler ones fall short.
        kinds: list[Callable[[], Iterator[Conflict]]] = [
            self._cycles,
            partial(self._stars, 1),
            partial(self._stars, _MOST_MEMBERS // 2),
            self._rings,
        ]
        for count in range(1, len(kinds) + 1):
            for _ in range(_MOST_ROUNDS):
                found = (conflict for find in kinds[:count] for conflict in find())
                if self._total > 1 - _NOISE or self._work > _MOST_WORK or not self._add(found):
                    break
                self._pack()
            if self._rounded(self._total) > 1 - _NOISE:
                break

    @property
    def conflicts(self) -> list[Conflict]:
        return list(self._columns)

    def few(self) -> FloatArray:
        """Amounts that prove as much as the LP, on fewer conflicts and in whole or half units if possible."""
        if not self._columns:
            return self._amounts
        sizes = np.array([len(column) for column in self._columns.values()])
        amounts, tried = self._amounts, (self._amounts > 0) | (len(sizes) <= _FEW_CANDIDATES)
        for _ in range(3 if self._matrix.nnz * len(self._errors) < _MOST_WORK else 0):
            # A conflict that had a small amount costs more in the next round, and tends to vanish.
            prices = (3 + sizes) / (amounts + 0.1 * amounts.max())
            solved = linprog(prices, self._matrix, self._edges.weights, self._broken[None], [self._total])
            amounts = solved.x if solved.success else amounts
            tried |= amounts > 0
        for grain in (1, 2) if self._units and tried.sum() <= _FEW_CANDIDATES else ():
            if (rounder := self._in_grains(grain, sizes, tried)) is not None:
                return rounder
        return amounts

    def _in_grains(self, grain: int, sizes: IntArray, tried: BoolArray) -> FloatArray | None:
        grains, count = grain * (self._units or 0), len(sizes)
        needed = min(grains, math.floor(self._total * grains + _NOISE))
        if self._rounded(needed / grains) < self._rounded(self._total):
            return None
        capacities = np.rint(self._edges.weights * grains)
        most = tried * np.array([capacities[column].min() for column in self._columns.values()])
        # After each conflict's amount comes whether it is used at all.
        rules = [
            LinearConstraint(hstack([self._matrix, csc_array(self._matrix.shape)]), ub=capacities),
            LinearConstraint(np.concatenate([self._broken, np.zeros(count)]), lb=needed),
            LinearConstraint(hstack([eye_array(count), -eye_array(count) * most]), ub=0),
        ]
        prices, limits = (
            np.concatenate([np.zeros(count), 3 + sizes]),
            Bounds(0, np.append(most, tried)),
        )
        options = {"node_limit": 20, "mip_rel_gap": 0.02}
        solved = milp(prices, constraints=rules, integrality=1, bounds=limits, options=options)
        return None if solved.x is None else np.asarray(np.rint(solved.x[:count]) / grains)

    def _rounded(self, total: float) -> float:
        return math.ceil(total * self._units - _NOISE) / self._units if self._units else total

    def _add(self, conflicts: Iterable[Conflict]) -> bool:
        """Take them in, and say whether any can raise the bound."""
        fresh = {c: [self._numbers[pair] for pair in c.pairs] for c in conflicts if c not in self._columns}
        if useful := any(self._errors[column].sum() < c.broken - _NOISE for c, column in fresh.items()):
            self._columns |= fresh
        return useful

    def _pack(self) -> None:
        columns = list(self._columns.values())
        starts, rows = np.cumsum([0, *map(len, columns)]), np.concatenate(columns)
        self._matrix = csc_array((np.ones(len(rows)), rows, starts), (len(self._errors), len(columns)))
        self._broken = np.array([conflict.broken for conflict in self._columns], dtype=np.float64)
        self._work += len(rows) * len(self._errors)
        solved = linprog(-self._broken, self._matrix, self._edges.weights)
        self._amounts, self._total = solved.x, -solved.fun
        self._errors = np.maximum(-solved.ineqlin.marginals, 0.0)

    def _triangles(self) -> Iterator[Conflict]:
        for centre, signs in enumerate(self._signs):
            for ends in combinations(np.flatnonzero(signs > 0).tolist(), 2):
                if self._signs[ends] < 0:
                    yield Conflict("triangle", ends, (centre,))

    def _cycles(self) -> Iterator[Conflict]:
        """Every triangle at first, and longer cycles once those have been packed."""
        if not self._columns and (triangles := list(self._triangles())):
            yield from triangles
            return
        for path in self._edges.paths(self._edges.violated(self._errors, np.full(len(self._errors), 1e-6))):
            if len(path) > 3:
                yield Conflict("cycle", tuple(path))

    def _stars(self, most_inner: int) -> Iterator[Conflict]:
        """Grown from the triangles that the LP's dual pays least for, by the vertex that it pays least for."""
        errors = self._error_matrix()
        # Each call sees other triangles first among equals.
        rng = np.random.default_rng(len(self._columns))
        errors += 1e-3 * rng.random(errors.shape)
        for seed in sorted(self._triangles(), key=lambda c: sum(errors[pair] for pair in c.pairs))[:_SEEDS]:
            sides = [list(seed.outer), list(seed.inner)]
            while len(sides[1]) == 1 or len(sides[0] + sides[1]) < _MOST_MEMBERS:
                gains = np.full((2, len(errors)), -np.inf)
                for side in (
                    (0, 1)
                    if len(sides[1]) < min(most_inner, len(sides[0]), _MOST_MEMBERS - len(sides[0]))
                    else (0,)
                ):
                    fits = (self._signs[sides[side]] < 0).all(axis=0) & (
                        self._signs[sides[1 - side]] > 0
                    ).all(axis=0)
                    gain = len(sides[1 - side]) - side - errors[sides[0] + sides[1]].sum(axis=0)
                    gains[side, fits] = gain[fits]
                if gains.max() < -1:
                    break
                side, vertex = divmod(int(gains.argmax()), len(errors))
                sides[side].append(vertex)
                if len(sides[0]) > len(sides[1]):
                    kind: Kind = "star" if len(sides[1]) == 1 else "two-sided star"
                    yield Conflict(kind, tuple(sorted(sides[0])), tuple(sorted(sides[1])))

    def _rings(self) -> Iterator[Conflict]:
        """Those that can raise the bound, by a search along + pairs that stops after a fixed number of steps."""
        signs, errors = self._signs.tolist(), self._error_matrix().tolist()
        paths = [(u, v) for u, v in np.argwhere(np.triu(self._signs) > 0).tolist()]
        waiting: list[tuple[tuple[int, ...], float]] = [(path, errors[path[0]][path[1]]) for path in paths]
        found = 0
        for _ in range(_RING_STEPS):
            if not waiting or found > _SEEDS:
                return
            path, paid = waiting.pop()
            first, second, before, last = *path[:2], *path[-2:]
            closes = signs[last][first] > 0 > max(signs[last][second], signs[before][first])
            if len(path) in _RINGS and second < last and closes:
                ring = Conflict("odd ring", path)
                if sum(errors[u][v] for u, v in ring.pairs) < ring.broken - _NOISE:
                    found += 1
                    yield ring
            if len(path) < max(_RINGS) and paid < max(_RINGS) / 2:
                waiting += [
                    ((*path, ahead), paid + errors[last][ahead] + errors[before][ahead])
                    for ahead in range(first + 1, len(signs))
                    if signs[last][ahead] > 0 > signs[before][ahead] and ahead not in path
                ]

    def _error_matrix(self) -> FloatArray:
        errors = np.zeros(self._signs.shape)
        errors[self._edges.first, self._edges.second] = self._errors
        return errors + errors.T
