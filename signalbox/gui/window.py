"""The main window, which goes from the start screen to the desk, to the result, to the debrief and back."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from functools import cached_property, partial
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QWidget
from shiboken6 import isValid

from signalbox.files.errors import InputError
from signalbox.gui import seeds
from signalbox.gui.dialogs import bring_forward, choose_file, confirm, show_input_error
from signalbox.gui.first_day.menu import add_help_key
from signalbox.gui.lobby.frame import make_main
from signalbox.gui.preferences import Preferences
from signalbox.gui.result import ResultScreen
from signalbox.gui.settings import Settings
from signalbox.gui.start import StartScreen
from signalbox.gui.study.logbook import Logbook
from signalbox.gui.waiting import wait_for
from signalbox.gui.widgets import Notice, retranslate_within
from signalbox.gui.workshop.marking import rules_to_mark_by
from signalbox.i18n import text, tr
from signalbox.layout.loading import Layout, load_layout
from signalbox.records.location import ATTEMPT_SUFFIX
from signalbox.records.model import Circumstances, Entry
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.course import open_lesson_or_layout
from signalbox.training.lesson import Lesson, shipped_lessons
from signalbox.training.modes import Mode, usual_mode
from signalbox.training.review.mastery import Revision

if TYPE_CHECKING:
    from signalbox.gui.classroom.class_screen import ClassScreen
    from signalbox.gui.classroom.doorway import Doorway
    from signalbox.gui.documents.window import DocumentsWindow
    from signalbox.gui.drill_dialog import DrillDialog
    from signalbox.gui.office.screen import DeskScreen
    from signalbox.gui.study.debrief import DebriefScreen
    from signalbox.gui.study.keeper import Keeper
    from signalbox.gui.study.progress_screen import ProgressScreen
    from signalbox.gui.workshop.editors import Editors
    from signalbox.gui.workshop.screen import WorkshopScreen
    from signalbox.records.recorder import Recorder


class Window(QStackedWidget):
    """The screens that draw a plan or a chart are imported when they are first opened, for a quick start."""

    def __init__(
        self,
        language: str | None = None,
        preferences: Preferences | None = None,
        course: list[Lesson] | None = None,
        frame: QWidget | None = None,
    ) -> None:
        """With no frame to fill, it is a main window by itself."""
        super().__init__(frame)
        self.preferences = preferences or Preferences(Settings(), language, self)
        self.preferences.language_changed.connect(self._change_language)
        if frame is None:
            make_main(self, self.preferences.settings)
        add_help_key(self)
        self._course = course or shipped_lessons()
        self._drill: Lesson | None = None
        self._trial: Lesson | Layout | None = None
        """What its author is trying out. No attempt at it is recorded."""
        self._tried_from: QWidget | None = None
        self.workshop: WorkshopScreen | None = None
        self.desk: DeskScreen | None = None
        self.result: ResultScreen | None = None
        self.debrief: DebriefScreen | None = None
        self.progress: ProgressScreen | None = None
        self.keeper: Keeper | None = None
        self.in_class: ClassScreen | None = None
        self.logbook = Logbook(self)
        self.logbook.troubled.connect(self._show_trouble)
        self.trouble = Notice()
        self.trouble.setParent(self)
        self._painted = False
        self.documents: DocumentsWindow | None = None
        opened = {lesson.layout.id: lesson.layout for lesson in self._course}
        stations = [opened.get(name) or load_layout(str(path)) for name, path in shipped_files("layouts").items()]
        self.start = StartScreen(self._course, stations, self.preferences, self.logbook)
        self.start.lesson_chosen.connect(self.begin)
        self.start.practice_chosen.connect(self.begin)
        self.start.documents_wanted.connect(self.open_documents)
        self.start.drill_wanted.connect(self._ask_for_drill)
        self.start.tour_wanted.connect(self._tour)
        self.start.file_wanted.connect(self._choose_file)
        self.start.workshop_wanted.connect(self.open_workshop)
        self.start.join_wanted.connect(lambda: self.doorway.ask_to_join())
        self.start.console_wanted.connect(lambda networked: self.doorway.open_console(networked))
        self.start.what_next.resume_wanted.connect(self.resume)
        self.start.what_next.drill_chosen.connect(self._revise)
        self.start.what_next.progress_wanted.connect(self.open_progress)
        self.addWidget(self.start)

    @property
    def desk_in_use(self) -> "DeskScreen | None":
        """Her own, or the one in a class."""
        return self.in_class.working if self.in_class else self.desk

    @cached_property
    def doorway(self) -> "Doorway":
        from signalbox.gui.classroom.doorway import Doorway

        doorway = Doorway(self, self.preferences, self.logbook)
        doorway.entered.connect(self._attend)
        return doorway

    @cached_property
    def editors(self) -> "Editors":
        from signalbox.gui.workshop.editors import Editors

        editors = Editors(self)
        editors.try_requested.connect(self.try_out)
        editors.saved.connect(self._read_library)
        return editors

    def begin(
        self, subject: Lesson | Layout, with_timetable: bool = False, mode: Mode | None = None, seed: int | None = None
    ) -> None:
        """A lesson gets a fresh seed unless one is given. A drill was checked as it is written, so it gets none."""
        if seed is None:
            seed = seeds.fresh() if isinstance(subject, Lesson) and subject is not self._drill else 0
        attempt = Attempt(subject, seed, with_timetable, rules_to_mark_by(self))
        circumstances = Circumstances(mode or usual_mode(attempt.lesson), drill=subject is self._drill)
        self._work_and_keep(self.logbook.recorder(attempt, circumstances))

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
        elif self.keeper:
            self._confirm_leaving(go)
        else:
            go()

    def resume(self, entry: Entry) -> None:
        from signalbox.records.recorder import Recorder

        with self._telling_of_mistakes():
            self._work_and_keep(Recorder.resume(self.logbook.store, entry.id))

    def work(self, attempt: Attempt, mode: Mode) -> "DeskScreen":
        """A desk whose attempt is not recorded, unless the caller sees to that."""
        from signalbox.gui.office.screen import DeskScreen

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

    def show_start(self) -> None:
        self._go_to(self.start)
        self._read_library()
        self.logbook.reread()

    def open_workshop(self) -> None:
        from signalbox.gui.workshop.screen import WorkshopScreen

        workshop = WorkshopScreen(self.editors, self._course)
        workshop.left.connect(self.show_start)
        workshop.try_requested.connect(self.try_out)
        self._go_to(workshop)
        self.workshop = workshop

    def open_progress(self) -> None:
        from signalbox.gui.study.progress_screen import ProgressScreen

        self.logbook.reread()
        progress = ProgressScreen(self.logbook.name, self.logbook.entries, self._course)
        progress.left.connect(self.show_start)
        progress.debrief_wanted.connect(self.open_debrief)
        progress.resume_wanted.connect(self.resume)
        self._go_to(progress)
        self.progress = progress

    def open_debrief(self, entry: Entry) -> None:
        from signalbox.gui.study.case import Case
        from signalbox.gui.study.debrief import DebriefScreen

        with self._telling_of_mistakes():
            self._show_debrief(DebriefScreen(Case(self.logbook.store, entry.id)))

    def open_file(self, path: Path) -> None:
        with self._telling_of_mistakes():
            if path.suffix.lower() == f".{ATTEMPT_SUFFIX}":
                from signalbox.gui.study.handed_in import HandedInScreen

                self._show_debrief(HandedInScreen(path, self.logbook, self._course))
            elif isinstance(subject := self._read(path), Lesson):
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
        self.preferences.settings.keep_arrangement("geometry", self.window().saveGeometry())
        if self.keeper:
            self.keeper.save()
        if event.spontaneous() and self.logbook.at_risk():
            event.ignore()
            words = text("Some of your work could not be saved, and will be lost.")
            confirm(self, text("Close Signalbox?"), words, text("Close"), self.window().close)
            return
        if self.desk:
            self.desk.shift.stop()
        if self.in_class:
            self.in_class.leave()
        self.logbook.close()

    def paintEvent(self, event: QPaintEvent) -> None:
        # The records are slow to load, so the window appears first.
        if not self._painted:
            self._painted = True
            QTimer.singleShot(0, self.logbook, self.logbook.reread)
            QTimer.singleShot(0, self, self._read_library)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_trouble()

    def _go_to(self, screen: QWidget) -> None:
        if self.desk:
            self.desk.shift.stop()
        if self.keeper:
            self.keeper.save()
        if self.in_class:
            self.in_class.leave()
        if screen is not self.start:
            self.addWidget(screen)
        self.setCurrentWidget(screen)
        for old in filter(None, (self.desk, self.result, self.debrief, self.progress, self.in_class, self.workshop)):
            self.removeWidget(old)
            old.deleteLater()
        self.desk = self.result = self.debrief = self.progress = self.keeper = self.in_class = self.workshop = None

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
        from signalbox.gui.study.keeper import Keeper

        attempt, circumstances = recorder.attempt, recorder.circumstances
        if circumstances.drill and isinstance(attempt.subject, Lesson):
            self._drill = attempt.subject
        shift = self.work(attempt, circumstances.mode).shift
        shift.hints_used, shift.show_me_used = circumstances.hints, circumstances.shown
        if attempt.subject is not self._trial:
            self.keeper = Keeper(shift, self.logbook, recorder)

    def _confirm_leaving(self, leave: Callable[[], object]) -> None:
        if self.desk and self.desk.shift.attempt.log and not (self.keeper and self.logbook.safe):
            words = text("What you have done is not saved, and may be lost.")
            confirm(self, text("Leave this attempt?"), words, text("Leave"), leave)
        else:
            leave()

    def _show_trouble(self) -> None:
        """Above whichever screen is in view."""
        if trouble := self.logbook.trouble:
            self.trouble.refuse(trouble)
            self.trouble.setGeometry(0, 0, self.width(), self.trouble.heightForWidth(self.width()))
        else:
            self.trouble.hide()
        self.setContentsMargins(0, self.trouble.height() if trouble else 0, 0, 0)

    @contextmanager
    def _telling_of_mistakes(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            show_input_error(self, error)

    def _reseed(self, seed: int) -> None:
        if self.desk and not self.desk.shift.attempt.log:
            shift = self.desk.shift
            self.begin(shift.attempt.subject, mode=shift.mode, seed=seed)
            if shift.started:
                self.desk.shift.run()

    def _ask_for_drill(self) -> "DrillDialog":
        from signalbox.gui.drill_dialog import DrillDialog

        dialog = DrillDialog(self, self.start.station.options, self.start.station.value)
        dialog.made.connect(self._begin_drill)
        dialog.open()
        return dialog

    def _revise(self, revision: Revision) -> None:
        dialog = self._ask_for_drill()
        dialog.station.choose(revision.layout)
        dialog.topic.choose(revision.topic)
        dialog.difficulty.choose(revision.difficulty)
        dialog.make.click()

    def _begin_drill(self, drill: Lesson) -> None:
        self._drill = drill
        self.begin(drill, mode=Mode.PRACTICE)

    def _show_result(self) -> None:
        assert self.desk is not None
        attempt, assistance = self.desk.shift.attempt, self.desk.shift.assistance
        recorder = self.keeper.recorder if self.keeper else self.logbook.recorder(attempt, Circumstances())
        recorder.note_help(assistance)
        trial = attempt.subject is self._trial
        name = attempt.lesson.id if attempt.lesson and not trial else None
        following = next((later for lesson, later in pairwise(self._course) if lesson.id == name), None)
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
        from signalbox.gui.study.case import Case
        from signalbox.gui.study.debrief import DebriefScreen

        with self._telling_of_mistakes():
            self._show_debrief(DebriefScreen(Case(*self.logbook.holding(recorder), recorder.attempt)))

    def _show_debrief(self, debrief: "DebriefScreen") -> None:
        """Over the screen that it was opened from."""
        debrief.left.connect(partial(self._close_debrief, self.currentWidget()))
        debrief.branch_wanted.connect(self._branch)
        self.setCurrentIndex(self.addWidget(debrief))
        self.debrief = debrief

    def _close_debrief(self, earlier: QWidget | None) -> None:
        if earlier is None or earlier is self.start:
            self.show_start()
        elif self.debrief:
            self.setCurrentWidget(earlier)
            self.removeWidget(self.debrief)
            self.debrief.deleteLater()
            self.debrief = None

    def _branch(self, time_ms: int) -> None:
        assert self.debrief is not None
        case = self.debrief.case
        attempt, drill = case.replay.branch(time_ms), case.entry.circumstances.drill
        circumstances = Circumstances(branched_from=case.entry.uid, branched_at_ms=attempt.now_ms, drill=drill)
        self._work_and_keep(self.logbook.recorder(attempt, circumstances))

    def _read(self, path: Path) -> Lesson | Layout:
        return wait_for(self, text("Opening “{title}”…", title=path.name), partial(open_lesson_or_layout, path))

    def _tour(self) -> None:
        self.begin(self._course[0])
        if self.desk:
            self.desk.start_tour()

    def _choose_file(self) -> None:
        kinds = tr("Layouts, lessons and attempts (*.toml *.attempt);;All files (*)")
        choose_file(self, tr("Open a file"), kinds, self.open_file)

    def _change_language(self) -> None:
        retranslate_within(self)
        self._show_trouble()
