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
from signalbox.gui.editing.window import EditorWindow
from signalbox.gui.lesson_editor.bench import Bench
from signalbox.gui.lesson_editor.filing import Filing
from signalbox.gui.lesson_editor.lists import FORM_PX, ListPage
from signalbox.gui.lesson_editor.pages import BriefingPage, RulesPage, SettingsPage
from signalbox.gui.lesson_editor.picking import Picker
from signalbox.gui.lesson_editor.remarks import CheckPanel, Problems
from signalbox.gui.lesson_editor.wording import LABELS
from signalbox.gui.marking import rules_to_mark_by
from signalbox.gui.theme import icon
from signalbox.gui.widgets import Button, Label, Tabs, add_entry, column, framed, menu_button
from signalbox.i18n import joined, text
from signalbox.training.lesson import Lesson
from signalbox.training.schema import LessonFile

ADVICE = {
    "trains": text("Add trains one by one, or import a timetable from a spreadsheet."),
    "faults": text("A fault strikes at the start, at a time, or as a train passes a signal. Pick its place below."),
    "shunts": text("A manovra asks for each of its requests in turn. Vehicles with no engine just stand there."),
    "posts": text("Another post answers for points or works signals, and must be dealt with by telephone."),
    "objectives": text("To pass, the trainee must meet every objective. The rules are marked whatever they are."),
}


