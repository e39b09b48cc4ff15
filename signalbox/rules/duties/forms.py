"""`form-correct` and `form-needless`: what is written on an M.40."""

from collections.abc import Iterator

from signalbox.i18n import Text, joined, text
from signalbox.layout.model.items import ItemKind
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import CrossingId, PointsId, SignalId, SignalKind
from signalbox.layout.table.route import Route
from signalbox.layout.wrong_line import side_of
from signalbox.railway.commands import Command, GiveOrders
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.orders import (
    AUTHORISING,
    HEADING,
    OVER_POINTS,
    WRONG_LINE_ORDERS,
    Order,
    OrderKind,
    limit_of,
    slow_of,
    version_of,
)
from signalbox.railway.trains.driver import legs_of
from signalbox.railway.trains.train import Train
from signalbox.rules.duty import Duty
from signalbox.rules.extents import overhung_route, route_past
from signalbox.rules.findings import Breach
from signalbox.rules.rule import RuleId


def _addressee(desk: Knowledge, command: Command) -> Train | None:
    train = desk.trains.get(command.train) if isinstance(command, GiveOrders) else None
    return train if train and train.present else None


def routes_given(desk: Knowledge, train: Train, form: GiveOrders) -> dict[SignalId, Route | None]:
    """For each signal at danger that a form lets its train pass, the route that the points lie for."""
    named = (name for name in map(SignalId, form.values(*AUTHORISING)) if name in train.signals_ahead())
    return {name: route_past(desk, train, name) for name in named if not desk.plant.signals.aspect(name).proceed}


def line_given(desk: Knowledge, train: Train, form: GiveOrders) -> Line | None:
    """The line onto which it sends its train; or, if it names no signal, onto which an earlier form or a word does."""
    routes = list(routes_given(desk, train, form).values())
    if not form.values(*AUTHORISING):
        routes += [*(route_past(desk, train, name) for name in train.driver.may_pass), overhung_route(desk, train)]
    return next((desk.table.lines[route.line] for route in routes if route and route.line), None)


class FormCorrect(Duty):
    def before(self, command: Command) -> Iterator[Breach]:
        train = _addressee(self.desk, command)
        if train and isinstance(command, GiveOrders):
            line = line_given(self.desk, train, command)
            if faults := list(filter(None, (self._wrong(train, order, line) for order in command.orders))):
                message = text(
                    "The form for train {train} was wrong: {faults}.", train=train.number, faults=joined(faults, "; ")
                )
                yield Breach(RuleId.FORM_CORRECT, command, message)

    def _wrong(self, train: Train, order: Order, line: Line | None) -> Text | None:
        if order.kind is OrderKind.PLACE and _plain(order.value) not in self._places():
            return text('it gave the place as "{place}"', place=order.value)
        if order.kind is OrderKind.SIDE and line and side_of(self.desk.layout, line) not in (None, order.value):
            return text("it named the wrong track of the line")
        if order.kind is OrderKind.VERSION:
            return self._wrong_version(order.value, line)
        if order.kind not in AUTHORISING:
            return None
        signal = self.plan.signals[SignalId(order.value)]
        if signal.id not in train.signals_ahead():
            return text("signal {signal} was not a main signal ahead of that train", signal=signal.id)
        if order.kind is OrderKind.DEPART and signal.kind is not SignalKind.STARTER:
            return text("the item for a departure named {signal}, which is not a starter", signal=signal.id)
        if order.kind is OrderKind.IMPERATIVE and not signal.imperative:
            return text("{signal} is not an imperative block signal", signal=signal.id)
        # A train that is already under way passes a further starter as it would any other signal.
        from_a_track = any(self.plan.receiving(edge) for edge, _ in self.plan.behind(signal.edge))
        if order.kind is OrderKind.PASS and signal.kind is SignalKind.STARTER and from_a_track:
            return text("leaving with starter {signal} at danger takes item 1, not item 2", signal=signal.id)
        return None

    def _wrong_version(self, version: str, line: Line | None) -> Text | None:
        """A departure goes by the line ahead. For any other order, the block on either side will do."""
        right = set(map(version_of, [line] if line else self.desk.table.lines.values()))
        return None if version in right or not right else text("it was the form for another kind of block")

    def _places(self) -> set[str]:
        """A layout of several places is named after them all, so each of its words will do."""
        name = self.desk.layout.name
        return {_plain(name), *map(_plain, name.split())} - {""}


def _plain(name: str) -> str:
    return "".join(letter for letter in name.casefold() if letter.isalnum())


