"""Real TLS sockets, on loopback alone, to consoles that each test starts for itself."""

import signal
import socket
import sys
from pathlib import Path

import pytest
from PySide6.QtNetwork import QHostAddress, QNetworkInterface, QSsl
from PySide6.QtWebSockets import QWebSocketServer

from signalbox.classroom import desk, limits, transport
from signalbox.classroom.class_records import ClassRecords
from signalbox.classroom.console import Console
from signalbox.classroom.demonstrator_operator import DemonstratorOperator
from signalbox.classroom.desk import Desk
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.keeping import keep, recall
from signalbox.classroom.messages import RefusalReason, Terms
from signalbox.classroom.pairing import new_identity
from signalbox.classroom.roll import Roll
from signalbox.classroom.ticket import ticket_for
from signalbox.classroom.transport import DeskConnection, Listener, NetworkError, local_addresses
from signalbox.files.errors import InputError
from signalbox.railway.commands import Speak
from signalbox.records.store import Store
from signalbox.training.attempt import Attempt
from tests.classroom.processes import PATIENCE_MS, Process, understudy
from tests.classroom.school import identity, lesson


class Room:
    def __init__(self, qtbot, folder):
        self.qtbot, self.folder, self.store = qtbot, folder, Store(folder / "instructor.sqlite")
        self.listeners, self.lines, self.processes = [], [], []
        self.console, self.listener = self.open(Roll(identity=identity()))

    def open(self, roll, port=0):
        console = Console(ClassRecords(roll, self.folder / "class.json", self.store))
        self.listeners.append(Listener(console.reception))
        self.listeners[-1].listen(port)
        return console, self.listeners[-1]

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def dial(self, code=None):
        ticket = ticket_for("127.0.0.1", self.listener.port, code or self.console.roll.code, "Ada")
        caller = Desk(DeskRecords(*ticket), DemonstratorOperator())
        self.lines.append((DeskConnection(caller), caller))
        self.until(lambda: caller.seated or caller.given_up)
        return caller

    def keep(self, process):
        self.processes.append(process)
        return process

    def spawn(self, name):
        return self.keep(understudy(self.folder / name, self.listener.port, self.console.roll.code, name))

    def start(self, pupil, speed):
        self.console.assign(pupil, Attempt(lesson("lost-detection")), Terms())
        self.console.set_pace([pupil], running=True, speed=speed)

    def close(self):
        for process in self.processes:
            process.kill()
        for line, caller in self.lines:
            line.stop()
            caller.leave()
        for listener in self.listeners:
            listener.stop()
        self.store.close()


@pytest.fixture
def room(qtbot, tmp_path, monkeypatch):
    monkeypatch.setattr(desk, "REDIAL_S", 0.1)
    opened = Room(qtbot, tmp_path)
    yield opened
    opened.close()


def test_a_desk_joins_over_tls_and_remembers_the_certificate(room):
    assert room.dial().ticket.fingerprint == room.console.roll.identity.fingerprint


def test_a_refusal_reaches_the_desk_before_the_socket_closes(room):
    assert room.dial(code="ZZZZZZ").refused.reason is RefusalReason.WRONG_CODE
    assert room.console.pupils == []


def test_it_listens_on_loopback_until_opened_and_then_on_the_chosen_address_alone(room, monkeypatch):
    assert [server.serverAddress().toString() for server in room.listener.servers.values()] == ["127.0.0.1"]
    asked, port = [], room.listener.port
    monkeypatch.setattr(QWebSocketServer, "listen", lambda _, host, at: asked.append((host.toString(), at)) or True)
    room.listener.open_to("192.0.2.7")
    assert (asked, room.listener.open_at) == ([("192.0.2.7", port)], "192.0.2.7")
    room.listener.close_to_network()
    assert list(room.listener.servers) == ["127.0.0.1"]


def test_the_addresses_on_offer_are_this_computer_s_own_and_not_loopback(qapp):
    own = {address.toString() for address in QNetworkInterface.allAddresses() if not address.isLoopback()}
    assert {host for host, _ in local_addresses()} == {host for host in own if QHostAddress(host).toIPv4Address()}


def test_a_port_that_is_taken_is_reported_or_passed_over(room, monkeypatch):
    with pytest.raises(NetworkError, match="cannot listen"):
        room.open(Roll(identity=identity()), room.listener.port)
    monkeypatch.setattr(limits, "USUAL_PORT", room.listener.port)
    assert room.open(Roll(identity=identity()), None)[1].port > room.listener.port


@pytest.mark.parametrize("key", [lambda: "junk", lambda: new_identity().key], ids=["damaged", "another's"])
def test_a_key_that_will_not_load_is_named_at_both_ends(room, key):
    console, room.listener = room.open(Roll(identity=identity().model_copy(update={"key": key()})))
    assert "its key will not load" in str(room.dial().complaint)
    room.dial()
    (notice,) = console.reception.notices
    assert "key will not load" in str(notice)


def test_ends_with_no_version_of_tls_in_common_both_say_so(room, monkeypatch):
    usual = transport._tls

    def allow(protocol):
        configuration = usual()
        configuration.setProtocol(protocol)
        monkeypatch.setattr(transport, "_tls", lambda: configuration)

    allow(QSsl.SslProtocol.TlsV1_3OrLater)
    console, room.listener = room.open(Roll(identity=identity()))
    allow(QSsl.SslProtocol.TlsV1_2)
    assert "(TLS) failed. Tell the instructor. Cause: " in str(room.dial().complaint)
    (notice,) = console.reception.notices
    assert "(TLS) with 127.0.0.1 failed. Cause: " in str(notice)


