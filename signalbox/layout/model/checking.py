"""Whether the entries of a layout file make one sound track plan."""

from collections import defaultdict

from signalbox.files.toml_file import Key, TomlFile
from signalbox.i18n import text
from signalbox.layout.model.schema import CrossingEntry, CrossingSite, DerailerEntry, LayoutFile, PointsEntry
from signalbox.layout.model.track import MAIN_KINDS, DerailerKind, Operation, SignalKind


def check_plan(file: TomlFile, entries: LayoutFile) -> None:
    """Complain of every mistake but those that may only follow from another."""
    dangling = check_references(file, entries)
    _check_fittings(file, entries)
    _check_levers(file, entries)
    if not any(table == "tracks" for table, _ in dangling):
        _check_nodes(file, entries, dangling)
        _check_signals(file, entries, dangling)


def meeting_node(entries: LayoutFile, *tracks: str) -> str | None:
    """The one node at which these different tracks all meet."""
    shared = set.intersection(*({entries.tracks[track].start, entries.tracks[track].to} for track in tracks))
    return shared.pop() if len(shared) == 1 and len(set(tracks)) == len(tracks) else None


def operation_of(entry: PointsEntry | DerailerEntry) -> Operation:
    sbarra = isinstance(entry, DerailerEntry) and entry.kind is DerailerKind.SBARRA
    return entry.operation or (Operation.HAND if sbarra else Operation.ELECTRIC)


def slip_ends(name: str) -> tuple[str, str]:
    return f"{name}a", f"{name}b"


def check_references(file: TomlFile, entries: LayoutFile) -> set[Key]:
    """Returns the table and id of each entry that is not joined to the plan as it says."""
    dangling: set[Key] = set()

    def node(key: Key, name: str) -> None:
        if not file.require(key, text("node"), name, entries.nodes):
            dangling.add(key[:2])

    def track(key: Key, name: str) -> None:
        if not file.require(key, text("track"), name, entries.tracks):
            dangling.add(key[:2])

    for name, entry in entries.tracks.items():
        node(("tracks", name, "from"), entry.start)
        node(("tracks", name, "to"), entry.to)
        if entry.start == entry.to:
            file.complain(("tracks", name), text("starts and ends at the same node"))
            dangling.add(("tracks", name))
    for name, points in entries.points.items():
        for key in ("toe", "normal", "reverse"):
            track(("points", name, key), getattr(points, key))
    for name, diamond in entries.diamonds.items():
        for arm in (*diamond.a, *diamond.b):
            track(("diamonds", name), arm)
    for name, derailer in entries.derailers.items():
        node(("derailers", name, "node"), derailer.node)
    for name, signal in entries.signals.items():
        node(("signals", name, "node"), signal.node)
        track(("signals", name, "into"), signal.into)
    for name, crossing in entries.crossings.items():
        for path, site in _sites(name, crossing):
            track((*path, "track"), site.track)
    for name in entries.ends:
        node(("ends", name), name)
    return dangling


def _sites(name: str, crossing: CrossingEntry) -> list[tuple[Key, CrossingSite]]:
    further = ((("crossings", name, "also", index), site) for index, site in enumerate(crossing.also))
    return [(("crossings", name), crossing), *further]


def _check_fittings(file: TomlFile, entries: LayoutFile) -> None:
    for name, crossing in entries.crossings.items():
        crossed = set()
        for key, site in _sites(name, crossing):
            if site.track in entries.tracks and (site.at_m or 0) > entries.tracks[site.track].length_m:
                file.complain((*key, "at_m"), text("is past the end of track {track}", track=site.track))
            if site.track in crossed:
                file.complain((*key, "track"), text("the road crosses track {track} already", track=site.track))
            crossed.add(site.track)
    for name, end in entries.ends.items():
        if end.kind == "line" and not (end.to and end.block):
            file.complain(("ends", name), text('a line end needs "to" and "block"'))


