"""A signal as the driver sees it, with what it means."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QMouseEvent, QPainter, QPaintEvent, QRadialGradient
from PySide6.QtWidgets import QHBoxLayout, QLabel, QWidget

from signalbox.gui.desk.quadro.figures import polyline
from signalbox.gui.desk.quadro.repeaters import (
    DARK_GLASS,
    MARMOTTA_LIGHTS,
    MARMOTTA_LIT,
    calling_on_light,
    lights_of,
    marmotta_body,
)
from signalbox.gui.desk.quadro.wording import aspect_name, meaning, signal_heading
from signalbox.gui.kit.artwork import (
    INK,
    IVORY,
    Colour,
    Typeface,
    disc,
    engrave,
    faded,
    pen,
    rounded,
    shine,
    square,
    tooltip,
)
from signalbox.gui.kit.lamp_shapes import mark_lamp
from signalbox.interlocking.aspects import Indication
from signalbox.layout.geometry.masts import Part
from signalbox.layout.geometry.signals import SignalSymbol
from signalbox.layout.model.track import Side, SignalKind

SCENE = QRectF(6, 6, 150, 218)
HORIZON_Y, GROUND_Y = 160, 214
HEAD = 34


class CabView(QWidget):
    """A card over the board, which follows the signal until it is clicked away."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.symbol: SignalSymbol | None = None
        self._shown: Indication | None = None
        self._beat = True
        self.words = QLabel(self)
        self.words.setTextFormat(Qt.TextFormat.RichText)
        self.words.setWordWrap(True)
        self.words.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.words.setStyleSheet(f"color: {IVORY.name()}; background: transparent; font-size: 13px")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(int(SCENE.right()) + 12, 10, 18, 6)
        layout.addWidget(self.words)
        self.resize(420, int(SCENE.bottom()) + 6)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.hide()

    def present(self, symbol: SignalSymbol, shown: Indication, beat: bool) -> None:
        signal = symbol.signal
        words = tooltip(signal_heading(signal), aspect_name(shown.aspect), "", *meaning(signal, shown))
        if (symbol, shown, beat, words) != (self.symbol, self._shown, self._beat, self.words.text()):
            self.symbol, self._shown, self._beat = symbol, shown, beat
            self.words.setText(words)
            self.setAccessibleName(signal_heading(signal))
            self.setAccessibleDescription(" ".join([f"{aspect_name(shown.aspect)}.", *meaning(signal, shown)]))
            self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not (self.symbol and self._shown):
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen("#9aa59d", 1))
            painter.setBrush(QColor("#222a27"))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 7, 7)
            engrave(painter, QRectF(self.width() - 20, 2, 18, 18), "×", 16, IVORY, Typeface.PLAIN)
            painter.setClipPath(rounded(SCENE, 4))
            toward_signal = -1 if self.symbol.signal.side is Side.LEFT else 1
            _landscape(painter, SCENE.center().x() - 30 * toward_signal)
            painter.translate(SCENE.center().x() + 38 * toward_signal, 0)
            if Part.SHUNT_HEAD in self.symbol.mast.parts:
                _shunt_signal(painter, self.symbol.signal.kind, self._shown)
            else:
                _main_signal(painter, self.symbol, self._shown, self._beat)


def _landscape(painter: QPainter, track_x: float) -> None:
    sky = QLinearGradient(0, SCENE.top(), 0, HORIZON_Y)
    sky.setStops([(0, QColor("#24395c")), (0.7, QColor("#6c84a3")), (1, QColor("#d6b797"))])
    painter.fillRect(SCENE, sky)
    painter.fillRect(QRectF(SCENE.left(), HORIZON_Y, SCENE.width(), SCENE.height()), QColor("#39452f"))
    bottom = SCENE.bottom()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor("#66625b"))
    painter.drawPolygon(polyline([(track_x, HORIZON_Y), (track_x + 58, bottom), (track_x - 58, bottom)]))
    for index in range(1, 12):
        near = 1 / (1 + 0.35 * (index - 0.6))
        y = HORIZON_Y + near * (bottom - HORIZON_Y)
        painter.setPen(pen("#33291f", 3.4 * near**2, Qt.PenCapStyle.FlatCap))
        painter.drawLine(QLineF(track_x - 40 * near, y, track_x + 40 * near, y))
    painter.setPen(pen("#c9ccd0", 1.5))
    for side in (-27, 27):
        painter.drawLine(QLineF(track_x, HORIZON_Y, track_x + side, bottom))


