"""The page of repeated runs of the genetic algorithm."""

from ...analysis.repeats import Repeats, repeat_steps
from ...analysis.study import Study
from ...files.studies.presentation import Presentation
from ...files.studies.repeats import present_repeats
from ...files.wording import PAPER
from ...model.project import Project
from ...model.settings import MAX_SEED
from .entries import NumberEntry
from .search_page import SearchPage


class RepeatsPage(SearchPage[Repeats]):
    key = "repeats"
    title = "Repeated runs"
    purpose = (
        f"Independent runs of the genetic algorithm of {PAPER}, with the settings in the Solver panel, "
        "against the optimum."
    )
    action = "Run"

    def add_controls(self) -> None:
        super().add_controls()
        self.runs = self.labelled("Runs", NumberEntry("5", digits=4))
        self.seed = self.labelled("First seed", NumberEntry("1"))

    def study(self, project: Project) -> Study[Repeats]:
        return repeat_steps(project, self.runs.whole_number(1, 1000), self.seed.whole_number(0, MAX_SEED))

    def present(self, project: Project, result: Repeats) -> Presentation:
        return present_repeats(project, result)
