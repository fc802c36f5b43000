"""Which columns or attributes of a list of edges hold its weights and signs."""

from collections.abc import Sequence
from dataclasses import dataclass

from pwcc.core.formats.common.context import Context
from pwcc.core.formats.common.headings import (
    Meaning,
    is_bookkeeping,
    is_flag_heading,
    is_p_value,
    is_unknown_heading,
    leaning,
    may_be_duration,
    meaning_of,
    sign_heading,
    weight_heading,
)
from pwcc.core.formats.common.notes import Choice
from pwcc.core.formats.common.table import column_name, column_option, find_column, flips_signs, heading_key
from pwcc.core.formats.common.value_doubts import (
    doubt_confidence,
    doubt_direction,
    doubt_two_words,
    rivals_of_probability,
    yes_means,
)
from pwcc.core.formats.common.values import (
    NO_WEIGHTS,
    are_answers,
    are_opposites,
    are_signs,
    are_times,
    is_numeric,
    is_yes_or_no,
    mostly,
    rough_value,
)

Samples = dict[int, list[str]]  # some cells of each column that could hold values

_OFFERED = 20  # columns in one question


@dataclass(frozen=True)
class ValueColumns:
    """The columns that give the pairs their values, and what the headings say that these mean."""

    weight: int | None
    sign: int | None
    meaning: Meaning | None
    flipped: bool = False  # whether the column of signs marks the negative pairs

    @property
    def unweighted(self) -> bool:
        """Whether the pairs have no values at all."""
        return self.weight is None and self.sign is None


def choose_value_columns(headings: Sequence[str], samples: Samples, context: Context) -> ValueColumns:
    """Go by the options, then by the headings, then by what the cells hold."""
    options = context.options
    weight = find_column(headings, "weight_column", context)
    sign, flipped = find_column(headings, "sign_column", context), flips_signs(headings, context)
    measured = options.threshold is not None or options.values in ("distance", "similarity")
    if measured and sign is not None:
        problem = "the signs can come from a column or from a threshold, but not from both."
        raise context.ask("", problem, "Leave out --sign-column or --threshold.", "sign_column", "threshold")
    free = [column for column in samples if column not in (weight, sign)]
    if options.weight_column is None:
        weight = _measure_heading(headings, free, context) if measured else None
        weight = weight_heading(headings, free) if weight is None else weight
    free = [column for column in free if column != weight]
    usable = [c for c in free if any(samples[c]) and not (headings[c] and is_bookkeeping(headings[c]))]
    if measured and not any(mostly(is_numeric, samples[column]) for column in usable):
        usable += [c for c in free if may_be_duration(headings[c]) and not are_times(samples[c])]
    if options.sign_column is None and not measured:
        sign = sign_heading(headings, free)
        sign = _flag(headings, samples, usable, weight, context) if sign is None else sign
        if sign is None and (weight is None or meaning_of(headings[weight]) != "probability"):
            sign = _unnamed_sign(headings, samples, usable, weight, context)
    if options.weight_column is None and weight is None and not _is_flag(headings, samples, sign):
        signs = [sign, sign_heading(headings, free)]
        # Beside signs, a p-value says how sure they are, and the lower the surer.
        signs += [c for c in usable if sign is not None and is_p_value(headings[c])]
        weight = _unnamed_weight(headings, samples, [c for c in usable if c not in signs], context)
    if sign is None and weight is not None and are_signs(samples.get(weight, ())):
        weight, sign = None, weight
    elif (
        weight is None
        and sign is not None
        and options.weight_column is None
        and not flipped
        and _graded(samples.get(sign, ()))
    ):
        weight, sign = sign, None
    if sign is None and weight is not None and not measured:
        _refuse_zeros_and_ones(headings, samples, weight, context)
    if sign is None:
        _doubt_passed_over(headings, samples, usable, weight, context, measured=measured)
    _report(headings, weight, sign, [column for column in free if any(samples[column])], context)
    if flipped:
        context.say("These signs were reversed, as asked.")
    if weight is None or sign is not None:
        return ValueColumns(weight, sign, "signed", flipped)
    unknown = options.weight_column is None and is_unknown_heading(headings[weight])
    # A confidence with several negative values is a signed one, and no probability.
    if (
        heading_key(headings[weight]).startswith("confidence")
        and sum(n < 0 for n in _numbers(samples[weight])) > 1
    ):
        return ValueColumns(weight, sign, None)
    return ValueColumns(weight, sign, "unknown" if unknown else meaning_of(headings[weight]))


