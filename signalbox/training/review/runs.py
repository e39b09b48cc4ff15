"""How each train really ran: its place, speed and limit at every moment."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Annotated, NamedTuple

from pydantic import Field

from signalbox.railway.field.motion import KMH, Motion
from signalbox.railway.field.rake import Span
from signalbox.railway.railway import Railway
from signalbox.railway.trains.lookout import ON_SIGHT_KMH
from signalbox.railway.trains.train import Train
from signalbox.training.review.chainage import Chainage

CURVE_STEP_MS = 2000


class RunPhase(NamedTuple):
    start_ms: int
    motion: Motion
    head: Span
    limit_kmh: float
    on_sight: bool


class Sample(NamedTuple):
    time_ms: int
    at_m: float
    kmh: float
    limit_kmh: float
    on_sight: bool


class TrainJourney(NamedTuple):
    """One train's run, as plain data."""

    train: str
    samples: Annotated[list[Sample], Field(min_length=1)]
    left: bool


@dataclass
class TrainRun:
    train: str
    phases: list[RunPhase] = field(default_factory=list)
    left_ms: int | None = None


class Runs:
    def __init__(self, railway: Railway) -> None:
        self.chainage = Chainage(railway.layout)
        self.runs: list[TrainRun] = []
        """In the order in which the trains appeared. A number may be used again once its train has gone."""
        self._present: dict[str, TrainRun] = {}
        self._journeys: list[TrainJourney] = []

    def look(self, railway: Railway) -> None:
        """Call it whenever the railway has settled. Between two such times every train keeps its acceleration."""
        for number, train in railway.trains.items():
            if train.present:
                if number not in self._present:
                    self._present[number] = TrainRun(number)
                    self.runs.append(self._present[number])
                phases, phase = self._present[number].phases, _phase(train, railway.now_ms)
                if not (phases and _same_but_later(phases[-1], phase)):
                    phases.append(phase)
            elif run := self._present.pop(number, None):
                run.left_ms = railway.now_ms

    def journeys(self, now_ms: int) -> list[TrainJourney]:
        """Those that are over are worked out once."""
        self._journeys = [
            known
            if known and known.left
            else TrainJourney(run.train, self._samples(run, now_ms), run.left_ms is not None)
            for run, known in zip_longest(self.runs, self._journeys)
        ]
        return self._journeys

    def _samples(self, run: TrainRun, until_ms: int) -> list[Sample]:
        """Each phase gives both its ends, so a limit changes in a step."""
        ends_ms = [*(phase.start_ms for phase in run.phases[1:]), until_ms if run.left_ms is None else run.left_ms]
        return [
            sample
            for phase, end_ms in zip(run.phases, ends_ms, strict=True)
            if phase.start_ms <= until_ms
            for sample in self._sampled(phase, min(end_ms, until_ms))
        ]

    def _sampled(self, phase: RunPhase, end_ms: int) -> Iterator[Sample]:
        curve = range(phase.start_ms, end_ms, CURVE_STEP_MS) if phase.motion.acceleration else [phase.start_ms]
        for time_ms in (*curve, end_ms):
            head_m, speed = phase.motion.at(time_ms)
            at_m = self.chainage.along(phase.head.edge, head_m - phase.head.start_m)
            yield Sample(time_ms, round(at_m, 1), round(speed / KMH, 2), phase.limit_kmh, phase.on_sight)


def on_sight_stretches_ms(samples: list[Sample]) -> list[tuple[int, int]]:
    stretches: list[tuple[int, int]] = []
    for before, sample in zip([None, *samples], samples, strict=False):
        if sample.on_sight:
            start_ms = stretches.pop()[0] if before and before.on_sight else sample.time_ms
            stretches.append((start_ms, sample.time_ms))
    return stretches


def _phase(train: Train, now_ms: int) -> RunPhase:
    binding = train.restrictions
    # Marcia a vista goes on until the tail is out of the route, as a restriction of no length.
    on_sight = train.permission.on_sight or any(r.from_m == r.to_m and r.kmh == ON_SIGHT_KMH for r in binding)
    limit_kmh = min([train.top_kmh, *(r.kmh for r in binding), *[ON_SIGHT_KMH] * on_sight])
    return RunPhase(now_ms, train.body.motion, train.body.head, limit_kmh, on_sight)


def _same_but_later(earlier: RunPhase, later: RunPhase) -> bool:
    steady = earlier.motion.acceleration == later.motion.acceleration == 0
    same = earlier.motion == later.motion or (steady and earlier.motion.speed == later.motion.speed)
    return same and earlier[2:] == later[2:]
