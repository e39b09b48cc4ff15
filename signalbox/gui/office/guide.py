"""The strip between the quadro and the banco: what wants attention, and why a signal will not clear."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from signalbox.gui.office.prompts import prompt, stuck_routes
from signalbox.gui.office.shift import Shift
from signalbox.gui.quadro.view import Quadro
from signalbox.gui.theme import icon
from signalbox.gui.widgets import Button, Label, column, row, set_role
from signalbox.i18n import joined, text
from signalbox.layout.model import SignalId
from signalbox.training.why import Reason, why_not_clear

WHY = text("Why won't it clear?")
MOST_REASONS = 3


class Guide(QFrame):
    def __init__(self, shift: Shift, quadro: Quadro) -> None:
        super().__init__()
        self._shift, self._quadro = shift, quadro
        self._asking = self._was_waiting = False
        self._signal: SignalId | None = None
        self.reasons: list[Reason] = []
        self.prompt = Label()
        self.answer, self.advice = Label(role="strong"), Label()
        self.why = Button(WHY, tip=text("Names what a commanded route still lacks, and rings it on the quadro"))
        self.dismiss = Button(role="flat", icon=icon("close"), tip=text("Close the answer"))
        set_role(self, "guide")
        box = row(column(self.prompt, self.answer, self.advice, spacing=2), self.why, self.dismiss, spacing=8)
        box.setContentsMargins(12, 5, 8, 5)
        box.setStretch(0, 1)
        box.setAlignment(self.dismiss, Qt.AlignmentFlag.AlignTop)
        self.setLayout(box)
        self.why.clicked.connect(lambda: self.ask(None))
        self.dismiss.clicked.connect(self._close_answer)
        shift.changed.connect(self._refresh)
        shift.ticked.connect(self._refresh_prompt)
        shift.commanded.connect(self._move_on)
        shift.happened.connect(self._move_on)
        self._refresh()

    def ask(self, signal: SignalId | None) -> None:
        """The answer follows the plant until it is closed, or until no route is waiting any more."""
        self._asking, self._signal, self._was_waiting = True, signal, False
        self._refresh()

    def _close_answer(self) -> None:
        self._asking = False
        self._refresh()

    def _move_on(self) -> None:
        """An answer that is about no waiting route has been read by now, and the prompt needs its place."""
        self._asking = self._asking and self._was_waiting

    def _refresh(self) -> None:
        railway = self._shift.railway
        stuck = bool(stuck_routes(railway))
        if self._was_waiting and not stuck:
            self._asking = False
        self._was_waiting = stuck
        self.reasons = why_not_clear(railway.interlocking, self._signal) if self._asking else []
        shown = self.reasons[:MOST_REASONS]
        more = [text("and {count} more", count=len(self.reasons) - len(shown))] if self.reasons != shown else []
        advice = dict.fromkeys(reason.advice for reason in shown if reason.advice)
        self.answer.say(joined((*(reason.message for reason in shown), *more), "\n"))
        self.advice.say(joined(advice, " "))
        self._quadro.highlight(reason.item for reason in self.reasons if reason.item)
        self.why.say(WHY, "primary" if stuck and not self._asking else "")
        self.answer.setVisible(self._asking)
        self.advice.setVisible(bool(advice))
        self.dismiss.setVisible(self._asking)
        self.prompt.setVisible(not (self._asking and self._shift.running))
        self._refresh_prompt()

    def _refresh_prompt(self) -> None:
        shift = self._shift
        self.prompt.say(prompt(shift.attempt, shift.started, shift.running))
