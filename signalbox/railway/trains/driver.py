"""What a driver has been told, by signals and by forms, and what that lets him pass."""

from collections.abc import Collection
from dataclasses import dataclass
from enum import Enum, auto

from signalbox.interlocking.aspects import CallingOn
from signalbox.layout.loading import Layout
from signalbox.layout.model.track import MAIN_KINDS, CrossingId, Edge, Points, PointsId, Signal, SignalId, SignalKind
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.commands import GiveOrders
from signalbox.railway.field.rake import Rake
from signalbox.railway.orders import AUTHORISING, Leg, Order, OrderKind
from signalbox.railway.trains.held_orders import HeldOrders, has, orders_sight
from signalbox.railway.world import World


@dataclass(frozen=True, slots=True)
class Post:
    """A place where trains wait for authority: a main signal, or the end of a track with no starter of its own."""

    edge: Edge
    signal: Signal | None
    short_m: float = 0


class Means(Enum):
    """How leave to move is given."""

    SIGNAL = auto()
    FORM = auto()
    CALLING_ON = auto()
    WORD = auto()
    DISPATCH = auto()
    """Via libera by telephone, under which block signals mean nothing."""


@dataclass(frozen=True, slots=True)
class Permission:
    on_sight: bool = False
    check_points: bool = False
    means: Means = Means.SIGNAL


@dataclass(frozen=True, slots=True, eq=False)
class Leave:
    """What a train is running on."""

    post: Post | None
    """None if it set off from some other place."""
    means: Means | None
    """None if it passed the post because it could not stop."""


def post_between(world: World, before: Edge, edge: Edge) -> Post | None:
    signal = world.layout.plan.signal_at(edge, *MAIN_KINDS)
    short_m = world.roads.stopping_points.get(before)
    return Post(edge, signal, short_m or 0) if signal or short_m is not None else None


def legs_of(layout: Layout, signal: Signal | None) -> tuple[Leg, ...]:
    """Under which name a form can order marcia a vista past this signal."""
    if signal is None:
        return Leg.ARRIVAL, Leg.DEPARTURE
    if signal.kind is SignalKind.STARTER:
        return (Leg.DEPARTURE,)
    routes = layout.table.of_signal.get(signal.id, ())
    if signal.kind is SignalKind.BLOCK or any(route.kind is RouteKind.TRANSIT for route in routes):
        return Leg.ARRIVAL, Leg.DEPARTURE
    return (Leg.ARRIVAL,)


