"""The released name of `best_so_far.BestSoFar`."""

from pwcc.core.best_so_far import BestSoFar as Salvage

__all__ = ["Salvage"]
