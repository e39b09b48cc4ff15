"""The names in a class list, shown before any of them is given a profile."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QDialog, QWidget

from signalbox.authoring.library.class_list import enrol, newcomers, read_class_list
from signalbox.files.errors import InputError
from signalbox.gui.kit.background import opening, wait_for
from signalbox.gui.kit.tables import Rows, RowTable
from signalbox.gui.kit.widgets import STRETCH, Button, Label, Notice, column, row, size_to_screen
from signalbox.i18n import joined, text, tr
from signalbox.records.store import Store


class ClassDialog(QDialog):
    enrolled = Signal(int)
    """Carries how many."""

    def __init__(self, path: Path, parent: QWidget) -> None:
        """Raises InputError."""
        names, notes = wait_for(parent, opening(path.name), partial(read_class_list, path))
        with Store() as store:
            new = set(newcomers(store, names))
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Class list"))
        self._names = names
        self.table = RowTable(text("Class list"), Rows((text("Name"), "")))
        self.table.present([(name, text("new") if name in new else text("has a profile already")) for name in names])
        self.table.fit_columns()
        self.add, cancel = (
            Button(text("Add the new profiles ({count})", count=len(new)), "primary"),
            Button(text("Cancel")),
        )
        self.add.setEnabled(bool(new))
        self.notice = Notice()
        parts = Label(path.name, "heading"), Label(joined(notes, " "), "muted"), self.table, self.notice
        self.setLayout(column(*parts, row(STRETCH, cancel, self.add), margin=14))
        size_to_screen(self, QSize(520, 520))
        self.add.clicked.connect(self._enrol)
        cancel.clicked.connect(self.reject)

    def _enrol(self) -> None:
        try:
            with Store() as store:
                added = enrol(store, self._names)
        except InputError as error:
            self.notice.refuse(error)
        else:
            self.enrolled.emit(len(added))
            self.accept()
