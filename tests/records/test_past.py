"""An attempt keeps its story, whatever becomes of the program."""

import json
import zlib
from dataclasses import replace

import pytest

from signalbox.files.errors import InputError
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from signalbox.records import attempt_file as files
from signalbox.records.account import AccountSource, StoredAttempt
from signalbox.records.attempt_file import attempt_file, parse_attempt_file, receive
from signalbox.records.location import IN_MEMORY
from signalbox.records.model import Remark
from signalbox.records.progress import Progress
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.records.traces import as_json, read_trace, unpacked
from signalbox.training.attempt import Attempt
from signalbox.training.playing import Player
from signalbox.training.review.indications import PanelHistory, shown_by
from signalbox.training.review.tracer import trace_of
from tests.corpus.archives import attempts, unpack
from tests.records.attempts import HAZARDOUS, LAWFUL, WITHOUT_SIGHT, lesson, played, recorded, remark, without_causes


def account_of(store, row):
    return StoredAttempt.read(store, row).account()


def slow_down(monkeypatch, behaviour, **timings):
    monkeypatch.setitem(TIMINGS, behaviour, replace(TIMINGS[behaviour], **timings))


@pytest.fixture
def old(tmp_path):
    """The first release's records, and the row of each attempt by its name."""
    with Store(unpack("0.1.0", "records.sqlite", tmp_path)) as store:
        rows = {entry.uid: entry.id for entry in store.entries()}
        yield store, {said["name"]: rows[said["uid"]] for said in attempts("0.1.0")}


def test_a_finished_attempt_is_told_from_its_trace_with_no_engine(store, monkeypatch):
    row, trace = recorded(store, HAZARDOUS), trace_of(played(HAZARDOUS))
    monkeypatch.delattr(Attempt, "__init__")
    account = account_of(store, row)
    assert (account.source, account.warning, account.trace) == (AccountSource.TRACE, None, trace)
    assert trace.behaviour == store.entry(row).behaviour == BEHAVIOUR
    assert trace.result.hazards[0].cause in store.entry(row).missed


def test_a_trace_with_what_a_later_version_adds_is_still_read():
    attempt = played(LAWFUL)
    trace = trace_of(attempt)
    later = json.loads(as_json(trace)) | {"weather": "fog"}
    later["indications"] += [[5, "balise", "B1", {"telegram": 7}], [5, "route", "new", {"phase": "commanded"}]]
    later["indications"] += [[900_000, "signal", "1", {"aspect": "blue", "rappel": 9}]]
    history = PanelHistory(attempt.layout, read_trace(later).indications)
    assert shown_by(history.at(60_000)) == shown_by(PanelHistory(attempt.layout, trace.indications).at(60_000))
    assert not history.at(900_000).indication("1").aspect.proceed


@pytest.mark.parametrize(
    "damage",
    [
        lambda good: good[:-9],
        lambda good: good[:200] + bytes([good[200] ^ 1]) + good[201:],
        lambda good: "text",
        lambda good: 7,
        lambda good: zlib.compress(b'{"behaviour": 2}'),
        lambda good: zlib.compress(b"[" * 100_000),
    ],
)
def test_a_damaged_trace_loses_nothing_else(store, damage):
    row = recorded(store, WITHOUT_SIGHT)
    before = account_of(store, row)
    store.file.db.execute("UPDATE traces SET content = ?", [damage(store.packed_trace(row))])
    after = account_of(store, row)
    assert (after.stored.entry, after.stored.findings) == (before.stored.entry, before.stored.findings)
    assert (after.source, after.trace) == (AccountSource.REPLAY, before.trace)
    assert "Its trace is damaged." in map(str, after.remarks())
    assert parse_attempt_file(attempt_file(store, row), "file").attempt.result().score == 0


def test_an_old_attempt_replays_at_its_own_timings(old, monkeypatch):
    store, rows = old
    slow_down(monkeypatch, BEHAVIOUR, walk_s=(55, 75))
    account = account_of(store, rows["power-cut.lawful"])
    assert (account.source, account.warning, account.trace.result.score) == (AccountSource.REPLAY, None, 100)
    recorder = Recorder.resume(store, rows["power-cut.lawful-half"])
    assert recorder.attempt.behaviour == store.entry(recorder.save()).behaviour == 1


def test_where_its_replay_departs_the_record_stands_and_that_is_said(old, monkeypatch):
    store, rows = old
    slow_down(monkeypatch, 1, walk_s=(55, 75))
    account = account_of(store, row := rows["power-cut.lawful"])
    assert account.trace.result.score == 0 and "departs from the record" in str(account.warning)
    assert (account.outcome.passed, account.outcome.mishaps(), account.stored.findings) == (True, [], [])
    recorder = Recorder.resume(store, row)
    assert recorder.attempt.findings and recorder.save() == row
    assert (store.entry(row).score, store.findings(row), store.packed_trace(row)) == (100, [], None)


def test_one_that_can_no_longer_be_played_keeps_its_mark_and_findings(old):
    store, rows = old
    store.file.db.execute("UPDATE actions SET line = 'whistle' WHERE attempt = ?", [row := rows["overruled"]])
    account = account_of(store, row)
    assert account.source is AccountSource.NOTHING and "whistle" in str(account.warning)
    assert account.stored.findings and account.compared().railway is None


