"""A station as the editor holds it. It may be unfinished, but it can always be drawn."""

from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field, fields
from itertools import count
from typing import Any, NamedTuple, TypeVar

from signalbox.files.fields import Table
from signalbox.layout.model.schema import (
    ENTRY_KINDS,
    CrossingEntry,
    CrossingSite,
    DerailerEntry,
    DiamondEntry,
    EndEntry,
    PointsEntry,
    Settings,
    SignalEntry,
    TrackEntry,
)
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import Point

Entry = TypeVar("Entry", bound=Table)
Line = tuple[Point, ...]
TABLES = ("nodes", *ENTRY_KINDS)


class Ref(NamedTuple):
    """One thing in a draft: a table of the file and an id. A train of the timetable goes by its index."""

    table: str
    name: str


SETTINGS = Ref("settings", "")


def changed(entry: Entry, **values: Any) -> Entry:
    return entry.model_copy(update=values)


def arms_of(junction: PointsEntry | DiamondEntry) -> tuple[str, ...]:
    if isinstance(junction, PointsEntry):
        return junction.toe, junction.normal, junction.reverse
    return *junction.a, *junction.b


def with_arms(junction: Entry, names: Mapping[str, str]) -> Entry:
    assert isinstance(junction, PointsEntry | DiamondEntry)
    arms = tuple(names.get(arm, arm) for arm in arms_of(junction))
    if arms == arms_of(junction):
        return junction
    if isinstance(junction, PointsEntry):
        return changed(junction, toe=arms[0], normal=arms[1], reverse=arms[2])
    return changed(junction, a=arms[:2], b=arms[2:])


def with_sites(crossing: CrossingEntry, sites: Iterable[CrossingSite]) -> CrossingEntry:
    """A road crosses a track once, at the first place given."""
    places: dict[str, float | None] = {}
    for site in sites:
        places.setdefault(site.track, site.at_m)
    first, *also = (CrossingSite.model_construct(track=track, at_m=at_m) for track, at_m in places.items())
    return changed(crossing, track=first.track, at_m=first.at_m, also=also)


