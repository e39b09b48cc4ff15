"""Making the traces of finished attempts in the background. Their marks are on the disk already."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from signalbox.gui.kit.background import JobWatcher, wait_until
from signalbox.i18n import text
from signalbox.records.errors import RecordsError

if TYPE_CHECKING:
    from signalbox.records.recorder import Recorder
    from signalbox.training.review.trace import AttemptTrace


def _traced(recorder: "Recorder") -> "AttemptTrace":
    from signalbox.training.review.tracer import trace_of

    return trace_of(recorder.attempt)


class TraceMaker(QObject):
    failed = Signal(object)
    """Carries a RecordsError."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: list[Recorder] = []
        self._watcher = JobWatcher(self)
        self._watcher.done.connect(self._take)

    def add(self, recorder: "Recorder") -> None:
        """One that needs no trace is passed over."""
        if recorder.attempt.finished and recorder.trace is None and recorder not in self._waiting:
            self._waiting.append(recorder)
            self._start()

    def wait(self) -> None:
        wait_until(None, text("Opening the attempt…"), lambda: not self._watcher.busy)

    def close(self) -> None:
        """Call it before their store is closed."""
        self._watcher.abandon()
        while self._waiting:
            self._keep(_traced(self._waiting[0]))

    def _start(self) -> None:
        if self._waiting and not self._watcher.busy:
            self._watcher.start(partial(_traced, self._waiting[0]))

    def _take(self, trace: "AttemptTrace") -> None:
        self._keep(trace)
        self._start()

    def _keep(self, trace: "AttemptTrace") -> None:
        try:
            self._waiting.pop(0).keep_trace(trace)
        except RecordsError as error:
            self.failed.emit(error)
