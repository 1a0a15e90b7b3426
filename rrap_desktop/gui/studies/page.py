"""What every study's page has: controls, a verdict, a chart, the diagram, and tables."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QSplitter, QTabWidget, QVBoxLayout, QWidget

from ...analysis.study import Study, Update
from ...files.charts import Chart
from ...files.studies.presentation import Presentation
from ...files.summary import Table
from ...files.wording import objective_in_words
from ...model import kept_designs
from ...model.base import InputError
from ...model.project import Project, fingerprint
from ...model.tree_edits import unused_name
from ...reliability.evaluation import evaluate
from ..controls import dialogs
from ..controls.widgets import LineEdit, Text, button, tooltip
from ..diagram.view import DiagramView
from ..plots.plot import Plot
from ..state.document import Assessment, Document
from ..state.optimiser import with_result
from ..state.worker import Jobs
from ..tables.results import ResultTable


class StudyPage(QWidget):
    """A subclass says what to compute (`study`) and how to show it (`present`)."""

    key: str
    title: str
    purpose: str
    action = ""
    """The button that starts the study. Without one it keeps itself up to date while it is visible."""
    of_design = False
    """Whether the study is of the present design, rather than a search for others."""
    shows_diagram = True
    shares = 7, 5
    """Of the height, for the pictures and for the tables."""

    applied = Signal()
    bill_wanted = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__()
        self._document, self._jobs = document, jobs
        self._subject = document.project
        self._studied: object = None
        self._result: Any = None
        self._variant: Project | None = None
        self.presentation: Presentation | None = None

        self.controls, self.row_buttons, self.remarks = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        self.start_button = button(self.action, self.start)
        self.apply_button, self.keep_button = button("Apply", self._apply), button("Keep…", self._keep)
        self.verdict = Text(bold=True)
        self.plot, self.diagram, self._tabs = Plot(), DiagramView(), QTabWidget()
        self.tables: list[ResultTable] = []
        self._lay_out()

        self.plot.picked.connect(self.clicked_in_chart)
        document.changed.connect(self._follow)
        document.opened.connect(self._forget)
        jobs.busy_changed.connect(self._enable)
        self._show(None)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(Text(self.title, wrap=False, bold=True, scale=1.3))
        top.addStretch(1)
        top.addLayout(self.controls)
        top.addWidget(self.start_button)

        pictures = QSplitter()
        pictures.addWidget(self.plot)
        pictures.addWidget(self.diagram)
        pictures.setSizes([1000, 1100])

        both = QSplitter(Qt.Orientation.Vertical)
        both.addWidget(pictures)
        both.addWidget(self._lower_half())
        both.setSizes([1000 * share for share in self.shares])

        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(Text(self.purpose, "muted"))
        layout.addWidget(both, 1)
        self.start_button.setVisible(bool(self.action))
        self.diagram.setVisible(self.shows_diagram)

    def _lower_half(self) -> QWidget:
        """The verdict, with the buttons that act on the chosen row, above the tables."""
        self.apply_button.setToolTip(
            tooltip("Make the chosen row the project's design, with its strategy, switch and limits.")
        )
        self.keep_button.setToolTip(tooltip("Keep the chosen row's design under a name."))
        self.remarks.addWidget(self.verdict)
        self.row_buttons.addLayout(self.remarks, 1)
        self._tabs.setTabBarAutoHide(True)
        self._tabs.setDocumentMode(True)
        half = QWidget()
        layout = QVBoxLayout(half)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.addLayout(self.row_buttons)
        layout.addWidget(self._tabs, 1)
        for each in (self.keep_button, self.apply_button):
            self.row_buttons.addWidget(each)
            each.setVisible(not self.of_design)
        return half

    def study(self, project: Project) -> Study[Any]:
        """May raise InputError about the controls."""
        raise NotImplementedError

    def present(self, project: Project, result: Any) -> Presentation:
        raise NotImplementedError

    def entry(self, label: str, text: str, digits: int = 7) -> QLineEdit:
        field = LineEdit(text)
        field.setAccessibleName(label)
        field.setFixedWidth(field.fontMetrics().horizontalAdvance("0" * digits) + 14)
        field.returnPressed.connect(self.start)
        self.controls.addWidget(QLabel(label))
        self.controls.addWidget(field)
        return field

    def _inputs(self) -> object:
        """What the result depends on."""
        return fingerprint(self._document.project, with_design=self.of_design)

    @property
    def is_current(self) -> bool:
        return self.presentation is not None and self._studied == self._inputs()

    @property
    def open_table(self) -> Table:
        return self.tables[self._tabs.currentIndex()].table

    def start(self) -> None:
        state = self._document.state
        try:
            if not state.solvable:
                raise InputError(state.findings[0].message)
            if self.of_design and state.evaluation is None:
                raise InputError("There is no design yet. Press Optimise, or type one into the table.")
            study = self.study(state.project)
        except InputError as error:
            if not self.action:
                self._clear()
            self.verdict.say(str(error), "warning")
            return
        self._clear()
        self._subject, self._studied = state.project, self._inputs()
        self._jobs.start(self, study, self._step, self._end)

    def _step(self, update: Update[Any]) -> None:
        if update.result is not None and update.result is not self._result:
            self._result = update.result
            self.represent()

    def _end(self, update: Update[Any] | None) -> None:
        if update is not None:
            self._step(update)
            if update.fraction < 1:
                self.verdict.say(f"Stopped before the end. {self.verdict.text()}")
        if self._studied != self._inputs():
            self._follow()

    def represent(self) -> None:
        if self._result is not None:
            self._show(self.present(self._subject, self._result))

    def _show(self, presentation: Presentation | None) -> None:
        self.presentation, self._variant = presentation, None
        hint = f"Press {self.action}" if self.action else ""
        self.plot.display(presentation.chart if presentation else Chart("", empty=hint))
        self.verdict.say(presentation.text if presentation else "", "text")
        tables = presentation.tables if presentation else [Table("", (), ())]
        while len(self.tables) < len(tables):
            view = ResultTable()
            view.picked.connect(partial(self.picked, len(self.tables)))
            self.tables.append(view)
            self._tabs.addTab(view, "")
        for position, view in enumerate(self.tables):
            view.display(tables[position] if position < len(tables) else Table("", (), ()))
            self._tabs.setTabText(position, view.table.title)
            self._tabs.setTabVisible(position, position < len(tables))
        self._draw_diagram()
        self._enable()

    def _draw_diagram(self) -> None:
        if self.isVisible():
            self.diagram.display(Assessment(self._variant) if self._variant else self._document.state)

    def choose(self, row: int) -> None:
        self._tabs.setCurrentIndex(0)
        self.tables[0].selectRow(row)

    def clicked_in_chart(self, row: int) -> None:
        self.choose(row)

    def picked(self, table: int, row: int) -> None:
        if table == 0 and self.presentation:
            self.plot.choose(row)
            self._variant = self.presentation.variant(row)
            self._draw_diagram()
            self._enable()

    def _enable(self) -> None:
        self.start_button.setEnabled(not self._jobs.running(self))
        for each in (self.apply_button, self.keep_button):
            each.setEnabled(self._variant is not None and self.is_current)

    def _apply(self) -> None:
        project = self._document.project
        if self._variant is None:
            return
        applied = with_result(project, self._variant)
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
        self._document.edit("Apply design", applied)
        self.applied.emit()

    def _keep(self) -> None:
        variant, taken = self._variant, [each.name for each in self._document.project.designs]
        if variant and (name := self._ask_name(unused_name(taken, "Design "))):
            self._document.attempt(
                "Keep design",
                lambda project: kept_designs.keep(project, name, evaluate(variant).design, found_in=variant),
            )

    def _ask_name(self, suggestion: str) -> str | None:
        name = dialogs.ask_text(self, "Name of the design", suggestion)
        taken = name != suggestion and any(each.name == name for each in self._document.project.designs)
        if taken and dialogs.ask(self, f"Replace the design “{name}”?", ("Replace", "Cancel")) != "Replace":
            return None
        return name

    def _clear(self) -> None:
        self._jobs.abandon(self)
        self._result = self._studied = None
        self._show(None)

    def _forget(self) -> None:
        self._clear()
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        if self._studied == self._inputs():
            if not self._jobs.running(self):
                self._subject = self._document.project  # its names may have changed
                self.represent()
        elif not self.action:
            self.start()
        elif self.presentation:
            self.verdict.say(f"Out of date: the project has changed. Press {self.action} again.", "warning")
        self._draw_diagram()
        self._enable()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()
