"""One sentence about this run for each study, and notices on what a study lacks. All of it is plain text."""

import math
from collections.abc import Mapping, Sequence

from pwcc.core import Parameters, Run
from pwcc.core.parameters import MAX_WALK_LENGTH, PAPER_WALK_LENGTH
from pwcc.core.studies.baselines import Baselines, Method
from pwcc.core.studies.comparison import RunComparison, StagePair
from pwcc.core.studies.pair_error import PairErrors
from pwcc.core.studies.sufficient_constants import Constant, Mixing, paper_constants, rounded_up
from pwcc.core.studies.sweeps import Outcome, Sweep
from pwcc.core.text import count, number, power_of_ten

_MOST_FAULTS = 3  # different errors, that are spelled out


def _span(values: Sequence[float]) -> str:
    low, high = number(min(values), 4), number(max(values), 4)
    return low if low == high else f"{low} to {high}"


def _rounding(outcome: Outcome) -> str:
    return "Algorithm 3 aborts" if outcome.cost is None else f"the rounding costs {number(outcome.cost, 4)}"


def constants(run: Run, rows: Sequence[Constant]) -> str:
    """Quote t and κ; without a witness, α."""
    alpha, steps, factor = rows[:3]
    if steps.enough.log10 is None:
        enough = (
            "it could not be measured" if alpha.enough.log10 is None else f"{alpha.enough.text} was enough"
        )
        return f"The proof asks for α = {alpha.paper.text}; here {enough}."
    if factor.enough.log10 is None:
        keeps = "no κ keeps it"
    else:
        above = "" if factor.enough.log10 == -math.inf else f" above {factor.enough.text}"
        keeps = f"any κ{above} keeps it"
    return (
        f"The proof asks for t = {steps.paper.text} and κ = {factor.paper.text}. Here its witness mixes at "
        f"t = {steps.enough.text}, and at t = {run.walk.steps} {keeps}."
    )


def mixing(study: Mixing) -> str:
    """How many steps the witness's clusters need, against the paper's."""
    if not study.sizes:
        return (
            f"No witness cluster holds two atoms, so none of the paper's {PAPER_WALK_LENGTH} steps is needed."
        )
    if study.steps is None:
        return f"A cluster of the witness has not mixed even after {MAX_WALK_LENGTH} lazy steps."
    after = count(study.steps, "lazy step") if study.steps else "the plain step alone"
    return (
        f"Inside every witness cluster the walk has mixed after {after}; the proof takes {PAPER_WALK_LENGTH}."
    )


def kappa(run: Run, needed: Mapping[int, float]) -> str:
    """The κ that this walk length needs, against the paper's."""
    steps, paper = run.walk.steps, power_of_ten(paper_constants(run).log10_kappa)
    if needed[steps] == math.inf:
        return f"At t = {steps} no κ keeps the witness: two of its atoms share a cluster, but their walks never meet."
    which = "any κ" if needed[steps] == -math.inf else f"any κ above {rounded_up(needed[steps])}"
    return f"At t = {steps}, {which} keeps the witness; the proof takes {paper} at t = {PAPER_WALK_LENGTH}."


def pair_error(run: Run, study: PairErrors) -> str:
    """The sampler's error at the order in force."""
    if not study.errors:
        return "The pair error could not be worked out for this run."
    if not any(study.errors.values()):
        return "One seed already gives every pair its exact chance here, so the error is 0 at every order measured."
    order = run.coverage.plan.order or 0
    order = order if order in study.errors else min(study.errors)
    error, bound = number(study.errors[order], 3), number(study.bound(order), 3)
    goal = f"; r = {study.enough:,} meets the paper's goal" if study.enough else ""
    return f"At r = {order:,} the pair error is {error}, against a bound of {bound}{goal}."


def epsilon_map(run: Run, sweep: Sweep) -> str:
    """The run's own cell, against the rest of the map."""
    here = Outcome.of(run)
    sentence = (
        f"At ε = {run.parameters.epsilon:g} and t = {run.walk.steps}, {here.admissible:,} of "
        f"{count(here.atom_pairs, 'pair')} {'is' if here.admissible == 1 else 'are'} kept and {_rounding(here)}"
    )
    if not sweep.costs:
        return f"{sentence}."
    where = "in the finished cells" if sweep.missing else "across the map"
    return f"{sentence}; {where} it costs {_span(list(sweep.costs.values()))}."


