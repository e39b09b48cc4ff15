"""Manovre sospese: `shunt-suspended`, `shunt-exit-side`, `shunt-resumed` and `shunt-five-minutes`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from signalbox.i18n import Text, text
from signalbox.interlocking.phases import Phase
from signalbox.layout.loading import Layout
from signalbox.layout.model.lines import along_the_line
from signalbox.layout.model.track import Edge, Signal, SignalKind
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.commands import Command, ShuntWord, TellShunter
from signalbox.railway.events import Event, PostPassed, TrainEntered, TrainStopped
from signalbox.railway.shunt_schema import Condition
from signalbox.railway.shunting.exposure import Overrun, exposure, fall_permille
from signalbox.railway.shunting.job import Stage
from signalbox.railway.shunting.shunt import Shunt, Status, Task
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import Authority, routes_set_by
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach
from signalbox.rules.knowledge import Knowledge
from signalbox.rules.rule import Severity
from signalbox.rules.settings import Figures


@dataclass(frozen=True, slots=True)
class Job:
    stages: tuple[Stage, ...]
    conditions: tuple[Condition, ...]
    figures: Figures

    @classmethod
    def of(cls, shunt: Shunt, figures: Figures) -> "Job":
        return cls(tuple(shunt.stages()), shunt.task.request.conditions if shunt.task else (), figures)

    def danger_to(self, layout: Layout, route: Route) -> tuple[str, Text] | None:
        """The rule that keeps this job and a train on this route apart, and why, if any does."""
        found = [(stage, exposure(layout, [stage.run], route)) for stage in self.stages]
        if any(exposed.on_the_route for _, exposed in found):
            return "shunt-suspended", text("it runs over the route")
        if any(exposed.at_the_convergence for _, exposed in found):
            return "shunt-exit-side", text("it runs over the zona di uscita or the point of convergence")
        if (
            any(exposed.at_the_far_end for _, exposed in found)
            and fall_permille(layout.plan, route.path) > self.figures.steep_permille
        ):
            return "shunt-exit-side", text(
                "it is at the far end, and the arrival falls at more than {fall:g} ‰", fall=self.figures.steep_permille
            )
        for stage, exposed in found:
            if not all(map(self._kept_back, exposed.overruns)):
                return "shunt-suspended", text(
                    "it stops under {metres:g} m from the convergence, and no signals make up for that",
                    metres=self.figures.shunt_stop_m,
                )
            shunter_leads = Condition.RIDING in self.conditions and not stage.hauled
            if exposed.overruns and Condition.NO_VIGILANCE in self.conditions and not shunter_leads:
                return "shunt-suspended", text(
                    "it is not independent, and nobody in the cab could stop it in the driver's place"
                )
        return None

    def _kept_back(self, overrun: Overrun) -> bool:
        if overrun.stop_m >= self.figures.shunt_stop_m:
            return True
        if Condition.HIGH_SIGNALS in self.conditions:
            return max(overrun.high_signals_m, default=0) >= self.figures.shunt_signal_m
        return len(overrun.ground_signals_m) >= 2 and max(overrun.ground_signals_m) >= self.figures.shunt_signal_m


def live_routes(desk: Knowledge) -> list[Route]:
    """The train routes that are set or authorised, less whatever their trains have left behind."""
    routes = [_ahead_of(desk, authority.route) for authority in desk.outstanding if authority.route]
    for state in desk.plant.routes.values():
        train = desk.train_on(state.route) if state.phase is Phase.ENTERED else None
        if state.route.kind is not RouteKind.SHUNT and (
            state.phase is not Phase.ENTERED or (train and not train.body.at_rest)
        ):
            routes.append(_ahead_of(desk, state.route))
    return routes


def _ahead_of(desk: Knowledge, route: Route) -> Route:
    train = desk.train_on(route)
    tail = train.body.body[0].edge if train else None
    if tail not in route.path:
        return route
    first = route.path.index(tail)
    settings = tuple(setting for setting in route.settings if setting.index is None or setting.index >= first)
    return replace(route, path=route.path[first:], settings=settings)


def home_ahead(train: Train) -> Signal | None:
    """The home signal that a train on the open line is making for."""
    signals = (
        post.signal for post, _ in train.posts_ahead() if post.signal and post.signal.kind is not SignalKind.BLOCK
    )
    signal = next(signals, None) if train.present and train.last_post is None and not train.parked else None
    return signal if signal and signal.kind is SignalKind.HOME else None


def likely_routes(desk: Knowledge, train: Train, home: Signal) -> list[Route]:
    routes = desk.railway.layout.table.of_signal.get(home.id, [])
    return [route for route in routes if route.track == desk.railway.planned_track(train)] or routes


class ShuntsAndTrains(Check):
    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        for route in routes_set_by(self.railway, command, authorities) if self.railway.shunts else ():
            for shunt in self.railway.shunts.values():
                if shunt.active and (danger := Job.of(shunt, self.figures).danger_to(self.railway.layout, route)):
                    message = text(
                        "Route {route} was set before manovra {shunt} was confirmed suspended: {why}.",
                        route=route.id,
                        shunt=shunt.name,
                        why=danger[1],
                    )
                    yield Breach(danger[0], shunt.task, message)
        if (
            isinstance(command, TellShunter)
            and command.word in (ShuntWord.AUTHORISE, ShuntWord.RESUME)
            and command.shunt in self.railway.shunts
        ):
            yield from self._set_going(self.railway.shunts[command.shunt], command.word is ShuntWord.RESUME)

    def _set_going(self, shunt: Shunt, resuming: bool) -> Iterator[Breach]:
        job, layout = Job.of(shunt, self.figures), self.railway.layout
        for route in live_routes(self.desk):
            if danger := job.danger_to(layout, route):
                message = text(
                    "Manovra {shunt} was let go with route {route} set for a train: {why}.",
                    shunt=shunt.name,
                    route=route.id,
                    why=danger[1],
                )
                yield Breach("shunt-resumed" if resuming else danger[0], shunt.task, message)
                return
        for train in self.railway.present if resuming else ():
            home = home_ahead(train) if not train.body.at_rest else None
            routes = likely_routes(self.desk, train, home) if home else []
            if routes and all(job.danger_to(layout, route) for route in routes):
                message = text(
                    "Manovra {shunt} was resumed while train {train} was still running toward the station.",
                    shunt=shunt.name,
                    train=train.number,
                )
                yield Breach("shunt-resumed", shunt.task, message)


@dataclass(slots=True)
class Spell:
    """A stretch of time for which a shunt had the same moves left to make."""

    shunt: Shunt
    task: Task | None
    moves_left: int
    job: Job
    until_ms: int
    unsuspended_until_ms: int
    open: bool = True


class FiveMinutes(Check):
    def __init__(self, desk: Knowledge) -> None:
        super().__init__(desk)
        self._spells: list[Spell] = []
        self._known_ms: dict[Train, int] = {}
        self._entered_by: dict[Train, tuple[Signal, list[Route]]] = {}
        self._judged: set[Train] = set()
        self._working: set[Shunt] = set()

    def happened(self, event: Event) -> Iterator[Breach]:
        if not (self.railway.shunts and isinstance(event, TrainEntered | PostPassed | TrainStopped)):
            return
        train = self.railway.trains[event.train]
        signal = self.plan.signals[event.signal] if isinstance(event, PostPassed) and event.signal else None
        if isinstance(event, TrainEntered):
            self._known_ms[train] = 0 if train.timetabled else self.railway.now_ms
        elif signal and signal.kind is SignalKind.HOME:
            taken = [route for route in live_routes(self.desk) if route.signal == signal.id]
            self._entered_by.setdefault(train, (signal, []))[1].extend(taken)
        elif train in self._entered_by:
            self._follow_shunts()
            home, routes = self._entered_by.pop(train)
            yield from self._judge(train, home, [[route] for route in routes])

    def settled(self) -> Iterator[Breach]:
        if not self.railway.shunts:
            return
        self._follow_shunts()
        for train in self.railway.present:
            standing = train not in self._judged and train.standing_since_ms is not None
            if (
                standing
                and (home := home_ahead(train))
                and train.halt
                and train.halt.post
                and train.halt.post.signal is home
            ):
                yield from self._judge(train, home, [likely_routes(self.desk, train, home)])

    def _follow_shunts(self) -> None:
        now_ms = self.railway.now_ms
        for spell in self._spells:
            if spell.open:
                spell.until_ms = now_ms
                spell.unsuspended_until_ms = now_ms if spell.shunt in self._working else spell.unsuspended_until_ms
                spell.open = spell.shunt.active and (spell.task, spell.moves_left) == (
                    spell.shunt.task,
                    len(spell.shunt.moves),
                )
        self._spells = [spell for spell in self._spells if spell.until_ms > now_ms - self.figures.shunt_lead_s * 1000]
        self._working = {shunt for shunt in self.railway.shunts.values() if shunt.status is Status.WORKING}
        for shunt in self.railway.shunts.values():
            if shunt.active and not any(spell.open and spell.shunt is shunt for spell in self._spells):
                since_ms = now_ms if shunt in self._working else 0
                self._spells.append(
                    Spell(shunt, shunt.task, len(shunt.moves), Job.of(shunt, self.figures), now_ms, since_ms)
                )

    def _judge(self, train: Train, home: Signal, choices: list[list[Route]]) -> Iterator[Breach]:
        """Each choice lists routes of which the train takes one."""
        if train in self._judged:
            return
        self._judged.add(train)
        layout = self.railway.layout
        for spell in self._spells:
            avoidable = (
                spell.unsuspended_until_ms > self._known_ms.get(train, 0) + self.railway.timings.time_to_suspend_ms
            )
            charged = any(
                (rule, spell.task) in self.desk.charged
                for rule in ("shunt-suspended", "shunt-exit-side", "shunt-resumed")
            )
            if (
                avoidable
                and not charged
                and any(routes and all(spell.job.danger_to(layout, route) for route in routes) for routes in choices)
            ):
                message = text(
                    "Manovra {shunt} was not suspended five minutes before train {train} arrived.",
                    shunt=spell.shunt.name,
                    train=train.number,
                )
                yield Breach(
                    "shunt-five-minutes", train, message, Severity.SERIOUS if self._hard_to_stop_at(home) else None
                )

    def _hard_to_stop_at(self, home: Signal) -> bool:
        """No signal announces it, or the line falls to it steeply."""
        approach: list[Edge] = []
        for before, _ in self.plan.behind(home.edge)[:1]:
            for back in along_the_line(self.plan, before.reversed):
                approach.append(back.reversed)
                if self.plan.signal_at(back.reversed, SignalKind.DISTANT, SignalKind.BLOCK):
                    return fall_permille(self.plan, approach) > self.figures.steep_permille
        return True
