"""The stack of the main window's screens. Leaving one, or closing the window, first saves what was done at it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from signalbox.files.errors import InputError
from signalbox.gui.kit.dialogs import confirm, show_input_error
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.settings import UserSettings
from signalbox.gui.kit.widgets import Notice, retranslate_within
from signalbox.gui.review.trainee_records import TraineeRecords
from signalbox.i18n import text

if TYPE_CHECKING:
    from signalbox.gui.classroom.class_screen import ClassScreen
    from signalbox.gui.desk.screen import DeskScreen
    from signalbox.gui.editors.workshop.screen import WorkshopScreen
    from signalbox.gui.review.attempt_saver import AttemptSaver
    from signalbox.gui.review.debrief import DebriefScreen
    from signalbox.gui.review.progress_screen import ProgressScreen
    from signalbox.gui.review.result import ResultScreen


class Screens(QStackedWidget):
    def __init__(self, language: str | None, preferences: Preferences | None, frame: QWidget | None) -> None:
        super().__init__(frame)
        self.preferences = preferences or Preferences(UserSettings(), language, self)
        self.preferences.language_changed.connect(self._change_language)
        self.workshop: WorkshopScreen | None = None
        self.desk: DeskScreen | None = None
        self.result: ResultScreen | None = None
        self.debrief: DebriefScreen | None = None
        self.progress: ProgressScreen | None = None
        self.saver: AttemptSaver | None = None
        self.in_class: ClassScreen | None = None
        self.records = TraineeRecords(self)
        self.records.troubled.connect(self._show_trouble)
        self.trouble = Notice()
        self.trouble.setParent(self)

    @property
    def desk_in_use(self) -> "DeskScreen | None":
        """Her own, or the one in a class."""
        return self.in_class.working if self.in_class else self.desk

    def closeEvent(self, event: QCloseEvent) -> None:
        self.preferences.settings.keep_arrangement("geometry", self.window().saveGeometry())
        if self.saver:
            self.saver.save()
        if event.spontaneous() and self.records.at_risk():
            event.ignore()
            words = text("Some of your work could not be saved, and will be lost.")
            confirm(self, text("Close Signalbox?"), words, text("Close"), self.window().close)
            return
        self._stop_work()
        self.records.close()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_trouble()

    def _go_to(self, screen: QWidget) -> None:
        """Those that have a name here are thrown away."""
        self._stop_work()
        if self.saver:
            self.saver.save()
        if self.indexOf(screen) < 0:
            self.addWidget(screen)
        self.setCurrentWidget(screen)
        for old in filter(None, (self.desk, self.result, self.debrief, self.progress, self.in_class, self.workshop)):
            self.removeWidget(old)
            old.deleteLater()
        self.desk = self.result = self.debrief = self.progress = self.saver = self.in_class = self.workshop = None

    def _lay_over(self, debrief: "DebriefScreen") -> None:
        """Leaving it leads back to the screen that it was opened from."""
        debrief.left.connect(partial(self._take_off, self.currentWidget()))
        self.setCurrentIndex(self.addWidget(debrief))
        self.debrief = debrief

    def _take_off(self, earlier: QWidget | None) -> None:
        if self.debrief and earlier:
            self.setCurrentWidget(earlier)
            self.removeWidget(self.debrief)
            self.debrief.deleteLater()
            self.debrief = None

    def _stop_work(self) -> None:
        if self.desk:
            self.desk.shift.stop()
        if self.in_class:
            self.in_class.leave()

    def _confirm_leaving(self, leave: Callable[[], object]) -> None:
        if self.desk and self.desk.shift.attempt.log and not (self.saver and self.records.safe):
            words = text("What you have done is not saved, and may be lost.")
            confirm(self, text("Leave this attempt?"), words, text("Leave"), leave)
        else:
            leave()

    @contextmanager
    def _telling_of_mistakes(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            show_input_error(self, error)

    def _show_trouble(self) -> None:
        """Above whichever screen is in view."""
        if trouble := self.records.trouble:
            self.trouble.refuse(trouble)
            self.trouble.setGeometry(0, 0, self.width(), self.trouble.heightForWidth(self.width()))
        else:
            self.trouble.hide()
        self.setContentsMargins(0, self.trouble.height() if trouble else 0, 0, 0)

    def _change_language(self) -> None:
        retranslate_within(self)
        self._show_trouble()
