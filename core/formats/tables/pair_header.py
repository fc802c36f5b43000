"""Where the data of an edge list starts, and which row, if any, holds its headings."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from pwcc.core.formats.common.headings import (
    heads_index_of_pairs,
    hinted_ends,
    is_flag_heading,
    is_value_heading,
    named_ends,
)
from pwcc.core.formats.common.names import natural_key
from pwcc.core.formats.common.table import MAX_COLUMNS, MAX_TITLE_ROWS, Row, Table, heading_key, usual_width
from pwcc.core.formats.common.values import (
    are_opposites,
    is_number,
    is_number_or_sign,
    is_numeric,
    is_sign_word,
    is_year,
    mostly,
    rough_value,
    whole_number,
)
from pwcc.core.formats.tables.delimited import words
from pwcc.core.formats.tables.row_numbers import is_index_heading

# How pandas heads the columns of a frame that was made from an array.
_POSITIONS = (["0", "1"], ["0", "1", "2"], ["0", "1", "2", "3"])


@dataclass(frozen=True)
class Header:
    """`start` is the index of the first row of data. Without a header, `headings` is empty."""

    start: int
    titles: Sequence[Row]
    headings: list[str]
    doubtful: Row | None = None  # read as a pair, though it may be a header


def find_header(table: Table, head: list[Row], wanted: bool | None, named: Sequence[str]) -> Header:
    """`wanted` is what the user has said about a header, and `named` are the columns that they have named."""
    keys = {heading_key(name) for name in named if not name.isdigit()} - {"", "none"}
    holding = (i for i, row in enumerate(head[:MAX_TITLE_ROWS]) if keys <= set(map(heading_key, row.cells)))
    if keys and wanted is not False and (index := next(holding, None)) is not None:
        start, headed = index + 1, True
    else:
        start, found = _find_header(_named_first(head, named), wanted, spaced=table.spaced)
        headed = found is not None
    header = head[start - 1] if headed else None
    body = head[start:]
    if header is not None:
        return Header(start, head[: start - 1], _with_row_numbers(header, body))
    headings = _commented_headings(table.comments, usual_width(body), keys)
    doubtful = wanted is None and not headings and _may_be_header(_named_first(body, named))
    return Header(start, head[:start], headings, body[0] if doubtful else None)


def _named_first(rows: list[Row], named: Sequence[str]) -> list[Row]:
    """The rows with just the columns that are named by position, so that those are judged wherever they stand."""
    columns = [(whole_number(name) or 0) - 1 for name in named if name != "none"]
    if (
        len(columns) < 2
        or min(columns) < 0
        or max(columns) >= (width := usual_width(rows))
        or columns == [0, 1, 2][: len(columns)]
    ):
        return rows
    if len(columns) == 2:
        columns += [column for column in range(width) if column not in columns]
    return [
        Row(row.number, [row.cell(c) for c in columns])
        if len(row.cells) > max(columns[:2])
        else Row(row.number, [" ".join(row.cells)])
        for row in rows
    ]


def _find_header(head: list[Row], wanted: bool | None, *, spaced: bool) -> tuple[int, Row | None]:
    width = usual_width(head)
    if wanted is not False:
        if heads_index_of_pairs(head[0].cells) and width == 2:
            width = 3  # most values of a stacked triangle are empty
        top = next((index for index, row in enumerate(head[:MAX_TITLE_ROWS]) if len(row.cells) == width), 0)
        if not any(map(_has_value, head[:top])) and _is_numbered_header(head[top], head[top + 1 :]):
            return top + 1, head[top]
        # A title such as "Ties from Ann to Bo" also names two ends, so a row as wide as the data wins.
        named = [index for index in range(min(len(head), MAX_TITLE_ROWS)) if _is_named_header(head, index)]
        if named:
            index = min(named, key=lambda index: len(head[index].cells) != width)
            if not any(_has_value(row) and len(row.cells) == width for row in head[:index]):
                return index + 1, head[index]
        if not any(map(_has_value, head[: top + 1])) and heads_index_of_pairs(head[top].cells):
            return top + 1, head[top]
    start = _first_row_of_data(head, width, spaced=spaced)
    if wanted is False:
        return next((index for index in range(start) if head[index].filled >= width), start), None
    longest = max(len(row.cells) for row in head[start:]) if spaced else MAX_COLUMNS
    if (
        start
        and max(2, width - 1) <= head[start - 1].filled <= longest
        and (wanted or not _has_value(head[start - 1]))
    ):
        return start, head[start - 1]
    if wanted or _is_hinted_header(head[start:]):
        return start + 1, head[start]
    return start, None


def _may_be_header(rows: list[Row]) -> bool:
    first = rows[0].cells
    if len(rows) < 2:
        return False
    set_off = rows[1].number > rows[0].number + 1 and rows[-1].number - rows[1].number == len(rows) - 2
    unlike = set_off or all(is_number(row.cells[0]) for row in rows[1:])
    unused = len(first) > 1 and not _recurs(first[:2], rows[1:]) and not is_number(first[0])
    return first in _POSITIONS or (unused and (unlike or usual_width(rows) == 2))


def stands_out(first: Row, below: Sequence[Row], *, spaced: bool) -> bool:
    """Whether a first pair is so unlike the others that it is as likely a header."""
    if first.cells in _POSITIONS and not spaced and _positions_stand_out(first, below):
        return True
    ends, pairs = first.cells[:2], [row.cells[:2] for row in below if row.filled > 1]
    degrees = Counter(name for pair in pairs for name in pair)
    if len(pairs) < 2 or not all(ends) or any(name in degrees for name in ends):
        return False
    if ends == ["0", "1"]:
        return degrees.keys().isdisjoint(("2", "3"))
    if [end.casefold() for end in ends] == ["x", "y"]:
        return degrees.keys().isdisjoint("wzWZ")
    styles = set(map(_style, degrees))
    if len(styles) == 1 and styles.isdisjoint(map(_style, ends)):
        return True
    only_lone_pair = len(pairs) > 3 and all(max(degrees[name] for name in pair) > 1 for pair in pairs)
    sorts_first = max(map(natural_key, ends)) < min(map(natural_key, degrees))
    return only_lone_pair and not sorts_first and all(len(end) > 1 and not end[-1].isdigit() for end in ends)


def _positions_stand_out(first: Row, below: Sequence[Row]) -> bool:
    """Whether pandas' headings 0,1 or 0,1,2 would change the instance, and are not just how such a list begins."""
    rows = [row.cells for row in below if row.filled > 1]
    pairs = [(whole_number(row[0]), whole_number(row[1])) for row in rows]
    numbers = [(u, v) for u, v in pairs if u is not None and v is not None]
    if len(numbers) < max(2, len(pairs)) or any(
        row in (first.cells, ["1", "0", *first.cells[2:]]) for row in rows
    ):
        return False
    degrees = Counter(vertex for pair in [(0, 1), *numbers] for vertex in pair)
    if len(first.cells) > 2:
        # A complete list in order begins with that pair, and 2 must be a weight like the others.
        whole = [weight for row in rows if (weight := whole_number(row[-1].removeprefix("-"))) is not None]
        fits = len(whole) == len(rows) and max(whole) > 1
        return not (fits and [(0, 1), *numbers] == list(combinations(range(len(degrees)), 2)))
    in_order = numbers == sorted(numbers) or list(degrees) == sorted(degrees)
    only_leaf = [vertex for vertex in degrees if degrees[vertex] == 1] == [0] and len(numbers) > len(degrees)
    return only_leaf or not in_order


