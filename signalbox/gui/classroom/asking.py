"""Asking the instructor for a line of text."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QWidget

from signalbox.classroom.limits import LONGEST_NOTE
from signalbox.classroom.messages import one_line
from signalbox.files.errors import InputError
from signalbox.gui.kit.widgets import STRETCH, Button, Label, Notice, column, row
from signalbox.i18n import joined, text


def causes_of(error: InputError) -> object:
    return joined((mistake.cause for mistake in error.mistakes), " ")


class Question(QDialog):
    """It stays open, with what was typed, if the answer cannot be kept."""

    def __init__(
        self,
        parent: QWidget,
        heading: object,
        about: object,
        job: Callable[[str], object],
        may_be_blank: bool = False,
        longest: int = LONGEST_NOTE,
    ) -> None:
        super().__init__(parent)
        self._job, self._may_be_blank = job, may_be_blank
        self.setWindowTitle(str(heading))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(520)
        self.blank, self.notice = QLineEdit(maxLength=longest), Notice()
        self.blank.setAccessibleName(str(heading))
        self.confirm, cancel = Button(text("Confirm"), "primary"), Button(text("Go back"))
        parts = Label(heading, "heading"), Label(about, "muted"), self.blank, self.notice
        self.setLayout(column(*parts, row(STRETCH, cancel, self.confirm), margin=16, spacing=10))
        self.confirm.setDefault(True)
        self.confirm.setEnabled(may_be_blank)
        self.blank.textChanged.connect(self._check)
        self.confirm.clicked.connect(self._answer)
        cancel.clicked.connect(self.reject)

    def _check(self) -> None:
        self.confirm.setEnabled(self._may_be_blank or bool(one_line(self.blank.text())))

    def _answer(self) -> None:
        try:
            self._job(one_line(self.blank.text()))
        except InputError as error:
            self.notice.refuse(causes_of(error))
        else:
            self.accept()
