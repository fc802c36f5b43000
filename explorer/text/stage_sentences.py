"""One sentence about this run for each stage, and the notes under its picture. All of it is plain text."""

import math

import numpy as np

from pwcc.core import Run
from pwcc.core.arrays import pair_sum
from pwcc.core.constants import PaperConstants, measured_alpha
from pwcc.core.stages.atoms import between_atoms
from pwcc.core.text import count, number, power_of_ten
from pwcc.explorer.figures.parts.drawing import Drawing


def instance(drawing: Drawing) -> str:
    """The signs, and whether the weights are a pseudometric."""
    data = drawing.run.instance
    signs = f"{pair_sum(data.signed > 0):,.0f} positive and {pair_sum(data.signed < 0):,.0f} negative pairs"
    if data.pseudometric:
        verdict = "the weights obey the triangle inequality"
    else:
        verdict = (
            f"{data.triangles.violated:,} of {data.triangles.total:,} triangles break the triangle inequality"
        )
    return f"{count(data.n, 'vertex', 'vertices')} with {signs}; {verdict}."


def atoms(drawing: Drawing) -> str:
    """What became of the quick start's groups."""
    run = drawing.run
    groups = run.initial.partition.sizes > 1
    shattered = int((run.atoms.shattered & groups).sum())
    real = int((run.atoms.partition.sizes > 1).sum())
    if not groups.any():
        return "Every vertex starts alone, so each is an atom and there is nothing to test."
    outcome = (
        f"{count(real, 'atom')} of several vertices and {count(len(run.atoms.partition) - real, 'lone one')}"
    )
    if not real:
        outcome = "every vertex as an atom of its own"
    return f"Of {count(int(groups.sum()), 'starting group')}, {shattered or 'none'} shattered, leaving {outcome}."


def walk(drawing: Drawing) -> str:
    """The links, and how far the walk gets."""
    stage, start = drawing.run.walk, drawing.walk_start
    edges, isolated = int(pair_sum(stage.positive > 0)), int(stage.isolated.sum())
    if not edges:
        return "No + pair joins two atoms, so there is nothing to walk on and every atom is isolated."
    graph = f"{count(edges, 'link')} among {len(stage.positive)} atoms, {isolated or 'none'} isolated"
    if stage.isolated[start]:
        return f"{graph}. No walk starts from {drawing.atom_names[start]}, which is one of those."
    reach = int((stage.distribution[start] > 0).sum())
    return f"{graph}. The walk from {drawing.atom_names[start]} can end at {reach} of them."


def admissible(drawing: Drawing) -> str:
    """How many pairs are ruled out, and how many of those the best clustering joins."""
    run = drawing.run
    pairs = math.comb(len(run.atoms.partition), 2)
    if not pairs:
        return "There is a single atom, so there is no pair of atoms to test."
    ruled_out = pairs - int(pair_sum(run.admissible.matrix))
    lost = int(pair_sum(between_atoms(run.lost_pairs, run.atoms.partition) > 0))
    sentence = (
        f"{ruled_out:,} of {count(pairs, 'pair')} of atoms {'is' if ruled_out == 1 else 'are'} ruled out"
    )
    return sentence + (f"; the best clustering joins {lost or 'none'} of them." if ruled_out else ".")


def relaxation(drawing: Drawing) -> str:
    """The LP's value, and how far its solution is from a clustering."""
    run, stage = drawing.run, drawing.run.relaxation
    fractional = int(pair_sum(stage.fractional_pairs))
    kind = f"leaves {count(fractional, 'pair')} fractional" if fractional else "is a true clustering"
    if not stage.optimal:
        return (
            f"The program is not yet solved. Its solution so far costs {number(stage.value, 4)} and {kind}."
        )
    sentence = f"The cheapest fractional clustering costs {number(stage.value, 5)} and {kind}"
    if stage.value > run.cost * (1 + 1e-9):
        return f"{sentence}; {'ruled-out pairs' if run.lost_pairs.any() else 'the atoms'} push it above the best found."
    return f"{sentence}."


