"""Working with the neighbouring stations: getting the line for our trains, and giving it for theirs."""

from signalbox.i18n import text
from signalbox.interlocking.block import Instrument
from signalbox.interlocking.commands import Handle, WorkInstrument
from signalbox.interlocking.keys import Key
from signalbox.layout.model.lines import Direction, Line
from signalbox.layout.model.track import BlockKind, Traffic
from signalbox.railway.commands import Formula, SendDispatch
from signalbox.railway.events import TrainLeft
from signalbox.railway.orders import WRONG_LINE_ORDERS, Order, OrderKind
from signalbox.railway.people.neighbour import Neighbour
from signalbox.railway.shunting.exposure import lines_reached
from signalbox.railway.trains.train import Train
from signalbox.rules.rule import RuleId
from signalbox.training.demonstrator.advice import Advice, Procedure
from signalbox.training.demonstrator.planning import chain_for, groups
from signalbox.training.demonstrator.suspending import may_go_on_beside
from signalbox.training.demonstrator.view import View


def _needs_a_dispatch(view: View, neighbour: Neighbour) -> bool:
    first = neighbour.line.sections[Direction.OUT][0]
    return neighbour.by_telephone or neighbour.line.illegal or any(map(view.unexplained, first.circuits))


def get_the_line(view: View, train: Train, line: Line) -> Procedure:
    block, neighbour = view.plant.block, view.desk.neighbours.get(line.id)
    values = {"train": train.number, "station": line.neighbour}
    busy = Advice(text("Train {train} must wait until the line to {station} is free.", **values), RuleId.LINE_CLEAR)
    if neighbour is None:
        for shunt in view.desk.shunts.values():
            runs = [stage.run for stage in shunt.stages_left()] if shunt.active else []
            out = (*lines_reached(view.desk.layout, runs), *(shunt.lines_fouled() if shunt.has_run else ()))
            if any(line.edges and line.edges[-1].reversed in other.edges for other in out):
                yield busy
        doubtful = not block.clear_for_departure(line.id)
        if doubtful and not (
            _may_follow_on_sight(view, line) and not view.desk.rakes_on(line.sections[Direction.OUT][0].edges)
        ):
            yield busy
    elif neighbour.line_clear_for(train.number):
        return
    elif neighbour.received or neighbour.granted or neighbour.holding or neighbour.line_blocked:
        yield busy
    elif _needs_a_dispatch(view, neighbour):
        yield from reset_the_counter(view, neighbour)
        if view.desk.rakes_on(line.edges):
            yield busy
        why = text("Train {train} needs via libera by dispatch from {station}.", **values)
        if neighbour.considering:
            yield Advice(text("{why} Wait for the answer.", why=why), RuleId.LINE_CLEAR)
        formula, rule = (
            (Formula.ASK_WRONG_LINE, RuleId.WRONG_LINE) if line.illegal else (Formula.ASK_LINE, RuleId.LINE_CLEAR)
        )
        yield Advice(why, rule, SendDispatch(formula, line.id, train.number))
    elif block.instruments.get(line.id) in (Instrument.AT_REST, Instrument.OFFERED):
        yield Advice(
            text("Train {train} needs block consent from {station}.", **values),
            RuleId.LINE_CLEAR,
            WorkInstrument(line.id, Handle.ASK),
        )
    elif not block.clear_for_departure(line.id):
        yield busy


def _may_follow_on_sight(view: View, line: Line) -> bool:
    block = view.plant.block
    one_way = line.traffic is Traffic.OUT and line.opposing is None and block.direction(line.id) is not Direction.IN
    return line.block is BlockKind.AUTOMATIC and one_way and not block.failed(line.id)


def orders_for_the_line(view: View, train: Train, line: Line) -> list[Order]:
    neighbour = view.desk.neighbours.get(line.id)
    granted = neighbour.line_clear_for(train.number) if neighbour else None
    if granted is None:
        return [
            Order(OrderKind.BLOCK_CLEAR if view.plant.block.clear_for_departure(line.id) else OrderKind.NO_LINE_CLEAR)
        ]
    orders = [Order(OrderKind.DISPATCH, str(granted.number))]
    if view.plant.block.failed(line.id) and line.block is not BlockKind.TELEPHONE:
        orders.append(Order(OrderKind.BLOCK_OUT))
    return orders + [Order(kind) for kind in WRONG_LINE_ORDERS if line.illegal]


