"""What the quadro and the banco are both made of: SVG parts, engraved lettering and lamps."""

from enum import Enum, StrEnum, auto
from functools import cache, lru_cache
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QIcon, QPainter, QPainterPath, QPen, QPixmap, QPixmapCache
from PySide6.QtSvg import QSvgRenderer

from signalbox.shipped import shipped_folder

INK = QColor("#17191a")
IVORY = QColor("#f4f1e4")
GUIDANCE = QColor("#e0169b")
"""Rings what the trainee should look at. No lamp has this colour."""
FOCUS = QColor("#0b57d0")
"""Marks where the keyboard is."""
FLASH_MS = 450
_FAMILIES = ["Helvetica Neue", "Arial", "Liberation Sans", "Nimbus Sans", "DejaVu Sans"]
_KEY_FAMILIES = ["Trebuchet MS", "DejaVu Sans Mono", "Consolas", "Menlo"]
_FONT_PX = 48


class Art(StrEnum):
    """Each value names a file in assets/art."""

    TILE = "tile"
    SCREW = "screw"
    BEZEL = "bezel"
    TRAIN_BUTTON = "button-train"
    SHUNT_BUTTON = "button-shunt"
    PLAIN_BUTTON = "button-plain"
    LEVER = "lever"
    LOCK = "lock"
    KEY = "key"
    WHOLE_SEAL = "seal-whole"
    BROKEN_SEAL = "seal-broken"
    AMMETER = "ammeter"
    ICON = "icon"


class Typeface(Enum):
    BOLD = auto()
    PLAIN = auto()
    ITALIC = auto()
    KEY = auto()
    """One in which the l of Tl cannot be taken for an I."""


class Colour(StrEnum):
    WHITE = "#ffffff"
    RED = "#ff3320"
    YELLOW = "#ffc81e"
    GREEN = "#22e57c"
    BLUE = "#5c9dff"
    AMBER = "#e0992a"
    VIOLET = "#c07bff"


class Flash(Enum):
    STEADY = auto()
    ON_BEAT = auto()
    OFF_BEAT = auto()


class Light(NamedTuple):
    colour: Colour
    flash: Flash = Flash.STEADY

    def shines(self, beat: bool) -> bool:
        return self.flash is Flash.STEADY or beat == (self.flash is Flash.ON_BEAT)


@cache
def _renderer(art: Art) -> QSvgRenderer:
    return QSvgRenderer(str(shipped_folder("assets") / "art" / f"{art}.svg"))


def draw_art(painter: QPainter, art: Art, rect: QRectF, turn_degrees: float = 0) -> None:
    """Rendered for the pixels that it will cover, so that it is sharp at any size and costs little a second time."""
    pixels = painter.deviceTransform().mapRect(rect).toRect()
    if pixels.isEmpty():
        return
    name = f"{art} {pixels.width()} {pixels.height()} {turn_degrees}"
    pixmap = QPixmap()
    if not QPixmapCache.find(name, pixmap):
        pixmap = art_pixmap(art, pixels.width(), pixels.height(), turn_degrees)
        QPixmapCache.insert(name, pixmap)
    painter.drawPixmap(painter.deviceTransform().inverted()[0].mapRect(QRectF(pixels)), pixmap, QRectF(pixmap.rect()))


def art_pixmap(art: Art, width: int, height: int, turn_degrees: float = 0) -> QPixmap:
    pixmap = QPixmap(width, height)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.translate(width / 2, height / 2)
        painter.rotate(turn_degrees)
        _renderer(art).render(painter, QRectF(-width / 2, -height / 2, width, height))
    return pixmap


@cache
def application_icon() -> QIcon:
    icon = QIcon()
    for size in (16, 32, 48, 128, 256):
        icon.addPixmap(art_pixmap(Art.ICON, size, size))
    return icon


def square(centre: QPointF, size: float) -> QRectF:
    return QRectF(centre.x() - size / 2, centre.y() - size / 2, size, size)


def disc(centre: QPointF, radius: float) -> QPainterPath:
    path = QPainterPath()
    path.addEllipse(centre, radius, radius)
    return path


def rounded(rect: QRectF, radius: float) -> QPainterPath:
    path = QPainterPath()
    path.addRoundedRect(rect, radius, radius)
    return path


def pen(colour: QColor | str, width: float, cap: Qt.PenCapStyle = Qt.PenCapStyle.RoundCap) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, cap, Qt.PenJoinStyle.RoundJoin)


def faded(colour: QColor | str, alpha: int) -> QColor:
    result = QColor(colour)
    result.setAlpha(alpha)
    return result


def shine(painter: QPainter, glass: QPainterPath, colour: Colour, glow: float = 2.6) -> None:
    """Light a lamp, with the glow that it throws on what is round it."""
    painter.setPen(pen(faded(colour, 84), glow))
    painter.setBrush(QColor(colour))
    painter.drawPath(glass)


@cache
def _font(typeface: Typeface) -> tuple[QFont, QFontMetricsF]:
    font = QFont(_KEY_FAMILIES if typeface is Typeface.KEY else _FAMILIES)
    font.setPixelSize(_FONT_PX)
    font.setBold(typeface is not Typeface.PLAIN)
    font.setItalic(typeface is Typeface.ITALIC)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # Coloured fringes would show on lettering that is drawn once and then scaled or printed.
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font, QFontMetricsF(font)


@lru_cache(maxsize=4096)
def lettering_width(words: str, size: float, typeface: Typeface = Typeface.BOLD) -> float:
    return _font(typeface)[1].horizontalAdvance(words) * size / _FONT_PX


def engrave(
    painter: QPainter,
    rect: QRectF,
    words: str,
    size: float,
    colour: QColor = INK,
    typeface: Typeface = Typeface.BOLD,
) -> None:
    """Letter plain text in the middle of a rectangle, narrowed if it would not fit."""
    width = lettering_width(words, size, typeface)
    if not width:
        return
    fitted, scale = min(width, rect.width()), size / _FONT_PX
    painter.save()
    painter.translate(rect.center().x() - fitted / 2, rect.center().y() + 0.35 * size)
    painter.scale(scale * fitted / width, scale)
    painter.setFont(_font(typeface)[0])
    painter.setPen(colour)
    painter.drawText(QPointF(), words)
    painter.restore()


def tooltip(heading: str, *lines: object) -> str:
    """Rich text in which every word, a layout's ids included, stays plain."""
    return "<br>".join([f"<qt><b>{escape(heading)}</b>", *(escape(str(line)) for line in lines)]) + "</qt>"
