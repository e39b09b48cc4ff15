"""The main window, which goes from the start screen to the desk, to the result, to the debrief and back."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QWidget
from shiboken6 import isValid

from signalbox.files.errors import InputError
from signalbox.gui.app.placement import make_main
from signalbox.gui.charts.loading import load_charts
from signalbox.gui.help.menu import add_help_key
from signalbox.gui.home.loading_screen import READING
from signalbox.gui.kit import seeds
from signalbox.gui.kit.background import delete_when_idle, import_in_background, opening, wait_for
from signalbox.gui.kit.dialogs import bring_forward, choose_file, confirm, show_input_error
from signalbox.gui.kit.double_click import ignore_second_click
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.rule_settings import rules_to_mark_by
from signalbox.gui.kit.settings import UserSettings
from signalbox.gui.kit.widgets import Notice, retranslate_within
from signalbox.gui.review.result import ResultScreen
from signalbox.gui.review.trainee_records import TraineeRecords
from signalbox.i18n import text, tr
from signalbox.layout.loading import Layout
from signalbox.records.location import ATTEMPT_SUFFIX
from signalbox.records.model import Circumstances, Entry
from signalbox.training.attempt import Attempt
from signalbox.training.course import lesson_after, open_lesson_or_layout
from signalbox.training.lesson import Lesson, shipped_lessons
from signalbox.training.modes import Mode, usual_mode

if TYPE_CHECKING:
    from signalbox.gui.classroom.class_entry import ClassEntry
    from signalbox.gui.classroom.class_screen import ClassScreen
    from signalbox.gui.desk.documents.window import DocumentsWindow
    from signalbox.gui.desk.screen import DeskScreen
    from signalbox.gui.editors.workshop.editors import Editors
    from signalbox.gui.editors.workshop.screen import WorkshopScreen
    from signalbox.gui.home.screen import StartScreen
    from signalbox.gui.review.attempt_saver import AttemptSaver
    from signalbox.gui.review.debrief import DebriefScreen
    from signalbox.gui.review.progress_screen import ProgressScreen
    from signalbox.records.recorder import Recorder

# The slowest of the modules behind each screen, among those that need no Qt.
CLASSROOM_NEEDS = ("signalbox.classroom.console", "signalbox.classroom.desk", "signalbox.classroom.handout")
WORKSHOP_NEEDS = (
    "signalbox.authoring.bundle",
    "signalbox.authoring.station.recovery",
    "signalbox.authoring.lesson.recovery",
)

_log = logging.getLogger(__name__)


class MainWindow(QStackedWidget):
    """A stack of screens, each imported and built when it is first opened. Leaving one saves what was done at it."""

    def __init__(
        self,
        language: str | None = None,
        preferences: Preferences | None = None,
        course: list[Lesson] | None = None,
        inside: QWidget | None = None,
    ) -> None:
        """Put inside another window, it leaves the choice of its first screen to that one."""
        super().__init__(inside)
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
        self.records.troubled.connect(self._log_trouble)
        self.trouble = Notice()
        self.trouble.setParent(self)
        add_help_key(self)
        self._lessons = course
        self._drill: Lesson | None = None
        self._trial: Lesson | Layout | None = None
        """What its author is trying out. No attempt at it is recorded."""
        self._tried_from: QWidget | None = None
        self.documents: DocumentsWindow | None = None
        if inside is None:
            make_main(self, self.preferences.settings)
            self.open_start()

    @property
    def desk_in_use(self) -> "DeskScreen | None":
        """Her own, or the one in a class."""
        return self.in_class.working if self.in_class else self.desk

    @property
    def course(self) -> list[Lesson]:
        self._lessons = self._lessons or wait_for(self, READING, shipped_lessons)
        return self._lessons

    @cached_property
    def start(self) -> "StartScreen":
        from signalbox.gui.home.screen import StartScreen

        start = StartScreen(self.course, self.preferences, self.records)
        start.lesson_chosen.connect(self.begin)
        start.practice_chosen.connect(self.begin)
        start.documents_wanted.connect(self.open_documents)
        start.drill_made.connect(self._begin_drill)
        start.tour_wanted.connect(self._tour)
        start.file_wanted.connect(self._choose_file)
        start.workshop_wanted.connect(self.open_workshop)
        start.join_wanted.connect(lambda: self.class_entry.ask_to_join())
        start.console_wanted.connect(lambda networked: self.class_entry.open_console(networked))
        start.what_next.resume_wanted.connect(self.resume)
        start.what_next.progress_wanted.connect(self.open_progress)
        self.addWidget(start)
        return start

    @cached_property
    def class_entry(self) -> "ClassEntry":
        words = opening(text("Classroom"))
        import_in_background(self, words, *CLASSROOM_NEEDS)
        load_charts(self, words)
        from signalbox.gui.classroom.class_entry import ClassEntry
        from signalbox.gui.classroom.trials import Trials

        class_entry = ClassEntry(self, self.preferences, self.records)
        class_entry.entered.connect(self._attend)
        class_entry.console_opened.connect(lambda console: Trials(console, partial(MainWindow, None, self.preferences)))
        return class_entry

    @cached_property
    def editors(self) -> "Editors":
        import_in_background(self, opening(text("Workshop")), *WORKSHOP_NEEDS)
        from signalbox.gui.editors.workshop.editors import Editors

        editors = Editors(self)
        editors.try_requested.connect(self.try_out)
        editors.saved.connect(self._read_library)
        return editors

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

    def begin(
        self, subject: Lesson | Layout, with_timetable: bool = False, mode: Mode | None = None, seed: int | None = None
    ) -> None:
        """A lesson gets a fresh seed unless one is given. A drill was checked as it is written, so it gets none."""
        if seed is None:
            seed = seeds.fresh() if isinstance(subject, Lesson) and subject is not self._drill else 0
        attempt = Attempt(subject, seed, with_timetable, rules_to_mark_by(self))
        circumstances = Circumstances(mode or usual_mode(attempt.lesson), drill=subject is self._drill)
        self._work_and_keep(self.records.recorder(attempt, circumstances))

    def try_out(self, subject: Lesson | Layout, editor: QWidget | None = None) -> None:
        """As it is written. Leaving the desk leads back to the workshop, and to the editor."""

        def go() -> None:
            # A copy, so that the same lesson chosen on the start screen is recorded as usual.
            self._trial, self._tried_from = copy(subject), editor
            self.begin(self._trial, isinstance(subject, Layout), seed=0)

        bring_forward(self.window())
        if self.in_class:
            confirm(
                self, text("Leave the class?"), text("Trying it takes this desk out of the class."), text("Leave"), go
            )
        elif self.saver:
            self._confirm_leaving(go)
        else:
            go()

    def resume(self, entry: Entry) -> None:
        from signalbox.records.recorder import Recorder

        with self._telling_of_mistakes():
            self._work_and_keep(Recorder.resume(self.records.store, entry.id))

    def work(self, attempt: Attempt, mode: Mode) -> "DeskScreen":
        """A desk whose attempt is not recorded, unless the caller sees to that."""
        from signalbox.gui.desk.screen import DeskScreen
        from signalbox.layout.geometry.board import lay_out_board

        _log.info("A desk for %s, seed %s, in %s mode", attempt.subject.id, attempt.seed, mode)
        wait_for(self, opening(attempt.layout.name), partial(lay_out_board, attempt.layout))
        desk = DeskScreen(attempt, self.preferences, mode)
        trial = attempt.subject is self._trial
        desk.left.connect(self._end_trial if trial else partial(self._confirm_leaving, self.show_start))
        desk.lesson_wanted.connect(lambda played: self.editors.lesson_from(played))
        desk.documents_wanted.connect(self.open_documents)
        desk.shift.ended.connect(self._show_result)
        # The blank that asks is on the desk that will be replaced.
        desk.side.briefing.terms.seed_chosen.connect(self._reseed, Qt.ConnectionType.QueuedConnection)
        self._go_to(desk)
        self.desk = desk
        if mode is not Mode.EXAM and not trial:
            desk.offer_tour()
        return desk

    def open_start(self) -> None:
        """For the first time. The records and her own files are slow to read, so the screen appears first."""
        self._go_to(self.start)
        QTimer.singleShot(0, self.records, self.records.reread)
        QTimer.singleShot(0, self, self._read_library)

    def show_start(self) -> None:
        self._go_to(self.start)
        self._read_library()
        self.records.reread()

    def open_workshop(self) -> None:
        editors = self.editors
        from signalbox.gui.editors.workshop.screen import WorkshopScreen

        workshop = WorkshopScreen(editors, self.course)
        workshop.left.connect(self.show_start)
        workshop.try_requested.connect(self.try_out)
        self._go_to(workshop)
        self.workshop = workshop

    def open_progress(self) -> None:
        load_charts(self, opening(text("Progress")))
        from signalbox.gui.review.progress_screen import ProgressScreen

        self.records.reread()
        progress = ProgressScreen(self.records.name, self.records.entries, self.course)
        progress.left.connect(self.show_start)
        progress.debrief_wanted.connect(self.open_debrief)
        progress.resume_wanted.connect(self.resume)
        self._go_to(progress)
        self.progress = progress

    def open_debrief(self, entry: Entry) -> None:
        from signalbox.gui.review.debrief import DebriefScreen
        from signalbox.gui.review.recorded_attempt import RecordedAttempt

        with self._telling_of_mistakes():
            self._show_debrief(DebriefScreen(RecordedAttempt(self.records.store, entry.id)))

    def open_file(self, path: Path) -> None:
        with self._telling_of_mistakes():
            if path.suffix.lower() == f".{ATTEMPT_SUFFIX}":
                from signalbox.gui.review.handed_in import HandedInScreen

                self._show_debrief(HandedInScreen(path, self.records, self.course))
            elif isinstance(subject := self._read(path), Lesson):
                self.begin(subject)
            else:
                self.start.add_station(subject)

    def open_documents(self, layout: Layout) -> None:
        from signalbox.gui.desk.documents.window import DocumentsWindow

        if self.documents and self.documents.station is not layout:
            self.documents.deleteLater()
            self.documents = None
        self.documents = self.documents or DocumentsWindow(layout, self)
        self.documents.show()
        self.documents.raise_()
        self.documents.activateWindow()

    def _read_library(self) -> None:
        self.start.show_library()
        self.start.show_rules(rules_to_mark_by(None))

    def _end_trial(self) -> None:
        self.open_workshop()
        if self._tried_from and isValid(self._tried_from):
            bring_forward(self._tried_from)

    def _attend(self, screen: "ClassScreen") -> None:
        screen.left.connect(self.show_start)
        screen.documents_wanted.connect(self.open_documents)
        self._go_to(screen)
        self.in_class = screen

    def _work_and_keep(self, recorder: "Recorder") -> None:
        from signalbox.gui.review.attempt_saver import AttemptSaver

        attempt, circumstances = recorder.attempt, recorder.circumstances
        if circumstances.drill and isinstance(attempt.subject, Lesson):
            self._drill = attempt.subject
        shift = self.work(attempt, circumstances.mode).shift
        shift.hints_used, shift.show_me_used = circumstances.hints, circumstances.shown
        if attempt.subject is not self._trial:
            self.saver = AttemptSaver(shift, self.records, recorder)

    def _reseed(self, seed: int) -> None:
        if self.desk and not self.desk.shift.attempt.log:
            shift = self.desk.shift
            self.begin(shift.attempt.subject, mode=shift.mode, seed=seed)
            if shift.started:
                self.desk.shift.run()

    def _begin_drill(self, drill: Lesson) -> None:
        self._drill = drill
        self.begin(drill, mode=Mode.PRACTICE)

    def _show_result(self) -> None:
        assert self.desk is not None
        attempt, assistance = self.desk.shift.attempt, self.desk.shift.assistance
        recorder = self.saver.recorder if self.saver else self.records.recorder(attempt, Circumstances())
        recorder.note_help(assistance)
        trial = attempt.subject is self._trial
        name = attempt.lesson.id if attempt.lesson and not trial else None
        following = lesson_after(self.course, name) if name else None
        result = ResultScreen(attempt, following, recorder.circumstances)
        result.debrief_wanted.connect(partial(self._debrief_just_played, recorder))
        result.retry_wanted.connect(partial(self.begin, attempt.subject, attempt.with_timetable, assistance.mode))
        result.lesson_chosen.connect(self.begin)
        result.left.connect(self._end_trial if trial else self.show_start)
        if trial:
            result.home.say(text("Back"))
        result.save_lesson.setVisible(attempt.lesson is None)
        result.save_lesson.clicked.connect(lambda: self.editors.lesson_from(attempt))
        self._go_to(result)
        self.result = result

    def _debrief_just_played(self, recorder: "Recorder") -> None:
        from signalbox.gui.review.debrief import DebriefScreen
        from signalbox.gui.review.recorded_attempt import RecordedAttempt

        with self._telling_of_mistakes():
            self._show_debrief(DebriefScreen(RecordedAttempt(*self.records.holding(recorder))))

    def _show_debrief(self, debrief: "DebriefScreen") -> None:
        from_the_start = self.result is None and self.progress is None
        debrief.branch_wanted.connect(self._branch)
        self._lay_over(debrief)
        if from_the_start:
            debrief.left.connect(self.show_start)

    def _branch(self, time_ms: int) -> None:
        assert self.debrief is not None
        from signalbox.training.review.replay import branch

        stored = self.debrief.recorded.stored
        entry, drill = stored.entry, stored.entry.circumstances.drill
        with self._telling_of_mistakes():
            attempt = wait_for(self, opening(entry.name), lambda: branch(*stored.transcript.opened(), time_ms))
            circumstances = Circumstances(branched_from=entry.uid, branched_at_ms=attempt.now_ms, drill=drill)
            self._work_and_keep(self.records.recorder(attempt, circumstances))

    def _read(self, path: Path) -> Lesson | Layout:
        return wait_for(self, opening(path.name), partial(open_lesson_or_layout, path))

    def _tour(self) -> None:
        self.begin(self.course[0])
        if self.desk:
            self.desk.start_tour()

    def _choose_file(self) -> None:
        kinds = tr("Layouts, lessons and attempts (*.toml *.attempt);;All files (*)")
        choose_file(self, tr("Open a file"), kinds, self.open_file)

    def _go_to(self, screen: QWidget) -> None:
        """Those that have a name here are thrown away."""
        _log.info("Showing %s", type(screen).__name__)
        self._stop_work()
        if self.saver:
            self.saver.save()
        if self.indexOf(screen) < 0:
            self.addWidget(screen)
        self.setCurrentWidget(screen)
        ignore_second_click(self)
        for old in filter(None, (self.desk, self.result, self.debrief, self.progress, self.in_class, self.workshop)):
            self.removeWidget(old)
            delete_when_idle(old)
        self.desk = self.result = self.debrief = self.progress = self.saver = self.in_class = self.workshop = None

    def _lay_over(self, debrief: "DebriefScreen") -> None:
        """Leaving it leads back to the screen that it was opened from."""
        load_charts(self, opening(debrief.recorded.entry.name))
        debrief.left.connect(partial(self._take_off, self.currentWidget()))
        _log.info("Showing %s", type(debrief).__name__)
        self.setCurrentIndex(self.addWidget(debrief))
        ignore_second_click(self)
        self.debrief = debrief

    def _take_off(self, earlier: QWidget | None) -> None:
        if self.debrief and earlier:
            self.setCurrentWidget(earlier)
            ignore_second_click(self)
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

    def _log_trouble(self) -> None:
        _log.warning("Records: %s", self.records.trouble or "saving again")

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
