import pytest

from signalbox.railway.field.motion import Motion
from tests.story import Story

BY_LEVERS = ("lever 01 N", "lever 02 N")


def test_a_train_runs_through_at_line_speed_and_leaves_nothing_locked(campolieto):
    campolieto.play("press 1-I", "press I-2", "wait 10", "train 1 from W")
    assert set(campolieto.speeds("1", 300).values()) == {100}
    assert (campolieto.trains, campolieto.locked_circuits, campolieto.broken) == ({}, set(), [])


def test_a_train_keeps_to_its_own_top_speed(campolieto):
    assert max(campolieto.play("train 1 from W kmh=45").speeds("1", 100).values()) == 45


def test_a_train_is_down_to_the_diverging_speed_at_the_signal(campolieto):
    top = campolieto.play("press 1-II", "wait 10", "train 1 from W").speeds("1", 300)
    assert (top["w1"], top["w3"], top["w5"], campolieto.stands_on("1")) == (100, 30, 30, "II")


@pytest.mark.parametrize(("setup", "said"), [((), "at danger"), (("press 1-I", "fault dark 1"), "dark")])
def test_a_held_driver_stops_short_and_telephones_once(campolieto, setup, said):
    campolieto.play(*setup, "train 1 from W").until(lambda: campolieto.stands_on("1") == "w2")
    assert campolieto.play("wait 59").heard == []
    assert [said in words for words in campolieto.play("wait 600").heard] == [True]


def test_a_signal_closed_in_the_driver_s_face_is_overrun(campolieto):
    campolieto.play("press 1-I", "train 1 from W", "wait 93", "key S 1", "wait 100")
    assert campolieto.stands_on("1") in ("w3", "w4")
    assert campolieto.heard == ["We could not stop, and are standing past signal 1."]
    assert campolieto.play("m40 1 pass=1 on-sight=arrival", "wait 200").stands_on("1") == "I"


def test_a_long_train_keeps_the_points_behind_it_occupied(campolieto):
    campolieto.play("press 1-I", "train 1 from W length_m=700", "wait 400")
    assert campolieto.state["circuits"]["11"] == {"occupied": True, "locked": True}
    assert campolieto.play("press I-2", "wait 400").state["routes"] == {}


def test_on_sight_a_driver_keeps_to_thirty_and_stops_short_of_a_wagon(campolieto):
    campolieto.play("fault vehicle I", "train 1 from W", *BY_LEVERS, "wait 200", "m40 1 pass=1 on-sight=arrival")
    assert max(campolieto.speeds("1", 200).values()) == 30
    assert (campolieto.stands_on("1"), campolieto.mishaps, campolieto.broken) == ("I", [], [])
    assert "vehicles on the track ahead" in campolieto.heard[-1]
    assert campolieto.railway.trains["1"].called_at == []
    assert campolieto.play("repair vehicle I", "wait 100").railway.trains["1"].called_at == ["I"]


def test_without_marcia_a_vista_he_hits_it(campolieto):
    campolieto.play("fault vehicle I", "train 1 from W", *BY_LEVERS, "wait 200", "m40 1 pass=1", "wait 200")
    assert campolieto.mishaps == ["COLLIDED"]


def test_marcia_a_vista_on_departure_ends_on_the_open_line(campolieto):
    campolieto.play("train 1 on I facing ie", "fault stuck Ie", "press I-2", "wait 5")
    top = campolieto.play("m40 1 depart=Ie on-sight=departure block-clear").speeds("1", 300)
    assert (top["e3"], top["e1"]) == (30, 100)


def test_open_facing_points_derail_a_train_even_on_sight(campolieto):
    campolieto.play("fault gaping 01", "train 1 from W", *BY_LEVERS, "m40 1 pass=1 on-sight=arrival", "wait 400")
    assert (campolieto.mishaps, campolieto.stands_on("1")) == (["DERAILED"], "w4")


def test_a_clamp_makes_them_safe(campolieto):
    campolieto.play("fault gaping 01", "train 1 from W", *BY_LEVERS, "clamp 01 N", "wait 120")
    campolieto.play("m40 1 pass=1 on-sight=arrival", "wait 400")
    assert (campolieto.mishaps, campolieto.stands_on("1"), campolieto.broken) == ([], "I", [])


