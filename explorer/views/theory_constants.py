"""The theory page's pictures of the paper's constants. Each function gives one's sentence and the rest."""

from collections.abc import Iterator

from pwcc.core import Run
from pwcc.core.checks.witness import Witness
from pwcc.core.constants import PROVEN_BETA
from pwcc.core.studies import sufficient_constants
from pwcc.core.studies.pair_error import PairErrors, measure_pair_errors
from pwcc.explorer.figures.studies import sufficient_constants as figures
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.page_parts.html import Content, say
from pwcc.explorer.page_parts.studies import study, witness_of
from pwcc.explorer.page_parts.view import View
from pwcc.explorer.prose import markdown
from pwcc.explorer.text import study_sentences

_WITNESS = (
    "The witness is the near-optimal clustering that the proof follows, built from an optimum (Lemma 3.5)."
)
_NO_WITNESS = "The exact solver ran out of time, so there is no witness to measure."
_MIXING = r"""
## Why 297 steps
Inside a witness cluster $C$, a walk from atom $A$ takes one plain step and $t$ lazy ones and ends with distribution
$q_A$. Its limit $\pi_C$ is proportional to degree. Once every start is within ½ of the limit, any two walks overlap:

$$
\sum_K\frac{(q_A(K)-\pi_C(K))^2}{\pi_C(K)}\le31\left(\frac{143}{144}\right)^{2t}\le\frac12\quad\text{from }t=297.
$$

The bound assumes the worst start and the worst conductance that Claims 3.6 and 3.8 allow.
"""
_KAPPA = r"""
## Why thousands of digits
Two atoms are admissible if $w(A,B)<\kappa\,\Gamma_{AB}$, where $w$ is their weight and $\Gamma$ the overlap of their
walks. The curve is the largest $w/\Gamma$ inside a witness cluster. The proof knows only that a step stays inside the
cluster with chance above $\tau$, a tiny share, and pays for that at every step: $\kappa=64\,\tau^{-(2t+1)}$.
"""
_PAIR_ERROR = r"""
## How far pairs can be off
The LP joins $u$ and $v$ to the extent $y_{uv}$ and has $y_\emptyset$ clusters. A sampled cluster $C$ should hold both
with chance $y_{uv}/y_\emptyset$, but its independent coins miss that. Lemma 5.4 bounds the miss by the weight of the
admissible pairs $E_\text{adm}$:

$$
\sum_{uv}w_{uv}\,\bigl|y_\emptyset\Pr[u,v\in C]-y_{uv}\bigr|\le2\,w(E_\text{adm})\sqrt{\frac{\ln2}{2(r-2)}}.
$$

With the full-order LP the true error ends up falling like $1/r$: a few seeds pin the cluster down, so only the draws
that stop early contribute.
"""


def _caveats(run: Run, witness: Witness | None) -> Iterator[Content]:
    if witness is None:
        yield say(
            "There is no witness without a proven optimum. “Prove the optimum” searches for longer.", "notice"
        )
    elif not witness.regular:
        yield say(
            "Time ran out before the witness's cut condition (R1) was proven for every cluster.", "notice"
        )
    if not run.instance.pseudometric:
        yield say("The weights are no pseudometric, so the paper's values promise nothing here.", "notice")
    if run.parameters.beta > PROVEN_BETA:
        yield say(
            "β is beyond the proven range, so the paper's formulas are used where it proves nothing.",
            "notice",
        )


def _mixing(view: View, run: Run, witness: Witness) -> sufficient_constants.Mixing:
    key = run.atoms.partition, witness.partition
    return study(
        view, "mixing", run, key, lambda time: sufficient_constants.measure_mixing(run, witness, time)
    )


def _pair_errors(view: View, run: Run) -> PairErrors:
    key = run.parameters, run.seed, run.lower_bound
    return study(view, "pair errors", run, key, lambda time: measure_pair_errors(run, time, remember))


def constants(view: View, run: Run) -> tuple[str, Content]:
    """The paper's constants beside those in force and those that would be enough."""
    witness = witness_of(view)
    mixed = None if witness is None else _mixing(view, run, witness)
    rows = sufficient_constants.constants_against_practice(run, witness, mixed, _pair_errors(view, run))
    criteria = "\n".join(f"- **{row.symbol}**: {row.criterion}" for row in rows)
    return study_sentences.constants(run, rows), [
        view.chart(
            "constants",
            figures.constants_figure(rows),
            "Each of the paper's constants beside what was enough",
        ),
        say(f"{_WITNESS} What was enough here promises nothing elsewhere.", "caption"),
        _caveats(run, witness),
        markdown(f"## What counts as enough\n{criteria}\n\nOPT is the least cost of any clustering."),
    ]


def mixing(view: View, run: Run) -> tuple[str, Content]:
    """How soon the walk mixes inside the witness's clusters."""
    if (witness := witness_of(view)) is None:
        return _NO_WITNESS, _caveats(run, None)
    mixed = _mixing(view, run, witness)
    return study_sentences.mixing(mixed), [
        view.chart(
            "mixing", figures.mixing_figure(mixed), "The walk's distance from its limit after each step"
        ),
        say(_WITNESS, "caption"),
        _caveats(run, witness),
        markdown(_MIXING),
    ]


def kappa(view: View, run: Run) -> tuple[str, Content]:
    """The κ that keeps the witness, by walk length."""
    if (witness := witness_of(view)) is None:
        return _NO_WITNESS, _caveats(run, None)
    key = run.atoms.partition, witness.partition, run.walk.steps
    needed = study(
        view, "kappa", run, key, lambda time: sufficient_constants.kappa_by_walk_length(run, witness, time)
    )
    skipped = set(sufficient_constants.KAPPA_WALK_LENGTHS) - set(needed)
    alt = "The smallest factor that keeps the witness, by walk length"
    return study_sentences.kappa(run, needed), [
        view.chart("kappa", figures.kappa_figure(run, needed), alt),
        say(f"Above the curve, every pair that the witness joins is admissible. {_WITNESS}", "caption"),
        say(f"The time limit left no time for walks of {min(skipped)} steps or more.", "notice")
        if skipped
        else None,
        _caveats(run, witness),
        markdown(_KAPPA),
    ]


def pair_error(view: View, run: Run) -> tuple[str, Content]:
    """The sampler's pair error by order, under its bound."""
    errors = _pair_errors(view, run)
    alt = "The sampler's pair error at each order, and its bound"
    reason = "the sampler's exact law has too many states, or the time limit ran out"
    caption = (
        "A higher order r allows more seeds before the coins are flipped. The error is exact, not sampled."
    )
    return study_sentences.pair_error(run, errors), [
        view.chart("order", figures.pair_error_figure(run, errors), alt),
        say(caption, "caption"),
        say(f"There is no value from r = {errors.stopped:,} on: {reason}.", "notice")
        if errors.stopped
        else None,
        markdown(_PAIR_ERROR),
    ]
