"""A whole attempt that earned full marks, to be varied."""

from bisect import bisect_right
from collections.abc import Callable

from signalbox.audit.playthrough import Playthrough, Timed
from signalbox.railway.commands import SceneCommand
from signalbox.railway.events import Event, PostPassed, ShuntDone, TrainLeft, TrainStopped
from signalbox.training.attempt import Attempt
from signalbox.training.review.snapshot import AttemptSnapshot

SAME_TIME_MS = 1000


class ModelAnswer:
    def __init__(self, played: Attempt, watch: Callable[[Playthrough], object]) -> None:
        """The attempt is played again, with `watch` looking on."""
        self.steps: list[Timed] = played.log
        self.end_ms = played.now_ms
        added = any(isinstance(step, SceneCommand) for _, step in self.steps)
        self.has_faults = added or bool(played.lesson and played.lesson.entries.faults)
        self._movements = _movements(played)
        run = Playthrough(played.afresh(), watch)
        self._snapshots = [AttemptSnapshot(run.attempt)]
        self._before: dict[int, AttemptSnapshot] = {}
        self._times_ms = [0]
        self._refusals = [0]
        for time_ms, command in self.steps:
            if time_ms > run.now_ms or len(self._snapshots) == 1:
                run.wait_until(time_ms)
                watch(run)
            run.do(command)
            self._snapshots.append(AttemptSnapshot(run.attempt))
            self._times_ms.append(time_ms)
            self._refusals.append(run.refusals)
        run.wait_until(self.end_ms)

    def after(self, count: int) -> Playthrough:
        """At the instant when this many of its steps have been taken."""
        return Playthrough(self._snapshots[count].copy(), refusals=self._refusals[count])

    def before(self, index: int) -> Playthrough:
        """At the instant of a step, which has not been taken."""
        if index not in self._before:
            run = self.after(index)
            run.wait_until(self.steps[index][0])
            self._before[index] = AttemptSnapshot(run.attempt)
        return Playthrough(self._before[index].copy(), refusals=self._refusals[index])

    def is_matched_by(self, run: Playthrough) -> bool:
        """Whether all has moved as it did here, with nothing more refused."""
        theirs = _movements(run.attempt)
        ours = [(time_ms, event) for time_ms, event in self._movements if time_ms <= run.now_ms]
        return (
            run.refusals <= self._refusals[bisect_right(self._times_ms, run.now_ms) - 1]
            and len(ours) == len(theirs)
            and all(a[1] == b[1] and abs(a[0] - b[0]) <= SAME_TIME_MS for a, b in zip(ours, theirs, strict=True))
        )


def _movements(attempt: Attempt) -> list[tuple[int, Event]]:
    entries = attempt.railway.journal.entries
    return [entry for entry in entries if isinstance(entry[1], PostPassed | TrainStopped | TrainLeft | ShuntDone)]
