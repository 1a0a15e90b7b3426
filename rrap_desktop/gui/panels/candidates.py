"""Choosing a subsystem's candidate parts by typing a few letters."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QSizePolicy, QVBoxLayout, QWidget

from ...files.wording import grouped
from ...model import catalogue_edits
from ...model.base import MAX_PARTS, quoted
from ...model.parts import Part
from ...model.project import Project
from ...model.units import from_per_hour
from ..controls.widgets import LineEdit, tooltip
from ..state.document import Document

_MOST_LISTED = 50
_MOST_ROWS_HIGH = 6


def _summary(project: Project, part: Part) -> str:
    mtbf = None if part.failure_rate is None else from_per_hour(part.failure_rate, "mtbf")
    cost = project.resource("cost")
    price = cost.with_unit(grouped(part.cost)) if cost.unit else f"cost {grouped(part.cost)}"
    return f"{grouped(mtbf)} h, {price}"


def _other_match(part: Part, wanted: str) -> str:
    """What makes a part match where its name alone does not, such as "by Radion"."""
    words = [word for word in wanted.casefold().split() if word not in part.name.casefold()]
    reasons = []
    if any(word in part.maker.casefold() for word in words):
        reasons.append(f"by {part.maker}")
    if any(word in part.part_number.casefold() for word in words):
        reasons.append(f"no. {part.part_number}")
    return ", ".join(reasons)


class CandidatePicker(QWidget):
    """Its list shows the candidates, ticked. While there is text in its field, it shows the catalogue's matches."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._return_to: QWidget | None = None
        self._actions: list[Callable[[Project], Project]] = []
        self._listed: object = None
        self.field, self.list = LineEdit(), QListWidget()
        self.field.setPlaceholderText("Add parts: type a few letters")
        self.field.setAccessibleName("Add candidate parts")
        self.field.textChanged.connect(self.refresh)
        self.field.installEventFilter(self)
        self.list.setAccessibleName("Candidate parts")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # a click in the list leaves the focus in the field
        self.list.clicked.connect(self._clicked)
        self.setFocusProxy(self.field)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        layout.addWidget(self.field)
        layout.addWidget(self.list)

    def begin(self, text: str, return_to: QWidget | None) -> None:
        """Start with what was typed elsewhere. The focus goes back there after the choice."""
        self._return_to = return_to
        self.field.setFocus()
        self.field.setText(text)

    def _row(
        self, text: str, action: Callable[[Project], Project], *, tick: Qt.CheckState | None = None, tip: str = ""
    ) -> None:
        item = QListWidgetItem(text, self.list)
        item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
        item.setToolTip(tooltip(tip))
        if tick is not None:
            item.setCheckState(tick)
        self._actions.append(action)

    def refresh(self) -> None:
        project, ids, wanted = self._document.project, self._document.selected_ids, self.field.text().strip()
        candidates = {part.name: part for key in ids for part in project.resolved[key].candidates}
        listed = ids, wanted, [project.resolved[key].candidates for key in ids], project.catalogue
        if listed == self._listed:
            return
        self._listed, self._actions = listed, []
        self.list.clear()
        if wanted:
            self._list_matches(wanted, ids)
        else:
            for part in candidates.values():
                self._part_row(part, ids)
        rows = min(self.list.count(), _MOST_ROWS_HIGH)
        self.list.setVisible(rows > 0)
        if rows:
            self.list.setFixedHeight(rows * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth() + 2)

    def _list_matches(self, wanted: str, ids: list[str]) -> None:
        """Enter takes the first row, unless that would drop a candidate. Matches by name come before the others."""
        project = self._document.project

        def is_exact(part: Part) -> bool:
            return part.name.casefold() == wanted.casefold()

        matches = catalogue_edits.matching(project.catalogue, wanted)
        matches.sort(key=lambda part: (not is_exact(part), bool(_other_match(part, wanted))))
        by_name = [part for part in matches if not _other_match(part, wanted)]
        names = [part.name for part in by_name or matches]
        has_exact = bool(matches) and is_exact(matches[0])
        offers_all = not has_exact and 1 < len(names) <= MAX_PARTS
        if offers_all:
            text = f"All {len(names)} that match{' by name' if len(names) < len(matches) else ''}"
            self._row(text, partial(catalogue_edits.add_candidates, ids=ids, names=names))
        for part in matches[:_MOST_LISTED]:
            self._part_row(part, ids, _other_match(part, wanted))
        if not has_exact:
            self._row(f"New part {quoted(wanted)}", partial(_with_new_candidate, ids=ids, name=wanted))
        if offers_all or not matches or self._tick(matches[0], ids) != Qt.CheckState.Checked:
            self.list.setCurrentRow(0)

    def _tick(self, part: Part, ids: list[str]) -> Qt.CheckState:
        """Whether the part is a candidate of all the subsystems, of some, or of none."""
        resolved = self._document.project.resolved
        listed = [resolved[key].part(part.name) is not None for key in ids]
        if all(listed):
            return Qt.CheckState.Checked
        return Qt.CheckState.PartiallyChecked if any(listed) else Qt.CheckState.Unchecked

    def _part_row(self, part: Part, ids: list[str], why_listed: str = "") -> None:
        tick = self._tick(part, ids)
        if tick == Qt.CheckState.Checked:
            action = partial(catalogue_edits.remove_candidate, ids=ids, name=part.name)
        else:
            action = partial(_with_candidate, ids=ids, part=part)
        summary = _summary(self._document.project, part)
        tip = f"{part.name}\nMTBF and cost: {summary}"
        if tick == Qt.CheckState.PartiallyChecked:
            tip += "\nA candidate of only some of the selected blocks. A click gives it to all."
        self._row("  ·  ".join(filter(None, (part.name, why_listed, summary))), action, tick=tick, tip=tip)

    def _take(self, row: int) -> None:
        self._document.attempt("Choose parts", self._actions[row])

    def _clicked(self) -> None:
        """The text stays, so that more of its matches can be ticked."""
        if self.list.currentRow() >= 0:
            self._take(self.list.currentRow())

    def _leave(self) -> None:
        self.field.setText("")
        if self._return_to is not None:
            self._return_to.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and not self.field.hasFocus() and self.isActiveWindow():
            self._return_to = None
            self.field.setText("")
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        key, row = event.key(), self.list.currentRow()
        if key == Qt.Key.Key_Down:
            self.list.setCurrentRow(min(row + 1, self.list.count() - 1))
        elif key == Qt.Key.Key_Up:
            self.list.setCurrentRow(max(row - 1, 0))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            if row >= 0:
                self._take(row)
            self._leave()
        elif key == Qt.Key.Key_Escape:
            self._leave()
        else:
            return False
        return True


def _with_candidate(project: Project, ids: list[str], part: Part) -> Project:
    """A part that only one subsystem listed goes to the catalogue first, so that the others can name it."""
    project, names = catalogue_edits.with_arrivals(project, [part])
    lacking = [key for key in ids if project.resolved[key].part(part.name) is None]
    return catalogue_edits.add_candidates(project, lacking, names)


def _with_new_candidate(project: Project, ids: list[str], name: str) -> Project:
    return catalogue_edits.add_candidates(catalogue_edits.add_parts(project, [name]), ids, [name])
