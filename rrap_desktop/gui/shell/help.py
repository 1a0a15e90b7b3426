"""The manual, offline, and the About box."""

from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QTextDocument
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QMessageBox, QTextBrowser, QWidget

from ..._version import __version__
from ...files.storage import bundled
from ..controls.dialogs import TITLE, message_box

PAGES = {
    "tutorial.md": "Tutorial",
    "window.md": "The window",
    "importing.md": "Importing tables",
    "mathematics.md": "Mathematics",
    "proof.md": "The proof",
    "file-format.md": "File format",
    "programming.md": "Commands and Python",
    "benchmarks.md": "Benchmarks",
}
_ABOUT = f"""{TITLE} {__version__}

Finds the best reliability and redundancy for each subsystem, and proves it.

The model and the genetic algorithm are those of M. Abouei Ardakan and A. Zeinal Hamadani, \
“Reliability–redundancy allocation problem with cold-standby redundancy strategy”, \
Simulation Modelling Practice and Theory, 2014.

Built with Qt for Python (LGPL), pyqtgraph, NumPy and pydantic."""
_PICTURE_WIDTH = 760


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        image, ratio = QImage(str(bundled("docs", "images", QUrl(name).fileName()))), self.devicePixelRatioF()
        image = image.scaledToWidth(
            round(min(image.width(), _PICTURE_WIDTH) * ratio), Qt.TransformationMode.SmoothTransformation
        )
        image.setDevicePixelRatio(ratio)
        return image


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(f"{TITLE} manual")
        self.browser, self._contents = _Browser(), QListWidget()
        self.browser.setOpenExternalLinks(True)
        self.browser.document().setDocumentMargin(18)
        self._contents.addItems(list(PAGES.values()))
        self._contents.setSpacing(4)
        self._contents.setFixedWidth(self._contents.sizeHintForColumn(0) + 24)
        self._contents.currentRowChanged.connect(self._turn_to)
        self.browser.sourceChanged.connect(self._follow)
        layout = QHBoxLayout(self)
        layout.addWidget(self._contents)
        layout.addWidget(self.browser, 1)
        self.resize(1040, 680)

    def _turn_to(self, row: int) -> None:
        if row >= 0 and self.browser.source().fileName() != list(PAGES)[row]:
            self.browser.setSource(QUrl.fromLocalFile(bundled("docs", list(PAGES)[row])))

    def _follow(self, source: QUrl) -> None:
        self._contents.setCurrentRow(list(PAGES).index(source.fileName()) if source.fileName() in PAGES else -1)

    def open(self, page: str) -> None:
        self._contents.setCurrentRow(list(PAGES).index(page))
        self.show()
        self.raise_()


def show_about(parent: QWidget) -> None:
    box = message_box(parent, _ABOUT, QMessageBox.Icon.NoIcon)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
