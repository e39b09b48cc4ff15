"""The items of a track plan. Nothing here changes while trains run."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, NewType

NodeId = NewType("NodeId", str)
TrackId = NewType("TrackId", str)
CircuitId = NewType("CircuitId", str)
PointsId = NewType("PointsId", str)
"""Points and derailers share one set of ids, as they share the desk's row of levers."""
LeverId = NewType("LeverId", str)
SignalId = NewType("SignalId", str)
CrossingId = NewType("CrossingId", str)
LineId = NewType("LineId", str)
RouteId = NewType("RouteId", str)

Point = tuple[float, float]

# Lengths are sums of decimals, and a rule's limit must not turn on their rounding.
DIGITS = 6


class Position(StrEnum):
    """Of points. A derailer is normal when it is on the rail."""

    NORMAL = "N"
    REVERSE = "R"

    @property
    def other(self) -> "Position":
        return Position.REVERSE if self is Position.NORMAL else Position.NORMAL


class Operation(StrEnum):
    ELECTRIC = "electric"
    HAND = "hand"
    SPRING = "spring"
    IMMOBILISED = "immobilised"


MOVABLE = (Operation.ELECTRIC, Operation.HAND)


class KeyHolder(StrEnum):
    TRASMETTICHIAVE = "trasmettichiave"
    UNITA_BLOCCABILE = "unita-bloccabile"


class DerailerKind(StrEnum):
    SCARPA = "scarpa"
    SBARRA = "sbarra"


class SignalKind(StrEnum):
    HOME = "home"
    STARTER = "starter"
    DISTANT = "distant"
    BLOCK = "block"
    SHUNT = "shunt"
    HIGH_SHUNT = "high-shunt"
    END_BOARD = "end-board"
    SHUNT_LIMIT = "shunt-limit"


MAIN_KINDS = (SignalKind.HOME, SignalKind.STARTER, SignalKind.BLOCK)
SHUNT_KINDS = (SignalKind.SHUNT, SignalKind.HIGH_SHUNT)
BOARD_KINDS = (SignalKind.END_BOARD, SignalKind.SHUNT_LIMIT)


class Side(StrEnum):
    LEFT = "left"
    RIGHT = "right"


class BlockKind(StrEnum):
    AUTOMATIC = "automatic"
    AXLE_COUNTER = "axle-counter"
    MANUAL = "manual"
    TELEPHONE = "telephone"


class Traffic(StrEnum):
    """The way that trains are signalled over a line track, seen from the station."""

    IN = "in"
    OUT = "out"
    BOTH = "both"


class Edge(NamedTuple):
    """A track, run in one direction."""

    track: TrackId
    start: NodeId
    end: NodeId

    @property
    def reversed(self) -> "Edge":
        return Edge(self.track, self.end, self.start)


@dataclass(frozen=True, slots=True)
class Track:
    id: TrackId
    start: NodeId
    end: NodeId
    length_m: float
    circuit: CircuitId
    receiving: str | None
    platform: bool
    gradient_permille: float
    via: tuple[Point, ...]

    def leaving(self, node: NodeId) -> Edge:
        return Edge(self.id, node, self.end if node == self.start else self.start)


@dataclass(frozen=True, slots=True)
class Switchable:
    """What points and derailers have in common: two positions, and a way of being worked."""

    id: PointsId
    node: NodeId
    lever: LeverId
    operation: Operation
    key_in: KeyHolder
    circuits: frozenset[CircuitId]
    """The circuits whose occupation immobilises it."""
    fermascambio: bool
    interlocked: bool
    lock_indicator: bool
    """Its machine shows on site that the blades are locked (TU 3.3.3)."""

    @property
    def movable(self) -> bool:
        return self.operation in MOVABLE


@dataclass(frozen=True, slots=True)
class Points(Switchable):
    toe: TrackId
    normal: TrackId
    reverse: TrackId
    clearance_m: float
    reverse_kmh: int
    zone_position: Position | None

    def leg(self, position: Position) -> TrackId:
        return self.normal if position is Position.NORMAL else self.reverse


@dataclass(frozen=True, slots=True)
class Derailer(Switchable):
    kind: DerailerKind


@dataclass(frozen=True, slots=True)
class Diamond:
    id: str
    node: NodeId
    roads: tuple[tuple[TrackId, TrackId], tuple[TrackId, TrackId]]
    clearance_m: float


@dataclass(frozen=True, slots=True)
class Slip:
    """A slip works as two sets of points, toe to toe, joined by a link of next to no length."""

    id: str
    ends: tuple[PointsId, PointsId]
    link: TrackId
    barred: tuple[Position, Position] | None
    """The positions of its ends that give the curve which a single slip lacks."""


@dataclass(frozen=True, slots=True)
class Signal:
    id: SignalId
    kind: SignalKind
    edge: Edge
    """The edge that a train enters as it passes."""
    side: Side
    calling_on: bool
    """It carries an avanzamento (on a home signal) or an avvio (on a starter)."""
    rappel: bool
    prosecuzione: bool
    imperative: bool
    coupled: bool | None
    """Whether it carries the next signal's distant aspect; None leaves that to the distance."""

    @property
    def main(self) -> bool:
        return self.kind in MAIN_KINDS


@dataclass(frozen=True, slots=True)
class Crossing:
    id: CrossingId
    sites: tuple[tuple[TrackId, float], ...]
    """Each track that the road crosses, with the distance from that track's start."""
    closing_s: float
    km: str

    @property
    def tracks(self) -> list[TrackId]:
        return [track for track, _ in self.sites]


@dataclass(frozen=True, slots=True)
class LineEnd:
    node: NodeId
    to: str
    block: BlockKind
    traffic: Traffic | None
    number: str | None
    coded: bool


@dataclass(frozen=True, slots=True)
class Step:
    """One way on from the end of an edge, and what is run over to take it."""

    edge: Edge
    over: Points | Derailer | Diamond | None = None
    position: Position = Position.NORMAL
    facing: bool = False

    @property
    def clearance_m(self) -> float | None:
        """How far short of the node another track joins or crosses this one, if one does."""
        if isinstance(self.over, Diamond) or (isinstance(self.over, Points) and not self.facing):
            return self.over.clearance_m
        return None
