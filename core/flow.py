"""The stages in order: what each one takes, and what its result depends on."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from pwcc.core import constants
from pwcc.core.arrays import digest
from pwcc.core.budget import Budget
from pwcc.core.errors import InputError
from pwcc.core.instance import Instance
from pwcc.core.parameters import Parameters
from pwcc.core.partition import Partition
from pwcc.core.plugins.calling import describe, passes_through
from pwcc.core.plugins.modification import Misreport, Modification, restate
from pwcc.core.plugins.stages import PAPER, Stages
from pwcc.core.plugins.watching import watching
from pwcc.core.run import Run
from pwcc.core.solvers.certificate import Certificate, certify, meets_bound
from pwcc.core.solvers.search.local_search import improve
from pwcc.core.stages.admissible import Admissible, admit_pairs
from pwcc.core.stages.atoms import Atoms, construct_atoms
from pwcc.core.stages.counting import TooManyClusters
from pwcc.core.stages.coverage import Coverage, construct_solution, own_sampler
from pwcc.core.stages.initial import Initial, initial_clustering
from pwcc.core.stages.relaxation import Relaxation, relax_at_order, relax_by_columns
from pwcc.core.stages.rounding import Rounding, round_solution
from pwcc.core.stages.sampler import sample_clusters
from pwcc.core.stages.walk import Walk, walk_atoms

# The shares of the time that is left which these two may take.
CERTIFICATE_SHARE = 0.7
RELAXATION_SHARE = 0.85

# What a flow computes, in order. Each is a field of `Run`.
STEPS = ("certificate", "initial", "atoms", "walk", "admissible", "relaxation", "coverage", "rounding")
# These have no time limit, and their keys name all that they take from the certificate.
_REPEATABLE = ("initial", "atoms", "walk", "admissible")

T = TypeVar("T")


class Memory(Protocol):
    """Gives a stage's result for a key that names everything it depends on, computing it if need be."""

    def __call__(self, stage: str, key: Hashable, compute: Callable[[], T], /) -> T:
        """The result must not be changed: others may hold it too."""


def no_memory(_stage: str, _key: Hashable, compute: Callable[[], T], /) -> T:
    """The memory that keeps nothing."""
    return compute()


class Stream(IntEnum):
    """Each random stage has its own stream, so a late setting never reshuffles an early stage."""

    INITIAL = 0
    SAMPLER = 1
    ROUNDING = 2
    LOCAL_SEARCH = 3

    def of(self, seed: int) -> np.random.Generator:
        """This stream's generator for a seed."""
        return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(self.value,)))


