"""Verifying a layout: the programme, shared out among processes, and gathered into a report."""

import multiprocessing
import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, wait
from contextlib import closing, contextmanager
from typing import NamedTuple

from signalbox.i18n import text
from signalbox.layout.loading import Layout
from signalbox.layout.model.track import RouteId
from signalbox.verification.jobs import Outcome, Verifier, run_in_worker, start_worker
from signalbox.verification.programme import Planner, ProgrammePart
from signalbox.verification.report import Tally, VerificationReport
from signalbox.verification.staging import Scene
from signalbox.verification.survey import Survey

MOST_STATES = 5_000_000
MOST_VIOLATIONS = 10
MOST_WORKERS = 8
POLL_S = 0.1

# Rough costs, in scenes of a pair with no fault, so that batches are alike and progress is even.
WEIGHT_OF_A_FAULT = 1
WEIGHT_OF_TIMINGS = 4
BATCH_WEIGHT = 40

Cancelled = Callable[[], bool]


class Batch(NamedTuple):
    part: ProgrammePart
    scenes: list[Scene]
    weight: int


Runner = Callable[[list[Batch]], Generator[Outcome, None, None]]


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
    workers = min(workers or min(_cores(), MOST_WORKERS), max(1, len(batches)))
    with (_here if workers == 1 else _in_workers)(layout, workers, cancelled, most_violations) as run:
        while batches and not (report.stopped_by or cancelled()):
            following: list[Scene] = []
            with closing(run(batches)) as outcomes:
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


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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


@contextmanager
def _here(layout: Layout, workers: int, cancelled: Cancelled, most_violations: int) -> Iterator[Runner]:
    bench = Verifier(layout, cancelled)
    yield lambda batches: (bench.run(batch.scenes, most_violations) for batch in batches)


@contextmanager
def _in_workers(layout: Layout, workers: int, cancelled: Cancelled, most_violations: int) -> Iterator[Runner]:
    # Spawning is all that Windows has, and forking is unsafe in a program with threads.
    context = multiprocessing.get_context("spawn")
    stop = context.Event()

    def run(batches: list[Batch]) -> Generator[Outcome, None, None]:
        """In the order of the batches, with enough under way that a slow one leaves no worker idle."""
        waiting = deque(batches)
        under_way: deque[Future[Outcome]] = deque()
        while waiting or under_way:
            while waiting and len(under_way) < 16 * workers:
                under_way.append(pool.submit(run_in_worker, waiting.popleft().scenes, most_violations))
            while not wait([under_way[0]], POLL_S).done:
                if cancelled():
                    return
            yield under_way.popleft().result()

    pool = ProcessPoolExecutor(workers, context, start_worker, (layout, stop))
    try:
        yield run
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
