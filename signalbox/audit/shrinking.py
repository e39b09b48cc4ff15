"""Playing a flaw's script from the start, as `grade` does, and cutting it down to what the flaw needs."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from signalbox.audit.flaws import PASSED, Flaw, FlawKind, Symptom, crash, unexplained, unfair, verbs_of
from signalbox.audit.playthrough import SECOND_MS, Playthrough, Timed
from signalbox.files.errors import InputError
from signalbox.railway.commands import Command, Dictate, GiveOrders, Later
from signalbox.railway.script.writing import as_script
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import advise
from signalbox.training.playing import Player
from signalbox.workers import Cancelled

MOST_REPLAYS = 150


@dataclass(slots=True)
class Shrinker:
    start: Callable[[int], Attempt]
    """Given a seed."""
    cancelled: Cancelled
    _replays: int = 0

    def shrunk(self, flaw: Flaw) -> Flaw | None:
        """None if its script does not show it."""
        self._replays = 0
        if (best := self.shown(flaw)) is None:
            return None
        if flaw.symptom.kind is FlawKind.UNFAIR:
            # With a step left out it might no longer be lawful, so it is only cut short.
            return best
        size = max(1, len(best.steps) // 2)
        while True:
            before = len(best.steps)
            best = self._without(best, size)
            if size == 1 and len(best.steps) == before:
                break
            size = max(1, size // 2)
        for index in range(len(best.steps)):
            best = self._simplified(best, index)
        return replace(best, how=verbs_of(best.steps))

    def _without(self, flaw: Flaw, size: int) -> Flaw:
        """Each stretch of this many steps is left out in turn. The others keep their times."""
        end = len(flaw.steps)
        while end > 0:
            begin = max(0, end - size)
            flaw = self._try(flaw, flaw.steps[:begin] + flaw.steps[end:]) or flaw
            end = min(begin, len(flaw.steps))
        return flaw

    def _simplified(self, flaw: Flaw, index: int) -> Flaw:
        for time_ms, step in flaw.steps[index : index + 1]:
            for simpler in _simpler(step):
                if found := self._try(flaw, (*flaw.steps[:index], (time_ms, simpler), *flaw.steps[index + 1 :])):
                    return self._simplified(found, index)
        return flaw

    def _try(self, flaw: Flaw, steps: tuple[Timed, ...]) -> Flaw | None:
        self._replays += 1
        return None if self._replays > MOST_REPLAYS or self.cancelled() else self.shown(replace(flaw, steps=steps))

    def shown(self, flaw: Flaw) -> Flaw | None:
        """The flaw as its script shows it, ending as soon as it has."""
        symptom = self._symptom(flaw)
        if symptom is None or (symptom.kind, symptom.what) != (flaw.symptom.kind, flaw.symptom.what):
            return None
        if symptom.what.startswith(PASSED):
            return replace(flaw, symptom=symptom)
        end_ms = min(flaw.end_ms, -(-symptom.time_ms // SECOND_MS) * SECOND_MS)
        return replace(flaw, symptom=symptom, steps=tuple(s for s in flaw.steps if s[0] <= end_ms), end_ms=end_ms)

    def _symptom(self, flaw: Flaw) -> Symptom | None:
        run, kind = Playthrough(self.start(flaw.seed)), flaw.symptom.kind
        attempt = run.attempt
        try:
            Player(attempt).play_through(as_script(flaw.steps, flaw.end_ms))
            if kind is FlawKind.CRASH and not attempt.finished:
                advise(attempt)
            attempt.finish()
            if kind is FlawKind.UNFAIR:
                same = (finding for finding in attempt.findings if finding.rule.id == flaw.symptom.what)
                return next((unfair(finding) for finding in same if finding.time_ms >= flaw.symptom.time_ms), None)
            return unexplained(run)
        except InputError:
            return None  # It names a train or shunt whose own line has been left out.
        except Exception as error:
            return crash(error, attempt.now_ms)


def _simpler(step: Command) -> Iterator[Command]:
    if isinstance(step, Later):
        yield step.command
    elif isinstance(step, Dictate):
        yield from (Dictate(form) for form in _simpler(step.form) if isinstance(form, GiveOrders))
    elif isinstance(step, GiveOrders) and len(step.orders) > 1:
        yield from (replace(step, orders=tuple(o for o in step.orders if o != order)) for order in step.orders)