def beta_sweep(run: Run, sweep: Sweep) -> str:
    """What this β gives, against the others."""
    here = Outcome.of(run)
    sentence = f"β = {run.parameters.beta:g} gives {count(here.atoms, 'atom')} and {_rounding(here)}"
    if not sweep.costs:
        return f"{sentence}."
    if not sweep.missing and {(each.atoms, each.cost) for each in sweep.outcomes.values()} == {
        (here.atoms, here.cost)
    }:
        return f"{sentence}; no β of the sweep changes either."
    atoms = _span([outcome.atoms for outcome in sweep.outcomes.values()])
    which = "the sweep so far" if sweep.missing else "the sweep"
    return f"{sentence}; {which} has {atoms} atoms and costs {_span(list(sweep.costs.values()))}."


def sweep_notices(run: Run, sweep: Sweep) -> list[str]:
    """Why some of a sweep's cells are empty or unproven."""
    refused = len(sweep.reached) - len(sweep.outcomes)
    unsolved = sum(not outcome.lp_optimal for outcome in sweep.outcomes.values())
    aborted = len(sweep.outcomes) - len(sweep.costs)
    notices = {
        f"The bounded LP is too large at {count(refused, 'setting')}, marked “…”.": refused,
        f"The LP ran out of time at {count(unsolved, 'setting')}, so a worse solution was rounded there.": unsolved,
        f"Algorithm 3 aborted on every attempt at {count(aborted, 'setting')}.": aborted,
        "κ is overridden, so ε does not change which pairs are kept.": (
            run.parameters.kappa is not None and "epsilon" in sweep.names
        ),
        "A run file holds no code, so the sweep uses the paper's stages, and not yours.": run.modification.without_code,
    }
    return [notice for notice, applies in notices.items() if applies]


def sweep_faults(sweep: Sweep) -> list[str]:
    """Where the user's stages failed in a sweep."""
    return _faults({sweep.describe(at): fault for at, fault in sorted(sweep.faults.items())}, "at", "setting")


def baseline_faults(study: Baselines) -> list[str]:
    """On which seeds the user's stages failed."""
    return _faults({f"seed {seed}": fault for seed, fault in study.faults.items()}, "on", "seed")


def _faults(faults: Mapping[str, str], preposition: str, noun: str) -> list[str]:
    """The errors of the user's stages, each with how often it was met and where first."""
    places: dict[str, list[str]] = {}
    for place, fault in faults.items():
        places.setdefault(fault, []).append(place)
    notices = [
        f"Your code failed {preposition} {count(len(where), noun)}, {'first ' * (len(where) > 1)}{preposition} "
        f"{where[0]}. {fault}"
        for fault, where in list(places.items())[:_MOST_FAULTS]
    ]
    if rest := sum(map(len, list(places.values())[_MOST_FAULTS:])):
        notices.append(f"It failed with other errors {preposition} {count(rest, f'more {noun}')}.")
    return notices


def _digits(one: float, other: float) -> int:
    """Enough digits to tell two means apart."""
    return next((digits for digits in range(4, 11) if number(one, digits) != number(other, digits)), 4)


def _own_baseline(own: Method, paper: Method) -> str:
    digits, name = _digits(own.mean, paper.mean), own.name.lower()
    return (
        f"Over {count(len(own.costs), 'seed')} {name if name.startswith('your') else f'the {name}'} averages "
        f"{number(own.mean, digits)}, and the paper's answer {number(paper.mean, digits)}."
    )


