"""Seeing one train through the station."""

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import PressRoute, TurnLever
from signalbox.interlocking.hindrances import Lack
from signalbox.interlocking.phases import Phase
from signalbox.interlocking.route_state import RouteState
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.track import Edge, Points
from signalbox.layout.stretches import steps_along
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.commands import AnnounceTrack, CabinWord, TellCabin, TellDriver, Word
from signalbox.railway.fleet import awaits_word
from signalbox.railway.orders import OrderKind
from signalbox.railway.trains.held_orders import has
from signalbox.railway.trains.road_survey import Wait
from signalbox.railway.trains.train import Train
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.by_hand import authorise, orders_over_points, pass_block_signal
from signalbox.training.demonstrator.lines import get_the_line
from signalbox.training.demonstrator.planning import chain_for, fits, groups
from signalbox.training.demonstrator.points import (
    close_over_unproved,
    secure_unproved,
    throw_on_the_ground,
    waive_flanks,
)
from signalbox.training.demonstrator.second_thoughts import take_back
from signalbox.training.demonstrator.suspending import clear_of_shunts
from signalbox.training.demonstrator.view import View

# How long before its booked time a departure is prepared.
DEPARTURE_LEAD_MS = 60_000


def work_train(view: View, train: Train) -> Procedure:
    yield from take_back(view, train)
    yield from _check_read_back(view, train)
    for cabin in view.desk.cabins.values():
        if cabin.entry.warn and train.number not in cabin.warned_of:
            why = text("{post} must hear of every train.", post=cabin.entry.name)
            yield Advice(why, RuleId.POSTS_WARNED, TellCabin(cabin.entry.name, CabinWord.WARN, train.number))
    ahead = [train.body.head.edge, *(step.edge for step in train.road())]
    on_line = [edge for edge in ahead if edge.track in view.desk.roads.line_of]
    if ahead[0] in on_line:
        yield from _tell_of_points(view, train, tuple(on_line))
    post = train.post_at_hand()
    if post and train.standing_since_ms is not None:
        yield from pass_block_signal(view, train, post)
        # A common starter, or one with the prosecuzione, stands part-way along a route that the train is already in.
        for state in view.plant.routes.values():
            if (
                state.passage
                and post.signal
                and post.edge in state.edges[1:]
                and train.body.head.edge in state.edges
                and train.halt
                and train.halt.why is Wait.POST
            ):
                if state.route.line:
                    yield from get_the_line(view, train, view.table.lines[state.route.line])
                yield from authorise(
                    view, train, state.route, text("Signal {signal} has gone back to danger.", signal=post.signal.id)
                )
    if train.halt and train.halt.why is Wait.OBSTACLE and train.standing_since_ms is not None:
        yield Advice(
            text("Train {train} has stopped before vehicles, which maintenance must take away.", train=train.number),
            RuleId.TRACK_CLEAR,
        )
    yield from _start_from_past_the_starter(view, train)
    for group in due_groups(view, train):
        if group[-1].line and not train.moving:
            # This is the last place where it can be handed a form for the points of a bivio further on.
            for route in chain_for(view, train)[len(group) :]:
                yield from _tell_of_route(view, train, route)
        yield from _signal(view, train, group)


def _start_from_past_the_starter(view: View, train: Train) -> Procedure:
    """A train that overhangs its starter cannot be signalled, and leaves on a form and the dirigente's word."""
    head, service = train.body.head.edge, train.service
    if not (train.parked and train.timetabled and service.to and awaits_word(train)) or train.stop_booked:
        return
    under = {span.edge for span in train.body.body}
    routes = (
        route
        for route in view.desk.roads.train_routes.values()
        if route.kind is RouteKind.DEPARTURE
        and head in route.path[route.signal_index :]
        and under.issuperset(route.path[: route.path.index(head)])
        and (route.line == service.to if route.line else view.desk.roads.leads_to(route.path[-1], service.to))
    )
    route = min(routes, key=lambda route: (route.id not in view.table.routes, len(route.id)), default=None)
    if route is None:
        return
    trouble = text("Train {train} stands past its starter.", train=train.number)
    yield from clear_of_shunts(view, route)
    held = (state for state in view.conflicts(route) if train.body not in view.desk.rakes_on(state.route.path))
    if any(held) or any(rake is not train.body for rake in view.desk.rakes_on(route.path)):
        yield Advice(text("{why} Another move is in the way.", why=trouble), RuleId.SIMULTANEOUS)
    if route.line:
        yield from get_the_line(view, train, view.table.lines[route.line])
    yield from _confirmations(view, route)
    yield from authorise(view, train, route, trouble, past_signal=True)


