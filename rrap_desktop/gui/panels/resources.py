"""The project's resources: their names and units, and fields for an amount of each."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QGridLayout, QVBoxLayout, QWidget

from ...model import resource_edits
from ...model.base import InputError
from ...model.project import Project
from ...model.quantities import parse_amount
from ...model.resources import Resource
from ..controls import dialogs
from ..controls.forms import FormField, or_none
from ..controls.widgets import LineEdit, Text, button
from ..state.document import Document


class AmountFields(QWidget):
    """One field for each resource. `get` and `put` take its id."""

    def __init__(self, title: str, get: Callable[[str], Any], put: Callable[[str, float | None], object]) -> None:
        super().__init__()
        self._get, self._put = get, put
        self._resources: list[Resource] = []
        self.fields: dict[str, FormField] = {}
        self._form, self._complaint = QFormLayout(), Text(tone="bad")
        self._form.setVerticalSpacing(5)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(Text(title, "muted"))
        layout.addLayout(self._form)
        layout.addWidget(self._complaint)

    def offer(self, resources: Sequence[Resource]) -> None:
        if list(resources) != self._resources:
            self._resources, self.fields = list(resources), {}
            while self._form.rowCount():
                row = self._form.takeRow(0)
                for item in (row.labelItem, row.fieldItem):
                    if widget := item.widget():
                        widget.hide()
                        widget.deleteLater()
            for each in resources:
                field = self.fields[each.id] = FormField(
                    each.heading,
                    partial(self._get, each.id),
                    partial(self._put, each.id),
                    self._complaint,
                    parse=or_none(partial(parse_amount, resource=each)),
                    blank="none",
                )
                self._form.addRow(Text(each.heading, wrap=False), field)
        self._complaint.setVisible(any(field.is_refused for field in self.fields.values()))
        for field in self.fields.values():
            field.refresh()


class ResourcesDialog(QDialog):
    """Each change is an edit of its own, which can be undone."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle("Resources and units")
        self.fields: dict[str, tuple[FormField, FormField]] = {}
        self.complaint, self._rows = Text(tone="bad"), QWidget()
        self.new_name, self.new_unit = LineEdit(), LineEdit()
        for field, name, sample in ((self.new_name, "New resource", "Power"), (self.new_unit, "Its unit", "kW")):
            field.setPlaceholderText(f"{name}, such as {sample}")
            field.setAccessibleName(name)
            field.returnPressed.connect(self.add)
        adding = QGridLayout()
        for position, widget in enumerate((self.new_name, self.new_unit, button("Add", self.add))):
            adding.addWidget(widget, 0, position)
        closing = QDialogButtonBox()
        closing.addButton(button("Close", self.accept), QDialogButtonBox.ButtonRole.ActionRole)
        self._layout = QVBoxLayout(self)
        self._layout.addWidget(
            Text("Each resource can be limited or minimised. A new unit converts no figure.", "muted")
        )
        self._layout.addWidget(self._rows)
        self._layout.addLayout(adding)
        self._layout.addWidget(self.complaint)
        self._layout.addStretch()
        self._layout.addWidget(closing)
        self.setMinimumWidth(520)
        self._list()

    def _fields(self, key: str) -> tuple[FormField, FormField]:
        """For a resource's name and its unit."""
        document = self._document

        def resource() -> Resource:
            return document.project.resource(key)

        def describe(name: str, unit: str) -> None:
            document.edit("Change resource", resource_edits.describe_resource(document.project, key, name, unit))

        def rename(name: str) -> None:
            describe(name, resource().unit)

        def set_unit(unit: str) -> None:
            describe(resource().label, unit)

        name = FormField("Name", lambda: resource().label, rename, self.complaint, parse=str)
        unit = FormField("Unit", lambda: resource().unit, set_unit, self.complaint, parse=str, blank="no unit")
        name.refresh()
        unit.refresh()
        return name, unit

    def _list(self) -> None:
        rows = QWidget()
        grid = QGridLayout(rows)
        grid.setContentsMargins(0, 0, 0, 0)
        self.fields = {}
        for row, resource in enumerate(self._document.state.resources):
            self.fields[resource.id] = self._fields(resource.id)
            remove = button("Delete", partial(self.delete, resource.id))
            remove.setEnabled(resource.id != "cost")
            for position, widget in enumerate((*self.fields[resource.id], remove)):
                grid.addWidget(widget, row, position)
        self._layout.replaceWidget(self._rows, rows)
        self._rows.hide()
        self._rows.deleteLater()
        self._rows = rows
        self.complaint.hide()

    def _try(self, title: str, change: Callable[[], Project]) -> bool:
        try:
            self._document.edit(title, change())
        except InputError as error:
            self.complaint.say(error.cause)
            self.complaint.show()
            return False
        self._list()
        return True

    def add(self) -> None:
        name, unit = self.new_name.text().strip(), self.new_unit.text().strip()
        if self._try("Add resource", lambda: resource_edits.add_resource(self._document.project, name, unit)):
            self.new_name.clear()
            self.new_unit.clear()

    def delete(self, key: str) -> None:
        project = self._document.project

        def without() -> Project:
            changed = resource_edits.delete_resource(project, key)
            lost = resource_edits.loss_of_resource(project, key)
            question = f"Delete {project.resource(key).label}? With it go: {'; '.join(lost)}."
            if lost and dialogs.ask(self, question, ("Delete", "Cancel")) == "Cancel":
                return project
            return changed

        self._try("Delete resource", without)

    def accept(self) -> None:
        if self.new_name.text().strip():  # a name that is typed but not yet added is still wanted
            self.add()
        if not self.new_name.text().strip():
            super().accept()
