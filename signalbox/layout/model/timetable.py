"""Timetabled trains, as layouts and lessons both write them."""

from collections.abc import Mapping, Sequence
from typing import Annotated, NewType

from pydantic import Field

from signalbox.files.fields import Name, Number, Table, TimeOfDay
from signalbox.files.toml_file import TomlFile
from signalbox.i18n import text
from signalbox.layout.model.track import LineEnd, NodeId, Track, TrackId

DEFAULT_TRAIN_M = 120.0
LONGEST_TRAIN_M = 2000
FASTEST_KMH = 300

TrainId = NewType("TrainId", str)
"""Its number."""


class Service(Table):
    """One train: it comes from a line end at a time, or stands on a track from the start."""

    number: Name
    origin: Name | None = Field(None, alias="from")
    on: Name | None = None
    facing: Name | None = None
    at: TimeOfDay | None = None
    recovers_min: Annotated[Number, Field(ge=0, le=60)] = 0
    """The next station warns that the train may make up this much time, and it does."""
    track: Name | None = None
    depart: TimeOfDay | None = None
    to: Name | None = None
    length_m: Annotated[Number, Field(ge=1, le=LONGEST_TRAIN_M)] = DEFAULT_TRAIN_M
    kmh: Annotated[Number, Field(ge=1, le=FASTEST_KMH)] | None = None


def check_services(
    file: TomlFile,
    table: str,
    services: Sequence[Service],
    tracks: Mapping[TrackId, Track],
    ends: Mapping[NodeId, LineEnd],
) -> None:
    receiving = {track.receiving for track in tracks.values() if track.receiving}
    numbers: set[str] = set()
    for index, service in enumerate(services):
        if service.number in numbers:
            file.complain((table, index, "number"), text("train {train} is listed twice", train=service.number))
        numbers.add(service.number)
        if (service.origin is None) == (service.on is None) or (service.on is None) != (service.facing is None):
            file.complain((table, index), text('needs either "from", or "on" with "facing"'))
        for key, end in (("from", service.origin), ("to", service.to)):
            if end:
                file.require((table, index, key), text("line end"), end, ends)
        if service.track:
            file.require((table, index, "track"), text("receiving track"), service.track, receiving)
        if service.on and file.require((table, index, "on"), text("track"), service.on, tracks) and service.facing:
            track = tracks[TrackId(service.on)]
            file.require((table, index, "facing"), text("end of the track"), service.facing, (track.start, track.end))