def _check_nodes(file: TomlFile, entries: LayoutFile, dangling: set[Key]) -> None:
    meeting = defaultdict(list)
    for name, track in entries.tracks.items():
        meeting[track.start].append(name)
        meeting[track.to].append(name)
    arms: dict[Key, tuple[str, ...]] = {
        **{("points", n): (p.toe, p.normal, p.reverse) for n, p in entries.points.items()},
        **{("diamonds", n): (*d.a, *d.b) for n, d in entries.diamonds.items()},
    }
    claims: list[tuple[Key, str | None, int]] = [
        *((key, meeting_node(entries, *tracks), len(tracks)) for key, tracks in arms.items() if key not in dangling),
        *((("derailers", n), d.node, 2) for n, d in entries.derailers.items() if ("derailers", n) not in dangling),
        *((("ends", n), n, 1) for n in entries.ends if ("ends", n) not in dangling),
    ]
    doubtful = {track for key in dangling for track in arms.get(key, ())}
    ends_doubtful = any(table == "ends" for table, _ in dangling)
    claimed: dict[str, Key] = {}
    for key, node, count in claims:
        if node is None:
            file.complain(key, text("needs {count} different tracks that meet at one node", count=count))
        elif node in claimed:
            file.complain(key, text("node {node} already has {item}", node=node, item=claimed[node][1]))
        else:
            claimed[node] = key
            if len(meeting[node]) != count:
                found = len(meeting[node])
                file.complain(
                    key, text("node {node} has {found} tracks, not {count}", node=node, found=found, count=count)
                )
    for node, tracks in meeting.items():
        if (
            node in claimed
            or len(tracks) in (0, 2)
            or doubtful.intersection(tracks)
            or (ends_doubtful and len(tracks) == 1)
        ):
            continue
        if len(tracks) == 1:
            file.complain(
                ("nodes", node), text("track {track} stops here, so it needs an entry in [ends]", track=tracks[0])
            )
        else:
            file.complain(
                ("nodes", node),
                text("tracks {tracks} meet here with no points or diamond", tracks=", ".join(tracks[:10])),
            )


def _check_signals(file: TomlFile, entries: LayoutFile, dangling: set[Key]) -> None:
    placed: dict[tuple[str, str, str], str] = {}
    for name, signal in entries.signals.items():
        if ("signals", name) in dangling:
            continue
        track = entries.tracks[signal.into]
        if signal.node not in (track.start, track.to):
            cause = text("track {track} does not touch node {node}", track=signal.into, node=signal.node)
            file.complain(("signals", name, "into"), cause)
        for fitting, kind in (("imperative", SignalKind.BLOCK), ("prosecuzione", SignalKind.STARTER)):
            if getattr(signal, fitting) and signal.kind is not kind:
                file.complain(("signals", name, fitting), text('is only for a signal of kind "{kind}"', kind=kind))
        first = placed.setdefault(
            (signal.node, signal.into, "main" if signal.kind in MAIN_KINDS else signal.kind), name
        )
        if first != name:
            file.complain(("signals", name), text("stands in the same place as signal {signal}", signal=first))


def _check_levers(file: TomlFile, entries: LayoutFile) -> None:
    worked: list[tuple[Key, str, str, Operation]] = [
        *((("points", n), n, p.lever or n, operation_of(p)) for n, p in entries.points.items()),
        *((("derailers", n), n, d.lever or n, operation_of(d)) for n, d in entries.derailers.items()),
        *(
            (("diamonds", n), e, e, Operation.ELECTRIC)
            for n, d in entries.diamonds.items()
            if d.slip
            for e in slip_ends(n)
        ),
    ]
    names: set[str] = set()
    operations: dict[str, Operation] = {}
    for key, name, lever, operation in worked:
        if name in names:
            file.complain(key, text("the id {name} is already that of other points or a derailer", name=name))
        names.add(name)
        if operations.setdefault(lever, operation) is not operation:
            file.complain(key, text("shares lever {lever} with an item that is worked another way", lever=lever))
        if key[0] == "derailers" and operation not in (Operation.ELECTRIC, Operation.HAND):
            file.complain(key, text('a derailer is "electric" or "hand"'))
