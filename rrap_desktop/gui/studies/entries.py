"""Reading the numbers that a study's page asks for. Each raises InputError, naming the field."""

from PySide6.QtWidgets import QLineEdit

from ...model.base import InputError
from ...model.units import rounded
from ..controls.forms import number


def _typed(field: QLineEdit) -> float | None:
    try:
        return number(field.text().strip())
    except InputError as error:
        raise InputError(f"{field.accessibleName()}: {error}") from None


def number_in(field: QLineEdit, low: float, high: float) -> float:
    value = _typed(field)
    if value is None or not low <= value <= high:
        raise InputError(f"{field.accessibleName()}: must be a number from {rounded(low)} to {rounded(high)}")
    return value


def whole_number_in(field: QLineEdit, low: int, high: int) -> int:
    value = _typed(field)
    if value is None or not low <= value <= high or value != int(value):
        raise InputError(f"{field.accessibleName()}: must be a whole number from {rounded(low)} to {rounded(high)}")
    return int(value)
