"""Who answers for a condition that fails, and when: each limit from both sides."""

import pytest

from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import advise, demonstrate
from signalbox.training.lesson import load_lesson
from signalbox.training.playing import Player
from tests.story import Story

FORM = "m40 1 pass=1 on-sight=arrival"


def ordered_on_the_way():
    """The train passes signal 1 at 108.5 s."""
    return Story("campolieto").play("fault stuck 1", "train 1 from W", "lever 01 N", "lever 02 N", FORM)


@pytest.mark.parametrize(("news_s", "expected"), [(78, ["points-secured"]), (79, [])])
def test_news_counts_if_it_leaves_half_a_minute_before_the_signal(news_s, expected):
    story = ordered_on_the_way().play(f"wait {news_s}", "fault gaping 01", "wait 200")
    assert story.broken == expected
    assert story.hazards == [("open-points", expected[0] if expected else "hidden-fault")]


def test_withdrawing_is_enough_even_when_the_driver_cannot_stop():
    story = ordered_on_the_way().play("wait 70", "fault detection 01", "wait 37", "withdraw 1", "wait 100")
    assert (story.broken, any("Too late" in words for words in story.heard)) == ([], True)


@pytest.mark.parametrize(("pause_s", "expected"), [(59, []), (60, ["on-sight"])])
def test_a_second_form_mends_the_first_for_a_minute(campolieto, pause_s, expected):
    campolieto.play("fault stuck 1", "train 1 from W", "lever 01 N", "lever 02 N", "m40 1 pass=1")
    assert (campolieto.broken, campolieto.attempt.findings) == (["on-sight"], [])
    assert campolieto.play(f"wait {pause_s}", "m40 1 on-sight=arrival", "wait 200").broken == expected


def test_but_not_once_the_train_is_past_its_signal(campolieto):
    campolieto.play("fault stuck 1", "train 1 from W", "lever 01 N", "lever 02 N", "wait 200", "m40 1 pass=1")
    assert campolieto.play("wait 10", "m40 1 on-sight=arrival").broken == ["on-sight"]
    assert [finding.time_ms for finding in campolieto.attempt.findings if finding.rule.id == "on-sight"] == [200_000]


@pytest.mark.parametrize(("then", "expected"), [((), []), (("pull 1-I", "press 1-I"), ["link-missing"])])
def test_a_route_pressed_again_after_the_news_loses_its_grace(campolieto, then, expected):
    campolieto.play("press 1-I", "train 1 from W", "wait 20", "fault no-link 01", *then, "wait 120")
    assert campolieto.broken == expected


def test_an_order_over_points_dies_with_the_form_that_is_withdrawn(campolieto):
    campolieto.play("fault no-link 01", "train 1 from W", "m40 1 limit=01:60", "wait 200", "withdraw 1", "press 1-I")
    assert campolieto.play("wait 60").broken == ["link-missing"]


def test_a_train_that_is_turned_out_of_its_route_is_judged_on_the_road_that_it_takes():
    story = Story("montenovo").play("train 1 from E2", "lever 27 R", "lever 26 R", "wait 30")
    story.play("m40 1 pass=4 on-sight=arrival", "wait 40", "lever 27 N", "wait 200")
    assert story.hazards == [("wrong-points", "route-prepared")]


def test_a_driver_takes_his_orders_for_the_next_line_only_at_its_starter(borgoalto):
    borgoalto.play("train 1 from W1", "train 2 from W1", "wait 200", "m40 2 dispatch=7", "wait 300")
    assert (borgoalto.track("1") != borgoalto.track("2"), borgoalto.mishaps) == (True, [])


def test_a_clear_starter_is_for_the_first_of_two_trains_that_stand_before_it(campolieto):
    campolieto.play("train 1 on I facing ie", "train 2 on w4 facing iw length_m=40", "press I-2", "wait 1")
    assert campolieto.play("wait 2").railway.trains["2"].parked


def test_an_attendant_rings_when_his_points_fail():
    story = Story("pievelunga").play("attend 31", "wait 100", "fault gaping 31", "wait 1")
    assert "a blade stands open" in story.heard[-1]


@pytest.mark.parametrize(("seen", "hidden"), [("detection 01", "gaping 01"), ("occupied I", "vehicle I")])
def test_two_faults_that_look_alike_from_the_desk_get_the_same_advice_and_marks(seen, hidden):
    scene = ("train 1 from W", "lever 01 N", "lever 02 N", "wait 200")
    stories = [Story("campolieto").play(f"fault {fault}", *scene) for fault in (seen, hidden)]
    assert advise(stories[0].attempt) == advise(stories[1].attempt)
    assert stories[0].play(FORM).broken == stories[1].play(FORM).broken


@pytest.mark.parametrize("news", [("fault gaping 01",), ("fault vehicle I", "look I")])
def test_the_demonstrator_takes_back_an_order_that_has_failed(news):
    story = ordered_on_the_way().play(*news)
    demonstrate(story.attempt, 900_000, pace_ms=2000)
    assert ("withdraw 1" in story.attempt.script(), story.broken, story.hazards) == (True, [], [])


