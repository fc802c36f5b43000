"""Columns that may give the pairs their signs although they were passed over, or give them the other way round."""

import re
from collections.abc import Mapping, Sequence

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import is_judgement, leaning, meaning_of
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.table import column_name, column_option, heading_key
from pwcc.core.formats.common.values import are_answers, is_numeric, rough_value
from pwcc.core.text import quote

_OF_A_MATCH = re.compile(r"match|link|dup|same")
_CORRELATION = re.compile(r".*correlation.*|corr?|rho|pearsonr?|spearmanr?")


def rivals_of_probability(headings: Sequence[str], others: Mapping[int, list[str]], weight: int) -> list[int]:
    """Beside a correlation or other signed values, a bare "prob" or "confidence" may only say how sure they are.

    Beside another probability, it may be the wrong one.
    """
    if _OF_A_MATCH.search(heading_key(headings[weight])):
        return []
    return [
        column
        for column, cells in others.items()
        if _CORRELATION.fullmatch(heading_key(headings[column]))
        or meaning_of(headings[column]) == "probability"
        or any(value < 0 and value != -1 for value in filter(None, map(rough_value, cells)))
    ]


def doubt_confidence(
    headings: Sequence[str], cells: Sequence[str], weight: int, flag: int, context: Context
) -> None:
    """Beside yes and no, the probabilities in `cells` may be those of a yes, or those of each answer being right."""
    key = heading_key(headings[weight])
    never_low = all(value is None or value >= 0.5 for value in map(rough_value, cells))
    if _OF_A_MATCH.search(key) or not (never_low or key.startswith("confidence")):
        return
    values, flags = column_name(headings, weight), column_name(headings, flag)
    signs = {"sign_column": column_option(headings, flag)}
    choices = [
        Choice(f"signs in {flags} and weights in {values}", signs),
        Choice("the signs alone", signs | {"weight_column": "none"}),
        Choice("probabilities of a match", {"sign_column": "none"}),
    ]
    raise context.choose("", f"{values} could say how likely a match is, or how sure {flags} is.", choices)


def doubt_two_words(headings: Sequence[str], others: Mapping[int, list[str]], context: Context) -> None:
    """Where nothing gives signs, two unknown words may be meant to. More often they are kinds of ties."""
    for column, cells in others.items():
        words = [cell for cell in cells if cell]
        if not headings[column] or len(words) != 2 or any(map(is_numeric, words)):
            continue
        fact = (
            f"{column_name(headings, column)} holds only {quote(words[0])} and {quote(words[1])}, which are not "
            "known as signs. If that is what they are, replace them by + and -."
        )
        if is_judgement(headings[column]):
            raise context.choose("", fact, [Choice("pairs that all attract", {"sign_column": "none"})])
        context.assume(f"Every listed pair attracts: {fact}")


def yes_means(headings: Sequence[str], column: int, *, apart: bool) -> Choice:
    """The choice of this column of answers for the signs."""
    label = f"a yes that means {'apart' if apart else 'together'}"
    return Choice(label, {"sign_column": "-" * apart + column_option(headings, column)})


def doubt_direction(headings: Sequence[str], columns: Mapping[int, list[str]], context: Context) -> None:
    """Under a heading such as cannot_link, a yes is more likely a negative pair than a positive one."""
    for column, cells in columns.items():
        if leaning(headings[column]) < 0 and are_answers(cells):
            choices = [yes_means(headings, column, apart=apart) for apart in (True, False)]
            problem = f"by its heading, a yes or 1 under {column_name(headings, column)} may mean apart."
            raise context.choose("", problem, [*choices, Choice("no signs", {"sign_column": "none"})])
