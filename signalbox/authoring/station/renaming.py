"""Changing ids, in every entry that names them."""

from collections.abc import Mapping

from signalbox.authoring.station.draft import Draft, Entry, Ref, changed, with_arms, with_sites

_NAMED_BY: dict[str, dict[str, tuple[str, ...]]] = {
    "nodes": {"tracks": ("start", "to"), "signals": ("node",), "derailers": ("node",)},
    "tracks": {"signals": ("into",)},
    "circuits": {"tracks": ("circuit",)},
    "levers": {"points": ("lever",), "derailers": ("lever",)},
}
_NAMED_BY_TRAINS = {"nodes": ("origin", "to", "facing"), "tracks": ("on",), "receiving": ("track",)}


def rename(draft: Draft, table: str, names: Mapping[str, str]) -> None:
    """All at once, so ids may be swapped. The table may also be "circuits", "levers" or "receiving"."""
    names = {old: new for old, new in names.items() if old != new}
    if not names:
        return

    def ref(old: Ref) -> Ref:
        return Ref(old.table, names.get(old.name, old.name)) if old.table in tables else old

    tables = {table, "ends"} if table == "nodes" else {table}
    for own in tables - {"circuits", "levers", "receiving"}:
        for old in names.keys() & draft.table(own).keys():
            if Ref(table, old) not in draft.unnamed:
                draft.origins.setdefault(Ref(own, old), old)
        setattr(draft, own, {names.get(name, name): entry for name, entry in draft.table(own).items()})
    for other, attributes in _NAMED_BY.get(table, {}).items():
        setattr(draft, other, {n: _renamed(entry, attributes, names) for n, entry in draft.table(other).items()})
    draft.timetable = [_renamed(service, _NAMED_BY_TRAINS.get(table, ()), names) for service in draft.timetable]
    draft.origins = {ref(old): origin for old, origin in draft.origins.items()}
    draft.unnamed = set(map(ref, draft.unnamed))
    draft.selection = list(map(ref, draft.selection))
    draft.junctions = {node: ref(junction) for node, junction in draft.junctions.items()}
    if table == "nodes":
        draft.arms = {names.get(node, node): arms for node, arms in draft.arms.items()}
        draft.junctions = {names.get(node, node): junction for node, junction in draft.junctions.items()}
        draft.incidental = {names.get(node, node) for node in draft.incidental}
        draft.touched = {names.get(node, node) for node in draft.touched}
    elif table == "tracks":
        draft.arms = {node: tuple(names.get(arm, arm) for arm in arms) for node, arms in draft.arms.items()}
        draft.estimated = {names.get(track, track) for track in draft.estimated}
        draft.crossings = {
            name: with_sites(crossing, (_renamed(site, ("track",), names) for site in crossing.sites))
            for name, crossing in draft.crossings.items()
        }
        draft.points = {name: with_arms(points, names) for name, points in draft.points.items()}
        draft.diamonds = {name: with_arms(diamond, names) for name, diamond in draft.diamonds.items()}


def _renamed(entry: Entry, attributes: tuple[str, ...], names: Mapping[str, str]) -> Entry:
    values = {name: names[getattr(entry, name)] for name in attributes if getattr(entry, name) in names}
    return changed(entry, **values) if values else entry
