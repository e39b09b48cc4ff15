"""What happens on the railway, as it is written in the journal."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import TypeVar

from signalbox.i18n import Text, joined, text
from signalbox.layout.model.items import Item
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import Edge, LineId, SignalId
from signalbox.railway.clock import Clock


@dataclass(frozen=True, slots=True)
class TrainEntered:
    train: TrainId
    line: LineId


@dataclass(frozen=True, slots=True)
class PostPassed:
    """A train's head passed a main signal, or left a track that has no starter at its end."""

    train: TrainId
    edge: Edge
    signal: SignalId | None
    allowed: bool


@dataclass(frozen=True, slots=True)
class TrainStopped:
    train: TrainId
    track: str
    """The receiving track's name."""


@dataclass(frozen=True, slots=True)
class TrainLeft:
    train: TrainId
    line: LineId


@dataclass(frozen=True, slots=True)
class ShuntDone:
    shunt: str
    request: int
    made: bool
    """Otherwise it was refused, or could not be made."""


@dataclass(frozen=True, slots=True)
class WorksDone:
    gang: str


@dataclass(frozen=True, slots=True)
class FaultShowed:
    """A fault became plain to see from the desk."""

    item: Item


@dataclass(frozen=True, slots=True)
class MaintenanceAttended:
    pass


@dataclass(frozen=True, slots=True)
class Call:
    """Something said on the telephone."""

    party: Text
    words: Text
    incoming: bool = True
    rings: bool = True
    """False for a mere acknowledgement, in a call that the desk made."""


class Mishap(Enum):
    TRAILED = auto()
    DERAILED = auto()
    COLLIDED = auto()
    HIT_BUFFER = auto()
    OPEN_CROSSING = auto()
    STRUCK = auto()


@dataclass(frozen=True, slots=True)
class Accident:
    mishap: Mishap
    train: str
    """Or a shunt's name."""
    place: str

    @property
    def message(self) -> Text:
        values = {"train": self.train, "place": self.place}
        return {
            Mishap.TRAILED: text("{train} has trailed points {place}.", **values),
            Mishap.DERAILED: text("{train} has derailed at {place}.", **values),
            Mishap.COLLIDED: text("{train} has collided with vehicles on circuit {place}.", **values),
            Mishap.HIT_BUFFER: text("{train} has run into the buffer on circuit {place}.", **values),
            Mishap.OPEN_CROSSING: text("{train} has run over level crossing {place} with the road open.", **values),
            Mishap.STRUCK: text("{train} has struck what was on the track, on circuit {place}.", **values),
        }[self.mishap]


class HazardKind(StrEnum):
    OPEN_POINTS = "open-points"
    WRONG_POINTS = "wrong-points"
    POINTS_MOVED = "points-moved"
    POINTS_TOO_FAST = "points-too-fast"
    OPEN_ROAD = "open-road"
    VEHICLES = "vehicles"
    MOVEMENT = "movement"
    BUFFER = "buffer"
    SIGNAL_AT_DANGER = "signal-at-danger"
    OBSTACLE = "obstacle"
    GANG = "gang"
    SLOWDOWN = "slowdown"


@dataclass(frozen=True, slots=True)
class Hazard:
    """A movement met a danger that it could not stop for, whether or not an accident followed."""

    kind: HazardKind
    mover: str
    others: tuple[str, ...]
    """The other trains and shunts. A wagon that a fault put there has no name, and is known by its circuit."""
    items: tuple[Item, ...]

    @property
    def message(self) -> Text:
        values = {"mover": self.mover, "place": joined(item.label for item in self.items)}
        return {
            HazardKind.OPEN_POINTS: text("{mover} met blades that were not closed: {place}.", **values),
            HazardKind.WRONG_POINTS: text("{mover} met points that did not lie for it: {place}.", **values),
            HazardKind.POINTS_MOVED: text("Points moved under {mover}, or too near for it to stop: {place}.", **values),
            HazardKind.POINTS_TOO_FAST: text("{mover} ran over points faster than they allow: {place}.", **values),
            HazardKind.OPEN_ROAD: text("{mover} was running over a road that was open: {place}.", **values),
            HazardKind.VEHICLES: text("{mover} could not stop clear of standing vehicles: {place}.", **values),
            HazardKind.MOVEMENT: text("{mover} could not stop clear of another movement: {place}.", **values),
            HazardKind.BUFFER: text("{mover} could not stop short of the buffer: {place}.", **values),
            HazardKind.SIGNAL_AT_DANGER: text("{mover} passed a signal at danger above 30 km/h: {place}.", **values),
            HazardKind.OBSTACLE: text("{mover} could not stop short of an obstacle: {place}.", **values),
            HazardKind.SLOWDOWN: text("{mover} ran faster than a rallentamento allows: {place}.", **values),
            HazardKind.GANG: text("{mover} could not stop short of a gang at work: {place}.", **values),
        }[self.kind]


Event = (
    TrainEntered
    | PostPassed
    | TrainStopped
    | TrainLeft
    | ShuntDone
    | WorksDone
    | FaultShowed
    | MaintenanceAttended
    | Call
    | Accident
    | Hazard
)


Kind = TypeVar("Kind")


class Journal:
    """Every event so far, with its time. Readers keep their own place in it."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.entries: list[tuple[int, Event]] = []
        self.news = 0
        """How many times something has happened, or come to light, that was none of the desk's doing."""
        self.upsets_ms: list[int] = []
        """When that was a fault, vehicles from nowhere, or a call out of the blue."""

    def note_news(self, upset: bool = False) -> None:
        self.news += 1
        if upset:
            self.upsets_ms.append(self._clock.now_ms)

    def add(self, event: Event) -> None:
        self.entries.append((self._clock.now_ms, event))

    def entries_of(self, kind: type[Kind]) -> list[tuple[int, Kind]]:
        return [(time_ms, event) for time_ms, event in self.entries if isinstance(event, kind)]
