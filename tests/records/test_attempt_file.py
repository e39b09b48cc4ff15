import json
from pathlib import Path

import pytest

from signalbox.files.errors import InputError
from signalbox.records.attempt_file import attempt_file, parse_attempt_file, receive
from signalbox.records.model import Remark, State
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from tests.records.attempts import LAWFUL, WITHOUT_SIGHT, played, recorded, remark, state_of


@pytest.fixture
def instructor(tmp_path):
    with Store(tmp_path / "instructor.sqlite") as opened:
        yield opened


def edited(content, **changes):
    return json.dumps(json.loads(content) | changes).encode()


def test_an_attempt_travels_whole_and_is_kept_once(store, instructor):
    row = recorded(store, LAWFUL, "D'Amico <b>")
    remark(store, row, Remark.BOOKMARK, 5000, "Here")
    for _ in range(2):
        entry = receive(instructor, parse_attempt_file(attempt_file(store, row), "file"))
    assert instructor.entries() == [entry] == [store.entry(row)._replace(claimed_score=100)]
    assert state_of(instructor.transcript(entry.id).replayed()) == state_of(played(LAWFUL))
    assert [note.words for note in instructor.annotations(entry.id)] == ["Here"]


def test_the_score_in_the_file_is_not_trusted(store, instructor):
    handed = parse_attempt_file(edited(attempt_file(store, recorded(store, WITHOUT_SIGHT)), score=100), "file")
    entry = receive(instructor, handed)
    assert (handed.file.claimed_score, entry.score, entry.passed) == (100, 0, False)


def test_nor_is_an_overruling(store, instructor):
    row = recorded(store, WITHOUT_SIGHT)
    remark(store, row, Remark.OVERRULED, store.findings(row)[0].key, "I forgive myself")
    entry = receive(instructor, parse_attempt_file(attempt_file(store, row), "file"))
    (note,) = instructor.annotations(entry.id)
    assert (entry.score, note.kind) == (0, Remark.COMMENT) and "I forgive myself" in note.words


def test_a_file_never_replaces_an_attempt_that_was_handed_in_before(store, instructor):
    content = attempt_file(store, recorded(store, WITHOUT_SIGHT))
    better = json.loads(attempt_file(store, recorded(store, LAWFUL)))["actions"]
    for version in (content, edited(content, actions=better)):
        receive(instructor, parse_attempt_file(version, "file"))
    assert [entry.score for entry in instructor.entries()] == [0, 100]


def test_the_finished_attempt_follows_one_that_was_handed_in_half_done(store, instructor):
    recorder = Recorder(store, store.profile_named("Anna"), played(LAWFUL, to_the_end=False))
    for until_ms in (0, 10**7):
        recorder.attempt.advance_to(until_ms)
        receive(instructor, parse_attempt_file(attempt_file(store, recorder.save()), "file"))
    assert [entry.state for entry in instructor.entries()] == [State.ABANDONED, State.FINISHED]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"format": 3}, "format 3, from a newer Signalbox"),
        ({"behaviour": 99}, "behaviour 99, by a newer Signalbox"),
        ({"behaviour": "2"}, "behaviour: is missing or damaged"),
        ({"score": 10**30}, "score: is missing or damaged"),
        ({"kind": "recipe"}, "not a Signalbox attempt"),
        ({"actions": [[5, "press nowhere"]]}, r'actions\[1\]: route "nowhere" is unknown'),
        ({"actions": [[5, "wait 9"]]}, "is not an action"),
        ({"actions": [[5, "maintenance"], [4, "maintenance"]]}, r"actions\[2\]: is out of order"),
        ({"actions": "press 1-I"}, "actions: is missing or damaged"),
        ({"reached_ms": 10**18}, "reached_ms: is missing or damaged"),
        ({"started_s": -(10**18)}, "started_s: is missing or damaged"),
        ({"trainee": " "}, "trainee: is missing or damaged"),
        ({"layout": "format = 1"}, "campolieto.toml"),
    ],
)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(store, changes, words):
    with pytest.raises(InputError, match=words) as refusal:
        parse_attempt_file(edited(attempt_file(store, recorded(store, LAWFUL)), **changes), "hers.attempt")
    assert refusal.value.source == "hers.attempt"


@pytest.mark.parametrize("content", [b"", b"[]", b"\xff\xfe\x00", b'{"kind": "signalbox-attempt", "form'])
def test_what_is_no_attempt_at_all_is_refused(content):
    with pytest.raises(InputError, match="not a Signalbox attempt"):
        parse_attempt_file(content, "file")


def test_the_layout_that_a_lesson_names_is_not_looked_for(store):
    content = attempt_file(store, recorded(store, LAWFUL))
    elsewhere = json.loads(content)["lesson"].replace('"campolieto"', json.dumps(str(Path("gone", "away.toml"))))
    assert parse_attempt_file(edited(content, lesson=elsewhere), "file").attempt.result().passed
