"""Compiling the kernels ahead of their first use."""

from pathlib import Path

from pwcc.core.budget import Budget
from pwcc.core.generators import planted
from pwcc.core.solvers.certificate import certify


def needs_compiling() -> bool:
    """Whether numba's disk cache is cold."""
    return not any((Path(__file__).parent / "__pycache__").glob("*.nbi"))


def compile_kernels(budget: Budget) -> None:
    """Compile every kernel, or load it from the cache."""
    budget.report("Compiling the solvers")
    certify(planted(12, 3, 0.4).signed, Budget())
