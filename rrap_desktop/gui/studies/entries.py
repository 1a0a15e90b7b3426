"""The controls in which a study's page asks for its settings."""

from collections.abc import Mapping

from PySide6.QtWidgets import QComboBox

from ...files.summary import reported_resources
from ...model.base import InputError
from ...model.project import Project
from ...model.resources import Resource
from ...model.units import rounded
from ..controls.forms import number
from ..controls.widgets import LineEdit

_WIDEST_CHOICE = 26  # characters


class NumberEntry(LineEdit):
    """Reading it raises InputError, naming the entry, unless it holds a number in the range."""

    def __init__(self, text: str = "", digits: int = 7) -> None:
        super().__init__(text)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * digits) + 14)

    def _typed(self) -> float | None:
        try:
            return number(self.text().strip())
        except InputError as error:
            raise InputError(f"{self.accessibleName()}: {error}") from None

    def number(self, low: float, high: float) -> float:
        value = self._typed()
        if value is None or not low <= value <= high:
            raise InputError(f"{self.accessibleName()}: must be a number from {rounded(low)} to {rounded(high)}")
        return value

    def whole_number(self, low: int, high: int) -> int:
        value = self._typed()
        if value is None or not low <= value <= high or value != int(value):
            raise InputError(f"{self.accessibleName()}: must be a whole number from {rounded(low)} to {rounded(high)}")
        return int(value)


class ChoiceEntry(QComboBox):
    """A choice whose options follow the project."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaximumWidth(self.fontMetrics().horizontalAdvance("0" * _WIDEST_CHOICE))

    def offer(self, options: Mapping[str, str]) -> None:
        """The texts by key. The choice stays, if it is still among them."""
        if list(options.items()) == [(self.itemData(row), self.itemText(row)) for row in range(self.count())]:
            return
        chosen = self.currentData()
        self.blockSignals(True)
        self.clear()
        for key, text in options.items():
            self.addItem(text, key)
        self.setCurrentIndex(max(self.findData(chosen), 0))
        self.blockSignals(False)


def resources_to_offer(project: Project) -> list[Resource]:
    """The minimised one first, or else the cost."""
    first = project.objective.minimised or "cost"
    return sorted(reported_resources(project), key=lambda each: each.id != first) or [project.resource(first)]
