"""A broken layout is refused with its line, key and cause; a damaged one never does worse."""

import random
import tomllib

import pytest

from signalbox.files.errors import InputError
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.layout.siting.warnings import siting_warnings
from signalbox.shipped import shipped_files
from tests.layout.sketch import as_toml, sketch

SOUND = """\
format = 1
name = "Prova"
[nodes]
W = [0, 0]
h = [4, 0]
p = [8, 0]
B = [20, 0]
C = [20, 3]
[tracks]
line = { from = "W", to = "h", length_m = 2000, circuit = "L" }
throat = { from = "h", to = "p", length_m = 200, circuit = "11" }
I = { from = "p", to = "B", length_m = 300, circuit = "I", receiving = "I" }
II = { from = "p", to = "C", length_m = 250, circuit = "II", receiving = "II" }
[points]
01 = { toe = "throat", normal = "I", reverse = "II", clearance_m = 50 }
[signals]
1 = { kind = "home", node = "h", into = "throat" }
[ends]
W = { kind = "line", to = "Alfa", block = "manual" }
B = { kind = "buffer" }
C = { kind = "buffer" }
[[timetable]]
number = 101
from = "W"
at = "08:05"
track = "I"
"""


def complaint(old, new):
    assert SOUND.count(old) == 1
    with pytest.raises(InputError) as raised:
        parse_layout(SOUND.replace(old, new), "prova.toml")
    return str(raised.value)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("format = 1", "format = 2", "line 1: format: format 2 needs a newer Signalbox"),
        ('name = "Prova"', "", "name: is missing"),
        ('"Prova"', '" "', "line 2: name: must be text in quotes, neither empty nor very long"),
        ('"Prova"', '"Prova"\nconverging_min_m = 49', "line 3: converging_min_m: must be at least 50"),
        ("p = [8, 0]", "p = [8, 0", "line 7: is not valid TOML"),
        ("p = [8, 0]", "p = [8, nan]", "line 6: nodes.p.2: must be a number"),
        ("length_m = 200,", "length_m = 0,", "line 11: tracks.throat.length_m: must be more than 0"),
        ("length_m = 200,", "lenght_m = 200,", 'key "lenght_m" is unknown; did you mean "length_m"?'),
        ('to = "h"', 'to = "H"', 'line 10: tracks.line.to: node "H" is unknown; did you mean "h"?'),
        ('to = "h"', 'to = "W"', "line 10: tracks.line: starts and ends at the same node"),
        ('normal = "I"', 'normal = "line"', "line 15: points.01: needs 3 different tracks that meet at one node"),
        ('reverse = "II"', 'reverse = "I"', "line 15: points.01: needs 3 different tracks that meet at one node"),
        ("= 50 }", "= 50, reverse_kmh = 40 }", 'line 15: points.01.reverse_kmh: is "40", but must be one of: 30, 60'),
        ("01 = {", "# {", "line 6: nodes.p: tracks throat, I, II meet here with no points or diamond"),
        ('"home"', '"casa"', 'line 17: signals.1.kind: is "casa", but must be one of'),
        ('into = "throat"', 'into = "I"', "line 17: signals.1.into: track I does not touch node h"),
        ('"throat" }', '"throat", imperative = true }', "line 17: signals.1.imperative: is only for a signal of kind"),
        ('"throat" }', '"throat", prosecuzione = true }', "line 17: signals.1.prosecuzione: is only for a signal of"),
        (
            "[ends]",
            '3 = { kind = "starter", node = "h", into = "throat" }\n[ends]',
            "line 18: signals.3: stands in the same place as signal 1",
        ),
        (', block = "manual"', "", 'line 19: ends.W: a line end needs "to" and "block"'),
        ('C = { kind = "buffer" }', "", "line 8: nodes.C: track II stops here, so it needs an entry in [ends]"),
        ("[ends]", '[ends]\nh = { kind = "buffer" }', "line 19: ends.h: node h has 2 tracks, not 1"),
        ("[ends]", '[derailers]\nS = { node = "p" }\n[ends]', "line 19: derailers.S: node p already has 01"),
        ("[ends]", '[derailers]\n01 = { node = "h" }\n[ends]', "line 19: derailers.01: the id 01 is already that of"),
        (
            "[ends]",
            '[derailers]\nS = { node = "h", lever = "01", operation = "hand" }\n[ends]',
            "line 19: derailers.S: shares lever 01 with an item that is worked another way",
        ),
        (
            "[ends]",
            '[crossings]\nPL = { track = "throat", at_m = 201 }\n[ends]',
            "line 19: crossings.PL.at_m: is past the end of track throat",
        ),
        ('"08:05"', '"25:05"', "line 25: timetable.1.at: must be a time of day"),
        ('track = "I"', 'track = "IV"', 'line 26: timetable.1.track: receiving track "IV" is unknown'),
        ('from = "W"\n', "", 'line 22: timetable.1: needs either "from", or "on" with "facing"'),
        (
            'track = "I"',
            '[[timetable]]\nnumber = "101"\nfrom = "W"',
            "line 27: timetable.2.number: train 101 is listed",
        ),
    ],
)
def test_a_mistake_is_reported_where_it_is(old, new, expected):
    found = complaint(old, new)
    assert found.startswith("prova.toml: ")
    assert expected in found


