"""The design view: the diagram, with the palette, the table and the panels docked around it."""

from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QDockWidget, QLineEdit, QMainWindow, QTabWidget, QWidget

from ...files.tables.reading import has_headings
from ...model.catalogue_edits import PartKey
from ...model.findings import Finding
from ..controls.widgets import Text, shortened, stacked
from ..diagram.commands import DiagramCommands
from ..diagram.editor import DiagramEditor
from ..diagram.palette import Palette
from ..panels.inspector import Inspector
from ..panels.result import ResultPanel
from ..panels.solver import SolverPanel
from ..panels.subsystem_rows import LABELS
from ..plots.convergence import ConvergencePanel
from ..state.document import Document, Selection
from ..state.optimiser import Optimiser
from ..tables.columns import USE
from ..tables.sheet import Spreadsheet
from .finder import Finder
from .start import StartPanel
from .tables import TablesPanel

Area = Qt.DockWidgetArea
_LONGEST_NOTES = 260  # characters


class Workspace(QMainWindow):
    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self._document, self._optimiser = document, optimiser
        self.editor = DiagramEditor(document)
        self.commands = DiagramCommands(document, self.editor)
        self.finder = Finder(self.commands, self.editor)
        self.start = StartPanel(document)
        self._notes = Text(tone="muted")
        self._notes.setMargin(5)
        self.setCentralWidget(stacked(self.start, self.finder, self.editor, self._notes, stretching=self.editor))

        self.block_palette = Palette(document)
        self.tables = TablesPanel(document)
        self.table, self.catalogue, self.problem = self.tables.subsystems, self.tables.catalogue, self.tables.problem
        self.result = ResultPanel(document, optimiser)
        self.convergence = ConvergencePanel(document, optimiser)
        self.inspector = Inspector(document, self.commands)
        self.solver = SolverPanel(document)
        self._inspected = Selection()
        self.docks: dict[str, QDockWidget] = {}
        self._add_docks()
        self._connect_panels()

    def _add_docks(self) -> None:
        contents = {
            "Palette": self.block_palette,
            "Subsystems": self.tables.body,
            "Result": self.result,
            "Convergence": self.convergence,
            "Inspector": self.inspector,
            "Solver": self.solver,
        }
        for title, content in contents.items():
            self.docks[title] = QDockWidget(title, self)
            self.docks[title].setObjectName(title)
            self.docks[title].setWidget(content)
        self.docks["Subsystems"].setTitleBarWidget(self.tables.heading)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.setTabPosition(Area.RightDockWidgetArea, QTabWidget.TabPosition.South)
        self.reset_docks()

    def _connect_panels(self) -> None:
        self.editor.activated.connect(self.commands.activate)
        self.editor.typed.connect(self._type_at_blocks)
        self.block_palette.added.connect(self.editor.setFocus)
        self.table.parts_wanted.connect(self.choose_parts)
        self.start.datasheets_chosen.connect(self.start_with_datasheets)
        self.result.problem_chosen.connect(self.go_to)
        self.docks["Convergence"].visibilityChanged.connect(self.convergence.set_in_view)
        self._optimiser.started.connect(self.docks["Convergence"].raise_)
        self._document.selection_changed.connect(self._follow_selection)
        self._document.edited.connect(self._show_notes)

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
        docks["Inspector"].raise_()
        self.resizeDocks([docks["Palette"]], [self.block_palette.minimumWidth()], Qt.Orientation.Horizontal)
        tables = min(18 * self.fontMetrics().height(), round(0.36 * self.screen().availableSize().height()))
        self.resizeDocks([docks["Subsystems"]], [tables], Qt.Orientation.Vertical)

    def focus_next_panel(self) -> None:
        stops: list[QWidget] = [
            self.editor,
            self.tables.current,
            self.problem,
            self.result.problems,
            self.inspector,
            self.solver,
            self.block_palette,
        ]
        stops = [each for each in stops if not each.isHidden()]
        focused, stop = self.window().focusWidget(), stops[0]
        for here, following in pairwise(stops):
            if focused and (here is focused or here.isAncestorOf(focused)):
                stop = following
        for dock in self.docks.values():
            if dock.isAncestorOf(stop):
                dock.show()
                dock.raise_()
        fields = [each for each in stop.findChildren(QLineEdit) if each.isVisible()]
        (fields[0] if fields else stop).setFocus()

    def _show_notes(self) -> None:
        notes = " ".join(self._document.project.notes.split())
        self._notes.say(shortened(notes, _LONGEST_NOTES))
        self._notes.setVisible(bool(notes))

    def _follow_selection(self) -> None:
        selection = self._document.selection
        is_occupied = self._optimiser.running_on_request or self.table.hasFocus()
        if selection and selection != self._inspected and not is_occupied:
            self.docks["Inspector"].raise_()
        self._inspected = selection

    def _raise(self, title: str) -> None:
        self.docks[title].show()
        self.docks[title].raise_()

    def show_table(self, table: Spreadsheet) -> None:
        self._raise("Subsystems")
        self.tables.show(table)
        table.setFocus()

    def start_with_datasheets(self) -> None:
        """Go to the catalogue, and paste at once if a table of parts is waiting on the clipboard."""
        self.show_table(self.catalogue)
        if has_headings(QApplication.clipboard().text()):
            self.tables.paste_parts()

    def open_search(self) -> None:
        if self.catalogue.hasFocus():
            self.tables.search.setFocus()
            self.tables.search.selectAll()
        else:
            self.finder.open()

    def _type_at_blocks(self, text: str) -> None:
        resolved = self._document.project.resolved
        if all(resolved[key].parts is not None for key in self._document.selected_ids):
            self.choose_parts(text)

    def choose_parts(self, text: str = "") -> None:
        """Start choosing the selected subsystems' candidates, with what has been typed so far."""
        resolved = self._document.project.resolved
        if any(resolved[key].parts is None for key in self._document.selected_ids):
            self._document.refused.emit("That subsystem is priced by a cost curve. Press Use Parts in the inspector.")
            return
        focused = self.window().focusWidget()
        self._raise("Inspector")
        self.inspector.verticalScrollBar().setValue(0)
        self.inspector.rows.picker.begin(text, return_to=focused if focused in (self.editor, self.table) else None)

    def go_to(self, finding: Finding) -> None:
        """Lead to the place where what a finding speaks of can be mended."""
        field = finding.field or "name"
        if finding.path is not None:
            self._document.select(Selection((finding.path,)))
            self.editor.setFocus()
        elif finding.subsystem is None:
            self._raise("Subsystems")
            settings = self.problem.fields | self.problem.limits
            settings.get(finding.field or "required", settings["required"]).setFocus()
        elif finding.part is not None:
            self._go_to_part(finding.subsystem, finding.part, field)
        elif field == "parts":
            self._document.select_subsystems([finding.subsystem])
            self.choose_parts()
        elif field in LABELS and field != "name":
            self._document.select_subsystems([finding.subsystem])
            self._raise("Inspector")
            self.inspector.go_to(field)
        else:
            self.show_table(self.table)
            self.table.go_to(finding.subsystem, field)

    def _go_to_part(self, subsystem: str, name: str, field: str) -> None:
        is_own = self._document.project.by_id[subsystem].part(name) is not None
        column = field if field in ("failure_rate", "repair_time", "life") else USE + field
        self._raise("Subsystems")
        self.tables.go_to_part(PartKey(name, subsystem if is_own else None), column)
