"""Every later version must open these. The fixtures are never made again: a new format gets new ones beside them."""

import shutil
from pathlib import Path

import pytest

from signalbox.records.account import AccountSource, StoredAttempt
from signalbox.records.attempt_file import NEWEST_FORMAT, open_attempt_file
from signalbox.records.model import Remark, State
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.training.modes import Mode
from signalbox.training.review.indications import PanelHistory
from tests.records.attempts import LAWFUL, recorded

FIXTURES = Path(__file__).parent / "fixtures"


@pytest.fixture
def old(tmp_path):
    with Store(Path(shutil.copy(FIXTURES / "format-1.sqlite", tmp_path))) as store:
        yield store


def test_the_present_formats_have_their_fixtures(store):
    (version,) = store.file.db.execute("PRAGMA user_version").fetchone()
    assert (FIXTURES / f"format-{version}.sqlite").is_file()
    assert (FIXTURES / f"format-{NEWEST_FORMAT}.attempt").is_file()


def test_an_old_store_comes_to_have_the_tables_of_a_new_one(old, store):
    assert sorted(old.file.db.schema.splitlines()) == sorted(store.file.db.schema.splitlines())


def test_a_store_of_format_1_keeps_its_results_and_annotations(old):
    assert [(e.trainee, e.lesson, e.assessed_score, e.score, e.passed, e.state) for e in old.entries()] == [
        ("D'Amico", "occupied", 100, 100, True, State.FINISHED),
        ("Niccolò", "occupied", 85, 100, True, State.FINISHED),
        ("D'Amico", "", 100, 100, False, State.OPEN),
    ]
    (exam,) = old.entries(session="3A")
    assert exam.circumstances.mode is Mode.EXAM
    assert [note.kind for note in old.annotations(exam.id)] == [Remark.OVERRULED, Remark.BOOKMARK, Remark.COMMENT]
    assert [(finding.key.rule, finding.overruled) for finding in old.findings(exam.id)] == [("on-sight", True)]


def test_its_attempts_replay_and_resume_and_it_takes_new_ones(old):
    lawful, exam, unfinished = old.entries()
    assert [old.transcript(entry.id).replayed().result().score for entry in (lawful, exam)] == [100, 85]
    recorder = Recorder.resume(old, unfinished.id)
    railway = recorder.attempt.railway
    assert railway.now_ms == 32_500 and railway.trains["2401"].present and railway.interlocking.broken_seals
    assert recorder.save() == unfinished.id
    assert old.entry(recorded(old, LAWFUL, "D'Amico")).profile == lawful.profile


def test_a_store_and_a_file_of_format_2_have_their_traces(tmp_path):
    with Store(Path(shutil.copy(FIXTURES / "format-2.sqlite", tmp_path))) as store:
        assert [(e.score, e.passed, e.behaviour) for e in store.entries()] == [
            (100, True, 2),
            (0, False, 2),
            (100, False, 2),
        ]
        account = StoredAttempt.read(store, store.entries()[1].id).account()
        assert Recorder.resume(store, store.entries()[2].id).attempt.now_ms == 32_500
    trace = account.trace
    assert account.source is AccountSource.TRACE
    assert trace == open_attempt_file(FIXTURES / "format-2.attempt").file.claimed_trace
    assert (trace.start_s, trace.movements[0].train, trace.result.findings[0].rule) == (28_800, "4107", "on-sight")
    assert trace.journal[0].words.it != trace.journal[0].words.en and list(trace.planned) == ["4107"]
    plant = PanelHistory(account.layout, trace.indications).at(100_000)
    assert (plant.occupied, plant.levers["01"], plant.routes["1-I"].pressed) == ({"10", "11"}, "N", True)


def test_an_attempt_file_of_format_1_is_marked_again():
    handed = open_attempt_file(FIXTURES / "format-1.attempt")
    result = handed.attempt.result()
    assert (handed.file.trainee, handed.file.claimed_score, result.score, result.rules.name) == (
        "Niccolò",
        100,
        85,
        "Scuola",
    )
    assert [finding.rule.id for finding in result.findings] == ["on-sight"] and len(handed.file.annotations) == 3
