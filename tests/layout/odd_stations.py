"""Small stations that are drawn in ways that the shipped ones are not."""

from signalbox.layout.loading import parse_layout
from tests.layout.sketch import as_toml, entries_of, merged, sketch

LINES = {"W1-1", "2-E1", "W2-3", "4-E2"}


def circuit(name, *tracks):
    return {track: {"circuit": name} for track in tracks}


def double_line(**changes):
    return sketch("W1 2000 home:1> 400 <home:2 2000 E1", "W2 2000 home:3> 400 <home:4 2000 E2", **changes)


def road_over_two_tracks():
    return double_line(crossings={"PL1": {"track": "1-2", "also": [{"track": "3-4"}]}})


def road_in_halves(at_m=200, km=""):
    return double_line(crossings={"PL1": {"track": "1-2", "km": km}, "PL2": {"track": "3-4", "at_m": at_m, "km": km}})


def crossover(shared):
    rows = "W1 2000 home:1> 200 01 300 <home:2 2000 E1", "W2 2000 home:3> 300 02 200 <home:4 2000 E2", "01 60 j 60 02"
    tracks = circuit("A", "1-01", "01-2", "01-j") | circuit("A" if shared else "B", "3-02", "02-4", "j-02")
    return sketch(*rows, tracks=tracks)


def scissors(**changes):
    rows = "W1 2000 home:1> 200 01 200 02 200 <home:2 2000 E1", "W2 2000 home:3> 200 03 200 04 200 <home:4 2000 E2"
    diamond = {"X": {"a": ["01-X", "X-04"], "b": ["03-X", "X-02"]}}
    return sketch(*rows, "01 100 X 100 04", "03 100 X 100 02", diamonds=diamond, **changes)


def two_platforms(metres=80, mark="<starter:b", **changes):
    """Track II begins so far from the points."""
    rows = "W 2000 home:1> 200 01 80 <starter:a I=400 B", f"01 {metres} {mark} II=300 C"
    return sketch(*rows, tracks=circuit("11", "1-01", "01-a", "01-b"), **changes)


def two_places(line_m=1400, **starter):
    """Starter Ie carries the distant of the next place's home signal, B1."""
    row = f"W 2000 home:A1> 200 a I=400 starter:Ie> 80 02 220 <home:A2 {line_m} home:B1> 200 b II=400 B"
    return sketch(row, "C III=300 c 80 02", tracks=circuit("12", "Ie-02", "02-A2", "c-02"), signals={"Ie": starter})


def single_line_between_places():
    return sketch("B I=400 starter:Ie> 200 <home:A2 700 j 700 home:B1> 200 <starter:IIw II=400 C")


def balloon():
    """A loop of 400 m, which trains leave by trailing spring points."""
    entries = entries_of(["W 2000 home:1> 600 01 100 a 200 b 100 B"])
    del entries["nodes"]["B"], entries["ends"]["B"]
    entries["nodes"]["b"][1] = 2
    entries["tracks"]["b-B"]["to"] = "01"
    points = {"toe": "1-01", "normal": "01-a", "reverse": "b-B", "clearance_m": 50, "operation": "spring"}
    return parse_layout(as_toml(merged(entries, {"points": {"01": points}})))
