"""Watches the full railway, and judges each of its states by the same properties as the explorer's."""

from dataclasses import replace

from signalbox.interlocking.block import Instrument
from signalbox.layout.model.track import RouteId
from signalbox.railway.field.rake import Rake
from signalbox.railway.railway import Railway
from signalbox.verification.breaches import BrokenGuarantee
from signalbox.verification.journeys import ModelTrain
from signalbox.verification.properties import Properties, Truth
from signalbox.verification.rig import Panel, lie_of, read_panel
from signalbox.verification.staging import Staging


def train_name(index: int) -> str:
    return str(9901 + index)


class Witness:
    def __init__(self, staging: Staging, railway: Railway) -> None:
        self._staging = staging
        self._railway = railway
        self._properties = Properties(staging)
        self.commands: set[RouteId] = set()
        """Kept by whoever works the desk."""
        self.truth = Truth(trains=(None,) * len(staging.journeys))
        self.panel = self._read()
        self.breach: BrokenGuarantee | None = None
        """Of the present state, or of the step to it."""
        railway.watchers.append(self._watch)

    def head_m(self, index: int) -> float | None:
        """Along the train's journey. None if it is not there, or has been turned off it."""
        rake, journey = self._rake(index), self._staging.journeys[index]
        if rake is None or rake.head.edge not in journey.edges:
            return None
        into_m = rake.head_m(self._railway.now_ms) - rake.head.start_m
        return journey.starts_m[journey.edges.index(rake.head.edge)] + into_m

    def can_stop_before(self, index: int, leg: int) -> bool:
        rake, head_m = self._rake(index), self.head_m(index)
        if rake is None or head_m is None:
            return False
        braking_m = rake.speed(self._railway.now_ms) ** 2 / (2 * self._railway.timings.emergency_braking)
        return head_m + braking_m <= self._staging.journeys[index].post_m(leg)

    def _rake(self, index: int) -> Rake | None:
        return next((rake for rake in self._railway.traffic.rakes if rake.name == train_name(index)), None)

    def _read(self) -> Panel:
        plant = self._railway.interlocking
        return read_panel(plant, plant.snapshot(), replace(plant.wires), self._staging.roads, lie_of(plant))

    def _watch(self) -> None:
        before, earlier, field = self.panel, self.truth, self._railway.field
        self.panel = panel = self._read()
        trains = tuple(self._train(index, was, panel) for index, was in enumerate(earlier.trains))
        consents = set(earlier.consents)
        for line, shown in panel.instruments.items():
            if shown is Instrument.RECEIVED and before.instruments[line] is not shown:
                consents.add(line)
        for journey, train, was in zip(self._staging.journeys, trains, earlier.trains, strict=True):
            if train and was and train.stage > was.stage:
                stage = journey.stages[train.stage]
                self.commands -= stage.past_signals - journey.stages[was.stage].past_signals
                consents -= {line for line, _ in stage.on_lines}
        running = frozenset(self._staging.layout.plan.switchables[points].lever for points in field.running_until_ms)
        fault = next(iter(field.faults), None)
        self.truth = Truth(
            trains=trains,
            running=(running,) if running else (),
            shut=frozenset(field.barriers_due()),
            commands=frozenset(self.commands),
            consents=frozenset(consents),
            fault=fault,
            fault_spent=earlier.fault_spent or fault is not None,
        )
        judge = self._properties
        self.breach = judge.judge_step(before, earlier, panel, self.truth) or judge.judge(panel, self.truth)

    def _train(self, index: int, was: ModelTrain | None, panel: Panel) -> ModelTrain | None:
        journey, rake, head_m = self._staging.journeys[index], self._rake(index), self.head_m(index)
        if rake is None or head_m is None:
            gone = was is not None and rake is None
            return (
                ModelTrain(len(journey.stages) - 1, len(journey.legs) - 1, False, len(journey.legs)) if gone else None
            )
        # A head that is exactly at a joint has been counted onto the next track already.
        stage = journey.stage_at(head_m + 1e-5)
        leg = journey.stages[stage].head_leg
        if rake.at_rest:
            return ModelTrain(stage, leg, True)
        starting = was is not None and was.standing and stage >= journey.stops[leg]
        limit = max(leg, was.limit if was else 0)
        while limit + 1 < len(journey.legs) and journey.legs[limit + 1] in panel.inviting:
            if stage < journey.warned[limit + 1]:
                break
            limit += 1
        since = limit if starting else was.since if was else 0
        return ModelTrain(stage, limit, False, max(since, journey.stages[stage].tail_leg))
