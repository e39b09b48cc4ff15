"""What the assessor finds, and what it costs."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from signalbox.i18n import Text
from signalbox.layout.model.items import Item
from signalbox.rules.catalogue import Rule, Severity
from signalbox.rules.rule import RuleId
from signalbox.rules.settings import Figures

FULL_MARKS = 100


@dataclass(frozen=True, slots=True)
class Breach:
    """What a condition or a duty reports."""

    rule: RuleId
    about: Hashable
    """One mistake is charged once: a second breach of the rule about the same thing is dropped."""
    message: Text
    severity: Severity | None = None
    """Where it differs from the rule's usual one."""
    movements: tuple[str, ...] = ()
    """The trains or shunts that it could put in danger."""
    items: tuple[Item, ...] = ()
    """The equipment that it could make unsafe."""


@dataclass(frozen=True, slots=True)
class Finding:
    rule: Rule
    severity: Severity
    time_ms: int
    message: Text


def cost(severity: Severity, figures: Figures) -> int:
    return {Severity.SERIOUS: figures.serious_cost, Severity.MINOR: figures.minor_cost}.get(severity, FULL_MARKS)


def score(findings: Iterable[Finding], figures: Figures) -> int:
    return max(0, FULL_MARKS - sum(cost(finding.severity, figures) for finding in findings))
