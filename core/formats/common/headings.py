"""What the headings of a table's columns say about their roles."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal

from pwcc.core.formats.common.table import heading_key
from pwcc.core.formats.common.values import word_sign

# "unknown" is a heading that says something, but nothing that is known here.
Meaning = Literal["signed", "distance", "similarity", "probability", "unknown"]
Ends = tuple[int, int]

_LETTER = re.compile(r"[^\W\d_eE]")
_THING = r"(?:node|vertex|id|name|label|user|item|actor|person|subreddit)"
_ENDS = [
    tuple(re.compile(rf"{_THING}?(?:{words}){_THING}{{0,2}}") for words in ends)
    for ends in (
        (
            "source|src|from|sender|origin|ego|rater",
            "target|tgt|trg|dst|dest|destination|to|receiver|alter|ratee",
        ),
        ("quelle|von|origen|fonte", "ziel|nach|destino|cible"),
        (rf"{_THING}[1a]", rf"{_THING}[2b]"),
    )
]
_HINTED_ENDS = [
    set(pair.split("/"))
    for pair in (
        *("u/v", "i/j", "head/tail", "row/col", "row/column", "left/right", "who/whom", "parent/child"),
        *(
            "player/opponent",
            "winner/loser",
            "citing/cited",
            "caller/callee",
            "follower/followee",
            "bait/prey",
        ),
    )
]
_SIDES = (
    *(("l", "r"), ("left", "right"), ("ltable", "rtable"), ("first", "second")),
    *(("1", "2"), ("a", "b"), ("x", "y"), ("i", "j")),
)
# In order of preference.
_IDS = (r"uniqueid", r"(?:rec|record|row|entity|u)?id|index|idx|inds|key|record|rec", r"(?!cluster).*id")
_DATASET = re.compile(r"(?:source)?(?:dataset|table|file|database)(?:name|id)?|source|origin")
_WEIGHTS = (
    r"(?:match)?weights?",
    r".*weights?|weight.*|gewicht|poids|peso",
    r"w|wt|value|score|rating|strength|similarity",
)
_MEANINGS: dict[Meaning, re.Pattern[str]] = {
    "signed": re.compile(r"(?:edge|link|match|signed)?weights?|w|wt|gewicht|poids|peso"),
    "probability": re.compile(
        r".*probabilit(?:y|ies).*|(?:match|pred|predicted|link|m)?proba?s?(?:match|1)?|pmatch|posterior"
        r"|confidence(?:score)?|clericalmatchscore"
    ),
    "distance": re.compile(
        r".*(?:distance|dissimilarit|distanz|distancia).*|.*dist|dist(?:km|m|score)|dissim|euclidean|manhattan|hamming"
        r"|levenshtein|rmsd|km|miles"
        r"|(?:travel|trip|journey|transit|commute|commuting|drive|driving|walk|walking|flight)times?"
    ),
    "similarity": re.compile(
        r".*(?:similarit|correlation|affinity).*|(?:cos|cosine|jaccard)?sim|.*score|corr?|rho|pearsonr?|spearmanr?"
        r"|tanimoto|jaro(?:winkler)?"
    ),
}
_SIGN = re.compile(r"(?:edge|link)?(?:signs?|polarity|valence|sentiment)|sgn|vorzeichen|signe|signo")
_FLAG = re.compile(
    r"(?:is|true|pred|predicted)?(?:match|matched|matches|duplicate|dupe?|same|link|linked|label)"
    r"(?:flag|status|entity|person|cluster)?|gold|truth|groundtruth|prediction|selected|decision|verdict"
)
_DENIALS = {"not", "non", "cannot", "never", "differ", "differs", "separated", "conflicts", "boundary"}
_JUDGEMENT = re.compile(
    r"vote|stance|opinion|attitude|judge?ment|constraint|effect|regulation|outcome|answer"
)
_BOOKKEEPING = re.compile(
    r"|unnamed\d*|(?:edge|row)?(?:id|key|index)|no|nr|.*(?:time|date|timestamp)|ts|year"
)
_GROUP = re.compile(
    r"(?:true|pred|predicted)?(?:cluster|class|label|group|community|category|species|segment|target)(?:e?s)?"
    r"(?:id|label|no|number)?|(?:kmeans|dbscan|louvain|leiden)(?:cluster|label)?s?|y(?:true|pred|test|train)"
)
_JOINED_ID = re.compile(
    r"(?:customer|cust|client|user|patient|subject|sample|person|item|product|record|u)u?id"
)
_AXES = ({"x", "y"}, {"x1", "x2"}, {"lat", "lon"}, {"lat", "lng"}, {"latitude", "longitude"}, {"pc1", "pc2"})
_QUANTITY = re.compile(
    r"age|income|salary|price|height|width|length|depth|area|size|mass|volume|speed|temp(?:erature)?|rooms"
    r"|(?:f|feat|feature|dim|pc|umap|tsne|score|exam|grade|measure|measurement)\d+"
)
_CLUSTERING = re.compile(
    r"(?:run|seed|rep|trial|k|res|resolution|annotator|rater|coder|method|algo|algorithm|labels?)\d+"
    r"|.*(?:cluster|partition|kmeans|kmedoids|louvain|leiden|dbscan|spectral|agglomerative|hierarchical|hclust"
    r"|infomap|walktrap|community).*|ward|gmm|pam|birch|optics|meanshift"
)
AMOUNT = re.compile(r"n|num|number|count|freq|frequency|times|amount")
NAME_HEADINGS = ("name", "names", "vertex", "node", "point", "id", "rowid", "index", "unnamed0", "")


def named_ends(headings: Sequence[str]) -> Ends | None:
    """The columns headed source and target, unique_id_l and unique_id_r, or the like."""
    return next(iter(all_named_ends(headings)), None)


def all_named_ends(headings: Sequence[str]) -> list[Ends]:
    """As `named_ends`. There are several where records are compared and no field is headed as their id."""
    if not any(map(_LETTER.search, headings[:100])):
        return []  # most rows are data, and each is asked
    keys = [heading_key(heading) for heading in headings[:100]]
    for source, target in _ENDS:
        sources = [column for column, key in enumerate(keys) if source.fullmatch(key)]
        targets = [column for column, key in enumerate(keys) if target.fullmatch(key)]
        if sources and targets and not _in_series(keys, sources[0]):
            return [(sources[0], targets[0])]
    if {".x", ".y"} <= set(headings[:100]):  # as R's reclin2 heads them
        return [(headings.index(".x"), headings.index(".y"))]
    return _record_ids(headings)


def hinted_ends(headings: Sequence[str]) -> Ends | None:
    """Columns such as u and v, or gene_a and gene_b: headings that could also be two vertices' names."""
    keys = [heading_key(heading) for heading in headings[:100]]
    for column, (first, second) in enumerate(pairwise(keys)):
        stem, marks = first[:-1], first[-1:] + second[-1:]
        numbered = len(stem) > 2 and stem.isalpha() and stem == second[:-1] and marks in ("12", "ab", "ij")
        if (
            {first, second} in _HINTED_ENDS
            or (
                keys[column : column + 2] == ["a", "b"] and any(map(is_value_heading, keys[column + 2 :][:1]))
            )
            or (
                numbered and not _in_series(keys, column) and not (is_clustering(first) or is_quantity(first))
            )
            or (first, second) in (("level0", "level1"), ("unnamed0", "unnamed1"))
            or (keys[column:] == ["v1", "v2"] and set(keys[:column]) <= {"", "x"})
        ):
            return column, column + 1
    if heads_index_of_pairs(headings):
        return 0, 1
    # What pandas.melt makes of a matrix.
    if keys[-2:] == ["variable", "value"] and len(keys) > 2:
        return len(keys) - 3, len(keys) - 2
    return None


