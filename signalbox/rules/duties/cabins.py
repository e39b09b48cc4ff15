"""`confirmation` and `posts-warned`: working with the station's other posts."""

from collections.abc import Hashable, Iterator

from signalbox.i18n import joined, text
from signalbox.layout.model.track import Operation
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.cabin_schema import Agent
from signalbox.railway.commands import CabinWord, Command, TellCabin
from signalbox.railway.events import Event, PostPassed
from signalbox.railway.people.cabin import Cabin
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach
from signalbox.rules.rule import RuleId


class Confirmation(Duty):
    def before(self, command: Command) -> Iterator[Breach]:
        if isinstance(command, TellCabin) and command.word in (CabinWord.ORDER_SIGNAL, CabinWord.TELL_SIGNAL):
            route, cabin = self.desk.roads.route_named(command.subject), self.desk.cabins.get(command.cabin)
            yield from self._unconfirmed(route)
            by_word = cabin is not None and command.word is CabinWord.TELL_SIGNAL and route.kind is not RouteKind.SHUNT
            if by_word and cabin and cabin.entry.agent is Agent.DEVIATORE and not cabin.entry.consent:
                message = text(
                    "{post} was told to clear the signal for route {route} by word of mouth, not by dispatch.",
                    post=cabin.entry.name,
                    route=route.id,
                )
                yield Breach(RuleId.CONFIRMATION, self._about(cabin, route), message)

    def settled(self) -> Iterator[Breach]:
        for authority in self.standing.given if self.desk.cabins else ():
            # Locking a route by key moves nobody.
            if not authority.inherited and (authority.by_hand or (authority.state and authority.state.pressed)):
                yield from self._unconfirmed(authority.route)

    def _unconfirmed(self, route: Route) -> Iterator[Breach]:
        for cabin in self.desk.cabins.values():
            if route.kind is not RouteKind.SHUNT and not self._confirmed(cabin, route):
                message = text(
                    "Route {route} was set before {post} had confirmed its part.", route=route.id, post=cabin.entry.name
                )
                yield Breach(RuleId.CONFIRMATION, self._about(cabin, route), message)

    def _about(self, cabin: Cabin, route: Route) -> Hashable:
        """One route for one train is one mistake, however often its button is pressed."""
        return cabin.entry.name, route.id, sum(train.left_by is not None for train in self.desk.trains.values())

    def _confirmed(self, cabin: Cabin, route: Route) -> bool:
        items = [self.plan.switchables[s.points] for s in route.settings if s.points in cabin.entry.points]
        by_keys = all(item.operation is Operation.HAND and item.interlocked for item in items)
        return by_keys or cabin.entry.consent or route in cabin.confirmed


class PostsWarned(Duty):
    def happened(self, event: Event) -> Iterator[Breach]:
        if not isinstance(event, PostPassed) or event.signal in self.plant.signals.block_sections:
            return
        cabins = self.desk.cabins.values()
        if unwarned := [
            cabin.entry.name for cabin in cabins if cabin.entry.warn and event.train not in cabin.warned_of
        ]:
            message = text("{posts} had not been warned of train {train}.", posts=joined(unwarned), train=event.train)
            yield Breach(RuleId.POSTS_WARNED, self.desk.trains[event.train], message)
