import pytest

from signalbox.training.attempt import Attempt
from signalbox.training.playing import Player
from tests.layout.sketch import sketch
from tests.story import Story


def test_a_route_forms_in_visible_steps(campolieto):
    campolieto.play("press 1-II")
    seen = []
    for _ in range(80):
        step = (campolieto.state["routes"]["1-II"], campolieto.detected("01"))
        seen += [step] if step not in seen else []
        campolieto.play("wait 0.1")
    assert seen == [
        ("commanded", None),
        ("registered", None),
        ("path-locked", None),
        ("origin-locked", "R"),
        ("signal-clear", "R"),
    ]


@pytest.mark.parametrize(("first", "second"), [("1-I", "2-I"), ("2-I", "1-I"), ("1-I", "1-II"), ("I-2", "2-II")])
def test_of_two_conflicting_commands_in_one_instant_the_first_wins(campolieto, first, second):
    campolieto.play(f"press {first}", f"press {second}", "wait 10")
    assert campolieto.state["routes"] == {first: "signal-clear"}
    assert len(campolieto.refusals) == 1


def test_a_route_pulled_with_no_train_near_is_freed_at_once(campolieto):
    campolieto.play("press 1-I", "wait 10", "pull 1-I")
    assert (campolieto.aspects("1"), campolieto.locked) == ("R", set())


def test_a_route_pulled_in_front_of_a_train_holds_until_the_delay_ends(campolieto):
    campolieto.play("train 1 from W", "press 1-I", "wait 60", "pull 1-I", "wait 300")
    assert (campolieto.aspects("1"), campolieto.locked) == ("R", {"01", "02"})
    campolieto.play("unseal Tl 1", "key Tl 1", "wait 59.9")
    assert campolieto.locked == {"01", "02"}
    campolieto.play("wait 0.1")
    assert campolieto.locked == set()


def test_a_train_that_cannot_stop_keeps_its_route_in_spite_of_tl(campolieto):
    campolieto.play("train 1 from W", "press 1-I", "wait 95", "pull 1-I", "unseal Tl 1", "key Tl 1", "wait 8")
    assert campolieto.track("1") == "w3"
    assert campolieto.plant.routes["1-I"].free_at_ms is None


def test_a_starter_is_approach_locked_by_a_train_signalled_up_to_it(campolieto):
    campolieto.play("press 1-I", "press I-2", "train 1 from W", "wait 70", "pull I-2")
    assert campolieto.state["routes"]["I-2"] == "held"


def test_a_held_route_can_be_had_back(campolieto):
    campolieto.play("train 1 from W", "press 1-I", "wait 20", "pull 1-I", "press 1-I", "wait 2")
    assert campolieto.aspects("1") == "G"


def test_cancelling_one_route_leaves_what_another_holds(campolieto):
    campolieto.play("press 1-I", "press I-2", "wait 10", "pull I-2")
    assert campolieto.locked == {"01", "02"}
    campolieto.play("press I-2", "wait 10", "pull 1-I")
    assert campolieto.locked == {"02"}


def test_the_departure_takes_over_the_exit_zone_and_gives_it_back(borgoalto):
    borgoalto.play("press 1-III", "wait 10")
    assert borgoalto.detected("04b") == "N"
    for line, lie in (("press III-3", "R"), ("pull III-3", "N")):
        borgoalto.play(line)
        for _ in range(20):
            assert borgoalto.play("wait 0.5").aspects("1") != "R"
        assert borgoalto.detected("04b") == lie
        assert "04b" in borgoalto.locked


def test_sections_are_released_one_by_one_behind_the_train(borgoalto):
    borgoalto.play("press 1-I", "train 1 from W1 length_m=30").until_on("1", "14b")
    assert borgoalto.locked_circuits == {"14", "I"}
    assert "01a" not in borgoalto.locked


def test_rigid_release_frees_the_whole_route_at_once():
    story = Story("borgoalto", ("line_kmh = 140", 'line_kmh = 140\nrelease = "rigid"'))
    story.play("press 1-I", "train 1 from W1 length_m=30").until_on("1", "14b")
    assert story.locked_circuits == {"11", "12", "13", "14", "I"}
    assert story.play("wait 20").locked_circuits == set()


def test_the_exit_zone_is_held_until_the_train_has_stood_for_thirty_seconds(campolieto):
    campolieto.play("press 1-I", "train 1 from W").until(lambda: campolieto.stands_on("1") == "I")
    assert campolieto.play("wait 29.9", "press 2-II").locked == {"02"}
    assert len(campolieto.refusals) == 1
    assert campolieto.play("wait 0.1").locked == set()


@pytest.mark.parametrize("train", [(), ("train 1 from W", "wait 60")])
@pytest.mark.parametrize("circuit", ["11", "I", "12"])
def test_a_flickering_circuit_frees_nothing(campolieto, circuit, train):
    campolieto.play("press 1-I", "wait 10", *train, f"fault occupied {circuit}", "wait 1")
    assert campolieto.aspects("1") == "R"
    campolieto.play(f"repair occupied {circuit}", "wait 5")
    assert (campolieto.locked, campolieto.locked_circuits) == ({"01", "02"}, {"11", "I"})


