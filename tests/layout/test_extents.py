"""Where each kind of route begins and ends."""

import pytest

from signalbox.layout.table.route import Role, RouteKind
from tests.layout.sketch import cause, needs, sketch


def ends(layout, name):
    route = layout.table.routes[name]
    return route.length_m, route.zone and route.zone.length_m


def test_an_arrival_ends_at_the_tracks_own_starter():
    halt = sketch("W 2000 home:1> 300 a I=400 starter:Ie> 250 <home:2 2000 E")
    assert ends(halt, "1-I") == (700, 50)
    assert halt.table.routes["1-I"].next_signal == "Ie"


def test_a_starter_past_a_sidings_points_is_still_the_tracks_own():
    station = sketch("W 2000 home:1> 300 a I=400 b 70 01 30 starter:Ie> 250 <home:2 2000 E", "B 200 01")
    assert ends(station, "1-I") == (800, 50)
    assert needs(station, "1-I") == "01N"


def test_with_no_starter_an_arrival_ends_at_the_clearance_point_of_trailing_points():
    station = sketch("W 2000 home:1> 300 a I=400 b 80 02 250 <home:2 2000 E", "B 200 02")
    assert ends(station, "1-I") == (730, 100)
    assert needs(station, "1-I") == ""
    assert needs(station, "1-I", Role.ZONE) == "02N"


def test_with_no_starter_an_arrival_ends_at_the_clearance_point_of_a_diamond():
    station = sketch("W 2000 home:1> 300 a I=400 b 80 X 250 <home:2 2000 E", "B 200 X 200 C")
    assert ends(station, "1-I") == (730, 100)


def test_with_no_starter_an_arrival_ends_at_the_toe_of_facing_points():
    station = sketch("W 2000 home:1> 300 a I=400 b 80 02 250 <home:2 2000 E", "02 200 B")
    assert ends(station, "1-I") == (780, 100)
    assert [name for name in station.table.routes if name.startswith("1-")] == ["1-I"]


def test_with_no_starter_and_no_item_an_arrival_ends_at_the_stopping_point():
    halt = sketch("W 2000 home:1> 300 a I=400 b 250 <home:2 2000 E")
    assert ends(halt, "1-I") == (700, 100)


def test_a_train_stops_short_where_the_receiving_track_runs_right_up_to_trailing_points():
    station = sketch("W 2000 home:1> 300 a I=400 02 250 <home:2 2000 E", "B 200 02")
    assert ends(station, "1-I") == (650, 100)
    assert station.table.routes["1-I"].stop_short_m == 50


def test_a_track_with_no_starter_has_a_departure_with_no_signal():
    departure = sketch("W 2000 home:1> 300 a I=400 b 250 <home:2 2000 E").table.routes["I-2"]
    assert (departure.signal, departure.length_m, departure.line) == (None, 250, "E")


def test_a_track_that_ends_at_the_station_limit_has_no_departure_to_set():
    halt = sketch("W 2000 home:1> 300 a I=400 block:P> 2000 E")
    assert list(halt.table.routes) == ["1-I"]


@pytest.fixture
def common_starter():
    return sketch(
        "W 2000 home:1> 200 01 100 a I=400 b 80 02 30 starter:P> 250 <home:2 2000 E", "01 100 c II=380 d 90 02"
    )


def test_under_a_common_starter_an_arrival_ends_at_the_first_item(common_starter):
    assert ends(common_starter, "1-I") == (730, 100)
    assert ends(common_starter, "1-II") == (720, 100)
    assert needs(common_starter, "1-II", Role.ZONE) == "02R"


def test_under_a_common_starter_a_departure_begins_on_the_track(common_starter):
    departure = common_starter.table.routes["II-2"]
    assert (departure.signal, departure.length_m) == ("P", 370)
    assert departure.path[departure.signal_index].start == "P"
    assert needs(common_starter, "II-2") == "02R"
    assert cause(common_starter, "1-II", "II-2") is None


def test_a_common_starter_may_stand_on_the_very_node_of_the_points():
    station = sketch(
        "W 2000 home:1> 200 01 100 a I=400 b 80 02+starter:P> 250 <home:2 2000 E", "01 100 c II=380 d 90 02"
    )
    assert ends(station, "1-I") == (730, 100)
    assert (needs(station, "I-2"), needs(station, "II-2")) == ("02N", "02R")


