"""`route-change`: taking a route away from in front of a train."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.interlocking.commands import PressRoute, PullRoute, UseKey
from signalbox.interlocking.keys import Key
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.track import PointsId, RouteId
from signalbox.layout.table.route import Route
from signalbox.railway.commands import Command
from signalbox.railway.events import Event, PostPassed
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import Authority, trains_before
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach
from signalbox.rules.knowledge import Knowledge

# A driver on the very edge of his braking curve is still stopping normally.
BRAKING_TOLERANCE = 1.02


class RouteChange(Check):
    def __init__(self, desk: Knowledge) -> None:
        super().__init__(desk)
        self._held: dict[Authority, set[PointsId]] = {}
        self._pulled: set[RouteId] = set()

    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        if not (isinstance(command, UseKey) and command.key is Key.TL):
            return
        for state in self.plant.locking.from_signal(command.target)[:1]:
            route = state.route
            inside = self.desk.train_on(route)
            # A train whose head is past the route no longer has any of it in front.
            running = [inside] if inside and not inside.body.at_rest and inside.body.head.edge in route.path else []
            coming = [] if state.passage else trains_before(self.railway, route.path[0])[:1]
            for train in running or [train for train in coming if not self._sure_to_stop(train, route)]:
                message = text(
                    "Tl was used on route {route} while train {train} was running, and not sure to stop before it.",
                    route=route.id,
                    train=train.number,
                )
                yield Breach("route-change", (train, route.path[0]), message)

    def accepted(self, command: Command) -> None:
        if isinstance(command, PullRoute | PressRoute):
            held = command.route in self.plant.routes and self.plant.routes[command.route].phase is Phase.HELD
            (self._pulled.add if held and not self.railway.field.faults else self._pulled.discard)(command.route)

    def happened(self, event: Event) -> Iterator[Breach]:
        """With nothing wrong, cancelling a route so late that its train runs past the signal is the same mistake."""
        if isinstance(event, PostPassed) and not event.allowed:
            for route in self.railway.layout.table.starting_at.get(event.edge, ()):
                if route.id in self._pulled and route.id in self.plant.routes:
                    message = text(
                        "Route {route} was cancelled when train {train} could no longer stop before it.",
                        route=route.id,
                        train=event.train,
                    )
                    yield Breach("route-change", (self.railway.trains[event.train], event.edge), message)

    def settled(self) -> Iterator[Breach]:
        """An order stands until the train has run over the route, or the driver has given it back."""
        before, self._held = self._held, {}
        for authority in self.desk.outstanding:
            assert authority.route is not None
            needs = list(self.desk.needs(authority))
            held = {setting.points for setting, position in needs if self.desk.held(authority.route, setting, position)}
            self._held[authority] = held
            if freed := sorted(
                before.get(authority, set()).intersection(setting.points for setting, _ in needs) - held
            ):
                message = text(
                    "Points {points} were freed in front of train {train}, which held an authority over route {route}.",
                    points=", ".join(freed),
                    train=authority.number,
                    route=authority.route.id,
                )
                yield Breach("route-change", authority.about, message)

    def _sure_to_stop(self, train: Train, route: Route) -> bool:
        if train.body.at_rest or route.signal not in train.driver.seen_clear:
            return True
        away_m = next((away_m for post, away_m in train.posts_ahead() if post.edge == route.path[0]), 0)
        needed_m = train.body.speed(self.railway.now_ms) ** 2 / (
            2 * self.railway.timings.service_braking * BRAKING_TOLERANCE
        )
        return route.signal not in train.driver.told_clear.values() and needed_m <= away_m
