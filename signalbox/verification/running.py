"""Verifying a layout: the programme, shared out among processes, and gathered into a report."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import NamedTuple

from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.layout.model.track import RouteId
from signalbox.verification.jobs import Outcome, engage_verifier
from signalbox.verification.programme import Planner, ProgrammePart
from signalbox.verification.report import Tally, VerificationReport
from signalbox.verification.staging import Scene
from signalbox.verification.survey import Survey
from signalbox.workers import Cancelled, shared_out, worker_count

MOST_STATES = 5_000_000
MOST_VIOLATIONS = 10

# Rough costs, in scenes of a pair with no fault, so that batches are alike and progress is even.
WEIGHT_OF_A_FAULT = 1
WEIGHT_OF_TIMINGS = 4
BATCH_WEIGHT = 40


class Batch(NamedTuple):
    part: ProgrammePart
    scenes: list[Scene]
    weight: int


def verify(
    layout: Layout,
    progress: Callable[[int, int], object] = lambda done, total: None,
    cancelled: Cancelled = lambda: False,
    *,
    routes: Iterable[RouteId] | None = None,
    full: bool = False,
    workers: int | None = None,
    most_states: int | None = MOST_STATES,
    most_violations: int = MOST_VIOLATIONS,
) -> VerificationReport:
    """Safe in any thread; both callbacks are called in that thread. The report does not depend on `workers`.

    With one worker everything runs in this process. A cancelled run returns the report of what it had finished.
    """
    names = list(layout.table.routes if routes is None else dict.fromkeys(routes))
    programme = Planner(Survey(layout), names, full, cancelled).programme()
    report = VerificationReport(
        layout, len(names), full, pairs_cut_short=programme.pairs_cut_short, trainless=programme.trainless
    )
    for part, scenes in programme.scenes.items():
        report.parts[part] = Tally(len(scenes), patterns=programme.patterns.get(part), cases=programme.cases.get(part))
    batches = [batch for part, scenes in programme.scenes.items() for batch in _batches(part, scenes)]
    done, total = 0, sum(batch.weight for batch in batches)
    progress(done, total)
    engage = partial(engage_verifier, layout, most_violations)
    with shared_out(engage, worker_count(workers, len(batches)), cancelled) as run:
        while batches and not (report.stopped_by or cancelled()):
            following: list[Scene] = []
            with closing(run(batch.scenes for batch in batches)) as outcomes:
                for batch, outcome in zip(batches, outcomes, strict=False):
                    _gather(report, batch.part, outcome, most_states, most_violations)
                    following += outcome.to_follow_up
                    done += batch.weight
                    progress(done, total)
                    if report.stopped_by or cancelled():
                        break
            batches = list(_batches(ProgrammePart.ADMITTED, following))
            total += sum(batch.weight for batch in batches)
            if following:
                report.parts[ProgrammePart.ADMITTED] = Tally(len(following))
    report.cancelled = cancelled() and not (report.parts and report.complete)
    return report


def _batches(part: ProgrammePart, scenes: list[Scene]) -> Iterator[Batch]:
    gathered: list[Scene] = []
    weight = 0
    for count, scene in enumerate(scenes, 1):
        gathered.append(scene)
        size = WEIGHT_OF_TIMINGS if scene.lever or (len(scene.routes) > 1 and not scene.brief) else 1
        weight += size * (1 + WEIGHT_OF_A_FAULT * len(scene.faults))
        if weight >= BATCH_WEIGHT or count == len(scenes):
            yield Batch(part, gathered, weight)
            gathered, weight = [], 0


def _gather(
    report: VerificationReport, part: ProgrammePart, outcome: Outcome, most_states: int | None, most_violations: int
) -> None:
    report.parts[part].finished += outcome.finished
    report.parts[part].states += outcome.states
    report.transitions += outcome.transitions
    report.too_large += outcome.too_large
    for violation in outcome.violations:
        if len(report.violations) < most_violations and all(v.breach != violation.breach for v in report.violations):
            report.violations.append(violation)
    if len(report.violations) >= most_violations:
        report.stopped_by = text("The run stopped at its bound of violations: {most}.", most=most_violations)
    elif most_states and report.states >= most_states and not report.complete:
        report.stopped_by = text("The run stopped at its bound of states: {most}.", most=most_states)
