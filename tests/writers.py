"""Random instances, written in the usual ways of pandas, R, NumPy, SciPy, networkx and record linkers.

Each writer returns the file, the options that go with it, and the signed weights by pairs of names.
"""

import io
import json
from itertools import combinations
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from scipy import io as scipy_io
from scipy import sparse
from scipy.spatial.distance import cdist

_TREES = "ash box cedar date elm fir gum hazel ivy juniper kapok lime maple nutmeg oak pine quince rowan"
TREES = _TREES.split()


class Written(NamedTuple):
    data: str | bytes
    names: list[str]
    signed: np.ndarray
    options: dict = {}  # noqa: RUF012


class Sample:
    """A connected signed graph with both signs, and points, under names that are words or numbers."""

    def __init__(self, seed, sizes=(6, 15)):
        self.random = random = np.random.default_rng(seed)
        self.n = n = int(random.integers(*sizes))
        self.numbers = list(range(n))
        self.words = [TREES[i] for i in random.permutation(len(TREES))[:n]]
        self.names = [self.words, self.numbers, [i + 1 for i in range(n)]][seed % 3]
        size = random.integers(1, 10, (n, n)) if seed % 2 else random.uniform(0.1, 3, (n, n)).round(2)
        listed = (random.random((n, n)) < random.choice([0.35, 0.7, 1])) | np.eye(n, k=1, dtype=bool)
        signs = random.choice([-1, 1], (n, n))
        signs[0, 1], signs[1, 2], listed[0, 2] = 1, -1, True
        upper = np.triu(size * signs * listed, 1)
        self.signed = upper + upper.T
        self.plain = np.where(self.signed != 0, 1, -1) * (1 - np.eye(n))
        self.points = random.normal(size=(n, 3)).round(3)
        self.distances = cdist(self.points, self.points)
        self.radius = float(np.median(self.distances).round(2)) + 0.001
        self.by_distance = np.where(self.distances <= self.radius, self.distances, -self.distances)
        self.listed = np.argwhere(upper).tolist()

    def pairs(self, *headings, values=None):
        values = self.signed if values is None else values
        rows = [(self.names[u], self.names[v], values[u, v])[: len(headings)] for u, v in self.listed]
        return pd.DataFrame(rows, columns=list(headings))

    def square(self, values=None):
        return pd.DataFrame(self.signed if values is None else values, self.names, self.names)

    def graph(self, attribute="weight", values=None):
        graph, values = nx.Graph(), self.signed if values is None else values
        graph.add_nodes_from(self.names)
        for u, v in self.listed:
            graph.add_edge(
                self.names[u], self.names[v], **({attribute: values[u, v].item()} if attribute else {})
            )
        return graph

    def where_listed(self, values):
        return values * (self.signed != 0)

    def filtered(self, frame):
        """The frame with the index that is left when some rows have been dropped."""
        return frame.set_axis(np.cumsum(self.random.integers(1, 4, len(frame))) - 1)

    def shuffled(self, frame):
        return frame.iloc[self.random.permutation(len(frame))]

    def written(self, data, signed=None, names=None, **options):
        signed = self.signed if signed is None else signed
        return Written(data, list(map(str, names or self.names)), signed, options)

    def from_one(self, data, signed=None, **options):
        return self.written(data, signed, list(range(1, self.n + 1)), **options)


def as_r(frame, separator=",", corner=True):
    """As R's write.csv saves a frame; without the corner, as write.table does."""
    counted = frame.set_axis((frame.index + 1).astype(str)) if frame.index.dtype.kind == "i" else frame
    text = counted.rename(columns=str).to_csv(quoting=2, sep=separator)
    return text if corner else text.removeprefix(f'""{separator}')


def saved(write, binary=True):
    write(file := io.BytesIO() if binary else io.StringIO())
    return file.getvalue()


def reread(frame):
    return pd.read_csv(io.StringIO(frame.to_csv()))


def signs(s, *headings):
    return s.pairs(*headings, values=np.sign(s.signed).astype(int))


