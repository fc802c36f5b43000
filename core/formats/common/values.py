"""Numbers and signs as people type them."""

import math
import re
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.options import DecimalMark
from pwcc.core.instance import weight_problem
from pwcc.core.text import quote

Locator = Callable[[int], str]

_DASHES = str.maketrans(dict.fromkeys("−–—‐‑‒", "-"))
_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = {
    "point": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})+(?:\.[0-9]*)?"),
    "comma": re.compile(r"[+-]?[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?:,[0-9]*)?"),
}
_GROUP_GAP = re.compile(r"(?<=[0-9])[ '’](?=[0-9]{3}(?![0-9]))|(?<=^[+-]) +")
_ACCOUNTING = re.compile(r"\(([0-9.,]+)\)|([0-9.,]+)-")
_NUMPY = re.compile(r"np\.(?:float|u?int)\d+\((.*)\)", re.IGNORECASE)  # as NumPy 2 prints its numbers
_INFINITE = re.compile(r"[+-]?(?:inf|infinity|∞)", re.IGNORECASE)
_NOT_A_NUMBER = re.compile(r"[+-]?nan|#?n/?a|<na>|null|none|\?|#(?:div/0|num|value|ref)!", re.IGNORECASE)
_SIGN_WORDS = {
    1: "+ pos positive plus true yes friend friends ally allies alliance like trust similar same",
    -1: "- neg negative minus false no enemy enemies foe enmity dislike distrust dissimilar different "
    "non-match non_match nonmatch no_match mismatch unmatched distinct",
    0: "neutral",
}
_SIGNS = {word: sign for sign, words in _SIGN_WORDS.items() for word in words.split()}
_SIGNS |= dict.fromkeys(("no match", "non match", "not a match", "not duplicate"), -1)
# Too short or too common to mark a column as signs, but clear in one that is known to hold them.
_ANSWERS = dict.fromkeys(("y", "t", "match", "matched", "duplicate"), 1) | {"n": -1, "f": -1}
_BARE_ANSWERS = {"true", "yes", "t", "y", "false", "no", "f", "n"}
# These also head columns and name kinds of ties, so they mark a column as signs only beside an opposite.
_OPPOSITES = {
    1: "agree agrees agreement for pro support supports approve accept accepted together join merge keep mustlink "
    "ml link linked attract attracts attraction attractive activation activate activates activating activator "
    "stimulation excitatory cooperation cooperate cooperative friendship friendly allied likes love trusts "
    "match matched duplicate equal identical compatible synonym synergy synergistic upvote",
    -1: "against con oppose opposes opposition reject rejected apart split separate cut cannotlink mustnotlink "
    "cl repel repels repulsion repulsive inhibition inhibit inhibits inhibiting inhibitor inhibitory repression "
    "repress represses repressor conflict competition compete competitive rival rivals rivalry hostile hostility "
    "war hate diff antonym antagonism antagonistic downvote",
}
_WORDS = {word: sign for sign, words in _OPPOSITES.items() for word in words.split()} | _SIGNS
_NEGATION = re.compile(r"not|non|no|dis|un|in|mis")
_MARKS = [Choice(f"a decimal {mark}", {"decimal": mark}) for mark in ("comma", "point")]
NO_SIGNS = Choice("no signs", {"sign_column": "none"})
NO_WEIGHTS = Choice("no weights", {"weight_column": "none"})
# Stands, with the cell's address, for a workbook's formula that has no saved value.
UNSAVED = "\x00="


def is_number(cell: str) -> bool:
    """Whether the cell is a finite number under either decimal mark."""
    if _PLAIN.fullmatch(cell):
        return True
    text = _tidy(cell)
    return _value(text, "point") is not None or _value(text, "comma") is not None


def is_absent(cell: str) -> bool:
    """Whether the cell is empty, or says in some program's way that it has no value."""
    return not cell or bool(_NOT_A_NUMBER.fullmatch(cell))


def is_numeric(cell: str) -> bool:
    """Whether the cell is meant as a number, NaN and infinity included."""
    if cell.startswith(UNSAVED):
        return True
    return is_number(cell) or bool(_NOT_A_NUMBER.fullmatch(cell) or _INFINITE.fullmatch(_tidy(cell)))


def is_sign_word(cell: str) -> bool:
    """Whether the cell is +, − or a word such as friend or enemy."""
    return _tidy(cell).casefold() in _SIGNS


def is_number_or_sign(cell: str) -> bool:
    """Whether the cell could be a pair's value."""
    return is_numeric(cell) or is_sign_word(cell)


def are_opposites(cells: Iterable[str]) -> bool:
    """Whether words for both signs occur among the cells, and at most one other.

    >>> are_opposites(["Must-link", "Cannot-link"]), are_opposites(["directed", "undirected"])
    (True, False)
    """
    signs, unknown = set(), set()
    for cell in filter(None, cells):
        if (sign := word_sign(cell)) is None:
            unknown.add(cell)
        if len(unknown) > 1:
            return False
        signs.add(sign)
    return signs >= {-1, 1}


