"""The bells, which sound and also show, and the latest news in one line."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.attempt.happenings import Happening, HappeningKind
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.kit.sounds import Sound, Sounds
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import Button, ElidedLabel, Label, plain_tip, row, set_role
from signalbox.i18n import joined, text
from signalbox.interlocking.commands import DeskCommand
from signalbox.railway.commands import Command

SHOWN_MS = 6000
ALARM_EVERY_MS = 4000
_SOUNDS = {
    HappeningKind.ANNOUNCEMENT: Sound.TRAIN_ANNOUNCED,
    HappeningKind.CALL: Sound.TELEPHONE,
    HappeningKind.ALARM: Sound.ALARM,
}


class Bell(Label):
    """Lit for a few seconds after it rings, and for as long as it is held."""

    def __init__(self, drawing: str, name: object) -> None:
        self._drawing, self._name = drawing, name
        self.lit = self._held = False
        super().__init__(role="bell", wrap=False)
        self._fading = QTimer(self, interval=SHOWN_MS, singleShot=True)
        self._fading.timeout.connect(self._light)

    def ring(self) -> None:
        self._fading.start()
        self._light()

    def hold(self, held: bool) -> None:
        if held != self._held:
            self._held = held
            if not held:
                self._fading.stop()
            self._light()

    def retranslate(self) -> None:
        self.setAccessibleName(str(self._name))
        self.setToolTip(plain_tip(self._name))
        self.setPixmap(icon(self._drawing, Tone.INK if self.lit else Tone.FAINT).pixmap(16, 16))

    def _light(self) -> None:
        self.lit = self._held or self._fading.isActive()
        set_role(self, "ringing" if self.lit else "bell")
        self.retranslate()


class Bells(QWidget):
    def __init__(self, shift: Shift, sounds: Sounds) -> None:
        super().__init__()
        self._shift, self._sounds = shift, sounds
        self._motors = 0
        self.lamps = {
            HappeningKind.ANNOUNCEMENT: Bell("bell", text("Bell: train announced")),
            HappeningKind.CALL: Bell("telephone", text("Bell: telephone")),
            HappeningKind.ALARM: Bell("alarm", text("Bell: alarm")),
        }
        self.news = ElidedLabel()
        self.answer = Button(text("Answer"), "answer", icon("telephone"), tip=text("Answer the telephone (F2)"))
        box = row(*self.lamps.values(), self.answer, self.news, spacing=2)
        box.insertSpacing(len(self.lamps) + 1, 6)
        box.setStretchFactor(self.news, 1)
        self.setLayout(box)
        self.answer.hide()
        self._alarm = QTimer(self, interval=ALARM_EVERY_MS)
        self._alarm.timeout.connect(self._ring_again)
        shift.happened.connect(self._hear)
        shift.commanded.connect(self._click)
        shift.changed.connect(self._refresh)

    def keep_ringing(self, ringing: bool) -> None:
        """The telephone rings until it is answered."""
        self.lamps[HappeningKind.CALL].hold(ringing)
        self.answer.setHidden(not ringing)
        self._refresh()

    def _hear(self, happening: Happening) -> None:
        if happening.kind in _SOUNDS:
            self._sounds.play(_SOUNDS[happening.kind])
            self.lamps[happening.kind].ring()
        if happening.kind not in (HappeningKind.GLIMPSE, HappeningKind.CUE):
            time = self._shift.railway.clock.time_of_day(happening.time_ms)
            role = (
                "warning"
                if happening.kind in (HappeningKind.FINDING, HappeningKind.ALARM)
                else "strong"
                if happening.urgent
                else ""
            )
            self.news.say(joined((time, happening.words), "   "), role)

    def _click(self, command: Command) -> None:
        if isinstance(command, DeskCommand):
            self._sounds.play(Sound.CLICK)

    def _refresh(self) -> None:
        plant = self._shift.railway.interlocking
        if plant.wires.motors_running > self._motors:
            self._sounds.play(Sound.POINTS_MOTOR)
        self._motors = plant.wires.motors_running
        alarm = plant.points_alarm or plant.signal_alarm
        self.lamps[HappeningKind.ALARM].hold(alarm)
        if not (self._shift.running and (alarm or not self.answer.isHidden())):
            self._alarm.stop()
        elif not self._alarm.isActive():
            self._alarm.start()

    def _ring_again(self) -> None:
        plant = self._shift.railway.interlocking
        self._sounds.play(Sound.ALARM if plant.points_alarm or plant.signal_alarm else Sound.TELEPHONE)
