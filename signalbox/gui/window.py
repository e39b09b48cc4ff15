"""The main window, which goes from the start screen to the desk, to the result and back."""

from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from signalbox.files.errors import InputError
from signalbox.gui import seeds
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
from signalbox.training.modes import Mode, usual_mode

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
        self._drill: Lesson | None = None
        self.desk: DeskScreen | None = None
        self.result: ResultScreen | None = None
        self.documents: DocumentsWindow | None = None
        stations = [load_layout(str(path)) for path in shipped_files("layouts").values()]
        self.start = StartScreen(self._course, stations, self.preferences)
        self.start.lesson_chosen.connect(self.begin)
        self.start.practice_chosen.connect(self.begin)
        self.start.documents_wanted.connect(self.open_documents)
        self.start.drill_wanted.connect(self._ask_for_drill)
        self.start.file_wanted.connect(self._choose_file)
        self.addWidget(self.start)
        self._take_its_place()

    def begin(
        self, subject: Lesson | Layout, with_timetable: bool = False, mode: Mode | None = None, seed: int | None = None
    ) -> None:
        """A lesson gets a fresh seed unless one is given. A drill was checked as it is written, so it gets none."""
        if seed is None:
            seed = seeds.fresh() if isinstance(subject, Lesson) and subject is not self._drill else 0
        attempt = Attempt(subject, seed, with_timetable)
        self.work(attempt, mode or usual_mode(attempt.lesson))

    def work(self, attempt: Attempt, mode: Mode) -> "DeskScreen":
        from signalbox.gui.office.screen import DeskScreen

        desk = DeskScreen(attempt, self.preferences, mode)
        desk.left.connect(self.show_start)
        desk.documents_wanted.connect(self.open_documents)
        desk.shift.ended.connect(self._show_result)
        # The blank that asks is on the desk that will be replaced.
        desk.side.briefing.terms.seed_chosen.connect(self._reseed, Qt.ConnectionType.QueuedConnection)
        self._go_to(desk)
        self.desk = desk
        return desk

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

    def _reseed(self, seed: int) -> None:
        if self.desk and not self.desk.shift.attempt.log:
            shift = self.desk.shift
            self.begin(shift.attempt.subject, mode=shift.mode, seed=seed)
            if shift.started:
                self.desk.shift.run()

    def _ask_for_drill(self) -> None:
        from signalbox.gui.drill_dialog import DrillDialog

        dialog = DrillDialog(self, self.start.station.options, self.start.station.value)
        dialog.made.connect(self._begin_drill)
        dialog.open()

    def _begin_drill(self, drill: Lesson) -> None:
        self._drill = drill
        self.begin(drill, mode=Mode.PRACTICE)

    def _show_result(self) -> None:
        assert self.desk is not None
        attempt, assistance = self.desk.shift.attempt, self.desk.shift.assistance
        following = next((later for lesson, later in pairwise(self._course) if lesson is attempt.subject), None)
        result = ResultScreen(attempt, following, assistance)
        result.retry_wanted.connect(partial(self.begin, attempt.subject, attempt.with_timetable, assistance.mode))
        result.lesson_chosen.connect(self.begin)
        result.left.connect(self.show_start)
        self._go_to(result)
        self.result = result

    def _choose_file(self) -> None:
        kinds = tr("Layouts and lessons (*.toml);;All files (*)")
        choose_file(self, tr("Open a layout or a lesson"), kinds, self.open_file)

    def _change_language(self) -> None:
        retranslate_within(self)
