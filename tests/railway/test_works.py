"""Obstacles, gangs and rallentamenti: what happens on the ground, and how it is marked."""

import pytest

from signalbox.files.errors import InputError
from signalbox.railway.events import WorksDone
from signalbox.railway.shunting.rolling import Rolling
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import demonstrate
from signalbox.training.lesson import lesson_on, load_lesson
from signalbox.training.playing import Player
from signalbox.training.review.tracer import trace_of
from tests.story import Story

LEAVING = "train 1 on I facing ie; press I-2; wait 30"
SHUNTING = "shunt M on III facing iiie; request M to=asta; wait 1"


def told(scene, name="campolieto"):
    return Story(name).play(*scene.split(";"))


def test_an_obstacle_shows_on_no_circuit_and_a_look_finds_it():
    story = told("obstacle lorry I; press 1-I; look I; wait 80")
    assert story.aspects("1") != story.aspects("2")
    assert story.heard == ["Emergency! There is a lorry on circuit I.", "There is a lorry on circuit I."]


def test_a_train_at_speed_strikes_it_and_the_desk_answers_for_that():
    story = told(f"{LEAVING}; obstacle person LE; wait 200")
    assert (story.mishaps, story.hazards) == (["STRUCK"], [("obstacle", "stop-at-once")])
    assert any("has struck" in line.words.en for line in trace_of(story.attempt).journal)


def test_one_that_comes_too_late_for_anyone_costs_nothing():
    story = told(LEAVING).until_on("1", "e1").play("wait 15", "obstacle person LE", "wait 100")
    assert (story.mishaps, story.hazards, story.broken) == (["STRUCK"], [("obstacle", "hidden-fault")], [])


def test_one_behind_the_train_is_neither_struck_nor_a_reason_to_stop():
    story = told(LEAVING).until_on("1", "e1").play("wait 35", "obstacle person LE", "wait 100")
    assert (story.mishaps, story.broken, story.railway.trains["1"].left_by) == ([], [], "E")


def test_a_slow_train_stops_short_and_goes_on_once_it_is_cleared():
    story = told("obstacle person II; wait 1; train 1 from W; press 1-II; wait 300")
    assert story.heard[-1] == "We have stopped on circuit II: there is a person ahead."
    assert (story.broken, story.hazards, story.railway.trains["1"].called_at) == (["track-clear"], [], [])
    assert story.play("clear-away II", "wait 240").railway.trains["1"].called_at == ["II"]


def test_a_stopped_train_stays_under_a_clear_signal_until_it_is_told_to_go_on():
    story = told("train 1 from W; press 1-I; wait 30; stop-all; wait 170")
    assert (story.stands_on("1"), story.broken) == ("w1", [])
    assert story.play("wait 60").broken == ["route-timely"]
    assert story.play("go-on 1", "wait 200").stands_on("1") == "I"


def test_going_on_is_no_leave_to_pass_a_signal_that_was_put_back_meanwhile():
    story = told("train 1 from W; press 1-I; wait 60; stop 1; pull 1-I; wait 40; go-on 1; wait 150")
    assert (story.stands_on("1"), story.hazards, story.broken) == ("w2", [], [])


@pytest.mark.parametrize(
    ("scene", "broken"),
    [
        ("train 1 from W; press 1-I; wait 5; obstacle load I; wait 20; key CU; wait 160", []),
        ("train 1 from W; press 1-I; wait 5; obstacle load II; wait 200", []),
        ("train 1 from W; obstacle load 12; wait 1; press 1-I; wait 200", ["track-clear"]),
        ("train 1 from W; obstacle load I; wait 1; press 1-I; wait 20; pull 1-I; wait 160", []),
        (f"{LEAVING}; obstacle person LE; stop 1; wait 90; go-on 1", ["stop-at-once"]),
        (f"{LEAVING}; obstacle person LE; stop 1; clear-away LE; wait 170; go-on 1; wait 200", []),
        ("obstacle load LW; wait 90; train 1 from W", ["stop-at-once"]),
        ("obstacle load LW; line-blocked W; wait 90; train 1 from W; wait 100", []),
        ("obstacle load LW; line-blocked W; line-free W", ["track-clear"]),
        (
            "obstacle load I; train 1 from W; wait 200; lever 01 N; lever 02 N; m40 1 pass=1 on-sight=arrival",
            ["form-needless", "track-clear"],
        ),
        (f"{LEAVING}; slowdown LE 30; wait 200", ["slowdown-notified"]),
        (f"{LEAVING}; slowdown LE 30; wait 20; stop 1; wait 90; m40 1 slow=LE:30; go-on 1; wait 400", []),
        (f"{LEAVING}; slowdown LW 30; wait 200", []),
        (f"{LEAVING}; m40 1 slow=LE:30", ["form-needless"]),
        ("slowdown 11 30; train 1 from W; press 1-I; wait 70; m40 1 slow=11:30; wait 200", []),
        ("slowdown 11 30; train 1 from W; press 1-I; wait 92; m40 1 slow=11:30; wait 200", ["slowdown-notified"]),
        ("gang S circuit I; train 1 from W; press 1-I; wait 10; grant-works S", ["works-protected"]),
        ("gang S circuit II; train 1 from W; press 1-I; wait 10; grant-works S; wait 200", []),
        ("gang S circuit I; train 1 on I facing ie; grant-works S", ["works-protected"]),
        ("gang S circuit I; shunt W on I facing ie vehicles=wagon; grant-works S", []),
        ("gang S line E; line-blocked E; grant-works S; wait 290; line-free E", ["works-protected"]),
        ("gang S line E; line-blocked E; grant-works S; wait 301; line-free E", []),
    ],
)
def test_what_is_charged(scene, broken):
    story = told(scene)
    assert (story.refusals, story.broken) == ([], broken)


