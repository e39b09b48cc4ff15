"""The ways from the main window into a class: joining one, opening a console, or both at once with no network."""

import shutil
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from signalbox.classroom.keeping import recall
from signalbox.classroom.limits import LONGEST_NAME
from signalbox.classroom.messages import one_line
from signalbox.classroom.ticket import TICKET_FILE, Ticket
from signalbox.classroom.transport import NetworkError
from signalbox.files.errors import InputError
from signalbox.gui.classroom.class_screen import ClassScreen, LocalConnection
from signalbox.gui.classroom.console_window import ConsoleWindow
from signalbox.gui.classroom.host import Host, console_folder
from signalbox.gui.classroom.joining import JoinDialog
from signalbox.gui.kit.dialogs import tell
from signalbox.gui.kit.preferences import Preferences
from signalbox.gui.review.trainee_records import TraineeRecords
from signalbox.i18n import text


class ClassEntry(QObject):
    entered = Signal(object)
    """Carries the ClassScreen."""
    console_opened = Signal(object)
    """Carries the ConsoleWindow."""

    def __init__(self, window: QWidget, preferences: Preferences, records: TraineeRecords) -> None:
        super().__init__(window)
        self._window, self._preferences, self._records = window, preferences, records
        self.consoles: dict[bool, ConsoleWindow] = {}
        """By whether it has a network."""

    def ask_to_join(self) -> None:
        profile = self._records.profile
        dialog = JoinDialog(self._window, profile.name if profile else "", self._screen)
        dialog.joined.connect(self.entered)
        dialog.open()

    def open_console(self, networked: bool) -> None:
        if networked not in self.consoles or self.consoles[networked].host.stopped:
            try:
                host = Host(networked)
            except (InputError, NetworkError) as error:
                why = error.cause if isinstance(error, NetworkError) else error
                tell(self._window, text("The class was not opened"), why)
                return
            self.consoles[networked] = ConsoleWindow(host, self._preferences)
            self.console_opened.emit(self.consoles[networked])
            if not networked:
                self._sit_beside(self.consoles[networked])
        console = self.consoles[networked]
        console.show()
        console.raise_()
        console.activateWindow()

    def _screen(self, folder: Path, ticket: Ticket) -> ClassScreen:
        return ClassScreen(folder, self._as_known(ticket), self._records.store, self._preferences)

    def _as_known(self, ticket: Ticket) -> Ticket:
        """A trainee who has a profile on this computer keeps it."""
        self._records.reread()
        for profile in filter(None, (self._records.profile, *self._records.profiles)):
            if ticket.fingerprint is None and profile.name.casefold() == ticket.name.casefold():
                return ticket.model_copy(update={"profile": profile.uid})
        return ticket

    def _sit_beside(self, console: ConsoleWindow) -> None:
        """The console writes to these same records, so the desk files nothing itself."""
        host, folder, ticket = console.host, console_folder(networked=False) / "desk", None
        with suppress(InputError):
            ticket = recall(folder / TICKET_FILE, Ticket) if host.resumed else None
        if ticket is None:
            shutil.rmtree(folder, ignore_errors=True)
            name = one_line(self._records.name)[:LONGEST_NAME]
            ticket = self._as_known(Ticket(host="", code=host.roll.code, name=name))
        screen = ClassScreen(
            folder, ticket, None, self._preferences, partial(LocalConnection, reception=host.console.reception)
        )
        screen.leaving.connect(console.close_beside)
        console.closing.connect(screen.left)
        self.entered.emit(screen)
        console.refresh()
