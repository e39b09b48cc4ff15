import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from signalbox.records.recorder import Recorder
from signalbox.records.store import Store


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the writers are forked")
def test_a_hundred_killed_writers_two_at_a_time_lose_no_acknowledged_action():
    command = [sys.executable, "-m", "tests.records.writer", "50"]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, encoding="utf-8", check=False)
    assert (run.returncode, run.stderr) == (0, "")
    acknowledged = json.loads(run.stdout)
    assert len(acknowledged) == 100 and sum(map(bool, acknowledged.values())) >= 80
    with Store() as store:
        assert store.file.db.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        assert len(store.profiles()) == 1
        for uid, count in acknowledged.items():
            entry = store.entry_with_uid(uid)
            notes = [command.note for _, command in Recorder.resume(store, entry.id).attempt.log] if entry else []
            # The kill may come between the commit and its acknowledgement.
            assert len(notes) in (count, count + 1)
            assert notes == [str(number) for number in range(len(notes))]


def test_every_commit_waits_for_the_disk(store):
    full = 2
    assert store.file.db.execute("PRAGMA synchronous").fetchone() == (full,)
