"""`emergency-check`: the check that goes with each emergency key."""

from collections.abc import Container, Hashable, Iterable, Iterator

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Unseal, UseKey
from signalbox.interlocking.emergency import awaiting_train, left_locked, route_as_it_lies
from signalbox.interlocking.keys import KEYS, Key, Target
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.track import CrossingId, LeverId, LineId, Operation, SignalId
from signalbox.layout.table.route import Role
from signalbox.railway.commands import Command, Formula
from signalbox.railway.events import TrainLeft
from signalbox.railway.naming import target_name
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach
from signalbox.rules.lapse import Standpoint
from signalbox.rules.rule import RuleId, Severity


class EmergencyCheck(Duty):
    def before(self, command: Command) -> Iterator[Breach]:
        if not isinstance(command, UseKey):
            return
        checks = {
            Key.TM: self._tm,
            Key.TB: self._tb,
            Key.TBD: self._tbd,
            Key.TCD: self._tcd,
            Key.TCL: self._tcl,
            Key.TLD: self._tld,
            Key.TLBCA: self._tlbca,
            Key.TCPL: self._tcpl,
        }
        if command.key in checks and (omitted := next(checks[command.key](command.target), None)):
            target = target_name(self.desk.layout, command.key, command.target)
            message = text("Key {key} {target} was used although {why}.", key=command.key, target=target, why=omitted)
            ends = self.plan.levers.get(LeverId(command.target), ()) if KEYS[command.key].target is Target.LEVER else ()
            items = tuple(Item(ItemKind.POINTS, end.id) for end in ends)
            yield Breach(RuleId.EMERGENCY_CHECK, command, message, items=items)

    def _tm(self, signal: str) -> Iterator[Text]:
        # A route whose button is pressed has called its own points.
        route = None if awaiting_train(self.plant, signal) else route_as_it_lies(self.plant, signal)
        for setting in route.settings if route else ():
            electric = self.plan.switchables[setting.points].operation is Operation.ELECTRIC
            if setting.role is Role.RUN_OVER and electric and not self.plant.points.held_by_lever(setting.lever):
                yield text("points {points} were not set by their lever", points=setting.points)

    def _tb(self, signal: str) -> Iterator[Text]:
        route = route_as_it_lies(self.plant, signal)
        for setting in route.settings if route else ():
            if self.plant.points.has_lost_detection(setting.points) and self.desk.lie(setting.points) is None:
                yield text("points {points} had no detection", points=setting.points)

    def _tbd(self, lever: str) -> Iterator[Text]:
        reports = self.desk.reports
        for end in self.plan.levers.get(LeverId(lever), ()):
            if (end.circuits & self.plant.wires.occupied) - reports.seen_clear and end.id not in reports.clear_points:
                yield text("nobody had seen that points {points} were clear of vehicles", points=end.id)

    def _tcd(self, lever: str) -> Iterator[Text]:
        for end in self.plan.levers.get(LeverId(lever), ()):
            if self.plant.points.has_lost_detection(end.id) and end.id not in self.desk.reports.inspected:
                yield text("points {points} had not been inspected", points=end.id)

    def _tcl(self, lever: str) -> Iterator[Text]:
        for state in self.plant.routes.values():
            for setting, position in self.plant.locking.needs(state):
                if setting.lever == lever and self.desk.lie(setting.points) is not position:
                    yield text("points {points} were not known to protect the route", points=setting.points)

    def _tld(self, origin: str) -> Iterator[Text]:
        if state := left_locked(self.plant, origin):
            route = state.route
            berth = route.sections[-1].first if route.line is None else len(route.path)
            for train in self.desk.present:
                if any(span.edge in route.path[:berth] for span in train.body.body) and not train.parked:
                    yield text("train {train} had not passed", train=train.number)

    def _tlbca(self, name: str) -> Iterator[Text]:
        neighbour = self.desk.neighbours.get(LineId(name))
        if neighbour is None:
            return
        for rake in self.desk.rakes_on(neighbour.line.edges):
            yield (
                text("train {train} was on the line", train=rake.name)
                if rake.name
                else text("vehicles were reported on it")
            )
        for train in neighbour.bound_for_line():
            yield text("train {train} was on the line", train=train.number)
        last = self.desk.last_move_on(neighbour.line.id)
        arrivals = {
            dispatch.train
            for dispatch in self.desk.dispatches
            if dispatch.formula is Formula.ARRIVED and not dispatch.sent
        }
        if isinstance(last, TrainLeft) and last.train not in arrivals:
            yield text(
                "{station} had not sent the giunto of train {train}", station=neighbour.line.neighbour, train=last.train
            )

    def _tcpl(self, name: str) -> Iterator[Text]:
        crossing = CrossingId(name)
        tracks = self.plan.crossings[crossing].tracks if crossing in self.plan.crossings else []
        coming = self.desk.present
        warned = any(
            train.careful_at(crossing) for train in coming if any(step.edge.track in tracks for step in train.road())
        )
        if not (self.desk.crossing_shut(crossing) or warned):
            yield text("the crossing had not been seen shut, and no train had the order to run on sight at it")


class NeedlessSeals(Duty):
    """The first check before any emergency key is that there is an emergency."""

    def __init__(self, standpoint: Standpoint, charged: Container[tuple[RuleId, Hashable]]) -> None:
        super().__init__(standpoint, charged)
        self._called_for: dict[tuple[Key, str], bool] = {}

    def before(self, command: Command) -> Iterable[Breach]:
        if (
            isinstance(command, Unseal | UseKey)
            and KEYS[command.key].sealed
            and command.target in self.plant.fitted(command.key)
        ):
            seal = command.key, command.target
            if isinstance(command, Unseal) or seal in self._called_for:
                self._called_for[seal] = self._called_for.get(seal, False) or self._has_a_use(*seal)
        return ()

    def finished(self) -> Iterator[Breach]:
        for (key, target), called_for in self._called_for.items():
            if not called_for:
                name = target_name(self.desk.layout, key, target)
                message = text(
                    "The seal of {key} {target} was broken with nothing to call for it.", key=key, target=name
                )
                yield Breach(RuleId.EMERGENCY_CHECK, (key, target), message, Severity.MINOR)

    def _has_a_use(self, key: Key, target: str) -> bool:
        plant, occupied = self.plant, self.plant.wires.occupied
        ends = self.plan.levers.get(LeverId(target), ())
        match key:
            case Key.TL | Key.TLD:
                locked = any(state.locked for state in plant.locking.from_signal(target))
                return locked or left_locked(plant, target) is not None
            case Key.TB:
                routes = self.desk.table.of_signal[SignalId(target)]
                circuits = {section.circuit for route in routes for section in route.sections}
                return not occupied.isdisjoint(circuits.union(*(route.zone.circuits for route in routes if route.zone)))
            case Key.TBD:
                return any(end.circuits & occupied for end in ends)
            case Key.TCD | Key.TCL:
                return any(plant.points.detected(end.id) is None for end in ends)
            case Key.TLBCA:
                return plant.block.shows_occupied(LineId(target))
            case _:
                return target in plant.crossings.called and target not in plant.wires.shut