def due_groups(view: View, train: Train) -> list[list[Route]]:
    """The groups of routes that the train should have now: up to its next booked stop, or the open line."""
    depart, now_ms = train.service.depart, view.desk.now_ms
    if train.stop_booked and train.called_at and not train.overran:
        early = depart is None or view.desk.clock.ms_at(depart) - DEPARTURE_LEAD_MS > now_ms
        if early:
            return []
    elif (
        train.stop_booked
        and train.present
        and train.last_post
        and any(map(view.plan.receiving, _up_to_next_post(view, train)))
    ):
        return []
    due = []
    for group in groups(chain_for(view, train)):
        due.append(group)
        if group[-1].line or (train.stop_booked and not train.called_at):
            break
    # A train that is too long for its track waits outside until it can run through.
    if len(due) > 1 and not fits(view, train, due[0][-1]):
        return [[route for group in due for route in group]]
    return due


def _up_to_next_post(view: View, train: Train) -> list[Edge]:
    post = None if train.overran else next((post.edge for post, _ in train.posts_ahead()), None)
    road = [train.body.head.edge, *(step.edge for step in train.road())]
    return [] if train.overran else road[: road.index(post)] if post in road else road


def _check_read_back(view: View, train: Train) -> Procedure:
    dictations = view.desk.dictations
    if train.number not in dictations.dictated:
        return
    heard = dictations.read_back.get(train.number)
    if heard is None:
        yield Advice(
            text("Wait for the driver of {train} to read the form back.", train=train.number), RuleId.FORM_CORRECT
        )
    right = heard == dictations.dictated[train.number]
    why = text("The read-back is right.") if right else text("The driver has not read back what you dictated.")
    yield Advice(why, RuleId.FORM_CORRECT, TellDriver(train.number, Word.CONFIRM if right else Word.CORRECT))


def _signal(view: View, train: Train, group: list[Route]) -> Procedure:
    for route in group if view.desk.blockages else ():
        yield from view.wait_for(view.in_the_way_of(route, view.desk.blockages), train.number)
    plant = view.plant
    to_set = [route for route in group if not _is_given(view, train, route)]
    view.routes_wanted |= {route.id for route in group if route not in to_set}
    if view.desk.slowdowns and any(view.not_told_of(train, view.reach_of(route)) for route in to_set):
        view.routes_wanted |= {route.id for route in to_set}
        yield Advice(text("Train {train} needs its M.3 first.", train=train.number), RuleId.SLOWDOWN_NOTIFIED)
    for route in group:
        yield from close_over_unproved(view, route)
        yield from _tell_of_route(view, train, route)
        if route.track and train.service.track and route.track != view.desk.planned_track(train):
            why = text("Train {train} will not use its planned track.", train=train.number)
            yield Advice(why, RuleId.PLANNED_TRACK, AnnounceTrack(train.number, route.track))
    for route in to_set:
        yield from _room_for(view, train, route)
    if to_set and group[-1].line:
        yield from get_the_line(view, train, view.table.lines[group[-1].line])
    view.routes_wanted |= {route.id for route in group}
    for route in to_set:
        yield from clear_of_shunts(view, route)
        yield from _confirmations(view, route)
        yield from secure_unproved(view, route)
        yield from _command(view, train, route)
    for route in to_set:
        state = plant.routes.get(route.id)
        if trouble := _trouble(view, train, route, state):
            if state and not (train.overran or view.unsignalled or view.preparing):
                yield from waive_flanks(view, state)
            yield from authorise(view, train, route, trouble)
        yield Advice(text("Route {route} is forming for train {train}.", route=route.id, train=train.number))
    post = train.post_at_hand()
    if (
        awaits_word(train)
        and group[0].signal is None
        and post
        and post.edge == group[0].path[0]
        and not (train.stop_booked or train.driver.started)
    ):
        why = text("Train {train} has its route, but its track has no starter.", train=train.number)
        yield Advice(why, RuleId.ROUTE_TIMELY, TellDriver(train.number, Word.START))


def _is_given(view: View, train: Train, route: Route) -> bool:
    """Whether the train may go over this route already, by signal or by order."""
    state = view.plant.routes.get(route.id)
    if route.signal in train.driver.may_pass or (train.driver.started and route.signal is None):
        return True
    if state is None or not (state.phase is Phase.SIGNAL_CLEAR or state.calling_on):
        return False
    neighbour = view.desk.neighbours.get(route.line) if route.line else None
    if neighbour and neighbour.line.illegal and not has(train.driver.orders.at(route.signal), OrderKind.WRONG_LINE):
        return False
    return not (neighbour and neighbour.by_telephone and not neighbour.line_clear_for(train.number))


def _tell_of_route(view: View, train: Train, route: Route) -> Procedure:
    behind = (edge for edge, _ in view.plan.behind(route.path[0])[:1])
    line = view.table.lines[route.line].edges if route.line else ()
    yield from _tell_of_points(view, train, (*behind, *route.path, *line))


def _tell_of_points(view: View, train: Train, edges: tuple[Edge, ...]) -> Procedure:
    for step in steps_along(view.plan, edges):
        if isinstance(step.over, Points):
            yield from orders_over_points(
                view, train, step.over, step.facing, step.edge.track in view.desk.roads.line_of
            )


