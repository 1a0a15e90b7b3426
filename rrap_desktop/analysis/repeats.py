"""Repeated runs of the genetic algorithm, measured against the optimum."""

import statistics
from dataclasses import dataclass, replace

from ..model.base import InputError
from ..model.project import Project
from ..model.settings import MAX_SEED
from ..solvers.search import Search
from ..solvers.solution import Solution
from .study import Study, Update, optimum


@dataclass(frozen=True)
class Repeats:
    """`optimum` is the solver `best`'s answer; its status says whether it is proven."""

    optimum: Solution
    runs: tuple[Solution, ...] = ()

    @property
    def standard_deviation(self) -> float | None:
        """Of Q, or of the minimised resource, over the runs that found a design, with n − 1 in the denominator."""
        values = [run.value for run in self.runs if run.value is not None]
        return statistics.stdev(values) if len(values) > 1 else None

    @property
    def distances(self) -> tuple[float | None, ...]:
        """The fraction by which each run's Q, or minimised resource, is above the optimum's."""
        best = self.optimum.value
        return tuple(None if not best or run.value is None else run.value / best - 1 for run in self.runs)


def repeat_steps(project: Project, runs: int, seed: int) -> Study[Repeats]:
    if not 1 <= runs <= 1000:
        raise InputError(f"runs: must be a whole number from 1 to 1,000, not {runs}")
    result = Repeats((yield from optimum(project, Update[Repeats](0, "Proving the optimum"))))
    for index in range(runs):
        settings = project.solver.replace(method="paper-ga", runs=1, seed=(seed + index) % (MAX_SEED + 1))
        search = Search(project.replace(solver=settings))
        for progress in search:
            yield Update((index + progress.fraction) / runs, f"Run {index + 1} of {runs}", result)
        solution = search.solution()
        solution = replace(solution, project=solution.project.replace(solver=project.solver))
        result = replace(result, runs=(*result.runs, solution))
    yield Update(1, "", result)
