"""The store's file: opening it safely, bringing it up to date, and transactions that survive a power cut."""

import random
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlite_utils import Database
from sqlite_utils.migrations import Migrations

from signalbox.files.shares import on_network_share
from signalbox.i18n import Text, text
from signalbox.records.errors import RecordsError
from signalbox.records.location import IN_MEMORY

APPLICATION_ID = int.from_bytes(b"SgBx")
PATIENCE_S = 10.0

DAMAGED = text(
    "The records are damaged, and have been left as they are. Put back a backup of this file, "
    "or move it elsewhere to start new records."
)
_NOT_WRITABLE = text("The records cannot be opened for writing. Check the permissions of this file and its folder.")
_BUSY = text("Another program is holding the records. Close it and try again.")
_CAUSES = {
    sqlite3.SQLITE_FULL: text("The disk is full. Free some space: what was saved before is safe."),
    sqlite3.SQLITE_IOERR: text(
        "The disk could not be read or written, and may be full. What was saved before is safe."
    ),
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
    sqlite3.SQLITE_BUSY: _BUSY,
    sqlite3.SQLITE_LOCKED: _BUSY,
    sqlite3.SQLITE_READONLY: _NOT_WRITABLE,
    sqlite3.SQLITE_CANTOPEN: _NOT_WRITABLE,
    sqlite3.SQLITE_PERM: _NOT_WRITABLE,
}


def _primary_code(error: sqlite3.Error) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF


def _cause(error: sqlite3.Error) -> Text:
    return _CAUSES.get(_primary_code(error)) or text("The records could not be used: {why}.", why=str(error))


class StoreFile:
    """Every failure is a RecordsError."""

    def __init__(self, path: Path, migrations: Migrations) -> None:
        self.path = path
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise RecordsError(path, text("The folder cannot be made: {why}.", why=error.strerror)) from error
        self._newest = len(migrations.pending(Database(memory=True, execute_plugins=False)))
        shared = path != IN_MEMORY and on_network_share(path)
        with self._explaining():
            if shared:
                _until_free(self._leave_the_log)
            self._connect(PATIENCE_S)
            try:
                self._prepare(migrations, shared)
            except BaseException:
                self.close()
                raise

    def close(self) -> None:
        self.db.close()

    @contextmanager
    def reading(self) -> Iterator[Database]:
        """What is read inside belongs to one moment, whatever another copy writes meanwhile."""
        with self._explaining(), self.db.atomic():
            yield self.db

    @contextmanager
    def writing(self) -> Iterator[Database]:
        """All of it is on the disk when the block ends, or none of it."""
        if self.db.conn.in_transaction:
            with self.reading():
                yield self.db
            return
        with self._explaining():
            # Taking the lock first makes a second writer wait its turn, where upgrading a read would fail at once.
            self.db.execute("BEGIN IMMEDIATE")
            try:
                yield self.db
                if self._pragma("user_version") > self._newest:
                    raise self._too_new()
                self.db.commit()
            finally:
                self.db.rollback()

    def revision(self) -> tuple[int, int]:
        """It is different after anything has been written, by this connection or another."""
        with self._explaining():
            return self._pragma("data_version"), self.db.conn.total_changes

    def scrub(self) -> None:
        """Leave nothing that was deleted in the write-ahead log."""
        with self._explaining():
            self.db.execute("PRAGMA wal_checkpoint(TRUNCATE)")

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.Error as error:
            raise RecordsError(self.path, _cause(error)) from error

    def _pragma(self, name: str) -> int:
        return int(self.db.execute(f"PRAGMA {name}").fetchone()[0])

    def _too_new(self) -> RecordsError:
        cause = text(
            "These records are of format {found}, from a newer Signalbox; this one reads up to format {known}. "
            "They have been left as they are. Update Signalbox to use them.",
            found=self._pragma("user_version"),
            known=self._newest,
        )
        return RecordsError(self.path, cause)

    def _connect(self, timeout_s: float) -> None:
        connection = sqlite3.connect(self.path, timeout=timeout_s, isolation_level=None)
        self.db = Database(connection, execute_plugins=False)

    def _format_found(self) -> int:
        """Nothing is changed in a file that fails these checks."""
        with self.reading() as db:
            if self._pragma("application_id") != APPLICATION_ID and db.table_names():
                raise RecordsError(self.path, text("This file is not Signalbox's records, and has been left as it is."))
            found = self._pragma("user_version")
            if found > self._newest:
                raise self._too_new()
            if db.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
                raise RecordsError(self.path, DAMAGED)
        return found

    def _prepare(self, migrations: Migrations, shared: bool) -> None:
        db, found = self.db, self._format_found()
        # Only a new store: one that has left the log may be open on other computers, with this one as its server.
        if found == 0 and not shared:
            _until_free(lambda: db.execute("PRAGMA journal_mode = WAL"))
        # A rollback journal commits by being deleted, and only EXTRA waits for that to reach the disk.
        synchronous = "FULL" if self._logs_ahead() else "EXTRA"
        for setting in (f"synchronous = {synchronous}", "fullfsync = ON", "secure_delete = ON"):
            db.execute(f"PRAGMA {setting}")
        if found < self._newest:
            with self.writing():
                # Another copy may have got here first, and may be newer.
                if self._pragma("user_version") < self._newest:
                    migrations.apply(db)
                    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                    db.execute(f"PRAGMA user_version = {self._newest}")
        # Only now, since a migration that rebuilds a table would otherwise cascade into the others.
        db.execute("PRAGMA foreign_keys = ON")

    def _logs_ahead(self) -> bool:
        return bool(self.db.execute("PRAGMA journal_mode").fetchone()[0] == "wal")

    def _leave_the_log(self) -> None:
        """The write-ahead log's index is shared memory, which computers cannot share. What the log holds is kept."""
        self._connect(timeout_s=0)
        with closing(self.db):
            # With the file to itself, SQLite reads the log without that index.
            self.db.execute("PRAGMA locking_mode = EXCLUSIVE")
            if self._logs_ahead():
                self._format_found()
                self.db.execute("PRAGMA fullfsync = ON")
                self.db.execute("PRAGMA journal_mode = DELETE")


def _until_free(change_journal: Callable[[], object]) -> None:
    """SQLite does not wait for the lock that this needs, and two copies may start together."""
    deadline = time.monotonic() + PATIENCE_S
    while True:
        try:
            change_journal()
            return
        except sqlite3.OperationalError as error:
            if _primary_code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(random.uniform(0.005, 0.02))
