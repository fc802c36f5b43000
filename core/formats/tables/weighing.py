"""What a table means: every reading that its shape allows is scored by its `clues`, and they are weighed here.

1. Options rule out the readings that cannot use them.
2. The best of the rest wins if it leads clearly, or if its close rivals fail or give the same instance. Even
   without a rival it must outweigh its own doubts.
3. Otherwise the user is asked, and told the option for each.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from pwcc.core.errors import InputError
from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.notes import Choice, ChoiceNeeded, advice_for
from pwcc.core.formats.common.options import DEFINING, FORMAT_NAMES, Format, flag, foreign_options
from pwcc.core.formats.common.table import Row, Table, column_name, column_option
from pwcc.core.formats.tables.adjacency import adjacency_layout, read_adjacency
from pwcc.core.formats.tables.clues.clue import FAIR, HEADING, STRONG, Clue
from pwcc.core.formats.tables.clues.items import for_adjacency, for_consensus, for_points
from pwcc.core.formats.tables.clues.pairs import for_pairs
from pwcc.core.formats.tables.clues.squares import for_condensed, for_damaged_matrix, for_matrix
from pwcc.core.formats.tables.condensed import condensed_layout, read_condensed
from pwcc.core.formats.tables.consensus import consensus_layout, read_consensus
from pwcc.core.formats.tables.edge_list import read_edge_list
from pwcc.core.formats.tables.linkage import with_pairs_split
from pwcc.core.formats.tables.matrix import not_a_matrix, read_matrix
from pwcc.core.formats.tables.matrix_layout import matrix_layouts
from pwcc.core.formats.tables.pair_layout import PairLayout, pair_layouts
from pwcc.core.formats.tables.point_table import point_layout, read_points
from pwcc.core.instance import Instance
from pwcc.core.points import Points

Reader = Callable[[Context], Instance | Points]

# How far a reading must lead to win outright.
_LEAD = FAIR
# The score below which a reading is not taken unasked. These two fit many tables that mean something else.
_NEEDED: dict[Format, int] = {"consensus": HEADING, "adjacency": STRONG}
# Readings down to this score are offered as alternatives.
_WORTH_OFFERING = -STRONG
_STEERING = DEFINING | {"source_column", "target_column", "weight_column", "sign_column", "bipartite"}
# Options that suit points, but that one might also try on a matrix of distances.
_LOOSE = {"neighbours", "metric", "standardize", "skip_incomplete", "name_column"}


@dataclass(frozen=True)
class Candidate:
    """One reading of a table: the choice that asks for it, what speaks for it, and how it is carried out."""

    choice: Choice
    clues: Sequence[Clue]
    read: Reader
    headings: Sequence[str]
    rows: Sequence[Row]

    @property
    def format(self) -> Format:
        """The format that this reading takes the table for."""
        kind: Format = self.choice.changes["format"]
        return kind

    @property
    def score(self) -> int:
        """The points of all its clues."""
        return sum(clue.points for clue in self.clues)


def read_table(table: Table, context: Context) -> tuple[Format, Instance | Points]:
    """Read the table in the way that wins."""
    found = sorted(
        candidates(with_pairs_split(table, context), context), key=lambda candidate: -candidate.score
    )
    findings = context.findings
    findings.headings, findings.rows = found[0].headings, [row.cells for row in found[0].rows]
    best = weigh(found, context)
    findings.format, findings.headings, findings.rows = (
        best.format,
        best.headings,
        [row.cells for row in best.rows],
    )
    findings.alternatives += [
        other.choice for other in found if other is not best and other.score >= _WORTH_OFFERING
    ]
    try:
        return best.format, best.read(context)
    except ChoiceNeeded as question:
        raise _with_runner_up(question, best, _allowed(found, context), context) from None


def candidates(table: Table, context: Context) -> Iterator[Candidate]:
    """Every reading that the table's shape and the options allow. Earlier ones win a tie."""
    options, lists = context.options, adjacency_layout(table, context)
    read_lists = partial(read_adjacency, table, lists)
    chosen = (options.weight_column or options.sign_column) and options.format in (None, "edges")
    if lists.form == "multiline" and chosen:
        # These name attributes of its edges, which the other readings would look for among the columns.
        yield _candidate("edges", for_adjacency(table, lists), read_lists, (), table.head)
        return
    read: Reader
    layouts = list(pair_layouts(table, context))
    for layout in layouts:
        evidence = list(for_pairs(table, layout, options))
        read = partial(read_edge_list, table, layout)
        yield Candidate(
            _pair_choice(layout, layouts), evidence, read, layout.headings, table.head[layout.start :]
        )
    yield _matrix(table, context)
    if vector := condensed_layout(table, context):
        choice = Choice("a condensed matrix (as from SciPy's pdist)", {"format": "matrix"})
        read = partial(read_condensed, table, vector)
        yield Candidate(choice, list(for_condensed(vector, options)), read, (), table.head)
    points = point_layout(table, context)
    read = partial(read_points, table, points)
    yield _candidate("points", for_points(points, options), read, points.headings, points.rows)
    items = consensus_layout(table, context)
    read = partial(read_consensus, table, items)
    yield _candidate("consensus", for_consensus(items, options), read, items.headings, items.rows)
    yield _candidate("adjacency", for_adjacency(table, lists), read_lists, (), table.head)


