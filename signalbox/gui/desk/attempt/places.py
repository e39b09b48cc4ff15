"""Where shunts are and go. Shunters name tracks, and the quadro is engraved only with circuits and receiving tracks."""

from collections.abc import Iterable
from itertools import groupby

from signalbox.i18n import Text, text
from signalbox.layout.model.items import Item, ItemKind
from signalbox.layout.model.plan import Plan
from signalbox.layout.model.track import TrackId
from signalbox.railway.field.rake import Rake
from signalbox.railway.shunting.shunt import Shunt


def track_name(plan: Plan, name: str) -> Text | str:
    track = plan.tracks[TrackId(name)]
    if track.receiving == name:
        return name
    if track.receiving:
        return text("{name} (track {track})", name=name, track=track.receiving)
    if track.circuit == name:
        return Item(ItemKind.CIRCUIT, name).label
    return text("{name} (circuit {circuit})", name=name, circuit=track.circuit)


def tracks_of(rake: Rake, shunt: Shunt | None) -> list[str]:
    """Where it stands, then the end of each move that it has in hand."""
    tracks = [rake.head.edge.track, *(move.to for move in (shunt.moves if shunt else ()))]
    return [track for track, _ in groupby(tracks)]


def circuits_of(plan: Plan, tracks: Iterable[str]) -> list[Item]:
    return list(dict.fromkeys(Item(ItemKind.CIRCUIT, plan.tracks[TrackId(name)].circuit) for name in tracks))
