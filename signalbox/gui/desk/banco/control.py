"""What every control on the desk has in common."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QPainter, QPaintEvent, QRadialGradient
from PySide6.QtWidgets import QAbstractButton, QToolTip

from signalbox.gui.desk.quadro.reading import Wired
from signalbox.gui.kit.artwork import FOCUS, INK, IVORY, Light, disc, engrave, faded, pen, rounded, tooltip
from signalbox.gui.kit.lamp_shapes import mark_lamp
from signalbox.interlocking.commands import DeskCommand
from signalbox.interlocking.panel import ShownPlant


class Click(NamedTuple):
    widget: "Control"
    point: QPoint
    button: Qt.MouseButton


class Control(QAbstractButton):
    """It is drawn in desk units, which the banco scales to fit. It shows the plant and asks; it changes nothing."""

    commanded = Signal(object)
    adjusted = Signal()
    """It has changed in a way that sends no command, as when a selector is turned."""

    def __init__(self, railway: Wired, width: float, height: float) -> None:
        super().__init__()
        self.railway = railway
        self.face = QRectF(0, 0, width, height)
        self._beat = True
        self._drawn = object()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.resize(QSizeF(width, height).toSize())

    @property
    def plant(self) -> ShownPlant:
        return self.railway.interlocking

    def name(self) -> str:
        raise NotImplementedError

    def explanation(self) -> list[str]:
        """Its state and how to work it, a sentence at a time."""
        raise NotImplementedError

    def look(self) -> object:
        """All that its picture depends on."""
        raise NotImplementedError

    def paint_face(self, painter: QPainter) -> None:
        raise NotImplementedError

    def next_click(self, command: DeskCommand) -> Click | None:
        """The click that leads towards sending a command, if it is on this control."""
        return None

    def refresh(self, beat: bool) -> None:
        self._beat = beat
        if (look := self.look()) != self._drawn:
            self._drawn = look
            self.retranslate()

    def retranslate(self) -> None:
        self.setAccessibleName(self.name())
        self.setAccessibleDescription(" ".join(self.explanation()))
        self.update()

    def shining(self, light: Light | None) -> Light | None:
        """The light if it is on at this instant."""
        return light if light and self.plant.wires.powered and light.shines(self._beat) else None

    def click_at(self, place: QPointF | None = None, button: Qt.MouseButton = Qt.MouseButton.LeftButton) -> Click:
        place = self.face.center() if place is None else place
        return Click(self, (place * self.width() / self.face.width()).toPoint(), button)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self.name(), *self.explanation()), self)
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self.click()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(self.width() / self.face.width(), self.height() / self.face.height())
            self.paint_face(painter)
            if self.hasFocus() and self.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange):
                painter.strokePath(rounded(self.face.adjusted(1, 1, -1, -1), 4), pen(FOCUS, 2))


def paint_recess(painter: QPainter, face: QRectF) -> None:
    """A shallow tray, which shows at a glance which name goes with which control."""
    painter.setPen(pen(faded(INK, 60), 0.7))
    painter.setBrush(faded("white", 46))
    painter.drawRoundedRect(face.adjusted(1.2, 1, -1.2, -1), 3, 3)


def paint_tag(painter: QPainter, rect: QRectF, words: str, size: float = 11) -> None:
    """A name plate: white letters cut in black laminate."""
    painter.fillPath(rounded(rect.translated(0, 0.8), 2), faded("white", 90))
    painter.fillPath(rounded(rect, 2), QColor("#1e2221"))
    engrave(painter, rect.adjusted(2, 0, -2, 0), words, size, IVORY)


def paint_lens(painter: QPainter, centre: QPointF, radius: float, light: Light | None, collar: bool = True) -> None:
    """A domed lamp."""
    if light:
        halo = QRadialGradient(centre, 2 * radius)
        halo.setStops([(0.45, faded(light.colour, 190)), (1, faded(light.colour, 0))])
        painter.fillPath(disc(centre, 2 * radius), halo)
    if collar:
        painter.setPen(pen(faded(INK, 200), 0.7))
        painter.setBrush(QColor("#cfd4d3"))
        painter.drawEllipse(centre, radius + 1.4, radius + 1.4)
    colour = QColor(light.colour if light else "#33383a")
    glass = QRadialGradient(centre - QPointF(radius, radius) / 3, 1.5 * radius)
    glass.setStops([(0, QColor("white" if light else "#8b9294")), (0.4, colour), (1, colour.darker(112))])
    painter.setPen(pen(faded(INK, 170), 0.6))
    painter.setBrush(glass)
    painter.drawEllipse(centre, radius, radius)
    if light:
        mark_lamp(painter, centre, radius, light.colour)
