"""Passes every command and event to the checks, and keeps the findings."""

from collections.abc import Iterable

from signalbox.interlocking.commands import Refusal
from signalbox.railway.commands import Command
from signalbox.railway.events import PostPassed
from signalbox.railway.railway import Railway
from signalbox.rules.authority import authorities_in
from signalbox.rules.catalogue import RULES
from signalbox.rules.checks import CHECKS
from signalbox.rules.checks.register import SealRecorded
from signalbox.rules.findings import Breach, Finding
from signalbox.rules.knowledge import Knowledge
from signalbox.rules.settings import RuleSettings


class Assessor:
    def __init__(self, railway: Railway, settings: RuleSettings, open_ended: bool) -> None:
        """A run that has an end leaves the trainee until then for the register; an open-ended one, a set time."""
        self._railway = railway
        self._desk = desk = Knowledge(railway, settings.figures)
        self._settings = settings
        self._checks = [
            *(check(desk) for check in CHECKS),
            SealRecorded(desk, settings.figures.register_s if open_ended else None),
        ]
        self._journal_read = 0
        self.findings: list[Finding] = []
        railway.watchers.append(self._settled)

    def execute(self, command: Command) -> Refusal | None:
        """Carry out a command on the railway, judging it by how things stood when it was given."""
        desk = self._desk
        given, command = command, self._railway.meaning_of(command)
        authorities = list(authorities_in(self._railway, command))
        before = desk.outstanding
        desk.outstanding = before + authorities
        breaches = [breach for check in self._checks for breach in check.before(command, authorities)]
        refusal = self._railway.apply(given)
        if refusal:
            desk.outstanding = before
        else:
            self._charge(breaches)
            for check in self._checks:
                check.accepted(command)
        self._railway.settle()
        return refusal

    def finish(self) -> None:
        for check in self._checks:
            self._charge(check.finished())

    def _settled(self) -> None:
        entries = self._railway.journal.entries
        for _, event in entries[self._journal_read :]:
            if isinstance(event, PostPassed):
                self._desk.note(event)
            for check in self._checks:
                self._charge(check.happened(event))
        self._journal_read = len(entries)
        self._desk.review()
        for check in self._checks:
            self._charge(check.settled())

    def _charge(self, breaches: Iterable[Breach]) -> None:
        for breach in breaches:
            if (breach.rule, breach.about) not in self._desk.charged and breach.rule not in self._settings.off:
                self._desk.charged.add((breach.rule, breach.about))
                rule = RULES[breach.rule]
                severity = self._settings.severities.get(rule.id) or breach.severity or rule.severity
                self.findings.append(Finding(rule, severity, self._railway.now_ms, breach.message))
