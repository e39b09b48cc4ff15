"""The telephone, with all that has been said on it."""

from functools import partial
from html import escape

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent, QTextCursor
from PySide6.QtWidgets import QButtonGroup, QTextBrowser, QWidget

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.telephone.calls import DriverCall, MaintenanceCall, NeighbourCall, StaffCall
from signalbox.gui.desk.telephone.composer import Composer
from signalbox.gui.desk.telephone.glosses import gloss_of
from signalbox.gui.desk.telephone.works_calls import EmergencyCall, GangCall
from signalbox.gui.desk.telephone.yard_calls import CabinCall, ShunterCall
from signalbox.gui.kit.gestures import Gesture, check, pick, press
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import Button, Label, Notice, column, framed, row
from signalbox.i18n import Text, joined, text, tr
from signalbox.railway.commands import Command
from signalbox.railway.events import Call
from signalbox.railway.railway import Railway

COMPOSERS: tuple[type[Composer], ...] = (
    DriverCall,
    NeighbourCall,
    ShunterCall,
    StaffCall,
    CabinCall,
    MaintenanceCall,
    GangCall,
    EmergencyCall,
)


class CallHistory(QTextBrowser):
    def __init__(self, railway: Railway) -> None:
        super().__init__()
        self._railway = railway
        self._read = 0
        self.document().setDocumentMargin(10)
        self.retranslate()

    def refresh(self) -> None:
        entries = self._railway.journal.entries
        calls = [(time_ms, event) for time_ms, event in entries[self._read :] if isinstance(event, Call)]
        self._read = len(entries)
        for time_ms, call in calls:
            who = str(call.party) if call.incoming else tr("You, to: {party}", party=call.party)
            tone = Tone.INK if call.incoming else Tone.PEN
            self.append(
                f'<p style="margin: 0 0 8px 0; color: {tone}"><span style="color: {Tone.MUTED}">'
                f"{self._railway.clock.time_of_day(time_ms)}</span>&nbsp; <b>{escape(who)}</b><br>"
                f"{escape(str(call.words))}{self._gloss(time_ms, call)}</p>"
            )
        if calls:
            self._show_the_latest()

    def retranslate(self) -> None:
        self.setAccessibleName(tr("Calls so far"))
        self.setPlaceholderText(tr("No calls so far."))
        self.clear()
        self._read = 0
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._show_the_latest()

    def _gloss(self, time_ms: int, call: Call) -> str:
        """Of a dispatch that comes in. One that goes out had its own while it was composed."""
        for dispatch in self._railway.dispatches:
            same = dispatch.time_ms == time_ms and not dispatch.sent and str(call.words).endswith(dispatch.words)
            if same and (gloss := gloss_of(dispatch.formula, dispatch.train, dispatch.after)):
                return f'<br><i style="color: {Tone.MUTED}">{escape(gloss)}</i>'
        return ""

    def _show_the_latest(self) -> None:
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.ensureCursorVisible()


class Telephone(QWidget):
    edited = Signal()

    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        self.transcript = CallHistory(shift.railway)
        self.composers = {kind: kind(shift.railway) for kind in COMPOSERS}
        self.parties = {kind: Button(kind.title, "tight") for kind in COMPOSERS}
        self.composer: Composer = self.composers[COMPOSERS[0]]
        self.preview, self._gloss = Label(role="spoken"), Label(role="gloss")
        self.notice = Notice()
        self.call = Button(text("Call"), "primary", icon("telephone", Tone.WHITE))
        buttons = list(self.parties.values())
        dial = column(
            Label(text("Whom to call"), "caption"),
            column(
                row(*buttons[:3], spacing=3), row(*buttons[3:6], spacing=3), row(*buttons[6:], spacing=3), spacing=3
            ),
            *self.composers.values(),
            *(self.preview, self._gloss, self.notice, self.call),
            margin=10,
        )
        self.setLayout(column(framed(dial, "tray"), self.transcript, spacing=0))
        group = QButtonGroup(self)
        for kind, button in self.parties.items():
            button.setCheckable(True)
            group.addButton(button)
            button.clicked.connect(partial(self._turn_to, kind))
            self.composers[kind].edited.connect(self._edited)
        self.call.clicked.connect(self._call)
        shift.changed.connect(self._refresh)
        self._turn_to(COMPOSERS[0])
        self._refresh()

    def way_to(self, command: Command) -> Gesture | None:
        for kind, composer in self.composers.items():
            if (picks := composer.picks_for(command)) is not None:
                return check(self.parties[kind]) or pick(picks) or press(self.call)
        return None

    def take_call(self, party: Text) -> None:
        """Be ready to reply."""
        for kind, composer in self.composers.items():
            if composer.take_call(party):
                self._turn_to(kind)

    def take_the_keyboard(self) -> None:
        (self.composer.first_gap() or self.parties[type(self.composer)]).setFocus()

    def retranslate(self) -> None:
        words, gloss = self.composer.words(), self.composer.gloss()
        self.preview.say(joined(("«", words, "»"), ""))
        self.preview.setVisible(bool(words))
        self._gloss.say(gloss)
        self._gloss.setVisible(bool(gloss))

    def _turn_to(self, kind: type[Composer]) -> None:
        self.composer = self.composers[kind]
        self.parties[kind].setChecked(True)
        for composer in self.composers.values():
            composer.setVisible(composer is self.composer)
        self._edited()

    def _edited(self) -> None:
        self.notice.hide()
        self.retranslate()
        self.edited.emit()

    def _call(self) -> None:
        if gap := self.composer.first_gap():
            self.notice.refuse(text("Still to be chosen: {what}.", what=gap.name))
            gap.setFocus()
        elif (command := self.composer.command()) and (refusal := self._shift.execute(command)):
            self.notice.refuse(refusal.reason)
        else:
            self.composer.clear()
            self.notice.hide()

    def _refresh(self) -> None:
        self.transcript.refresh()
        for kind, composer in self.composers.items():
            composer.refresh()
            self.parties[kind].setEnabled(composer.has_anyone())
