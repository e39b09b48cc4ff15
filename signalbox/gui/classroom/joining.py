"""Joining a class: the address and the code from the projector, and a name."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from signalbox.classroom.addresses import BAD_ADDRESS, read_address, shown_address
from signalbox.classroom.limits import LONGEST_NAME
from signalbox.classroom.messages import one_line
from signalbox.classroom.pairing import BAD_CODE, read_code
from signalbox.classroom.ticket import Ticket, kept_tickets, ticket_for
from signalbox.classroom.transport import NetworkError, require_tls
from signalbox.gui.classroom.class_screen import ClassScreen
from signalbox.gui.kit.widgets import STRETCH, Button, Label, Notice, column, row
from signalbox.i18n import text, tr

MOST_OFFERED = 3


class JoinDialog(QDialog):
    joined = Signal(object)
    """Carries the ClassScreen."""

    def __init__(self, parent: QWidget, name: str, make: Callable[[Path, Ticket], ClassScreen]) -> None:
        super().__init__(parent)
        self._make = make
        self._calling: ClassScreen | None = None
        self.setWindowTitle(tr("Join a class"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(520)
        self.address, self.code, self.name = QLineEdit(), QLineEdit(), QLineEdit(name, maxLength=LONGEST_NAME)
        self.notice = Notice()
        self.join, self.cancel = Button(text("Join"), "primary"), Button(text("Cancel"))
        self.rejoin: list[Button] = []
        for folder, ticket in [kept for kept in kept_tickets() if kept[1].fingerprint][:MOST_OFFERED]:
            self.rejoin.append(
                Button(text("Rejoin as {name} (class of {title})", name=ticket.name, title=ticket.title))
            )
            self.rejoin[-1].clicked.connect(partial(self._call, folder, ticket))
            self.address.setText(self.address.text() or shown_address(ticket.host, ticket.port))
        form = QFormLayout()
        for caption, blank in ((tr("Address"), self.address), (tr("Code"), self.code), (tr("Your name"), self.name)):
            blank.setAccessibleName(caption)
            form.addRow(Label(caption, wrap=False), blank)
        about = Label(text("The instructor shows the address and the code on the projector."), "muted")
        heading, buttons = Label(text("Join a class"), "heading"), row(STRETCH, self.cancel, self.join)
        self.setLayout(column(heading, *self.rejoin, about, form, self.notice, buttons, margin=16, spacing=10))
        self.join.setDefault(True)
        self.address.setFocus()
        self.join.clicked.connect(self._join)
        self.cancel.clicked.connect(self.reject)
        self.finished.connect(self._hang_up)

    def _join(self) -> None:
        place, code, name = read_address(self.address.text()), read_code(self.code.text()), one_line(self.name.text())
        if place is None:
            self._complain(BAD_ADDRESS, self.address)
        elif code is None:
            self._complain(BAD_CODE, self.code)
        elif not 0 < len(name) <= LONGEST_NAME:
            self._complain(text("A name has 1 to {most} characters.", most=LONGEST_NAME), self.name)
        else:
            self._hang_up()
            self._call(*ticket_for(*place, code, name))

    def _call(self, folder: Path, ticket: Ticket) -> None:
        self._hang_up()
        try:
            require_tls()
        except NetworkError as error:
            self.notice.refuse(error.cause)
            return
        self._calling = self._make(folder, ticket)
        self._calling.changed.connect(self._look)
        self._look()

    def _look(self) -> None:
        """One who has a seat goes to her work at once, whether or not the console answers."""
        if (screen := self._calling) is None:
            return
        desk = screen.desk
        if desk.ticket.fingerprint:
            self._calling = None
            self.accept()
            self.joined.emit(screen)
        elif desk.refused:
            self.notice.refuse(desk.complaint)
            if desk.given_up:
                self._hang_up()
        else:
            self.notice.confirm(text("Calling the console…"))

    def _complain(self, words: object, blank: QLineEdit) -> None:
        self.notice.refuse(words)
        blank.setFocus()

    def _hang_up(self) -> None:
        screen, self._calling = self._calling, None
        if screen:
            screen.leave()
            screen.deleteLater()