def _style(name: str) -> tuple[bool, bool]:
    return name[:1].isupper(), name[-1:].isdigit()


def _is_numbered_header(row: Row, below: list[Row]) -> bool:
    """pandas heads unnamed columns 0, 1, 2, and a stacked matrix's values 0: a header that looks like a pair."""
    cells, full = row.cells, [other.cells for other in below if len(other.cells) == len(row.cells)]
    if not full:
        return False
    indices = [
        column
        for column, cell in enumerate(cells[:20])
        if cell and is_index_heading(cell) and all(o[column].isdigit() for o in full)
    ]
    named = [cell for column, cell in enumerate(cells) if cell and column not in indices]
    if named == [str(position) for position in range(len(named))]:
        if not cells[0] or (indices and len(named) > 1):
            return True
        texts = not any(is_number(cell) for other in full for cell in other[:2])
        if len(cells) < 3:
            return len(cells) == 2 and texts and len(full) > 1
        # A program that writes the weight 2 as "2.0" has not written this row.
        decimals = (
            len(full) > 1
            and all(other[2].partition(".")[2] for other in full)
            and any(other[2].endswith(".0") for other in full)
        )
        again = [other for other in full if other[:2] == cells[:2]]
        return texts or decimals or (len(again) == 1 and again[0] != cells and _lists_pairs_once(full))
    if len(cells) < 3 or rough_value(cells[-1]) != 0 or any(map(is_number, cells[:-1])):
        return False
    ends = cells[-3:-1]
    if any(name in other[-3:-1] for other in full for name in ends):
        return False
    stacked = any(other[-3] == other[-2] for other in full) or all("." in other[-1] for other in full)
    return bool(named_ends(cells) or hinted_ends(cells)) or not all(cells) or (stacked and len(full) > 2)


