"""`shunt-five-minutes`: a shunt is suspended in good time before a train arrives (TU 6.3.1)."""

from collections.abc import Container, Hashable, Iterator
from dataclasses import dataclass, replace

from signalbox.i18n import text
from signalbox.layout.model.lines import along_the_line
from signalbox.layout.model.track import Edge, Signal, SignalKind
from signalbox.layout.table.route import Route
from signalbox.railway.events import Event, PostPassed, TrainEntered, TrainStopped
from signalbox.railway.shunting.exposure import fall_permille
from signalbox.railway.shunting.job import Stage
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import ShuntAuthority
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach
from signalbox.rules.independence import always_endangers, home_ahead, likely_routes
from signalbox.rules.lapse import Standpoint
from signalbox.rules.rule import RuleId, Severity


@dataclass(slots=True)
class Spell:
    """A stretch of time for which a shunt had the same moves left to make."""

    authority: ShuntAuthority
    stages: list[Stage]
    until_ms: int
    unsuspended_until_ms: int
    open: bool = True


class FiveMinutes(Duty):
    def __init__(self, standpoint: Standpoint, charged: Container[tuple[RuleId, Hashable]]) -> None:
        super().__init__(standpoint, charged)
        self._spells: list[Spell] = []
        self._known_ms: dict[Train, int] = {}
        self._entered_by: dict[Train, tuple[Signal, list[Route]]] = {}
        self._arrived: dict[Train, list[Spell]] = {}
        """What had been going on as each train got here, be it only as far as the home signal."""
        self._working: set[ShuntAuthority] = set()

    def happened(self, event: Event) -> Iterator[Breach]:
        if isinstance(event, TrainEntered):
            train = self.desk.trains[event.train]
            self._known_ms[train] = 0 if train.timetabled else self.desk.now_ms
        if not (self.desk.shunts and isinstance(event, PostPassed | TrainStopped)):
            return
        train = self.desk.trains[event.train]
        signal = self.plan.signals[event.signal] if isinstance(event, PostPassed) and event.signal else None
        if signal and signal.kind is SignalKind.HOME:
            taken = [a.route for a in self.standing.routes if a.holder is train and a.entered and a.signal is signal]
            self._entered_by.setdefault(train, (signal, []))[1].extend(taken)
        elif train in self._entered_by:
            self._follow_shunts()
            home, routes = self._entered_by.pop(train)
            yield from self._judge(train, home, [[route] for route in routes])
            self._arrived[train] = []

    def settled(self) -> Iterator[Breach]:
        if not self.desk.shunts:
            return
        self._follow_shunts()
        for train in self.desk.present:
            post = train.halt.post if train.halt and train.standing_since_ms is not None else None
            if post and train not in self._arrived and (home := home_ahead(train)) and post.signal is home:
                yield from self._judge(train, home, [likely_routes(self.desk, train, home)])

    def _follow_shunts(self) -> None:
        now_ms = self.desk.now_ms
        at_work = [authority for authority in self.standing.shunts if authority.stages]
        for spell in self._spells:
            if spell.open:
                spell.until_ms = now_ms
                spell.unsuspended_until_ms = now_ms if spell.authority in self._working else spell.unsuspended_until_ms
                spell.open = spell.authority in at_work and spell.stages is spell.authority.stages
        self._spells = [spell for spell in self._spells if spell.until_ms > now_ms - self.figures.shunt_lead_s * 1000]
        self._working = {authority for authority in at_work if not authority.withdrawn}
        for authority in at_work:
            if not any(spell.open and spell.authority is authority for spell in self._spells):
                self._spells.append(
                    Spell(authority, authority.stages, now_ms, now_ms if authority in self._working else 0)
                )

    def _judge(self, train: Train, home: Signal, choices: list[list[Route]]) -> Iterator[Breach]:
        """Each choice lists routes of which the train takes one."""
        if train not in self._arrived:
            self._arrived[train] = [replace(spell) for spell in self._spells]
        known_ms = self._known_ms.get(train, 0)
        for spell in self._arrived[train]:
            authority = spell.authority
            # The time allowed for suspending a shunt is no leave to start one.
            started_since = not authority.inherited and authority.given_ms > known_ms
            avoidable = started_since or spell.unsuspended_until_ms > known_ms + self.desk.timings.time_to_suspend_ms
            graver = (RuleId.SHUNT_SUSPENDED, RuleId.SHUNT_EXIT_SIDE, RuleId.SHUNT_RESUMED)
            if (
                avoidable
                and not any((rule, authority.about) in self.charged for rule in graver)
                and any(
                    always_endangers(self.desk, self.figures, authority, spell.stages, routes) for routes in choices
                )
            ):
                message = text(
                    "Manovra {shunt} was not suspended five minutes before train {train} arrived.",
                    shunt=authority.name,
                    train=train.number,
                )
                severity = Severity.SERIOUS if self._hard_to_stop_at(home) else None
                yield Breach(RuleId.SHUNT_FIVE_MINUTES, train, message, severity)

    def _hard_to_stop_at(self, home: Signal) -> bool:
        """No signal announces it, or the line falls to it steeply."""
        approach: list[Edge] = []
        for before, _ in self.plan.behind(home.edge)[:1]:
            for back in along_the_line(self.plan, before.reversed):
                approach.append(back.reversed)
                if self.plan.signal_at(back.reversed, SignalKind.DISTANT, SignalKind.BLOCK):
                    return fall_permille(self.plan, approach) > self.figures.steep_permille
        return True
