"""Putting an obstacle on the track, having a gang ask for it, and imposing a rallentamento."""

from itertools import count

from PySide6.QtWidgets import QLineEdit, QWidget

from signalbox.gui.desk.scene.dialog import SceneDialog, Send, chosen, counter, written
from signalbox.gui.kit.widgets import Choice, Label
from signalbox.i18n import text
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import CircuitId
from signalbox.railway.commands import ImposeSlowdown, PlaceObstacle, SendGang
from signalbox.railway.railway import Railway
from signalbox.railway.works.blockage import place_of
from signalbox.railway.works_schema import LEAST_SLOW_KMH, LONGEST_WORKS_MIN, SLOWEST_KMH, GangEntry, ObstacleKind


class ObstacleDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send, item: Item) -> None:
        super().__init__(parent, railway, send, text("Report an obstacle"))
        self._circuit = CircuitId(item.id)
        self.kind = Choice[ObstacleKind](text("Obstacle"), ((kind, kind.label) for kind in ObstacleKind))
        self.arrange((text("Where"), Label(item.label)), self.kind)
        self.kind.choose(ObstacleKind.PERSON)

    def staging(self) -> PlaceObstacle:
        return PlaceObstacle(chosen(self.kind), self._circuit)


class GangDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send, item: Item) -> None:
        super().__init__(parent, railway, send, text("Have a gang ask for the track"))
        self._item = item
        names = (f"S{number}" for number in count(1))
        self.name = QLineEdit(next(name for name in names if name not in railway.gangs), maxLength=40)
        self.minutes = counter(text("Asks for (min)"), 1, LONGEST_WORKS_MIN, 5)
        self.late = counter(text("Overruns by (min)"), 0, LONGEST_WORKS_MIN, 0)
        self.arrange(
            (text("Where"), Label(place_of(railway.layout, item))),
            (text("Name"), self.name),
            (text("Asks for (min)"), self.minutes),
            (text("Overruns by (min)"), self.late),
        )

    def staging(self) -> SendGang:
        line = self._item.kind is ItemKind.LINE
        entry = GangEntry(
            name=written(self.name),
            circuit=None if line else self._item.id,
            line=self._item.id if line else None,
            minutes=self.minutes.value(),
            late_min=self.late.value(),
        )
        return SendGang(entry)


class SlowdownDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send, item: Item) -> None:
        super().__init__(parent, railway, send, text("Impose a rallentamento"))
        self._circuit = CircuitId(item.id)
        self.kmh = counter(text("Limit (km/h)"), SLOWEST_KMH, LEAST_SLOW_KMH, SLOWEST_KMH)
        self.arrange((text("Where"), Label(item.label)), (text("Limit (km/h)"), self.kmh))

    def staging(self) -> ImposeSlowdown:
        return ImposeSlowdown(self._circuit, self.kmh.value())
