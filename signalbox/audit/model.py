"""A whole attempt that earned full marks, to be varied."""

from bisect import bisect_right
from collections.abc import Callable

from signalbox.audit.checkpoint import Checkpoint, Constants
from signalbox.audit.trial import Timed, Trial
from signalbox.railway.commands import SceneCommand
from signalbox.railway.events import Event, PostPassed, ShuntDone, TrainLeft, TrainStopped
from signalbox.training.attempt import Attempt

SAME_TIME_MS = 1000


class ModelAnswer:
    def __init__(self, played: Attempt, constants: Constants, watch: Callable[[Trial], object]) -> None:
        """The attempt is played again, with `watch` looking on."""
        self.steps: list[Timed] = played.log
        self.end_ms = played.now_ms
        added = any(isinstance(step, SceneCommand) for _, step in self.steps)
        self.has_faults = added or bool(played.lesson and played.lesson.entries.faults)
        self._movements = _movements(played)
        trial = Trial(played.afresh(), watch)
        watch(trial)
        self._checkpoints = [Checkpoint(trial.attempt, constants)]
        self._times_ms = [0]
        self._refusals = [0]
        for time_ms, command in self.steps:
            trial.wait_until(time_ms)
            trial.do(command)
            self._checkpoints.append(Checkpoint(trial.attempt, constants))
            self._times_ms.append(time_ms)
            self._refusals.append(trial.refusals)
        trial.wait_until(self.end_ms)

    def after(self, count: int) -> Trial:
        """At the instant when this many of its steps have been taken."""
        trial = Trial(self._checkpoints[count].copy())
        trial.refusals = self._refusals[count]
        return trial

    def before(self, index: int) -> Trial:
        """At the instant of a step, which has not been taken."""
        trial = self.after(index)
        trial.wait_until(self.steps[index][0])
        return trial

    def is_matched_by(self, trial: Trial) -> bool:
        """Whether all has moved as it did here, with nothing more refused."""
        theirs = _movements(trial.attempt)
        ours = [(time_ms, event) for time_ms, event in self._movements if time_ms <= trial.now_ms]
        return (
            trial.refusals <= self._refusals[bisect_right(self._times_ms, trial.now_ms) - 1]
            and len(ours) == len(theirs)
            and all(a[1] == b[1] and abs(a[0] - b[0]) <= SAME_TIME_MS for a, b in zip(ours, theirs, strict=True))
        )


def _movements(attempt: Attempt) -> list[tuple[int, Event]]:
    entries = attempt.railway.journal.entries
    return [entry for entry in entries if isinstance(entry[1], PostPassed | TrainStopped | TrainLeft | ShuntDone)]
