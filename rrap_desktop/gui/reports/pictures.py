"""The diagram and charts as pictures that can be painted anywhere: always in the light theme."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QBuffer, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator

from ...files.charts import Chart
from ...files.report.content import ChartItem, DiagramItem
from ..controls.theme import LIGHT
from ..diagram.painting import DiagramPainter, Scene, font, lay_out_project
from ..plots.plot import FEWEST_BAR_PLACES, Plot
from ..state.assessment import Assessment
from ..state.document import Selection

_LONGEST_PNG_SIDE = 12_000


@dataclass(frozen=True)
class Picture:
    """`paint` draws into the rectangle from (0, 0) to (width, height)."""

    title: str
    width: float
    height: float
    paint: Callable[[QPainter], None]

    def svg(self) -> bytes:
        buffer, generator = QBuffer(), QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setResolution(96)
        generator.setSize(QSize(round(self.width), round(self.height)))
        generator.setViewBox(QRectF(0, 0, self.width, self.height))
        generator.setTitle(self.title)
        with QPainter(generator) as painter:
            painter.fillRect(QRectF(0, 0, self.width, self.height), Qt.GlobalColor.white)
            self.paint(painter)
        return bytes(buffer.data().data())

    @property
    def png_scale(self) -> float:
        return min(2, _LONGEST_PNG_SIDE / max(self.width, self.height))

    def png(self) -> bytes:
        scale = self.png_scale
        image = QImage(
            max(round(self.width * scale), 1), max(round(self.height * scale), 1), QImage.Format.Format_RGB32
        )
        image.fill(Qt.GlobalColor.white)
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(scale, scale)
            self.paint(painter)
        buffer = QBuffer()
        image.save(buffer, "PNG")  # type: ignore[call-overload]
        return bytes(buffer.data().data())


def diagram_picture(scene: Scene) -> Picture:
    bounds = QRectF(*scene.layout.bounds).adjusted(0, -8, 0, 0)

    def paint(painter: QPainter) -> None:
        painter.translate(-bounds.topLeft())
        DiagramPainter(painter, scene, LIGHT, Selection()).paint(bounds)

    return Picture("Diagram", bounds.width(), bounds.height(), paint)


def chart_picture(title: str, chart: Chart) -> Picture:
    width = 680
    height = 70 + 24 * max(len(chart.bars), FEWEST_BAR_PLACES) if chart.bars else 290

    def paint(painter: QPainter) -> None:
        plot = Plot(LIGHT)
        plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        plot.setMinimumSize(0, 0)
        plot.resize(width, height)
        plot.show()
        plot.display(chart)
        for _ in range(3):  # an axis learns its width by being painted, and the layout then follows
            plot.grab()
            plot.getPlotItem().layout.activate()
        painter.setFont(font(12))
        plot.scene().render(painter, QRectF(0, 0, width, height), QRectF(0, 0, width, height))
        plot.close()
        plot.deleteLater()

    return Picture(title, width, height, paint)


def picture_of(item: ChartItem | DiagramItem) -> Picture:
    if isinstance(item, ChartItem):
        return chart_picture(item.title, item.chart)
    return diagram_picture(Scene(Assessment(item.project), lay_out_project(item.project, aspect=0.8)))
