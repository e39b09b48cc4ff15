"""Seeing one shunt through: answering it, setting its road, and fitting it between the trains."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.interlocking.block import Instrument
from signalbox.interlocking.commands import PressRoute, TurnCrossingLever, TurnLever
from signalbox.interlocking.hindrances import Lack
from signalbox.interlocking.phases import Phase
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.lines import Line
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import SHUNT_KINDS, BlockKind, Derailer, LineId, Points, Signal, Step, Traffic
from signalbox.layout.stretches import steps_along
from signalbox.layout.table.route import Route, RouteKind
from signalbox.railway.commands import Errand, Formula, SendDispatch, ShuntWord, TellShunter
from signalbox.railway.shunt_schema import Condition
from signalbox.railway.shunting.driving import Driving
from signalbox.railway.shunting.exposure import lines_reached
from signalbox.railway.shunting.shunt import Shunt, Status
from signalbox.railway.trains.train import Train
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.planning import chain_for, first_origin, groups
from signalbox.training.demonstrator.points import secure_unproved, set_and_hold, throw_on_the_ground
from signalbox.training.demonstrator.requests import objections
from signalbox.training.demonstrator.suspending import may_go_on_beside, must_move_first
from signalbox.training.demonstrator.trains import due_groups
from signalbox.training.demonstrator.view import View

# For the shunter to finish his run and confirm.
TIME_TO_SUSPEND_S = 150


def lines_needed(view: View, shunt: Shunt) -> list[Line]:
    return lines_reached(view.desk.layout, [stage.run for stage in shunt.stages()]) if shunt.task else []


def lines_taken(view: View) -> set[LineId]:
    """Those whose trains are being kept back, or are about to be, for a shunt."""
    shunts = (shunt for shunt in view.desk.shunts.values() if shunt.status is not Status.ASKING or shunt.agent_ahead)
    left_there = (line for shunt in view.desk.shunts.values() if shunt.has_run for line in shunt.lines_fouled())
    return {line.id for line in (*left_there, *(line for shunt in shunts for line in lines_needed(view, shunt)))}


def work_shunt(view: View, shunt: Shunt) -> Procedure:
    if shunt.task is None or shunt.rake.wrecked:
        return
    name = shunt.name
    if shunt.status is not Status.SUSPENDING:
        word = ShuntWord.SUSPEND if shunt.status is Status.WORKING else ShuntWord.REFUSE
        for rule, why in objections(view, shunt, shunt.task.request):
            yield Advice(why, rule, TellShunter(name, word))
    if shunt.active and shunt.driving:
        view.levers_wanted |= {
            step.over.lever for step in shunt.driving.run.steps(view.plan) if isinstance(step.over, Points | Derailer)
        }
        view.routes_wanted |= {
            s.route.id
            for s in view.plant.routes.values()
            if _serves(s.route, shunt.driving) and shunt.status is Status.WORKING
        }
    crossings = [c.id for stage in shunt.stages() for edge in stage.run.edges for c, _ in view.plan.crossings_on(edge)]
    view.barriers_wanted |= set(crossings if shunt.active else ())
    due = list(_trains_due(view))
    if any(must_move_first(view, shunt, route) for _, route in due):
        due = [(train, route) for train, route in due if route.id in view.plant.routes or _on_its_way(view, train)]
    for train, route in due:
        if not may_go_on_beside(view, shunt, route):
            why = text(
                "Train {train} is due, and manovra {shunt} is not independent of its route.", train=train, shunt=name
            )
            rule = RuleId.SHUNT_RESUMED if shunt.status is Status.SUSPENDED else RuleId.SHUNT_FIVE_MINUTES
            yield Advice(why, rule, TellShunter(name, ShuntWord.SUSPEND) if shunt.status is Status.WORKING else None)
    if shunt.status is Status.SUSPENDING:
        return
    yield from view.wait_for(view.in_a_shunt_s_way(shunt, view.desk.blockages), name)
    yield from _protect_the_line(view, shunt)
    for crossing in crossings:
        view.barriers_wanted.add(crossing)
        why = text("Manovra {shunt} runs over level crossing {crossing}.", shunt=name, crossing=crossing)
        if crossing in view.plant.wires.shut or crossing in view.desk.guarded:
            continue
        if view.desk.faulty(ItemKind.CROSSING, crossing):
            yield from view.send(Errand.GUARD, crossing, why, RuleId.CROSSING_CLOSED)
        yield Advice(
            why,
            RuleId.CROSSING_CLOSED,
            None if crossing in view.plant.crossings.levers_shut else TurnCrossingLever(crossing, True),
        )
    if shunt.status is not Status.WORKING:
        if view.unsignalled or view.preparing:
            yield Advice(
                text("Manovra {shunt} must wait while a move is made without signals.", shunt=name),
                RuleId.SHUNT_SUSPENDED,
            )
        for other in view.desk.shunts.values():
            if other.active and not other.rake.wrecked and _ground(view, shunt) & _ground(view, other):
                why = text(
                    "Manovra {shunt} must wait for {other}, which is on the same track.", shunt=name, other=other.name
                )
                yield Advice(why, RuleId.SIMULTANEOUS)
        word = ShuntWord.AUTHORISE if shunt.status is Status.ASKING else ShuntWord.RESUME
        yield Advice(
            text("Nothing stands against manovra {shunt}.", shunt=name), RuleId.SHUNT_SUSPENDED, TellShunter(name, word)
        )
    if shunt.driving:
        yield from _set_the_road(view, shunt, shunt.driving)


def _ground(view: View, shunt: Shunt) -> set[str]:
    """The tracks, points and diamonds that it has yet to use."""
    edges = [edge for stage in shunt.stages_left() for edge in stage.run.edges]
    items = (step.over for stage in shunt.stages_left() for step in steps_along(view.plan, stage.run.edges))
    return {*(f"track {edge.track}" for edge in edges), *(f"node {item.node}" for item in items if item)}


def _trains_due(view: View) -> Iterator[tuple[str, Route]]:
    for state in view.plant.routes.values():
        if state.route.kind is not RouteKind.SHUNT:
            running = (
                t.number for t in view.trains if t.body in view.desk.rakes_on(state.route.path) and not t.body.at_rest
            )
            if (number := next(running, None)) or state.passage is None or state.released < len(state.route.sections):
                yield number or "-", state.route
    kept_back = lines_taken(view)
    for train in view.desk.trains.values():
        if train.present and not train.body.wrecked:
            due = due_groups(view, train)
            if not due and not train.body.at_rest and not train.called_at and train.last_post is None:
                # With no way in for it yet, it may still slide past the home signal onto any of them.
                origin = first_origin(view, train)
                anywhere = [view.desk.roads.routes_from.get(origin, [])] if origin else []
                due = list(groups(chain_for(view, train, mind_occupants=False)))[:1] or anywhere
        elif train.rake is None and train.service.origin not in kept_back and _is_near(view, train):
            if _needs_our_word(view, train):
                continue  # It will not come until we let it, so the shunt goes first.
            due = list(groups(chain_for(view, train, mind_occupants=False)))[: 1 if train.stop_booked else 2]
        else:
            continue
        yield from ((train.number, route) for group in due for route in group)


def _on_its_way(view: View, number: str) -> bool:
    """Not here yet, and with no train before it on its line to keep it away."""
    train = view.desk.trains.get(TrainId(number))
    if train is None or train.rake is not None:
        return False
    return not view.desk.rakes_on(view.table.lines[LineId(train.service.origin or "")].edges)


def _needs_our_word(view: View, train: Train) -> bool:
    neighbour = view.desk.neighbours[LineId(train.service.origin or "")]
    return (neighbour.by_telephone or neighbour.line.block is BlockKind.MANUAL) and not neighbour.offering


def _is_near(view: View, train: Train) -> bool:
    service = train.service
    line = view.table.lines[LineId(service.origin or "")]
    enters_ms = 0 if service.at is None else view.desk.clock.ms_at(service.at) - service.recovers_min * 60_000
    return (
        enters_ms
        + view.plan.length_m(line.edges) / train.top_kmh * 3600
        - (view.figures.shunt_lead_s + TIME_TO_SUSPEND_S) * 1000
        <= view.desk.now_ms
    )


def _protect_the_line(view: View, shunt: Shunt) -> Procedure:
    for line in lines_needed(view, shunt):
        why = text("Manovra {shunt} goes past the point that the home signal protects.", shunt=shunt.name)
        neighbour = view.desk.neighbours.get(line.id)
        promised = neighbour and (neighbour.received or view.plant.block.instruments.get(line.id) is Instrument.GIVEN)
        if promised or any(rake.name in view.desk.trains for rake in view.desk.rakes_on(line.edges)):
            yield Advice(text("{why} A train has the line.", why=why), RuleId.SHUNT_BEYOND_HOME)
        if not shunt.agent_ahead:
            yield Advice(why, RuleId.SHUNT_BEYOND_HOME, TellShunter(shunt.name, ShuntWord.AGENT))
        electric = line.block in (BlockKind.AUTOMATIC, BlockKind.AXLE_COUNTER)
        if neighbour and electric and line.traffic is not Traffic.OUT and not neighbour.holding:
            yield Advice(
                why,
                RuleId.SHUNT_BEYOND_HOME,
                None if neighbour.considering else SendDispatch(Formula.HOLD_TRAINS, line.id),
            )


def _serves(route: Route, driving: Driving) -> bool:
    edges = driving.run.edges
    if route.kind is not RouteKind.SHUNT or route.path[0] not in edges:
        return False
    return all(ours == theirs for ours, theirs in zip(edges[edges.index(route.path[0]) :], route.path, strict=False))


def _set_the_road(view: View, shunt: Shunt, driving: Driving) -> Procedure:
    held_by = driving.held_by
    steps = steps_along(view.plan, (shunt.rake.head.edge, *driving.ahead()))
    if isinstance(held_by, Points | Derailer):
        yield from _by_levers(view, _up_to_a_signal(view, steps))
    if not isinstance(held_by, Signal):
        return
    stretch = steps[next(index for index, step in enumerate(steps) if step.edge == held_by.edge) :]
    stretch = [stretch[0], *_up_to_a_signal(view, stretch[1:])]
    why = text("Manovra {shunt} needs the road from signal {signal}.", shunt=shunt.name, signal=held_by.id)
    routes = [route for route in view.table.of_signal.get(held_by.id, ()) if _serves(route, driving)]
    route = min(routes, key=lambda route: (route.id not in view.plant.routes, len(route.path)), default=None)
    circuits = [view.plan.circuit(step.edge) for step in stretch if step.over]
    if view.unsignalled or any(rake is not shunt.rake for circuit in circuits for rake in view.desk.rakes_in(circuit)):
        yield Advice(text("{why} Another move is in the way.", why=why), RuleId.SHUNT_PAST_SIGNAL)
    # A route that was entered by word of mouth clears none of the further signals along it, and bars their own routes.
    inside = any(
        state.passage and shunt.rake.head.edge in state.edges and held_by.edge in state.edges[1:]
        for state in view.plant.routes.values()
    )
    if route and view.plant.wires.powered and not inside:
        view.routes_wanted.add(route.id)
        yield from _by_route(view, route, Advice(why, RuleId.SHUNT_PAST_SIGNAL, PressRoute(route.id)))
    if shunt.task and Condition.NO_SHUNTER in shunt.task.request.conditions:
        why = text("Signal {signal} will not clear, and a move with no shunter needs it.", signal=held_by.id)
        yield Advice(why, RuleId.SHUNT_CONDITIONS)
    yield from _by_levers(view, stretch)
    why = text("Signal {signal} will not clear, but the road is set and held.", signal=held_by.id)
    yield Advice(why, RuleId.SHUNT_PAST_SIGNAL, TellShunter(shunt.name, ShuntWord.PASS))


def _up_to_a_signal(view: View, steps: list[Step]) -> list[Step]:
    return steps[
        : next((i for i, step in enumerate(steps) if view.plan.signal_at(step.edge, *SHUNT_KINDS)), len(steps))
    ]


def _by_route(view: View, route: Route, press: Advice) -> Procedure:
    """It has nothing to say once the route has proved unable to clear its signal."""
    plant, state = view.plant, view.plant.routes.get(route.id)
    wait = Advice(press.situation, press.rule_id)
    if (state is None and plant.locking.conflict(route)) or (state and state.phase is Phase.ENTERED):
        yield Advice(text("{why} Another move is in the way.", why=press.situation), press.rule_id)
    for setting in route.settings if state is None or not state.locked else ():
        yield from throw_on_the_ground(view, view.plan.switchables[setting.points], setting.position)
        if plant.points.held_by_lever(setting.lever) is setting.position.other:
            yield Advice(press.situation, press.rule_id, TurnLever(setting.lever, None))
    yield from secure_unproved(view, route)
    if state is None or not state.pressed or state.closed:
        yield press
    elif all(hindrance.lack in (Lack.RUNNING, Lack.CROSSING) for hindrance in plant.hindrances(state)):
        failed = any(view.desk.faulty(ItemKind.CROSSING, crossing) for crossing, _ in route.crossings)
        yield from () if failed else (wait,)


def _by_levers(view: View, steps: list[Step]) -> Procedure:
    for step in steps:
        if isinstance(step.over, Points | Derailer) and (step.over.movable or step.facing):
            yield from set_and_hold(view, step.over, step.position)
