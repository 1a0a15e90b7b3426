"""The page of the life curve."""

from ...analysis.life import NO_LIFE_UNDER_REPAIR, LifeCurve, life_curve_steps
from ...analysis.study import Study
from ...files.studies.life import present_life
from ...files.studies.presentation import Presentation
from ...model.base import InputError
from ...model.project import Project
from .page import StudyPage


class LifePage(StudyPage[LifeCurve]):
    key = "life"
    title = "Life"
    purpose = "The chance that the present design still works as time goes on, without repair."

    def study(self, project: Project) -> Study[LifeCurve]:
        if project.measure == "availability":
            raise InputError(NO_LIFE_UNDER_REPAIR)
        return life_curve_steps(project)

    def present(self, project: Project, result: LifeCurve) -> Presentation:
        return present_life(project, result)
