"""The window's actions, menus and toolbar."""

from functools import partial
from typing import Protocol

from PySide6.QtCore import QPoint, QSettings, QSize, Qt
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from ...model.tree_edits import Side
from ..controls.theme import THEMES, apply_theme
from ..diagram.commands import SIDES
from ..diagram.palette import GROUPS, ITEMS
from ..state.document import Document
from ..state.optimiser import Optimiser
from ..state.worker import Jobs
from ..studies.pages import PAGES
from .actions import ActionBook, Condition, Key
from .help import show_about
from .project_files import ProjectFiles
from .start import list_examples, list_recent
from .workspace import Workspace

_STUDIES_WITH_MNEMONIC = ("bill", "front")
_ARROWS: dict[Side, str] = {"right": "Right", "left": "Left", "below": "Down", "above": "Up"}


class WindowCommands(Protocol):
    """What the menus ask of the window."""

    document: Document
    files: ProjectFiles
    jobs: Jobs
    optimiser: Optimiser
    workspace: Workspace

    @property
    def analysing(self) -> bool: ...
    def new_window(self) -> object: ...
    def show_design(self) -> None: ...
    def show_analysis(self, key: str = "", *, start: bool = False) -> None: ...
    def show_manual(self, page: str) -> None: ...
    def optimise(self) -> None: ...
    def cut(self) -> None: ...
    def copy(self) -> None: ...
    def paste(self) -> None: ...
    def delete(self) -> None: ...
    def select_all(self) -> None: ...
    def fit_diagram(self) -> None: ...
    def write_report(self) -> None: ...
    def export_bill(self) -> None: ...
    def export_diagram(self) -> None: ...
    def export_chart(self) -> None: ...
    def export_table(self) -> None: ...


