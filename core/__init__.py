"""Pseudometric-weighted correlation clustering."""

from pwcc.core.errors import InputError
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition

__all__ = ["InputError", "Instance", "Partition"]
