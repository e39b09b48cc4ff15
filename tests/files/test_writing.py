import os

import pytest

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
