"""Calls to drivers, the station's staff, the next dirigente and maintenance."""

from collections.abc import Iterator

from signalbox.gui.desk.attempt.whereabouts import trains_to_choose
from signalbox.gui.desk.forms.read_back import ReadBack
from signalbox.gui.desk.telephone.composer import Composer
from signalbox.gui.desk.telephone.glosses import gloss_of
from signalbox.gui.kit.gestures import Picks
from signalbox.gui.kit.widgets import Choice, column, row
from signalbox.i18n import Text, text
from signalbox.layout.documents import line_name
from signalbox.layout.loading import Layout
from signalbox.layout.model.items import Item
from signalbox.layout.model.ordering import in_natural_order
from signalbox.layout.model.timetable import TrainId
from signalbox.layout.model.track import LineId, Operation, PointsId, Position
from signalbox.railway.commands import (
    ERRAND_PLACES,
    NO_TRAIN,
    POSITIONED,
    CallMaintenance,
    Command,
    Errand,
    Formula,
    SendDispatch,
    SendStaff,
    TellDriver,
    Word,
)
from signalbox.railway.field.faults import items_of
from signalbox.railway.fleet import SPOKEN
from signalbox.railway.people.dispatches import takes_after, takes_train, wording
from signalbox.railway.people.staff import PARTY as STAFF_PARTY
from signalbox.railway.people.staff import describe, spoken
from signalbox.railway.railway import Railway

_ERRANDS = {
    Errand.LOOK: text("See whether a circuit is clear"),
    Errand.CLEAR_AWAY: text("Clear an obstacle away"),
    Errand.INSPECT: text("Inspect points"),
    Errand.CLAMP: text("Clamp points"),
    Errand.UNCLAMP: text("Take the clamp off points"),
    Errand.THROW: text("Throw hand-worked points"),
    Errand.ATTEND: text("Stay at points while trains pass"),
    Errand.GUARD: text("Shut a level crossing by hand"),
    Errand.UNGUARD: text("Leave a level crossing"),
}
_BLANK = "…"


def errand_targets(layout: Layout, errand: Errand) -> list[str]:
    names = items_of(layout, ERRAND_PLACES[errand])
    if errand is Errand.THROW:
        names = [name for name in names if layout.plan.switchables[PointsId(name)].operation is Operation.HAND]
    return in_natural_order(names)


def errands_at(layout: Layout, item: Item) -> Iterator[SendStaff]:
    for errand in Errand:
        if ERRAND_PLACES[errand] is item.kind and item.id in errand_targets(layout, errand):
            for position in Position if errand in POSITIONED else [None]:
                yield SendStaff(errand, item.id, position)


class DriverCall(Composer):
    title = text("Driver")

    def __init__(self, railway: Railway) -> None:
        super().__init__(railway)
        self.train = Choice[TrainId](text("Train"))
        self.word = Choice[Word](text("What to say"), SPOKEN.items())
        self.read_back = ReadBack(railway)
        self.setLayout(column(self.train, self.read_back, self.word))
        self._watch(self.train, self.word)

    def command(self) -> Command | None:
        return TellDriver(self.train.value, self.word.value) if self.train.value and self.word.value else None

    def words(self) -> object:
        return SPOKEN[self.word.value] if self.word.value else ""

    def picks_for(self, command: Command) -> Picks | None:
        return [(self.train, command.train), (self.word, command.word)] if isinstance(command, TellDriver) else None

    def take_call(self, party: Text) -> bool:
        caller = next((train for train in self.railway.trains.values() if train.party == party), None)
        if caller:
            self.train.choose(caller.number)
        return caller is not None

    def refresh(self) -> None:
        self.train.offer(trains_to_choose(self.railway))
        self.read_back.present(self.train.value)


