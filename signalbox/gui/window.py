"""The main window, which goes from the start screen to the desk, to the result and back."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from signalbox.files.errors import InputError
from signalbox.gui.dialogs import choose_file, show_input_error
from signalbox.gui.preferences import Preferences
from signalbox.gui.result import ResultScreen
from signalbox.gui.settings import Settings
from signalbox.gui.start import StartScreen
from signalbox.gui.theme import style_sheet
from signalbox.gui.widgets import retranslate_within
from signalbox.i18n import tr
from signalbox.layout.loading import Layout, load_layout
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.course import open_lesson_or_layout
from signalbox.training.lesson import Lesson, shipped_lessons

if TYPE_CHECKING:
    from signalbox.gui.documents.window import DocumentsWindow
    from signalbox.gui.office.screen import DeskScreen

FIRST_SIZE = QSize(1500, 900)


class Window(QStackedWidget):
    """The screens that draw a plan are imported when they are first opened, since they bring in shapely."""

    def __init__(self, language: str | None = None) -> None:
        super().__init__()
        self._settings = Settings()
        self.preferences = Preferences(self._settings, language, self)
        self.preferences.language_changed.connect(self._change_language)
        self.setStyleSheet(style_sheet())
        self.setWindowTitle("Signalbox")
        self._course = shipped_lessons()
        self.desk: DeskScreen | None = None
        self.result: ResultScreen | None = None
        self.documents: DocumentsWindow | None = None
        stations = [load_layout(str(path)) for path in shipped_files("layouts").values()]
        self.start = StartScreen(self._course, stations, self.preferences)
        self.start.lesson_chosen.connect(self.begin)
        self.start.practice_chosen.connect(self.begin)
        self.start.documents_wanted.connect(self.open_documents)
        self.start.file_wanted.connect(self._choose_file)
        self.addWidget(self.start)
        self._take_its_place()

    def begin(self, subject: Lesson | Layout, with_timetable: bool = False) -> None:
        from signalbox.gui.office.screen import DeskScreen

        attempt = Attempt(subject, with_timetable=with_timetable)
        desk = DeskScreen(attempt, self.preferences)
        desk.left.connect(self.show_start)
        desk.documents_wanted.connect(self.open_documents)
        desk.shift.ended.connect(partial(self._show_result, attempt, with_timetable))
        self._go_to(desk)
        self.desk = desk

    def show_start(self) -> None:
        self._go_to(self.start)

    def open_file(self, path: Path) -> None:
        try:
            subject = open_lesson_or_layout(path)
        except InputError as error:
            show_input_error(self, error)
            return
        if isinstance(subject, Lesson):
            self.begin(subject)
        else:
            self.start.add_station(subject)

    def open_documents(self, layout: Layout) -> None:
        from signalbox.gui.documents.window import DocumentsWindow

        if self.documents and self.documents.station is not layout:
            self.documents.deleteLater()
            self.documents = None
        self.documents = self.documents or DocumentsWindow(layout, self)
        self.documents.show()
        self.documents.raise_()
        self.documents.activateWindow()

    def closeEvent(self, event: QCloseEvent) -> None:
        self._settings.geometry = self.saveGeometry()
        if self.desk and self.desk.shift.attempt.log and event.spontaneous():
            event.ignore()
            self.desk.confirm_leaving(self.close)
        elif self.desk:
            self.desk.shift.stop()

    def _take_its_place(self) -> None:
        if not self.restoreGeometry(self._settings.geometry):
            room = self.screen().availableSize()
            self.resize(FIRST_SIZE.boundedTo(room))
            if self.size() != FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    def _go_to(self, screen: QWidget) -> None:
        if self.desk:
            self.desk.shift.stop()
        if screen is not self.start:
            self.addWidget(screen)
        self.setCurrentWidget(screen)
        for old in filter(None, (self.desk, self.result)):
            self.removeWidget(old)
            old.deleteLater()
        self.desk = self.result = None

    def _show_result(self, attempt: Attempt, with_timetable: bool) -> None:
        later = self._course[self._course.index(attempt.lesson) + 1 :] if attempt.lesson in self._course else []
        result = ResultScreen(attempt, next(iter(later), None))
        result.retry_wanted.connect(partial(self.begin, attempt.lesson or attempt.layout, with_timetable))
        result.lesson_chosen.connect(self.begin)
        result.left.connect(self.show_start)
        self._go_to(result)
        self.result = result

    def _choose_file(self) -> None:
        kinds = tr("Layouts and lessons (*.toml);;All files (*)")
        choose_file(self, tr("Open a layout or a lesson"), kinds, self.open_file)

    def _change_language(self) -> None:
        retranslate_within(self)
