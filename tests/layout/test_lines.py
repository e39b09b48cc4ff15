"""The open line: its limits, its sections, and several places in one layout."""

import pytest

from signalbox.layout.model.lines import Direction
from signalbox.layout.model.track import Traffic
from signalbox.layout.table.conflicts import ConflictCause
from signalbox.layout.table.route import Role, RouteKind
from tests.layout.sketch import cause, needs, sketch

HALT = "W 2000 home:1> 300 <starter:Iw I=400 starter:Ie> 250"
DOUBLE_LINE = (
    "W1 2000 home:1> 300 a I=400 starter:Ie> 100 01 200 b 2000 E1",
    "W2 2000 c 300 <starter:IIw II=400 d 200 02 100 <home:2 2000 E2",
    "01 100 02",
)


def signals_of(line, direction):
    return [(section.signal, section.next_signal) for section in line.sections[direction]]


def test_block_signals_divide_each_direction_into_sections():
    line = sketch(f"{HALT} <home:2 1000 block:P1> 500 <block:P2 1000 E").table.lines["E"]
    assert signals_of(line, Direction.OUT) == [(None, "P1"), ("P1", None)]
    assert signals_of(line, Direction.IN) == [(None, "P2"), ("P2", "2")]


def test_a_section_holds_its_crossings_and_the_points_of_a_raccordo():
    station = sketch(f"{HALT} <home:2 1000 05 1000 E", "05 200 B", crossings={"PL": {"track": "05-E"}})
    (section,) = station.table.lines["E"].sections[Direction.OUT]
    assert (section.points, section.crossings) == ((("05", "N"),), ("PL",))
    assert needs(station, "I-2") == ""


def test_a_distant_belongs_to_the_next_main_signal_even_past_a_raccordo():
    station = sketch(f"{HALT} <home:2 600 05 600 <distant:A2 1000 E", "05 200 B")
    assert station.table.announced_by == {"A2": "2"}


def test_a_line_with_no_home_signal_is_outbound_and_makes_its_partner_the_illegal_track():
    lines = sketch(*DOUBLE_LINE).table.lines
    assert (lines["E1"].traffic, lines["E1"].illegal, lines["E1"].opposite_home) == (Traffic.OUT, False, "2")
    assert lines["E2"].illegal


def test_a_departure_on_the_illegal_track_ends_at_its_home_signal_unless_the_layout_bars_it():
    assert sketch(*DOUBLE_LINE).table.routes["I-2"].length_m == 300
    assert "I-2" not in sketch(*DOUBLE_LINE, ends={"E2": {"traffic": "in"}}).table.routes


def test_neither_track_of_a_reversible_line_is_illegal():
    lines = sketch(f"{HALT} 01 200 <home:2 2000 E1", "01 200 <home:4 2000 E2").table.lines
    assert not any(line.illegal for line in lines.values())


@pytest.mark.parametrize("limit", ["<home:2", "<home:2+end-board:T>"])
def test_an_imperative_signal_begins_the_line(limit):
    station = sketch(f"{HALT} block:B> 20 {limit} 2000 E", signals={"B": {"imperative": True}})
    assert station.table.routes["I-2"].line == "E"
    assert signals_of(station.table.lines["E"], Direction.OUT) == [("B", None)]


def test_two_stations_on_a_single_line_cannot_send_trains_at_each_other():
    both = sketch(f"{HALT} <home:2 3000 home:3> 300 <starter:IIw II=400 starter:IIe> 250 <home:4 2000 E")
    east, west = both.table.routes["I-2"], both.table.routes["II-3"]
    assert (east.length_m, west.length_m) == (250, 300)
    assert both.table.lines[east.line].opposing == west.line
    assert cause(both, "I-2", "II-3") is ConflictCause.LINE
    assert cause(both, "I-2", "3-II") is None


def test_a_starter_followed_by_a_home_signal_has_open_line_between():
    both = sketch(f"{HALT} a 1200 home:3> 300 b II=400 B")
    assert (both.table.routes["I-3"].line, both.table.routes["I-3"].zone) == ("3", None)


@pytest.mark.parametrize(
    ("between", "kind"),
    [("b", RouteKind.ARRIVAL), ("distant:A3>", RouteKind.TRANSIT), ("block:P>", RouteKind.TRANSIT)],
)
def test_a_distant_or_block_signal_tells_another_place_from_an_inner_home(between, kind):
    both = sketch(f"W1 2000 home:1> 200 01 100 a 600 {between} 1000 home:3> 300 c I=400 B", "W2 2000 home:5> 200 01")
    assert both.table.routes["1-3"].kind is kind


@pytest.fixture
def two_crossover_places():
    return sketch(
        "W1 2000 home:1> 200 01 300 a 1000 distant:A3> 1000 home:3> 300 04 200 <home:6 2000 E1",
        "W2 2000 b 300 02 200 <home:2 1000 <distant:A2 1000 c 200 03 300 <home:4 2000 E2",
        "01 100 02",
        "03 100 04",
    )


def test_no_route_runs_the_wrong_way_to_another_place(two_crossover_places):
    routes = two_crossover_places.table.routes.values()
    assert {route.id for route in routes if route.signal in ("1", "6")} == {"1-3", "6-2"}


def test_between_places_the_limit_is_level_with_the_other_tracks_home(two_crossover_places):
    assert {name: two_crossover_places.table.lines[name].limit for name in "23"} == {"2": "c", "3": "a"}


def test_a_flank_search_does_not_run_down_the_line_to_another_place():
    both = sketch(
        "W1 2000 home:1> 200 01 100 a 1000 distant:A3> 1000 home:3> 200 02 100 b I=300 B",
        "01 100 c II=300 C",
        "D 200 02",
    )
    assert (needs(both, "1-II"), needs(both, "1-II", Role.FLANK)) == ("01R", "")
    assert cause(both, "1-II", "3-I") is None
