"""Everything about the selection that the table keeps out of the way."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from ...model.structure import Vote
from ...model.units import RATE_HEADINGS, RateUnit
from ..controls.forms import Form, Getter, Setter, number
from ..controls.widgets import button, side_by_side
from ..diagram.commands import DiagramCommands
from ..diagram.palette import GROUPS, ITEMS
from ..state.document import Document
from .subsystem_rows import LABELS, SubsystemRows


class Inspector(Form):
    def __init__(self, document: Document, commands: DiagramCommands) -> None:
        super().__init__()
        self._document, self._commands = document, commands
        self._project_rows()
        self.rows = SubsystemRows(self, document)
        self._group_rows()
        self._twin_row()
        self._network_rows()
        document.selection_changed.connect(self.refresh)
        document.amended.connect(self.refresh)

    def refresh(self) -> None:
        self.rows.follow_selection()
        if self.isVisible():
            super().refresh()

    def go_to(self, field: str) -> None:
        """Put the focus on the row for a field of the selected subsystem."""
        row = self.fields[LABELS[field]]
        if row.isHidden():
            self.rows.show_more(True)
        row.setFocus()
        QTimer.singleShot(0, self, lambda: self.ensureWidgetVisible(row))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _project_rows(self) -> None:
        document = self._document

        def text(key: str) -> tuple[Getter, Setter]:
            def put(value: str) -> None:
                document.edit(f"Change {key}", document.project.replace(**{key: value}))

            return lambda: getattr(document.project, key), put

        def choose_rate_unit(unit: RateUnit) -> None:
            view = document.project.view.replace(rate_unit=unit)
            document.edit("Change rate unit", document.project.replace(view=view))

        self.when = lambda: not document.selection
        self.note(lambda: "Project", bold=True)
        self.entry("Title", *text("name"), parse=str)
        self.entry("Notes", *text("notes"), parse=str)
        self.choice("Show rates as", RATE_HEADINGS, lambda: document.project.view.rate_unit, choose_rate_unit)
        self.note(lambda: "Select a block to choose its parts, and to set its strategy, spares and bounds.")

    def _group_rows(self) -> None:
        commands = self._commands

        def of_group(key: str) -> Getter:
            return lambda: getattr(commands.group, key)

        def set_k(k: int) -> None:
            assert isinstance(commands.group, Vote)
            checked = commands.group.replace(k=k)  # so that a refusal is shown at the field
            commands.change_group("Change k", k=checked.k)

        self.when = lambda: commands.group
        self.choice("Group", {kind: ITEMS[kind].title for kind in GROUPS}, of_group("kind"), commands.convert)
        self.note(lambda: ITEMS[of_group("kind")()].meaning)
        self.flag("Collapsed", of_group("collapsed"), lambda _: commands.toggle_collapsed())
        self.when = lambda: isinstance(commands.group, Vote)
        self.entry("Must work (k)", of_group("k"), set_k, parse=number)

    def _twin_row(self) -> None:
        self.when = lambda: self._commands.has_blocks
        self.row("", button("Twin in Parallel", self._commands.twin), tip=ITEMS["twin"].meaning)

    def _network_rows(self) -> None:
        commands, document = self._commands, self._document
        self.when = lambda: commands.link
        self.note(lambda: commands.link and f"Link from {commands.link.source} to {commands.link.to}", bold=True)
        self.flag("Two-way", lambda: bool(commands.link and commands.link.two_way), lambda _: commands.toggle_two_way())
        self.row("", button("Reverse", commands.reverse))
        self.when = lambda: document.selection and commands.network
        self.row(
            "", side_by_side(button("Add Junction", commands.add_junction), button("Add Wire…", commands.add_wire))
        )
        self.note(lambda: "Drag from one junction to another to add a wire, then drop a block on it.")
        self.when = lambda: document.selection.paths and not commands.has_blocks and not commands.link
        self.note(lambda: "An empty place. Drop a block on it, or press Enter for a new subsystem.")
