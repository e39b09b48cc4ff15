"""Placing a shunt or some wagons, and giving a shunter a move to ask for."""

from collections.abc import Iterable
from itertools import count

from PySide6.QtWidgets import QLineEdit, QWidget

from signalbox.gui.desk.attempt.places import track_name
from signalbox.gui.desk.scene.dialog import Incomplete, SceneDialog, Send, Ticks, chosen, counter, written
from signalbox.gui.kit.theme import icon
from signalbox.gui.kit.widgets import STRETCH, Button, Choice, Label, Tick, column, row
from signalbox.i18n import text, tr
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CircuitId, Track, TrackId
from signalbox.railway.commands import PlaceShunt, RequestShunt
from signalbox.railway.railway import Railway
from signalbox.railway.shunt_schema import (
    MOST_VEHICLES,
    VEHICLE_M,
    Condition,
    Manner,
    Move,
    Request,
    ShuntEntry,
    Vehicle,
)
from signalbox.railway.shunting.wording import CONDITIONS, MANNERS, VEHICLES

MOST_GROUPS = MOST_MOVES = 5
FARTHEST_M = 5000


def main_track(plan: Plan, circuit: str) -> Track:
    """The one that a click on a circuit most likely means."""
    tracks = (plan.tracks[name] for name in plan.circuits[CircuitId(circuit)])
    return max(tracks, key=lambda track: (bool(track.receiving), track.length_m))


def _tracks(plan: Plan) -> Iterable[tuple[str, object]]:
    return ((name, track_name(plan, name)) for name in in_natural_order(plan.tracks))


class Group(QWidget):
    """Some vehicles of one kind."""

    def __init__(self, kind: Vehicle) -> None:
        super().__init__()
        self.count = counter(text("How many"), 0, MOST_VEHICLES, 1, " \N{MULTIPLICATION SIGN}")
        self.kind = Choice[Vehicle](text("Vehicles"), VEHICLES.items())
        self.kind.choose(kind)
        box = row(self.count, self.kind)
        box.setStretch(1, 1)
        self.setLayout(box)


class PlaceShuntDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send, track: str, first: Vehicle) -> None:
        super().__init__(parent, railway, send, text("Place a manovra, or vehicles"))
        self.name = QLineEdit(next(name for n in count(1) if (name := f"M{n}") not in railway.shunts), maxLength=40)
        self.track = Choice[str](text("Track"), _tracks(railway.layout.plan))
        self.groups: list[Group] = []
        self.more = Button(text("More vehicles"), icon=icon("plus"))
        self._groups = column(spacing=3)
        order = Label(text("From left to right on the quadro. With no engine they just stand there."), "muted")
        vehicles = column(self._groups, row(self.more, STRETCH), order)
        self.arrange((text("Name"), self.name), self.track, (text("Vehicles"), vehicles))
        self.more.clicked.connect(lambda: self._add(Vehicle.WAGON))
        self.track.choose(track)
        self._add(first)

    def staging(self) -> PlaceShunt:
        plan = self.railway.layout.plan
        track = plan.tracks[TrackId(chosen(self.track))]
        vehicles = tuple(chosen(group.kind) for group in self.groups for _ in range(group.count.value()))
        if not 0 < len(vehicles) <= MOST_VEHICLES:
            raise Incomplete(text("There must be from 1 to {most} vehicles.", most=MOST_VEHICLES))
        left = min(track.start, track.end, key=lambda node: plan.nodes[node])
        # In the middle of the track, so that it is clear of the points at both ends.
        short_m = round(max(track.length_m - len(vehicles) * VEHICLE_M, 0) / 2)
        return PlaceShunt(
            ShuntEntry(name=written(self.name), on=track.id, facing=left, vehicles=vehicles, short_m=short_m)
        )

    def _add(self, kind: Vehicle) -> None:
        self.groups.append(Group(kind))
        self._groups.addWidget(self.groups[-1])
        self.more.setEnabled(len(self.groups) < MOST_GROUPS)


class MoveLine(QWidget):
    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self.to = Choice[str](text("To track"), _tracks(plan))
        self.couple = Tick(text("Couple up"))
        self.drop = counter(text("Vehicles to leave"), 0, MOST_VEHICLES, 0)
        self.short = counter(text("Stop this far from the track's end"), -1, FARTHEST_M, -1, " m")
        self.drop.setPrefix(tr("leave") + " ")
        self.short.setSpecialValueText(tr("stop just inside"))
        self.short.setToolTip(self.short.accessibleName())
        box = row(self.to, self.couple, self.drop, self.short)
        box.setStretch(0, 1)
        self.setLayout(box)

    def wanted(self) -> Move:
        short_m = self.short.value() if self.short.value() >= 0 else None
        return Move(to=chosen(self.to), couple=self.couple.isChecked(), drop=self.drop.value(), short_m=short_m)


class RequestDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send, track: str | None) -> None:
        super().__init__(parent, railway, send, text("Give a shunter a move to ask for"))
        self.shunt = Choice[str](text("Manovra"), ((name, name) for name in railway.shunts))
        self.moves: list[MoveLine] = []
        self.more = Button(text("Then another move"), icon=icon("plus"))
        self.manner = Choice[Manner](text("Manner"), MANNERS.items())
        self.conditions = Ticks[Condition](CONDITIONS.items(), across=2)
        self._moves = column(spacing=3)
        moves = text("Moves"), column(self._moves, row(self.more, STRETCH))
        self.arrange(self.shunt, moves, self.manner, (text("Conditions"), self.conditions))
        self.setMinimumWidth(920)
        self.more.clicked.connect(self._add)
        self.shunt.setCurrentIndex(self.shunt.count() - 1)
        self.manner.choose(Manner.ENGINE)
        self._add()
        self.moves[0].to.choose(track)

    def staging(self) -> RequestShunt:
        first, *others = self.moves
        moves = first.wanted(), *(line.wanted() for line in others if line.to.value)
        request = Request(moves=moves, manner=chosen(self.manner), conditions=self.conditions.values)
        return RequestShunt(chosen(self.shunt), request)

    def _add(self) -> None:
        self.moves.append(MoveLine(self.railway.layout.plan))
        self._moves.addWidget(self.moves[-1])
        self.more.setEnabled(len(self.moves) < MOST_MOVES)
