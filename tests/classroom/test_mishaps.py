from random import Random

import pytest

from signalbox.classroom import limits
from signalbox.classroom.messages import RefusalReason
from signalbox.i18n import text
from signalbox.railway.commands import HandOver
from signalbox.records.errors import RecordsError
from signalbox.records.recorder import Recorder
from signalbox.records.transcript import Transcript
from signalbox.training.modes import Mode


def lines(attempt):
    return [action.line for action in Transcript.of(attempt).actions]


def agree(learner):
    return Transcript.of(learner.work.attempt) == Transcript.of(learner.attempt)


def test_she_carries_on_without_the_network_and_both_catch_up(school, ada):
    ada.patch.pull_out()
    ada.do("press 1-I")
    ada.desk.raise_hand(True)
    school.order(ada, "fault dark 2")
    school.console.send_note([ada.pupil], "Look up")
    school.wait(3)
    assert (ada.attempt.now_ms, ada.work.attempt.now_ms, ada.desk.wants_to_dial) == (40_000, 10_000, True)
    for _ in range(2):
        ada.patch.pull_out()
        ada.connect()
        school.wait(1)
    assert lines(ada.attempt) == ["press 1-I", "fault dark 2"] and agree(ada)
    assert ada.operator.notes == ["Look up"] and ada.pupil.hand_raised


def test_an_order_whose_echo_was_lost_is_not_carried_out_twice(school, ada):
    school.order(ada, "train 77 from E")
    ada.desk.receive(ada.patch.down.waiting.popleft())
    ada.desk.keep_up()
    ada.kill_and_restart()
    ada.connect()
    school.wait(1)
    assert len(ada.attempt.log) == 1 and agree(ada)


def test_a_report_heard_twice_counts_once(school, ada):
    ada.do("press 1-I")
    ada.desk.keep_up(now=True)
    ada.patch.up.waiting.extend(list(ada.patch.up.waiting))
    school.wait(1)
    assert lines(ada.work.attempt) == ["press 1-I"] and ada.desk.seated


def test_a_killed_desk_resumes_with_no_console_and_rejoins_as_herself(school, ada):
    ada.do("press 1-I")
    ada.kill_and_restart()
    assert (lines(ada.attempt), ada.attempt.now_ms) == (["press 1-I"], 10_000)
    school.wait(1)
    ada.do("pull 1-I")
    ada.connect()
    school.wait(1)
    assert len(school.console.pupils) == 1 and lines(ada.work.attempt) == ["press 1-I", "pull 1-I"]


def test_a_killed_console_takes_up_its_class_and_what_it_had_not_saved(school, ada):
    code = school.book.roll.code
    ada.do("press 1-I")
    school.wait(1)
    school.order(ada, "fault dark 2")
    school.kill_and_restart_console()
    assert (school.book.roll.code, lines(ada.work.attempt)) == (code, [])
    ada.connect()
    school.wait(1)
    assert lines(ada.attempt) == ["press 1-I", "fault dark 2"] and agree(ada)
    assert len(school.store.entries()) == 1


def test_work_finished_out_of_touch_arrives_though_new_work_was_set_and_the_desk_killed(school, ada):
    ada.patch.pull_out()
    ada.do("press 1-I")
    school.wait(40)
    ada.attempt.finish()
    ada.desk.keep_up()
    school.assign(ada, "failed-starter")
    ada.kill_and_restart()
    school.kill_and_restart_console()
    ada.connect()
    school.wait(3)
    assert [(e.lesson, e.passed) for _, e in school.book.entries()] == [
        ("first-arrival", True),
        ("failed-starter", False),
    ]
    assert ada.attempt.lesson.id == "failed-starter" and agree(ada)


def test_a_dead_computer_s_seat_is_handed_to_another(school, ada):
    ada.do("press 1-I")
    school.wait(1)
    ada.patch.pull_out()
    spare = school.join("Ada again")
    school.console.hand_over(ada.pupil, spare.pupil)
    school.wait(2)
    assert spare.desk.wants_to_dial
    assert (spare.connect().pupil.seat.name, lines(spare.attempt)) == ("Ada", ["press 1-I"])
    assert ada.connect().refusal is RefusalReason.NO_SEAT


