import re

import pytest

from signalbox.authoring.lesson import adding
from signalbox.authoring.lesson.changing import move, remove, set_key, set_keys
from signalbox.authoring.lesson.document import LessonDocument
from signalbox.authoring.lesson.keys import written
from signalbox.authoring.lesson.offers import track_words
from signalbox.authoring.lesson.rehearsal import Cancelled, rehearse, seeds_for
from signalbox.authoring.lesson.review import review
from signalbox.authoring.refusal import Refused
from signalbox.layout.loading import load_layout
from signalbox.rules.settings import parse_rule_settings
from signalbox.shipped import shipped_files
from signalbox.training.variation import varied

LAYOUT = load_layout("campolieto")
BERTH = next(track for track in LAYOUT.plan.tracks.values() if track.receiving == "I")
THROUGH = {"number": "4107", "from": "W", "at": "08:00:10", "track": "I", "to": "E"}
LEAVE = {"kind": "leave", "train": "4107", "to": "E"}


def entries(station="campolieto", **keys):
    return set_keys(LessonDocument.blank(shipped_files("layouts")[station]).entries, (), start="08:00", **keys)


def rehearsed(**keys):
    return rehearse(review(entries(**keys), LAYOUT).lesson)


def snags(rehearsal):
    return [(snag.time, snag.place, str(snag.message)) for snag in rehearsal.runs[-1].snags]


@pytest.mark.parametrize("station", shipped_files("layouts"))
def test_what_the_add_buttons_give_is_a_sound_lesson_on_any_station(station):
    lesson, layout = entries(station), load_layout(station)
    for add in (adding.add_train, adding.add_train, adding.add_fault, adding.add_post, adding.add_shunt):
        lesson, place = add(lesson, layout)
    lesson, place = adding.add_request(lesson, layout, place)
    lesson = adding.propose_objectives(adding.add_move(lesson, layout, place)[0])
    assert [remark.key for remark in review(lesson, layout).remarks] == ["briefing"]
    assert [aim.kind for aim in lesson.objectives][2:] == ["shunt"]


def test_what_names_a_train_follows_it():
    fault = {"kind": "dark", "target": "2", "when": {"train": "4107", "passes": "1"}}
    aims = [LEAVE, {"kind": "arrive", "train": "4107", "track": "I"}]
    lesson = entries(trains=[THROUGH, THROUGH | {"number": "2"}], faults=[fault], objectives=aims, misreads=["4107"])
    for key, value in (("number", "9"), ("track", "II")):
        lesson = set_key(lesson, LAYOUT, ("trains", 0), key, value)
    assert [(aim.train, aim.track) for aim in lesson.objectives] == [("9", None), ("9", "II")]
    assert (lesson.faults[0].when.train, lesson.misreads) == ("9", ["9"])
    with pytest.raises(Refused, match="already a train"):
        set_key(lesson, LAYOUT, ("trains", 0), "number", "2")
    lesson = remove(lesson, ("trains", 0))
    assert (lesson.objectives, lesson.misreads) == ([], [])
    assert next((remark.place, remark.key) for remark in review(lesson, LAYOUT).remarks) == (("faults", 0), "when")


def test_an_objective_keeps_to_its_requests_as_they_are_moved_and_removed():
    requests = [{"moves": [{"to": BERTH.id, "drop": number}]} for number in range(3)]
    shunt = {"name": "M1", "on": BERTH.id, "facing": BERTH.end, "requests": requests}
    lesson = entries(shunts=[shunt], objectives=[{"kind": "shunt", "shunt": "M1", "requests": [1, 3]}])
    lesson = move(lesson, ("shunts", 0, "requests", 0), 1)
    assert lesson.objectives[0].requests == [2, 3]
    assert remove(lesson, ("shunts", 0, "requests", 1)).objectives[0].requests == [2]
    with pytest.raises(Refused, match="at least one move"):
        remove(lesson, ("shunts", 0, "requests", 1, "moves", 0))


def test_keys_that_exclude_each_other_give_way():
    lesson = entries(trains=[THROUGH], faults=[{"kind": "occupied", "target": "11", "at": "08:01", "for_s": 5}])
    standing = set_key(lesson, LAYOUT, ("trains", 0), "on", BERTH.id)
    assert {"from", "at"}.isdisjoint(written(standing.trains[0])) and review(standing, LAYOUT).lesson
    for key, value in (("when", {"train": "4107", "passes": "1"}), ("kind", "vehicle"), ("kind", "power")):
        lesson = set_key(lesson, LAYOUT, ("faults", 0), key, value)
        assert review(lesson, LAYOUT).lesson


