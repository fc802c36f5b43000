"""What docs/interfaces.md calls stable is there, with the arguments and fields that it was released with."""

import importlib
import inspect
import re
from pathlib import Path

import pytest
import typer

from pwcc.explorer.commands.cli import app

PAGE = (Path(__file__).parents[1] / "docs" / "interfaces.md").read_text(encoding="utf-8")
STABLE = {
    module: re.findall(r"`(\w+)`", names)
    for module, names in re.findall(r"^\| `(pwcc[\w.]*)` \| (.*) \|$", PAGE, re.MULTILINE)
}
OBJECTS = {
    name: getattr(importlib.import_module(module), name, None) for module in STABLE for name in STABLE[module]
}

# A signature may grow, but only by arguments with a default. After "*" the order does not matter.
RELEASED = """
ExactResult partition cost lower_bound optimal seconds
Instance signed names coordinates
Parameters * epsilon beta walk_length constants kappa order samples lp_method lp_order
Partition labels
Progress message cost lower_bound partition
Run instance parameters seed time_limit certificate initial atoms walk admissible
  relaxation coverage rounding best cost exact
solve instance parameters seed * exact initial time_limit progress
solve_exact instance * time_limit progress start
Reading instance notes assumptions format points
clustering_csv instance partition
disagreements_csv instance partition
instance_csv instance
read_bytes data filename options
read_clustering data filename instance
read_file path options
read_instance path options
Case text sets selection
Check key name title meaning comparisons symbols
Comparison formula relation role left right satisfied log10 interval right_at_most missing doubts scope tightest
check_run run * time_limit progress
summarise checks
Demo title look_for recipe build
load_demo name
initial_clustering instance distances rng
Initial partition cost method pivots costs
Pivot vertex candidates chances coins joined
construct_atoms instance initial * beta
Atoms partition cost beta disagreement attachment marked marked_disagreement cluster_weight shattered
walk_atoms instance atoms * steps
Walk steps positive distribution log10_gamma
admit_pairs instance atoms walk * log10_kappa
Admissible log10_kappa weight log10_needed
relax_by_columns instance atoms admissible budget certificate
relax_at_order instance atoms admissible budget * order
Relaxation method moments together value optimal variables constraints rounds columns
sample_clusters moments atoms rng * order count budget
Samples sets sequence draws
Draw size stop seeds inclusion coins members
construct_solution instance atoms moments plan rng budget
Coverage plan attempts solution
Attempt samples deficit outside
ClusterSolution sets masses filled value
round_solution instance solution rng * count budget
Rounding partition cost clocks winners costs
Budget seconds progress
SamplingPlan order samples slack intended_slack
Moments atom_sizes
ClusterMoments atom_sizes sets masses
BoundedMoments atom_sizes order values
Certificate triangle cluster_lp lower_bound incumbent columns complete
planted size groups noise seed
repair instance method
Repair method instance changed largest_change total_change relative_change zeroed made_negative
Draft instance points clustering change
run_baselines run budget memory * seeds
Baselines asked seeds methods unsolved
"""
MODULES = """arrays budget constants editing errors generators instance log_matrix moments parameters partition
pipeline points repair run seed_chain text triangles wording"""
RUN_FLAGS = """--constants --epsilon --beta --walk-length --seed --exact --time-limit --initial --kappa --order
--samples --lp-method --lp-order"""
READ_FLAGS = """--format --encoding --delimiter --decimal --header --no-header --sheet --source-column --target-column
--weight-column --sign-column --layers --combine --missing --repair --columns --name-column --metric --standardize
--skip-incomplete --label-column --threshold --neighbours --neighbors"""
FLAGS = {
    "explore": f"--port --no-browser {READ_FLAGS}",
    "solve": f"--json --score --save {RUN_FLAGS} {READ_FLAGS}",
    "check": f"--json --details {RUN_FLAGS} {READ_FLAGS}",
    "report": f"--output -o {RUN_FLAGS} {READ_FLAGS}",
}


def flags_of(command):
    parameters = typer.main.get_command(app).commands[command].params
    return {flag for each in parameters for flag in (*each.opts, *each.secondary_opts)}


def test_every_listed_name_exists():
    assert len(OBJECTS) > 60
    assert [name for name, found in OBJECTS.items() if found is None] == []


@pytest.mark.parametrize(
    "package", ["core", "core.formats", "core.checks", "core.hunting", "explorer.plotting", "demo_data"]
)
def test_the_list_has_all_that_a_package_exports(package):
    assert set(importlib.import_module(f"pwcc.{package}").__all__) == set(STABLE[f"pwcc.{package}"])


def test_the_list_has_all_that_the_manual_imports():
    pages = [*(Path(__file__).parents[1] / "docs").glob("*.md"), Path(__file__).parents[1] / "README.md"]
    text = "".join(page.read_text(encoding="utf-8") for page in pages)
    for module, names in re.findall(r"from (pwcc[\w.]*) import ([\w, ]+)", text):
        for name in re.findall(r"\w+", names):
            assert name in STABLE.get(module, ()) or f"{module}.{name}" in STABLE


@pytest.mark.parametrize(
    "line", RELEASED.replace("\n ", "").strip().splitlines(), ids=lambda line: line.split()[0]
)
def test_a_released_call_still_fits(line):
    (name, *ordered), keywords = (part.split() for part in line.partition("*")[::2])
    signature = inspect.signature(OBJECTS[name])
    assert list(signature.parameters)[: len(ordered)] == ordered
    signature.bind(*ordered, **dict.fromkeys(keywords))


@pytest.mark.parametrize("name", MODULES.split())
def test_a_released_module_is_where_it_was(name):
    assert importlib.import_module(f"pwcc.core.{name}")


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags(command):
    assert set(FLAGS[command].split()) <= flags_of(command)


def test_every_flag_on_the_page_exists():
    known = set().union(*map(flags_of, typer.main.get_command(app).commands))
    assert set(re.findall(r"(?<![-\w])--[a-z][a-z-]+", PAGE)) <= known
