"""The page of the bill of materials."""

from ...analysis.study import Study, Update
from ...files import bill
from ...files.studies.bill import present_bill
from ...files.studies.presentation import Presentation
from ...model.project import Project
from ...reliability.evaluation import evaluate
from ..controls.widgets import button
from .page import StudyPage


class BillPage(StudyPage[Presentation]):
    key = "bill"
    title = bill.TITLE
    purpose = f"What to order for the present design, with twins counted. {bill.READING}"
    heights = 1, 2

    def add_controls(self) -> None:
        self.export_button = button("Export…", self.bill_wanted.emit)
        self.controls.addWidget(self.export_button)

    def inputs(self) -> object:
        return self.document.project  # makers and part numbers count too

    def study(self, project: Project) -> Study[Presentation]:
        yield Update(1, "", present_bill(project, evaluate(project)))

    def present(self, project: Project, result: Presentation) -> Presentation:
        return result

    def enable_buttons(self) -> None:
        self.export_button.setEnabled(self.presentation is not None)
