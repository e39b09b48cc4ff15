"""A train that is longer than its track. At Campolieto, I holds 520 m and II 480 m."""

import pytest

from signalbox.railway.causes import RouteOfRunningTrain
from signalbox.training.demonstrator import demonstrate
from tests.story import Sketched, Story


def booked(length_m, **service):
    return Story("campolieto").book(number="1", length_m=length_m, **{"from": "W", "track": "II", "to": "E"} | service)


def findings(story):
    return [(found.rule.id, found.severity) for found in story.attempt.findings_so_far()]


@pytest.mark.parametrize(
    ("length_m", "steps", "charged"),
    [
        (500, ["press 1-II"], True),
        (480, ["press 1-II"], False),
        (500, ["announce 1 I", "press 1-I"], False),
        (500, ["shunt V on I facing ie vehicles=wagon", "press 1-II"], False),
        (560, ["press 1-II"], False),
    ],
    ids=["too short", "just fits", "the longer track", "the longer is taken", "none is long enough"],
)
def test_a_stopping_train_gets_a_track_that_holds_it_if_there_is_one(length_m, steps, charged):
    story = booked(length_m, depart="08:20").play(*steps, "wait 400")
    assert findings(story) == [("planned-track", "serious")] * charged


@pytest.mark.parametrize(("steps", "charged"), [(["press 1-II"], True), (["press 1-II", "press II-2"], False)])
def test_a_train_that_fits_nowhere_is_run_through(steps, charged):
    assert findings(booked(900).play(*steps, "wait 330")) == [("planned-track", "serious")] * charged


def test_the_demonstrator_takes_the_longer_track():
    story = booked(500, depart="08:08")
    demonstrate(story.attempt, 1_200_000)
    train = story.railway.trains["1"]
    assert (train.called_at, train.left_by, findings(story)) == (["I"], "E", [])


def test_the_demonstrator_keeps_a_train_that_fits_nowhere_outside_until_it_has_crossed_another():
    story = booked(900, track="I").book(number="2", track="II", to="W", at="08:01", **{"from": "E"})
    demonstrate(story.attempt, 1_500_000)
    assert ([train.left_by for train in story.railway.trains.values()], findings(story)) == (["E", "W"], [])


@pytest.mark.parametrize("length_m", [560, 700])
def test_the_demonstrator_sends_back_a_train_that_overhangs_its_starter(length_m):
    story = booked(length_m, track="I", depart="08:08", to="W")
    demonstrate(story.attempt, 1_800_000)
    assert (story.railway.trains["1"].left_by, findings(story), story.mishaps) == ("W", [], [])


@pytest.mark.parametrize(
    ("steps", "broken"),
    [
        (["lever 01 N", "m40 1 on-sight=departure block-clear"], []),
        (["m40 1 on-sight=departure block-clear"], ["route-prepared"]),
        (["lever 01 N", "fault block W", "m40 1 on-sight=departure block-clear"], ["line-clear"]),
    ],
)
def test_a_train_past_its_starter_leaves_on_a_form_with_its_points_held_and_via_libera(steps, broken):
    story = booked(560, track="I", depart="08:08", to="W").play("press 1-I", "wait 490", *steps, "start 1", "wait 60")
    assert (story.refusals, sorted(set(story.broken))) == ([], broken)


def test_a_train_past_its_starter_does_not_set_off_for_a_block_signal_that_is_clear():
    row = "W 2000 home:1> 200 a I=400 starter:Ie> 250 <home:2 1500 block:P> 1500 E"
    story = Sketched(row, ends={"E": {"block": "automatic"}}).play("train 1 on Ie-2 facing 2 length_m=500", "wait 30")
    assert story.stands_on("1") == "Ie-2"
    story.play("m40 1 on-sight=departure block-clear", "start 1", "wait 400")
    assert (story.railway.trains["1"].left_by, story.broken) == ("E", [])


@pytest.mark.parametrize("placed", ["train 2 on I facing iw", "shunt V on I facing iw vehicles=wagon"])
@pytest.mark.parametrize(("wait_s", "refused"), [(0, True), (70, True), (200, False)])
def test_nothing_is_placed_on_the_locked_route_of_a_running_train(placed, wait_s, refused):
    story = Story("campolieto").play("press 1-I", "wait 5", "train 1 from W", f"wait {wait_s}", placed)
    assert story.causes == [RouteOfRunningTrain("1-I", "1")] * refused
