"""What one rounding of z costs on average: exactly for the clocks, and by trying for a user's rounding."""

import math
import pickle

import numpy as np

from pwcc.core.arrays import FloatArray
from pwcc.core.budget import Budget
from pwcc.core.instance import Instance
from pwcc.core.partition import Partition
from pwcc.core.plugins.calling import OwnFunction
from pwcc.core.plugins.shapes import of_type, partition
from pwcc.core.stages.coverage import ClusterSolution
from pwcc.core.stages.rounding import Rounding

_FEWEST_TRIES = 8


def clock_chances(z: ClusterSolution) -> FloatArray:
    """The chance that the clocks put two vertices together."""
    both = (z.sets.T * z.masses) @ z.sets
    either = np.add.outer(both.diagonal(), both.diagonal()) - both
    return np.minimum(np.divide(both, either, out=np.zeros_like(both), where=either > 0), 1.0)


class Trials:
    """Single tries of a user's rounding on one z. Only their clusterings are trusted."""

    def __init__(self, own: OwnFunction, instance: Instance, z: ClusterSolution, budget: Budget) -> None:
        self._own, self._instance, self._budget = own, instance, budget
        # Each try gets its own copy of the arguments, and unpickling makes one far quicker than `deepcopy`.
        self._arguments = pickle.dumps((instance, z), protocol=4)

    def cost(self, rng: np.random.Generator) -> float:
        """The cost of one more try."""
        self._budget.report("Trying the rounding")
        arguments = pickle.loads(self._arguments)
        together = self._own.call(self._answer, *arguments, rng, count=1, budget=None).together
        return float(np.where(together, self._instance.negative, self._instance.positive).sum() / 2)

    def costs(self, seed: int, tries: int, *, if_steady: float = math.inf) -> FloatArray:
        """The costs of so many tries, or of fewer if time runs out. Each number of tries has its own draws.

        `if_steady` tries are enough if they all cost the same, and none has drawn from the generator.
        """
        rng, costs = np.random.default_rng([seed, tries]), list[float]()
        unused = rng.bit_generator.state
        while len(costs) < tries and not (len(costs) >= _FEWEST_TRIES and self._budget.expired):
            costs.append(self.cost(rng))
            if len(costs) == if_steady and len(set(costs)) == 1 and rng.bit_generator.state == unused:
                break
        return np.array(costs)

    def _answer(self, result: object) -> Partition:
        answer = result if isinstance(result, Partition) else of_type(result, Rounding).partition
        return partition(answer, self._instance.n)
