"""A proof that the checker has accepted, and its file."""

import gzip
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from pwcc.core.errors import InputError
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.proofs import checker
from pwcc.core.text import number


class InvalidProof(InputError):
    """A proof with a step that does not hold. `step` says where it is in the file, such as `parts[0].tree.apart`."""

    def __init__(self, step: str, problem: str) -> None:
        super().__init__(f"The proof is invalid at {step}: {problem}.")
        self.step = step


@dataclass(frozen=True)
class Proof:
    """A clustering and a lower bound on OPT, as the checker worked them out. Both numbers are exact fractions."""

    partition: Partition
    cost: Fraction
    lower_bound: Fraction
    text: str = field(repr=False)  # the JSON of the proof file

    @property
    def optimal(self) -> bool:
        """Whether the bound equals the cost. There is no tolerance."""
        return self.lower_bound == self.cost

    def to_bytes(self, *, compressed: bool = False) -> bytes:
        """The proof file, as `.json` or as `.json.gz`."""
        data = f"{self.text}\n".encode()
        return gzip.compress(data, 6, mtime=0) if compressed else data

    def to_dict(self) -> dict[str, Any]:
        """The entries that `pwcc verify --json` prints. `exact` has every digit."""
        exact = {"cost": checker.decimal(self.cost), "lower_bound": checker.decimal(self.lower_bound)}
        return {
            "cost": float(self.cost),
            "lower_bound": float(self.lower_bound),
            "optimal": self.optimal,
            "exact": exact,
        }

    def summary(self) -> str:
        """What is verified, in a sentence."""
        cost, bound = number(float(self.cost)), number(float(self.lower_bound))
        if self.optimal:
            return f"Verified: the clustering costs {cost}, and none costs less."
        if cost == bound:
            bound += f", less {number(float(self.cost - self.lower_bound), 2)}"
        return f"The clustering costs {cost} and is not verified optimal. Verified: none costs less than {bound}."


def verify_proof(instance: Instance, data: bytes | str, filename: str = "proof") -> Proof:
    """Check the contents of a proof file against the instance.

    Raises `InvalidProof` at the first step that does not hold, and another `InputError` if the file cannot be read.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"instance must be an Instance, not {type(instance).__name__}.")
    if not isinstance(data, bytes | str):
        raise InputError(f"data must be the contents of a proof file, not {type(data).__name__}.")
    try:
        document = checker.parse_proof(data.encode(errors="replace") if isinstance(data, str) else data)
        cost, bound = checker.verify(instance.names, instance.signed.tolist(), document)
        text = _text(document)
    except checker.Invalid as error:
        raise InvalidProof(*str(error).split(": ", 1)) from None
    except (checker.Unreadable, RecursionError) as error:
        raise InputError(f"{filename}: nothing was checked; {error}.") from None
    labels = dict(zip(document["vertices"], document["clustering"], strict=True))
    numbers: dict[int, int] = {}
    partition = Partition([numbers.setdefault(labels[name], len(numbers)) for name in instance.names])
    return Proof(partition, cost, bound, text)


def checked_proof(
    instance: Instance,
    clusterings: list[list[int]],
    merges: list[list[int]],
    parts: list[dict[str, Any]],
    pulse: Callable[[], None] = lambda: None,
) -> Proof:
    """The proof with these steps, for the cheapest of the clusterings. It states what the checker works out."""
    judge = checker.Checker(instance.signed.tolist(), pulse)
    labels = min(clusterings, key=judge.cost)
    steps = {"vertices": list(instance.names), "clustering": labels, "merges": merges, "parts": parts}
    if len(body := _text(steps)) > checker.MAX_BYTES - 2000:
        raise checker.Unreadable("the proof would be too large")
    cost, bound = judge.check(steps)
    claims = {"cost": checker.decimal(cost), "lower_bound": checker.decimal(bound)}
    heading = _text({"format": checker.FORMAT, "version": checker.VERSION, **claims})
    return Proof(Partition(labels), cost, bound, f"{heading[:-1]},{body[1:]}")


def _text(document: Any) -> str:
    return json.dumps(document, separators=(",", ":"))
