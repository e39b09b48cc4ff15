"""The console's own run of what a desk reports. Its score comes from here, and never from the desk."""

from collections import deque
from collections.abc import Callable, Sequence

from signalbox.classroom import limits
from signalbox.classroom.messages import ProtocolViolation, RefusalReason, Report
from signalbox.classroom.reading import Reader, orders_in
from signalbox.interlocking.commands import Refusal
from signalbox.railway.commands import Command, SceneCommand
from signalbox.records.transcript import Action, as_actions
from signalbox.rules.findings import score
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import advise
from signalbox.training.review.replay import Done

STUCK_MS = 120_000
STUCK_REFUSALS = 3
GLANCE_MS = 20_000


class Mirror:
    """Reports are checked as they come, and played a step at a time, so that a long one holds up nobody."""

    def __init__(self, attempt: Attempt, orders: Sequence[str], look: Callable[[Done | None], None]) -> None:
        """`orders` is the console's own list, which grows. `look` is called after each event and each action."""
        self.attempt = attempt
        self.actions = list(as_actions(attempt.log))
        """All that have been accepted, played or not."""
        self.reached_ms = attempt.now_ms
        self.handed_in = attempt.finished
        self.delivered = len(orders_in(attempt))
        self.refusals: dict[int, Refusal] = {}
        """By their place in the log."""
        self.last_report: Report | None = None
        self.revision = 0
        """It rises whenever the panel may look different."""
        self._orders, self._look = orders, look
        self._reader = Reader(attempt)
        self._characters = sum(len(action.line) for action in self.actions)
        self._unplayed: deque[tuple[int, Command]] = deque()
        self._refused_in_a_row = 0
        self._glanced_ms = attempt.now_ms
        self._wanted_since_ms: int | None = None

    @property
    def behind(self) -> bool:
        attempt = self.attempt
        return not attempt.finished and (bool(self._unplayed) or attempt.now_ms < self.reached_ms or self.handed_in)

    @property
    def stuck(self) -> bool:
        """She is refused again and again, or has long done nothing while the demonstrator would have acted."""
        idle = self._wanted_since_ms is not None and self.attempt.now_ms - self._wanted_since_ms >= STUCK_MS
        return not self.attempt.finished and (idle or self._refused_in_a_row >= STUCK_REFUSALS)

    @property
    def disagrees(self) -> bool:
        """The desk claims another score for the same instant, so it is not running the same program."""
        report, attempt = self.last_report, self.attempt
        if report is None or report.score is None or self.behind:
            return False
        same_instant = (report.reached_ms, report.finished) == (attempt.now_ms, attempt.finished)
        return same_instant and report.score != score(attempt.findings, attempt.rules.figures)

    def take(self, report: Report) -> None:
        """What it has had already is passed over. Raises ProtocolViolation, keeping the actions before the bad one."""
        if self.handed_in:
            return
        if report.first > len(self.actions) or report.reached_ms > (self.attempt.end_ms or limits.LONGEST_RUN_MS):
            raise ProtocolViolation(RefusalReason.FORBIDDEN)
        for number, action in enumerate(map(Action._make, report.actions), report.first):
            if number >= len(self.actions):
                self._accept(action, report.reached_ms)
            elif action != self.actions[number]:
                raise ProtocolViolation(RefusalReason.FORBIDDEN)
        self.reached_ms = max(self.reached_ms, report.reached_ms)
        self.handed_in, self.last_report = report.finished, report

    def step(self) -> None:
        """One event of the railway's, or one action."""
        attempt = self.attempt
        goal_ms = self._unplayed[0][0] if self._unplayed else self.reached_ms
        due_ms = attempt.railway.next_event_ms()
        if attempt.now_ms < goal_ms:
            stirs = due_ms is not None and due_ms <= goal_ms
            attempt.advance_to(min(goal_ms if due_ms is None else due_ms, goal_ms))
            self.revision += stirs
            if stirs:
                self._look(None)
        elif self._unplayed:
            self._play(self._unplayed.popleft()[1])
        elif self.handed_in:
            attempt.finish()
        if attempt.finished:
            self.handed_in = True
            self.revision += 1
        elif not self.behind and attempt.now_ms >= self._glanced_ms + GLANCE_MS:
            self._glance()

    def _accept(self, action: Action, reached_ms: int) -> None:
        if not self.reached_ms <= action.time_ms <= reached_ms:
            raise ProtocolViolation(RefusalReason.FORBIDDEN)
        ordered = self.delivered < len(self._orders) and action.line == self._orders[self.delivered]
        characters = self._characters + len(action.line)
        if not ordered and over_the_limit(len(self.actions) - self.delivered + 1, characters):
            raise ProtocolViolation(RefusalReason.TOO_LARGE)
        try:
            command = self._reader.read(action.line)
        except ValueError:
            raise ProtocolViolation(RefusalReason.MALFORMED) from None
        if isinstance(command, SceneCommand) and not ordered:
            # Reading it may have taught the reader the name of a train that will never be.
            self._reader = Reader(self.attempt, self._orders[: self.delivered])
            raise ProtocolViolation(RefusalReason.FORBIDDEN)
        self.delivered += ordered
        self._characters, self.reached_ms = characters, action.time_ms
        self.actions.append(action)
        self._unplayed.append((action.time_ms, command))

    def _play(self, command: Command) -> None:
        refusal = self.attempt.execute(command)
        self._look((command, refusal))
        self.revision += 1
        if refusal:
            self.refusals[len(self.attempt.log) - 1] = refusal
        if not isinstance(command, SceneCommand):
            self._refused_in_a_row = self._refused_in_a_row + 1 if refusal else 0
            self._wanted_since_ms = self._wanted_since_ms if refusal else None

    def _glance(self) -> None:
        self._glanced_ms = self.attempt.now_ms
        if advise(self.attempt).command is None:
            self._wanted_since_ms = None
        elif self._wanted_since_ms is None:
            self._wanted_since_ms = self.attempt.now_ms


def over_the_limit(actions: int, characters: int) -> bool:
    return actions > limits.MOST_ACTIONS or characters > limits.MOST_SCRIPT_CHARACTERS
