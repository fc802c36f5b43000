"""The theory page's pictures of the paper's constants. Each function draws one and returns its sentence."""

import streamlit as st

from pwcc.core import Run
from pwcc.core.checks.witness import Witness
from pwcc.core.constants import PROVEN_BETA
from pwcc.core.studies import sufficient_constants
from pwcc.core.studies.pair_error import PairErrors, measure_pair_errors
from pwcc.explorer.figures.studies import sufficient_constants as figures
from pwcc.explorer.inputs.cache import remember
from pwcc.explorer.panels.study_page import study
from pwcc.explorer.panels.widgets import chart, say
from pwcc.explorer.session.checked import current_witness
from pwcc.explorer.text import study_sentences

_WITNESS = (
    "The witness is the near-optimal clustering that the proof follows, built from an optimum (Lemma 3.5)."
)


def _caveats(run: Run, witness: Witness | None) -> None:
    if witness is None:
        say(
            "There is no witness without a proven optimum. “Prove the optimum” searches for longer.", "notice"
        )
    elif not witness.regular:
        say("Time ran out before the witness's cut condition (R1) was proven for every cluster.", "notice")
    if not run.instance.pseudometric:
        say("The weights are no pseudometric, so the paper's values promise nothing here.", "notice")
    if run.parameters.beta > PROVEN_BETA:
        say(
            "β is beyond the proven range, so the paper's formulas are used where it proves nothing.",
            "notice",
        )


def _without_witness(run: Run) -> str:
    _caveats(run, None)
    return "The exact solver ran out of time, so there is no witness to measure."


def _mixing(run: Run, witness: Witness) -> sufficient_constants.Mixing:
    key = run.atoms.partition, witness.partition
    return study("mixing", run, key, lambda budget: sufficient_constants.measure_mixing(run, witness, budget))


def _pair_errors(run: Run) -> PairErrors:
    key = run.parameters, run.seed, run.lower_bound
    return study("pair errors", run, key, lambda budget: measure_pair_errors(run, budget, remember))


def show_constants(run: Run) -> str:
    """The paper's constants beside those in force and those that would be enough."""
    witness = current_witness()
    mixing = None if witness is None else _mixing(run, witness)
    rows = sufficient_constants.constants_against_practice(run, witness, mixing, _pair_errors(run))
    chart(
        figures.constants_figure(rows),
        "constants",
        alt="Each of the paper's constants beside what was enough",
    )
    say(
        f"{_WITNESS} What was enough here promises nothing elsewhere.",
        "caption",
    )
    _caveats(run, witness)
    criteria = "\n".join(f"- **{row.symbol}**: {row.criterion}" for row in rows)
    st.markdown(f"#### What counts as enough\n{criteria}\n\nOPT is the least cost of any clustering.")
    return study_sentences.constants(run, rows)


def show_mixing(run: Run) -> str:
    """How soon the walk mixes inside the witness's clusters."""
    if (witness := current_witness()) is None:
        return _without_witness(run)
    mixing = _mixing(run, witness)
    chart(figures.mixing_figure(mixing), "mixing", alt="The walk's distance from its limit after each step")
    say(_WITNESS, "caption")
    _caveats(run, witness)
    st.markdown(r"""
#### Why 297 steps
Inside a witness cluster $C$, a walk from atom $A$ takes one plain step and $t$ lazy ones and ends with distribution
$q_A$. Its limit $\pi_C$ is proportional to degree. Once every start is within ½ of the limit, any two walks overlap:

$$
\sum_K\frac{(q_A(K)-\pi_C(K))^2}{\pi_C(K)}\le31\left(\frac{143}{144}\right)^{2t}\le\frac12\quad\text{from }t=297.
$$

The bound assumes the worst start and the worst conductance that Claims 3.6 and 3.8 allow.
""")
    return study_sentences.mixing(mixing)


def show_kappa(run: Run) -> str:
    """The κ that keeps the witness, by walk length."""
    if (witness := current_witness()) is None:
        return _without_witness(run)
    key = run.atoms.partition, witness.partition, run.walk.steps
    needed = study(
        "kappa", run, key, lambda budget: sufficient_constants.kappa_by_walk_length(run, witness, budget)
    )
    chart(
        figures.kappa_figure(run, needed),
        "kappa",
        alt="The smallest factor that keeps the witness, by walk length",
    )
    say(f"Above the curve, every pair that the witness joins is admissible. {_WITNESS}", "caption")
    if skipped := set(sufficient_constants.KAPPA_WALK_LENGTHS) - set(needed):
        say(f"The time limit left no time for walks of {min(skipped)} steps or more.", "notice")
    _caveats(run, witness)
    st.markdown(r"""
#### Why thousands of digits
Two atoms are admissible if $w(A,B)<\kappa\,\Gamma_{AB}$, where $w$ is their weight and $\Gamma$ the overlap of their
walks. The curve is the largest $w/\Gamma$ inside a witness cluster. The proof knows only that a step stays inside the
cluster with chance above $\tau$, a tiny share, and pays for that at every step: $\kappa=64\,\tau^{-(2t+1)}$.
""")
    return study_sentences.kappa(run, needed)


def show_pair_error(run: Run) -> str:
    """The sampler's pair error by order, under its bound."""
    errors = _pair_errors(run)
    chart(
        figures.pair_error_figure(run, errors),
        "order",
        alt="The sampler's pair error at each order, and its bound",
    )
    say(
        "A higher order r allows more seeds before the coins are flipped. The error is exact, not sampled.",
        "caption",
    )
    if errors.stopped is not None:
        reason = "the sampler's exact law has too many states, or the time limit ran out"
        say(f"There is no value from r = {errors.stopped:,} on: {reason}.", "notice")
    st.markdown(r"""
#### How far pairs can be off
The LP joins $u$ and $v$ to the extent $y_{uv}$ and has $y_\emptyset$ clusters. A sampled cluster $C$ should hold both
with chance $y_{uv}/y_\emptyset$, but its independent coins miss that. Lemma 5.4 bounds the miss by the weight of the
admissible pairs $E_\text{adm}$:

$$
\sum_{uv}w_{uv}\,\bigl|y_\emptyset\Pr[u,v\in C]-y_{uv}\bigr|\le2\,w(E_\text{adm})\sqrt{\frac{\ln2}{2(r-2)}}.
$$

With the full-order LP the true error ends up falling like $1/r$: a few seeds pin the cluster down, so only the draws
that stop early contribute.
""")
    return study_sentences.pair_error(run, errors)
