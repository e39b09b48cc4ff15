"""The orders that a driver holds. But for a rallentamento, each lives and dies with the authority that it came with."""

from collections.abc import Collection, Iterable

from signalbox.layout.model.track import CircuitId, CrossingId, PointsId, SignalId
from signalbox.railway.orders import BARE, Leg, Order, OrderKind, limit_of, slow_of
from signalbox.railway.trains.lookout import ON_SIGHT_KMH

_VIA_LIBERA = (OrderKind.BLOCK_CLEAR, OrderKind.DISPATCH, OrderKind.NO_LINE_CLEAR)
_ABOUT_THE_LINE = (*BARE, OrderKind.DISPATCH)
_PAST_BLOCK_SIGNALS = (OrderKind.DISPATCH, OrderKind.BLOCK_OUT)


def has(orders: Iterable[Order], *kinds: OrderKind) -> bool:
    return any(order.kind in kinds for order in orders)


def orders_sight(orders: Iterable[Order], legs: Collection[Leg]) -> bool:
    return any(order.kind is OrderKind.ON_SIGHT and order.value in legs for order in orders)


class HeldOrders:
    def __init__(self) -> None:
        self.may_pass: dict[SignalId, list[Order]] = {}
        """The signals that he may pass at danger, each with the orders that take effect there."""
        self.waiting: list[Order] = []
        """Those that came with no signal. They take effect at the first place that they fit."""
        self.in_force: list[Order] = []
        self.from_afar: set[SignalId] = set()
        """The signals of `may_pass` whose form he was given at an earlier place."""
        self.careful_at: set[CrossingId] = set()
        self.limits_kmh: dict[PointsId, int] = {}
        self.slow_kmh: dict[CircuitId, int] = {}
        """From his M.3, which outlasts any authority."""
        self.sight_over: set[PointsId] = set()
        self.to_check: set[PointsId] = set()

    @property
    def ignores_block(self) -> bool:
        return bool(self.in_force) and has(self.in_force, *_PAST_BLOCK_SIGNALS)

    def at(self, signal: SignalId | None, carried: bool = True) -> list[Order]:
        """What will bind him past a signal. Orders now in force are `carried` only within one station or one line."""
        held = _merged(self.in_force if carried else [], self.waiting)
        return _merged(held, self.may_pass[signal]) if signal and signal in self.may_pass else held

    def limit_over(self, points: PointsId) -> int | None:
        return ON_SIGHT_KMH if points in self.sight_over else self.limits_kmh.get(points)

    def take(self, orders: Collection[Order], named: dict[SignalId, tuple[Leg, ...]], for_this_line: bool) -> None:
        """`named` has each signal that he holds or is being given, with the legs on which it is passed."""
        for kind, value in orders:
            if kind is OrderKind.CROSSING:
                self.careful_at.add(CrossingId(value))
            elif kind is OrderKind.SLOW:
                self.slow_kmh.update([slow_of(value)])
            elif kind is OrderKind.LIMIT:
                self.limits_kmh.update([limit_of(value)])
            elif kind in (OrderKind.SIGHT_OVER, OrderKind.CHECK):
                self.sight_over.add(PointsId(value))
                self.to_check |= {PointsId(value)} if kind is OrderKind.CHECK else set()
        new = [order for order in orders if order.kind in (OrderKind.ON_SIGHT, *_ABOUT_THE_LINE)]
        for signal, legs in named.items():
            self.may_pass[signal] = _merged(
                self.may_pass.get(signal, _fitting(self.waiting, legs)), _fitting(new, legs)
            )
        if not named and for_this_line:
            self.in_force = _merged(self.in_force, [order for order in new if order.kind in _PAST_BLOCK_SIGNALS])
        placed = {order for signal in named for order in self.may_pass[signal]}
        placed.update(order for order in self.in_force if order.kind in _PAST_BLOCK_SIGNALS)
        self.waiting = _merged(self.waiting, [order for order in new if order not in placed])

    def pass_post(self, signal: SignalId | None, legs: Collection[Leg]) -> None:
        starting = [order for order in self.waiting if orders_sight([order], legs)]
        self.waiting = [order for order in self.waiting if order not in starting]
        self.in_force = _merged(self.in_force + starting, self.may_pass.pop(signal, []) if signal else [])

    def enter_line(self) -> None:
        """Marcia a vista ends with the station's route."""
        self.end(OrderKind.ON_SIGHT)
        self.from_afar = set(self.may_pass)
        self.in_force = _merged(self.in_force, _fitting(self.waiting, ()))
        self.waiting = [order for order in self.waiting if order.kind is OrderKind.ON_SIGHT]

    def end(self, *kinds: OrderKind, leg: Leg | None = None) -> None:
        self.in_force = [order for order in self.in_force if order.kind not in kinds and order.value != leg]

    def withdraw(self, points: Collection[str], crossings: Collection[str], can_stop: bool) -> None:
        """He keeps what he was told of the places that he will meet before he can stop."""
        self.may_pass.clear()
        self.waiting.clear()
        self.from_afar.clear()
        self.end(*_PAST_BLOCK_SIGNALS if can_stop else ())
        self.careful_at.intersection_update(crossings)
        self.sight_over.intersection_update(points)
        self.to_check.intersection_update(points)
        self.limits_kmh = {name: kmh for name, kmh in self.limits_kmh.items() if name in points}


def _fitting(orders: list[Order], legs: Collection[Leg]) -> list[Order]:
    return [order for order in orders if order.kind is not OrderKind.ON_SIGHT or order.value in legs]


def _merged(older: list[Order], newer: list[Order]) -> list[Order]:
    """What a later form says of the via libera replaces what an earlier one said."""
    if not newer:
        return list(older)
    replaced = _VIA_LIBERA if has(newer, *_VIA_LIBERA) else ()
    block_is_back = has(newer, OrderKind.BLOCK_CLEAR)
    kept = (o for o in older if o.kind not in replaced and not (block_is_back and o.kind is OrderKind.BLOCK_OUT))
    return list(dict.fromkeys((*kept, *newer)))
