"""What a table means.

1. The readings that its shape allows are listed, from the layout that chance fits least to the one it fits most.
2. Options set aside the readings that cannot use them.
3. The first reading that accounts for the whole table is taken: the first without `objections`.
4. Otherwise the user chooses among those that are not ruled out. If none is left, the layout is not recognised.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.notes import Choice, ChoiceNeeded
from pwcc.core.formats.common.options import DEFINING, FORMAT_NAMES, Format, flag, foreign_options
from pwcc.core.formats.common.table import Row, Table, column_name, column_option
from pwcc.core.formats.tables import objections
from pwcc.core.formats.tables.adjacency import adjacency_layout, read_adjacency
from pwcc.core.formats.tables.condensed import condensed_layout, read_condensed
from pwcc.core.formats.tables.consensus import consensus_layout, read_consensus
from pwcc.core.formats.tables.edge_list import read_edge_list
from pwcc.core.formats.tables.linkage import with_pairs_split
from pwcc.core.formats.tables.matrix import read_matrix, refuse_matrix
from pwcc.core.formats.tables.matrix_layout import matrix_layouts, states_size
from pwcc.core.formats.tables.objections import ASKS, RULES_OUT, YIELDS, Rule
from pwcc.core.formats.tables.pair_layout import PairLayout, pair_layouts
from pwcc.core.formats.tables.point_table import point_layout, read_points
from pwcc.core.formats.tables.shapes import is_damaged_matrix
from pwcc.core.formats.tables.wrapping import unwrapped
from pwcc.core.instance import Instance
from pwcc.core.points import Points
from pwcc.core.text import some

_COLUMNS = ("source_column", "target_column", "weight_column")
_STEERING = DEFINING | {*_COLUMNS, "sign_column", "bipartite"}
# Options that suit points, but that one might also try on a matrix of distances.
_LOOSE = {"neighbours", "metric", "standardize", "skip_incomplete", "name_column"}


class Candidate:
    """One reading of a table: the choice that asks for it, its strongest objection, and how it is carried out."""

    def __init__(
        self,
        choice: Format | Choice,
        rules: Iterable[Rule],
        read: Callable[[Context], Instance | Points],
        rows: Sequence[Row],
        headings: Sequence[str] = (),
    ) -> None:
        self.choice = (
            choice if isinstance(choice, Choice) else Choice(FORMAT_NAMES[choice], {"format": choice})
        )
        self.format: Format = self.choice.changes["format"]
        self.force, self.reason = objections.strongest(rules)
        self.read, self.rows, self.headings = read, rows, headings

    def show(self, context: Context) -> None:
        """Make these the headings and rows of the preview."""
        context.findings.headings, context.findings.rows = self.headings, [row.cells for row in self.rows]


def read_table(table: Table, context: Context) -> tuple[Format, Instance | Points]:
    """Read the table in the way that accounts for all of it."""
    found = list(_candidates(with_pairs_split(table, context), context))
    # If no reading is taken, the columns are shown as they can be named.
    next(candidate for candidate in found if candidate.format == "edges").show(context)
    allowed = _allowed(found, context)
    taken = _choose(allowed, table, context)
    taken.show(context)
    others = [other for other in found if other is not taken and other.force < RULES_OUT]
    context.findings.format, context.findings.alternatives = taken.format, [other.choice for other in others]
    try:
        return taken.format, taken.read(context)
    except ChoiceNeeded as question:
        # Little speaks for points, or for pairs with a threshold, so their question may mean that it is neither.
        unsure = taken.format == "points" or (
            taken.format == "edges" and context.options.threshold is not None
        )
        rivals = [c.choice for c in others if unsure and c in allowed and c.format != taken.format]
        raise question.with_others(rivals, context.spelled) from None


def _candidates(table: Table, context: Context) -> Iterator[Candidate]:
    """Every reading that the table's shape allows, in the order in which they are tried."""
    options, lists = context.options, adjacency_layout(table, context)
    read: Any = partial(read_adjacency, table, lists)
    chosen = (options.weight_column or options.sign_column) and options.format in (None, "edges")
    if lists.form == "multiline" and chosen:
        # These name attributes of its edges, which the other readings would look for among the columns.
        yield Candidate("edges", (), read, table.head)
        return
    yield Candidate("adjacency", objections.against_adjacency(table, lists), read, table.head)
    yield min(_squares(table, context), key=lambda c: (c.force, states_size(c.rows[0], len(c.rows) - 1)))
    items = consensus_layout(table, context)
    read = partial(read_consensus, table, items)
    yield Candidate("consensus", objections.against_consensus(items), read, items.rows, items.headings)
    layouts = list(pair_layouts(table, context))
    for layout in layouts:
        rules, read = objections.against_pairs(table, layout, options), partial(read_edge_list, table, layout)
        yield Candidate(
            _pair_choice(layout, layouts), rules, read, table.head[layout.start :], layout.headings
        )
    items = point_layout(table, context)
    read = partial(read_points, table, items)
    yield Candidate(
        "points", objections.against_points(table, items, options), read, items.rows, items.headings
    )