@pytest.mark.parametrize(("fault", "expected"), [("dark P103", []), ("occupied {}", ["line-clear"])])
def test_block_clear_must_be_true_at_a_block_signal_too(borgoalto, fault, expected):
    section = borgoalto.plant.signals.block_sections["P103"][2]
    borgoalto.play(f"fault {fault.format(min(section.circuits))}", "train 1 from W1", "wait 200")
    assert borgoalto.play("m40 1 pass=P103 on-sight=arrival block-clear").broken == expected


@pytest.mark.parametrize("forms", [("pass=11", "on-sight=arrival"), ("on-sight=arrival", "pass=11")])
def test_two_forms_serve_in_either_order_for_a_train_that_is_on_sight_already(forms):
    story = Story("montenovo").play("fault stuck 1", "fault stuck 11", "train 1 from W1", "press 1-11", "press 11-21")
    story.play("wait 200", FORM, "wait 300", *(f"m40 1 {form}" for form in forms), "wait 60")
    assert story.broken == []


def test_a_shunt_stops_clear_of_a_wagon_that_fouls_the_points_at_its_goal():
    story = Story("valdiferro").play("shunt W on 21c facing p02b vehicles=wagon short_m=8", "shunt M on I facing ie")
    story.play("request M to=21a short_m=5", "authorise M", "pass-shunt M", "wait 100")
    assert (story.hazards, story.shunt()) == ([], ("idle", "21a"))


def test_the_demonstrator_does_not_confirm_a_form_that_has_become_false(campolieto):
    campolieto.play("fault stuck Ie", "train 1 on I facing ie", "lever 02 N")
    campolieto.play("dictate 1 depart=Ie on-sight=departure block-clear", "train 2 from E", "wait 15")
    assert advise(campolieto.attempt).command.word == "withdraw"


def test_a_lever_that_is_thrown_the_other_way_is_no_hold():
    story = Story("pievelunga").play("train 1 on I facing ie", "lever 03 N", "press I-3", "wait 15", "unseal TlD Ie")
    assert story.play("key TlD Ie").broken == ["emergency-check"]
    assert story.play("lever 03 R").broken == ["emergency-check", "route-change"]


def test_a_signal_put_back_for_a_reason_explains_a_train_that_is_then_called_on_too_fast(campolieto):
    campolieto.play("press 1-I", "train 1 from W", "wait 20", 'say staff "Smoke by the line"', "wait 72", "key S 1")
    assert campolieto.play("key Tz 1", "wait 30").hazards == [("signal-at-danger", "hidden-fault")]


@pytest.mark.parametrize(("running_s", "expected"), [(60, []), (92, ["track-clear"])])
def test_a_signal_cleared_toward_an_obstacle_is_charged_once_its_train_cannot_stop(campolieto, running_s, expected):
    campolieto.play("obstacle load 11", "wait 1", "press 1-I", "train 1 from W", f"wait {running_s}", "call 1")
    assert campolieto.broken == expected


def test_an_order_to_check_line_points_does_not_cover_throwing_them_for_the_siding():
    story = Story("pievelunga").play("fault detection 31", "key Fd 31", "throw 31 R", "wait 100")
    story.play(
        "train 1 on 202 facing h3", "press 3-10", "wait 40", "m40 1 pass=3 on-sight=arrival block-clear check=31"
    )
    assert "line-points" in story.play("wait 60").broken


def test_a_withdrawal_that_comes_too_late_leaves_a_train_its_via_libera_by_dispatch(borgoalto):
    borgoalto.play("fault power", "train 1 from E2", "wait 400", "give-line E2 1", "wait 17", "withdraw 1", "wait 200")
    assert ("Too late" in " ".join(borgoalto.heard), borgoalto.hazards) == (True, [])


def test_wagons_put_down_in_front_of_a_running_train_are_nobody_s_fault():
    story = Story("pievelunga").play("train 1 on III facing iiiw", "press III-7").until_on("1", "106").play("wait 22")
    story.play("shunt W on 107 facing b102 vehicles=wagon short_m=8", "wait 60")
    assert ({cause for _, cause in story.hazards}, story.broken) == ({"hidden-fault"}, [])


@pytest.mark.parametrize(
    ("name", "seed", "script"),
    [
        ("shunt-over-crossing", 3100434, "wait 93; key Fd 01; throw 01 R; wait 43; agent-ahead M1; authorise M1"),
        (
            "loose-wagons",
            3100369,
            "authorise M1; press H2-scalo; wait 7; key CU; wait 20; unseal TlD H2; key TlD H2; press m4-magazzino",
        ),
    ],
)
def test_points_are_not_taken_from_a_shunt_that_no_signal_can_stop(name, seed, script):
    attempt = Attempt(load_lesson(name), seed)
    Player(attempt).play_through("\n".join([*script.split("; "), "wait 80"]))
    assert attempt.hazards()[0].cause == "route-change"
