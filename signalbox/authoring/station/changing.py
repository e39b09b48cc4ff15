"""Setting one key of an entry, or its id, as the side panel does."""

from typing import Any

from pydantic import ValidationError

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station.draft import SETTINGS, Draft, Entry, Ref, arms_of, changed, with_arms, with_sites
from signalbox.authoring.station.junctions import check_meeting
from signalbox.authoring.station.keys import keys_of, written
from signalbox.authoring.station.lengths import set_length
from signalbox.authoring.station.moving import move
from signalbox.authoring.station.placing import line_end_for, takes_arrivals
from signalbox.authoring.station.renaming import rename
from signalbox.authoring.station.sheet import alignment, heading
from signalbox.files.fields import Name, Number, Table
from signalbox.files.toml_file import first_cause
from signalbox.i18n import text
from signalbox.layout.model.schema import MOST_SERVICES, Coordinate, EndEntry, SignalEntry, TrackEntry
from signalbox.layout.model.timetable import Service
from signalbox.layout.model.track import SignalKind, Traffic

FIRST_TRAIN_NUMBER = 4101
FIRST_TRAIN_AFTER_S, HEADWAY_S, RUN_AND_STOP_S = 120, 600, 300
LAST_SECOND = 86_399


class NewName(Table):
    id: Name


class GridPosition(Table):
    x: Coordinate
    y: Coordinate


def offered(draft: Draft, ref: Ref, key: str) -> list[str] | None:
    """The ids that a key may name, or None if it names nothing else on the plan."""
    match ref.table, key:
        case ("tracks", "from" | "to") | ("signals", "node"):
            return [node for node in draft.nodes if draft.arms.get(node) or ref.table == "tracks"]
        case "derailers", "node":
            return [node for node, arms in draft.arms.items() if len(arms) == 2]
        case ("points", "toe" | "normal" | "reverse") | ("diamonds", "a" | "b") | ("signals", "into"):
            return list(draft.arms[draft.node_of(ref) or ""])
        case ("crossings", "track") | ("timetable", "on"):
            return list(draft.tracks)
        case "timetable", "from" | "to":
            return [node for node, end in draft.ends.items() if end.kind == "line"]
        case "timetable", "track":
            return list(dict.fromkeys(track.receiving for track in draft.tracks.values() if track.receiving))
        case "timetable", "facing":
            track = draft.tracks.get(draft.entry(ref).on)
            return [track.start, track.to] if track else []
    return None


def set_key(draft: Draft, ref: Ref, key: str, value: Any) -> None:
    """The value is as a file would have it, or as it was typed. None restores the default."""
    before = draft.entry(ref)
    kind: type[Table] = type(before)
    keys = {name: part for name, part in (written(before) | {key: value}).items() if part is not None}
    entry: Any = _valid(kind, keys)
    value, known = keys_of(kind)[key].written(entry), offered(draft, ref, key)
    if key == "also":
        value, known = [site.track for site in entry.also], list(draft.tracks)
    for name in value if isinstance(value, list) else [value]:
        if known is not None and name is not None and name not in known:
            raise Refused(text('"{name}" cannot be used here', name=name))
    if ref == SETTINGS:
        draft.settings = entry
    elif ref.table == "timetable":
        draft.timetable[int(ref.name)] = _placed(draft, entry, key)
    elif ref.table == "tracks":
        _set_track(draft, ref.name, entry, key)
    else:
        if ref.table in ("points", "diamonds") and known:
            entry = _swapped(before, entry)
        elif ref.table == "signals":
            entry = _sited(draft, before, entry)
        elif ref.table == "ends" and entry.kind != before.kind:
            entry = line_end_for(draft, ref.name) if entry.kind == "line" else EndEntry(kind="buffer")
        elif ref.table == "ends" and key in ("to", "block", "coded"):
            _set_other_track(draft, before, {key: getattr(entry, key)})
        elif ref.table == "crossings":
            entry = with_sites(entry, entry.sites)
        elif key == "lever":
            _settle_lever(draft, ref, {before.lever, entry.lever})
        draft.table(ref.table)[ref.name] = entry


def set_id(draft: Draft, ref: Ref, typed: str) -> None:
    name, table = _valid(NewName, {"id": typed}).id, "nodes" if ref.table == "ends" else ref.table
    switchable = table in ("points", "derailers")
    if name != ref.name and (name in draft.table(table) or (switchable and name in draft.points | draft.derailers)):
        raise Refused(text('"{name}" is already in use', name=name))
    if switchable:
        lever = draft.entry(ref).lever
        _settle_lever(draft, ref, {lever})
        if lever is None:
            rename(draft, "levers", {ref.name: name})
    rename(draft, table, {ref.name: name})
    draft.unnamed.discard(Ref(table, name))


def set_position(draft: Draft, node: str, x: str | Number, y: str | Number) -> None:
    to, now = _valid(GridPosition, {"x": x, "y": y}), draft.nodes[node]
    move(draft, [Ref("nodes", node)], (to.x - now[0], to.y - now[1]))