def test_a_lever_is_never_needed_both_ways_across_a_common_starter():
    station = sketch(
        "W 2000 home:1> 200 01 100 a I=400 b 80 02 30 starter:P> 30 03 250 <home:2 2000 E",
        "01 100 c II=380 d 90 02",
        "03 250 <home:4 2000 E2",
        points={"03": {"lever": "02"}},
    )
    assert {"I-2", "II-4"} <= station.table.routes.keys()
    assert not {"I-4", "II-2"} & station.table.routes.keys()


def test_an_arrival_on_a_dead_end_platform_ends_at_the_buffer_with_no_zone():
    terminus = sketch("W 2000 home:1> 200 01 100 <starter:Iw I=300 B", "01 100 <starter:IIw II=250 C")
    assert set(terminus.table.routes) == {"1-I", "1-II", "I-1", "II-1"}
    assert ends(terminus, "1-II") == (550, None)


def test_a_dead_end_platform_with_no_starter_still_has_a_way_out():
    terminus = sketch("W 2000 home:1> 200 01 100 a I=300 B", "01 100 <starter:IIw II=250 C")
    assert {name: route.signal for name, route in terminus.table.routes.items() if route.line} == {
        "I-1": None,
        "II-1": "IIw",
    }


def test_a_siding_ends_no_train_route():
    station = sketch("W 2000 home:1> 200 01 100 <starter:Iw I=300 B", "01 300 C")
    assert set(station.table.routes) == {"1-I", "I-1"}


def test_each_of_several_homes_leads_to_the_next():
    station = sketch(
        "W 2000 home:1> 300 01 200 a 400 home:3> 700 home:5> 200 b I=400 starter:Ie> 250 <home:2 2000 E",
        "01 300 <starter:IIw II=300 B",
    )
    assert [ends(station, name) for name in ("1-3", "3-5", "5-I")] == [(900, 50), (700, 50), (600, 50)]
    assert set(station.table.lines) == {"W", "E"}
    assert cause(station, "1-3", "3-5") is cause(station, "3-5", "5-I") is None


def test_an_inner_home_onto_a_track_with_no_starter_has_the_long_zone():
    station = sketch("W 2000 home:1> 700 home:3> 200 a I=400 b 250 <home:2 2000 E")
    assert [ends(station, name) for name in ("1-3", "3-I")] == [(700, 50), (600, 100)]


def test_an_outer_starter_between_two_homes_is_no_open_line():
    station = sketch("W 2000 home:1> 300 <starter:P 200 a 200 home:3> 200 <starter:Iw I=400 B")
    assert set(station.table.routes) == {"1-3", "3-I", "I-P", "P-1"}


def test_each_of_several_starters_leads_to_the_next_and_the_last_to_the_line():
    station = sketch("W 2000 home:1> 300 a I=400 starter:Ie> 400 starter:P> 500 starter:Q> 250 <home:2 2000 E")
    assert [ends(station, name) for name in ("I-P", "P-Q", "Q-2")] == [(400, 50), (500, 50), (250, None)]


def test_the_prosecuzione_takes_an_arrival_on_to_the_common_starter():
    station = sketch(
        "W 2000 home:1> 200 01 100 a I=400 starter:Ie> 80 02 200 starter:P> 250 <home:2 2000 E",
        "01 100 c II=380 starter:IIe> 90 02",
        signals={"IIe": {"prosecuzione": True}},
    )
    route = station.table.routes["1-II-P"]
    assert (ends(station, "1-II-P"), route.prosecuzione, route.next_signal) == ((970, 50), "IIe", "P")
    assert ends(station, "1-II") == (680, 50)
    assert "1-I-P" not in station.table.routes
    assert cause(station, "1-II-P", "P-2") is None


def test_a_departure_ends_at_the_outer_home_for_the_other_direction():
    station = sketch("W 2000 home:1> 300 a I=400 starter:Ie> 200 <home:4 700 <home:2 2000 E")
    assert ends(station, "I-2") == (900, None)


@pytest.mark.parametrize(
    ("way_out", "length_m"), [("100 end-board:T> 150 <home:2 2000 E", 100), ("250 <home:2 80 end-board:T> 2000 E", 330)]
)
def test_a_departure_ends_at_its_board(way_out, length_m):
    station = sketch(f"W 2000 home:1> 300 a I=400 starter:Ie> {way_out}")
    assert ends(station, "I-2") == (length_m, None)


def test_on_one_way_double_track_a_departure_ends_level_with_the_other_tracks_home():
    station = sketch(
        "W1 2000 home:1> 300 a I=400 starter:Ie> 100 b 200 c 500 d 1500 E1",
        "W2 1500 e 500 f 300 <starter:IIw II=400 g 300 <home:2 2000 E2",
    )
    assert {name: route.length_m for name, route in station.table.routes.items()} == {
        "1-I": 700,
        "2-II": 700,
        "I-E1": 300,
        "II-W2": 300,
    }


