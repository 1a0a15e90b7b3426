"""The optimum under each redundancy strategy."""

from dataclasses import dataclass

from ..model.findings import check_complete
from ..model.project import Project, overridden
from ..model.refusals import refusals
from ..model.subsystem import STRATEGIES, Strategy
from ..solvers.solution import Solution
from .study import Study, Update, optimum

NO_GAIN = 1e-5
"""An improvement below this is within what the usual gap of two proofs leaves open."""


@dataclass(frozen=True)
class StrategyResult:
    """`improvement` is the share of active redundancy's Q, or minimised resource, that the strategy removes.

    That is the paper's MPI (Eq. 18). There is no `solution` if the project's models refuse the strategy, and
    `refusal` then says why.
    """

    strategy: Strategy
    solution: Solution | None
    improvement: float | None
    refusal: str = ""

    @property
    def value(self) -> float | None:
        return self.solution.value if self.solution else None


def improvement(new: float | None, other: float | None) -> float | None:
    if new is None or not other:
        return None
    return (other - new) / other


def strategy_refusal(project: Project, strategy: Strategy) -> str:
    """Why not every subsystem can have this strategy; empty if all can. Raises InputError for unfinished work."""
    check_complete(overridden(project, "active"))  # every model allows active redundancy
    first = next(refusals(overridden(project, strategy)), None)
    return first.message if first else ""


def best_of(rows: tuple[StrategyResult, ...]) -> StrategyResult | None:
    """Of those with a design; among equals, the first."""
    best = None
    for row in rows:
        if row.value is not None and (best is None or (improvement(row.value, best.value) or 0) > NO_GAIN):
            best = row
    return best


def comparison_steps(project: Project) -> Study[tuple[StrategyResult, ...]]:
    rows: tuple[StrategyResult, ...] = ()
    for strategy in STRATEGIES:
        if refusal := strategy_refusal(project, strategy):
            rows += (StrategyResult(strategy, None, None, refusal),)
            continue
        # Choice and mixed include the strategies before them, so they start from the best of those.
        found = [row.solution for row in rows if row.solution and row.solution.evaluation]
        best = min(found, key=lambda each: each.value or 0, default=None)
        meanwhile = Update(len(rows) / len(STRATEGIES), f"Optimising under {strategy}", rows)
        solution = yield from optimum(overridden(project, strategy), meanwhile, best.design if best else None)
        active_value = rows[0].value if rows else solution.value
        rows += (StrategyResult(strategy, solution, improvement(solution.value, active_value)),)
    yield Update(1, "", rows)
