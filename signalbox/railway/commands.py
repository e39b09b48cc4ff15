"""Everything that a trainee, a lesson or an instructor can do, beside working the banco."""

from dataclasses import dataclass
from enum import StrEnum

from signalbox.interlocking.commands import DeskCommand
from signalbox.interlocking.keys import Key
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.timetable import DEFAULT_TRAIN_M, TrainId
from signalbox.layout.model.track import CircuitId, LineId, NodeId, Position, SignalId, TrackId
from signalbox.railway.cabin_schema import CabinEntry
from signalbox.railway.field.faults import Fault
from signalbox.railway.orders import HEADING, Order, OrderKind
from signalbox.railway.shunt_schema import Request, ShuntEntry
from signalbox.railway.works_schema import GangEntry, ObstacleKind

NO_TRAIN = TrainId("")
"""For a dispatch that names none."""


@dataclass(frozen=True, slots=True)
class EnterTrain:
    train: TrainId
    line: LineId
    length_m: float = DEFAULT_TRAIN_M
    kmh: float | None = None


@dataclass(frozen=True, slots=True)
class PlaceTrain:
    train: TrainId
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

    train: TrainId
    orders: tuple[Order, ...]

    def values(self, *kinds: OrderKind) -> list[str]:
        return [order.value for order in self.orders if order.kind in kinds]

    @property
    def is_m3(self) -> bool:
        """It tells of rallentamenti, and of nothing else."""
        return {order.kind for order in self.orders} - set(HEADING) == {OrderKind.SLOW}


@dataclass(frozen=True, slots=True)
class Dictate:
    """A form is read to the driver over the telephone, for him to read back."""

    form: GiveOrders


class Word(StrEnum):
    """What can be said to a driver without a form."""

    CALL = "call"
    """Where are you?"""
    WITHDRAW = "withdraw"
    """Your orders are void: stop at the next signal."""
    START = "start"
    """Leave a place where no signal holds you, or leave before your time."""
    REVERSE = "reverse"
    """Change ends."""
    CONFIRM = "confirm"
    """Your read-back is right."""
    CORRECT = "correct"
    """It is not: I will dictate the form again."""
    STOP = "stop"
    """Stop at once, wherever you are, and stay there."""
    GO_ON = "go-on"
    """That stop is over. It is no leave to pass a signal."""


@dataclass(frozen=True, slots=True)
class TellDriver:
    train: TrainId
    word: Word


class Errand(StrEnum):
    LOOK = "look"
    """See whether a circuit's track is clear."""
    INSPECT = "inspect"
    CLAMP = "clamp"
    UNCLAMP = "unclamp"
    THROW = "throw"
    """Throw hand-worked points."""
    ATTEND = "attend"
    """Stay at the points while trains pass (presenziamento)."""
    GUARD = "guard"
    """Shut a level crossing by hand, and stay there."""
    UNGUARD = "unguard"
    CLEAR_AWAY = "clear-away"
    """Get an obstacle off a circuit's track."""


