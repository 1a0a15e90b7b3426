"""The page of the designs that the project keeps."""

from ...analysis.study import Study, Update
from ...files.studies.kept import present_kept_designs
from ...files.studies.presentation import Presentation
from ...model.project import Project
from ..controls.widgets import button
from .search_page import SearchPage


class KeptDesignsPage(SearchPage[Presentation]):
    key = "designs"
    title = "Kept designs"
    purpose = (
        "Designs kept in the project, each under its own strategies and judged by the project as it is now. "
        "Choose the present design and press Keep to add it."
    )
    starts_itself = True

    _position: int | None = None
    """Of the chosen design among the kept ones. The table's first row is the present design."""

    def add_controls(self) -> None:
        self.rename_button, self.delete_button = button("Rename…", self._rename), button("Delete", self._delete)
        self.row_buttons.addWidget(self.rename_button)
        self.row_buttons.addWidget(self.delete_button)
        super().add_controls()

    def inputs(self) -> object:
        return self.document.project

    def study(self, project: Project) -> Study[Presentation]:
        yield Update(1, "", present_kept_designs(project))

    def present(self, project: Project, result: Presentation) -> Presentation:
        return result

    def display(self, presentation: Presentation | None) -> None:
        self._position = None
        super().display(presentation)
        if presentation:
            self.choose(0)

    def picked(self, table: int, row: int) -> None:
        self._position = row - 1 if row > 0 else None
        super().picked(table, row)

    def enable_buttons(self) -> None:
        super().enable_buttons()
        self.rename_button.setEnabled(self._position is not None)
        self.delete_button.setEnabled(self._position is not None)

    def _rename(self) -> None:
        """A design that already has the new name is replaced."""
        if self._position is None:
            return
        chosen = self.document.project.designs[self._position]
        if name := self.ask_name(chosen.name):
            project, designs = self.document.project, []
            for each in project.designs:
                if each.name == chosen.name:
                    designs.append(each.replace(name=name))
                elif each.name != name:
                    designs.append(each)
            self.document.edit("Rename design", project.replace(designs=designs))

    def _delete(self) -> None:
        project = self.document.project
        others = [each for position, each in enumerate(project.designs) if position != self._position]
        self.document.edit("Delete design", project.replace(designs=others))
