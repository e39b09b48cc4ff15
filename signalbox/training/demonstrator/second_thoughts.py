"""Taking back an order, an avanzamento or an avvio when what it rested on has since failed."""

from collections.abc import Iterator

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import UseKey
from signalbox.interlocking.keys import Key
from signalbox.layout.model.lines import Direction
from signalbox.layout.table.route import Role, Route
from signalbox.railway.commands import GiveOrders, TellDriver, Word
from signalbox.railway.orders import AUTHORISING, OrderKind
from signalbox.railway.trains.held_orders import has
from signalbox.railway.trains.train import Train
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.view import View


def take_back(view: View, train: Train) -> Procedure:
    desk = view.desk
    # A form that is being dictated must still be right when its read-back is confirmed.
    form = desk.dictations.dictated.get(train.number) or GiveOrders(train.number, ())
    signals = {*train.driver.may_pass, *form.values(*AUTHORISING)}
    if not (signals or any(state.calling_on for state in view.plant.routes.values())):
        return
    road = [train.body.head.edge, *(step.edge for step in train.road())]
    for route in (route for edge in road[1:] for route in desk.roads.routes_from.get(edge, ())):
        state = view.plant.routes.get(route.id)
        by_form, lit = route.signal in signals, state is not None and state.calling_on
        if not (route.signal and (by_form or lit) and set(route.path) <= set(road)):
            continue
        if found := next(_doubts(view, train, route, by_form, form), None):
            rule, what = found
            why = text("Train {train} holds an authority that is no longer safe: {why}", train=train.number, why=what)
            command = TellDriver(train.number, Word.WITHDRAW) if by_form else UseKey(Key.S, route.signal)
            yield Advice(why, rule, command)


def _doubts(view: View, train: Train, route: Route, by_form: bool, form: GiveOrders) -> Iterator[tuple[RuleId, Text]]:
    desk, plant = view.desk, view.plant
    for setting in route.settings:
        points, facing = setting.points, setting.role is Role.RUN_OVER and setting.facing
        known = desk.secured(points) if facing else desk.lie(points) is not None
        if plant.points.has_lost_detection(points) and not known:
            yield RuleId.POINTS_SECURED, text("Points {points} have lost their detection.", points=points)
    line = view.table.lines[route.line] if route.line else None
    section = line.sections[Direction.OUT][0] if line else None
    edges = (*route.path, *(route.zone.edges if route.zone else ()), *(section.edges if section else ()))
    if any(not rake.crew for rake in desk.rakes_on(edges)):
        yield RuleId.TRACK_CLEAR, text("There are vehicles on route {route}.", route=route.id)
    for crossing in (*(crossing for crossing, _ in route.crossings), *(section.crossings if section else ())):
        if not (
            desk.crossing_shut(crossing) or train.careful_at(crossing) or crossing in form.values(OrderKind.CROSSING)
        ):
            yield RuleId.CROSSING_CLOSED, text("Level crossing {crossing} is not proved shut.", crossing=crossing)
    if line:
        neighbour, orders = desk.neighbours.get(line.id), [*train.driver.orders.at(route.signal), *form.orders]
        by_block = not by_form or has(orders, OrderKind.BLOCK_CLEAR)
        lost = plant.block.failed(line.id) or (by_block and not plant.block.clear_for_departure(line.id))
        if lost and (by_block or not (neighbour and neighbour.line_clear_for(train.number))):
            message = text("The block no longer gives via libera toward {station}.", station=line.neighbour)
            yield RuleId.LINE_CLEAR if by_form else RuleId.AVVIO_BLOCK, message
