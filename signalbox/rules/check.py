"""The shape of one unit of marking."""

from collections.abc import Iterable

from signalbox.railway.commands import Command
from signalbox.railway.events import Event
from signalbox.rules.authority import Authority
from signalbox.rules.findings import Breach
from signalbox.rules.knowledge import Knowledge


class Check:
    """A check overrides the moments that it cares about, and reports the breaches it sees."""

    def __init__(self, desk: Knowledge) -> None:
        self.desk = desk
        self.railway = desk.railway
        self.plant = desk.plant
        self.plan = desk.plan
        self.figures = desk.figures

    def before(self, command: Command, authorities: list[Authority]) -> Iterable[Breach]:
        """A command is about to be carried out. If it is refused, what this reports is dropped."""
        return (breach for authority in authorities for breach in self.authorised(authority))

    def authorised(self, authority: Authority) -> Iterable[Breach]:
        return ()

    def accepted(self, command: Command) -> None:
        """The command was carried out."""

    def happened(self, event: Event) -> Iterable[Breach]:
        return ()

    def settled(self) -> Iterable[Breach]:
        return ()

    def finished(self) -> Iterable[Breach]:
        return ()