def flags(s, *headings, kind=int):
    return s.pairs(*headings, values=(s.signed > 0).astype(kind))


def numbered_pairs(s, first):
    return "".join(f"{u + first} {v + first} {s.signed[u, v]}\n" for u, v in s.listed)


def correlations(s):
    return np.corrcoef(s.random.normal(size=(s.n, 8)))


def stacked(s, write):
    values = correlations(s)
    return s.written(write(s.square(values)), values)


def probabilities(s):
    return 1 / (1 + 2.0**-s.signed)


def splink(s, *dropped, **options):
    frame = s.pairs("unique_id_l", "unique_id_r", "match_weight").iloc[:, [2, 0, 1]]
    frame.insert(1, "match_probability", 1 / (1 + 2.0**-frame.match_weight))
    frame[["first_name_l", "first_name_r"]] = s.random.choice(TREES[:4], (len(frame), 2))
    frame[["weight_l", "weight_r", "gamma_first_name"]] = s.random.choice([-1, 1], (len(frame), 3))
    by_probability = "match_weight" in dropped or options
    signed = s.where_listed(probabilities(s) - options.get("threshold", 0.5)) if by_probability else s.signed
    return s.written(
        frame.drop(columns=list(dropped)).assign(match_key=0).to_csv(index=False), signed, **options
    )


