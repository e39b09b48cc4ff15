"""One kind of file in the workshop: hers, then the shipped ones, with what can be done to the selected one."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QFrame, QHeaderView

from signalbox.files.errors import InputError
from signalbox.gui.kit.tables import Index, Rows, RowTable
from signalbox.gui.kit.widgets import STRETCH, Button, Label, column, row, set_role
from signalbox.i18n import joined, text

MOST_MISTAKES_SHOWN = 4


class ListedFile(NamedTuple):
    title: object
    path: Path | None
    """None for the standard rules, which have no file."""
    opened: Any
    own: bool
    error: InputError | None = None
    state: object = ""


class _FileRows(Rows):
    """Her own come first, in bold."""

    own = 0

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role == Qt.ItemDataRole.FontRole and index.row() < self.own and not index.column():
            font = QFont()
            font.setBold(True)
            return font
        return super().data(index, role)


class FileList(QFrame):
    def __init__(self, heading: object, advice: object, new: object) -> None:
        super().__init__()
        self.listed: list[ListedFile] = []
        self._rows = _FileRows(("", ""))
        self.table = RowTable(heading, self._rows)
        self.table.setShowGrid(False)
        across = self.table.horizontalHeader()
        across.hide()
        across.setStretchLastSection(False)
        across.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        across.setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.new, self.details = Button(new, "primary"), Label(role="muted")
        self._offers: list[tuple[Button, Callable[[ListedFile], bool]]] = []
        self._buttons = row(STRETCH, spacing=4)
        head = row(Label(heading, "heading", wrap=False), STRETCH, self.new)
        box = column(head, Label(advice, "muted"), self.table, self.details, self._buttons, margin=12)
        box.setStretchFactor(self.table, 1)
        set_role(self, "card")
        self.setLayout(box)
        self.table.selectionModel().currentRowChanged.connect(self._follow)

    @property
    def selected(self) -> ListedFile | None:
        index = self.table.currentIndex()
        return self.listed[index.row()] if index.isValid() else None

    def offer(self, words: object, job: Callable[[ListedFile], object], fits: Callable[[ListedFile], bool]) -> Button:
        """The first is also what a double click does."""
        button = Button(words, "tight")
        button.clicked.connect(lambda: self.selected and job(self.selected))
        if not self._offers:
            self.table.activated.connect(button.click)
        self._buttons.insertWidget(len(self._offers), button)
        self._offers.append((button, fits))
        return button

    def present(self, listed: Sequence[ListedFile], select: Path | None = None) -> None:
        wanted = [select] if select else [self.selected.path] if self.selected else []
        self.table.selectionModel().clear()
        self.listed, self._rows.own = list(listed), sum(each.own for each in listed)
        self.table.present([(each.title, self._state(each)) for each in listed])
        self.table.selectRow(next((index for index, each in enumerate(listed) if each.path in wanted), 0))
        self._follow()

    def _state(self, each: ListedFile) -> object:
        origin = text("has errors") if each.error else text("yours") if each.own else text("shipped")
        return joined(filter(None, (each.state, origin)), " · ")

    def _follow(self) -> None:
        each = self.selected
        for button, fits in self._offers:
            button.setEnabled(each is not None and fits(each))
        if each and each.error:
            mistakes = each.error.mistakes
            more = [text("and {count} more", count=len(mistakes) - MOST_MISTAKES_SHOWN)] * bool(
                mistakes[MOST_MISTAKES_SHOWN:]
            )
            self.details.say(joined((InputError("", *mistakes[:MOST_MISTAKES_SHOWN]), *more), "\n"), "refusal")
        elif each and each.path:
            self.details.say(each.path.name if each.own else text("Editing it makes a copy of your own."), "muted")
        else:
            self.details.say("", "muted")
