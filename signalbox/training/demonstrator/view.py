"""What the demonstrator can see from the desk, and what it has decided so far in choosing one step."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Unseal, UseKey
from signalbox.interlocking.keys import Key
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.track import CircuitId, CrossingId, Edge, LeverId, Position, RouteId, SignalKind
from signalbox.layout.table.conflicts import claim_of, conflict_between
from signalbox.layout.table.route import Route
from signalbox.railway.commands import Errand, SendStaff
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.shunting.shunt import Shunt
from signalbox.railway.trains.driver import Means
from signalbox.railway.trains.road_survey import Wait
from signalbox.railway.trains.train import Train
from signalbox.railway.works.blockage import Blockage
from signalbox.railway.works.slowdown import Slowdown
from signalbox.rules.rule import RuleId
from signalbox.rules.settings import Figures
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.schema import ObjectiveEntry


class View:
    def __init__(self, desk: Knowledge, objectives: Sequence[ObjectiveEntry], figures: Figures) -> None:
        self.figures = figures
        self.desk = desk
        self.plant = desk.plant
        self.plan = desk.plan
        self.table = desk.table
        self.reports = desk.reports
        self.objectives = objectives
        self.trains = [train for train in desk.trains.values() if train.present and not train.body.wrecked]
        # What some procedure has a use for. The rest is tidied away.
        self.routes_wanted: set[RouteId] = set()
        self.levers_wanted: set[LeverId] = set()
        self.barriers_wanted: set[CrossingId] = set()
        self.preparing: Train | None = None
        """The one train that is being authorised by hand."""

    def conflicts(self, route: Route) -> Iterator[RouteState]:
        """The commanded routes that stand in this one's way, its own earlier setting included."""
        wanted = self.table.claims.get(route.id) or claim_of(self.plan, route)
        for state in self.plant.routes.values():
            if conflict_between(self.plan, claim_of(self.plan, state.route, state.first_edge, state.zone_held), wanted):
                yield state

    def reach_of(self, route: Route) -> tuple[Edge, ...]:
        """With its zona di uscita, and the whole of the line that it leads onto."""
        line = self.table.lines[route.line].edges if route.line else ()
        return *route.path, *(route.zone.edges if route.zone else ()), *line

    def in_the_way_of(self, route: Route, among: Sequence[Blockage]) -> Blockage | None:
        return next((blockage for blockage in among if blockage.touches(self.reach_of(route))), None)

    def in_a_shunt_s_way(self, shunt: Shunt, among: Sequence[Blockage]) -> Blockage | None:
        ways = [stage.run.edges for stage in shunt.stages_left()] if among else []
        return next((blockage for blockage in among if any(map(blockage.touches, ways))), None)

    def not_told_of(self, train: Train, edges: Iterable[Edge]) -> list[Slowdown]:
        on_the_way = filter(None, map(self.desk.slowdowns.get, dict.fromkeys(map(self.plan.circuit, edges))))
        return [slowdown for slowdown in on_the_way if not slowdown.is_among(train.driver.orders.slow_kmh)]

    def wait_for(self, blockage: Blockage | None, who: str) -> Procedure:
        if blockage:
            why = text(
                "{name} must wait: there is {what} on {place}.", name=who, what=blockage.what, place=blockage.place
            )
            yield Advice(why, RuleId.WORKS_PROTECTED if blockage.gang else RuleId.TRACK_CLEAR)

    def unexplained(self, circuit: CircuitId) -> bool:
        return self.plant.wires.powered and circuit in self.plant.wires.occupied and not self.desk.rakes_in(circuit)

    @cached_property
    def unsignalled(self) -> list[Train]:
        """The trains that are moving, or may move, on no signal's authority. The plant does not protect them."""
        return [train for train in self.trains if self._on_an_order(train)]

    def _on_an_order(self, train: Train) -> bool:
        driver, on_line = train.driver, self.desk.roads.line_of
        if driver.started or any(self.plan.signals[name].kind is not SignalKind.BLOCK for name in driver.may_pass):
            return True
        if train.number in self.desk.dictations.dictated:
            return True
        waiting = (
            train.standing_since_ms is not None
            and train.halt is not None
            and train.halt.why in (Wait.POST, Wait.BOOKED_STOP, Wait.BUFFER, Wait.OVERRAN)
        )
        head, tail = train.body.head.edge, train.body.body[0].edge
        if head.track in on_line and head in on_line[head.track].edges:
            return tail.track not in on_line and not any(tail in state.edges for state in self.plant.routes.values())
        routed = any(head in state.route.path for state in self.plant.routes.values() if state.entered_on_clear)
        by_word = train.leave is not None and train.leave.means is Means.WORD
        return not waiting and (train.last_post is not None or by_word) and not routed

    def send(self, errand: Errand, target: str, why: Text, rule: RuleId, position: Position | None = None) -> Procedure:
        """Send staff, unless they are on their way."""
        job = SendStaff(errand, target, position)
        if any((going.errand, going.target) == (errand, target) for going in self.desk.errands):
            yield Advice(text("{why} Wait for the staff to ring back.", why=why), rule)
        else:
            yield Advice(why, rule, job)

    def sealed_key(self, key: Key, target: str, why: Text, rule: RuleId = RuleId.EMERGENCY_CHECK) -> Procedure:
        yield Advice(
            why, rule, UseKey(key, target) if (key, target) in self.plant.broken_seals else Unseal(key, target)
        )
