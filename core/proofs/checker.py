"""Checks a proof that no clustering of an instance costs less than some bound.

    python checker.py INSTANCE.csv PROOF.json

This file stands alone: it needs Python 3.11 and nothing else, and it calculates with whole numbers. The instance
has the columns source, target and weight. The exit status is 0 for a valid proof, 1 for an invalid one, and 2 for a
file that cannot be read. pwcc's docs/proof-format.md says why each step is sound.
"""

import csv
import gzip
import io
import json
import math
import re
import sys
import zlib
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from itertools import chain, combinations, product
from operator import add
from pathlib import Path
from typing import Any

FORMAT, VERSION = "pwcc-proof", 1
MAX_BYTES, MAX_DEPTH, MAX_TERMS, MAX_NUMBER = 25 * 2**20, 100, 16, 10**700
MAX_WORK, MAX_SETS = 2 * 10**9, 50_000  # for the searches of the price leaves: a few minutes

Matrix = list[list[int]]


class Invalid(Exception):
    """A step of the proof does not hold."""


class Unreadable(Exception):
    """A file cannot be read or is beyond a limit, so nothing was decided."""


def require(condition: object, step: str, problem: str) -> None:
    """Reject the proof at this step unless the condition holds."""
    if not condition:
        raise Invalid(f"{step}: {problem}")


def wholes(values: Any, step: str, length: int | None = None) -> list[int]:
    """The values, which must be a list of whole numbers that are not negative."""
    fine = type(values) is list and all(type(x) is int and 0 <= x < MAX_NUMBER for x in values)
    require(fine, step, "expected whole numbers, none of them negative")
    require(length in (None, len(values)), step, f"expected {length} numbers")
    return list(values)


def entry(node: Any, key: str, step: str) -> list[Any]:
    """The list under this key of an object."""
    require(type(node) is dict and type(node.get(key)) is list, step, f'expected a list under "{key}"')
    return list(node[key])


def decimal(value: Fraction) -> str:
    """All the digits of a sum of weights."""
    return f"{Context(prec=2000).divide(value.numerator, value.denominator):f}"


