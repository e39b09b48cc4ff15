"""Keeping unsaved work on disk, and finding what a crashed editor left there."""

import uuid
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from signalbox.authoring.lesson.recovery import keep, recovery_folder
from signalbox.gui.lesson_editor.bench import Bench
from signalbox.gui.station_editor.autosave import DELAY_MS, discard
from signalbox.i18n import text


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def abandoned() -> list[Path]:
    """The recovery files of no open editor. Qt sees through a lock whose process has gone."""
    return [path for path in sorted(recovery_folder().glob("*.json")) if _lock_for(path).tryLock(0)]


class Autosave(QObject):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._bench = bench
        self.path = recovery_folder() / f"{uuid.uuid4().hex}.json"
        self.lock = _lock_for(self.path)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.write)
        bench.changed.connect(lambda: self._timer.isActive() or self._timer.start())

    def write(self) -> bool:
        if not self._bench.document.modified:
            self.clear()
            return True
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self.lock.isLocked():
                self.lock.tryLock(0)
            keep(self._bench.document, self.path)
        except OSError as error:
            self._bench.refused.emit(text("No recovery copy could be kept: {why}. Save often.", why=error.strerror))
            return False
        return True

    def clear(self) -> None:
        self._timer.stop()
        discard(self.path)
        self.lock.unlock()
