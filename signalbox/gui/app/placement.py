"""What makes a widget the program's main window."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QWidget

from signalbox.gui.kit.full_screen import add_full_screen_key
from signalbox.gui.kit.settings import UserSettings
from signalbox.gui.kit.theme import style_sheet

FIRST_SIZE = QSize(1500, 900)


def make_main(window: QWidget, settings: UserSettings) -> None:
    """The look, the place and the keys of a main window."""
    window.setStyleSheet(style_sheet())
    window.setWindowTitle("Signalbox")
    add_full_screen_key(window)
    if not window.restoreGeometry(settings.arrangement("geometry")):
        window.resize(FIRST_SIZE.boundedTo(window.screen().availableSize()))
        if window.size() != FIRST_SIZE:
            window.setWindowState(Qt.WindowState.WindowMaximized)
