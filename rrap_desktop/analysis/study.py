"""The shape of long work: a generator of updates, each holding the result so far."""

from collections.abc import Generator, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from ..model.allocation import Allocation
from ..model.project import Project
from ..solvers.search import Search
from ..solvers.solution import Solution

Result = TypeVar("Result")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Update(Generic[Result]):
    """`result` is None while there is nothing to show yet."""

    fraction: float
    text: str
    result: Result | None = None


Study = Iterator[Update[Result]]


def finish(study: Study[Result]) -> Result:
    """Run a study to its end."""
    result = None
    for update in study:
        result = update.result
    assert result is not None
    return result


def reporting(
    steps: Generator[None, None, Outcome], meanwhile: Update[Result]
) -> Generator[Update[Result], None, Outcome]:
    """Do a piece of work, repeating `meanwhile` at each of its steps so that the study can be stopped."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value
        yield meanwhile


def stage(
    study: Study[Outcome], start: float, end: float, so_far: Result | None
) -> Generator[Update[Result], None, Outcome]:
    """Run a study as one stage of a longer one, whose progress it takes from `start` to `end`."""
    result = None
    for update in study:
        result = update.result
        yield Update(start + (end - start) * update.fraction, update.text, so_far)
    assert result is not None
    return result


def optimum(
    project: Project, meanwhile: Update[Result], start: Mapping[str, Allocation] | None = None
) -> Generator[Update[Result], None, Solution]:
    """Solve one variant of a study, repeating `meanwhile` so that the study can be stopped."""
    settings = project.solver
    brief = settings.replace(method="best", runs=1, seed=settings.seed or 0)
    search = Search(project.replace(solver=brief), start)
    for _ in search:
        yield meanwhile
    solution = search.solution()
    return replace(solution, project=solution.project.replace(solver=settings))