def are_signs(cells: Collection[str]) -> bool:
    """Whether the cells are words for signs."""
    return are_opposites(cells) or mostly(is_sign_word, cells)


def mostly(test: Callable[[str], bool], cells: Iterable[str]) -> bool:
    """Whether at least half of the cells that are not empty pass the test: a typo must not hide a column."""
    results = [test(cell) for cell in cells if cell]
    return bool(results) and 2 * sum(results) >= len(results)


def are_times(cells: Iterable[str]) -> bool:
    """Whether the numbers could be seconds or milliseconds since 1970, of a moment between 1985 and 2096."""
    numbers = [number for number in map(rough_value, cells) if number is not None]
    return bool(numbers) and all(4.7e8 <= n <= 4e9 or 4.7e11 <= n <= 4e12 for n in numbers)


def is_year(cell: str) -> bool:
    """Whether the cell is a number such as titles hold."""
    return bool(re.fullmatch(r"(?:19|20)\d\d", cell))


def is_yes_or_no(cell: str) -> bool:
    """Whether the cell is 1, 0, or a word for one of them."""
    return is_sign_word(cell) or cell.casefold() in _ANSWERS or rough_value(cell) in (-1, 0, 1)


def are_answers(cells: Sequence[str]) -> bool:
    """Whether the cells only say yes and no, or 1 and 0. What that means is up to their heading."""
    given = list(filter(None, cells))
    return bool(given) and all(
        cell.casefold() in _BARE_ANSWERS or rough_value(cell) in (0, 1) for cell in given
    )


def whole_number(cell: str) -> int | None:
    """The cell's number if it could count something: 7 or 7.0, but not −7 or 7.5."""
    if cell.isascii() and cell.isdigit():
        return int(cell) if len(cell) < 19 else None
    value = float(cell) if _PLAIN.fullmatch(cell) else -1.0
    return int(value) if value >= 0 and value.is_integer() else None


def is_measurement(cell: str) -> bool:
    """Whether the cell is a fraction or a negative number, as no id is."""
    value = rough_value(cell)
    return value is not None and (value < 0 or not value.is_integer())


def refuse_unsaved(cells: Iterable[str], context: Context) -> None:
    """Refuse to use a formula whose value the workbook does not hold."""
    for cell in cells:
        if cell.startswith(UNSAVED):
            raise context.error(
                f"cell {cell.removeprefix(UNSAVED)}",
                "this formula has no saved value. Open the workbook in a spreadsheet program, recalculate it "
                "and save it.",
            )


def rough_value(cell: str) -> float | None:
    """The cell's number under whichever decimal mark fits: for telling layouts apart, not for weights."""
    text = _tidy(cell)
    value = _value(text, "point")
    return _value(text, "comma") if value is None else value


def parse_numbers(
    cells: Sequence[str],
    place: Locator,
    context: Context,
    *,
    usual: DecimalMark | None = None,
    what: str = "weight",
) -> list[float]:
    """Finite numbers, all under one decimal mark. `usual` settles 1,234 where no other cell does."""
    if "comma" not in (usual, context.options.decimal) and all(map(_PLAIN.fullmatch, cells)):
        plain = list(map(float, cells))  # the common case, several times faster
        if not weight_problem(max(map(abs, plain), default=0)):
            return plain
    texts = {cell: _tidy(cell) for cell in cells}  # in order of appearance, so the first problem is reported
    mark = context.options.decimal or _decimal_mark(
        texts, lambda cell: place(cells.index(cell)), usual, context
    )
    numbers = {}
    for cell, text in texts.items():
        value = _value(text, mark)
        if value is None and is_number(cell):
            problem = f"the {what} {quote(cell)} is not a number with a decimal {mark}."
            raise context.choose(
                place(cells.index(cell)), problem, [c for c in _MARKS if mark not in c.label]
            )
        if value is None or weight_problem(value):
            refuse_unsaved([cell], context)
            raise context.error(place(cells.index(cell)), f"the {what} {number_problem(cell, value)}")
        numbers[cell] = value
    return [numbers[cell] for cell in cells]


def parse_weights(
    cells: Sequence[str], place: Locator, context: Context, usual: DecimalMark | None = None
) -> list[float]:
    """As `parse_numbers`, but with NaN for a cell such as NA, once the user has said what unlisted pairs weigh."""
    gaps = set(filter(is_absent, set(cells)))
    if gaps and context.options.missing is None:
        index = next(index for index, cell in enumerate(cells) if cell in gaps)
        raise unlisted_or_refused(place(index), number_problem(cells[index], None), context)
    values = parse_numbers(["0" if cell in gaps else cell for cell in cells], place, context, usual=usual)
    return [math.nan if cell in gaps else value for cell, value in zip(cells, values, strict=True)]


def unlisted_or_refused(place: str, problem: str, context: Context) -> Exception:
    """The question about a pair whose weight is absent."""
    choices = [Choice(f"unlisted pairs of weight {weight}", {"missing": float(weight)}) for weight in (0, -1)]
    return context.choose(place, f"the weight {problem}", choices)


