"""An attempt's mark, and the one sum by which marks are reached."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from signalbox.i18n import text
from signalbox.railway.events import Accident
from signalbox.rules.findings import FULL_MARKS, Finding, cost
from signalbox.rules.rule import Severity
from signalbox.rules.settings import RuleSettings
from signalbox.training.causes import TracedHazard
from signalbox.training.objectives import Objective

UNJUDGED = text(
    "The program could not judge this attempt: there was a hazard for which it found no cause. It is neither passed "
    "nor failed. Please report it."
)
SCENE_CHANGED = text("Its own lines changed the lesson's scene, so it does not count toward progress.")


class Debit(NamedTuple):
    """What one finding does to the mark. Records keep these, so that overruling one needs no marking afresh."""

    cost: int
    fails: bool


def mark(
    debits: Iterable[Debit], objectives_cost: int, objectives_met: bool, pass_mark: int, unjudged: bool = False
) -> tuple[int, bool]:
    """The score, and whether it passes."""
    standing = list(debits)
    score = max(0, FULL_MARKS - objectives_cost - sum(debit.cost for debit in standing))
    return score, objectives_met and score >= pass_mark and not (unjudged or any(debit.fails for debit in standing))


@dataclass(frozen=True, slots=True)
class Result:
    pass_mark: int
    rules: RuleSettings
    findings: tuple[Finding, ...]
    objectives: tuple[Objective, ...]
    objectives_cost: int
    accidents: tuple[tuple[int, Accident], ...]
    hazards: tuple[TracedHazard, ...]
    taught: frozenset[str]
    """The ids of the rules that the lesson is about."""
    scene_changed: bool
    """Its own script added to the lesson's scene, so it does not count toward progress."""

    @property
    def debits(self) -> tuple[Debit, ...]:
        """One for each finding."""
        return tuple(
            Debit(
                cost(finding.severity, self.rules.figures),
                finding.severity is Severity.CRITICAL or self.on_the_subject(finding) or self.led_to_a_hazard(finding),
            )
            for finding in self.findings
        )

    def on_the_subject(self, finding: Finding) -> bool:
        return finding.severity is Severity.SERIOUS and finding.rule.id in self.taught

    def led_to_a_hazard(self, finding: Finding) -> bool:
        """Not if a school has made the rule a minor one."""
        after = (traced for traced in self.hazards if traced.time_ms >= finding.time_ms)
        return finding.severity is not Severity.MINOR and any(traced.cause == finding.rule.id for traced in after)

    @property
    def objectives_met(self) -> bool:
        return all(objective.met or objective.excused for objective in self.objectives)

    @property
    def unjudged(self) -> bool:
        """There was a hazard that the program cannot account for, so the attempt is neither passed nor failed."""
        return any(traced.cause is None for traced in self.hazards)

    @property
    def score(self) -> int:
        return self._marked[0]

    @property
    def passed(self) -> bool:
        return self._marked[1]

    @property
    def _marked(self) -> tuple[int, bool]:
        return mark(self.debits, self.objectives_cost, self.objectives_met, self.pass_mark, self.unjudged)


def objectives_cost(objectives: Sequence[Objective], idle: bool) -> int:
    """Each has an equal share of the marks. One that met itself earns nothing for a trainee who never acted."""
    missed = sum(not (objective.met or objective.excused) for objective in objectives)
    return 0 if not missed else FULL_MARKS if idle else math.ceil(FULL_MARKS * missed / len(objectives))
