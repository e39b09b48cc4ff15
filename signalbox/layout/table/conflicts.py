"""Why two routes cannot be set together (RCT 4.14-15, TU 3.3.3)."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from signalbox.i18n import Text, text
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import CircuitId, LeverId, NodeId, Position, TrackId
from signalbox.layout.table.route import Route, RouteKind

LeverNeeds = frozenset[tuple[LeverId, Position]]


class ConflictCause(Enum):
    TRACK = auto()
    DIAMOND = auto()
    POINTS = auto()
    EXIT_ZONE = auto()
    CONVERGENCE = auto()
    LINE = auto()
    CIRCUIT = auto()


@dataclass(frozen=True, slots=True)
class Conflict:
    cause: ConflictCause
    item: str

    @property
    def reason(self) -> Text:
        return {
            ConflictCause.TRACK: text("both run over circuit {item}", item=self.item),
            ConflictCause.DIAMOND: text("they cross at {item}", item=self.item),
            ConflictCause.POINTS: text("they need points {item} in different positions", item=self.item),
            ConflictCause.EXIT_ZONE: text("one runs through the other's zona di uscita, at {item}", item=self.item),
            ConflictCause.CONVERGENCE: text("they converge at {item}", item=self.item),
            ConflictCause.LINE: text("they send trains toward each other on one line"),
            ConflictCause.CIRCUIT: text("their tracks share circuit {item}", item=self.item),
        }[self.cause]


@dataclass(frozen=True, slots=True)
class Claim:
    """What a route needs: all of it, or what is left once the train has freed a part."""

    route: Route
    tracks: frozenset[TrackId]
    circuits: frozenset[CircuitId]
    nodes: frozenset[NodeId]
    """The points and diamonds run over."""
    levers: LeverNeeds
    zone_tracks: frozenset[TrackId]
    zone_nodes: frozenset[NodeId]
    zone_levers: LeverNeeds
    convergence: frozenset[NodeId]


def claim_of(plan: Plan, route: Route, first_edge: int = 0, with_zone: bool = True) -> Claim:
    edges = route.path[first_edge:]
    zone = route.zone if with_zone else None
    return Claim(
        route=route,
        tracks=frozenset(edge.track for edge in edges),
        circuits=frozenset(map(plan.circuit, edges)),
        nodes=frozenset(edge.start for edge in edges if edge.start in plan.item_at),
        levers=frozenset(
            (s.lever, s.position) for s in route.settings if s.index is not None and s.index >= first_edge
        ),
        zone_tracks=frozenset(edge.track for edge in zone.edges) if zone else frozenset(),
        zone_nodes=zone.nodes if zone else frozenset(),
        zone_levers=frozenset((s.lever, s.position) for s in route.settings if zone and s.index is None),
        convergence=route.convergence if zone else frozenset(),
    )


def conflict_between(plan: Plan, one: Claim, other: Claim) -> Conflict | None:
    if shared := one.tracks & other.tracks:
        return Conflict(ConflictCause.TRACK, plan.tracks[min(shared)].circuit)
    if lever := _opposed(one.levers, other.levers):
        return Conflict(ConflictCause.POINTS, lever)
    if crossed := one.nodes & other.nodes:
        return Conflict(ConflictCause.DIAMOND, plan.item_at[min(crossed)].id)
    if one.route.line and one.route.line == other.route.opposing_line:
        return Conflict(ConflictCause.LINE, one.route.line)
    if one.route.continues(other.route) or other.route.continues(one.route):
        return None
    if lever := _opposed(one.levers | one.zone_levers, other.levers | other.zone_levers):
        return Conflict(ConflictCause.POINTS, lever)
    if overrun := _past_the_end(plan, one, other) or _past_the_end(plan, other, one):
        return overrun
    # The plant cannot tell the two movements apart there, so either would put the other's signal back.
    circuits = one.circuits & other.circuits
    return Conflict(ConflictCause.CIRCUIT, min(circuits)) if circuits else None


def _opposed(one: LeverNeeds, other: LeverNeeds) -> LeverId | None:
    clashes = _thrown(one) & other
    return min(clashes)[0] if clashes else None


@lru_cache(maxsize=4096)
def _thrown(needs: LeverNeeds) -> LeverNeeds:
    """Kept, because each route's needs are compared with those of hundreds of others."""
    return frozenset((lever, position.other) for lever, position in needs)


def _within_reach(arrival: Claim, other: Claim) -> frozenset[NodeId]:
    """The points of convergence, less those from which the other route's own locking turns away (RCT 4.14 b)."""
    turns_to = arrival.route.turns_to if arrival.convergence else ()
    return frozenset(node for node, turns in turns_to if not _opposed(turns, other.levers))


def _past_the_end(plan: Plan, arrival: Claim, other: Claim) -> Conflict | None:
    """What a train that overran the first route would meet of the second."""
    route = arrival.route
    if not (route.zone and (arrival.zone_tracks or arrival.zone_nodes or arrival.convergence)):
        return None
    start = other.route.path[0]
    # A later stage of the same train's way out is no other movement.
    if other.route.kind is not RouteKind.SHUNT and (start in route.prolongation or start in route.zone.edges):
        return None
    if shared := arrival.zone_tracks & other.tracks:
        return Conflict(ConflictCause.EXIT_ZONE, plan.tracks[min(shared)].circuit)
    if fouled := arrival.zone_nodes & other.nodes:
        return Conflict(ConflictCause.EXIT_ZONE, plan.item_at[min(fouled)].id)
    if met := (_within_reach(arrival, other) - route.let_off) & (other.nodes | _within_reach(other, arrival)):
        return Conflict(ConflictCause.CONVERGENCE, plan.item_at[min(met)].id)
    return None
