import json

import pytest

from signalbox.classroom import limits
from signalbox.classroom.addresses import read_address, shown_address
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.in_memory import Queue
from signalbox.classroom.messages import EntryRefused, RefusalReason, explain
from signalbox.classroom.pairing import Pairing, new_code, read_code, shown_code
from signalbox.classroom.throttle import Guesses
from signalbox.classroom.ticket import kept_tickets, ticket_for

WRONG = "ZZZZZZ"


class Caller:
    """A bare connection, on which a test says what it likes."""

    def __init__(self, school, address="stranger"):
        self.reception, self.wire = school.console.reception, Queue()
        self.end = self.reception.connect(self.wire, address)

    def say(self, **message):
        self.reception.receive(self.end, json.dumps(message))

    def hello(self, pake=None):
        self.say(type="hello", protocol=limits.PROTOCOL, program="1.0", pake=pake)

    @property
    def heard(self):
        return json.loads(self.wire.waiting[-1])


def test_the_code_gives_a_seat(school):
    ada = school.join("  Ada \n D'Amico ")
    assert ada.desk.seated
    assert [(pupil.seat.name, pupil.connected) for pupil in school.console.pupils] == [("Ada D'Amico", True)]


def test_a_wrong_code_gives_none_and_the_name_is_never_sent(school):
    eve = school.learner("Eve", code=WRONG)
    eve.patch.plug_in()
    said = []
    eve.patch.up.send = lambda content, send=eve.patch.up.send: (said.append(content), send(content))
    eve.patch.carry()
    assert (eve.refusal, eve.desk.given_up, school.console.pupils) == (RefusalReason.WRONG_CODE, True, [])
    assert [json.loads(content)["type"] for content in said] == ["proof"]
    assert "wrong code" in str(school.console.reception.notices[-1])


@pytest.mark.parametrize("greets", [False, True])
def test_skipping_the_code_gives_no_seat(school, greets):
    caller = Caller(school)
    if greets:
        caller.hello()
    caller.say(type="enter", secret="0" * 64, name="Eve", profile="0" * 32)
    assert caller.heard["reason"] == ("no-seat" if greets else "forbidden")
    assert caller.wire.closed and not school.console.pupils


def test_entering_in_place_of_the_proof_gives_no_seat(school):
    caller = Caller(school)
    caller.hello(Pairing(WRONG, "", at_desk=True).opening)
    caller.say(type="enter", secret="0" * 64, name="Eve", profile="0" * 32)
    assert caller.heard["reason"] == "forbidden" and not school.console.pupils


@pytest.mark.parametrize("opening", ["", "zz", "41" + "ff" * 32, "41" + "00" * 32, "42" + "11" * 32])
def test_a_senseless_opening_is_refused(school, opening):
    caller = Caller(school)
    caller.hello(opening)
    caller.say(type="proof", proof="0" * 64)
    assert caller.heard["reason"] == "malformed"


def test_wrong_guesses_are_slowed_and_even_the_right_code_then_waits(school):
    for _ in range(limits.FREE_GUESSES + 1):
        assert school.join(code=WRONG).refusal is RefusalReason.WRONG_CODE
    late = school.join()
    assert (late.refusal, late.desk.refused.wait_s, late.desk.wants_to_dial) == (RefusalReason.TOO_SOON, 2, False)
    assert school.join(address="elsewhere").desk.seated
    school.wait(2)
    assert late.desk.wants_to_dial and late.connect().desk.seated


def test_guesses_made_side_by_side_are_slowed_too(school):
    callers = [Caller(school) for _ in range(6)]
    for caller in callers:
        caller.hello(Pairing(WRONG, "", at_desk=True).opening)
    for caller in callers:
        caller.say(type="proof", proof="0" * 64)
    assert [caller.heard["reason"] for caller in callers] == ["wrong-code"] * 3 + ["too-soon"] * 3


@pytest.mark.parametrize(("addresses", "most"), [(1, 70), (10_000, 3600 + limits.GUESS_BURST)])
def test_an_hour_allows_few_guesses(school, addresses, most):
    guesses, made = Guesses(school.clock), 0
    for number in range(36_000):
        school.now_s += 0.1
        if not guesses.wait_s(address := str(number % addresses)):
            guesses.wrong(address)
            made += 1
    assert most * 0.9 < made <= most


def test_guessing_keeps_no_seated_trainee_out(school, ada):
    for _ in range(3):
        school.join(code=WRONG)
    ada.patch.pull_out()
    assert ada.connect().desk.seated


def test_a_relay_under_another_certificate_fails_though_the_code_is_right(school):
    ada = school.learner().connect(fingerprint="f" * 64)
    assert (ada.refusal, school.console.pupils) == (RefusalReason.WRONG_CODE, [])


def test_a_console_that_lacks_the_code_is_told_nothing(school):
    ada, wire = school.learner("Ada"), Queue()
    ada.desk.connected(wire, "f" * 64)
    pretender = Pairing(WRONG, "f" * 64, at_desk=False)
    pretender.hear(json.loads(wire.waiting[0])["pake"])
    ada.desk.receive(json.dumps({"type": "challenge", "pake": pretender.opening}))
    ada.desk.receive(json.dumps({"type": "proof", "proof": pretender.proof}))
    assert ada.refusal is RefusalReason.IMPOSTOR and wire.closed
    assert [json.loads(content)["type"] for content in wire.waiting] == ["hello", "proof"]


