"""What the audit looks for in a run, and the script that shows it."""

import traceback
from collections.abc import Hashable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePath

from signalbox.audit.playthrough import SECOND_MS, Timed
from signalbox.i18n import Text, text
from signalbox.railway.commands import Dictate, GiveOrders, InjectFault, Later
from signalbox.railway.events import Hazard
from signalbox.railway.script.writing import as_line, as_script
from signalbox.rules.findings import Finding
from signalbox.training.attempt import Attempt

HIDDEN_FAULT = "hidden-fault"


class FlawKind(StrEnum):
    """The values are keys of the command's JSON."""

    UNEXPLAINED = "unexplained"
    UNFAIR = "unfair"
    CRASH = "crashes"

    @property
    def label(self) -> Text:
        return {
            FlawKind.UNEXPLAINED: text("Unexplained"),
            FlawKind.UNFAIR: text("Unfair"),
            FlawKind.CRASH: text("Crash"),
        }[self]


@dataclass(frozen=True, slots=True)
class Symptom:
    kind: FlawKind
    what: str
    """A kind of hazard, a rule's id or the place of a crash. It is what a shorter script must still show."""
    message: Text
    time_ms: int


@dataclass(frozen=True, slots=True)
class Flaw:
    symptom: Symptom
    seed: int
    steps: tuple[Timed, ...]
    end_ms: int
    how: tuple[str, ...]
    """The slips or the variation that brought it about."""

    @property
    def likeness(self) -> Hashable:
        """Equal for flaws that are probably one and the same."""
        return self.symptom.kind, self.symptom.what, self.how

    @property
    def actions(self) -> str:
        return as_script(self.steps, self.end_ms) + "finish\n"

    def script(self, lesson: str) -> str:
        symptom = self.symptom
        why = " ".join(str(symptom.message).split())
        found = f"{symptom.kind} {symptom.what} at {symptom.time_ms / SECOND_MS:g} s"
        return f"# lesson: {lesson} seed {self.seed}\n# found: {found}\n# why: {why}\n{self.actions}"


def verbs_of(steps: tuple[Timed, ...]) -> tuple[str, ...]:
    """What was done, without where or when."""
    verbs = set()
    for _, step in steps:
        step = step.command if isinstance(step, Later) else step
        verb, *words = as_line(step).split()
        if isinstance(step, InjectFault) or verb == "key":
            verb = f"{verb} {words[0]}"
        verbs.add("m40" if isinstance(step, GiveOrders | Dictate) else verb)
    return tuple(sorted(verbs - {"confirm", "unseal"}))


def unexplained(attempt: Attempt) -> Symptom | None:
    """The first hazard with no cause; or, in a pass, one that the trainee caused."""
    if not attempt.railway.journal.entries_of(Hazard):
        return None
    for time_ms, hazard, cause in causes(attempt):
        if cause is None:
            why = text("{hazard} No finding and no hidden fault explains it.", hazard=hazard.message)
            return Symptom(FlawKind.UNEXPLAINED, hazard.kind, why, time_ms)
    for time_ms, hazard, cause in causes(attempt):
        if cause != HIDDEN_FAULT and attempt.finished and attempt.result().passed:
            why = text("{hazard} The trainee caused it, and passes all the same.", hazard=hazard.message)
            return Symptom(FlawKind.UNEXPLAINED, f"passed-{hazard.kind}", why, time_ms)
    return None


def causes(attempt: Attempt) -> list[tuple[int, Hazard, str | None]]:
    found: list[tuple[int, Hazard, str | None]] = []
    struck_ms = [ms for ms, step in attempt.log if isinstance(step, InjectFault | Later)]
    for time_ms, hazard in attempt.railway.journal.entries_of(Hazard)[:1]:
        grave = [f.rule.id for f in attempt.findings if f.severity != "minor" and f.time_ms <= time_ms]
        sudden = any(0 <= time_ms - ms < 60_000 for ms in struck_ms) or any(
            isinstance(s, Later) for _, s in attempt.log
        )
        found.append((time_ms, hazard, grave[-1] if grave else HIDDEN_FAULT if sudden else None))
    return found


def unfair(finding: Finding) -> Symptom:
    why = text("A lawful way of working loses points: {finding}", finding=finding.message)
    return Symptom(FlawKind.UNFAIR, finding.rule.id, why, finding.time_ms)


def crash(error: Exception, time_ms: int) -> Symptom:
    frames = traceback.extract_tb(error.__traceback__)
    # Where a runaway recursion happens to hit the limit says nothing about it.
    frame = frames[len(frames) // 2 if isinstance(error, RecursionError) else -1]
    place = PurePath(frame.filename).stem + ("" if isinstance(error, RecursionError) else f".{frame.name}")
    why = text("The program fails, with {error}.", error=repr(error))
    if any("demonstrator" in PurePath(frame.filename).parts for frame in frames):
        why = text("A hint asked for before the last line makes the program fail, with {error}.", error=repr(error))
    return Symptom(FlawKind.CRASH, f"{type(error).__name__}-in-{place}", why, time_ms)
