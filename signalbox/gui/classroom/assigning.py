"""Choosing what to set: a lesson or an exam, a drill, or free practice."""

from collections.abc import Sequence
from enum import Enum, auto
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from signalbox.authoring.library.contents import named_stations, own_lessons, station_words
from signalbox.classroom.handout import Handout
from signalbox.classroom.messages import Terms
from signalbox.files.errors import InputError
from signalbox.gui.desk.mode_and_seed import SEED, SeedBlank
from signalbox.gui.editors.common.wording import READING
from signalbox.gui.kit import seeds
from signalbox.gui.kit.background import opening, wait_for
from signalbox.gui.kit.dialogs import choose_file, show_input_error
from signalbox.gui.kit.rule_settings import rules_to_mark_by
from signalbox.gui.kit.widgets import STRETCH, Button, Choice, Label, Tick, column, framed, row, size_to_screen
from signalbox.i18n import joined, text, tr
from signalbox.layout.loading import Layout
from signalbox.rules.settings import STANDARD, load_rule_settings
from signalbox.training.course import open_lesson_or_layout
from signalbox.training.drafting import topics_for
from signalbox.training.lesson import Lesson, shipped_lessons, shipped_stations
from signalbox.training.modes import Mode, usual_mode
from signalbox.training.topics import Difficulty, Topic

Subject = TypeVar("Subject", bound=Lesson | Layout)


class WorkKind(Enum):
    LESSON = auto()
    DRILL = auto()
    PRACTICE = auto()


_KINDS = {
    WorkKind.LESSON: text("Lesson or exam"),
    WorkKind.DRILL: text("Drill"),
    WorkKind.PRACTICE: text("Free practice"),
}


def _shipped() -> tuple[list[Lesson], list[Layout]]:
    course = shipped_lessons()
    return course, shipped_stations(course)


