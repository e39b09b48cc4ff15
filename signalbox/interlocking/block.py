"""The block on each line: its direction, its sections, and the instruments of the manual block."""

from collections.abc import Iterable, Iterator
from enum import Enum, auto
from typing import Any

from signalbox.interlocking.causes import (
    ConsentNotAsked,
    DepartureLocked,
    InstrumentNotFree,
    NoInstrument,
    NoRequestToCancel,
    NoTrainCameIn,
    TrainStillOnLine,
)
from signalbox.interlocking.commands import Cause, Handle, Refusal
from signalbox.interlocking.hindrances import Hindrance, Lack
from signalbox.interlocking.wires import Wires
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.lines import BlockSection, Direction, Line
from signalbox.layout.model.track import BlockKind, LineId


class Instrument(Enum):
    AT_REST = auto()
    ASKED = auto()
    """We have asked the next station for consent."""
    RECEIVED = auto()
    OCCUPIED_OUT = auto()
    OFFERED = auto()
    """The next station asks for ours."""
    GIVEN = auto()
    OCCUPIED_IN = auto()


class FromLine(Enum):
    """What reaches an instrument from the far end, or from its treadles."""

    ASKS = auto()
    CONSENTS = auto()
    RELEASES = auto()
    TRAIN_OUT = auto()
    TRAIN_IN = auto()


NEXT_STATE: dict[tuple[Instrument, Handle | FromLine], Instrument] = {
    (Instrument.AT_REST, Handle.ASK): Instrument.ASKED,
    # Our own train may go first; the next station asks again afterwards.
    (Instrument.OFFERED, Handle.ASK): Instrument.ASKED,
    (Instrument.ASKED, FromLine.CONSENTS): Instrument.RECEIVED,
    (Instrument.ASKED, Handle.CANCEL): Instrument.AT_REST,
    (Instrument.RECEIVED, Handle.CANCEL): Instrument.AT_REST,
    (Instrument.OCCUPIED_OUT, FromLine.RELEASES): Instrument.AT_REST,
    (Instrument.AT_REST, FromLine.ASKS): Instrument.OFFERED,
    (Instrument.OFFERED, Handle.CONSENT): Instrument.GIVEN,
    (Instrument.OCCUPIED_IN, Handle.RELEASE): Instrument.AT_REST,
    # A treadle occupies the block whether or not the train had consent.
    **{(state, FromLine.TRAIN_OUT): Instrument.OCCUPIED_OUT for state in Instrument},
    **{(state, FromLine.TRAIN_IN): Instrument.OCCUPIED_IN for state in Instrument},
}

_INSTRUMENT_DIRECTION = {
    Instrument.RECEIVED: Direction.OUT,
    Instrument.OCCUPIED_OUT: Direction.OUT,
    Instrument.GIVEN: Direction.IN,
    Instrument.OCCUPIED_IN: Direction.IN,
}


