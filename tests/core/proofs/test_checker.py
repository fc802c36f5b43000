import ast
import copy
import gzip
import json
import random
import shutil
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from solver_cases import all_costs, every_set, exact_optimum, profits_of, random_signed, switch_off

from pwcc.core import InputError, Instance, InvalidProof, solve_exact, verify_proof
from pwcc.core.formats import instance_csv
from pwcc.core.proofs import checker
from pwcc.core.solvers.inequalities import ascent
from pwcc.core.solvers.proving import prover

# The hub wants to be with three that want to be apart. Its optimum is 2.
STAR = Instance([[0, 1, 1, 1], [1, 0, -1, -1], [1, -1, 0, -1], [1, -1, -1, 0]], ["hub", "x", "y", "z"])
ROWS = {"denominator": 1, "rows": [[1, [1, 2, 3], [0]]]}
NOTHING = {"denominator": 1, "rows": []}
PRICES = {
    "denominator": 1,
    "bound": 2,
    "order": [0, 1, 2, 3],
    "prices": [[0], [1, 0], [1, 0, 0], [1, 0, 0, 0]],
}
BRANCH = {
    "pair": [0, 1],
    "together": {"denominator": 1, "rows": [[1, [1, 2], [0]], [1, [1, 3], [0]]]},
    "apart": {"denominator": 1, "rows": [[1, [2, 3], [0]]]},
}


def star_proof(tree=ROWS, **changes):
    heading = {"format": "pwcc-proof", "version": 1, "cost": "2", "lower_bound": "2"}
    steps = {"clustering": [0, 0, 1, 2], "merges": [], "parts": [{"vertices": [0, 1, 2, 3], "tree": tree}]}
    return json.dumps(heading | {"vertices": list(STAR.names)} | steps | changes)


@pytest.mark.parametrize("tree", [ROWS, PRICES, BRANCH])
def test_each_kind_of_step_proves_the_star(tree):
    proof = verify_proof(STAR, star_proof(tree))
    assert (proof.cost, proof.lower_bound, proof.optimal) == (2, 2, True)


def test_the_example_of_the_specification_is_valid():
    page = (Path(__file__).parents[3] / "docs" / "proof-format.md").read_text(encoding="utf-8")
    assert verify_proof(STAR, page.partition("```json")[2].partition("```")[0]).optimal


def test_a_weaker_proof_is_valid_but_not_optimal():
    proof = verify_proof(STAR, star_proof(BRANCH["apart"], lower_bound="1"))
    assert (proof.lower_bound, proof.optimal) == (1, False)
    assert "not verified optimal" in proof.summary()


def test_vertices_are_matched_by_name():
    reversed_star = Instance(STAR.signed[::-1, ::-1], STAR.names[::-1])
    proof = verify_proof(reversed_star, star_proof())
    assert (proof.optimal, reversed_star.named(proof.partition)) == (True, [["z"], ["y"], ["x", "hub"]])


