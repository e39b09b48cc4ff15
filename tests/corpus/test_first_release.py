"""The first release's own programs, taken from the repository's history, in a class with today's on loopback."""

import io
import subprocess
import zipfile

import pytest

from signalbox.classroom.demonstrator_operator import DemonstratorOperator
from signalbox.classroom.desk import Desk
from signalbox.classroom.desk_records import DeskRecords
from signalbox.classroom.messages import Terms
from signalbox.classroom.ticket import ticket_for
from signalbox.classroom.transport import DeskConnection
from signalbox.railway.commands import Speak
from signalbox.records.store import Store
from signalbox.training.attempt import Attempt
from tests.classroom.processes import Process
from tests.classroom.school import command, lesson
from tests.classroom.test_sockets import room  # noqa: F401
from tests.corpus.archives import FOLDER

COMMIT = "ad7fbe3"


@pytest.fixture(scope="module")
def first_release(tmp_path_factory):
    """The start of a Python program, after which `signalbox` is that release."""
    wanted = ["git", "archive", "--format=zip", COMMIT, "signalbox", "lessons", "layouts", "assets/locale"]
    try:
        archive = subprocess.run(wanted, cwd=FOLDER.parents[1], capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("the repository's history is absent")
    folder = tmp_path_factory.mktemp("first-release")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return f"import sys; sys.path.insert(0, {str(folder)!r})\n"


def test_its_desk_works_at_today_s_console_even_where_their_marks_differ(room, first_release):  # noqa: F811
    start = first_release + "from signalbox.cli.classroom import understudy; understudy()"
    address, console = f"127.0.0.1:{room.listener.port}", room.console
    desk = room.keep(Process(room.folder / "old", "-c", start, address, console.roll.code, "Ada", "--minutes", 5))
    room.until(lambda: console.pupils)
    (pupil,) = console.pupils
    assert "older Signalbox" in str(console.reception.notices[-1])

    work = console.assign(pupil, Attempt(lesson("lost-detection")), Terms())
    console.set_pace([pupil], running=True, speed=20)
    console.order([pupil], Speak("staff", "once"))
    room.until(lambda: len(work.attempt.log) > 2)
    console.end([pupil])
    room.until(lambda: work.closed and desk.events("note"))
    (finished,), (entry,) = desk.events("finished"), room.store.entries()
    assert finished["script"] == work.attempt.script() and (entry.behaviour, entry.scene_changed) == (1, False)
    # That release took nothing off for an objective that was missed.
    assert finished["score"] > entry.score and f"{entry.score}/100" in desk.events("note")[0]["words"]

    console.dismiss()
    room.until(lambda: desk.process.poll() is not None)
    assert desk.process.returncode == 0


def test_today_s_desk_works_at_its_console(room, first_release):  # noqa: F811
    program = (FOLDER / "first_release_console.py").read_text(encoding="utf-8")
    console = room.keep(Process(room.folder / "old", "-c", first_release + program))
    room.until(lambda: console.events("listening"))
    (listening,) = console.events("listening")
    with Store(room.folder / "hers.sqlite") as records:
        operator = DemonstratorOperator(plays=False)
        ticket = ticket_for("127.0.0.1", listening["port"], listening["code"], "Ada")
        desk = Desk(DeskRecords(*ticket, records), operator)
        room.lines.append((DeskConnection(desk), desk))
        room.until(lambda: desk.exercise and desk.exercise.attempt.log)
        attempt = desk.exercise.attempt
        attempt.advance_to(10_000)
        for line in ("unseal Tl 1", "key Tl 1"):
            attempt.execute(command(attempt, line))
        attempt.finish()
        room.until(lambda: console.events("marked") and operator.remarks)
        (marked,), (entry,) = console.events("marked"), records.entries()
        assert marked["script"] == attempt.script() and entry.behaviour == 1 and marked["score"] > entry.score
        assert "Not hers" in records.annotations(entry.id)[0].words and desk.book.trouble is None