def weights_in(headings: Sequence[str], column: int) -> Choice:
    """The choice of this column for the weights."""
    return Choice(
        f"weights in {column_name(headings, column)}", {"weight_column": column_option(headings, column)}
    )


def _report(
    headings: Sequence[str], weight: int | None, sign: int | None, free: list[int], context: Context
) -> None:
    for role, column in (("weights", weight), ("signs", sign)):
        if column is not None:
            context.say(f"{role.capitalize()} come from {column_name(headings, column)}.")
            context.findings.roles[column] = role.removesuffix("s")
    measures = [column for column in free if column != weight and meaning_of(headings[column])]
    context.findings.alternatives += [weights_in(headings, column) for column in measures[:3]]
    if ignored := [column_name(headings, column) for column in free if column not in (weight, sign)]:
        note = f"Ignored {', '.join(ignored[:8])}{' and more' if len(ignored) > 8 else ''}."
        overlooked = weight is None and sign is None and context.options.weight_column is None
        if overlooked and any(may_be_duration(headings[column]) for column in free):
            context.assume(
                note, "If a time is the pairs' value, name it with --weight-column.", "weight_column"
            )
        else:
            (context.assume if overlooked else context.say)(note)


def _doubt_passed_over(
    headings: Sequence[str],
    samples: Samples,
    usable: list[int],
    weight: int | None,
    context: Context,
    *,
    measured: bool,
) -> None:
    """No column gives signs, so look again at the others."""
    options, others = context.options, {column: samples[column] for column in usable if column != weight}
    meaning, values = (
        (None, []) if weight is None else (meaning_of(headings[weight]), samples.get(weight, []))
    )
    open_signs = not measured and (options.sign_column, options.values) == (None, None)
    if weight is not None and meaning == "probability" and options.weight_column is None:
        if rivals := rivals_of_probability(headings, others, weight):
            raise _which_column(headings, [*rivals, weight], context)
        for column, cells in others.items():
            if (
                open_signs
                and len(cells) > 1
                and (_is_flag(headings, samples, column) or are_opposites(cells))
            ):
                doubt_confidence(headings, values, weight, column, context)
    elif open_signs and min(_numbers(values), default=0) >= 0:
        signed = [column for column, cells in others.items() if _has_lost_signs(cells, values, context)]
        if signed and weight is not None and options.weight_column is None:
            raise _which_column(headings, [*signed, weight], context)
        if meaning in (None, "signed"):
            doubt_two_words(headings, others, context)


def _has_lost_signs(cells: Sequence[str], weights: Sequence[str], context: Context) -> bool:
    """Whether an ignored column has the signs that the weights lack: with their sizes, or as the only signs."""
    numbers = _numbers(cells)
    if min(numbers, default=0) >= 0 or not mostly(is_numeric, cells):
        return False
    same = {f"{abs(number):.1g}" for number in numbers} == {f"{number:.1g}" for number in _numbers(weights)}
    return same or (max(numbers) > 0 and (context.options.missing or 0) >= 0)


def _measure_heading(headings: Sequence[str], free: list[int], context: Context) -> int | None:
    """The column that a threshold is meant for."""
    told, threshold = context.options.values, context.options.threshold

    def headed(*meanings: Meaning) -> list[int]:
        return [column for column in free if meaning_of(headings[column]) in meanings]

    if told == "distance":
        found = headed("distance")
    elif headed("probability") and (threshold is None or 0 < threshold < 1):
        found = headed("probability")[:1]
    else:
        found = headed("similarity") if told else headed("similarity", "distance")
    if len(found) > 1:
        raise _which_column(headings, found, context)
    return found[0] if found else None


def _is_flag(headings: Sequence[str], samples: Samples, column: int | None) -> bool:
    cells = [cell for cell in samples.get(column, ()) if cell] if column is not None else []
    if column is None or not cells or not is_flag_heading(headings[column]):
        return False
    return mostly(is_yes_or_no, cells) and not _graded(cells)


def _flag(
    headings: Sequence[str], samples: Samples, usable: list[int], weight: int | None, context: Context
) -> int | None:
    """A column such as is_match. Beside weights or distances it gives their signs; a score has its own."""
    flag = next((column for column in usable if _is_flag(headings, samples, column)), None)
    if flag is None or weight is None:
        return flag
    meaning = meaning_of(headings[weight])
    if meaning == "probability" or any(number < 0 for number in _numbers(samples.get(weight, ()))):
        return None
    if meaning == "similarity":
        only_flags = {"sign_column": column_option(headings, flag), "weight_column": "none"}
        context.findings.alternatives.append(Choice(f"signs in {column_name(headings, flag)}", only_flags))
        return None
    return flag if context.options.values is None else None