def test_an_obstacle_past_the_first_block_section_bars_a_departure():
    story = told("train 1 on I facing ie", "borgoalto")
    plan, line = story.attempt.layout.plan, story.attempt.layout.table.lines["E1"]
    story.play(f"obstacle lorry {plan.circuit(line.edges[-1])}", "wait 1", "press I-3", "wait 40")
    assert story.broken == ["track-clear"]


@pytest.mark.parametrize(("word", "stays"), [("stop-shunt M", True), ("stop-all", True), ("suspend M", False)])
def test_a_shunt_that_is_stopped_does_not_finish_its_run(word, stays):
    story = told(f"{SHUNTING}; authorise M; press m10-asta; wait 15; {word}; wait 200", "borgoalto")
    assert story.shunt()[0] == ("suspended" if stays else "idle")
    assert (story.shunt()[1] != "asta") == stays


def test_a_shunt_is_not_sent_toward_an_obstacle_though_it_runs_on_sight():
    story = told(SHUNTING, "borgoalto")
    circuit = story.attempt.layout.plan.tracks["asta"].circuit
    before = story.attempt.layout.plan.circuit(story.railway.shunts["M"].stages()[0].run.edges[-2])
    assert before != circuit
    story.play(f"obstacle person {before}", "wait 1", "authorise M", "press m10-asta", "wait 200")
    assert (story.broken, story.mishaps) == (["track-clear"], [])


def test_wagons_that_are_already_loose_strike_it_through_no_fault_of_the_desk_s():
    attempt = Attempt(load_lesson("loose-wagons"))
    shunt = attempt.railway.shunts["M1"]
    while not isinstance(shunt.driving, Rolling) or shunt.rake.at_rest:
        demonstrate(attempt, attempt.now_ms + 1000)
    circuit = attempt.layout.plan.circuit(shunt.driving.run.edges[-2])
    Player(attempt).play_through(f"obstacle person {circuit}\nstop-all\nwait 200")
    assert ([(each.hazard.kind, each.cause) for each in attempt.hazards()], attempt.findings) == (
        [("obstacle", "hidden-fault")],
        [],
    )


def test_a_gang_that_is_recalled_gives_the_track_back_and_asks_for_the_rest():
    story = told("gang S circuit II minutes=6; grant-works S; wait 60; recall-works S; wait 121")
    assert [(dispatch.sent, dispatch.words) for dispatch in story.railway.dispatches] == [
        (False, "Chiedo interruzione cdb II per 6 minuti"),
        (True, "Concedo interruzione cdb II per 6 minuti"),
        (False, "Uomini e attrezzi fuori dal binario. Nulla osta riattivazione cdb II"),
        (False, "Chiedo interruzione cdb II per 3 minuti"),
    ]
    story.play("wait 300", "grant-works S", "wait 200")
    assert [time_ms for time_ms, _ in story.railway.journal.entries_of(WorksDone)] == [661_000]


def test_a_train_sent_into_a_gang_is_a_hazard_of_the_desk_s_making():
    story = told(
        "gang S circuit LE; line-blocked E; grant-works S; train 1 on I facing ie; wait 1; press I-2; wait 200"
    )
    assert story.hazards == [("gang", "works-protected")]


def test_a_driver_keeps_to_his_m3_until_his_tail_is_past_even_if_his_orders_are_withdrawn():
    story = told("slowdown 20 40; train 1 on I facing ie; m40 1 slow=20:40; withdraw 1; press I-2").until_on("1", "e2")
    assert story.speeds("1", 115) == {"e2": 40, "e1": 40}
    assert (story.speeds("1", 40)["e1"] > 60, story.hazards) == (True, [])


def test_a_train_that_was_not_told_is_a_hazard_unless_the_news_came_too_late():
    assert told(f"slowdown LE 30; wait 60; {LEAVING}; wait 200").hazards == [("slowdown", "slowdown-notified")]
    story = told(LEAVING).until_on("1", "e1").play("slowdown LE 30", "wait 100")
    assert (story.hazards, story.broken) == ([("slowdown", "hidden-fault")], [])


def test_the_next_station_tells_its_own_trains_of_a_rallentamento_on_its_line():
    story = told("slowdown LW 50; wait 100; train 1 from W")
    assert (story.speeds("1", 60), story.hazards, story.broken) == ({"w1": 50}, [], [])


def test_words_that_do_not_fit_are_refused():
    story = told(
        "stop-all; train 1 on I facing ie; go-on 1; gang S circuit II; gang S line W; recall-works S;"
        "obstacle load II; obstacle person II"
    )
    assert story.refusals == [
        "No train is here, and no manovra is at work.",
        "Train 1 has not been told to stop.",
        "There is already a gang S.",
        "Gang S is waiting beside the track.",
        "There is already an obstacle on circuit II.",
    ]


def test_the_demonstrator_takes_over_a_train_that_holds_a_form_toward_an_obstacle():
    story = told("fault stuck 1; train 1 from W; wait 200; press 1-I; wait 5; m40 1 pass=1 on-sight=arrival")
    story.play("obstacle lorry I")
    demonstrate(story.attempt, 900_000)
    assert (story.broken, story.hazards) == ([], [])
    assert story.railway.trains["1"].called_at or story.railway.trains["1"].left_by


@pytest.mark.parametrize(
    ("new", "cause"),
    [('line = "E"\ncircuit = "I"', "but not both"), ("", "but not both"), ('line = "X"', "line end")],
)
def test_a_lesson_s_gang_needs_one_place_that_exists(new, cause, tmp_path):
    lesson = load_lesson("gang-on-the-line")
    with pytest.raises(InputError, match=cause):
        lesson_on(lesson.layout, lesson.content.replace('line = "E"', new), tmp_path)
