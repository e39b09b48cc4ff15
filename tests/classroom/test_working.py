import multiprocessing
import os
from concurrent.futures import wait
from pathlib import Path

import pytest

from signalbox.background import WorkerProcess
from signalbox.classroom import mirror
from signalbox.classroom.causes import NoWorkInHand
from signalbox.classroom.messages import RefusalReason, Terms
from signalbox.classroom.pupil import Attention
from signalbox.layout.loading import load_layout, parse_layout
from signalbox.railway.commands import DelayTrain, Speak
from signalbox.records.errors import RecordsError
from signalbox.records.model import Annotation, Remark, State
from signalbox.records.transcript import Transcript
from signalbox.rules.settings import parse_rule_settings
from signalbox.training.attempt import Attempt
from signalbox.training.lesson import lesson_on
from signalbox.training.modes import Mode
from tests.classroom.school import lesson


def blunder(school, learner):
    """An order to pass the home signal, over points that have lost their detection and are not secured."""
    school.order(learner, "fault detection 01")
    school.wait(24)
    (train,) = learner.attempt.railway.trains
    learner.do(f"m40 {train} pass=1 on-sight=arrival")
    school.wait(1)
    return next(key for key, finding in learner.work.findings if finding.rule.id == "points-secured")


def test_the_console_marks_a_lesson_as_the_desk_does(school):
    ada = school.join(plays=True)
    work = school.assign(ada, "lost-detection", seed=7)
    school.console.set_pace([ada.pupil], speed=20)
    school.wait(work.attempt.end_ms // 20_000 + 2)
    assert Transcript.of(work.attempt) == Transcript.of(ada.attempt) and len(work.attempt.log) > 3
    assert (work.closed, work.passed, work.score) == (True, True, 100)
    for records in (school.store, ada.records):
        (entry,) = records.entries()
        assert (entry.trainee, entry.passed, entry.circumstances.session) == ("Ada", True, school.book.roll.title)


def test_her_own_station_lesson_and_rules_travel_and_no_name_is_used_as_a_path(school, tmp_path):
    station = parse_layout(load_layout("campolieto").content.replace("Campolieto", "Paese <b>"), "own")
    own = lesson_on(station, lesson("first-arrival").content.replace('"campolieto"', '"../../nowhere"'), Path("own"))
    rules = parse_rule_settings('format = 1\nname = "Ours"\nfigures = { pass_mark = 95 }')
    ada = school.join("../../escaped")
    before = set(tmp_path.parent.rglob("*escaped*"))
    school.console.assign(ada.pupil, Attempt(own, rules=rules), Terms())
    school.settle()
    assert (ada.attempt.layout.name, ada.attempt.rules.figures.pass_mark) == ("Paese <b>", 95)
    assert set(tmp_path.parent.rglob("*escaped*")) == before


def test_start_pause_speed_and_end(school):
    ada = school.join()
    work = school.assign(ada, start=False)
    school.wait(2)
    assert (ada.desk.held, ada.attempt.now_ms) == (True, 0)
    school.console.set_pace([ada.pupil], running=True, speed=5)
    school.settle()
    school.wait(2)
    school.console.set_pace([ada.pupil], running=False)
    school.settle()
    school.wait(2)
    assert (ada.desk.held, work.attempt.now_ms) == (True, 10_000)
    school.console.end([ada.pupil])
    school.wait(2)
    assert ada.attempt.finished and work.closed


@pytest.mark.parametrize(
    "line",
    [
        "fault detection 01",
        "at 15 fault dark 1",
        "train 77 from E",
        'say maintenance "D\'Amico = <b>è</b> # 1"',
        "shunt M1 on II facing NODE",
    ],
)
def test_an_order_enters_the_same_log_at_both_ends(school, ada, line):
    track = next(track for track in ada.attempt.layout.plan.tracks.values() if track.receiving == "II")
    school.order(ada, line.replace("on II", f"on {track.id}").replace("NODE", track.end))
    school.wait(2)
    assert len(ada.attempt.log) == 1 and ada.work.attempt.log == ada.attempt.log
    assert ada.work.attempt.railway.journal.entries == ada.attempt.railway.journal.entries


def test_an_order_that_cannot_be_carried_out_says_why(school, ada):
    idle = school.join("Bea")
    refused = school.console.order([ada.pupil, idle.pupil], DelayTrain("nobody", 60))
    assert "unknown" in str(refused[ada.pupil].reason) and refused[idle.pupil].cause == NoWorkInHand()
    assert "longer" in str(school.console.order([ada.pupil], Speak("staff", "x" * 3000))[ada.pupil].reason)
    school.order(ada, "train 77 from E")
    school.order(ada, "train 77 from E")
    school.wait(2)
    assert list(ada.work.mirror.refusals) == [1]


def test_what_follows_an_injected_fault_is_marked_with_no_script(school, ada):
    assert ada.pupil.attention == []
    blunder(school, ada)
    assert (ada.work.score, ada.pupil.attention) == (0, [Attention.CRITICAL])


def test_a_fault_that_makes_the_objective_impossible_fails_nobody(school):
    ada = school.join(plays=True)
    work = school.assign(ada)
    school.console.set_pace([ada.pupil], speed=20)
    school.order(ada, f"delay {next(iter(ada.attempt.railway.trains))} 7200")
    school.settle()
    school.wait(work.attempt.end_ms // 20_000 + 2)
    assert not any(objective.met for objective in work.attempt.objectives())
    assert work.closed and work.passed


def test_an_overruling_needs_a_reason_which_both_records_keep(school, ada):
    blunder(school, ada)
    keys = [key for key, _ in ada.work.findings]
    with pytest.raises(RecordsError):
        school.console.annotate(ada.pupil, ada.work, Annotation(Remark.OVERRULED, 0, " ", finding=keys[0]))
    for key in keys:
        school.console.annotate(ada.pupil, ada.work, Annotation(Remark.OVERRULED, 0, "I told her to", finding=key))
    school.settle()
    assert (ada.work.score, ada.pupil.attention, ada.operator.remarks) == (100, [], ())
    school.console.end([ada.pupil])
    school.wait(2)
    ada.patch.pull_out()
    ada.connect()
    for records in (school.store, ada.records):
        (entry,) = records.entries()
        assert (entry.assessed_score, entry.score) == (0, ada.work.score) and not entry.objectives_met
        assert {kept.key for kept in records.findings(entry.id) if kept.overruled} == set(keys)
        assert [remark.words for remark in records.annotations(entry.id)] == ["I told her to"] * len(keys)


def test_a_raised_hand_shows_until_either_lowers_it(school, ada):
    ada.desk.raise_hand(True)
    school.settle()
    assert ada.pupil.attention == [Attention.HAND]
    school.console.lower_hand(ada.pupil)
    school.settle()
    assert not (ada.desk.hand_raised or ada.pupil.attention)


def test_she_is_stuck_after_long_idleness_until_she_acts(school, ada):
    school.wait(mirror.STUCK_MS // 10_000 - 2)
    assert not ada.work.mirror.stuck
    school.wait(12)
    assert ada.work.mirror.stuck
    ada.do("press 1-I")
    school.wait(1)
    assert not ada.work.mirror.stuck


def test_she_is_stuck_after_three_refusals_in_a_row(school, ada):
    for stuck in (False, False, True):
        ada.do("key Tl 1")
        school.wait(1)
        assert ada.work.mirror.stuck is stuck


def test_new_work_ends_the_old_and_work_never_begun_counts_for_nothing(school, ada):
    school.assign(ada, "failed-starter", start=False)
    school.assign(ada, "lost-detection", mode=Mode.EXAM)
    school.wait(3)
    listed = [(entry.lesson, entry.state, entry.circumstances.mode) for _, entry in school.book.entries()]
    assert listed == [("first-arrival", State.FINISHED, Mode.PRACTICE), ("lost-detection", State.OPEN, Mode.EXAM)]
    assert [entry.lesson for entry in ada.records.entries()] == ["first-arrival"]


def test_dismissing_the_class_marks_everyone_and_ends_the_ticket(school, ada):
    school.console.dismiss()
    school.settle()
    assert (ada.refusal, ada.attempt.finished, ada.work.closed) == (RefusalReason.DISMISSED, True, True)
    ada.desk.leave()
    assert not ada.folder.exists() and len(ada.records.entries()) == 1


def test_marking_in_another_process_gives_the_same_result_even_if_that_process_dies(school, ada):
    school.order(ada, "fault stuck 1")
    school.console.end([ada.pupil])
    ada.patch.carry()
    ada.desk.keep_up(now=True)
    ada.patch.carry()
    school.book.catch_up(1)
    background, others = WorkerProcess(), set(multiprocessing.active_children())
    school.book._background = background
    assert not school.book.all_marked()
    wait([ada.work.attempt.marking._future])
    assert school.book.all_marked()
    assert ada.work.attempt.result().objectives == ada.attempt.result().objectives
    (process,) = set(multiprocessing.active_children()) - others
    process.kill()
    process.join()
    assert background.start(os.getpid).outcome() == os.getpid()
    background.stop()