def _room_for(view: View, train: Train, route: Route) -> Procedure:
    values = {"train": train.number, "route": route.id}
    if any(other is not train or route.id not in view.plant.routes for other in view.unsignalled):
        yield Advice(
            text("Train {train} must wait while a move is made without signals.", **values), RuleId.SIMULTANEOUS
        )
    if view.preparing not in (None, train) and route.id not in view.plant.routes:
        yield Advice(
            text("Train {train} must wait while a move is made without signals.", **values), RuleId.SIMULTANEOUS
        )
    for state in view.conflicts(route):
        if not (state.route is route and (state.passage is None or train.overran)):
            yield from clear_of_shunts(view, route)
            if state.phase is Phase.HELD:
                yield Advice(_still_held(state), RuleId.ROUTE_CHANGE)
            yield Advice(
                text("Route {route} for train {train} must wait for route {other}.", other=state.route.id, **values),
                RuleId.SIMULTANEOUS,
            )
    circuits = [section.circuit for section in route.sections] + list(route.zone.circuits if route.zone else ())
    for rake in (rake for circuit in circuits for rake in view.desk.rakes_in(circuit) if rake is not train.body):
        yield from clear_of_shunts(view, route)
        yield Advice(
            text("Route {route} for train {train} is taken by {other}.", other=rake.name or "?", **values),
            RuleId.TRACK_CLEAR,
        )


def _still_held(state: RouteState) -> Text:
    if state.free_at_ms is not None:
        return text("Route {route} will be freed when the delay of Tl has run.", route=state.route.id)
    return text(
        "Route {route} was cancelled with a train approaching, and stays locked. Tl waits until the train has stopped.",
        route=state.route.id,
    )


def _confirmations(view: View, route: Route) -> Procedure:
    for cabin in view.desk.cabins.values():
        name = cabin.entry.name
        if cabin.answers_for(route) and not cabin.entry.consent and route not in cabin.confirmed:
            why = text("{post} answers for part of route {route}, and must confirm it.", post=name, route=route.id)
            asking = TellCabin(name, CabinWord.ASK_ROUTE, route.id)
            if asking in cabin.busy_with:
                yield Advice(text("{why} Wait for the answer.", why=why), RuleId.CONFIRMATION)
            yield Advice(why, RuleId.CONFIRMATION, asking)


def _command(view: View, train: Train, route: Route) -> Procedure:
    plant, state = view.plant, view.plant.routes.get(route.id)
    if state is None or not state.locked:
        for setting in route.settings:
            yield from throw_on_the_ground(view, view.plan.switchables[setting.points], setting.position)
    by_button = route.id in view.table.routes and not (route.line and view.table.lines[route.line].illegal)
    why = _why_press(train, route, state)
    if not (by_button and plant.wires.powered and why):
        return
    for setting, position in plant.locking.needs(RouteState(route, plant.timings.relay_step_ms)):
        if plant.points.held_by_lever(setting.lever) is position.other:
            yield Advice(
                text("Their lever holds points {name} the other way.", name=setting.points),
                RuleId.ROUTE_TIMELY,
                TurnLever(setting.lever, None),
            )
    if cabin := view.desk.cabin_working(route.signal):
        order = TellCabin(cabin.entry.name, CabinWord.ORDER_SIGNAL, route.id)
        yield Advice(why, RuleId.CONFIRMATION, None if order in cabin.busy_with else order)
    yield Advice(why, RuleId.ROUTE_TIMELY, PressRoute(route.id))


def _why_press(train: Train, route: Route, state: RouteState | None) -> Text | None:
    """None where the button has nothing more to give. A route that is lit already needs a reason of its own."""
    need = text("Train {train} needs route {route}.", train=train.number, route=route.id)
    if state is None:
        return need
    if state.phase is Phase.HELD:
        again = text("It was cancelled, but is still locked: its button has it back, and undoes any Tl.")
    elif state.passage or state.bypassed or (state.pressed and not state.closed):
        return None
    elif state.closed:
        again = text("It is still set, but its signal was put to danger and waits for the button.")
    else:
        again = text("A key has locked it, but only its button clears the signal.")
    return text("{first} {second}", first=need, second=again)


def _trouble(view: View, train: Train, route: Route, state: RouteState | None) -> Text | None:
    """What keeps the signal at danger, if it is something that waiting a moment will not cure."""
    if train.overran:
        return text("Train {train} has overrun its signal.", train=train.number)
    if not view.plant.wires.powered:
        return text("The plant has no power.")
    if state is None or (route.line and view.table.lines[route.line].illegal):
        return text("No signal leads to or from the illegal track.")
    for hindrance in view.plant.hindrances(state):
        closing = hindrance.lack is Lack.CROSSING and not view.desk.faulty(ItemKind.CROSSING, hindrance.item.id)
        if not closing and hindrance.lack not in (Lack.RUNNING, Lack.BLOCK_DIRECTION, Lack.KEY_OUT, Lack.HAND_POINTS):
            return hindrance.message
    return None
