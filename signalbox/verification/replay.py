"""Turns the explorer's way to a violation into an action script, by acting it out on the full railway."""

from collections.abc import Callable
from typing import NamedTuple

from signalbox.interlocking.block import Instrument
from signalbox.interlocking.commands import Handle, PressRoute, PullRoute, TurnLever, Unseal, UseKey, WorkInstrument
from signalbox.interlocking.keys import Key
from signalbox.interlocking.timers import Delay, Timer
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import BlockKind, LeverId, Operation, Position
from signalbox.railway.commands import (
    Command,
    EnterTrain,
    Errand,
    Formula,
    InjectFault,
    PlaceShunt,
    PlaceTrain,
    RequestShunt,
    SendDispatch,
    SendStaff,
    TellDriver,
    Word,
)
from signalbox.railway.railway import Railway
from signalbox.railway.script.writing import as_script
from signalbox.railway.shunt_schema import VEHICLE_M, Request, ShuntEntry, Vehicle
from signalbox.railway.shunt_schema import Move as Run
from signalbox.verification.breaches import BrokenGuarantee
from signalbox.verification.explorer import Trace
from signalbox.verification.field import State
from signalbox.verification.journeys import STOPS_SHORT_M, ModelTrain
from signalbox.verification.moves import Act, BarriersFall, Move, TrainMove
from signalbox.verification.rig import FarEnd, KeyBack, PointsArrive
from signalbox.verification.staging import Staging
from signalbox.verification.witness import Witness, train_name

PATIENCE_MS = 3_600_000
GLANCE_MS = 100


class Reproduction(NamedTuple):
    script: str
    reached: bool
    """Whether the full railway was seen to end in the same violation."""


def replay(staging: Staging, trace: Trace) -> Reproduction:
    """If it can, it puts a signal back so late that the train really cannot stop."""
    late = Actor(staging, trace.breach, late=True).act_out(trace)
    return late if late.reached else Actor(staging, trace.breach, late=False).act_out(trace)


