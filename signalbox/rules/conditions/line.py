"""The open line adds via libera, and a form that says truly how it was had."""

from collections.abc import Hashable, Iterator

from signalbox.i18n import Text, joined, text
from signalbox.interlocking.block import Instrument
from signalbox.layout.model.lines import Direction, Line
from signalbox.layout.model.track import BlockKind, SignalKind, Traffic
from signalbox.railway.knowledge import Knowledge
from signalbox.railway.orders import WRONG_LINE_ORDERS, Order, OrderKind, spoken_order
from signalbox.railway.people.dispatches import Dispatch
from signalbox.railway.shunting.runs import Run
from signalbox.railway.shunting.shunt import Shunt
from signalbox.railway.trains.driver import Means
from signalbox.railway.trains.held_orders import has
from signalbox.railway.trains.train import Train
from signalbox.rules.authority import RouteAuthority, ShuntAuthority
from signalbox.rules.lapse import Due, Lapse, Standpoint
from signalbox.rules.rule import RuleId

# A manovra stays within the station (TU 6.3). How far past its limit is still "exceptional" is practice.
FARTHEST_SHUNT_M = 1000


def via_libera(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    desk, name = standpoint.desk, authority.route.line
    if name is None or authority.withdrawn or _has_reached_the_line(desk, authority):
        return
    line, neighbour = desk.table.lines[name], desk.neighbours.get(name)
    by_telephone = line.block is BlockKind.TELEPHONE or (neighbour is not None and neighbour.by_telephone)
    if not (authority.by_hand or by_telephone or line.illegal):
        return
    values, about = {"train": authority.name, "station": line.neighbour}, (authority.holder, name)
    by_block = desk.plant.block.clear_for_departure(name) and not by_telephone
    granted = neighbour.line_clear_for(authority.train.number) if neighbour and authority.train else None
    orders = authority.orders()
    if line.illegal:
        yield from _wrong_line(granted, orders, values)
    elif authority.means is Means.CALLING_ON and authority.signal and authority.signal.kind is SignalKind.STARTER:
        if not by_block:
            message = text("The avvio toward {station} was lit without via libera by electric block.", **values)
            yield Lapse(RuleId.AVVIO_BLOCK, None, message)
    elif not (by_block or granted or _on_sight_will_do(desk, line, orders)):
        message = text("Train {train} was sent toward {station} without via libera, by block or by dispatch.", **values)
        could_follow = _on_sight_will_do(desk, line, [Order(OrderKind.NO_LINE_CLEAR)])
        yield Lapse(RuleId.LINE_CLEAR, name, message, about=about, takes_an_order=could_follow)
    elif authority.means is Means.FORM or (
        authority.means is Means.WORD and has(orders, OrderKind.BLOCK_CLEAR, OrderKind.DISPATCH)
    ):
        yield from _statements(orders, by_block, granted, values, about)


def block_section(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """Past a block signal that is not clear, only a permissive one lets a train follow another."""
    desk, signal = standpoint.desk, authority.signal
    if not (signal and signal.kind is SignalKind.BLOCK) or authority.means is Means.SIGNAL:
        return
    if authority.means is Means.DISPATCH and not authority.inherited:
        message = text(
            "Train {train} was told to disregard block signal {signal}, with no via libera by dispatch.",
            train=authority.name,
            signal=signal.id,
        )
        yield Lapse(RuleId.LINE_CLEAR, None, message, about=(authority.holder, Means.DISPATCH))
    may_follow = authority.by_hand and desk.plant.signals.indication(signal.id).permissive
    head_m, extent = authority.head_m(desk.now_ms), authority.extent
    for step, start_m in zip(extent.steps, extent.starts_m, strict=False):
        for rake in desk.rakes_within(step.edge, head_m - start_m):
            if rake is not authority.rake and isinstance(rake.crew, Train) and not may_follow:
                message = text(
                    "Train {train} was sent past block signal {signal} with {other} in the section.",
                    train=authority.name,
                    signal=signal.id,
                    other=rake.name,
                )
                yield Lapse(RuleId.LINE_CLEAR, rake, message)


def right_way(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    """A train that has changed ends on the open line has no via libera for the way that it now faces."""
    desk, train, origin = standpoint.desk, authority.train, authority.origin
    if not (train and train.turned and authority.signal is None and origin.track in desk.roads.line_of):
        return
    line = next((line for line in desk.table.lines.values() if origin in line.edges), None)
    values = {"train": train.number, "station": (line or desk.roads.line_of[origin.track]).neighbour}
    if line.illegal if line else desk.roads.line_of[origin.track].traffic is Traffic.OUT:
        message = text("Train {train} was sent onto the illegal track before {station} had agreed to it.", **values)
        yield Lapse(RuleId.WRONG_LINE, origin, message, Due.NOW)
    elif line:
        message = text("Train {train} was sent toward {station} without via libera, by block or by dispatch.", **values)
        yield Lapse(RuleId.LINE_CLEAR, origin, message, Due.NOW)


def protected_from_the_line(standpoint: Standpoint, authority: ShuntAuthority) -> Iterator[Lapse]:
    """For as long as any of it is out there, or is running there with nothing to stop it (TU-M 2.2)."""
    desk, shunt = standpoint.desk, authority.shunt
    for line in authority.lines:
        if omitted := _omitted(standpoint, shunt, line):
            message = text(
                "Manovra {shunt} went past the protected point toward {station} although {why}.",
                shunt=shunt.name,
                station=line.neighbour,
                why=omitted,
            )
            yield Lapse(RuleId.SHUNT_BEYOND_HOME, (line.id, omitted), message, Due.NOW)
    for line in desk.table.lines.values():
        if any(_too_far(desk, line, stage.run) for stage in authority.stages):
            message = text(
                "Manovra {shunt} was let go down the open line toward {station}. That takes a train.",
                shunt=shunt.name,
                station=line.neighbour,
            )
            yield Lapse(RuleId.SHUNT_BEYOND_HOME, line.id, message, Due.NOW)


def cites(numbers: list[str], dispatch: Dispatch) -> bool:
    """A number may be copied down as `07`, or as `7/42` with its second number."""
    return bool(numbers) and numbers[-1].split("/")[0].strip().lstrip("0") == str(dispatch.number)


def _has_reached_the_line(desk: Knowledge, authority: RouteAuthority) -> bool:
    """From then on the block shows the train itself, and its dispatch is used up."""
    rake, extent = authority.rake, authority.extent
    if not (authority.entered and rake):
        return False
    section = {desk.plan.circuit(step.edge) for step in extent.steps[extent.line_from :]}
    return authority.head >= extent.line_from or desk.plan.circuit(rake.head.edge) in section


def _on_sight_will_do(desk: Knowledge, line: Line, orders: list[Order]) -> bool:
    """Automatic block lets a train follow on sight to the next signal, where none can come the other way."""
    block, neighbour = desk.plant.block, desk.neighbours.get(line.id)
    ours = line.traffic is Traffic.OUT or line.id in block.taken
    working = not (block.failed(line.id) or (neighbour and (neighbour.by_telephone or neighbour.received)))
    one_way = ours and working and block.direction(line.id) is not Direction.IN
    return one_way and line.block is BlockKind.AUTOMATIC and has(orders, OrderKind.NO_LINE_CLEAR)


def _statements(
    orders: list[Order], by_block: bool, granted: Dispatch | None, values: dict[str, str], about: Hashable
) -> Iterator[Lapse]:
    numbers, says_clear = _numbers(orders), has(orders, OrderKind.BLOCK_CLEAR)
    if says_clear and not by_block:
        message = text("The form told train {train} that the electric block was clear. It was not.", **values)
        yield Lapse(RuleId.LINE_CLEAR, OrderKind.BLOCK_CLEAR, message, about=about)
    elif not granted and (numbers or (has(orders, OrderKind.BLOCK_OUT) and not says_clear)):
        message = text(
            "The form told train {train} of a via libera by dispatch that {station} had not given.", **values
        )
        yield Lapse(RuleId.LINE_CLEAR, OrderKind.DISPATCH, message, about=about)
    elif granted and (numbers or not says_clear) and not cites(numbers, granted):
        yield _not_cited(granted, values, numbers)
    elif not (numbers or says_clear or has(orders, OrderKind.NO_LINE_CLEAR)):
        message = text("The form did not tell train {train} that the electric block was clear.", **values)
        yield Lapse(RuleId.FORM_CORRECT, OrderKind.BLOCK_CLEAR, message, takes_an_order=True)


def _wrong_line(granted: Dispatch | None, orders: list[Order], values: dict[str, str]) -> Iterator[Lapse]:
    missing = [kind for kind in WRONG_LINE_ORDERS if not has(orders, kind)]
    if granted is None:
        message = text("Train {train} was sent onto the illegal track before {station} had agreed to it.", **values)
        yield Lapse(RuleId.WRONG_LINE, None, message)
    elif missing:
        spoken = joined((spoken_order(Order(kind)) for kind in missing), "; ")
        message = text(
            "Train {train} was sent onto the illegal track without these orders: {orders}.", orders=spoken, **values
        )
        rule = RuleId.WRONG_LINE if OrderKind.WRONG_LINE in missing else RuleId.FORM_CORRECT
        yield Lapse(rule, OrderKind.WRONG_LINE, message, takes_an_order=True)
    elif not cites(_numbers(orders), granted):
        yield _not_cited(granted, values, _numbers(orders))


def _numbers(orders: list[Order]) -> list[str]:
    return [order.value for order in orders if order.kind is OrderKind.DISPATCH]


def _not_cited(granted: Dispatch, values: dict[str, str], numbers: list[str]) -> Lapse:
    message = text(
        "The form for train {train} did not cite the via libera dispatch, no. {number}.",
        number=granted.number,
        **values,
    )
    return Lapse(RuleId.DISPATCH_NUMBER, None, message, takes_an_order=not numbers)


def _omitted(standpoint: Standpoint, shunt: Shunt, line: Line) -> Text | None:
    desk = standpoint.desk
    neighbour = desk.neighbours.get(line.id)
    if neighbour is None:
        # The next place is worked from this same desk, which must hold its trains itself.
        inward = {edge.reversed for edge in line.edges}
        sent = (a for a in standpoint.standing.routes if a.live and not a.for_a_shunt)
        on_the_line = (rake for rake in desk.rakes_on(line.edges) if isinstance(rake.crew, Train))
        if any(rake.head.edge in inward for rake in on_the_line) or any(
            step.edge in inward for a in sent for step in a.extent.steps[a.head + 1 :]
        ):
            return text("a train had the line")
    if neighbour and (line.traffic is not Traffic.OUT or neighbour.received):
        inbound = any(
            isinstance(rake.crew, Train) and rake.head.edge not in line.edges for rake in desk.rakes_on(line.edges)
        )
        if inbound or neighbour.received or desk.plant.block.instruments.get(line.id) is Instrument.GIVEN:
            return text("a train had the line")
        if line.block in (BlockKind.AUTOMATIC, BlockKind.AXLE_COUNTER) and not neighbour.holding:
            return text("that station had not confirmed that it was holding its trains")
    return None if shunt.agent_ahead or not shunt.active or shunt.rake.at_rest else text("no agent went ahead of it")


def _too_far(desk: Knowledge, line: Line, run: Run) -> bool:
    """Work at a raccordo, which begins out there, is another matter."""
    if not line.edges or line.edges[0] not in run.edges or run.edges[-1] not in line.edges:
        return False
    out = run.edges.index(line.edges[0])
    past_a_signal = any(desk.plan.signal_at(edge, SignalKind.BLOCK) for edge in run.edges[out:])
    return past_a_signal or run.stop_m - desk.plan.length_m(run.edges[:out]) > FARTHEST_SHUNT_M
