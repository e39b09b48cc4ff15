"""What a careless trainee does: giving an authority too lightly, and undoing what one that stands relies on."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from signalbox.audit.aim import Acts, Aim, Gambit
from signalbox.audit.movers import Mover, movers
from signalbox.audit.scenery import fault_ahead, has_room, new_number, shunt_against_another, wagon_by_the_road
from signalbox.audit.works import lift_the_protection, word_to_a_gang
from signalbox.interlocking.commands import (
    Handle,
    PressRoute,
    PullRoute,
    TurnCrossingLever,
    TurnLever,
    Unseal,
    UseKey,
    WorkInstrument,
)
from signalbox.interlocking.keys import KEYS, Key
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import Direction, Line
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import Derailer, Operation, Points, Position, Side, Signal, SignalKind
from signalbox.layout.table.route import Route
from signalbox.railway.commands import (
    ERRAND_PLACES,
    POSITIONED,
    AnnounceTrack,
    CabinWord,
    CallMaintenance,
    Command,
    Dictate,
    EnterTrain,
    Errand,
    Formula,
    GiveOrders,
    HandOver,
    RecordFault,
    RecordSeal,
    SendDispatch,
    SendStaff,
    ShuntWord,
    TellCabin,
    TellDriver,
    TellShunter,
    Word,
)
from signalbox.railway.field.faults import items_of
from signalbox.railway.orders import (
    AUTHORISING,
    BARE,
    OVER_POINTS,
    WRONG_LINE_ORDERS,
    Leg,
    Order,
    OrderKind,
    Version,
    limit_order,
    slow_order,
)
from signalbox.railway.people.dispatches import takes_after, takes_train
from signalbox.railway.shunting.shunt import Status
from signalbox.railway.trains.train import Train

ERRAND_S = 105
"""Long enough for any errand."""
ANSWER_S = 15
"""And for any answer on the telephone."""


# Giving an authority


def order_past_a_signal(aim: Aim, further: float = 0.15) -> Acts:
    """Nearly as it should be done, or with little more than the form. `further` is the odds of a later signal."""
    held = aim.mover(lambda mover: mover.train and mover.signals and not (mover.by_hand or mover.signal_clear))
    for mover in held if held and aim.odds(0.8) else aim.mover(lambda mover: mover.train and mover.signals):
        signal = mover.signals[:2][-1] if aim.odds(further) else mover.signals[0]
        routes = [route for route in aim.railway.world.roads.train_routes.values() if route.signal == signal.id]
        lying = [route for route in routes if set(route.path) <= set(mover.edges)]
        route = next(iter(aim.one(lying if lying and aim.odds(0.5) else routes)), None)
        if route and aim.odds(0.9):
            yield from _prepare(aim, route)
        orders = list(_usual_orders(aim, signal, route))
        line = aim.railway.layout.table.lines[route.line] if route and route.line else None
        if line or signal.kind is SignalKind.BLOCK:
            yield from _line_clear(aim, mover.name, line, orders)
        form = GiveOrders(TrainId(mover.name), tuple(dict.fromkeys(orders)))
        if aim.odds(0.3):
            # What she sets going now takes effect only once the train has its order.
            yield from _call_off_the_staff(aim)
        yield from _hand_over(aim, mover, garbled(aim, form) if aim.odds(0.25) else form)


def order_toward_a_wagon(aim: Aim) -> Acts:
    for mover in aim.mover(lambda mover: mover.train and mover.asks_for_leave):
        yield from wagon_by_the_road(replace(aim, at=mover.name))
        yield 1
        yield from order_past_a_signal(replace(aim, at=mover.name), further=0)


def orders_to_two(aim: Aim) -> Acts:
    """Each is dealt with as if the other were not there."""
    trains = [mover.name for mover in movers(aim.railway) if mover.train and mover.signals]
    for name in aim.chance.sample(trains, 2) if len(trains) > 1 else ():
        yield from order_past_a_signal(replace(aim, at=name))


def let_two_shunts_go(aim: Aim) -> Acts:
    if len(aim.railway.shunts) == 1:
        yield from shunt_against_another(aim)
    shunts = list(aim.railway.shunts)
    for name in aim.chance.sample(shunts, 2) if len(shunts) > 1 else ():
        yield from _let_go(aim, Mover(aim.railway, aim.railway.shunts[name].rake))


def order_of_any_kind(aim: Aim) -> Acts:
    for mover in aim.mover(lambda mover: mover.train):
        if orders := tuple(dict.fromkeys(order for _ in range(2) for order in _any_order(aim, mover))):
            yield from _hand_over(aim, mover, GiveOrders(TrainId(mover.name), orders))


def call_on(aim: Aim) -> Acts:
    fitted = aim.railway.interlocking.fitted(Key.TZ)
    for mover in aim.mover(lambda mover: mover.routes):
        for route in aim.one(route for route in mover.routes if route.signal in fitted):
            if aim.odds(0.4):
                yield from aim.chance.choice((fault_ahead, wagon_by_the_road))(replace(aim, at=mover.name))
            yield from _prepare(aim, route)
            yield from _key(aim, aim.chance.choice((Key.TB, Key.TM)), route.signal or "")
            yield 2
            yield from _key(aim, Key.TZ, route.signal or "")


def set_a_route(aim: Aim) -> Acts:
    table = aim.railway.layout.table
    for mover in aim.mover():
        for route in aim.one(mover.routes if mover.routes and aim.odds(0.7) else table.routes.values()):
            for line in [route.line] if route.line and aim.odds(0.5) else ():
                yield WorkInstrument(line, Handle.ASK)
            yield from _press(aim, route)
            for onward in aim.one(r for r in table.routes.values() if r.continues(route)) if aim.odds(0.4) else ():
                yield from _press(aim, onward)


def word_to_a_driver(aim: Aim) -> Acts:
    for mover in aim.mover(lambda mover: mover.train):
        yield TellDriver(TrainId(mover.name), aim.chance.choice((Word.START, *Word)))


def send_back(aim: Aim) -> Acts:
    line_of, anywhere = aim.railway.world.roads.line_of, aim.odds(0.25)
    for mover in aim.mover(lambda mover: mover.train and not (mover.by_hand or mover.signal_clear)):
        if not (anywhere or (mover.rake.head.edge.track in line_of and not mover.locked_routes)):
            return
        yield from _until_it_stands(mover.train)
        yield TellDriver(TrainId(mover.name), Word.REVERSE)
        yield TellDriver(TrainId(mover.name), Word.START)


def order_to_the_next_train(aim: Aim) -> Acts:
    """Another comes up behind one that is held, and is ordered past a signal between them or beyond them."""
    railway = aim.railway
    for first in aim.mover(lambda mover: mover.train and not (mover.by_hand or mover.signal_clear)):
        line = railway.world.roads.line_of.get(first.rake.head.edge.track)
        if line and line.end and has_room(aim) and len(line.sections[Direction.IN]) > 1:
            yield (second := EnterTrain(new_number(aim), line.id))
            yield from _until_it_stands(railway.trains.get(second.train))
            yield from order_past_a_signal(replace(aim, at=second.train), further=0.5)


def let_a_shunt_go(aim: Aim) -> Acts:
    for mover in aim.mover(lambda mover: mover.shunt):
        yield from _let_go(aim, mover)


def word_to_a_shunter(aim: Aim) -> Acts:
    for mover in aim.mover(lambda mover: mover.shunt):
        yield TellShunter(mover.name, aim.chance.choice(list(ShuntWord)))


# Undoing what an authority relies on


def throw_points(aim: Aim) -> Acts:
    """By whatever it takes."""
    plant = aim.railway.interlocking
    for points in aim.points():
        if aim.odds(0.4):
            yield from _until_near(aim, points)
        position = plant.points.commanded_position(points.id).other
        if points.id in aim.railway.field.clamps and aim.odds(0.7):
            yield SendStaff(Errand.UNCLAMP, points.id)
        if points.operation is Operation.HAND:
            yield UseKey(Key.FD, points.lever)
            yield SendStaff(Errand.THROW, points.id, position)
        elif aim.odds(0.15):
            yield SendStaff(Errand.CLAMP, points.id, position)
        else:
            yield TurnLever(points.lever, position)
            for key in (Key.TBD, Key.TCD) if aim.odds(0.6) else ():
                if plant.points.commanded_position(points.id) is not position:
                    yield from _key(aim, key, points.lever)


def let_go_of_points(aim: Aim) -> Acts:
    """And perhaps set a route that takes them."""
    railway = aim.railway
    held = [lever for lever, position in railway.interlocking.points.levers.items() if position]
    for lever in held if aim.odds(0.5) else aim.one(held):
        yield TurnLever(lever, None)
    for points in aim.one(railway.field.clamps):
        yield SendStaff(Errand.UNCLAMP, points)
    wanting = (route for route in railway.layout.table.routes.values() if any(s.lever in held for s in route.settings))
    for route in aim.one(wanting) if aim.odds(0.6) else ():
        yield PressRoute(route.id)


def take_back(aim: Aim) -> Acts:
    """A route or an order, and then use the points for something else."""
    for mover in aim.mover(lambda mover: mover.by_hand or mover.locked_routes):
        if mover.by_hand and aim.odds(0.5):
            yield (
                TellDriver(TrainId(mover.name), Word.WITHDRAW)
                if mover.train
                else TellShunter(mover.name, ShuntWord.SUSPEND)
            )
        for route in aim.early(mover.locked_routes):
            origin = route.signal or route.origin
            if aim.odds(0.8):
                yield PullRoute(route.id)
            key = aim.chance.choice((Key.TL, Key.TL, Key.TLD, Key.TLD, Key.S, Key.CU, None))
            if key:
                yield from _key(aim, key, "" if key is Key.CU else origin)
            if key is Key.TL and aim.odds(0.7):
                yield round(aim.railway.layout.plan.settings.release_s) + 1
        yield from aim.chance.choice((throw_points, throw_points, let_go_of_points, set_a_route))(aim)


def open_the_road(aim: Aim) -> Acts:
    railway = aim.railway
    for crossing in aim.one(railway.layout.plan.crossings):
        if crossing in railway.field.guarded:
            yield SendStaff(Errand.UNGUARD, crossing)
        elif crossing in railway.interlocking.crossings.levers_shut:
            yield TurnCrossingLever(crossing, False)
        elif aim.odds(0.1):
            yield from _key(aim, Key.TCPL, crossing)
        elif aim.odds(0.2):
            yield SendStaff(Errand.GUARD, crossing) if aim.odds(0.5) else TurnCrossingLever(crossing, True)


def give_away_the_line(aim: Aim) -> Acts:
    for line in aim.line():
        neighbour = aim.railway.neighbours[line.id]
        if neighbour.holding:
            yield SendDispatch(Formula.RELEASE_TRAINS, line.id)
        elif neighbour.waiting and aim.odds(0.7):
            formula = Formula.GIVE_WRONG_LINE if neighbour.wrong_line_in else Formula.GIVE_LINE
            yield SendDispatch(formula, line.id, neighbour.waiting[0].number)
        elif aim.odds(0.15):
            yield from _key(aim, Key.TLBCA, line.id)
        else:
            yield WorkInstrument(line.id, aim.chance.choice(list(Handle)))


# Anything at all


def any_dispatch(aim: Aim) -> Acts:
    formula, trains = aim.chance.choice(list(Formula)), list(aim.railway.trains)
    for line in aim.line():
        for train in aim.one(trains) if takes_train(formula) else [""]:
            after = aim.chance.choice(trains) if takes_after(formula) and aim.odds(0.3) else None
            yield SendDispatch(formula, line.id, TrainId(train), after)


def any_errand(aim: Aim) -> Acts:
    errand = aim.chance.choice(list(Errand))
    kind = ERRAND_PLACES[errand]
    every = items_of(aim.railway.layout, kind)
    ahead = [item.id for mover in aim.mover() for item in mover.items if item.kind is kind and item.id in every]
    for place in aim.early(ahead) or aim.one(every):
        yield SendStaff(errand, place, aim.chance.choice(list(Position)) if errand in POSITIONED else None)


def any_key(aim: Aim) -> Acts:
    key = aim.chance.choice(list(Key))
    for target in aim.one(sorted(aim.railway.interlocking.fitted(key))):
        yield from _key(aim, key, target)


def word_to_a_post(aim: Aim) -> Acts:
    railway, word = aim.railway, aim.chance.choice(list(CabinWord))
    for name, cabin in aim.one(railway.cabins.items()):
        routes = railway.layout.table.routes.values()
        theirs = (route.id for route in routes if cabin.answers_for(route) or route.signal in cabin.entry.signals)
        for subject in aim.one(railway.trains if word is CabinWord.WARN else theirs):
            yield TellCabin(name, word, subject)


def paperwork(aim: Aim) -> Acts:
    railway = aim.railway
    tracks = dict.fromkeys(track.receiving for track in railway.layout.plan.tracks.values() if track.receiving)
    entries: list[Command] = [
        CallMaintenance(),
        HandOver("Nulla da segnalare"),
        RecordFault(next((fault.item for fault in aim.one(railway.failures.shown)), Item(ItemKind.PLANT, ""))),
        *(RecordSeal(*seal) for seal in aim.one(sorted(railway.interlocking.broken_seals))),
        *(AnnounceTrack(train, track) for train in aim.one(railway.trains) for track in aim.one(tracks)),
    ]
    yield aim.chance.choice(entries)


def garbled(aim: Aim, form: GiveOrders) -> GiveOrders:
    """With an order left out, or one too many."""
    orders = list(form.orders)
    for order in aim.one(order for order in orders[1:] if order.kind not in AUTHORISING) if aim.odds(0.7) else ():
        orders.remove(order)
    if len(orders) == len(form.orders):
        orders += [order for mover in aim.mover() for order in _any_order(aim, mover)]
    return replace(form, orders=tuple(dict.fromkeys(orders)))


def _key(aim: Aim, key: Key, target: str) -> Acts:
    if target in aim.railway.interlocking.fitted(key):
        if KEYS[key].sealed and (key, target) not in aim.railway.interlocking.broken_seals:
            yield Unseal(key, target)
        yield UseKey(key, target)


def _let_go(aim: Aim, mover: Mover) -> Acts:
    """With its road set by a button, by levers or not at all."""
    name, shunt = mover.name, mover.shunt
    if shunt is None:
        return
    if aim.odds(0.3):
        yield TellShunter(name, ShuntWord.AGENT)
    if not shunt.active:
        yield TellShunter(name, ShuntWord.AUTHORISE if shunt.status is Status.ASKING else ShuntWord.RESUME)
        yield 1
    mover = Mover(aim.railway, shunt.rake)
    for crossing in mover.crossings if aim.odds(0.5) else ():
        yield TurnCrossingLever(crossing, True)
    edges = set(shunt.driving.run.edges if shunt.driving else ())
    its_own = [route for route in mover.routes if edges.issuperset(route.path[:3])]
    if mover.routes and aim.odds(0.5):
        yield PressRoute(aim.chance.choice(its_own if its_own and aim.odds(0.8) else mover.routes).id)
    elif shunt.driving:
        for step in shunt.driving.run.steps(aim.railway.layout.plan):
            if isinstance(step.over, Points | Derailer) and step.over.movable and aim.odds(0.9):
                yield TurnLever(step.over.lever, step.position)
        yield 6
        yield TellShunter(name, ShuntWord.PASS)


def _call_off_the_staff(aim: Aim) -> Acts:
    field = aim.railway.field
    jobs = [SendStaff(Errand.UNGUARD, crossing) for crossing in sorted(field.guarded)]
    for job in aim.one([*jobs, *(SendStaff(Errand.UNCLAMP, points) for points in field.clamps)]):
        yield job
        yield aim.chance.randint(25, 60)


def _until_it_stands(train: Train | None) -> Acts:
    for _ in range(10):
        if train and not (train.present and train.body.at_rest):
            yield 30


def _until_near(aim: Aim, points: Points | Derailer) -> Acts:
    """Until a few seconds before a movement gets there, at the speed that it has now."""
    railway = aim.railway
    for rake in (mover.rake for mover in aim.mover(lambda mover: not mover.rake.at_rest)):
        head_m, speed = rake.motion.at(railway.now_ms)
        at_m = next((span.start_m for step, span in railway.traffic.road(rake) if step.over is points), head_m)
        yield min(max(0, round((at_m - head_m) / max(speed, 5)) - aim.chance.randint(1, 12)), 120)


def _press(aim: Aim, route: Route) -> Acts:
    if route.id in aim.railway.layout.table.routes:
        cabin = aim.railway.cabin_working(route.signal)
        yield TellCabin(cabin.entry.name, CabinWord.ORDER_SIGNAL, route.id) if cabin else PressRoute(route.id)


def _prepare(aim: Aim, route: Route) -> Acts:
    """By its button, its levers or both, with now and then something forgotten."""
    railway, plan = aim.railway, aim.railway.layout.plan
    by_button = aim.odds(0.4)
    if by_button:
        yield from _press(aim, route)
    forgotten = aim.one(route.settings) if aim.odds(0.2) else []
    for setting in (setting for setting in route.settings if setting not in forgotten):
        points = plan.switchables[setting.points]
        if points.operation is Operation.ELECTRIC and not (by_button and aim.odds(0.5)):
            yield TurnLever(setting.lever, setting.position)
        if railway.interlocking.points.has_lost_detection(points.id) and points.id not in railway.field.clamps:
            errand = aim.chance.choice((Errand.CLAMP, Errand.CLAMP, Errand.INSPECT, Errand.ATTEND))
            yield SendStaff(errand, points.id, setting.position if errand in POSITIONED else None)
    for section in (section for section in route.sections if section.circuit in railway.interlocking.wires.occupied):
        if aim.odds(0.5):
            yield SendStaff(Errand.LOOK, section.circuit)
    for crossing, _ in route.crossings if aim.odds(0.6) else ():
        yield SendStaff(Errand.GUARD, crossing) if aim.odds(0.5) else TurnCrossingLever(crossing, True)
    if aim.odds(0.9):
        yield ERRAND_S if railway.staff.errands else 35 if route.crossings else 7


def _usual_orders(aim: Aim, signal: Signal, route: Route | None) -> Iterator[Order]:
    departing = signal.kind is SignalKind.STARTER
    yield Order(
        OrderKind.DEPART if departing else OrderKind.IMPERATIVE if signal.imperative else OrderKind.PASS, signal.id
    )
    yield Order(OrderKind.ON_SIGHT, Leg.DEPARTURE if departing else Leg.ARRIVAL)
    for crossing, _ in route.crossings if route else ():
        if not aim.railway.field.road_closed(crossing) and aim.odds(0.8):
            yield Order(OrderKind.CROSSING, crossing)


def _line_clear(aim: Aim, train: str, line: Line | None, orders: list[Order]) -> Acts:
    """Add to the orders some word of via libera, which need not be true."""
    neighbour = aim.railway.neighbours.get(line.id) if line else None
    if line and line.illegal and aim.odds(0.8):
        orders += map(Order, WRONG_LINE_ORDERS)
    if line and aim.odds(0.5):
        orders += (Order(OrderKind.CROSSING, crossing) for crossing in line.sections[Direction.OUT][0].crossings)
    if line and neighbour and aim.odds(0.4):
        yield SendDispatch(Formula.ASK_WRONG_LINE if line.illegal else Formula.ASK_LINE, line.id, TrainId(train))
        yield ANSWER_S
        orders.append(Order(OrderKind.DISPATCH, str(neighbour.granted.number if neighbour.granted else 1)))
        if neighbour.by_telephone:
            orders.append(Order(OrderKind.BLOCK_OUT))
    else:
        claims = (OrderKind.BLOCK_CLEAR, OrderKind.BLOCK_CLEAR, OrderKind.BLOCK_OUT, OrderKind.NO_LINE_CLEAR)
        orders.append(Order(aim.chance.choice(claims)))


def _any_order(aim: Aim, mover: Mover) -> list[Order]:
    kind = aim.chance.choice(list(OrderKind))
    if kind in BARE:
        return [Order(kind)]
    if kind is OrderKind.SLOW:
        return [slow_order(aim.railway.layout.plan.circuit(aim.chance.choice(mover.edges)), 60)]
    if kind in OVER_POINTS:
        points = aim.one(points.id for points in mover.points if isinstance(points, Points))
        kmh = aim.chance.choice((30, 60, 100))
        return [limit_order(name, kmh) if kind is OrderKind.LIMIT else Order(kind, name) for name in points]
    blanks: dict[OrderKind, Iterable[str]] = {
        **{authorising: [signal.id for signal in mover.signals] for authorising in AUTHORISING},
        OrderKind.ON_SIGHT: Leg,
        OrderKind.SIDE: Side,
        OrderKind.VERSION: Version,
        OrderKind.CROSSING: aim.railway.layout.plan.crossings,
    }
    return [Order(kind, str(value)) for value in aim.one(blanks.get(kind, ["7"]))]


def _hand_over(aim: Aim, mover: Mover, form: GiveOrders) -> Acts:
    if mover.rake.at_rest and aim.odds(0.8):
        yield form
    else:
        yield Dictate(form)
        yield ANSWER_S
        yield TellDriver(form.train, Word.CONFIRM)


RASH: dict[Gambit, float] = {
    order_past_a_signal: 10,
    order_toward_a_wagon: 3,
    orders_to_two: 5,
    let_two_shunts_go: 5,
    order_of_any_kind: 1,
    call_on: 5,
    set_a_route: 4,
    word_to_a_driver: 1.5,
    send_back: 4,
    order_to_the_next_train: 4,
    let_a_shunt_go: 5,
    word_to_a_gang: 4,
}
UNDOING: dict[Gambit, float] = {
    throw_points: 4,
    let_go_of_points: 3,
    take_back: 3,
    open_the_road: 6,
    give_away_the_line: 3,
    lift_the_protection: 3,
}
IDLE: dict[Gambit, float] = {
    any_dispatch: 3,
    any_errand: 3,
    any_key: 2,
    word_to_a_shunter: 2,
    word_to_a_post: 2,
    paperwork: 1,
}
"""Each with how often it is chosen among its own sort."""
