"""Long work on a thread of its own, which the window follows and can stop."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event
from typing import Any

from PySide6.QtCore import QCoreApplication, QObject, QTimer, Signal

POLL_MS = 50

Work = Callable[[Callable[[Any], object], Callable[[], bool]], object]
"""It is given a way to report its progress, and a way to ask whether it is to stop."""


@dataclass(slots=True)
class _Run:
    """All that the thread touches, so that it may outlive the window."""

    stop: Event = field(default_factory=Event)
    progress: object = None

    def report(self, progress: object) -> None:
        self.progress = progress


class Background(QObject):
    progressed = Signal(object)
    done = Signal(object)
    """Carries what the work returned."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._run = _Run()
        self._pending: Future[object] | None = None
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._collect)
        # Python would wait for the thread before it let the program end.
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.abandon)

    @property
    def busy(self) -> bool:
        return self._pending is not None

    def start(self, work: Work) -> None:
        self.abandon()
        self._run = run = _Run()
        self.destroyed.connect(lambda: run.stop.set())
        worker = ThreadPoolExecutor(1, "workshop")
        self._pending = worker.submit(work, run.report, run.stop.is_set)
        worker.shutdown(wait=False)
        self._poll.start()

    def cut_short(self) -> None:
        """It is asked to stop, and what it returns then is still delivered."""
        self._run.stop.set()

    def abandon(self) -> None:
        self.cut_short()
        self._pending = None
        self._poll.stop()

    def _collect(self) -> None:
        if self._run.progress is not None:
            self.progressed.emit(self._run.progress)
        if self._pending and self._pending.done():
            finished = self._pending
            self.abandon()
            self.done.emit(finished.result())
