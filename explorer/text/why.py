"""Why a vertex or a pair ended up as it did, stage by stage, in plain text."""

import math
from dataclasses import dataclass

import numpy as np

from pwcc.core import Partition, Run
from pwcc.core.budget import Budget
from pwcc.core.constants import epsilon_for_kappa
from pwcc.core.parameters import MIN_EPSILON
from pwcc.core.text import count, number, power_of_ten
from pwcc.explorer.figures.parts.drawing import listing
from pwcc.explorer.text.causes import Cause, Without, cause_of, rounding_without
from pwcc.explorer.text.reasons import reason


@dataclass(frozen=True)
class Story:
    """What happened, why in terms of the weights, which stage decided it if any did, and what each stage did."""

    verdict: str
    reason: str
    chapters: dict[str, str]
    cause: Cause | None = None


def tell(run: Run, selection: tuple[int, ...], without: Without | None = None) -> Story:
    """`without` stands in for running again without a stage, which can take as long as the run did."""
    if len(selection) == 1:
        verdict, chapters, cause = *_vertex_story(run, selection[0]), None
    else:
        u, v = selection
        verdict, chapters = _pair_story(run, u, v)
        cause = cause_of(
            run, u, v, without or (lambda cause: rounding_without(run, cause, Budget(run.time_limit)))
        )
        if cause is not None and cause.through is not None:
            chapters[cause.stage] = _through(run, selection, cause.through)
    partition = run.best if run.rounding is None else run.rounding.partition
    return Story(verdict, reason(run.instance, partition, selection), chapters, cause)


def _atom_test(run: Run, *vertices: int) -> str:
    atoms, start, names = run.atoms, run.initial.partition, run.instance.names
    if "atoms" in run.modified:
        return "Your own test made the atoms."
    grouped = [vertex for vertex in vertices if start.sizes[start.labels[vertex]] > 1]
    sentences = [f"{names[vertex]} starts alone." for vertex in vertices if vertex not in grouped]
    if grouped:
        sentences.append(
            f"A vertex may pay {atoms.vertex_threshold:.3g} times its weight to its starting group."
        )
    for v in grouped:
        outcome = "is marked" if atoms.marked[v] else "passes"
        sentences.append(
            f"{names[v]} pays {number(atoms.vertex_shares[v], 3)} times that weight, and {outcome}."
        )
    if shattered := [names[vertex] for vertex in grouped if atoms.shattered[start.labels[vertex]]]:
        sentences.append(
            f"Too much is marked, which shatters the starting group of {' and of '.join(shattered)}."
        )
    return " ".join(sentences)


def _threshold(run: Run, needed: float) -> str:
    """The ε at which a pair that needs κ above 10^`needed` changes sides."""
    if math.isinf(needed):
        return "No ε admits it." if needed > 0 else "Every ε admits it."
    if run.parameters.kappa is not None:
        return f"It takes a factor above {power_of_ten(needed)}, which is set under Advanced."
    epsilon = epsilon_for_kappa(run.parameters, needed)
    if epsilon > 1:
        return "Every ε up to 1 admits it."
    if epsilon <= MIN_EPSILON:
        return f"No ε on the slider admits it; that takes ε < {epsilon:.3g}."
    return f"It is admissible for ε < {epsilon:.3g}."


def _admissibility(run: Run, a: int, b: int) -> str:
    if a == b:
        return "No test is needed inside an atom."
    if "admissible" in run.modified:
        return f"Your own test {'admits them' if run.admissible.matrix[a, b] else 'rules them out'}."
    test, log10_gamma = run.admissible, run.walk.log10_gamma[a, b]
    threshold = _threshold(run, test.log10_needed[a, b])
    if math.isinf(log10_gamma):
        if "walk" in run.modified:
            return f"Ruled out: your walks from the two never meet. {threshold}"
        if run.walk.limit(a)[b] > 0:
            return f"Ruled out: the two walks never meet. {threshold} A longer walk could."
        return f"Ruled out: no path of + pairs joins the two atoms. {threshold}"
    verdict, side = ("Admissible", "below") if test.matrix[a, b] else ("Ruled out", "not below")
    weight = (
        "their weight" if run.atoms.partition.sizes[[a, b]].max() == 1 else "the weight between their atoms"
    )
    factor, overlap, product = map(
        power_of_ten, (test.log10_kappa, log10_gamma, test.log10_kappa + log10_gamma)
    )
    limit = f"{product}, which is {factor} times the overlap of their walks ({overlap})"
    return f"{verdict}: {weight}, {number(test.weight[a, b], 3)}, is {side} {limit}. {threshold}"


def _through(run: Run, asked: tuple[int, ...], ruled_out: tuple[int, int]) -> str:
    """The test on the pair that it did rule out."""
    (u, v), (x, y) = ([run.instance.names[vertex] for vertex in pair] for pair in (asked, ruled_out))
    a, b = run.atoms.partition.labels[list(ruled_out)].tolist()
    return f"{u} and {v} are admissible, but {x} and {y} are not. {_admissibility(run, a, b)}"


def _walks(run: Run, a: int, b: int) -> str:
    if a == b:
        return "They share an atom, which is one node of this graph."
    link, overlap = run.walk.positive[a, b], run.walk.log10_gamma[a, b]
    linked = f"A link of weight {number(link, 4)} joins their atoms" if link else "No link joins their atoms"
    walks = "never meet" if math.isinf(overlap) else f"overlap by {power_of_ten(overlap)}"
    return f"{linked}. The walks from the two {walks}."