@dataclass(eq=False)
class Draft:
    """Entries are frozen and shared between copies, so that a copy for each undo step costs little."""

    settings: Settings
    nodes: dict[str, Point] = field(default_factory=dict)
    tracks: dict[str, TrackEntry] = field(default_factory=dict)
    points: dict[str, PointsEntry] = field(default_factory=dict)
    derailers: dict[str, DerailerEntry] = field(default_factory=dict)
    diamonds: dict[str, DiamondEntry] = field(default_factory=dict)
    signals: dict[str, SignalEntry] = field(default_factory=dict)
    crossings: dict[str, CrossingEntry] = field(default_factory=dict)
    ends: dict[str, EndEntry] = field(default_factory=dict)
    timetable: list[Service] = field(default_factory=list)

    arms: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The tracks at each node."""
    junctions: dict[str, Ref] = field(default_factory=dict)
    """The points or diamond at each node that has one."""
    origins: dict[Ref, str] = field(default_factory=dict)
    """The id that a renamed entry has in the file, where its comments are."""
    unnamed: set[Ref] = field(default_factory=set)
    """Items and "circuits" whose names still follow the drawing."""
    spent: set[str] = field(default_factory=set)
    """The circuits that have been saved. A lesson may name one, so none is given to other track."""
    estimated: set[str] = field(default_factory=set)
    """Tracks whose lengths still follow the drawing."""
    incidental: set[str] = field(default_factory=set)
    """Nodes that the author did not ask for, which go when nothing needs them."""
    touched: set[str] = field(default_factory=set)
    """Nodes whose tracks the present edit has changed."""
    selection: list[Ref] = field(default_factory=list)

    def copy(self) -> "Draft":
        return Draft(self.settings, *(copy(getattr(self, part.name)) for part in fields(self)[1:]))

    def same_station(self, other: "Draft") -> bool:
        return all(getattr(self, part) == getattr(other, part) for part in ("settings", *TABLES, "timetable"))

    def table(self, name: str) -> dict[str, Any]:
        found: dict[str, Any] = getattr(self, name)
        return found

    def has(self, ref: Ref) -> bool:
        if ref.table == "timetable":
            return int(ref.name) < len(self.timetable)
        return ref == SETTINGS or ref.name in self.table(ref.table)

    def entry(self, ref: Ref) -> Any:
        if ref.table == "timetable":
            return self.timetable[int(ref.name)]
        return self.settings if ref == SETTINGS else self.table(ref.table)[ref.name]

    def free_name(self, table: str, prefix: str) -> str:
        taken = self.table(table)
        return next(name for number in count(len(taken) + 1) if (name := f"{prefix}{number}") not in taken)

    def add(self, table: str, entry: object) -> Ref:
        """Under a name that the numbering will replace."""
        ref = Ref(table, self.free_name(table, f"new {table} "))
        self.table(table)[ref.name] = entry
        self.unnamed.add(ref)
        return ref

    def remove(self, ref: Ref) -> None:
        self.table(ref.table).pop(ref.name, None)
        self.unnamed.discard(ref)
        self.origins.pop(ref, None)

    def add_node(self, place: Point) -> str:
        name = self.free_name("nodes", "n")
        self.nodes[name] = place
        self.unnamed.add(Ref("nodes", name))
        return name

    def new_circuit(self) -> str:
        used = {track.circuit for track in self.tracks.values()}
        names = (f"new {number}" for number in count(len(self.unnamed)))
        name = next(name for name in names if name not in used and Ref("circuits", name) not in self.unnamed)
        self.unnamed.add(Ref("circuits", name))
        return name

    def put_track(self, name: str, track: TrackEntry) -> None:
        self._detach(name)
        self.tracks[name] = track
        for node in (track.start, track.to):
            self.arms[node] = (*self.arms.get(node, ()), name)
            self.touched.add(node)

    def drop_track(self, name: str) -> None:
        self._detach(name)
        self.remove(Ref("tracks", name))
        self.estimated.discard(name)

    def _detach(self, name: str) -> None:
        if track := self.tracks.get(name):
            for node in (track.start, track.to):
                self.arms[node] = tuple(arm for arm in self.arms[node] if arm != name)
                self.touched.add(node)

    def move_site(self, crossing: str, old: str, new: str, at_m: float) -> None:
        """Where a road crossed one track, it now crosses this place."""
        entry = self.crossings[crossing]
        moved = (CrossingSite(track=new, at_m=at_m) if site.track == old else site for site in entry.sites)
        self.crossings[crossing] = with_sites(entry, moved)

    def far_node(self, track: str, node: str) -> str:
        entry = self.tracks[track]
        return entry.to if node == entry.start else entry.start

    def other_arm(self, node: str, track: str) -> str | None:
        """The track that goes on from this one, at a node where only two meet."""
        arms = self.arms[node]
        return arms[arms[0] == track] if len(arms) == 2 else None

    def onward(self, node: str, track: str) -> Iterator[tuple[str, str]]:
        """From a node into a track and on, up to a junction or an end: each track, with the node that it leads to."""
        first = track
        following: str | None = track
        while following:
            node = self.far_node(following, node)
            yield following, node
            following = self.other_arm(node, following)
            if following == first:
                return

    def line(self, track: str, node: str | None = None) -> Line:
        """As it is drawn, from its start or from the given end."""
        entry = self.tracks[track]
        line = (self.nodes[entry.start], *entry.via, self.nodes[entry.to])
        return line[::-1] if node == entry.to else line

    def buffers_of(self, track: str) -> list[str]:
        ends = (self.tracks[track].start, self.tracks[track].to)
        return [node for node in ends if node in self.ends and self.ends[node].kind == "buffer"]

    def signals_at(self, node: str) -> list[str]:
        return [name for name, signal in self.signals.items() if signal.node == node]

    def derailer_at(self, node: str) -> str | None:
        return next((name for name, derailer in self.derailers.items() if derailer.node == node), None)

    def is_bare(self, node: str) -> bool:
        return len(self.arms.get(node, ())) == 2 and not self.signals_at(node) and not self.derailer_at(node)

    def node_of(self, ref: Ref) -> str | None:
        """Where it stands, if it stands at a node."""
        if ref.table in ("nodes", "ends"):
            return ref.name
        if ref.table in ("signals", "derailers"):
            return str(self.entry(ref).node)
        if ref.table in ("points", "diamonds"):
            track = self.tracks[arms_of(self.entry(ref))[0]]
            return track.start if self.junctions.get(track.start) == ref else track.to
        return None
