"""Stations, edits and damaged files that follow from a seed, for property tests."""

import contextlib
import random
import re
from functools import cache

from signalbox.authoring.refusal import Refused
from signalbox.authoring.station import changing, clipboard, moving, placing, roads
from signalbox.authoring.station.document import StationDocument
from signalbox.authoring.station.draft import SETTINGS, TABLES, Ref
from signalbox.authoring.station.keys import keys_of
from signalbox.authoring.station.laying import lay_track
from signalbox.authoring.station.numbering import renumber
from signalbox.authoring.station.removing import remove
from signalbox.authoring.station.sheet import Sheet
from signalbox.authoring.station.signalling import add_usual_signals
from signalbox.authoring.station.strokes import stroke
from signalbox.layout.loading import parse_layout
from signalbox.layout.model.track import BlockKind, SignalKind
from tests.layout.sketch import _value as toml_value

ODD_VALUES = [
    "",
    " ",
    "0",
    "-1",
    "0,5",
    "45",
    "1e9",
    "8.05",
    "<b>&amp;",
    "D'Amico",
    '"""',
    "=1+1",
    "è\\",
    "x" * 80,
    None,
]


class Pen:
    """The editor's operations without its window. Places are on the grid."""

    def __init__(self, document=None):
        self.document = document or StationDocument.blank()

    @property
    def draft(self):
        return self.document.draft

    @property
    def text(self):
        return self.document.content().decode()

    @property
    def layout(self):
        return parse_layout(self.text)

    def do(self, operation, *arguments):
        self.document.edit(lambda draft: operation(draft, *arguments))
        return self

    def track(self, start, end, through_y=None):
        return self.do(lay_track, stroke(Sheet(self.draft), start, end, through_y))

    def each(self, operation, *places):
        for place in places:
            self.do(operation, place)
        return self

    def signal(self, kind, *places):
        for place in places:
            self.do(placing.place_signal, SignalKind(kind), place)
        return self

    def set(self, table, name, /, **values):
        for key, value in values.items():
            self.do(changing.set_key, Ref(table, name), key, value)
        return self


def generated_layout(seed):
    return parse_layout(generated_text(seed), f"generated-{seed}.toml")


@cache
def generated_text(seed):
    """A sensible station with a timetable: through or terminus, on a single or double line, with loops and sidings."""
    chance, pen = random.Random(seed), Pen()
    double, terminus, loops = chance.random() < 0.35, chance.random() < 0.25, chance.randint(1, 3)
    mains, east = (0, 3) if double else (0,), 56 if terminus else 100
    for y in mains:
        pen.track((0, y), (east, y))
    if double:
        pen.track((14, 0), (17, 3)).track((19, 3), (22, 0))
        if not terminus:
            pen.track((78, 0), (81, 3)).track((83, 3), (86, 0))
    for loop in range(loops):
        start, y = 25 + 5 * loop, -3 * loop
        pen.track((start, y), (east, y - 3)) if terminus else pen.track((start, y), (100 - start, y), y - 3)
    if chance.random() < 0.5:
        pen.track((24, mains[-1]), (40, mains[-1] + 3)).do(placing.place_derailer, (29, mains[-1] + 3))
        pen.signal("shunt", (31, mains[-1] + 3))
    pen.each(placing.place_line_end, *((x, y) for x in ((0,) if terminus else (0, east)) for y in mains))
    pen.each(placing.place_platform, *((50, y) for y in (*mains, *(-3 - 3 * loop for loop in range(loops)))))
    pen.do(add_usual_signals)
    if not double and chance.random() < 0.4:
        pen.do(roads.place_crossing, (23.5, 0))
    blocks = {end.to: chance.choice(list(BlockKind)).value for end in pen.draft.ends.values()}
    for node, end in pen.draft.ends.items():
        if end.kind == "line":
            pen.set("ends", node, block=blocks[end.to])
    for name in pen.draft.points:
        pen.set("points", name, reverse_kmh=chance.choice([30, 30, 60, 100]), clearance_m=chance.choice([35, 45, 55]))
    for name, track in pen.draft.tracks.items():
        if track.receiving:
            pen.set("tracks", name, length_m=chance.randrange(300, 700, 10), gradient_permille=chance.randint(-8, 8))
    release, converging = chance.choice(["elastic", "rigid"]), chance.random() < 0.3
    pen.set(*SETTINGS, name=f"Prova {seed}", release=release, converging_moves=converging)
    return pen.do(changing.add_train).do(changing.add_train).text


