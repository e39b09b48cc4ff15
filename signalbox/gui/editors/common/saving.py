"""Saving, with the questions that keep work from being lost."""

import contextlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from signalbox.authoring.recovery import Recovery
from signalbox.authoring.refusal import Refused
from signalbox.gui.editors.common.autosave import Autosave
from signalbox.gui.editors.common.open_document import OpenDocument
from signalbox.gui.kit.background import wait_for
from signalbox.gui.kit.dialogs import choose_where, confirm, message_box, tell
from signalbox.i18n import text, tr

Job = Callable[[], object]
Shared = TypeVar("Shared", bound=OpenDocument[Any])


def made(folder: Path) -> Path:
    """So that a file dialog can open in it. If it cannot be made, saving will say why."""
    with contextlib.suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return folder


class DocumentFiles(QObject, Generic[Shared]):
    saved = Signal(object)
    """Carries the Path."""
    told = Signal(object)
    """Carries words for the message line."""

    def __init__(self, opened: Shared, window: QWidget, finish_typing: Job, recovery: Recovery[Any, Any]) -> None:
        super().__init__(window)
        self._opened, self._window, self._finish_typing = opened, window, finish_typing
        self.autosave = Autosave(opened, recovery)

    def save(self, then: Job = lambda: None) -> None:
        self._finish_typing()
        document, write = self._opened.document, partial(self._write, None, then)
        if document.changed_on_disk:
            words = text("Another program has changed {file} since you opened it.", file=document.path)
            confirm(self._window, text("Replace the file?"), words, text("Replace it"), write)
        else:
            write()

    def save_as(self) -> None:
        self._finish_typing()
        path = self._opened.document.path or self._opened.document.suggested_path()
        choose_where(self._window, f"{path.stem}.toml", self._write, made(path.parent))

    def when_safe(self, job: Job) -> None:
        """Do something that drops the open document, once she has said what becomes of its changes."""
        self._finish_typing()
        if not self._opened.document.modified:
            job()
            return
        self.autosave.write()
        words = text("“{name}” has changes that are not saved.", name=self._opened.document.title)
        box = message_box(self._window, text("Save the changes?"), words)
        save = box.addButton(tr("Save"), QMessageBox.ButtonRole.AcceptRole)
        save.clicked.connect(lambda: self.save(job))
        box.addButton(tr("Do not save"), QMessageBox.ButtonRole.DestructiveRole).clicked.connect(lambda: job())
        box.addButton(tr("Go back"), QMessageBox.ButtonRole.RejectRole)
        box.setDefaultButton(save)
        box.open()

    def _write(self, path: Path | None, then: Job = lambda: None) -> None:
        try:
            path = wait_for(self._window, text("Writing the file…"), partial(self._opened.document.save, path))
        except Refused as refusal:
            tell(self._window, text("The file was not saved"), refusal.reason)
            return
        self._opened.announce()
        self.autosave.clear()
        self.told.emit(text("Saved as {file}", file=path))
        self.saved.emit(path)
        then()
