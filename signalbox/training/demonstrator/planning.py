"""Choosing the chain of routes that takes a train where it is going."""

import heapq
from collections.abc import Iterator
from itertools import count, dropwhile

from signalbox.layout.model.track import Edge, NodeId, SignalId, SignalKind
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.field.rake import Rake
from signalbox.railway.shunting.shunt import Shunt, Status
from signalbox.railway.trains.train import Train
from signalbox.training.demonstrator.view import View

NO_ROOM_TO_WAIT_COST = 4
OTHER_TRACK_COST = 30
NOT_YET_SET_COST = 40
TOO_SHORT_COST = 100
BLOCKED_COST = 80
BLOCKED_FURTHER_ON_COST = 5
WRONG_LINE_COST = 500


def first_origin(view: View, train: Train) -> Edge | None:
    """Where the train will next need a route. None if it needs none, or another train is there before it."""
    if not train.present:
        edge: Edge | None = view.plan.leaving[NodeId(train.service.origin or "")][0]
        while edge and edge not in view.desk.roads.routes_from:
            step = view.desk.step_from(edge)
            edge = step.edge if step and step.edge.track != edge.track else None
        return edge
    if train.overran and train.overran.edge in view.desk.roads.routes_from:
        return train.overran.edge
    before = train.body.head.edge
    into_m = train.body.head_m(view.desk.now_ms) - train.body.head.start_m
    ahead = (*view.desk.rakes_within(before, into_m), *(rake for rake in view.desk.rakes_on([before]) if not rake.name))
    if any(rake is not train.body for rake in ahead):
        return None
    for step in train.road():
        post = view.desk.post_between(before, step.edge)
        if post and not (post.signal and post.signal.kind is SignalKind.BLOCK):
            passed_by_route = post.signal and view.plant.signals.prosecuzione_lit(post.signal.id)
            entered = any(
                s.passage and s.route.signal_index and post.edge in s.route.path[1:] for s in view.plant.routes.values()
            )
            if not (passed_by_route or entered):
                return post.edge
        elif view.desk.rakes_on([step.edge]) not in ([], [train.body]):
            return None
        before = step.edge
    return None


def chain_for(view: View, train: Train, mind_occupants: bool = True) -> list[Route]:
    """The cheapest chain, or none. It ends on the open line, or where the train stops for good or turns."""
    origin = first_origin(view, train)
    order = count()
    pending: list[tuple[float, int, tuple[Route, ...]]] = [(0, next(order), ())]
    seen = set()
    while origin and pending:
        cost, _, chain = heapq.heappop(pending)
        if chain and _is_goal(view, train, chain):
            return list(chain)
        if chain and chain[-1].id in seen:
            continue
        seen.add(chain[-1].id if chain else None)
        for route in _after(view, chain[-1]) if chain else view.desk.roads.routes_from.get(origin, ()):
            if _usable(view, train, route, mind_occupants and not _has_berth(chain)):
                extra = _cost(view, train, route) + _cost_of_blockage(view, route, _has_berth(chain))
                heapq.heappush(pending, (cost + extra, next(order), (*chain, route)))
    return []


def _has_berth(chain: tuple[Route, ...]) -> bool:
    return any(route.track or route.line for route in chain)


def fits(view: View, train: Train, route: Route) -> bool:
    """A train with a booked stop makes it on the track, even under the prosecuzione."""
    if route.prosecuzione and not train.stop_booked:
        berth = dropwhile(lambda edge: not view.plan.receiving(edge), route.path)
        return train.service.length_m <= view.plan.length_m(tuple(berth))
    return route.track is None or view.plan.holds(route.track, train.service.length_m)


def groups(chain: list[Route]) -> Iterator[list[Route]]:
    """The chain cut at each place where a train can wait without being in anyone's way."""
    group: list[Route] = []
    for route in chain:
        group.append(route)
        if route.track or route.line or route is chain[-1]:
            yield group
            group = []


def _after(view: View, route: Route) -> Iterator[Route]:
    edges = [step.edge for step in view.plan.onward[route.path[-1]]]
    if route.line:
        far_home = None if view.table.lines[route.line].end else view.plan.signals[SignalId(route.line)]
        edges = [far_home.edge] if far_home else []
    for edge in edges:
        yield from view.desk.roads.routes_from.get(edge, ())