def parse_signs(
    cells: Sequence[str], place: Locator, context: Context, *, flipped: bool = False
) -> list[float]:
    """+1, −1 or 0 for each cell, or the opposite if the column is `flipped`; NaN as in `parse_weights`."""
    signs = {}
    for cell in dict.fromkeys(cells):
        known = (word_sign(cell), _ANSWERS.get(cell.casefold()), rough_value(cell))
        value = next((value for value in known if value is not None), None)
        if is_absent(cell) and context.options.missing is not None:
            continue
        if value is None:
            refuse_unsaved([cell], context)
            found = quote(cell) if cell else "empty"
            problem = f"the sign is {found}. Write + or -, or 1 or -1."
            unlisted = [Choice("unlisted pairs of weight 0", {"missing": 0.0})] * is_absent(cell)
            raise context.choose(place(cells.index(cell)), problem, [*unlisted, NO_SIGNS])
        signs[cell] = (value > 0) - (value < 0)
    if {rough_value(cell) for cell in signs} in ({0, 1}, {0}):
        context.assume(f"The signs are written as 1 and 0, so {int(flipped)} was read as negative.")
        signs = {cell: sign or -1 for cell, sign in signs.items()}
    return [signs.get(cell, math.nan) * (-1 if flipped else 1) for cell in cells]


def word_sign(cell: str) -> int | None:
    """The sign that a word such as friend or cannot-link stands for."""
    text = _tidy(cell).casefold()
    word = text if text in _SIGNS else re.sub(r"[ _-]", "", text)
    negated = (prefix := _NEGATION.match(word)) and _WORDS.get(word[prefix.end() :]) == 1
    return _WORDS.get(word, -1 if negated else None)


def _tidy(cell: str) -> str:
    if len(cell) > 400 or _PLAIN.fullmatch(cell):
        return cell
    if wrapped := _NUMPY.fullmatch(cell):
        return wrapped[1]
    # NFKC would turn 10² into 102.
    text = cell if re.search("[²³¹⁰-₟]", cell) else unicodedata.normalize("NFKC", cell)
    text = _GROUP_GAP.sub("", text.translate(_DASHES).removeprefix("'"))
    negative = _ACCOUNTING.fullmatch(text)
    return f"-{negative[1] or negative[2]}" if negative else text


def _value(text: str, mark: DecimalMark) -> float | None:
    grouping = "," if mark == "point" else "."
    if grouping in text:
        if not _GROUPED[mark].fullmatch(text):
            return None
        text = text.replace(grouping, "")
    text = text.replace(",", ".")
    return float(text) if _PLAIN.fullmatch(text) else None


def _decimal_mark(
    texts: dict[str, str], place: Callable[[str], str], usual: DecimalMark | None, context: Context
) -> DecimalMark:
    # The first cell that fits only a point, only a comma, or both with different values.
    first: dict[tuple[bool, bool], str] = {}
    for cell, text in texts.items():
        if "." in text or "," in text:
            first.setdefault((_value(text, "point") is not None, _value(text, "comma") is not None), cell)
    point, comma, either = first.get((True, False)), first.get((False, True)), first.get((True, True))
    if point and comma:
        raise context.error(
            place(comma),
            f"{quote(comma)} has a decimal comma, but {quote(point)} on {place(point)} has a point. "
            "Use the same mark throughout.",
        )
    if point or not (comma or either):
        return "point"
    if not comma and either:
        if not any("," in text for text in texts.values()):
            if usual == "comma":
                context.assume(
                    f"The point in {quote(either)} was read as a decimal point.",
                    "If it groups thousands, pass --decimal comma.",
                    "decimal",
                )
            return "point"
        if usual is None:
            problem = f"in {quote(either)} the mark may start the decimals or group thousands."
            raise context.choose(place(either), problem, _MARKS)
        if usual == "point":
            return "point"
        context.assume(
            f"The comma in {quote(either)} was read as a decimal comma.",
            "If it groups thousands, pass --decimal point.",
            "decimal",
        )
        return "comma"
    context.say("The numbers have decimal commas.")
    return "comma"


def number_problem(cell: str, value: float | None) -> str:
    """Why the cell, with this value if it has one, can be no weight, and what to do about it."""
    if not cell:
        return "is missing (empty or NaN). Give a number, or remove the entry."
    if value is not None:
        return f"{quote(cell)} is {weight_problem(value)}. Give a smaller number."
    if is_absent(cell):
        return f"{quote(cell)} is NaN (not a number). Give a number, or remove the entry."
    if _INFINITE.fullmatch(_tidy(cell)):
        return f"{quote(cell)} is infinite. Replace infinity by a large finite number."
    if cell.endswith("%"):
        return f"{quote(cell)} is a percentage. Save the values as plain numbers, such as 0.25 for 25%."
    return f"{quote(cell)} is not a number. Write it like 2, -0.5 or 1e3."
