"""The agent at a second post: he confirms routes, works signals on order, and is warned of trains."""

from functools import partial

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import PressRoute, Refusal
from signalbox.interlocking.desk import operate
from signalbox.layout.model.track import PointsId
from signalbox.layout.table.route import Route
from signalbox.railway.cabin_schema import Agent, CabinEntry
from signalbox.railway.causes import PostHasNoPoints, PostLacksSignal
from signalbox.railway.commands import CabinWord, TellCabin
from signalbox.railway.events import Call, PostPassed
from signalbox.railway.people.dispatches import Book, CabinFormula
from signalbox.railway.trains.train import Train
from signalbox.railway.world import World


class Cabin:
    def __init__(self, world: World, entry: CabinEntry, book: Book) -> None:
        self._world = world
        self._book = book
        self.entry = entry
        self.confirmed: list[Route] = []
        """Each is good for one train."""
        self.warned_of: set[str] = set()
        self.busy_with: list[TellCabin] = []

    @property
    def party(self) -> Text:
        if self.entry.agent is Agent.INCARICATO:
            return text("Apposito incaricato, {post}", post=self.entry.name)
        return text("Deviatore, {post}", post=self.entry.name)

    def answers_for(self, route: Route) -> bool:
        return any(setting.points in self.entry.points for setting in route.settings)

    def note_passing(self, passed: PostPassed) -> None:
        self.confirmed = [route for route in self.confirmed if route.path[0] != passed.edge]

    def note_shunting(self) -> None:
        """What he confirmed is void once a shunt has been over its points."""
        world = self._world
        under = (rake for rake in world.traffic.rakes if rake.crew and not isinstance(rake.crew, Train))
        nodes = {span.edge.start for rake in under for span in rake.body[1:]}
        used = {name for name in self.entry.points if world.layout.plan.switchables[PointsId(name)].node in nodes}
        self.confirmed = [route for route in self.confirmed if used.isdisjoint(s.points for s in route.settings)]

    def hear(self, message: TellCabin) -> Refusal | None:
        world = self._world
        if message.word is CabinWord.WARN:
            self.warned_of.add(message.subject)
            world.journal.add(Call(self.party, text("Train {train} is due.", train=message.subject), incoming=False))
            world.journal.add(Call(self.party, text("Understood: train {train}.", train=message.subject), rings=False))
            return None
        route = world.roads.route_named(message.subject)
        if message.word is CabinWord.ASK_ROUTE:
            if not self.answers_for(route):
                return Refusal(PostHasNoPoints(self.entry.name, route.id))
            world.journal.add(
                Call(self.party, text("Check and confirm route {route}.", route=route.id), incoming=False)
            )
            world.clock.after(world.timings.check_route_s, partial(self._confirm, message, route))
        else:
            if route.signal not in self.entry.signals or route.id not in world.layout.table.routes:
                return Refusal(PostLacksSignal(self.entry.name, route.id))
            if message.word is CabinWord.ORDER_SIGNAL:
                self._book.write(self.party, self.entry.name, True, CabinFormula.CLEAR_SIGNAL, route.id)
            else:
                world.journal.add(
                    Call(self.party, text("Clear the signal for route {route}.", route=route.id), incoming=False)
                )
            world.clock.after(world.timings.work_signal_s, partial(self._press, message, route))
        self.busy_with.append(message)
        return None

    def _confirm(self, message: TellCabin, route: Route) -> None:
        world = self._world
        self.busy_with.remove(message)
        items = [world.layout.plan.switchables[s.points] for s in route.settings if s.points in self.entry.points]
        if doubtful := [i.id for i in items if world.field.lie(i.id) is None or world.traffic.astride(i.node)]:
            words = text(
                "I cannot confirm route {route}: points {points} are not in order.", route=route.id, points=doubtful[0]
            )
            world.journal.add(Call(self.party, words))
        else:
            self.confirmed.append(route)
            self._book.write(self.party, self.entry.name, False, CabinFormula.ROUTE_READY, route.id)

    def _press(self, message: TellCabin, route: Route) -> None:
        self.busy_with.remove(message)
        self._world.plant.now_ms = self._world.clock.now_ms
        if refusal := operate(self._world.plant, PressRoute(route.id)):
            self._world.journal.add(Call(self.party, text("The plant will not take it. {why}", why=refusal.reason)))
