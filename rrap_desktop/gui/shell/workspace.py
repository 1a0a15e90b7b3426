"""The design view: the diagram, with the palette, the table and the panels docked around it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDockWidget, QLineEdit, QMainWindow, QTabWidget, QVBoxLayout, QWidget

from ...model.findings import Finding
from ..controls.forms import mark_invalid
from ..controls.widgets import LineEdit, Text
from ..diagram.commands import DiagramCommands
from ..diagram.editor import DiagramEditor
from ..diagram.palette import Palette
from ..panels.inspector import Inspector
from ..panels.problem import ProblemBar
from ..panels.result import ResultPanel
from ..panels.solver import SolverPanel
from ..plots.convergence import ConvergencePanel
from ..state.document import Document, Selection
from ..state.optimiser import Optimiser
from ..tables.view import SubsystemTable

Area = Qt.DockWidgetArea


def _stacked(*widgets: QWidget, stretching: QWidget) -> QWidget:
    layout = QVBoxLayout(holder := QWidget())
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, widget is stretching)
    return holder


class _Finder(LineEdit):
    def __init__(self, commands: DiagramCommands, editor: DiagramEditor) -> None:
        super().__init__()
        self.setPlaceholderText("Find a subsystem by name. Enter: next. Esc: close.")
        self._commands, self._editor = commands, editor
        self.setAccessibleName("Find")
        self.textEdited.connect(self._find)
        self.hide()

    def _find(self, text: str, onward: bool = False) -> None:
        mark_invalid(self, "" if self._commands.find(text, onward=onward) else "No subsystem matches.")

    def open(self) -> None:
        self.show()
        self.selectAll()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._editor.setFocus()
            self.hide()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._find(self.text(), onward=True)
        else:
            super().keyPressEvent(event)


class Workspace(QMainWindow):
    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self._document, self._optimiser = document, optimiser
        self.editor = DiagramEditor(document)
        self.commands = DiagramCommands(document, self.editor)
        self.finder, self._notes = _Finder(self.commands, self.editor), Text(tone="muted")
        self._notes.setMargin(5)
        self.block_palette, self.table, self.problem = Palette(document), SubsystemTable(document), ProblemBar(document)
        self.result, self.convergence = ResultPanel(document, optimiser), ConvergencePanel(document, optimiser)
        self.inspector, self.solver = Inspector(document, self.commands), SolverPanel(document)
        self.setCentralWidget(_stacked(self.finder, self.editor, self._notes, stretching=self.editor))
        contents = {
            "Palette": self.block_palette,
            "Subsystems": _stacked(self.table, self.problem, stretching=self.table),
            "Result": self.result,
            "Convergence": self.convergence,
            "Inspector": self.inspector,
            "Solver": self.solver,
        }
        self.docks = {title: QDockWidget(title, self) for title in contents}
        for title, content in contents.items():
            self.docks[title].setObjectName(title)
            self.docks[title].setWidget(content)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.setTabPosition(Area.RightDockWidgetArea, QTabWidget.TabPosition.South)
        self.reset_docks()

        self.editor.activated.connect(self.commands.activate)
        self.result.problem_chosen.connect(self.go_to)
        optimiser.started.connect(self.docks["Convergence"].raise_)
        document.selection_changed.connect(self._follow_selection)
        document.changed.connect(self._show_notes)
        self._inspected = Selection()

    def reset_docks(self) -> None:
        docks = self.docks
        areas = {"Palette": Area.LeftDockWidgetArea, "Subsystems": Area.BottomDockWidgetArea}
        for dock in docks.values():
            dock.setFloating(False)
            self.removeDockWidget(dock)
        for title, dock in docks.items():
            self.addDockWidget(areas.get(title, Area.RightDockWidgetArea), dock)
            dock.show()
        self.tabifyDockWidget(docks["Convergence"], docks["Inspector"])
        self.tabifyDockWidget(docks["Inspector"], docks["Solver"])
        docks["Convergence"].raise_()
        self.resizeDocks([docks["Palette"]], [self.block_palette.minimumWidth()], Qt.Orientation.Horizontal)
        self.resizeDocks([docks["Subsystems"]], [17 * self.fontMetrics().height() + 10], Qt.Orientation.Vertical)

    def focus_next_panel(self) -> None:
        stops: list[QWidget] = [
            self.editor,
            self.table,
            self.problem,
            self.result.problems,
            self.inspector,
            self.solver,
            self.block_palette,
        ]
        stops = [each for each in stops if not each.isHidden()]
        focused = self.window().focusWidget()
        here = next(
            (i for i, each in enumerate(stops) if focused and (each is focused or each.isAncestorOf(focused))), -1
        )
        stop = stops[(here + 1) % len(stops)]
        for dock in self.docks.values():
            if dock.isAncestorOf(stop):
                dock.show()
                dock.raise_()
        fields = [each for each in stop.findChildren(QLineEdit) if each.isVisible()]
        (fields[0] if fields else stop).setFocus()

    def _show_notes(self) -> None:
        notes = " ".join(self._document.project.notes.split())
        self._notes.say(notes if len(notes) < 260 else notes[:260] + "…")
        self._notes.setVisible(bool(notes))

    def _follow_selection(self) -> None:
        selection = self._document.selection
        if selection and selection != self._inspected and not self._optimiser.running and not self.table.hasFocus():
            self.docks["Inspector"].raise_()
        self._inspected = selection

    def go_to(self, finding: Finding) -> None:
        if finding.path is not None:
            self._document.select(Selection((finding.path,)))
            self.editor.setFocus()
            return
        self.docks["Subsystems"].show()
        if finding.subsystem is not None:
            self.table.go_to(finding.subsystem, finding.field or "name")
        elif finding.field is not None:
            self.problem.fields[finding.field].setFocus()
