"""The shape of a duty that is no movement's condition: the register, warning posts, timekeeping."""

from collections.abc import Container, Hashable, Iterable

from signalbox.railway.commands import Command
from signalbox.railway.events import Event
from signalbox.rules.findings import Breach
from signalbox.rules.lapse import Standpoint
from signalbox.rules.rule import RuleId


class Duty:
    """It overrides the moments that it cares about, and reports the breaches that it sees."""

    def __init__(self, standpoint: Standpoint, charged: Container[tuple[RuleId, Hashable]]) -> None:
        self.desk = desk = standpoint.desk
        self.plant = desk.plant
        self.plan = desk.plan
        self.figures = standpoint.figures
        self.standing = standpoint.standing
        self.charged = charged
        """Each rule that has been broken, with what about."""

    def before(self, command: Command) -> Iterable[Breach]:
        """A command is about to be carried out. If it is refused, what this reports is dropped."""
        return ()

    def accepted(self, command: Command) -> None:
        """The command was carried out."""

    def happened(self, event: Event) -> Iterable[Breach]:
        return ()

    def settled(self) -> Iterable[Breach]:
        return ()

    def finished(self) -> Iterable[Breach]:
        return ()