class Checker:
    """An instance, which the steps of one proof change as they are checked. Costs are whole multiples of `unit`."""

    def __init__(self, signed: Sequence[Sequence[float]], pulse: Callable[[], None] = lambda: None) -> None:
        """A weight stands for the shortest decimal that gives it. `pulse` is called often, and may raise."""
        exact = {weight: Fraction(repr(weight)) for weight in set().union(*signed)}
        scale = math.lcm(*(weight.denominator for weight in exact.values()))
        scaled = {key: weight.numerator * (scale // weight.denominator) for key, weight in exact.items()}
        divisor = math.gcd(*scaled.values()) or 1
        self.unit = Fraction(divisor, scale)
        self.weights: Matrix = [[scaled[weight] // divisor for weight in row] for row in signed]
        self.left = set(range(len(signed)))  # the vertices that no merge or part has used up
        self.penalty = sum(sum(map(abs, row)) for row in self.weights)
        self.pulse, self.work = pulse, 0

    def check(self, proof: Any) -> tuple[Fraction, Fraction]:
        """The cost of the proof's clustering, and the lower bound that its steps give."""
        cost = self.cost(wholes(proof.get("clustering"), "clustering", len(self.weights)))
        bound = sum(
            self.merge(each, f"merges[{i}]") for i, each in enumerate(entry(proof, "merges", "proof"))
        )
        for i, part in enumerate(entry(proof, "parts", "proof")):
            vertices = set(wholes(entry(part, "vertices", step := f"parts[{i}]"), step))
            require(vertices <= self.left, step, "a vertex is unknown, merged away or in an earlier part")
            self.left -= vertices
            bound += self.bound(part.get("tree"), vertices, f"{step}.tree")
        return cost * self.unit, bound * self.unit

    def cost(self, labels: list[int]) -> int:
        """The weight of the positive pairs that are cut and the negative pairs that are joined."""
        pairs, w = combinations(range(len(labels)), 2), self.weights
        return sum(abs(w[u][v]) for u, v in pairs if (w[u][v] > 0) != (labels[u] == labels[v]))

    def merge(self, merge: Any, step: str) -> int:
        """Merge v into u, if some optimum joins them. Returns what every clustering that joins them must pay."""
        (u, v, p, q), w = wholes(merge, step, 4), self.weights
        require(u != v and {u, v} <= self.left, step, "expected two vertices that are not merged away")
        others = self.left - {u, v}
        safe = p + q > 0 and (p + q) * w[u][v] >= sum(abs(p * w[u][x] - q * w[v][x]) for x in others)
        require(safe, step, f"vertices {u} and {v} do not meet the condition for a merge")
        paid = sum(min(abs(w[u][x]), abs(w[v][x])) for x in others if w[u][x] * w[v][x] < 0)
        for x in others:
            w[u][x] = w[x][u] = w[u][x] + w[v][x]
        self.left.remove(v)
        return paid

    def bound(self, node: Any, vertices: set[int], step: str, depth: int = 0) -> int:
        """A lower bound on the cost of the pairs among these vertices."""
        self.pulse()
        if depth > MAX_DEPTH:
            raise Unreadable(f"the proof branches more than {MAX_DEPTH} levels deep")
        require(type(node) is dict, step, "expected a branch or a leaf")
        if "pair" not in node:
            (denominator,) = wholes([node.get("denominator")], f"{step}.denominator")
            require(denominator > 0, f"{step}.denominator", "it is 0")
            return (self.rows if "rows" in node else self.prices)(node, denominator, vertices, step)
        (u, v), w = wholes(node["pair"], f"{step}.pair", 2), self.weights
        require(u != v and {u, v} <= vertices, f"{step}.pair", "expected two vertices of this part")
        weight, bounds = w[u][v], []
        for case, sign in (("together", 1), ("apart", -1)):
            w[u][v] = w[v][u] = sign * self.penalty  # No clustering of this case pays it.
            paid = max(0, -sign * weight)
            bounds.append(paid + self.bound(node.get(case), vertices, f"{step}.{case}", depth + 1))
        w[u][v] = w[v][u] = weight
        return min(bounds)

    def rows(self, leaf: Any, denominator: int, vertices: set[int], step: str) -> int:
        """In a row, joined pairs across the two sides, less joined pairs within a side, are at most len(minus)."""
        loads: dict[int, dict[int, int]] = defaultdict(lambda: defaultdict(int))
        total = 0
        for i, row in enumerate(entry(leaf, "rows", step)):
            times, plus, minus = row if type(row) is list and len(row) == 3 else (None, None, None)
            if type(times) is not int or not 0 <= times < MAX_NUMBER or not type(plus) is type(minus) is list:
                raise Invalid(f"{step}.rows[{i}]: expected a whole multiplier, not negative, and two lists")
            terms = plus + minus
            if (
                len(terms) > MAX_TERMS
                or not {int}.issuperset(map(type, terms))
                or not vertices.issuperset(terms)
            ):
                raise Invalid(f"{step}.rows[{i}]: expected at most {MAX_TERMS} vertices, all of this part")
            total -= times * len(minus)
            for u, v in product(minus, plus):
                loads[u][v] += times
            for u, v in chain(combinations(plus, 2), combinations(minus, 2)):
                loads[u][v] -= times
        for u, at_u in loads.items():
            for v, load in at_u.items():
                back = loads[v].get(u) if v in loads else None
                if u == v:
                    total += load  # A vertex is always with itself.
                elif u < v or back is None:
                    weight, load = denominator * self.weights[u][v], load + (back or 0)
                    total += min(weight, load) if weight > 0 else min(0, load - weight)
        return max(0, -(-total // denominator))

    def prices(self, leaf: Any, denominator: int, vertices: set[int], step: str) -> int:
        """The leaf's own bound, once a search has found no clustering below it."""
        (bound,) = wholes([leaf.get("bound")], f"{step}.bound")
        order = wholes(leaf.get("order"), f"{step}.order", len(vertices))
        require(set(order) == vertices, f"{step}.order", "expected each vertex of this part once")
        cheaper = self.cheaper(order, entry(leaf, "prices", step), denominator, bound, step)
        require(cheaper is None, f"{step}.bound", "a clustering costs less")
        return bound

    def cheaper(self, order: list[int], lists: Any, denominator: int, bound: int, step: str) -> Matrix | None:
        """Clusters of these vertices that cost less than the bound, if there are any."""
        require(len(lists) == len(order), f"{step}.prices", "expected a list for each vertex")
        w = [[denominator * self.weights[u][v] for v in order] for u in order]
        reach = [sum(x for x in row[:v] if x > 0) for v, row in enumerate(w)]
        covers: Matrix = [
            []
        ]  # covers[k] is proven: no set among the first k vertices gains more than its price

        def grow(members: list[int], room: int, margins: list[int], hope: list[int]) -> Iterator[list[int]]:
            """This set and those that add earlier vertices, wherever room plus the added margins is positive."""
            if room > 0:
                yield members
            self.spend(len(margins) + 30)
            excess = list(map(add, margins, covers[len(margins)]))
            most = room + sum([x for x in excess if x > 0])
            for v in reversed(range(len(margins))):
                if most <= 0:
                    return
                if most + excess[v] > 0 and margins[v] + hope[v] > 0:
                    yield from grow([*members, v], room + margins[v], list(map(add, margins[:v], w[v])), hope)
                if excess[v] > 0:
                    most -= excess[v]

        for last, listed in enumerate(lists):
            prices = wholes(listed, at := f"{step}.prices[{last}]", last + 1)
            require(
                all(new >= old for new, old in zip(prices, covers[-1], strict=False)), at, "a price falls"
            )
            margins = [w[last][v] - prices[v] for v in range(last)]
            require(
                not any(grow([last], -prices[last], margins, reach)), at, "a set gains more than its price"
            )
            covers.append(prices)
        # A clustering costs the positive weight, less all prices, plus what each cluster falls short of its price.
        prices = covers[-1]
        allowed = (bound - 1) * denominator - (sum(reach) - sum(prices))
        sets = []
        for members in grow([], allowed + 1, [-price for price in prices], list(map(add, reach, prices))):
            self.spend(len(members) ** 2)
            links = [sum([w[u][v] for v in members]) for u in members]
            if len(members) > 1 and min(links) > 0:
                sets.append((sum(prices[v] for v in members) - sum(links) // 2, members))
            if len(sets) > MAX_SETS:
                raise Unreadable("the proof asks for a longer list of clusters than this checker allows")
        found = self.partition(
            sorted(sets + [(price, [v]) for v, price in enumerate(prices)]), len(order), allowed
        )
        return None if found is None else [[order[v] for v in members] for members in found]

    def partition(self, sets: list[tuple[int, list[int]]], size: int, allowed: int) -> Matrix | None:
        """Sets that hold each vertex once and fall short by at most `allowed` in all. They come sorted by that."""
        shortfalls, holding = [shortfall for shortfall, _ in sets], [0] * size  # bit i stands for sets[i]
        for i, (_, members) in enumerate(sets):
            for v in members:
                holding[v] |= 1 << i
        failed: dict[tuple[int, ...], int] = {}

        def search(left: tuple[int, ...], usable: int, allowed: int) -> Matrix | None:
            if allowed <= failed.get(left, -1):
                return None
            if not left:
                return []
            usable &= (1 << bisect_right(shortfalls, allowed)) - 1
            self.spend(100 + len(left) * (3 + usable.bit_length() // 200))
            options = min([holding[v] & usable for v in left], key=int.bit_count)
            while options:
                shortfall, members = sets[(options & -options).bit_length() - 1]
                options, rest = options & (options - 1), usable
                self.spend(30 + len(left))
                for v in members:
                    rest &= ~holding[v]
                found = search(tuple([v for v in left if v not in members]), rest, allowed - shortfall)
                if found is not None:
                    return [members, *found]
            if len(failed) * size < 10**7:
                failed[left] = allowed
            return None

        return search(tuple(range(size)), -1, allowed)

    def spend(self, work: int) -> None:
        """Count a search's work against the limit."""
        if (self.work + work) >> 19 != self.work >> 19:
            self.pulse()
        self.work += work
        if self.work > MAX_WORK:
            raise Unreadable("the proof asks for a longer search than this checker allows")


def verify(names: Sequence[str], signed: Sequence[Sequence[float]], proof: Any) -> tuple[Fraction, Fraction]:
    """The cost and the lower bound of a valid proof. `signed` is symmetric, with zeros on its diagonal."""
    if type(proof) is not dict or proof.get("format") != FORMAT:
        raise Unreadable("this is no proof file")
    if proof.get("version") != VERSION:
        raise Unreadable(
            f"the proof is not of format version {VERSION}, the only one that this checker reads"
        )
    listed, places = entry(proof, "vertices", "proof"), {name: v for v, name in enumerate(names)}
    same = all(type(name) is str for name in listed) and sorted(listed) == sorted(names)
    require(same, "vertices", "they are not those of the instance")
    order = [places[name] for name in listed]
    cost, bound = Checker([[signed[u][v] for v in order] for u in order]).check(proof)
    for key, value in (("cost", cost), ("lower_bound", bound)):
        text: Any = proof.get(key)
        require(
            type(text) is str and re.fullmatch(r"\d{1,400}(\.\d{1,400})?", text), key, "expected a decimal"
        )
        holds = Fraction(text) == value if key == "cost" else Fraction(text) <= value
        require(holds, key, f"the proof states {text}, but it works out as {decimal(value)}")
    return cost, bound


def parse_proof(data: bytes) -> Any:
    """The JSON in a proof file, which may be compressed with gzip."""
    try:
        if data[:2] == b"\x1f\x8b" and len(data) <= MAX_BYTES:
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES:
            raise Unreadable(f"the proof is larger than the limit of {MAX_BYTES >> 20} MB")
        return json.loads(data)
    except RecursionError:
        raise Unreadable("the proof is nested too deeply") from None
    except (ValueError, OSError, EOFError, zlib.error):
        raise Unreadable("the proof is cut short, damaged or no JSON") from None


def read_csv(path: Path, known: set[str]) -> tuple[list[str], list[list[float]]]:
    """The names and the weights. A pair that is not listed weighs 0, and a row with one name adds a vertex."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = [cells for row in csv.reader(file) if any(cells := [cell.strip() for cell in row])]
    if not rows or [cell.lower() for cell in rows[0]] != ["source", "target", "weight"]:
        raise Unreadable("the instance must begin with the line source,target,weight")
    pairs: dict[frozenset[str], float] = {}
    for row in rows[1:]:
        if any(row[1:]):
            if (
                len(row) != 3
                or not all(row)
                or row[0] == row[1]
                or not math.isfinite(weight := float(row[2]))
            ):
                raise Unreadable(f"the row {row!r:.100} does not hold two different names and a weight")
            if pairs.setdefault(frozenset(row[:2]), weight) != weight:
                raise Unreadable(f"the pair {row[:2]!r:.100} has two weights")
    if any(Decimal(row[2]) != Decimal(repr(float(row[2]))) for row in rows[1:] if any(row[1:])):
        print(
            "Weights with more digits than a double holds were rounded, as pwcc rounds them.", file=sys.stderr
        )
    cells = sorted({cell for row in rows[1:] for cell in row[:2] if cell})
    # An apostrophe before a name, or around it, keeps a spreadsheet from changing it. `known` are the proof's.
    bare = [cell[1:-1] if re.fullmatch(r"(?s)'.*\s'+", cell) else cell.removeprefix("'") for cell in cells]
    names = [text if text in known else cell for cell, text in zip(cells, bare, strict=True)]
    names = cells if known.issuperset(cells) else names
    if len(set(names)) < len(names):
        raise Unreadable("two names differ only in their apostrophes")
    return names, [[pairs.get(frozenset((u, v)), 0.0) for v in cells] for u in cells]


def main(arguments: list[str]) -> int:
    """Print the verdict, and return the exit status."""
    if len(arguments) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        with Path(arguments[1]).open("rb") as file:
            proof = parse_proof(file.read(MAX_BYTES + 1))
        listed = proof.get("vertices") if type(proof) is dict else None
        known = {name for name in listed if type(name) is str} if type(listed) is list else set()
        cost, bound = verify(*read_csv(Path(arguments[0]), known), proof)
    except Invalid as error:
        print(f"The proof is invalid at {error}.")
        return 1
    except (Unreadable, OSError, ValueError, ArithmeticError, csv.Error, RecursionError) as error:
        print(f"Nothing was checked: {error}.", file=sys.stderr)
        return 2
    print(f"cost {decimal(cost)}\nlower_bound {decimal(bound)}\noptimal {str(bound == cost).lower()}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
