"""The strip between the quadro and the banco: the prompt, hints, "show me", and why a signal will not clear."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QSpacerItem

from signalbox.gui.desk.attempt.adviser import action_of
from signalbox.gui.desk.attempt.prompts import interruption, objectives_met, prompt, stuck_routes
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.coaching.coach import Coach, Grade
from signalbox.gui.desk.coaching.show_me import ShowMe
from signalbox.gui.help.rulebook_window import open_reference
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, Label, column, row, set_role
from signalbox.i18n import joined, text
from signalbox.interlocking.commands import PullRoute
from signalbox.layout.model.track import SignalId
from signalbox.training.demonstrator import Advice
from signalbox.training.modes import Mode
from signalbox.training.why import Reason, why_not_clear

WHY = text("Why won't it clear?")
MOST_REASONS = 3
# A led trainee has room kept for a whole step, so that the quadro does not jump at each.
LEAST_HEIGHT_PX, STEP_HEIGHT_PX = 30, 60
NARROW_PX = 700
_HINTS = {Grade.SITUATION: text("Hint"), Grade.RULE: text("Which rule?"), Grade.CONTROL: text("Which control?")}


class GuidanceStrip(QFrame):
    answered = Signal()
    """Its `reasons` may be different."""

    def __init__(self, shift: Shift, coach: Coach, show_me: ShowMe) -> None:
        super().__init__()
        self._shift, self._coach, self._show_me = shift, coach, show_me
        self._asking = self._was_waiting = self._ringing = False
        self._signal: SignalId | None = None
        self.reasons: list[Reason] = []
        self.prompt, self.rule, self.action = Label(), Label(role="muted"), Label(role="strong")
        self.answer, self.advice = Label(role="strong"), Label()
        self.rulebook = Button(role="flat", icon=icon("book"), tip=text("Open this rule in the rulebook"))
        self.why = Button(WHY, tip=text("Names what a commanded route still lacks, and rings it on the quadro"))
        self.hint = Button(icon=icon("hint"), tip=text("First what is wrong, then the rule, then the control"))
        self.show_me = Button(tip=text("The demonstrator works the desk from here, until you stop it (Esc)"))
        self.dismiss = Button(role="flat", icon=icon("close"), tip=text("Close the answer"))
        set_role(self, "guide")
        words = column(self.prompt, self.rule, self.action, self.answer, self.advice, spacing=2)
        self._buttons = row(self.why, self.hint, self.show_me)
        box = row(words, self.rulebook, self._buttons, self.dismiss)
        box.setAlignment(self._buttons, Qt.AlignmentFlag.AlignVCenter)
        box.setContentsMargins(12, 4, 8, 4)
        box.setStretch(0, 1)
        self._strut = QSpacerItem(0, LEAST_HEIGHT_PX)
        box.addItem(self._strut)
        self.setLayout(box)
        self.rulebook.clicked.connect(lambda: open_reference(self, coach.advice.rule_id if coach.advice else None))
        self.why.clicked.connect(lambda: self.ask(None))
        self.hint.clicked.connect(self._hint)
        self.show_me.clicked.connect(self._toggle_showing)
        self.dismiss.clicked.connect(self._close)
        coach.changed.connect(self._refresh)
        shift.commanded.connect(self._move_on)
        shift.happened.connect(self._move_on)
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_buttons()

    def ask(self, signal: SignalId | None) -> None:
        """The answer follows the plant until it is closed, or until no route is waiting any more."""
        self._asking, self._signal, self._was_waiting = True, signal, False
        self._coach.dismiss()

    def hear_telephone(self, ringing: bool) -> None:
        self._ringing = ringing
        self._refresh()

    def _hint(self) -> None:
        self._asking = False
        self._coach.hint()

    def _toggle_showing(self) -> None:
        self._asking = False
        if self._shift.demonstrating:
            self._show_me.stop()
        else:
            self._show_me.start()

    def _close(self) -> None:
        self._asking = False
        self._coach.dismiss()

    def _move_on(self) -> None:
        """An answer that is about no waiting route has been read by now. A led trainee needs its place for her step."""
        self._asking = self._asking and self._was_waiting and not self._shift.led

    def _refresh(self) -> None:
        shift, coach = self._shift, self._coach
        stuck, helping = bool(stuck_routes(shift.railway)), shift.mode is not Mode.EXAM
        if self._was_waiting and not stuck:
            self._asking = False
        self._was_waiting = stuck
        self._strut.changeSize(0, STEP_HEIGHT_PX if shift.led else LEAST_HEIGHT_PX)
        self._show_answer(helping)
        self._show_step(None if self._asking else coach.advice)
        self.why.say(WHY, "primary" if stuck and helping and not (self._asking or coach.advice) else "")
        answered = self._asking and self.width() < NARROW_PX
        self.why.setVisible(shift.explains and not (shift.demonstrating or answered) and (stuck or not coach.advice))
        self.hint.say(_HINTS[coach.next_grade])
        self.hint.setVisible(shift.mode is Mode.PRACTICE and coach.grade is not Grade.CONTROL)
        self.show_me.say(*((text("I will take over"), "primary") if shift.demonstrating else (text("Show me"), "")))
        self.show_me.setVisible(helping and (shift.own_clock or shift.demonstrating))
        self.dismiss.setVisible(self._asking or (bool(coach.advice) and not shift.led))
        self._place_buttons()

    def _place_buttons(self) -> None:
        """In a row on a narrow strip, they would squeeze long advice into a column that hides the quadro."""
        stacked = self.width() < NARROW_PX and (self._asking or self._coach.advice is not None)
        self._buttons.setDirection(QBoxLayout.Direction.TopToBottom if stacked else QBoxLayout.Direction.LeftToRight)

    def _show_answer(self, helping: bool) -> None:
        self.reasons = why_not_clear(self._shift.railway.interlocking, self._signal) if self._asking else []
        shown = self.reasons[:MOST_REASONS]
        more = [text("and {count} more", count=len(self.reasons) - len(shown))] if self.reasons != shown else []
        advice = dict.fromkeys(reason.advice for reason in shown if reason.advice and helping)
        self.answer.say(joined((*(reason.message for reason in shown), *more), "\n"))
        self.advice.say(joined(advice, " "))
        self.answer.setVisible(self._asking)
        self.advice.setVisible(bool(advice))
        self.answered.emit()

    def _show_step(self, advice: Advice | None) -> None:
        shift, grade = self._shift, self._coach.grade
        self.action.say(self._action(advice) if advice and grade is Grade.CONTROL else "")
        self.action.setVisible(bool(self.action.text()))
        if self._ringing and self.action.text():
            # The reason is that of the step after the call.
            advice = Advice(text("The telephone is ringing."))
        first = interruption(shift.attempt, shift.started, shift.running, shift.held)
        self.prompt.say(joined(filter(None, (first, advice.situation)), "\n") if advice else first or self._prompt())
        self.prompt.setVisible(bool(first) or not self._asking)
        rule = advice.rule if advice and grade >= Grade.RULE else None
        if rule and grade is Grade.RULE:
            self.rule.say(text("{rule} ({source}). {duty}", rule=rule.title, source=rule.source, duty=rule.duty))
        elif rule:
            self.rule.say(text("Rule: {rule} ({source})", rule=rule.title, source=rule.source))
        self.rule.setVisible(rule is not None)
        self.rulebook.setVisible(rule is not None)

    def _prompt(self) -> object:
        return prompt(self._shift.attempt, self._shift.mode, self._shift.own_scene, self._shift.own_clock)

    def _action(self, advice: Advice) -> object:
        shift = self._shift
        if self._ringing:
            return text("First answer the telephone.")
        if isinstance(advice.command, PullRoute) and not (
            shift.demonstrating or shift.attempt.layout.table.uses_keypad
        ):
            return text("Pull route button {route}: right-click it.", route=advice.command.route)
        if advice.command:
            return action_of(shift.attempt.layout, advice.command)
        if shift.demonstrating:
            return text("Waiting, with the clock running fast.")
        if objectives_met(shift.attempt) and not shift.railway.staff.errands:
            return text("The objectives are met. Press Finish.")
        return text("Wait, or skip ahead.") if shift.own_clock else text("Wait.")
