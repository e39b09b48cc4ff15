"""A folder called "share" stands for a network share."""

import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from signalbox.records import database
from signalbox.records.errors import RecordsError
from signalbox.records.store import Store


@pytest.fixture
def share(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "on_network_share", lambda path: path.parent.name == "share")
    (tmp_path / "share").mkdir()
    return tmp_path / "share" / "records.sqlite"


@pytest.fixture
def logged(share, tmp_path):
    """A store that was copied to the share while Anna was only in its write-ahead log."""
    with Store(tmp_path / "records.sqlite") as store:
        store.add_profile("Anna")
        assert pragma(store, "journal_mode") == "wal"
        for name in ("records.sqlite", "records.sqlite-wal"):
            shutil.copy(tmp_path / name, share.parent)
    assert b"Anna" not in share.read_bytes()
    return share


def pragma(store, name):
    return store.file.db.execute(f"PRAGMA {name}").fetchone()[0]


def names(store):
    return sorted(profile.name for profile in store.profiles())


def test_a_new_store_on_a_share_has_a_rollback_journal_whose_end_reaches_the_disk(share):
    extra = 3
    with Store(share) as store:
        store.add_profile("Anna")
        assert (pragma(store, "journal_mode"), pragma(store, "synchronous")) == ("delete", extra)
        assert list(share.parent.iterdir()) == [share]


def test_a_store_with_a_log_is_converted_whole_even_where_memory_cannot_be_shared(logged):
    logged.with_name("records.sqlite-shm").mkdir()
    with Store(logged) as store:
        store.add_profile("Bruno")
        assert (names(store), pragma(store, "journal_mode")) == (["Anna", "Bruno"], "delete")
    assert not logged.with_name("records.sqlite-wal").exists()


def test_copies_that_start_together_all_open_it_and_all_write(logged):
    def enrol(name):
        with Store(logged) as store:
            store.add_profile(name)
            return pragma(store, "journal_mode")

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(enrol, "BCDE")) == {"delete"}
    with Store(logged) as store:
        assert names(store) == ["Anna", *"BCDE"]


def test_two_that_stay_open_see_each_other_s_work(logged):
    with Store(logged) as one, Store(logged) as other:
        before = one.file.revision()
        other.add_profile("Bruno")
        assert one.file.revision() != before
        one.add_profile("Carla")
        assert names(other) == ["Anna", "Bruno", "Carla"]


def test_it_is_not_used_while_another_program_has_it_open_with_the_log(logged, monkeypatch):
    monkeypatch.setattr(database, "PATIENCE_S", 0.05)
    with closing(sqlite3.connect(logged)) as other:
        other.execute("SELECT * FROM profiles").fetchall()
        with pytest.raises(RecordsError, match="Another program"):
            Store(logged)
    with Store(logged) as store:
        assert names(store) == ["Anna"]


@pytest.mark.parametrize(
    ("change", "words"), [("user_version = 999", "newer"), ("application_id = 1", "not Signalbox")]
)
def test_a_file_that_is_not_ours_to_use_is_not_converted(logged, change, words):
    with closing(sqlite3.connect(logged)) as other:
        other.execute(f"PRAGMA {change}")
    before = logged.read_bytes()
    with pytest.raises(RecordsError, match=words):
        Store(logged)
    assert logged.read_bytes() == before


def test_the_computer_that_serves_the_share_does_not_put_the_log_back(logged, monkeypatch):
    Store(logged).close()
    monkeypatch.setattr(database, "on_network_share", lambda _: False)
    with Store(logged) as store:
        assert pragma(store, "journal_mode") == "delete"


def test_a_deleted_trainee_leaves_no_trace_on_a_share(logged):
    with Store(logged) as store:
        store.delete_profile(store.profile_named("Anna"))
        assert not any(b"Anna" in path.read_bytes() for path in logged.parent.iterdir())
