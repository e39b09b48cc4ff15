"""The window's own light colours, lettering and icons, which no system theme changes."""

from enum import StrEnum
from functools import cache
from string import Template

from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from signalbox.shipped import shipped_folder

# The first two tell the I of signal Ie from the l of key Tl.
FONT_FAMILIES = ["Tahoma", "Noto Sans", "Liberation Sans", "Nimbus Sans", "DejaVu Sans"]


class Tone(StrEnum):
    """assets/window.qss knows each by its name in lower case."""

    INK = "#1d2422"
    MUTED = "#55615b"
    FAINT = "#8d9791"
    RULE = "#d2d8d1"
    GROUND = "#f0f2ee"
    SLATE = "#2f3833"
    PAPER = "#fbf6df"
    PEN = "#1c3f94"
    ACCENT = "#1f4f93"
    AMBER = "#ffc94a"
    GOOD = "#1c6e42"
    BAD = "#b0261c"
    WHITE = "#ffffff"


def apply_theme(application: QApplication) -> None:
    application.setStyle("Fusion")
    application.setPalette(_palette())
    font = QFont(FONT_FAMILIES)
    font.setPixelSize(13)
    application.setFont(font)


def style_sheet() -> str:
    assets = shipped_folder("assets")
    names = {tone.name.lower(): tone.value for tone in Tone}
    sheet = Template((assets / "window.qss").read_text(encoding="utf-8"))
    return sheet.substitute(names, icons=(assets / "icons").as_posix())


@cache
def icon(name: str, tone: Tone = Tone.INK) -> QIcon:
    """One of assets/icons, in one colour."""
    drawing = (shipped_folder("assets") / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", tone.encode())
    pixmap = QPixmap(64, 64)
    pixmap.fill(QColor(0, 0, 0, 0))
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing).render(painter)
    return QIcon(pixmap)


def _palette() -> QPalette:
    """Every role is set, since one that is not would come from the system."""
    role = QPalette.ColorRole
    lettering = (role.WindowText, role.Text, role.ButtonText)
    colours: dict[QPalette.ColorRole, str] = {
        **dict.fromkeys((*lettering, role.ToolTipText, role.HighlightedText, role.Shadow), Tone.INK),
        **dict.fromkeys((role.Window, role.Button, role.Midlight), Tone.GROUND),
        **dict.fromkeys((role.Base, role.Light, role.BrightText), Tone.WHITE),
        **dict.fromkeys((role.Link, role.LinkVisited, role.Accent), Tone.ACCENT),
        role.AlternateBase: "#f7f8f5",
        role.ToolTipBase: Tone.PAPER,
        role.PlaceholderText: "#6f7a74",
        role.Highlight: "#c9dcf7",
        role.Mid: "#aab4ad",
        role.Dark: Tone.FAINT,
    }
    palette = QPalette()
    for name, colour in colours.items():
        palette.setColor(name, QColor(colour))
    for name in lettering:
        palette.setColor(QPalette.ColorGroup.Disabled, name, QColor(Tone.FAINT))
    return palette
