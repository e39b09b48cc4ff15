"""The strip above a desk in a class: how the connection stands, the raised hand, and the instructor's messages."""

from PySide6.QtWidgets import QFrame

from signalbox.classroom.desk import Desk
from signalbox.gui.classroom.asking import causes_of
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import Button, ElidedLabel, Label, column, framed, row, set_role
from signalbox.i18n import joined, text

MOST_SHOWN = 3


class ClassStrip(QFrame):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk
        self._unread = 0
        self.who, self.status = Label(role="strong", wrap=False), ElidedLabel()
        self.again = Button(text("Connect again"), "answer")
        self.hand, self.messages = Button(), Button(text("Messages"), "flat")
        self.leave = Button(text("Leave the class"), "flat", icon("back"))
        self.notes, self.read = Label(role="strong"), Button(text("I have read it"))
        box = row(self.notes, self.read, margin=4)
        box.setStretch(0, 1)
        self._paper = framed(box, "paper")
        line = row(self.leave, self.who, self.status, self.again, self.messages, self.hand, margin=2, spacing=10)
        line.setStretch(2, 1)
        set_role(self, "tray")
        self.setLayout(column(line, self._paper, spacing=0))
        self.hand.clicked.connect(self._toggle_hand)
        self.again.clicked.connect(self._try_again)
        self.messages.clicked.connect(self._show_earlier)
        self.read.clicked.connect(self._put_away)
        self.refresh()

    def hear(self) -> None:
        self._unread += 1
        self.refresh()

    def refresh(self) -> None:
        desk, ticket = self._desk, self._desk.ticket
        self.who.say(joined((ticket.name, text("Desk {number}", number=ticket.seat)), " · "))
        self.status.say(*self._status())
        self.again.setVisible(desk.given_up and not desk.shut_out)
        self.hand.say(*((text("Lower your hand"), "answer") if desk.hand_raised else (text("Raise your hand"), "slim")))
        self.hand.setVisible(not desk.shut_out)
        self.messages.setVisible(bool(ticket.notes) and not self._unread)
        latest = ticket.notes[-min(self._unread, MOST_SHOWN) :] if self._unread else []
        self.notes.say(joined((text("Instructor: {words}", words=note) for note in latest), "\n"))
        self._paper.setVisible(bool(latest))

    def _status(self) -> tuple[object, str]:
        desk = self._desk
        if trouble := desk.book.trouble:
            return text("Not saved. {cause} ({file})", cause=causes_of(trouble), file=trouble.source), "warning"
        if desk.seated:
            return text("Connected"), "muted"
        if desk.refused and desk.given_up:
            return desk.complaint, "warning"
        carry_on = text("Not connected. Carry on: your work is kept, and is sent when the console is back.")
        return joined(filter(None, (desk.tls_failure, carry_on)), " "), "warning"

    def _toggle_hand(self) -> None:
        self._desk.raise_hand(not self._desk.hand_raised)
        self.refresh()

    def _try_again(self) -> None:
        self._desk.try_again()

    def _show_earlier(self) -> None:
        self._unread = MOST_SHOWN
        self.refresh()

    def _put_away(self) -> None:
        self._unread = 0
        self.refresh()
