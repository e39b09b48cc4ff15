"""An attempt's trace against the wall clock."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from signalbox.interlocking.panel import ShownPlant
from signalbox.layout.loading import Layout
from signalbox.railway.clock import Clock
from signalbox.training.review.indications import PanelHistory
from signalbox.training.review.trace import AttemptTrace

TICK_MS = 50
LONGEST_TICK_MS = 500


class Playback(QObject):
    """The quadro and the banco are wired to it, and so to whichever instant it stands at."""

    moved = Signal()
    """The instant, or whether it is playing, may be different."""

    def __init__(self, layout: Layout, trace: AttemptTrace, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.layout, self.trace, self.clock = layout, trace, Clock(trace.start_s)
        self.time_ms = 0
        self._history = PanelHistory(layout, trace.indications)
        self.interlocking: ShownPlant = self._history.at(0)
        self.speed = 5.0
        self._wall = QElapsedTimer()
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self._tick)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def seek(self, time_ms: int) -> None:
        self.time_ms = min(max(time_ms, 0), self.trace.end_ms)
        self.interlocking = self._history.at(self.time_ms)
        if self.time_ms >= self.trace.end_ms:
            self._timer.stop()
        self.moved.emit()

    def play(self) -> None:
        self._wall.start()
        self._timer.start()
        self.seek(0 if self.time_ms >= self.trace.end_ms else self.time_ms)

    def pause(self) -> None:
        self._timer.stop()
        self.moved.emit()

    def elapse(self, wall_ms: int) -> None:
        self.seek(self.time_ms + round(wall_ms * self.speed))

    def _tick(self) -> None:
        self.elapse(min(self._wall.restart(), LONGEST_TICK_MS))
