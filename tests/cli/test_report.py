import json

import pytest
from click.testing import CliRunner
from openpyxl import load_workbook

from signalbox.cli import main
from signalbox.records.attempt_file import attempt_file
from signalbox.records.location import store_path
from signalbox.records.store import Store
from tests.records.attempts import LAWFUL, LESSON, WITHOUT_SIGHT

FIXED_KEYS = ("trainee", "lesson", "score", "passed")


def signalbox(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False)


def reported(*arguments):
    return [tuple(row[key] for key in FIXED_KEYS) for row in json.loads(signalbox(*arguments, "--json").stdout)]


@pytest.fixture
def grade(tmp_path):
    def run(script, *options):
        (tmp_path / "occupied.toml").write_text(LESSON, encoding="utf-8")
        (tmp_path / "script.txt").write_text(script, encoding="utf-8")
        return signalbox("grade", tmp_path / "occupied.toml", tmp_path / "script.txt", *options)

    return run


@pytest.fixture
def two_attempts(grade):
    grade(LAWFUL, "--trainee", "D'Amico")
    grade(WITHOUT_SIGHT, "--trainee", "=1+1")


def test_grading_records_nothing_unless_a_trainee_is_named(grade):
    assert grade(LAWFUL).exit_code == 0
    assert reported("report") == [] and "No attempt" in signalbox("report").stdout
    assert not store_path().exists()


@pytest.mark.parametrize("language", ["en", "it"])
def test_the_report_has_an_entry_for_each_attempt_under_the_same_keys_in_each_language(two_attempts, language):
    assert reported("--language", language, "report") == [
        ("D'Amico", "occupied", 100, True),
        ("=1+1", "occupied", 0, False),
    ]
    table = signalbox("--language", language, "report", "--csv").stdout_bytes.decode("utf-8-sig").splitlines()
    assert [line.split(";")[:4] for line in table] == [
        list(FIXED_KEYS),
        ["D'Amico", "occupied", "100", "true"],
        ["'=1+1", "occupied", "0", "false"],
    ]


def test_marking_afresh_is_shown_beside_the_mark_and_changes_none(two_attempts):
    with Store() as store:
        store.file.db.execute("UPDATE attempts SET score = 90, passed = 1")
        store.file.db.execute("UPDATE actions SET line = 'whistle' WHERE attempt = 1")
    before, rows = reported("report"), json.loads(signalbox("report", "--afresh", "--json").stdout)
    assert [(row["score"], row["afresh_score"], row["afresh_passed"]) for row in rows] == [
        (90, None, None),
        (90, 0, False),
    ]
    assert "Passed  (afresh: 0, Not passed)" in signalbox("report", "--afresh").stdout
    assert reported("report") == before and "afresh" not in signalbox("report", "--json").stdout


def test_a_file_is_reported_beside_the_score_that_it_claims(two_attempts, tmp_path):
    with Store() as store:
        content = json.loads(attempt_file(store, store.entries()[1].id)) | {"score": 100}
    (tmp_path / "hers.attempt").write_text(json.dumps(content), encoding="utf-8")
    assert "0  Not passed  (the file claimed 100)" in signalbox("report", tmp_path / "hers.attempt").stdout


def test_one_trainee_s_report_for_a_person_and_as_a_workbook(two_attempts, tmp_path):
    (line,) = signalbox("report", "--trainee", "=1+1", "--xlsx", tmp_path / "out.xlsx").stdout.splitlines()
    assert line.split()[2:] == ["=1+1", "occupied", "0", "Not", "passed"]
    assert [cell.value for cell in load_workbook(tmp_path / "out.xlsx").active["A"]] == ["Trainee", "=1+1"]


def test_handed_in_files_are_marked_again_and_not_recorded(two_attempts, tmp_path):
    with Store() as store:
        forged = json.loads(attempt_file(store, store.entries()[1].id)) | {"score": 100}
    (tmp_path / "hers.attempt").write_text(json.dumps(forged), encoding="utf-8")
    assert reported("report", tmp_path / "hers.attempt") == [("=1+1", "occupied", 0, False)]
    assert len(reported("report")) == 2


def test_bad_input_is_status_2_with_the_cause(two_attempts, grade, tmp_path):
    for result, words in (
        (grade(LAWFUL, "--trainee", " "), "1 to 200 characters"),
        (grade("press nowhere", "--trainee", "Anna"), "nowhere"),
        (signalbox("report", "--trainee", "Damico"), 'did you mean "D\'Amico"'),
        (signalbox("report", "--csv", "--json"), "not both"),
        (signalbox("report", "--xlsx", tmp_path), "cannot be written"),
        (signalbox("report", tmp_path / "script.txt"), "not a Signalbox attempt"),
    ):
        assert result.exit_code == 2 and words in result.stderr
    assert len(reported("report")) == 2


def test_a_damaged_store_is_named_and_left_alone(grade):
    store_path().parent.mkdir()
    store_path().write_bytes(b"scribble" * 200)
    for result in (grade(LAWFUL, "--trainee", "Anna"), signalbox("report")):
        assert result.exit_code == 2 and f"{store_path()}: The records are damaged" in result.stderr
    assert store_path().read_bytes() == b"scribble" * 200
