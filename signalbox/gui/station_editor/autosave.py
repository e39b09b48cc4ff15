"""Keeping unsaved work on disk, and finding what a crashed editor left there."""

import contextlib
import uuid
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from signalbox.authoring.station.recovery import keep, recovery_folder
from signalbox.gui.station_editor.bench import Bench
from signalbox.i18n import text

DELAY_MS = 2000


def _lock_on(path: Path) -> QLockFile | None:
    """A lock outlives its program only in name: Qt sees that the process has gone."""
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock if lock.tryLock(0) else None


def abandoned() -> list[Path]:
    """The recovery files of no open editor, the newest first."""
    found = []
    for path in recovery_folder().glob("*.json"):
        if lock := _lock_on(path):
            lock.unlock()
            with contextlib.suppress(OSError):
                found.append((path.stat().st_mtime, path))
    return [path for _, path in sorted(found, reverse=True)]


def discard(path: Path) -> None:
    # If it cannot be removed it is offered again, which loses nothing.
    with contextlib.suppress(OSError):
        path.unlink()


class Autosave(QObject):
    failed = Signal(object)
    """Carries the reason."""

    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._bench = bench
        self.path = recovery_folder() / f"{uuid.uuid4().hex}.json"
        self._lock: QLockFile | None = None
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.write)
        bench.changed.connect(self._schedule)

    def write(self) -> bool:
        if not self._bench.document.modified:
            self.clear()
            return True
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self._lock = self._lock or _lock_on(self.path)
            keep(self._bench.document, self.path)
        except OSError as error:
            self.failed.emit(text("No recovery copy could be kept: {why}. Save often.", why=error.strerror))
            return False
        return True

    def clear(self) -> None:
        self._timer.stop()
        discard(self.path)
        self.let_go()

    def let_go(self) -> None:
        if self._lock:
            self._lock.unlock()
            self._lock = None

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()
