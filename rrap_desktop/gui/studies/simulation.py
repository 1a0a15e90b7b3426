"""The page of the check by simulation."""

from ...analysis.simulation import Simulation, running_estimate_steps
from ...analysis.study import Study
from ...files.studies.presentation import Presentation
from ...files.studies.simulation import present_simulation
from ...model.project import Project
from ...model.settings import MAX_SEED
from .entries import NumberEntry
from .page import StudyPage


class SimulationPage(StudyPage[tuple[Simulation, ...]]):
    key = "simulation"
    title = "Check by simulation"
    purpose = (
        "Plays out the present design's lives, switch-overs, shocks and repairs. It shares no formula with the "
        "calculation. With repair, a mission is the mean time from one failure of any unit to the next."
    )
    action = "Simulate"
    starts_itself = False

    def add_controls(self) -> None:
        self.missions = self.labelled("Missions", NumberEntry("2000000", digits=11))
        self.seed = self.labelled("Seed", NumberEntry("1"))

    def study(self, project: Project) -> Study[tuple[Simulation, ...]]:
        missions, seed = self.missions.whole_number(1, 10**10), self.seed.whole_number(0, MAX_SEED)
        return running_estimate_steps(project, missions, seed)

    def present(self, project: Project, result: tuple[Simulation, ...]) -> Presentation:
        return present_simulation(project, result)