@pytest.mark.parametrize(
    ("text", "step"),
    [
        (star_proof(vertices=["hub", "x", "y", "y"]), "vertices"),
        (star_proof(clustering=[0, 0, 1]), "clustering"),
        (star_proof(cost="1"), "cost"),
        (star_proof(lower_bound="1e999999999"), "lower_bound"),
        (star_proof(NOTHING), "lower_bound"),
        (star_proof(merges=[[0, 1, 1, 1]]), "merges[0]"),
        (star_proof(merges=[[0, 1, 0, 0]]), "merges[0]"),
        (star_proof(merges=[[0, 0, 1, 1]]), "merges[0]"),
        (star_proof(parts=[{"vertices": [0, 1, 2, 3], "tree": ROWS}] * 2), "parts[1]"),
        (star_proof(parts=[{"vertices": [0, 1, 2], "tree": ROWS}]), "parts[0].tree.rows[0]"),
        (star_proof(ROWS | {"denominator": 0}), "parts[0].tree.denominator"),
        *(
            (star_proof(ROWS | {"rows": [[1, [1, 2], [0]], row]}), "parts[0].tree.rows[1]")
            for row in (
                [-1, [1], [0]],
                [0.5, [1], [0]],
                [True, [1], [0]],
                [1, [-1], [0]],
                [1, [1] * 17, []],
                [1, 2, 3],
            )
        ),
        (star_proof({"pair": [0, 1], "apart": ROWS}), "parts[0].tree.together"),
        (star_proof(BRANCH | {"pair": [1, 1]}), "parts[0].tree.pair"),
        (star_proof(PRICES | {"bound": 3}), "parts[0].tree.bound"),
        (star_proof(PRICES | {"order": [0, 1, 2, 2]}), "parts[0].tree.order"),
        (star_proof(PRICES | {"prices": [[0], [0, 1], [0, 1, 0], [0, 1, 0, 0]]}), "parts[0].tree.prices[2]"),
        (star_proof(PRICES | {"prices": [[0], [1, 0], [1, 0, 0], [0, 0, 0, 1]]}), "parts[0].tree.prices[3]"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_the_first_bad_step_is_named(text, step):
    with pytest.raises(InvalidProof) as refusal:
        verify_proof(STAR, text)
    assert refusal.value.step == step


def deep_tree(levels):
    return NOTHING if not levels else {"pair": [0, 1], "together": deep_tree(levels - 1), "apart": NOTHING}


UNREADABLE = {
    "no JSON": lambda: star_proof()[:-5],
    "damaged": lambda: gzip.compress(star_proof().encode())[:-9],
    "no proof file": lambda: "[]",
    "version": lambda: star_proof(version=2),
    "nested too deeply": lambda: "[" * 10**6,
    "levels deep": lambda: star_proof(deep_tree(102)),
    "larger than": lambda: gzip.compress(b" " * 2**20) * 10**4,
}


@pytest.mark.parametrize("cause", UNREADABLE)
def test_a_file_that_is_unreadable_or_beyond_the_limits_gets_no_verdict(cause):
    with pytest.raises(InputError, match=cause) as refusal:
        verify_proof(STAR, UNREADABLE[cause]())
    assert not isinstance(refusal.value, InvalidProof)


def test_a_search_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(checker, "MAX_WORK", 50)
    with pytest.raises(InputError, match="longer search"):
        verify_proof(STAR, star_proof(PRICES))


def test_weights_are_taken_as_exact_decimals():
    def cut_off_x(weight, cost):
        """Cutting x off the hub costs 0.1, and a joined − pair costs this weight."""
        instance = Instance([[0, 0.1, 1], [0.1, 0, -weight], [1, -weight, 0]], ["hub", "x", "y"])
        unit = checker.Checker(instance.signed.tolist()).unit
        tree = {"denominator": 1, "rows": [[int(Fraction(cost) / unit), [1, 2], [0]]]}
        parts = [{"vertices": [0, 1, 2], "tree": tree}]
        steps = {"vertices": instance.names, "clustering": [0, 1, 0], "parts": parts}
        return verify_proof(instance, star_proof(cost="0.1", lower_bound=cost, **steps))

    assert cut_off_x(0.3, "0.1").lower_bound == Fraction(1, 10)
    assert not cut_off_x(0.09999999999999999, "0.09999999999999999").optimal


def places(node):
    """Every container of a document with each of its keys."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def mutate(steps, size, rng):
    holder, key = rng.choice(list(places(steps)))
    value = holder[key]
    if isinstance(value, int):
        choices = [
            value + 1,
            value - 1,
            2 * value,
            value // 2,
            -value,
            0,
            rng.randrange(size),
            value * 9 // 10,
        ]
        holder[key] = rng.choice(choices)
    elif isinstance(holder, list) and rng.random() < 0.6:
        holder.insert(key, copy.deepcopy(value))
    elif key in ("tree", "together", "apart"):
        holder[key] = {"pair": rng.sample(range(size), 2), "together": value, "apart": copy.deepcopy(value)}
    elif key == "merges":
        value.append([*rng.sample(range(size), 2), rng.randrange(3), rng.randrange(3)])
    elif isinstance(holder, list):
        del holder[key]


@pytest.mark.slow
@pytest.mark.parametrize("route", ["rows", "prices"])
def test_no_mutated_proof_or_instance_gives_a_bound_above_the_optimum(route, monkeypatch):
    switch_off(monkeypatch, {"rows": prover.PriceRoute, "prices": prover.RowRoute}[route])
    monkeypatch.setattr(ascent, "_SMALL_GAP", 1.0)
    rng, accepted, rejected, kinds = random.Random(0), 0, 0, set()
    for seed in range(36):
        signed = random_signed(["unit", "zeros", "matching"][seed % 3], 7, seed)
        text = solve_exact(Instance(signed), proof=True).proof.text
        kinds |= {kind for kind in ("rows", "pair", "prices") if kind in text}
        for _ in range(6):
            optimum = exact_optimum(signed)
            for _ in range(40):
                proof = json.loads(text)
                steps = {key: proof[key] for key in ("merges", "parts")}
                for _ in range(rng.randrange(4)):
                    mutate(steps, 7, rng)
                try:
                    bound = checker.Checker(signed.tolist()).check(proof | steps)[1]
                except checker.Invalid:
                    rejected += 1
                    continue
                assert bound <= optimum
                accepted += 1
            # The next round tries the same proof on a slightly different instance.
            u, v = rng.sample(range(7), 2)
            signed[u, v] = signed[v, u] = signed[u, v] + rng.choice([-2, -1, 1, 2])
    assert kinds >= {"rows": {"rows", "pair"}, "prices": {"prices"}}[route]
    assert min(accepted, rejected) > 1000


def test_the_searches_of_a_price_leaf_miss_nothing():
    """Any covering prices must lead to the cheapest clustering, and one unit less must leave a set uncovered."""
    sets, order = {size: every_set(size) for size in range(1, 8)}, list(range(7))
    for seed in range(450):
        judge = checker.Checker(random_signed(["unit", "zeros", "matching"][seed % 3], 7, seed).tolist())
        weights, prices, lists = np.array(judge.weights), np.zeros(7, dtype=int), []
        for size in range(1, 8):
            prices[: size - 1] += np.random.default_rng([seed, size]).random(size - 1) < 0.15
            prices[size - 1] = profits_of(weights[:size, :size], prices[:size], sets[size]).max()
            lists.append(prices[:size].tolist())
        optimum = int(all_costs(weights).min())
        assert judge.cheaper(order, lists, 1, optimum, "") is None
        assert sorted(v for found in judge.cheaper(order, lists, 1, optimum + 1, "") for v in found) == order
        lists[-1][-1] -= 1
        with pytest.raises(checker.Invalid):
            judge.cheaper(order, lists, 1, 0, "")


def test_a_decision_holds_only_below_its_branch():
    inner = {"pair": [0, 2], "together": ROWS, "apart": ROWS}
    judge = checker.Checker(STAR.signed.tolist())
    judge.bound({"pair": [0, 1], "together": inner, "apart": ROWS}, {0, 1, 2, 3}, "")
    assert judge.weights == STAR.signed.tolist()


def test_a_merge_is_accepted_only_if_it_keeps_the_optimum():
    accepted = 0
    for seed in range(200):
        signed, rng = random_signed("zeros", 4, seed), random.Random(seed)
        for _ in range(8):
            judge = checker.Checker(signed.tolist())
            try:
                paid = judge.merge([*rng.sample(range(4), 2), rng.randrange(3), rng.randrange(3)], "")
            except checker.Invalid:
                continue
            rest = np.array(judge.weights)[np.ix_(sorted(judge.left), sorted(judge.left))]
            assert (paid + exact_optimum(rest)) * judge.unit == exact_optimum(signed)
            accepted += 1
    assert accepted > 100


def test_the_checker_imports_only_the_standard_library():
    nodes = list(ast.walk(ast.parse(Path(checker.__file__).read_text(encoding="utf-8"))))
    modules = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    modules += [name.name for node in nodes if isinstance(node, ast.Import) for name in node.names]
    assert {module.partition(".")[0] for module in modules} <= sys.stdlib_module_names


def test_a_copy_of_the_checker_runs_alone_on_the_plain_csv(tmp_path):
    names = ["007", "=Bo", "'t Hooft", "Smith, Zoë", " padded ", "-1", "'=Bo"]
    instance = Instance(random_signed("real", 7, 0), names)
    proof = solve_exact(instance, proof=True).proof
    shutil.copy(checker.__file__, tmp_path)
    (tmp_path / "pairs.csv").write_text(instance_csv(instance), encoding="utf-8-sig")
    (tmp_path / "good.json.gz").write_bytes(proof.to_bytes(compressed=True))
    (tmp_path / "bad.json").write_text(json.dumps(json.loads(proof.text) | {"cost": "0"}))

    def run(name):
        command = [sys.executable, "-I", "-S", "checker.py", "pairs.csv", name]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        return done.returncode, done.stdout.split()

    optimum = checker.decimal(exact_optimum(instance.signed))
    assert run("good.json.gz") == (0, ["cost", optimum, "lower_bound", optimum, "optimal", "true"])
    assert [run(name)[0] for name in ("bad.json", "pairs.csv", "missing.json")] == [1, 2, 2]


@pytest.mark.parametrize(
    "rows", ["a,b,1\nb,a,2", "a,a,1", "a,b,nan", "a,b,one", "a,b,1,2", "a,b", "a,b,1e-999"]
)
def test_the_checker_guesses_nothing_about_a_csv(rows, tmp_path, capsys):
    (tmp_path / "pairs.csv").write_text(f"source,target,weight\n{rows}\n")
    (tmp_path / "proof.json").write_text(star_proof())
    status = checker.main([str(tmp_path / "pairs.csv"), str(tmp_path / "proof.json")])
    assert status == 2 or "were rounded" in capsys.readouterr().err
