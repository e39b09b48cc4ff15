"""The top of the start screen: who is at the desk, how far she has got, and what she might do now."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from signalbox.gui.home.profiles import fill_profile_menu
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import STRETCH, Button, ElidedLabel, Label, column, framed, menu_button, row, set_role
from signalbox.gui.review.trainee_records import TraineeRecords
from signalbox.gui.review.wording import lessons_passed
from signalbox.i18n import joined, text
from signalbox.layout.loading import Layout
from signalbox.records.progress import Progress
from signalbox.training.course import core_path
from signalbox.training.lesson import Lesson
from signalbox.training.review.mastery import Revision, revision


class Offer(QFrame):
    def __init__(self, caption: object, *buttons: Button) -> None:
        super().__init__()
        set_role(self, "card")
        self.title, self.detail = ElidedLabel(role="strong"), ElidedLabel(role="muted")
        heading = row(ElidedLabel(caption, "caption"), *buttons)
        heading.setStretch(0, 1)
        self.setLayout(column(heading, self.title, self.detail, margin=10, spacing=2))
        self.hide()

    def present(self, title: object, detail: object) -> None:
        self.title.say(title)
        self.detail.say(detail)
        self.show()


class WhatNext(QWidget):
    lesson_chosen = Signal(object)
    drill_chosen = Signal(object)
    """Carries a Revision that has a topic."""
    resume_wanted = Signal(object)
    """Carries an Entry."""
    progress_wanted = Signal()
    refreshed = Signal()

    def __init__(self, records: TraineeRecords, course: Sequence[Lesson], stations: Sequence[Layout]) -> None:
        super().__init__()
        self._records, self._course, self._stations = records, course, stations
        self.progress = Progress(())
        self._lesson: Lesson | None = None
        self._revision: Revision | None = None
        self.name, self.passed = ElidedLabel(role="heading"), Label(role="muted", wrap=False)
        self.core_passed = Label(role="muted", wrap=False)
        self.trainees = Button(text("Trainees"), icon=icon("drop"), tip=text("Change, add or delete a profile"))
        menu_button(self.trainees, partial(fill_profile_menu, self, records))
        self.open_progress = Button(text("Progress"))
        self.meter = QProgressBar(maximum=max(len(course), 1), textVisible=False)
        self.meter.setFixedHeight(8)
        set_role(self.meter, "meter")
        self.resume, self.discard = Button(text("Resume"), "primary"), Button(text("Set aside"))
        self.begin, self.revise = Button(text("Open")), Button(text("Open"))
        self.interrupted = Offer(text("Unfinished"), self.discard, self.resume)
        self.following = Offer(text("Next lesson"), self.begin)
        self.weak = Offer(text("To revise"), self.revise)

        heading = row(self.name, self.trainees, self.open_progress)
        heading.setStretch(0, 1)
        standing = framed(
            column(heading, STRETCH, self.core_passed, self.passed, self.meter, margin=10, spacing=4), "card"
        )
        cards = row(spacing=12)
        for card, share in ((standing, 6), (self.interrupted, 6), (self.following, 5), (self.weak, 5)):
            cards.addWidget(card, share)
        self.setLayout(cards)

        self.open_progress.clicked.connect(self.progress_wanted)
        self.resume.clicked.connect(lambda: self.resume_wanted.emit(records.interrupted))
        self.discard.clicked.connect(self._set_aside)
        self.begin.clicked.connect(lambda: self.lesson_chosen.emit(self._lesson))
        self.revise.clicked.connect(self._revise)
        records.changed.connect(self._refresh)
        self._refresh()

    def retranslate(self) -> None:
        self.name.say(self._records.name)
        self.meter.setAccessibleName(str(self.passed.words))

    def _refresh(self) -> None:
        self.progress = progress = Progress(self._records.entries)
        self.passed.say(lessons_passed(progress, self._course))
        core = core_path(self._course)
        self.core_passed.say(text("Core path: {passed} of {all}", passed=len(progress.passed(core)), all=len(core)))
        self.meter.setValue(len(progress.passed(self._course)))
        self.retranslate()
        self._lesson = progress.next_lesson(self._course)
        self._revision = revision(progress.rules.values(), self._course, self._stations)
        for offer in (self.interrupted, self.following, self.weak):
            offer.hide()
        if entry := self._records.interrupted:
            minutes, seconds = divmod(entry.reached_ms // 1000, 60)
            stopped = text("Stopped after {minutes} min {seconds} s", minutes=minutes, seconds=seconds)
            self.interrupted.present(entry.name, stopped)
        if self._lesson:
            self.following.present(self._lesson.title, self._lesson.summary)
        if proposal := self._revision:
            drill = text(
                "{topic}: a drill at {station}",
                topic=proposal.topic and proposal.topic.label,
                station=proposal.layout.name,
            )
            missed = text("Missed: {rules}", rules=joined((rule.title for rule in proposal.rules), "; "))
            self.weak.present(proposal.lesson.title if proposal.lesson else drill, missed)
        set_role(self.begin, "" if entry else "primary")
        self.refreshed.emit()

    def _set_aside(self) -> None:
        if entry := self._records.interrupted:
            self._records.abandon(entry)

    def _revise(self) -> None:
        if self._revision and self._revision.lesson:
            self.lesson_chosen.emit(self._revision.lesson)
        else:
            self.drill_chosen.emit(self._revision)
