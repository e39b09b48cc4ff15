"""Copying part of a plan. What is copied is itself the text of a layout, so it can be pasted into another window."""

from collections.abc import Iterable

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.draft import TABLES, Draft, Ref, changed
from signalbox.authoring.station.junctions import refit
from signalbox.authoring.station.lengths import still_estimated
from signalbox.authoring.station.moving import join_loose_ends
from signalbox.authoring.station.notation import as_text, read_draft
from signalbox.authoring.station.numbering import free_receiving_name
from signalbox.authoring.station.renaming import rename
from signalbox.authoring.station.roads import keep_on_tracks
from signalbox.authoring.station.sheet import rounded
from signalbox.files.errors import InputError
from signalbox.files.reading import MOST_BYTES
from signalbox.i18n import text
from signalbox.layout.model.schema import Settings
from signalbox.layout.model.track import Point


def copied(draft: Draft, refs: Iterable[Ref]) -> str:
    """The selected tracks, with whatever stands on them."""
    tracks = {ref.name for ref in refs if ref.table == "tracks"}
    if not tracks:
        raise Refused(text("Select some track to copy; what stands on it goes with it."))
    part = draft.copy()
    part.settings, part.timetable = Settings(format=1, name=draft.settings.name), []
    for name in draft.tracks.keys() - tracks:
        part.drop_track(name)
    keep_on_tracks(part)
    for node in sorted(part.touched | {node for node in part.nodes if not part.arms.get(node)}):
        refit(part, node)
    return as_text(part)


def read_copied(content: str) -> Draft:
    try:
        part = read_draft(content) if len(content) <= MOST_BYTES else None
    except InputError:
        part = None
    if part is None or not part.tracks:
        raise Refused(text("The clipboard holds no track."))
    return part


def paste(draft: Draft, copy: Draft, by: Point) -> None:
    """Under new names, and joined to any track that its loose ends land on."""

    def shifted(place: Point) -> Point:
        return rounded((place[0] + by[0], place[1] + by[1]))

    part = copy.copy()
    part.estimated, part.timetable = still_estimated(part), []
    for table, prefix in (("nodes", "n"), ("tracks", "t"), *((table, f"new {table} ") for table in TABLES[2:-1])):
        taken = draft.table(table)
        free = (
            name for n in range(1, len(taken) + len(part.table(table)) + 1) if (name := f"{prefix}{n}") not in taken
        )
        names = dict(zip(part.table(table), free, strict=False))
        if table == "points":
            levers = dict.fromkeys(
                filter(None, (item.lever for item in (*part.points.values(), *part.derailers.values())))
            )
            rename(part, "levers", {lever: names.get(lever, f"new lever {n}") for n, lever in enumerate(levers)})
        rename(part, table, names)
        draft.unnamed |= {Ref(table, name) for name in names.values()}
    circuits = {circuit: draft.new_circuit() for circuit in dict.fromkeys(t.circuit for t in part.tracks.values())}
    berths: dict[str | None, str | None] = {None: None}
    for name, track in part.tracks.items():
        if track.receiving not in berths:
            berths[track.receiving] = free_receiving_name(other.receiving for other in draft.tracks.values())
        via = [shifted(bend) for bend in track.via]
        draft.put_track(
            name, changed(track, circuit=circuits[track.circuit], receiving=berths[track.receiving], via=via)
        )
    draft.nodes |= {name: shifted(place) for name, place in part.nodes.items()}
    for table in TABLES[2:]:
        draft.table(table).update(part.table(table))
    # Levers are numbered with their points, so a derailer copied without them goes back to its own.
    on_points = {points.lever or name for name, points in part.points.items()}
    for name, derailer in part.derailers.items():
        if derailer.lever and derailer.lever not in on_points:
            draft.derailers[name] = changed(derailer, lever=None)
    draft.junctions |= part.junctions
    draft.estimated |= part.estimated
    draft.selection = [Ref("tracks", name) for name in part.tracks]
    join_loose_ends(draft, set(part.nodes))
