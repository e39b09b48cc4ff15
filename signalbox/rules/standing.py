"""The authorities that stand. They are read from how things are, so it does not matter which command gave one."""

import math
from collections.abc import Hashable

from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.track import Signal
from signalbox.layout.stretches import MeasuredRoute, stretches_of
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.shunting.exposure import lines_reached
from signalbox.railway.shunting.shunt import Permit, Shunt, Status
from signalbox.railway.trains.driver import Leave, Means, Post
from signalbox.railway.trains.road_survey import Wait
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import RouteAuthority, ShuntAuthority
from signalbox.rules.extents import by_dispatch, from_a_stand, past_post, past_shunt_signal

# A driver on the very edge of his braking curve is still stopping normally.
BRAKING_TOLERANCE = 1.02


class StandingAuthorities:
    def __init__(self, desk: Knowledge) -> None:
        self._desk = desk
        self.routes: list[RouteAuthority] = []
        self.shunts: list[ShuntAuthority] = []
        self.given: list[RouteAuthority] = []
        """Those that the last review found new, or given again."""
        self._offered: dict[Hashable, RouteAuthority] = {}
        """By what gives each: a route of the plant, a form, a word."""
        self._pressed: set[RouteState] = set()
        self._leaves: dict[Train, Leave | None] = {}

    def review(self) -> bool:
        """Say whether any has been given, entered or withdrawn."""
        before, self._offered, self.given = self._offered, {}, []
        self._offers_of_the_plant(before)
        changed = False
        leaves, self._leaves = self._leaves, {}
        for train in self._desk.present:
            self._leaves[train] = train.leave
            if train not in leaves or train.leave is not leaves[train]:
                changed |= self._take_leave(train)
            self._offers_by_hand(train, before)
        for authority in [authority for authority in self.routes if authority.entered and _has_strayed(authority)]:
            if (strayed := authority.train) is None or strayed.parked:
                continue
            # The road that it is now on must answer to the same conditions.
            self._add(strayed, authority.means, None, from_a_stand(self._desk, strayed)).entered = True
            self.routes.remove(authority)
            authority.ended_ms = self._desk.now_ms
        for shunt in self._desk.shunts.values():
            self._offers_to(shunt, before)
        for authority in self.routes:
            was = authority.withdrawn, authority.entered
            if not self._lasts(authority):
                authority.ended_ms = self._desk.now_ms
            changed = changed or was != (authority.withdrawn, authority.entered)
        self.routes = [authority for authority in self.routes if authority.ended_ms is None]
        if self._desk.shunts:
            self._review_shunts()
        return changed or bool(self.given)

    def find_holders(self) -> None:
        """A signal is for whoever is first before it."""
        for authority in self.routes:
            if authority.state and not (authority.entered or authority.withdrawn):
                authority.holder = self._first_before(authority)

    # What is on offer

    def _offers_of_the_plant(self, before: dict[Hashable, RouteAuthority]) -> None:
        desk, pressed = self._desk, self._pressed
        self._pressed = set()
        for state in desk.plant.routes.values():
            if state.phase is Phase.ENTERED:
                # Its first circuit may reach back to where its train stands.
                if state.entered_on_clear and state in before and not before[state].entered:
                    self._offered[state] = before[state]
                continue
            if state not in before or before[state].entered:
                self._offered[state] = self._by_the_plant(state, Means.SIGNAL)
            else:
                self._offered[state] = authority = before[state]
                if state.pressed and not state.closed and state not in pressed:
                    authority.given_ms = desk.now_ms
                    self.given.append(authority)
            if state.pressed and not state.closed:
                self._pressed.add(state)
            if state.calling_on:
                key = state, Means.CALLING_ON
                self._offered[key] = before.get(key) or self._by_the_plant(state, Means.CALLING_ON)

    def _by_the_plant(self, state: RouteState, means: Means) -> RouteAuthority:
        route = state.route
        signal = self._desk.plan.signals[route.signal] if route.signal else None
        authority = self._add(None, means, signal, stretches_of(self._desk.layout).of(route))
        authority.state = state
        return authority

    def _offers_by_hand(self, train: Train, before: dict[Hashable, RouteAuthority]) -> None:
        for name in train.driver.may_pass:
            signal = self._desk.plan.signals[name]
            self._offered[train, name] = before.get((train, name)) or self._past(
                train, Post(signal.edge, signal), Means.FORM
            )
        if train.driver.started and (post := next((post for post, _ in train.posts_ahead()), None)):
            self._offered[train] = before.get(train) or self._past(train, post, Means.WORD)

    def _offers_to(self, shunt: Shunt, before: dict[Hashable, RouteAuthority]) -> None:
        driving = shunt.driving
        for name in sorted(driving.may_pass) if driving and shunt.active else ():
            signal, key = self._desk.plan.signals[name], (shunt, name)
            if driving and signal.edge in driving.ahead():
                self._offered[key] = before.get(key) or self._add(
                    shunt, Means.WORD, signal, past_shunt_signal(self._desk, driving, signal)
                )

    def _past(self, train: Train, post: Post, means: Means) -> RouteAuthority:
        extent, off_route = past_post(self._desk, train, post)
        authority = self._add(train, means, post.signal, extent)
        authority.off_route = off_route
        return authority

    def _add(
        self, holder: Train | Shunt | None, means: Means, signal: Signal | None, extent: MeasuredRoute
    ) -> RouteAuthority:
        authority = RouteAuthority(holder=holder, given_ms=self._desk.now_ms, means=means, signal=signal, extent=extent)
        self.routes.append(authority)
        self.given.append(authority)
        return authority

    # Entering one

    def _take_leave(self, train: Train) -> bool:
        leave = train.leave
        if leave is None and train.parked:
            return False
        if leave and leave.post:
            authority = self._leave_past(train, leave.post, leave.means)
            if authority is None:
                return False
        else:
            means = leave.means if leave and leave.means else Means.SIGNAL
            authority = self._add(train, means, None, from_a_stand(self._desk, train))
            authority.inherited = leave is None
        if not authority.entered:
            authority.holder, authority.entered = train, True
            authority.withdrawn = leave is not None and leave.means is None
        return True

    def _leave_past(self, train: Train, post: Post, means: Means | None) -> RouteAuthority | None:
        """With no means, the train has run past the post on one that was taken back too late."""
        here = [
            authority for authority in self.routes if post.edge in authority.route.path and not authority.for_a_shunt
        ]
        waiting = [
            authority
            for authority in here
            if not authority.entered
            and (authority.origin == post.edge or authority.signal is post.signal is not None)
            and (authority.state or authority.holder is train)
        ]
        if taken := [a for a in waiting if (a.means is means if means else a.withdrawn) and (a.live or not a.state)]:
            return taken[-1]
        inside = [a for a in here if a.entered and a.holder is train and a.origin != post.edge and not a.withdrawn]
        if means is None or any(means in (authority.means, Means.SIGNAL) for authority in inside):
            return None
        authority = self._past(train, post, means)
        authority.inherited = means is Means.SIGNAL or (means is Means.DISPATCH and by_dispatch(self._desk, train))
        return authority

    # How long one lasts

    def _lasts(self, authority: RouteAuthority) -> bool:
        if authority.for_a_shunt and not authority.entered:
            self._follow_shunt(authority)
        if authority.entered:
            return self._still_inside(authority)
        offered = authority in self._offered.values()
        state = authority.state or (self._desk.plant.routes.get(authority.route.id) if authority.by_hand else None)
        was_open = authority.withdrawn or authority.by_hand or authority.showing
        showing = state is not None and (state.phase is Phase.SIGNAL_CLEAR or state.entered_on_clear)
        if was_open and not (offered and (authority.by_hand or showing)):
            if authority.state and not authority.withdrawn:
                authority.holder = self._first_before(authority)
            superseded = any(self._stands_in_for(other, authority) for other in self.routes)
            authority.withdrawn = not (superseded or self._sure_to_stop(authority))
        else:
            authority.withdrawn = False
        authority.showing = offered and showing
        return offered or authority.withdrawn

    def _stands_in_for(self, other: RouteAuthority, authority: RouteAuthority) -> bool:
        same_leave = other is not authority and other.origin == authority.origin and other.holder is authority.holder
        return same_leave and (other.entered or (other.live and other in self._offered.values()))

    def _follow_shunt(self, authority: RouteAuthority) -> None:
        holder = authority.holder
        if authority.state and not (holder and holder.rake and holder.rake.head.edge in authority.extent.index):
            holder = self._first_before(authority)
        if isinstance(holder, Shunt) and authority.live and holder.rake.head.edge in authority.extent.index:
            by_word = [other for other in self.routes if other.holder is holder and other.by_hand]
            authority.entered = authority.by_hand or not any(other.origin == authority.origin for other in by_word)
        authority.holder = holder

    def _first_before(self, authority: RouteAuthority) -> Train | Shunt | None:
        if not authority.for_a_shunt:
            return next(iter(self._desk.trains_before(authority.origin)), None)
        coming = (shunt for shunt in self._desk.shunts.values() if shunt.driving and shunt.active)
        return next((s for s in coming if s.driving and authority.origin in s.driving.ahead()), None)

    def _still_inside(self, authority: RouteAuthority) -> bool:
        rake, holder, extent = authority.rake, authority.holder, authority.extent
        if rake is None or rake.wrecked:
            return False
        inside = any(span.edge in extent.index for span in rake.body)
        if isinstance(holder, Shunt):
            # Turned out of its road, it runs on in the same trust to the end of its run.
            authority.strayed = authority.strayed or _has_strayed(authority)
            return (inside or authority.strayed) and holder.active and holder.driving is not None
        if holder is None or not inside:
            return False
        if not rake.at_rest:
            return True
        authority.has_stood |= authority.head >= authority.route.sections[-1].first
        why = holder.halt.why if holder.halt and holder.standing_since_ms is not None else None
        at_the_end = authority.head >= len(extent.steps) - 1 and why in (Wait.BOOKED_STOP, Wait.BUFFER)
        return not (holder.parked or at_the_end or why in (Wait.POST, Wait.OVERRAN))

    def _sure_to_stop(self, authority: RouteAuthority) -> bool:
        desk, holder, rake = self._desk, authority.holder, authority.rake
        if rake is None or not rake.body or rake.at_rest:
            return True
        braking, away_m = desk.timings.emergency_braking, math.inf
        if isinstance(holder, Train):
            signal, driver = authority.route.signal or (authority.signal and authority.signal.id), holder.driver
            if signal in driver.told_clear.values():
                return False
            if signal in driver.seen_clear:
                braking = desk.timings.service_braking * BRAKING_TOLERANCE
            away_m = next((metres for post, metres in holder.posts_ahead() if post.edge == authority.origin), away_m)
        elif rake.head.edge.end == authority.origin.start:
            away_m = rake.head.end_m - rake.head_m(desk.now_ms)
        return rake.speed(desk.now_ms) ** 2 / (2 * braking) <= away_m

    # Shunts' authorisations

    def _review_shunts(self) -> None:
        earlier, now_ms = {authority.shunt: authority for authority in self.shunts}, self._desk.now_ms
        self.shunts = []
        for shunt in self._desk.shunts.values():
            authority = before = earlier.get(shunt)
            if shunt.active and shunt.go_ahead and not (before and before.go_ahead is shunt.go_ahead):
                inherited = shunt.go_ahead.permit is Permit.UNDER_WAY
                authority = ShuntAuthority(
                    holder=shunt, shunt=shunt, go_ahead=shunt.go_ahead, given_ms=now_ms, inherited=inherited
                )
                if before:
                    authority.lines, before.ended_ms = before.lines, now_ms
            if authority:
                self._follow_job(authority)
                if shunt.active or authority.lines:
                    self.shunts.append(authority)
                else:
                    authority.ended_ms = now_ms

    def _follow_job(self, authority: ShuntAuthority) -> None:
        desk, shunt = self._desk, authority.shunt
        driving, rake = shunt.driving, shunt.rake
        authority.withdrawn = shunt.status is not Status.WORKING
        stands_at = shunt.active, len(shunt.moves), driving and driving.run, rake, rake.body[0].edge
        if stands_at != authority.stands_at:
            authority.stands_at, authority.stages = stands_at, shunt.stages_left() if shunt.active else []
            authority.exposures.clear()
        lines = [line for line in shunt.lines_fouled() if line in authority.lines] if authority.lines else []
        if driving and not rake.at_rest:
            free = driving.run.rest(desk.plan, shunt.lie, driving.held_at())
            lines += [line for line in lines_reached(desk.layout, [free]) if line not in lines]
        authority.lines = lines


def _has_strayed(authority: RouteAuthority) -> bool:
    """Points have turned its holder out of it."""
    rake, extent = authority.rake, authority.extent
    if rake is None or not rake.body or rake.head.edge in extent.index:
        return False
    covered = [extent.index[span.edge] for span in rake.body if span.edge in extent.index]
    return bool(covered) and covered[-1] < len(extent.steps) - 1
