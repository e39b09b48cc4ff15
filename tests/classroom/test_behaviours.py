"""A class whose programs are not all of one behaviour. tests/corpus/test_first_release.py has the real old ones."""

import json
from dataclasses import replace

import pytest

from signalbox.classroom import connection
from signalbox.classroom.messages import EntryRefused, RefusalReason, Remarks
from signalbox.railway.timings import BEHAVIOUR, TIMINGS
from signalbox.records.model import Annotation, FindingKey, Remark
from signalbox.records.traces import unpacked
from signalbox.training.review.tracer import trace_of


@pytest.fixture
def connect_as(monkeypatch):
    def connect(learner, behaviour):
        with monkeypatch.context() as patch:
            patch.setattr(connection, "BEHAVIOUR", behaviour)
            return learner.connect()

    return connect


def test_an_older_desk_is_replayed_at_its_own_timings_and_both_ends_are_told(school, connect_as, monkeypatch):
    monkeypatch.setitem(TIMINGS, BEHAVIOUR, replace(TIMINGS[BEHAVIOUR], walk_s=(80, 100)))
    old, new = connect_as(school.learner("Old", program="0.1.0", plays=True), 1), school.join("New", plays=True)
    (notice,) = school.console.reception.notices
    assert "older Signalbox (0.1.0): 1." in str(notice)
    for learner in (old, new):
        school.assign(learner, "trailing-points")
    school.wait(old.attempt.end_ms // 10_000 + 2)
    assert [(entry.behaviour, entry.score, entry.passed) for entry in school.store.entries()] == [
        (1, 100, True),
        (BEHAVIOUR, 100, True),
    ]
    assert old.attempt.log != new.attempt.log and new.operator.notes == []
    (note,) = old.operator.notes
    assert "100/100 (Passed)" in note
    for learner, entry in zip((old, new), school.store.entries(), strict=True):
        own = learner.records.packed_trace(learner.records.entries()[0].id)
        assert unpacked(school.store.packed_trace(entry.id)) == unpacked(own) == trace_of(learner.attempt)


def test_a_room_of_older_desks_makes_one_notice(school, connect_as):
    for name in ("Ada", "Bruno", "Carla"):
        connect_as(school.learner(name), 1)
    (notice,) = school.console.reception.notices
    assert ": 1, 2, 3." in str(notice)


def test_a_newer_desk_runs_at_the_console_s_timings(school, connect_as):
    ada = connect_as(school.learner(), BEHAVIOUR + 1)
    school.assign(ada)
    assert ada.attempt.behaviour == BEHAVIOUR and "newer" in str(school.console.reception.notices[-1])


def test_a_desk_that_is_updated_half_way_keeps_the_old_timings_until_its_next_work(school, connect_as):
    ada = connect_as(school.learner(), 1)
    school.assign(ada)
    ada.do("press 1-I")
    school.wait(6)
    school.kill_and_restart_console()
    ada.kill_and_restart()
    ada.connect()
    assert (ada.attempt.behaviour, ada.work.attempt.behaviour, len(ada.attempt.log)) == (1, 1, 1)
    school.assign(ada)
    assert ada.attempt.behaviour == ada.work.attempt.behaviour == BEHAVIOUR


def test_an_older_desk_is_not_given_work_whose_timings_it_lacks(school, ada, connect_as):
    ada.patch.pull_out()
    assert connect_as(ada, 1).refusal is RefusalReason.VERSION and not ada.pupil.could_be_worked_at(1)
    school.console.mark_as_it_stands(ada.pupil)
    assert connect_as(ada, 1).desk.seated


def test_a_desk_gives_a_first_release_console_its_own_version_but_only_once(school):
    ada = school.learner()
    refusal = EntryRefused(reason=RefusalReason.VERSION, program="0.1.0").model_dump_json(exclude={"behaviour"})
    for greeting, given_up in (("1.0", False), ("0.1.0", True)):
        ada.patch.plug_in()
        assert json.loads(ada.patch.up.waiting[0])["program"] == greeting
        ada.desk.receive(refusal)
        assert ada.desk.given_up is given_up


def test_a_ruling_on_a_finding_that_the_desk_never_made_is_filed_as_a_comment(school, ada):
    school.console.end([ada.pupil])
    school.wait(2)
    ruling = Annotation(Remark.OVERRULED, 5, "Not hers", finding=FindingKey("on-sight", 5), written_s=1)
    for _ in range(2):
        ada.desk.receive(Remarks(work=ada.work.task.uid, remarks=(ruling,)).model_dump_json())
    (filed,) = ada.records.annotations(ada.records.entries()[0].id)
    assert (filed.kind, filed.words, ada.desk.book.trouble) == (Remark.COMMENT, "Overruled: Not hers", None)


def test_a_console_that_is_opened_again_shows_the_mark_on_record(school, ada):
    school.console.end([ada.pupil])
    school.wait(2)
    school.store.file.db.execute("UPDATE attempts SET score = 95")
    school.kill_and_restart_console()
    school.book.save_all()
    assert ada.work.score == school.store.entries()[0].score == 95
