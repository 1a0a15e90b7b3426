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

Phase = Literal["preparation", "genetic", "refinement", "proof", "reach"]
Point = TypeVar("Point")


class Thinned(Generic[Point]):
    """A series of points that keeps an even sample of bounded size, and always the last."""

    def __init__(self) -> None:
        self._kept: list[Point] = []
        self._count, self._stride = 0, 1
        self.points: tuple[Point, ...] = ()

    def add(self, point: Point) -> None:
        self.points = (*self._kept, point)
        if self._count % self._stride == 0:
            self._kept.append(point)
            if len(self._kept) > _TRACE_POINTS:
                self._kept, self._stride = self._kept[::2], 2 * self._stride
        self._count += 1


@dataclass(frozen=True)
class Progress:
    """A moment of a search, safe to hand to another thread. Values are Q, or the amount of the minimised resource."""

    phase: Phase
    run: int = 0
    runs: int = 1
    fraction: float = 0.0
    value: float | None = None
    bound: float | None = None
    generations: tuple[tuple[int, float | None, float | None], ...] = ()
    proof: tuple[tuple[float, float | None, float | None], ...] = ()
    problem: Problem | None = None
    best: Candidate | None = None

    @property
    def design(self) -> Design | None:
        if self.problem is None or self.best is None:
            return None
        return self.problem.design(self.best.options, self.best.rates)

    @property
    def trace(self) -> Trace:
        return Trace.model_construct(generations=self.generations, proof=self.proof)

    @property
    def text(self) -> str:
        if self.phase == "preparation":
            return "Listing the options"
        if self.phase == "reach":
            return "Finding how much can be reached"
        if self.phase == "genetic":
            doing = f"Generation {self.generations[-1][0] if self.generations else 0}"
        elif self.phase == "refinement":
            doing = "Refining"
        else:
            gap = relative_gap(self.value, self.bound)
            doing = "Proving" if gap is None else f"Proving: gap {percent_up(gap)}"
        return doing if self.runs == 1 else f"Run {self.run + 1} of {self.runs}: {doing.lower()}"
