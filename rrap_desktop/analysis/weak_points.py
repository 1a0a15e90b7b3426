"""A design's weak points: the importance of each subsystem, then the smallest cut sets."""

from dataclasses import dataclass

from ..model.project import Project
from .cut_sets import CutSet, cut_set_steps
from .importance import Importance, importance_steps
from .study import Study, Update, stage


@dataclass(frozen=True)
class WeakPoints:
    importance: dict[str, Importance]
    cuts: tuple[CutSet, ...] = ()


def weak_point_steps(project: Project, most_cuts: int) -> Study[WeakPoints]:
    importance = yield from stage(importance_steps(project), 0, 0.5, so_far=None)
    cuts = yield from stage(cut_set_steps(project, most_cuts), 0.5, 0.99, so_far=WeakPoints(importance))
    yield Update(1, "", WeakPoints(importance, cuts))
