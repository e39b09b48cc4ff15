"""Saving the attempt at the desk as it happens."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.review.trainee_records import TraineeRecords

if TYPE_CHECKING:
    from signalbox.records.recorder import Recorder

# Each save waits for the disk, so the mere passing of time is not saved at every tick.
CLOCK_SAVED_EVERY_MS = 2000


class AttemptSaver(QObject):
    """An action is on the disk before the desk is redrawn to show it."""

    def __init__(self, shift: Shift, records: TraineeRecords, recorder: "Recorder") -> None:
        super().__init__(shift)
        self._shift, self._records, self.recorder = shift, records, recorder
        self._saved = self._standing()
        self._timer = QTimer(self, interval=CLOCK_SAVED_EVERY_MS)
        self._timer.timeout.connect(self._save_the_clock)
        self._timer.start()
        shift.commanded.connect(self.save)
        shift.changed.connect(self._save_if_stopped)

    def save(self) -> None:
        attempt, standing = self._shift.attempt, self._standing()
        # A desk that was only looked at leaves no record.
        if standing != self._saved and (attempt.log or (attempt.finished and attempt.lesson)):
            self._saved = standing
            self.recorder.note_help(self._shift.assistance)
            self._records.save(self.recorder)

    def _standing(self) -> object:
        attempt = self._shift.attempt
        return len(attempt.log), attempt.now_ms, attempt.finished, self._shift.assistance

    def _save_if_stopped(self) -> None:
        if self._shift.attempt.finished or not self._shift.running:
            self.save()

    def _save_the_clock(self) -> None:
        # A store that is failing may keep each save waiting, so it is tried again only for an action.
        if self._records.safe:
            self.save()
