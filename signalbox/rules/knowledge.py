"""What could be known at the desk. The trainee is judged on this, not on the truth."""

from collections.abc import Hashable, Iterator
from itertools import takewhile

from signalbox.interlocking.phases import Phase
from signalbox.layout.model.track import CrossingId, Operation, PointsId, Position, Step, Switchable
from signalbox.layout.table.conflicts import Claim, claim_of
from signalbox.layout.table.route import Route, Setting
from signalbox.railway.events import PostPassed
from signalbox.railway.orders import OrderKind
from signalbox.railway.railway import Railway
from signalbox.railway.trains.road_survey import Wait
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import Authority, Means
from signalbox.rules.settings import Figures


class Knowledge:
    def __init__(self, railway: Railway, figures: Figures) -> None:
        self.figures = figures
        self.railway = railway
        self.plant = railway.interlocking
        self.plan = railway.layout.plan
        self.charged: set[tuple[str, Hashable]] = set()
        """Each rule that has been broken, with what about."""
        self.outstanding: list[Authority] = []
        """The authorities that their trains have yet to run to the end of."""

    def lie(self, points: PointsId) -> Position | None:
        """By the panel, or by word from the ground."""
        report = self.railway.staff.reports.inspected.get(points)
        return (
            self.railway.field.clamps.get(points)
            or self.plant.points.detected(points)
            or (report.lie if report else None)
        )

    def secured(self, points: PointsId) -> bool:
        report = self.railway.staff.reports.inspected.get(points)
        return points in self.railway.field.clamps or (report is not None and report.proved_locked)

    def needs(self, authority: Authority) -> Iterator[tuple[Setting, Position]]:
        """What the authority's route needs ahead of its train. A departure that continues it decides its exit zone."""
        route = authority.route
        if route is None:
            return
        onward = [other.route for other in self.outstanding if other.route and other.train is authority.train]
        # A departure that the train ahead has entered continues nothing.
        onward += [
            state.route
            for state in self.plant.routes.values()
            if state.passage is None or (authority.entered and self.train_on(state.route) is authority.train)
        ]
        taken_over = {s.lever: s.position for other in onward if other.continues(route) for s in other.settings}
        head = max(authority.edges_covered(), default=-1)
        for setting in route.settings:
            if setting.index is None and not authority.has_stood:
                yield setting, taken_over.get(setting.lever, setting.position)
            elif setting.index is not None and setting.index > head:
                yield setting, setting.position

    def held(self, route: Route, setting: Setting, position: Position) -> bool:
        # Some other route's lock is no hold: that route may release at any moment.
        ours = (state for state in self.plant.routes.values() if state.route is route or state.route.continues(route))
        locked = any(state.locked and any(s.lever == setting.lever for s in state.settings()) for state in ours)
        lies = self.railway.field.clamps.get(setting.points, self.plant.points.commanded_position(setting.points))
        return (locked and lies is position) or self.held_without_route(self.plan.switchables[setting.points], position)

    def held_without_route(self, item: Switchable, position: Position) -> bool:
        """By a clamp, by its key, or by its lever."""
        points = self.plant.points
        if item.id in self.railway.field.clamps:
            return self.railway.field.clamps[item.id] is position
        if item.operation is Operation.ELECTRIC:
            return points.held_by_lever(item.lever) is position
        return points.commanded_position(item.id) is position and item.lever not in points.keys_out

    def orders_held(self, authority: Authority, *kinds: OrderKind) -> list[str]:
        """From the form that gives the authority, and from any that its train was given before."""
        forms = [form for _, form in self.railway.forms if form.train == authority.number]
        return [value for form in (*forms, *filter(None, [authority.form])) for value in form.values(*kinds)]

    def stretch_after(self, passed: PostPassed) -> list[Step]:
        """What a train that has just passed a post will run over, up to the next."""
        train = self.railway.trains[passed.train]
        following = next((post.edge for post, _ in train.posts_ahead()), None)
        steps = [
            step for edge, step in self.plan.behind(passed.edge) if edge in (span.edge for span in train.body.body)
        ]
        return steps + list(
            takewhile(lambda step: step.edge != following, (step for step, _ in self.railway.traffic.road(train.body)))
        )

    def crossing_shut(self, crossing: CrossingId) -> bool:
        return crossing in self.plant.wires.shut or crossing in self.railway.field.guarded

    def claim(self, authority: Authority) -> Claim | None:
        return (
            claim_of(self.plan, authority.route, min(authority.edges_covered(), default=0)) if authority.route else None
        )

    def train_on(self, route: Route) -> Train | None:
        """The train that is running along a route."""
        trains = self.railway.present
        return next((train for train in trains if any(span.edge in route.path for span in train.body.body)), None)

    def note(self, passed: PostPassed) -> None:
        for authority in self.outstanding:
            if authority.origin == passed.edge and authority.means is Means.CALLING_ON:
                authority.train = self.railway.trains[passed.train]

    def review(self) -> None:
        self.outstanding = [authority for authority in self.outstanding if self._stands(authority)]

    def _stands(self, authority: Authority) -> bool:
        train, route = authority.train, authority.route
        covered = authority.edges_covered()
        if route is None or (train and (not train.present or train.body.wrecked)):
            return False
        if train and covered:
            authority.entered = True
            authority.has_stood |= train.body.at_rest and covered[-1] >= route.sections[-1].first
            at_the_end = covered[-1] == len(route.path) - 1 and route.line is None
            berthed = (
                train.standing_since_ms is not None and train.halt is not None and train.halt.why is not Wait.OBSTACLE
            )
            return not (at_the_end and berthed) and not (train.parked and train.body.at_rest)
        if authority.entered:
            return False
        if authority.means is Means.CALLING_ON:
            state = self.plant.routes.get(route.id)
            return state is not None and state.calling_on and state.phase is not Phase.SIGNAL_CLEAR
        return train is not None and (train.driver.started or route.signal in train.driver.may_pass)