class LessonEditor(EditorWindow):
    bench: Bench
    filing: Filing

    def __init__(self, document: LessonDocument, parent: QWidget | None = None) -> None:
        super().__init__(text("Lesson editor"), parent)
        self.bench = bench = Bench(document, self)
        self.filing = Filing(bench, self, self.finish_typing, LESSON_RECOVERY)
        self.settings, self.briefing, self.rules = SettingsPage(bench), BriefingPage(bench), RulesPage(bench)
        self.lists = {name: ListPage(bench, name, advice) for name, advice in ADVICE.items()}
        self._pages = {"": self.settings, "briefing": self.briefing, **self.lists, "rules": self.rules}
        self.picker = Picker(bench, self.finish_typing)
        self.problems, self.checking = Problems(bench), CheckPanel(bench)
        self.pages, self._verdict = Tabs(), Label(role="caption")
        self.check = Button(text("Check"), tip=text("Have the demonstrator play it, to see that it can be passed."))
        self.message = Label()
        self._arrange()
        self._offer_additions()
        self._connect()
        self._add_help()
        bench.announce()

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
        if has(self.bench.entries, place):
            page = self._pages.get(str(place[0]) if place else key, self.settings)
            self.pages.setCurrentWidget(page)
            self.bench.select(place)
            inputs = page.form.inputs if isinstance(page, ListPage) and page.form else self.settings.inputs
            inputs.get(key, self.pages).setFocus()

    def changeEvent(self, event: QEvent) -> None:
        # She may have been drawing the station in its own editor.
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.finish_typing()
            if self.bench.document.reread_station():
                self.bench.announce()
            self.settings.list_stations()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        if event.isAccepted():
            self.checking.work.abandon()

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
        bench, (trains, faults, shunts, posts, objectives) = self.bench, self.lists.values()

        def request() -> None:
            bench.add(partial(adding.add_request, shunt=bench.place[:2]))

        def move() -> None:
            bench.add(partial(adding.add_move, request=bench.place[:4]))

        def adder(page: ListPage, words: object, job: Callable[[], object], depth: int = 0) -> Button:
            return page.offer(Button(words, icon=icon("plus")), job, depth)

        self.adders = {
            "trains": adder(trains, text("Train"), partial(bench.add, adding.add_train)),
            "faults": adder(faults, text("Fault"), partial(bench.add, adding.add_fault)),
            "shunts": adder(shunts, text("Manovra"), partial(bench.add, adding.add_shunt)),
            "requests": adder(shunts, text("Request"), request, 1),
            "moves": adder(shunts, text("Move"), move, 2),
            "posts": adder(posts, text("Post"), partial(bench.add, adding.add_post)),
            "objectives": adder(objectives, text("Objective"), partial(bench.add, adding.add_objective)),
        }
        self.import_timetable = trains.offer(Button(text("Import a timetable…")), self.filing.choose_timetable)
        self.more = trains.offer(menu_button(Button(icon=icon("more"), tip=text("More")), self._fill_timetable_menu))
        self.propose = objectives.offer(Button(text("Propose them from the timetable")), self._propose)

    def _fill_timetable_menu(self, menu: QMenu) -> None:
        own = self.bench.layout.plan.timetable if self.bench.layout else ()
        take = partial(self.bench.edit, lambda lesson: with_timetable(lesson, own))
        add_entry(menu, text("Add the station's own timetable"), take).setEnabled(bool(own))
        add_entry(menu, text("Export as CSV, to fill in with a spreadsheet…"), self.filing.export_timetable)

    def _connect(self) -> None:
        bench = self.bench
        bench.changed.connect(self._follow_edit)
        bench.selected.connect(self._follow_selection)
        bench.refused.connect(lambda reason: self.tell(reason, "refusal"))
        self.filing.told.connect(self.tell)
        self.filing.saved.connect(self.saved)
        self.pages.currentChanged.connect(self._turn_page)
        self.problems.followed.connect(self.go_to)
        self.checking.snags.followed.connect(self.go_to)
        file, edit = map(self.menus.menu, (text("&File"), text("&Edit")))
        commands: list[tuple[QMenu, object, str, Callable[[], object], Button | None]] = [
            (file, text("Save"), "Ctrl+S", self.filing.save, self.save),
            (file, text("Save as…"), "Ctrl+Shift+S", self.filing.save_as, None),
            (file, text("Import a timetable…"), "Ctrl+I", self.filing.choose_timetable, None),
            (file, text("Try it"), "F5", partial(self._when_sound, self.try_requested.emit), self.try_it),
            (file, text("Check"), "F6", partial(self._when_sound, self._check), self.check),
            (file, text("Close"), "Ctrl+W", self.close, None),
            (edit, text("Undo"), "Ctrl+Z", bench.undo, self.undo),
            (edit, text("Redo"), "Ctrl+Y; Ctrl+Shift+Z", bench.redo, self.redo),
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
            self.pages.show_unread(self._pages[key], len(getattr(self.bench.entries, key)))
        count = len(self.bench.review.remarks)
        self._verdict.say(
            joined((text("Problems"), f"({count})"), " ") if count else text("No errors. Try it, or check it.")
        )
        self.tell("")

    def _follow_selection(self) -> None:
        if self.bench.place:
            self.pages.setCurrentWidget(self.lists[str(self.bench.place[0])])

    def _turn_page(self) -> None:
        page = self.pages.currentWidget()
        wanted: Place = (page.name, 0) if isinstance(page, ListPage) else ()
        if self.bench.place[:1] != wanted[:1]:
            self.finish_typing()
            self.bench.select(wanted if has(self.bench.entries, wanted) else ())
            self.pages.setCurrentWidget(page)

    def _propose(self) -> None:
        count = len(self.bench.entries.objectives)
        if self.bench.edit(adding.propose_objectives) and len(self.bench.entries.objectives) == count:
            self.tell(text("There is no train or manovra that lacks an objective."))

    def _when_sound(self, job: Callable[[Lesson], object]) -> None:
        if lesson := self.bench.review.lesson:
            job(lesson)
        else:
            first = self.bench.review.remarks[0]
            self.go_to(first.place, first.key)
            self.tell(text("Mend the errors first."), "refusal")

    def _check(self, lesson: Lesson) -> None:
        self.checking.check(lesson, rules_to_mark_by(self))
        self.pages.setCurrentWidget(self.checking)
