"""What a seated desk may not do, and what a desk does with a console's nonsense."""

import json
import re
from pathlib import Path

import pytest

from signalbox.classroom import limits
from signalbox.classroom.messages import ANY_MESSAGE, RefusalReason
from signalbox.classroom.pupil import Attention
from signalbox.railway.commands import HandOver
from tests.classroom.school import command


def report(learner, *actions, **changes):
    fields = {"work": learner.work.task.uid, "first": 0, "actions": actions, "reached_ms": 20_000}
    learner.send(type="report", **fields | changes)
    learner.school.settle()


@pytest.mark.parametrize(
    "line", ["fault dark 1", "repair detection 01", "train 5 from W", "at 5 fault dark 1", "say staff x", "misread W"]
)
def test_a_desk_cannot_give_the_instructor_s_commands(ada, line):
    report(ada, (15_000, line))
    assert (ada.refusal, ada.work.attempt.log) == (RefusalReason.FORBIDDEN, [])
    assert "Desk 1 was cut off" in str(ada.school.console.reception.notices[-1])


def test_a_desk_cannot_repeat_or_alter_an_order(school, ada):
    school.order(ada, "repair dark 1")
    report(ada, (15_000, "repair dark 2"))
    assert (ada.refusal, ada.work.attempt.log) == (RefusalReason.FORBIDDEN, [])
    report(ada.connect(), (15_000, "repair dark 1"), (15_000, "repair dark 1"))
    assert (ada.refusal, len(ada.work.attempt.log)) == (RefusalReason.FORBIDDEN, 1)


@pytest.mark.parametrize(
    "message",
    [
        {"type": "order", "work": "0" * 32, "number": 0, "line": "fault dark 1"},
        {"type": "pace", "work": "0" * 32, "ended": True},
        {"type": "note", "number": 0, "words": "x"},
        {"type": "remarks", "work": "0" * 32, "remarks": []},
        {"type": "enter", "secret": "0" * 64, "name": "Bea", "profile": "0" * 32},
    ],
)
def test_a_desk_cannot_speak_as_the_console_or_take_a_second_seat(school, ada, message):
    ada.send(**message)
    assert ada.refusal is RefusalReason.FORBIDDEN and len(school.console.pupils) == 1


def test_a_desk_cannot_act_as_another(school, ada):
    eve = school.join("Eve")
    school.assign(eve)
    report(eve, (15_000, "press 1-I"), work=ada.work.task.uid)
    assert (eve.refusal, ada.work.attempt.log, ada.desk.seated) == (RefusalReason.FORBIDDEN, [], True)


def test_a_desk_hears_nothing_of_any_other(school, ada):
    eve, heard = school.learner("Eve"), []
    eve.desk.receive = lambda content, receive=eve.desk.receive: (heard.append(content), receive(content))
    school.assign(eve.connect())
    school.order(ada, "fault dark 2")
    school.console.send_note([ada.pupil], "private")
    school.console.end([ada.pupil])
    school.wait(3)
    eve.send(type="results")
    assert eve.refusal is RefusalReason.MALFORMED
    secrets = ("Ada", "private", "fault dark 2", ada.work.task.uid, ada.desk.ticket.profile)
    assert len(heard) > 4 and not [secret for secret in secrets if secret in "".join(heard)]


def test_the_score_that_a_desk_claims_is_not_believed(ada):
    (train,) = ada.attempt.railway.trains
    report(ada, (240_000, f"m40 {train} pass=1"), reached_ms=240_000, score=100)
    assert ada.work.score < 100 and Attention.DISAGREES in ada.pupil.attention


