import errno
import os
from pathlib import Path

import pytest

from signalbox.authoring.library.contents import put_away
from signalbox.files import writing
from signalbox.files.writing import write_whole


def test_a_file_is_written_with_its_folder_and_nothing_is_left_beside_it(tmp_path):
    write_whole(tmp_path / "new" / "a.toml", b"one")
    write_whole(tmp_path / "new" / "a.toml", b"two")
    assert [path.read_bytes() for path in (tmp_path / "new").iterdir()] == [b"two"]


def test_a_full_disk_leaves_the_old_file_as_it_was(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    write_whole(tmp_path / "a.toml", b"one")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_whole(tmp_path / "a.toml", b"two")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"one"]


@pytest.fixture
def pauses(monkeypatch):
    slept = []
    monkeypatch.setattr(writing, "sleep", slept.append)
    return slept


def scanner(monkeypatch, method, times, number=errno.EACCES):
    """Windows answers "access is denied" or "sharing violation", and Python makes EACCES of both."""
    real, left = getattr(Path, method), iter(range(times))

    def held(path, *arguments):
        if arguments != ("wb",) and next(left, None) is not None:
            raise OSError(number, os.strerror(number))
        return real(path, *arguments)

    monkeypatch.setattr(Path, method, held)


@pytest.mark.parametrize("number", [errno.EACCES, errno.EBUSY])
@pytest.mark.parametrize("method", ["replace", "open"])
def test_a_file_that_a_scanner_holds_for_a_moment_is_saved(tmp_path, monkeypatch, pauses, method, number):
    write_whole(tmp_path / "a.toml", b"one")
    with monkeypatch.context() as patch:
        scanner(patch, method, 3, number)
        write_whole(tmp_path / "a.toml", b"two")
    assert ([path.read_bytes() for path in tmp_path.iterdir()], len(pauses)) == ([b"two"], 3)


def test_a_file_that_stays_held_is_given_up_within_two_seconds_and_kept(tmp_path, monkeypatch, pauses):
    write_whole(tmp_path / "a.toml", b"one")
    scanner(monkeypatch, "replace", 1000)
    with pytest.raises(PermissionError):
        write_whole(tmp_path / "a.toml", b"two")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"one"]
    assert 1 < sum(pauses) <= 2


def test_what_waiting_cannot_mend_is_not_waited_for(tmp_path, monkeypatch, pauses):
    write_whole(tmp_path / "a.toml", b"one")
    scanner(monkeypatch, "replace", 1, errno.ENOSPC)
    with pytest.raises(OSError, match="No space"):
        write_whole(tmp_path / "a.toml", b"two")
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(PermissionError):
        write_whole(tmp_path / "a.toml", b"two")
    assert ((tmp_path / "a.toml").read_bytes(), pauses) == (b"one", [])


def test_a_file_is_put_away_although_a_scanner_holds_it(tmp_path, monkeypatch, pauses):
    write_whole(tmp_path / "a.toml", b"one")
    scanner(monkeypatch, "replace", 2)
    assert (put_away(tmp_path / "a.toml").read_bytes(), len(pauses)) == (b"one", 2)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="it needs a named pipe")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with os.fdopen(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_whole(tmp_path / "pipe", b"one")
        assert (reader.read(), (tmp_path / "pipe").is_fifo()) == (b"one", True)
