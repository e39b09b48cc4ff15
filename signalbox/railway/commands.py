"""Everything that a trainee, a lesson or an instructor can do, beside working the banco."""

from dataclasses import dataclass
from enum import StrEnum

from signalbox.interlocking.commands import DeskCommand
from signalbox.interlocking.keys import Key
from signalbox.layout.items import Item, ItemKind
from signalbox.layout.model import LineId, NodeId, Position, TrackId
from signalbox.layout.timetable import DEFAULT_TRAIN_M
from signalbox.railway.faults import Fault
from signalbox.railway.orders import Order, OrderKind


@dataclass(frozen=True, slots=True)
class EnterTrain:
    train: str
    line: LineId
    length_m: float = DEFAULT_TRAIN_M
    kmh: float | None = None


@dataclass(frozen=True, slots=True)
class PlaceTrain:
    train: str
    track: TrackId
    facing: NodeId
    length_m: float = DEFAULT_TRAIN_M


@dataclass(frozen=True, slots=True)
class InjectFault:
    fault: Fault
    for_s: float | None = None
    """It passes by itself after this long."""
    every_s: float | None = None
    """And comes back at this interval, until it is repaired."""
    track: TrackId | None = None
    """Which track of its circuit a wagon stands on."""


@dataclass(frozen=True, slots=True)
class RepairFault:
    fault: Fault


@dataclass(frozen=True, slots=True)
class GiveOrders:
    """A completed M.40 reaches the driver."""

    train: str
    orders: tuple[Order, ...]

    def values(self, *kinds: OrderKind) -> list[str]:
        return [order.value for order in self.orders if order.kind in kinds]


class Word(StrEnum):
    """What can be said to a driver without a form."""

    CALL = "call"
    """Where are you?"""
    WITHDRAW = "withdraw"
    """Your orders are void: stop at the next signal."""
    START = "start"
    """Leave a place where no signal holds you."""
    REVERSE = "reverse"
    """Change ends."""


@dataclass(frozen=True, slots=True)
class TellDriver:
    train: str
    word: Word


class Errand(StrEnum):
    LOOK = "look"
    """See whether a circuit's track is clear."""
    INSPECT = "inspect"
    CLAMP = "clamp"
    UNCLAMP = "unclamp"
    THROW = "throw"
    """Throw hand-worked points."""
    GUARD = "guard"
    """Shut a level crossing by hand, and stay there."""
    UNGUARD = "unguard"


ERRAND_PLACES = {
    **dict.fromkeys(Errand, ItemKind.POINTS),
    Errand.LOOK: ItemKind.CIRCUIT,
    Errand.GUARD: ItemKind.CROSSING,
    Errand.UNGUARD: ItemKind.CROSSING,
}
POSITIONED = (Errand.CLAMP, Errand.THROW)


@dataclass(frozen=True, slots=True)
class SendStaff:
    errand: Errand
    target: str
    position: Position | None = None


class Formula(StrEnum):
    """The fixed wording of a dispatch."""

    ASK_LINE = "ask-line"
    GIVE_LINE = "give-line"
    CANCEL_LINE = "cancel-line"
    ARRIVED = "arrived"
    ASK_ARRIVED = "ask-arrived"


@dataclass(frozen=True, slots=True)
class SendDispatch:
    formula: Formula
    line: LineId
    train: str
    after: str | None = None
    """The opposing train that must arrive first."""


@dataclass(frozen=True, slots=True)
class CallMaintenance:
    pass


@dataclass(frozen=True, slots=True)
class RecordSeal:
    key: Key
    target: str


@dataclass(frozen=True, slots=True)
class RecordFault:
    item: Item


SceneCommand = EnterTrain | PlaceTrain | InjectFault | RepairFault
"""The instructor's: they set the scene."""
Command = (
    DeskCommand
    | SceneCommand
    | GiveOrders
    | TellDriver
    | SendStaff
    | SendDispatch
    | CallMaintenance
    | RecordSeal
    | RecordFault
)