class Block:
    def __init__(self, lines: dict[LineId, Line], wires: Wires) -> None:
        self._lines = lines
        self._wires = wires
        self.instruments = {line.id: Instrument.AT_REST for line in lines.values() if line.block is BlockKind.MANUAL}
        self.taken: set[LineId] = set()
        """The lines that departure routes have asked for."""
        self._lapsed: frozenset[LineId] = frozenset()
        """Those of them whose consent has lapsed. They keep their direction, for a train that may be on its way."""
        self._trains_before: dict[LineId, Direction] = {}

    def update(self, wanted: Iterable[LineId]) -> None:
        self.taken = set(wanted)
        if self._lapsed:
            self._lapsed &= self.taken
        for line, direction in self._wires.trains_on_line.items():
            if line not in self._trains_before:
                self.receive(line, FromLine.TRAIN_IN if direction is Direction.IN else FromLine.TRAIN_OUT)
        self._trains_before = dict(self._wires.trains_on_line)

    def lose_consents(self) -> None:
        """In a power cut the treadles are dead, so a train may have used a consent unseen (practice)."""
        for line, state in self.instruments.items():
            if state is Instrument.RECEIVED:
                self.instruments[line] = Instrument.AT_REST
                self._lapsed |= {line}

    def snapshot(self) -> tuple[Any, ...]:
        return (
            tuple(self.instruments.items()),
            frozenset(self.taken),
            self._lapsed,
            frozenset(self._trains_before.items()),
        )

    def restore(self, snapshot: tuple[Any, ...]) -> None:
        instruments, taken, self._lapsed, trains = snapshot
        self.instruments, self.taken, self._trains_before = dict(instruments), set(taken), dict(trains)

    def direction(self, line: LineId) -> Direction | None:
        if running := self._wires.trains_on_line.get(line):
            return running
        if line in self._wires.offered:
            return Direction.IN
        if line in self.instruments:
            return _INSTRUMENT_DIRECTION.get(self.instruments[line], Direction.OUT if line in self._lapsed else None)
        if line in self.taken:
            return Direction.OUT
        # Between two places of one layout, each end has its own view of the same track.
        return Direction.IN if self._lines[line].opposing in self.taken else None

    def failed(self, line: LineId) -> bool:
        return line in self._wires.block_failed or not self._wires.powered

    def shows_occupied(self, line: LineId) -> bool:
        """The block arrow: occupied for the section next to the station."""
        sections = self._lines[line].sections
        section = sections[Direction.IN][-1] if self.direction(line) is Direction.IN else sections[Direction.OUT][0]
        instrument = self.instruments.get(line) in (Instrument.OCCUPIED_IN, Instrument.OCCUPIED_OUT)
        running_in = self._wires.trains_on_line.get(line) is Direction.IN
        return instrument or running_in or self._occupied(line, section)

    def announced(self, line: LineId) -> bool:
        """The A.T. lamp: a train is on its way here."""
        return self._wires.trains_on_line.get(line) is Direction.IN and self._lines[line].end is not None

    def clear_for_departure(self, line: LineId) -> bool:
        """Whether there is via libera by electric block."""
        electric = self._lines[line].block is not BlockKind.TELEPHONE
        return electric and not any(self.lacks(line, Direction.OUT, self._lines[line].sections[Direction.OUT][0]))

    def lacks(self, line: LineId, direction: Direction, section: BlockSection) -> Iterator[Hindrance]:
        lack = None
        if self.failed(line):
            lack = Lack.BLOCK_FAILED
        elif self.direction(line) not in (None, direction):
            lack = Lack.BLOCK_DIRECTION
        elif self._occupied(line, section):
            lack = Lack.BLOCK_OCCUPIED
        elif line in self.instruments and section.signal is None and direction is Direction.OUT:
            state = self.instruments[line]
            if state is not Instrument.RECEIVED:
                lack = Lack.BLOCK_OCCUPIED if state is Instrument.OCCUPIED_OUT else Lack.BLOCK_CONSENT
        if lack:
            yield self.hindrance(lack, line)

    def hindrance(self, lack: Lack, line: LineId) -> Hindrance:
        return Hindrance(lack, Item(ItemKind.LINE, line), self.caption(line))

    def caption(self, line: LineId) -> str:
        """The quadro shows a line's number and where it goes, and never its id."""
        return f"{self._lines[line].number} ({self._lines[line].neighbour})"

    def receive(self, line: LineId, event: Handle | FromLine) -> bool:
        following = NEXT_STATE.get((self.instruments[line], event)) if line in self.instruments else None
        if following:
            self.instruments[line] = following
        return following is not None

    def work(self, line: LineId, handle: Handle) -> Refusal | None:
        if line not in self.instruments:
            return Refusal(NoInstrument(line))
        if self.failed(line):
            return Refusal(self.hindrance(Lack.BLOCK_FAILED, line))
        if handle is Handle.RELEASE and line in self._wires.trains_on_line:
            return Refusal(TrainStillOnLine(self.caption(line)))
        if handle in (Handle.CANCEL, Handle.CONSENT) and line in self.taken:
            return Refusal(DepartureLocked(self.caption(line)))
        if self.receive(line, handle):
            return None
        causes: dict[Handle, Cause] = {
            Handle.ASK: InstrumentNotFree(),
            Handle.CONSENT: ConsentNotAsked(),
            Handle.RELEASE: NoTrainCameIn(),
            Handle.CANCEL: NoRequestToCancel(),
        }
        return Refusal(causes[handle])

    def _occupied(self, line: LineId, section: BlockSection) -> bool:
        return line in self._wires.miscounted or not section.circuits.isdisjoint(self._wires.occupied)
