"""The list of trains, with their plan and what is known of each."""

from PySide6.QtCore import QSize

from signalbox.gui.desk.attempt.shift import Shift
from signalbox.gui.desk.attempt.whereabouts import TrainStage, stage_of, state_of
from signalbox.gui.desk.short_list import ShortList
from signalbox.gui.kit.tables import ROW_PX, Rows
from signalbox.i18n import text
from signalbox.layout.documents import Row, service_headings, service_row
from signalbox.railway.trains.train import Train

FEWEST_ROWS, MOST_ROWS = 2, 3


class TrainList(ShortList):
    # To, From, Leaves and Announced.
    spare = (2, 1, 5, 4)

    def __init__(self, shift: Shift) -> None:
        super().__init__(text("Trains"), Rows((*service_headings(), text("State"))))
        self._railway = shift.railway
        self.horizontalHeader().setMinimumSectionSize(48)
        self.horizontalHeader().setDefaultSectionSize(48)
        self.fit_columns()
        self.setSelectionMode(ShortList.SelectionMode.NoSelection)
        shift.changed.connect(self._refresh)
        self._refresh()

    def sizeHint(self) -> QSize:
        rows = min(max(len(self._railway.trains), FEWEST_ROWS), MOST_ROWS)
        return QSize(600, (rows + 1) * ROW_PX + 4)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 2 * ROW_PX)

    def _refresh(self) -> None:
        self.present([self._row(train) for train in sorted(self._railway.trains.values(), key=self._place)])
        # With nothing but shunting, that list has the room.
        if self.parentWidget():
            self.setHidden(bool(self._railway.shunts) and not self._railway.trains)

    def _place(self, train: Train) -> tuple[int, int]:
        """Few rows are in view, so the trains that need the desk come first."""
        stage, service = stage_of(self._railway, train), train.service
        stabled = stage is TrainStage.STANDING and train.timetabled and service.to is None
        rank = 2 if stabled else {TrainStage.EXPECTED: 1, TrainStage.GONE: 3}.get(stage, 0)
        due_s = service.depart if service.at is None else service.at
        return rank, 0 if due_s is None else self._railway.clock.ms_at(due_s)

    def _row(self, train: Train) -> Row:
        number, origin, to, track, *rest = service_row(self._railway.layout, train.service)
        track = self._railway.announced_tracks.get(train.number, track)
        state: object = state_of(self._railway, train)
        plan, length_m = self._railway.layout.plan, train.service.length_m
        if not all(plan.holds(name, length_m) for name in plan.receiving_m):
            state = text("{metres} m long; {state}", metres=round(length_m), state=state)
        return number, origin, to if train.timetabled else "", track, *rest, state
