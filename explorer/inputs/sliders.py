"""The three sliders, and which part of each the proofs cover."""

from dataclasses import dataclass

from pwcc.core import Parameters
from pwcc.core.constants import PROVEN_BETA
from pwcc.core.parameters import MAX_WALK_LENGTH, PAPER_WALK_LENGTH, PARAMETERS, Setting


@dataclass(frozen=True)
class Slider:
    """`proven` is the range that Theorem 1.1 covers, under the paper's constants."""

    setting: Setting
    proven: tuple[float, float]

    def value(self, parameters: Parameters) -> float:
        """Where the slider stands; for the walk length, the steps in force even if none were set."""
        name = self.setting.name
        return parameters.steps if name == "walk_length" else float(getattr(parameters, name))

    def stops(self, parameters: Parameters) -> list[float]:
        """The usual stops, and the current value, which a link may have put between two."""
        return sorted({*self.setting.stops, self.value(parameters)})


# In the order of the stages that they change.
_PROVEN = {"beta": (0, PROVEN_BETA), "walk_length": (PAPER_WALK_LENGTH, MAX_WALK_LENGTH), "epsilon": (0, 1)}
SLIDERS = {name: Slider(PARAMETERS[name], proven) for name, proven in _PROVEN.items()}