def test_at_a_junction_the_home_signal_leads_straight_to_the_line():
    junction = sketch("W 2000 home:1> 200 01 200 <home:2 2000 E1", "01 200 <home:4 2000 E2")
    assert set(junction.table.routes) == {"1-2", "1-4", "2-1", "4-1"}
    assert {(route.kind, route.zone) for route in junction.table.routes.values()} == {(RouteKind.TRANSIT, None)}


def test_of_two_paths_the_straighter_has_the_plain_name():
    station = sketch("W 2000 home:1> 200 01 300 a 10 02 100 <starter:Iw I=300 B", "01 320 02")
    assert (needs(station, "1-I"), needs(station, "1-I/2")) == ("01N 02N", "01R 02R")


@pytest.mark.parametrize(("points", "expected"), [({}, 30), ({"reverse_kmh": 60}, 60), ({"reverse_kmh": 100}, 100)])
def test_reversed_points_set_the_speed(points, expected):
    terminus = sketch("W 2000 home:1> 200 01 100 a I=300 B", "01 100 b II=250 C", points={"01": points})
    assert [terminus.table.routes[name].speed_kmh for name in ("1-I", "1-II")] == [None, expected]


def test_the_slowest_reversed_points_decide():
    terminus = sketch(
        "W 2000 home:1> 200 01 100 a I=300 B",
        "01 60 02 100 b II=250 C",
        "02 100 c III=250 D",
        points={"01": {"reverse_kmh": 100}, "02": {"reverse_kmh": 60}},
    )
    assert [terminus.table.routes[name].speed_kmh for name in ("1-II", "1-III")] == [100, 60]


def test_immobilised_points_are_plain_track():
    terminus = sketch(
        "W 2000 home:1> 200 01 100 a I=300 B", "01 100 b II=250 C", points={"01": {"operation": "immobilised"}}
    )
    assert "1-II" not in terminus.table.routes
    assert terminus.table.routes["1-I"].settings == ()


def test_spring_points_lead_arrivals_one_way_and_are_trailed_from_either():
    station = sketch(
        "W 2000 home:1> 200 01 100 <starter:Iw I=300 B",
        "01 100 <starter:IIw II=250 C",
        points={"01": {"operation": "spring"}},
    )
    assert set(station.table.routes) == {"1-I", "I-1", "II-1"}
    assert (needs(station, "1-I"), needs(station, "II-1")) == ("01N", "")
    assert station.table.routes["II-1"].speed_kmh == 30


@pytest.mark.parametrize(
    ("slip", "arrivals"),
    [(None, {"1-I", "3-II"}), ("single", {"1-I", "1-II", "3-II"}), ("double", {"1-I", "1-II", "3-I", "3-II"})],
)
def test_a_slip_adds_curves_to_a_diamond(slip, arrivals):
    terminus = sketch(
        "W1 2000 home:1> 200 X 100 a I=300 B",
        "W2 2000 home:3> 200 X 100 b II=300 C",
        diamonds={"X": {"slip": slip} if slip else {}},
    )
    assert {name for name, route in terminus.table.routes.items() if route.kind is RouteKind.ARRIVAL} == arrivals
    assert cause(terminus, "1-I", "3-II")
    assert terminus.table.as_json()["routes"][0]["tracks"] == ["1-X", "X-a", "a-B"]


def shunts(layout):
    return {name for name, route in layout.table.routes.items() if route.kind is RouteKind.SHUNT}


def test_a_shunt_route_ends_at_the_next_shunt_signal_a_buffer_or_the_limit():
    station = sketch(
        "W 2000 home:1> 120 <shunt-limit:L 200 shunt:m1> 20 01 100 <shunt:m2 I=300 B", "01 100 shunt:m3> 200 C"
    )
    assert shunts(station) == {"m1-I", "m1-m3", "m2-L", "m3-m3-C"}


def test_no_shunt_route_leads_out_to_the_line():
    assert shunts(sketch("W 2000 home:1> 300 <shunt:m2 I=300 B")) == set()


def test_a_high_shunt_signal_takes_a_move_past_ground_signals():
    yard = sketch("A 200 high-shunt:H> 100 shunt:m1> 100 high-shunt:K> 100 shunt:m3> I=200 B")
    assert shunts(yard) == {"H-K", "m1-K", "K-I", "m3-I"}