def heads_index_of_pairs(headings: Sequence[str]) -> bool:
    """Whether just the first two headings are empty, as pandas leaves them above an index with two levels."""
    return len(headings) > 2 and not any(headings[:2]) and all(headings[2:]) and not axis_columns(headings)


def twin_columns(headings: Sequence[str]) -> Iterator[tuple[str, Ends]]:
    """Columns that hold one field for both records of a pair, such as name_l and name_r, with that field."""
    parts = [_words(heading) for heading in headings[:200]]
    columns = {tuple(words): column for column, words in reversed(list(enumerate(parts)))}
    for left, right in _SIDES:
        for column, words in enumerate(parts):
            if words[-1:] == [left] and (twin := columns.get((*words[:-1], right))) is not None:
                yield "".join(words[:-1]), (column, twin)
            elif words[:1] == [left] and (twin := columns.get((right, *words[1:]))) is not None:
                yield "".join(words[1:]), (column, twin)


def record_fields(headings: Sequence[str], ends: Ends) -> set[int]:
    """The columns that describe the records at the ends, as name_l and name_r do beside id_l and id_r."""
    twins = [pair for _, pair in twin_columns(headings)]
    if ends not in twins:
        return set()

    def sides(pair: Ends) -> set[str]:
        return set(_words(headings[pair[0]])) ^ set(_words(headings[pair[1]]))

    return {column for pair in twins if sides(pair) == sides(ends) for column in pair}


