"""Each siting rule, on both sides of its limit."""

import pytest

from signalbox.i18n import set_language
from signalbox.layout.siting.warnings import siting_warnings
from tests.layout.sketch import sketch

IN = "W 2000 home:1> 300 a I=400 starter:Ie>"
OUT = "250 <home:2 2000 E"


def warned(*rows, **changes):
    return [f"{warning.rule} {warning.item}" for warning in warnings_of(sketch(*rows, **changes))]


def warnings_of(layout):
    """A sketch has a joint at every node, those of its points included."""
    return [warning for warning in siting_warnings(layout) if warning.rule != "joint-clearance"]


def only_if(broken, warning):
    return [warning] if broken else []


@pytest.mark.parametrize("metres", [99, 100])
@pytest.mark.parametrize(
    "rows",
    [
        ("W 2000 home:1> {m} 01 100 a I=300 B", "01 100 b II=300 C"),
        ("W 2000 home:1> {m} a 50 01 100 b I=300 B", "C 200 01"),
        ("W 2000 home:1> {m} a 50 X 100 b I=300 B", "C 200 X 200 D"),
        ("W 2000 home:1> {m} <shunt-limit:L 200 a I=300 B",),
        ("W 2000 home:1> {m} a I=300 B",),
    ],
    ids=["toe", "clearance point", "diamond", "shunt limit", "tail of a train that fills the track"],
)
def test_a_home_signal_stands_100_m_before_what_it_protects(rows, metres):
    assert warned(*(row.format(m=metres) for row in rows)) == only_if(metres < 100, "home-distance 1")


@pytest.mark.parametrize("train_m", [500, 501])
def test_the_longest_train_must_stand_100_m_inside_each_home_signal(train_m):
    found = warned("W 2000 home:1> 300 a I=300 B", longest_train_m=train_m)
    assert found == only_if(train_m > 500, "home-distance 1")


@pytest.mark.parametrize("circuit", ["W-1", "own"])
def test_a_main_signal_stands_at_a_joint_between_two_circuits(circuit):
    found = warned("W 2000 home:1> 300 a I=300 B", tracks={"1-a": {"circuit": circuit}})
    assert found == only_if(circuit == "W-1", "signal-joint 1")


def test_a_warning_names_the_distance_and_its_source_in_either_language():
    (warning,) = warnings_of(sketch("W 2000 home:1> 99.96 01 100 a I=300 B", "01 100 b II=300 C"))
    assert warning.source == "TU 3.1.1.1.1 a"
    assert str(warning.message) == "home signal 1 is 99.96 m before the toe of points 01; it must be at least 100 m"
    set_language("it")
    assert "la punta del deviatoio 01" in str(warning.message)


@pytest.mark.parametrize("metres", [49, 50])
def test_a_home_signal_stands_50_m_before_a_level_crossing(metres):
    crossings = {"PL": {"track": "Ie-2", "at_m": 250 - metres}}
    assert warned(f"{IN} {OUT}", crossings=crossings) == only_if(metres < 50, "crossing-distance 2")


def test_a_starter_stands_past_the_stopping_point():
    assert warned(f"{IN} I=100 b {OUT}") == ["starter-siting Ie"]


def test_a_starter_in_the_middle_of_a_long_track_is_allowed_with_another_at_its_end():
    assert warned(f"{IN} I=400 starter:P> {OUT}") == []


def test_a_starter_stands_before_points_that_lead_to_a_dead_end():
    assert warned(f"W 2000 home:1> 300 a I=400 b 20 02 30 starter:Ie> {OUT}", "02 200 B") == ["starter-siting Ie"]


@pytest.mark.parametrize("metres", [49, 50])
def test_a_starter_stands_50_m_from_the_buffer_of_a_dead_end(metres):
    assert warned(f"{IN} 20 02 {OUT}", f"02 {metres - 20} B") == only_if(metres < 50, "starter-siting Ie")


@pytest.mark.parametrize("spare_m", [99, 100])
@pytest.mark.parametrize(("train_m", "settings"), [(600, {"longest_train_m": 600}), (400, {})])
def test_a_block_signal_stands_100_m_from_the_tail_of_a_train_held_at_the_next(train_m, settings, spare_m):
    row = f"W 2000 block:P> {train_m + spare_m} home:1> 300 a I=400 B"
    assert warned(row, **settings) == only_if(spare_m < 100, "block-distance P")


