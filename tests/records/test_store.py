import shutil
import sqlite3
from contextlib import closing

import pytest
from sqlite_utils.migrations import Migrations

from signalbox.i18n import set_language
from signalbox.layout.loading import load_layout
from signalbox.railway.commands import CallMaintenance
from signalbox.records import database
from signalbox.records.errors import RecordsError
from signalbox.records.location import store_path
from signalbox.records.migrations import format_1, format_2
from signalbox.records.model import Circumstances, FindingKey, Remark, State
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.rules.settings import parse_rule_settings
from signalbox.shipped import shipped_files
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import load_lesson
from signalbox.training.modes import Assistance, Mode
from signalbox.training.playing import Player
from tests.records.attempts import (
    AWKWARD_NAMES,
    LAWFUL,
    LESSON,
    WITHOUT_SIGHT,
    lesson,
    played,
    recorded,
    remark,
    state_of,
)


def test_each_trainee_has_her_own_attempts(store):
    for name in AWKWARD_NAMES:
        recorded(store, LAWFUL, name)
    assert [[entry.trainee for entry in store.entries(p)] for p in store.profiles()] == [[n] for n in AWKWARD_NAMES]


def test_a_name_finds_its_profile_however_it_is_spaced_but_two_may_share_one(store):
    first = store.profile_named("Niccolò Rossi")
    second = store.add_profile("Niccolò Rossi")
    assert store.profile_named(" Niccolo\u0300  Rossi ") == first != second
    assert store.usual_profile() is None
    store.use_profile(second)
    assert store.usual_profile() == second


@pytest.mark.parametrize("name", ["", " \n", "x" * 201])
def test_a_profile_needs_a_sensible_name(store, name):
    with pytest.raises(RecordsError, match="1 to 200"):
        store.add_profile(name)


def test_an_attempt_keeps_its_result_and_findings_in_both_languages(store):
    row = recorded(store, WITHOUT_SIGHT)
    entry, (finding,) = store.entry(row), store.findings(row)
    assert (entry.score, entry.passed, entry.missed, entry.state) == (0, False, ("on-sight",), State.FINISHED)
    assert finding.key.rule == "on-sight" and finding.message.it != finding.message.en
    set_language("it")
    assert str(entry.name) == "Cdb <b>occupato</b>"


def test_deleting_the_lesson_layout_and_rules_changes_no_past_attempt(store, tmp_path):
    folder = tmp_path / "school"
    folder.mkdir()
    shutil.copy(shipped_files("layouts")["campolieto"], folder / "ours.v2.toml")
    (folder / "lesson.v2.toml").write_text(LESSON.replace('"campolieto"', '"ours.v2.toml"'), encoding="utf-8")
    lenient = parse_rule_settings('format = 1\nname = "Lenient"\n[severities]\non-sight = "minor"\n')
    attempt = played(WITHOUT_SIGHT, subject=load_lesson(str(folder / "lesson.v2.toml")), rules=lenient)
    row = Recorder(store, store.profile_named("Anna"), attempt).save()
    shutil.rmtree(folder)
    again = store.transcript(row).replayed()
    assert state_of(again) == state_of(attempt)
    assert (again.lesson.id, again.layout.id, again.rules.name) == ("lesson.v2", "ours.v2", "Lenient")
    assert store.entry(row).score == 95


def test_free_practice_and_a_huge_seed_come_back(store):
    attempt = Attempt(load_layout("campolieto"), -(10**30), with_timetable=True)
    Player(attempt).play_through('train 9 from E\nwait 61.234\nfault dark 1\nhandover "a \\"b\\" # c = d"')
    row = Recorder(store, store.profile_named("Anna"), attempt).save()
    assert state_of(Recorder.resume(store, row).attempt) == state_of(attempt)
    assert str(store.entry(row).name) == "Free practice at Campolieto"


def test_help_is_remembered_across_a_resume_and_show_me_is_no_pass(store):
    recorder = Recorder(store, store.profile_named("Anna"), played(LAWFUL, to_the_end=False))
    recorder.note_help(Assistance(Mode.PRACTICE, hints=1, shown=True))
    resumed = Recorder.resume(store, recorder.save())
    resumed.attempt.advance_to(10**7)
    entry = store.entry(resumed.save())
    assert (entry.circumstances.hints, entry.passed, entry.counts_as_pass) == (1, True, False)


