"""Taking a train past a signal that will not clear, or over a route that has none."""

import math

from signalbox.i18n import Text, text
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import CrossingId, Points, Signal, SignalKind
from signalbox.layout.table.route import Route
from signalbox.layout.wrong_line import side_of
from signalbox.railway.commands import Errand, GiveOrders, TellDriver, Word
from signalbox.railway.field.faults import Fault, FaultKind
from signalbox.railway.orders import Leg, Order, OrderKind, limit_order
from signalbox.railway.trains.driver import Post
from signalbox.railway.trains.road_survey import Wait
from signalbox.railway.trains.train import Train
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.lines import orders_for_the_line
from signalbox.training.demonstrator.points import set_and_hold
from signalbox.training.demonstrator.view import View


def authorise(view: View, train: Train, route: Route, trouble: Text, past_signal: bool = False) -> Procedure:
    yield from view.wait_for(view.in_the_way_of(route, view.desk.blockages), train.number)
    if view.preparing not in (None, train) or view.unsignalled:
        yield Advice(text("{trouble} Another move without signals comes first.", trouble=trouble), RuleId.SIMULTANEOUS)
    view.preparing = train
    onward = [state.route for state in view.plant.routes.values() if state.route.continues(route) and not state.passage]
    taken_over = {setting.lever: setting.position for other in onward for setting in other.settings}
    view.levers_wanted |= {setting.lever for setting in route.settings}
    # Staff can be at several places at once, so every errand is started before any is waited for.
    procedures = [_look(view, route, trouble)]
    state = view.plant.routes.get(route.id)
    lock = state if state and state.phase in (Phase.PATH_LOCKED, Phase.ORIGIN_LOCKED) else None
    for setting in route.settings:
        position = taken_over.get(setting.lever, setting.position) if setting.index is None else setting.position
        procedures.append(set_and_hold(view, view.plan.switchables[setting.points], position, lock))
    steps = [step for procedure in procedures if (step := next(procedure, None))]
    yield from sorted(steps, key=lambda step: step.command is None)
    if past_signal:
        yield from _give_the_form(view, train, route, trouble, None)
    post = train.post_at_hand()
    if train.standing_since_ms is None or post is None or post.edge not in route.path:
        yield Advice(
            text(
                "{trouble} The route is secured: wait for train {train} to stop at it.",
                trouble=trouble,
                train=train.number,
            ),
            RuleId.ON_SIGHT,
        )
    signal = (post.signal if post else None) or (view.plan.signals[route.signal] if route.signal else None)
    yield from _give_the_form(view, train, route, trouble, signal)


def _look(view: View, route: Route, trouble: Text) -> Procedure:
    """The rules let this be left out, but it costs nothing while the train is on its way."""
    for section in route.sections:
        if view.unexplained(section.circuit) and section.circuit not in view.reports.walked:
            yield from view.send(
                Errand.LOOK,
                section.circuit,
                text("{trouble} It is worth having the track seen.", trouble=trouble),
                RuleId.TRACK_CLEAR,
            )


def _give_the_form(view: View, train: Train, route: Route, trouble: Text, signal: Signal | None) -> Procedure:
    departing = signal.kind is SignalKind.STARTER if signal else route.track is None
    leg = Leg.DEPARTURE if departing else Leg.ARRIVAL
    orders = [Order(OrderKind.DEPART if departing else OrderKind.PASS, signal.id)] if signal else []
    orders.append(Order(OrderKind.ON_SIGHT, leg))
    crossings = [crossing for crossing, _ in route.crossings]
    if route.line:
        line = view.table.lines[route.line]
        orders += [Order(OrderKind.SIDE, side)] if (side := side_of(view.desk.layout, line)) else []
        orders += orders_for_the_line(view, train, line)
        sections = line.sections[Direction.OUT]
        by_dispatch = any(order.kind is OrderKind.DISPATCH for order in orders)
        crossings += [c for section in (sections if by_dispatch else sections[:1]) for c in section.crossings]
    form = GiveOrders(train.number, (*orders, *_open_crossings(view, crossings)))
    why = text(
        "{trouble} The route is secured, so train {train} can have its orders.", trouble=trouble, train=train.number
    )
    held = train.driver.orders
    told = {*held.at(None, carried=False), *(Order(OrderKind.CROSSING, crossing) for crossing in held.careful_at)}
    if signal or any(order not in told for order in form.orders if order.kind is not OrderKind.SIDE):
        yield Advice(why, RuleId.ON_SIGHT, form)
    if train.halt and train.halt.why is Wait.BOOKED_STOP:
        yield Advice(text("Train {train} is waiting for its time.", train=train.number), RuleId.NOT_EARLY)
    yield Advice(
        text("Train {train} has its orders, and no signal to start it.", train=train.number),
        RuleId.ON_SIGHT,
        TellDriver(train.number, Word.START),
    )


