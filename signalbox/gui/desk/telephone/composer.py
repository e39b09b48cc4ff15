"""What the calls to every kind of person have in common: each is composed from choices."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from signalbox.gui.kit.gestures import Picks
from signalbox.gui.kit.widgets import Choice
from signalbox.i18n import Text
from signalbox.layout.model.items import Item
from signalbox.railway.commands import Command
from signalbox.railway.railway import Railway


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

    def picks_for(self, command: Command) -> Picks | None:
        """The choices that make a command, in order; None if it is not for this kind of person."""
        raise NotImplementedError

    def gloss(self) -> object:
        return ""

    def has_anyone(self) -> bool:
        return True

    def take_call(self, party: Text) -> bool:
        """Turn to whoever is ringing, if he is of this kind."""
        return False

    def places(self) -> list[Item]:
        """What the call is about, to be ringed on the quadro."""
        return []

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