def test_two_copies_that_play_on_from_one_attempt_both_keep_theirs(store):
    first = Recorder(store, store.profile_named("Anna"), played("press 1-I", to_the_end=False))
    with Store() as other:
        second = Recorder.resume(other, first.save())
        for recorder, line in ((first, "lever 01 N"), (second, "lever 02 R"), (first, "maintenance")):
            Player(recorder.attempt).play_through(line)
            recorder.save()
    kept = {tuple(line for _, line in store.transcript(entry.id).actions) for entry in store.entries()}
    assert kept == {("press 1-I", "lever 01 N", "maintenance"), ("press 1-I", "lever 02 R")}


def test_an_abandoned_attempt_is_kept_but_no_longer_open(store):
    row = recorded(store, "press 1-I", to_the_end=False)
    assert [entry.id for entry in store.entries(state=State.OPEN)] == [row]
    store.abandon(row)
    assert store.entries(state=State.OPEN) == [] and len(store.transcript(row).actions) == 1


def test_a_class_has_its_own_results(store):
    recorded(store, LAWFUL, "Anna", Circumstances(Mode.EXAM, "3A"))
    recorded(store, LAWFUL, "Bruno")
    assert store.sessions() == ["3A"]
    assert [entry.trainee for entry in store.entries(session="3A")] == ["Anna"]


def test_an_overruled_finding_stays_on_record_with_its_reason_and_the_resulting_score(store):
    row = recorded(store, WITHOUT_SIGHT)
    key = store.findings(row)[0].key
    assert remark(store, row, Remark.OVERRULED, key, "I told her to", "Istruttrice").score == 100
    entry = store.entry(row)
    assert (entry.assessed_score, entry.score, entry.passed, entry.missed) == (0, 100, True, ())
    assert store.findings(row)[0].overruled
    assert remark(store, row, Remark.REINSTATED, key, "I did not").score == 0 and not store.entry(row).passed
    assert [(a.words, a.score) for a in store.annotations(row)] == [("I told her to", 100), ("I did not", 0)]


def test_a_finding_overruled_during_the_attempt_stays_so_at_its_end(store):
    recorder = Recorder(store, store.profile_named("Anna"), played(f"{WITHOUT_SIGHT}wait 200", to_the_end=False))
    row = recorder.save()
    remark(store, row, Remark.OVERRULED, store.findings(row)[0].key, "The radio was bad")
    assert not store.entry(row).passed
    recorder.attempt.advance_to(10**7)
    assert store.entry(recorder.save()).passed


def test_overruling_needs_a_reason_and_a_finding(store):
    row = recorded(store, WITHOUT_SIGHT)
    with pytest.raises(RecordsError, match="only with a reason"):
        remark(store, row, Remark.OVERRULED, store.findings(row)[0].key, " ")
    with pytest.raises(RecordsError, match="no such finding"):
        remark(store, row, Remark.OVERRULED, FindingKey("on-sight", 1), "Why not")
    assert store.annotations(row) == []


def test_a_bookmark_keeps_its_instant_and_its_words(store):
    row = recorded(store, LAWFUL)
    remark(store, row, Remark.BOOKMARK, 7000, "<b>")
    assert [(a.kind, a.time_ms, a.words) for a in store.annotations(row)] == [(Remark.BOOKMARK, 7000, "<b>")]


def test_a_deleted_profile_leaves_no_trace_and_takes_nothing_of_another_s(store):
    kept = recorded(store, LAWFUL, "Bruno")
    hers = recorded(store, 'handover "her own note"', "Ermenegilda", subject=load_layout("borgoalto"))
    remark(store, hers, Remark.COMMENT, 0, "Brava")
    store.delete_profile(store.profile_named("Ermenegilda"))
    on_disk = b"".join(path.read_bytes() for path in store.path.parent.iterdir())
    assert [word for word in (b"Ermenegilda", b"her own note", b"Brava", b"Borgoalto") if word in on_disk] == []
    assert store.transcript(kept).replayed().result().passed


