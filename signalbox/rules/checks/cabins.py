"""`confirmation` and `posts-warned`: working with the station's other posts."""

from collections.abc import Iterator

from signalbox.i18n import joined, text
from signalbox.layout.model.track import Operation
from signalbox.layout.table.route import Route
from signalbox.railway.cabin_schema import Agent
from signalbox.railway.commands import CabinWord, Command, TellCabin
from signalbox.railway.events import Event, PostPassed
from signalbox.railway.people.cabin import Cabin
from signalbox.rules.authority import Authority, routes_set_by
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach


class Confirmation(Check):
    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        for cabin in self.railway.cabins.values():
            entry = cabin.entry
            for route in routes_set_by(self.railway, command, authorities):
                # One route for one train is one mistake, however often its button is pressed.
                about = (entry.name, route.id, sum(train.left_by is not None for train in self.railway.trains.values()))
                values = {"route": route.id, "post": entry.name}
                by_word = isinstance(command, TellCabin) and (command.cabin, command.word) == (
                    entry.name,
                    CabinWord.TELL_SIGNAL,
                )
                if not self._confirmed(cabin, route):
                    yield Breach(
                        "confirmation",
                        about,
                        text("Route {route} was set before {post} had confirmed its part.", **values),
                    )
                elif by_word and entry.agent is Agent.DEVIATORE and not entry.consent:
                    message = text(
                        "{post} was told to clear the signal for route {route} by word of mouth, not by dispatch.",
                        **values,
                    )
                    yield Breach("confirmation", about, message)

    def _confirmed(self, cabin: Cabin, route: Route) -> bool:
        items = [self.plan.switchables[s.points] for s in route.settings if s.points in cabin.entry.points]
        by_keys = all(item.operation is Operation.HAND and item.interlocked for item in items)
        return by_keys or cabin.entry.consent or route in cabin.confirmed


class PostsWarned(Check):
    def happened(self, event: Event) -> Iterator[Breach]:
        if not isinstance(event, PostPassed) or event.signal in self.plant.signals.block_sections:
            return
        cabins = self.railway.cabins.values()
        if unwarned := [
            cabin.entry.name for cabin in cabins if cabin.entry.warn and event.train not in cabin.warned_of
        ]:
            message = text("{posts} had not been warned of train {train}.", posts=joined(unwarned), train=event.train)
            yield Breach("posts-warned", self.railway.trains[event.train], message)
