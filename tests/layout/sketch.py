"""Small track plans, written as rows that run from west to east.

A row alternates nodes and tracks: `W 2000 home:1> 200 01 100 <starter:Iw I=500 starter:Ie> ...`

- A track is its length, `I=500` if it is receiving track I, and `500@-6` if it falls eastward at 6 per mille.
  Its id, and its circuit, is `from-to`.
- A node is a name, or what stands there: `home:1>` faces eastbound trains, `<home:2` westbound ones, and
  `scarpa:S1` is a derailer. `+` joins several, and the first gives the node its name.
- Where three tracks meet there are points, whose normal leg is the one written first. Four make a diamond.
- A loose end whose name begins with W or E is a line; any other is a buffer.
"""

import json
from collections import defaultdict

from signalbox.layout.loading import parse_layout
from signalbox.layout.table.route import Role


def sketch(*rows, **changes):
    """The layout. Keywords set top-level keys, or are merged into the table of that name."""
    return parse_layout(as_toml(merged(entries_of(rows), changes)))


def entries_of(rows):
    nodes, tracks, placed = {}, {}, []
    for y, row in enumerate(rows):
        words = row.split()
        names = [word.split("+")[0].strip("<>").split(":")[-1] for word in words[::2]]
        placed += [(name, item) for name, word in zip(names, words[::2], strict=True) for item in word.split("+")]
        xs = [0.0]
        for start, word, end in zip(names, words[1::2], names[1:], strict=False):
            tracks[f"{start}-{end}"] = _track(start, word, end)
            xs.append(xs[-1] + tracks[f"{start}-{end}"]["length_m"] / 100)
        shift = next((nodes[name][0] - x for name, x in zip(names, xs, strict=True) if name in nodes), 0)
        for name, x in zip(names, xs, strict=True):
            nodes.setdefault(name, [x + shift, y])
    west, east = defaultdict(list), defaultdict(list)
    for name, track in tracks.items():
        east[track["from"]].append(name)
        west[track["to"]].append(name)
    entries = defaultdict(dict, format=1, name="Sketch", nodes=nodes, tracks=tracks)
    for node in nodes:
        few, many = sorted((west[node], east[node]), key=len)
        if not few:
            line = {"kind": "line", "to": node[0], "block": "axle-counter"}
            entries["ends"][node] = line if node[0] in "WE" else {"kind": "buffer"}
        elif len(few) == 2:
            a, b = zip(west[node], east[node], strict=True)
            entries["diamonds"][node] = {"a": list(a), "b": list(b), "clearance_m": 50}
        elif len(many) == 2:
            entries["points"][node] = {"toe": few[0], "normal": many[0], "reverse": many[1], "clearance_m": 50}
    for node, item in placed:
        kind, _, name = item.strip("<>").partition(":")
        if kind in ("scarpa", "sbarra"):
            entries["derailers"][name] = {"kind": kind, "node": node}
        elif name:
            entries["signals"][name] = {"kind": kind, "node": node, "into": (west if "<" in item else east)[node][0]}
    return dict(entries)


def _track(start, word, end):
    receiving, _, rest = word.rpartition("=")
    length, _, gradient = rest.partition("@")
    track = {"from": start, "to": end, "length_m": float(length), "circuit": f"{start}-{end}"}
    return track | {"gradient_permille": float(gradient or 0)} | ({"receiving": receiving} if receiving else {})


def merged(entries, changes):
    if not (isinstance(entries, dict) and isinstance(changes, dict)):
        return changes
    return entries | {key: merged(entries.get(key), value) for key, value in changes.items()}


def as_toml(entries):
    return "\n".join(f"{json.dumps(key)} = {_value(value)}" for key, value in entries.items())


def _value(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {_value(item)}" for key, item in value.items()) + "}"
    return "[" + ", ".join(map(_value, value)) + "]" if isinstance(value, list) else json.dumps(value)


def needs(layout, route, role=Role.RUN_OVER):
    """The points that a route needs in one role, as `01N 02R`."""
    return " ".join(sorted(name + position for name, position in layout.table.routes[route].with_role(role).items()))


def cause(layout, one, other):
    """Why two routes conflict, or None."""
    assert other in layout.table.routes
    conflict = layout.table.conflicts[one].get(other)
    return conflict and conflict.cause