def scribble(pen, chance):
    """One edit of any kind, sensible or not. It may be refused."""
    draft, sheet = pen.draft, Sheet(pen.draft)
    left, top, right, bottom = sheet.bounds or (0, 0, 30, 6)

    def place():
        return sheet.snap((chance.uniform(left - 3, right + 3), chance.uniform(top - 3, bottom + 3)), 1.5)

    def offset():
        return chance.randint(-6, 6), chance.choice([0, 0, -3, 3, 1])

    refs = [SETTINGS, *(Ref(table, name) for table in TABLES for name in draft.table(table))]
    refs += [Ref("timetable", str(index)) for index in range(len(draft.timetable))]
    ref, some = chance.choice(refs), chance.sample(refs, min(len(refs), chance.randint(1, 4)))
    placers = [placing.place_joint, placing.place_derailer, roads.place_crossing, placing.place_platform]
    with contextlib.suppress(Refused):
        match chance.randrange(17):
            case 0 | 1 | 2 | 3:
                pen.track(place(), place(), chance.choice([None, round(place()[1])]))
            case 4 | 5:
                pen.do(placing.place_signal, chance.choice(list(SignalKind)), place(), chance.random() < 0.2)
            case 6 | 7:
                pen.do(chance.choice(placers), place())
            case 8 if draft.ends:
                pen.do(placing.place_line_end, draft.nodes[chance.choice(list(draft.ends))])
            case 9:
                pen.do(remove, some)
            case 10:
                pen.do(moving.move, some, offset())
            case 11:
                pen.do(clipboard.paste, clipboard.read_copied(clipboard.copied(draft, some)), offset())
            case 12 if ref.table in TABLES:
                pen.do(changing.set_id, ref, chance.choice([*ODD_VALUES[:-1], chance.choice(refs).name]))
            case 13 | 14 if ref.table != "nodes":
                key = chance.choice(list(keys_of(type(draft.entry(ref))).values()))
                values = changing.offered(draft, ref, key.name) or key.choices or [*ODD_VALUES, True]
                pen.do(changing.set_key, ref, key.name, chance.choice(values))
            case 15:
                pen.do(chance.choice([add_usual_signals, renumber, changing.add_train]))
            case 16:
                x = place()[0] + 0.5
                pen.do(roads.draw_road, (x, top - 1), (x, bottom + 1))


def mutated(content, chance):
    """The text with one slip: a line lost or doubled, or a number, a name or a character changed."""
    rows = content.split("\n")
    index = chance.choice([index for index, row in enumerate(rows) if " = " in row])
    row, at = rows[index], chance.randrange(len(rows[index]))
    number = chance.choice(["0", "1", "3", "-7", "0.001", "12,5", "99999", "1e300"])
    name = chance.choice(re.findall(r'"[^"\n]*"', content))

    def one(pattern, new):
        found = chance.choice([*re.finditer(pattern, row)] or [None])
        return row[: found.start()] + new + row[found.end() :] if found else row

    rows[index] = chance.choice(
        [
            "",
            f"{row}\n{row}",
            row[:at] + chance.choice(["", *"\"'[]{}=,.#\\é"]) + row[at + 1 :],
            one(r'"[^"]*"', name),
            *[one(r"(?<=[ \[])-?\d[\d.]*", number)] * 4,
        ]
    )
    return "\n".join(rows)


def side_by_side(entries, copies):
    """The text of a layout that holds several copies of one, from its parsed TOML."""
    ids = {"from", "to", "circuit", "receiving", "toe", "normal", "reverse", "lever", "node", "into"}
    width = max(x for x, _ in entries["nodes"].values()) - min(x for x, _ in entries["nodes"].values()) + 10

    def copy(entry, n):
        if isinstance(entry, list):
            return [entry[0] + n * width, entry[1]]
        via = {"via": [copy(bend, n) for bend in entry["via"]]} if "via" in entry else {}
        return {key: f"{value}_{n}" if key in ids else value for key, value in entry.items()} | via

    rows = ["format = 1", 'name = "Copies"']
    for table in ("nodes", "tracks", "points", "signals", "ends"):
        rows.append(f"[{table}]")
        rows += [f'"{k}_{n}" = {toml_value(copy(e, n))}' for n in range(copies) for k, e in entries[table].items()]
    return "\n".join(rows)
