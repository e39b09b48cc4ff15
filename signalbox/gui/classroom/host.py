"""Everything that a console holds while its class runs: its files, its listener and its background process."""

from collections import deque
from contextlib import ExitStack
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from signalbox.background import BackgroundJob, WorkerProcess
from signalbox.classroom.addresses import LOOPBACK, shown_address
from signalbox.classroom.class_records import ClassRecords
from signalbox.classroom.console import Console
from signalbox.classroom.handout import Handout
from signalbox.classroom.keeping import FolderLock, classroom_folder, recall
from signalbox.classroom.pupil import Pupil
from signalbox.classroom.roll import ROLL_FILE, Roll
from signalbox.classroom.transport import SLICE_S, Listener
from signalbox.files.errors import InputError
from signalbox.gui.kit.background import opening, wait_for, wait_until
from signalbox.i18n import joined, text
from signalbox.records.store import Store

HAND_OUT_EVERY_MS = 20


def console_folder(networked: bool) -> Path:
    return classroom_folder() / ("console" if networked else "beside")


def finish_marking(parent: QWidget, book: ClassRecords) -> None:
    """A whole class that has just handed in takes a while."""

    def marked() -> bool:
        book.catch_up(SLICE_S)
        return book.all_marked()

    wait_until(parent, text("Marking the work that was handed in…"), marked)
    book.save_all()


class Host(QObject):
    def __init__(self, networked: bool = True, port: int | None = None) -> None:
        """A class that was never closed is taken up again. Raises InputError or NetworkError."""
        super().__init__()
        self.networked, folder = networked, console_folder(networked)
        with ExitStack() as held:
            held.callback(FolderLock(folder).release)
            kept = recall(folder / ROLL_FILE, Roll)
            self.roll = (
                kept if kept and kept.seats and not kept.dismissed else wait_for(None, opening(text("Classroom")), Roll)
            )
            self.resumed = self.roll is kept
            self._background = WorkerProcess()
            store = held.enter_context(Store())
            self.book = ClassRecords(self.roll, folder / ROLL_FILE, store, background=self._background)
            self.console = Console(self.book)
            self.listener = Listener(self.console.reception, self)
            held.callback(self.listener.stop)
            if networked:
                self.listener.listen(self.roll.port if self.resumed and not port else port)
                self.roll.port = self.listener.port
            self._held = held.pop_all()
        self.book.save_roll()
        if self.resumed:
            notices = self.console.reception.notices
            if self.roll.was_open:
                notices.append(text("Open it to the local network again, and its desks will rejoin by themselves."))
            notices.append(text("The class of {title} was not closed, and goes on.", title=self.roll.title))
        self.stopped = False
        self._owed: deque[tuple[Pupil, Handout, BackgroundJob[str] | None, bool]] = deque()
        self._to_start: list[Pupil] = []
        self._dealer = QTimer(self, interval=HAND_OUT_EVERY_MS)
        self._dealer.timeout.connect(self._deal)

    @property
    def address(self) -> str:
        return shown_address(self.listener.open_at or LOOPBACK, self.listener.port)

    @property
    def still_to_hand_out(self) -> int:
        return len(self._owed)

    def open_to(self, host: str | None) -> None:
        """With None, close it to the network again. Raises NetworkError."""
        if host:
            self.listener.open_to(host)
        else:
            self.listener.close_to_network()
        self.roll.was_open = host is not None
        self.book.save_roll()

    def hand_out(self, pupils: list[Pupil], handout: Handout, start: bool) -> None:
        """One desk at a time, between the console's other work. Those that are to start do so together."""
        self._owed += (
            (pupil, handout, handout.prepare(pupil.seat.number, self._background), start) for pupil in pupils
        )
        self._dealer.start()

    def stop(self) -> None:
        """Unless the class has been dismissed, the next console takes it up."""
        if not self.stopped:
            self.stopped = True
            self._dealer.stop()
            self.book.save_all()
            self._background.stop()
            self._held.close()

    def _deal(self) -> None:
        if self._owed and ((drill := self._owed[0][2]) is None or drill.ready):
            pupil, handout, _, start = self._owed.popleft()
            try:
                if pupil in self.console.pupils:
                    self.console.assign(pupil, handout.attempt_for(pupil.seat.number, drill), handout.terms)
                    self._to_start += [pupil] * start
            except InputError as error:
                why = joined((mistake.cause for mistake in error.mistakes), "; ")
                self.console.reception.notices.append(
                    text("Desk {number} was given no work: {why}", number=pupil.seat.number, why=why)
                )
        if not self._owed:
            self._dealer.stop()
            self.console.set_pace(self._to_start, running=True)
            self._to_start = []
