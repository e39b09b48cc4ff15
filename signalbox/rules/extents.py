"""Which stretch of track a leave to move covers."""

from collections.abc import Iterable
from itertools import dropwhile, takewhile

from signalbox.layout.model.track import SHUNT_KINDS, Edge, Signal, SignalId, Step
from signalbox.layout.stretches import MeasuredRoute, steps_along, stretches_of
from signalbox.layout.table.route import Role, Route, RouteKind, Setting
from signalbox.railway.commands import GIVING
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.shunting.driving import Driving
from signalbox.railway.trains.driver import Post
from signalbox.railway.trains.train import Train


def route_for(desk: Knowledge, train: Train, routes: Iterable[Route]) -> Route | None:
    """The one of these along which the facing points would send a train from where it stands."""
    head = train.body.head.edge
    on_the_way = {*(span.edge for span in train.body.body), *(step.edge for step in train.road())}
    followed = [
        route
        for route in routes
        if (route.path[0] in on_the_way or head in route.path)
        and all(
            desk.set_to(setting.points) is setting.position
            for setting in route.settings
            if setting.role is Role.RUN_OVER and setting.facing and not _is_behind(setting, route, head)
        )
    ]
    return min(followed, key=lambda route: (route.id not in desk.plant.routes, len(route.path)), default=None)


def route_past(desk: Knowledge, train: Train, signal: SignalId) -> Route | None:
    return route_for(desk, train, (route for route in desk.roads.train_routes.values() if route.signal == signal))


def past_post(desk: Knowledge, train: Train, post: Post) -> tuple[MeasuredRoute, bool]:
    """With whether the points lie for no route there."""
    stretches, signal = stretches_of(desk.layout), post.signal
    if signal and signal.id in desk.plant.signals.block_sections:
        section = desk.plant.signals.block_sections[signal.id][2]
        return stretches.along(stretches.steps_over(section.edges or (post.edge,))), False
    route = (
        route_past(desk, train, signal.id)
        if signal
        else route_for(desk, train, desk.roads.routes_from.get(post.edge, ()))
    )
    if route:
        return stretches.of(route), False
    return stretches.along(_to_the_next_post(desk, stretches.steps_over([post.edge])[0])), True


def from_a_stand(desk: Knowledge, train: Train) -> MeasuredRoute:
    """A train that stands among the points, as one does that overhangs its starter, is already in some route."""
    stretches, head = stretches_of(desk.layout), train.body.head.edge
    steps = _to_the_next_post(desk, Step(head))
    if head.track not in desk.roads.line_of and any(
        step.over or step.edge.track in desk.roads.line_of for step in steps
    ):
        inside = (route for route in desk.roads.train_routes.values() if head in route.path)
        if route := route_for(desk, train, inside):
            return stretches.of(route)
    return stretches.along(steps)


def overhung_route(desk: Knowledge, train: Train) -> Route | None:
    """The departure whose starter a train already stands past, so that only a form and a word can send it on."""
    if not (train.parked and train.body.at_rest):
        return None
    extent = from_a_stand(desk, train)
    past = extent.route.path[extent.route.signal_index :]
    return extent.route if not extent.made_up and train.body.head.edge in past else None


def past_shunt_signal(desk: Knowledge, driving: Driving, signal: Signal) -> MeasuredRoute:
    """As far as the next shunt signal, or the end of the run."""
    steps = steps_along(desk.plan, driving.run.edges)
    first, *rest = dropwhile(lambda step: step.edge != signal.edge, steps)
    unsignalled = takewhile(lambda step: not desk.plan.signal_at(step.edge, *SHUNT_KINDS), rest)
    return stretches_of(desk.layout).along((first, *unsignalled), RouteKind.SHUNT)


def by_dispatch(desk: Knowledge, train: Train) -> bool:
    """Whether a train that is on the open line was given it by telephone, from either end."""
    line = desk.roads.line_of.get(train.body.head.edge.track)
    given = (dispatch for dispatch in desk.dispatches if dispatch.formula in GIVING and dispatch.train == train.number)
    return line is not None and any(dispatch.line == line.id for dispatch in given)


def _is_behind(setting: Setting, route: Route, head: Edge) -> bool:
    return head in route.path and (setting.index or 0) <= route.path.index(head)


def _to_the_next_post(desk: Knowledge, first: Step) -> list[Step]:
    """On the open line a train is meant to keep to the line, however a raccordo's points lie."""
    steps, line_points = [first], stretches_of(desk.layout).line_points
    while step := desk.step_from(edge := steps[-1].edge):
        if step.over and step.over.id in line_points:
            step = next((way for way in desk.plan.onward[edge] if way.edge.track in desk.roads.line_of), step)
        if step in steps or desk.post_between(edge, step.edge):
            break
        steps.append(step)
    return steps
