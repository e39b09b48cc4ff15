"""What a trainee's attempts say about each rule, and what she should do next."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from signalbox.layout.loading import Layout
from signalbox.rules.catalogue import RULES, Rule
from signalbox.training.drafting import topics_for
from signalbox.training.lesson import Lesson
from signalbox.training.topics import RULES_OF, Difficulty, Topic

MASTERED = 0.75
# How much of a miss is left after each later attempt.
FADING = 0.9


class Trial(NamedTuple):
    """What one finished attempt shows."""

    layout: str
    kept: Sequence[str]
    missed: Sequence[str]


@dataclass(slots=True)
class Mastery:
    rule: Rule
    level: float = 0.0
    """From 0 to 1. Keeping the rule takes it half way up to 1, and missing it halves it."""
    kept: int = 0
    missed: int = 0
    urgency: float = 0.0
    """The misses since it was last mastered, each fading with age: high if they are many, or recent."""
    missed_at: str = ""
    """The layout of the latest miss."""

    @property
    def mastered(self) -> bool:
        return self.level >= MASTERED


def mastery_of(trials: Sequence[Trial]) -> dict[str, Mastery]:
    """Every rule, in the catalogue's order. The trials come oldest first."""
    rules: dict[str, Mastery] = {name: Mastery(rule) for name, rule in RULES.items()}
    for age, trial in zip(range(len(trials) - 1, -1, -1), trials, strict=True):
        for name in trial.kept:
            if known := rules.get(name):
                known.kept += 1
                known.level = (known.level + 1) / 2
                if known.level >= MASTERED:
                    known.urgency = 0
        for name in trial.missed:
            if known := rules.get(name):
                known.missed += 1
                known.level /= 2
                # However old, a miss that has not been made good is never quite forgotten.
                known.urgency += FADING ** min(age, 100)
                known.missed_at = trial.layout
    return rules


def weakest(rules: Iterable[Mastery]) -> list[Mastery]:
    """Those missed and not mastered since, the most pressing first."""
    return sorted((known for known in rules if known.urgency), key=lambda known: -known.urgency)


def in_order_of_need(rules: Iterable[Mastery]) -> list[Mastery]:
    """The pressing ones, then those that she is learning or has mastered, then those not yet tried."""
    return sorted(rules, key=lambda known: (-known.urgency, not (known.kept or known.missed), known.level))


@dataclass(frozen=True, slots=True)
class Revision:
    """Either a drill, or a lesson to take again for a rule that no drill exercises."""

    rules: tuple[Rule, ...]
    layout: Layout
    topic: Topic | None = None
    difficulty: Difficulty = Difficulty.EASY
    lesson: Lesson | None = None


def next_lesson(course: Sequence[Lesson], passed: Iterable[str], latest: str = "") -> Lesson | None:
    """The one that she took last, until it is passed. Then, counting round from it, the core path before the rest."""
    done, start = set(passed), next((index for index, lesson in enumerate(course) if lesson.id == latest), 0)
    left = (lesson for lesson in (*course[start:], *course[:start]) if lesson.id not in done)
    return min(left, key=lambda lesson: (lesson.id != latest, not lesson.entries.core), default=None)


def revision(rules: Iterable[Mastery], course: Sequence[Lesson], stations: Sequence[Layout]) -> Revision | None:
    """For the most pressing rule that there is anything for, at the station where she missed it if that will do."""
    weak = weakest(rules)
    for worst in weak:
        topics = [topic for topic, exercised in RULES_OF.items() if worst.rule.id in exercised]
        topics.sort(key=lambda topic: -sum(known.urgency for known in weak if known.rule.id in RULES_OF[topic]))
        handiest = sorted(stations, key=lambda layout: (layout.id != worst.missed_at, len(layout.plan.switchables)))
        for topic in topics:
            if layout := next((layout for layout in handiest if topic in topics_for(layout)), None):
                covered = tuple(known.rule for known in weak if known.rule.id in RULES_OF[topic])
                return Revision(covered, layout, topic, Difficulty.MEDIUM if worst.level >= 0.5 else Difficulty.EASY)
        if lesson := next((lesson for lesson in course if worst.rule.id in lesson.entries.rules), None):
            return Revision((worst.rule,), lesson.layout, lesson=lesson)
    return None
