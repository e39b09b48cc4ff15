"""Composing a call from choices: one composer for each kind of person at the other end."""

from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from signalbox.gui.office.whereabouts import trains_to_choose
from signalbox.gui.widgets import Choice, column, row
from signalbox.i18n import Text, language, text
from signalbox.layout.documents import line_name
from signalbox.layout.items import Item
from signalbox.layout.loading import Layout
from signalbox.layout.model import LineId, Operation, PointsId, Position
from signalbox.layout.ordering import in_natural_order
from signalbox.railway.commands import (
    ERRAND_PLACES,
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
from signalbox.railway.dispatches import takes_after, wording
from signalbox.railway.faults import items_of
from signalbox.railway.fleet import SPOKEN
from signalbox.railway.railway import Railway
from signalbox.railway.staff import describe, spoken

_ERRANDS = {
    Errand.LOOK: text("See whether a circuit is clear"),
    Errand.INSPECT: text("Inspect points"),
    Errand.CLAMP: text("Clamp points"),
    Errand.UNCLAMP: text("Take the clamp off points"),
    Errand.THROW: text("Throw hand-worked points"),
    Errand.ATTEND: text("Stay at points while trains pass"),
    Errand.GUARD: text("Shut a level crossing by hand"),
    Errand.UNGUARD: text("Leave a level crossing"),
}
# For a trainee who reads English. Like the formulas, they are the same in both languages.
_GLOSSES = {
    (Formula.ASK_LINE, False): "May I send train {train}?",
    (Formula.ASK_LINE, True): "Once train {after} has arrived here, may I send train {train}?",
    (Formula.GIVE_LINE, False): "Line clear for train {train}.",
    (Formula.GIVE_LINE, True): "Once train {after} has arrived with you, line clear for train {train}.",
    (Formula.CANCEL_LINE, False): "I cancel the line clear for train {train}.",
    (Formula.ARRIVED, False): "Train {train} has arrived complete.",
    (Formula.ASK_ARRIVED, False): "Has train {train} arrived?",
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


class Composer(QWidget):
    edited = Signal()
    title: Text

    def __init__(self, railway: Railway) -> None:
        super().__init__()
        self.railway = railway

    def command(self) -> Command | None:
        """None until every blank is filled."""
        raise NotImplementedError

    def words(self) -> object:
        """What would be said, as far as it has been chosen."""
        raise NotImplementedError

    def gloss(self) -> str:
        return ""

    def refresh(self) -> None:
        """Bring the choices up to date with the railway and with each other."""

    def first_gap(self) -> Choice[Any] | None:
        return next(
            (choice for choice in self.findChildren(Choice) if not choice.isHidden() and choice.value is None), None
        )

    def clear(self) -> None:
        for choice in self.findChildren(Choice):
            choice.choose(None)

    def _watch(self, *choices: Choice[Any]) -> None:
        for choice in choices:
            choice.currentIndexChanged.connect(self._edit)
        self.refresh()

    def _edit(self) -> None:
        self.refresh()
        self.edited.emit()


class DriverCall(Composer):
    title = text("Driver")

    def __init__(self, railway: Railway) -> None:
        super().__init__(railway)
        self.train = Choice[str](text("Train"))
        self.word = Choice[Word](text("What to say"), SPOKEN.items())
        self.setLayout(column(self.train, self.word))
        self._watch(self.train, self.word)

    def command(self) -> Command | None:
        return TellDriver(self.train.value, self.word.value) if self.train.value and self.word.value else None

    def words(self) -> object:
        return SPOKEN[self.word.value] if self.word.value else ""

    def refresh(self) -> None:
        self.train.offer(trains_to_choose(self.railway))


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
        self.after = Choice[str](text("After train"))
        self.train = Choice[str](text("Train"))
        self.setLayout(column(self.formula, row(self.line, self.after, self.train)))
        self._watch(self.line, self.formula, self.after, self.train)

    def command(self) -> Command | None:
        line, form, train = self.line.value, self.formula.value, self.train.value
        if not (line and form and train) or (form[1] and not self.after.value):
            return None
        return SendDispatch(form[0], line, train, self.after.value if form[1] else None)

    def words(self) -> object:
        form = self.formula.value
        return (
            wording(form[0], self.train.value or _BLANK, (self.after.value or _BLANK) if form[1] else None)
            if form
            else ""
        )

    def gloss(self) -> str:
        form = self.formula.value
        if form is None or language() == "it":
            return ""
        return _GLOSSES.get(form, "").format(train=self.train.value or _BLANK, after=self.after.value or _BLANK)

    def refresh(self) -> None:
        self.train.offer(trains_to_choose(self.railway))
        self.after.offer(trains_to_choose(self.railway))
        self.after.setVisible(bool(self.formula.value and self.formula.value[1]))


class MaintenanceCall(Composer):
    title = text("Maintenance")

    def command(self) -> Command:
        return CallMaintenance()

    def words(self) -> object:
        return text("Please attend to the faults and broken seals here.")


COMPOSERS: tuple[type[Composer], ...] = (DriverCall, StaffCall, NeighbourCall, MaintenanceCall)
