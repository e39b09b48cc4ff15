"""One run of the audit: an attempt, and the ways of playing on."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from signalbox.audit.blunders import BlunderWatch
from signalbox.audit.movers import movers
from signalbox.railway.commands import Command
from signalbox.railway.railway import Railway
from signalbox.rules.catalogue import Severity
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import advise

SECOND_MS = 1000
STRIDE_MS = 20_000
"""How often whoever watches a run gets a look, while nothing is done."""
IDLE_GLANCE_MS = 30_000

Timed = tuple[int, Command]


class Habits(NamedTuple):
    """How the demonstrator works in a run."""

    glance_ms: int = 12_000
    """It looks at the desk no more often than this, while it has nothing to do."""
    pace_ms: int = 0
    alter: Callable[[Command], Iterable[Command]] = lambda command: (command,)


class Playthrough:
    def __init__(
        self, attempt: Attempt, watch: Callable[["Playthrough"], object] = lambda run: None, refusals: int = 0
    ) -> None:
        """`watch` is called before each stride of time."""
        self.attempt = attempt
        self.refusals = refusals
        self.blunders = BlunderWatch.of(attempt.railway)
        self.watch = watch

    @property
    def railway(self) -> Railway:
        return self.attempt.railway

    @property
    def now_ms(self) -> int:
        return self.attempt.now_ms

    @property
    def charged(self) -> bool:
        return any(finding.severity is not Severity.MINOR for finding in self.attempt.findings_so_far())

    def do(self, command: Command) -> bool:
        """Whether it was accepted."""
        accepted = self.attempt.execute(command) is None
        self.refusals += not accepted
        return accepted

    def wait_until(self, time_ms: int) -> None:
        while self.now_ms < time_ms and not self.attempt.finished:
            self._stride(time_ms)

    def follow(self, steps: Iterable[Timed], until_ms: int) -> None:
        """Keep to a plan, whatever happens. A step that is overdue is taken at once."""
        for time_ms, command in steps:
            if time_ms > until_ms or self.attempt.finished:
                break
            self.wait_until(time_ms)
            self.do(command)
        self.wait_until(until_ms)

    def coast(self, until_ms: int) -> None:
        """Do nothing, until nothing more can come of what has been done."""
        was_quiet = False
        while self.now_ms < until_ms and not self.attempt.finished:
            if (quiet := self._is_quiet()) and was_quiet:
                return
            was_quiet = quiet
            self._stride(min(until_ms, self.now_ms + STRIDE_MS))

    def carry_on(self, until_ms: int, habits: Habits) -> None:
        """Let the demonstrator work."""
        tried: frozenset[Command] = frozenset()
        while self.now_ms < until_ms and not self.attempt.finished:
            if command := advise(self.attempt, tried).command:
                tried |= {command}
                for done in habits.alter(command):
                    self.do(done)
                self.wait_until(min(until_ms, self.now_ms + habits.pace_ms))
            else:
                tried = frozenset()
                due_ms = min(self._next_change_ms(until_ms), self.now_ms + IDLE_GLANCE_MS)
                self.wait_until(min(until_ms, max(due_ms, self.now_ms + habits.glance_ms)))

    def _is_quiet(self) -> bool:
        """Nobody is on the way to do anything, and whatever moves is alone, under signals and on a sound plant."""
        railway = self.railway
        if (
            railway.staff.errands
            or railway.field.running_until_ms
            or railway.lineside.blockages
            or railway.lineside.slowdowns
        ):
            return False
        moving = [mover for mover in movers(railway) if not mover.rake.at_rest]
        ordered = {form.train for _, form in railway.forms}
        return len(moving) < 2 and not any(
            mover.name in ordered or mover.by_hand or any(fault.item in mover.items for fault in railway.field.faults)
            for mover in moving
        )

    def _stride(self, until_ms: int) -> None:
        self.watch(self)
        self.attempt.advance_to(min(until_ms, max(self.now_ms + STRIDE_MS, self._next_change_ms(until_ms))))

    def _next_change_ms(self, or_ms: int) -> int:
        """On a whole second, as a person's script would have it."""
        return -(-(self.railway.next_event_ms() or or_ms) // SECOND_MS) * SECOND_MS
