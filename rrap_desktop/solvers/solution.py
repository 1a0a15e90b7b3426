"""What a search found, and what may be claimed for it."""

from dataclasses import dataclass
from typing import Any

from ..model.project import Design, Project
from ..model.settings import Status, Trace
from ..reliability.evaluation import Evaluation, measure_keys


@dataclass(frozen=True)
class Run:
    """One seeded run of a search."""

    seed: int
    evaluation: Evaluation | None
    trace: Trace


@dataclass(frozen=True)
class Solution:
    """What a search found. `project` holds the design, if there is one, and a record of the search."""

    status: Status
    project: Project
    evaluation: Evaluation | None
    bound: float | None
    gap: float | None
    seed: int
    seconds: float
    message: str
    runs: tuple[Run, ...]
    nearest: Design | None = None
    """If no design meets the requirement: the most reliable one found within the limits."""

    @property
    def value(self) -> float | None:
        """What was minimised: Q, or under `min_cost` the amount of the resource."""
        return objective_value(self.project, self.evaluation) if self.evaluation else None

    @property
    def design(self) -> Design | None:
        return self.evaluation.design if self.evaluation else None

    def to_dict(self) -> dict[str, Any]:
        """What `rrap solve --json --runs N` prints."""
        figures = measure_keys(self.project.measure)
        keys = (*figures, "use", "slack", "design")
        nothing = {**dict.fromkeys(keys), "feasible": False, "reasons": [self.message], "notices": []}
        return {
            **(self.evaluation.to_dict() if self.evaluation else nothing),
            **{key: getattr(self, key) for key in ("status", "bound", "gap", "seed", "seconds", "message")},
            "runs": [
                {
                    "seed": run.seed,
                    **{key: run.evaluation and getattr(run.evaluation, key) for key in figures},
                }
                for run in self.runs
            ],
        }


def objective_value(project: Project, evaluation: Evaluation) -> float:
    minimised = project.objective.minimised
    return evaluation.q if minimised is None else evaluation.use[minimised]


def relative_gap(value: float | None, bound: float | None) -> float | None:
    if value is None or bound is None:
        return None
    return max(value - bound, 0) / value if value else 0.0
