"""What a shunt may be allowed to do: the five rules of TU-M that do not turn on suspending it."""

from collections.abc import Iterator

from signalbox.i18n import Text, joined, text
from signalbox.interlocking.block import Instrument
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import SHUNT_KINDS, BlockKind, Derailer, Operation, Points, Signal, Step, Traffic
from signalbox.layout.table.route import RouteKind
from signalbox.railway.commands import Command, ShuntWord, TellShunter
from signalbox.railway.field.faults import FaultKind
from signalbox.railway.railway import Railway
from signalbox.railway.shunt_schema import Condition, Manner, Request, Vehicle
from signalbox.railway.shunting.exposure import exposure, lines_reached
from signalbox.railway.shunting.job import Stage
from signalbox.railway.shunting.runs import steps_along
from signalbox.railway.shunting.shunt import Shunt
from signalbox.railway.shunting.wording import VEHICLES
from signalbox.rules.authority import Authority
from signalbox.rules.check import Check
from signalbox.rules.checks.suspension import live_routes
from signalbox.rules.findings import Breach

LONG_RAKE = 6


def _told(railway: Railway, command: Command, *words: ShuntWord) -> Shunt | None:
    return railway.shunts.get(command.shunt) if isinstance(command, TellShunter) and command.word in words else None


class BeyondTheHome(Check):
    """Judged while the shunt is on a run that goes out there, so the precautions may come in any order."""

    def settled(self) -> Iterator[Breach]:
        for shunt in self.railway.shunts.values():
            if shunt.driving is None or shunt.rake.at_rest:
                continue
            for line in lines_reached(self.railway.layout, [shunt.driving.run]):
                if omitted := self._omitted(shunt, line):
                    message = text(
                        "Manovra {shunt} went past the protected point toward {station} although {why}.",
                        shunt=shunt.name,
                        station=line.neighbour,
                        why=omitted,
                    )
                    yield Breach("shunt-beyond-home", shunt.task, message)

    def _omitted(self, shunt: Shunt, line: Line) -> Text | None:
        neighbour = self.railway.neighbours.get(line.id)
        if neighbour and (line.traffic is not Traffic.OUT or neighbour.received):
            inbound = any(
                rake.crew is not shunt and rake.name in self.railway.trains and rake.head.edge not in line.edges
                for rake in neighbour.rakes_on_line()
            )
            if inbound or neighbour.received or self.plant.block.instruments.get(line.id) is Instrument.GIVEN:
                return text("a train had the line")
            if line.block in (BlockKind.AUTOMATIC, BlockKind.AXLE_COUNTER) and not neighbour.holding:
                return text("that station had not confirmed that it was holding its trains")
        return None if shunt.agent_ahead else text("no agent went ahead of it")


class PastShuntSignal(Check):
    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        shunt = _told(self.railway, command, ShuntWord.PASS)
        if not (shunt and shunt.driving and isinstance(signal := shunt.driving.held_by, Signal)):
            return
        steps = steps_along(self.plan, (shunt.rake.head.edge, *shunt.driving.ahead()))
        start = next(index for index, step in enumerate(steps) if step.edge == signal.edge)
        end = next(
            (i for i in range(start + 1, len(steps)) if self.plan.signal_at(steps[i].edge, *SHUNT_KINDS)), len(steps)
        )
        values = {"shunt": shunt.name, "signal": signal.id}
        about = (shunt.task, len(shunt.moves), signal.id)
        for step in steps[start:end]:
            if not isinstance(item := step.over, Points | Derailer) or item.operation is Operation.SPRING:
                continue
            if step.facing and self.plant.points.has_lost_detection(item.id) and not self.desk.secured(item.id):
                message = text(
                    "Manovra {shunt} was sent over facing points {points}, which had no detection and were not "
                    "clamped.",
                    points=item.id,
                    **values,
                )
                yield Breach("points-secured", about, message)
            elif not self._set_and_held(step, item, signal):
                message = text(
                    "Manovra {shunt} was let past signal {signal} with points {points} not set and held for it.",
                    points=item.id,
                    **values,
                )
                yield Breach("shunt-past-signal", about, message)
        used = any(state.phase is Phase.ENTERED for state in self.plant.locking.from_signal(signal.id))
        if used and not self.railway.field.has(signal.id, FaultKind.DARK, FaultKind.STUCK):
            yield Breach(
                "shunt-past-signal",
                about,
                text(
                    "Manovra {shunt} was let follow another group past signal {signal}, which was not cleared afresh.",
                    **values,
                ),
            )

    def _set_and_held(self, step: Step, item: Points | Derailer, signal: Signal) -> bool:
        locked = any(s.locked and step.edge in s.edges for s in self.plant.locking.from_signal(signal.id))
        return self.desk.lie(item.id) is step.position and (locked or self.desk.held_without_route(item, step.position))


