"""Pseudometric-weighted correlation clustering."""

from pwcc.core import objects
from pwcc.core.budget import Progress
from pwcc.core.errors import InputError
from pwcc.core.instance import Instance
from pwcc.core.parameters import Parameters
from pwcc.core.partition import Partition
from pwcc.core.pipeline import solve
from pwcc.core.plugins.calling import StageError
from pwcc.core.proofs.proof import InvalidProof, Proof, verify_proof
from pwcc.core.run import Run
from pwcc.core.solvers.exact import ExactResult, solve_exact

Instance.from_networkx = staticmethod(objects.from_networkx)
Instance.from_numpy = Instance.from_sparse = staticmethod(objects.from_numpy)
Instance.from_pandas = staticmethod(objects.from_pandas)
Instance.from_points = staticmethod(objects.from_points)

__all__ = [
    "ExactResult",
    "InputError",
    "Instance",
    "InvalidProof",
    "Parameters",
    "Partition",
    "Progress",
    "Proof",
    "Run",
    "StageError",
    "solve",
    "solve_exact",
    "verify_proof",
]