@pytest.mark.parametrize(
    ("way_out", "side", "broken"),
    [
        ("230 block:B> 20", "right", False),
        ("230 block:B> 19", "right", True),
        ("230 block:B> 21", "right", True),
        ("230 block:B> 20", "left", True),
        ("100 distant:A> 130 block:B> 20", "right", True),
    ],
)
def test_an_imperative_signal_is_on_the_right_20_m_inside_with_no_distant(way_out, side, broken):
    found = warned(f"{IN} {way_out} <home:2 2000 E", signals={"B": {"imperative": True, "side": side}})
    assert found == only_if(broken, "imperative-siting B")


@pytest.mark.parametrize("apart_m", [1500, 1501])
def test_main_signals_up_to_1500_m_apart_have_no_isolated_distant_between(apart_m):
    row = f"W 2000 block:P> {apart_m - 1000} distant:A> 1000 home:1> 300 a I=400 B"
    assert warned(row) == only_if(apart_m <= 1500, "distant-coupling P")


@pytest.mark.parametrize("apart_m", [2200, 2201])
@pytest.mark.parametrize("signal", [{}, {"coupled": True}])
def test_a_distant_is_never_coupled_beyond_2200_m(apart_m, signal):
    found = warned(f"W 2000 block:P> {apart_m} home:1> 300 a I=400 B", signals={"P": signal})
    assert found == only_if(apart_m > 2200, "distant-coupling P")


@pytest.mark.parametrize("apart_m", [1500, 1800])
def test_a_signal_with_no_distant_of_either_kind_is_reported(apart_m):
    found = warned(f"W 2000 block:P> {apart_m} home:1> 300 a I=400 B", signals={"P": {"coupled": False}})
    assert found == ["distant-coupling P"]


@pytest.mark.parametrize("line_m", [1950, 1951])
def test_coupling_is_measured_from_a_starter_to_the_first_block_signal(line_m):
    found = warned(f"{IN} 250 <home:2 {line_m} block:P> 1000 E")
    assert found == only_if(line_m > 1950, "distant-coupling Ie")


@pytest.mark.parametrize("board", ["", "+<end-board:T"])
def test_several_home_signals_need_the_end_board(board):
    found = warned(f"W 2000 home:1>{board} 700 home:3> 300 <starter:Iw I=400 B")
    assert found == only_if(not board, "end-board 1")


@pytest.mark.parametrize("limit", ["b", "<end-board:T"])
def test_on_one_way_double_track_the_end_board_is_on_the_outbound_track(limit):
    rows = ("W1 2000 home:1> 700 home:3> 200 01 100 <starter:Iw I=400 B", f"W2 2000 {limit} 900 01")
    assert warned(*rows) == only_if(limit == "b", "end-board 1")


STATION = (
    "W 2000 home:1> 200 01 100 a I=400 starter:Ie> 100 02 200 <home:2 1000 05 1000 E",
    "01 100 03 100 <starter:IIw II=300 B",
    "03 100 04 100 <starter:IIIw III=300 C",
    "04 100 07 200 D",
    "07 200 F",
    "G 200 02",
    "H 50 06 200 J",
    "05 80 06",
)


@pytest.mark.parametrize(
    ("points", "broken"), [("01", True), ("03", True), ("05", True), ("06", True), ("04", False), ("07", False)]
)
def test_points_under_passenger_trains_or_on_the_line_need_a_fermascambio(points, broken):
    found = warned(*STATION, points={points: {"fermascambio": False}}, tracks={"IIIw-C": {"platform": False}})
    assert found == only_if(broken, f"points-lock {points}")


@pytest.mark.parametrize(("points", "broken"), [("01", True), ("02", True), ("05", True), ("03", False), ("06", False)])
def test_facing_points_on_a_running_line_are_interlocked(points, broken):
    assert warned(*STATION, points={points: {"interlocked": False}}) == only_if(broken, f"points-lock {points}")


def test_points_that_trains_only_trail_need_no_interlocking():
    assert warned(f"{IN} 100 02 100 b 2000 E", "B 200 02", points={"02": {"interlocked": False}}) == []


@pytest.mark.parametrize("excess", [0, 1])
@pytest.mark.parametrize(
    ("end", "most"),
    [
        ({"block": "axle-counter"}, 150),
        ({"block": "manual"}, 150),
        ({"block": "automatic"}, 150),
        ({"block": "automatic", "coded": True}, 250),
    ],
)
def test_the_line_is_no_faster_than_its_block_allows(end, most, excess):
    found = warned("W 2000 home:1> 300 a I=400 B", line_kmh=most + excess, ends={"W": end})
    assert found == only_if(excess, "line-speed W")
