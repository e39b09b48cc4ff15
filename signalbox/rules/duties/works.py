"""`works-protected`: the part of a gang's protection that is no movement's condition."""

from collections.abc import Iterator

from signalbox.i18n import text
from signalbox.layout.model.track import Traffic
from signalbox.railway.commands import GIVING, Command, Formula, GangWord, SendDispatch, TellGang
from signalbox.railway.people.track_gang import TrackGang
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach
from signalbox.rules.rule import RuleId


class GangProtected(Duty):
    def before(self, command: Command) -> Iterator[Breach]:
        if isinstance(command, TellGang) and command.word is GangWord.GRANT and command.gang in self.desk.gangs:
            yield from self._granting(self.desk.gangs[command.gang])
        elif isinstance(command, SendDispatch) and command.formula in (Formula.LINE_FREE, *GIVING):
            yield from self._letting_trains_come(command)

    def _granting(self, gang: TrackGang) -> Iterator[Breach]:
        values = {"gang": gang.name, "place": gang.place}
        for train in self.desk.present:
            if any(span.edge.track in gang.tracks for span in train.body.body):
                message = text(
                    "Gang {gang} was granted {place} with train {train} still on it.", train=train.number, **values
                )
                yield Breach(RuleId.WORKS_PROTECTED, gang.name, message, movements=(train.number,))
        for neighbour in self.desk.neighbours.values():
            line = neighbour.line
            # On a track that trains only leave by, none comes without the desk's own via libera.
            can_send = (line.traffic is not Traffic.OUT or neighbour.received) and not neighbour.line_blocked
            if can_send and not gang.tracks.isdisjoint(line.tracks):
                message = text(
                    "Gang {gang} was granted {place} before {station} had been told to send no train.",
                    station=line.neighbour,
                    **values,
                )
                yield Breach(RuleId.WORKS_PROTECTED, gang.name, message)

    def _letting_trains_come(self, dispatch: SendDispatch) -> Iterator[Breach]:
        for blockage in self.desk.blockages:
            if dispatch.line in blockage.lines(self.desk.layout):
                message = text(
                    "{station} was told that it could send trains, with {what} still on {place}.",
                    station=self.desk.table.lines[dispatch.line].neighbour,
                    what=blockage.what,
                    place=blockage.place,
                )
                rule = RuleId.WORKS_PROTECTED if blockage.gang else RuleId.TRACK_CLEAR
                yield Breach(rule, blockage.gang or blockage, message, items=(blockage.item,))