def reset_the_counter(view: View, neighbour: Neighbour) -> Procedure:
    line = neighbour.line
    if line.id not in view.plant.wires.miscounted or view.plant.block.failed(line.id) or view.desk.rakes_on(line.edges):
        return
    if any(neighbour.bound_for_line()):
        return
    why = text("The axle counter toward {station} shows occupied, with no train on the line.", station=line.neighbour)
    last = view.desk.last_move_on(line.id)
    told = {d.train for d in view.desk.dispatches if d.formula is Formula.ARRIVED and not d.sent}
    if isinstance(last, TrainLeft) and last.train not in told:
        if neighbour.considering:
            yield Advice(text("{why} Wait for the answer.", why=why), RuleId.EMERGENCY_CHECK)
        yield Advice(why, RuleId.EMERGENCY_CHECK, SendDispatch(Formula.ASK_ARRIVED, line.id, last.train))
    yield from view.sealed_key(Key.TLBCA, line.id, why)


def answer_the_neighbour(view: View, neighbour: Neighbour, kept_for_shunting: bool) -> Procedure:
    line, block = neighbour.line, view.plant.block
    instrument, station = block.instruments.get(line.id), line.neighbour
    yield from reset_the_counter(view, neighbour)
    if neighbour.awaits_giunto and neighbour.has_arrived_here(neighbour.awaits_giunto):
        why = text(
            "Train {train} is in, complete, and {station} is waiting to hear so.",
            train=neighbour.awaits_giunto,
            station=station,
        )
        yield Advice(why, RuleId.LINE_CLEAR, SendDispatch(Formula.ARRIVED, line.id, neighbour.awaits_giunto))
    if view.desk.rakes_on(line.edges):
        return
    if instrument is Instrument.OCCUPIED_IN and not block.failed(line.id):
        yield Advice(
            text("The train from {station} is in, complete.", station=station),
            RuleId.LINE_CLEAR,
            WorkInstrument(line.id, Handle.RELEASE),
        )
    if neighbour.holding and not kept_for_shunting:
        yield Advice(
            text("{station} is still holding its trains.", station=station),
            RuleId.SHUNT_BEYOND_HOME,
            SendDispatch(Formula.RELEASE_TRAINS, line.id),
        )
    ours = neighbour.granted or neighbour.considering or any(neighbour.bound_for_line())
    routed = any(state.route.line == line.id for state in view.plant.routes.values())
    if not neighbour.waiting or neighbour.received or ours or routed or kept_for_shunting or view.preparing:
        return
    if neighbour.line_blocked:
        return
    train = neighbour.waiting[0]
    arrival = next(groups(chain_for(view, train)), [])
    if not arrival or any(
        rake.name in view.desk.trains for route in arrival for rake in view.desk.rakes_on(route.path)
    ):
        return
    coming = (other for other in view.trains if not other.called_at and other.body.head.edge.track not in line.tracks)
    if arrival[-1].track and any(
        view.desk.planned_track(other) == arrival[-1].track and (other.stop_booked or other.service.to == line.id)
        for other in coming
    ):
        return
    for shunt in view.desk.shunts.values():
        if shunt.active and not all(may_go_on_beside(view, shunt, route) for route in arrival):
            yield Advice(
                text("Train {train} would arrive too soon after the manovra.", train=train.number),
                RuleId.SHUNT_FIVE_MINUTES,
            )
    run_ms = view.plan.length_m(line.edges) / train.top_kmh * 3600
    lead_ms = view.figures.shunt_lead_s * 1000 - run_ms
    if any(
        shunt.stopped_ms is not None and shunt.stopped_ms + lead_ms > view.desk.now_ms
        for shunt in view.desk.shunts.values()
    ):
        yield Advice(
            text("Train {train} would arrive too soon after the manovra.", train=train.number),
            RuleId.SHUNT_FIVE_MINUTES,
        )
    why = text("{station} asks to send train {train}, and the line is free.", station=station, train=train.number)
    if neighbour.asked_for == train.number and (neighbour.by_telephone or neighbour.wrong_line_in):
        formula = Formula.GIVE_WRONG_LINE if neighbour.wrong_line_in else Formula.GIVE_LINE
        yield Advice(why, RuleId.LINE_CLEAR, SendDispatch(formula, line.id, train.number))
    if instrument is Instrument.OFFERED and not neighbour.by_telephone:
        yield Advice(why, RuleId.LINE_CLEAR, WorkInstrument(line.id, Handle.CONSENT))
