"""A train or shunt with the road ahead of it: what a slip is aimed at, and what makes a situation new."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property

from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import MAIN_KINDS, SHUNT_KINDS, CrossingId, Derailer, Edge, Points, Signal, Step
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.field.rake import Rake
from signalbox.railway.railway import Railway
from signalbox.railway.shunting.shunt import Shunt, Status
from signalbox.railway.trains.train import Train

SIGNALS_AHEAD = 2
"""The road is followed past this many signals."""


@dataclass(frozen=True)
class Mover:
    """It is true of one instant only."""

    railway: Railway
    rake: Rake

    @property
    def name(self) -> str:
        return self.rake.name

    @property
    def train(self) -> Train | None:
        return crew if isinstance(crew := self.rake.crew, Train) else None

    @property
    def shunt(self) -> Shunt | None:
        return crew if isinstance(crew := self.rake.crew, Shunt) else None

    @cached_property
    def steps(self) -> list[Step]:
        """As the points lie now."""
        steps, signals = [], 0
        for step, _ in self.railway.traffic.road(self.rake):
            steps.append(step)
            signals += self._signal_on(step.edge) is not None
            if signals > SIGNALS_AHEAD:
                break
        return steps

    @cached_property
    def edges(self) -> list[Edge]:
        return [self.rake.head.edge, *(step.edge for step in self.steps)]

    @cached_property
    def signals(self) -> list[Signal]:
        return [signal for step in self.steps if (signal := self._signal_on(step.edge))]

    @cached_property
    def points(self) -> list[Points | Derailer]:
        """Those under it, and those ahead."""
        under = (self.railway.layout.plan.item_at.get(span.edge.start) for span in self.rake.body[1:])
        return [item for item in (*under, *(step.over for step in self.steps)) if isinstance(item, Points | Derailer)]

    @cached_property
    def crossings(self) -> list[CrossingId]:
        edges = (*(span.edge for span in self.rake.body[:-1]), *self.edges)
        return [crossing.id for edge in edges for crossing, _ in self.railway.layout.plan.crossings_on(edge)]

    @cached_property
    def lines(self) -> list[Line]:
        line_of = self.railway.world.roads.line_of
        return list({line_of[e.track].id: line_of[e.track] for e in self.edges if e.track in line_of}.values())

    @cached_property
    def routes(self) -> list[Route]:
        """Those that it could be given next, however the points beyond their start lie."""
        if self.shunt:
            of_signal = self.railway.layout.table.of_signal
            signalled = (route for signal in self.signals[:1] for route in of_signal.get(signal.id, ()))
            return [route for route in signalled if route.kind is RouteKind.SHUNT]
        return next(
            (routes for edge in self.edges[1:] if (routes := self.railway.world.roads.routes_from.get(edge))), []
        )

    @cached_property
    def locked_routes(self) -> list[Route]:
        edges = set(self.edges)
        return [s.route for s in self.railway.interlocking.routes.values() if not edges.isdisjoint(s.route.path)]

    @cached_property
    def items(self) -> list[Item]:
        plan = self.railway.layout.plan
        return [
            *(Item(ItemKind.POINTS, points.id) for points in self.points),
            *(Item(ItemKind.SIGNAL, signal.id) for signal in self.signals),
            *(Item(ItemKind.CROSSING, crossing) for crossing in self.crossings),
            *(Item(ItemKind.LINE, line.id) for line in self.lines),
            *dict.fromkeys(Item(ItemKind.CIRCUIT, plan.circuit(edge)) for edge in self.edges[1:]),
            Item(ItemKind.PLANT, ""),
        ]

    @cached_property
    def signal_clear(self) -> bool:
        return any(self.railway.interlocking.signals.aspect(signal.id).proceed for signal in self.signals[:1])

    @cached_property
    def by_hand(self) -> bool:
        """It moves, or may move, on an authority that the plant does not protect."""
        if shunt := self.shunt:
            return shunt.active and not (self.signal_clear and self.locked_routes)
        if (train := self.train) is None:
            return False
        held_at = train.halt.post if train.halt else None
        at_danger = [] if self.signal_clear else self.signals[:1]
        goes_past = any(held_at is None or held_at.signal is not signal for signal in at_danger)
        return not self.rake.at_rest and (goes_past or train.permission.on_sight)

    @property
    def asks_for_leave(self) -> bool:
        if self.shunt:
            return self.shunt.status in (Status.ASKING, Status.SUSPENDED)
        return self.rake.at_rest and bool(self.signals) and not self.signal_clear

    def situations(self) -> Iterator[Hashable]:
        """How it stands, paired with each circumstance that a rule could turn on."""
        railway, plant, field = self.railway, self.railway.interlocking, self.railway.field
        signal = self.signals[0] if self.signals else None
        stance = (self.shunt and self.shunt.status, self.rake.at_rest, self.by_hand, self.signal_clear)
        yield stance, signal and signal.id
        near = stance, signal and signal.kind
        for fault in field.faults:
            if fault.item in self.items:
                yield near, fault.kind, fault.target in field.clamps
        for route in self.locked_routes:
            yield near, plant.routes[route.id].phase
        for neighbour in filter(None, (railway.neighbours.get(line.id) for line in self.lines)):
            yield near, neighbour.by_telephone, bool(neighbour.granted), bool(neighbour.waiting), neighbour.holding
        on_track = railway.traffic.on_track
        for rake in (rake for edge in self.edges for rake in on_track.get(edge.track, ()) if rake is not self.rake):
            yield near, "ahead", isinstance(rake.crew, Train), rake.at_rest
        for other in (rake for rake in railway.traffic.rakes if rake is not self.rake and not rake.at_rest):
            yield near, "about", isinstance(other.crew, Train)
        if any(plant.points.levers.get(points.lever) for points in self.points):
            yield near, "levers", bool(self.locked_routes)
        for crossing in self.crossings:
            yield near, "road", crossing in field.guarded, crossing in plant.crossings.levers_shut

    def _signal_on(self, edge: Edge) -> Signal | None:
        return self.railway.layout.plan.signal_at(edge, *(SHUNT_KINDS if self.shunt else MAIN_KINDS))


def movers(railway: Railway) -> Iterator[Mover]:
    return (Mover(railway, rake) for rake in railway.traffic.rakes if rake.crew and not rake.wrecked)
