"""What every chart has in common."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import pyqtgraph as pg  # type: ignore[import-untyped]
from PySide6.QtCore import QPoint, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QImage, QMouseEvent, QPainter, QPen, QWheelEvent
from PySide6.QtWidgets import QWidget

from signalbox.gui.kit.background import on_interface_thread
from signalbox.gui.kit.theme import Tone
from signalbox.gui.kit.widgets import column
from signalbox.railway.clock import Clock, clock_face

SERIES = ("#1f4f93", "#b3541e", "#1c6e42", "#7a3b8f", "#0e7c86", "#8a6d00", "#b0266b", "#4a5560")
CLOCK_STEPS_S = (10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600, 86_400, 604_800)
TICK_ROOM_PX = 70
PRINT_SCALE = 3

Ticks = list[tuple[float, str]]


def pen(colour: str, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    made: QPen = pg.mkPen(QColor(colour), width=width, style=style)
    return made


def wash(colour: str, alpha: int) -> QColor:
    tint = QColor(colour)
    tint.setAlpha(alpha)
    return tint


def band(low: float, high: float, colour: QColor, orientation: str) -> Any:
    region = pg.LinearRegionItem((low, high), orientation, brush=colour, pen=pg.mkPen(None), movable=False)
    region.setZValue(-10)
    return region


def spaced(ticks: Iterable[tuple[float, str]], least: float) -> Ticks:
    """Without those that would be written over an earlier one."""
    kept: Ticks = []
    for place, words in ticks:
        if all(abs(place - other) >= least for other, _ in kept):
            kept.append((place, words))
    return kept


class Axis(pg.AxisItem):  # type: ignore[misc]
    """Its ticks are drawn as plain text, where pyqtgraph's labels and legends would read markup."""

    def __init__(self, side: str, ticks: Callable[[float, float, float], Ticks]) -> None:
        """`ticks` is given the range in view, and its length in pixels."""
        super().__init__(side)
        self._ticks = ticks
        self._words: dict[float, str] = {}

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        self._words = dict(self._ticks(min(low, high), max(low, high), size)) if size > 0 else {}
        return [(1, list(self._words))]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        return [self._words.get(value, "") for value in values]


class Chart(QWidget):
    def __init__(self, name: object, **axes: Axis) -> None:
        super().__init__()
        self._name = name
        self.view = pg.PlotWidget(background=QColor(Tone.WHITE), axisItems=axes, enableMenu=False)
        self.plot = self.view.getPlotItem()
        # pyqtgraph makes a menu of some fifty widgets even when it is told not to, and gives it no owner.
        menu = self.plot.getMenu()
        menu.setParent(self, menu.windowFlags())
        self.small = QFont(self.font())
        self.small.setPixelSize(11)
        self.view.setAntialiasing(True)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # The chart takes the mouse itself, and leaves the wheel to whatever scrolls round it.
        self.view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.plot.hideButtons()
        self.plot.disableAutoRange()
        self.plot.setContentsMargins(4, 8, 12, 2)
        for side in ("left", "right", "top", "bottom"):
            axis = self.plot.getAxis(side)
            axis.setPen(pen(Tone.FAINT))
            axis.setTextPen(pen(Tone.INK))
            axis.setStyle(tickFont=self.small, maxTickLevel=0, hideOverlappingLabels=False)
        self.setLayout(column(self.view))
        self.setAccessibleName(str(name))

    def sizeHint(self) -> QSize:
        return QSize(400, 200)

    def retranslate(self) -> None:
        self.setAccessibleName(str(self._name))

    def draw(self, xs: Sequence[float], ys: Sequence[float], stroke: QPen) -> Any:
        curve = pg.PlotCurveItem(list(xs), list(ys), pen=stroke, antialias=True)
        self.plot.addItem(curve)
        return curve

    def picture(self, size: QSize) -> QImage:
        """For a chart that is not on screen, fine enough to print."""
        self.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.setFixedSize(size)
        self.show()
        for item in self.plot.items:
            if isinstance(item, pg.PlotCurveItem):
                # Its width is in the image's own pixels.
                stroke = QPen(item.opts["pen"])
                stroke.setWidthF(stroke.widthF() * PRINT_SCALE)
                item.setPen(stroke)
        image = QImage(size * PRINT_SCALE, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PRINT_SCALE)
        # An axis learns how much room its words need by being drawn.
        for _ in range(2):
            self.plot.layout.activate()
            with QPainter(image) as painter:
                self.render(painter, QPoint())
        self.hide()
        return image


def printed(make: Callable[[], Chart], width_px: int, height_px: int | None = None) -> QImage:
    """From any thread. With no height, the chart keeps its own."""

    def draw() -> QImage:
        chart = make()
        picture = chart.picture(QSize(width_px, height_px or chart.height()))
        chart.deleteLater()
        return picture

    return on_interface_thread(draw)


class TimeChart(Chart):
    """The time of day runs across, in seconds of the attempt. The wheel zooms it."""

    sought = Signal(object)
    """Carries the instant that was clicked, in milliseconds."""

    def __init__(self, name: object, clock: Clock, **axes: Axis) -> None:
        self._start_s = clock.start_s
        super().__init__(name, bottom=Axis("bottom", self._clock_ticks), **axes)
        self._whole_s = (0.0, 60.0)
        self._zoomed = False
        self.cursor_line = pg.InfiniteLine(0, pen=pen(Tone.BAD))
        self.plot.showGrid(x=True, alpha=0.2)

    def span(self, from_s: float, to_s: float) -> None:
        self._whole_s = from_s, max(to_s, from_s + 60)
        if not self._zoomed:
            self.plot.setXRange(*self._whole_s, padding=0)

    def show_time(self, time_ms: int) -> None:
        if self.cursor_line.scene() is None:
            self.plot.addItem(self.cursor_line)
        self.cursor_line.setPos(time_ms / 1000)

    def wheelEvent(self, event: QWheelEvent) -> None:
        (low, high), (first, last) = self.plot.viewRange()[0], self._whole_s
        about_s = self._seconds_at(event.position().toPoint())
        length_s = min(max((high - low) * 0.8 ** (event.angleDelta().y() / 120), 30), last - first)
        low = min(max(about_s - (about_s - low) * length_s / (high - low), first), last - length_s)
        self._zoomed = length_s < last - first
        self.plot.setXRange(low, low + length_s, padding=0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.sought.emit(round(self._seconds_at(event.position().toPoint()) * 1000))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _seconds_at(self, point: QPoint) -> float:
        return float(self.plot.vb.mapSceneToView(self.view.mapToScene(point)).x())

    def _clock_ticks(self, low: float, high: float, size_px: float) -> Ticks:
        step = next((s for s in CLOCK_STEPS_S if s / (high - low) * size_px >= TICK_ROOM_PX), CLOCK_STEPS_S[-1])
        first = -(-int(low + self._start_s) // step) * step
        times = range(first, int(high + self._start_s - (high - low) * 8 / size_px) + 1, step)
        return [(time_s - self._start_s, clock_face(time_s, seconds=step < 60)) for time_s in times]
