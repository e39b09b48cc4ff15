"""Keeping unsaved work on disk, and offering what a crashed editor left there."""

import contextlib
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QFrame, QSizePolicy

from signalbox.authoring.recovery import Recovery
from signalbox.files.errors import InputError
from signalbox.gui.editors.common.open_document import OpenDocument
from signalbox.gui.kit.dialogs import show_input_error
from signalbox.gui.kit.widgets import Button, ElidedLabel, row, set_role
from signalbox.i18n import text

DELAY_MS = 2000


def _lock_for(path: Path) -> QLockFile:
    """A lock outlives its program only in name: Qt sees that the process has gone."""
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


def abandoned(folder: Path) -> list[Path]:
    """The recovery files of no open editor, the newest first."""
    found = []
    for path in folder.glob("*.json"):
        if (lock := _lock_for(path)).tryLock(0):
            lock.unlock()
            with contextlib.suppress(OSError):
                found.append((path.stat().st_mtime, path))
    return [path for _, path in sorted(found, reverse=True)]


def _discard(path: Path) -> None:
    # If it cannot be removed it is offered again, which loses nothing.
    with contextlib.suppress(OSError):
        path.unlink()


class Autosave(QObject):
    def __init__(self, opened: OpenDocument[Any], recovery: Recovery[Any, Any]) -> None:
        super().__init__(opened)
        self._opened, self._recovery = opened, recovery
        self.path = recovery.folder / f"{uuid.uuid4().hex}.json"
        self.lock = _lock_for(self.path)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.write)
        opened.changed.connect(self._schedule)

    def write(self) -> bool:
        if not self._opened.document.modified:
            self.clear()
            return True
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self.lock.isLocked():
                self.lock.tryLock(0)
            self._recovery.keep(self._opened.document, self.path)
        except OSError as error:
            self._opened.refused.emit(text("No recovery copy could be kept: {why}. Save often.", why=error.strerror))
            return False
        return True

    def clear(self) -> None:
        self._timer.stop()
        _discard(self.path)
        self.lock.unlock()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()


class RecoveryBanner(QFrame):
    wanted = Signal()
    """Answer it with `hand_to`."""

    def __init__(self, recovery: Recovery[Any, Any]) -> None:
        super().__init__()
        self._recovery = recovery
        self._offered: Path | None = None
        self._found = ElidedLabel(role="strong")
        self.recover, self.discard = Button(text("Recover it"), "primary"), Button(text("Throw it away"))
        self._found.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        set_role(self, "guide")
        self.setLayout(row(self._found, self.recover, self.discard, margin=6))
        self.recover.clicked.connect(self.wanted)
        self.discard.clicked.connect(self._throw_away)

    def refresh(self) -> None:
        self._offered = None
        for path in abandoned(self._recovery.folder):
            with contextlib.suppress(InputError):
                self._found.say(text("Unsaved work on “{name}” was found.", name=self._recovery.title_in(path)))
                self._offered = path
                break
        self.setVisible(self._offered is not None)

    def hand_to(self, show: Callable[[Any], Autosave]) -> None:
        """`show` puts the document in an editor. The old copy goes only once that editor has made its own."""
        if path := self._offered:
            try:
                if show(self._recovery.recover(path)).write():
                    _discard(path)
            except InputError as error:
                show_input_error(self, error)
        self.refresh()

    def _throw_away(self) -> None:
        if self._offered:
            _discard(self._offered)
        self.refresh()
