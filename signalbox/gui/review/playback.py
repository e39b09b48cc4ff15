"""A replay against the wall clock."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from signalbox.interlocking.plant import Interlocking
from signalbox.training.review.replay import Replay

TICK_MS = 50
LONGEST_TICK_MS = 500


class Playback(QObject):
    """The quadro and the banco are wired to it, and so to whichever instant it stands at."""

    moved = Signal()
    """The instant, or whether it is playing, may be different."""

    def __init__(self, replay: Replay, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.replay = replay
        self.speed = 5.0
        self._wall = QElapsedTimer()
        self._timer = QTimer(self, interval=TICK_MS)
        self._timer.timeout.connect(self._tick)

    @property
    def interlocking(self) -> Interlocking:
        return self.replay.shown.railway.interlocking

    @property
    def time_ms(self) -> int:
        return self.replay.shown.now_ms

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def seek(self, time_ms: int) -> None:
        self.replay.seek(time_ms)
        if self.time_ms >= self.replay.end_ms:
            self._timer.stop()
        self.moved.emit()

    def play(self) -> None:
        self._wall.start()
        self._timer.start()
        self.seek(0 if self.time_ms >= self.replay.end_ms else self.time_ms)

    def pause(self) -> None:
        self._timer.stop()
        self.moved.emit()

    def elapse(self, wall_ms: int) -> None:
        self.seek(self.time_ms + round(wall_ms * self.speed))

    def _tick(self) -> None:
        self.elapse(min(self._wall.restart(), LONGEST_TICK_MS))