def _lists_pairs_once(rows: list[list[str]]) -> bool:
    return len({tuple(row[:2]) for row in rows}) == len(rows) > 2


def _is_named_header(head: list[Row], index: int) -> bool:
    row = head[index]
    ends = named_ends(row.cells)
    if ends is None or _has_value(row):
        return False
    # user1 and user2 may be headings or vertices; vertices turn up again, or have siblings such as user3.
    stem = row.cells[ends[0]][:-1]
    others = (cell for other in head if other.cells != row.cells for cell in other.cells[:2])
    weighted = any(is_value_heading(cell) or is_flag_heading(cell) for cell in row.cells[:100])
    return weighted or stem != row.cells[ends[1]][:-1] or not any(cell.startswith(stem) for cell in others)


def _has_value(row: Row) -> bool:
    return any(is_numeric(cell) or (len(cell) == 1 and is_sign_word(cell)) for cell in row.cells[2:20])


def _first_row_of_data(head: list[Row], width: int, *, spaced: bool) -> int:
    full = [row for row in head if len(row.cells) == width]
    columns = ({row.cell(column) for row in full[1:]} for column in range(2, min(width, 20)))
    opposites = {cell for cells in columns if are_opposites(cells) for cell in cells}

    def is_value(cell: str) -> bool:
        return is_number_or_sign(cell) or cell in opposites

    valued = [
        column for column in range(min(width, 20)) if mostly(is_value, (row.cell(column) for row in full))
    ]
    # Numbers in the first two columns are names, but still tell a header such as "who,whom" from the data.
    if width == 2 and not all(is_number(cell) for row in full[1:] for cell in row.cells):
        valued = []
    telling = [column for column in valued if column >= 2] or valued
    for index, row in enumerate(head[:MAX_TITLE_ROWS]):
        if row.filled == 1:
            # A lone word directly above the pairs is a vertex without pairs, not a title.
            following = head[min(index + 1, len(head) - 1)]
            is_data = " " not in row.cells[-1] and following.number == row.number + 1
            is_data &= not telling or following.filled == 1 or is_value(following.cell(telling[0]))
        elif spaced and _is_title_ending_in_a_number(row, head[index + 1 :]):
            is_data = False
        elif telling:
            is_data = any(is_value(row.cell(column)) for column in telling) and len(row.cells) <= width + 1
            is_data |= len(row.cells) <= width and _recurs(row.cells[:2], head[index + 1 :], every=width == 2)
        else:
            is_data = len(row.cells) == width or _recurs(row.cells[:2], head[index + 1 :])
        if is_data:
            return index
    return min(len(head), MAX_TITLE_ROWS) - 1 if len(head) > 1 and not telling else 0


