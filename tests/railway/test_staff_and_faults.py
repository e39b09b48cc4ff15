import pytest

from tests.story import Story


@pytest.mark.parametrize(("fault", "report"), [("occupied", "The track is clear"), ("vehicle", "There are vehicles")])
def test_staff_take_time_to_tell_a_false_occupation_from_a_wagon(campolieto, fault, report):
    assert campolieto.play(f"fault {fault} 11", "look 11", "wait 49").heard == []
    assert report in campolieto.play("wait 22").heard[0]


@pytest.mark.parametrize(
    ("fault", "report"),
    [("detection", "they lie normal"), ("gaping", "stands open"), ("trailed", "trailed"), ("lock", "does not lock")],
)
def test_faults_that_look_alike_at_the_desk_differ_on_the_ground(campolieto, fault, report):
    campolieto.play(f"fault {fault} 01", "inspect 01", "wait 80")
    assert campolieto.detected("01") is None
    assert report in campolieto.heard[0]


def test_obstructed_points_fail_on_the_next_throw_and_can_go_back(campolieto):
    assert campolieto.play("fault obstructed 01").detected("01") == "N"
    assert campolieto.play("lever 01 R", "wait 10").detected("01") is None
    assert campolieto.play("lever 01 N", "unseal TcD 01", "key TcD 01", "wait 5").detected("01") == "N"


def test_a_failed_link_holds_the_signal_though_the_points_are_detected(campolieto):
    campolieto.play("fault link 01", "press 1-I", "wait 10")
    assert (campolieto.detected("01"), campolieto.aspects("1")) == ("N", "R")


def test_clamped_points_do_not_follow_their_machine_until_the_clamp_is_off(campolieto):
    assert campolieto.play("clamp 01 N", "wait 110", "lever 01 R", "wait 10").railway.field.lie("01") == "N"
    assert campolieto.play("unclamp 01", "wait 110").detected("01") == "R"


def test_staff_will_not_crank_points_against_a_locked_route(campolieto):
    assert campolieto.play("press 1-I", "clamp 01 R", "wait 200").aspects("1") == "G"


def test_hand_points_cannot_be_thrown_while_their_key_is_locked(sassoreto):
    assert sassoreto.play("throw 01 R", "wait 200").detected("01") == "N"


def test_the_key_of_line_points_stays_locked_while_a_train_has_the_line():
    story = Story("pievelunga").play("train 1 from R", "key Fd 31")
    assert (len(story.refusals), story.detected("31")) == (1, "N")


def test_an_intermittent_fault_comes_back_until_it_is_repaired(campolieto):
    campolieto.play("fault occupied 11 for=2 every=10", "wait 1")
    seen = [campolieto.play("wait 5").state["circuits"]["11"]["occupied"] for _ in range(4)]
    assert seen == [False, True, False, True]
    assert not campolieto.play("repair occupied 11", "wait 10").state["circuits"]["11"]["occupied"]


def test_maintenance_mends_only_what_has_shown(campolieto):
    campolieto.play("fault occupied 11", "fault stuck 2", "maintenance", "wait 900")
    assert list(campolieto.railway.field.faults) == [("stuck", "2")]
