"""One seeded run of a solver on a problem."""

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ..model.allocation import Allocation
from ..model.settings import GeneticSettings, SolverSettings, Trace
from ..reliability.arrays import Floats
from .genetic import GeneticAlgorithm
from .incumbent import Candidate, Incumbent
from .market import seek_by_prices
from .neighbours import refine, shake
from .problem import Problem
from .progress import Phase, Thinned
from .proof.prover import MAX_PROVEN_OPTIONS, Prover
from .rates import tune_rates
from .solution import relative_gap
from .starts import smallest_options
from .steps import Steps

_BRIEF_POPULATION, _BRIEF_GENERATIONS, _BRIEF_GENES = 60, 2, 6000
_STEPS_BEFORE_HELPING, _STEPS_BETWEEN_HELPING = 150, 100
_GAP_WORTH_HELPING = 1e-2


class Attempt:
    """Its methods yield the phase that it is in. `bound` is proven, or None."""

    def __init__(self, problem: Problem, settings: SolverSettings, seed: int, clock: Callable[[], float]) -> None:
        self.problem, self.seed, self.incumbent = problem, seed, Incumbent(problem)
        self._settings, self._clock, self._rng = settings, clock, np.random.default_rng(seed)
        self.generations: Thinned[tuple[int, float | None, float | None]] = Thinned()
        self.proof: Thinned[tuple[float, float | None, float | None]] = Thinned()
        self.bound: float | None = None
        self.fraction = 0.0
        self._unit_prices: Floats | None = None
        self._refined: Candidate | None = None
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
        """The proof finds the optimum by itself, so the design in hand, or a brief genetic search, will do."""
        ga = self._settings.ga
        population = min(ga.population, _BRIEF_POPULATION, _BRIEF_GENES // self.problem.size)
        if self.incumbent.best is None:
            yield from self.evolve(
                ga.replace(population=population, generations=min(ga.generations, _BRIEF_GENERATIONS))
            )
        self.proof.add((self._clock(), *self.figures))
        for _ in self._improve_first_design():
            yield "refinement"

    def _improve_first_design(self) -> Steps[None]:
        problem, start = self.problem, self.incumbent.best or self.incumbent.most_reliable
        options = smallest_options(problem) if start is None else start.options
        rates = problem.options.rate_high[options] if start is None else start.rates
        self._unit_prices = yield from seek_by_prices(self.incumbent, options, rates)
        if self.incumbent.best is None or self.incumbent.best is start:
            yield from tune_rates(self.incumbent, options[None], rates[None])

    def prove(self, *, helped: bool) -> Iterator[Phase]:
        """If `helped`, local search improves the best design now and then."""
        if len(self.problem.owner) > MAX_PROVEN_OPTIONS:
            for _ in refine(self.incumbent):
                yield "refinement"
            return
        prover = Prover(self.incumbent, self._settings.gap, self._unit_prices)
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
        """While the proof is far from done, local search helps it now and then, less often each time that fails.

        The schedule counts steps and not seconds, so that a seed repeats a run.
        """
        due, failures = _STEPS_BEFORE_HELPING * (4 if self.problem.is_small else 1), 0
        for step, _ in enumerate(prover.steps()):
            yield
            if step < due:
                continue
            before, spent = self.incumbent.value, 0
            if prover.bound < before * (1 - _GAP_WORTH_HELPING):
                for _ in self._local_search(prover, shaking=failures % 2 == 1):
                    spent += 1
                    yield
            failures = 0 if self.incumbent.value < before * (1 - 1e-6) else failures + 1
            due += (_STEPS_BETWEEN_HELPING + 4 * spent) * 2**failures

    def _local_search(self, prover: Prover, *, shaking: bool) -> Steps[None]:
        """From the best design, and from the one that the bound favours, which may starve other trains."""
        incumbent = self.incumbent
        if shaking or prover.scout.favourite is None:
            yield from shake(incumbent, self._rng)
        else:
            rival = Incumbent(self.problem)
            yield from seek_by_prices(rival, *prover.scout.favourite)
            yield from refine(rival)
            incumbent.take(rival.best)
        if incumbent.best is not self._refined:
            yield from refine(incumbent)
            self._refined = incumbent.best
