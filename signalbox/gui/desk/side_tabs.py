"""The papers and the telephone, as tabs beside the instrument so that it is never covered."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QWidget

from signalbox.gui.charts.loading import load_charts
from signalbox.gui.desk.attempt.happenings import Happening, HappeningKind
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.briefing import Briefing, FindingList
from signalbox.gui.kit.background import opening
from signalbox.gui.kit.gestures import Gesture, turn_to
from signalbox.gui.kit.on_first_show import OnFirstShow
from signalbox.gui.kit.widgets import Tabs
from signalbox.i18n import Text, text
from signalbox.layout.model.items import Item
from signalbox.railway.commands import NO_TRAIN, Command
from signalbox.training.modes import Mode

if TYPE_CHECKING:
    from signalbox.gui.desk.forms.book_tabs import Books
    from signalbox.gui.desk.forms.m40_pad import Pad
    from signalbox.gui.desk.live_graph import LiveGraph
    from signalbox.gui.desk.telephone.page import Telephone

WIDTH_PX = 420


class SideTabs(Tabs):
    """Most pages are built when they are first needed, since together they cost more than the instrument does."""

    call_edited = Signal()
    ringing = Signal(bool)
    """Whether a call has come that the trainee has not answered."""

    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self._shift = shift
        self.briefing = Briefing(shift)
        self._telephone, self._pad = OnFirstShow(self._new_telephone), OnFirstShow(self._new_pad)
        self._books, self.graph = OnFirstShow(self._new_books), OnFirstShow(self._live_graph)
        self.findings = FindingList(shift)
        self.add(self.briefing, text("Briefing"))
        self.add(self._telephone, text("Telephone"))
        self.add(self._pad, "M.40")
        self.add(self._books, text("Books"))
        self.add(self.graph, text("Graph"))
        self.add(self.findings, text("Findings"))
        self._pages: dict[HappeningKind, QWidget] = {
            HappeningKind.CALL: self._telephone,
            HappeningKind.FINDING: self.findings,
        }
        self._unseen = dict.fromkeys(self._pages, 0)
        self._caller: Text | None = None
        self.currentChanged.connect(self._count)
        shift.happened.connect(self._hear)
        shift.changed.connect(self._suit_the_mode)
        self._suit_the_mode()
        if shift.attempt.log:
            self.pad.recall_drafts()

    @property
    def telephone(self) -> "Telephone":
        return self._telephone.built()

    @property
    def pad(self) -> "Pad":
        return self._pad.built()

    @property
    def books(self) -> "Books":
        return self._books.built()

    def places_of_the_call(self) -> list[Item]:
        """What the call that is being composed is about."""
        return self.telephone.composer.places() if self._telephone.isVisible() else []

    def sizeHint(self) -> QSize:
        return QSize(WIDTH_PX, 400)

    def answer(self) -> None:
        """Pick up the telephone, ready to reply to the last who rang."""
        self.show()
        if self._caller:
            self.telephone.take_call(self._caller)
        self.setCurrentWidget(self._telephone)
        self.telephone.take_the_keyboard()
        self._count()

    def way_to(self, command: Command) -> Gesture | None:
        """None if it is not given from here. Where two pages can give it, the one in view is used."""
        pages: list[Telephone | Pad | Books] = [self.telephone, self.pad, self.books]
        for page in sorted(pages, key=lambda page: not page.isVisibleTo(self)):
            if gesture := page.way_to(command):
                return turn_to(self, page) or gesture
        return None

    def _new_telephone(self) -> "Telephone":
        from signalbox.gui.desk.telephone.page import Telephone

        telephone = Telephone(self._shift)
        telephone.edited.connect(self.call_edited)
        return telephone

    def _new_pad(self) -> "Pad":
        from signalbox.gui.desk.forms.m40_pad import Pad

        return Pad(self._shift)

    def _new_books(self) -> "Books":
        from signalbox.gui.desk.forms.book_tabs import Books

        return Books(self._shift)

    def _live_graph(self) -> "LiveGraph":
        load_charts(self, opening(text("Train graph")))
        from signalbox.gui.desk.live_graph import LiveGraph

        return LiveGraph(self._shift)

    def _suit_the_mode(self) -> None:
        index, shown = self.indexOf(self.findings), self._shift.mode is not Mode.EXAM
        if self.isTabVisible(index) != shown:
            self.setTabVisible(index, shown)

    def _hear(self, happening: Happening) -> None:
        # A driver who is taking a form down is still on the line.
        on_the_line = (
            self._shift.railway.trains.get(self.pad.dictating_to or NO_TRAIN) if self._pad.isVisible() else None
        )
        if happening.kind in self._unseen and not (on_the_line and on_the_line.party == happening.caller):
            self._unseen[happening.kind] += 1
            self._caller = happening.caller or self._caller
            self._count()

    def _count(self) -> None:
        for kind, page in self._pages.items():
            if page.isVisible():
                self._unseen[kind] = 0
            self.show_unread(page, self._unseen[kind])
        self.ringing.emit(self._unseen[HappeningKind.CALL] > 0)