def _refuse_zeros_and_ones(headings: Sequence[str], samples: Samples, weight: int, context: Context) -> None:
    """As weights, 1 and 0 leave no pair negative; more often they say yes and no."""
    options = context.options
    unexplained = (options.weight_column, options.sign_column, options.values, options.missing) == (None,) * 4
    if unexplained and meaning_of(headings[weight]) is None and set(_numbers(samples[weight])) == {0, 1}:
        as_signs = Choice("signs, with 0 as negative", {"sign_column": column_option(headings, weight)})
        flipped = Choice("signs, with 1 as negative", yes_means(headings, weight, apart=True).changes)
        problem = f"{column_name(headings, weight)} holds only 1 and 0, which could be signs or weights."
        raise context.choose("", problem, [as_signs, weights_in(headings, weight), flipped])


def _which_column(headings: Sequence[str], columns: list[int], context: Context) -> Exception:
    *names, last = (column_name(headings, column) for column in columns[:_OFFERED])
    choices = [weights_in(headings, column) for column in columns[:_OFFERED]]
    advice = f"Pass {' or '.join(choice.flags for choice in choices)}"
    advice += (
        "."
        if context.options.threshold is not None or context.options.values
        else f", or {NO_WEIGHTS.flags}."
    )
    problem = f"the weights could be in {', '.join(names)} or {last if len(columns) <= _OFFERED else 'a later one'}."
    return context.ask("", problem, advice, "weight_column", choices=choices)


def _numbers(cells: Sequence[str]) -> list[float]:
    return [value for value in map(rough_value, set(cells)) if value is not None]


def _graded(cells: Sequence[str]) -> bool:
    return not set(_numbers(cells)) <= {-1, 0, 1}


def _unnamed_sign(
    headings: Sequence[str], samples: Samples, usable: list[int], weight: int | None, context: Context
) -> int | None:
    """A column of words such as + and −, or one of ±1 beside a column of weights that are not negative."""
    numeric = [
        column for column in usable if mostly(is_numeric, samples[column]) and not are_times(samples[column])
    ]
    weights = _numbers(samples.get(weight, ())) if weight is not None else []
    if context.options.values is None and min(weights, default=0) >= 0:
        doubt_direction(headings, {column: samples[column] for column in usable}, context)
    # A yes may be about anything, so such columns come last.
    for column in sorted(usable, key=lambda column: are_answers(samples[column])):
        others = [other for other in numeric if other != column] if weight is None else [weight]
        if any(number < 0 for other in others[:1] for number in _numbers(samples.get(other, ()))):
            continue
        if are_signs(samples[column]) or (
            len(others) == 1 and set(_numbers(samples[column])) in ({-1, 1}, {-1})
        ):
            if others:
                context.assume(
                    f"Took {column_name(headings, column)} for the signs.",
                    "If it holds something else, pass --sign-column none.",
                    "sign_column",
                )
            if headings[column] and not leaning(headings[column]) and are_answers(samples[column]):
                opposite = yes_means(headings, column, apart=True)
                context.findings.alternatives.append(opposite)
                fact = f"A yes under {column_name(headings, column)} was read as together."
                context.assume(fact, f"If it means apart, pass {opposite.flags}.", "sign_column")
            return column
    return None


def _unnamed_weight(
    headings: Sequence[str], samples: Samples, usable: list[int], context: Context
) -> int | None:
    numeric = [column for column in usable if mostly(is_numeric, samples[column])]
    # Times follow the weights in SNAP's and KONECT's files. In third place they could be large weights.
    if numeric and numeric[0] == min(samples) and are_times(samples[numeric[0]]):
        context.assume(
            f"The weights in {column_name(headings, numeric[0])} look like times.",
            "If they are, pass --weight-column none.",
            "weight_column",
        )
    numeric = [column for column in numeric if column == min(samples) or not are_times(samples[column])]
    if len(numeric) > 1:
        raise _which_column(headings, numeric, context)
    if numeric and headings[numeric[0]]:
        context.assume(
            f"Took {column_name(headings, numeric[0])} for the weights.",
            "If it holds something else, pass --weight-column none.",
            "weight_column",
        )
    return numeric[0] if numeric else None
