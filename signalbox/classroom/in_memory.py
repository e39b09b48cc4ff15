"""A desk and a console in one program, with no network between them. They still speak the whole protocol."""

from collections import deque

from signalbox.classroom.connection import ConsoleEnd
from signalbox.classroom.desk import Desk
from signalbox.classroom.reception import Reception


class Queue:
    """One direction."""

    def __init__(self) -> None:
        self.waiting: deque[str] = deque()
        self.closed = False

    def send(self, content: str) -> None:
        self.waiting.append(content)

    def close(self) -> None:
        self.closed = True


class Patch:
    def __init__(self, desk: Desk, reception: Reception, address: str = "local") -> None:
        self.desk, self.reception, self.address = desk, reception, address
        self.up, self.down = Queue(), Queue()
        self.end: ConsoleEnd | None = None

    def plug_in(self, fingerprint: str | None = None) -> None:
        self.up, self.down = Queue(), Queue()
        self.end = self.reception.connect(self.down, self.address)
        self.desk.connected(self.up, fingerprint or self.reception.book.roll.identity.fingerprint)

    def pull_out(self) -> None:
        """Whatever was on its way is lost."""
        end, self.end = self.end, None
        if end:
            self.reception.lost(end)
            if not self.up.closed:
                self.desk.lost()

    def carry(self) -> None:
        """Until neither has any more to say."""
        while self.end and (self.up.waiting or self.down.waiting):
            if self.up.waiting:
                self.reception.receive(self.end, self.up.waiting.popleft())
            if self.down.waiting:
                self.desk.receive(self.down.waiting.popleft())
        if self.up.closed or self.down.closed:
            self.pull_out()
