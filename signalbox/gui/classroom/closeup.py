"""One desk, enlarged. Its quadro takes the instructor's faults; its banco is only to be watched."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from signalbox.classroom.console import Console
from signalbox.classroom.pupil import Pupil
from signalbox.classroom.work import Work
from signalbox.gui.classroom.asking import Question
from signalbox.gui.classroom.marking import Findings, Log, order_words
from signalbox.gui.classroom.timing import OrderTime, Timing
from signalbox.gui.classroom.wording import CALLS, name_of, state_of, title_of
from signalbox.gui.desk.banco.desk import Banco
from signalbox.gui.desk.quadro.view import Quadro
from signalbox.gui.desk.quadro.zoom import zoom_buttons
from signalbox.gui.desk.saving import SAVE_LESSON
from signalbox.gui.desk.scene.dialog import BlankUnfilled, Incomplete
from signalbox.gui.desk.scene.menu import add_scene_entries
from signalbox.gui.desk.scene.people import SpeakDialog
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import (
    STRETCH,
    Button,
    ElidedLabel,
    Label,
    Tabs,
    Tick,
    add_entry,
    column,
    framed,
    literal,
    menu_button,
    row,
)
from signalbox.i18n import joined, text
from signalbox.interlocking.commands import Refusal
from signalbox.layout.model.items import Item, ItemKind
from signalbox.railway.commands import RepairFault, SceneCommand
from signalbox.railway.field.faults import FAULTS, faults_for
from signalbox.records.model import Annotation, Remark
from signalbox.rules.findings import FULL_MARKS

SIDE_PX = 400
# On a lower screen the quadro would be too small to click on.
ROOM_FOR_BANCO_PX = 640
PLANT = Item(ItemKind.PLANT, "")
HOW = text(
    "Click any item on the quadro to give it a fault or repair it, a line to send a train, a track for a manovra."
)
OVER = text("This work is over. You can still comment on its findings, overrule them, or replay it.")


class Closeup(QWidget):
    replay_wanted = Signal(object, object)
    """Carries the Pupil and the Work."""

    def __init__(self, console: Console, pupil: Pupil, work: Work, others: Callable[[], list[Pupil]]) -> None:
        """`others` gives the desks that an order may be copied to."""
        super().__init__()
        self._console, self.pupil, self.work, self._others = console, pupil, work, others
        railway = work.attempt.railway
        self.quadro, self.banco = Quadro(railway), Banco(railway, only_watched=True)
        self.findings, self.log, self.side = Findings(console, pupil, work), Log(work), Tabs()
        self.timing, self.also = Timing(railway), Tick("")
        self.name, self.title = ElidedLabel(role="heading"), ElidedLabel(title_of(work), "muted")
        self.state, self.clock = Label(role="warning", wrap=False), Label(role="clock", wrap=False)
        self.score, self.outcome = Label(role="clock", wrap=False), ElidedLabel(HOW, "muted")
        self.lower_hand = Button(text("Lower the hand"), "answer")
        self.speak = Button(text("Ring the desk…"), icon=icon("telephone"))
        self.scene = menu_button(Button(text("More scene…")), partial(self._fill, item=PLANT))
        self.bookmark, self.replay = Button(text("Bookmark…")), Button(text("Replay"), icon=icon("play"))
        self.save_lesson = Button(SAVE_LESSON)
        self.with_banco = Tick("Banco")
        self.back = Button(icon=icon("back"), tip=text("Back to all the desks (Esc)"))
        self._shown: object = None
        self._refusals_told = len(work.attempt.log)
        self._arrange()
        self.with_banco.setChecked(self.screen().availableSize().height() >= ROOM_FOR_BANCO_PX)
        self.banco.setVisible(self.with_banco.isChecked())
        self.with_banco.toggled.connect(self.banco.setVisible)
        self.quadro.item_clicked.connect(self._open_menu_at_item)
        self.quadro.item_menu_requested.connect(self._open_menu)
        self.side.currentChanged.connect(self.log.refresh)
        self.lower_hand.clicked.connect(self._lower_hand)
        self.speak.clicked.connect(self._speak)
        self.bookmark.clicked.connect(self._bookmark)
        self.replay.clicked.connect(self._replay)

    def refresh(self, names_hidden: bool) -> None:
        pupil, work = self.pupil, self.work
        waiting = 0 if work.over else len(work.task.orders) - work.mirror.delivered
        undelivered = text("Orders on their way: {count}", count=waiting) if waiting else None
        self.name.say(name_of(pupil, names_hidden))
        state = joined(filter(None, (*map(CALLS.get, pupil.attention), state_of(pupil), undelivered)), " · ")
        self.state.say(state, "earned" if work.passed and not pupil.attention else "warning")
        if work.over:
            self.outcome.say(OVER, "muted")
        self.clock.say(work.attempt.railway.clock.time_of_day())
        self.score.say(f"{work.score}/{FULL_MARKS}")
        self.lower_hand.setVisible(pupil.hand_raised)
        self.also.words = text("Also the other desks at this station ({count})", count=len(self._alike()))
        self.also.retranslate()
        self.also.setVisible(bool(self._alike()))
        for control in (self.timing, self.speak, self.scene):
            control.setEnabled(not work.over)
        if (shown := (work.mirror.revision, len(work.annotations), work.closed)) != self._shown:
            self._shown = shown
            for part in (self.quadro, self.banco, self.findings, self.log, self.timing):
                part.refresh()
            self.quadro.highlight(fault.item for fault in work.attempt.railway.failures.injected)
            self._tell_refusals()

    def send(self, command: SceneCommand) -> Refusal | None:
        try:
            command = self.timing.timed(command)
        except Incomplete as gap:
            return self._refuse(Refusal(BlankUnfilled(gap.words)))
        desks = [self.pupil, *(self._alike() if self.also.isChecked() else ())]
        refused = self._console.order(desks, command)
        if len(refused) == len(desks):
            return self._refuse(refused[self.pupil])
        said = [text("Sent. {order}", order=order_words(self.work, command))]
        if refused:
            numbers, why = joined(pupil.seat.number for pupil in refused), next(iter(refused.values())).reason
            said.append(text("Not to desks {numbers}: {why}", numbers=numbers, why=why))
        self.outcome.say(joined(said, " "), "warning" if refused else "strong")
        return None

    def _arrange(self) -> None:
        self.side.add(self.findings, text("Findings"))
        self.side.add(self.log, text("Actions and calls"))
        # It still scrolls, but none of its controls can be worked.
        for control in self.banco.controls:
            control.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        names = column(self.name, self.title, spacing=0)
        head = row(self.back, names, self.state, self.lower_hand, self.clock, self.score, margin=6, spacing=16)
        head.setStretch(1, 1)
        others = row(self.also, STRETCH, self.with_banco, *zoom_buttons(self.quadro), spacing=2)
        when = row(Label(text("When"), wrap=False), self.timing, STRETCH, self.scene)
        staging = framed(column(self.outcome, when, others, margin=6, spacing=2), "guide")
        panel = column(head, self.quadro, staging, spacing=0)
        panel.setStretch(1, 1)
        down = QSplitter(Qt.Orientation.Vertical)
        down.addWidget(framed(panel))
        down.addWidget(self.banco)
        down.setCollapsible(0, False)
        down.setStretchFactor(0, 1)
        buttons = column(row(self.speak, self.bookmark), row(self.replay, self.save_lesson), margin=6)
        across = QSplitter()
        across.addWidget(down)
        across.addWidget(framed(column(self.side, buttons, spacing=0)))
        across.setChildrenCollapsible(False)
        across.setStretchFactor(0, 1)
        across.setSizes([1000, SIDE_PX])
        self.setLayout(column(across))

    def _alike(self) -> list[Pupil]:
        station = self.work.attempt.layout.content
        working = ((pupil, pupil.work) for pupil in self._others() if pupil is not self.pupil)
        return [pupil for pupil, work in working if work and not work.over and work.attempt.layout.content == station]

    def _open_menu_at_item(self, item: Item) -> None:
        self.quadro.cab_view.hide()
        pointed = self.quadro.underMouse()
        self._open_menu(item, QCursor.pos() if pointed else self.quadro.mapToGlobal(self.quadro.point_of(item)))

    def _open_menu(self, item: Item, position: QPoint) -> None:
        if not self.work.over:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction(literal(self.quadro.describe(item)[0])).setEnabled(False)
            menu.addSeparator()
            self._fill(menu, item)
            menu.popup(position)

    def _fill(self, menu: QMenu, item: Item) -> None:
        railway = self.work.attempt.railway
        add_scene_entries(menu, railway, item, self.send)
        # A repair that is put off may be of a fault that has yet to come.
        coming = [fault for fault in faults_for(railway.layout, item) if fault not in railway.failures.injected]
        if coming and (self.timing.when.value is not OrderTime.NOW or self.also.isChecked()):
            repairs = menu.addMenu(literal(text("Repair")))
            for fault in coming:
                add_entry(repairs, FAULTS[fault.kind].label, partial(self.send, RepairFault(fault)))

    def _tell_refusals(self) -> None:
        log = self.work.attempt.log
        for number in range(self._refusals_told, len(log)):
            if isinstance(log[number][1], SceneCommand) and (refusal := self.work.mirror.refusals.get(number)):
                self._refuse(refusal)
        self._refusals_told = len(log)

    def _refuse(self, refusal: Refusal) -> Refusal:
        self.outcome.say(refusal.reason, "warning")
        return refusal

    def _lower_hand(self) -> None:
        self._console.lower_hand(self.pupil)

    def _speak(self) -> None:
        SpeakDialog(self, self.work.attempt.railway, self.send).open()

    def _bookmark(self) -> None:
        """The moment is that of the click, and not of the end of the typing."""
        time_ms, annotate = self.work.attempt.now_ms, partial(self._console.annotate, self.pupil, self.work)
        heading = text("Bookmark at {time}", time=self.work.attempt.railway.clock.time_of_day())
        about = text("It will be on the replay's timeline. A note is optional.")
        Question(self, heading, about, lambda words: annotate(Annotation(Remark.BOOKMARK, time_ms, words)), True).open()

    def _replay(self) -> None:
        self.replay_wanted.emit(self.pupil, self.work)
