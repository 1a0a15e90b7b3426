"""Colours and icons for the light and the dark theme."""

import json
from dataclasses import dataclass
from functools import cache

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QImage, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from ...files.storage import bundled

THEMES = {"system": "Follow the &System", "light": "&Light", "dark": "&Dark"}


@dataclass(frozen=True)
class Colours:
    window: str
    canvas: str
    block: str
    border: str
    grid: str
    text: str
    muted: str
    accent: str
    good: str
    warning: str
    bad: str
    lines: tuple[str, ...]


LIGHT = Colours(
    window="#f1f3f6", canvas="#ffffff", block="#f5f8fc", border="#8b97a7", grid="#dde2e9", text="#1b2430",
    muted="#5b6776", accent="#1d62c9", good="#17753a", warning="#a85c00", bad="#c0262d",
    lines=("#1d62c9", "#c96a00", "#17834a", "#8a4fc7", "#b8366b", "#0b8794"),
)  # fmt: skip
DARK = Colours(
    window="#292d34", canvas="#1c1f24", block="#2a303a", border="#707c8c", grid="#3b414b", text="#e6e9ee",
    muted="#a2acba", accent="#6ca9ff", good="#62ce8a", warning="#f0b04e", bad="#ff8484",
    lines=("#6ca9ff", "#f0a24e", "#62ce8a", "#c09af0", "#f285b0", "#4fcbd8"),
)  # fmt: skip


def colours() -> Colours:
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def blend(base: str, other: str, share: float) -> QColor:
    a, b = QColor(base), QColor(other)
    parts = zip((a.red(), a.green(), a.blue()), (b.red(), b.green(), b.blue()), strict=True)
    return QColor(*(round(x + (y - x) * share) for x, y in parts))


def apply_theme(name: str) -> None:
    system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    c = DARK if name == "dark" or (name != "light" and system_dark) else LIGHT
    palette, role = (
        QPalette(blend(c.window, c.canvas if c is LIGHT else c.grid, 0.6), QColor(c.window)),
        QPalette.ColorRole,
    )
    for colour, roles in (
        (c.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (c.canvas, (role.Base, role.ToolTipBase)),
        (c.block, (role.AlternateBase,)),
        (c.muted, (role.PlaceholderText,)),
        (c.accent, (role.Link, role.LinkVisited, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    palette.setColor(role.Highlight, blend(c.canvas, c.accent, 0.32))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, blend(c.window, c.text, 0.4))
    QApplication.setPalette(palette)
    # The style draws a table's grid a shade darker than this role, which would hide it in the dark theme.
    palette.setColor(role.Window, QColor(c.grid).lighter(120) if c is DARK else QColor(c.window))
    QApplication.setPalette(palette, "QTableView")  # type: ignore[arg-type]


def _rendered(svg: bytes, size: int) -> QImage:
    image = QImage(size, size, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(QByteArray(svg)).render(painter)
    return image


@cache
def _outlines() -> dict[str, str]:
    return json.loads(bundled("resources", "icons.json").read_text(encoding="utf-8"))


def icon(name: str, colour: str | None = None) -> QIcon:
    result = QIcon()
    for mode, stroke in (
        (QIcon.Mode.Normal, colour or colours().text),
        (QIcon.Mode.Disabled, blend(colours().window, colours().text, 0.3).name()),
    ):
        svg = (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path d="{_outlines()[name]}" fill="none" '
            f'stroke="{stroke}" stroke-width="1.6" stroke-linecap="round" stroke-linejoin="round"/></svg>'
        )
        for size in (24, 64):
            result.addPixmap(QPixmap.fromImage(_rendered(svg.encode(), size)), mode)
    return result


def application_image(size: int) -> QImage:
    return _rendered(bundled("resources", "icon.svg").read_bytes(), size)
