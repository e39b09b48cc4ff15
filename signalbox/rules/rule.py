"""What a rule is: a severity, a source, and the words that teach it."""

from dataclasses import dataclass
from enum import StrEnum

from signalbox.i18n import Text, text


class RuleId(StrEnum):
    """Lessons, settings and records name a rule by its value, so none ever changes."""

    ROUTE_PREPARED = "route-prepared"
    ON_SIGHT = "on-sight"
    TRACK_CLEAR = "track-clear"
    SIMULTANEOUS = "simultaneous"
    LINE_CLEAR = "line-clear"
    DISPATCH_NUMBER = "dispatch-number"
    AVVIO_BLOCK = "avvio-block"
    FORM_CORRECT = "form-correct"
    FORM_NEEDLESS = "form-needless"
    POINTS_SECURED = "points-secured"
    CROSSING_CLOSED = "crossing-closed"
    ROUTE_CHANGE = "route-change"
    EMERGENCY_CHECK = "emergency-check"
    SEAL_RECORDED = "seal-recorded"
    LOCK_MISSING = "lock-missing"
    LINK_MISSING = "link-missing"
    DEAD_END_LINK = "dead-end-link"
    LINE_POINTS = "line-points"
    SIGNAL_RESTORED = "signal-restored"
    SIGNALS_AT_DANGER = "signals-at-danger"
    CONFIRMATION = "confirmation"
    KEYS_WITHDRAWN = "keys-withdrawn"
    POSTS_WARNED = "posts-warned"
    PLANNED_TRACK = "planned-track"
    ROUTE_TIMELY = "route-timely"
    NOT_EARLY = "not-early"
    WRONG_LINE = "wrong-line"
    SHUNT_SUSPENDED = "shunt-suspended"
    SHUNT_FIVE_MINUTES = "shunt-five-minutes"
    SHUNT_RESUMED = "shunt-resumed"
    SHUNT_EXIT_SIDE = "shunt-exit-side"
    SHUNT_BEYOND_HOME = "shunt-beyond-home"
    SHUNT_PAST_SIGNAL = "shunt-past-signal"
    SHUNT_TRAILED = "shunt-trailed"
    SHUNT_LOOSE = "shunt-loose"
    SHUNT_CONDITIONS = "shunt-conditions"
    STOP_AT_ONCE = "stop-at-once"
    WORKS_PROTECTED = "works-protected"
    SLOWDOWN_NOTIFIED = "slowdown-notified"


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
    id: RuleId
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
