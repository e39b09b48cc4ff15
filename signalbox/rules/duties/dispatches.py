"""What is said of the line, on a form or in a dispatch, must be true."""

from collections.abc import Iterator

from signalbox.i18n import Text, text
from signalbox.layout.model.lines import Line
from signalbox.layout.model.track import SignalId
from signalbox.railway.commands import GIVING, Command, Formula, GiveOrders, SendDispatch
from signalbox.railway.orders import AUTHORISING, OrderKind
from signalbox.railway.people.neighbour import Neighbour
from signalbox.railway.trains.train import Train
from signalbox.rules.duties.forms import line_given
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach
from signalbox.rules.rule import RuleId


class TrueStatements(Duty):
    """Even when the form sends its train onto no line."""

    def before(self, command: Command) -> Iterator[Breach]:
        train = self.desk.trains.get(command.train) if isinstance(command, GiveOrders) else None
        if not (train and train.present and isinstance(command, GiveOrders)):
            return
        line, values = line_given(self.desk, train, command), {"train": train.number}
        by_dispatch = any(d.formula in GIVING and d.train == train.number for d in self.desk.dispatches)
        if command.values(OrderKind.BLOCK_CLEAR) and command.values(OrderKind.BLOCK_OUT, OrderKind.NO_LINE_CLEAR):
            message = text("The form told train {train} both that the block was clear and that it was not.", **values)
        elif line is None and command.values(OrderKind.DISPATCH) and not by_dispatch:
            message = text("The form told train {train} of a via libera by dispatch that nobody had given.", **values)
        elif line is None and command.values(OrderKind.BLOCK_OUT) and not (by_dispatch or self._block_in_doubt(train)):
            message = text("The form told train {train} that the block was out of order. It was not.", **values)
        elif command.values(OrderKind.BLOCK_CLEAR) and any(map(self._section_not_clear, command.values(*AUTHORISING))):
            message = text("The form told train {train} that the electric block was clear. It was not.", **values)
        else:
            return
        yield Breach(RuleId.LINE_CLEAR, (train, line.id) if line else command, message, movements=(train.number,))

    def _section_not_clear(self, signal: str) -> bool:
        if signal not in self.plant.signals.block_sections:
            return False
        line, direction, section = self.plant.signals.block_sections[SignalId(signal)]
        return any(self.plant.block.lacks(line.id, direction, section))

    def _block_in_doubt(self, train: Train) -> bool:
        desk = self.desk
        edges = (train.body.head.edge, *(step.edge for step in train.road()))
        for line in {desk.roads.line_of[edge.track].id for edge in edges if edge.track in desk.roads.line_of}:
            neighbour = desk.neighbours.get(line)
            if desk.plant.block.failed(line) or (neighbour and neighbour.by_telephone):
                return True
        return False


class GivingLineClear(Duty):
    def before(self, command: Command) -> Iterator[Breach]:
        if not isinstance(command, SendDispatch) or command.train not in self.desk.trains:
            return
        neighbour, train = self.desk.neighbours[command.line], self.desk.trains[command.train]
        values = {"train": command.train, "station": neighbour.line.neighbour}
        on_the_line = (rake.name for rake in self.desk.rakes_on(neighbour.line.edges) if rake.name)
        concerns = (command.train, *on_the_line, *self._bound_for(neighbour.line))
        if command.formula is Formula.GIVE_LINE and neighbour.wrong_line_in:
            message = text("The via libera for train {train} did not say that it comes on the illegal track.", **values)
            yield Breach(RuleId.WRONG_LINE, command, message, movements=concerns)
        if command.formula in GIVING and (why := self._line_not_free(neighbour, command)):
            message = text("Via libera for train {train} was given to {station} while {why}.", why=why, **values)
            yield Breach(RuleId.LINE_CLEAR, command, message, movements=concerns)
        elif command.formula is Formula.CANCEL_LINE and command.train in self._bound_for(neighbour.line):
            message = text(
                "The via libera for train {train} was annulled while it still held its authority to leave.", **values
            )
            yield Breach(RuleId.LINE_CLEAR, (train, command.line), message, movements=concerns)
        elif command.formula is Formula.ARRIVED and not neighbour.has_arrived_here(command.train):
            message = text("{station} was told that train {train} had arrived complete, before it had.", **values)
            yield Breach(RuleId.LINE_CLEAR, command, message, movements=concerns)

    def _bound_for(self, line: Line) -> list[str]:
        self.standing.find_holders()
        return [a.name for a in self.standing.routes if a.route.line == line.id and a.live and a.train]

    def _line_not_free(self, neighbour: Neighbour, command: SendDispatch) -> Text | None:
        rakes = self.desk.rakes_on(neighbour.line.edges)
        promised = [
            held.train for held in (neighbour.granted, neighbour.received) if held and held.train != command.train
        ]
        on_line = [rake.name for rake in rakes if rake.name]
        if other := next((train for train in (*on_line, *promised) if train != command.after), None):
            return text("train {train} had the line", train=other)
        if other := next((train for train in self._bound_for(neighbour.line) if train != command.after), None):
            return text("train {train} was authorised toward it", train=other)
        return text("vehicles were reported on it") if len(on_line) < len(rakes) else None
