"""Hazards are noted from what really happens, on both sides of each limit."""

import pytest

from signalbox.railway.events import Accident, Hazard
from tests.story import Story

AT_THE_HOME = ("train 1 from W", "wait 200")
AT_SPEED = ("train 1 from W", "press 1-I", "press I-2")
LONG_SHUNT = "shunt M on I facing iw vehicles=engine" + ",wagon" * 9
OVER_THE_ROAD = (LONG_SHUNT, "request M to=11a short_m=5", "wait 1", "agent-ahead M")
SHORT_LEG = ('to = "iiw", length_m = 105', 'to = "iiw", length_m = 10')


def hazards(story):
    noted = story.railway.journal.entries_of(Hazard)
    for time_ms, accident in story.railway.journal.entries_of(Accident):
        assert any(at_ms <= time_ms and accident.train in (h.mover, *h.others) for at_ms, h in noted)
    return [(h.kind, h.mover, *h.others, *(item.id for item in h.items)) for _, h in noted]


def test_a_signalled_train_meets_none():
    assert hazards(Story("campolieto").play(*AT_SPEED, "wait 300")) == []


def test_a_train_on_sight_stops_short_of_a_wagon():
    story = Story("campolieto").play("fault vehicle I", *AT_THE_HOME, "m40 1 pass=1 on-sight=arrival", "wait 200")
    assert (story.stands_on("1"), hazards(story)) == ("I", [])


def test_a_train_at_speed_cannot_and_its_collision_is_one_hazard():
    story = Story("campolieto").play("fault vehicle I", *AT_THE_HOME, "m40 1 pass=1", "wait 200")
    assert (story.mishaps, hazards(story)) == (["COLLIDED"], [("vehicles", "1", "I")])


def test_a_wagon_taken_away_at_the_last_moment_was_a_hazard_all_the_same():
    story = (
        Story("campolieto").play(*AT_SPEED).until_on("1", "w4").play("wait 3", "fault vehicle I", "repair vehicle I")
    )
    assert (story.play("wait 200").mishaps, hazards(story)) == ([], [("vehicles", "1", "I")])


@pytest.mark.parametrize(("orders", "noted"), [("", [("signal-at-danger", "1", "1")]), ("on-sight=arrival", [])])
def test_a_signal_at_danger_may_be_passed_at_30_and_no_more(orders, noted):
    story = Story("campolieto").play("train 1 from W", "wait 5", f"m40 1 pass=1 {orders}", "wait 250")
    assert (story.stands_on("1"), hazards(story)) == ("I", noted)


def test_open_blades_derail():
    story = Story("campolieto").play("fault gaping 01", *AT_THE_HOME, "m40 1 pass=1 on-sight=arrival", "wait 100")
    assert hazards(story) == [("open-points", "1", "01")]


def test_points_that_lie_the_other_way_are_trailed():
    story = Story("campolieto").play("train 1 on II facing iie", "m40 1 depart=IIe on-sight=departure", "wait 100")
    assert (story.mishaps, hazards(story)) == (["TRAILED"], [("wrong-points", "1", "02")])


def test_points_thrown_within_braking_distance_are_a_hazard_with_no_accident():
    story = Story("campolieto").play("train 1 from W", "wait 5", "m40 1 pass=1").until_on("1", "w2").play("wait 39")
    assert story.play("lever 01 R", "wait 100").mishaps == []
    assert ("points-moved", "1", "01") in hazards(story)
    assert ("points-too-fast", "1", "01") in hazards(story)


def test_points_thrown_beyond_a_signal_that_holds_the_train_are_none():
    story = Story("campolieto").play("train 1 from W").until_on("1", "w2").play("wait 39", "lever 01 R", "wait 100")
    assert hazards(story) == []


def test_a_train_turned_into_a_siding_has_met_wrong_points():
    story = Story("pievelunga").play("clamp 31 R", "train 1 on I facing ie", "wait 120", "press I-3", "press 3-10")
    story.play("wait 200", "m40 1 pass=3 on-sight=arrival", "wait 400")
    assert ("wrong-points", "1", "31") in hazards(story)


@pytest.mark.parametrize(("order", "noted"), [("", [("open-road", "1", "PL1")]), ("crossing=PL1", [])])
def test_an_open_road_may_be_crossed_at_a_walk(order, noted):
    story = Story("sassoreto").play("train 1 from W", "wait 20", "block W consent", "wait 300")
    story.play(f"m40 1 pass=1 on-sight=arrival {order}", "wait 250")
    assert (story.stands_on("1"), hazards(story)) == ("I", noted)


@pytest.mark.parametrize("after_s", [44, 200])
def test_barriers_do_not_lift_over_a_moving_shunt(after_s):
    story = Story("sassoreto").play(*OVER_THE_ROAD, "barriers PL1 shut", "wait 35", "authorise M", f"wait {after_s}")
    assert (story.play("barriers PL1 auto", "wait 30").mishaps, hazards(story)) == ([], [])


def test_coupling_is_no_hazard():
    story = Story("campolieto").play(
        "shunt V on I facing ie vehicles=wagon short_m=50", "shunt M on I facing ie short_m=150"
    )
    story.play("request M to=I couple", "wait 1", "authorise M", "wait 100")
    assert (len(story.railway.traffic.rakes), hazards(story)) == (1, [])


@pytest.mark.parametrize(("short_m", "mishaps", "noted"), [(1, ["COLLIDED"], 1), (25, [], 1), (40, [], 0)])
def test_vehicles_inside_the_traversa_limite_are_met_across_a_joint(short_m, mishaps, noted):
    story = Story("campolieto", SHORT_LEG).play(f"shunt V on II facing iiw vehicles=wagon short_m={short_m}")
    assert story.play(*AT_SPEED, "wait 200").mishaps == mishaps
    assert hazards(story) == [("vehicles", "1", "V", "01", "II")] * noted


def test_a_hazard_is_told_in_both_languages():
    story = Story("campolieto").play("fault gaping 01", *AT_THE_HOME, "m40 1 pass=1 on-sight=arrival", "wait 100")
    message = story.railway.journal.entries_of(Hazard)[0][1].message
    assert message.rendered("en") == "1 met blades that were not closed: points 01."
    assert message.rendered("it").startswith("1 ha incontrato aghi non accostati")