def turn(draft: Draft, ref: Ref) -> None:
    """Make a signal face the other way, or exchange the legs of points."""
    if ref.table == "points":
        set_key(draft, ref, "normal", draft.points[ref.name].reverse)
    elif ref.table == "signals":
        signal = draft.signals[ref.name]
        arms = draft.arms[signal.node]
        set_key(draft, ref, "into", arms[(arms.index(signal.into) + 1) % len(arms)])


def add_train(draft: Draft) -> None:
    """One that stops, ten minutes after the last and from the next line, for the author to alter."""
    if len(draft.timetable) >= MOST_SERVICES:
        raise Refused(text("A plan may have at most {most} items of a kind.", most=MOST_SERVICES))
    ref = Ref("timetable", str(len(draft.timetable)))
    lines = offered(draft, ref, "from") or []
    if not (entries := [node for node in lines if takes_arrivals(draft, node)]):
        raise Refused(text("Trains need a line end to come from."))
    origin = entries[len(draft.timetable) % len(entries)]
    x, y = draft.nodes[origin]
    exits = [node for node in lines if draft.ends[node].to != draft.ends[origin].to]
    berths = [(abs(draft.nodes[t.start][1] - y), t.receiving) for t in draft.tracks.values() if t.receiving]
    times = [service.at + HEADWAY_S for service in draft.timetable if service.at is not None]
    at = min(max(times, default=draft.settings.start + FIRST_TRAIN_AFTER_S), LAST_SECOND - RUN_AND_STOP_S)
    first = FIRST_TRAIN_NUMBER + (heading(draft, origin, draft.arms[origin][0])[0] < 0)
    taken = {service.number for service in draft.timetable}
    number = next(str(n) for n in range(first, first + 2 * len(taken) + 1, 2) if str(n) not in taken)
    to = min(exits, key=lambda n: (abs(draft.nodes[n][0] - x) < 1, abs(draft.nodes[n][1] - y)), default=None)
    track = min(berths)[1] if berths else None
    service = _valid(Service, {"number": number, "from": origin, "to": to, "track": track})
    draft.timetable.append(changed(service, at=at, depart=at + RUN_AND_STOP_S if to and track else None))
    draft.selection = [ref]


def _valid(kind: type[Entry], keys: dict[str, Any]) -> Entry:
    try:
        return kind.model_validate(keys)
    except ValidationError as error:
        raise Refused(first_cause(error, kind)) from error


def _set_track(draft: Draft, name: str, track: TrackEntry, key: str) -> None:
    before = draft.tracks[name]
    if key == "length_m":
        draft.estimated.discard(name)
        set_length(draft, name, track.length_m)
    elif key in ("from", "to") and track != before:
        if track.start == track.to:
            raise Refused(text("A track needs two different ends."))
        draft.put_track(name, track)
        check_meeting(draft, track.start if key == "from" else track.to)
    else:
        draft.tracks[name] = track
    if key == "circuit":
        draft.unnamed.discard(Ref("circuits", track.circuit))
        draft.incidental -= {track.start, track.to}
    renamed = key == "receiving" and all(other.receiving != before.receiving for other in draft.tracks.values())
    if renamed and before.receiving and track.receiving:
        rename(draft, "receiving", {before.receiving: track.receiving})


def _swapped(before: Any, entry: Any) -> Any:
    """A track that is given one part takes it from another, which gets its former one."""
    result = before
    for index, arm in enumerate(arms_of(entry)):
        if arm != arms_of(before)[index]:
            present = arms_of(result)[index]
            result = with_arms(result, {present: arm, arm: present})
    return result


def _sited(draft: Draft, before: SignalEntry, signal: SignalEntry) -> SignalEntry:
    if signal.node != before.node:
        way = heading(draft, before.node, before.into)
        into = max(draft.arms[signal.node], key=lambda arm: alignment(heading(draft, signal.node, arm), way))
        return changed(signal, into=into)
    if signal.kind != before.kind:
        imperative = signal.imperative and signal.kind is SignalKind.BLOCK
        return changed(
            signal, imperative=imperative, prosecuzione=signal.prosecuzione and signal.kind is SignalKind.STARTER
        )
    return signal


def _placed(draft: Draft, service: Service, key: str) -> Service:
    """A train either comes from a line end or stands on a track."""
    if key == "on":
        track = draft.tracks.get(service.on or "")
        return changed(service, origin=None if track else service.origin, facing=track.to if track else None)
    return changed(service, on=None, facing=None) if key == "from" and service.origin else service


def _set_other_track(draft: Draft, end: EndEntry, values: dict[str, Any]) -> None:
    """The two one-way tracks of a double line go to one station, under one block."""
    for node, other in draft.ends.items():
        if other.to == end.to and {end.traffic, other.traffic} == {Traffic.IN, Traffic.OUT}:
            draft.ends[node] = changed(other, **values)


def _settle_lever(draft: Draft, ref: Ref, levers: set[str | None]) -> None:
    """Once the author has a say in a lever, the numbering leaves everything on it alone."""
    draft.unnamed.discard(ref)
    draft.unnamed -= {Ref("points", name) for name, p in draft.points.items() if (p.lever or name) in levers}
