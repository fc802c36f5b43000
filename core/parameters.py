"""What a user may set. Each setting is declared once; its checks, flag, link key and control follow from that."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Integral, Real
from types import MappingProxyType
from typing import Any, Literal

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


def _span(low: float, high: float) -> str:
    return f"of at least {low:.10g}" if high == math.inf else f"from {low:.16g} to {high:.16g}"


def require_between(name: str, value: object, low: float, high: float, *, whole: bool = False) -> None:
    """Raise an `InputError` that names the argument unless it is a number in [low, high]."""
    numeric = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if not (numeric and low <= value <= high):  # type: ignore[operator]
        raise InputError(f"{name} must be a {'whole ' * whole}number {_span(low, high)}, not {value!r}.")


@dataclass(frozen=True)
class Setting:
    """One thing that a user may set: a number in a range, or one of a few words.

    Attributes:
        label: its name on a control.
        help: what it does, as plain sentences.
        symbol: the paper's letter, if it has one.
        kind: `float`, `int`, or `str` for a choice.
        low, high: the range of a number.
        stops: where a slider should stop, if it has a slider.
        choices: each allowed word, with its label.
        automatic: what happens when it is `None`; empty if it must have a value.
        advanced: whether it is kept out of a beginner's way.
        name: its argument in Python, and its key in a link.
    """

    label: str
    help: str
    symbol: str = ""
    kind: type = float
    low: float = 0
    high: float = math.inf
    stops: tuple[float, ...] = ()
    choices: Mapping[str, str] = field(default_factory=dict)
    automatic: str = ""
    advanced: bool = False
    name: str = ""
    default: Any = None

    @property
    def flag(self) -> str:
        """Its flag on the command line."""
        return "--" + self.name.replace("_", "-")

    @property
    def allowed(self) -> str:
        """Its values in words, to follow "must be"."""
        if self.choices:
            return " or ".join(self.choices)
        return f"a {'whole ' * (self.kind is int)}number {_span(self.low, self.high)}"

    def check(self, value: object) -> None:
        """Raise an `InputError` that names the setting unless it may have this value."""
        if value is None and self.automatic:
            return
        if not self.choices:
            require_between(self.name, value, self.low, self.high, whole=self.kind is int)
        elif value not in tuple(self.choices):
            raise InputError(f"{self.name} must be {self.allowed}, not {value!r}.")

    def parse(self, text: str) -> Any:
        """The checked value of a text, such as a link's.

        >>> SETTINGS["walk_length"].parse("12")
        12
        """
        try:
            value = self.kind(text)
        except ValueError:
            value = text
        self.check(value)
        return value


def _declare(default: Any, label: str, text: str, **rest: Any) -> Any:
    return field(default=default, metadata={"setting": Setting(label, text, default=default, **rest)})


_OVERRIDE: dict[str, Any] = {"automatic": "as the constants say", "advanced": True}
_WALK_STOPS = (*range(11), 12, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250, PAPER_WALK_LENGTH, 350, 400)


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The settings of a run, which `SETTINGS` describes. `None` leaves a value to the chosen set of constants.

    >>> Parameters(constants="paper").steps
    297
    """

    epsilon: float = _declare(
        0.5,
        "Accuracy ε",
        "A smaller ε admits more pairs and draws more samples, with more seeds each.",
        symbol="ε",
        low=MIN_EPSILON,
        high=1.0,
        stops=tuple(hundredths / 100 for hundredths in range(5, 101)),
    )
    beta: float = _declare(
        0.0485,
        "Atom tolerance β",
        "How much disagreement an atom may hold. The proofs cover β up to 0.048584.",
        symbol="β",
        low=MIN_BETA,
        high=MAX_BETA,
        # β and t matter most near their low end, so their stops are spaced unevenly.
        stops=(0.005, 0.01, 0.02, 0.03, 0.04, 0.0485, 0.075, *(tenths / 10 for tenths in range(1, 21))),
    )
    walk_length: int | None = _declare(
        None,
        "Walk length t",
        f"Lazy steps after the first, plain one. The proofs need {PAPER_WALK_LENGTH}.",
        symbol="t",
        kind=int,
        high=MAX_WALK_LENGTH,
        stops=_WALK_STOPS,
        automatic=f"{PRACTICAL_WALK_LENGTH}, or {PAPER_WALK_LENGTH} under the paper's constants",
    )
    constants: Constants = _declare(  # noqa: RUF009
        "practical",
        "Constants",
        "The paper's constants carry Theorem 1.1, but are so large that ε hardly matters. The practical ones give "
        "ε and t a say, and carry no guarantee beyond the run's own lower bound.",
        kind=str,
        choices={"practical": "Practical", "paper": "Paper"},
    )
    kappa: float | None = _declare(
        None,
        "Factor κ",
        "Overrides κ in the admissibility test w < κΓ.",
        symbol="κ",
        low=1e-300,
        high=1e300,
        **_OVERRIDE,
    )
    order: int | None = _declare(
        None,
        "Sampler order r",
        "Overrides r. A draw uses up to r − 2 seeds.",
        symbol="r",
        kind=int,
        low=3,
        high=MAX_ORDER,
        **_OVERRIDE,
    )
    samples: int | None = _declare(
        None,
        "Samples M",
        "Overrides the number of draws in the first attempt of Algorithm 3.",
        symbol="M",
        kind=int,
        low=1,
        high=MAX_SAMPLES,
        **_OVERRIDE,
    )
    lp_method: LPMethod = _declare(  # noqa: RUF009
        "columns",
        "LP method",
        "Column generation solves the LP at full order. The bounded LP is §4's model, for tiny instances.",
        kind=str,
        choices={"columns": "Column generation", "bounded": "Bounded LP of §4"},
        advanced=True,
    )
    lp_order: int = _declare(
        3,
        "Order of the LP",
        "The order of the bounded LP, which also caps the sampler's order.",
        kind=int,
        low=3,
        high=MAX_LP_ORDER,
        advanced=True,
    )

    def __post_init__(self) -> None:
        for name, setting in PARAMETERS.items():
            setting.check(getattr(self, name))

    @property
    def steps(self) -> int:
        """The walk length in force."""
        if self.walk_length is not None:
            return int(self.walk_length)
        return PAPER_WALK_LENGTH if self.constants == "paper" else PRACTICAL_WALK_LENGTH


PARAMETERS: Mapping[str, Setting] = MappingProxyType(
    {each.name: replace(each.metadata["setting"], name=each.name) for each in fields(Parameters)}
)
SEED = Setting("Random seed", "Decides every random choice.", kind=int, high=MAX_SEED, name="seed", default=0)
TIME_LIMIT = Setting(
    "Time limit in seconds",
    "Seconds until the best so far is returned.",
    low=0.001,
    advanced=True,
    name="time_limit",
    default=60.0,
)
# The fields of `Parameters`, and the two settings that `solve` takes beside them.
SETTINGS: Mapping[str, Setting] = MappingProxyType({**PARAMETERS, "seed": SEED, "time_limit": TIME_LIMIT})