@pytest.mark.parametrize(
    ("actions", "changes", "reason"),
    [
        ([(5000, "press 1-I")], {}, RefusalReason.FORBIDDEN),
        ([(25_000, "press 1-I")], {}, RefusalReason.FORBIDDEN),
        ([(15_000, "press 1-I")], {"first": 1}, RefusalReason.FORBIDDEN),
        ([], {"reached_ms": limits.LONGEST_RUN_MS}, RefusalReason.FORBIDDEN),
        ([], {"reached_ms": -1}, RefusalReason.MALFORMED),
        ([], {"reached_ms": "1"}, RefusalReason.MALFORMED),
        ([], {"seat": 2}, RefusalReason.MALFORMED),
        ([(15_000, "wait 1000000")], {}, RefusalReason.MALFORMED),
        ([(15_000, "__import__('os')")], {}, RefusalReason.MALFORMED),
        ([(15_000, "press 1-I\nfault dark 1")], {}, RefusalReason.MALFORMED),
        ([(15_000, "handover \ud800")], {}, RefusalReason.MALFORMED),
        ([(15_000, "press 1-I")] * (limits.MOST_REPORTED_ACTIONS + 1), {}, RefusalReason.MALFORMED),
    ],
)
def test_a_bad_report_changes_nothing(ada, actions, changes, reason):
    report(ada, *actions, **changes)
    assert (ada.refusal, ada.work.attempt.log, ada.work.attempt.now_ms) == (reason, [], 10_000)


def test_the_past_cannot_be_rewritten_nor_finished_work_added_to(ada):
    report(ada, (15_000, "press 1-I"))
    report(ada, (15_000, "press 1-II"))
    assert ada.refusal is RefusalReason.FORBIDDEN
    report(ada.connect(), first=1, finished=True)
    report(ada, (20_000, "pull 1-I"), first=1)
    assert ada.work.closed and len(ada.work.attempt.log) == 1


@pytest.mark.parametrize("content", ["", "null", "[]", "{", "[" * 50_000, '{"type": 1}', "\ud800"])
def test_what_is_not_a_message_ends_only_that_connection(school, ada, content):
    bea = school.join("Bea")
    ada.patch.up.send(content)
    school.wait(1)
    assert (ada.refusal, bea.desk.seated) == (RefusalReason.MALFORMED, True)


@pytest.mark.parametrize(("extra", "refusal"), [(0, None), (1, RefusalReason.TOO_LARGE)])
def test_a_message_has_a_largest_size(ada, extra, refusal):
    ada.patch.up.send('{"type": "beat"}'.ljust(limits.MOST_DESK_BYTES + extra))
    ada.patch.carry()
    assert ada.refusal is refusal


def test_messages_have_a_highest_rate(school, ada):
    for _ in range(40):
        for _ in range(limits.MESSAGES_A_SECOND - 2):
            ada.send(type="beat")
        school.wait(1)
    assert ada.desk.seated
    for _ in range(limits.MESSAGE_BURST + 1):
        ada.send(type="beat")
    assert ada.refusal is RefusalReason.TOO_FAST


def test_an_attempt_has_a_most_actions_which_an_honest_desk_keeps_to(ada, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ACTIONS", 2)
    for allowed in (True, True, False):
        assert (ada.desk.exercise.vet(HandOver("x")) is None) is allowed
        ada.do("handover x")
    ada.school.wait(1)
    assert (ada.refusal, len(ada.work.attempt.log)) == (RefusalReason.TOO_LARGE, 2)


def test_a_desk_keeps_out_of_its_log_what_the_console_would_refuse(ada):
    exercise = ada.desk.exercise
    assert exercise.vet(command(ada.attempt, "press 1-I")) is None
    assert all(map(exercise.vet, [command(ada.attempt, "fault dark 1"), HandOver("x" * 3000), HandOver("\ud800")]))


def test_a_console_cannot_work_the_desk_for_her(ada):
    ada.desk.receive(json.dumps({"type": "order", "work": ada.work.task.uid, "number": 0, "line": "press 1-I"}))
    assert (ada.refusal, ada.attempt.log) == (RefusalReason.FORBIDDEN, [])


def test_an_assignment_that_does_not_load_leaves_her_work_as_it_was(ada):
    assign = json.loads(ada.work.assignment().model_dump_json())
    assign["pace"]["work"], assign["setup"]["layout"] = "0" * 32, "format = 'x'"
    ada.desk.receive(json.dumps(assign))
    assert (ada.refusal, ada.attempt.finished) == (RefusalReason.MALFORMED, False)


def test_the_protocol_s_page_names_every_message_and_reason():
    page = (Path(__file__).parents[2] / "docs" / "reference" / "classroom-protocol.md").read_text(encoding="utf-8")
    kinds = ANY_MESSAGE.json_schema()["discriminator"]["mapping"]
    assert {*kinds, *RefusalReason} - set(re.findall(r"`([a-z-]+)`", page)) == set()