def _is_goal(view: View, train: Train, chain: tuple[Route, ...]) -> bool:
    last, service = chain[-1], train.service
    if signals := [
        aim.signal for aim in view.objectives if aim.kind == "pass" and aim.train == train.number and service.to is None
    ]:
        return last.signal in signals
    if last.line and view.table.lines[last.line].end:
        has_called = not train.stop_booked or bool(train.called_at) or any(route.track for route in chain)
        return service.to in (None, last.line) and has_called and not _ends_here(train)
    if last.track is None:
        return False
    return (
        _ends_here(train)
        or last.path[-1].end in view.plan.buffers
        or (train.stop_booked and not _lies_ahead(view, last, service.to))
    )


def _ends_here(train: Train) -> bool:
    return train.timetabled and train.service.to is None and train.service.depart is None


def _lies_ahead(view: View, route: Route, end: str | None) -> bool:
    return end is None or view.desk.roads.leads_to(route.path[-1], end)


def _cost(view: View, train: Train, route: Route) -> float:
    cost = 1 + (route.speed_kmh is not None) + 3 * (route.prosecuzione is not None) + 0.5 * ("/" in route.id)
    if route.track and view.desk.planned_track(train) not in (None, route.track):
        cost += OTHER_TRACK_COST
    if not fits(view, train, route):
        cost += TOO_SHORT_COST if train.stop_booked else NO_ROOM_TO_WAIT_COST
    if route.id not in view.table.routes or (route.line and view.table.lines[route.line].illegal):
        cost += WRONG_LINE_COST
    # A route that is already set, by the trainee perhaps, is not changed without need (RCT 5.17).
    states = (state for state in view.plant.routes.values() if state.route.path[0] == route.path[0])
    others = [
        state
        for state in states
        if state.route.kind is not RouteKind.SHUNT and (state.passage is None or train.overran)
    ]
    if others and not any(state.route is route for state in others):
        cost += NOT_YET_SET_COST
    return cost


def _cost_of_blockage(view: View, route: Route, has_berth: bool) -> float:
    """A train does not change its track for something that it can wait for there."""
    if not (view.desk.blockages and view.in_the_way_of(route, view.desk.blockages)):
        return 0
    return BLOCKED_FURTHER_ON_COST if has_berth else BLOCKED_COST


def _usable(view: View, train: Train, route: Route, mind_occupants: bool) -> bool:
    aims = [aim.track for aim in view.objectives if aim.train == train.number and aim.track]
    if route.track and aims and route.track not in aims and not train.called_at:
        return False
    if route.track and train.stop_booked and _platform(view, train.service.track) and not _platform(view, route.track):
        return False
    if any(view.reports.jammed.get(setting.points) is setting.position for setting in route.settings):
        return False
    if not mind_occupants:
        return True
    circuits = (*(section.circuit for section in route.sections), *(route.zone.circuits if route.zone else ()))
    if any(_there_for_good(view, train, rake) for circuit in circuits for rake in view.desk.rakes_in(circuit)):
        return False
    # A suspended shunt may have stopped inside its own route.
    left_set = (state for state in view.conflicts(route) if state.route.kind is RouteKind.SHUNT and state.passage)
    return not (_all_suspended(view) and any(left_set))


def _all_suspended(view: View) -> bool:
    return not any(shunt.active for shunt in view.desk.shunts.values())


def _platform(view: View, name: str | None) -> bool:
    return any(track.platform for track in view.plan.tracks.values() if name and track.receiving == name)


def _there_for_good(view: View, train: Train, rake: Rake) -> bool:
    """Or at least until this train has come in."""
    crew = rake.crew
    if crew is train:
        return False
    if isinstance(crew, Shunt):
        return crew.status not in (Status.WORKING, Status.SUSPENDING)
    if not isinstance(crew, Train) or rake.wrecked or _ends_here(crew):
        return True
    origin = train.service.origin
    facing_us = origin is not None and crew.service.to is None and view.desk.roads.leads_to(rake.head.edge, origin)
    return rake.at_rest and origin is not None and (facing_us or crew.service.to == origin)
