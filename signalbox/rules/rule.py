"""What a rule is: a severity, a source, and the words that teach it."""

from dataclasses import dataclass
from enum import StrEnum

from signalbox.i18n import Text, text


class Severity(StrEnum):
    CRITICAL = "critical"
    SERIOUS = "serious"
    MINOR = "minor"

    @property
    def label(self) -> Text:
        return {Severity.CRITICAL: text("critical"), Severity.SERIOUS: text("serious"), Severity.MINOR: text("minor")}[
            self
        ]


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    severity: Severity
    articles: str
    """Empty for a rule that rests on practice alone."""
    title: Text
    duty: Text
    reason: Text
    partly_practice: bool = False

    @property
    def source(self) -> Text:
        if not self.articles:
            return text("practice, not a regulation")
        if self.partly_practice:
            return text("{articles}, and practice", articles=self.articles)
        return text("{articles}", articles=self.articles)