def dataset_columns(headings: Sequence[str], ends: Ends) -> Ends | None:
    """The columns that say which dataset the id at each end belongs to."""
    twins = list(twin_columns(headings))
    found = next(
        (pair for field, pair in twins if _DATASET.fullmatch(field) and set(pair) != set(ends)), None
    )
    swapped = any(pair == ends[::-1] for _, pair in twins)
    return (found[1], found[0]) if found and swapped else found


def weight_heading(headings: Sequence[str], among: Sequence[int]) -> int | None:
    """The column whose heading best names a value for each pair."""
    for pattern in _WEIGHTS:
        for column in among:
            if re.fullmatch(pattern, heading_key(headings[column])):
                return column
    measures = [column for column in among if meaning_of(headings[column])]
    return next((c for c in measures if meaning_of(headings[c]) == "probability"), None) or (
        measures[0] if len(measures) == 1 else None
    )


def meaning_of(heading: str) -> Meaning | None:
    """What the values under this heading are, if it says."""
    key = heading_key(heading[:100])
    found = next((meaning for meaning, pattern in _MEANINGS.items() if pattern.fullmatch(key)), None)
    # predict_proba gives class 0 a column too.
    of_another = found == "probability" and not {"0", "prior"}.isdisjoint(_words(heading))
    return None if of_another or (found in ("probability", "similarity") and leaning(heading) < 0) else found


def leaning(heading: str) -> int:
    """−1 if a yes or a high value under this heading speaks against a pair, 1 if for it, and 0 if it does not say.

    >>> [leaning(heading) for heading in ("cannot_link", "P(non-match)", "isDifferent", "in_same_team", "x")]
    [-1, -1, -1, 1, 0]
    """
    signs = (-1 if word in _DENIALS else word_sign(word) for word in _words(heading))
    return min(filter(None, signs), default=0)


def sign_heading(headings: Sequence[str], among: Sequence[int]) -> int | None:
    """The column headed sign, or the like."""
    return next((column for column in among if _SIGN.fullmatch(heading_key(headings[column]))), None)


def is_flag_heading(heading: str) -> bool:
    """Whether the heading is one such as is_match, under which 0 means no."""
    return bool(_FLAG.fullmatch(heading_key(heading)))


def is_kind_heading(heading: str) -> bool:
    """Whether the heading is one such as interaction, under which a tie's kind stands and no vertex."""
    return bool(
        re.fullmatch(
            r"(?:shared|edge)?(?:interaction|relation|relationship)(?:type)?|edgetype", heading_key(heading)
        )
    )


