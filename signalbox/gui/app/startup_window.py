"""The window that the `signalbox` command opens. It shows the loading screen until the main window can fill it."""

import importlib
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtGui import QCloseEvent, QPaintEvent
from PySide6.QtWidgets import QStackedWidget

from signalbox.files.errors import InputError
from signalbox.gui.app.placement import make_main
from signalbox.gui.home.loading_screen import LoadingScreen
from signalbox.gui.kit.background import JobWatcher
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.settings import UserSettings
from signalbox.records.location import ATTEMPT_SUFFIX

if TYPE_CHECKING:
    from signalbox.gui.app.main_window import MainWindow
    from signalbox.layout.loading import Layout
    from signalbox.training.attempt import Attempt
    from signalbox.training.lesson import Lesson


class StartupWindow(QStackedWidget):
    def __init__(self, language: str | None = None, file: Path | None = None) -> None:
        """With a layout or a lesson, it opens straight on the desk."""
        super().__init__()
        self.preferences = Preferences(UserSettings(), language, self)
        self.main: MainWindow | None = None
        self.loading = LoadingScreen(file)
        self._file, self._begun = file, False
        self._reading = JobWatcher(self)
        self._reading.done.connect(self._fill)
        make_main(self, self.preferences.settings)
        self.addWidget(self.loading)

    def attempt(self) -> "Attempt | None":
        desk = self.main.desk_in_use if self.main else None
        return desk.shift.attempt if desk else None

    def save_attempt(self) -> None:
        if self.main and self.main.saver:
            self.main.saver.save()

    def paintEvent(self, event: QPaintEvent) -> None:
        # Begun any sooner, the reading would slow the window's first appearance.
        if not self._begun:
            self._begun = True
            self._reading.start(partial(_read, self._file))

    def closeEvent(self, event: QCloseEvent) -> None:
        self._reading.abandon()
        if self.main:
            self.main.closeEvent(event)

    def _fill(self, found: "list[Lesson] | Lesson | Layout") -> None:
        from signalbox.gui.app.main_window import MainWindow
        from signalbox.layout.loading import Layout

        course = found if isinstance(found, list) else None
        self.main = main = MainWindow(preferences=self.preferences, course=course, inside=self)
        if isinstance(found, list):
            main.open_start()
        else:
            main.begin(found, with_timetable=isinstance(found, Layout))
        self.setCurrentIndex(self.addWidget(main))
        self.removeWidget(self.loading)
        self.loading.deleteLater()
        if self._file and isinstance(found, list):
            main.open_file(self._file)


def _read(file: Path | None) -> "list[Lesson] | Lesson | Layout":
    """The file, or else the course: the start screen opens attempts, and tells of a file's mistakes.

    It imports the core too, which is most of the wait, but none of Qt, whose classes belong to the interface thread.
    """
    from signalbox.layout.geometry.board import lay_out_board
    from signalbox.training.course import open_lesson_or_layout
    from signalbox.training.lesson import Lesson, shipped_lessons

    importlib.import_module("signalbox.records.recorder")
    if file and file.suffix.lower() != f".{ATTEMPT_SUFFIX}":
        with suppress(InputError):
            subject = open_lesson_or_layout(file)
            # The desk then finds its board in a cache.
            lay_out_board(subject.layout if isinstance(subject, Lesson) else subject)
            return subject
    return shipped_lessons()