def test_saving_for_a_profile_that_another_copy_deleted_says_so(store):
    recorder = Recorder(store, store.profile_named("Anna"), Attempt(lesson()))
    recorder.save()
    with Store() as other:
        other.delete_profile(recorder.profile)
    with pytest.raises(RecordsError, match="Anna has been deleted"):
        recorder.save()


def test_a_full_disk_is_reported_and_the_next_save_makes_up_for_it(store):
    recorder = Recorder(store, store.profile_named("Anna"), played("press 1-I", to_the_end=False))
    row = recorder.save()
    store.file.db.execute("PRAGMA max_page_count = 1")
    Player(recorder.attempt).play_through(f'handover "{"x" * 900}"\n' * 30)
    with pytest.raises(RecordsError, match="disk is full"):
        recorder.save()
    assert len(store.transcript(row).actions) == 1
    store.file.db.execute("PRAGMA max_page_count = 1000000")
    assert len(store.transcript(recorder.save()).actions) == 31


def test_a_store_that_another_program_holds_is_waited_for_only_so_long(monkeypatch):
    monkeypatch.setattr(database, "PATIENCE_S", 0.01)
    with Store() as store, closing(sqlite3.connect(store.path)) as other:
        recorder = Recorder(store, store.profile_named("Anna"), Attempt(lesson()))
        other.execute("BEGIN IMMEDIATE")
        recorder.attempt.execute(CallMaintenance())
        with pytest.raises(RecordsError, match="Another program"):
            recorder.save()
        other.rollback()
        assert len(store.transcript(recorder.save()).actions) == 1


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(statement)


def another_program_s(path):
    path.unlink()
    run_sql(path, "CREATE TABLE recipes (name)")


@pytest.mark.parametrize(
    ("harm", "words"),
    [
        (lambda path: path.write_bytes(b"not a database at all" * 100), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:20_000]), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:-8192] + b"\xff" * 8192), "damaged"),
        (lambda path: run_sql(path, "PRAGMA user_version = 99"), "format 99, from a newer Signalbox"),
        (another_program_s, "not Signalbox's records"),
    ],
)
def test_a_damaged_newer_or_foreign_store_is_refused_and_left_as_it_is(harm, words):
    with Store() as store:
        recorded(store, LAWFUL)
    harm(store.path)
    before = store.path.read_bytes()
    with pytest.raises(RecordsError, match=words) as refusal:
        Store()
    assert str(store.path) in str(refusal.value)
    assert store.path.read_bytes() == before


def test_a_data_folder_that_cannot_be_made_is_reported():
    store_path().parent.write_text("a file stands in its way", encoding="utf-8")
    with pytest.raises(RecordsError, match="folder cannot be made"):
        Store()


def with_a_later_format(step):
    migrations = Migrations("signalbox")
    for each in (format_1, format_2):
        migrations()(each)
    migrations(name="format_3")(step)
    return migrations


def test_a_migration_runs_once_and_keeps_every_attempt(store):
    row, runs = recorded(store, WITHOUT_SIGHT), []
    before = store.entry(row), store.transcript(row), store.findings(row)

    def rebuild_a_table(db):
        runs.append(db.table("profiles").add_column("depot", str).transform(column_order=["depot"]))

    for _ in range(2):
        with Store(migrations=with_a_later_format(rebuild_a_table)) as later:
            assert (later.entry(row), later.transcript(row), later.findings(row)) == before
            assert later.file.db.table("profiles").columns[0].name == "depot"
    assert len(runs) == 1
    with pytest.raises(RecordsError, match="format 3, from a newer"):
        store.add_profile("Written by the copy that was left running")


def test_a_migration_that_fails_changes_nothing(store):
    row = recorded(store, LAWFUL)

    def fail_half_way(db):
        db.execute("DELETE FROM actions")
        db.execute("SELECT * FROM nowhere")

    with pytest.raises(RecordsError, match="nowhere"):
        Store(migrations=with_a_later_format(fail_half_way))
    with Store() as again:
        assert again.transcript(row).replayed().result().passed
