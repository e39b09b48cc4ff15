"""One row of the control table."""

from dataclasses import dataclass
from enum import StrEnum

from signalbox.layout.model.track import (
    CircuitId,
    CrossingId,
    Edge,
    LeverId,
    LineId,
    NodeId,
    PointsId,
    Position,
    RouteId,
    SignalId,
)


class RouteKind(StrEnum):
    ARRIVAL = "arrival"
    DEPARTURE = "departure"
    TRANSIT = "transit"
    """From a home signal straight to the open line, as at a junction."""
    SHUNT = "shunt"


class Role(StrEnum):
    RUN_OVER = "run-over"
    FLANK = "flank"
    ZONE = "exit-zone"
    ZONE_FLANK = "exit-zone-flank"


@dataclass(frozen=True, slots=True)
class Setting:
    """The position in which a route needs one set of points, or a derailer."""

    points: PointsId
    lever: LeverId
    position: Position
    role: Role
    facing: bool
    index: int | None
    """The path edge that the train must clear to free it; None in the exit zone."""


@dataclass(frozen=True, slots=True)
class Section:
    """A run of the path on one track circuit, released as one."""

    circuit: CircuitId
    first: int
    last: int
    has_points: bool


@dataclass(frozen=True, slots=True)
class ExitZone:
    length_m: int
    edges: tuple[Edge, ...]
    """From the end of the path, so with any part of the route that lies past the stopping point."""
    nodes: frozenset[NodeId]
    """The points and diamonds that it fouls."""
    circuits: tuple[CircuitId, ...]
    crossings: tuple[CrossingId, ...]


@dataclass(frozen=True, slots=True)
class Route:
    id: RouteId
    kind: RouteKind
    origin: str
    destination: str
    signal: SignalId | None
    """None on a departure from a track with no starter."""
    signal_index: int
    """The path edge at which that signal stands: past the start, for a common starter."""
    path: tuple[Edge, ...]
    """From where a train waits for the route to where it stops, or reaches the open line."""
    past_stop: tuple[Edge, ...]
    """The part of an arrival between the stopping point and the first item (RCT 4.2 b)."""
    stop_short_m: float
    """How far before the end of its path a train must stop, to stand clear of other tracks."""
    length_m: float
    speed_kmh: int | None
    settings: tuple[Setting, ...]
    sections: tuple[Section, ...]
    crossings: tuple[tuple[CrossingId, int], ...]
    """Each with the index of its path edge."""
    zone: ExitZone | None
    convergence: frozenset[NodeId]
    """Its points of convergence, whether or not it is let off them."""
    turns_to: tuple[tuple[NodeId, frozenset[tuple[LeverId, Position]]], ...]
    """How facing points must lie for an overrun to reach each of them."""
    let_off: frozenset[NodeId]
    """Those at which converging moves are allowed (RCT 4.15)."""
    prolongation: frozenset[Edge]
    track: str | None
    """The receiving track that it leads to."""
    next_signal: SignalId | None
    prosecuzione: SignalId | None
    """The starter that it runs past, with the prosecuzione di itinerario lit."""
    line: LineId | None
    behind: frozenset[CircuitId]
    """The circuits from which a train enters it."""
    beyond: frozenset[CircuitId]
    """The circuits by which a train leaves it."""
    approach: frozenset[CircuitId]
    opposing_line: LineId | None = None
    """The line by which another place of the layout sends trains the other way over this route's line."""

    def with_role(self, role: Role) -> dict[PointsId, Position]:
        return {setting.points: setting.position for setting in self.settings if setting.role is role}

    def continues(self, other: "Route") -> bool:
        """Whether a train at the end of the other route goes straight on by this one."""
        last, first = other.path[-1], self.path[0]
        both_shunt_or_neither = (self.kind is RouteKind.SHUNT) == (other.kind is RouteKind.SHUNT)
        onward = last.end == first.start and last.track != first.track
        return both_shunt_or_neither and onward and bool(other.sections[-1].circuit in self.behind)