def is_p_value(heading: str) -> bool:
    """Whether the heading is that of a test's result."""
    return bool(re.fullmatch(r"(?:adj)?[pq]val(?:ue)?|padj|fdr", heading_key(heading)))


def is_judgement(heading: str) -> bool:
    """Whether the heading is one such as vote or is_match, under which two words are likely to be signs."""
    return is_flag_heading(heading) or bool(_JUDGEMENT.fullmatch(heading_key(heading)))


def is_value_heading(heading: str) -> bool:
    """Whether the heading names a weight, a measure or a sign."""
    return weight_heading([heading], [0]) is not None or sign_heading([heading], [0]) is not None


def is_unknown_heading(heading: str) -> bool:
    """Whether the heading says something other than a weight, a known measure or a count."""
    key = heading_key(heading)
    return not (is_value_heading(heading) or AMOUNT.fullmatch(key) or re.fullmatch(r"[vx]?\d*", key))


def is_bookkeeping(heading: str) -> bool:
    """Whether the heading is that of a row number or a time, which is neither a weight nor a coordinate."""
    return bool(_BOOKKEEPING.fullmatch(heading_key(heading))) and meaning_of(heading) != "distance"


def may_be_duration(heading: str) -> bool:
    """Whether the heading is one such as time, which may say how long as well as when."""
    return heading_key(heading).endswith("time")


def is_group(heading: str) -> bool:
    """Whether the heading is one such as cluster or class, whose numbers are labels and measure nothing."""
    words = _words(heading)
    clusters = not {"cluster", "clusters"}.isdisjoint(words) and not any(map(is_quantity, words))
    return clusters or bool(_GROUP.fullmatch(heading_key(heading[:100])))


def is_id(heading: str) -> bool:
    """Whether the heading is one such as customer_id, whose numbers name something and measure nothing.

    >>> [is_id(heading) for heading in ("CustomerID", "user_id", "userid", "citric acid")]
    [True, True, True, False]
    """
    return _words(heading)[-1:] == ["id"] or bool(_JOINED_ID.fullmatch(heading_key(heading[:100])))


def is_quantity(heading: str) -> bool:
    """Whether the heading is one such as age or price, whose numbers are measured and name nothing."""
    return bool(_QUANTITY.fullmatch(heading_key(heading[:100])))


def is_clustering(heading: str) -> bool:
    """Whether the heading is one such as run2 or louvain."""
    return bool(_CLUSTERING.fullmatch(heading_key(heading[:100])))


def axis_columns(headings: Sequence[str]) -> list[int]:
    """The columns headed x and y, or the like. R calls its row numbers X, so a later x wins."""
    columns = {heading_key(heading): column for column, heading in enumerate(headings)}
    return next((sorted(columns[key] for key in pair) for pair in _AXES if pair <= set(columns)), [])


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:100]).casefold())


def _in_series(keys: Sequence[str], column: int) -> bool:
    """Whether node1 is followed not only by node2 but also by node3."""
    stem, mark = keys[column][:-1], keys[column][-1:]
    return mark in ("1", "a") and stem + chr(ord(mark) + 2) in keys


def _record_ids(headings: Sequence[str]) -> list[Ends]:
    keys = [heading_key(heading) for heading in headings[:200]]
    twins = [
        (field, pair)
        for field, pair in twin_columns(headings)
        if not (_DATASET.fullmatch(field) or _in_series(keys, pair[0]))
    ]
    for pattern in _IDS:
        for field, pair in twins:
            # "acid" ends like an id.
            if re.fullmatch(pattern, field) and (
                pattern != _IDS[-1] or re.search(r"(?i:[\W_]id)|Id|ID", headings[pair[0]])
            ):
                return [pair]
    matched = any(key.startswith(("match", "ismatch")) for key in keys)
    return [pair for _, pair in twins] if matched else []
