"""The project's resources: their names and units, and fields for an amount of each."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QGridLayout, QVBoxLayout, QWidget

from ...model import resource_edits
from ...model.base import InputError
from ...model.quantities import parse_amount
from ...model.resources import Resource
from ..controls import dialogs
from ..controls.forms import Field, or_none
from ..controls.widgets import LineEdit, Text, button
from ..state.document import Document


class AmountFields(QWidget):
    """One field for each resource. `get` and `put` take its id."""

    def __init__(self, title: str, get: Callable[[str], Any], put: Callable[[str, float | None], object]) -> None:
        super().__init__()
        self._title, self._get, self._put = title, get, put
        self._resources: list[Resource] = []
        self.fields: dict[str, Field] = {}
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
                field = self.fields[each.id] = Field(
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
        self.fields: dict[str, tuple[Field, Field]] = {}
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

    def _field(self, key: str, attribute: str) -> Field:
        def put(text: str) -> None:
            resource = self._document.project.resource(key)
            wanted = {"label": resource.label, "unit": resource.unit, attribute: text}
            changed = resource_edits.describe_resource(self._document.project, key, wanted["label"], wanted["unit"])
            self._document.edit("Change resource", changed)

        name = "Name" if attribute == "label" else "Unit"
        field = Field(
            name, lambda: getattr(self._document.project.resource(key), attribute), put, self.complaint, str, "no unit"
        )
        field.refresh()
        return field

    def _list(self) -> None:
        grid = QGridLayout(rows := QWidget())
        grid.setContentsMargins(0, 0, 0, 0)
        self.fields = {}
        for row, resource in enumerate(self._document.state.resources):
            self.fields[resource.id] = self._field(resource.id, "label"), self._field(resource.id, "unit")
            remove = button("Delete", partial(self.delete, resource.id))
            remove.setEnabled(resource.id != "cost")
            for position, widget in enumerate((*self.fields[resource.id], remove)):
                grid.addWidget(widget, row, position)
        self._layout.replaceWidget(self._rows, rows)
        self._rows.hide()
        self._rows.deleteLater()
        self._rows = rows
        self.complaint.hide()

    def _try(self, title: str, change: Callable[[], Any]) -> bool:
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

        def without() -> Any:
            changed, lost = resource_edits.delete_resource(project, key), resource_edits.loss_of_resource(project, key)
            question = f"Delete {project.resource(key).label}? With it go: {'; '.join(lost)}."
            return changed if not lost or dialogs.ask(self, question, ("Delete", "Cancel")) == "Delete" else project

        self._try("Delete resource", without)

    def accept(self) -> None:
        if not self.new_name.text().strip():
            super().accept()
            return
        self.add()  # a name that is typed but not yet added is still wanted
        if not self.new_name.text():
            super().accept()