class FormNeedless(Duty):
    def before(self, command: Command) -> Iterator[Breach]:
        train = _addressee(self.desk, command)
        if (
            not (train and isinstance(command, GiveOrders))
            or not set(command.values(*AUTHORISING)) <= train.signals_ahead()
        ):
            return  # A form for the wrong signal is charged under `form-correct`.
        reasons = (self._needless(train, command, order) for order in command.orders)
        if needless := list(dict.fromkeys(filter(None, reasons))):
            message = text(
                "The form for train {train} had needless orders: {orders}.",
                train=train.number,
                orders=joined(needless, "; "),
            )
            yield Breach(RuleId.FORM_NEEDLESS, command, message)

    def _needless(self, train: Train, form: GiveOrders, order: Order) -> Text | None:
        line, routes = line_given(self.desk, train, form), routes_given(self.desk, train, form)
        if order.kind in AUTHORISING:
            if self.plant.signals.aspect(SignalId(order.value)).proceed:
                return text("signal {signal} was clear", signal=order.value)
            return (
                None
                if self._signal_unusable(routes.get(SignalId(order.value)))
                else text("signal {signal} could have been cleared", signal=order.value)
            )
        if order.kind is OrderKind.ON_SIGHT:
            return (
                None
                if self._sight_called_for(train, form, order.value)
                else text("marcia a vista where no signal was to be passed at danger")
            )
        if order.kind is OrderKind.CROSSING:
            ahead = {
                crossing.id
                for edge in (train.body.head.edge, *(step.edge for step in train.road()))
                for crossing, _ in self.plan.crossings_on(edge)
            }
            proved = order.value in self.plant.wires.shut
            return (
                text("marcia a vista at level crossing {crossing}", crossing=order.value)
                if proved or CrossingId(order.value) not in ahead
                else None
            )
        if order.kind is OrderKind.SLOW:
            circuit = slow_of(order.value)[0]
            none = text("a rallentamento on circuit {circuit}, which had none", circuit=circuit)
            return None if circuit in self.desk.slowdowns else none
        if order.kind in OVER_POINTS:
            points = limit_of(order.value)[0] if order.kind is OrderKind.LIMIT else PointsId(order.value)
            return (
                None
                if self._in_doubt(points)
                else text("an order about points {points}, which were in order", points=points)
            )
        if order.kind in (*HEADING, OrderKind.NOTE) or self._about_a_later_line(form, routes, line):
            return None
        if line is None:
            return text("an item about the line, on a form that sent the train onto none")
        if order.kind is OrderKind.SIDE and side_of(self.desk.layout, line) is None:
            return text("a left or right track on a single line")
        if order.kind in WRONG_LINE_ORDERS and not line.illegal:
            return text("wrong-line running on a legal track")
        if order.kind is OrderKind.NO_LINE_CLEAR and self.plant.block.clear_for_departure(line.id):
            return text("no via libera, with the electric block clear")
        neighbour = self.desk.neighbours.get(line.id)
        by_block = self.plant.block.clear_for_departure(line.id) and form.values(OrderKind.BLOCK_CLEAR)
        by_dispatch = order.kind is OrderKind.DISPATCH and neighbour and neighbour.line_clear_for(train.number)
        if (
            by_block
            and not (neighbour and neighbour.by_telephone)
            and (by_dispatch or order.kind is OrderKind.BLOCK_OUT)
        ):
            return text("telephone working, with the electric block clear")
        return None

    def _in_doubt(self, points: PointsId) -> bool:
        item = self.plan.points[points]
        at_fault = self.desk.faulty(ItemKind.POINTS, points)
        return at_fault or not (item.fermascambio and item.interlocked and self.plant.points.detected(points))

    def _about_a_later_line(self, form: GiveOrders, routes: dict[SignalId, Route | None], line: Line | None) -> bool:
        """Items about the line are in place beside a block signal, or a departure that is otherwise at fault."""
        if routes or line:
            return None in routes.values()
        if any(post.signal is None for post, _ in self.desk.trains[form.train].posts_ahead()):
            return True
        return bool(form.values(*AUTHORISING)) or any(
            neighbour.by_telephone or neighbour.granted for neighbour in self.desk.neighbours.values()
        )

    def _signal_unusable(self, route: Route | None) -> bool:
        """Generous on purpose: any fault in the station, or any doubt about the route, justifies the form."""
        if route is None or self.desk.fault_suspected or self.desk.clamps:
            return True
        if route.id not in self.desk.table.routes:
            return True
        state = self.plant.routes.get(route.id)
        occupied = any(section.circuit in self.plant.wires.occupied for section in route.sections)
        no_block = route.line is not None and not self.plant.block.clear_for_departure(route.line)
        left_locked = any(other.passage for other in self.plant.routes.values())
        return occupied or no_block or left_locked or (state is not None and state.bypassed)

    def _sight_called_for(self, train: Train, form: GiveOrders, leg: str) -> bool:
        layout = self.desk.layout
        named = [self.plan.signals[SignalId(name)] for name in (*form.values(*AUTHORISING), *train.driver.may_pass)]
        if form.values(*AUTHORISING):
            # Ordered on the wrong route alone, it is charged under `on-sight`.
            return len(form.values(OrderKind.ON_SIGHT)) == 1 or any(leg in legs_of(layout, signal) for signal in named)
        if overhung_route(self.desk, train):
            return True
        posts = [post for post, _ in train.posts_ahead()] + list(filter(None, [train.last_post]))
        closed = (
            post for post in posts if post.signal is None or not self.plant.signals.aspect(post.signal.id).proceed
        )
        return any(leg in legs_of(layout, post.signal) for post in closed)
