"""The emergency call, and calls to the foreman of a gang."""

from PySide6.QtGui import QShowEvent

from signalbox.gui.desk.attempt.places import circuits_of
from signalbox.gui.desk.telephone.composer import Composer
from signalbox.gui.kit.gestures import Picks
from signalbox.gui.kit.widgets import Choice, Label, column
from signalbox.i18n import Text, text
from signalbox.layout.model.items import Item
from signalbox.railway.commands import Command, GangWord, StopEverything, TellGang
from signalbox.railway.people.track_gang import SPOKEN, GangStatus, TrackGang
from signalbox.railway.railway import Railway


class EmergencyCall(Composer):
    title = text("Stop all")

    def command(self) -> Command:
        return StopEverything()

    def words(self) -> object:
        return text("To all trains and manovre: stop at once!")

    def gloss(self) -> object:
        return text("Each then stays where it is until you ring it.")

    def picks_for(self, command: Command) -> Picks | None:
        return [] if isinstance(command, StopEverything) else None


class GangCall(Composer):
    title = text("Gang")

    def __init__(self, railway: Railway) -> None:
        super().__init__(railway)
        self.gang = Choice[str](text("Gang"))
        self.word = Choice[GangWord](text("What to say"), SPOKEN.items())
        self.state = Label(role="muted")
        self.setLayout(column(self.gang, self.state, self.word))
        self._watch(self.gang, self.word)

    def command(self) -> Command | None:
        return TellGang(self.gang.value, self.word.value) if self.gang.value and self.word.value else None

    def picks_for(self, command: Command) -> Picks | None:
        return [(self.gang, command.gang), (self.word, command.word)] if isinstance(command, TellGang) else None

    def words(self) -> object:
        return SPOKEN[self.word.value] if self.word.value else ""

    def has_anyone(self) -> bool:
        return bool(self._known())

    def take_call(self, party: Text) -> bool:
        caller = next((gang for gang in self._known() if gang.party == party), None)
        if caller:
            self.refresh()
            self.gang.choose(caller.name)
        return caller is not None

    def places(self) -> list[Item]:
        gang = self.railway.gangs.get(self.gang.value or "")
        asks_or_holds = gang and gang.status is not GangStatus.DONE
        return circuits_of(self.railway.layout.plan, sorted(gang.tracks)) if gang and asks_or_holds else []

    def clear(self) -> None:
        """The gang stays chosen, so that what it holds stays in view."""
        self.word.choose(None)

    def refresh(self) -> None:
        self.gang.offer((gang.name, gang.party) for gang in self._known())
        gang = self.railway.gangs.get(self.gang.value or "")
        self.state.setVisible(gang is not None)
        if gang:
            self.state.say(gang.situation)

    def showEvent(self, event: QShowEvent) -> None:
        if self.gang.count() == 1:
            self.gang.setCurrentIndex(0)

    def _known(self) -> list[TrackGang]:
        return [gang for gang in self.railway.gangs.values() if gang.status is not GangStatus.AWAY]
