"""Which routes can be set together."""

import pytest

from signalbox.layout.table.conflicts import ConflictCause
from tests.layout.sketch import cause, sketch


def crossing_station(clear_m=100, gradient=0, **changes):
    """Each starter is `clear_m` from its clearance point. The gradient is that met by eastbound trains."""
    leg, g = clear_m + 50, f"@{gradient}"
    return sketch(
        f"W 2000 home:1> 200{g} 01 {leg}{g} <starter:Iw I=400{g} starter:Ie> {leg}{g} 02 200{g} <home:2 2000 E",
        f"01 {leg}{g} <starter:IIw II=400{g} starter:IIe> {leg}{g} 02",
        **{"converging_moves": True} | changes,
    )


def test_routes_over_one_track_conflict():
    assert cause(crossing_station(), "1-I", "2-I") is ConflictCause.TRACK


def test_routes_over_one_diamond_conflict():
    terminus = sketch("W1 2000 home:1> 200 X 100 a I=300 B", "W2 2000 home:3> 200 X 100 b II=300 C")
    assert cause(terminus, "1-I", "3-II") is ConflictCause.DIAMOND
    assert str(terminus.table.conflicts["1-I"]["3-II"].reason) == "they cross at X"


def test_parallel_routes_past_a_crossover_do_not_conflict():
    terminus = sketch("W1 2000 home:1> 200 01 200 a I=300 B", "W2 2000 home:3> 300 02 100 b II=300 C", "01 100 02")
    assert cause(terminus, "1-I", "3-II") is None
    assert cause(terminus, "1-II", "3-II") is ConflictCause.TRACK


def test_routes_that_need_the_same_flank_points_two_ways_conflict():
    terminus = sketch(
        "W1 2000 home:1> 200 01 200 a I=300 B", "W2 2000 home:3> 200 02 200 b II=300 C", "01 80 03 200 D", "02 80 03"
    )
    assert cause(terminus, "1-I", "3-II") is ConflictCause.POINTS


@pytest.mark.parametrize(("clear_m", "expected"), [(49, ConflictCause.EXIT_ZONE), (50, None)])
def test_a_route_to_an_inner_home_is_bound_by_its_exit_zone_alone(clear_m, expected):
    station = sketch(
        f"W1 2000 home:1> 200 a A=500 home:5> {clear_m + 50} X 200 b I=300 B", "W2 2000 home:3> 200 X 100 c II=300 C"
    )
    assert cause(station, "1-5", "3-II") is expected


def test_the_departure_that_continues_an_arrival_never_conflicts_with_it():
    station = sketch("W 2000 home:1> 300 a I=400 starter:Ie> 20 02 250 <home:2 2000 E", "02 200 B")
    assert station.table.routes["1-I"].settings[0].position != station.table.routes["I-2"].settings[0].position
    assert cause(station, "1-I", "I-2") is None


def test_converging_moves_are_let_off_when_all_four_conditions_hold():
    station = crossing_station()
    assert cause(station, "1-I", "2-II") is cause(station, "1-I", "II-2") is None


def test_converging_moves_need_the_station_to_be_authorised():
    station = crossing_station(converging_moves=False)
    assert cause(station, "1-I", "2-II") is cause(station, "1-I", "II-2") is ConflictCause.CONVERGENCE


def test_converging_moves_need_a_starter_of_the_tracks_own():
    station = sketch(
        "W 2000 home:1> 200 01 150 <starter:Iw I=400 b 400 02 200 <home:2 2000 E",
        "01 150 <starter:IIw II=400 starter:IIe> 400 02",
        converging_moves=True,
    )
    assert cause(station, "1-I", "II-2")
    assert cause(station, "1-II", "I-2") is None


def test_converging_moves_need_the_starter_to_be_announced():
    assert cause(crossing_station(signals={"1": {"coupled": False}}), "1-I", "II-2") is ConflictCause.CONVERGENCE


@pytest.mark.parametrize(
    ("clear_m", "least_m", "expected"),
    [(99, 100, ConflictCause.CONVERGENCE), (100, 100, None), (49, 50, ConflictCause.POINTS), (50, 50, None)],
)
def test_converging_moves_need_the_starter_far_enough_from_the_point(clear_m, least_m, expected):
    assert cause(crossing_station(clear_m, converging_min_m=least_m), "1-I", "II-2") is expected


@pytest.mark.parametrize(
    ("gradient", "eastbound", "westbound"),
    [
        (-6, None, None),
        (6, None, None),
        (-6.5, ConflictCause.CONVERGENCE, None),
        (6.5, None, ConflictCause.CONVERGENCE),
    ],
)
def test_converging_moves_are_barred_by_a_fall_and_never_by_a_rise(gradient, eastbound, westbound):
    station = crossing_station(gradient=gradient)
    assert (cause(station, "1-I", "II-2"), cause(station, "2-I", "II-1")) == (eastbound, westbound)
    assert cause(station, "1-I", "2-II") is (eastbound or westbound)


@pytest.mark.parametrize(("fall", "expected"), [(22.5, None), (23, ConflictCause.CONVERGENCE)])
def test_the_gradient_is_a_mean_weighted_by_length(fall, expected):
    station = crossing_station(tracks={"1-01": {"gradient_permille": -fall}})
    assert cause(station, "1-I", "II-2") is expected


def test_two_arrivals_that_converge_on_one_point_conflict():
    station = sketch(
        "W1 2000 home:1> 200 a I=400 starter:Ie> 200 02 200 <home:2 2000 E",
        "W2 2000 home:3> 200 b II=400 starter:IIe> 200 02",
    )
    assert cause(station, "1-I", "3-II") is ConflictCause.CONVERGENCE


@pytest.mark.parametrize(("trap_at_m", "expected"), [(49, None), (50, ConflictCause.CONVERGENCE)])
def test_only_points_locked_toward_a_dead_end_remove_the_convergence(trap_at_m, expected):
    station = sketch(
        f"W1 2000 home:1> 200 a I=400 starter:Ie> {trap_at_m} 03 200 X 200 <home:2 2000 E1",
        "W2 2000 home:3> 200 X 200 <home:4 2000 E2",
        "03 80 B",
    )
    assert cause(station, "1-I", "3-4") is expected


def test_an_arrival_converges_even_if_the_plan_names_no_receiving_track():
    station = sketch("W1 2000 home:1> 600 starter:P> 200 02 200 <home:2 2000 E", "W2 2000 home:3> 600 02")
    assert cause(station, "1-P", "3-2") is ConflictCause.CONVERGENCE


def test_a_shunt_is_locked_against_trains_and_other_shunts_but_not_the_one_that_continues_it():
    station = sketch(
        "W 2000 home:1> 300 a I=400 starter:Ie> 200 02 100 shunt:m3> 200 shunt-limit:L> 120 <home:2 2000 E",
        "B 200 shunt:m1> 80 02",
    )
    assert cause(station, "m1-m3", "1-I") is ConflictCause.CONVERGENCE
    assert cause(station, "m3-L", "I-2") is ConflictCause.TRACK
    assert cause(station, "m1-m3", "m3-L") is None
    assert {row["id"] for row in station.table.as_json()["shunt_routes"]} == {"m1-m3", "m3-L"}


def test_up_and_down_arrivals_do_not_converge_over_a_crossover_that_one_of_them_locks_normal():
    station = sketch(
        "W1 2000 home:1> 300 01a 200 k I=500 starter:Ie> 400 l 2000 E1",
        "W2 2000 m 400 01b 100 <starter:IIw II=500 n 400 <home:2 2000 E2",
        "01a 100 01b",
    )
    assert cause(station, "1-I", "2-II") is None
