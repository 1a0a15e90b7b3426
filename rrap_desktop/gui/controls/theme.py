"""Colours and icons for the light and the dark theme."""

import json
from dataclasses import dataclass
from functools import cache, lru_cache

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


@lru_cache(maxsize=256)
def _blended(base: str, other: str, share: float) -> tuple[int, ...]:
    first, second = QColor(base), QColor(other)
    channels = ((first.red(), second.red()), (first.green(), second.green()), (first.blue(), second.blue()))
    return tuple(round(start + (end - start) * share) for start, end in channels)


def blend(base: str, other: str, share: float) -> QColor:
    return QColor(*_blended(base, other, share))


def _palette_of(theme: Colours) -> QPalette:
    role = QPalette.ColorRole
    buttons = blend(theme.window, theme.canvas if theme is LIGHT else theme.grid, 0.6)
    palette = QPalette(buttons, QColor(theme.window))
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (theme.canvas, (role.Base, role.ToolTipBase)),
        (theme.block, (role.AlternateBase,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Link, role.LinkVisited, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    palette.setColor(role.Highlight, blend(theme.canvas, theme.accent, 0.32))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, blend(theme.window, theme.text, 0.4))
    return palette


def apply_theme(name: str) -> None:
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    is_dark = name == "dark" or (name != "light" and system_is_dark)
    palette = _palette_of(DARK if is_dark else LIGHT)
    QApplication.setPalette(palette)
    if is_dark:  # the style draws a table's grid a shade darker than this role, which would hide it
        palette.setColor(QPalette.ColorRole.Window, QColor(DARK.grid).lighter(120))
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