def test_circuits_that_flicker_in_a_train_s_order_free_nothing_with_no_train_approaching(campolieto):
    campolieto.play("press 1-I", "wait 10", "fault occupied 11", "fault occupied I", "repair occupied 11", "wait 99")
    assert campolieto.locked == {"01", "02"}


def test_a_command_is_used_up_by_a_train_that_comes_in_on_an_order(campolieto):
    campolieto.play("fault occupied 11", "press 1-I", "train 1 from W", "lever 01 N", "lever 02 N", "wait 200")
    campolieto.play("m40 1 pass=1 on-sight=arrival", "wait 200")
    assert campolieto.state["routes"] == {}


def test_a_lever_moves_free_points_and_holds_them_against_a_route(campolieto):
    campolieto.play("lever 01 R", "wait 3.9")
    assert campolieto.detected("01") is None
    campolieto.play("wait 0.1", "press 1-I", "wait 10")
    assert (campolieto.detected("01"), campolieto.aspects("1"), len(campolieto.refusals)) == ("R", "R", 1)


def test_a_lever_turned_against_locked_points_never_moves_them(campolieto):
    campolieto.play("press 1-I", "wait 10", "lever 01 R", "wait 10")
    assert (campolieto.aspects("1"), campolieto.refusals) == ("G", ["Points 01 are locked by route 1-I."])
    assert campolieto.play("pull 1-I", "wait 10").detected("01") == "N"


def test_both_ends_of_a_crossover_follow_one_lever(borgoalto):
    borgoalto.play("lever 01b R", "wait 5")
    assert (borgoalto.detected("01a"), borgoalto.detected("01b")) == ("R", "R")


def test_lawful_converging_moves_keep_both_signals_clear():
    story = Story("campolieto", ("line_kmh = 100", "line_kmh = 100\nconverging_moves = true\nconverging_min_m = 50"))
    story.play("press 2-I", "press II-1", "train 1 on II facing iiw").until_on("1", "w3")
    assert (story.aspects("2"), story.refusals) == ("G", [])


def test_a_shunt_route_and_a_train_route_lock_each_other_out(borgoalto):
    borgoalto.play("press m9-I", "wait 10", "press 1-I", "press m1-I", "press m8-III", "wait 10")
    assert borgoalto.aspects("m9", "m8", "m1", "1") == "proceed proceed stop R"
    assert len(borgoalto.refusals) == 2


def test_a_route_waits_for_hand_points_and_then_keeps_their_key(sassoreto):
    assert sassoreto.play("press 1-II", "wait 200").aspects("1") == "R"
    sassoreto.play("key Fd 01", "throw 01 R", "wait 150", "key Fd 01")
    assert (sassoreto.aspects("1"), sassoreto.refusals) == ("R/G", ["Points 01 are locked by route 1-II."])


def test_a_signal_waits_for_its_crossing_to_shut(sassoreto):
    assert sassoreto.play("press 1-I", "wait 30").aspects("1") == "R"
    assert sassoreto.play("wait 3").aspects("1") == "G"
    assert sassoreto.play("fault barrier PL1").aspects("1") == "R"


def test_a_power_cut_darkens_everything_and_frees_nothing(campolieto):
    campolieto.play("press 1-I", "wait 10", "fault power", "wait 10")
    assert set(campolieto.state["signals"].values()) == {"dark"}
    campolieto.play("repair power", "wait 10")
    assert (campolieto.aspects("1"), campolieto.locked) == ("R", {"01", "02"})
    assert campolieto.play("press 1-I", "wait 2").aspects("1") == "G"


def test_a_departure_that_cannot_take_the_exit_zone_over_leaves_the_home_signal_clear_until_tbd_lets_it(borgoalto):
    borgoalto.play("fault occupied 27", "press 1-III", "wait 10", "press III-3", "wait 10")
    assert (borgoalto.aspects("1"), borgoalto.detected("04b")) == ("R/G", "N")
    borgoalto.play("unseal TbD 04", "key TbD 04", "wait 10")
    assert (borgoalto.aspects("1"), borgoalto.detected("04b"), borgoalto.refusals) == ("R/G", "R", [])


def test_a_stored_command_outlasts_the_train_ahead():
    layout = sketch(
        "W 1000 block:B> 1000 home:1> 600 home:3> 300 k I=500 starter:Ie> 300 <home:2 2000 E",
        ends={"W": {"block": "automatic"}},
    )
    player = Player(Attempt(layout))
    player.play_through("train 1 from W\ntrain 3 from W\npress 1-3\nwait 400\npress 1-3\npress 3-I\nwait 400")
    assert (player.refused, player.attempt.railway.trains["3"].body.head.edge.track) == ([], "1-3")


def test_a_common_starter_that_sticks_does_so_behind_the_train():
    story = Story("valdiferro").play("fault stays-clear Pe", "train 1 on II facing iie", "press II-2")
    assert story.until_on("1", "24a").plant.signals.left_clear == {}
    assert story.until_on("1", "23").aspects("Pe") == "R/V"
