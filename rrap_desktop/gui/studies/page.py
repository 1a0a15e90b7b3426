"""What every study's page has: controls, a verdict, a chart, the diagram, and tables."""

from dataclasses import replace
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QLineEdit, QSplitter, QTabWidget, QVBoxLayout, QWidget

from ...analysis.study import Result, Study, Update
from ...files.charts import Chart
from ...files.studies.presentation import Presentation
from ...files.summary import Table
from ...model.base import InputError
from ...model.project import Project, fingerprint
from ..controls.widgets import Text, button
from ..diagram.view import DiagramView
from ..plots.plot import Plot
from ..state.document import Document
from ..state.worker import Jobs
from ..tables.results import ResultTable

Control = TypeVar("Control", bound=QWidget)

_NO_TABLE = Table("", (), ())


class StudyPage(QWidget, Generic[Result]):
    """A study of the project's own design. A subclass says what to compute (`study`) and what to show (`present`)."""

    key: str
    title: str
    purpose: str
    action = ""
    """The button that starts the study. A report includes what such a study has found."""
    starts_itself = True
    """If so, the study keeps itself up to date while its page is visible."""
    needs_design = True
    shows_diagram = False
    heights = 7, 5
    """Of the pictures and of the tables, in proportion."""

    applied = Signal()
    bill_wanted = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__()
        self.document, self._jobs = document, jobs
        self.subject = document.project
        """The project that `result` is about."""
        self.result: Result | None = None
        self.presentation: Presentation | None = None
        self._studied_inputs: object = None
        self.stopped = False

        self.controls, self.row_buttons, self.remarks = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        self.start_button = button(self.action, self.start)
        self.verdict = Text(bold=True)
        self.plot, self.diagram, self._tabs = Plot(), DiagramView(), QTabWidget()
        self.tables: list[ResultTable] = []
        self._lay_out()
        self.add_controls()

        self.plot.picked.connect(self.clicked_in_chart)
        document.changed.connect(self._follow_project)
        document.opened.connect(self._start_afresh)
        jobs.busy_changed.connect(self.enable_buttons)
        self.display(None)

    # What a subclass fills in

    def study(self, project: Project) -> Study[Result]:
        """May raise InputError, which the page shows."""
        raise NotImplementedError

    def present(self, project: Project, result: Result) -> Presentation:
        raise NotImplementedError

    def add_controls(self) -> None:
        """Called once. Settings go in with `labelled`."""

    def inputs(self) -> object:
        """What the result depends on."""
        return fingerprint(self.document.project, with_design=self.needs_design)

    def picked(self, table: int, row: int) -> None:
        if table == 0:
            self.plot.choose(row)

    def clicked_in_chart(self, row: int) -> None:
        self.choose(row)

    def draw_diagram(self) -> None:
        self.diagram.display(self.document.state)

    def enable_buttons(self) -> None:
        self.start_button.setEnabled(not self.running)

    # Layout

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(Text(self.title, wrap=False, bold=True, scale=1.3))
        top.addStretch(1)
        top.addLayout(self.controls)
        top.addWidget(self.start_button)

        pictures = self._pictures = QSplitter()
        pictures.addWidget(self.plot)
        pictures.addWidget(self.diagram)
        pictures.setSizes([1000, 1100])

        both = QSplitter(Qt.Orientation.Vertical)
        both.addWidget(pictures)
        both.addWidget(self._lower_half())
        both.setSizes([1000 * share for share in self.heights])

        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(Text(self.purpose, "muted"))
        layout.addWidget(both, 1)
        self.start_button.setVisible(bool(self.action))
        self.diagram.setVisible(self.shows_diagram)

    def _lower_half(self) -> QWidget:
        """The verdict, with any buttons that act on the chosen row, above the tables."""
        self.remarks.addWidget(self.verdict)
        self.row_buttons.addLayout(self.remarks, 1)
        self._tabs.setTabBarAutoHide(True)
        self._tabs.setDocumentMode(True)
        half = QWidget()
        layout = QVBoxLayout(half)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.addLayout(self.row_buttons)
        layout.addWidget(self._tabs, 1)
        return half

    def labelled(self, label: str, control: Control) -> Control:
        """Put a control at the top of the page. Enter in it starts the study."""
        control.setAccessibleName(label)
        if isinstance(control, QLineEdit):
            control.returnPressed.connect(self.start)
        self.controls.addWidget(QLabel(label))
        self.controls.addWidget(control)
        return control

    # Running

    @property
    def running(self) -> bool:
        return self._jobs.running(self)

    @property
    def is_current(self) -> bool:
        return self.presentation is not None and self._studied_inputs == self.inputs()

    def start(self) -> None:
        state = self.document.state
        try:
            if not state.solvable:
                raise InputError(state.findings[0].message)
            if self.needs_design and state.evaluation is None:
                raise InputError("There is no design yet. Press Optimise, or type one into the table.")
            study = self.study(state.project)
        except InputError as error:
            if self.starts_itself:
                self._clear()
                self._pictures.hide()  # so that the reason comes first
            self.verdict.say(str(error), "warning")
            return
        self._clear()
        self.subject, self._studied_inputs = state.project, self.inputs()
        self._jobs.start(self, study, self._step, self._end)

    def _step(self, update: Update[Result]) -> None:
        if update.result is not None and update.result is not self.result:
            self.result = update.result
            self.present_again()

    def _end(self, update: Update[Result] | None) -> None:
        if update is not None:
            self.stopped = update.fraction < 1
            if update.result is not None:
                self.result = update.result
            self.present_again()
        if self._studied_inputs != self.inputs():
            self._follow_project()

    def _clear(self) -> None:
        self._jobs.abandon(self)
        self.result = self._studied_inputs = None
        self.stopped = False
        self.display(None)

    def _start_afresh(self) -> None:
        self._clear()
        self._follow_project()

    def _follow_project(self) -> None:
        if not self.isVisible():
            if self.starts_itself and self.running and self._studied_inputs != self.inputs():
                self._clear()  # nobody will see its result
            return
        if self._studied_inputs == self.inputs():
            if not self.running:
                self.subject = self.document.project  # its names may have changed
                self.present_again()
        elif self.starts_itself:
            self.start()
        elif self.presentation:
            self.verdict.say(f"Out of date: the project has changed. Press {self.action} again.", "warning")
        self.redraw()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_project()

    # Showing

    def present_again(self) -> None:
        if self.result is not None:
            presentation = self.present(self.subject, self.result)
            if self.stopped:
                presentation = replace(presentation, text=f"Stopped before the end. {presentation.text}")
            elif self.running and self.action and presentation.text:
                presentation = replace(presentation, text=f"So far: {presentation.text}")
            self.display(presentation)
        elif self.stopped:
            self.verdict.say("Stopped before there was a result.")

    def display(self, presentation: Presentation | None) -> None:
        self.presentation = presentation
        if presentation is None:
            hint = "" if self.starts_itself else f"Press {self.action}"
            presentation = Presentation("", [_NO_TABLE], Chart("", empty=hint))
        self._pictures.show()
        self.plot.display(presentation.chart)
        self.verdict.say(presentation.text, "text")
        self._display_tables(presentation)
        self.redraw()

    def _display_tables(self, presentation: Presentation) -> None:
        while len(self.tables) < len(presentation.tables):
            view = ResultTable()
            view.picked.connect(partial(self.picked, len(self.tables)))
            self.tables.append(view)
            self._tabs.addTab(view, "")
        for position, view in enumerate(self.tables):
            in_use = position < len(presentation.tables)
            view.display(presentation.tables[position] if in_use else _NO_TABLE)
            self._tabs.setTabText(position, view.table.title)
            self._tabs.setTabVisible(position, in_use)

    def redraw(self) -> None:
        if self.isVisible():  # even a hidden diagram can be exported
            self.draw_diagram()
        self.enable_buttons()

    @property
    def open_table(self) -> Table:
        return self.tables[self._tabs.currentIndex()].table

    def choose(self, row: int) -> None:
        self._tabs.setCurrentIndex(0)
        self.tables[0].selectRow(row)
