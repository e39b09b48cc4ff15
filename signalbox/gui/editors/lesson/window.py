"""The lesson editor's window."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from signalbox.authoring.lesson import adding
from signalbox.authoring.lesson.document import LessonDocument
from signalbox.authoring.lesson.keys import Place, has
from signalbox.authoring.lesson.recovery import LESSON_RECOVERY
from signalbox.authoring.lesson.timetable import with_timetable
from signalbox.gui.editors.common.window import EditorWindow
from signalbox.gui.editors.lesson.files import LessonFiles
from signalbox.gui.editors.lesson.lists import FORM_PX, ListPage
from signalbox.gui.editors.lesson.open_lesson import OpenLesson
from signalbox.gui.editors.lesson.pages import BriefingPage, RulesPage, SettingsPage
from signalbox.gui.editors.lesson.picking import Picker
from signalbox.gui.editors.lesson.remarks import CheckPanel, Problems
from signalbox.gui.editors.lesson.wording import LABELS
from signalbox.gui.kit.rule_settings import rules_to_mark_by
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, Label, Tabs, add_entry, column, framed, menu_button
from signalbox.i18n import joined, text
from signalbox.training.lesson import Lesson
from signalbox.training.schema import LessonFile

ADVICE = {
    "trains": text("Add trains one by one, or import a timetable from a spreadsheet."),
    "faults": text("A fault strikes at the start, at a time, or as a train passes a signal. Pick its place below."),
    "shunts": text("A manovra asks for each of its requests in turn. Vehicles with no engine just stand there."),
    "posts": text("Another post answers for points or works signals, and must be dealt with by telephone."),
    "obstacles": text("The staff report an obstacle at the start, at a time, or as a train passes a signal."),
    "gangs": text("A gang asks for a circuit or a line, and holds it until it gives it back."),
    "slowdowns": text("Maintenance rings with a speed limit over a circuit, and each train then needs an M.3."),
    "objectives": text("To pass, the trainee must meet every objective. The rules are marked whatever they are."),
}


class LessonEditor(EditorWindow):
    opened: OpenLesson
    files: LessonFiles

    def __init__(self, document: LessonDocument, parent: QWidget | None = None) -> None:
        super().__init__(text("Lesson editor"), parent)
        self.opened = opened = OpenLesson(document, self)
        self.files = LessonFiles(opened, self, self.finish_typing, LESSON_RECOVERY)
        self.settings, self.briefing, self.rules = SettingsPage(opened), BriefingPage(opened), RulesPage(opened)
        self.lists = {name: ListPage(opened, name, advice) for name, advice in ADVICE.items()}
        self._pages = {"": self.settings, "briefing": self.briefing, **self.lists, "rules": self.rules}
        self.picker = Picker(opened, self.finish_typing)
        self.problems, self.checking = Problems(opened), CheckPanel(opened)
        self.pages, self._verdict = Tabs(), Label(role="caption")
        self.check = Button(text("Check"), tip=text("Have the demonstrator play it, to see that it can be passed."))
        self.message = Label()
        self._arrange()
        self._offer_additions()
        self._connect()
        self._add_help()
        opened.announce()

    def finish_typing(self) -> None:
        self.settings.finish()
        self.briefing.finish()
        for page in self.lists.values():
            page.finish()

    def tell(self, words: object, role: str = "done") -> None:
        self.message.say(words, role)
        self.message.setVisible(bool(str(words)))

    def go_to(self, place: Place, key: str = "") -> None:
        self.finish_typing()
        if len(place) == 1:
            key, place = str(place[0]), Place()
        if has(self.opened.entries, place):
            page = self._pages.get(str(place[0]) if place else key, self.settings)
            self.pages.setCurrentWidget(page)
            self.opened.select(place)
            inputs = page.form.inputs if isinstance(page, ListPage) and page.form else self.settings.inputs
            inputs.get(key, self.pages).setFocus()

    def changeEvent(self, event: QEvent) -> None:
        # She may have been drawing the station in its own editor.
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.finish_typing()
            if self.opened.document.reread_station():
                self.opened.announce()
            self.settings.list_stations()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        if event.isAccepted():
            self.checking.abandon()

    def _arrange(self) -> None:
        for name, page in self._pages.items():
            self.pages.add(page, LABELS[LessonFile].get(name, text("Lesson")))
        self.pages.add(self.checking, text("Result of the check"))
        across, down = QSplitter(), QSplitter(Qt.Orientation.Vertical)
        across.addWidget(self.picker)
        across.addWidget(framed(column(self._verdict, self.problems, margin=6), "page"))
        across.setStretchFactor(0, 1)
        across.setSizes([800, FORM_PX])
        down.addWidget(self.pages)
        down.addWidget(across)
        down.setSizes([6300, 3700])
        for splitter in (across, down):
            splitter.setChildrenCollapsible(False)
        whole = column(self._bar(self.save, self.check), down, self.message, spacing=0)
        whole.setStretchFactor(down, 1)
        self.setCentralWidget(framed(whole))

    def _offer_additions(self) -> None:
        opened, (trains, faults, shunts, posts, obstacles, gangs, slowdowns, objectives) = (
            self.opened,
            self.lists.values(),
        )

        def request() -> None:
            opened.add(partial(adding.add_request, shunt=opened.place[:2]))

        def move() -> None:
            opened.add(partial(adding.add_move, request=opened.place[:4]))

        def adder(page: ListPage, words: object, job: Callable[[], object], depth: int = 0) -> Button:
            return page.offer(Button(words, icon=icon("plus")), job, depth)

        self.adders = {
            "trains": adder(trains, text("Train"), partial(opened.add, adding.add_train)),
            "faults": adder(faults, text("Fault"), partial(opened.add, adding.add_fault)),
            "shunts": adder(shunts, text("Manovra"), partial(opened.add, adding.add_shunt)),
            "requests": adder(shunts, text("Request"), request, 1),
            "moves": adder(shunts, text("Move"), move, 2),
            "posts": adder(posts, text("Post"), partial(opened.add, adding.add_post)),
            "obstacles": adder(obstacles, text("Obstacle"), partial(opened.add, adding.add_obstacle)),
            "gangs": adder(gangs, text("Gang"), partial(opened.add, adding.add_gang)),
            "slowdowns": adder(slowdowns, text("Rallentamento"), partial(opened.add, adding.add_slowdown)),
            "objectives": adder(objectives, text("Objective"), partial(opened.add, adding.add_objective)),
        }
        self.import_timetable = trains.offer(Button(text("Import a timetable…")), self.files.choose_timetable)
        self.more = trains.offer(menu_button(Button(icon=icon("more"), tip=text("More")), self._fill_timetable_menu))
        self.propose = objectives.offer(Button(text("Propose them from the timetable")), self._propose)

    def _fill_timetable_menu(self, menu: QMenu) -> None:
        own = self.opened.layout.plan.timetable if self.opened.layout else ()
        take = partial(self.opened.edit, lambda lesson: with_timetable(lesson, own))
        add_entry(menu, text("Add the station's own timetable"), take).setEnabled(bool(own))
        add_entry(menu, text("Export as CSV, to fill in with a spreadsheet…"), self.files.export_timetable)

    def _connect(self) -> None:
        opened = self.opened
        opened.changed.connect(self._follow_edit)
        opened.selected.connect(self._follow_selection)
        opened.refused.connect(lambda reason: self.tell(reason, "refusal"))
        self.files.told.connect(self.tell)
        self.files.saved.connect(self.saved)
        self.pages.currentChanged.connect(self._turn_page)
        self.problems.followed.connect(self.go_to)
        self.checking.snags.followed.connect(self.go_to)
        file, edit = map(self.menus.menu, (text("&File"), text("&Edit")))
        commands: list[tuple[QMenu, object, str, Callable[[], object], Button | None]] = [
            (file, text("Save"), "Ctrl+S", self.files.save, self.save),
            (file, text("Save as…"), "Ctrl+Shift+S", self.files.save_as, None),
            (file, text("Import a timetable…"), "Ctrl+I", self.files.choose_timetable, None),
            (file, text("Try it"), "F5", partial(self._when_sound, self.try_requested.emit), self.try_it),
            (file, text("Check"), "F6", partial(self._when_sound, self._check), self.check),
            (file, text("Close"), "Ctrl+W", self.close, None),
            (edit, text("Undo"), "Ctrl+Z", opened.undo, self.undo),
            (edit, text("Redo"), "Ctrl+Y; Ctrl+Shift+Z", opened.redo, self.redo),
        ]
        for menu, words, keys, job, button in commands:
            action = self.menus.add(menu, words, keys, partial(self._after_typing, job))
            if button:
                button.clicked.connect(action.trigger)

    def _after_typing(self, job: Callable[[], object]) -> None:
        self.finish_typing()
        job()

    def _follow_edit(self) -> None:
        super()._follow_edit()
        for key in (*self.lists, "rules"):
            self.pages.show_unread(self._pages[key], len(getattr(self.opened.entries, key)))
        count = len(self.opened.review.remarks)
        self._verdict.say(
            joined((text("Problems"), f"({count})"), " ") if count else text("No errors. Try it, or check it.")
        )
        self.tell("")

    def _follow_selection(self) -> None:
        if self.opened.place:
            self.pages.setCurrentWidget(self.lists[str(self.opened.place[0])])

    def _turn_page(self) -> None:
        page = self.pages.currentWidget()
        wanted: Place = (page.name, 0) if isinstance(page, ListPage) else ()
        if self.opened.place[:1] != wanted[:1]:
            self.finish_typing()
            self.opened.select(wanted if has(self.opened.entries, wanted) else ())
            self.pages.setCurrentWidget(page)

    def _propose(self) -> None:
        count = len(self.opened.entries.objectives)
        if self.opened.edit(adding.propose_objectives) and len(self.opened.entries.objectives) == count:
            self.tell(text("There is no train or manovra that lacks an objective."))

    def _when_sound(self, job: Callable[[Lesson], object]) -> None:
        if lesson := self.opened.review.lesson:
            job(lesson)
        else:
            first = self.opened.review.remarks[0]
            self.go_to(first.place, first.key)
            self.tell(text("Mend the errors first."), "refusal")

    def _check(self, lesson: Lesson) -> None:
        self.checking.check(lesson, rules_to_mark_by(self))
        self.pages.setCurrentWidget(self.checking)
