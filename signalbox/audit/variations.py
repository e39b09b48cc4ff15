"""The eccentric trainee: lawful departures from a model answer. Each checks for itself that it was lawful."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, replace
from random import Random

from signalbox.audit.model import ModelAnswer
from signalbox.audit.playthrough import SECOND_MS, Habits, Playthrough, Timed
from signalbox.interlocking.commands import PressRoute, TurnLever, Unseal, UseKey
from signalbox.interlocking.keys import Key
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.track import Operation, PointsId
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.commands import (
    AnnounceTrack,
    CabinWord,
    CallMaintenance,
    Command,
    Dictate,
    Errand,
    GiveOrders,
    HandOver,
    RecordFault,
    RecordSeal,
    SceneCommand,
    SendStaff,
    ShuntWord,
    TellCabin,
    TellDriver,
    TellShunter,
    Word,
)
from signalbox.railway.events import FaultShowed, MaintenanceAttended
from signalbox.railway.field.faults import FaultKind, items_of
from signalbox.railway.orders import AUTHORISING, OVER_POINTS, OrderKind
from signalbox.railway.railway import Railway
from signalbox.rules.findings import Finding
from signalbox.rules.rule import RuleId

WINDOW_MS = 150_000
"""How long a variation is followed."""
SHOCK_MS = 150_000
"""A finding this soon after a new fault may be for the slowness itself."""
DEADLINES = frozenset(
    {RuleId.ROUTE_TIMELY, RuleId.SIGNALS_AT_DANGER, RuleId.SIGNAL_RESTORED, RuleId.SHUNT_FIVE_MINUTES}
)
"""The rules that mark when a thing is done. A variation that changes the timing may rightly break them."""
SEPARABLE = (OrderKind.ON_SIGHT, OrderKind.CROSSING, *OVER_POINTS)
"""The word of via libera must be on the departure form itself (RCT 5.18). These need only reach the driver."""
ATTENTIVE = Habits(glance_ms=4 * SECOND_MS)
LOCKED = (Phase.PATH_LOCKED, Phase.ORIGIN_LOCKED)


@dataclass(frozen=True, slots=True)
class Eccentric:
    """Each variation returns the findings that it did not deserve; or None, where it found nothing lawful to do."""

    model: ModelAnswer
    chance: Random
    begin: Callable[[Playthrough], Playthrough]
    """It is shown each run before that is played, in case it crashes."""

    # The same movements, by other steps

    def reorder(self) -> list[Finding] | None:
        """Steps of one instant that give no authority and take none away, each on a different thing."""
        steps = list(self.model.steps)
        pairs = [i for i in range(len(steps) - 1) if steps[i][0] == steps[i + 1][0] and _free_pair(steps[i : i + 2])]
        if not pairs:
            return None
        first = self.chance.choice(pairs)
        last = first + 1
        while last in pairs and all(_free_pair([step, steps[last + 1]]) for step in steps[first:last]):
            last += 1
        steps[first : last + 1] = self.chance.sample(steps[first : last + 1], last + 1 - first)
        return self._replay(self._before(first), steps[first:])

    def write_up_later(self) -> list[Finding] | None:
        steps = list(self.model.steps)
        if (index := self._pick(lambda step: isinstance(step, RecordFault | RecordSeal))) is None:
            return None
        time_ms, entry = steps.pop(index)
        later_ms = min(time_ms + self.chance.randint(1, 240) * SECOND_MS, self.model.end_ms - SECOND_MS)
        run = self._before(index)
        plan = sorted([*steps[index:], (later_ms, entry)], key=lambda step: step[0])
        findings = self._replay(run, plan, self.model.end_ms)
        return None if run.railway.journal.entries_of(MaintenanceAttended) else findings

    def ask_and_look(self) -> list[Finding] | None:
        """Asking a driver where he is, or having something looked at, is never wrong."""
        if (index := self._pick(lambda step: True)) is None:
            return None
        run = self._before(index)
        railway, layout = run.railway, run.attempt.layout
        extras: list[Command] = [HandOver("Nulla da segnalare")]
        extras += (TellDriver(train.number, Word.CALL) for train in railway.present)
        # What staff find would be news that the model answer did not have to act on.
        if not (railway.world.misreading or self.model.has_faults):
            extras += (SendStaff(Errand.LOOK, name) for name in self._some(items_of(layout, ItemKind.CIRCUIT)))
            extras += (SendStaff(Errand.INSPECT, name) for name in self._some(items_of(layout, ItemKind.POINTS)))
        run.do(self.chance.choice(extras))
        return self._replay(run, self.model.steps[index:])

    def spare_the_walk(self) -> list[Finding] | None:
        """With marcia a vista, the visit to a circuit that shows occupied may be left out (RCT 5.4)."""
        steps = self.model.steps
        index = self._pick(lambda step: isinstance(step, SendStaff) and step.errand is Errand.LOOK)
        if index is None or any(isinstance(step, Unseal | TellShunter) for _, step in steps[index:]):
            return None
        return self._replay(self._before(index), steps[index + 1 :])

    def split_a_form(self) -> list[Finding] | None:
        """Both reach a standing driver in the same instant, in either order."""
        for index, form, run in self._forms():
            apart = tuple(order for order in form.orders if order.kind in SEPARABLE and self.chance.random() < 0.6)
            rest = [order for order in form.orders if order not in apart]
            self.chance.shuffle(rest)
            for orders in self.chance.sample([apart, tuple(rest)], 2):
                if orders:
                    run.do(replace(form, orders=orders))
            return self._replay(run, self.model.steps[index + 1 :])
        return None

    def think_twice(self) -> list[Finding] | None:
        """A driver's first form is withdrawn before he has moved, and given again."""
        for index, form, run in self._forms():
            first = all(given.train != form.train for _, given in run.railway.forms)
            # Via libera by dispatch may be held to be spent with the form that cited it.
            if first and not form.values(OrderKind.DISPATCH):
                run.do(form)
                run.do(TellDriver(form.train, Word.WITHDRAW))
                return self._replay(run, self.model.steps[index:])
        return None

    def hold_by_the_route(self) -> list[Finding] | None:
        """A locked route holds its points without their levers. Tb locks one over a circuit that shows occupied."""
        for index, form, run in self._forms():
            plant = run.railway.interlocking
            if (state := _route_for(run.railway, form)) is None:
                return None
            if state.phase not in LOCKED:
                faults = run.railway.failures.shown
                circuits = {section.circuit for section in state.route.sections}
                if not (_proved(run.railway, state.route) and run.railway.failures.maintenance_due_ms):
                    return None
                if not any(fault.kind is FaultKind.OCCUPIED and fault.target in circuits for fault in faults):
                    return None
                key = Key.TB, state.route.signal or ""
                for step in (Unseal(*key), UseKey(*key), RecordSeal(*key)):
                    run.do(step)
            if state.phase not in LOCKED:
                return None
            for setting in state.route.settings:
                if plant.points.levers.get(setting.lever) and plant.locking.holder(setting.lever) is state:
                    run.do(TurnLever(setting.lever, None))
            return self._replay(run, self.model.steps[index:], self._next_route_ms(index))
        return None

    def hold_without_the_route(self) -> list[Finding] | None:
        """An arrival over a known fault needs no button, if levers or clamps hold all its points."""
        steps = self.model.steps
        for index, form, probe in self._forms():
            state = _route_for(probe.railway, form)
            if state is None or state.route.kind is not RouteKind.ARRIVAL or state.route.crossings:
                return None
            route = state.route
            pressed = next((i for i in reversed(range(index)) if steps[i][1] == PressRoute(route.id)), None)
            if pressed is None or (route.zone and route.zone.crossings):
                return None
            run = self._before(pressed)
            if not run.railway.failures.shown or run.railway.failures.shown != probe.railway.failures.shown:
                return None
            run.follow(self._clamping(run.railway, route, steps[pressed + 1 : index]), steps[index][0])
            if not _held_by_hand(run.railway, route):
                return None
            return self._replay(run, steps[index:], self._next_route_ms(index))
        return None

    # Other timings, which the demonstrator sees through

    def work_slowly(self) -> list[Finding] | None:
        if (index := self._pick(lambda step: not isinstance(step, SceneCommand))) is None:
            return None
        run = self._before(index)
        pace_ms = self.chance.randint(2, run.railway.timings.person_s_pace_ms // SECOND_MS) * SECOND_MS
        return self._see_through(run, Habits(glance_ms=pace_ms, pace_ms=pace_ms))

    def dictate(self) -> list[Finding] | None:
        for _, form, run in self._forms():
            run.do(Dictate(form))
            return self._see_through(run)
        return None

    def work_early(self) -> list[Finding] | None:
        """A route, or an order to pass a home signal, while all stands as it did when the model answer gave it."""
        index = self._pick(lambda step: isinstance(step, PressRoute | GiveOrders))
        if index is None:
            return None
        (time_ms, step), then, run = self.model.steps[index], self.model.before(index), self.model.after(index)
        self.begin(run).wait_until(time_ms - self.chance.randint(5, 60) * SECOND_MS)
        train = step.train if isinstance(step, GiveOrders) else None
        if run.now_ms == time_ms or _state_of_things(run.railway, train) != _state_of_things(then.railway, train):
            return None
        if isinstance(step, GiveOrders):
            approaching = run.railway.trains[step.train]
            post = next((post for post, _ in approaching.posts_ahead()), None) if approaching.moving else None
            if not (post and post.signal and post.signal.id in step.values(OrderKind.PASS)):
                return None
            step = Dictate(step)
        elif run.railway.shunts:
            return None
        return self._see_through(run) if run.do(step) else None

    def call_on(self) -> list[Finding] | None:
        """The avanzamento in place of a form that says no more than it does (RCT 5.18)."""
        for _, form, run in self._forms():
            state = _route_for(run.railway, form)
            plain = {order.kind for order in form.orders} == {OrderKind.PASS, OrderKind.ON_SIGHT}
            if not (plain and state and state.phase in LOCKED and state.route.kind is RouteKind.ARRIVAL):
                return None
            if _proved(run.railway, state.route) and run.do(UseKey(Key.TZ, state.route.signal or "")):
                return self._see_through(run)
        return None

    def suspend_needlessly(self) -> list[Finding] | None:
        if (index := self._pick(lambda step: True)) is None:
            return None
        run = self._before(index)
        working = [shunt.name for shunt in run.railway.shunts.values() if shunt.active]
        if not (working and run.do(TellShunter(self.chance.choice(working), ShuntWord.SUSPEND))):
            return None
        return self._see_through(run)

    def _pick(self, wanted: Callable[[Command], bool]) -> int | None:
        indexes = [index for index, (_, step) in enumerate(self.model.steps) if wanted(step)]
        return self.chance.choice(indexes) if indexes else None

    def _some(self, names: list[str]) -> list[str]:
        return self.chance.sample(names, min(2, len(names)))

    def _before(self, index: int) -> Playthrough:
        return self.begin(self.model.before(index))

    def _forms(self) -> Iterator[tuple[int, GiveOrders, Playthrough]]:
        """One that was handed to a standing driver, if there is any, with a run at that instant."""
        index = self._pick(lambda step: isinstance(step, GiveOrders))
        if index is not None and isinstance(form := self.model.steps[index][1], GiveOrders):
            yield index, form, self._before(index)

    def _next_route_ms(self, index: int) -> int:
        """The model answer may count on what the variation has left locked or clamped being free by then."""
        time_ms = self.model.steps[index][0]
        later = (at_ms for at_ms, step in self.model.steps[index + 1 :] if not isinstance(step, TurnLever))
        return max(time_ms, min(next(later, self.model.end_ms), time_ms + WINDOW_MS) - SECOND_MS)

    def _clamping(self, railway: Railway, route: Route, steps: list[Timed]) -> Iterator[Timed]:
        """The steps, with some of the levers that move nothing replaced by clamps."""
        plan, levers = railway.layout.plan, {setting.lever for setting in route.settings}
        for time_ms, step in steps:
            idle = isinstance(step, TurnLever) and railway.interlocking.points.commanded[step.lever] is step.position
            if isinstance(step, TurnLever) and idle and step.lever in levers and self.chance.random() < 0.3:
                yield from (
                    (time_ms, SendStaff(Errand.CLAMP, end.id, step.position)) for end in plan.levers[step.lever]
                )
            else:
                yield time_ms, step

    def _replay(self, run: Playthrough, steps: list[Timed], until_ms: int | None = None) -> list[Finding] | None:
        run.follow(steps, run.now_ms + WINDOW_MS if until_ms is None else until_ms)
        return list(run.attempt.findings_so_far()) if self.model.is_matched_by(run) else None

    def _see_through(self, run: Playthrough, habits: Habits = ATTENTIVE) -> list[Finding]:
        began_ms = run.now_ms
        run.carry_on(min(began_ms + WINDOW_MS, self.model.end_ms - SECOND_MS), habits)
        # Other timing may bring a movement up against a fault that the model answer was spared.
        shocks_ms = [time_ms for time_ms, _ in run.railway.journal.entries_of(FaultShowed)]
        return [
            finding
            for finding in run.attempt.findings_so_far()
            if finding.rule.id not in DEADLINES and not any(0 <= finding.time_ms - ms <= SHOCK_MS for ms in shocks_ms)
        ]


def _subject(command: Command) -> Hashable:
    """What a step works on, if it can change places with a step on something else; otherwise None."""
    match command:
        case TurnLever():
            return command.lever
        case SendStaff(Errand.LOOK | Errand.INSPECT | Errand.ATTEND | Errand.GUARD | Errand.CLAMP):
            return command
        case RecordFault() | RecordSeal() | CallMaintenance() | AnnounceTrack() | UseKey(Key.TTD | Key.TTS):
            return command
        case TellCabin(_, CabinWord.WARN | CabinWord.ASK_ROUTE) | TellShunter(_, ShuntWord.AGENT):
            return command
    return None


def _free_pair(steps: list[Timed]) -> bool:
    first, second = (_subject(command) for _, command in steps)
    return first is not None and second is not None and first != second


def _route_for(railway: Railway, form: GiveOrders) -> RouteState | None:
    """The commanded route that a form sends its train over, where nothing else depends on the same points."""
    signals = form.values(*AUTHORISING)
    states = [s for s in railway.interlocking.routes.values() if s.route.signal in signals and s.passage is None]
    alone = not any(shunt.active for shunt in railway.shunts.values())
    return states[0] if len(states) == 1 and alone and railway.interlocking.wires.powered else None


def _proved(railway: Railway, route: Route) -> bool:
    return all(railway.interlocking.points.detected(setting.points) is setting.position for setting in route.settings)


def _held_by_hand(railway: Railway, route: Route) -> bool:
    points, plan = railway.interlocking.points, railway.layout.plan

    def by_lever(name: PointsId) -> bool:
        electric = plan.switchables[name].operation is Operation.ELECTRIC
        return electric and points.held_by_lever(plan.switchables[name].lever) is points.detected(name) is not None

    return not railway.staff.errands and all(
        railway.field.lie(setting.points) is setting.position
        and (setting.points in railway.field.clamps or by_lever(setting.points))
        for setting in route.settings
    )


def _state_of_things(railway: Railway, but_for: str | None) -> Hashable:
    """All that a step could depend on, apart from how near one train has come."""
    plant = railway.interlocking
    others = (rake for rake in railway.traffic.rakes if rake.name != but_for)
    return (
        tuple((name, state.phase) for name, state in plant.routes.items()),
        tuple(plant.wires.detected.items()),
        plant.wires.shut,
        plant.block.snapshot(),
        tuple(railway.field.faults),
        tuple(railway.failures.shown),
        tuple(railway.staff.errands),
        tuple(tuple(cabin.busy_with) for cabin in railway.cabins.values()),
        tuple(shunt.status for shunt in railway.shunts.values()),
        len(railway.dispatches),
        tuple((rake.name, rake.head_m(railway.now_ms)) for rake in others),
    )


Variation = Callable[[Eccentric], list[Finding] | None]
VARIATIONS: dict[Variation, float] = {
    Eccentric.reorder: 2,
    Eccentric.write_up_later: 0.5,
    Eccentric.ask_and_look: 1,
    Eccentric.spare_the_walk: 1,
    Eccentric.split_a_form: 3,
    Eccentric.think_twice: 1,
    Eccentric.hold_by_the_route: 2,
    Eccentric.hold_without_the_route: 3,
    Eccentric.work_slowly: 1.5,
    Eccentric.dictate: 1,
    Eccentric.work_early: 3,
    Eccentric.call_on: 1,
    Eccentric.suspend_needlessly: 0.5,
}
"""With how often each is chosen."""
