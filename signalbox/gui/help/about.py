"""What the program is, and what it is not."""

from PySide6.QtWidgets import QWidget

from signalbox import __version__
from signalbox.gui.kit.dialogs import tell
from signalbox.i18n import joined, text

TAGLINE = text("A training simulator for the dirigente movimento, at an ACEI desk")
LIMITS = text(
    "A training aid based on the 2001 regulations and the ANSF draft. "
    "It is not today's RFI rulebook, and not certified equipment."
)
_SOURCES = text(
    "RCT is the Regolamento per la circolazione dei treni, D43 is RFI's Disposizione 43/2001, and TU is the ANSF draft "
    'Testo unico. A rule marked "practice" rests on secondary sources or on this program\'s own reading.'
)


def name_and_version() -> str:
    return f"Signalbox {__version__}"


def show_about(parent: QWidget) -> None:
    tell(parent, name_and_version(), joined((TAGLINE, LIMITS, _SOURCES), "\n\n"))
