"""Watches the authorities and the duties of one desk, and keeps the findings."""

from collections.abc import Hashable, Iterable, Iterator

from signalbox.railway.commands import Command, SceneCommand
from signalbox.railway.knowledge import Knowledge
from signalbox.rules.authority import Authority
from signalbox.rules.catalogue import RULES
from signalbox.rules.duties import DUTIES
from signalbox.rules.duties.register import SealRecorded
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach, Finding
from signalbox.rules.lapse import Standpoint
from signalbox.rules.rule import RuleId
from signalbox.rules.settings import RuleSettings
from signalbox.rules.standing import StandingAuthorities
from signalbox.rules.watch import Charge, LapseWatch


class Assessor:
    def __init__(self, desk: Knowledge, settings: RuleSettings, open_ended: bool) -> None:
        """A run that has an end leaves the trainee until then for the register; an open-ended one, a set time."""
        self._desk = desk
        self._settings = settings
        self._standing = StandingAuthorities(desk)
        standpoint = Standpoint(desk, settings.figures, self._standing)
        self._watch = LapseWatch(standpoint)
        self._charged: set[tuple[RuleId, Hashable]] = set()
        self._duties = [
            *(duty(standpoint, self._charged) for duty in DUTIES),
            SealRecorded(standpoint, self._charged, settings.figures.register_s if open_ended else None),
        ]
        self._hearing = [duty for duty in self._duties if type(duty).happened is not Duty.happened]
        self._watching = [duty for duty in self._duties if type(duty).settled is not Duty.settled]
        self._events_read = self._news = 0
        self._acted = False
        self.findings: list[Finding] = []
        """Those that are final. The list only grows."""
        self._charges: list[Charge] = []

    def before(self, command: Command) -> list[Breach]:
        """What a command would break, by how things stand as it is given."""
        return [breach for duty in self._duties for breach in duty.before(command)]

    def accepted(self, command: Command, breaches: list[Breach]) -> None:
        self._acted = not isinstance(command, SceneCommand)
        self._keep(Charge(breach, self._desk.now_ms) for breach in breaches)
        for duty in self._duties:
            duty.accepted(command)

    def settled(self) -> None:
        desk, standing = self._desk, self._standing
        acted, self._acted = self._acted, False
        news, self._news = desk.news != self._news, desk.news
        changed = standing.review()
        self._events_read, events = desk.events_since(self._events_read)
        # While only signals give leave and nothing is amiss, the plant holds every condition by itself.
        amiss = (
            self._watch.busy
            or desk.blockages
            or desk.slowdowns
            or (events and (desk.faults or desk.clamps))
            or any(a.by_hand for a in standing.routes)
        )
        if (acted or news or changed or amiss or standing.shunts) and (standing.routes or standing.shunts or amiss):
            self._keep(self._watch.look(own_doing=acted or not news))
        breaches = [breach for event in events for duty in self._hearing for breach in duty.happened(event)]
        breaches += [breach for duty in self._watching for breach in duty.settled()]
        if breaches:
            self._keep(Charge(breach, desk.now_ms) for breach in breaches)

    def finish(self) -> None:
        self._keep(self._watch.finish())
        self._keep(Charge(breach, self._desk.now_ms) for duty in self._duties for breach in duty.finished())

    def findings_so_far(self) -> list[Finding]:
        """With those for orders left out of a form, which a second form could yet make good."""
        pending = self._fresh(self._watch.awaiting_a_form.values(), set(self._charged))
        return [*self.findings, *map(self._finding, pending)]

    @property
    def charges(self) -> list[Charge]:
        """Every breach that could endanger a movement, be it a repeat or of a rule that the school has switched off."""
        return [*self._charges, *self._watch.awaiting_a_form.values()]

    @property
    def excused(self) -> list[tuple[Authority, ...]]:
        return self._watch.excused

    def _keep(self, charges: Iterable[Charge]) -> None:
        for charge in charges:
            if charge.authorities or charge.breach.movements or charge.breach.items:
                self._charges.append(charge)
            self.findings += map(self._finding, self._fresh([charge], self._charged))

    def _fresh(self, charges: Iterable[Charge], charged: set[tuple[RuleId, Hashable]]) -> Iterator[Charge]:
        """One mistake is charged once."""
        for charge in charges:
            key = charge.breach.rule, charge.breach.about
            if key not in charged and key[0] not in self._settings.off:
                charged.add(key)
                yield charge

    def _finding(self, charge: Charge) -> Finding:
        breach, rule = charge.breach, RULES[charge.breach.rule]
        severity = self._settings.severities.get(rule.id) or breach.severity or rule.severity
        return Finding(rule, severity, charge.time_ms, breach.message)
