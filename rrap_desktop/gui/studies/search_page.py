"""The page of a study whose rows are other designs, which can be previewed, applied and kept."""

from ...analysis.study import Result
from ...files.studies.presentation import Presentation
from ...files.wording import objective_in_words
from ...model import kept_designs
from ...model.project import Project
from ...model.tree_edits import unused_name
from ...reliability.evaluation import evaluate
from ..controls import dialogs
from ..controls.widgets import button, tooltip
from ..state.assessment import Assessment
from ..state.outcomes import with_result
from .page import StudyPage


class SearchPage(StudyPage[Result]):
    starts_itself = False
    needs_design = False
    shows_diagram = True

    variant: Project | None = None
    """The project with the chosen row's design."""

    def add_controls(self) -> None:
        self.keep_button, self.apply_button = button("Keep…", self._keep), button("Apply", self._apply)
        self.keep_button.setToolTip(tooltip("Keep the chosen row's design under a name."))
        self.apply_button.setToolTip(
            tooltip("Make the chosen row the project's design, with its strategy, switch and limits.")
        )
        self.row_buttons.addWidget(self.keep_button)
        self.row_buttons.addWidget(self.apply_button)

    def display(self, presentation: Presentation | None) -> None:
        self.variant = None
        super().display(presentation)

    def picked(self, table: int, row: int) -> None:
        super().picked(table, row)
        if table == 0 and self.presentation:
            self.variant = self.presentation.variant(row)
            self.redraw()

    def draw_diagram(self) -> None:
        self.diagram.display(Assessment(self.variant) if self.variant else self.document.state)

    def enable_buttons(self) -> None:
        super().enable_buttons()
        usable = self.variant is not None and self.is_current
        self.apply_button.setEnabled(usable)
        self.keep_button.setEnabled(usable)

    def _apply(self) -> None:
        project = self.document.project
        if self.variant is None:
            return
        applied = with_result(project, self.variant)
        if applied.objective != project.objective:
            measure = project.words.name
            keep = f"Keep Lowest {project.resource(project.objective.resource).label}".replace("&", "&&")
            question = (
                f"This design has the highest {measure} at its point, but the project looks for "
                f"{objective_in_words(project)}. Which objective should the project have?"
            )
            answer = dialogs.ask(self, question, (keep, f"Highest {measure.capitalize()}", "Cancel"))
            if answer == "Cancel":
                return
            if answer == keep:
                applied = applied.replace(objective=project.objective, last_run=project.last_run)
        self.document.edit("Apply design", applied)
        self.applied.emit()

    def _keep(self) -> None:
        variant, taken = self.variant, [each.name for each in self.document.project.designs]
        if variant and (name := self.ask_name(unused_name(taken, "Design "))):
            self.document.attempt(
                "Keep design",
                lambda project: kept_designs.keep(project, name, evaluate(variant).design, found_in=variant),
            )

    def ask_name(self, suggestion: str) -> str | None:
        name = dialogs.ask_text(self, "Name of the design", suggestion)
        taken = name != suggestion and any(each.name == name for each in self.document.project.designs)
        if taken and dialogs.ask(self, f"Replace the design “{name}”?", ("Replace", "Cancel")) != "Replace":
            return None
        return name
