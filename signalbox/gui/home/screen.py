"""The start screen: the course, and free practice on each station."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QMenu, QWidget

from signalbox.authoring.library.contents import LibraryFile, named_stations, own_lessons, station_words
from signalbox.files.errors import InputError
from signalbox.gui.help.about import LIMITS
from signalbox.gui.help.menu import TOUR, add_help
from signalbox.gui.help.rulebook_window import rulebook_button
from signalbox.gui.home.lesson_card import LessonCard
from signalbox.gui.home.title_bar import title_bar
from signalbox.gui.home.what_next import WhatNext
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.kit.prose import ProseView
from signalbox.gui.kit.settings import Switch
from signalbox.gui.kit.widgets import (
    STRETCH,
    Button,
    Choice,
    ElidedLabel,
    Label,
    Tick,
    add_entry,
    column,
    framed,
    menu_button,
    row,
    scrolling,
)
from signalbox.gui.review.trainee_records import TraineeRecords
from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.rules.settings import STANDARD, RuleSettings
from signalbox.training.course import chapters, core_path
from signalbox.training.lesson import Lesson, shipped_stations
from signalbox.training.review.mastery import Revision

if TYPE_CHECKING:
    from signalbox.gui.home.drill_dialog import DrillDialog


ADVICE = text("New to the desk? Take the core path first: its lessons have their number in a disc.")


class StartScreen(QWidget):
    lesson_chosen = Signal(object)
    practice_chosen = Signal(object, bool)
    """Carries a Layout, and whether its timetable is to run."""
    documents_wanted = Signal(object)
    drill_made = Signal(object)
    file_wanted = Signal()
    tour_wanted = Signal()
    workshop_wanted = Signal()
    join_wanted = Signal()
    console_wanted = Signal(bool)
    """Carries whether it is for a network, and not just for this desk."""

    def __init__(self, lessons: Sequence[Lesson], preferences: Preferences, records: TraineeRecords) -> None:
        super().__init__()
        stations = shipped_stations(lessons)
        self.what_next = WhatNext(records, lessons, stations)
        self.cards = {lesson.id: LessonCard(number, lesson) for number, lesson in enumerate(lessons, 1)}
        self.own_cards: dict[str, LessonCard] = {}
        self._own_lessons = column()
        self._own_files: object = []
        self._own_stations: list[tuple[Layout, str]] = []
        self.rules = Label(role="spoken")
        self.rules.hide()
        self.chapter = Choice[Label](text("Go to a chapter"))
        self.chapter.setMinimumWidth(180)
        self.core_only = Tick(text("Core path only ({count})", count=len(core_path(lessons))))
        self._chapters: list[tuple[Label, list[LessonCard]]] = []
        self.station = Choice[Layout](text("Station"))
        self.description = ProseView(text("The station"))
        self.with_timetable = Tick(text("Run the station's timetable"))
        self.practise = Button(text("Start free practice"), "primary")
        self.documents = Button(text("Station documents"))
        self.drill = Button(text("Make a drill…"), tip=text("A fresh exercise each time, marked like a lesson."))
        self.rulebook = rulebook_button()
        self.open_file = Button(text("Open a file…"), tip=text("A layout, a lesson or a handed-in attempt"))
        self.join = Button(text("Join a class"), tip=text("With the address and the code on the projector"))
        self.classroom = menu_button(
            Button(text("Classroom"), tip=text("The instructor's console")), self._fill_classroom
        )
        self.workshop = Button(text("Workshop"), tip=text("Draw your own stations, and write your own lessons"))
        self.language = menu_button(Button("Lingua · Language"), preferences.add_languages)
        self.help = menu_button(Button(text("Help")), partial(self._fill_help, preferences))

        body = row(self._course(lessons), self._practice(), spacing=28)
        body.setStretch(0, 3)
        body.setStretch(1, 2)
        page = column(self.what_next, body, Label(LIMITS, "muted"), spacing=12)
        page.setContentsMargins(28, 14, 28, 10)
        page.setStretch(1, 1)
        self.setLayout(column(self._bar(), page, spacing=0))

        self.what_next.refreshed.connect(self._show_standings)
        self.what_next.lesson_chosen.connect(self.lesson_chosen)
        self.station.currentIndexChanged.connect(self._describe)
        self.chapter.activated.connect(self._go_to_chapter)
        self.core_only.setChecked(preferences.settings.is_on(Switch.CORE_ONLY))
        self.core_only.toggled.connect(partial(preferences.settings.turn, Switch.CORE_ONLY))
        self.core_only.toggled.connect(self._show_course)
        self._show_course()
        self.practise.clicked.connect(self._practise)
        self.documents.clicked.connect(lambda: self.documents_wanted.emit(self.station.value))
        self.drill.clicked.connect(self._ask_for_drill)
        self.what_next.drill_chosen.connect(self._revise)
        self.open_file.clicked.connect(self.file_wanted)
        self.workshop.clicked.connect(self.workshop_wanted)
        self.join.clicked.connect(self.join_wanted)
        self.with_timetable.setChecked(True)
        simplest_first = sorted(stations, key=lambda layout: (len(layout.plan.switchables), layout.name))
        self.station.offer((layout, layout.name) for layout in simplest_first)
        self.station.setCurrentIndex(0)

    def showEvent(self, event: QShowEvent) -> None:
        if self.focusWidget() in (None, self.join, self.workshop, self.rulebook, self.open_file):
            next(iter(self.cards.values()), self.practise).setFocus()

    def add_station(self, layout: Layout) -> None:
        """One from a file of the user's. Opened again after an edit, it takes its own place."""
        name = station_words(layout)
        self.station.offer([*(option for option in self.station.options if option[1] != name), (layout, name)])
        self.station.choose(layout)
        self.practise.setFocus()

    def show_library(self) -> None:
        """Her own lessons go above the course, and her stations after the shipped ones."""
        chosen, stations = self.station.currentText(), named_stations()
        replaced = {name for _, name in (*self._own_stations, *stations)}
        self.station.offer([*(option for option in self.station.options if option[1] not in replaced), *stations])
        self.station.setCurrentIndex(max(self.station.findText(chosen), 0))
        self._own_stations = stations
        lessons = own_lessons()
        files = [
            (each.path, each.opened and (each.opened.content, each.opened.layout), str(each.error)) for each in lessons
        ]
        if files != self._own_files:
            self._own_files = files
            self._list_own(lessons)

    def show_rules(self, rules: RuleSettings) -> None:
        self.rules.say(text("New attempts are marked by: {rules}.", rules=rules.label))
        self.rules.setVisible(rules is not STANDARD)

    def _list_own(self, lessons: Sequence[LibraryFile[Lesson]]) -> None:
        while (item := self._own_lessons.takeAt(0)) and (widget := item.widget()):
            widget.hide()
            widget.deleteLater()
        self.own_cards = {each.opened.id: LessonCard("•", each.opened) for each in lessons if each.opened}
        if lessons:
            self._own_lessons.addWidget(Label(text("Your own lessons"), "caption"))
        for card in self.own_cards.values():
            card.clicked.connect(partial(self.lesson_chosen.emit, card.lesson))
            self._own_lessons.addWidget(card)
        for each in lessons:
            if each.error:
                self._own_lessons.addWidget(ElidedLabel(InputError(each.path.name, each.error.mistakes[0]), "warning"))
        self._show_standings()

    def _bar(self) -> QFrame:
        return title_bar(
            self.join, self.classroom, self.workshop, self.rulebook, self.open_file, self.language, self.help
        )

    def _fill_help(self, preferences: Preferences, menu: QMenu) -> None:
        add_entry(menu, TOUR, self.tour_wanted.emit)
        add_help(menu, self)
        menu.addSeparator()
        preferences.add_looks(menu, self)

    def _fill_classroom(self, menu: QMenu) -> None:
        add_entry(menu, text("A console for a class"), partial(self.console_wanted.emit, True))
        add_entry(menu, text("A console beside this desk, with no network"), partial(self.console_wanted.emit, False))

    def _course(self, lessons: Sequence[Lesson]) -> QBoxLayout:
        listed = column(self._own_lessons)
        for chapter in chapters(lessons):
            caption = Label(chapter.title, "caption")
            caption.setContentsMargins(0, 6, 0, 0)
            self._chapters.append((caption, [self.cards[lesson.id] for lesson in chapter.lessons]))
            listed.addWidget(caption)
            for lesson in chapter.lessons:
                listed.addWidget(self.cards[lesson.id])
                self.cards[lesson.id].clicked.connect(partial(self.lesson_chosen.emit, lesson))
        listed.addStretch(1)
        self._course_area = scrolling(listed)
        top = row(Label(text("Lessons"), "heading"), self.core_only, self.chapter, spacing=16)
        top.setStretch(0, 1)
        return column(column(top, Label(ADVICE, "muted"), spacing=2), self.rules, self._course_area, spacing=8)

    def _show_course(self) -> None:
        """A lesson keeps its number when the others are hidden. Her own lessons always show."""
        whole = not self.core_only.isChecked()
        for caption, cards in self._chapters:
            for card in cards:
                card.setVisible(whole or card.lesson.entries.core)
            caption.setVisible(not all(card.isHidden() for card in cards))
        self.chapter.offer((caption, caption.words) for caption, _ in self._chapters if not caption.isHidden())

    def _go_to_chapter(self) -> None:
        if caption := self.chapter.value:
            self._course_area.verticalScrollBar().setValue(caption.y())
            self.chapter.choose(None)

    def _practice(self) -> QBoxLayout:
        buttons = row(self.practise, self.drill, self.documents, STRETCH)
        card = column(self.station, self.description, self.with_timetable, buttons, margin=16, spacing=12)
        advice = Label(text("Work any station: set your own scene, or have an exercise made."), "muted")
        box = column(Label(text("Free practice and drills"), "heading"), advice, spacing=4)
        box.addSpacing(6)
        box.addWidget(framed(card, "card"), 1)
        return box

    def _show_standings(self) -> None:
        for card in (*self.cards.values(), *self.own_cards.values()):
            card.present(self.what_next.progress.standing(card.lesson))

    def _describe(self) -> None:
        if layout := self.station.value:
            self.description.present(layout.description)
            self.with_timetable.setEnabled(bool(layout.plan.timetable))

    def _ask_for_drill(self) -> "DrillDialog":
        from signalbox.gui.home.drill_dialog import DrillDialog

        dialog = DrillDialog(self, self.station.options, self.station.value)
        dialog.made.connect(self.drill_made)
        dialog.open()
        return dialog

    def _revise(self, revision: Revision) -> None:
        dialog = self._ask_for_drill()
        dialog.station.choose(revision.layout)
        dialog.topic.choose(revision.topic)
        dialog.difficulty.choose(revision.difficulty)
        dialog.make.click()

    def _practise(self) -> None:
        self.practice_chosen.emit(self.station.value, self.with_timetable.isChecked())
