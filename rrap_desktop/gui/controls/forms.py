"""Forms whose fields show a value of the project and edit it through the document."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QScrollArea, QWidget

from ...model.base import InputError
from ...model.units import exact, parse_number
from .theme import colours
from .widgets import LineEdit, Text, tooltip

Getter = Callable[[], Any]
Setter = Callable[[Any], object]
"""Makes the edit, or raises InputError."""

VARIES = object()
"""What a getter gives when the selected subsystems differ."""


def mark_invalid(editor: QLineEdit, reason: str) -> None:
    editor.setStyleSheet(f"QLineEdit {{ border: 2px solid {colours().bad}; }}" if reason else "")
    editor.setAccessibleDescription(reason)


def number(text: str) -> float | None:
    """Blank is None. Whole numbers keep every digit."""
    if not text:
        return None
    if text.isdecimal() and len(text) < 30:
        return int(text)
    return parse_number(text)


def or_none(parse: Callable[[str], float]) -> Callable[[str], float | None]:
    """The same reader, for a field that may be left blank."""
    return lambda text: parse(text) if text else None


class FormField(LineEdit):
    """A refused entry stays for correction while the field has the focus; its reason goes to `complaint`."""

    def __init__(
        self,
        name: str,
        get: Getter,
        put: Setter,
        complaint: Text,
        *,
        parse: Callable[[str], Any] = number,
        blank: str = "",
        write: Callable[[Any], str] = exact,
    ) -> None:
        super().__init__()
        self._name, self._blank = name, blank
        self._get, self._put = get, put
        self._parse, self._write = parse, write
        self._complaint = complaint
        self.setAccessibleName(name)
        self.editingFinished.connect(self._commit)

    @property
    def is_refused(self) -> bool:
        return self.hasFocus() and self.isModified() and bool(self.accessibleDescription())

    def refresh(self) -> None:
        value = self._get()
        self.setPlaceholderText("varies" if value is VARIES else self._blank)
        if self.hasFocus() and self.isModified():
            return
        text = self._text_of(value)
        if text != self.text():
            self.setText(text)
            self.setCursorPosition(0)
        if self.accessibleDescription():
            mark_invalid(self, "")

    def _text_of(self, value: Any) -> str:
        if value is VARIES:
            return ""
        return value if isinstance(value, str) else self._write(value)

    def _commit(self) -> None:
        if not self.isModified():
            return
        self.setText(self.text())  # which ends the field's own history of undo
        self._complaint.hide()
        try:
            self._put(self._parse(self.text().strip()))
        except InputError as error:
            reason = f"{self._name}: {error.cause}".replace(", not null", "")
            self._complaint.say(reason, "bad")
            self._complaint.show()
            if self.hasFocus():
                mark_invalid(self, reason)
                self.setModified(True)
        self.refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self.setModified(False)
            self._complaint.hide()
            self.refresh()
        else:
            super().keyPressEvent(event)


class Choice(QComboBox):
    def __init__(self, name: str, options: Mapping[Any, str], get: Getter, put: Setter) -> None:
        super().__init__()
        self._values, self._get, self._put = list(options), get, put
        self.addItems(list(options.values()))
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setPlaceholderText("varies")
        self.activated.connect(self._commit)

    def offer(self, options: Mapping[Any, str]) -> None:
        if list(options.items()) != [(value, self.itemText(index)) for index, value in enumerate(self._values)]:
            self._values = list(options)
            self.clear()
            self.addItems(list(options.values()))

    def refresh(self) -> None:
        value = self._get()
        self.setCurrentIndex(self._values.index(value) if value in self._values else -1)

    def _commit(self, index: int) -> None:
        self._put(self._values[index])
        self.refresh()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past it must not edit the project


class _Row(NamedTuple):
    widget: QWidget
    refresh: Callable[[], object] | None
    when: Getter | None


class Form(QScrollArea):
    """Labelled rows. Those that are added while `when` is set are shown, and read, only while it holds."""

    def __init__(self) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        body = QWidget()
        self._layout = QFormLayout(body)
        self.setWidget(body)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._layout.setVerticalSpacing(5)
        self._layout.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        self._rows: list[_Row] = []
        self._complaints: dict[FormField, Text] = {}
        self.fields: dict[str, QWidget] = {}
        self.when: Getter | None = None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """On a resize Qt keeps the heights that wrapped text had at another width, and squeezes other rows."""
        if event.type() == QEvent.Type.Resize and watched is self.widget():
            self._layout.invalidate()
        return super().eventFilter(watched, event)

    def row(self, label: str, widget: QWidget, refresh: Callable[[], object] | None = None, tip: str = "") -> None:
        if label:
            self._layout.addRow(label, widget)
            self._layout.labelForField(widget).setToolTip(tooltip(tip))
            self.fields[label] = widget
        else:
            self._layout.addRow(widget)
        widget.setToolTip(tooltip(tip))
        self._rows.append(_Row(widget, refresh, self.when))

    def entry(
        self,
        label: str,
        get: Getter,
        put: Setter,
        tip: str = "",
        *,
        parse: Callable[[str], Any] = number,
        blank: str = "",
        write: Callable[[Any], str] = exact,
    ) -> None:
        complaint = Text(tone="bad")
        field = FormField(label, get, put, complaint, parse=parse, blank=blank, write=write)
        self.row(label, field, field.refresh, tip)
        self._layout.addRow(complaint)
        self._complaints[field] = complaint

    def choice(self, label: str, options: Mapping[Any, str], get: Getter, put: Setter, tip: str = "") -> None:
        box = Choice(label, options, get, put)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.row(label, box, box.refresh, tip)

    def flag(self, label: str, get: Getter, put: Setter, tip: str = "") -> None:
        box = self.fields[label] = QCheckBox(label)
        box.clicked.connect(lambda: put(box.isChecked()))
        self.row("", box, lambda: box.setChecked(get() is True), tip)

    def note(self, get: Getter, *, bold: bool = False, tone: str = "muted") -> None:
        text = Text(tone="text" if bold else tone, bold=bold)
        self.row("", text, lambda: text.say(get()))

    def refresh(self) -> None:
        for field, complaint in self._complaints.items():
            complaint.setVisible(field.is_refused)
        conditions = {row.when for row in self._rows}
        holds = {when: when is None or bool(when()) for when in conditions}
        for row in self._rows:
            is_wanted = holds[row.when]
            if row.widget.isHidden() == is_wanted:
                self._layout.setRowVisible(row.widget, is_wanted)
            if is_wanted and row.refresh:
                row.refresh()