def test_all_mistakes_of_a_kind_are_reported_at_once():
    assert len(complaint("h = [4, 0]", "").splitlines()) == 3


def test_ids_may_be_written_as_numbers_and_keywords_in_any_case():
    written = (
        SOUND.replace("format = 1", 'format = "1"')
        .replace('circuit = "11"', "Circuit = 11")
        .replace('"manual"', '" Manual"')
    )
    plan = parse_layout(written).plan
    assert (plan.tracks["throat"].circuit, plan.line_ends["W"].block, plan.timetable[0].number) == (
        "11",
        "manual",
        "101",
    )


def test_a_plan_with_too_many_paths_is_refused_and_not_searched_for_ever():
    main = " ".join(f"50 a{n} 50 m{n} 50 b{n}" for n in range(14))
    with pytest.raises(InputError, match="more than 10000 paths"):
        sketch(f"W 2000 home:1> {main} 100 c I=300 B", *(f"a{n} 110 b{n}" for n in range(14)))


def test_a_ring_of_track_loads():
    ring = {
        "format": 1,
        "name": "Ring",
        "nodes": {"a": [0, 0], "b": [9, 0], "c": [5, 5]},
        "tracks": {x + y: {"from": x, "to": y, "length_m": 500, "circuit": x} for x, y in ("ab", "bc", "ca")},
        "signals": {
            "1": {"kind": "home", "node": "a", "into": "ab"},
            "P": {"kind": "starter", "node": "b", "into": "bc"},
        },
    }
    assert "1-P" in parse_layout(as_toml(ring)).table.routes


def test_a_shipped_layout_is_found_by_its_id_and_a_near_miss_is_suggested():
    assert load_layout("Campolieto").id == "campolieto"
    with pytest.raises(InputError, match='did you mean "campolieto"'):
        load_layout("campolieti")


ODD_VALUES = [0, -1, 1e300, 0.001, "", " ", "<b>", True, [], [1, 2], {}, "hand", "spring", "immobilised", "in", "out"]
KINDS = ["home", "starter", "distant", "block", "shunt", "high-shunt", "end-board", "shunt-limit"]


def mutate(entries, chance):
    """Mostly changes that leave the plan sound, since those reach the derivation."""
    tracks, points, signals, ends = (entries[name] for name in ("tracks", "points", "signals", "ends"))
    track = chance.choice(list(tracks))
    signal, point = chance.choice(list(signals)), points[chance.choice(list(points))]
    match chance.randrange(9):
        case 0:
            del signals[signal]
        case 1:
            signals[signal]["kind"] = chance.choice(KINDS)
        case 2 | 3:
            node = tracks[track][chance.choice(["from", "to"])]
            signals[f"x{len(signals)}"] = {"kind": chance.choice(KINDS), "node": node, "into": track}
        case 4:
            if not tracks[track].pop("receiving", None):
                tracks[track]["receiving"] = chance.choice(["I", "II", "IX"])
        case 5:
            arms = chance.sample([point["toe"], point["normal"], point["reverse"]], 3)
            point.update(zip(("toe", "normal", "reverse"), arms, strict=True))
        case 6:
            point.update(
                lever=chance.choice(["a", "b"]), operation=chance.choice(["electric", "spring", "immobilised"])
            )
        case 7:
            line = {"kind": "line", "to": "Alfa", "block": "automatic"}
            ends[chance.choice(list(ends))] = chance.choice([line, line | {"traffic": "both"}, {"kind": "buffer"}])
        case 8:
            tracks[track]["length_m"] = chance.choice([0.5, 10, 5000])


def spoil(entries, chance):
    table = entries[chance.choice(["tracks", "points", "signals", "ends"])]
    entry = table[chance.choice(list(table))]
    entry[chance.choice([*entry, "operation", "traffic"])] = chance.choice([*ODD_VALUES, *entries["nodes"]])


def survives(content):
    try:
        layout = parse_layout(content)
    except InputError as error:
        assert str(error)
        return False
    layout.table.as_json()
    assert all(str(warning.message) for warning in siting_warnings(layout))
    return True


@pytest.mark.parametrize("station", ["borgoalto", "pievelunga", "portosereno", "sassoreto", "valdiferro"])
def test_a_mutated_layout_loads_or_is_refused(station):
    content, chance = shipped_files("layouts")[station].read_text(encoding="utf-8"), random.Random(station)
    outcomes = set()
    for _ in range(40):
        entries = tomllib.loads(content) | {"timetable": []}
        for _ in range(chance.randint(1, 5)):
            mutate(entries, chance)
        if chance.random() < 0.2:
            spoil(entries, chance)
        outcomes.add(survives(as_toml(entries)))
    assert outcomes == {True, False}


def test_a_layout_with_damaged_text_loads_or_is_refused():
    chance = random.Random(1)
    outcomes = set()
    for _ in range(400):
        at = chance.randrange(len(SOUND))
        outcomes.add(
            survives(SOUND[:at] + chance.choice(["", *'"[]{}=,.#\n\\0-é']) + SOUND[at + chance.randrange(4) :])
        )
    assert outcomes == {True, False}
