"""What the audit looks for in a run, and the script that shows it."""

import traceback
from collections.abc import Hashable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import PurePath

from signalbox.audit.playthrough import SECOND_MS, Playthrough, Timed
from signalbox.i18n import Text, text
from signalbox.railway.commands import (
    Dictate,
    GiveOrders,
    ImposeSlowdown,
    InjectFault,
    Later,
    PlaceObstacle,
    PlaceShunt,
    PlaceTrain,
)
from signalbox.railway.script.writing import as_line, as_script
from signalbox.rules.findings import Finding
from signalbox.training.attempt import Attempt
from signalbox.training.causes import HIDDEN_FAULT

PASSED = "passed-"
SURPRISES = InjectFault | Later | PlaceTrain | PlaceShunt | PlaceObstacle | ImposeSlowdown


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


def unexplained(run: Playthrough) -> Symptom | None:
    """A blunder with no grave finding; the first hazard with no cause; or, in a pass, one that the trainee caused."""
    attempt = run.attempt
    if run.blunders.first and not run.charged:
        time_ms, blunder, mover = run.blunders.first
        why = text("{blunder} No serious or critical finding was made.", blunder=blunder.message(mover))
        return Symptom(FlawKind.UNEXPLAINED, blunder.value, why, time_ms)
    for traced in attempt.hazards():
        kind, message = traced.hazard.kind.value, traced.hazard.message
        if traced.cause is None or (traced.cause == HIDDEN_FAULT and not _could_hide_a_fault(attempt)):
            why = text("{hazard} No finding and no hidden fault explains it.", hazard=message)
            return Symptom(FlawKind.UNEXPLAINED, kind, why, traced.time_ms)
        if traced.cause != HIDDEN_FAULT and attempt.result().passed:
            why = text("{hazard} The trainee caused it, and passes all the same.", hazard=message)
            return Symptom(FlawKind.UNEXPLAINED, PASSED + kind, why, traced.time_ms)
    return None


def _could_hide_a_fault(attempt: Attempt) -> bool:
    """Whether anything at all has come from outside that could take the desk by surprise."""
    entries = attempt.lesson.entries if attempt.lesson else None
    inherited = entries and (
        entries.faults
        or entries.obstacles
        or entries.slowdowns
        or any(r.under_way for shunt in entries.shunts for r in shunt.requests)
    )
    return bool(inherited) or any(isinstance(step, SURPRISES) for _, step in attempt.log)


def unfair(finding: Finding) -> Symptom:
    why = text("A lawful way of working loses points: {finding}", finding=finding.message)
    return Symptom(FlawKind.UNFAIR, finding.rule.id, why, finding.time_ms)


def is_the_audit_s_own(error: Exception) -> bool:
    return PurePath(traceback.extract_tb(error.__traceback__)[-1].filename).parent == PurePath(__file__).parent


def crash(error: Exception, time_ms: int) -> Symptom:
    frames = traceback.extract_tb(error.__traceback__)
    # Where a runaway recursion happens to hit the limit says nothing about it.
    frame = frames[len(frames) // 2 if isinstance(error, RecursionError) else -1]
    place = PurePath(frame.filename).stem + ("" if isinstance(error, RecursionError) else f".{frame.name}")
    why = text("The program fails, with {error}.", error=repr(error))
    if any("demonstrator" in PurePath(frame.filename).parts for frame in frames):
        why = text("A hint asked for before the last line makes the program fail, with {error}.", error=repr(error))
    return Symptom(FlawKind.CRASH, f"{type(error).__name__}-in-{place}", why, time_ms)
