"""One desk's piece of work, as the console has it: the mirror, and its place in the instructor's records."""

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace

from signalbox.classroom.messages import Assign, Report
from signalbox.classroom.mirror import Mirror
from signalbox.classroom.reading import orders_in
from signalbox.classroom.roll import Task
from signalbox.records.model import Annotation, FindingKey, State, finding_keys, overruled_keys
from signalbox.records.recorder import Recorder
from signalbox.records.transcript import Setup
from signalbox.rules.findings import Finding, score
from signalbox.rules.rule import Severity

Background = Callable[[Callable[[], object]], Future[object]]
"""Runs a long job, as an executor's `submit` does."""


def at_once(job: Callable[[], object]) -> Future[object]:
    done: Future[object] = Future()
    done.set_result(job())
    return done


class Work:
    def __init__(self, task: Task, recorder: Recorder) -> None:
        self.task, self.recorder, self.attempt = task, recorder, recorder.attempt
        self.mirror = Mirror(self.attempt, task.orders)
        self.annotations: list[Annotation] = []
        self.passed = self.closed = False
        """Closed work is marked and on record, and no more is expected of the desk."""
        self.saved_s = 0.0
        self._saved = self._extent
        self._marking: Future[object] | None = None
        if recorder.id is not None:
            self.read_back()

    @property
    def findings(self) -> list[tuple[FindingKey, Finding]]:
        return list(zip(finding_keys(self.attempt.findings), self.attempt.findings, strict=True))

    @property
    def standing(self) -> list[Finding]:
        """Those that have not been overruled."""
        overruled = overruled_keys(self.annotations)
        return [finding for key, finding in self.findings if key not in overruled]

    @property
    def score(self) -> int:
        return score(self.standing, self.attempt.rules.figures)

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
        )

    def take(self, report: Report) -> None:
        """Raises Violation."""
        if not self.mirror.handed_in:
            self.mirror.take(report)
            helped = self.recorder.circumstances
            self.recorder.circumstances = replace(
                helped, hints=max(helped.hints, report.hints), shown=helped.shown or report.shown
            )

    def marked(self, background: Background) -> bool:
        """Excusing an objective takes two runs of the demonstrator, which the other desks must not wait for."""
        self._marking = self._marking or background(self.attempt.result)
        return self._marking.done()

    def save(self) -> int:
        """Work that was ended before it began counts for nothing. Raises RecordsError."""
        recorder = self.recorder
        if recorder.id is not None and self.closed:
            return recorder.id
        if recorder.id is not None and self.attempt.finished and not self.begun:
            row = recorder.id
            recorder.store.abandon(row)
        else:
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

    @property
    def _extent(self) -> tuple[int, int, bool]:
        return len(self.attempt.log), self.attempt.now_ms, self.attempt.finished
