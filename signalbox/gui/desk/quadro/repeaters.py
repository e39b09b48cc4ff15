"""The symbol that repeats a signal on the board."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from signalbox.gui.desk.quadro.figures import polyline, rect_of, within
from signalbox.gui.kit.artwork import INK, Colour, Flash, Light, disc, engrave, pen, rounded, shine, square
from signalbox.gui.kit.lamp_shapes import mark_lamp
from signalbox.interlocking.aspects import Aspect, CallingOn, Indication
from signalbox.layout.geometry.masts import HALF_WIDTH, LIGHT_PITCH, Part
from signalbox.layout.geometry.signals import SignalSymbol
from signalbox.layout.model.track import Side, Signal, SignalKind

DARK_GLASS = QColor("#45494a")
_COLOURS = {"R": Colour.RED, "G": Colour.YELLOW, "V": Colour.GREEN}
_FLASHES = {"": Flash.STEADY, "x": Flash.ON_BEAT, "y": Flash.OFF_BEAT}
# Of a marmotta's three lights: the corner one, the one level with it and the one above it.
MARMOTTA_LIGHTS = (QPointF(-3.2, 3.2), QPointF(3.2, 3.2), QPointF(-3.2, -3.2))
MARMOTTA_LIT = {Aspect.SHUNT_STOP: (0, 1), Aspect.SHUNT_PROCEED: (0, 2)}


def lights_of(aspect: Aspect) -> list[Light]:
    """Of a main or distant signal, from the top."""
    return [Light(_COLOURS[light[0]], _FLASHES[light[1:]]) for light in aspect.lights]


def calling_on_light(signal: Signal, calling_on: CallingOn) -> Light:
    colour = Colour.WHITE if signal.kind is SignalKind.HOME else Colour.BLUE
    return Light(colour, Flash.ON_BEAT if calling_on is CallingOn.FLASHING else Flash.STEADY)


def flashes(shown: Indication) -> bool:
    return "x" in shown.aspect.value or shown.calling_on is CallingOn.FLASHING


def marmotta_body(kind: SignalKind) -> QPainterPath:
    """About the origin, upright: a quadrant on the ground, a square on a mast."""
    if kind is SignalKind.HIGH_SHUNT:
        return rounded(square(QPointF(), 2 * HALF_WIDTH), 1.5)
    body = QPainterPath(QPointF(-HALF_WIDTH, HALF_WIDTH))
    body.lineTo(-HALF_WIDTH, -HALF_WIDTH)
    body.lineTo(-3, -HALF_WIDTH)
    body.quadTo(HALF_WIDTH - 1, 1 - HALF_WIDTH, HALF_WIDTH, 3)
    body.lineTo(HALF_WIDTH, HALF_WIDTH)
    return body


def _mark(painter: QPainter, glass: QPainterPath, colour: Colour) -> None:
    rect = glass.boundingRect()
    mark_lamp(painter, rect.center(), rect.width() / 2, colour)


class Repeater:
    def __init__(self, symbol: SignalSymbol) -> None:
        self.symbol = symbol
        self.rect = rect_of(symbol.footprint.box.grown(2))
        self._middle = {part: (start + end) / 2 for part, (start, end) in symbol.mast.parts.items()}

    def paint_unlit(self, painter: QPainter) -> None:
        symbol, foot = self.symbol, self.symbol.foot
        painter.setPen(pen(INK, 2, Qt.PenCapStyle.FlatCap))
        painter.drawPolyline(polyline([foot.at(0, symbol.track_across), foot.at(0), foot.at(symbol.mast.length - 4)]))
        painter.setPen(Qt.PenStyle.NoPen)
        with within(painter, foot):
            for part, (start, end) in symbol.mast.parts.items():
                rect = QRectF(start, -HALF_WIDTH, end - start, 2 * HALF_WIDTH)
                if part is Part.HEAD:
                    # Round on the left of the track and square on the right, as on the ground (TU 3.1.1.1.1).
                    painter.fillPath(rounded(rect, HALF_WIDTH if symbol.signal.side is Side.LEFT else 0.8), INK)
                elif part in (Part.CALLING_ON, Part.RAPPEL):
                    painter.fillPath(rounded(rect.adjusted(0, 0.5, -1.5, -0.5), 2), INK)
                elif part is Part.PROSECUZIONE:
                    painter.fillPath(rounded(rect.adjusted(0, 3.5, -1.5, -3.5), 2), INK)
        if Part.SHUNT_HEAD in symbol.mast.parts:
            painter.fillPath(marmotta_body(symbol.signal.kind).translated(self._at(Part.SHUNT_HEAD)), INK)
        for part in (Part.PLATE, Part.BOARD):
            if part in symbol.mast.parts:
                self._paint_plate(painter, part)
        for part in symbol.mast.parts:
            for glass in self._glasses(part, symbol.mast.lights):
                painter.fillPath(glass, DARK_GLASS)

    def paint_lit(self, painter: QPainter, shown: Indication, beat: bool) -> None:
        symbol = self.symbol
        if Part.SHUNT_HEAD in symbol.mast.parts:
            glasses = self._glasses(Part.SHUNT_HEAD)
            for index in MARMOTTA_LIT.get(shown.aspect, ()):
                shine(painter, glasses[index], Colour.WHITE, 1)
            return
        lights = lights_of(shown.aspect)
        for glass, light in zip(self._glasses(Part.HEAD, max(symbol.mast.lights, len(lights))), lights, strict=False):
            if light.shines(beat):
                shine(painter, glass, light.colour)
                _mark(painter, glass, light.colour)
        small = [(glass, Colour.WHITE) for glass in self._glasses(Part.RAPPEL)[: shown.rappel_bars]]
        if shown.prosecuzione:
            small += [(glass, Colour.BLUE) for glass in self._glasses(Part.PROSECUZIONE)]
        if shown.calling_on and (light := calling_on_light(symbol.signal, shown.calling_on)).shines(beat):
            small += [(glass, light.colour) for glass in self._glasses(Part.CALLING_ON)]
        for glass, colour in small:
            shine(painter, glass, colour, 1.6)
            _mark(painter, glass, colour)

    def _at(self, part: Part, along: float = 0, across: float = 0) -> QPointF:
        return QPointF(*self.symbol.foot.at(self._middle[part] + along, across))

    def _glasses(self, part: Part, lights: int = 0) -> list[QPainterPath]:
        if part not in self._middle:
            return []
        match part:
            case Part.HEAD:
                pitch = LIGHT_PITCH * self.symbol.mast.lights / lights
                return [disc(self._at(part, ((lights - 1) / 2 - n) * pitch), 0.4 * pitch) for n in range(lights)]
            case Part.SHUNT_HEAD:
                return [disc(self._at(part) + place, 2.4) for place in MARMOTTA_LIGHTS]
            case Part.CALLING_ON:
                return [disc(self._at(part, -0.75, across), 2.3) for across in (-3.2, 3.2)]
            case Part.PROSECUZIONE:
                return [disc(self._at(part, along - 0.75), 2) for along in (-2.5, 2.5)]
            case Part.RAPPEL:
                bars = (self.symbol.foot.moved(self._middle[part] + along) for along in (0.9, -2.4))
                return [rounded(rect_of(bar.patch(-0.8, 0.8, 5).box), 0.5) for bar in bars]
        return []

    def _paint_plate(self, painter: QPainter, part: Part) -> None:
        kind, rect = self.symbol.signal.kind, square(self._at(part), 10.5)
        painter.setPen(pen(INK, 1))
        painter.setBrush(QColor("#f0c419" if kind is SignalKind.END_BOARD else "white"))
        painter.drawRect(rect)
        if part is Part.PLATE:
            engrave(painter, rect, "P", 10)
        elif kind is SignalKind.SHUNT_LIMIT:
            painter.fillRect(rect.adjusted(0, 0, 0, -6), INK)
        else:
            painter.drawLine(rect.bottomLeft(), rect.topRight())
