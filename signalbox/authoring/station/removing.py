"""Taking things off the plan."""

from collections.abc import Sequence

from signalbox.authoring.station.circuits import join_at, regroup
from signalbox.authoring.station.draft import Draft, Ref
from signalbox.authoring.station.placing import run_from
from signalbox.authoring.station.roads import keep_on_tracks
from signalbox.authoring.station.splicing import merge
from signalbox.layout.model.schema import EndEntry


def remove(draft: Draft, refs: Sequence[Ref]) -> None:
    """Points go with their reverse leg, a diamond with its second road, and a buffer with its track."""
    tracks = {track for ref in refs for track in _tracks_that_go(draft, ref)}
    circuits = {Ref("circuits", draft.tracks[track].circuit) for track in tracks}
    for track in tracks:
        draft.drop_track(track)
    keep_on_tracks(draft)
    for ref in refs:
        if ref.table in ("signals", "derailers", "crossings"):
            draft.remove(ref)
        elif ref.table == "ends" and ref.name in draft.ends:
            draft.ends[ref.name] = EndEntry(kind="buffer")
    for node in (ref.name for ref in refs if ref.table == "nodes"):
        if not draft.arms.get(node):
            draft.touched.add(node)
        elif not tracks and draft.is_bare(node):
            join_at(draft, node)
            merge(draft, node)
    for _, circuit in sorted(circuits & draft.unnamed):
        regroup(draft, circuit)
    trains = {int(ref.name) for ref in refs if ref.table == "timetable"}
    draft.timetable = [service for index, service in enumerate(draft.timetable) if index not in trains]
    draft.selection = []


def _tracks_that_go(draft: Draft, ref: Ref) -> list[str]:
    named: Sequence[str] = ()
    if ref.table == "tracks":
        named = [ref.name]
    elif ref.table == "points":
        named = [draft.points[ref.name].reverse]
    elif ref.table == "diamonds":
        named = draft.diamonds[ref.name].b
    elif ref.table == "ends" and draft.ends[ref.name].kind == "buffer":
        named = draft.arms[ref.name]
    ends = ((name, node) for name in named for node in (draft.tracks[name].start, draft.tracks[name].to))
    return [track for name, node in ends for track in run_from(draft, node, name)[0]]
