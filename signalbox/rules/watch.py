"""Who answers for a lapse, and when.

Whoever breaks a condition is charged at once. One that breaks by itself allows the time that a person needs to react,
and only if the authority was already given.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from signalbox.rules.authority import Authority, RouteAuthority
from signalbox.rules.conditions import lapses_of
from signalbox.rules.findings import Breach
from signalbox.rules.lapse import Due, Lapse, Standpoint
from signalbox.rules.rule import RuleId

LONG_AGO_MS = 86_400_000


@dataclass(slots=True)
class Watched:
    lapse: Lapse
    since_ms: int
    own_doing: bool
    undone: bool
    """It held when the authority was given."""
    settled: bool = False
    """It has been charged or excused."""


@dataclass(frozen=True, slots=True, eq=False)
class Charge:
    breach: Breach
    time_ms: int
    authorities: tuple[Authority, ...] = ()


LapseKey = tuple[Authority, RuleId, Hashable]


class LapseWatch:
    def __init__(self, standpoint: Standpoint) -> None:
        self._standpoint = standpoint
        self._desk = standpoint.desk
        self._watched: dict[LapseKey, Watched] = {}
        self._judged: dict[Authority, tuple[int, bool]] = {}
        """When each had been given, and whether it had been entered, at the last look."""
        self.awaiting_a_form: dict[LapseKey, Charge] = {}
        """Charges that a second form, given straight after the first, would take away."""
        self.excused: list[tuple[Authority, ...]] = []
        """The authorities under which something broke by itself, with nothing more that the desk could have done."""
        self._forms = 0

    @property
    def busy(self) -> bool:
        return bool(self._watched or self.awaiting_a_form)

    def look(self, own_doing: bool) -> list[Charge]:
        """`own_doing` is false when whatever has just changed came from outside."""
        standing, before = self._standpoint.standing, self._watched
        standing.find_holders()
        charges = list(self._at_the_signal())
        self._watched, judged, self._judged = {}, self._judged, {}
        authorities: list[Authority] = [*standing.routes, *standing.shunts]
        for authority in authorities:
            self._judged[authority] = authority.given_ms, authority.entered
            new = authority not in judged or judged[authority][0] != authority.given_ms
            for lapse in lapses_of(self._standpoint, authority):
                key = authority, lapse.rule, lapse.what
                watched = None if new else before.get(key)
                was_due = watched is not None and self._due(authority, watched.lapse)
                if watched is None:
                    watched = self._begin(
                        authority, lapse, new, own_doing or new or (lapse.other or authority) not in judged
                    )
                    was_due = not (new and authority.inherited and authority.entered)
                watched.lapse, self._watched[key] = lapse, watched
                if not watched.settled:
                    charges += self._weigh(key, watched, arriving=not was_due and self._due(authority, lapse))
        return self._no_longer_awaiting() + charges

    def finish(self) -> list[Charge]:
        charges = list(self.awaiting_a_form.values())
        self.awaiting_a_form.clear()
        return charges

    def _begin(self, authority: Authority, lapse: Lapse, new: bool, own_doing: bool) -> Watched:
        desk, since_ms = self._desk, self._desk.now_ms
        if lapse.known_ms is not None:
            # Unless it comes to be charged, the desk has either acted in time or had none.
            self.excused.append((authority,))
            for after_ms in (desk.timings.last_chance_ms - 1, desk.timings.time_to_withdraw_s * 1000):
                desk.clock.wake_after((lapse.known_ms + after_ms - desk.now_ms) / 1000)
            return Watched(lapse, lapse.known_ms, own_doing=False, undone=False)
        if lapse.own_doing:
            return Watched(lapse, since_ms, own_doing=True, undone=False)
        if new and authority.inherited:
            own_doing = False
            if isinstance(authority, RouteAuthority) and authority.signal:
                # Nobody gave it just now, so what counts is how long the desk has known.
                since_ms = (desk.showed_ms(lapse.item) if lapse.item else desk.last_upset_ms) or -LONG_AGO_MS
        elif lapse.other and lapse.other.inherited and lapse.other.given_ms == desk.now_ms:
            own_doing = False
        watched = Watched(lapse, since_ms, own_doing, undone=not new)
        if not own_doing:
            if lapse.past_help or (authority.entered and not new):
                self._excuse(authority, watched)
            else:
                desk.clock.wake_after(desk.timings.time_to_withdraw_s)
        return watched

    def _due(self, authority: Authority, lapse: Lapse) -> bool:
        if lapse.due in (Due.NOW, Due.LATER):
            return lapse.due is Due.NOW
        if authority.withdrawn and authority.can_wait:
            return False
        if authority.entered or lapse.due is Due.AT_THE_SIGNAL:
            return authority.entered
        return not authority.can_wait or authority.is_past_recall(
            self._desk.now_ms, self._desk.timings.emergency_braking
        )

    def _calls_for_withdrawal(self, authority: Authority, lapse: Lapse) -> bool:
        """Otherwise it calls for a form or an errand, which take longer."""
        return lapse.due in (Due.NOW, Due.LATER) or (lapse.due is Due.AS_GIVEN and not authority.can_wait)

    def _weigh(self, key: LapseKey, watched: Watched, arriving: bool) -> list[Charge]:
        authority, lapse = key[0], watched.lapse
        due = self._due(authority, lapse)
        if lapse.known_ms is not None:
            timings = self._desk.timings
            allowed_ms = timings.last_chance_ms if lapse.past_help else timings.time_to_withdraw_s * 1000
            due = self._desk.now_ms - watched.since_ms >= allowed_ms
            watched.settled = lapse.past_help
        elif not watched.own_doing:
            timings, quick = self._desk.timings, self._calls_for_withdrawal(authority, lapse)
            allowed_ms = timings.time_to_withdraw_s * 1000 if quick else timings.time_to_act_ms
            overdue = self._desk.now_ms - watched.since_ms >= allowed_ms
            taken_back = authority.withdrawn or (lapse.other is not None and lapse.other.withdrawn)
            if taken_back or (arriving and not overdue):
                self._excuse(authority, watched)
            due = due and overdue and not watched.settled
        return self._charge(key, watched) if due else []

    def _at_the_signal(self) -> Iterator[Charge]:
        """What still stood as a holder passed the place at which he could have been held."""
        timings = self._desk.timings
        for key, watched in self._watched.items():
            authority, lapse = key[0], watched.lapse
            if watched.settled or lapse.known_ms is not None or not authority.entered or self._judged[authority][1]:
                continue
            needed_ms = (
                timings.last_chance_ms if self._calls_for_withdrawal(authority, lapse) else timings.time_to_act_ms
            )
            if authority.withdrawn or not (watched.own_doing or self._desk.now_ms - watched.since_ms >= needed_ms):
                self._excuse(authority, watched)
            else:
                yield from self._charge(key, watched)

    def _charge(self, key: LapseKey, watched: Watched) -> list[Charge]:
        authority, lapse, watched.settled = key[0], watched.lapse, True
        undone = lapse.if_undone if watched.undone and watched.own_doing else None
        rule, message = undone or (lapse.rule, lapse.message)
        breach = Breach(rule, authority.about if lapse.about is None else lapse.about, message)
        charge = Charge(breach, self._desk.now_ms, (authority, *filter(None, [lapse.other])))
        if lapse.takes_an_order and authority.given_ms == self._desk.now_ms and not authority.can_wait:
            self.awaiting_a_form[key] = charge
            self._desk.clock.wake_after(self._desk.timings.time_to_withdraw_s)
            return []
        return [charge]

    def _excuse(self, authority: Authority, watched: Watched) -> None:
        watched.settled = True
        self.excused.append((authority, *filter(None, [watched.lapse.other])))

    def _no_longer_awaiting(self) -> list[Charge]:
        desk, firm = self._desk, []
        form_given, self._forms = len(desk.forms) > self._forms, len(desk.forms)
        for key, charge in list(self.awaiting_a_form.items()):
            authority, waited_ms = key[0], desk.now_ms - charge.time_ms
            gone = key not in self._watched
            if gone or waited_ms >= desk.timings.time_to_withdraw_s * 1000 or (authority.entered and waited_ms):
                del self.awaiting_a_form[key]
                if not (gone and form_given and authority.ended_ms is None):
                    firm.append(charge)
                else:
                    # It is this form that completes the authority, so no news from before it gets time for reacting.
                    for other, watched in self._watched.items():
                        watched.own_doing = watched.own_doing or other[0] is authority
        return firm
