import pytest

from tests.story import Story


def held(story):
    return story.play("fault stuck 1", "train 1 from W", "press 1-I", "wait 200")


def test_a_dictated_form_binds_only_once_its_read_back_is_confirmed(campolieto):
    held(campolieto).play("dictate 1 pass=1 on-sight=arrival", "confirm 1", "wait 100")
    assert (campolieto.stands_on("1"), len(campolieto.refusals)) == ("w2", 1)
    assert (campolieto.play("confirm 1", "wait 200").stands_on("1"), campolieto.broken) == ("I", [])


def test_a_driver_who_is_taking_a_form_down_does_not_ring_for_orders(campolieto):
    campolieto.play("train 1 from W", "wait 1", "dictate 1 pass=1 on-sight=arrival", "wait 600")
    assert not any("What are our orders?" in words for words in campolieto.heard)
    assert "What are our orders?" in campolieto.play("withdraw 1", "wait 100").heard[-1]


@pytest.mark.parametrize(("answer", "expected"), [((), ["on-sight"]), (("correct 1", "wait 15"), [])])
def test_a_misread_form_must_be_caught(campolieto, answer, expected):
    held(campolieto).play("misread 1", "dictate 1 pass=1 on-sight=arrival", "wait 15")
    assert "marcia a vista" not in campolieto.heard[-1]
    assert campolieto.play(*answer, "confirm 1").broken == expected


def test_staff_who_misread_go_to_the_wrong_points(campolieto):
    assert list(campolieto.play("misread staff", "clamp 01 N", "wait 110").railway.field.clamps) == ["02"]


def test_a_misread_via_libera_is_for_another_train(sassoreto):
    sassoreto.play("train 4101 on I facing ie", "misread E", "ask-line E 4101", "wait 11")
    assert sassoreto.heard[-1].endswith("Via libera treno 4110")
    assert sassoreto.play("press I-2", "wait 60").broken == ["line-clear"]


def test_telephone_block_from_the_failure_to_the_restoration(campolieto):
    campolieto.play("fault block W", "train 1 from W", "train 2 from W", "press 1-I", "give-line W 1", "wait 300")
    campolieto.play("arrived W 1", "wait 1", "repair block W", "wait 1")
    said = [(dispatch.sent, dispatch.formula, dispatch.train) for dispatch in campolieto.railway.dispatches]
    assert said == [
        (False, "block-out", ""),
        (False, "ask-line", "1"),
        (True, "give-line", "1"),
        (False, "ask-arrived", "1"),
        (True, "arrived", "1"),
        (False, "ask-line", "2"),
        (False, "block-restored", ""),
    ]
    assert [dispatch.our_number for dispatch in campolieto.railway.dispatches] == list(range(1, 8))
    assert (campolieto.track("2"), campolieto.broken) == ("w1", [])


def test_a_post_works_its_own_signal_and_refuses_a_doubtful_route(campolieto):
    campolieto.play("post B points=02 signals=2", "press 2-I", "fault gaping 02", "ask-route B 2-I", "wait 31")
    assert (len(campolieto.refusals), "cannot confirm" in campolieto.heard[-1]) == (1, True)
    assert campolieto.play("repair gaping 02", "order-signal B 2-I", "wait 15").aspects("2") == "G"


def test_staging_can_wait_for_a_time_or_a_train(campolieto):
    campolieto.play("train 1 from W", "at 20 fault dark 2", "when 1 passes Avv1 fault dark 1", "wait 19.9")
    assert campolieto.aspects("1", "2") == "R R"
    assert campolieto.play("wait 0.1").aspects("1", "2") == "R dark"
    assert campolieto.until_on("1", "w2").aspects("1") == "dark"


def test_a_delayed_train_enters_and_leaves_later(campolieto):
    campolieto.book(number="1", at="08:01", depart="08:07", to="E", **{"from": "W"})
    assert campolieto.play("delay 1 120", "wait 179", "press 1-I", "press I-2").trains == {}
    assert campolieto.play("wait 200", "delay 1 60", "wait 100").stands_on("1") == "I"
    assert campolieto.play("wait 5").stands_on("1") is None


def test_a_neighbour_holds_its_train_for_one_that_has_only_a_block_signal_before_it():
    story = Story("montenovo").play("train 1 on IV facing ive", "fault occupied 144", "press IV-4", "wait 10")
    story.play("m40 1 depart=IVe on-sight=departure block-clear", "wait 5", "train 2 from E2", "wait 400")
    assert list(story.trains) == ["1"]


def test_a_train_let_in_off_the_illegal_track_still_makes_its_stop(borgoalto):
    borgoalto.book(number="1", track="II", **{"from": "W2"}).play("give-wrong-line W2 1", "wait 200")
    borgoalto.play("lever 01 N", "lever 03 N", "m40 1 on-sight=arrival", "start 1", "wait 900")
    assert (borgoalto.stands_on("1"), borgoalto.broken) == ("II", [])


def test_a_neighbour_gives_no_via_libera_for_a_train_that_goes_elsewhere(sassoreto):
    sassoreto.book(number="1", on="I", facing="ie", depart="08:01", to="E").play("ask-line W 1", "wait 20")
    assert (sassoreto.refusals, sassoreto.railway.dispatches) == (["Train 1 is not going to Pian del Lago."], [])
