"""What the store holds, as plain data."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import NamedTuple, cast

from signalbox.i18n import Prose, Text, text, tr
from signalbox.rules.catalogue import rule_named
from signalbox.rules.findings import Finding
from signalbox.rules.rule import Rule, RuleId, Severity
from signalbox.training.modes import Assistance, Mode

LONGEST_NAME = 200


def tidy_name(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split())


def verdict_of(passed: bool, unjudged: bool) -> Text:
    return text("Not judged") if unjudged else text("Passed") if passed else text("Not passed")


class State(StrEnum):
    OPEN = "open"
    """Being played, or waiting to be resumed."""
    FINISHED = "finished"
    ABANDONED = "abandoned"


@dataclass(frozen=True, slots=True)
class Profile:
    id: int
    uid: str
    """The same on every computer. Two trainees may share a name."""
    name: str


@dataclass(frozen=True, slots=True)
class Circumstances:
    """How an attempt came to be made."""

    mode: Mode = Mode.PRACTICE
    session: str = ""
    """The class or session that it was part of."""
    hints: int = 0
    shown: bool = False
    """The demonstrator took a step for her."""
    branched_from: str | None = None
    """The uid of the attempt whose beginning it shares."""
    branched_at_ms: int | None = None
    drill: bool = False
    """Its lesson was generated."""

    @property
    def assistance(self) -> Assistance:
        return Assistance(self.mode, self.hints, self.shown)

    @property
    def own_work(self) -> bool:
        return not self.shown and self.branched_from is None


class Entry(NamedTuple):
    """One attempt, without its actions. `score` and `passed` are after any overruling."""

    id: int
    uid: str
    profile: int
    trainee: str
    lesson: str
    """Empty for free practice."""
    layout: str
    title: Prose
    station: str
    circumstances: Circumstances
    state: State
    started_s: int
    """Unix time."""
    reached_ms: int
    assessed_score: int
    """The assessor's own."""
    score: int
    pass_mark: int
    objectives_met: bool
    passed: bool
    reaction_ms: int | None
    taught: tuple[str, ...]
    """The rules that its lesson sets out to teach."""
    missed: tuple[str, ...]
    rule_settings: str = ""
    """The name of the school's settings that it was marked by; empty for the standard ones."""
    behaviour: int = 1
    """The version whose timings it runs at."""
    claimed_score: int | None = None
    """If it was handed in as a file, what that said."""
    unjudged: bool = False
    """There was a hazard that the program could not account for. It is neither passed nor failed."""
    scene_changed: bool = False

    @property
    def name(self) -> Prose | Text:
        return self.title if self.lesson else text("Free practice at {station}", station=self.station)

    @property
    def telling(self) -> bool:
        """Whether it says anything of her progress, for better or worse."""
        return not (self.unjudged or self.scene_changed)

    @property
    def counts_as_pass(self) -> bool:
        return self.passed and self.telling and bool(self.lesson) and self.circumstances.own_work

    @property
    def resumable(self) -> bool:
        """By the trainee alone. One that belongs to a class is taken up by joining the class again."""
        return self.state is State.OPEN and not self.circumstances.session

    @property
    def verdict(self) -> Text:
        if self.state is not State.FINISHED:
            return text("Not finished")
        if not self.passed or self.counts_as_pass:
            return verdict_of(self.passed, self.unjudged)
        if self.scene_changed:
            return text("Scene changed")
        return text("Done with help") if self.circumstances.shown else text("Practice ended")


class FindingKey(NamedTuple):
    """Names a finding in a way that outlasts a new rule finding something before it."""

    rule: str
    time_ms: int
    nth: int = 0
    """Among those of the same rule at the same instant."""


def finding_keys(findings: Iterable[Finding]) -> list[FindingKey]:
    seen: Counter[tuple[str, int]] = Counter()
    keys = []
    for finding in findings:
        place = (finding.rule.id, finding.time_ms)
        keys.append(FindingKey(*place, seen[place]))
        seen[place] += 1
    return keys


@dataclass(frozen=True, slots=True)
class KeptFinding:
    """A finding as it was given at the time."""

    key: FindingKey
    severity: Severity
    cost: int
    message: Prose
    fails: bool
    """Whether it fails the attempt by itself, whatever the score."""
    overruled: bool = False

    def as_finding(self) -> Finding:
        """With today's words for its rule."""
        name = text("{name}", name=self.key.rule)
        gone = text("This version of Signalbox has no such rule.")
        rule = rule_named(self.key.rule) or Rule(cast(RuleId, self.key.rule), self.severity, "—", name, gone, gone)
        return Finding(rule, self.severity, self.key.time_ms, text("{words}", words=self.message))


class Remark(StrEnum):
    COMMENT = "comment"
    BOOKMARK = "bookmark"
    OVERRULED = "overruled"
    REINSTATED = "reinstated"


@dataclass(frozen=True, slots=True)
class Annotation:
    kind: Remark
    time_ms: int
    words: str = ""
    """For an overruling, its reason."""
    author: str = ""
    finding: FindingKey | None = None
    score: int | None = None
    """What an overruling, or its undoing, left the score at."""
    written_s: int = 0
    id: int = 0


def as_comment(remark: Annotation) -> Annotation:
    """A ruling that is to be told of, but is to alter no score."""
    words = {
        Remark.OVERRULED: tr("Overruled: {words}", words=remark.words),
        Remark.REINSTATED: tr("Reinstated: {words}", words=remark.words),
    }.get(remark.kind)
    return replace(remark, kind=Remark.COMMENT, words=words, score=None) if words else remark


def overruled_keys(annotations: Iterable[Annotation]) -> dict[FindingKey, Annotation]:
    """The overrulings that still hold. The annotations come in the order in which they were written."""
    rulings = {a.finding: a for a in annotations if a.finding and a.kind in (Remark.OVERRULED, Remark.REINSTATED)}
    return {key: ruling for key, ruling in rulings.items() if ruling.kind is Remark.OVERRULED}