def _open_crossings(view: View, crossings: list[CrossingId]) -> list[Order]:
    return [Order(OrderKind.CROSSING, crossing) for crossing in crossings if crossing not in view.plant.wires.shut]


def pass_block_signal(view: View, train: Train, post: Post) -> Procedure:
    signal = post.signal
    if signal is None or signal.id not in view.plant.signals.block_sections or signal.id in train.driver.may_pass:
        return
    _, direction, section = view.plant.signals.block_sections[signal.id]
    if train.held:
        return
    if [rake for rake in view.desk.rakes_on(section.edges) if rake is not train.body]:
        yield Advice(
            text(
                "Train {train} is waiting at block signal {signal} for the section ahead.",
                train=train.number,
                signal=signal.id,
            ),
            RuleId.LINE_CLEAR,
        )
    closing = any(map(view.desk.crossing_closing, section.crossings))
    if closing or (view.plant.signals.aspect(signal.id).proceed and not train.overran):
        return
    leg = Leg.ARRIVAL if direction is Direction.IN else Leg.DEPARTURE
    orders = (
        Order(OrderKind.IMPERATIVE if signal.imperative else OrderKind.PASS, signal.id),
        Order(OrderKind.ON_SIGHT, leg),
        *_open_crossings(view, list(section.crossings)),
    )
    why = text(
        "Block signal {signal} is holding train {train}, with no train ahead.",
        signal=signal.id,
        train=train.number,
    )
    yield Advice(why, RuleId.ON_SIGHT, GiveOrders(train.number, orders))


def orders_over_points(view: View, train: Train, points: Points, facing: bool, on_the_line: bool) -> Procedure:
    """What a train must be told of points that lack a safeguard, even under clear signals."""
    notices, driver, clamped = view.desk.faults, train.driver, points.id in view.desk.clamps
    if (
        on_the_line
        and view.plant.points.detected(points.id) is None
        and not clamped
        and points.id not in driver.orders.to_check
    ):
        why = text("Points {points} on the open line are neither attended nor detected.", points=points.id)
        yield Advice(why, RuleId.LINE_POINTS, GiveOrders(train.number, (Order(OrderKind.CHECK, points.id),)))
    if (
        on_the_line
        and not clamped
        and points.id in driver.orders.to_check
        and view.plant.points.has_lost_detection(points.id)
    ):
        why = text(
            "Points {points} have no detection, and a driver can pass them only if they are closed.", points=points.id
        )
        yield from view.send(
            Errand.CLAMP, points.id, why, RuleId.LINE_POINTS, view.plant.points.commanded_position(points.id)
        )
    if not facing:
        return
    limit = GiveOrders(train.number, (limit_order(points.id, view.figures.reduced_kmh),))
    slowed = (driver.orders.limit_over(points.id) or math.inf) <= view.figures.reduced_kmh
    if Fault(FaultKind.NO_LINK, points.id) in notices or not points.interlocked:
        why = text("Facing points {points} have no collegamento di sicurezza.", points=points.id)
        legs = (view.plan.tracks[leg].leaving(points.node) for leg in (points.normal, points.reverse))
        if (on_the_line or any(map(view.plan.is_dead_end, legs))) and points.id not in driver.orders.sight_over:
            yield Advice(why, RuleId.DEAD_END_LINK, GiveOrders(train.number, (Order(OrderKind.SIGHT_OVER, points.id),)))
        if not slowed:
            yield Advice(why, RuleId.LINK_MISSING, limit)
    if (Fault(FaultKind.NO_LOCK, points.id) in notices or not points.fermascambio) and not clamped:
        why = text("Facing points {points} have no fermascambio di sicurezza.", points=points.id)
        if not slowed:
            yield Advice(why, RuleId.LOCK_MISSING, limit)
        if points.id not in view.reports.attended:
            yield from view.send(Errand.ATTEND, points.id, why, RuleId.LOCK_MISSING)
