"""The keys of a layout file. docs/reference/layout-format.md describes them."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from signalbox.files.fields import (
    BadValue,
    Digits,
    DistinctNames,
    Keyword,
    Name,
    NoThousandsPoint,
    Number,
    ProseTable,
    Table,
    TimeOfDay,
)
from signalbox.i18n import text
from signalbox.layout.model.timetable import FASTEST_KMH, Service
from signalbox.layout.model.track import (
    BlockKind,
    DerailerKind,
    KeyHolder,
    Operation,
    Position,
    Side,
    SignalKind,
    Traffic,
)

NEWEST_FORMAT = 1
MOST_ITEMS = 20_000
MOST_BENDS = 100
MOST_TRACKS_CROSSED = 100
MOST_METRES = 1_000_000
MOST_SERVICES = 2000


def _upper(value: Any) -> Any:
    return value.strip().upper() if isinstance(value, str) else value


def _few_enough(value: Any) -> Any:
    """Counted before any is read, so that a flood of them is refused at once."""
    if isinstance(value, dict) and len(value) > MOST_ITEMS:
        raise BadValue(text("has more than {bound} entries", bound=MOST_ITEMS))
    return value


Coordinate = Annotated[Number, Field(ge=-100_000, le=100_000)]
Metres = Annotated[Number, Field(ge=0, le=MOST_METRES)]
Seconds = Annotated[Number, Field(ge=0, le=3600)]
Items = BeforeValidator(_few_enough)


class TrackEntry(Table):
    start: Name = Field(alias="from")
    to: Name
    length_m: Annotated[Metres, Field(gt=0), NoThousandsPoint]
    circuit: Name
    receiving: Name | None = None
    platform: bool | None = None
    gradient_permille: Annotated[Number, Field(ge=-100, le=100)] = 0
    via: Annotated[list[tuple[Coordinate, Coordinate]], Field(max_length=MOST_BENDS)] = []


class SwitchableEntry(Table):
    lever: Name | None = None
    operation: Annotated[Operation, Keyword] | None = None
    key_in: Annotated[KeyHolder, Keyword] = KeyHolder.UNITA_BLOCCABILE
    fermascambio: bool = True
    interlocked: bool = True
    lock_indicator: bool = False


class PointsEntry(SwitchableEntry):
    toe: Name
    normal: Name
    reverse: Name
    clearance_m: Metres
    reverse_kmh: Annotated[Literal[30, 60, 100], Digits] = 30
    exit_zone: Annotated[Position, BeforeValidator(_upper)] | None = None


class DerailerEntry(SwitchableEntry):
    kind: Annotated[DerailerKind, Keyword] = DerailerKind.SCARPA
    node: Name


class DiamondEntry(Table):
    a: tuple[Name, Name]
    b: tuple[Name, Name]
    clearance_m: Metres
    slip: Annotated[Literal["single", "double"], Keyword] | None = None


class SignalEntry(Table):
    kind: Annotated[SignalKind, Keyword]
    node: Name
    into: Name
    side: Annotated[Side, Keyword] = Side.LEFT
    calling_on: bool = True
    rappel: bool = False
    prosecuzione: bool = False
    imperative: bool = False
    coupled: bool | None = None


class CrossingSite(Table):
    track: Name
    at_m: Metres | None = None


class CrossingEntry(CrossingSite):
    also: Annotated[list[CrossingSite], Field(max_length=MOST_TRACKS_CROSSED - 1)] = []
    closing_s: Annotated[Seconds, Field(gt=0)] = 30
    km: str = ""

    @property
    def sites(self) -> list[CrossingSite]:
        return [self, *self.also]


class EndEntry(Table):
    kind: Annotated[Literal["buffer", "line"], Keyword]
    to: Name | None = None
    block: Annotated[BlockKind, Keyword] | None = None
    traffic: Annotated[Traffic, Keyword] | None = None
    number: Name | None = None
    coded: bool = False


class Settings(Table):
    """The top-level keys: what kind of plant this is."""

    format: Annotated[Literal[1], Digits]
    name: Name
    description: ProseTable | None = None
    converging_moves: bool = False
    converging_min_m: Annotated[Number, Field(ge=50)] = 100
    release_s: Seconds = 60
    zone_release_s: Seconds = 30
    points_run_s: Annotated[Number, Field(ge=1, le=30)] = 4
    line_kmh: Annotated[Number, Field(ge=10, le=FASTEST_KMH)] = 100
    longest_train_m: Metres | None = None
    reduced_distance_m: Metres = 0
    short_distance_m: Metres = 0
    release: Annotated[Literal["elastic", "rigid"], Keyword] = "elastic"
    desk: Annotated[Literal["buttons", "keypad"], Keyword] | None = None
    start: TimeOfDay = 8 * 3600


class LayoutFile(Settings):
    nodes: Annotated[dict[Name, tuple[Coordinate, Coordinate]], Items, DistinctNames]
    tracks: Annotated[dict[Name, TrackEntry], Field(min_length=1), Items, DistinctNames]
    points: Annotated[dict[Name, PointsEntry], Items, DistinctNames] = {}
    derailers: Annotated[dict[Name, DerailerEntry], Items, DistinctNames] = {}
    diamonds: Annotated[dict[Name, DiamondEntry], Items, DistinctNames] = {}
    signals: Annotated[dict[Name, SignalEntry], Items, DistinctNames] = {}
    crossings: Annotated[dict[Name, CrossingEntry], Items, DistinctNames] = {}
    ends: Annotated[dict[Name, EndEntry], Items, DistinctNames] = {}
    timetable: Annotated[list[Service], Field(max_length=MOST_SERVICES)] = []


ENTRY_KINDS: dict[str, type[Table]] = {
    "tracks": TrackEntry,
    "points": PointsEntry,
    "derailers": DerailerEntry,
    "diamonds": DiamondEntry,
    "signals": SignalEntry,
    "crossings": CrossingEntry,
    "ends": EndEntry,
}
