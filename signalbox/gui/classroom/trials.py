"""Where a lesson that is being written at the console is tried."""

from collections.abc import Callable
from functools import cached_property
from typing import Protocol

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from signalbox.gui.classroom.console_window import ConsoleWindow
from signalbox.layout.loading import Layout
from signalbox.training.lesson import Lesson


class TrialWindow(Protocol):
    def try_out(self, subject: Lesson | Layout, editor: QWidget | None = None) -> None: ...


class Trials(QObject):
    """In a main window of their own, since the console may have none, or one that sits in the class."""

    def __init__(self, console: ConsoleWindow, new_window: Callable[[], TrialWindow]) -> None:
        super().__init__(console)
        self._new_window = new_window
        console.try_requested.connect(self._try_out)

    @cached_property
    def window(self) -> TrialWindow:
        return self._new_window()

    def _try_out(self, subject: Lesson | Layout, editor: QWidget | None) -> None:
        self.window.try_out(subject, editor)