class StaffCall(Composer):
    title = text("Staff")

    def __init__(self, railway: Railway) -> None:
        super().__init__(railway)
        self._targets = {errand: errand_targets(railway.layout, errand) for errand in Errand}
        self.errand = Choice[Errand](text("Errand"), ((job, _ERRANDS[job]) for job in Errand if self._targets[job]))
        self.target = Choice[Item](text("Where"))
        self.position = Choice[Position](text("Position"), ((lie, spoken(lie)) for lie in Position))
        self.setLayout(column(self.errand, row(self.target, self.position)))
        self._watch(self.errand, self.target, self.position)

    def command(self) -> SendStaff | None:
        errand, target = self.errand.value, self.target.value
        position = self.position.value if errand in POSITIONED else None
        return (
            SendStaff(errand, target.id, position)
            if errand and target and (position or errand not in POSITIONED)
            else None
        )

    def words(self) -> object:
        job = self.command()
        return describe(job) if job else ""

    def picks_for(self, command: Command) -> Picks | None:
        if not isinstance(command, SendStaff):
            return None
        picks: Picks = [
            (self.errand, command.errand),
            (self.target, Item(ERRAND_PLACES[command.errand], command.target)),
        ]
        return [*picks, (self.position, command.position)] if command.errand in POSITIONED else picks

    def take_call(self, party: Text) -> bool:
        return party == STAFF_PARTY

    def refresh(self) -> None:
        errand = self.errand.value
        items = [Item(ERRAND_PLACES[errand], name) for name in self._targets[errand]] if errand else []
        self.target.offer((item, item.label) for item in items)
        self.position.setVisible(errand in POSITIONED)


class NeighbourCall(Composer):
    title = text("Next DM")

    def __init__(self, railway: Railway) -> None:
        super().__init__(railway)
        self.line = Choice[LineId](
            text("Station"), ((line, line_name(railway.layout, line)) for line in railway.neighbours)
        )
        forms = [
            (formula, after) for formula in Formula for after in (False, True) if not after or takes_after(formula)
        ]
        self.formula = Choice[tuple[Formula, bool]](
            text("Formula"), ((form, wording(form[0], _BLANK, _BLANK if form[1] else None)) for form in forms)
        )
        self.after = Choice[TrainId](text("After train"))
        self.train = Choice[TrainId](text("Train"))
        self.setLayout(column(self.formula, row(self.line, self.after, self.train)))
        self._watch(self.line, self.formula, self.after, self.train)

    def command(self) -> Command | None:
        line, form = self.line.value, self.formula.value
        if line is None or form is None or self.first_gap():
            return None
        train = self.train.value if takes_train(form[0]) else None
        return SendDispatch(form[0], line, train or NO_TRAIN, self.after.value if form[1] else None)

    def picks_for(self, command: Command) -> Picks | None:
        if not isinstance(command, SendDispatch):
            return None
        trains = ((self.after, command.after), (self.train, command.train))
        form = command.formula, command.after is not None
        return [(self.formula, form), (self.line, command.line), *(pair for pair in trains if pair[1])]

    def words(self) -> object:
        return wording(*blanks) if (blanks := self._so_far()) else ""

    def gloss(self) -> str:
        return gloss_of(*blanks) if (blanks := self._so_far()) else ""

    def _so_far(self) -> tuple[Formula, str, str | None] | None:
        if (form := self.formula.value) is None:
            return None
        return form[0], self.train.value or _BLANK, (self.after.value or _BLANK) if form[1] else None

    def take_call(self, party: Text) -> bool:
        lines = [line for line, neighbour in self.railway.neighbours.items() if neighbour.party == party]
        # On a double line the same dirigente is at the end of both tracks.
        if len(lines) == 1:
            self.line.choose(lines[0])
        return bool(lines)

    def refresh(self) -> None:
        form = self.formula.value
        self.train.offer(trains_to_choose(self.railway))
        self.after.offer(trains_to_choose(self.railway))
        self.train.setVisible(form is None or takes_train(form[0]))
        self.after.setVisible(bool(form and form[1]))


class MaintenanceCall(Composer):
    title = text("Maintenance")

    def command(self) -> Command:
        return CallMaintenance()

    def words(self) -> object:
        return text("Please attend to the faults and broken seals here.")

    def picks_for(self, command: Command) -> Picks | None:
        return [] if isinstance(command, CallMaintenance) else None