def baselines(study: Baselines) -> str:
    """How the paper's algorithm fares against the user's stages, or else against the simpler methods."""
    if not study.seeds:
        return "Time ran out before the first seed was finished."
    if both := study.own_and_paper():
        return _own_baseline(*both)
    seeds, verdict = count(len(study.seeds), "seed"), study.against_paper()
    if verdict is None:
        return f"The paper's algorithm gave no clustering on any of {seeds}, so only the simpler methods are shown."
    (rival, sign), paper = verdict, study["paper"]
    name = f"{rival.name if rival.name.startswith('LP') else rival.name.lower()} ({rival.variant})"
    digits = _digits(rival.mean, paper.mean) if sign else 4
    outcome = ("beats it with", "ties with it at", "comes next with")[sign + 1]
    return (
        f"Over {seeds} the paper's answer averages {number(paper.mean, digits)}; "
        f"{name} {outcome} {number(rival.mean, digits)}."
    )


def baseline_notices(run: Run, study: Baselines) -> list[str]:
    """What the comparison lacks, and why."""
    failed = len(study.seeds) - len(study["paper"].costs)
    codeless = run.modification.without_code
    own_failed = len(study.seeds) - len(study["own"].costs) - len(study.faults) if run.modified else 0
    notices = {
        "The exact solver ran out of time, so the optimum is not shown. It lies between the best lower bound and the "
        "best cost found; “Prove the optimum” searches for longer.": not run.optimal,
        "The triangle LP ran out of time, so LP-pivot has nothing to round.": run.certificate.triangle.value
        is None,
        "The cluster LP ran out of time, so its line is missing.": run.certificate.cluster_lp is None,
        f"The paper's algorithm gave no clustering on {count(failed, 'seed')}, where Algorithm 3 aborted or the "
        "bounded LP was too large; its rows leave those out.": failed,
        f"The paper's LP ran out of time on {count(study.unsolved, 'seed')}.": study.unsolved,
        "A run file holds no code, so your stages have a result for the run's own seed only.": codeless,
        f"With your stages there was no clustering on {count(own_failed, 'seed')}, where Algorithm 3 aborted or the "
        "bounded LP was too large.": own_failed and not codeless,
    }
    return [notice for notice, applies in notices.items() if applies]


def _costs(comparison: RunComparison) -> str:
    before, after = (
        number(run.rounding.cost, 5) if run.rounding else "an abort"
        for run in (comparison.pinned, comparison.current)
    )
    return (
        f"the rounding stays at {after}" if before == after else f"the rounding goes from {before} to {after}"
    )


def comparison(study: RunComparison) -> str:
    """What differs between the pinned run and the current one."""
    if not study.same_vertices:
        return "The runs have different vertices, so no pair can be matched and their costs measure different things."
    changes = [f"{name} {before} → {after}" for name, (before, after) in study.changed_settings.items()]
    changes += [] if study.same_weights else ["other weights"]
    changes += ["your code changed"] if study.same_code is False else []
    first = study.first_difference
    if not changes and first is None and study.same_code:
        return "The current run is the pinned one. Move a slider to see which stages change."
    cause = f"With {', '.join(changes)}, " if changes else "At equal settings, "
    if not changes and study.same_code is None:
        cause = "With code of yours that a run file does not hold, "
    if list(study.changed_settings) == ["own stages"] and study.same_weights and not study.pinned.modified:
        cause = f"With your own {study.current.modification.nouns} in place of the paper's, "
    if first is None:
        return f"{cause}every stage decides the same; {_costs(study)}."
    return f"{cause}the runs first differ at “{first.title}”; {_costs(study)}."


def stage_comparison(stage: StagePair) -> str:
    """The same for one stage."""
    before, after = (each.summary if each else "an abort" for each in (stage.pinned, stage.current))
    if stage.changed_pairs is None:
        return f"{stage.title}: {before} in the one run; {after} in the other."
    if not stage.changed_pairs:
        return f"{stage.title}: both runs treat every pair of vertices alike."
    return f"{stage.title}: {count(stage.changed_pairs, 'pair')} of vertices changed ({before} → {after})."


def settings(run: Run) -> str:
    """A run's main settings in a line."""
    return settings_line(run.parameters, run.seed)


def settings_line(p: Parameters, seed: int) -> str:
    """The same for settings that have no run, such as a hunt's."""
    return f"{p.constants} constants, ε = {p.epsilon:g}, β = {p.beta:g}, t = {p.steps}, seed {seed}"
