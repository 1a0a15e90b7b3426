"""The optimum under each redundancy strategy."""

from dataclasses import dataclass

from ..model.project import Project, overridden
from ..model.subsystem import STRATEGIES, Strategy
from ..solvers.solution import Solution
from .study import Study, Update, optimum


@dataclass(frozen=True)
class StrategyResult:
    """`improvement` is the share of active redundancy's unreliability that the strategy removes.

    That is the paper's MPI (Eq. 18). Under `min_cost` it is the share of the cost instead.
    """

    strategy: Strategy
    solution: Solution
    improvement: float | None


def improvement(new: float | None, other: float | None) -> float | None:
    return (other - new) / other if new is not None and other else None


def comparing(project: Project) -> Study[tuple[StrategyResult, ...]]:
    rows: tuple[StrategyResult, ...] = ()
    for strategy in STRATEGIES:
        # Choice and mixed include the strategies before them, so they start from the best of those.
        found = [row.solution for row in rows if row.solution.evaluation]
        best = min(found, key=lambda each: each.value or 0, default=None)
        start = best.design if best else None
        meanwhile = Update(len(rows) / len(STRATEGIES), f"Optimising under {strategy}", rows)
        solution = yield from optimum(overridden(project, strategy), meanwhile, start)
        active = rows[0].solution if rows else solution
        rows += (StrategyResult(strategy, solution, improvement(solution.value, active.value)),)
    yield Update(1, "", rows)
