"""One seeded run of a solver on a problem."""

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ..model.allocation import Allocation
from ..model.settings import GeneticSettings, SolverSettings, Trace
from .genetic import GeneticAlgorithm
from .incumbent import Incumbent
from .neighbours import refine, shake, tune_first_design
from .problem import Problem
from .progress import Phase, Thinned
from .proof.prover import MAX_PROVEN_OPTIONS, Prover
from .rates import tune_rates
from .solution import relative_gap
from .steps import Steps

_BRIEF_POPULATION, _BRIEF_GENERATIONS, _BRIEF_GENES = 60, 5, 6000
_STEPS_BEFORE_REFINING, _STEPS_BETWEEN_SHAKES = 300, 40
_GAP_WORTH_SHAKING = 1e-3


class Attempt:
    """Its methods yield the phase that it is in. `bound` is proven, or None."""

    def __init__(self, problem: Problem, settings: SolverSettings, seed: int, clock: Callable[[], float]) -> None:
        self.problem, self.seed, self.incumbent = problem, seed, Incumbent(problem)
        self._settings, self._clock, self._rng = settings, clock, np.random.default_rng(seed)
        self.generations: Thinned[tuple[int, float | None, float | None]] = Thinned()
        self.proof: Thinned[tuple[float, float | None, float | None]] = Thinned()
        self.bound: float | None = None
        self.fraction = 0.0
        self._figures_of: tuple[float, float | None] = (math.inf, None)
        self._figures: tuple[float | None, float | None] = (None, None)

    @property
    def figures(self) -> tuple[float | None, float | None]:
        """The best value and the bound, as users see them."""
        now = (self.incumbent.value, self.bound)
        if now != self._figures_of:
            value, bound = (None if each is None or math.isinf(each) else self.problem.figure(each) for each in now)
            self._figures_of, self._figures = now, (value, bound)
        return self._figures

    @property
    def trace(self) -> Trace:
        return Trace(generations=self.generations.points, proof=self.proof.points)

    def start_from(self, design: Mapping[str, Allocation], *, tune: bool) -> Iterator[Phase]:
        """A design that an edit has made infeasible is often mended by its rates alone."""
        options, rates = self.problem.encode(design)
        self.incumbent.consider(options, rates)
        yield "preparation"
        if tune:
            for _ in tune_rates(self.incumbent, options, rates):
                yield "preparation"

    def evolve(self, settings: GeneticSettings) -> Iterator[Phase]:
        for generation in GeneticAlgorithm(self.incumbent, settings, self._rng):
            if generation is not None:
                self.generations.add((generation.number, self.figures[0], generation.mean))
                if self._settings.method == "paper-ga":
                    self.fraction = generation.number / max(settings.generations, 1)
            yield "genetic"

    def find_first_design(self) -> Iterator[Phase]:
        """The proof finds the optimum by itself, so a short genetic search is start enough."""
        ga = self._settings.ga
        population = min(ga.population, _BRIEF_POPULATION, _BRIEF_GENES // self.problem.size)
        yield from self.evolve(ga.replace(population=population, generations=min(ga.generations, _BRIEF_GENERATIONS)))
        self.proof.add((self._clock(), *self.figures))
        for _ in tune_first_design(self.incumbent):
            yield "refinement"

    def prove(self, *, helped: bool) -> Iterator[Phase]:
        """If `helped`, local search improves the best design now and then."""
        if len(self.problem.owner) > MAX_PROVEN_OPTIONS:
            for _ in refine(self.incumbent):
                yield "refinement"
            return
        prover = Prover(self.incumbent, self._settings.gap)
        for _ in self._with_local_search(prover) if helped else prover.steps():
            self._note(prover.bound)
            yield "proof"
        self._note(prover.bound)
        yield "proof"

    def _note(self, bound: float) -> None:
        self.bound = max(bound, self.bound or 0)
        if not self.proof.points or self.figures != self.proof.points[-1][1:]:
            self.proof.add((self._clock(), *self.figures))
            gap = self._settings.gap
            self.fraction = math.log(max(relative_gap(*self.figures) or 1, gap)) / math.log(gap)

    def _with_local_search(self, prover: Prover) -> Steps[None]:
        """While the proof is far from done, the best design is refined and shaken, less often each time that fails.

        The schedule counts steps and not seconds, so that a seed repeats a run.
        """
        incumbent, due, failures, refined = self.incumbent, _STEPS_BEFORE_REFINING, 0, math.inf
        for step, _ in enumerate(prover.steps()):
            yield
            if step == due:
                before = incumbent.value
                if prover.bound < before * (1 - _GAP_WORTH_SHAKING):
                    yield from refine(incumbent) if before < refined else shake(incumbent, self._rng)
                refined = incumbent.value
                failures = 0 if incumbent.value < before * (1 - 1e-6) else failures + 1
                due += round(_STEPS_BETWEEN_SHAKES * 1.5**failures)
