from functools import partial

import pytest

from signalbox.layout.loading import load_layout
from signalbox.rules.settings import parse_rule_settings
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.demonstrator import advise, demonstrate
from signalbox.training.drills import generate_drill
from signalbox.training.lesson import load_lesson
from signalbox.training.playing import Player
from tests.story import Story, station


def lesson_after(name, *lines, **options):
    attempt = Attempt(load_lesson(name), **options)
    Player(attempt).play_through("\n".join(lines))
    return attempt


@pytest.mark.parametrize("name", shipped_files("layouts"))
def test_it_works_each_station_s_whole_timetable_without_a_finding(name):
    attempt = Attempt(station(name), with_timetable=True)
    demonstrate(attempt, 85 * 60_000)
    late = [t.number for t in attempt.railway.trains.values() if t.left_by != t.service.to or t.rake is None]
    assert (late, [str(finding.message) for finding in attempt.findings], attempt.result().accidents) == ([], [], ())


@pytest.mark.parametrize(
    "muddle",
    [
        ("press 1-II", "lever 02 R", "wait 30"),
        ("press I-1", "wait 100"),
        ("lever 02 R", "wait 200"),
        ("press 1-I", "unseal Tb 1", "key Tb 1", "wait 200", "pull 1-I"),
        ("clamp 02 R", "wait 200"),
        ("wait 200", "lever 01 N", "lever 02 N", "misread 4107", "dictate 4107 pass=1 on-sight=arrival"),
    ],
)
def test_it_takes_over_from_a_muddle(muddle):
    attempt = lesson_after("occupied-circuit", *muddle)
    demonstrate(attempt)
    assert (attempt.result().score, attempt.result().passed) == (100, True)


def test_it_takes_back_a_wrong_route_that_the_driver_has_not_yet_seen():
    attempt = lesson_after("first-arrival", "wait 11", "press 1-II")
    demonstrate(attempt)
    assert (attempt.result().score, attempt.result().passed) == (100, True)


def test_a_hint_gives_what_is_wrong_the_rule_and_the_control():
    advice = advise(lesson_after("occupied-circuit", "press 1-I", "lever 01 N", "lever 02 N", "look 11", "wait 200"))
    assert "Circuit 11 shows occupied" in str(advice.situation)
    assert (advice.rule.id, "marcia a vista on the arrival route" in str(advice.action)) == ("on-sight", True)


@pytest.mark.parametrize(
    ("name", "scene"),
    [
        ("campolieto", ("train 1 from W", "fault power")),
        ("campolieto", ("train 1 from W", "fault vehicle I")),
        ("campolieto", ("train 1 from W", "fault obstructed 01", "fault vehicle II")),
        ("campolieto", ("train 1 from W", "press 1-I", "wait 93", "fault occupied I")),
        ("campolieto", ("train 1 from W", "fault occupied 11 for=3 every=25")),
        ("campolieto", ("train 1 from W", "train 2 from E", "fault block W", "fault block E")),
        ("campolieto", ("fault no-link 01", "fault gaping 01", "train 1 from W")),
        ("campolieto", ("fault no-link 01", "train 1 from W", "press 1-I", "wait 10", "fault gaping 01")),
        ("borgoalto", ("train 1 from W2",)),
        ("borgoalto", ("train 1 from W1", "fault dark P101", "fault occupied 203")),
        ("pievelunga", ("train 1 from R", "fault gaping 31", "fault occupied 203")),
        ("valdiferro", ("train 1 on II facing iie", "fault stays-clear Pe")),
    ],
)
def test_it_gets_trains_through_improvised_trouble(name, scene):
    story = Story(name).play(*scene)
    demonstrate(story.attempt, pace_ms=2000)
    assert (story.trains, story.broken, story.mishaps, story.refusals) == ({}, [], [], [])
    assert all(train.left_by for train in story.railway.trains.values())


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", ["outside/drain.toml", "examples/valmora.toml"])
def test_it_runs_a_station_that_others_drew(shared, name, seed):
    path = str(shared / name)
    assert generate_drill(load_layout(path), path, seed).result.score == 100