def _mast(painter: QPainter, top: float) -> None:
    painter.fillRect(QRectF(-3, top, 6, GROUND_Y - top), QColor("#a6abad"))
    painter.fillRect(QRectF(1, top, 2, GROUND_Y - top), QColor("#6f7577"))
    painter.fillRect(QRectF(-9, GROUND_Y - 5, 18, 7), QColor("#8b8a82"))


def _lens(painter: QPainter, centre: QPointF, radius: float, colour: Colour | None) -> None:
    painter.fillPath(disc(centre, radius), DARK_GLASS.darker(140))
    if colour:
        halo = QRadialGradient(centre, 2.6 * radius)
        halo.setStops([(0.3, faded(colour, 170)), (1, faded(colour, 0))])
        painter.fillPath(disc(centre, 2.6 * radius), halo)
        shine(painter, disc(centre, radius), colour, radius / 3)
        painter.fillPath(disc(centre, radius * 0.4), faded("white", 130))
        mark_lamp(painter, centre, radius * 1.15, colour)


def _shunt_signal(painter: QPainter, kind: SignalKind, shown: Indication) -> None:
    centre_y = 70 if kind is SignalKind.HIGH_SHUNT else 178
    _mast(painter, centre_y)
    painter.translate(0, centre_y)
    painter.scale(3.4, 3.4)
    body = marmotta_body(kind)
    body.closeSubpath()
    painter.setPen(pen(IVORY, 0.4))
    painter.setBrush(INK)
    painter.drawPath(body)
    for index, place in enumerate(MARMOTTA_LIGHTS):
        _lens(painter, place, 1.8, Colour.WHITE if index in MARMOTTA_LIT.get(shown.aspect, ()) else None)


def _main_signal(painter: QPainter, symbol: SignalSymbol, shown: Indication, beat: bool) -> None:
    lights = lights_of(shown.aspect)
    heads = max(symbol.mast.lights, len(lights))
    y = SCENE.top() + 6 + (3 - heads) * 12
    _mast(painter, y + HEAD / 2)
    for index in range(heads):
        centre = QPointF(0, y + HEAD / 2)
        corner = HEAD / 2 if symbol.signal.side is Side.LEFT else 1
        painter.setPen(pen(IVORY, 1.6))
        painter.setBrush(INK)
        painter.drawRoundedRect(square(centre, HEAD - 2), corner, corner)
        lit = index < len(lights) and lights[index].shines(beat)
        _lens(painter, centre, 6.5, lights[index].colour if lit else None)
        y += HEAD
    y += 3
    if Part.RAPPEL in symbol.mast.parts:
        painter.fillPath(rounded(QRectF(-14, y, 28, 20), 2), INK)
        for bar in range(2):
            painter.fillRect(
                QRectF(-10, y + 4.5 + 7.5 * bar, 20, 3.5), IVORY if bar < shown.rappel_bars else DARK_GLASS
            )
        y += 23
    if Part.PROSECUZIONE in symbol.mast.parts:
        painter.fillPath(rounded(QRectF(-7, y, 14, 26), 4), INK)
        for drop in (7, 19):
            _lens(painter, QPointF(0, y + drop), 3.6, Colour.BLUE if shown.prosecuzione else None)
        y += 29
    if Part.CALLING_ON in symbol.mast.parts:
        light = calling_on_light(symbol.signal, shown.calling_on) if shown.calling_on else None
        painter.fillPath(rounded(QRectF(-16, y, 32, 15), 4), INK)
        for x in (-8, 8):
            _lens(painter, QPointF(x, y + 7.5), 4, light.colour if light and light.shines(beat) else None)
        y += 18
    if shown.permissive:
        painter.fillRect(QRectF(-10, y, 20, 22), IVORY)
        engrave(painter, QRectF(-10, y, 20, 22), "P", 20)
