"""The page of the designs that the project keeps."""

from typing import Any

from ...analysis.study import Study, Update
from ...files.studies.kept import present_kept_designs
from ...files.studies.presentation import Presentation
from ...model.project import Project
from ..controls.widgets import button
from ..state.document import Document
from ..state.worker import Jobs
from .page import StudyPage


class DesignsPage(StudyPage):
    key, title = "designs", "Kept designs"
    purpose = (
        "Designs kept in the project, each under its own strategies and judged by the project as it is now. "
        "Choose the present design and press Keep to add it."
    )

    def __init__(self, document: Document, jobs: Jobs) -> None:
        self._row = 0
        self._own_buttons = button("Rename…", self._rename), button("Delete", self._delete)
        super().__init__(document, jobs)
        for position, each in enumerate(self._own_buttons, 1):
            self.row_buttons.insertWidget(position, each)

    def _inputs(self) -> object:
        return self._document.project

    def study(self, project: Project) -> Study[Any]:
        yield Update(1, "", present_kept_designs(project))

    def present(self, project: Project, result: Any) -> Presentation:
        return result

    def _show(self, presentation: Presentation | None) -> None:
        self._row = 0
        super()._show(presentation)
        if presentation:
            self.choose(0)

    def picked(self, table: int, row: int) -> None:
        self._row = row
        super().picked(table, row)

    def _enable(self) -> None:
        super()._enable()
        for each in self._own_buttons:
            each.setEnabled(self._row > 0)

    def _rename(self) -> None:
        kept = self._document.project.designs[self._row - 1]
        if name := self._ask_name(kept.name):
            project = self._document.project
            renamed = [
                each.replace(name=name) if each is kept else each
                for each in project.designs
                if each is kept or each.name != name
            ]
            self._document.edit("Rename design", project.replace(designs=renamed))

    def _delete(self) -> None:
        project = self._document.project
        self._document.edit(
            "Delete design", project.replace(designs=project.designs[: self._row - 1] + project.designs[self._row :])
        )
