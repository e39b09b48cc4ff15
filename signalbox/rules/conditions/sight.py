"""What the plant has not proved clear is run over in marcia a vista (RCT 5.4, 5.18)."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.layout.model.track import SignalKind
from signalbox.railway.orders import OrderKind
from signalbox.railway.trains.driver import Means, legs_of
from signalbox.railway.trains.held_orders import has, orders_sight
from signalbox.rules.authority import RouteAuthority
from signalbox.rules.lapse import Lapse, Standpoint
from signalbox.rules.rule import RuleId


def marcia_a_vista(standpoint: Standpoint, authority: RouteAuthority) -> Iterator[Lapse]:
    train, signal = authority.train, authority.signal
    if train is None or authority.proved or authority.withdrawn or authority.means is Means.CALLING_ON:
        return
    if authority.entered:
        # Only a train that stood past its signal, or at none, is inside before it has been judged.
        ordered = train.permission.on_sight or (train.leave is not None and train.leave.post is None)
        if ordered or authority.given_ms < standpoint.desk.now_ms:
            return
    orders = authority.orders()
    if orders_sight(orders, legs_of(standpoint.desk.layout, signal)):
        return
    if signal and signal.kind is SignalKind.BLOCK and has(orders, OrderKind.NO_LINE_CLEAR):
        return  # That item is itself an order to run on sight, as far as the next signal.
    values = {"train": train.number, "place": authority.place}
    if has(orders, OrderKind.ON_SIGHT):
        message = text(
            "Train {train} was authorised past {place} with marcia a vista ordered on the wrong route.", **values
        )
    else:
        message = text("Train {train} was authorised past {place} without marcia a vista at 30 km/h.", **values)
    pulled = text(
        "Route {route} was cancelled after train {train} had the word to leave.",
        route=authority.route.id,
        train=train.number,
    )
    undone = (RuleId.ROUTE_CHANGE, pulled) if authority.means is Means.WORD else None
    yield Lapse(RuleId.ON_SIGHT, None, message, takes_an_order=True, if_undone=undone)
