"""The vertices and pairs that a reader finds, and the rules that turn them into an instance."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import Meaning
from pwcc.core.formats.common.names import lookalikes, natural_key
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.scale import Values, choose_scale, nearly_equal, signed_values
from pwcc.core.formats.common.values import refuse_unsaved
from pwcc.core.instance import MAX_VERTICES, Instance, name_key, name_problem, weight_problem
from pwcc.core.text import count, quote, signed, some

Pair = tuple[int, int]
Listings = dict[Pair, list[tuple[float, str]]]  # every value given for a pair, with its place

# None of these depends on the order of the values: fsum rounds only once.
_COMBINE: dict[str, Callable[[list[float]], float]] = {
    "sum": math.fsum,
    "mean": lambda values: math.fsum(values) / len(values),
    "min": min,
    "max": max,
}


class Network:
    """Collects vertices and pairs. Every format goes through it, so that all follow the same rules."""

    def __init__(self, context: Context) -> None:
        self.names: list[str] = []
        self.positions: dict[int, tuple[float, float]] = {}
        self.in_order = False  # whether the file lists its vertices, and not only their pairs
        self._context = context
        self._index: dict[str, int] = {}
        self._layers: dict[str, Listings] = defaultdict(lambda: defaultdict(list))
        self._loops: list[tuple[int, str]] = []
        self._diagonal: dict[int, float] = {}
        self._zeros: list[Pair] = []  # pairs for which a matrix holds only 0
        self._from_matrix = False

    def vertex(self, name: str, place: str = "") -> int:
        """The index of the vertex with this name, which is added if it is new."""
        key = name_key(name)
        if key not in self._index:
            if len(self.names) == MAX_VERTICES:
                raise self._context.too_many(place)
            refuse_unsaved([name], self._context)
            if problem := name_problem(name):
                raise self._context.error(place, problem)
            self._index[key] = len(self.names)
            self.names.append(name)
        elif self.names[self._index[key]] != name:
            self.names[self._index[key]] = key  # whichever spelling came first
        return self._index[key]

    def declare(self, labels: Sequence[str], ids: Sequence[str]) -> list[int]:
        """Add one vertex for each id. Where several share a label, the id tells them apart."""
        self.in_order = True
        owners = defaultdict(list)
        for label, identity in zip(labels, ids, strict=True):
            owners[label].append(identity)
        if shared := [label for label, found in owners.items() if len(found) > 1]:
            self._context.assume(f"Several vertices are labelled {some(shared)}, so their ids were added.")
        vertices = []
        for label, identity in zip(labels, ids, strict=True):
            name = label
            while name_key(name) in self._index or len(owners.get(name, ())) > 1:
                name += f" ({identity})"
            vertices.append(self.vertex(name))
        return vertices

    def add(self, u: int, v: int, weight: float, place: str, layer: str = "") -> None:
        """Add one listing of a pair. NaN leaves it unlisted."""
        if math.isnan(weight):
            return
        if u == v:
            self._loops.append((u, place))
            self._diagonal[u] = weight
        else:
            self._layers[layer][(u, v) if u < v else (v, u)].append((weight, place))

    def add_matrix(
        self, vertices: Sequence[int], matrix: FloatArray, place: Callable[[int, int], str], layer: str = ""
    ) -> None:
        """Add a matrix in which NaN stands for an empty cell. A pair with only zeros counts as not listed."""
        self._from_matrix = self.in_order = True
        given = ~np.isnan(matrix)
        nonzero = given & (matrix != 0)
        upper, lower = np.triu(nonzero, 1).any(), np.tril(nonzero, -1).any()
        if upper != lower:
            if (np.tril(given, -1) if upper else np.triu(given, 1)).any():
                half = "upper" if upper else "lower"
                self._context.assume(
                    f"Only the {half} triangle holds weights, so the zeros opposite were ignored."
                )
            listed = nonzero
        else:
            listed = given & (nonzero | nonzero.T)
        zeros = np.argwhere(np.triu((given | given.T) & ~(nonzero | nonzero.T), 1)).tolist()
        self._zeros += [(min(vertices[u], vertices[v]), max(vertices[u], vertices[v])) for u, v in zeros]
        self._diagonal |= {vertices[v]: 0.0 for v in np.flatnonzero(matrix.diagonal() == 0).tolist()}
        values = matrix.tolist()
        for row, column in np.argwhere(listed).tolist():
            self.add(vertices[row], vertices[column], values[row][column], place(row, column), layer)

    def layer_values(self, layer: str) -> list[float]:
        """Every value that was listed in this relation."""
        return [value for listed in self._layers.get(layer, {}).values() for value, _ in listed]

    def only_ones(self, layer: str = "") -> bool:
        """Whether there are pairs and all have the value 1, which is how many formats write a plain graph."""
        return set(self.layer_values(layer)) - {0} == {1}

    def merge_layers(self, negative: dict[str, bool]) -> None:
        """Keep only these layers, as one. A pair gets their sum if the user chose them."""
        merged: Listings = defaultdict(list)
        for layer, is_negative in negative.items():
            for pair, value in self._settle(self._layers.get(layer, {})).items():
                merged[pair].append((-abs(value) if is_negative else value, f"layer {quote(layer)}"))
        if self._context.options.layers:
            merged = {pair: [(math.fsum(value for value, _ in found), "")] for pair, found in merged.items()}
        self._layers = {"": merged}

    def instance(
        self, *, unweighted: bool, meaning: Meaning | None = None, keep_order: bool = False
    ) -> Instance:
        """The instance, with its vertices in natural order so that the order of the rows cannot matter.

        `meaning` is what the file calls its values.
        """
        size = len(self.names)
        if not size:
            raise self._context.error("", "there are no vertices. List pairs as source,target,weight.")
        weights = self._settle(self._layers.get("", {}))
        if (scaled := self._scaled(weights, unweighted, meaning)) is None:
            self._note_loops()
        else:
            weights, unweighted = scaled, False
        self._note_lookalikes()
        matrix = np.full((size, size), self._missing(math.comb(size, 2) - len(weights), unweighted))
        np.fill_diagonal(matrix, 0)
        if weights:
            rows, columns = np.array(list(weights)).T
            matrix[rows, columns] = matrix[columns, rows] = list(weights.values())
        order = (
            list(range(size)) if keep_order else sorted(range(size), key=lambda v: natural_key(self.names[v]))
        )
        # Programs that have no layout to write put all vertices on one spot.
        placed = len(self.positions) == size and len(set(self.positions.values())) > size / 2
        return Instance(
            matrix[np.ix_(order, order)],
            [self.names[vertex] for vertex in order],
            [self.positions[vertex] for vertex in order] if placed else None,
            listing=self._listing([self.names[vertex] for vertex in order]),
        )

    def _listing(self, ordered: list[str]) -> Sequence[str]:
        """Pairs alone give their vertices no order, unless these are numbers or first appear in natural order."""
        if self.in_order:
            return self.names
        return ordered if ordered == self.names or all(map(str.isdigit, ordered)) else ()

    def _scaled(
        self, weights: dict[Pair, float], unweighted: bool, meaning: Meaning | None
    ) -> dict[Pair, float] | None:
        """The signed weights, if the values are distances or similarities."""
        options = self._context.options
        if unweighted and options.values in (None, "signed") and options.threshold is None:
            return None
        if unweighted and not self._from_matrix:
            raise self._context.ask(
                "",
                "the pairs have no values for a threshold to divide.",
                "Leave out --values and --threshold.",
                "values",
                "threshold",
            )
        # On such a scale 0 is a value like any other, unless the user has said what it stands for.
        values = dict.fromkeys(self._zeros if options.missing is None else (), 0.0) | weights
        complete = len(weights) >= 0.9 * math.comb(len(self.names), 2)
        diagonal = list(self._diagonal.values())
        found = Values(
            np.array(list(values.values())),
            list(values),
            diagonal,
            complete,
            meaning,
            lambda pair: self._layers[""][pair][0][1],
        )
        scale = choose_scale(found, self._context)
        if scale is None:
            return None
        if scale.measure == "distance" and min(values.values()) < 0:
            pair = min(values, key=values.__getitem__)
            u, v = (quote(self.names[vertex]) for vertex in pair)
            problem = f"{u} and {v} are {signed(values[pair])} apart, but no distance is negative."
            similar = Choice("similarities", {"values": "similarity"})
            raise self._context.choose(found.place(pair), problem, [similar])
        return dict(zip(values, signed_values(scale).tolist(), strict=True))

    def _settle(self, listings: Listings) -> dict[Pair, float]:
        """One value for each pair."""
        combine = self._context.options.combine
        values = {pair: [value for value, _ in found] for pair, found in listings.items()}
        repeated = [pair for pair, found in values.items() if len(found) > 1]
        unequal = [pair for pair in repeated if min(values[pair]) != max(values[pair])]
        typical = _typical([abs(found[0]) for found in values.values()]) if unequal else 0.0
        differing = [
            pair for pair in unequal if not nearly_equal(min(values[pair]), max(values[pair]), typical)
        ]
        if differing and combine is None:
            raise self._conflict(listings, differing)
        if repeated and combine is not None:
            self._context.say(
                f"Took the {combine} of the values of {count(len(repeated), 'pair')} given more than once; "
                f"they differ for {len(differing):,}."
            )
        elif repeated and not self._from_matrix:
            self._context.say(
                f"{count(len(repeated), 'pair')} given more than once, or in both directions, "
                "with equal values: counted once."
            )
        if unequal and combine is None:
            self._context.say(f"The values of {count(len(unequal), 'pair')} differ only by rounding.")
        merge = _COMBINE[combine or "max"]
        return {pair: merge(found) for pair, found in values.items()}

    def _conflict(self, listings: Listings, differing: list[Pair]) -> Exception:
        (first, first_place), *rest = listings[differing[0]]
        second, second_place = max(rest, key=lambda listing: abs(listing[0] - first))
        u, v = (quote(self.names[vertex]) for vertex in differing[0])
        problem = f"{u} and {v} are {signed(second)} here but {signed(first)} on {first_place}"
        if self._from_matrix and not first_place.startswith("layer"):
            problem += ", so the matrix is asymmetric"
        if len(differing) > 1:
            problem += f" ({len(differing):,} pairs differ in this way)"
        choices = [Choice(f"the {how} of the values", {"combine": how}) for how in _COMBINE]
        two_datasets = [c for c in self._context.findings.alternatives if c.changes.get("bipartite")]
        advice = "Keep one value, or pass --combine sum, mean, min or max."
        question = self._context.ask(second_place, f"{problem}.", advice, "combine", choices=choices)
        return question.with_others(two_datasets, self._context.spelled)

    def _missing(self, unlisted: int, unweighted: bool) -> float:
        chosen = self._context.options.missing
        weight = float(chosen) if chosen is not None else -1.0 if unweighted else 0.0
        if problem := weight_problem(weight):
            raise self._context.ask(
                "", f"the weight for unlisted pairs is {problem}.", "Check --missing.", "missing"
            )
        if not unlisted:
            if chosen is not None:
                self._context.say("Every pair has a value, so none gets the weight for unlisted pairs.")
            return weight
        total = count(math.comb(len(self.names), 2), "pair")
        absent = "0 or empty" if self._from_matrix else "not listed"
        which = f"{unlisted:,} of {total} {'is' if unlisted == 1 else 'are'} {absent}"
        if chosen is not None:
            self._context.say(f"{which}: given the signed weight {signed(weight)}, as asked.")
        elif unweighted:
            self._context.assume(
                f"{which}: assumed negative with weight 1, as the graph has no weights or signs.",
                "Pass --missing 0 to make them cost nothing.",
                "missing",
            )
        else:
            self._context.assume(
                f"{which}: assumed to have weight 0.", "Pass --missing -1 to make them negative.", "missing"
            )
        return weight

    def _note_loops(self) -> None:
        if self._loops:
            vertex, place = self._loops[0]
            self._context.assume(
                f"Dropped {count(len(self._loops), 'self-loop')}, which no clustering pays for "
                f"({'first: ' if len(self._loops) > 1 else ''}{quote(self.names[vertex])}, {place})."
            )

    def _note_lookalikes(self) -> None:
        if alike := lookalikes(self.names):
            self._context.assume(
                f"Names that look alike, such as {some(alike)}, were kept as different vertices."
            )


def _typical(sizes: list[float]) -> float:
    """A size that most values reach, but at most 1: a few huge weights must not pass off a conflict as rounding."""
    return min(1.0, sorted(sizes)[(len(sizes) - 1) // 2])
