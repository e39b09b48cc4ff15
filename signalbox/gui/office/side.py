"""The papers and the telephone, as tabs beside the instrument so that it is never covered."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QWidget

from signalbox.gui.office.briefing import Briefing, FindingList
from signalbox.gui.office.happenings import Happening, Kind
from signalbox.gui.office.m40_pad import Pad
from signalbox.gui.office.register import Register
from signalbox.gui.office.shift import Shift
from signalbox.gui.office.telephone import DispatchBook, Telephone
from signalbox.gui.widgets import Tabs
from signalbox.i18n import text

WIDTH_PX = 420


class Side(Tabs):
    ringing = Signal(bool)
    """Whether a call has come that the trainee has not looked at."""

    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self.briefing = Briefing(shift)
        self.telephone = Telephone(shift)
        self.pad = Pad(shift)
        self.book = DispatchBook(shift)
        self.register = Register(shift)
        self.findings = FindingList(shift)
        self.add(self.briefing, text("Briefing"))
        self.add(self.telephone, text("Telephone"))
        self.add(self.pad, "M.40")
        self.add(self.book, "M.100")
        self.add(self.register, text("Register"))
        self.add(self.findings, text("Findings"))
        self._pages: dict[Kind, QWidget] = {Kind.CALL: self.telephone, Kind.FINDING: self.findings}
        self._unseen = dict.fromkeys(self._pages, 0)
        self.currentChanged.connect(self._count)
        shift.happened.connect(self._hear)

    def sizeHint(self) -> QSize:
        return QSize(WIDTH_PX, 400)

    def _hear(self, happening: Happening) -> None:
        if happening.kind in self._unseen:
            self._unseen[happening.kind] += 1
            self._count()

    def _count(self) -> None:
        for kind, page in self._pages.items():
            if page.isVisible():
                self._unseen[kind] = 0
            self.show_unread(page, self._unseen[kind])
        self.ringing.emit(self._unseen[Kind.CALL] > 0)
