"""Watching an attempt as it is played, to write its trace."""

from signalbox.railway.timings import BEHAVIOUR
from signalbox.training.attempt import Attempt
from signalbox.training.causes import spoken_cause
from signalbox.training.result import Result
from signalbox.training.review.indications import IndicationLog
from signalbox.training.review.planned import Point, planned_paths
from signalbox.training.review.replay import Done, Played, steps
from signalbox.training.review.runs import Runs
from signalbox.training.review.timeline import Timeline
from signalbox.training.review.trace import (
    AttemptTrace,
    JournalLine,
    KeptHazard,
    TracedAccident,
    TracedFinding,
    TracedObjective,
    TracedResult,
    as_prose,
)


class Tracer:
    def __init__(self, attempt: Attempt) -> None:
        """The attempt has not begun."""
        self.attempt = attempt
        self._timeline, self._runs, self._indications = Timeline(), Runs(attempt.railway), IndicationLog()
        self.look()

    def look(self, done: Done | None = None) -> None:
        """Call it after each action, and after each event of the railway's own."""
        railway = self.attempt.railway
        self._timeline.look(self.attempt, done)
        self._runs.look(railway)
        self._indications.look(railway.interlocking, railway.now_ms)

    def play(self, played: Played) -> "Tracer":
        for done in steps(self.attempt, played.log, played.end_ms):
            self.look(done)
        if played.finished:
            self.attempt.finish()
        return self

    def trace(self, result: Result | None = None) -> AttemptTrace:
        """Given the `result`, it is spared working that out."""
        attempt, moments = self.attempt, self._timeline.moments
        planned = planned_paths(attempt, self._runs.chainage)
        return AttemptTrace.model_construct(
            behaviour=BEHAVIOUR,
            start_s=attempt.railway.clock.start_s,
            end_ms=attempt.now_ms,
            result=traced_result(result or attempt.result()),
            journal=tuple(JournalLine(m.time_ms, m.kind.value, as_prose(m.words), m.item) for m in moments),
            indications=tuple(self._indications.changes()),
            movements=tuple(self._runs.journeys(attempt.now_ms)),
            planned={train: [Point(ms, round(at_m, 1)) for ms, at_m in path] for train, path in planned.items()},
        )


def trace_of(attempt: Attempt) -> AttemptTrace:
    """As far as it has got. It is played again for this, and is itself left alone."""
    return Tracer(attempt.afresh()).play(Played.of(attempt)).trace(attempt.result())


def traced_result(result: Result) -> TracedResult:
    return TracedResult(
        score=result.score,
        passed=result.passed,
        findings=tuple(
            TracedFinding(rule=f.rule.id, time_ms=f.time_ms, severity=f.severity, message=as_prose(f.message))
            for f in result.findings
        ),
        objectives=tuple(
            TracedObjective(description=as_prose(aim.description), met=aim.met, excused=aim.excused)
            for aim in result.objectives
        ),
        accidents=tuple(TracedAccident(time_ms=ms, message=as_prose(a.message)) for ms, a in result.accidents),
        hazards=tuple(
            KeptHazard(
                kind=each.hazard.kind.value,
                time_ms=each.time_ms,
                message=as_prose(each.hazard.message),
                cause=each.cause,
                explanation=as_prose(spoken_cause(each.cause)),
            )
            for each in result.hazards
        ),
    )
