"""What the assessor finds, and what it costs."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from signalbox.i18n import Text
from signalbox.rules.catalogue import Rule, Severity

FULL_MARKS = 100
PASS_MARK = 70
COST = {Severity.CRITICAL: FULL_MARKS, Severity.SERIOUS: 15, Severity.MINOR: 5}


@dataclass(frozen=True, slots=True)
class Breach:
    """What a check reports."""

    rule: str
    about: Hashable
    """One mistake is charged once: a second breach of the rule about the same thing is dropped."""
    message: Text
    severity: Severity | None = None
    """Where it differs from the rule's usual one."""


@dataclass(frozen=True, slots=True)
class Finding:
    rule: Rule
    severity: Severity
    time_ms: int
    message: Text


def score(findings: Iterable[Finding]) -> int:
    return max(0, FULL_MARKS - sum(COST[finding.severity] for finding in findings))
