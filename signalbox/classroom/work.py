"""One desk's piece of work, as the console has it: the mirror, and its place in the instructor's records."""

from dataclasses import replace
from functools import cached_property, partial

from signalbox.background import BackgroundJob, WorkerProcess
from signalbox.classroom.messages import Assign, Report
from signalbox.classroom.mirror import Mirror
from signalbox.classroom.reading import orders_in
from signalbox.classroom.roll import Assignment
from signalbox.records.model import Annotation, FindingKey, State, finding_keys, overruled_keys
from signalbox.records.recorder import Recorder
from signalbox.records.transcript import Setup, Transcript
from signalbox.rules.findings import Finding, score
from signalbox.rules.rule import Severity
from signalbox.training.attempt import Attempt
from signalbox.training.result import Result
from signalbox.training.review.replay import Played
from signalbox.training.review.tracer import Tracer


class Replica(Attempt):
    """The console's copy of an attempt. Once it is finished, its result may be worked out elsewhere."""

    marking: BackgroundJob[Result] | None = None

    def result(self) -> Result:
        return self._marked if self.marking else super().result()

    @cached_property
    def _marked(self) -> Result:
        assert self.marking is not None
        return self.marking.outcome()


def _result_of(transcript: Transcript) -> Result:
    return transcript.replayed().result()


class Work:
    def __init__(self, task: Assignment, recorder: Recorder) -> None:
        self.task, self.recorder = task, recorder
        had, begun = Played.of(recorder.attempt), recorder.attempt
        replica = Replica(
            begun.subject, begun.seed, begun.with_timetable, begun.rules, begun.behaviour, instructed=True
        )
        self.attempt = recorder.attempt = replica
        self._tracer = Tracer(replica).play(had)
        self.mirror = Mirror(replica, task.orders, self._tracer.look)
        self._given: tuple[int, list[tuple[FindingKey, Finding]]] | None = None
        """The score and findings on record, once it is closed. They may have been given by an earlier version."""
        self.annotations: list[Annotation] = []
        self.passed = self.unjudged = self.closed = False
        """Closed work is marked and on record, and no more is expected of the desk."""
        self.saved_s = 0.0
        self._saved = self._extent
        if recorder.id is not None:
            self.read_back()
        self.told = (self.score, self.passed) if self.closed else None
        """The mark that the trainee has been told of, if any."""

    @property
    def findings(self) -> list[tuple[FindingKey, Finding]]:
        if self._given:
            return self._given[1]
        return list(zip(finding_keys(self.attempt.findings), self.attempt.findings, strict=True))

    @property
    def standing(self) -> list[Finding]:
        """Those that have not been overruled."""
        overruled = overruled_keys(self.annotations)
        return [finding for key, finding in self.findings if key not in overruled]

    @property
    def score(self) -> int:
        return self._given[0] if self._given else score(self.standing, self.attempt.rules.figures)

    @property
    def critical(self) -> bool:
        return any(finding.severity is Severity.CRITICAL for finding in self.standing)

    @property
    def begun(self) -> bool:
        return self.attempt.now_ms > 0 or len(self.attempt.log) > len(orders_in(self.attempt))

    @property
    def over(self) -> bool:
        return self.task.pace.ended or self.mirror.handed_in

    @property
    def unsaved(self) -> bool:
        return not self.closed and self._saved != self._extent

    def assignment(self) -> Assign:
        helped = self.recorder.circumstances
        return Assign(
            setup=Setup.of(self.attempt),
            terms=self.task.terms,
            pace=self.task.pace,
            actions=tuple((time_ms, line) for time_ms, line in self.mirror.actions),
            reached_ms=self.mirror.reached_ms,
            orders=tuple(self.task.orders),
            hints=helped.hints,
            shown=helped.shown,
            behaviour=self.attempt.behaviour,
        )

    def take(self, report: Report) -> None:
        """Raises ProtocolViolation."""
        if not self.mirror.handed_in:
            self.mirror.take(report)
            helped = self.recorder.circumstances
            self.recorder.circumstances = replace(
                helped, hints=max(helped.hints, report.hints), shown=helped.shown or report.shown
            )

    def marked(self, background: WorkerProcess | None) -> bool:
        """Excusing an objective takes two runs of the demonstrator, which the other desks must not wait for."""
        attempt = self.attempt
        if background and self.mirror.delivered and attempt.marking is None:
            attempt.marking = background.start(partial(_result_of, Transcript.of(attempt)))
        return attempt.marking is None or attempt.marking.ready

    def save(self) -> int:
        """Work that was ended before it began counts for nothing. Raises RecordsError."""
        recorder = self.recorder
        if recorder.id is not None and self.closed:
            return recorder.id
        if recorder.id is not None and self.attempt.finished and not self.begun:
            row = recorder.id
            recorder.store.abandon(row)
        else:
            recorder.trace = self._tracer.trace() if self.attempt.finished else None
            row = recorder.save()
        self._saved = self._extent
        if self.attempt.finished:
            self.read_back()
        return row

    def read_back(self) -> None:
        assert self.recorder.id is not None
        entry = self.recorder.store.entry(self.recorder.id)
        self.annotations = self.recorder.store.annotations(entry.id)
        self.passed, self.closed = entry.passed, entry.state is not State.OPEN
        self.unjudged = entry.unjudged
        if self.closed:
            self._given = (
                entry.score,
                [(kept.key, kept.as_finding()) for kept in self.recorder.store.findings(entry.id)],
            )

    @property
    def _extent(self) -> tuple[int, int, bool]:
        return len(self.attempt.log), self.attempt.now_ms, self.attempt.finished
