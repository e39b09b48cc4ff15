"""What frees a route, and what must not."""

import pytest

from tests.story import Sketched, Story


def there_and_back():
    """The path runs over circuit A, then B, then A again."""
    shared = {"circuit": "A"}
    return Sketched("W 2000 home:1> 100 a 100 b 100 c 100 d I=500 B", tracks={"1-a": shared, "b-c": shared})


@pytest.mark.parametrize("length_m", [20, 150, 350])
def test_a_path_that_comes_back_to_a_circuit_is_freed_behind_any_train(length_m):
    story = there_and_back().play("press 1-I", f"train 1 from W length_m={length_m}", "wait 400")
    assert (story.stands_on("1"), story.state["routes"]) == ("d-B", {})


def test_a_fault_further_on_does_not_free_such_a_path_before_its_train():
    story = there_and_back().play("press 1-I", "train 1 from W length_m=20").until_on("1", "a-b")
    story.play("fault occupied c-d").until_on("1", "b-c").play("wait 2")
    assert {"A", "c-d", "d-B"} <= story.locked_circuits


def test_a_flicker_does_not_free_a_route_of_one_circuit_to_a_buffer():
    story = Sketched("W 2000 home:1> I=500 B").play("press 1-I", "train 1 from W", "wait 60")
    assert story.play("fault occupied 1-B", "repair occupied 1-B").locked_circuits == {"1-B"}


def test_another_movement_is_not_taken_for_the_route_s_own():
    story = Story("montenovo").play("press m1-m7", "press m18-m22", "wait 10")
    story.play("shunt A on deposito1 facing m1", "shunt B on I facing iw", "fault occupied 136")
    story.play("request A to=171b under-way").until(lambda: "171" in story.plant.wires.occupied)
    assert "136" in story.play("repair occupied 136").locked_circuits


def test_vehicles_that_move_off_do_not_free_the_shunt_route_that_led_up_to_them():
    story = Sketched("A 200 shunt:m1> 100 shunt:m3> 300 B")
    story.play("shunt X on m1-m3 facing m3", "shunt Y on A-m1 facing m1", "press m1-m3", "press m3-m3-B", "wait 5")
    story.play("request X to=m3-B under-way", "wait 120")
    assert ("m1-m3" in story.plant.wires.occupied, story.aspects("m1")) == (False, "proceed")


def test_a_route_whose_exit_zone_has_ended_cannot_be_had_back_after_a_power_cut(campolieto):
    campolieto.play("press 1-I", "train 1 from W", "wait 90", "fault power", "wait 60", "m40 1 pass=1 on-sight=arrival")
    campolieto.until_on("1", "I").play("repair power", "wait 200")
    campolieto.play("press I-2", "wait 400", "press 1-I", "wait 10")
    assert (campolieto.trains, campolieto.aspects("1"), campolieto.locked) == ({}, "R", {"01"})


def test_a_block_consent_lapses_in_a_power_cut(sassoreto):
    assert sassoreto.play("press I-1", "block W ask", "wait 40").aspects("Iw") == "V"
    assert sassoreto.play("fault power", "wait 600", "repair power", "press I-1", "wait 60").aspects("Iw") == "R"
    assert sassoreto.play("block W ask", "wait 2").aspects("Iw") == "V"


def test_the_line_keeps_its_direction_for_a_departure_whose_consent_has_lapsed(sassoreto):
    sassoreto.play("train 1 on I facing iw", "press I-1", "block W ask").until_on("1", "11b")
    assert sassoreto.play("fault power", "repair power").plant.block.direction("W") == "out"


def test_a_crossing_on_the_receiving_track_stays_shut_while_the_train_is_on_its_circuit():
    story = Sketched("W 2000 home:1> 200 a I=500 B", crossings={"PL": {"track": "a-B", "at_m": 300}})
    story.play("press 1-I", "train 1 from W length_m=50").until(lambda: story.trains and story.stands_on("1") == "a-B")
    assert (story.mishaps, story.plant.crossings.called) == ([], {"PL"})
    assert (story.play("wait 31").plant.routes, story.plant.crossings.called) == ({}, {"PL"})


def test_an_exit_zone_turned_by_a_departure_is_proved_clear_the_way_it_lies():
    story = Sketched("W 2000 home:1> 300 a I=400 starter:Ie> 30 02 250 <home:2 2000 E", "02 80 B")
    assert story.play("fault occupied 02-2", "press 1-I", "wait 10").aspects("1") != "R"
    assert story.play("press I-2", "wait 10").aspects("1") == "R"
    assert story.play("repair occupied 02-2", "wait 10").aspects("1") != "R"
