"""Everything that can happen next in a scene."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

from signalbox.interlocking.block import FromLine, Instrument
from signalbox.interlocking.commands import Handle, PressRoute, PullRoute, TurnLever, UseKey, WorkInstrument
from signalbox.interlocking.keys import Key
from signalbox.interlocking.timers import Delay
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CrossingId, LineId, Operation, Position, RouteId
from signalbox.railway.commands import InjectFault, RepairFault
from signalbox.railway.field.faults import Fault
from signalbox.verification.field import ModelField, State
from signalbox.verification.journeys import Journey, ModelTrain
from signalbox.verification.properties import Truth
from signalbox.verification.rig import FarEnd, KeyBack, Panel, PointsArrive, Stimulus
from signalbox.verification.staging import Staging

STUCK = 1_000_000
"""The limit of a train that has stopped past a signal at danger. Only an order would move it again."""


class Act(Enum):
    OFFERED = auto()
    COMES = auto()
    STARTS = auto()
    STEPS = auto()
    STOPS = auto()
    BRAKES = auto()
    """For a signal put back in front of it, in time."""
    OVERRUNS = auto()
    """Too late, and comes to a stand just past it."""


class TrainMove(NamedTuple):
    act: Act
    train: int


class BarriersFall(NamedTuple):
    crossing: CrossingId


Move = Stimulus | TrainMove | BarriersFall | InjectFault | RepairFault
Successor = tuple[Move, State]


class Moves:
    def __init__(self, staging: Staging, field: ModelField) -> None:
        self._staging = staging
        self._field = field
        self._settle = field.settle
        scene, plan = staging.scene, staging.layout.plan
        self._brief = scene.brief
        self._buttons = [
            (route.id, PressRoute(route.id), PullRoute(route.id), route.signal and UseKey(Key.TL, route.signal))
            for route in map(staging.layout.table.routes.__getitem__, scene.routes)
        ]
        self._others: list[Stimulus] = [UseKey(Key.FD, lever) for lever in staging.by_hand]
        if scene.lever and plan.levers[scene.lever][0].operation is Operation.ELECTRIC:
            self._others += [TurnLever(scene.lever, position) for position in (*Position, None)]
        # An instrument that one arrival has to itself is worked only to let its train in.
        wanted = {road.line.id for road in staging.roads if road.line and (road.route or staging.alone)}
        wanted.update(LineId(item.id) for item in staging.shared if item.kind is ItemKind.LINE)
        self._instruments = [line for line in field.rig.plant.block.instruments if line in wanted]

    def urgent(self, panel: Panel, truth: Truth) -> Successor | None:
        """The one move to make, where the order of the others against it cannot matter or is left out."""
        staging = self._staging
        if staging.scene.prompt:
            for timer in panel.timers:
                if timer.delay is Delay.RELAYS or (timer.delay is Delay.TL and self._may_end(timer.subject, truth)):
                    return timer, self._settle(panel, truth, timer, True)
            if truth.running or not panel.called <= truth.shut:
                return next(self._machines(panel, truth))
            for index, train in enumerate(truth.trains):
                if train and train.standing and (starting := next(self._drive(panel, truth, index, train), None)):
                    return starting
        for index, train in enumerate(truth.trains):
            if train and not train.standing and train.stage in staging.unseen[index]:
                journey = staging.journeys[index]
                free = train.stage < journey.stops[train.limit] and self._has_room(index, train.stage + 1, truth)
                if free and (self._brief or not self._put_back(journey, train, panel)):
                    return TrainMove(Act.STEPS, index), self._step(panel, truth, index, train)
        return None

    def sound(self, panel: Panel, truth: Truth) -> Iterator[Successor]:
        """All but the faults."""
        settle = self._settle
        for name, press, pull, free in self._buttons:
            if name not in panel.lit and not (self._brief and name in panel.routes):
                after = settle(panel, truth._replace(commands=truth.commands | {name}), press, True)
                if after[0] is not panel:
                    yield press, after
            if name in panel.routes:
                yield pull, settle(panel, truth._replace(commands=truth.commands - {name}), pull, True)
                if free and not self._brief and (not self._staging.scene.prompt or self._may_end(name, truth)):
                    yield free, settle(panel, truth, free, True)
        for command in self._others:
            yield command, settle(panel, truth, command, True)
        for timer in panel.timers:
            if timer.delay is not Delay.THROW and (timer.delay is not Delay.TL or self._may_end(timer.subject, truth)):
                yield timer, settle(panel, truth, timer, True)
        if truth.running or panel.called or panel.keys_out:
            yield from self._machines(panel, truth)
        if self._instruments:
            yield from self._handles(panel, truth)
        for index, train in enumerate(truth.trains):
            yield from self._drive(panel, truth, index, train) if train else self._arrivals(panel, truth, index)

    def strike(self, panel: Panel, truth: Truth, fault: Fault) -> Successor:
        return InjectFault(fault), self._settle(panel, truth._replace(fault=fault, fault_spent=True))

    def repair(self, panel: Panel, truth: Truth) -> Iterator[Successor]:
        if truth.fault:
            yield RepairFault(truth.fault), self._settle(panel, truth._replace(fault=None))

    def _may_end(self, route: str, truth: Truth) -> bool:
        """Tl is for a train that has stopped or can: its delay outlasts any that is still running on the route."""
        return not any(
            leg.name == route and leg.route
            for journey, train in zip(self._staging.journeys, truth.trains, strict=True)
            if train and not train.standing
            for leg in journey.legs[journey.stages[train.stage].tail_leg : train.limit + 1]
        )

    def _machines(self, panel: Panel, truth: Truth) -> Iterator[Successor]:
        if truth.running:
            # All points take the same time, so they arrive in the order in which they set off.
            arrive = PointsArrive(truth.running[0])
            yield arrive, self._settle(panel, truth._replace(running=truth.running[1:]), arrive)
        for crossing in sorted(panel.called - truth.shut):
            yield BarriersFall(crossing), self._settle(panel, truth._replace(shut=truth.shut | {crossing}))
        for lever in sorted(panel.keys_out):
            nodes = {end.node for end in self._staging.layout.plan.levers[lever]}
            present = zip(self._staging.journeys, truth.trains, strict=True)
            if not any(train and nodes & journey.stages[train.stage].astride for journey, train in present):
                thrown = KeyBack(lever, Position.NORMAL if lever in panel.lie else Position.REVERSE)
                yield thrown, self._settle(panel, truth, thrown)

    def _handles(self, panel: Panel, truth: Truth) -> Iterator[Successor]:
        for line in self._instruments:
            for handle in (Handle.ASK, Handle.CANCEL, Handle.RELEASE):
                command = WorkInstrument(line, handle)
                after, answered = self._settle(panel, truth, command, True)
                if handle is Handle.CANCEL and after is not panel:
                    answered = answered._replace(consents=answered.consents - {line})
                yield command, (after, answered)

    # Trains

    def _arrivals(self, panel: Panel, truth: Truth, index: int) -> Iterator[Successor]:
        staging = self._staging
        journey, road = staging.journeys[index], staging.comes_for[index]
        line = journey.from_line
        if not (staging.comes_early[index] or road in panel.inviting or (line and line.id in truth.offered)):
            return
        if line:
            yield from self._from_the_next_station(panel, truth, index)
        elif self._is_opposed(index, truth):
            return
        elif not (staging.there_first[index] and (panel.routes or any(truth.trains))) and self._has_room(
            index, 0, truth
        ):
            yield TrainMove(Act.COMES, index), self._place(panel, truth, index, ModelTrain(0, 0, True))

    def _is_opposed(self, index: int, truth: Truth) -> bool:
        """A train that appears between two places was sent by the block, so with none there going the other way."""
        journeys = self._staging.journeys
        ours = dict(journeys[index].stages[0].on_lines)
        return any(
            ours.get(line, direction) is not direction
            for journey, train in zip(journeys, truth.trains, strict=True)
            if train
            for line, direction in journey.stages[train.stage].on_lines
        )

    def _from_the_next_station(self, panel: Panel, truth: Truth, index: int) -> Iterator[Successor]:
        """It sends a train whenever the block lets it, which is more often than a dirigente would."""
        journey, wires = self._staging.journeys[index], panel.wires
        first, line = journey.legs[0], journey.from_line
        assert line is not None
        tracks = {edge.track for edge in first.edges}
        present = zip(self._staging.journeys, truth.trains, strict=True)
        if (
            line.id in panel.ours
            or line.id in wires.block_failed | wires.miscounted
            or not wires.powered
            or wires.trains_on_line.get(line.id) is Direction.OUT
            or any(train and tracks & other.stages[train.stage].tracks for other, train in present)
            or (first.signal and first not in panel.inviting)
        ):
            return
        needs = self._staging.survey.movements.of_signal(first, False, panel.lie)
        if needs.unmet or any(not levers.isdisjoint(needs.levers) for levers in (*truth.running, panel.keys_out)):
            return
        if line.id in panel.instruments and line.id not in truth.offered:
            panel, truth = self._settle(panel, truth, FarEnd(line.id, FromLine.ASKS), True)
            panel, truth = self._settle(panel, truth, WorkInstrument(line.id, Handle.CONSENT), True)
            if panel.instruments[line.id] is not Instrument.GIVEN:
                return
        if needs.crossings and line.id not in truth.offered:
            yield TrainMove(Act.OFFERED, index), self._settle(panel, truth._replace(offered=truth.offered | {line.id}))
        elif needs.crossings <= truth.shut:
            truth = truth._replace(offered=truth.offered - {line.id})
            yield TrainMove(Act.COMES, index), self._place(panel, truth, index, ModelTrain(0, 0, False))

    def _drive(self, panel: Panel, truth: Truth, index: int, train: ModelTrain) -> Iterator[Successor]:
        journey = self._staging.journeys[index]
        if train.standing:
            if (ahead := train.limit + 1) < len(journey.legs) and journey.legs[ahead] in panel.inviting:
                yield (
                    TrainMove(Act.STARTS, index),
                    self._place(panel, truth, index, ModelTrain(train.stage, ahead, False, ahead)),
                )
            return
        if train.stage < journey.stops[train.limit]:
            if self._has_room(index, train.stage + 1, truth):
                yield TrainMove(Act.STEPS, index), self._step(panel, truth, index, train)
        elif journey.stages[train.stage].tracks:
            yield (
                TrainMove(Act.STOPS, index),
                self._place(panel, truth, index, ModelTrain(train.stage, train.limit, True)),
            )
        if not self._brief and (leg := self._put_back(journey, train, panel)):
            at_the_signal = train.stage >= journey.stops[leg - 1] or train.since == leg
            braked = ModelTrain(train.stage, leg - 1, at_the_signal, 0 if at_the_signal else train.since)
            yield TrainMove(Act.BRAKES, index), self._place(panel, truth, index, braked)
            if self._staging.alone and journey.stages[train.stage + 1].head_leg == leg and journey.legs[leg].route:
                state = self._step(panel, truth, index, train)
                yield (
                    TrainMove(Act.OVERRUNS, index),
                    self._place(*state, index, ModelTrain(train.stage + 1, STUCK, True)),
                )

    def _put_back(self, journey: Journey, train: ModelTrain, panel: Panel) -> int | None:
        """The first leg ahead that the train has taken, and whose signal is no longer clear."""
        for leg in range(journey.stages[train.stage].head_leg + 1, train.limit + 1):
            if journey.legs[leg] not in panel.inviting:
                return leg if train.stage + 1 < len(journey.stages) else None
        return None

    def _has_room(self, index: int, stage: int, truth: Truth) -> bool:
        """A shunt stops short of vehicles. A train that meets any has been found unsafe long before."""
        journeys = self._staging.journeys
        tracks = journeys[index].stages[stage].tracks
        for other, train in enumerate(truth.trains):
            if train and other != index and not tracks.isdisjoint(journeys[other].stages[train.stage].tracks):
                return False
        return True

    def _step(self, panel: Panel, truth: Truth, index: int, train: ModelTrain) -> State:
        stages = self._staging.journeys[index].stages
        left, stage = stages[train.stage], stages[train.stage + 1]
        passed: frozenset[RouteId] = stage.past_signals - left.past_signals
        if passed or truth.consents:
            used = {line for line, _ in stage.on_lines}
            truth = truth._replace(commands=truth.commands - passed, consents=truth.consents - used)
        moved = ModelTrain(train.stage + 1, train.limit, False, max(train.since, stage.tail_leg))
        return self._place(panel, truth, index, moved)

    def _place(self, panel: Panel, truth: Truth, index: int, train: ModelTrain) -> State:
        trains = truth.trains
        return self._settle(panel, Truth((*trains[:index], train, *trains[index + 1 :]), *truth[1:]))