class _once(Generic[T]):
    """`cached_property` without the lock by which Python 3.11 makes the runs of all threads take turns."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, flow: Any, _owner: type) -> T:
        value = vars(flow)[self._compute.__name__] = self._compute(flow)
        return value


@contextmanager
def sampling_with(stages: Stages) -> Iterator[None]:
    """Let Algorithm 3 draw with the sampler of these stages."""
    token = own_sampler.set(stages.instead_of(sample_clusters) if "sampler" in stages.keys else None)
    try:
        yield
    finally:
        own_sampler.reset(token)


@dataclass(eq=False)
class Flow:
    """The stages of one run. Each is computed when it is first read, after those that it needs.

    Attributes:
        known: results to use instead of computing them, by their names in `STEPS`.
        variant: set where results may differ from those of `solve`, as with a stand-in certificate or little time.
            The memory then keeps them apart under this key.
        ready: the results so far, which another flow can take as `known`.
    """

    instance: Instance
    parameters: Parameters
    seed: int
    budget: Budget
    time_limit: float
    given: Partition | None = None  # the user's own C⁰
    memory: Memory = no_memory
    stages: Stages = PAPER
    reached: Callable[[Certificate], None] = lambda _: None
    known: Mapping[str, Any] = field(default_factory=dict)
    variant: Hashable = None
    ready: dict[str, Any] = field(default_factory=dict, init=False)
    _misreports: list[Misreport] = field(default_factory=list, init=False)

    @_once
    def _code(self) -> Stages:
        """The stages, less the user's functions that these settings never call."""
        other_lp = relax_by_columns if self.parameters.lp_method == "bounded" else relax_at_order
        return self.stages.without(
            [other_lp.__name__, *[initial_clustering.__name__] * (self.given is not None)]
        )

    @property
    def modification(self) -> Modification:
        """What the user's code did in the stages so far."""
        unused = tuple(each.name for each in self.stages.own if each not in self._code.own)
        return Modification(self._code.keys, tuple(self._misreports), self.stages, unused)

    def key_of(self, name: str, inputs: Hashable) -> Hashable:
        """The memory's key for a step with these inputs."""
        return self.instance.fingerprint, inputs, None if name in _REPEATABLE else self.variant

    def _result(self, name: str, key: Hashable, compute: Callable[[], T]) -> T:
        result: T = (
            self.known[name] if name in self.known else self.memory(name, self.key_of(name, key), compute)
        )
        self.ready[name] = result
        return result

    def _stage(self, name: str, key: Hashable, compute: Callable[[], T]) -> T:
        code = self._code.through(name)
        with watching(self.budget, self.time_limit):
            result = self._result(
                name, (key, code), partial(_blaming, code, name, compute) if code else compute
            )
        if name in code.keys:
            atoms = self.atoms.partition if name == "relaxation" else None
            result, misreports = restate(name, result, self.instance, atoms)
            self._misreports += misreports
        return result

    @_once
    def certificate(self) -> Certificate:
        """The lower bound, which no user's code comes near."""
        return self._result(
            "certificate",
            self.time_limit,
            lambda: certify(self.instance.signed, self.budget.share(CERTIFICATE_SHARE), self.reached),
        )

    @_once
    def initial(self) -> Initial:
        """C⁰."""
        if self.given is not None:
            start = self.ready["initial"] = Initial(self.given, self.instance.cost(self.given), "given")
            return start
        distances, pivot = self.certificate.triangle.distances, self._code.instead_of(initial_clustering)
        key = self.seed, None if distances is None else digest(distances)
        return self._stage(
            "initial", key, lambda: pivot(self.instance, distances, Stream.INITIAL.of(self.seed))
        )

    @_once
    def atoms(self) -> Atoms:
        """Algorithm 1."""
        start, beta, construct = (
            self.initial.partition,
            self.parameters.beta,
            self._code.instead_of(construct_atoms),
        )
        return self._stage("atoms", (start, beta), lambda: construct(self.instance, start, beta=beta))

    @_once
    def walk(self) -> Walk:
        """§3.5."""
        atoms, steps, walk = self.atoms.partition, self.parameters.steps, self._code.instead_of(walk_atoms)
        return self._stage("walk", (atoms, steps), lambda: walk(self.instance, atoms, steps=steps))

    @_once
    def admissible(self) -> Admissible:
        """Definition 3.9."""
        atoms, walk, admit = self.atoms.partition, self.walk, self._code.instead_of(admit_pairs)
        log10_kappa = constants.log10_kappa(self.parameters)
        key = atoms, self.parameters.steps, log10_kappa
        return self._stage(
            "admissible", key, lambda: admit(self.instance, atoms, walk, log10_kappa=log10_kappa)
        )

    @_once
    def _lp_key(self) -> Hashable:
        method = self.parameters.lp_method, self.parameters.lp_order
        return self.atoms.partition, digest(self.admissible.matrix), *method, self.time_limit

    @_once
    def relaxation_key(self) -> Hashable:
        """Equal for flows of one instance that have the same relaxation."""
        # A user's relaxation may read more of the test than its verdicts.
        margins = digest(self.admissible.margin) if "relaxation" in self._code.keys else None
        return self._lp_key, margins, self._code.through("relaxation"), self.variant

    @_once
    def relaxation(self) -> Relaxation:
        """§4."""
        certificate, inputs = self.certificate, (self.instance, self.atoms.partition, self.admissible)

        def relax() -> Relaxation:
            budget = self.budget.share(RELAXATION_SHARE)
            if self.parameters.lp_method == "bounded":
                return self._code.instead_of(relax_at_order)(*inputs, budget, order=self.parameters.lp_order)
            return self._code.instead_of(relax_by_columns)(*inputs, budget, certificate)

        return self._stage("relaxation", self.relaxation_key, relax)

    @_once
    def coverage(self) -> Coverage:
        """Algorithms 2 and 3."""
        instance, atoms, moments = self.instance, self.atoms.partition, self.relaxation.moments
        size: dict[str, Any] = {"n": instance.n, "total_mass": moments.total_mass}
        alpha_hat = constants.measured_alpha(self.atoms.cost, self.certificate.lower_bound)
        plan = constants.plan_sampling(self.parameters, alpha_hat=alpha_hat, **size)
        if plan.counted and "sampler" in self._code.keys:  # It may well draw one cluster at a time.
            plan = constants.widen(plan, **size)

        def cover(plan: constants.SamplingPlan) -> Coverage:
            construct, rng = self._code.instead_of(construct_solution), Stream.SAMPLER.of(self.seed)
            with sampling_with(self._code):
                return construct(instance, atoms, moments, plan, rng, self.budget)

        def cover_somehow() -> Coverage:
            try:
                return cover(plan)
            except TooManyClusters:
                return cover(constants.make_drawable(plan, self.parameters, **size))

        solution = self._lp_key, digest(self.relaxation.together, moments.size_mass)
        return self._stage("coverage", (solution, plan, self.parameters.order, self.seed), cover_somehow)

    @_once
    def rounding(self) -> Rounding | None:
        """Lemma 2.4; `None` if there is no z."""
        if (z := self.coverage.solution) is None:
            return None
        instance, seed, round_z = self.instance, self.seed, self._code.instead_of(round_solution)
        count = constants.rounding_count(self.parameters.epsilon, instance.n)
        return self._stage(
            "rounding",
            (digest(z.sets, z.masses), count, seed),
            lambda: round_z(instance, z, Stream.ROUNDING.of(seed), count=count, budget=self.budget),
        )

    def run(self, *, search: bool = True) -> Run:
        """All stages, and the cheapest clustering that they gave or, with `search`, that local search then finds."""
        instance, results = self.instance, {name: getattr(self, name) for name in STEPS}
        rounded = None if self.rounding is None else self.rounding.partition
        found = self.initial.partition, self.relaxation.partition, rounded
        # The certificate's clustering wins ties: it is the same at every slider position, which keeps pictures still.
        candidates = self.certificate.incumbent, *filter(None, found)
        best = min(candidates, key=instance.cost)
        if search and not meets_bound(instance.cost(best), self.certificate.lower_bound):
            start, rng = candidates[-1], Stream.LOCAL_SEARCH.of(self.seed)
            improved = self._result(
                "local search", (start, self.seed), lambda: improve(instance.signed, start, rng, self.budget)
            )
            best = min(best, improved, key=instance.cost)
        asked = instance, self.parameters, self.seed, self.time_limit
        return Run(*asked, **results, best=best, cost=instance.cost(best), modification=self.modification)


def _blaming(code: Stages, name: str, compute: Callable[[], T]) -> T:
    """The result of a stage. If the paper's code trips, the last of the user's stages before it is to blame."""
    try:
        with np.errstate(all="ignore"):
            return compute()
    except Exception as error:
        if passes_through(error) or isinstance(error, InputError):
            raise
        raise code.own[-1].fault(
            f"gave a result that the {name} stage cannot use: {describe(error)}"
        ) from error
