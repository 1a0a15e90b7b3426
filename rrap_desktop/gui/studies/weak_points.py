"""The page of importance and cut sets, which it also shows in the diagram."""

import math
from collections.abc import Sequence

from ...analysis.importance import MEASURES
from ...analysis.study import Study
from ...analysis.weak_points import WeakPoints, weak_point_steps
from ...files.studies.presentation import Presentation
from ...files.studies.weak_points import present_weak_points
from ...model.project import Project
from ...model.units import rounded
from ...reliability.system import shock_by_subsystem
from ..controls.widgets import combo
from .entries import NumberEntry
from .page import StudyPage

_CUT_SETS_TABLE = 1


def _tints(found: WeakPoints, measure_key: str) -> dict[str, tuple[float, str]]:
    """For each subsystem, a strength from 0 to 1 and a caption."""
    measure = MEASURES[measure_key]
    values = {event: getattr(each, measure_key) for event, each in found.importance.items()}
    highest = max((value for value in values.values() if math.isfinite(value)), default=measure.neutral)
    full_strength = highest - measure.neutral or 1
    tints = {}
    for event, value in values.items():
        strength = 0 if math.isnan(value) else (value - measure.neutral) / full_strength
        tints[event] = min(max(strength, 0), 1), f"{measure.short_title} {rounded(value, 3)}"
    return tints


def _failed_by(project: Project, events: Sequence[str]) -> tuple[str, ...]:
    """The subsystems that these events fail. A shock fails all that it strikes."""
    by_themselves = [each for each in events if each in project.resolved]
    struck = [key for key, shock in shock_by_subsystem(project).items() if shock in events]
    return *by_themselves, *struck


class WeakPointsPage(StudyPage[WeakPoints]):
    key = "weak_points"
    title = "Weak points"
    purpose = "Which subsystems matter most in the present design. Choose a cut set to light it up in the diagram."
    shows_diagram = True

    _lit: tuple[str, ...] = ()

    def add_controls(self) -> None:
        self.measure = self.labelled("Measure", combo({key: each.title for key, each in MEASURES.items()}))
        self.measure.currentIndexChanged.connect(self.present_again)
        self.most = self.labelled("Cut sets", NumberEntry("20", digits=4))

    def study(self, project: Project) -> Study[WeakPoints]:
        return weak_point_steps(project, self.most.whole_number(1, 1000))

    def present(self, project: Project, result: WeakPoints) -> Presentation:
        return present_weak_points(project, result, self.measure.currentData())

    def display(self, presentation: Presentation | None) -> None:
        self._lit = ()
        super().display(presentation)

    def picked(self, table: int, row: int) -> None:
        self._lit = ()
        if self.result and table == _CUT_SETS_TABLE:
            self._lit = _failed_by(self.subject, self.result.cuts[row].subsystems)
        self.redraw()

    def draw_diagram(self) -> None:
        tints = _tints(self.result, self.measure.currentData()) if self.result and not self._lit else {}
        self.diagram.display(self.document.state, tints=tints, failed=self._lit)