def test_an_attempt_of_a_later_behaviour_is_told_but_not_played(store):
    row = recorded(store, LAWFUL)
    store.file.db.execute("UPDATE attempts SET behaviour = 99")
    assert account_of(store, row).source is AccountSource.TRACE
    with pytest.raises(InputError, match="newer Signalbox"):
        Recorder.resume(store, row)


def test_forms_are_compared_only_while_today_s_replay_keeps_to_the_trace(store, monkeypatch):
    account = account_of(store, recorded(store, WITHOUT_SIGHT))
    aged = replace(account, trace=account.trace.model_copy(update={"behaviour": 1}))
    assert (len(aged.compared().forms), aged.compared().parting_ms) == (1, None)
    slow_down(monkeypatch, BEHAVIOUR, service_braking=0.3)
    compared = aged.compared()
    assert compared.forms == [] and compared.steps and 0 < compared.parting_ms < 170_000


def test_overruling_an_old_finding_marks_by_the_terms_of_its_day(old):
    """Then, a missed objective cost nothing, and a serious finding on the lesson's subject did not fail it."""
    store, _ = old
    finished = [entry for entry in store.entries() if entry.state == "finished" and entry.missed]
    missed_an_aim = next(entry for entry in finished if not entry.objectives_met and entry.score)
    passed = next(entry for entry in finished if entry.passed and set(entry.missed) & set(entry.taught))
    for entry in (missed_an_aim, passed, next(entry for entry in finished if not entry.score)):
        kept = store.findings(entry.id)
        for finding in kept:
            remark(store, entry.id, Remark.OVERRULED, finding.key, "Not hers")
        assert (store.entry(entry.id).score, store.entry(entry.id).passed) == (100, entry.objectives_met)
        for finding in kept:
            remark(store, entry.id, Remark.REINSTATED, finding.key, "It was")
        assert store.entry(entry.id) == entry


@pytest.mark.parametrize("script", ["", "maintenance", LAWFUL, HAZARDOUS, LAWFUL.replace("register circuit 11\n", "")])
def test_the_store_s_mark_is_the_result_s(store, script):
    entry, result = store.entry(recorded(store, script)), played(script).result()
    assert (entry.score, entry.assessed_score, entry.passed) == (result.score, result.score, result.passed)


def test_a_file_s_trace_is_only_ever_compared(store):
    bad, good = (json.loads(attempt_file(store, recorded(store, script))) for script in (WITHOUT_SIGHT, LAWFUL))
    assert parse_attempt_file(json.dumps(bad).encode(), "file").parting_ms() is None
    handed = parse_attempt_file(json.dumps(bad | {"trace": good["trace"], "score": 100}).encode(), "file")
    with Store(IN_MEMORY) as instructor:
        entry = receive(instructor, handed)
        assert (entry.score, entry.claimed_score) == (0, 100) and handed.parting_ms() > 170_000
        assert unpacked(instructor.packed_trace(entry.id)) == read_trace(bad["trace"])


@pytest.mark.parametrize("trace", [None, 7, {"journal": "x"}, [[]] * 1000])
def test_a_file_opens_whatever_stands_for_its_trace(store, trace):
    content = json.loads(attempt_file(store, recorded(store, LAWFUL))) | {"trace": trace}
    handed = parse_attempt_file(json.dumps(content).encode(), "file")
    assert handed.attempt.result().passed and handed.parting_ms() is None


def test_a_trace_that_would_make_the_file_too_large_is_left_out(store, monkeypatch):
    row = recorded(store, LAWFUL)
    whole = attempt_file(store, row)
    monkeypatch.setattr(files, "MOST_BYTES", len(whole))
    assert attempt_file(store, row) == whole
    monkeypatch.setattr(files, "MOST_BYTES", len(whole) - 1)
    assert json.loads(attempt_file(store, row)) == json.loads(whole) | {"trace": None}


def test_deleting_a_profile_deletes_her_traces(store):
    row = recorded(store, LAWFUL)
    store.delete_profile(store.profiles()[0])
    assert store.packed_trace(row) is None


def test_an_attempt_that_was_not_judged_is_neither_a_pass_nor_a_miss(store, monkeypatch):
    without_causes(monkeypatch)
    row = recorded(store, HAZARDOUS)
    progress = Progress(store.entries())
    assert (str(store.entry(row).verdict), progress.lessons) == ("Not judged", {})
    assert store.entry(row).missed and not any(known.missed for known in progress.rules.values())
    for finding in store.findings(row):
        remark(store, row, Remark.OVERRULED, finding.key, "Not hers")
    assert not store.entry(row).passed


def test_scene_lines_count_only_as_an_instructor_s_and_a_file_cannot_say_that_they_were(store):
    attempt = Attempt(lesson(), instructed=True)
    Player(attempt).play_through(f"say staff Buongiorno\n{LAWFUL}wait 900")
    row = Recorder(store, "Anna", attempt).save()
    assert store.entry(row).counts_as_pass and Recorder.resume(store, row).attempt.instructed
    handed = parse_attempt_file(attempt_file(store, row), "file")
    assert receive(store, handed) == store.entry(row)
    with Store(IN_MEMORY) as elsewhere:
        entry = receive(elsewhere, handed)
    assert (entry.passed, entry.counts_as_pass, str(entry.verdict)) == (True, False, "Scene changed")
    assert Progress([entry]).lessons == {}
