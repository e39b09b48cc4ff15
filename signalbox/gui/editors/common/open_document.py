"""An open document, as every part of its window shares it."""

from typing import Generic

from PySide6.QtCore import QObject, Signal

from signalbox.authoring.recovery import Open


class OpenDocument(QObject, Generic[Open]):
    changed = Signal()
    """What it holds is different, whether by an edit, undo, opening or saving."""
    selected = Signal()
    refused = Signal(object)
    """Carries the reason."""

    def __init__(self, document: Open, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document

    def undo(self) -> None:
        self.document.undo()
        self.announce()

    def redo(self) -> None:
        self.document.redo()
        self.announce()

    def announce(self) -> None:
        self.changed.emit()
        self.selected.emit()
