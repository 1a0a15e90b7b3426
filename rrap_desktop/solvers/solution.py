"""What a search found, and what may be claimed for it."""

from dataclasses import dataclass
from typing import Any

from ..model.project import Design, Project
from ..model.settings import Status, Trace
from ..model.units import percent_up
from ..reliability.evaluation import Evaluation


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

    @property
    def value(self) -> float | None:
        """What was minimised: the unreliability, or under `min_cost` the cost."""
        return objective_value(self.project, self.evaluation) if self.evaluation else None

    @property
    def design(self) -> Design | None:
        return self.evaluation.design if self.evaluation else None

    def to_dict(self) -> dict[str, Any]:
        """What `rrap solve --json --runs N` prints."""
        keys = ("reliability", "unreliability", "use", "slack", "design")
        nothing = {**dict.fromkeys(keys), "feasible": False, "reasons": [self.message], "notices": []}
        return {
            **(self.evaluation.to_dict() if self.evaluation else nothing),
            **{key: getattr(self, key) for key in ("status", "bound", "gap", "seed", "seconds", "message")},
            "runs": [
                {
                    "seed": run.seed,
                    **{key: run.evaluation and getattr(run.evaluation, key) for key in keys[:2]},
                }
                for run in self.runs
            ],
        }


def objective_value(project: Project, evaluation: Evaluation) -> float:
    return evaluation.use["cost"] if project.objective.kind == "min_cost" else evaluation.unreliability


def relative_gap(value: float | None, bound: float | None) -> float | None:
    if value is None or bound is None:
        return None
    return max(value - bound, 0) / value if value else 0.0


def claim(status: Status, gap: float | None, minimise_cost: bool) -> str:
    if gap is None or gap > 0.99:
        return "Nothing is proven about how far this design is from the optimum."
    what = "cost" if minimise_cost else "failure probability"
    if status == "optimal" and gap == 0:
        return f"No design has a lower {what}."
    return f"No design can lower the {what} by more than {percent_up(gap)}."