def test_tls_is_not_blamed_for_a_caller_that_hangs_up_or_a_console_that_is_not_there(room):
    socket.create_connection(("127.0.0.1", room.listener.port)).close()
    assert room.dial().complaint is None
    assert not room.console.reception.notices
    room.listener.stop()
    assert "Check the address" in str(room.dial().complaint)


def test_a_seated_desk_names_a_bad_key_and_comes_back_once_it_is_put_right(room):
    ada, roll, port = room.dial(), room.console.roll, room.listener.port
    room.listener.stop()
    _, broken = room.open(roll.model_copy(update={"identity": identity().model_copy(update={"key": ""})}), port)
    room.until(lambda: "its key will not load" in str(ada.complaint))
    broken.stop()
    room.open(roll, port)
    room.until(lambda: ada.seated)
    assert ada.complaint is None


def test_a_class_whose_certificate_is_unreadable_is_reported_as_damaged(tmp_path):
    keep(tmp_path / "class.json", Roll(identity=identity().model_copy(update={"certificate": "junk"})))
    with pytest.raises(InputError, match="is damaged"):
        recall(tmp_path / "class.json", Roll)


def test_a_desk_calls_again_by_itself_when_the_line_drops(room):
    ada = room.dial()
    (pupil,) = room.console.pupils
    room.start(pupil, 1)
    room.listener.stop()
    room.until(lambda: not ada.seated)
    room.console.order([pupil], Speak("staff", "while away"))
    room.listeners.append(Listener(room.console.reception))
    room.listeners[-1].listen(room.listener.port)
    room.until(lambda: pupil.work.attempt.log)
    assert room.console.pupils == [pupil] and pupil.work.attempt.log == ada.exercise.attempt.log


def test_another_console_at_the_same_address_is_not_trusted_even_with_the_same_code(room):
    ada = room.dial()
    room.listener.stop()
    other, _ = room.open(Roll(code=room.console.roll.code), room.listener.port)
    room.until(lambda: ada.given_up)
    assert (ada.refused.reason, other.pupils) == (RefusalReason.IMPOSTOR, [])


@pytest.mark.parametrize("kind", ["large", "binary"])
def test_an_oversized_or_binary_message_drops_the_connection(room, kind):
    room.dial()
    (pupil,) = room.console.pupils
    first, wire = pupil.end, room.lines[0][0]._socket.socket
    if kind == "large":
        wire.sendTextMessage('{"type": "beat"}'.ljust(limits.MOST_DESK_BYTES + 1))
    else:
        wire.sendBinaryMessage(b"\0")
    room.until(lambda: pupil.end is not first)
    room.until(lambda: pupil.connected)


def test_callers_that_say_nothing_or_speak_no_tls_hold_up_nobody(room):
    callers = [socket.create_connection(("127.0.0.1", room.listener.port)) for _ in range(5)]
    callers[0].sendall(b"GET / HTTP/1.1\r\n\r\n")
    assert room.dial().seated
    for caller in callers:
        caller.close()


def test_a_desk_process_that_is_killed_comes_back_as_herself(room):
    first = room.spawn("Ada")
    room.until(lambda: room.console.pupils)
    (pupil,) = room.console.pupils
    room.start(pupil, 5)
    room.console.order([pupil], Speak("staff", "before"))
    room.until(lambda: len(pupil.work.attempt.log) >= 2)
    first.kill()
    had = list(pupil.work.attempt.log)
    room.console.order([pupil], Speak("staff", "after"))
    second = room.spawn("Ada")
    room.until(lambda: pupil.work.mirror.delivered == 2)
    room.console.end([pupil])
    room.until(lambda: pupil.work.closed and second.events("finished"))
    (finished,), log = second.events("finished"), pupil.work.attempt.log
    assert room.console.pupils == [pupil] and log[: len(had)] == had
    assert (finished["actions"], finished["score"]) == (len(log), pupil.work.score)
    assert [order["line"] for order in second.events("order")] == ["say staff after"]


def test_a_console_process_that_is_killed_loses_nothing(room):
    home, script = room.folder / "console", Path(__file__).with_name("console_process.py")
    first = room.keep(Process(home, script))
    room.until(lambda: first.events("listening"))
    (class_,) = first.events("listening")
    ada = room.keep(understudy(room.folder / "Ada", class_["port"], class_["code"], "Ada"))
    room.until(lambda: any(seen["actions"] >= 2 for seen in first.events("seen")))
    first.kill()
    room.until(lambda: ada.events("cut-off"))
    second = room.keep(Process(home, script, "--end"))
    room.until(lambda: ada.events("finished") and any(seen["closed"] for seen in second.events("seen")))
    with Store(home / "records.sqlite") as store:
        (entry,), (finished,) = store.entries(), ada.events("finished")
        lines = [line for _, line in store.transcript(entry.id).actions]
    assert (len(lines), entry.score, lines.count("say staff once")) == (finished["actions"], finished["score"], 1)


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot be stopped there")
def test_a_frozen_desk_holds_up_nobody_and_catches_up(room):
    frozen = room.spawn("Slow")
    room.until(lambda: frozen.events("seated"))
    ada = room.dial()
    slow, quick = room.console.pupils
    for pupil in (slow, quick):
        room.start(pupil, 1)
    frozen.process.send_signal(signal.SIGSTOP)
    # More than the system will buffer for it.
    for _ in range(1500):
        slow.tell(slow.work.assignment())
    room.console.order([slow, quick], Speak("staff", "to both"))
    room.until(lambda: quick.work.mirror.delivered)
    assert ada.seated and not slow.work.mirror.delivered
    frozen.process.send_signal(signal.SIGCONT)
    room.until(lambda: slow.work.mirror.delivered)
    assert len(frozen.events("order")) == 1
