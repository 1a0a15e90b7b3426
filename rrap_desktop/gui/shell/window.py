"""The main window, which joins the document to its views and commands."""

import pathlib
from collections.abc import Callable
from dataclasses import replace
from typing import ClassVar

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QMainWindow, QProgressBar, QStackedWidget

from ...files.studies.presentation import Presentation
from ...files.wording import shift_in_words
from ...model.design_changes import changes_text
from ...model.project import Project
from ..controls.dialogs import TITLE
from ..controls.widgets import Banner, Text, button, stacked
from ..diagram.commands import BLOCKS_MIME, DiagramCommands
from ..diagram.view import DiagramView
from ..reports.pictures import chart_picture, diagram_picture
from ..state.assessment import Assessment
from ..state.document import Document
from ..state.optimiser import Optimiser
from ..state.worker import Jobs
from ..studies.view import AnalysisView
from ..tables.catalogue import is_bare_list_of_parts
from ..tables.results import ResultTable
from ..tables.sheet import Spreadsheet
from .exporting import Exporter
from .help import Manual
from .menus import Menus
from .project_files import ProjectFiles
from .workspace import Workspace

_USUAL_SIZE = QSize(1366, 860)
_LONGEST_STATUS = 400  # characters
_HINT = "Drag from the palette into the diagram. Drop beside a block for series, above or below it for parallel."


def _accept_file(event: QDropEvent) -> pathlib.Path | None:
    """The file that is being dragged. It is taken only as a copy, since after a move its source may delete it."""
    files = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
    if not files or not event.possibleActions() & Qt.DropAction.CopyAction:
        event.ignore()
        return None
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()
    return pathlib.Path(files[0])


