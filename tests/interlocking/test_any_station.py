"""The plant on stations that are drawn otherwise than the shipped ones."""

import pytest

from signalbox.files.errors import InputError
from signalbox.layout.geometry.board import lay_out_board
from signalbox.layout.siting.warnings import siting_warnings
from signalbox.layout.table.conflicts import ConflictCause
from signalbox.layout.table.route import Role
from tests.layout import odd_stations as odd
from tests.layout.sketch import cause, needs, sketch
from tests.story import Sketched, Story


def warned(layout):
    return [f"{warning.rule} {warning.item}" for warning in siting_warnings(layout)]


def shut(story, crossing="PL1"):
    return story.state["crossings"][crossing]["shut"]


def test_barriers_stay_down_over_a_train_whose_route_is_freed_and_rise_once_it_has_gone():
    story = Story("sassoreto").play(
        "train 1 from W length_m=580", "wait 20", "block W consent", "press 1-I", "wait 400"
    )
    story.play("unseal Tl 1", "key Tl 1", "wait 100")
    assert (story.plant.routes, shut(story)) == ({}, True)
    story.play("m40 1 depart=Ie on-sight=departure crossing=PL2", "wait 600")
    assert not shut(story)


@pytest.mark.parametrize(("track", "held"), [("1-2", True), ("3-4", True), ("2-E1", False)])
def test_the_lever_lets_up_no_barriers_over_wagons_on_any_track_of_the_road(track, held):
    story = Sketched(odd.road_over_two_tracks()).play("barriers PL1 shut", "wait 40")
    story.play(f"shunt V on {track} facing {track.split('-')[1]} vehicles=wagon", "barriers PL1 auto", "wait 5")
    assert shut(story) is held


def test_vehicles_do_not_bring_down_barriers_that_are_up():
    assert not shut(Story("sassoreto").play("fault vehicle 11", "wait 60"))


@pytest.mark.parametrize("route", ["1-2", "4-3"])
def test_either_track_s_signal_waits_for_the_whole_road(route):
    story = Sketched(odd.road_over_two_tracks()).play(f"press {route}", "wait 25")
    assert (story.aspects(route[0]), story.play("wait 10").aspects(route[0])) == ("R", "V")


def test_a_road_stays_shut_until_the_last_route_over_it_has_gone():
    story = Sketched(odd.road_over_two_tracks()).play("press 1-2", "press 4-3", "wait 40", "pull 1-2", "wait 5")
    assert (shut(story), shut(story.play("pull 4-3", "wait 1"))) == (True, False)


def test_a_road_over_two_tracks_is_drawn_as_one_with_one_name():
    board = lay_out_board(odd.road_over_two_tracks())
    (road,) = board.roads
    assert road.footprint.box.top < board.nodes["1"][1] < board.nodes["3"][1] < road.footprint.box.bottom
    assert [label.words for label in board.labels].count("PL1") == 1


@pytest.mark.parametrize(
    ("site", "why"),
    [
        ({"track": "nowhere"}, "nowhere"),
        ({"track": "1-2"}, "crosses track 1-2 already"),
        ({"track": "3-4", "at_m": 401}, "past the end"),
    ],
)
def test_a_further_track_of_a_road_is_checked_as_the_first_is(site, why):
    with pytest.raises(InputError, match=why):
        odd.double_line(crossings={"PL1": {"track": "1-2", "also": [site]}})


@pytest.mark.parametrize(("at_m", "km", "alike"), [(200, "", True), (310, "", False), (310, "3+100", True)])
def test_two_crossings_that_look_like_one_road_get_a_warning_and_work_as_before(at_m, km, alike):
    layout = odd.road_in_halves(at_m, km)
    assert warned(layout) == ["one-road PL2"] * alike
    assert Sketched(layout).play("press 1-2", "wait 5").plant.crossings.called == {"PL1"}


@pytest.mark.parametrize("shared", [True, False])
def test_routes_that_share_only_a_circuit_conflict_and_are_warned_of(shared):
    layout = odd.crossover(shared)
    assert cause(layout, "1-2", "4-3") is (ConflictCause.CIRCUIT if shared else None)
    assert warned(layout) == ["shared-circuit A"] * shared
    story = Sketched(layout).play("press 1-2", "press 4-3", "wait 10")
    assert story.aspects("1", "4") == ("V R" if shared else "V V")


