"""Authorities given by hand: past a signal at danger, or off a track that has none."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from signalbox.interlocking.commands import PressRoute, UseKey
from signalbox.interlocking.emergency import awaiting_train
from signalbox.interlocking.keys import Key
from signalbox.layout.model.track import Edge, Signal, SignalId
from signalbox.layout.table.route import Role, Route, RouteKind
from signalbox.railway.commands import CabinWord, Command, GiveOrders, TellCabin, TellDriver, Word
from signalbox.railway.fleet import awaits_word
from signalbox.railway.orders import AUTHORISING
from signalbox.railway.railway import Railway
from signalbox.railway.trains.train import Train


class Means(Enum):
    FORM = auto()
    CALLING_ON = auto()
    WORD = auto()


@dataclass(slots=True, eq=False)
class Authority:
    means: Means
    train: Train | None
    """None when an avanzamento or avvio is lit with no train before it."""
    signal: Signal | None
    origin: Edge
    route: Route | None
    """The one that the points lie for. None if they lie for none, or the signal is a block signal."""
    form: GiveOrders | None = None
    entered: bool = False
    has_stood: bool = False
    """Its train has come to a stand on the last section, so its exit zone has done its work."""

    @property
    def about(self) -> tuple[Train | None, Edge]:
        return self.train, self.origin

    @property
    def number(self) -> str:
        return self.train.number if self.train else "-"

    @property
    def place(self) -> str:
        return self.signal.id if self.signal else self.route.origin if self.route else self.origin.track

    def edges_covered(self) -> list[int]:
        """The indices of the route's edges that its train stands on."""
        if not (self.train and self.train.present and self.route):
            return []
        body = {span.edge for span in self.train.body.body}
        return [index for index, edge in enumerate(self.route.path) if edge in body]


def road_of(railway: Railway, train: Train) -> list[Edge]:
    return [step.edge for step, _ in railway.traffic.road(train.body)]


def trains_before(railway: Railway, edge: Edge) -> list[Train]:
    """The trains whose road leads to an edge, the nearest first."""
    found = [
        (span.start_m - train.body.head_m(railway.now_ms), train)
        for train in railway.present
        for _, span in railway.traffic.road(train.body)
        if span.edge == edge
    ]
    return [train for _, train in sorted(found, key=lambda pair: pair[0])]


def authorities_in(railway: Railway, command: Command) -> Iterator[Authority]:
    """What a command is about to authorise. An order that the driver cannot use authorises nothing."""
    plan, plant = railway.layout.plan, railway.interlocking
    if isinstance(command, UseKey):
        state = awaiting_train(plant, command.target) if command.key is Key.TZ else None
        if state:
            train = next(iter(trains_before(railway, state.route.path[0])), None)
            signal = plan.signals[SignalId(command.target)]
            yield Authority(Means.CALLING_ON, train, signal, state.route.path[0], state.route)
        return
    if not isinstance(command, GiveOrders | TellDriver) or command.train not in railway.trains:
        return
    train = railway.trains[command.train]
    if not train.present:
        return
    if isinstance(command, GiveOrders):
        ahead = train.signals_ahead()
        for name in map(SignalId, dict.fromkeys(command.values(*AUTHORISING))):
            if name in ahead and not plant.signals.aspect(name).proceed:
                routes = [route for route in railway.world.train_routes.values() if route.signal == name]
                route = _as_it_lies(railway, train, routes)
                signal = plan.signals[name]
                yield Authority(Means.FORM, train, signal, route.path[0] if route else signal.edge, route, command)
    elif command.word is Word.START:
        post = train.post_at_hand() if awaits_word(train) else None
        if post and (post.signal is None or post is train.overran):
            route = _as_it_lies(railway, train, railway.world.routes_from.get(post.edge, []))
            yield Authority(Means.WORD, train, post.signal, post.edge, route)


def routes_set_by(railway: Railway, command: Command, authorities: list[Authority]) -> list[Route]:
    """The train routes that a command prepares or authorises, by whatever means."""
    routes = [authority.route for authority in authorities if authority.route]
    if isinstance(command, PressRoute):
        routes.append(railway.layout.table.routes[command.route])
    elif isinstance(command, TellCabin) and command.word in (CabinWord.ORDER_SIGNAL, CabinWord.TELL_SIGNAL):
        routes.append(railway.world.route_named(command.subject))
    return [route for route in routes if route.kind is not RouteKind.SHUNT]


def _as_it_lies(railway: Railway, train: Train, routes: list[Route]) -> Route | None:
    """The route that the facing points would send this train along."""
    plant, clamps = railway.interlocking, railway.field.clamps
    on_the_way = {*(span.edge for span in train.body.body), *road_of(railway, train)}
    followed = [
        route
        for route in routes
        if route.path[0] in on_the_way
        and all(
            clamps.get(s.points, plant.points.commanded_position(s.points)) is s.position
            for s in route.settings
            if s.role is Role.RUN_OVER and s.facing
        )
    ]
    return min(followed, key=lambda route: (route.id not in plant.routes, len(route.path)), default=None)
