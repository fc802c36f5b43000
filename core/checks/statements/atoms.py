"""Lemmas 3.1 to 3.4: the atoms are cheap, nearly whole, stable, and safe to keep together."""

import numpy as np

from pwcc.core.checks.evidence import Evidence
from pwcc.core.checks.measuring import OUT_OF_TIME, Assumption, Cases, Formula
from pwcc.core.checks.results import Case, Check
from pwcc.core.constants import PaperConstants
from pwcc.core.text import count


def _cores(evidence: Evidence) -> list[tuple[int, ...]]:
    return [atom for atom in evidence.run.atoms.partition.clusters if len(atom) > 1]


def atom_cost(evidence: Evidence) -> Check:
    """Lemma 3.1."""
    run = evidence.run
    stated = Formula("obj(𝒦) ≤ 20/3 · (1 + 20/β²) · OPT", [evidence.good_start]).measure(
        run.atoms.cost, evidence.times_optimum(PaperConstants.of(run.parameters).alpha)
    )
    step = Formula("obj(𝒦) ≤ (1 + 20/β²) · obj(C⁰)", role="adapted" if stated.missing else "supporting")
    return evidence.check(
        "Lemma 3.1",
        "Atoms are cheap",
        "Breaking the start into atoms raises its cost by a constant factor at most. The start itself is within 20/3 "
        "of the optimum, unless it was unlucky.",
        [stated, step.measure(run.atoms.cost, (1 + 20 / run.parameters.beta**2) * run.initial.cost)],
        "obj 𝒦 C⁰ β OPT",
    )


def core_size(evidence: Evidence) -> Check:
    """Lemma 3.2."""
    start, cores = evidence.run.initial.partition, _cores(evidence)
    homes = [start.clusters[start.labels[core[0]]] for core in cores]
    sizes = np.array([len(home) for home in homes], dtype=np.float64)
    cases = Cases(
        sizes - [len(core) for core in cores],
        evidence.run.parameters.beta / 5 * sizes,
        lambda i: evidence.case(K=cores[i], C=homes[i]),
    )
    comparison = Formula("|C| − |K| ≤ β/5 · |C|", [evidence.pseudometric]).tightest(
        [cases], f"Every atom of two or more vertices ({len(cores)})."
    )
    return evidence.check(
        "Lemma 3.2",
        "Cores lose few vertices",
        "If a cluster C of the start is not shattered, the atom K that remains of it is nearly all of it.",
        [comparison],
        "|A| β",
    )


def stability(evidence: Evidence) -> Check:
    """Lemma 3.3."""
    instance, atoms, beta = evidence.run.instance, evidence.run.atoms.partition, evidence.run.parameters.beta
    paid = (instance.weights * instance.disagreements(atoms)).sum(axis=1)
    attachment = (instance.weights * atoms.together).sum(axis=1)
    leak = 2 * beta / (5 - 2 * beta)

    def cases(vertices: list[int], factor: float) -> list[Cases]:
        def describe(i: int) -> Case:
            return evidence.case(u=[vertices[i]], K=atoms.clusters[atoms.labels[vertices[i]]])

        return [Cases(paid[vertices], factor * attachment[vertices], describe)]

    inside = [vertex for core in _cores(evidence) for vertex in core]
    attached = [vertex for vertex in inside if attachment[vertex] > 0]
    weak = Formula("disagreement at u ≤ θ · w(u,K), where θ = 9β / (10 − 4β)", [evidence.pseudometric])
    needs = [evidence.pseudometric, Assumption("quarter", beta < 0.25, "β is not below ¼")]
    strict = Formula("disagreement at u < β · w(u,K)", needs, "<", "supporting")
    comparisons = [
        weak.tightest(
            cases(inside, beta / 2 * (1 + leak) + leak),
            f"Every vertex in an atom of two or more ({len(inside)}).",
        ),
        strict.tightest(cases(attached, beta), f"Those of them with w(u,K) > 0 ({len(attached)})."),
    ]
    return evidence.check(
        "Lemma 3.3",
        "Atoms are stable",
        "Each vertex u agrees with its atom K: its + weight to the outside and its − weight to the inside are "
        "together a small share of its weight to K.",
        comparisons,
        "w(A,B) β",
    )


def respecting_optimum(evidence: Evidence) -> Check:
    """Lemma 3.4."""
    formula = Formula(
        "least cost of a clustering that splits no atom ≤ OPT", [evidence.pseudometric, evidence.small_beta]
    )
    witness, cores = evidence.witness, _cores(evidence)
    if witness is None:
        comparison = (
            formula.unmeasured(OUT_OF_TIME) if cores else formula.tightest([], "No atom can be split.")
        )
    else:
        split = [core for core in cores if len(set(witness.optimum.labels[list(core)])) > 1]
        comparison = formula.measure(
            witness.respecting_cost,
            witness.optimum_cost,
            scope=f"Both sides are solved exactly. There {'is' if len(cores) == 1 else 'are'} "
            f"{count(len(cores), 'atom')} of two or more vertices.",
            case=evidence.case("which the optimum splits", K=split[0]) if split else None,
        )
    return evidence.check(
        "Lemma 3.4",
        "An optimum keeps the atoms",
        "Treating each atom as a single item loses nothing: some optimal clustering splits none of them.",
        [comparison],
        "OPT",
    )