class Driver:
    def __init__(self, world: World) -> None:
        self._world = world
        self.orders = HeldOrders()
        self.checked: set[PointsId] = set()
        """Points before which he has stopped, and seen that they lie for him."""
        self.started = False
        """He has the word to leave a place where no signal holds him."""
        self.told_clear: dict[SignalId, SignalId] = {}
        """For each signal that he has read, the next one that it said was clear."""
        self.seen_clear: set[SignalId] = set()
        """The signals ahead that he has believed clear at any time."""
        self._committed: set[SignalId] = set()
        self._points_at_m: dict[PointsId, float] = {}
        self._crossing_at_m: dict[CrossingId, float] = {}
        """Where the points and the crossings that he has orders about lie, once they are next ahead."""

    @property
    def may_pass(self) -> Collection[SignalId]:
        return self.orders.may_pass.keys()

    def take(self, form: GiveOrders, ahead: set[SignalId], head: Edge) -> None:
        """An order to pass a signal that is not on his road, or is clear, is of no use to him."""
        world = self._world
        named = map(SignalId, form.values(*AUTHORISING))
        usable = [name for name in named if name in ahead and not world.plant.signals.aspect(name).proceed]
        again = [name for name in map(SignalId, form.values(*AUTHORISING)) if name in self.may_pass]
        # A form that names no signal adds to those that he holds.
        signals = usable + again if form.values(*AUTHORISING) else list(self.may_pass)
        line = world.roads.line_of.get(head.track)
        for_this_line = line is not None and (head in line.edges or not form.values(OrderKind.DISPATCH))
        legs = {name: legs_of(world.layout, world.layout.plan.signals[name]) for name in signals}
        self.orders.take(form.orders, legs, for_this_line)

    def forget_road(self) -> None:
        """He has changed ends, so nothing that he had seen, or was let pass, is ahead of him."""
        self.orders.may_pass.clear()
        self.orders.in_force.clear()
        for seen in (self.checked, self.told_clear, self.seen_clear, self._committed):
            seen.clear()
        self._points_at_m.clear()
        self._crossing_at_m.clear()
        self.started = False

    def use_up_orders(self, rake: Rake) -> None:
        """An order about points or a crossing serves for one passage."""
        orders, plan, head = self.orders, self._world.layout.plan, rake.head
        if not (orders.careful_at or orders.limits_kmh or orders.sight_over):
            return
        head_m = rake.head_m(self._world.clock.now_ms)
        for crossing, into_m in plan.crossings_on(head.edge):
            if crossing.id in orders.careful_at and head.start_m + into_m > head_m:
                self._crossing_at_m[crossing.id] = head.start_m + into_m
        if isinstance(item := plan.item_at.get(head.edge.end), Points) and orders.limit_over(item.id):
            self._points_at_m[item.id] = head.end_m
        tail_m = head_m - rake.length_m
        for name in [name for name, at_m in self._crossing_at_m.items() if at_m < tail_m]:
            del self._crossing_at_m[name]
            orders.careful_at.discard(name)
        for points in [points for points, at_m in self._points_at_m.items() if at_m < tail_m]:
            del self._points_at_m[points]
            orders.limits_kmh.pop(points, None)
            for held in (orders.sight_over, orders.to_check, self.checked):
                held.discard(points)

    def must_check(self, points: PointsId, permission: Permission) -> bool:
        return (permission.check_points or points in self.orders.to_check) and points not in self.checked

    def read(self, signal: Signal) -> None:
        """Take in what a signal within sight says of the next one."""
        if following := self._world.plant.signals.announced_clear(signal.id):
            self.told_clear[signal.id] = following
            self.seen_clear.add(following)
        else:
            self.told_clear.pop(signal.id, None)

    def permission(self, post: Post, in_sight: bool) -> Permission | None:
        """None means stop."""
        signal, signals = post.signal, self._world.plant.signals
        on_sight = self._on_sight_past(signal)
        if signal is None:
            return self._leave_track(post, on_sight)
        if signal.id in self.may_pass:
            # Past a permissive signal a driver runs on sight by his own rules.
            to_the_next = has(self.orders.may_pass[signal.id], OrderKind.NO_LINE_CLEAR)
            return Permission(on_sight or to_the_next or signals.indication(signal.id).permissive, means=Means.FORM)
        if signal.kind is SignalKind.BLOCK and self.orders.ignores_block:
            return Permission(means=Means.DISPATCH)
        on_sight = on_sight and signal.kind is not SignalKind.BLOCK
        if signal.id in self._committed:
            return Permission(on_sight)
        if not in_sight:
            return Permission(on_sight) if signal.id in self.told_clear.values() else None
        self.told_clear = {read: clear for read, clear in self.told_clear.items() if clear != signal.id}
        shown = signals.indication(signal.id)
        if shown.aspect.proceed or shown.prosecuzione:
            self.seen_clear.add(signal.id)
            return Permission(on_sight)
        if shown.calling_on:
            self.seen_clear.add(signal.id)
            return Permission(True, shown.calling_on is CallingOn.FLASHING, Means.CALLING_ON)
        return None

    def passed(self, post: Post) -> None:
        signal, orders = post.signal, self.orders
        if signal is None:
            for route in self._routes_from(post):
                # Entering the route puts back a common starter that stands on the route's first circuit.
                if route.signal and route.signal_index <= route.sections[0].last and self._shows_for(route):
                    self._committed.add(route.signal)
                elif route.signal and self._world.plant.signals.calling_on(route.signal):
                    self._committed.add(route.signal)
                    orders.in_force.append(Order(OrderKind.ON_SIGHT, Leg.DEPARTURE))
        else:
            self.seen_clear.discard(signal.id)
            self._committed.discard(signal.id)
            self.told_clear = {read: clear for read, clear in self.told_clear.items() if clear != signal.id}
        self.started = False
        kind = signal.kind if signal else SignalKind.STARTER
        if kind is SignalKind.BLOCK:
            orders.end(OrderKind.NO_LINE_CLEAR)
        takes_orders = kind is not SignalKind.BLOCK or (signal is not None and signal.id in self.may_pass)
        orders.pass_post(signal.id if signal else None, legs_of(self._world.layout, signal) if takes_orders else ())
        if kind is SignalKind.BLOCK:
            orders.end(OrderKind.ON_SIGHT)
        elif signal and kind is SignalKind.STARTER:
            orders.end(leg=Leg.ARRIVAL)

    def _on_sight_past(self, signal: Signal | None) -> bool:
        held = self.orders.at(signal.id if signal else None)
        return bool(held) and orders_sight(held, legs_of(self._world.layout, signal))

    def _routes_from(self, post: Post) -> list[Route]:
        return self._world.roads.routes_from.get(post.edge, [])

    def _shows_for(self, route: Route) -> bool:
        """A common starter has an indicator, which says for which track it is clear."""
        state = self._world.plant.signals.cleared_route(route.signal) if route.signal else None
        return state is not None and state.route is route and state.passage is None

    def _leave_track(self, post: Post, on_sight: bool) -> Permission | None:
        plant = self._world.plant
        for route in self._routes_from(post):
            if route.signal and route.signal in self.may_pass:
                common = self._world.layout.plan.signals[route.signal]
                return Permission(on_sight or self._on_sight_past(common), means=Means.FORM)
            if self._shows_for(route):
                return Permission(on_sight)
            if route.signal and route.id in plant.routes and plant.routes[route.id].calling_on:
                return Permission(True, plant.signals.calling_on(route.signal) is CallingOn.FLASHING, Means.CALLING_ON)
        return Permission(on_sight, means=Means.WORD) if self.started else None
