import logging
import subprocess
import sys
from contextlib import closing

import pytest
from pydantic import ValidationError

from signalbox import log
from signalbox.classroom.pairing import new_code, shown_code
from signalbox.classroom.roll import Roll
from signalbox.classroom.ticket import Ticket
from signalbox.home import home_folder
from signalbox.log import log_path, log_tail, start_log, stop_log, without_secrets
from tests.classroom.school import School

logger = logging.getLogger("signalbox.test")


@pytest.fixture(autouse=True)
def _stopped_afterwards():
    yield
    stop_log()


def written():
    return "".join(path.read_text(encoding="utf-8") for path in sorted(log_path().parent.iterdir(), reverse=True))


def test_an_error_that_quotes_a_class_or_a_ticket_leaves_no_secret():
    roll = Roll()
    ticket = Ticket(host="localhost", code=roll.code, name="Ada")
    key = roll.identity.key
    start_log("console")
    for quoted in (roll, ticket, roll.model_dump_json(), key[:300], key[200:], f"code {shown_code(roll.code)}."):
        logger.error("It failed", exc_info=RuntimeError(quoted))
    with pytest.raises(ValidationError) as cut_short:
        Ticket.model_validate({"code": roll.code, "secret": ticket.secret})
    logger.error("It failed", exc_info=cut_short.value)
    secrets = [roll.code, shown_code(roll.code), ticket.secret[-16:], *key.splitlines()[1:-2]]
    assert [secret for secret in secrets if secret in written()] == []
    assert written().count("It failed") == 7 and "localhost" in written() and "Field required" in written()


def test_every_code_is_hidden_and_ordinary_words_are_not():
    codes = [form for code in (new_code() for _ in range(500)) for form in (code, shown_code(code))]
    assert {without_secrets(f"code={code!r}") for code in codes} == {"code='[hidden]'"}
    ordinary = 'WARNING ERROR A desk for occupied-circuit, seed 99999, at 127.0.0.1:7640: File "/a/b.py", line 120'
    assert without_secrets(ordinary) == ordinary


def test_it_rotates_within_its_room_and_the_tail_spans_a_rotation(monkeypatch):
    monkeypatch.setattr(log, "MOST_BYTES", 3000)
    start_log("window")
    for number in range(400):
        logger.info("entry %s", number)
    files = list(log_path().parent.iterdir())
    assert len(files) == 3 and all(file.stat().st_size <= 3100 for file in files)
    numbers = [int(line.split()[-1]) for line in log_tail().splitlines()]
    assert len(numbers) > len(log_path().read_bytes().splitlines()) and numbers == list(range(numbers[0], 400))


def test_quoted_text_cannot_pass_for_an_entry_or_fill_the_file(monkeypatch):
    # pytest's own capture could not send a lone surrogate between its processes.
    for handler in logging.getLogger().handlers:
        monkeypatch.setattr(handler, "level", logging.CRITICAL)
    start_log("window")
    logger.info("%s", "città \ud800\n2026-01-01 [1] ERROR forged\n" + "long " * 100_000)
    assert [line for line in written().splitlines()[2:] if not line.startswith("    ")] == []
    assert "città" in written() and len(written()) < 2 * log.LONGEST_ENTRY


@pytest.mark.parametrize("blocked", ["logs", "logs/signalbox.log/inside"])
def test_a_log_that_cannot_be_written_troubles_nobody(blocked, capsys):
    (home_folder() / blocked).parent.mkdir(parents=True)
    (home_folder() / blocked).touch()
    start_log("window")
    logger.error("lost")
    assert capsys.readouterr() == ("", "") and log_tail() == ""


def test_an_entry_is_written_though_another_program_holds_the_file(monkeypatch):
    def held(*_):
        raise PermissionError

    monkeypatch.setattr(log, "MOST_BYTES", 10)
    monkeypatch.setattr(log.RotatingFileHandler, "rotate", held)
    start_log("window")
    logger.info("kept")
    assert log_tail().endswith("kept")


def test_two_copies_at_once_share_the_file():
    script = """
import logging, sys
from signalbox.log import start_log
start_log("window")
for number in range(300):
    logging.getLogger("signalbox").info("%s %s", sys.argv[1], number)
"""
    copies = [subprocess.Popen([sys.executable, "-c", script, name], stderr=subprocess.PIPE) for name in "ab"]
    assert [(copy.communicate()[1], copy.returncode) for copy in copies] == [(b"", 0)] * 2
    said = [line.partition("signalbox: ")[2] for line in written().splitlines()]
    assert set(said) == {"", *(f"{name} {number}" for name in "ab" for number in range(300))}


def test_a_class_is_logged_by_its_desks_numbers_alone(tmp_path, caplog):
    start_log("console")
    with closing(School(tmp_path)) as school:
        ada = school.join("Ada")
        ada.patch.pull_out()
    ticket = ada.desk.ticket
    assert "Desk 1 is connected" in written() and "Desk 1 is no longer connected" in written()
    assert [private for private in ("Ada", ticket.code, ticket.secret) if private in caplog.text] == []
