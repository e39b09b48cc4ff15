"""Flanks and exit zones."""

import pytest

from signalbox.layout.table.route import Role
from tests.layout.sketch import needs, sketch

TERMINUS = "W 2000 home:1> 200 01 100 <starter:Iw I=300 B"


def flank(*rows, **changes):
    return needs(sketch(TERMINUS, *rows, **changes), "1-I", Role.FLANK)


def test_points_entered_by_a_leg_are_set_to_the_other_and_end_the_search():
    assert flank("C 50 02 100 03 200 D", "01 100 02", "F 50 03") == "02N"


def test_points_entered_by_the_toe_protect_nothing_and_both_legs_are_followed():
    assert flank("01 60 02 60 scarpa:S1 200 C", "02 60 scarpa:S2 200 D") == "S1N S2N"


def test_a_scarpa_stops_only_runaways_so_the_search_goes_on():
    assert flank("01 60 scarpa:S1 60 02 200 C", "D 50 02") == "02R S1N"


def test_a_sbarra_protects_nothing():
    assert flank("01 60 sbarra:S1 200 C") == ""


@pytest.mark.parametrize(
    ("between", "expected"),
    [("<shunt:m 60", ""), ("<starter:P 60", ""), ("a II=200", ""), ("shunt:m> 60", "02R"), ("<distant:A 60", "02R")],
)
def test_a_signal_facing_the_route_or_a_receiving_track_stops_the_search(between, expected):
    assert flank(f"01 60 {between} 02 200 C", "D 50 02") == expected


def test_a_diamond_is_protected_on_both_sides():
    terminus = sketch("W 2000 home:1> 200 X 100 a I=300 B", "C 200 scarpa:S1 60 X 60 scarpa:S2 200 D")
    assert needs(terminus, "1-I", Role.FLANK) == "S1N S2N"


def test_the_far_end_of_a_crossover_is_the_flank_of_the_near_one():
    levers = {"01": {"lever": "1"}, "02": {"lever": "1"}}
    assert flank("C 50 02 200 D", "01 100 02", points=levers) == "02N"


def test_flank_points_that_the_routes_own_lever_holds_the_wrong_way_are_passed_over():
    levers = {"01": {"lever": "1"}, "02": {"lever": "1"}}
    assert flank("01 100 02 60 scarpa:S1 200 D", "C 50 02", points=levers) == "S1N"


def test_a_shunt_route_has_no_flank():
    yard = sketch("A 200 shunt:m> 20 01 100 a I=300 B", "01 60 scarpa:S1 200 C")
    assert needs(yard, "m-I", Role.FLANK) == ""


def past_the_starter(way_out, *rows, **changes):
    return sketch(f"W 2000 home:1> 300 a I=400 starter:Ie> {way_out} 250 <home:2 2000 E", *rows, **changes)


@pytest.mark.parametrize(("clearance_at_m", "expected"), [(49, "02N"), (50, "")])
def test_trailing_points_are_in_the_zone_by_their_clearance_point(clearance_at_m, expected):
    assert needs(past_the_starter(f"{clearance_at_m + 50} 02", "B 200 02"), "1-I", Role.ZONE) == expected


@pytest.mark.parametrize(("toe_at_m", "expected"), [(49, "02R"), (50, "")])
def test_facing_points_are_in_the_zone_by_their_toe_and_lie_for_the_dead_end(toe_at_m, expected):
    assert needs(past_the_starter(f"{toe_at_m} 02", "02 200 B"), "1-I", Role.ZONE) == expected


def test_a_sum_of_decimals_does_not_move_the_limit():
    station = past_the_starter("0.1 b 32.2 c 17.7 02", "02 200 B")
    assert needs(station, "1-I", Role.ZONE) == ""


@pytest.mark.parametrize(("clearance_at_m", "expected"), [(99, "02N 03N"), (100, "02N")])
def test_with_no_starter_the_zone_reaches_100_m_past_the_first_item(clearance_at_m, expected):
    station = sketch(
        f"W 2000 home:1> 300 a I=400 b 80 02 {clearance_at_m} 03 250 <home:2 2000 E", "B 200 02", "C 200 03"
    )
    assert needs(station, "1-I", Role.ZONE) == expected


@pytest.mark.parametrize(("toe_at_m", "expected"), [(99, "02N 03R"), (100, "02N")])
def test_the_long_zone_takes_in_facing_points_by_their_toe(toe_at_m, expected):
    station = sketch(
        f"W 2000 home:1> 300 a I=400 b 80 02 {toe_at_m - 50} 03 250 <home:2 2000 E", "B 200 02", "03 200 C"
    )
    assert needs(station, "1-I", Role.ZONE) == expected


def test_facing_points_with_no_dead_end_lie_normal_unless_the_layout_says_otherwise():
    branch = "02 250 <home:4 2000 E2"
    assert needs(past_the_starter("30 02", branch), "1-I", Role.ZONE) == "02N"
    assert needs(past_the_starter("30 02", branch, points={"02": {"exit_zone": "R"}}), "1-I", Role.ZONE) == "02R"


def test_points_in_the_zone_have_their_own_flank():
    station = past_the_starter("80 02", "B 200 03 50 C", "03 100 02")
    assert needs(station, "1-I", Role.ZONE_FLANK) == "03N"


def test_a_scarpa_in_the_zone_stays_on_the_rail():
    station = past_the_starter("10 02", "02 30 scarpa:S1 200 B")
    assert (needs(station, "1-I", Role.ZONE), needs(station, "1-I", Role.ZONE_FLANK)) == ("02R", "S1N")
    assert "S1-B" not in station.table.routes["1-I"].zone.circuits


def test_trailing_points_in_the_zone_come_before_a_flank_on_the_same_lever():
    station = sketch(
        "W 2000 home:1> 200 01 100 a I=400 starter:Ie> 80 02 250 <home:2 2000 E",
        "01 60 03 60 scarpa:S1 200 B",
        "C 50 03",
        "D 200 02",
        points={"03": {"lever": "02"}},
    )
    assert (needs(station, "1-I", Role.ZONE), needs(station, "1-I", Role.FLANK)) == ("02N", "S1N")


@pytest.mark.parametrize(("at_m", "expected"), [(49, ("PL",)), (50, ())])
def test_a_level_crossing_is_in_the_zone_by_its_distance(at_m, expected):
    station = past_the_starter("100 b", crossings={"PL": {"track": "Ie-b", "at_m": at_m}})
    assert station.table.routes["1-I"].zone.crossings == expected
    assert station.table.routes["I-2"].crossings == (("PL", 0),)
