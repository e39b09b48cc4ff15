"""What happens on the railway, as it is written in the journal."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeVar

from signalbox.i18n import Text, text
from signalbox.layout.model.items import Item
from signalbox.layout.model.track import Edge, LineId, SignalId
from signalbox.railway.clock import Clock


@dataclass(frozen=True, slots=True)
class TrainEntered:
    train: str
    line: LineId


@dataclass(frozen=True, slots=True)
class PostPassed:
    """A train's head passed a main signal, or left a track that has no starter at its end."""

    train: str
    edge: Edge
    signal: SignalId | None
    allowed: bool


@dataclass(frozen=True, slots=True)
class TrainStopped:
    train: str
    track: str
    """The receiving track's name."""


@dataclass(frozen=True, slots=True)
class TrainLeft:
    train: str
    line: LineId


@dataclass(frozen=True, slots=True)
class ShuntDone:
    shunt: str
    request: int
    made: bool
    """Otherwise it was refused, or could not be made."""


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


@dataclass(frozen=True, slots=True)
class Accident:
    mishap: Mishap
    train: str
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
        }[self.mishap]


Event = (
    TrainEntered
    | PostPassed
    | TrainStopped
    | TrainLeft
    | ShuntDone
    | FaultShowed
    | MaintenanceAttended
    | Call
    | Accident
)


Kind = TypeVar("Kind")


class Journal:
    """Every event so far, with its time. Readers keep their own place in it."""

    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.entries: list[tuple[int, Event]] = []

    def add(self, event: Event) -> None:
        self.entries.append((self._clock.now_ms, event))

    def entries_of(self, kind: type[Kind]) -> list[tuple[int, Kind]]:
        return [(time_ms, event) for time_ms, event in self.entries if isinstance(event, kind)]
