"""Actions by name, each enabled while its condition holds, with icons that follow the theme."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from ..controls.theme import colours, icon

Key = QKeySequence.StandardKey
Condition = Callable[[], object]
_ICON_TONES = {"run": "good", "stop": "bad"}


class ActionBook(QObject):
    """`actions` holds every action by its text, without mnemonic or dots. A repeated one is "Menu: Text"."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.actions: dict[str, QAction] = {}
        self._conditions: list[tuple[QAction, Condition]] = []
        self._icons: dict[QAction, str] = {}

    def _add(
        self,
        menu: QMenu,
        text: str,
        run: Callable[[], object],
        keys: str | Key = "",
        *,
        picture: str = "",
        when: Condition | None = None,
        within: QWidget | None = None,
    ) -> QAction:
        """With `within`, the keys work only while that widget has the focus."""
        action = menu.addAction(text)
        action.triggered.connect(lambda: run())
        action.setShortcuts(
            QKeySequence.listFromString(keys) if isinstance(keys, str) else QKeySequence.keyBindings(keys)
        )
        if within:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            within.addAction(action)
        if picture:
            self._icons[action] = picture
        if when:
            self._conditions.append((action, when))
        name = text.replace("&", "").rstrip("…")
        if name in self.actions:
            name = f"{menu.title().replace('&', '')}: {name}"
        self.actions[name] = action
        return action

    def refresh(self) -> None:
        distinct = {when for _, when in self._conditions}
        holds = {when: bool(when()) for when in distinct}
        for action, when in self._conditions:
            action.setEnabled(holds[when])

    def _paint_icons(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(icon(name, getattr(colours(), _ICON_TONES.get(name, "text"))))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.PaletteChange:
            self._paint_icons()
        return False
