"""What a driver has been told, by signals and by forms, and what that lets him pass."""

from dataclasses import dataclass

from signalbox.interlocking.aspects import CallingOn
from signalbox.layout.model.track import MAIN_KINDS, CrossingId, Edge, PointsId, Signal, SignalId, SignalKind
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.commands import GiveOrders
from signalbox.railway.orders import AUTHORISING, Leg, OrderKind, limit_of
from signalbox.railway.trains.lookout import ON_SIGHT_KMH
from signalbox.railway.world import World


@dataclass(frozen=True, slots=True)
class Post:
    """A place where trains wait for authority: a main signal, or the end of a track with no starter of its own."""

    edge: Edge
    signal: Signal | None
    short_m: float = 0


@dataclass(frozen=True, slots=True)
class Permission:
    on_sight: bool = False
    check_points: bool = False


def post_between(world: World, before: Edge, edge: Edge) -> Post | None:
    signal = world.layout.plan.signal_at(edge, *MAIN_KINDS)
    short_m = world.stopping_points.get(before)
    return Post(edge, signal, short_m or 0) if signal or short_m is not None else None


def legs_of(world: World, signal: Signal | None) -> tuple[Leg, ...]:
    """Under which name a form can order marcia a vista past this signal."""
    if signal is None:
        return Leg.ARRIVAL, Leg.DEPARTURE
    if signal.kind is SignalKind.STARTER:
        return (Leg.DEPARTURE,)
    routes = world.layout.table.of_signal.get(signal.id, ())
    if signal.kind is SignalKind.BLOCK or any(route.kind is RouteKind.TRANSIT for route in routes):
        return Leg.ARRIVAL, Leg.DEPARTURE
    return (Leg.ARRIVAL,)


class Driver:
    def __init__(self, world: World) -> None:
        self._world = world
        self.may_pass: set[SignalId] = set()
        self.on_sight_for: set[Leg] = set()
        self.careful_at: set[CrossingId] = set()
        self.limits_kmh: dict[PointsId, int] = {}
        self.sight_over: set[PointsId] = set()
        self.to_check: set[PointsId] = set()
        self.sight_to_next_signal = False
        self.wrong_line = False
        self.checked: set[PointsId] = set()
        """Points before which he has stopped, and seen that they lie for him."""
        self.ignores_block = False
        self.started = False
        """He has the word to leave a place where no signal holds him."""
        self.told_clear: dict[SignalId, SignalId] = {}
        """For each signal that he has read, the next one that it said was clear."""
        self.seen_clear: set[SignalId] = set()
        """The signals ahead that he has believed clear at any time."""
        self._committed: set[SignalId] = set()

    def take(self, form: GiveOrders, ahead: set[SignalId]) -> None:
        """An order to pass a signal that is not on his road, or is clear, is of no use to him."""
        signals = self._world.plant.signals
        named = (SignalId(name) for name in form.values(*AUTHORISING))
        self.may_pass |= {name for name in named if name in ahead and not signals.aspect(name).proceed}
        self.on_sight_for |= set(map(Leg, form.values(OrderKind.ON_SIGHT)))
        self.careful_at |= set(map(CrossingId, form.values(OrderKind.CROSSING)))
        self.ignores_block |= bool(form.values(OrderKind.DISPATCH, OrderKind.BLOCK_OUT))
        self.limits_kmh |= dict(map(limit_of, form.values(OrderKind.LIMIT)))
        self.sight_over |= set(map(PointsId, form.values(OrderKind.SIGHT_OVER, OrderKind.CHECK)))
        self.to_check |= set(map(PointsId, form.values(OrderKind.CHECK)))
        self.sight_to_next_signal |= bool(form.values(OrderKind.NO_LINE_CLEAR))
        self.wrong_line |= bool(form.values(OrderKind.WRONG_LINE))

    def limit_over(self, points: PointsId) -> int | None:
        return ON_SIGHT_KMH if points in self.sight_over else self.limits_kmh.get(points)

    def forget_authority(self) -> None:
        self.may_pass.clear()
        self.told_clear.clear()
        self.started = self.ignores_block = False

    def must_check(self, points: PointsId, permission: Permission) -> bool:
        return (permission.check_points or points in self.to_check) and points not in self.checked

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
        on_sight = not self.on_sight_for.isdisjoint(legs_of(self._world, signal))
        if signal is None:
            return self._leave_track(post, on_sight)
        if signal.kind is SignalKind.BLOCK and self.ignores_block:
            return Permission()
        if signal.id in self.may_pass:
            # Past a permissive signal a driver runs on sight by his own rules.
            return Permission(on_sight or self.sight_to_next_signal or signals.indication(signal.id).permissive)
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
            return Permission(on_sight=True, check_points=shown.calling_on is CallingOn.FLASHING)
        return None

    def passed(self, post: Post) -> None:
        signal = post.signal
        if signal is None:
            for route in self._routes_from(post):
                # Entering the route puts back a common starter that stands on the route's first circuit.
                if route.signal and route.signal_index <= route.sections[0].last and self._shows_for(route):
                    self._committed.add(route.signal)
                elif route.signal and self._world.plant.signals.calling_on(route.signal):
                    self._committed.add(route.signal)
                    self.on_sight_for.add(Leg.DEPARTURE)
        else:
            for held in (self.may_pass, self.seen_clear, self._committed):
                held.discard(signal.id)
            self.told_clear = {read: clear for read, clear in self.told_clear.items() if clear != signal.id}
        self.started = False
        kind = signal.kind if signal else SignalKind.STARTER
        if kind is SignalKind.STARTER:
            self.on_sight_for.discard(Leg.ARRIVAL)
        elif kind is SignalKind.BLOCK:
            self.sight_to_next_signal = False
        else:
            self.ignores_block &= bool(self.may_pass)

    def _routes_from(self, post: Post) -> list[Route]:
        return self._world.routes_from.get(post.edge, [])

    def _shows_for(self, route: Route) -> bool:
        """A common starter has an indicator, which says for which track it is clear."""
        state = self._world.plant.signals.cleared_route(route.signal) if route.signal else None
        return state is not None and state.route is route and state.passage is None

    def _leave_track(self, post: Post, on_sight: bool) -> Permission | None:
        plant = self._world.plant
        for route in self._routes_from(post):
            if route.signal in self.may_pass or self._shows_for(route):
                return Permission(on_sight)
            if route.signal and route.id in plant.routes and plant.routes[route.id].calling_on:
                return Permission(True, plant.signals.calling_on(route.signal) is CallingOn.FLASHING)
        return Permission(on_sight) if self.started else None