def _partners(run: Run, vertex: int) -> str:
    """Whom the LP puts with a vertex."""
    others = np.arange(run.instance.n) != vertex
    partly = run.relaxation.fractional_pairs[vertex] & others
    wholly = (run.relaxation.together[vertex] > 0.5) & ~partly & others
    ties = [
        f"{word} with {listing(run.instance, np.flatnonzero(members), 5)}"
        for word, members in (("wholly", wholly), ("partly", partly))
        if members.any()
    ]
    return f"The linear program has it {' and '.join(ties) or 'alone'}."


def _ring(run: Run, vertex: int) -> str:
    assert run.rounding is not None
    assert run.coverage.solution is not None
    winner = run.rounding.winners[vertex]
    members = listing(run.instance, np.flatnonzero(run.coverage.solution.sets[winner]), 4)
    return f"{members} rang first, at {run.rounding.clocks[winner]:.3g}"


def _charge(run: Run, partition: Partition, u: int, v: int) -> str:
    paid = run.instance.disagreements(partition)[u, v] * run.instance.weights[u, v]
    action = "joins" if partition.together[u, v] else "separates"
    return f"{action} them and pays {number(paid, 4) if paid else 'nothing'}"


def _verdict(outcome: str, *, as_in_the_best: bool) -> str:
    """The story is the rounding's, although the picture or the table beside it may show the best clustering."""
    return f"{outcome}." if as_in_the_best else f"In the rounding, {outcome}, unlike in the best clustering."


def _pair_story(run: Run, u: int, v: int) -> tuple[str, dict[str, str]]:
    names, signed, samples = run.instance.names, run.instance.signed[u, v], run.coverage.samples
    a, b = (int(run.atoms.partition.labels[vertex]) for vertex in (u, v))
    planned, total_mass = run.relaxation.together[u, v], run.relaxation.moments.total_mass
    drawn = round(samples.count * float(samples.frequencies @ (samples.sets[:, a] & samples.sets[:, b])))
    start = "joins" if run.initial.partition.together[u, v] else "separates"
    wish = f"A {'+' if signed > 0 else '−'} pair of weight {number(abs(signed), 4)}" if signed else "Weight 0"
    chapters = {
        "Instance": f"{wish}. The quick start {start} them.",
        "Atoms": _atom_test(run, u, v) + (" They share an atom." if a == b else ""),
        "Positive graph": _walks(run, a, b),
        "Admissible pairs": _admissibility(run, a, b),
        "Relaxation": f"The linear program has them {number(100 * planned, 3)}% together.",
        "Sampled clusters": (
            f"Together in {drawn:,} of {samples.count:,} draws; the linear program predicts "
            f"{samples.count * planned / total_mass:,.0f}."
        ),
    }
    pair, best = f"{names[u]} and {names[v]}", f"The best clustering {_charge(run, run.best, u, v)}."
    if (rounding := run.rounding) is None:
        return f"{pair} were not rounded: the sampling aborted.", chapters | {"Cost": best}
    together = bool(rounding.partition.together[u, v])
    if rounding.raced and "rounding" not in run.modified:
        first = min(u, v, key=lambda vertex: rounding.clocks[rounding.winners[vertex]])
        taken = "both" if together else f"{names[first]} but not {names[u + v - first]}"
        chapters["Rounding"] = f"Of the sets that hold either, {_ring(run, first)}, and took {taken}."
    chapters["Cost"] = f"The rounding {_charge(run, rounding.partition, u, v)}. {best}"
    outcome = f"{pair} end up {'together' if together else 'apart'}"
    return _verdict(outcome, as_in_the_best=together == run.best.together[u, v]), chapters


def _vertex_story(run: Run, vertex: int) -> tuple[str, dict[str, str]]:
    instance, atoms, name = run.instance, run.atoms.partition, run.instance.names[vertex]
    atom = int(atoms.labels[vertex])

    def home(partition: Partition) -> str:
        return listing(instance, partition.clusters[partition.labels[vertex]], 5)

    def share(partition: Partition) -> str:
        return number(float(instance.weights[vertex] @ instance.disagreements(partition)[vertex]), 4)

    degree, partners, samples = run.walk.degree[atom], run.admissible.matrix[atom].sum(), run.coverage.samples
    links = f"The + pairs from its atom to others weigh {number(degree, 4)}."
    chapters = {
        "Instance": f"It has {count(int((instance.signed[vertex] > 0).sum()), '+ pair')}. The quick start puts it in "
        f"{home(run.initial.partition)}.",
        "Atoms": f"{_atom_test(run, vertex)} Its atom is {home(atoms)}.",
        "Positive graph": links if degree else "No + pair leaves its atom.",
        "Admissible pairs": f"It may join {partners} of {count(len(atoms) - 1, 'other atom')}.",
        "Relaxation": _partners(run, vertex),
        "Sampled clusters": f"It is in {samples.frequencies @ samples.sets[:, atom]:.1%} of the draws; the linear "
        f"program predicts {1 / run.relaxation.moments.total_mass:.1%}.",
    }
    best = f"In the best clustering it is in {home(run.best)} and its pairs cost {share(run.best)}."
    if run.rounding is None:
        return f"{name} was not rounded: the sampling aborted.", chapters | {"Cost": best}
    if run.rounding.raced and "rounding" not in run.modified:
        chapters["Rounding"] = f"Of the sets that hold it, {_ring(run, vertex)}."
    chapters["Cost"] = f"Its pairs cost {share(run.rounding.partition)} in the rounding. {best}"
    same = np.array_equal(run.rounding.partition.together[vertex], run.best.together[vertex])
    return _verdict(f"{name} ends up in {home(run.rounding.partition)}", as_in_the_best=same), chapters
