"""The list of shunts, and of the vehicles that stand about the station."""

from PySide6.QtCore import QModelIndex, QSize, Signal
from PySide6.QtWidgets import QWidget

from signalbox.gui.desk.attempt.places import circuits_of, track_name, tracks_of
from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.short_list import ShortList
from signalbox.gui.kit.tables import ROW_PX, Rows
from signalbox.i18n import text
from signalbox.layout.documents import Row
from signalbox.layout.model.items import Item
from signalbox.railway.field.rake import Rake
from signalbox.railway.shunting.shunt import Shunt, Status
from signalbox.railway.shunting.wording import consist

_STATES = {
    Status.IDLE: text("no move in hand"),
    Status.ASKING: text("asks for a move"),
    Status.WORKING: text("at work"),
    Status.SUSPENDING: text("not yet suspended"),
    Status.SUSPENDED: text("suspended"),
}


class ShuntList(ShortList):
    # Vehicles and Track.
    spare = (3, 2)
    narrowest_px = 80
    chosen = Signal()
    """A row was clicked. A second click lets it go."""

    def __init__(self, shift: Shift, parent: QWidget) -> None:
        headings = text("Manovra"), text("State"), text("Track"), text("Vehicles")
        super().__init__(text("Manovre and standing vehicles"), Rows(headings))
        self._railway = shift.railway
        self._listed: list[Shunt | Rake] = []
        self._chosen: Shunt | Rake | None = None
        self.setParent(parent)
        self.horizontalHeader().setDefaultSectionSize(40)
        self.clicked.connect(self._choose)
        shift.changed.connect(self._refresh)
        self._refresh()

    def sizeHint(self) -> QSize:
        return QSize(400, (min(self.rows.rowCount(), 3) + 1) * ROW_PX + 4)

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 2 * ROW_PX)

    def places(self) -> list[Item]:
        """Of the chosen row: where it stands, and where it is to go."""
        entry = self._chosen
        if entry is None:
            return []
        tracks = tracks_of(entry.rake, entry) if isinstance(entry, Shunt) else tracks_of(entry, None)
        return circuits_of(self._railway.layout.plan, tracks)

    def _choose(self, index: QModelIndex) -> None:
        entry = self._listed[index.row()]
        self._chosen = None if entry is self._chosen else entry
        self._refresh()
        self.chosen.emit()

    def _refresh(self) -> None:
        railway = self._railway
        self._listed = [*railway.shunts.values(), *(rake for rake in railway.gang.yard.vehicles if rake.crew is None)]
        self.present([self._row(entry) for entry in self._listed])
        self.setVisible(bool(self._listed))
        if self._chosen in self._listed:
            self.selectRow(self._listed.index(self._chosen))
        else:
            self._chosen = None
            self.clearSelection()

    def _row(self, entry: Shunt | Rake) -> Row:
        rake = entry.rake if isinstance(entry, Shunt) else entry
        name, state = (entry.name, _STATES[entry.status]) if isinstance(entry, Shunt) else ("", text("left standing"))
        place = track_name(self._railway.layout.plan, rake.head.edge.track)
        vehicles = consist(self._railway.gang.yard.vehicles[rake])
        return name, text("accident") if rake.wrecked else state, place, vehicles
