"""The clock, and the buttons that stop it, speed it up and skip ahead."""

from functools import partial

from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.attempt.shift import SPEEDS, Shift
from signalbox.gui.kit.theme import Tone, icon
from signalbox.gui.kit.widgets import Button, Label, row
from signalbox.i18n import text

SPARE_SPEEDS = (2, 10)


class ClockControls(QWidget):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        self._narrow = False
        self.face = Label(role="clock", wrap=False)
        self.remaining = Label(role="muted", wrap=False)
        self.play = Button(tip=text("Start or stop the clock (F5)"))
        self.speeds = {speed: Button(f"{speed}×", "tight", tip=text("Speed of the clock")) for speed in SPEEDS}
        self.skip = Button(
            text("Skip ahead"), icon=icon("skip", Tone.WHITE), tip=text("Skip to the next happening (F6)")
        )
        self.face.setMinimumWidth(96)
        self.play.setMinimumWidth(96)
        for speed, button in self.speeds.items():
            button.setCheckable(True)
            button.clicked.connect(partial(self._set_speed, speed))
        self.setLayout(
            row(self.remaining, self.face, self.play, row(*self.speeds.values(), spacing=2), self.skip, spacing=8)
        )
        self.play.clicked.connect(self._toggle)
        self.skip.clicked.connect(shift.skip)
        shift.changed.connect(self._refresh)
        shift.ticked.connect(self._show_time)
        self._refresh()

    def set_narrow(self, narrow: bool) -> None:
        """What can best be spared gives way."""
        if narrow != self._narrow:
            self._narrow = narrow
            self.remaining.setHidden(narrow)
            self._refresh()

    def _toggle(self) -> None:
        if self._shift.running:
            self._shift.pause()
        else:
            self._shift.run()

    def _set_speed(self, speed: int) -> None:
        self._shift.run(speed)

    def _refresh(self) -> None:
        shift = self._shift
        if shift.running:
            self.play.say(text("Pause"), "")
            self.play.setIcon(icon("pause", Tone.WHITE))
        else:
            self.play.say(text("Resume") if shift.started else text("Start"), "primary")
            self.play.setIcon(icon("play"))
        self.play.setVisible(shift.own_clock)
        self.skip.setVisible(shift.own_clock)
        for speed, button in self.speeds.items():
            button.setChecked(speed == shift.speed)
            button.setEnabled(shift.own_clock)
            offered = shift.own_clock and not (self._narrow and speed in SPARE_SPEEDS)
            button.setVisible(offered or speed == shift.speed)
        self._show_time()

    def _show_time(self) -> None:
        clock, end_ms = self._shift.railway.clock, self._shift.attempt.end_ms
        self.face.say(clock.time_of_day())
        if end_ms is not None:
            self.remaining.say(text("ends at {time}", time=clock.time_of_day(end_ms, seconds=False)))