def samples(drawing: Drawing) -> str:
    """What the draws gave, or that they aborted."""
    coverage = drawing.run.coverage
    drawn = f"{count(coverage.samples.count, 'draw')} gave {count(len(coverage.samples.sets), 'different cluster')}"
    if coverage.solution is None:
        return f"{drawn}, but covered the atoms too unevenly on all {len(coverage.attempts)} attempts."
    value = number(coverage.solution.value, 4)
    if coverage.plan.samples is None:
        return f"{drawn}; the mix is the limit of endless draws, and costs {value}."
    aborts = f" after {count(coverage.aborts, 'abort')}" if coverage.aborts else ""
    return f"{drawn}{aborts}; scaled down and topped up with atoms, their mix costs {value}."


def rounding(drawing: Drawing) -> str:
    """The rounding's cost against the best that is known."""
    run, stage, solution = drawing.run, drawing.run.rounding, drawing.run.coverage.solution
    if stage is None or solution is None:
        return "There is nothing to round, because the sampling aborted on every attempt."
    best = "the optimum" if run.optimal else "the best found"
    versus = (
        f"matching {best}"
        if np.isclose(stage.cost, run.cost, 1e-9, 0)
        else f"{best} is {number(run.cost, 4)}"
    )
    return (
        f"The cheapest of {len(stage.costs)} roundings costs {number(stage.cost, 4)} ({versus}); they average "
        f"{number(float(stage.costs.mean()), 4)}, and twice the mix's cost is {number(2 * solution.value, 4)}."
    )


def instance_notes(run: Run) -> list[str]:
    """The triangle that breaks the inequality worst, if any does."""
    triangle, names, w = run.instance.triangles.worst, run.instance.names, run.instance.weights
    if triangle is None:
        return []
    u, v, apex = triangle
    return [
        f"The worst triangle: {names[u]} to {names[v]} weighs {number(w[u, v], 4)}, but by way of {names[apex]} only "
        f"{number(w[u, apex] + w[apex, v], 4)}. The Import page offers repairs."
    ]


def relaxation_notes(run: Run) -> list[str]:
    """Which LP was solved, and how."""
    lp, method = run.relaxation, f"Bounded LP of order {run.parameters.lp_order}"
    if lp.method == "columns":
        work = count(lp.rounds, "round") if lp.rounds else "this time all found by the lower bound"
        method = f"Built from only the clusters that lower its cost (column generation, {work})"
    status = "solved to optimality" if lp.optimal else "not solved to the end"
    notes = [
        f"{method}: {count(lp.variables, 'variable')} and {count(lp.constraints, 'constraint')}, {status}."
    ]
    free = run.certificate.cluster_lp
    if lp.optimal and lp.method == "columns" and free is not None:
        effect = (
            "here they cost nothing"
            if math.isclose(lp.value, free)
            else f"here they add {number(lp.value - free, 4)}"
        )
        notes.append(
            f"Without the atoms and the ruled-out pairs, the same program costs {number(free, 5)}, which no clustering "
            f"can beat. With them it can cost more, even more than the optimum; {effect}."
        )
        if run.lower_bound > free and not math.isclose(run.lower_bound, free, rel_tol=1e-5):
            notes[-1] += (
                " The lower bound in the scores is higher still, since a further proof has raised it."
            )
    return notes


def constants(run: Run) -> list[dict[str, str]]:
    """The constants in force, as table rows."""
    parameters, plan, paper = run.parameters, run.coverage.plan, PaperConstants.of(run.parameters)
    alpha = measured_alpha(run.atoms.cost, run.certificate.lower_bound)
    rows = [
        ("κ", "admissibility factor", power_of_ten(run.admissible.log10_kappa)),
        ("r", "order of the sampler", f"{plan.order:,}" if plan.order else power_of_ten(paper.log10_order)),
        ("α", "the paper's bound on the atoms' cost ÷ OPT", number(paper.alpha, 4))
        if parameters.constants == "paper"
        else ("α̂", "the atoms' cost ÷ the lower bound", number(alpha, 4)),
        ("ε₁", "slack in the coverage", number(plan.slack, 3)),
        (
            "M",
            "samples in the first attempt",
            f"{plan.samples:,}" if plan.samples else power_of_ten(paper.log10_samples(run.instance.n)),
        ),
        ("y∅", "the LP's number of clusters", number(run.relaxation.moments.total_mass, 4)),
    ]
    return [dict(zip(("Symbol", "Meaning", "Value"), row, strict=True)) for row in rows]