def two_datasets(s):
    records = [("ab"[v % 2], v // 2) for v in range(s.n)]
    rows = [(s.signed[u, v], *records[u], *records[v]) for u, v in s.listed]
    columns = ["match_weight", "source_dataset_l", "unique_id_l", "source_dataset_r", "unique_id_r"]
    names = [f"{dataset}:{identity}" for dataset, identity in records]
    return s.written(pd.DataFrame(rows, columns=columns).to_csv(), names=names)


def consensus(s, write, labels=(0, 1, 2), named=True, **options):
    votes = s.random.choice(labels, (s.n, 4))
    signed = np.where(votes[:, None] == votes, 1, -1).sum(axis=2)
    frame = pd.DataFrame(votes, s.names, ["kmeans", "ward", "louvain", "run4"])
    return (s.written if named else s.from_one)(write(frame), signed, **options)


def points(s, write, named=True, **options):
    frame = pd.DataFrame(s.points, columns=["mass", "length", "girth"])
    frame = frame.assign(name=s.words) if named else frame
    names = s.words if named else list(range(1, s.n + 1))
    return s.written(write(frame), s.by_distance, names, threshold=s.radius, **options)


def with_totals(s, rows=True, columns=True, word="Total"):
    frame = s.square().rename(index=str, columns=str)
    if rows:
        frame.loc[word] = frame.sum()
    return frame.assign(**{word: frame.sum(axis=1)}) if columns else frame


def with_total_row(frame):
    return pd.concat([frame, frame.sum().to_frame("Total").T.astype(frame.dtypes)])


def condensed(s, write):
    values = s.distances[np.triu_indices(s.n, 1)]
    return s.from_one(write(values), s.by_distance, values="distance", threshold=s.radius)


def float32(s):
    values = correlations(s).astype(np.float32)
    rounded = np.where(np.tri(s.n, dtype=bool), np.nextafter(values, np.float32(0)), values)
    return s.written(s.square(rounded.astype(float)).to_csv(), values.astype(float))


def matrix_market(s, matrix, signed=None, **keywords):
    return s.from_one(saved(lambda file: scipy_io.mmwrite(file, matrix, **keywords)), signed)


def metis(s):
    lines = [" ".join(str(v + 1) for v in np.flatnonzero(row)) for row in s.signed]
    return s.from_one(f"% a graph\n{s.n} {len(s.listed)}\n" + "\n".join(lines), s.plain)


def all_pairs(s, values, *headings):
    rows = [(s.names[u], s.names[v], values[u, v]) for u, v in combinations(range(s.n), 2)]
    return pd.DataFrame(rows, columns=list(headings))


ENDS = ("source", "target")
WRITERS = {
    "pairs": lambda s: s.written(s.pairs(*ENDS, "weight").to_csv(index=False)),
    "pairs, no header": lambda s: s.written(s.pairs(*"abc").to_csv(index=False, header=False)),
    "pairs, unknown headings": lambda s: s.written(s.pairs("who", "whom", "liking").to_csv(index=False)),
    "pairs, index": lambda s: s.written(s.pairs("who", "whom", "liking").to_csv()),
    "pairs, index, no header": lambda s: s.written(s.pairs(*"abc").to_csv(header=False)),
    "pairs, numbered columns": lambda s: s.written(s.pairs(0, 1, 2).to_csv()),
    "pairs, weight first": lambda s: s.written(
        s.pairs("a", "b", "weight").iloc[:, [2, 0, 1]].to_csv(index=False)
    ),
    "pairs, excel": lambda s: s.written(saved(s.pairs(*ENDS, "weight").to_excel)),
    "pairs, german": lambda s: s.written(s.pairs("Von", "Nach", "Wert").to_csv(sep=";", decimal=",")),
    "signs, index": lambda s: s.written(signs(s, *ENDS, "sign").to_csv(), np.sign(s.signed)),
    "signs, index twice": lambda s: s.written(
        reread(reread(signs(s, *ENDS, "sign"))).to_csv(), np.sign(s.signed)
    ),
    "signs, index with gaps": lambda s: s.written(
        s.filtered(signs(s, *ENDS, "sign")).to_csv(), np.sign(s.signed)
    ),
    "signs, renamed index with gaps": lambda s: s.written(
        s.filtered(signs(s, *ENDS, "sign")).to_csv(index_label="dyad"), np.sign(s.signed)
    ),
    "signs, renamed and shuffled index": lambda s: s.written(
        s.shuffled(signs(s, "a", "b", "sign")).to_csv(index_label="dyad"), np.sign(s.signed)
    ),
    "signs, index last": lambda s: s.written(
        signs(s, *ENDS, "sign").assign(entry=range(1, len(s.listed) + 1)).to_csv(index=False),
        np.sign(s.signed),
    ),
    "signs, R": lambda s: s.written(as_r(signs(s, "from", "to", "sign")), np.sign(s.signed)),
    "signs, R twice": lambda s: s.written(
        as_r(s.filtered(signs(s, "V1", "V2", "V3")).reset_index(names="X")), np.sign(s.signed)
    ),
    "signs, R's table with gaps": lambda s: s.written(
        as_r(s.filtered(signs(s, "from", "to", "sign")), " ", corner=False), np.sign(s.signed)
    ),
    "plain, index": lambda s: s.written(s.pairs(*ENDS).to_csv(), s.plain),
    "plain, index and unknown headings": lambda s: s.written(
        s.filtered(s.pairs("who", "whom")).to_csv(), s.plain
    ),
    "plain, index reset twice": lambda s: s.written(
        s.pairs(*ENDS).reset_index().reset_index().to_csv(), s.plain
    ),
    "plain, renamed index": lambda s: s.written(s.pairs("who", "whom").to_csv(index_label="entry"), s.plain),
    "plain, R": lambda s: s.written(as_r(s.pairs("V1", "V2")), s.plain),
    "plain, R's table": lambda s: s.written(
        as_r(s.filtered(s.pairs("from", "to")), "\t", corner=False), s.plain
    ),
    "flags": lambda s: s.written(flags(s, "id1", "id2", "is_match").to_csv(), np.sign(s.signed)),
    "flags as words": lambda s: s.written(
        flags(s, "left_id", "right_id", "match", kind=bool).to_csv(index=False), np.sign(s.signed)
    ),
    "flags as labels": lambda s: s.written(
        flags(s, "record_id_1", "record_id_2", "label", kind=float).to_csv(), np.sign(s.signed)
    ),
    "splink": splink,
    "splink, probabilities": lambda s: splink(s, "match_weight"),
    "splink, threshold": lambda s: splink(s, threshold=0.9),
    "splink, two datasets": two_datasets,
    "fastLink": lambda s: s.written(
        as_r(s.pairs("inds.a", "inds.b", "posterior", values=probabilities(s))),
        s.where_listed(probabilities(s) - 0.5),
    ),
    "similarities": lambda s: s.written(
        s.pairs("a", "b", "jaccard_similarity", values=probabilities(s)).to_csv(),
        s.where_listed(probabilities(s) - 0.7),
        threshold=0.7,
    ),
    "similarities, no header": lambda s: s.written(
        s.pairs(*"abc", values=probabilities(s)).to_csv(index=False, header=False),
        s.where_listed(probabilities(s) - 0.5),
        values="similarity",
    ),
    "similarity matrix with zeros": lambda s: s.written(
        s.square(s.where_listed(probabilities(s)) + np.eye(s.n)).to_csv(),
        s.where_listed(probabilities(s)) - 0.4,
        threshold=0.4,
    ),
    "distance pairs": lambda s: s.written(
        all_pairs(s, s.distances, "p", "q", "dist").to_csv(), s.by_distance, threshold=s.radius
    ),
    "distance matrix": lambda s: s.written(s.square(s.distances).to_csv(), s.by_distance, threshold=s.radius),
    "distance matrix, numpy": lambda s: s.from_one(
        saved(lambda file: np.savetxt(file, s.distances)), s.by_distance, threshold=s.radius
    ),
    "distance matrix, stacked": lambda s: s.written(
        s.square(s.distances).stack().to_csv(), s.by_distance, threshold=s.radius
    ),
    "distance matrix, PHYLIP": lambda s: s.written(
        f"   {s.n}\n" + s.square(s.distances).to_csv(sep=" ", header=False), s.by_distance, threshold=s.radius
    ),
    "distance graph": lambda s: s.written(
        "\n".join(nx.generate_graphml(s.graph("distance", s.distances))),
        s.where_listed(s.by_distance),
        threshold=s.radius,
    ),
    "stacked": lambda s: stacked(s, lambda frame: frame.stack().to_csv()),
    "stacked, reset": lambda s: stacked(s, lambda frame: frame.stack().reset_index().to_csv(index=False)),
    "stacked, reset, index": lambda s: stacked(s, lambda frame: frame.stack().reset_index().to_csv()),
    "stacked, named axes": lambda s: stacked(
        s, lambda frame: frame.rename_axis(index="gene", columns="other").stack().to_csv()
    ),
    "stacked, one triangle": lambda s: stacked(
        s, lambda frame: frame.where(~np.tri(s.n, dtype=bool)).stack().rename("r").to_csv()
    ),
    "melted": lambda s: stacked(s, lambda frame: frame.reset_index().melt("index").to_csv()),
    "melted, R": lambda s: stacked(
        s, lambda frame: as_r(frame.unstack().rename_axis(["Var1", "Var2"]).reset_index(name="Freq"))
    ),
    "matrix": lambda s: s.written(s.square().to_csv()),
    "matrix, excel": lambda s: s.written(saved(s.square().to_excel)),
    "matrix, labels above": lambda s: s.written(s.square().to_csv(index=False)),
    "matrix, labels to the left": lambda s: s.written(s.square().to_csv(header=False)),
    "matrix, R's table": lambda s: s.written(as_r(s.square().rename(index=str), " ", corner=False)),
    "matrix, numpy": lambda s: s.from_one(saved(lambda file: np.savetxt(file, s.signed, delimiter=","))),
    "matrix, float32": float32,
    "matrix, row of totals": lambda s: s.written(with_totals(s, columns=False).to_csv()),
    "matrix, column of totals": lambda s: s.written(with_totals(s, rows=False, word="Sum").to_csv()),
    "matrix, margins": lambda s: s.written(with_totals(s, word="All").to_csv()),
    "matrix, labels last": lambda s: s.written(
        pd.DataFrame(s.signed, columns=s.words).assign(name=s.words).to_csv(index=False), names=s.words
    ),
    "matrix, index before labels": lambda s: s.written(
        pd.DataFrame(s.signed, s.words, s.words).reset_index().to_csv(), names=s.words
    ),
    "matrix, size line": lambda s: s.written(f"{s.n}\n" + s.square().to_csv(sep="\t")),
    "matrix, line of two sizes": lambda s: s.written(
        f"{s.n} {s.n}\n" + s.square().to_csv(sep=" ", header=False)
    ),
    "size line": lambda s: s.written(f"{s.n} {len(s.listed)}\n" + numbered_pairs(s, 0), names=s.numbers),
    "size line, from 1": lambda s: s.from_one(f"{s.n} {s.n} {len(s.listed)}\n" + numbered_pairs(s, 1)),
    "size line, plain": lambda s: s.written(
        f"{s.n} {len(s.listed)}\n" + s.pairs(*ENDS).to_csv(sep=" ", header=False, index=False), s.plain
    ),
    "numpy pairs": lambda s: s.written(
        saved(lambda file: np.savetxt(file, [(u, v, s.signed[u, v]) for u, v in s.listed], "%g")),
        names=s.numbers,
    ),
    "numpy pairs, padded": lambda s: s.written(
        saved(lambda file: np.savetxt(file, [(u, v, s.signed[u, v]) for u, v in s.listed])), names=s.numbers
    ),
    "pairs, total": lambda s: s.written(with_total_row(s.pairs(*ENDS, "weight")).to_csv()),
    "pairs, unnamed index": lambda s: s.written(
        s.pairs("u", "v", "similarity", values=probabilities(s))
        .set_index(["u", "v"])
        .rename_axis([None, None])
        .to_csv(),
        s.where_listed(probabilities(s) - 0.5),
        threshold=0.5,
    ),
    "pivot": lambda s: s.written(
        all_pairs(s, s.signed, "u", "v", "w").pivot(index="u", columns="v", values="w").to_csv()
    ),
    "condensed": lambda s: condensed(s, lambda values: saved(lambda file: np.savetxt(file, values))),
    "condensed, one row": lambda s: condensed(s, lambda values: ",".join(map(str, values))),
    "condensed, series": lambda s: condensed(s, lambda values: pd.Series(values).to_csv()),
    "condensed, no index": lambda s: condensed(s, lambda values: pd.Series(values).to_csv(index=False)),
    "condensed, no header": lambda s: condensed(s, lambda values: pd.Series(values).to_csv(header=False)),
    "condensed, R": lambda s: condensed(s, lambda values: as_r(pd.DataFrame({"x": values}))),
    "mtx": lambda s: matrix_market(s, sparse.coo_array(s.signed), symmetry="symmetric"),
    "mtx, general": lambda s: matrix_market(s, sparse.csr_array(s.signed), symmetry="general"),
    "mtx, triangle": lambda s: matrix_market(s, sparse.triu(s.signed)),
    "mtx, array": lambda s: matrix_market(s, s.signed, symmetry="symmetric"),
    "mtx, general array": lambda s: matrix_market(s, s.signed, symmetry="general"),
    "mtx, pattern": lambda s: matrix_market(s, sparse.coo_array(s.signed), s.plain, field="pattern"),
    "mtx, hermitian": lambda s: matrix_market(s, sparse.coo_array(s.signed + 0j), symmetry="hermitian"),
    "edgelist": lambda s: s.written(saved(lambda file: nx.write_edgelist(s.graph(), file))),
    "edgelist, commas": lambda s: s.written(
        saved(lambda file: nx.write_edgelist(s.graph(), file, delimiter=","))
    ),
    "weighted edgelist": lambda s: s.written(saved(lambda file: nx.write_weighted_edgelist(s.graph(), file))),
    "adjlist": lambda s: s.written(saved(lambda file: nx.write_adjlist(s.graph(), file)), s.plain),
    "adjlist, bare": lambda s: s.written("\n".join(nx.generate_adjlist(s.graph(), ",")), s.plain),
    "adjlist, both ways": lambda s: s.written(
        "\n".join(nx.generate_adjlist(s.graph().to_directed())), s.plain
    ),
    "adjlist, colons": lambda s: s.written(
        "".join(f"{v}: {', '.join(map(str, near))}\n" for v, near in s.graph().adjacency()), s.plain
    ),
    "adjlist, multiline": lambda s: s.written(
        saved(lambda file: nx.write_multiline_adjlist(s.graph(), file))
    ),
    "metis": metis,
    "gexf": lambda s: s.written(saved(lambda file: nx.write_gexf(s.graph(), file))),
    "gexf, signs": lambda s: s.written(
        saved(lambda file: nx.write_gexf(nx.MultiGraph(s.graph("sign", np.sign(s.signed))), file)),
        np.sign(s.signed),
    ),
    "gexf, plain": lambda s: s.written(saved(lambda file: nx.write_gexf(s.graph(None), file)), s.plain),
    "gml": lambda s: s.written(saved(lambda file: nx.write_gml(s.graph(), file))),
    "gml, multigraph": lambda s: s.written(
        saved(lambda file: nx.write_gml(nx.MultiGraph(s.graph(None)), file)), s.plain
    ),
    "json": lambda s: s.written(json.dumps(nx.node_link_data(s.graph()))),
    "json, adjacency": lambda s: s.written(json.dumps(nx.adjacency_data(s.graph())), combine="sum"),
    "json, dict of dicts": lambda s: s.written(json.dumps(nx.to_dict_of_dicts(s.graph()))),
    "json, multigraph's dicts": lambda s: s.written(
        json.dumps(nx.to_dict_of_dicts(nx.MultiGraph(s.graph())), default=dict)
    ),
    "json, dict of lists": lambda s: s.written(json.dumps(nx.to_dict_of_lists(s.graph())), s.plain),
    "json, matrix": lambda s: s.written(s.square().to_json()),
    "consensus": lambda s: consensus(s, lambda frame: frame.to_csv()),
    "consensus, text": lambda s: consensus(
        s, lambda frame: frame.to_csv(index_label="item"), ("a", "b", "c")
    ),
    "consensus, index and names": lambda s: consensus(
        s, lambda frame: frame.reset_index(names="id").to_csv()
    ),
    "consensus, no names": lambda s: consensus(s, lambda frame: frame.to_csv(index=False), named=False),
    "consensus, numpy": lambda s: consensus(
        s, lambda frame: saved(lambda file: np.savetxt(file, frame)), named=False, format="consensus"
    ),
    "consensus, numbered columns": lambda s: consensus(
        s, lambda frame: frame.set_axis(range(4), axis=1).to_csv(), format="consensus"
    ),
    "consensus, no header": lambda s: consensus(
        s, lambda frame: frame.to_csv(header=False), format="consensus"
    ),
    "points": lambda s: points(s, lambda frame: frame.to_csv()),
    "points, index twice": lambda s: points(s, lambda frame: reread(s.filtered(frame)).to_csv()),
    "points, renamed index": lambda s: points(s, lambda frame: frame.to_csv(index_label="specimen")),
    "points, R twice": lambda s: points(s, lambda frame: as_r(s.filtered(frame).reset_index(names="X"))),
    "points, no header": lambda s: points(s, lambda frame: frame.to_csv(header=False), named=False),
    "points, numbered columns": lambda s: points(
        s, lambda frame: frame.set_axis(range(3), axis=1).to_csv(index=False), named=False
    ),
    "points, numpy": lambda s: points(
        s, lambda frame: saved(lambda file: np.savetxt(file, frame)), named=False
    ),
}


def agrees(instance, written):
    """Whether the instance has just these vertices and weights."""
    if sorted(instance.names) != sorted(written.names):
        return False
    order = [instance.names.index(name) for name in written.names]
    expected = written.signed * (1 - np.eye(len(order)))
    return np.allclose(instance.signed[np.ix_(order, order)], expected, rtol=1e-9, atol=1e-6)
