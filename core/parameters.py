"""What a user may set."""

import math
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, get_args

from pwcc.core.errors import InputError

Constants = Literal["practical", "paper"]
LPMethod = Literal["columns", "bounded"]

PAPER_WALK_LENGTH = 297
PRACTICAL_WALK_LENGTH = 2
MAX_WALK_LENGTH = 400
MIN_EPSILON = 0.05
MIN_BETA = 1e-6
MAX_BETA = 2.0
MAX_SAMPLES = 1_000_000
MAX_ORDER = 1_000_000
MAX_LP_ORDER = 12
MAX_SEED = 2**53 - 1  # the largest whole number that a browser and every JSON reader hold exactly


def require_between(name: str, value: object, low: float, high: float, *, whole: bool = False) -> None:
    """Raise an `InputError` that names the argument unless it is a number in [low, high]."""
    numeric = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if not (numeric and low <= value <= high):  # type: ignore[operator]
        span = f"of at least {low:.10g}" if high == math.inf else f"from {low:.16g} to {high:.16g}"
        raise InputError(f"{name} must be a {'whole ' * whole}number {span}, not {value!r}.")


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The settings of a run. `None` leaves a value to the chosen set of constants.

    Attributes:
        epsilon: ε. Under the paper's constants, the slack in 2 + ε.
        beta: β, the tolerance of the atom test. The proofs cover β ≤ 0.048584.
        walk_length: t, the number of lazy steps; 2 under "practical" and 297 under "paper".
        constants: "practical", or "paper" for the constants of Theorem 1.1.
        kappa: overrides κ in the admissibility test w < κΓ.
        order: overrides the sampler's order r.
        samples: overrides the number of samples M in the first attempt.
        lp_method: "columns" solves the LP at full order; "bounded" builds §4's model at `lp_order`.
        lp_order: the order of the bounded model, which also caps the sampler's order.

    >>> Parameters(constants="paper").steps
    297
    """

    epsilon: float = 0.5
    beta: float = 0.0485
    walk_length: int | None = None
    constants: Constants = "practical"
    kappa: float | None = None
    order: int | None = None
    samples: int | None = None
    lp_method: LPMethod = "columns"
    lp_order: int = 3

    def __post_init__(self) -> None:
        for name, choices in (("constants", get_args(Constants)), ("lp_method", get_args(LPMethod))):
            if getattr(self, name) not in choices:
                raise InputError(f"{name} must be {' or '.join(choices)}, not {getattr(self, name)!r}.")
        require_between("epsilon", self.epsilon, MIN_EPSILON, 1)
        require_between("beta", self.beta, MIN_BETA, MAX_BETA)
        require_between("lp_order", self.lp_order, 3, MAX_LP_ORDER, whole=True)
        if self.walk_length is not None:
            require_between("walk_length", self.walk_length, 0, MAX_WALK_LENGTH, whole=True)
        if self.kappa is not None:
            require_between("kappa", self.kappa, 1e-300, 1e300)
        if self.order is not None:
            require_between("order", self.order, 3, MAX_ORDER, whole=True)
        if self.samples is not None:
            require_between("samples", self.samples, 1, MAX_SAMPLES, whole=True)

    @property
    def steps(self) -> int:
        """The walk length in force."""
        if self.walk_length is not None:
            return int(self.walk_length)
        return PAPER_WALK_LENGTH if self.constants == "paper" else PRACTICAL_WALK_LENGTH
