"""Why each hazard came about: a finding, or something that the desk could not know of in time."""

from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.railway.events import Hazard, HazardKind, PostPassed
from signalbox.railway.railway import Railway
from signalbox.rules.assessor import Assessor
from signalbox.rules.authority import Authority
from signalbox.rules.catalogue import RULES, rule_named
from signalbox.rules.rule import RuleId, Severity

HIDDEN_FAULT = "hidden-fault"
_PAPERWORK = (RuleId.FORM_CORRECT, RuleId.DISPATCH_NUMBER)
# A driver who has read a clear distant may be this long in getting to the signal that it announced.
FROM_THE_DISTANT_MS = 300_000
BRAKING_MS = 40_000
FROM_THE_REPORT_MS = 60_000


@dataclass(frozen=True, slots=True)
class TracedHazard:
    time_ms: int
    hazard: Hazard
    cause: str | None
    """A rule's id, or HIDDEN_FAULT. None is a fault of this program's."""


def trace_hazards(railway: Railway, assessor: Assessor) -> tuple[TracedHazard, ...]:
    traced: list[TracedHazard] = []
    for time_ms, hazard in railway.journal.entries_of(Hazard):
        names = _names(hazard)
        charges = [charge for charge in assessor.charges if charge.time_ms <= time_ms]
        standing = [charge for charge in charges if _under(charge.authorities, names, time_ms)]
        standing += [c for c in charges if names & set(c.breach.movements) or set(c.breach.items) & set(hazard.items)]
        # One hazard leads to the next, and a wreck is in everyone's way.
        earlier = next((before.cause for before in reversed(traced) if names & _names(before.hazard)), None)
        if grave := [charge for charge in standing if charge.breach.rule not in _PAPERWORK]:
            cause: str | None = max(grave, key=lambda c: RULES[c.breach.rule].severity is Severity.CRITICAL).breach.rule
        elif earlier:
            cause = earlier
        elif any(_under(authorities, names, time_ms) for authorities in assessor.excused):
            cause = HIDDEN_FAULT
        else:
            cause = HIDDEN_FAULT if _unforeseeable(railway, hazard, time_ms) else None
        traced.append(TracedHazard(time_ms, hazard, cause))
    return tuple(traced)


def spoken_cause(cause: str | None) -> Text:
    if rule := rule_named(cause or ""):
        return text("caused by a breach of: {rule}", rule=rule.title)
    return text("it could not be known in time at the desk") if cause else text("the program found no cause")


def _names(hazard: Hazard) -> set[str]:
    return {hazard.mover, *hazard.others}


def _under(authorities: tuple[Authority, ...], names: set[str], time_ms: int) -> bool:
    """Whether one of the movements was then running on one of these authorities."""
    return any(a.name in names and a.given_ms <= time_ms <= (a.ended_ms or time_ms) for a in authorities)


def _unforeseeable(railway: Railway, hazard: Hazard, time_ms: int) -> bool:
    if hazard.kind is HazardKind.SIGNAL_AT_DANGER:
        # One that was given leave only as he braked for a signal that had dropped is "allowed", but no slower for it.
        overran = any(
            isinstance(event, PostPassed) and event.train == hazard.mover and not event.allowed
            for at_ms, event in railway.journal.entries
            if at_ms == time_ms
        )
        within_ms = FROM_THE_DISTANT_MS if overran else railway.timings.time_to_act_ms + BRAKING_MS
        return any(0 <= time_ms - at_ms <= within_ms for at_ms in railway.journal.upsets_ms)
    if hazard.kind in (HazardKind.OBSTACLE, HazardKind.SLOWDOWN):
        return any(0 <= time_ms - at_ms <= FROM_THE_REPORT_MS for at_ms in railway.journal.upsets_ms)
    unreported_wagon = hazard.kind is HazardKind.VEHICLES and not hazard.others
    placed_ms = (railway.placed_ms[name] for name in hazard.others if railway.placed_ms.get(name))
    out_of_nowhere = any(0 <= time_ms - at_ms <= FROM_THE_REPORT_MS for at_ms in placed_ms)
    return unreported_wagon or out_of_nowhere or any(fault.item in hazard.items for fault in railway.failures.unseen)
