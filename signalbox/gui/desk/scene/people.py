"""Staffing a post, speaking as someone, and the mishaps that can wait for their moment."""

from itertools import count

from PySide6.QtWidgets import QLineEdit, QWidget

from signalbox.gui.desk.scene.dialog import SceneDialog, Send, Ticks, chosen, counter, written
from signalbox.gui.kit.widgets import Choice, Tick, column
from signalbox.i18n import text
from signalbox.layout.documents import line_name
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.timetable import TrainId
from signalbox.railway import failures
from signalbox.railway.cabin_schema import Agent, CabinEntry
from signalbox.railway.commands import INSTRUCTOR, MAINTENANCE, STAFF, DelayTrain, InjectFault, OpenCabin, Speak
from signalbox.railway.field.faults import FAULTS, Fault
from signalbox.railway.people import staff
from signalbox.railway.railway import Railway

LONGEST_WORDS = 500
LONGEST_DELAY_MIN = 120


def listeners(railway: Railway) -> list[tuple[str, object]]:
    """Those who read a message back."""
    drivers = ((number, train.party) for number, train in railway.trains.items() if train.left_by is None)
    neighbours = (
        (line, text("DM of {station}", station=line_name(railway.layout, line))) for line in railway.neighbours
    )
    return [*drivers, *neighbours, (STAFF, staff.PARTY)]


class PostDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send) -> None:
        super().__init__(parent, railway, send, text("Staff another post"))
        plan = railway.layout.plan
        names = (f"Posto {number + 1}" for number in count(len(railway.cabins)))
        self.name = QLineEdit(next(name for name in names if name not in railway.cabins), maxLength=40)
        agents = (Agent.DEVIATORE, "Deviatore"), (Agent.INCARICATO, "Apposito incaricato")
        self.agent = Choice[Agent](text("Who"), agents)
        self.points = Ticks[str](((name, name) for name in in_natural_order(plan.switchables)), across=6)
        origins = {route.signal for route in railway.layout.table.routes.values() if route.signal}
        self.signals = Ticks[str](((name, name) for name in in_natural_order(origins)), across=6)
        self.consent = Tick(text("It has an electric consent."))
        self.warn = Tick(text("It is listed to be warned of trains."))
        self.arrange(
            (text("Name"), self.name),
            self.agent,
            (text("Its points"), self.points),
            (text("Its signals"), self.signals),
            (text("Conditions"), column(self.consent, self.warn)),
        )
        self.setMinimumWidth(620)
        self.agent.choose(Agent.DEVIATORE)

    def staging(self) -> OpenCabin:
        entry = CabinEntry(
            name=written(self.name),
            agent=chosen(self.agent),
            points=self.points.values,
            signals=self.signals.values,
            consent=self.consent.isChecked(),
            warn=self.warn.isChecked(),
        )
        return OpenCabin(entry)


class SpeakDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send) -> None:
        super().__init__(parent, railway, send, text("Ring the desk"))
        others = (MAINTENANCE, failures.PARTY), (INSTRUCTOR, text("Instructor"))
        self.party = Choice[str](text("Who"), [*listeners(railway), *others])
        self.words = QLineEdit(maxLength=LONGEST_WORDS)
        self.arrange(self.party, (text("What to say"), self.words))

    def staging(self) -> Speak:
        return Speak(chosen(self.party), written(self.words))


class DelayDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send) -> None:
        super().__init__(parent, railway, send, text("Delay a train"))
        running = (number for number, train in railway.trains.items() if train.left_by is None)
        self.train = Choice[TrainId](text("Train"), ((number, number) for number in running))
        self.minutes = counter(text("Delay"), 1, LONGEST_DELAY_MIN, 5, " min")
        self.arrange(self.train, (text("Delay"), self.minutes))

    def staging(self) -> DelayTrain:
        return DelayTrain(chosen(self.train), self.minutes.value() * 60.0)


class FaultDialog(SceneDialog):
    def __init__(self, parent: QWidget | None, railway: Railway, send: Send, faults: list[Fault]) -> None:
        super().__init__(parent, railway, send, text("A fault for later"))
        self.fault = Choice[Fault](text("Fault"), ((fault, FAULTS[fault.kind].label) for fault in faults))
        self.arrange(self.fault)
        self.when.choose(1)

    def staging(self) -> InjectFault:
        return InjectFault(chosen(self.fault))
