"""An attempt against the wall clock. Every command from the window, and all passing of time, goes through here."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from signalbox.gui.desk.attempt.adviser import next_step
from signalbox.gui.desk.attempt.happenings import Happening, HappeningKind, Watch
from signalbox.gui.desk.attempt.prompts import ClockHeld, objectives_met
from signalbox.gui.desk.attempt.whereabouts import held_at
from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Refusal
from signalbox.railway.commands import Command, SceneCommand
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import Advice
from signalbox.training.modes import Assistance, Mode

SPEEDS = (1, 2, 5, 10, 20)
TICK_MS = 50
# A computer that was asleep does not come back to find its trains gone.
LONGEST_TICK_MS = 500
LONGEST_SKIP_MS = 3_600_000
HELD_TRAIN_SKIP_MS = 120_000
# Some of the demonstrator's steps fall due by the clock alone.
GLANCE_MS = 5000
LONGEST_QUIET_MS = 300_000


@dataclass
class Supervision:
    """What an instructor has taken out of a trainee's hands."""

    vet: Callable[[Command], Refusal | None]
    own_clock: bool = False
    held: bool = True


class Shift(QObject):
    changed = Signal()
    """The railway, or the pace, may be different."""
    ticked = Signal()
    """The clock shows another second."""
    happened = Signal(object)
    """Carries a Happening."""
    commanded = Signal(object, object)
    """Carries a Command, and its Refusal or None."""
    ended = Signal()

    def __init__(
        self,
        attempt: Attempt,
        parent: QObject | None = None,
        mode: Mode = Mode.PRACTICE,
        supervision: Supervision | None = None,
    ) -> None:
        super().__init__(parent)
        self.supervision = supervision
        self.attempt, self.railway = attempt, attempt.railway
        self.started = bool(attempt.log or attempt.now_ms)
        self.running = False
        self.speed = SPEEDS[0]
        self.mode = mode
        self.hints_used = 0
        self.show_me_used = False
        self.demonstrating = False
        """While "show me" has the desk, it moves the time, and the wall clock does not."""
        self._advised: tuple[tuple[int, int], Advice] | None = None
        self._cued: Command | None = None
        self._watch = Watch(attempt)
        self._over = False
        self._wall = QElapsedTimer()
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self._tick)

    @property
    def assistance(self) -> Assistance:
        return Assistance(self.mode, self.hints_used, self.show_me_used)

    @property
    def begun(self) -> bool:
        """From now on the mode and the seed are fixed."""
        return self.started or bool(self.attempt.log) or self.supervision is not None

    @property
    def held(self) -> bool:
        return self.supervision is not None and self.supervision.held

    @property
    def own_clock(self) -> bool:
        """Whether the trainee may start, stop and hasten it now."""
        return self.supervision is None or (self.supervision.own_clock and not self.held)

    @property
    def own_scene(self) -> bool:
        """Whether she may add trains and faults."""
        return self.attempt.lesson is None and self.supervision is None

    @property
    def explains(self) -> bool:
        """Whether she may ask why a signal will not clear. In a class's exam, that too is help."""
        return self.supervision is None or self.mode is not Mode.EXAM

    @property
    def led(self) -> bool:
        """Whether the demonstrator's every step is in view."""
        return self.started and (self.demonstrating or self.mode is Mode.GUIDED)

    def choose_mode(self, mode: Mode) -> None:
        if not self.begun:
            self.mode = mode
        self.changed.emit()

    def advice(self) -> Advice:
        moment = self.attempt.now_ms, len(self.attempt.log)
        if self._advised is None or self._advised[0] != moment:
            self._advised = moment, next_step(self.attempt)
        return self._advised[1]

    def execute(self, command: Command) -> Refusal | None:
        if self.supervision and (refusal := Refusal(ClockHeld()) if self.held else self.supervision.vet(command)):
            self.changed.emit()
            return refusal
        return self._carry_out(command)

    def stage(self, command: SceneCommand) -> None:
        """The instructor's."""
        self._carry_out(command)

    def run(self, speed: int | None = None) -> None:
        if self.own_clock:
            self.set_pace(True, speed or self.speed)

    def pause(self) -> None:
        if self.own_clock:
            self.set_pace(False, self.speed)

    def set_pace(self, running: bool, speed: int) -> None:
        """Whoever has the clock."""
        self.speed = speed
        if running:
            self.started = self.running = True
            self._wall.start()
            self._timer.start()
            self._report(self._look())
        else:
            self.stop()
            self.changed.emit()

    def stop(self) -> None:
        self.running = False
        self._timer.stop()

    def finish(self) -> None:
        self.attempt.finish()
        self._report([])

    def elapse(self, wall_ms: int) -> None:
        """Let real time go by, at the chosen speed."""
        self.advance(wall_ms * self.speed)

    def advance(self, time_ms: int) -> None:
        """Let the railway's time go by. The rest of it is dropped at anything urgent."""
        attempt = self.attempt
        before_ms, until_ms = attempt.now_ms, attempt.now_ms + time_ms
        found: list[Happening] = []
        stirred = False
        while self.running and not attempt.finished and not any(happening.urgent for happening in found):
            due_ms = self._next_ms()
            if due_ms is None or due_ms > until_ms:
                attempt.advance_to(until_ms)
                break
            attempt.advance_to(due_ms)
            found += self._look()
            stirred = True
        if stirred or attempt.finished:
            self._report(found)
        if attempt.now_ms // 1000 != before_ms // 1000:
            self.ticked.emit()

    def skip(self) -> None:
        """On to the next happening. A skip never ends a lesson, nor uses up its time when nothing is coming."""
        if not self.own_clock:
            return
        attempt = self.attempt
        limit_ms = min(attempt.now_ms + LONGEST_SKIP_MS, (attempt.end_ms or attempt.now_ms + LONGEST_SKIP_MS) - 1000)
        self.run(SPEEDS[0])
        found: list[Happening] = []
        before_ms = attempt.now_ms
        waiting = self.led and self.advice().command is None and not objectives_met(attempt)
        quiet_until_ms = min(before_ms + LONGEST_QUIET_MS, limit_ms) if waiting else before_ms
        patient_ms, reminder = self._kept_waiting()
        while not found and (due_ms := self._next_ms()) is not None:
            if due_ms > quiet_until_ms and not self.something_is_due_by(limit_ms):
                break
            if reminder and due_ms > before_ms + patient_ms:
                attempt.advance_to(before_ms + patient_ms)
                found = [*self._look(), Happening(HappeningKind.NEWS, attempt.now_ms, reminder)]
                break
            attempt.advance_to(due_ms)
            found = self._look()
        if not found and attempt.now_ms == before_ms:
            found = [
                Happening(HappeningKind.NEWS, before_ms, text("Nothing is about to happen: the next move is yours."))
            ]
        elif found and all(happening.kind is HappeningKind.GLIMPSE for happening in found):
            found = [Happening(HappeningKind.NEWS, attempt.now_ms, text("Look at the quadro."))]
        self.ticked.emit()
        self._report(found)

    def _kept_waiting(self) -> tuple[int, Text | None]:
        """How far a skip may go while a driver waits for the desk, and what to say when it stops there."""
        for number in self.railway.fleet.dictations.read_back:
            return 0, text("The driver of {train} waits for you to confirm his read-back.", train=number)
        for train in self.railway.present:
            if signal := held_at(self.railway, train):
                words = text("Train {train} is still waiting at signal {signal}.", train=train.number, signal=signal)
                return HELD_TRAIN_SKIP_MS, words
        return 0, None

    def _carry_out(self, command: Command) -> Refusal | None:
        refusal = self.attempt.execute(command)
        self.commanded.emit(command, refusal)
        self._report(self._look())
        return refusal

    def _look(self) -> list[Happening]:
        found = [
            seen for seen in self._watch.look() if seen.kind is not HappeningKind.FINDING or self.mode is not Mode.EXAM
        ]
        wanted = self.advice().command if self.led else None
        if wanted and wanted != self._cued:
            found.append(Happening(HappeningKind.CUE, self.attempt.now_ms))
        self._cued = wanted
        return found

    def something_is_due_by(self, limit_ms: int) -> bool:
        due_ms = (self.railway.next_event_ms(), self._watch.next_departure_ms())
        return any(time_ms is not None and time_ms <= limit_ms for time_ms in due_ms)

    def _next_ms(self) -> int | None:
        glance_ms = (self.attempt.now_ms // GLANCE_MS + 1) * GLANCE_MS if self.led else None
        due_ms = (self.railway.next_event_ms(), self._watch.next_reminder_ms(), glance_ms)
        return min((time_ms for time_ms in due_ms if time_ms is not None), default=None)

    def _tick(self) -> None:
        wall_ms = min(self._wall.restart(), LONGEST_TICK_MS)
        # While a question is open the desk cannot be worked, so the trains wait too. In a class they do not.
        if (self.supervision or QApplication.activeModalWidget() is None) and not self.demonstrating:
            self.elapse(wall_ms)

    def _report(self, found: list[Happening]) -> None:
        if self.own_clock and any(happening.urgent for happening in found):
            self.speed = SPEEDS[0]
        # The last one stays in view.
        for happening in sorted(found, key=lambda happening: happening.urgent):
            self.happened.emit(happening)
        self.changed.emit()
        if self.attempt.finished and not self._over:
            self._over = True
            self.stop()
            self.ended.emit()
