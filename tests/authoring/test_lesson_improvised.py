from pathlib import Path

from signalbox.authoring.lesson.improvised import improvised_lesson
from signalbox.authoring.lesson.keys import written
from signalbox.authoring.lesson.rehearsal import rehearse
from signalbox.authoring.lesson.review import review
from signalbox.layout.loading import load_layout
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import lesson_on
from signalbox.training.playing import Player

LAYOUT = load_layout("campolieto")
BERTH = next(track for track in LAYOUT.plan.tracks.values() if track.receiving == "II")
THERE = f"on {BERTH.id} facing {BERTH.end}"
LESSON = """
format = 1
layout = "campolieto"
title = "Prova"
briefing = "Train 4107 is due at 08:01."
trains = [{ number = "4107", from = "W", at = "08:01" }]
faults = [{ kind = "occupied", target = "11" }]
"""


def improvise(*lines, attempt=None):
    attempt = attempt or Attempt(LAYOUT)
    Player(attempt).play_through("\n".join(lines))
    entries, notes = improvised_lesson(attempt, attempt.layout.id)
    lesson = review(entries, attempt.layout).lesson
    assert lesson
    return lesson, written(entries), list(map(str, notes))


def test_trains_go_where_they_went_and_faults_last_as_they_lasted():
    lesson, keys, notes = improvise(
        *("wait 20", "train 2401 from W length_m=90", "press 1-II", "when 2401 passes 1 fault stuck 2"),
        *("wait 40", "fault occupied 20", "wait 30.5", "repair occupied 20", "at 200 fault dark 2 for=10"),
        *("wait 250", "press II-2", "wait 300"),
    )
    assert keys["trains"] == [
        {"number": "2401", "from": "W", "at": "08:00:20", "track": "II", "depart": "08:05", "to": "E", "length_m": 90}
    ]
    assert sorted(keys["faults"], key=lambda fault: fault["kind"]) == [
        {"kind": "dark", "target": ["2"], "at": "08:03:20", "for_s": 10},
        {"kind": "occupied", "target": ["20"], "at": "08:01", "for_s": 30.5},
        {"kind": "stuck", "target": ["2"], "when": {"train": "2401", "passes": "1"}},
    ]
    assert keys["objectives"] == [{"kind": "leave", "train": "2401", "to": "E"}] and notes == []
    assert rehearse(lesson).passable


def test_what_a_lesson_cannot_hold_is_said_and_what_was_refused_is_dropped():
    _, keys, notes = improvise(
        *("train 1 from W", "train 1 from E", "wait 60", f"shunt M1 {THERE}", f"request M1 to={BERTH.id}"),
        *('say staff "Hello"', "fault vehicle 20", "wait 5", "repair vehicle 20", "post A points=01", "misread 1"),
        "when 1 passes 2 train 3 from E",
    )
    assert [train["from"] for train in keys["trains"]] == ["W"]
    assert keys["shunts"][0]["requests"] == [{"at": "08:01", "moves": [{"to": BERTH.id}]}]
    assert (keys["posts"], keys["misreads"]) == ([{"name": "A", "points": ["01"]}], ["1"])
    expected = ["Train 1 had not yet gone", "From the start, not from 08:01: M1", "put them in the briefing"]
    expected += ["only maintenance mends", "From the start", "From the start", "or an obstacle can wait"]
    assert all(words in note for words, note in zip(expected, notes, strict=True))


def test_a_number_used_twice_becomes_two_trains():
    run = ("train 7 from W", "press 1-I", "press I-2", "wait 500")
    _, keys, notes = improvise(*run, *run)
    assert [(train["number"], train["to"]) for train in keys["trains"]] == [("7", "E"), ("9", "E")]
    assert notes == ["The second train 7 is now 9."]


def test_additions_at_the_console_join_the_lesson_as_its_seed_had_varied_it():
    attempt = Attempt(lesson_on(LAYOUT, LESSON, Path("lesson")), seed=5)
    (train,) = attempt.lesson.entries.trains
    lesson, keys, notes = improvise(f"delay {train.number} 120", "wait 30", "repair occupied 11", attempt=attempt)
    assert (lesson.entries.trains[0].number, lesson.entries.trains[0].at) == (train.number, train.at + 120)
    assert keys["faults"] == [{"kind": "occupied", "target": ["11"], "for_s": 30}]
    assert lesson.briefing == attempt.lesson.briefing and len(notes) == 1


def test_of_the_station_s_timetable_only_the_trains_that_were_due_are_kept():
    lesson, _, notes = improvise("wait 400", "fault dark 1", attempt=Attempt(LAYOUT, with_timetable=True))
    left_out = len(LAYOUT.plan.timetable) - len(lesson.entries.trains)
    assert lesson.entries.trains and notes == [f"Trains of the timetable left out, as not yet due: {left_out}."]


def test_obstacles_and_gangs_are_kept_with_their_times():
    _, keys, _ = improvise("train 1 from W", "when 1 passes 1 obstacle load 20", "wait 60", "gang S circuit II")
    assert keys["obstacles"] == [{"kind": "load", "circuit": "20", "when": {"train": "1", "passes": "1"}}]
    assert keys["gangs"] == [{"name": "S", "circuit": "II", "at": "08:01"}]
