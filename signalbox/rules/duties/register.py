"""`seal-recorded`: the register of faults and seals, and the call to maintenance."""

from collections.abc import Container, Hashable, Iterator
from dataclasses import dataclass

from signalbox.i18n import Text, text
from signalbox.interlocking.commands import Unseal
from signalbox.interlocking.keys import KEYS
from signalbox.railway.commands import CallMaintenance, Command, RecordFault, RecordSeal
from signalbox.railway.events import Event, FaultShowed, MaintenanceAttended
from signalbox.railway.naming import item_name, target_name
from signalbox.rules.duty import Duty
from signalbox.rules.findings import Breach
from signalbox.rules.lapse import Standpoint
from signalbox.rules.rule import RuleId


@dataclass(slots=True)
class Matter:
    """A fault or a broken seal, and what has been done about it."""

    name: Text
    since_ms: int
    reported: bool
    entered: bool = False


class SealRecorded(Duty):
    def __init__(
        self, standpoint: Standpoint, charged: Container[tuple[RuleId, Hashable]], within_s: int | None
    ) -> None:
        super().__init__(standpoint, charged)
        self._within_s = within_s
        self._matters: dict[RecordSeal | RecordFault, Matter] = {}
        self._entered_early: set[RecordSeal | RecordFault] = set()

    def accepted(self, command: Command) -> None:
        if isinstance(command, Unseal) and KEYS[command.key].sealed:
            target = target_name(self.desk.layout, command.key, command.target)
            name = text("The broken seal of {key} {target}", key=command.key, target=target)
            self._open(RecordSeal(command.key, command.target), name)
        elif isinstance(command, RecordSeal | RecordFault):
            if command in self._matters:
                self._matters[command].entered = True
            else:
                self._entered_early.add(command)
        elif isinstance(command, CallMaintenance):
            for matter in self._matters.values():
                matter.reported = True

    def happened(self, event: Event) -> Iterator[Breach]:
        if isinstance(event, FaultShowed):
            name = text("The fault on {item}", item=item_name(self.desk.layout, event.item))
            self._open(RecordFault(event.item), name)
        elif isinstance(event, MaintenanceAttended):
            self._matters = {entry: matter for entry, matter in self._matters.items() if not matter.entered}
        return iter(())

    def settled(self) -> Iterator[Breach]:
        return iter(()) if self._within_s is None else self._neglected(self.desk.now_ms - self._within_s * 1000)

    def finished(self) -> Iterator[Breach]:
        return self._neglected(self.desk.now_ms)

    def _open(self, entry: RecordSeal | RecordFault, name: Text) -> None:
        if entry in self._matters:
            return
        # Maintenance that is on its way will see to this too.
        coming = self.desk.maintenance_called
        self._matters[entry] = Matter(name, self.desk.now_ms, coming, entry in self._entered_early)
        self._entered_early.discard(entry)
        if self._within_s is not None:
            self.desk.clock.wake_after(self._within_s)

    def _neglected(self, since_ms: int) -> Iterator[Breach]:
        due = {entry: matter for entry, matter in self._matters.items() if matter.since_ms <= since_ms}
        for entry, matter in due.items():
            if not matter.entered:
                yield Breach(
                    RuleId.SEAL_RECORDED,
                    (entry, matter.since_ms),
                    text("{matter} was not entered in the register.", matter=matter.name),
                )
        # One call covers everything, so leaving it out is one mistake.
        if all(matter.entered for matter in due.values()) and (
            unreported := [m for m in due.values() if not m.reported]
        ):
            message = text("{matter} was not reported to maintenance.", matter=unreported[0].name)
            yield Breach(RuleId.SEAL_RECORDED, unreported[0].since_ms, message)