def weigh(ranked: Sequence[Candidate], context: Context) -> Candidate:
    """The winner among candidates that are sorted by their score, or else a question."""
    allowed = _allowed(ranked, context)
    best = allowed[0]
    told = len({candidate.format for candidate in allowed}) == 1
    rivals = [other for other in allowed[1:] if other.score > max(0, best.score - _LEAD)]
    doubted = any(clue.points <= -STRONG for clue in best.clues) and best.score <= _LEAD
    unsure = not told and (doubted or best.score < _NEEDED.get(best.format, 0))
    if unsure:
        rivals = [other for other in allowed[1:] if other.score >= _WORTH_OFFERING]
    if not (rivals or unsure):
        return best
    outcome = _outcome(best, context)
    if outcome is None:
        return best  # its error says more than a question would
    rivals = [other for other in rivals if _outcome(other, context) not in (None, outcome)]
    if not rivals and (not unsure or outcome == best.choice):
        return best  # it stands alone, or has a question of its own
    raise _question([best, *rivals], context)


def _allowed(ranked: Sequence[Candidate], context: Context) -> list[Candidate]:
    """The candidates that the options leave."""
    options = context.options
    if options.format is not None:
        return [candidate for candidate in ranked if candidate.format == options.format]
    allowed = [c for c in ranked if not _STEERING.intersection(foreign_options(options, c.format))]
    if not allowed:
        given = [name for name in options.given() if name in _STEERING]
        advice = f"Leave out one of {', '.join(map(flag, given))}."
        raise context.ask("", "no kind of table takes all these options.", advice, *given)
    favourite = ranked[0]
    obstacles = [name for name in foreign_options(options, favourite.format) if name in _STEERING]
    if obstacles and set(obstacles) <= _LOOSE and favourite.score >= max(HEADING, allowed[0].score + _LEAD):
        raise context.ask(
            "",
            f"this looks like {favourite.choice.label}, but an option is for {allowed[0].choice.label}.",
            f"Leave out {' and '.join(map(flag, obstacles))}, or pass {allowed[0].choice.flags}.",
            choices=[favourite.choice, allowed[0].choice],
        )
    return allowed


def _outcome(candidate: Candidate, context: Context) -> object:
    """What tells this reading's result from another's; None if the table cannot be read so."""
    trial = Context(context.filename, context.options)
    trial.findings.headings = candidate.headings
    try:
        found = candidate.read(trial)
    except ChoiceNeeded as question:
        return None if "format" in question.options else candidate.choice
    except InputError:
        return None
    return (found.instance if isinstance(found, Points) else found).fingerprint


def _question(contenders: Sequence[Candidate], context: Context) -> ChoiceNeeded:
    labels = [candidate.choice.label for candidate in contenders]
    problem = f"this could be {' or '.join(labels)}."
    for candidate in contenders:
        points, reason = min(candidate.clues, default=(0, ""))
        if points < 0:
            problem += f" Against {candidate.choice.label}: {reason}."
    choices = [candidate.choice for candidate in contenders]
    advice = advice_for(choices)
    if any(c.format == "points" for c in contenders) and context.options.threshold is None:
        advice += " Points also need a sign rule: --label-column, --threshold or --neighbours."
    return context.ask("", problem, advice, choices=choices)


def _with_runner_up(
    question: ChoiceNeeded, best: Candidate, allowed: Sequence[Candidate], context: Context
) -> ChoiceNeeded:
    """The winner's own question may be a sign that the table is something else, so it names that too."""
    other = next((c for c in allowed if c.format != best.format and c.score > _NEEDED.get(c.format, 0)), None)
    if other is None or other.choice.flags in str(question) or not isinstance(_outcome(other, context), str):
        return question
    advice = context.spelled(f"If this is {other.choice.label}, pass {other.choice.flags}.")
    own = str(question).removeprefix(question.fact).strip()
    return ChoiceNeeded(question.fact, f"{own} {advice}", question.options, question.choices)


def _candidate(
    kind: Format, evidence: Iterable[Clue], read: Reader, headings: Sequence[str], rows: Sequence[Row]
) -> Candidate:
    return Candidate(Choice(FORMAT_NAMES[kind], {"format": kind}), list(evidence), read, headings, rows)


def _pair_choice(layout: PairLayout, layouts: Sequence[PairLayout]) -> Choice:
    """The choice that tells this list of pairs from the others."""
    label = FORMAT_NAMES["edges"]
    changes: dict[str, Any] = {"format": "edges"}
    if len({other.size_line is None for other in layouts}) > 1:
        label += " below a size line" if layout.size_line else " from the first line on"
        changes["header"] = layout.size_line is not None
    if len({other.ends for other in layouts}) > 1:
        label += f" in {' and '.join(column_name(layout.headings, column) for column in layout.ends)}"
        changes["source_column"], changes["target_column"] = (
            column_option(layout.headings, c) for c in layout.ends
        )
    return Choice(label, changes)


def _matrix(table: Table, context: Context) -> Candidate:
    """The likeliest square, or a damaged one, whose reading says what is wrong with it."""

    def refuse(context: Context) -> Instance:
        raise not_a_matrix(table, context)

    squares = [
        _candidate(
            "matrix",
            for_matrix(table, layout, context.options),
            partial(read_matrix, table, layout),
            layout.header.cells if layout.header else (),
            layout.rows,
        )
        for layout in matrix_layouts(table, context)
    ]
    damaged = _candidate("matrix", for_damaged_matrix(table), refuse, (), table.head)
    told = squares if context.options.format == "matrix" else []
    return max(told or [*squares, damaged], key=lambda candidate: candidate.score)
