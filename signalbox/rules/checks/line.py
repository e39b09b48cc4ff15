"""`line-clear`, `dispatch-number` and `avvio-block`: letting a train onto the open line, from either end."""

from collections.abc import Iterator

from signalbox.i18n import Text, text
from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import BlockKind, LineId, SignalKind, Traffic
from signalbox.railway.commands import GIVING, Command, Formula, GiveOrders, SendDispatch
from signalbox.railway.events import Event, PostPassed
from signalbox.railway.orders import OrderKind
from signalbox.railway.people.dispatches import Dispatch
from signalbox.railway.people.neighbour import Neighbour
from signalbox.rules.authority import Authority, Means
from signalbox.rules.check import Check
from signalbox.rules.findings import Breach


class LineClear(Check):
    def authorised(self, authority: Authority) -> Iterator[Breach]:
        signal, route = authority.signal, authority.route
        if signal and signal.id in self.plant.signals.block_sections:
            yield from self._past_block_signal(authority)
        if route is None or route.line is None or self.railway.layout.table.lines[route.line].illegal:
            return
        values = {"train": authority.number, "station": self.railway.layout.table.lines[route.line].neighbour}
        by_block = self.plant.block.clear_for_departure(route.line)
        granted = self._granted(route.line, authority.number)
        if authority.means is Means.CALLING_ON and signal and signal.kind is SignalKind.STARTER:
            if not by_block:
                message = text("The avvio toward {station} was lit without via libera by electric block.", **values)
                yield Breach("avvio-block", authority.about, message)
        elif not (by_block or granted or self._on_sight_will_do(authority, route.line)):
            message = text(
                "Train {train} was sent toward {station} without via libera, by block or by dispatch.", **values
            )
            yield Breach("line-clear", authority.about, message)
        elif authority.form:
            yield from self._statements(authority, by_block, granted, values)

    def happened(self, event: Event) -> Iterator[Breach]:
        """Under telephone block nothing in the plant keeps a starter from clearing."""
        if not (isinstance(event, PostPassed) and event.allowed):
            return
        for route in self.railway.layout.table.starting_at.get(event.edge, ()):
            line = self.railway.layout.table.lines[route.line] if route.line and route.id in self.plant.routes else None
            if (
                line
                and line.block is BlockKind.TELEPHONE
                and not line.illegal
                and not self._granted(line.id, event.train)
            ):
                message = text(
                    "Train {train} was sent toward {station} without via libera, by block or by dispatch.",
                    train=event.train,
                    station=line.neighbour,
                )
                yield Breach("line-clear", (self.railway.trains[event.train], event.edge), message)

    def _on_sight_will_do(self, authority: Authority, name: LineId) -> bool:
        """Automatic block lets a train follow on sight to the next signal, where none can come the other way."""
        line = self.railway.layout.table.lines[name]
        ours = line.traffic is Traffic.OUT or name in self.plant.block.taken
        one_way = ours and self.plant.block.direction(name) is not Direction.IN and not self.plant.block.failed(name)
        ordered = authority.form is not None and bool(authority.form.values(OrderKind.NO_LINE_CLEAR))
        return ordered and one_way and line.block is BlockKind.AUTOMATIC

    def _granted(self, line: LineId, train: str) -> Dispatch | None:
        neighbour = self.railway.neighbours.get(line)
        return neighbour.line_clear_for(train) if neighbour else None

    def _statements(
        self, authority: Authority, by_block: bool, granted: Dispatch | None, values: dict[str, str]
    ) -> Iterator[Breach]:
        form = authority.form
        assert form is not None
        numbers, says_clear = form.values(OrderKind.DISPATCH), bool(form.values(OrderKind.BLOCK_CLEAR))
        if says_clear and not by_block:
            message = text("The form told train {train} that the electric block was clear. It was not.", **values)
            yield Breach("line-clear", authority.about, message)
        elif not granted and (numbers or form.values(OrderKind.BLOCK_OUT)) and (numbers or not says_clear):
            message = text(
                "The form told train {train} of a via libera by dispatch that {station} had not given.", **values
            )
            yield Breach("line-clear", authority.about, message)
        elif granted and (numbers or not says_clear) and not cites(numbers, granted):
            message = text(
                "The form for train {train} did not cite the via libera dispatch, no. {number}.",
                number=granted.number,
                **values,
            )
            yield Breach("dispatch-number", authority.about, message)
        elif not (numbers or says_clear or form.values(OrderKind.NO_LINE_CLEAR)):
            message = text("The form did not tell train {train} that the electric block was clear.", **values)
            yield Breach("form-correct", form, message)

    def _past_block_signal(self, authority: Authority) -> Iterator[Breach]:
        assert authority.signal is not None
        _, _, section = self.plant.signals.block_sections[authority.signal.id]
        permissive = self.plant.signals.indication(authority.signal.id).permissive
        for edge in section.edges:
            for rake in self.railway.traffic.on_track.get(edge.track, ()):
                following = any(span.edge == edge for span in rake.body)
                if rake.name not in ("", authority.number) and not (permissive and following):
                    message = text(
                        "Train {train} was sent past block signal {signal} with {other} in the section.",
                        train=authority.number,
                        signal=authority.signal.id,
                        other=rake.name,
                    )
                    yield Breach("line-clear", authority.about, message)


