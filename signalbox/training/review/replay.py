"""Playing an attempt again from its log, and going to any instant of it."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from signalbox.interlocking.commands import Refusal
from signalbox.railway.commands import Command
from signalbox.training.attempt import Attempt
from signalbox.training.review.runs import Runs
from signalbox.training.review.snapshot import AttemptSnapshot
from signalbox.training.review.timeline import Timeline

# A seek plays at most this many events, however long the attempt is.
STEPS_A_SNAPSHOT = 20

Log = Sequence[tuple[int, Command]]
Done = tuple[Command, Refusal | None]


class Played(NamedTuple):
    """How an attempt went."""

    log: Log
    end_ms: int
    finished: bool

    @staticmethod
    def of(attempt: Attempt) -> "Played":
        return Played(tuple(attempt.log), attempt.now_ms, attempt.finished)


def steps(attempt: Attempt, log: Log, until_ms: int) -> Iterator[Done | None]:
    """Go on along a log, pausing after each action and, with None, after each event of the railway's own."""
    for time_ms, command in log[len(attempt.log) :]:
        if time_ms > until_ms or attempt.finished:
            break
        yield from _events(attempt, time_ms)
        yield command, attempt.execute(command)
    yield from _events(attempt, until_ms)


def _events(attempt: Attempt, until_ms: int) -> Iterator[None]:
    while not attempt.finished and (due_ms := attempt.railway.next_event_ms()) is not None and due_ms <= until_ms:
        attempt.advance_to(due_ms)
        yield None
    attempt.advance_to(until_ms)


def play(attempt: Attempt, log: Log, until_ms: int) -> Attempt:
    for _ in steps(attempt, log, until_ms):
        pass
    return attempt


def branch(fresh: Attempt, played: Played, time_ms: int) -> Attempt:
    """Play it up to that instant. The actions of the instant are left out, so that she can do otherwise."""
    latest_ms = played.end_ms if fresh.end_ms is None else min(played.end_ms, fresh.end_ms - 1)
    time_ms = min(max(time_ms, 0), latest_ms)
    return play(fresh, [action for action in played.log if action[0] < time_ms], time_ms)


def runs_so_far(attempt: Attempt) -> Runs:
    """How the trains of a live attempt have run. Call `look` on it after each change from now on."""
    runs, again = Runs(attempt.railway), attempt.afresh()
    runs.look(again.railway)
    for _ in steps(again, attempt.log, attempt.now_ms):
        runs.look(again.railway)
    return runs


class Replay:
    """An attempt as far as it has got. The attempt itself is left alone."""

    def __init__(self, attempt: Attempt, played: Played | None = None) -> None:
        """Told how it was played, it needs the attempt only as it began."""
        played = played or Played.of(attempt)
        self.log = played.log
        self.end_ms = played.end_ms
        self.whole = whole = attempt.afresh()
        """Played to the end."""
        self.timeline = Timeline()
        self._snapshots = [AttemptSnapshot(whole)]
        self.timeline.look(whole, None)
        for count, done in enumerate(steps(whole, self.log, self.end_ms), 1):
            self.timeline.look(whole, done)
            if count % STEPS_A_SNAPSHOT == 0 and not whole.finished:
                self._snapshots.append(AttemptSnapshot(whole))
        if played.finished:
            whole.finish()
            self.timeline.look(whole, None)
        self.shown = self._snapshots[0].copy()
        """At the instant last sought. A seek may put another object here."""
        self.seek(0)

    def seek(self, time_ms: int) -> Attempt:
        """With every action of that instant done."""
        time_ms = min(max(time_ms, 0), self.end_ms)
        nearest = self._snapshots[bisect_right(self._snapshots, time_ms, key=lambda snapshot: snapshot.time_ms) - 1]
        if not nearest.time_ms <= self.shown.now_ms <= time_ms:
            self.shown = nearest.copy()
        play(self.shown, self.log, time_ms)
        if time_ms == self.end_ms and self.whole.finished:
            self.shown.finish()
        return self.shown

    def before_action(self, index: int) -> Attempt:
        """A copy of its own, as things stood when that action of the log was about to be given."""
        nearest = self._snapshots[bisect_right(self._snapshots, index, key=lambda snapshot: snapshot.actions) - 1]
        return play(nearest.copy(), self.log[:index], self.log[index][0])