def _is_title_ending_in_a_number(row: Row, below: list[Row]) -> bool:
    """Split at spaces, "Results for 2020" has the shape of a pair. A blank line alone does not make it a title."""
    words, last = row.cells[:2], row.cells[-1]
    if len(below) < 3 or not _has_value(row) or any(map(is_number, words)) or _recurs(words, below):
        return False
    if not _has_value(below[0]) and below[0].filled > 2 and _has_value(below[1]):
        return True  # a header follows
    names = {cell for other in below for cell in other.cells[:2]}
    numbered = all(map(is_number, names))
    phrase = words[0][:1].isupper() and (numbered or words[1].islower()) and not last.startswith("-")
    unlike = not set(map(_style, names)) >= set(map(_style, words))
    dated = is_year(last) and not any(abs(rough_value(other.cells[-1]) or 0) > 1500 for other in below)
    return (numbered or below[0].number > row.number + 1) and ((phrase and unlike) or dated)


def _is_hinted_header(rows: list[Row]) -> bool:
    first = rows[0].cells
    if any(map(is_value_heading, first[2:100])) or (len(first) > 2 and not first[0] and all(first[1:])):
        return True
    letters = any(len(cell) == 1 for row in rows[1:] for cell in row.cells)
    if [cell.casefold() for cell in first] in (["a", "b"], ["x", "y"]) and len(rows) > 2 and not letters:
        return True
    siblings = len(first[0]) > 1 and any(row.cells[0].startswith(first[0][:-1]) for row in rows[1:])
    return (
        len(rows) > 1
        and bool(hinted_ends(first))
        and not (_has_value(rows[0]) or siblings or _recurs(first[:2], rows[1:]))
    )


def _recurs(cells: list[str], rows: list[Row], *, every: bool = False) -> bool:
    names = {cell for row in rows for cell in row.cells[:2] if cell}
    return (all if every else any)(cell in names for cell in cells)


def _commented_headings(comments: Sequence[str], width: int, keys: set[str]) -> list[str]:
    """Headings in a comment, as SNAP and numpy.savetxt write them."""
    for comment in reversed(comments):
        text = comment.lstrip("#%/ \t")
        for cells in (re.split(r"\s*[,;\t|]\s*", text), words(text)):
            if len(cells) == width and (
                named_ends(cells) or hinted_ends(cells) or keys & set(map(heading_key, cells))
            ):
                return cells
    return []


def _with_row_numbers(header: Row, body: list[Row]) -> list[str]:
    """The headings, with an empty one for row numbers that have none."""
    if _has_unheaded_row_numbers(header, body):
        return ["", *header.cells]
    last = [row.cells[len(header.cells) :] for row in body]
    counted = len(body) > 2 and last == [[str(position)] for position in range(len(body))]
    return [*header.cells, ""] if counted else header.cells


def _has_unheaded_row_numbers(header: Row, body: list[Row]) -> bool:
    """R's write.table puts no heading above its row numbers."""
    numbers = [row.cells[0] for row in body]
    longer = all(len(row.cells) == len(header.cells) + 1 for row in body)
    counting = None not in map(whole_number, numbers) and len(set(numbers)) == len(numbers)
    # Rows that are too long may also hold a decimal comma, which leaves digits at the end of each.
    split_number = len(header.cells) > 2 and all(
        row.cells[-1].isdigit() and is_number(row.cell(2)) for row in body
    )
    from_one = sorted(numbers) == sorted(str(i + 1) for i in range(len(body)))
    return len(body) > 1 and longer and counting and (from_one or not split_number)
