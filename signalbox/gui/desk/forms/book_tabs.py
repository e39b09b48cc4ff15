"""The station's books, a tab each."""

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.forms.books import DispatchBook, Handover, PlannedTracks
from signalbox.gui.desk.forms.register import Register
from signalbox.gui.kit.gestures import Gesture, turn_to
from signalbox.gui.kit.widgets import Tabs
from signalbox.i18n import text
from signalbox.railway.commands import Command


class Books(Tabs):
    def __init__(self, shift: Shift) -> None:
        super().__init__()
        self.register, self.dispatches = Register(shift), DispatchBook(shift)
        self.planned, self.handover = PlannedTracks(shift), Handover(shift)
        self.add(self.register, text("Faults and seals"))
        self.add(self.dispatches, "M.100")
        self.add(self.planned, "M.53")
        self.add(self.handover, "M.55")

    def way_to(self, command: Command) -> Gesture | None:
        for book in (self.register, self.planned, self.handover):
            if gesture := book.way_to(command):
                return turn_to(self, book) or gesture
        return None