def test_a_desk_whose_disk_failed_gets_its_work_back_from_the_console(school, ada, monkeypatch):
    save = Recorder.save

    def full_at_the_desk(recorder, **how):
        if recorder.store is not school.store:
            raise RecordsError(recorder.store.path, text("full"))
        return save(recorder, **how)

    with monkeypatch.context() as patch:
        patch.setattr(Recorder, "save", full_at_the_desk)
        ada.do("press 1-I")
        school.wait(2)
        assert ada.desk.book.trouble
    ada.kill_and_restart()
    assert lines(ada.attempt) == []
    ada.connect()
    ada.do("pull 1-I")
    school.wait(1)
    ada.kill_and_restart()
    assert lines(ada.attempt) == ["press 1-I", "pull 1-I"] and agree(ada)


def test_a_console_whose_disk_is_full_says_so_goes_on_and_saves_later(school, ada):
    connection = school.store.file.db
    connection.execute("PRAGMA query_only = ON")
    ada.do("press 1-I")
    school.wait(6)
    assert school.book.trouble and agree(ada)
    connection.execute("PRAGMA query_only = OFF")
    school.wait(6)
    assert school.book.trouble is None
    assert len(school.store.transcript(ada.work.recorder.id).actions) == 1


def test_silence_is_noticed_at_both_ends_but_an_idle_desk_is_not_silent(school):
    ada = school.join()
    school.wait(3 * limits.SILENCE_S)
    assert ada.desk.seated
    ada.patch.carry = lambda: None
    school.wait(limits.SILENCE_S + 1)
    assert (ada.refusal, ada.pupil.connected, ada.desk.given_up) == (RefusalReason.SILENT, False, False)


@pytest.mark.parametrize(("mode", "held"), [(Mode.PRACTICE, False), (Mode.EXAM, True)])
def test_a_lost_console_holds_only_an_exam(school, mode, held):
    ada = school.join()
    school.assign(ada, start=False, mode=mode)
    ada.patch.pull_out()
    assert ada.desk.held is held


def test_a_long_backlog_goes_in_parts_within_the_limits(school, ada):
    ada.patch.pull_out()
    for command in [HandOver("\x01" * 1900)] * 12 + [HandOver("x")] * 150:
        ada.attempt.execute(command)
    ada.connect()
    school.wait(6)
    assert ada.desk.seated and len(ada.work.attempt.log) == 162


def test_a_desk_with_much_to_replay_holds_up_no_other(school, ada):
    bea = school.join("Bea")
    school.assign(bea)
    school.order(ada, "fault occupied 11 for=1 every=2")
    school.wait(1)
    ada.attempt.advance_to(300_000)
    bea.do("press 1-I")
    for learner in (ada, bea):
        learner.desk.keep_up(now=True)
        learner.patch.carry()
    for _ in range(10):
        school.book.catch_up(0)
    assert lines(bea.work.attempt) == ["press 1-I"] and ada.work.mirror.behind


@pytest.mark.parametrize("seed", range(6))
def test_whatever_fails_whenever_nothing_is_lost_or_done_twice(school, seed):
    rng, ada = Random(seed), school.join(plays=True)
    school.assign(ada, "crossing-trains", seed)
    ordered, done = [], []
    for number in range(50):
        if rng.random() < 0.4:
            ordered.append(f"say staff {number}")
            school.order(ada, ordered[-1])
        if rng.random() < 0.4:
            done.append(f"handover {number}")
            ada.do(done[-1])
        rng.choice([ada.patch.pull_out, ada.kill_and_restart, school.kill_and_restart_console, *[school.settle] * 5])()
        if ada.patch.end is None and rng.random() < 0.5:
            ada.connect()
        school.wait(rng.randint(0, 1))
    ada.patch.pull_out()
    ada.connect()
    school.console.end([ada.pupil])
    school.wait(3)
    kept = school.store.transcript(ada.work.recorder.id)
    assert kept == Transcript.of(ada.attempt) and kept.finished
    assert [line for _, line in kept.actions if line.startswith("say")] == ordered
    assert [line for _, line in kept.actions if line.startswith("handover")] == done
    assert ada.work.score == ada.attempt.result().score