def _squares(table: Table, context: Context) -> list[Candidate]:
    """Each way to find a matrix in the table; or a damaged one, whose reading says what is wrong with it."""
    found = []
    for form in (*unwrapped(table, context), table):
        for square in matrix_layouts(form, context):
            rules, read = (
                objections.against_matrix(form, square, context.options),
                partial(read_matrix, form, square),
            )
            found.append(
                Candidate("matrix", rules, read, square.rows, square.header.cells if square.header else ())
            )
    if vector := condensed_layout(table, context):
        choice = Choice("a condensed matrix (as from SciPy's pdist)", {"format": "matrix"})
        rules = objections.against_condensed(vector, context.options)
        found.append(Candidate(choice, rules, partial(read_condensed, table, vector), table.head))
    if not any(square.force < YIELDS or context.options.format == "matrix" for square in found):
        rule = (not is_damaged_matrix(table), RULES_OUT, "the table is not square")
        found.append(Candidate("matrix", [rule], partial(refuse_matrix, table), table.head))
    return found


def _allowed(found: Sequence[Candidate], context: Context) -> list[Candidate]:
    """The candidates that the options leave."""
    options = context.options
    if options.format is not None:
        return [candidate for candidate in found if candidate.format == options.format]
    allowed = [c for c in found if not _STEERING.intersection(foreign_options(options, c.format))]
    given = [name for name in options.given() if name in _STEERING]
    if not allowed:
        advice = f"Leave out one of {', '.join(map(flag, given))}."
        raise context.ask("", "no kind of table takes all these options.", advice, *given)
    matrix = next(
        (c for c in found if c.format == "matrix" and not c.force and len(c.rows[0].cells) > 1), None
    )
    if matrix and matrix not in allowed and _LOOSE.issuperset(set(given) - {"threshold"}):
        other, obstacles = allowed[-1].choice, " and ".join(flag(name) for name in given if name in _LOOSE)
        problem = f"this looks like {matrix.choice.label}, but an option is for {other.label}."
        raise context.ask(
            "", problem, f"Leave out {obstacles}, or pass {other.flags}.", choices=[matrix.choice, other]
        )
    return allowed


def _choose(allowed: Sequence[Candidate], table: Table, context: Context) -> Candidate:
    """The first candidate without an objection, or else a question."""
    first = next((candidate for candidate in allowed if candidate.force < YIELDS), None)
    if first and first.force != ASKS:
        return first
    left = sorted((c for c in allowed if c.force < RULES_OUT), key=lambda candidate: candidate is not first)
    if first and first.format == "edges" and context.options.threshold is None:
        left = [c for c in left if c.format == "edges"]  # the only doubt is where the pairs stand
    if len({candidate.format for candidate in allowed}) == 1 and len(left) < 2:
        return (left or allowed)[0]  # the options have said what the table is
    usual = {c.reason: c for c in allowed[-2:]}  # those of pairs and of points, each once
    unrecognised = context.ask(
        "",
        f"layout not recognised. It begins {some(map(table.text, table.head[:3]))}.{_reasons(usual.values())} "
        "The plain layout is a CSV file with the header source,target,weight and rows such as Ann,Bo,-1.5. "
        "If columns of this file hold the pairs, name them.",
        "Pass a heading or a position from 1 to --source-column, --target-column and --weight-column.",
        *_COLUMNS,
    )
    if not left:
        raise unrecognised
    doubts = f", but {left[0].reason}." if len(left) == 1 else f".{_reasons(left)}"
    problem = f"this could be {' or '.join(candidate.choice.label for candidate in left)}{doubts}"
    question = context.choose("", problem, [candidate.choice for candidate in left])
    question.otherwise = unrecognised
    raise question


def _reasons(doubted: Iterable[Candidate]) -> str:
    return "".join(f" Against {c.choice.label}: {c.reason}." for c in doubted if c.force)


def _pair_choice(layout: PairLayout, layouts: Sequence[PairLayout]) -> Choice:
    """The choice that tells this list of pairs from the others."""
    label = FORMAT_NAMES["edges"]
    changes: dict[str, Any] = {"format": "edges"}
    if len({other.size_line is None for other in layouts}) > 1:
        label += " below a size line" if layout.size_line else " from the first line on"
        changes["header"] = layout.size_line is not None
    if len({other.ends for other in layouts}) > 1:
        label += f" in {' and '.join(column_name(layout.headings, column) for column in layout.ends)}"
        changes |= zip(_COLUMNS, (column_option(layout.headings, c) for c in layout.ends), strict=False)
    return Choice(label, changes)
