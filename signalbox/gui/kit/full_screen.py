"""Filling the screen with a window, and going back."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget


def toggle_full_screen(window: QWidget) -> None:
    window.setWindowState(window.windowState() ^ Qt.WindowState.WindowFullScreen)


def add_full_screen_key(window: QWidget) -> None:
    QShortcut(QKeySequence("F11"), window).activated.connect(lambda: toggle_full_screen(window))
