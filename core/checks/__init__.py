"""The statements of the paper as inequalities measured on a run."""

from pwcc.core.checks.results import Case, Check, Comparison, summarise
from pwcc.core.checks.suite import check_run

__all__ = ["Case", "Check", "Comparison", "check_run", "summarise"]