class TrueStatements(Check):
    """What a form says of the line must be true even when the form sends the train onto none."""

    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        if not isinstance(command, GiveOrders):
            return
        about = next((authority.about for authority in authorities if authority.route and authority.route.line), None)
        if command.values(OrderKind.BLOCK_CLEAR) and command.values(OrderKind.BLOCK_OUT, OrderKind.NO_LINE_CLEAR):
            message = text(
                "The form told train {train} both that the block was clear and that it was not.", train=command.train
            )
            yield Breach("line-clear", about or command, message)
        elif about is None and command.values(OrderKind.DISPATCH):
            given = (d for d in self.railway.dispatches if d.formula in GIVING and d.train == command.train)
            if not any(given):
                message = text(
                    "The form told train {train} of a via libera by dispatch that nobody had given.",
                    train=command.train,
                )
                yield Breach("line-clear", command, message)


class GivingLineClear(Check):
    def before(self, command: Command, authorities: list[Authority]) -> Iterator[Breach]:
        if not isinstance(command, SendDispatch) or command.train not in self.railway.trains:
            return
        neighbour = self.railway.neighbours[command.line]
        values = {"train": command.train, "station": neighbour.line.neighbour}
        if command.formula in GIVING and (why := self._line_not_free(neighbour, command)):
            message = text("Via libera for train {train} was given to {station} while {why}.", why=why, **values)
            yield Breach("line-clear", command, message)
        elif command.formula is Formula.CANCEL_LINE and any(
            train.number == command.train for train in neighbour.bound_for_line()
        ):
            message = text(
                "The via libera for train {train} was annulled while it still held its authority to leave.", **values
            )
            yield Breach("line-clear", command, message)
        elif command.formula is Formula.ARRIVED and not neighbour.has_arrived_here(command.train):
            message = text("{station} was told that train {train} had arrived complete, before it had.", **values)
            yield Breach("line-clear", command, message)

    def _line_not_free(self, neighbour: Neighbour, command: SendDispatch) -> Text | None:
        line = neighbour.line
        on_line = [rake.name for rake in neighbour.rakes_on_line() if rake.name]
        promised = [
            held.train for held in (neighbour.granted, neighbour.received) if held and held.train != command.train
        ]
        if other := next((train for train in (*on_line, *promised) if train != command.after), None):
            return text("train {train} had the line", train=other)
        leaving = [train.number for train in neighbour.bound_for_line()]
        if other := next((train for train in leaving if train != command.after), None):
            return text("train {train} was authorised toward it", train=other)
        if line.tracks & self.railway.staff.reports.obstructed:
            return text("vehicles were reported on it")
        return None


def cites(numbers: list[str], dispatch: Dispatch) -> bool:
    """A number may be copied down as `07`, or as `7/42` with its second number."""
    return bool(numbers) and numbers[-1].split("/")[0].strip().lstrip("0") == str(dispatch.number)
