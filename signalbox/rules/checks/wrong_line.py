"""`wrong-line`: running on the illegal track of a double line, in either direction."""

from collections.abc import Iterator

from signalbox.i18n import joined, text
from signalbox.railway.commands import Command, Formula, SendDispatch
from signalbox.railway.events import Event, PostPassed
from signalbox.railway.orders import WRONG_LINE_ORDERS, Order, OrderKind, spoken_order
from signalbox.rules.authority import Authority, Means
from signalbox.rules.check import Check
from signalbox.rules.checks.line import cites
from signalbox.rules.findings import Breach


class WrongLine(Check):
    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        yield from super().before(command, authorities)
        if (
            isinstance(command, SendDispatch)
            and command.formula is Formula.GIVE_LINE
            and self.railway.neighbours[command.line].wrong_line_in
        ):
            message = text(
                "The via libera for train {train} did not say that it comes on the illegal track.", train=command.train
            )
            yield Breach("wrong-line", command, message)

    def happened(self, event: Event) -> Iterator[Breach]:
        """Some plants can signal a train onto the illegal track."""
        if isinstance(event, PostPassed) and event.allowed:
            for route in self.railway.layout.table.starting_at.get(event.edge, ()):
                if route.id in self.plant.routes:
                    yield from self.authorised(
                        Authority(Means.WORD, self.railway.trains[event.train], None, event.edge, route)
                    )

    def authorised(self, authority: Authority) -> Iterator[Breach]:
        route = authority.route
        neighbour = self.railway.neighbours.get(route.line) if route and route.line else None
        if neighbour is None or not neighbour.line.illegal:
            return
        granted = neighbour.line_clear_for(authority.number)
        values = {"train": authority.number, "station": neighbour.line.neighbour}
        missing = [kind for kind in WRONG_LINE_ORDERS if not self.desk.orders_held(authority, kind)]
        if granted is None:
            message = text("Train {train} was sent onto the illegal track before {station} had agreed to it.", **values)
            yield Breach("wrong-line", authority.about, message)
        elif missing:
            orders = joined((spoken_order(Order(kind)) for kind in missing), "; ")
            message = text(
                "Train {train} was sent onto the illegal track without these orders: {orders}.", orders=orders, **values
            )
            yield Breach("wrong-line" if OrderKind.WRONG_LINE in missing else "form-correct", authority.about, message)
        elif not cites(self.desk.orders_held(authority, OrderKind.DISPATCH), granted):
            message = text(
                "The form for train {train} did not cite the via libera dispatch, no. {number}.",
                number=granted.number,
                **values,
            )
            yield Breach("dispatch-number", authority.about, message)
