"""The papers and the telephone, as tabs beside the instrument so that it is never covered."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QWidget

from signalbox.gui.forms.books import DispatchBook, Handover, PlannedTracks
from signalbox.gui.forms.ledger import Ledger
from signalbox.gui.forms.m40_pad import Pad
from signalbox.gui.forms.register import Register
from signalbox.gui.gestures import Gesture, turn_to
from signalbox.gui.office.briefing import Briefing, FindingList
from signalbox.gui.office.happenings import Happening, Kind
from signalbox.gui.office.shift import Shift
from signalbox.gui.office.telephone import Telephone
from signalbox.gui.study.on_first_show import OnFirstShow
from signalbox.gui.widgets import Tabs
from signalbox.i18n import Text, text
from signalbox.railway.commands import Command
from signalbox.training.modes import Mode

if TYPE_CHECKING:
    from signalbox.gui.study.graph_pages import LiveGraph

WIDTH_PX = 420


class Side(Tabs):
    ringing = Signal(bool)
    """Whether a call has come that the trainee has not answered."""

    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        self.briefing = Briefing(shift)
        self.telephone = Telephone(shift)
        self.pad = Pad(shift)
        self.books = Tabs()
        self.book, self.register = DispatchBook(shift), Register(shift)
        self.planned, self.handover = PlannedTracks(shift), Handover(shift)
        self.findings = FindingList(shift)
        self.graph = OnFirstShow(self._live_graph)
        self.books.add(self.register, text("Faults and seals"))
        self.books.add(self.book, "M.100")
        self.books.add(self.planned, "M.53")
        self.books.add(self.handover, "M.55")
        self.add(self.briefing, text("Briefing"))
        self.add(self.telephone, text("Telephone"))
        self.add(self.pad, "M.40")
        self.add(self.books, text("Books"))
        self.add(self.graph, text("Graph"))
        self.add(self.findings, text("Findings"))
        self._pages: dict[Kind, QWidget] = {Kind.CALL: self.telephone, Kind.FINDING: self.findings}
        self._unseen = dict.fromkeys(self._pages, 0)
        self._caller: Text | None = None
        self.currentChanged.connect(self._count)
        shift.happened.connect(self._hear)
        shift.changed.connect(self._suit_the_mode)
        self._suit_the_mode()

    def sizeHint(self) -> QSize:
        return QSize(WIDTH_PX, 400)

    def answer(self) -> None:
        """Pick up the telephone, ready to reply to the last who rang."""
        self.show()
        if self._caller:
            self.telephone.take_call(self._caller)
        self.setCurrentWidget(self.telephone)
        self.telephone.take_the_keyboard()
        self._count()

    def way_to(self, command: Command) -> Gesture | None:
        """None if it is not given from here. Where two pages can give it, the one in view is used."""
        pages: list[Telephone | Pad | Ledger] = [self.telephone, self.pad, self.register, self.planned, self.handover]
        for page in sorted(pages, key=lambda page: not page.isVisibleTo(self)):
            if gesture := page.way_to(command):
                if self.books.isAncestorOf(page):
                    return turn_to(self, self.books) or turn_to(self.books, page) or gesture
                return turn_to(self, page) or gesture
        return None

    def _live_graph(self) -> "LiveGraph":
        from signalbox.gui.study.graph_pages import LiveGraph

        return LiveGraph(self._shift)

    def _suit_the_mode(self) -> None:
        index, shown = self.indexOf(self.findings), self._shift.mode is not Mode.EXAM
        if self.isTabVisible(index) != shown:
            self.setTabVisible(index, shown)

    def _hear(self, happening: Happening) -> None:
        # A driver who is taking a form down is still on the line.
        on_the_line = self._shift.railway.trains.get(self.pad.dictating_to or "") if self.pad.isVisible() else None
        if happening.kind in self._unseen and not (on_the_line and on_the_line.party == happening.caller):
            self._unseen[happening.kind] += 1
            self._caller = happening.caller or self._caller
            self._count()

    def _count(self) -> None:
        for kind, page in self._pages.items():
            if page.isVisible():
                self._unseen[kind] = 0
            self.show_unread(page, self._unseen[kind])
        self.ringing.emit(self._unseen[Kind.CALL] > 0)
