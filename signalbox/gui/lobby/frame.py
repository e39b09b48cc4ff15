"""The window that the `signalbox` command opens. It shows the porch until the main window is ready to fill it."""

import gc
import importlib
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QKeySequence, QPaintEvent, QShortcut
from PySide6.QtWidgets import QStackedWidget, QWidget

from signalbox.gui.lobby.porch import Porch
from signalbox.gui.preferences import Preferences
from signalbox.gui.quadro.apart import toggle_full_screen
from signalbox.gui.settings import Settings
from signalbox.gui.theme import style_sheet

if TYPE_CHECKING:
    from signalbox.gui.window import Window
    from signalbox.training.attempt import Attempt
    from signalbox.training.lesson import Lesson

FIRST_SIZE = QSize(1500, 900)
POLL_MS = 10
# None of these imports Qt, whose classes are set up on first use and must be so on the interface thread.
_SLOW_IMPORTS = ("signalbox.training.attempt", "signalbox.records.store", "shapely")


def make_main(window: QWidget, settings: Settings) -> None:
    """The look, the place and the keys of a main window."""
    window.setStyleSheet(style_sheet())
    window.setWindowTitle("Signalbox")
    QShortcut(QKeySequence("F11"), window).activated.connect(lambda: toggle_full_screen(window))
    if not window.restoreGeometry(settings.arrangement("geometry")):
        window.resize(FIRST_SIZE.boundedTo(window.screen().availableSize()))
        if window.size() != FIRST_SIZE:
            window.setWindowState(Qt.WindowState.WindowMaximized)


def _read_course() -> "list[Lesson]":
    from signalbox.training.lesson import shipped_lessons

    for name in _SLOW_IMPORTS:
        importlib.import_module(name)
    return shipped_lessons()


class Frame(QStackedWidget):
    def __init__(self, language: str | None = None) -> None:
        super().__init__()
        self.preferences = Preferences(Settings(), language, self)
        self.main: Window | None = None
        self.porch = Porch()
        self._course: Future[list[Lesson]] | None = None
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._fill)
        make_main(self, self.preferences.settings)
        self.addWidget(self.porch)

    def attempt(self) -> "Attempt | None":
        desk = self.main.desk_in_use if self.main else None
        return desk.shift.attempt if desk else None

    def save_attempt(self) -> None:
        if self.main and self.main.keeper:
            self.main.keeper.save()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._course is None:
            self._poll.start()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.main:
            self.main.closeEvent(event)

    def _fill(self) -> None:
        if self._course is None:
            worker = ThreadPoolExecutor(1, "course")
            self._course = worker.submit(_read_course)
            worker.shutdown(wait=False)
        if not self._course.done():
            return
        self._poll.stop()
        from signalbox.gui.window import Window

        course = self._course.result()
        self.main = Window(preferences=self.preferences, course=course, frame=self)
        self.setCurrentIndex(self.addWidget(self.main))
        self.removeWidget(self.porch)
        self.porch.deleteLater()
        # All this lasts as long as the program, and going through it again would stall a click.
        gc.freeze()
        if chosen := next((lesson for lesson in course if lesson.id == self.porch.chosen), None):
            self.main.begin(chosen)