def test_oversights_are_warned_of():
    trains = [THROUGH | {"at": "09:00", "depart": "08:05", "length_m": 2000}]
    found = review(entries(trains=trains, title="", briefing={"it": "Ciao"}), LAYOUT)
    assert found.lesson
    assert [remark.key for remark in found.remarks] == ["at", "length_m", "depart", "title", "objectives", "briefing"]


def test_a_sound_lesson_is_passed_in_every_variation_with_each_of_its_faults():
    faults = [{"kind": "occupied", "target": ["11", "12", "I", "10", "20"]}]
    lesson = review(entries(trains=[THROUGH], faults=faults, objectives=[LEAVE]), LAYOUT).lesson
    assert {varied(lesson, seed).entries.faults[0].target[0] for seed in seeds_for(lesson)} == set(faults[0]["target"])
    shares = []
    rehearsal = rehearse(lesson, progress=shares.append)
    assert rehearsal.passable and not rehearsal.warnings and "on-sight" in rehearsal.rules
    assert shares == sorted(shares) and shares[-1] > 0.9


def test_a_blocked_train_is_named_with_where_and_since_when_it_stood():
    wagons = {"name": "carri", "on": BERTH.id, "facing": BERTH.end, "vehicles": ["wagon"]}
    aim = {"kind": "arrive", "train": "4107", "track": "I"}
    rehearsal = rehearsed(trains=[THROUGH | {"to": None}], shunts=[wagons], objectives=[aim])
    time, place, words = next(snag for snag in snags(rehearsal) if snag[1])
    assert not rehearsal.passable and place == ("objectives", 0) and "08:01" < time < "08:05"
    assert "Train 4107 stood at signal 1 until the end. Every track that would do is taken" in words


def test_a_lesson_that_is_too_short_says_how_long_it_must_be():
    (_, _, why), (_, _, advice) = snags(rehearsed(trains=[THROUGH], objectives=[LEAVE], duration_min=1))
    assert "still running when the lesson ended" in why
    minutes = int(advice.split()[-2])
    assert rehearsed(trains=[THROUGH], objectives=[LEAVE], duration_min=minutes, jitter_s=0).passable
    assert not rehearsed(trains=[THROUGH], objectives=[LEAVE], duration_min=minutes - 1).passable


@pytest.mark.parametrize(
    ("train", "aim", "why"),
    [
        ({"at": "09:00"}, {}, "is not due until after the end"),
        ({"to": None}, {}, "Its timetable ends it here"),
        ({"depart": "09:00"}, {}, "Its departure time comes after the end"),
        ({}, {"by": "08:01"}, "It was done, but not by then"),
        ({}, {"to": "W"}, "left by line end E without doing so"),
    ],
)
def test_the_check_says_why_an_objective_cannot_be_met(train, aim, why):
    rehearsal = rehearsed(trains=[THROUGH | train], objectives=[LEAVE | aim])
    assert not rehearsal.passable and why in snags(rehearsal)[0][2]


def test_a_request_that_must_be_refused_cannot_be_an_objective():
    lesson, place = adding.add_shunt(entries(), LAYOUT)
    lesson, place = adding.add_request(lesson, LAYOUT, place)
    lesson = adding.propose_objectives(set_keys(lesson, place, conditions=["no-beacon"]))
    assert "Request 1 had to be refused" in snags(rehearse(review(lesson, LAYOUT).lesson))[0][2]
    assert rehearse(review(set_keys(lesson, ("objectives", 0), requests=[]), LAYOUT).lesson).passable


def test_it_warns_when_doing_nothing_passes_or_a_fault_never_shows():
    rehearsal = rehearsed(trains=[THROUGH], faults=[{"kind": "stuck", "target": "2"}])
    assert rehearsal.passable
    idle, unseen = map(str, (warning.message for warning in rehearsal.warnings))
    assert "does nothing at all passes" in idle and "signal 2 never showed" in unseen


def test_it_is_marked_by_the_settings_in_force_and_can_be_cancelled():
    lesson = review(entries(trains=[THROUGH]), LAYOUT).lesson
    strict = parse_rule_settings('format = 1\nname = "x"\n[severities]\nroute-timely = "critical"')
    assert not rehearse(lesson, strict).warnings
    with pytest.raises(Cancelled):
        rehearse(lesson, cancelled=lambda: True)


@pytest.mark.parametrize("station", ["campolieto", "montenovo"])
def test_each_track_has_words_of_its_own_which_are_not_its_id(station):
    layout = load_layout(station)
    words = [str(track_words(layout, name)) for name in layout.plan.tracks if not layout.plan.is_slip_link(name)]
    assert len(set(words)) == len(words)
    assert all(re.fullmatch(r"(track|circuit) [^(,]+(, part \d+ of \d+ \(\d+ m\))?", each) for each in words)