class AssignDialog(QDialog):
    """It is kept between uses, with the files that have been opened in it."""

    chosen = Signal(object, bool)
    """Carries a Handout, and whether to start at once."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        lessons, stations = wait_for(parent, READING, _shipped)
        course = enumerate(lessons, 1)
        self.rules = STANDARD
        self._in_force = STANDARD
        self._own: list[Lesson | Layout] = []
        self.heading, self.warning = Label(role="heading"), Label(role="warning")
        self.kind = Choice[WorkKind](text("What"), _KINDS.items())
        self.lesson = Choice[Lesson](text("Lesson"), ((item, joined((n, item.title), ". ")) for n, item in course))
        self.station = Choice[Layout](text("Station"), ((layout, layout.name) for layout in stations))
        self.topic = Choice[Topic | None](text("Topic"))
        self.difficulty = Choice[Difficulty](text("Difficulty"), ((level, level.label) for level in Difficulty))
        self.mode = Choice[Mode](text("Mode"), ((mode, mode.label) for mode in Mode))
        spreads = (True, text("The same for everyone")), (False, text("Different for each desk"))
        self.same_seed, self.seed = Choice[bool](SEED, spreads), SeedBlank(seeds.fresh())
        self.with_timetable = Tick(text("Run the station's timetable"))
        self.own_clock = Tick(text("Trainees may stop their own clock, speed it up and skip ahead"))
        self.at_once = Tick(text("Start at once"))
        self.own_file = Button(text("Open a layout or a lesson…"))
        self.own_rules, self._rules_name = Button(text("Open rule settings…")), Label(STANDARD.label)
        self.summary, self._about_mode = Label(role="muted"), Label(role="muted")
        self.assign, self.cancel = Button(text("Assign"), "primary"), Button(text("Cancel"))
        self._arrange()
        self._connect()
        self.with_timetable.setChecked(True)
        self.difficulty.choose(Difficulty.MEDIUM)
        self.same_seed.choose(True)
        for choice in (self.station, self.lesson, self.kind):
            choice.setCurrentIndex(0)

    def ask(self, whom: object, at_work: int) -> None:
        self.setWindowTitle(tr("Assign"))
        self.heading.say(text("Assign to: {whom}", whom=whom))
        self.warning.say(text("Desks at work, which will hand in as they stand: {count}.", count=at_work))
        self.warning.setVisible(at_work > 0)
        self.open()
        self._offer_library()

    def open_file(self, path: Path) -> None:
        try:
            subject = wait_for(self, opening(path.name), partial(open_lesson_or_layout, path))
        except InputError as error:
            show_input_error(self, error)
            return
        layout = subject.layout if isinstance(subject, Lesson) else subject
        # Opened again after an edit, it takes its own place.
        name = station_words(layout)
        self.station.offer([*(option for option in self.station.options if option[1] != name), (layout, name)])
        self.station.choose(layout)
        if isinstance(subject, Lesson):
            others = (option for option in self.lesson.options if option[1] != path.name)
            self.lesson.offer([(subject, path.name), *others])
            self.lesson.choose(subject)
            self.kind.choose(WorkKind.LESSON)
        elif self.kind.value is WorkKind.LESSON:
            self.kind.choose(WorkKind.PRACTICE)

    def open_rules(self, path: Path) -> None:
        try:
            self.rules = load_rule_settings(path)
        except InputError as error:
            show_input_error(self, error)
        self._rules_name.say(self.rules.label)

    def _offer_library(self) -> None:
        """As it is now: she may have been writing since the last assignment."""
        shelved, stations = wait_for(self, READING, lambda: (own_lessons(), named_stations()))
        lessons = [(each.opened, each.title) for each in shelved if each.opened]
        self._reoffer(self.lesson, lessons)
        self._reoffer(self.station, stations)
        self._own = [*(lesson for lesson, _ in lessons), *(layout for layout, _ in stations)]
        # Settings that she opened here stay, until others are put in force.
        if (in_force := rules_to_mark_by(self)).content != self._in_force.content:
            self.rules = self._in_force = in_force
            self._rules_name.say(in_force.label)

    def _reoffer(self, choice: Choice[Subject], own: Sequence[tuple[Subject, object]]) -> None:
        """What was chosen stays so, in its latest version."""
        chosen, mode = choice.value, self.mode.value
        choice.offer([*own, *(option for option in choice.options if option[0] not in self._own)])
        if choice.value is None:
            choice.choose(next((subject for subject, _ in own if chosen and subject.id == chosen.id), None))
            self.mode.choose(mode) if choice.value else choice.setCurrentIndex(0)

    def _arrange(self) -> None:
        self._form = form = QFormLayout()
        self.summary.setMinimumHeight(36)
        for choice in (self.kind, self.lesson, self.station, self.topic, self.difficulty):
            form.addRow(Label(choice.name, wrap=False), choice)
        form.insertRow(2, "", self.summary)
        form.addRow("", self.with_timetable)
        form.addRow(Label(self.mode.name, wrap=False), self.mode)
        form.addRow("", self._about_mode)
        form.addRow(Label(SEED, wrap=False), framed(row(self.same_seed, self.seed)))
        form.addRow("", Label(text("The seed draws the train numbers, the delays and the items that fail."), "muted"))
        form.addRow(Label(text("Rules"), wrap=False), framed(row(self._rules_name, self.own_rules)))
        form.addRow("", self.own_clock)
        form.addRow("", self.at_once)
        buttons = row(self.own_file, STRETCH, self.cancel, self.assign)
        self.setLayout(column(self.heading, form, STRETCH, self.warning, buttons, margin=16, spacing=10))
        self.assign.setDefault(True)
        size_to_screen(self, QSize(680, 470))

    def _connect(self) -> None:
        self.kind.currentIndexChanged.connect(self._show_kind)
        self.lesson.currentIndexChanged.connect(self._show_kind)
        self.station.currentIndexChanged.connect(self._offer_topics)
        self.mode.currentIndexChanged.connect(self._show_mode)
        self.own_file.clicked.connect(self._choose_file)
        self.own_rules.clicked.connect(self._choose_rules)
        self.assign.clicked.connect(self._assign)
        self.cancel.clicked.connect(self.reject)

    def _choose_file(self) -> None:
        kinds = tr("Layouts and lessons (*.toml);;All files (*)")
        choose_file(self, tr("Open a layout or a lesson"), kinds, self.open_file)

    def _choose_rules(self) -> None:
        choose_file(self, tr("Open rule settings…"), "TOML (*.toml)", self.open_rules)

    def _show_kind(self) -> None:
        kind = self.kind.value
        lesson = self.lesson.value if kind is WorkKind.LESSON else None
        rows = {
            WorkKind.LESSON: (self.lesson, self.summary),
            WorkKind.DRILL: (self.station, self.topic, self.difficulty),
            WorkKind.PRACTICE: (self.station, self.with_timetable),
        }
        for part in {part for parts in rows.values() for part in parts}:
            self._form.setRowVisible(part, part in rows[kind or WorkKind.LESSON])
        if lesson:
            minutes = round(lesson.entries.duration_min)
            facts = text("{station} · {minutes} min", station=lesson.layout.name, minutes=minutes)
            self.summary.say(joined((facts, lesson.summary) if str(lesson.summary) else (facts,), " · "))
        self.mode.choose(usual_mode(lesson))

    def _offer_topics(self) -> None:
        topics = topics_for(self.station.value) if self.station.value else []
        self.topic.offer([(None, text("Any topic")), *((topic, topic.label) for topic in topics)])
        self.topic.choose(self.topic.value)

    def _show_mode(self) -> None:
        if mode := self.mode.value:
            self._about_mode.say(mode.description)
            self.own_clock.setChecked(mode is not Mode.EXAM)

    def _assign(self) -> None:
        kind, mode, difficulty = self.kind.value, self.mode.value, self.difficulty.value
        subject = self.lesson.value if kind is WorkKind.LESSON else self.station.value
        if subject and mode and difficulty:
            handout = Handout(
                subject,
                Terms(mode=mode, own_clock=self.own_clock.isChecked(), drill=kind is WorkKind.DRILL),
                seeds.fresh() if self.seed.value is None else self.seed.value,
                bool(self.same_seed.value),
                self.rules,
                kind is WorkKind.PRACTICE and self.with_timetable.isChecked(),
                self.topic.value,
                difficulty,
            )
            self.accept()
            self.chosen.emit(handout, self.at_once.isChecked())
