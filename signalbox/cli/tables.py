"""The control table, for a person to read."""

from collections.abc import Iterator
from typing import Any

from signalbox.i18n import tr


def table_lines(table: dict[str, Any]) -> Iterator[str]:
    for route in (*table["routes"], *table.get("shunt_routes", ())):
        speed = f", {route['speed_kmh']} km/h" if route["speed_kmh"] else ""
        yield f"{route['id']}  ({route['length_m']} m{speed})"
        rows = {
            tr("Signal"): route["signal"] or "",
            tr("Tracks"): " ".join(route["tracks"]),
            tr("Points"): _positions(route["points"]),
            tr("Flank"): _positions(route["flank"]),
        }
        if zone := route["exit_zone"]:
            rows[tr("Zona di uscita")] = f"{zone['length_m']} m  {_positions(zone['points'])}".strip()
            rows[tr("Flank of the zona di uscita")] = _positions(zone["flank"])
        rows[tr("Level crossings")] = " ".join(route.get("crossings", ()))
        rows[tr("Conflicts")] = " ".join(route["conflicts"] + route.get("shunt_conflicts", []))
        yield from (f"  {label}: {value}" for label, value in rows.items() if value)


def _positions(settings: dict[str, str]) -> str:
    return ", ".join(f"{points} {position}" for points, position in settings.items())