class MainWindow(QMainWindow):
    open_windows: ClassVar[list["MainWindow"]] = []

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptDrops(True)
        self.document, self.jobs = Document(self), Jobs(self)
        self.optimiser = Optimiser(self.document, self.jobs)
        self.files = ProjectFiles(
            self, self.document, snapshot=self.snapshot, finish_typing=self.finish_typing, finish_work=self.finish_work
        )
        self.exporter = Exporter(self, self.document, self.jobs)
        self.workspace = Workspace(self.document, self.optimiser)
        self.analysis = AnalysisView(self.document, self.jobs)
        self.manual: Manual | None = None
        self._build_centre()
        self._build_status_bar()
        self.menus = Menus(frame=self, window=self)
        self._connect_parts()
        self._restore_geometry()

        self.document.open(self.document.project)
        self._show_title()
        self.workspace.editor.setFocus()
        MainWindow.open_windows.append(self)

    def _build_centre(self) -> None:
        self.banner, self._views = Banner(), QStackedWidget()
        self._views.addWidget(self.workspace)
        self._views.addWidget(self.analysis)
        self.setCentralWidget(stacked(self.banner, self._views, stretching=self._views))

    def _build_status_bar(self) -> None:
        self.status = Text(tone="muted", wrap=False)
        self.status.setMinimumWidth(1)
        self._progress = QProgressBar(maximum=1000, textVisible=False)
        self._progress.setFixedSize(200, 12)
        self.resume = button("Resume Keep Optimised", self.optimise)
        self.resume.setFixedHeight(self.fontMetrics().height() + 6)
        self.statusBar().addWidget(self.status, 1)
        self.statusBar().addPermanentWidget(self._progress)
        self.statusBar().addPermanentWidget(self.resume)

    def _connect_parts(self) -> None:
        for source in (self.document.refused, self.jobs.refused, self.optimiser.withheld):
            source.connect(self.banner.announce)
        self.document.edited.connect(self.banner.hide)
        for source in (self.document.changed, self.jobs.busy_changed, self.optimiser.keeping_changed):
            source.connect(self._show_status)
        self.jobs.progressed.connect(self._show_progress)
        self.files.saved.connect(lambda: self.status.say("Saved."))
        self.exporter.written.connect(lambda path: self.status.say(f"Written to {path}"))
        self.files.state_changed.connect(self._show_title)
        self.document.opened.connect(self._restore_view)

        self.workspace.start.curves_chosen.connect(self.files.new_with_curves)
        self.workspace.start.source_chosen.connect(self.files.open)
        self.workspace.table.table_pasted.connect(self._paste_table)
        self.analysis.applied.connect(self.show_design)
        self.analysis.bill_wanted.connect(self.export_bill)

    def _restore_geometry(self) -> None:
        self.resize(self.screen().availableSize().boundedTo(_USUAL_SIZE))
        if self.size() != _USUAL_SIZE:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        geometry, docks = QSettings().value("geometry"), QSettings().value("docks")
        if isinstance(geometry, QByteArray):
            self.restoreGeometry(geometry)
        if isinstance(docks, QByteArray):
            self.workspace.restoreState(docks)

    def new_window(self) -> "MainWindow":
        window = MainWindow()
        window.show()
        return window

    # Views

    @property
    def analysing(self) -> bool:
        return self._views.currentWidget() is self.analysis

    def show_design(self) -> None:
        self._views.setCurrentWidget(self.workspace)
        self._show_status()

    def show_analysis(self, key: str = "", *, start: bool = False) -> None:
        self.finish_typing()
        page = self.analysis.open(key)
        self._views.setCurrentWidget(self.analysis)
        if start and page.action and not page.is_current:
            page.start()
        self._show_status()

    def show_manual(self, page: str) -> None:
        self.manual = self.manual or Manual(self)
        self.manual.open(page)

    def snapshot(self) -> Project:
        project, study = self.document.project, self.analysis.page.key if self.analysing else ""
        view = project.view.replace(area=self.workspace.editor.area, study=study, keep_optimised=self.optimiser.keeping)
        return project.replace(view=view)

    def _restore_view(self) -> None:
        view = self.document.project.view
        self.workspace.editor.look_at(view.area)
        if view.study:
            self.show_analysis(view.study)
        else:
            self.show_design()

    def _show_title(self) -> None:
        name = " ".join(self.files.name.split()).replace("[*]", "[*][*]")  # [*] is Qt's place for "modified"
        self.setWindowTitle(f"{name}[*] – {TITLE}")
        self.setWindowModified(self.files.modified)

    def _show_status(self) -> None:
        self._progress.setVisible(self.jobs.running())
        if not self.jobs.running():
            self._progress.reset()
            self.status.say(self._idle_status())
        self.resume.setVisible(self.optimiser.paused and not self.optimiser.running)
        self.menus.refresh()

    def _idle_status(self) -> str:
        state = self.document.state
        remarks = [each.message for each in state.findings if not each.hint]
        changes = [changes_text(state.project, state.replaced)]
        if state.earlier and state.evaluation and state.evaluation.feasible:
            changes.insert(0, shift_in_words(state.project, state.earlier, state.evaluation))
        if any(changes):
            return f"Changed. {'. '.join(filter(None, changes))[:_LONGEST_STATUS]}"
        if self.optimiser.paused and state.solvable:
            return "You are trying a design by hand, so Keep Optimised leaves it alone."
        if remarks and state.project.structure is not None:
            return remarks[0]
        return "" if self.analysing else _HINT

    def _show_progress(self, fraction: float, text: str) -> None:
        self._progress.setValue(round(1000 * fraction))
        self.status.say(text)

    # Commands

    def finish_typing(self) -> None:
        """Take in what is being typed."""
        focused = self.focusWidget()
        if isinstance(focused, QLineEdit):
            focused.clearFocus()
            if focused.isVisible():
                focused.setFocus()

    def finish_work(self) -> None:
        """Take in what is being typed, and stop all running work for what it has found."""
        self.finish_typing()
        self.optimiser.rest()
        self.jobs.finish()

    def optimise(self) -> None:
        self.finish_typing()
        self.banner.hide()
        self.optimiser.start()

    def _editing_target(self) -> Spreadsheet | DiagramCommands | None:
        """A table if it has the focus, and else the diagram. Nothing in the analysis view can be edited."""
        if self.analysing:
            return None
        focused = self.focusWidget()
        return focused if isinstance(focused, Spreadsheet) else self.workspace.commands

    def cut(self) -> None:
        if target := self._editing_target():
            target.cut()

    def delete(self) -> None:
        if target := self._editing_target():
            target.delete()

    def _selecting_target(self) -> ResultTable | Spreadsheet | DiagramCommands | None:
        focused = self.focusWidget()
        return focused if isinstance(focused, ResultTable) else self._editing_target()

    def copy(self) -> None:
        if target := self._selecting_target():
            target.copy()

    def select_all(self) -> None:
        if target := self._selecting_target():
            target.select_all()

    def paste(self) -> None:
        """Blocks go to the diagram wherever the focus is. Text that is pasted there is a table to import."""
        target, clipboard = self._editing_target(), QApplication.clipboard().mimeData()
        has_blocks = clipboard is not None and clipboard.hasFormat(BLOCKS_MIME)
        text = QApplication.clipboard().text()
        if isinstance(target, Spreadsheet) and not has_blocks:
            target.paste()
        elif text.strip() and not has_blocks:
            self._paste_table(text)
        else:
            self.workspace.commands.paste()

    def _paste_table(self, text: str) -> None:
        """Before anything is drawn, a vendor's list is meant for the catalogue wherever it is pasted."""
        if not self.document.project.subsystems and is_bare_list_of_parts(text):
            self.workspace.show_table(self.workspace.catalogue)
            self.workspace.catalogue.import_parts(text)
        else:
            self.files.import_table(text)

    def _export_design(self, export: Callable[[], None]) -> None:
        """While Keep optimised is catching up, the design in hand is an older project's, so the user must insist."""
        self.finish_typing()
        if self.optimiser.catching_up:
            advice = "Keep Optimised has not yet caught up with your last edit. Try again when it has, or press Stop."
            self.banner.announce(advice, "Use the Design in Hand", export)
        else:
            self.banner.hide()
            export()

    def write_report(self) -> None:
        self._export_design(lambda: self.exporter.report(self.files.name, self._current_studies()))

    def _current_studies(self) -> dict[str, Presentation]:
        pages = [page for page in self.analysis.pages.values() if page.action and page.is_current]
        return {page.title: page.presentation for page in pages if page.presentation}

    @property
    def _diagram(self) -> DiagramView:
        return self.analysis.page.diagram if self.analysing else self.workspace.editor

    def fit_diagram(self) -> None:
        self._diagram.fit()

    def export_diagram(self) -> None:
        drawing = self._diagram.drawing
        without_change_marks = replace(drawing, state=Assessment(drawing.state.project))
        self.exporter.picture(diagram_picture(without_change_marks))

    def export_chart(self) -> None:
        if self.analysing:
            title, plot = self.analysis.page.title, self.analysis.page.plot
        else:
            self.workspace.convergence.refresh()
            title, plot = "Convergence", self.workspace.convergence.plot
        self.exporter.picture(chart_picture(title, plot.chart))

    def export_bill(self) -> None:
        self._export_design(lambda: self.exporter.bill(self.files.name))

    def export_table(self) -> None:
        table = self.analysis.page.open_table if self.analysing else self.workspace.tables.current.as_table()
        self.exporter.table(table)

    # Events

    def dragEnterEvent(self, event: QDragMoveEvent) -> None:
        _accept_file(event)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self.dragEnterEvent(event)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _accept_file(event):
            # A dialog now would freeze the drag's source.
            QTimer.singleShot(0, self, lambda: self.files.open_dropped(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if self not in MainWindow.open_windows:
            return
        if not self.files.may_close():
            event.ignore()
            return
        self.optimiser.keep(wanted=False)
        self.jobs.finish()
        self.files.close()
        QSettings().setValue("geometry", self.saveGeometry())
        QSettings().setValue("docks", self.workspace.saveState())
        MainWindow.open_windows.remove(self)
