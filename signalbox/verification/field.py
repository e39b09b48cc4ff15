"""A discrete stand-in for the railway round the plant: what its wires read, and how it answers the plant's commands."""

from signalbox.interlocking.block import FromLine, Instrument
from signalbox.interlocking.keys import Key
from signalbox.interlocking.wires import Wires
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CircuitId, LeverId, LineId, Operation, PointsId, Position
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.verification.journeys import ModelTrain, Trains
from signalbox.verification.properties import Truth
from signalbox.verification.protection import Lie
from signalbox.verification.rig import FarEnd, Panel, Rig, Stimulus
from signalbox.verification.staging import Staging
from signalbox.verification.taps import RAISES

State = tuple[Panel, Truth]


class ModelField:
    def __init__(self, staging: Staging) -> None:
        self._staging = staging
        self._plan = staging.layout.plan
        scene = staging.scene
        # Of two routes from one signal, the keys work on the newer.
        signals = {staging.layout.table.routes[name].signal for name in scene.routes}
        self.rig = Rig(staging.survey.plant, staging.roads, scene.routes if scene.prompt and len(signals) == 2 else ())
        self._manual = bool(staging.survey.plant.block.instruments)
        self._by_truth: dict[object, Wires] = {}
        self._by_reading: dict[object, Wires] = {}
        self._detected: dict[object, dict[PointsId, Position | None]] = {}
        self._committed: dict[object, Trains] = {}

    def start(self) -> State:
        plant, staging = self.rig.plant, self._staging
        plant.restore(staging.survey.at_rest)
        plant.points.commanded.update(staging.lie)
        # Whether a seal is whole is no matter of safety, and would double the states.
        plant.broken_seals.update((Key.TL, road.signal) for road in staging.roads if road.signal)
        truth = Truth(trains=(None,) * len(staging.journeys))
        lie = frozenset(lever for lever, position in staging.lie.items() if position is Position.REVERSE)
        return self.rig.start(self.wires(truth, lie)), truth

    def settle(self, panel: Panel, truth: Truth, stimulus: Stimulus | None = None, same_wires: bool = False) -> State:
        """Let the plant and the field answer each other until neither has more to do."""
        wires = panel.wires if same_wires else self.wires(truth, panel.lie)
        while True:
            before, panel = panel, self.rig.step(panel, wires, stimulus)
            answered = self._obey(truth, before, panel) if panel.lie is not before.lie or truth.shut else truth
            stimulus = self._far_end(panel, answered) if self._manual else None
            if stimulus and stimulus.event is FromLine.CONSENTS:
                answered = answered._replace(consents=answered.consents | {stimulus.line})
            if answered is truth and stimulus is None and panel.lie == before.lie:
                break
            truth, wires = answered, self.wires(answered, panel.lie)
        if not truth.commands <= panel.routes:
            truth = truth._replace(commands=truth.commands & panel.routes)
        if panel.inviting:
            key = truth.trains, panel.inviting
            if (trains := self._committed.get(key)) is None:
                trains = self._committed[key] = self._take_signals(truth.trains, panel)
            if trains != truth.trains:
                truth = Truth(trains, *truth[1:])
        return panel, truth

    def wires(self, truth: Truth, lie: Lie) -> Wires:
        key = truth.trains, truth.running, truth.shut, truth.offered, truth.fault, lie
        if (wires := self._by_truth.get(key)) is None:
            wires = self._by_truth[key] = self._sense(truth, lie)
        return wires

    def _obey(self, truth: Truth, before: Panel, panel: Panel) -> Truth:
        levers = self._plan.levers
        if thrown := frozenset(x for x in panel.lie ^ before.lie if levers[x][0].operation is Operation.ELECTRIC):
            truth = truth._replace(running=(*filter(None, (batch - thrown for batch in truth.running)), thrown))
        return truth if truth.shut <= panel.called else truth._replace(shut=truth.shut & panel.called)

    def _far_end(self, panel: Panel, truth: Truth) -> FarEnd | None:
        """The next station consents, and releases the block, as soon as its line is free."""
        wires = panel.wires
        for line, shown in panel.instruments.items():
            if wires.powered and line not in wires.trains_on_line and line not in wires.block_failed:
                if shown is Instrument.OCCUPIED_OUT:
                    return FarEnd(line, FromLine.RELEASES)
                if shown is Instrument.ASKED and line not in truth.offered:
                    return FarEnd(line, FromLine.CONSENTS)
        return None

    def _take_signals(self, trains: Trains, panel: Panel) -> Trains:
        """A running train takes a proceed aspect as its own from where it is first warned of it."""
        taken: list[ModelTrain | None] = []
        for journey, train in zip(self._staging.journeys, trains, strict=True):
            while train and not train.standing and (leg := train.limit + 1) < len(journey.legs):
                if journey.legs[leg] not in panel.inviting or train.stage < journey.warned[leg]:
                    break
                train = train._replace(limit=leg)
            taken.append(train)
        return tuple(taken)

    def _sense(self, truth: Truth, lie: Lie) -> Wires:
        fault = truth.fault
        moving: frozenset[CircuitId] = frozenset()
        standing: frozenset[CircuitId] = frozenset()
        on_lines: dict[LineId, Direction] = {}
        for journey, train in zip(self._staging.journeys, truth.trains, strict=True):
            if train:
                stage = journey.stages[train.stage]
                if train.standing:
                    standing |= stage.circuits
                else:
                    moving |= stage.circuits
                on_lines.update(stage.on_lines)
        key = moving, standing, tuple(on_lines.items()), truth.running, truth.shut, truth.offered, fault, lie
        if (wires := self._by_reading.get(key)) is not None:
            return wires
        wires = self._by_reading[key] = Wires(
            detected=self._detection(lie, truth.running, fault),
            occupied=moving | standing,
            standing=standing - moving,
            motors_running=len(truth.running),
            shut=truth.shut,
            trains_on_line=on_lines,
            offered=truth.offered,
        )
        if fault is None:
            return wires
        if fault.kind is FaultKind.OCCUPIED:
            wires.occupied |= {CircuitId(fault.target)}
        elif fault.kind in RAISES:
            setattr(wires, RAISES[fault.kind], frozenset({fault.target}))
        elif fault.kind is FaultKind.BARRIER:
            wires.shut -= {fault.target}
        elif fault.kind is FaultKind.POWER:
            wires.powered, wires.occupied, wires.shut = False, frozenset(self._plan.circuits), frozenset()
        return wires

    def _detection(
        self, lie: Lie, running: tuple[frozenset[LeverId], ...], fault: Fault | None
    ) -> dict[PointsId, Position | None]:
        fault = fault if fault and fault.kind in (FaultKind.GAPING, FaultKind.POWER) else None
        if (detected := self._detected.get((lie, running, fault))) is None:
            plan, dead = self._plan, fault is not None and fault.kind is FaultKind.POWER
            detected = dict.fromkeys(plan.switchables, None if dead else Position.NORMAL)
            detected.update((end.id, Position.REVERSE) for lever in (() if dead else lie) for end in plan.levers[lever])
            detected.update((end.id, None) for batch in running for lever in batch for end in plan.levers[lever])
            if fault and not dead:
                detected[PointsId(fault.target)] = None
            self._detected[lie, running, fault] = detected
        return detected