ERRAND_PLACES = {
    **dict.fromkeys(Errand, ItemKind.POINTS),
    Errand.LOOK: ItemKind.CIRCUIT,
    Errand.CLEAR_AWAY: ItemKind.CIRCUIT,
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
    ASK_WRONG_LINE = "ask-wrong-line"
    GIVE_WRONG_LINE = "give-wrong-line"
    BLOCK_OUT = "block-out"
    BLOCK_RESTORED = "block-restored"
    HOLD_TRAINS = "hold-trains"
    RELEASE_TRAINS = "release-trains"
    LINE_BLOCKED = "line-blocked"
    LINE_FREE = "line-free"


ASKING = (Formula.ASK_LINE, Formula.ASK_WRONG_LINE)
GIVING = (Formula.GIVE_LINE, Formula.GIVE_WRONG_LINE)


@dataclass(frozen=True, slots=True)
class SendDispatch:
    formula: Formula
    line: LineId
    train: TrainId = NO_TRAIN
    after: TrainId | None = None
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


@dataclass(frozen=True, slots=True)
class AnnounceTrack:
    """A change to the planned tracks (RCT 5.2), told to staff and passengers (practice)."""

    train: TrainId
    track: str


@dataclass(frozen=True, slots=True)
class HandOver:
    """An entry in the M.55, for the next dirigente."""

    note: str


class CabinWord(StrEnum):
    WARN = "warn"
    ASK_ROUTE = "ask-route"
    ORDER_SIGNAL = "order-signal"
    """By dispatch."""
    TELL_SIGNAL = "tell-signal"
    """By word of mouth."""


@dataclass(frozen=True, slots=True)
class TellCabin:
    cabin: str
    word: CabinWord
    subject: str
    """A train for a warning; otherwise a route."""


class ShuntWord(StrEnum):
    AUTHORISE = "authorise"
    REFUSE = "refuse"
    SUSPEND = "suspend"
    RESUME = "resume"
    PASS = "pass-shunt"
    AGENT = "agent-ahead"
    STOP = "stop-shunt"
    """Unlike a suspension, it does not let him finish his run."""


@dataclass(frozen=True, slots=True)
class TellShunter:
    shunt: str
    word: ShuntWord


@dataclass(frozen=True, slots=True)
class PlaceShunt:
    entry: ShuntEntry


@dataclass(frozen=True, slots=True)
class RequestShunt:
    """The shunter is given a move to ask for."""

    shunt: str
    request: Request


@dataclass(frozen=True, slots=True)
class OpenCabin:
    entry: CabinEntry


@dataclass(frozen=True, slots=True)
class StopEverything:
    """The emergency call: every driver and every shunter at work is told to stop at once."""


class GangWord(StrEnum):
    GRANT = "grant-works"
    DEFER = "defer-works"
    RECALL = "recall-works"


@dataclass(frozen=True, slots=True)
class TellGang:
    gang: str
    word: GangWord


@dataclass(frozen=True, slots=True)
class SendGang:
    """A gang comes to the lineside, and asks for the track."""

    entry: GangEntry


@dataclass(frozen=True, slots=True)
class PlaceObstacle:
    """Something gets onto the track, and the staff report it."""

    kind: ObstacleKind
    circuit: CircuitId


@dataclass(frozen=True, slots=True)
class ImposeSlowdown:
    """Maintenance rings with a rallentamento, which lasts to the end of the run."""

    circuit: CircuitId
    kmh: int


STAFF = "staff"
MAINTENANCE = "maintenance"
INSTRUCTOR = "instructor"


@dataclass(frozen=True, slots=True)
class Misread:
    """Someone will get the next message wrong."""

    party: str
    """A train's number, a line end, or STAFF."""


@dataclass(frozen=True, slots=True)
class Speak:
    """The instructor rings the desk in her own words. They change nothing, and are not marked."""

    party: str
    """A train's number, a line end, STAFF, MAINTENANCE or INSTRUCTOR."""
    words: str


@dataclass(frozen=True, slots=True)
class DelayTrain:
    """A train that is still to come enters later; one that has a stop to make leaves later."""

    train: TrainId
    delay_s: float


Staging = (
    EnterTrain
    | PlaceTrain
    | InjectFault
    | RepairFault
    | PlaceShunt
    | RequestShunt
    | OpenCabin
    | Misread
    | Speak
    | DelayTrain
    | PlaceObstacle
    | SendGang
    | ImposeSlowdown
)


@dataclass(frozen=True, slots=True)
class Later:
    """A piece of staging, put off until a time of the run or until a train passes a signal."""

    command: Staging
    at_ms: int | None = None
    train: TrainId | None = None
    signal: SignalId | None = None


SceneCommand = Staging | Later
"""The instructor's: they set the scene."""
Message = (
    GiveOrders
    | Dictate
    | TellDriver
    | SendStaff
    | SendDispatch
    | TellCabin
    | TellShunter
    | TellGang
    | StopEverything
    | CallMaintenance
)
Entry = RecordSeal | RecordFault | AnnounceTrack | HandOver
"""What is written in the station's books."""
Command = DeskCommand | SceneCommand | Message | Entry
