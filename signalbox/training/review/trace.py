"""The trace of an attempt: all that happened, as plain data that outlasts the engine that made it.

docs/reference/records.md describes it. Words are kept in each language, as they were said at the time. A later version
may add keys, with defaults; it never changes what one means.
"""

from typing import Annotated, NamedTuple

from pydantic import BaseModel, ConfigDict, Field

from signalbox.i18n import Prose, Text, in_each_language, text
from signalbox.rules.rule import Severity
from signalbox.training.review.indications import IndicationChange
from signalbox.training.review.planned import Point
from signalbox.training.review.runs import TrainJourney

# Where the trains were, and what the drivers saw. A later version may record more, without anything having changed.
_TELLING = {"circuit": "occupied", "signal": "aspect", "points": "detected"}


class JournalLine(NamedTuple):
    time_ms: int
    kind: str
    words: Prose
    item: tuple[str, str] | None


class _Traced(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class TracedFinding(_Traced):
    rule: str
    time_ms: int
    severity: Severity
    message: Prose


class TracedObjective(_Traced):
    description: Prose
    met: bool
    excused: bool


class TracedAccident(_Traced):
    time_ms: int
    message: Prose


class KeptHazard(_Traced):
    kind: str
    time_ms: int
    message: Prose
    cause: str | None
    """A rule's id, or `hidden-fault`. None if none was found."""
    explanation: Prose


class TracedResult(_Traced):
    """The assessor's own, before any overruling."""

    score: int
    passed: bool
    findings: tuple[TracedFinding, ...] = ()
    objectives: tuple[TracedObjective, ...] = ()
    accidents: tuple[TracedAccident, ...] = ()
    hazards: tuple[KeptHazard, ...] = ()

    @property
    def unjudged(self) -> bool:
        return any(hazard.cause is None for hazard in self.hazards)

    def mishaps(self) -> list[tuple[int, Text | Prose]]:
        """The hazards, each with its cause, and the accidents that came of them, in order of time."""
        told: list[tuple[int, Text | Prose]] = [
            (hazard.time_ms, text("Hazard: {what} ({cause})", what=hazard.message, cause=hazard.explanation))
            for hazard in self.hazards
        ]
        told += [(accident.time_ms, accident.message) for accident in self.accidents]
        return sorted(told, key=lambda mishap: mishap[0])

    @property
    def objectives_met(self) -> bool:
        return all(aim.met or aim.excused for aim in self.objectives)


class AttemptTrace(_Traced):
    behaviour: int
    """Of the program that played and marked it. An older attempt's timings are its own all the same."""
    start_s: int
    """The time of day."""
    end_ms: Annotated[int, Field(ge=0)]
    result: TracedResult
    journal: tuple[JournalLine, ...] = ()
    indications: tuple[IndicationChange, ...] = ()
    movements: tuple[TrainJourney, ...] = ()
    planned: dict[str, Annotated[list[Point], Field(min_length=1)]] = Field(default_factory=dict)


def as_prose(message: Text) -> Prose:
    return Prose(**in_each_language(message))


def parting_ms(one: AttemptTrace, other: AttemptTrace) -> int | None:
    """When two traces of the same actions first show another railway, if they ever do."""
    differing = _course(one) ^ _course(other)
    return min((time_ms for time_ms, *_ in differing), default=None)


def _course(trace: AttemptTrace) -> set[tuple[int, str, str, object]]:
    course: set[tuple[int, str, str, object]] = set()
    before: dict[tuple[str, str], object] = {}
    for time_ms, kind, name, facts in trace.indications:
        if kind in _TELLING and (value := facts.get(_TELLING[kind])) != before.get((kind, name)):
            before[kind, name] = value
            course.add((time_ms, kind, name, value))
    return course