def test_a_shunt_route_conflicts_with_a_train_s_over_the_same_circuit():
    both = {"circuit": "A"}
    layout = sketch(
        "W 2000 home:1> 400 <home:2 2000 E", "B 100 shunt:m> 100 c 100 C", tracks={"1-2": both, "m-c": both}
    )
    assert cause(layout, "1-2", "m-c-C") is ConflictCause.CIRCUIT


def test_two_lines_on_one_circuit_are_warned_of():
    assert warned(odd.double_line(tracks={"W1-1": {"circuit": "L"}, "W2-3": {"circuit": "L"}})) == ["shared-circuit L"]


@pytest.mark.parametrize("mark", ["b", "<starter:b"])
@pytest.mark.parametrize("metres", [49, 50])
def test_a_joint_or_starter_stands_outside_the_traversa_limite(mark, metres):
    found = [each for each in warned(odd.two_platforms(metres, mark)) if each.startswith("joint")]
    assert found == ["joint-clearance 01"] * (metres < 50)


def test_a_leg_with_a_circuit_of_its_own_has_its_joint_at_the_points():
    assert "joint-clearance X" in warned(sketch("W1 2000 home:1> 200 X 200 <home:2 2000 E1", "B 200 X 200 C"))


@pytest.mark.parametrize(
    ("length_m", "service", "too_long"),
    [
        (300, {"from": "W", "track": "II"}, False),
        (301, {"from": "W", "track": "II"}, True),
        (301, {"from": "W", "track": "II", "to": "W"}, False),
        (301, {"on": "b-C", "facing": "C"}, True),
    ],
)
def test_a_train_that_is_to_stand_on_a_shorter_track_is_warned_of(length_m, service, too_long):
    layout = odd.two_platforms(timetable=[{"number": "7", "length_m": length_m, **service}])
    assert warned(layout) == ["train-length 7"] * too_long


@pytest.mark.parametrize(("line_m", "coupled"), [(1400, {}), (3000, {"coupled": True})])
@pytest.mark.parametrize("wait_s", [1, 15, 35])
def test_a_route_is_held_for_a_train_that_the_last_place_s_starter_told_it_was_clear(line_m, coupled, wait_s):
    story = Sketched(odd.two_places(line_m, **coupled)).play("press B1-II", "press I-A2", "wait 6")
    assert story.aspects("Ie") == "V"
    story.play("train 1 on a-Ie facing Ie", f"wait {wait_s}", "pull B1-II", "wait 2")
    assert "B1-II" in story.plant.routes


def test_it_is_freed_at_once_while_that_starter_holds_the_train():
    story = Sketched(odd.two_places()).play("press B1-II", "train 1 on a-Ie facing Ie", "wait 6", "pull B1-II")
    assert story.plant.routes == {}


def test_a_train_is_approaching_from_a_distant_however_far_out():
    layout = sketch("W 900 a 300 distant:D> 900 b 2500 home:1> 300 c I=400 B")
    assert layout.table.routes["1-I"].approach == {"a-D", "D-b", "b-1"}


@pytest.mark.parametrize("levers", [{}, {"01": "a", "04": "a", "02": "b", "03": "b"}])
def test_the_two_directions_of_a_scissors_diagonal_want_the_other_one_normal(levers):
    layout = odd.scissors(points={points: {"lever": lever} for points, lever in levers.items()})
    assert (needs(layout, "1-4", Role.FLANK), needs(layout, "4-1", Role.FLANK)) == ("02N 03N", "02N 03N")


@pytest.mark.parametrize(("length_m", "mishaps"), [(370, []), (390, ["COLLIDED"]), (500, ["COLLIDED"])])
def test_a_train_that_is_longer_than_a_loop_runs_into_its_own_tail(length_m, mishaps):
    story = Sketched(odd.balloon()).play(f"train 1 from W length_m={length_m}", "wait 300")
    assert story.play("m40 1 pass=1 on-sight=arrival", "wait 200").mishaps == mishaps


@pytest.mark.parametrize(("short_m", "mishaps"), [(10, ["COLLIDED"]), (60, [])])
def test_vehicles_that_come_up_beside_others_touch_them_before_the_points(short_m, mishaps):
    story = Sketched(odd.two_platforms(5)).play(f"shunt V on b-C facing b vehicles=wagon short_m={short_m}")
    story.play("train 1 on a-B facing a", "press I-1").until(lambda: story.mishaps or story.track("1") == "1-01")
    assert (story.mishaps, story.track("1") == "1-01") == (mishaps, not mishaps)