class Menus(ActionBook):
    def __init__(self, frame: QMainWindow, window: WindowCommands) -> None:
        super().__init__(frame)
        self._frame = frame
        self._window, self._commands, self._editor = window, window.workspace.commands, window.workspace.editor
        bar = frame.menuBar()
        self._file_menu(bar.addMenu("&File"))
        self._edit_menu(bar.addMenu("&Edit"))
        diagram = bar.addMenu("&Diagram")
        self._diagram_menu(diagram)
        self._solve_menu(bar.addMenu("&Solve"))
        self._view_menu(bar.addMenu("&View"))
        self._help_menu(bar.addMenu("&Help"))
        self._toolbar()
        self._context_menus(diagram)
        window.document.selection_changed.connect(self.refresh)
        window.optimiser.keeping_changed.connect(self.refresh)
        window.workspace.tables.tabs.currentChanged.connect(self.refresh)
        bar.installEventFilter(self)
        self._paint_icons()

    def _context_menus(self, diagram_menu: QMenu) -> None:
        editing = "Cut", "Copy", "Paste", "Paste as Mirror", "Duplicate", "Delete"
        self._context = QMenu(self._frame)
        self._context.addActions([self.actions[name] for name in editing])
        self._context.addSeparator()
        self._context.addActions(diagram_menu.actions())
        self._editor.menu_requested.connect(self._pop_up)
        workspace = self._window.workspace
        in_tables = "Copy", "Paste", "Fill Down", "Delete"
        for widget, names in (
            (workspace.table, (*in_tables, "Twin in Parallel", "Add to Diagram", "All Columns")),
            (workspace.table.horizontalHeader(), ("All Columns",)),
            (workspace.catalogue, in_tables),
        ):
            widget.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
            widget.addActions([self.actions[name] for name in names])

    def refresh(self) -> None:
        super().refresh()
        self.actions["Keep Optimised"].setChecked(self._window.optimiser.keeping)
        self.actions["Analysis" if self._window.analysing else "Design"].setChecked(True)
        self.actions["Two-Way Link"].setChecked(bool(self._commands.link and self._commands.link.two_way))

    def _pop_up(self, at: QPoint) -> None:
        self._context.popup(at)

    def _designing(self) -> bool:
        return not self._window.analysing

    def _while_designing(self, holds: Condition) -> Condition:
        return lambda: self._designing() and holds()

    def _can_delete(self) -> bool:
        workspace = self._window.workspace
        in_catalogue = workspace.tables.current is workspace.catalogue
        return self._designing() and (in_catalogue or bool(self._window.document.selection))

    def _has_blocks(self) -> bool:
        return self._designing() and self._commands.has_blocks

    def _file_menu(self, menu: QMenu) -> None:
        window, files = self._window, self._window.files
        self._add(menu, "&New", files.new, Key.New, picture="new")
        self._add(menu, "New with Cost C&urves", files.new_with_curves, "Ctrl+Alt+N")
        self._add(menu, "New &Window", window.new_window, "Ctrl+Shift+N")
        self._add(menu, "&Open…", files.open, Key.Open, picture="open")
        self.recent = menu.addMenu("Open &Recent")
        menu.aboutToShow.connect(self.list_recent)
        examples = menu.addMenu("E&xamples")
        list_examples(examples, files.open)
        menu.addSeparator()
        self._add(menu, "&Save", files.save, Key.Save, picture="save")
        self._add(menu, "Save &As…", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "&Import…", files.import_table, "Ctrl+I", picture="import")
        self._add(menu, "Re&port…", window.write_report, "Ctrl+P", picture="report")
        export = menu.addMenu("&Export")
        self._add(export, "&Bill of Materials as xlsx or CSV…", window.export_bill)
        self._add(export, "&Diagram as SVG or PNG…", window.export_diagram)
        self._add(export, "&Plot as SVG or PNG…", window.export_chart)
        self._add(export, "&Table as CSV…", window.export_table)
        menu.addSeparator()
        self._add(menu, "&Close Window", self._frame.close, "Ctrl+W")
        self._add(menu, "&Quit", QApplication.closeAllWindows, "Ctrl+Q")

    def list_recent(self) -> None:
        self.recent.clear()
        list_recent(self.recent, self._window.files.open)
        self.recent.setEnabled(not self.recent.isEmpty())

    def _edit_menu(self, menu: QMenu) -> None:
        window, commands, history = self._window, self._commands, self._window.document.history
        for name, action, keys in (
            ("Undo", history.createUndoAction(self, "&Undo"), "Ctrl+Z"),
            ("Redo", history.createRedoAction(self, "&Redo"), "Ctrl+Shift+Z; Ctrl+Y"),
        ):
            action.setShortcuts(QKeySequence.listFromString(keys))
            menu.addAction(action)
            self.actions[name], self._icons[action] = action, name.lower()
        menu.addSeparator()
        self._add(menu, "Cu&t", window.cut, Key.Cut, when=self._has_blocks)
        self._add(menu, "&Copy", window.copy, Key.Copy)
        self._add(menu, "&Paste", window.paste, Key.Paste, when=self._designing)
        self._add(menu, "Paste as &Mirror", partial(commands.paste, mirror=True), "Ctrl+Shift+V", when=self._designing)
        self._add(menu, "Dup&licate", commands.duplicate, "Ctrl+D", when=self._has_blocks)
        self._add(menu, "&Delete", window.delete, "Del; Backspace", when=self._can_delete)
        self._add(menu, "Fill Do&wn", window.workspace.tables.fill_down, "Ctrl+Shift+D", when=self._designing)
        menu.addSeparator()
        self._add(menu, "Select &All", window.select_all, Key.SelectAll)
        self._add(menu, "Select Enclosing &Group", commands.select_group, "Ctrl+G", when=self._designing)
        self._add(menu, "&Find…", window.workspace.open_search, Key.Find, when=self._designing)

    def _diagram_menu(self, menu: QMenu) -> None:
        self._adding_actions(menu)
        menu.addSeparator()
        self._arranging_actions(menu)
        menu.addSeparator()
        self._network_actions(menu)
        unlisted = QMenu(self._frame)
        self._add(unlisted, "Open Selection", self._commands.activate, "Return; Enter", within=self._editor)

    def _adding_actions(self, menu: QMenu) -> None:
        commands, document = self._commands, self._window.document
        for side, title in SIDES.items():
            adding = menu.addMenu(f"Add {title.lower()}")
            for kind, item in ITEMS.items():
                keys = f"Ctrl+{_ARROWS[side]}" if kind == "subsystem" else ""
                add = partial(commands.add, kind, side)
                self._add(adding, item.title, add, keys, picture=kind, when=self._designing, within=self._editor)
        has_twins = self._while_designing(lambda: commands.has_twins)
        has_subsystems = self._while_designing(lambda: document.selected_ids)
        self._add(menu, "Twin in &Parallel", commands.twin, "Ctrl+Shift+T", picture="twin", when=self._has_blocks)
        self._add(menu, "Make In&dependent", commands.make_independent, when=has_twins)
        self._add(menu, "Ch&oose Parts", self._window.workspace.choose_parts, when=has_subsystems)
        self._add(menu, "Add to Dia&gram", commands.place_undrawn, when=lambda: document.selection.undrawn)

    def _arranging_actions(self, menu: QMenu) -> None:
        commands, editor = self._commands, self._editor
        has_selection = self._while_designing(lambda: self._window.document.selection)
        is_group = self._while_designing(lambda: commands.group)
        self._add(menu, "&Rename", commands.rename, "F2", when=has_selection, within=editor)
        moving = menu.addMenu("&Move")
        for side, arrow in _ARROWS.items():
            self._add(moving, arrow, partial(commands.step, side), f"Alt+{arrow}", when=self._has_blocks, within=editor)
        self._add(moving, "&To…", commands.move_to, "Ctrl+Shift+M", when=self._has_blocks)
        wrapping, changing = menu.addMenu("&Wrap in"), menu.addMenu("&Change Group to")
        for kind in GROUPS:
            self._add(wrapping, ITEMS[kind].title, partial(commands.wrap, kind), picture=kind, when=self._has_blocks)
            self._add(changing, ITEMS[kind].title, partial(commands.convert, kind), picture=kind, when=is_group)
        self._add(menu, "Co&llapse or Expand", commands.toggle_collapsed, "Ctrl+E", when=is_group)

    def _network_actions(self, menu: QMenu) -> None:
        commands = self._commands
        in_network = self._while_designing(lambda: commands.network)
        on_link = self._while_designing(lambda: commands.link)
        self._add(menu, "Add &Junction", commands.add_junction, "Ctrl+J", when=in_network)
        self._add(menu, "Add W&ire…", commands.add_wire, "Ctrl+L", when=in_network)
        self._add(menu, "&Two-Way Link", commands.toggle_two_way, "Ctrl+T", when=on_link).setCheckable(True)
        self._add(menu, "Re&verse Link", commands.reverse, when=on_link)

    def _solve_menu(self, menu: QMenu) -> None:
        window = self._window
        self._add(
            menu,
            "&Optimise",
            window.optimise,
            "F5; Ctrl+R",
            picture="run",
            when=lambda: not window.optimiser.running_on_request,
        )
        self._add(menu, "&Stop", window.jobs.stop, "Shift+F5; Ctrl+.", picture="stop", when=window.jobs.running)
        keep = self._add(
            menu, "&Keep Optimised", lambda: window.optimiser.keep(wanted=keep.isChecked()), "Ctrl+K", picture="keep"
        )
        keep.setCheckable(True)
        menu.addSeparator()
        menu.addActions([window.workspace.problem.resources_action, window.workspace.problem.repair_action])
        menu.addSeparator()
        for page in PAGES:
            title = f"&{page.title}" if page.key in _STUDIES_WITH_MNEMONIC else page.title
            self._add(menu, title, partial(window.show_analysis, page.key, start=True))

    def _view_menu(self, menu: QMenu) -> None:
        window, workspace, editor = self._window, self._window.workspace, self._editor
        views, themes = QActionGroup(self), QActionGroup(self)
        for action in (
            self._add(menu, "&Design", window.show_design, "Ctrl+1", picture="design"),
            self._add(menu, "&Analysis", window.show_analysis, "Ctrl+2", picture="analysis"),
        ):
            action.setCheckable(True)
            views.addAction(action)
        self._add(menu, "&Subsystems", partial(workspace.show_table, workspace.table), "Ctrl+3", when=self._designing)
        self._add(
            menu, "Cata&logue", partial(workspace.show_table, workspace.catalogue), "Ctrl+4", when=self._designing
        )
        menu.addSeparator()
        self._add(menu, "Zoom &In", partial(editor.zoom_by, 1.25), "Ctrl++; Ctrl+=", when=self._designing)
        self._add(menu, "Zoom &Out", partial(editor.zoom_by, 0.8), "Ctrl+-", when=self._designing)
        self._add(menu, "&Fit Diagram", window.fit_diagram, "Ctrl+0", picture="fit")
        self._add(menu, "&Next Panel", workspace.focus_next_panel, "F6", when=self._designing)
        menu.addSeparator()
        every = self._add(menu, "All &Columns", lambda: workspace.table.show_all_columns(every.isChecked()))
        every.setCheckable(True)
        panels = menu.addMenu("&Panels")
        panels.addActions([dock.toggleViewAction() for dock in workspace.docks.values()])
        self._add(menu, "&Reset Panels", workspace.reset_docks)
        choosing = menu.addMenu("&Theme")
        for name, text in THEMES.items():
            action = themes.addAction(self._add(choosing, text, partial(_choose_theme, name)))
            action.setCheckable(True)
            action.setChecked(name == QSettings().value("theme", "system"))

    def _help_menu(self, menu: QMenu) -> None:
        self._add(menu, "&Guide", partial(self._window.show_manual, "window.md"), "F1")
        self._add(menu, "&Tutorial", partial(self._window.show_manual, "tutorial.md"))
        self._add(menu, "&About", partial(show_about, self._frame))

    def _toolbar(self) -> None:
        bar = QToolBar("Toolbar", movable=False, iconSize=QSize(22, 22))
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self._frame.addToolBar(bar)

        def add(*names: str, labelled: bool = False) -> None:
            for name in names:
                action = self.actions[name]
                bar.addAction(action)
                if name not in ("Undo", "Redo"):
                    action.setToolTip(f"{name} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
                if labelled and isinstance(tool := bar.widgetForAction(action), QToolButton):
                    tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

        add("New", "Open", "Save", "Import", "Report")
        bar.addSeparator()
        add("Undo", "Redo", "Fit Diagram")
        bar.addSeparator()
        add("Optimise", "Stop", "Keep Optimised", labelled=True)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(spacer)
        add("Design", "Analysis", labelled=True)


def _choose_theme(name: str) -> None:
    QSettings().setValue("theme", name)
    apply_theme(name)
