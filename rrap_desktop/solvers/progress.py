"""What a search shows of itself while it runs."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from ..model.project import Design
from ..model.settings import Trace
from ..model.units import percent_up
from .incumbent import Candidate
from .problem import Problem
from .solution import relative_gap

_TRACE_POINTS = 300

Phase = Literal["genetic", "refinement", "proof"]
Point = TypeVar("Point")


class Thinned(Generic[Point]):
    """A series of points that keeps an even sample of bounded size, and always the last."""

    def __init__(self) -> None:
        self._kept: list[Point] = []
        self._last: list[Point] = []
        self._count, self._stride = 0, 1

    def add(self, point: Point) -> None:
        self._last = [point]
        if self._count % self._stride == 0:
            self._kept.append(self._last.pop())
            if len(self._kept) > _TRACE_POINTS:
                self._kept, self._stride = self._kept[::2], 2 * self._stride
        self._count += 1

    def points(self) -> tuple[Point, ...]:
        return (*self._kept, *self._last)


@dataclass(frozen=True)
class Progress:
    """A moment of a search, safe to hand to another thread. Values are unreliability or cost."""

    phase: Phase
    run: int
    fraction: float
    value: float | None
    bound: float | None
    _generations: tuple[tuple[int, float | None, float | None], ...]
    _proof: tuple[tuple[float, float | None, float | None], ...]
    _problem: Problem
    _best: Candidate | None

    @property
    def design(self) -> Design | None:
        return self._problem.design(self._best.options, self._best.rates) if self._best else None

    @property
    def trace(self) -> Trace:
        return Trace.model_construct(generations=self._generations, proof=self._proof)

    @property
    def text(self) -> str:
        runs = self._problem.project.solver.runs
        if self.phase == "genetic":
            doing = f"Generation {self._generations[-1][0] if self._generations else 0}"
        elif self.phase == "refinement":
            doing = "Refining"
        else:
            gap = relative_gap(self.value, self.bound)
            doing = "Proving" + ("" if gap is None else f": gap {percent_up(gap)}")
        return doing if runs == 1 else f"Run {self.run + 1} of {runs}: {doing.lower()}"