class ShuntRequests(Check):
    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        shunt = _told(self.railway, command, ShuntWord.AUTHORISE)
        if not (shunt and shunt.task and (stages := shunt.stages())):
            return
        request = shunt.task.request
        if stages[0].run.turns and (trailed := shunt.on_trailed_points()):
            message = text(
                "Manovra {shunt} was let set back over trailed points {points}.",
                shunt=shunt.name,
                points=joined(trailed),
            )
            yield Breach("shunt-trailed", shunt.task, message)
        for rule, reasons in (
            ("shunt-loose", self._not_loose(request, stages)),
            ("shunt-conditions", self._lacking(request, stages)),
        ):
            if why := list(dict.fromkeys(reasons)):
                yield Breach(
                    rule,
                    shunt.task,
                    text("Manovra {shunt} was authorised although {why}.", shunt=shunt.name, why=joined(why, "; ")),
                )

    def _not_loose(self, request: Request, stages: list[Stage]) -> Iterator[Text]:
        if request.manner is Manner.ENGINE:
            return
        for stage in stages:
            sent = stage.vehicles[-stage.move.drop :] if stage.move.drop and not stage.hauled else stage.vehicles
            for vehicle in (*sent, *self.railway.gang.yard.standing_on(stage.move.to)):
                if vehicle not in (Vehicle.ENGINE, Vehicle.WAGON):
                    yield text("the loose move involved this: {vehicle}", vehicle=VEHICLES[vehicle])
        if Condition.POOR_VISIBILITY in request.conditions:
            yield text("visibility was too poor for a loose move")
        if Condition.WORKS in request.conditions:
            yield text("men were working beside the track")
        layout = self.railway.layout
        # Trains may run through on a straight road at any time; other tracks count once a route is set over them.
        through = (
            route
            for route in layout.table.routes.values()
            if route.kind is not RouteKind.SHUNT and route.speed_kmh is None
        )
        if any(
            exposure(layout, [stage.run for stage in stages], route).on_the_route
            for route in (*through, *live_routes(self.desk))
        ):
            yield text("the loose move was over a running track that is not independent")

    def _lacking(self, request: Request, stages: list[Stage]) -> Iterator[Text]:
        conditions = request.conditions
        propelled = [stage for stage in stages if not stage.hauled]
        if Condition.NO_SHUNTER in conditions:
            if propelled:
                yield text("it was propelled with no shunter")
            if Condition.STRANGER in conditions:
                yield text("it had no shunter, and its driver did not know the station")
            if not all(map(self._signalled, stages)):
                yield text("it had no shunter, and no shunt signal governed it")
        if Condition.NO_BRAKE in conditions:
            if any(Vehicle.PASSENGERS in stage.vehicles for stage in stages):
                yield text("passengers were aboard with no continuous brake")
            long = any(len(stage.vehicles) - stage.vehicles.count(Vehicle.ENGINE) >= LONG_RAKE for stage in propelled)
            if long and Condition.RIDING in conditions and Condition.RADIO not in conditions:
                yield text("the shunter rode at the head of a long rake that he had no means to stop")
        if Condition.NO_BEACON in conditions:
            yield text("the radio had no nota faro")
        if Condition.MULTIPLE in conditions:
            yield text("the engines were still in multiple")

    def _signalled(self, stage: Stage) -> bool:
        """A shunt signal comes before the first points."""
        for step in stage.run.steps(self.plan):
            if self.plan.signal_at(step.edge, *SHUNT_KINDS):
                return True
            if step.over:
                return False
        return False