def test_points_that_lie_against_a_train_are_trailed_and_lose_detection(campolieto):
    campolieto.play("train 1 on II facing iie", "m40 1 depart=IIe on-sight=departure block-clear", "wait 400")
    assert (campolieto.mishaps, campolieto.detected("02"), campolieto.trains) == (["TRAILED"], None, {})


def test_points_moved_under_a_train_derail_it(campolieto):
    campolieto.play("train 1 from W", "m40 1 pass=1 on-sight=arrival").until_on("1", "w4")
    assert campolieto.play("lever 01 R", "unseal TbD 01", "key TbD 01").mishaps == ["DERAILED"]


def test_a_departure_against_an_arriving_train_ends_head_on(campolieto):
    campolieto.play("train 1 on I facing ie", "train 2 from E", "m40 1 depart=Ie block-clear", "wait 400")
    assert (campolieto.mishaps, campolieto.stands_on("1"), campolieto.stands_on("2")) == (["COLLIDED"], "e2", "e2")


def test_a_train_sent_into_a_trap_hits_the_buffer(borgoalto):
    assert borgoalto.play("train 1 on III facing iiiw", "m40 1 depart=IIIw", "wait 100").mishaps == ["HIT_BUFFER"]


def test_under_a_flashing_light_the_driver_checks_each_points(campolieto):
    campolieto.play("fault gaping 01", "press 1-I", "train 1 from W", "wait 200", "key Tz 1", "wait 200")
    assert (campolieto.stands_on("1"), campolieto.mishaps) == ("w3", [])
    assert campolieto.play("clamp 01 N", "wait 300").stands_on("1") == "I"


def test_a_track_with_no_starter_is_left_on_the_dirigente_s_word_over_spring_points(sassoreto):
    sassoreto.play("train 1 on II facing iie", "ask-line E 1", "press II-2", "wait 100")
    assert sassoreto.stands_on("1") == "II"
    sassoreto.play("start 1", "wait 400")
    assert (sassoreto.trains, sassoreto.mishaps, sassoreto.broken, sassoreto.detected("02")) == ({}, [], [], "N")


def test_a_train_changes_ends_at_a_terminus():
    story = Story("portosereno").play("press 1-I", "train 1 from W1", "wait 500", "press I-2", "wait 500")
    assert (story.trains, story.mishaps, story.locked) == ({}, [], set())


@pytest.mark.parametrize(("order", "mishaps"), [("", ["OPEN_CROSSING"]), ("crossing=PL1", [])])
def test_an_open_crossing_is_entered_at_a_walk_only_on_an_order(sassoreto, order, mishaps):
    sassoreto.play(
        "train 1 from W", "block W consent", "wait 200", f"m40 1 pass=1 on-sight=arrival {order}", "wait 300"
    )
    assert (sassoreto.mishaps, sassoreto.stands_on("1")) == (mishaps, "I")


def test_a_train_passes_a_permissive_signal_on_an_order_and_stops_behind_the_one_ahead(borgoalto):
    borgoalto.play("train 1 from W1", "train 2 from W1", "wait 400", "m40 2 pass=P103 on-sight=arrival", "wait 400")
    assert (borgoalto.stands_on("2"), borgoalto.mishaps, borgoalto.broken) == ("105", [], [])


def test_a_train_is_not_placed_on_top_of_another(campolieto):
    campolieto.play("train 1 on I facing ie length_m=300", "train 2 on I facing iw length_m=300")
    assert (list(campolieto.trains), len(campolieto.refusals)) == (["1"], 1)


def test_an_idle_railway_has_no_next_event(campolieto):
    assert campolieto.play("train 1 from W", "wait 1000000000").railway.next_event_ms() is None


def test_rounding_never_leaves_a_train_creeping():
    assert Motion(0, 0, 0.3, -0.1, 0).at(2999)[1] > 0
    assert Motion(0, 0, 0.1 + 0.2, -0.1, 0).at(3000)[1] == 0