def test_a_console_cannot_skip_its_proof(school):
    ada = school.learner()
    ada.desk.connected(Queue(), "f" * 64)
    ada.desk.receive(json.dumps({"type": "welcome", "seat": 1, "title": "", "open": []}))
    assert not ada.desk.seated and ada.desk.ticket.fingerprint is None


def test_a_desk_rejoins_only_the_console_that_seated_it(school, ada):
    ada.patch.pull_out()
    ada.patch.plug_in(fingerprint="f" * 64)
    assert (ada.refusal, list(ada.patch.up.waiting)) == (RefusalReason.IMPOSTOR, [])


def test_another_package_version_with_the_same_behaviour_is_let_in_without_a_word(school):
    assert school.join(program="0.9").desk.seated and not school.console.reception.notices


def test_another_protocol_is_reported_at_both_ends_whatever_else_it_says(school):
    caller = Caller(school)
    caller.say(type="hello", protocol=limits.PROTOCOL + 1, program="0.9", novelty=[1])
    refused = EntryRefused.model_validate_json(json.dumps(caller.heard))
    for told in (explain(refused, "0.9"), school.console.reception.notices[-1]):
        assert "0.9" in str(told) and "1.0" in str(told)
    assert refused.reason is RefusalReason.VERSION and not school.console.pupils


def test_two_trainees_may_share_a_name_and_even_a_profile(school):
    first, second = (school.join("Rossi", profile="a" * 32) for _ in range(2))
    for learner in (first, second):
        school.assign(learner)
    first.do("press 1-I")
    school.wait(1)
    assert [len(learner.work.attempt.log) for learner in (first, second)] == [1, 0]
    assert [profile.name for profile in school.store.profiles()] == ["Rossi", "Rossi"]


def test_a_lost_welcome_makes_no_second_seat(school):
    ada = school.learner()
    ada.patch.plug_in()
    ada.patch.down.send = lambda content, send=ada.patch.down.send: "welcome" in content or send(content)
    ada.patch.carry()
    ada.kill_and_restart()
    assert ada.connect().desk.seated and len(school.console.pupils) == 1


def test_a_second_window_with_her_ticket_takes_the_place_of_the_first(school, ada):
    twin = school.join(secret=ada.desk.ticket.secret)
    school.settle()
    assert (ada.refusal, ada.desk.given_up, twin.pupil) == (RefusalReason.REPLACED, True, ada.pupil)


def test_a_new_code_keeps_the_seated_and_shuts_out_the_old_one(school, ada):
    old = school.book.roll.code
    school.console.change_code()
    ada.patch.pull_out()
    assert ada.connect().desk.seated
    assert school.join(code=old).refusal is RefusalReason.WRONG_CODE


def test_a_removed_desk_cannot_come_back_and_its_result_stays(school, ada):
    school.console.remove(ada.pupil)
    school.settle()
    assert ada.attempt.finished
    assert ada.connect().refusal is RefusalReason.NO_SEAT
    assert [entry.trainee for _, entry in school.book.entries()] == ["Ada"]


def test_a_full_class_turns_away_newcomers_but_not_its_own(school, ada, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SEATS", 1)
    assert school.join().refusal is RefusalReason.FULL
    ada.patch.pull_out()
    assert ada.connect().desk.seated


def test_strangers_are_limited_in_number_and_in_time(school):
    callers = [Caller(school) for _ in range(limits.MOST_STRANGERS_AN_ADDRESS + 1)]
    assert [caller.wire.closed for caller in callers[-2:]] == [False, True]
    assert school.join().desk.seated
    school.wait(limits.GREETING_S + 1)
    assert all(caller.wire.closed for caller in callers)


def test_a_code_is_read_as_people_type_it():
    code = new_code()
    assert read_code(f" {shown_code(code).lower()} ") == code
    assert read_code("oIl 234") == "011234"
    assert [read_code(typed) for typed in ("", "12345", "1234567", "12345U", "12345é")] == [None] * 5


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        (" 127.0.0.1 ", ("127.0.0.1", limits.USUAL_PORT)),
        ("127,0,0,010 : 80", ("127.0.0.10", 80)),
        ("LocalHost:7641", ("127.0.0.1", 7641)),
        *((bad, None) for bad in ("", "127.0.1", "127.0.0.256", "127..0.1", "localhost:0", "localhost:65536", "a/b")),
    ],
)
def test_an_address_is_read_as_people_type_it(typed, read):
    assert read_address(typed) == read
    assert read is None or read_address(shown_address(*read)) == read


def test_a_ticket_is_used_again_unless_a_running_desk_has_it():
    folder, ticket = ticket_for("127.0.0.1", 1, "AAAAAA", "Ada")
    book = DeskRecords(folder, ticket)
    book.save_ticket()
    assert kept_tickets() == [] and ticket_for("127.0.0.1", 1, "AAAAAA", "Ada")[1].secret != ticket.secret
    book.close()
    again = ticket_for("127.0.0.2", 2, "AAAAAA", "ada")[1]
    assert (again.secret, again.host) == (ticket.secret, "127.0.0.2")
    assert ticket_for("127.0.0.1", 1, "AAAAAA", "Bea")[1].secret != ticket.secret