class Actor:
    """The explorer has no clock, so each move waits for as long as the railway needs to get there."""

    def __init__(self, staging: Staging, sought: BrokenGuarantee | None, late: bool) -> None:
        self._staging = staging
        self._sought = sought
        self._late = late
        self.railway = Railway(staging.layout)
        self.railway.settle()
        self.witness = Witness(staging, self.railway)
        self._log: list[tuple[int, Command]] = []
        self._called: set[int] = set()

    @property
    def _reached(self) -> bool:
        seen, sought = self.witness.breach, self._sought
        return (
            seen is not None and sought is not None and (seen.guarantee, seen.item) == (sought.guarantee, sought.item)
        )

    def act_out(self, trace: Trace) -> Reproduction:
        self._set_the_points()
        before = trace.start
        for number, (move, after) in enumerate(trace.steps):
            if self._late and isinstance(move, PullRoute | InjectFault):
                self._leave_it_late(before, after, [later for later, _ in trace.steps[number:]])
            self._make(move, after)
            before = after
        return Reproduction(as_script(self._log, self.railway.now_ms), self._reached)

    def _do(self, *commands: Command) -> None:
        for command in commands:
            if not self._reached:
                self._log.append((self.railway.now_ms, command))
                self.railway.execute(command)
                self.railway.advance_to(self.railway.now_ms)

    def _until(self, done: Callable[[], object], glance_ms: int = PATIENCE_MS) -> None:
        railway = self.railway
        end_ms = railway.now_ms + PATIENCE_MS
        while not (self._reached or done()) and (due_ms := railway.next_event_ms()) is not None and due_ms <= end_ms:
            railway.advance_to(min(due_ms, railway.now_ms + glance_ms))

    def _set_the_points(self) -> None:
        levers = self._staging.layout.plan.levers
        for lever in sorted(lever for lever, lie in self._staging.lie.items() if lie is Position.REVERSE):
            if levers[lever][0].operation is Operation.HAND:
                self._do(UseKey(Key.FD, lever))
                self._throw_by_hand(lever, Position.REVERSE)
            else:
                self._do(TurnLever(lever, Position.REVERSE), TurnLever(lever, None))
        self._until(lambda: not self.railway.interlocking.timers())

    def _throw_by_hand(self, lever: LeverId, position: Position) -> None:
        self._do(SendStaff(Errand.THROW, self._staging.layout.plan.levers[lever][0].id, position))
        self._until(lambda: not self.railway.staff.errands)

    def _leave_it_late(self, before: State, after: State, moves: list[Move]) -> None:
        for index, (journey, train) in enumerate(zip(self._staging.journeys, before[1].trains, strict=True)):
            if train is None or train.standing or TrainMove(Act.BRAKES, index) in moves:
                continue
            for leg in range(journey.stages[train.stage].head_leg + 1, train.limit + 1):
                if journey.legs[leg] in before[0].inviting - after[0].inviting:
                    self._until_committed(index, leg)

    def _until_committed(self, index: int, leg: int) -> None:
        self._until(lambda: not self.witness.can_stop_before(index, leg), GLANCE_MS)

    def _make(self, move: Move, after: State) -> None:
        plant, witness = self.railway.interlocking, self.witness
        match move:
            case TrainMove(act, index):
                self._train(act, index, after[1].trains[index])
            case Timer(delay, name):
                phase = next((phase for route, phase, *_ in after[0].holding if route == name), None)
                ahead = delay is Delay.RELAYS and any(
                    r == name and phase and p >= phase for r, p, *_ in witness.panel.holding
                )
                if not ahead:
                    was = witness.panel.holding
                    self._until(
                        lambda: move not in plant.timers() or (delay is Delay.RELAYS and witness.panel.holding != was)
                    )
            case PointsArrive(levers):
                self._until(lambda: not any(batch & levers for batch in witness.truth.running))
            case BarriersFall(crossing):
                self._until(lambda: crossing in witness.truth.shut or crossing not in witness.panel.called)
            case KeyBack(lever, position):
                self._throw_by_hand(lever, position)
            case FarEnd():
                raise AssertionError("the next station's instrument is worked within other moves")
            case _:
                if isinstance(move, PressRoute):
                    witness.commands.add(move.route)
                elif isinstance(move, PullRoute):
                    witness.commands.discard(move.route)
                elif (
                    isinstance(move, UseKey) and move.key is Key.TL and (Key.TL, move.target) not in plant.broken_seals
                ):
                    self._do(Unseal(Key.TL, move.target))
                self._do(move)

    def _train(self, act: Act, index: int, wanted: ModelTrain | None) -> None:
        def real() -> ModelTrain | None:
            return self.witness.truth.trains[index]

        if act in (Act.OFFERED, Act.COMES) and index not in self._called:
            self._called.add(index)
            self._call(index)
        if wanted is None:
            return
        if act is Act.STARTS:
            self._start(index, wanted.limit)
        if act is Act.COMES:
            self._until(real)
        elif act is Act.STEPS:
            self._until(lambda: (train := real()) is None or train.stage >= wanted.stage)
        elif act is Act.STARTS or wanted.standing:
            self._until(lambda: (train := real()) is None or train.standing == wanted.standing)

    def _call(self, index: int) -> None:
        journey, name = self._staging.journeys[index], TrainId(train_name(index))
        line, edge = journey.from_line, journey.edges[0]
        if line:
            self._do(EnterTrain(name, line.id, journey.length_m, None))
            if line.block is BlockKind.TELEPHONE:
                self._do(SendDispatch(Formula.GIVE_LINE, line.id, name, None))
            elif self.railway.interlocking.block.instruments.get(line.id) is Instrument.OFFERED:
                self._do(WorkInstrument(line.id, Handle.CONSENT))
        elif journey.shunt:
            vehicles = (Vehicle.ENGINE, *[Vehicle.WAGON] * (round(journey.length_m / VEHICLE_M) - 1))
            short_m = journey.starts_m[1] - journey.stages[0].from_m
            self._do(
                PlaceShunt(ShuntEntry(name=name, on=edge.track, facing=edge.end, vehicles=vehicles, short_m=short_m))
            )
        else:
            self._do(PlaceTrain(name, edge.track, edge.end, journey.length_m))

    def _start(self, index: int, leg: int) -> None:
        journey, name = self._staging.journeys[index], TrainId(train_name(index))
        if journey.shunt:
            run = Run(to=journey.edges[-1].track, short_m=STOPS_SHORT_M)
            if journey.stages[0].head_leg + 1 == leg:
                self._do(RequestShunt(name, Request(moves=(run,), under_way=True)))
        elif journey.legs[leg].signal is None:
            self._do(TellDriver(name, Word.START))
