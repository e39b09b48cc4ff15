"""What is worked out once for a layout, and shared by all its scenes."""

from collections import defaultdict
from enum import IntFlag, auto
from functools import cached_property

from signalbox.interlocking.plant import Interlocking
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import Derailer, LeverId, NodeId, Operation, Points, PointsId, Position, RouteId
from signalbox.layout.table.route import Role
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from signalbox.verification.journeys import Journey, legs_for
from signalbox.verification.movements import Movements
from signalbox.verification.protection import Lie, Purpose
from signalbox.verification.roads import Road, Roads


class Use(IntFlag):
    """What a piece of equipment is to a route."""

    PATH = auto()
    FLANK = auto()
    ZONE = auto()
    APPROACH = auto()
    BEYOND = auto()
    UNDER_POINTS = auto()
    """A circuit that immobilises points which the route needs."""
    CONVERGENCE = auto()
    OCCUPIED = auto()
    """A circuit that the route's own train gets to."""


Footprint = dict[Item, Use]
"""Points are here by their lever, and diamonds by their id."""

ROLE_USE = {Role.RUN_OVER: Use.PATH, Role.FLANK: Use.FLANK, Role.ZONE: Use.ZONE, Role.ZONE_FLANK: Use.ZONE}
PURPOSE_USE = {Purpose.RUN_OVER: Use.PATH, Purpose.FLANK: Use.FLANK}


class Survey:
    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.roads = Roads(layout)
        self.movements = Movements(layout)
        self.plant = Interlocking(layout, TIMINGS[BEHAVIOUR].plant)
        self.at_rest = self.plant.snapshot()
        self._footprints: dict[RouteId, Footprint] = {}
        self._journeys: dict[tuple[tuple[Road, ...], bool], Journey] = {}

    @cached_property
    def switchable_at(self) -> dict[NodeId, Points | Derailer]:
        return {item.node: item for item in self.layout.plan.switchables.values()}

    @cached_property
    def levers_on(self) -> dict[str, dict[LeverId, PointsId]]:
        """By circuit, the electric points that vehicles can stand on while they occupy that circuit alone."""
        plan = self.layout.plan
        found: dict[str, dict[LeverId, PointsId]] = defaultdict(dict)
        for node, item in self.switchable_at.items():
            for edge in plan.leaving[node] if item.operation is Operation.ELECTRIC else ():
                if any(plan.circuit(step.edge) == plan.circuit(edge) for step in plan.onward[edge.reversed]):
                    found[plan.circuit(edge)][item.lever] = item.id
        return dict(found)

    def journey(self, road: Road, others: list[Road], long: bool = False) -> Journey | None:
        """None if there is no track behind the route's start for a train to come from."""
        legs = legs_for(self.roads, road, others)
        if legs and (key := (tuple(legs), long)) not in self._journeys:
            self._journeys[key] = Journey(self.layout, legs, long)
        return self._journeys.get((tuple(legs), long))

    def lie_for(self, name: RouteId) -> dict[LeverId, Position]:
        """How the plant will want its points, for a scene to start from."""
        levers = self.layout.plan.levers
        return {s.lever: s.position for s in self.layout.table.routes[name].settings if s.lever in levers}

    def footprint(self, name: RouteId) -> Footprint:
        """All that the plant reads or holds for a route, that ought to protect it, or that its train touches."""
        if name not in self._footprints:
            found = self._footprints.setdefault(name, {})
            for kind, item, use in (*self._by_the_table(name), *self._by_the_ground(name)):
                found[Item(kind, item)] = use | found.get(Item(kind, item), 0)
            plan = self.layout.plan
            for lever in [
                LeverId(item.id)
                for item, use in found.items()
                if item.kind is ItemKind.POINTS and use & ~Use.CONVERGENCE
            ]:
                for circuit in sorted(c for end in plan.levers.get(lever, ()) for c in end.circuits):
                    found.setdefault(Item(ItemKind.CIRCUIT, circuit), Use.UNDER_POINTS)
        return self._footprints[name]

    def shared(self, one: RouteId, other: RouteId) -> list[Item]:
        """What the two can affect each other through. A circuit that both only read is no such thing."""
        theirs = self.footprint(other)
        return [
            item
            for item, use in self.footprint(one).items()
            if item in theirs and (item.kind is not ItemKind.CIRCUIT or Use.OCCUPIED in use | theirs[item])
        ]

    def _at(self, node: NodeId) -> str:
        item = self.layout.plan.item_at[node]
        return item.lever if isinstance(item, Points | Derailer) else item.id

    def _by_the_table(self, name: RouteId) -> list[tuple[ItemKind, str, Use]]:
        route = self.layout.table.routes[name]
        circuits = (
            (route.zone.circuits if route.zone else (), Use.ZONE),
            (sorted(route.approach | route.behind), Use.APPROACH),
            (sorted(route.beyond), Use.BEYOND),
        )
        return [
            *((ItemKind.CIRCUIT, circuit, use) for names, use in circuits for circuit in names),
            *((ItemKind.POINTS, setting.lever, ROLE_USE[setting.role]) for setting in route.settings),
            *((ItemKind.POINTS, self._at(node), Use.CONVERGENCE) for node in sorted(route.convergence)),
            *((ItemKind.SIGNAL, signal, Use.PATH) for signal in (route.signal, route.prosecuzione) if signal),
        ]

    def _by_the_ground(self, name: RouteId) -> list[tuple[ItemKind, str, Use]]:
        plan, road = self.layout.plan, self.roads.of(name)
        found: list[tuple[ItemKind, str, Use]] = []
        legs = [(road, Use.PATH)]
        legs += [(leg, Use.APPROACH) for leg in self.roads.before(road)]
        legs += [(leg, Use.BEYOND) for leg in self.roads.after(road)]
        for leg, use in legs:
            for step in leg.steps:
                found.append((ItemKind.CIRCUIT, plan.circuit(step.edge), use))
                found += [(ItemKind.CROSSING, crossing.id, use) for crossing, _ in plan.crossings_on(step.edge)]
                found += [(ItemKind.POINTS, self._at(step.edge.start), use)] if step.over else []
            found += [(ItemKind.SIGNAL, leg.signal, use)] if leg.signal else []
            found += [(ItemKind.LINE, leg.line.id, use)] if leg.line else []
        if journey := self.journey(road, []):
            found += [(ItemKind.CIRCUIT, plan.circuit(edge), Use.OCCUPIED) for edge in journey.edges]
        lie: Lie = frozenset(lever for lever, position in self.lie_for(name).items() if position is Position.REVERSE)
        protection = self.movements.protection(road, lie)
        zone = protection.zone
        foul = sorted(set(self.movements.foul_of(road)) - set(map(plan.circuit, road.edges)))
        return [
            *found,
            *((ItemKind.CIRCUIT, circuit, Use.FLANK) for circuit in foul),
            *((ItemKind.POINTS, d.item.lever, PURPOSE_USE.get(d.purpose, Use.ZONE)) for d in protection.demands),
            *((ItemKind.POINTS, self._at(step.edge.start), Use.ZONE) for step in zone.fouled),
            *((ItemKind.POINTS, self._at(node), Use.CONVERGENCE) for node in sorted(protection.convergence)),
            *((ItemKind.CIRCUIT, plan.circuit(edge), Use.ZONE) for edge in zone.edges),
            *((ItemKind.CROSSING, crossing, Use.ZONE) for crossing in zone.crossings),
        ]