def test_a_fault_that_makes_an_objective_impossible_does_not_fail_the_trainee():
    paperwork = ("register circuit 11", "register circuit I", "maintenance", "wait 900")
    in_class = partial(lesson_after, "occupied-circuit", instructed=True)
    assert in_class("fault vehicle I", *paperwork).result().passed
    assert not in_class("fault stuck 2", *paperwork).result().passed
    assert not in_class(*paperwork[:3], "wait 880", "fault vehicle I", "wait 20").result().passed


def test_the_same_fault_in_her_own_script_excuses_nothing():
    result = lesson_after("occupied-circuit", "fault vehicle I", "wait 900").result()
    assert (result.scene_changed, result.passed, result.score) == (True, False, 0)


def test_a_school_s_settings_change_the_marks():
    def score(settings):
        rules = parse_rule_settings(f'format = 1\nname = "Scuola"\n{settings}')
        script = ("lever 01 N", "lever 02 N", "wait 200", "m40 4107 pass=1 on-sight=arrival", "wait 900")
        return lesson_after("occupied-circuit", *script, rules=rules).result().score

    settings = ("", 'off = ["seal-recorded"]', '[severities]\nseal-recorded = "Serious"', "[figures]\nminor_cost = 2")
    assert [score(setting) for setting in settings] == [95, 100, 85, 98]


def test_hints_lead_through_a_read_back_that_is_wrong_the_first_time():
    attempt = lesson_after("misread-order")
    while not attempt.finished:
        command = advise(attempt).command
        attempt.execute(command) if command else attempt.advance_to(attempt.now_ms + 5000)
    assert [word in attempt.script() for word in ("dictate", "correct", "confirm")] == [True] * 3
    assert (attempt.result().score, attempt.result().passed) == (100, True)


def test_a_shunt_on_the_train_s_only_track_is_let_finish_while_the_train_stands():
    story = Story("campolieto").play("fault vehicle II", "look II", "wait 80", "shunt M on I facing ie")
    story.play("request M to=e3 to=I under-way", "train 1 from W")
    demonstrate(story.attempt, 900_000)
    assert (story.attempt.script().count("suspend"), story.shunt()[0], story.broken) == (1, "idle", [])


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        (("press 1-I", "wait 30", "key S 1"), "its signal was put to danger"),
        (("press 1-I", "wait 30", "pull 1-I"), "It was cancelled, but is still locked"),
        (("wait 30", "lever 01 N", "key Tm 1"), "A key has locked it"),
        (("press 1-II", "wait 30"), "not the one that train"),
        (("press 1-II", "wait 30", "pull 1-II"), "Tl waits until the train has stopped"),
    ],
)
def test_a_hint_about_a_route_that_is_lit_already_says_why(steps, reason):
    assert reason in str(advise(lesson_after("first-arrival", *steps)).situation)


def test_no_button_or_lever_is_asked_for_once_tb_has_locked_the_route():
    attempt = lesson_after("occupied-circuit", "wait 200", "unseal Tb 1", "key Tb 1")
    demonstrate(attempt)
    assert ["press" in attempt.script(), "lever" in attempt.script(), attempt.result().score] == [False, False, 100]


def test_it_dictates_to_a_train_that_is_moving():
    attempt = lesson_after("missing-collegamento")
    demonstrate(attempt)
    assert ["m40" in attempt.script(), "confirm" in attempt.script(), attempt.result().score] == [False, True, 100]


@pytest.mark.parametrize("faults", [("link 04",), ("no-link 02a", "gaping 02a")])
def test_it_sees_a_shunt_past_each_signal_of_a_route_that_cannot_be_trusted(faults):
    story = Story("valdiferro").play(*(f"fault {fault}" for fault in faults), "shunt M on asta facing n2")
    demonstrate(story.play("request M to=II").attempt, 600_000)
    assert (story.shunt(), story.broken, story.mishaps) == (("idle", "II"), [], [])
