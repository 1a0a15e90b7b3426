"""The genetic algorithm of Ardakan and Hamadani (2014), section 3."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.base import InputError
from ..model.project import Project
from ..model.settings import Crossover, GeneticSettings, Mutation
from ..model.structure import Group, Series, walk
from ..reliability.arrays import Floats, Ints, unreliability_of
from .incumbent import Incumbent
from .operators import Genes, crossover, mutation
from .starts import feasible_genes, random_genes
from .steps import Steps

MAX_GENES = 5_000_000
_GENES_A_STEP = 60_000


class Generation(NamedTuple):
    """`mean` is over the feasible chromosomes, as Q or as the amount of the resource."""

    number: int
    mean: float | None


class Population(NamedTuple):
    options: Ints
    rates: Floats
    q: Floats
    fitness: Floats
    value: Floats

    @property
    def genes(self) -> Genes:
        return Genes(self.options, self.rates)

    def rows(self, index: Ints) -> "Population":
        return Population._make(column[index] for column in self)


def _joined(*populations: Population) -> Population:
    return Population._make(np.concatenate(columns) for columns in zip(*populations, strict=True))


def operators_for(project: Project) -> tuple[tuple[Crossover, Crossover], tuple[Mutation, Mutation]]:
    """The project's operators; by default the pairs of the paper's Table 1."""
    ga = project.solver.ga
    if all(isinstance(node, Series) for _, node in walk(project.structure) if isinstance(node, Group)):
        return ga.crossovers or ("double_point", "max_min"), ga.mutations or ("simple", "max_min")
    return ga.crossovers or ("double_point", "toward_best"), ga.mutations or ("simple", "two_random")


class GeneticAlgorithm:
    """Every chromosome that it evaluates is offered to the incumbent."""

    def __init__(self, incumbent: Incumbent, settings: GeneticSettings, rng: np.random.Generator) -> None:
        self._incumbent, self._problem, self._rng = incumbent, incumbent.problem, rng
        self._settings = settings
        self._crossovers, self._mutations = operators_for(self._problem.project)
        if self._settings.population * self._problem.size > MAX_GENES:
            raise InputError(f"solver.ga.population: population × subsystems is past the limit of {MAX_GENES:,}")

    def __iter__(self) -> Iterator[Generation | None]:
        """Yields each generation, and None between the pieces of a large one."""
        size, problem = self._settings.population, self._problem
        pieces = []
        for piece in self._pieces(size, _GENES_A_STEP // 4):
            pieces.append(self._scored(feasible_genes(problem, piece.stop - piece.start, self._rng)))
            if piece.stop < size:
                yield None
        population = _joined(*pieces)
        for number in range(self._settings.generations + 1):
            if number:
                offspring = yield from self._crossed(population)
                offspring = yield from self._mutated(offspring)
                population = _joined(population, offspring)
            population = population.rows(np.argsort(population.fitness, kind="stable")[:size])
            values = population.value[np.isfinite(population.value)]
            yield Generation(number, float(problem.goal.figure(values).mean()) if len(values) else None)

    def _pieces(self, count: int, genes: int) -> list[slice]:
        step = max(1, genes // max(self._problem.size, self._problem.circuit.size // 8))
        return [slice(start, min(start + step, count)) for start in range(0, max(count, 1), step)]

    def _scored(self, genes: Genes) -> Population:
        """Fitness is Eq. 16: the objective plus M times each limit's relative excess."""
        problem, options = self._problem, genes.options
        rates = problem.clip(options, genes.rates)
        hazards, use = problem.hazards(options, rates), problem.use(options, rates)
        hazard = problem.system_hazard(hazards)
        value = self._incumbent.offer(options, rates, hazard, use)
        objective, missed = problem.goal.fitness(hazard, use)
        fitness = objective + self._settings.penalty * (problem.budget.excess(use) + missed)
        return Population(options, rates, unreliability_of(hazards.total), fitness, value)

    def _scored_together(self, batches: list[Genes]) -> Steps[Population]:
        options, rates = map(np.concatenate, zip(*batches, strict=True))
        scored: list[Population] = []
        for piece in self._pieces(len(options), _GENES_A_STEP):
            if scored:
                yield
            scored.append(self._scored(Genes(options[piece], rates[piece])))
        return _joined(*scored)

    def _crossed(self, population: Population) -> Steps[Population]:
        """Tournaments choose parents. A mated pair has four children, and the best two go on."""
        size, rng = len(population.fitness), self._rng
        # The population is sorted, so the lowest index wins a tournament.
        winners = rng.integers(0, size, (size, self._settings.tournament)).min(axis=1)
        pairs = int(rng.binomial(size // 2, self._settings.crossover_rate))
        parents = population.rows(winners[: 2 * pairs])
        best = Genes(population.options[0], population.rates[0])
        children = yield from self._scored_together(
            [crossover(kind, parents.genes, parents.q, best, rng) for kind in self._crossovers]
        )
        ranks = np.argsort(children.fitness.reshape(4, pairs), axis=0)[:2]
        return _joined(children.rows((ranks * pairs + np.arange(pairs)).ravel()), population.rows(winners[2 * pairs :]))

    def _mutated(self, offspring: Population) -> Steps[Population]:
        """Both mutations are tried on each chosen chromosome; a mutant replaces it only if better."""
        size, rng, settings = len(offspring.fitness), self._rng, self._settings
        chosen = rng.permutation(size)[: round(settings.mutation_rate * size)]
        originals = offspring.rows(chosen)
        mutants = yield from self._scored_together(
            [
                mutation(
                    kind,
                    originals.genes,
                    originals.q,
                    random_genes(self._problem, len(chosen), rng),
                    settings.gene_mutation,
                    rng,
                )
                for kind in self._mutations
            ]
        )
        rivals = _joined(originals, mutants)
        winner = rivals.fitness.reshape(3, len(chosen)).argmin(axis=0) * len(chosen) + np.arange(len(chosen))
        for column, replacement in zip(offspring, rivals.rows(winner), strict=True):
            column[chosen] = replacement
        return offspring
