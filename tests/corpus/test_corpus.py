"""What users stored with each release opens whole. An archive is never made again: a new release adds its own."""

import json
from collections import Counter
from contextlib import ExitStack, closing

import pytest

from signalbox.classroom.class_records import ClassRecords
from signalbox.classroom.console import Console
from signalbox.classroom.demonstrator_operator import DemonstratorOperator
from signalbox.classroom.desk import Desk
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.in_memory import Patch
from signalbox.classroom.keeping import recall
from signalbox.classroom.roll import ROLL_FILE, Roll
from signalbox.classroom.ticket import TICKET_FILE, Ticket
from signalbox.records.account import AccountSource, StoredAttempt
from signalbox.records.attempt_file import parse_attempt_file
from signalbox.records.model import State
from signalbox.records.recorder import Recorder
from signalbox.records.store import Store
from signalbox.training.review.replay import play
from tests.corpus.archives import attempts, file_of, manifest, recorded_releases, unpack
from tests.corpus.recording import said_of

pytestmark = pytest.mark.parametrize("release", recorded_releases())


@pytest.fixture
def store(release, tmp_path):
    with Store(unpack(release, "records.sqlite", tmp_path)) as opened:
        opened.file.db.execute("PRAGMA synchronous = OFF")
        yield opened


def stands(store, said):
    now = json.loads(json.dumps(said_of(store, store.entry_with_uid(said["uid"]))))
    return now == {key: said[key] for key in now}


def test_every_score_and_finding_stands(release, store):
    assert len(store.entries()) == len(attempts(release))
    assert [said["name"] for said in attempts(release) if not stands(store, said)] == []
    kinds = Counter(said["kind"] for said in attempts(release))
    assert min(kinds[kind] for kind in ("lawful", "mistaken", "lawful-half", "mistaken-half")) >= 61


def test_every_lawful_attempt_keeps_its_mark_when_it_is_marked_afresh_from_its_file(release):
    changed = {}
    for said in attempts(release, "lawful"):
        result = parse_attempt_file(file_of(release, said), said["name"]).attempt.result()
        if (result.score, result.passed, result.findings) != (100, True, ()):
            changed[said["name"]] = result.score, result.passed, [str(found.message) for found in result.findings]
    assert changed == {}


def test_the_account_of_an_old_attempt_never_contradicts_its_record_unannounced(release, store):
    for said in attempts(release, "lawful", "mistaken", "other")[::5]:
        account = StoredAttempt.read(store, store.entry_with_uid(said["uid"]).id).account()
        assert account.trace.indications and account.trace.end_ms == said["reached_ms"]
        assert (account.source is AccountSource.TRACE) == (release != "0.1.0")
        assert account.warning is None or said["kind"] != "lawful", said["name"]
        then, now = [found[0] for found in said["findings"]], [found.rule for found in account.trace.result.findings]
        assert account.warning or sorted(then) == sorted(now)


def test_every_mistaken_file_opens_beside_the_score_that_it_claims(release):
    for said in attempts(release, "mistaken", "other"):
        handed = parse_attempt_file(file_of(release, said), said["name"])
        assert (handed.file.claimed_score, len(handed.attempt.log)) == (said["score"], said["actions"]), said["name"]


def test_every_half_finished_attempt_resumes_and_a_lawful_one_goes_on_to_full_marks(release, store):
    rows = {entry.uid: entry.id for entry in store.entries()}
    named = {said["name"]: rows[said["uid"]] for said in attempts(release)}
    for said in attempts(release, "lawful-half", "mistaken-half"):
        recorder = Recorder.resume(store, rows[said["uid"]])
        attempt = recorder.attempt
        assert (attempt.now_ms, len(attempt.log), attempt.finished) == (said["reached_ms"], said["actions"], False)
        if said["kind"] == "lawful-half":
            play(attempt, store.transcript(named[said["name"].removesuffix("-half")]).opened()[1].log, attempt.end_ms)
            entry = store.entry(recorder.save(with_trace=False))
            assert (entry.uid, entry.state, entry.score, entry.passed) == (said["uid"], State.FINISHED, 100, True)


def test_a_class_that_was_killed_goes_on(release, tmp_path):
    folder, said = unpack(release, "class", tmp_path), manifest(release)["class"]
    with ExitStack() as held:
        store = held.enter_context(Store(folder / "console" / "records.sqlite"))
        path = folder / "console" / "classroom" / "console" / ROLL_FILE
        book = ClassRecords(recall(path, Roll), path, store)
        console, patches = Console(book), []
        assert book.trouble is None and all(stands(store, kept) for kept in said["console"])
        for pupil in console.pupils:
            home = folder / pupil.seat.name
            (ticket,) = home.glob(f"classroom/desks/*/{TICKET_FILE}")
            records = held.enter_context(Store(home / "records.sqlite"))
            deskbook = held.enter_context(closing(DeskRecords(ticket.parent, recall(ticket, Ticket), records)))
            desk = Desk(deskbook, DemonstratorOperator())
            desk.resume()
            patches.append(Patch(desk, console.reception))
            patches[-1].plug_in()
            patches[-1].carry()
            assert desk.seated and deskbook.trouble is None and len(records.entries()) == 1
        console.end(console.pupils)
        for patch in patches:
            patch.carry()
            patch.desk.keep_up(now=True)
            patch.carry()
        book.save_all()
        for pupil in console.pupils:
            left = said[pupil.seat.name]
            now = said_of(store, store.entry_with_uid(left["work"]))
            assert (now["state"], now["actions"], now["reached_ms"]) == (
                "finished",
                left["actions"],
                left["reached_ms"],
            )
        assert all(stands(store, kept) for kept in said["console"] if kept["state"] == "finished")
