"""The window that the `signalbox` command opens. It shows the porch until the main window is ready to fill it."""

from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QCloseEvent, QPaintEvent
from PySide6.QtWidgets import QStackedWidget

from signalbox.files.errors import InputError
from signalbox.gui.app.placement import make_main
from signalbox.gui.app.preloading import read_course, read_subject
from signalbox.gui.home.loading_screen import LoadingScreen
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.settings import UserSettings
from signalbox.records.location import ATTEMPT_SUFFIX

if TYPE_CHECKING:
    from signalbox.gui.app.main_window import MainWindow
    from signalbox.layout.loading import Layout
    from signalbox.training.attempt import Attempt
    from signalbox.training.lesson import Lesson

POLL_MS = 10


class StartupWindow(QStackedWidget):
    filled = Signal()

    def __init__(self, language: str | None = None, file: Path | None = None) -> None:
        """With a layout or a lesson, it opens straight on the desk."""
        super().__init__()
        self.preferences = Preferences(UserSettings(), language, self)
        self.main: MainWindow | None = None
        self.loading = LoadingScreen(file)
        self._file = file
        self._reading: Future[list[Lesson] | Lesson | Layout] | None = None
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._fill)
        make_main(self, self.preferences.settings)
        self.addWidget(self.loading)

    def attempt(self) -> "Attempt | None":
        desk = self.main.desk_in_use if self.main else None
        return desk.shift.attempt if desk else None

    def save_attempt(self) -> None:
        if self.main and self.main.saver:
            self.main.saver.save()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._reading is None:
            self._poll.start()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.main:
            self.main.closeEvent(event)

    def _fill(self) -> None:
        if self._reading is None:
            worker = ThreadPoolExecutor(1, "preloading")
            self._reading = worker.submit(self._read)
            worker.shutdown(wait=False)
        if not self._reading.done():
            return
        self._poll.stop()
        from signalbox.gui.app.main_window import MainWindow
        from signalbox.layout.loading import Layout

        found = self._reading.result()
        course = found if isinstance(found, list) else None
        self.main = main = MainWindow(preferences=self.preferences, course=course, frame=self)
        chosen = next((lesson for lesson in course or () if lesson.id == self.loading.chosen), None)
        subject = chosen if isinstance(found, list) else found
        if subject:
            main.begin(subject, with_timetable=isinstance(subject, Layout))
        else:
            main.open_start()
        self.setCurrentIndex(self.addWidget(main))
        self.removeWidget(self.loading)
        self.loading.deleteLater()
        if self._file and not subject:
            main.open_file(self._file)
        self.filled.emit()

    def _read(self) -> "list[Lesson] | Lesson | Layout":
        """Any other file is left to the start screen, which opens attempts and tells of mistakes."""
        if self._file and self._file.suffix.lower() != f".{ATTEMPT_SUFFIX}":
            with suppress(InputError):
                return read_subject(self._file)
        return read_course()
