"""Many people double-click everything. When the first click opens something, the second must not work it."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QWidget


class _SecondClickFilter(QObject):
    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonRelease:
            watched.removeEventFilter(self)
            self.deleteLater()
        return event.type() == QEvent.Type.MouseButtonDblClick


def ignore_second_click(clicked: QWidget) -> None:
    """In its window, if the next click there turns out to complete a double click."""
    if window := clicked.window().windowHandle():
        for earlier in window.findChildren(_SecondClickFilter):
            earlier.deleteLater()
        window.installEventFilter(_SecondClickFilter(window))
