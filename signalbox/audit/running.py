"""Auditing a lesson: its rounds, shared out among processes, and then the shrinking of what they found."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

from signalbox.audit.flaws import Flaw, FlawKind
from signalbox.audit.report import AuditReport
from signalbox.audit.rounds import Catch, Round, RoundPlayer
from signalbox.audit.shrinking import Shrinker
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import Lesson
from signalbox.workers import Cancelled, shared_out, worker_count

LONGEST_ROUND = 500
MOST_SHRUNK = 20


def audit(
    lesson: Lesson,
    runs: int,
    seed: int = 0,
    progress: Callable[[int, int], object] = lambda done, total: None,
    cancelled: Cancelled = lambda: False,
    *,
    workers: int | None = None,
    longest_round: int = LONGEST_ROUND,
    most_shrunk: int = MOST_SHRUNK,
) -> AuditReport:
    """Safe in any thread; both callbacks are called in that thread. The report does not depend on `workers`."""
    rounds, report, caught = list(_rounds(runs, seed, longest_round)), AuditReport(lesson.id), Catch()
    progress(0, runs)
    with shared_out(partial(_engage, lesson), worker_count(workers, len(rounds)), cancelled) as run:
        with closing(run(rounds)) as catches:
            for catch in catches:
                report.runs += catch.runs
                report.hazards += catch.hazards
                report.variations += catch.variations
                for flaw in catch.flaws.values():
                    caught.keep(flaw)
                progress(report.runs, runs)
                if cancelled():
                    break
        suspects, shrunk = _most_unlike_first(list(caught.flaws.values())), Catch()
        report.not_shrunk = max(0, len(suspects) - most_shrunk)
        with closing(run(suspects[:most_shrunk])) as catches:
            for suspect in suspects[:most_shrunk]:
                # Once it has been stopped, what is left is reported as it was met.
                done = None if cancelled() else next(catches, None)
                shrunk.keep(next(iter(done.flaws.values())) if done else suspect)
    report.flaws = sorted(shrunk.flaws.values(), key=lambda flaw: (flaw.symptom.kind, flaw.symptom.what))
    report.cancelled = cancelled()
    return report


def _rounds(runs: int, seed: int, longest: int) -> Iterator[Round]:
    """An even number of them, each on the next variation of the lesson."""
    count = min(runs, 2 * -(-runs // (2 * longest)))
    return (Round(seed + index, seed, (runs + count - 1 - index) // count) for index in range(count))


def _most_unlike_first(flaws: list[Flaw]) -> list[Flaw]:
    """One of each symptom, then a second of each, and so on."""
    met, ranked = Counter[tuple[FlawKind, str]](), []
    for flaw in sorted(flaws, key=lambda flaw: len(flaw.steps)):
        met[flaw.symptom.kind, flaw.symptom.what] += 1
        ranked.append((met[flaw.symptom.kind, flaw.symptom.what], flaw))
    return [flaw for _, flaw in sorted(ranked, key=lambda entry: entry[0])]


def _engage(lesson: Lesson, cancelled: Cancelled) -> Callable[[Round | Flaw], Catch]:
    start = partial(Attempt, lesson)

    def work(job: Round | Flaw) -> Catch:
        if isinstance(job, Round):
            return RoundPlayer(start, job).play(cancelled)
        catch = Catch()
        # One that its script does not show is a fault of the audit's own, and is reported as it was met.
        catch.keep(Shrinker(start, cancelled).shrunk(job) or job)
        return catch

    return work
